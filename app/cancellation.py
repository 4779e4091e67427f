"""Letting long work stop early once nobody wants its result, and pause for what is more urgent.

>>> unwanted = Event()
>>> unwanted.set()
>>> with cancelled_by(unwanted):
...     stop_if_cancelled()
...     print("never reached")

A search calls `stop_if_cancelled` in its loop. Outside `cancelled_by`, as in a command or in a
user's script, that does nothing.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Event, get_ident
from typing import NamedTuple

_LONGEST_PAUSE = 0.2  # seconds, in case the urgent work is itself waiting for the other
_signal: ContextVar[Event | None] = ContextVar("cancellation", default=None)


class _Cancelled(BaseException):
    """It is no `Exception`, so that no handler on the way takes it for a failure."""


class _Urgent(NamedTuple):
    """A thread's work that others give way to from the time `due` on, until it has `ended`."""

    thread: int
    due: float
    ended: Event


_urgent: _Urgent | None = None


def stop_if_cancelled() -> None:
    """Leave this thread's `cancelled_by` block, if there is one and its signal has been set.

    Such a block first waits for another thread's `urgent_after` block that is overdue.
    """
    signal = _signal.get()
    if signal is None:
        return
    urgent = _urgent
    if urgent and time.perf_counter() > urgent.due and get_ident() != urgent.thread:
        urgent.ended.wait(_LONGEST_PAUSE)
    if signal.is_set():
        raise _Cancelled


@contextmanager
def urgent_after(seconds: float) -> Iterator[None]:
    """A block that has the interpreter to itself once it has taken so long.

    Threads take turns in Python, so a frame takes several times as long beside other work.
    """
    global _urgent
    urgent = _Urgent(get_ident(), time.perf_counter() + seconds, Event())
    _urgent = urgent
    try:
        yield
    finally:
        _urgent = None
        urgent.ended.set()


@contextmanager
def cancelled_by(signal: Event) -> Iterator[None]:
    """A block that ends silently at the first `stop_if_cancelled` after `signal` is set."""
    token = _signal.set(signal)
    try:
        with suppress(_Cancelled):
            yield
    finally:
        _signal.reset(token)
