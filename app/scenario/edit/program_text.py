"""A program while it is being written. Unlike a scenario's, its text may have errors.

>>> program = ProgramText("inc X", "mine", None)
>>> program.edit("inc X\\ninc")
>>> [remark.line for remark in program.remarks], program.undo(), program.remarks
([2], True, [])
"""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.machine.program import Remark, review
from pentagrid.scenario.catalogue import split_tables
from pentagrid.scenario.edit.open_text import OpenText

if TYPE_CHECKING:  # tomlkit is slow to import
    from pentagrid.scenario.edit.toml_draft import TomlDraft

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
    """The text of a `.rm` file. Its `code` is edited; a goal or stops after that are kept."""

    suffix = ".rm"

    def __init__(self, text: str, source: str, path: Path | None) -> None:
        super().__init__(text, source, path)
        self._tables = ""
        self._restore(text)

    @property
    def code(self) -> str:
        """The text without its tables."""
        return self.text.removesuffix(self._tables)

    @property
    def remarks(self) -> list[Remark]:
        """Its errors, or if it has none, its likely slips."""
        return _reviewed(self.code)

    @property
    def errors(self) -> list[Remark]:
        """What keeps it from being run."""
        return [remark for remark in self.remarks if remark.is_error]

    def edit(self, code: str) -> None:
        """Replace the code."""
        if code != self.code:
            self._change(code + self._tables)

    def rewrite(self, change: Callable[["TomlDraft"], None]) -> None:
        """Change the TOML that follows the code."""
        from pentagrid.scenario.edit.toml_draft import TomlDraft

        self.end_stroke()
        draft = TomlDraft(self._tables)
        change(draft)
        code = self.code
        tables = draft.text.lstrip("\n")
        self._tables = tables and f"\n{tables}"
        self._change(code + self._tables)

    def save(self, path: Path) -> None:
        """Write it as it is, errors and all."""
        if path.suffix.lower() == ".toml":
            raise PentagridError(f"{path}: .toml is for scenarios; a program's name ends in .rm")
        self._write(path, str(path), self.text)

    def _restore(self, text: str) -> None:
        code, tables = split_tables(text)
        self._tables = tables and code[-1:] + tables  # with the line break before them
