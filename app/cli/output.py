"""What commands print alike: warnings, lists, JSON with integers of any size, and progress."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from pentagrid.geometry.numerals import to_digits


def warn(text: str) -> None:
    """Print a warning, on stderr."""
    print(f"pentagrid: warning: {text}", file=sys.stderr)


def print_section(heading: str, lines: Sequence[str], most: int | None = None) -> None:
    """Print how many lines there are, and then the first so many."""
    print(f"{heading}: {len(lines):,}" if lines else f"{heading}: none")
    for line in lines[:most]:
        print(f"  {line}")
    if most and len(lines) > most:
        print(f"  and {len(lines) - most:,} more: --json lists them all")


def to_json(value: object) -> str:
    """A value as JSON. Unlike `json.dumps`, it takes integers of over 4,300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)}: {to_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list) and not all(isinstance(item, str) for item in value):
        return "[" + ", ".join(map(to_json, value)) + "]"
    return to_digits(value) if type(value) is int else json.dumps(value)


@contextmanager
def progress(status: Callable[[], str]) -> Iterator[Callable[[], None]]:
    """A function to call often. After a second it shows `status()` on stderr, never on stdout.

    A terminal has one line rewritten and then wiped; a log gets a line every five seconds.
    """
    live = sys.stderr.isatty()
    due = time.monotonic() + (1 if live else 5)
    width = 0

    def tick() -> None:
        nonlocal due, width
        now = time.monotonic()
        if now >= due:
            due = now + (0.2 if live else 5)
            line = status()
            sys.stderr.write(f"\r{line:<{width}}" if live else f"{line}\n")
            sys.stderr.flush()
            width = max(width, len(line))

    try:
        yield tick
    finally:
        if live and width:
            sys.stderr.write(f"\r{'':<{width}}\r")
