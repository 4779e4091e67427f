"""Recovery files: copies of unsaved edits, which outlive an application that is killed."""

import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from pentagrid.errors import PentagridError
from pentagrid.text.writing import plain_stem, write_text

if TYPE_CHECKING:
    from filelock import BaseFileLock


def folder() -> Path:
    """The folder of recovery files. It may not exist yet."""
    return platformdirs.user_state_path("pentagrid", appauthor=False) / "recovery"


def recoveries() -> list[Path]:
    """The recovery files, newest first, but for those that another window is still keeping."""
    try:
        found = sorted(folder().glob("*.toml"), key=os.path.getmtime, reverse=True)
    except OSError:
        return []
    return [path for path in found if not _is_kept(path)]


class RecoveryFile:
    """One document's recovery file. A lock, which dies with the process, marks it as in use."""

    def __init__(self, source: str) -> None:
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(3).hex()}"
        self._name = f"{plain_stem(source)}-{stamp}.toml"
        self._lock: BaseFileLock | None = None
        self._text: str | None = None
        self._path = folder() / self._name

    def write(self, text: str) -> Path:
        """Bring it up to date; in the temporary folder if its own cannot be written."""
        if text == self._text and self._path.exists():
            return self._path
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _locked(self._path)
            write_text(self._path, text)
        except (OSError, PentagridError):
            self._path = Path(tempfile.gettempdir()) / self._name
            write_text(self._path, text)
        self._text = text
        return self._path

    def discard(self) -> None:
        """Delete it, if it has been written."""
        if self._text is not None:
            with suppress(OSError):
                self._path.unlink()
        if self._lock:
            _unlock(self._lock)
        self._text = self._lock = None


def _locked(path: Path) -> "BaseFileLock":
    """Raises TimeoutError if another process holds it."""
    from filelock import FileLock  # slow to import, and seldom needed

    lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False, is_singleton=True)
    lock.acquire()
    return lock


def _unlock(lock: "BaseFileLock") -> None:
    lock.release()
    if not lock.is_locked:
        with suppress(OSError):
            os.unlink(lock.lock_file)


def _is_kept(path: Path) -> bool:
    try:
        _unlock(_locked(path))
    except OSError as error:
        return isinstance(error, TimeoutError)
    return False
