"""The one way in which the window works in the background.

>>> jobs = Jobs(launch=lambda run: run())
>>> power = Job(jobs)
>>> power.start(partial(pow, 2, 3), print)
>>> power.start(partial(pow, 2, 4), print)
>>> for hand_over in jobs.finished():
...     hand_over()
16

1. The work is a function of values that cannot change: a text, a `Scenario`, a frozen set. It is
   never given the model, the document or a run.
2. The latest wins. Starting a job again cancels what it was doing, which stops at its next
   `stop_if_cancelled`. Nothing is ever heard of cancelled work, not even its error.
3. The result comes back on the thread that draws, and sets only what the work computed.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from threading import Event, Thread
from typing import TypeAlias, TypeVar

from pentagrid.cancellation import cancelled_by, stop_if_cancelled

Result = TypeVar("Result")
Call: TypeAlias = Callable[[], object]


@dataclass(eq=False)
class _Attempt:
    """One start of a job."""

    cancelled: Event = field(default_factory=Event)
    progress: object = None


_attempt: ContextVar[_Attempt] = ContextVar("attempt")


def report(progress: object) -> None:
    """From inside a job's work: set the job's `progress`, or stop if it has been cancelled."""
    stop_if_cancelled()
    _attempt.get().progress = progress


def _in_thread(run: Call) -> None:
    """The thread is a daemon, so that closing the window never waits for it."""
    Thread(target=run, daemon=True).start()


class Jobs:
    """All of a window's jobs. Its length is the number of results that are still awaited.

    `launch` is given each piece of work to run. Tests pass their own, to choose when work ends.
    """

    def __init__(self, launch: Callable[[Call], object] = _in_thread) -> None:
        self.launch = launch
        self._awaited: set[_Attempt] = set()
        self._ended: SimpleQueue[Call] = SimpleQueue()

    def __len__(self) -> int:
        return len(self._awaited)

    def finished(self) -> list[Call]:
        """For each piece of work that has ended, the call that hands over its result."""
        return [self._ended.get() for _ in range(self._ended.qsize())]


def _raise(error: Exception) -> None:
    raise error


class Job:
    """One purpose for which work is done in the background, such as opening a file."""

    def __init__(self, jobs: Jobs) -> None:
        self._jobs = jobs
        self._latest = _Attempt()

    @property
    def busy(self) -> bool:
        """Whether a result is awaited."""
        return self._latest in self._jobs._awaited

    @property
    def progress(self) -> object:
        """What the latest work last gave to `report`; None before that."""
        return self._latest.progress

    def start(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object],
        failed: Callable[[Exception], object] = _raise,
    ) -> None:
        """Begin `work`, and cancel any that this job had in hand.

        `done` is given the result, or `failed` the error. By default an error is raised again,
        which makes it the window's message.
        """
        self.cancel()
        attempt = _Attempt()
        self._latest = attempt
        self._jobs._awaited.add(attempt)

        def hand_over(outcome: Call) -> None:
            if not attempt.cancelled.is_set():
                self._jobs._awaited.remove(attempt)
                outcome()

        def run() -> None:
            _attempt.set(attempt)
            with cancelled_by(attempt.cancelled):
                stop_if_cancelled()
                try:
                    outcome = partial(done, work())
                except Exception as error:
                    outcome = partial(failed, error)
                self._jobs._ended.put(partial(hand_over, outcome))

        self._jobs.launch(run)

    def cancel(self) -> None:
        """Give up the work in hand, if there is any."""
        self._latest.cancelled.set()
        self._jobs._awaited.discard(self._latest)
