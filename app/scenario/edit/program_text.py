"""A program while it is being written. Unlike a scenario's, its text may have errors.

>>> program = ProgramText("inc X", "mine", None)
>>> program.edit("inc X\\ninc")
>>> [remark.line for remark in program.remarks], program.undo(), program.remarks
([2], True, [])
"""

from functools import lru_cache
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.machine.program import Remark, review
from pentagrid.scenario.edit.open_text import OpenText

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

_reviewed = lru_cache(maxsize=1)(review)


class ProgramText(OpenText):
    """The text of a `.rm` file."""

    suffix = ".rm"

    @property
    def remarks(self) -> list[Remark]:
        """Its errors, or if it has none, its likely slips."""
        return _reviewed(self.text)

    @property
    def errors(self) -> list[Remark]:
        """What keeps it from being run."""
        return [remark for remark in self.remarks if remark.is_error]

    def edit(self, text: str) -> None:
        """Replace the text."""
        if text != self.text:
            self._change(text)

    def save(self, path: Path) -> None:
        """Write it as it is, errors and all."""
        if path.suffix.lower() == ".toml":
            raise PentagridError(f"{path}: .toml is for scenarios; a program's name ends in .rm")
        self._write(path, str(path), self.text)
