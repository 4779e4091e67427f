"""Writing a file whole or not at all.

with atomic(Path("out.svg")) as file:
    file.write(b"...")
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


@contextmanager
def atomic(path: Path | str) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` once the block ends well.

    Otherwise `path` is untouched and nothing is left behind. A failed write raises
    PentagridError with the cause. Links are followed, and the old file's permissions kept.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".pentagrid-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists():
            if not target.is_file():
                raise OSError(errno.EINVAL, "it is a folder or a device, not a file")
            if not os.access(target, os.W_OK):
                raise OSError(errno.EACCES, "the file is read-only")
        elif not target.parent.is_dir():
            raise OSError(errno.ENOENT, f"there is no folder {Path(path).parent}")
        with exit_on_signals(), draft.open("xb") as file:
            yield file
            file.flush()
            try:
                os.fsync(file.fileno())
            except OSError as error:
                if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):
                    raise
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
