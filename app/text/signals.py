"""Ending in good order on SIGTERM and SIGHUP, which would otherwise skip every `finally`."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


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
