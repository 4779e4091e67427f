"""Recovery files: copies of unsaved edits, which outlive an application that is killed."""

import json
import os
import re
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage.watch import digest_on_disk
from pentagrid.text.reading import read_text
from pentagrid.text.user_folders import user_folder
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
    #: The digest of the text at `path` that the edits began from; None if they began from none.
    replaceable: str | None = None


def folder() -> Path:
    """The folder of recovery files. It may not exist yet."""
    return user_folder("state") / "recovery"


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
    abandoned = [path for path in times if not _is_kept(path)]
    return sorted(abandoned, key=times.__getitem__, reverse=True)


def read(file: Path) -> Recovered:
    """The edits in a recovery file. If it does not say whose they are, its own name does."""
    whole = read_text(file)
    text, _, origin = whole.rpartition(_ORIGIN)
    try:
        source, name, *digests = json.loads(origin)
        path = Path(name) if name else None
        replaceable = digests[0] if digests else _digest_if_older(path, than=file)
        return Recovered(text, str(source), path, replaceable)
    except (ValueError, TypeError):
        return Recovered(whole, _NAME.sub(r"\1", file.name) or "untitled", None)


def _digest_if_older(path: Path | None, than: Path) -> str | None:
    """Release 1.2 wrote no digest. A file that is older than the edits is taken for their start."""
    with suppress(OSError):
        if path and path.stat().st_mtime <= than.stat().st_mtime:
            return digest_on_disk(path)
    return None


class RecoveryFile:
    """One document's recovery file. A lock, which dies with the process, marks it as in use."""

    def __init__(self, source: str, suffix: str) -> None:
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(3).hex()}"
        self._path = folder() / f"{plain_stem(source)}-{stamp}{suffix}"
        self._lock: BaseFileLock | None = None
        self._text: str | None = None

    def adopt(self, path: Path) -> None:
        """Go on with a file that an earlier window left."""
        self._path = path
        self._text = ""
        self._lock = _locked(path)

    def write(self, edits: Recovered) -> Path:
        """Bring it up to date; in the other of its two folders if this one cannot be written."""
        origin = json.dumps([edits.source, edits.path and str(edits.path), edits.replaceable])
        text = f"{edits.text}{_ORIGIN}{origin}\n"
        if text != self._text or not self._path.exists():
            try:
                self._write(text)
            except PentagridError:
                if not self._move_and_write(text):
                    raise
        return self._path

    def _move_and_write(self, text: str) -> bool:
        """Try the other folder. If that works, the old copy goes, lest it be offered as well."""
        old = self._path
        self._release()
        for place in _folders():
            if place != old.parent:
                self._path = place / old.name
                with suppress(PentagridError):
                    self._write(text)
                    with suppress(OSError):
                        old.unlink()
                    return True
        self._release()
        self._path = old
        self._lock = _locked(old) if self._text is not None else None
        return False

    def discard(self) -> None:
        """Delete it, if it has been written."""
        if self._text is not None:
            with suppress(OSError):
                self._path.unlink()
        self._text = None
        self._release()

    def _write(self, text: str) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise PentagridError(f"{self._path}: cannot be written: {error.strerror}") from None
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
