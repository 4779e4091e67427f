"""The files that a scenario names: its table of rules, and those whose circuits it uses."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from pentagrid.text.reading import read_text


class OtherFiles:
    """Reads files, and keeps their texts by their real paths.

    A text that is `known` is not read again. So an open scenario can be edited and saved while
    another of its files is missing, or has a slip in it.
    """

    def __init__(self, known: Mapping[Path, str] | None = None) -> None:
        self._known = known or {}
        self.texts: dict[Path, str] = {}

    def read(self, path: Path, reader: Callable[[Path], str] = read_text) -> str | None:
        """The text of a file, or None if there is no such file."""
        if "\0" in str(path):
            return None
        real = Path(os.path.realpath(path))
        if real in self._known:
            self.texts[real] = self._known[real]
        elif os.path.lexists(path):
            self.texts[real] = reader(path)
        return self.texts.get(real)
