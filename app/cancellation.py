"""Letting long work stop early, once nobody wants its result.

>>> unwanted = Event()
>>> unwanted.set()
>>> with cancelled_by(unwanted):
...     stop_if_cancelled()
...     print("never reached")

A search calls `stop_if_cancelled` in its loop. Outside `cancelled_by`, as in a command or in a
user's script, that does nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Event

_signal: ContextVar[Event | None] = ContextVar("cancellation", default=None)


class _Cancelled(BaseException):
    """It is no `Exception`, so that no handler on the way takes it for a failure."""


def stop_if_cancelled() -> None:
    """Leave this thread's `cancelled_by` block, if there is one and its signal has been set."""
    signal = _signal.get()
    if signal is not None and signal.is_set():
        raise _Cancelled


@contextmanager
def cancelled_by(signal: Event) -> Iterator[None]:
    """A block that ends silently at the first `stop_if_cancelled` after `signal` is set."""
    token = _signal.set(signal)
    try:
        with suppress(_Cancelled):
            yield
    finally:
        _signal.reset(token)
