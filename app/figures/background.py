"""An export in a process of its own, so that the window goes on.

A thread would not do for a large figure, since matplotlib holds the interpreter for long spells.
The worker is sent one pickled task, and answers a line at a time. After each report of progress it
waits for a byte, so it stops, leaving no file, as soon as it is cancelled or the window has gone.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.cautions import collected
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.films.video import without_console

# What a worker's line begins with.
_PROGRESS = "%"
_WARNING = "?"
_RESULT = "="
_FAILURE = "!"


class TaskResult(NamedTuple):
    """What a task gave, as text, and its warnings."""

    result: str
    warnings: list[str]


def packed(task: Callable[[Progress], object]) -> bytes:
    """A task as `run_apart` takes it. What it refers to can then no longer change."""
    return pickle.dumps(task)


def run_apart(task: bytes, report: Callable[[float], object]) -> TaskResult:
    """Run a `packed` task in a new process. Raises PentagridError with the worker's reason.

    `report` is given the progress, from 0 to 1. If it raises anything, the worker stops.
    """
    try:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=without_console(),
        )
    except OSError as error:
        raise PentagridError(f"the export cannot start: {error.strerror}") from None
    with suppress(OSError), worker:  # a pipe fails if the worker has died
        assert worker.stdin and worker.stdout
        worker.stdin.write(task)
        worker.stdin.flush()
        return _listen(worker.stdout, worker.stdin, report)
    raise PentagridError("the export stopped unexpectedly")


def _listen(lines: IO[bytes], answers: IO[bytes], report: Callable[[float], object]) -> TaskResult:
    warnings = []
    for line in lines:
        text = line.decode(errors="surrogateescape").rstrip("\r\n")
        kind, words = text[:1], text[1:]
        if kind == _PROGRESS:
            report(float(words))
            answers.write(b".")
            answers.flush()
        elif kind == _WARNING:
            warnings.append(words)
        elif kind == _RESULT:
            return TaskResult(words, warnings)
        elif kind == _FAILURE:
            raise PentagridError(words)
    raise PentagridError("the export stopped unexpectedly")


def _say(kind: str, words: object) -> None:
    line = kind + " ".join(str(words).splitlines()) + "\n"
    with suppress(OSError):  # the window has gone
        os.write(1, line.encode(errors="backslashreplace"))


def _report(done: int, total: int) -> None:
    _say(_PROGRESS, done / total)
    if not sys.stdin.buffer.read(1):
        raise KeyboardInterrupt


def _work() -> int:
    os.environ.pop("MPLBACKEND", None)
    try:
        task = pickle.load(sys.stdin.buffer)
        with collected(lambda text: _say(_WARNING, text)):
            result = task(_report)
    except (PentagridError, MemoryError) as error:
        _say(_FAILURE, str(error) or "out of memory")
        return 1
    except (KeyboardInterrupt, EOFError, pickle.UnpicklingError):
        return 1
    _say(_RESULT, result)
    return 0


if __name__ == "__main__":
    sys.exit(_work())
