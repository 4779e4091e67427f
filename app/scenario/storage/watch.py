"""Noticing that files have changed on disk."""

from pathlib import Path

from pentagrid.automaton.rules.by_name import read_table_text
from pentagrid.errors import PentagridError


class FileWatch:
    """Some files, and their texts when last seen. Asking costs a `stat` of each.

    A file has changed only if its text has: sync clients touch files that nobody edited. One that
    is missing has not, since editors that save by renaming make it vanish for a moment.
    """

    def __init__(self, *paths: Path | None) -> None:
        self._stamps = {path: _stamp(path) for path in paths if path}
        self._texts = {path: _text(path) for path in self._stamps}

    def changed(self) -> bool:
        """True once for each change."""
        before = dict(self._texts)
        for path, seen in self._stamps.items():
            stamp = _stamp(path)
            if stamp not in (None, seen):
                self._stamps[path] = stamp
                self._texts[path] = _text(path)
        return self._texts != before


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _text(path: Path) -> str | None:
    """A file's text, or None if it cannot be read: a change too, so that the user is told."""
    try:
        return read_table_text(path) if path.is_file() else None
    except (PentagridError, OSError):
        return None
