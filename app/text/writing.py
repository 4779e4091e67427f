"""Writing a file whole or not at all, and never over a user's work.

    with atomic(Path("out.svg")) as file:
        file.write(b"...")

No command replaces one of its own inputs, unless that is its job: `atomic` refuses to. Nor does
one replace a file that the user did not name, unless it wrote that file itself: such files go
through `write_unnamed`.
"""

import errno
import os
import re
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from pentagrid.errors import PentagridError
from pentagrid.text.inputs import check_not_input
from pentagrid.text.seals import is_sealed, sealed


@contextmanager
def atomic(path: Path | str) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` once the block ends well.

    Otherwise `path` is untouched and nothing is left behind. A failed write raises
    PentagridError with the cause. Links are followed, and the old file's permissions kept.
    """
    check_not_input(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".pentagrid-{os.urandom(6).hex()}.tmp"
    try:
        _check_writable(target, Path(path).parent)
        with exit_on_signals(), draft.open("xb") as file:
            yield file
            _flush_to_disk(file)
        with suppress(OSError):  # there is no old file, or its file system has no permissions
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise PentagridError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path | str, text: str) -> None:
    """Replace a file with UTF-8 text, atomically."""
    with atomic(path) as file:
        file.write(text.encode())


def is_users_work(path: Path, data: bytes) -> bool:
    """Whether writing `data` to `path` would replace what a user wrote or edited."""
    try:
        if not path.is_file():
            return False
        old = path.read_bytes()
    except OSError:
        return True
    return old != data and not is_sealed(old, path.suffix)


def write_unnamed(path: Path, data: bytes) -> bool:
    """Write a file that the user did not name, with a seal, and say whether that was done.

    It is not done if a file of the user's is there, or one of ours that they have edited.
    """
    if is_users_work(path, data):
        return False
    with atomic(path) as file:
        file.write(sealed(data, path.suffix))
    return True


def plain_stem(source: str) -> str:
    """A scenario's name or path as the start of a new file's name, safe on any system."""
    return re.sub(r"[^\w-]+", "-", Path(source).stem)[:40]


@contextmanager
def exit_on_signals() -> Iterator[None]:
    """Make SIGTERM and SIGHUP raise SystemExit, unless ignored, as under nohup, or handled."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [
        number
        for number in signal.Signals
        if number.name in ("SIGTERM", "SIGHUP")
        and in_main_thread
        and signal.getsignal(number) == signal.SIG_DFL
    ]
    for number in taken:
        signal.signal(number, lambda caught, _: sys.exit(128 + caught))
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _check_writable(target: Path, folder_as_named: Path) -> None:
    if not target.exists():
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, f"there is no folder {folder_as_named}")
    elif not target.is_file():
        raise OSError(errno.EINVAL, "it is a folder or a device, not a file")
    elif not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "the file is read-only")


def _flush_to_disk(file: BinaryIO) -> None:
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        unsupported = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP)
        if error.errno not in unsupported:
            raise
