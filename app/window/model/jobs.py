"""Slow work, kept off the thread that draws."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import TypeVar

Result = TypeVar("Result")


class Jobs:
    """The running jobs. Their threads are daemons, so that closing the window never waits."""

    def __init__(self) -> None:
        self._count = 0
        self._ended: SimpleQueue[Callable[[], object]] = SimpleQueue()

    def __len__(self) -> int:
        return self._count

    def start(self, work: Callable[[], Result], done: Callable[[Future[Result]], object]) -> None:
        """Begin the work. `done` is called even if it fails; `result()` then raises its error."""

        def run() -> None:
            job: Future[Result] = Future()
            try:
                job.set_result(work())
            except Exception as error:
                job.set_exception(error)
            self._ended.put(partial(done, job))

        self._count += 1
        Thread(target=run, daemon=True).start()

    def finished(self) -> list[Callable[[], object]]:
        """For each job that has ended, the call that hands over its result."""
        calls = [self._ended.get() for _ in range(self._ended.qsize())]
        self._count -= len(calls)
        return calls
