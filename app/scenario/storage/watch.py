"""What is on the disk now, and noticing when that changes."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from pentagrid.automaton.rules.by_name import read_table_text
from pentagrid.errors import PentagridError


class FileWatch:
    """Some files, with the texts that they are known to have had. Asking costs a `stat` of each.

    A file has changed only if its text has: sync clients touch files that nobody edited. One that
    is missing has not, since editors that save by renaming make it vanish for a moment.
    """

    def __init__(self, texts: Mapping[Path, str | None]) -> None:
        self._texts = dict(texts)
        self._stamps: dict[Path, tuple[int, ...]] = {}

    def changed(self) -> bool:
        """True once for each change."""
        before = dict(self._texts)
        for path in before:
            stamp = _stamp(path)
            if stamp is not None and stamp != self._stamps.get(path):
                self._stamps[path] = stamp
                self._texts[path] = text_on_disk(path)
        return self._texts != before


def text_on_disk(path: Path) -> str | None:
    """A file's text, or None if it cannot be read."""
    try:
        return read_table_text(path) if path.is_file() else None
    except (PentagridError, OSError):
        return None


def digest(text: str) -> str:
    """A short name for a text, which no other text has."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def digest_on_disk(path: Path) -> str | None:
    """The digest of a file's text; "unreadable" if it has none, and None if there is no file."""
    if not os.path.lexists(path):
        return None
    text = text_on_disk(path)
    return "unreadable" if text is None else digest(text)


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
