"""The files that a command has read, so that it cannot write over one of them."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from pentagrid.errors import PentagridError

_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def inputs_protected(protect: bool = True) -> Iterator[None]:
    """Within the block, a file that has been read cannot be replaced.

    With `protect` false it can again, for code whose job that is.
    """
    token = _inputs.set(set() if protect else None)
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    """Remember that a file has been read."""
    inputs = _inputs.get()
    if inputs is not None:
        inputs.add(path)


def check_not_input(path: Path | str) -> None:
    """Raise PentagridError if `path` is a protected file, by whatever name or link."""
    for read in _inputs.get() or ():
        with suppress(OSError, ValueError):  # there is no such file
            if os.path.samefile(read, path):
                raise PentagridError(
                    f"{path}: this command reads that file, and will not replace it: "
                    "give the output another name"
                )
