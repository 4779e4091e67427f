"""Slow work, kept off the thread that draws."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import Any, TypeVar

from pentagrid.errors import PentagridError

Result = TypeVar("Result")


class Jobs:
    """Its threads are daemons, so that closing the window never waits for one."""

    def __init__(self) -> None:
        self._waiting: dict[Future[Any], Callable[[Any], object]] = {}

    def __len__(self) -> int:
        return len(self._waiting)

    def start(
        self, work: Callable[[], Result], done: Callable[[Result | PentagridError], object]
    ) -> None:
        """Begin the work. A refusal is a result too, since whoever waits has to tidy up."""
        future: Future[Result | PentagridError] = Future()

        def run() -> None:
            try:
                future.set_result(work())
            except PentagridError as refusal:
                future.set_result(refusal)
            except Exception as error:
                future.set_exception(error)

        self._waiting[future] = done
        Thread(target=run, daemon=True).start()

    def finished(self) -> list[Callable[[], object]]:
        """For each job that has ended, a call that hands over its result or raises its error."""

        def finish(future: Future[Any]) -> Callable[[], object]:
            done = self._waiting.pop(future)
            return lambda: done(future.result())

        return [finish(future) for future in list(self._waiting) if future.done()]
