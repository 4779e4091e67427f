"""Sharing work among processes, in a way that cannot hang.

>>> list(in_processes(abs, range(-3, 1), jobs=1))
[3, 2, 1, 0]

Each worker has every so-many-th task and a pipe of its own, and the pipes are read in turn. So
the results come in order, and a worker that dies is noticed as the end of its pipe. Only one pipe
is waited for at a time, which matters on Windows, where no more than 63 can be.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import cycle
from typing import TYPE_CHECKING, Any, TypeVar

from pentagrid.errors import PentagridError

if TYPE_CHECKING:
    from multiprocessing.connection import _ConnectionBase as Pipe

Task = TypeVar("Task")
Result = TypeVar("Result")


class WorkerDiedError(PentagridError):
    """A worker process ended before its work was done."""


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_processes(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int
) -> Iterator[Result]:
    """The result of `work` for each of the `tasks`, in order, from up to `jobs` processes.

    `work` must be such that it can be pickled. What it raises is raised here. The workers are
    ended as soon as the iterator is closed.
    """
    jobs = len(tasks[:jobs])
    if jobs <= 1:
        yield from map(work, tasks)
        return
    workers = []
    pipes = []
    try:
        for first in range(jobs):
            receiver, sender = multiprocessing.Pipe(duplex=False)
            pipes.append(receiver)
            share = tasks[first::jobs]
            worker = multiprocessing.Process(
                target=_serve, args=(work, share, receiver, sender), daemon=True
            )
            with sender:
                worker.start()
            workers.append(worker)
        for _, pipe in zip(tasks, cycle(pipes)):
            yield _received(pipe)
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
        for pipe in pipes:
            pipe.close()


def _received(pipe: "Pipe[Any, Any]") -> Any:
    try:
        # On Windows, Ctrl-C does not end a wait for a pipe.
        while not pipe.poll(0.2):
            continue
        result = pipe.recv()
    except (EOFError, OSError):
        raise WorkerDiedError("a worker process died, perhaps for lack of memory") from None
    if isinstance(result, Exception):
        raise result
    return result


def _serve(
    work: Callable[[Task], object],
    tasks: Sequence[Task],
    receiver: "Pipe[Any, Any]",
    sender: "Pipe[Any, Any]",
) -> None:
    """What a worker does. Ctrl-C is for the first process, which then ends the others."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    receiver.close()  # so that sending fails once the first process has gone
    with suppress(OSError):
        for task in tasks:
            try:
                result = work(task)
            except Exception as error:
                result = error
            sender.send(result)
