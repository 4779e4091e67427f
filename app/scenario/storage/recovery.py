"""Recovery files: copies of unsaved edits, which outlive an application that is killed."""

import json
import os
import re
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import platformdirs

from pentagrid.errors import PentagridError
from pentagrid.text.reading import read_text
from pentagrid.text.writing import plain_stem, write_text

if TYPE_CHECKING:
    from filelock import BaseFileLock

_NAME = re.compile(r"(.*)-\d{8}-\d{6}-[0-9a-f]{6}(\.toml|\.rm)")
# The last line, which is a comment in a scenario and in a program.
_ORIGIN = "\n# Unsaved edits of "


class Recovered(NamedTuple):
    """What a recovery file holds: a text, what it was called, and the user's file if it had one."""

    text: str
    source: str
    path: Path | None


def folder() -> Path:
    """The folder of recovery files. It may not exist yet."""
    return platformdirs.user_state_path("pentagrid", appauthor=False) / "recovery"


def is_recovery(path: Path) -> bool:
    """Whether a file is one of this user's recovery files. Others can write in /tmp too."""
    with suppress(OSError):
        if _NAME.fullmatch(path.name) and path.parent in _folders():
            return not hasattr(os, "getuid") or path.lstat().st_uid == os.getuid()
    return False


def recoveries() -> list[Path]:
    """The recovery files, newest first, but for those that another window is still keeping."""
    times: dict[Path, float] = {}
    for place in _folders():
        with suppress(OSError):
            times |= {path: path.stat().st_mtime for path in filter(is_recovery, place.iterdir())}
    return sorted((path for path in times if not _is_kept(path)), key=times.__getitem__)[::-1]


def read(file: Path) -> Recovered:
    """A file that does not say where it came from goes by the first part of its name."""
    whole = read_text(file)
    text, _, origin = whole.rpartition(_ORIGIN)
    try:
        source, path = json.loads(origin)
        return Recovered(text, str(source), Path(path) if path else None)
    except (ValueError, TypeError):
        return Recovered(whole, _NAME.sub(r"\1", file.name) or "untitled", None)


class RecoveryFile:
    """One document's recovery file. A lock, which dies with the process, marks it as in use."""

    def __init__(self, source: str, suffix: str) -> None:
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(3).hex()}"
        self._path = folder() / f"{plain_stem(source)}-{stamp}{suffix}"
        self._lock: BaseFileLock | None = None
        self._text: str | None = None

    def adopt(self, path: Path) -> None:
        """Go on with a file that an earlier window left."""
        self._path, self._text, self._lock = path, "", _locked(path)

    def write(self, edits: Recovered) -> Path:
        """Bring it up to date; in the temporary folder if its own cannot be written."""
        origin = json.dumps([edits.source, edits.path and str(edits.path)])
        text = f"{edits.text}{_ORIGIN}{origin}\n"
        if text != self._text or not self._path.exists():
            try:
                self._write(text)
            except (OSError, PentagridError):
                self._release()
                self._path = Path(tempfile.gettempdir()) / self._path.name
                self._write(text)
        return self._path

    def discard(self) -> None:
        """Delete it, if it has been written."""
        for place in _folders() if self._text is not None else ():
            with suppress(OSError):
                (place / self._path.name).unlink()
        self._text = None
        self._release()

    def _write(self, text: str) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or _locked(self._path)
        write_text(self._path, text)
        self._text = text

    def _release(self) -> None:
        _unlock(self._lock)
        self._lock = None


def _folders() -> list[Path]:
    found = [folder()]
    with suppress(OSError):
        found.append(Path(tempfile.gettempdir()))
    return found


def _locked(path: Path) -> "BaseFileLock | None":
    """The lock of a file; None if another process holds it, or the file system has no locks."""
    from filelock import FileLock  # slow to import, and seldom needed

    lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False, is_singleton=True)
    with suppress(OSError, NotImplementedError):
        lock.acquire()
        return lock
    return None


def _unlock(lock: "BaseFileLock | None") -> bool:
    """Release a lock, and say whether there was one."""
    if lock:
        lock.release()
        if not lock.is_locked:
            with suppress(OSError):
                os.unlink(lock.lock_file)
    return lock is not None


def _is_kept(path: Path) -> bool:
    """A lock that is refused means another window only where an unused one would be granted."""
    unused = path.with_name(f"pentagrid-{os.getpid()}")
    return not _unlock(_locked(path)) and _unlock(_locked(unused))
