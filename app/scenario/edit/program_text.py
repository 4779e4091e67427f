"""A program's document as its editor sees it: the code, and remarks on it.

>>> program = ProgramText(Document("inc X", is_program=True))
>>> program.edit("inc X\\ninc")
>>> [remark.line for remark in program.remarks], program.document.undo(), program.remarks
([2], True, [])
"""

import re
from functools import lru_cache

from pentagrid.errors import PentagridError
from pentagrid.machine.program import Remark, review
from pentagrid.scenario.catalogue import split_tables
from pentagrid.scenario.edit.document import Document

#: What a new program begins as.
EXAMPLE = """\
# My program
# It moves Y into X.

set Y = 2

top: dec Y else end
     inc X
     goto top
end: halt
"""

_PLACE = re.compile(r"(?:, line (\d+))?[,:] *")

_reviewed = lru_cache(maxsize=1)(review)


class ProgramText:
    """The code of a `.rm` file. The goal and the stops that follow it are kept out of sight.

    They are shown, as part of the `code`, once a fault has been found in them: there would be no
    other way to mend it.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self._shows_tables = False
        #: The text that was last split, and its hidden end, from the line break before it.
        self._split = ("", "")
        #: The text that last could not be laid, and why.
        self._failure: tuple[str, Remark] | None = None

    @property
    def code(self) -> str:
        """The part of the text that is edited."""
        return self.document.text.removesuffix(self._hidden())

    @property
    def remarks(self) -> list[Remark]:
        """Its errors, or if it has none, its likely mistakes."""
        remarks = _reviewed(split_tables(self.code)[0])
        if self._failure and not any(remark.is_error for remark in remarks):
            text, failure = self._failure
            if text == self.document.text:
                return [failure]
        return remarks

    @property
    def errors(self) -> list[Remark]:
        """What keeps it from being run."""
        return [remark for remark in self.remarks if remark.is_error]

    def edit(self, code: str) -> None:
        """Replace the code."""
        if code == self.code:
            return
        hidden = self._hidden()
        if hidden and not hidden.startswith("\n"):  # the file had no code at all
            hidden = "\n" + hidden
        self.document.replace_text(code + hidden)
        self._split = (code + hidden, hidden)

    def note_failure(self, error: PentagridError, source: str) -> None:
        """Make a remark of the reason why the present text, called `source`, cannot be laid."""
        message = str(error)
        line = 1
        after_name = message.removeprefix(source)
        place = _PLACE.match(after_name)
        if place:
            line = int(place[1] or 1)
            message = after_name[place.end() :]
        if line > self.code.count("\n") + 1:
            self._shows_tables = True
        self._failure = (self.document.text, Remark(line, message, is_error=True))

    def _hidden(self) -> str:
        text = self.document.text
        if self._shows_tables:
            return ""
        if text != self._split[0]:
            code, tables = split_tables(text)
            self._split = (text, code[-1:] + tables if tables else "")
        return self._split[1]
