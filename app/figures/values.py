"""Reading the values of a figure's options, whether typed as text or passed from Python.

>>> steps("0-4:2, 9")
(0, 2, 4, 9)
>>> length("0.5in", dpi=300), length("600px", dpi=300)
(36.0, 144.0)

Each function raises ValueError with the cause; the caller adds the option's name.
"""

import math
import numbers
import re
from collections.abc import Collection, Iterable
from itertools import islice

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.counts import parse_count
from pentagrid.text.names import keyword, quoted, suggestion

MAX_FRAMES = 10_000

_POINTS = {"mm": 72 / 25.4, "cm": 720 / 25.4, "in": 72.0, "pt": 1.0}
_COUNT = r"([0-9](?:[0-9_e+^*x×]|\.(?!\.))*)"
_STEPS = re.compile(rf"{_COUNT}(?:(?:-|–|\.\.){_COUNT}(?::{_COUNT})?)?")
_LENGTH = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)\s*(mm|cm|in|pt|px)")


def steps(value: object) -> tuple[int, ...]:
    """A step, steps, or text such as `3`, `0-5`, `0-100:10` and `0,2,1e30`."""
    found: list[int] = []
    for item in islice(_items(value), MAX_FRAMES + 1):
        if isinstance(item, str):
            for word in re.sub(r"\s*([-–:]|\.\.)\s*", r"\1", item).replace(",", " ").split():
                found += islice(_range(word), max(0, MAX_FRAMES + 1 - len(found)))
        elif isinstance(item, numbers.Integral) and int(item) >= 0:
            found.append(int(item))
        else:
            raise ValueError("a step is a whole number from 0 up")
    if len(found) > MAX_FRAMES:
        raise TooLargeError(
            f"--steps: a figure has at most {MAX_FRAMES:,} frames; take every tenth, say, with "
            "FIRST-LAST:10"
        )
    if not found:
        raise ValueError("no step is given")
    return tuple(found)


def _range(word: str) -> range:
    if not (match := _STEPS.fullmatch(word.lower())):
        raise ValueError(f"{quoted(word)} is not a step (3), a range (0-5) or a stride (0-90:10)")
    first, last, stride = (parse_count(count) if count else None for count in match.groups())
    assert first is not None
    if stride == 0 or (last is not None and last < first):
        raise ValueError(f"{quoted(word)} does not go forward")
    return range(first, (first if last is None else last) + 1, stride or 1)


def in_pixels(value: object) -> bool:
    """Whether a length is given in pixels."""
    return isinstance(value, str) and value.strip().lower().endswith("px")


def length(value: object, dpi: float) -> float:
    """A length with its unit, in points of 1/72 inch."""
    if not (match := _LENGTH.fullmatch(str(value).strip().lower())):
        raise ValueError(f"{quoted(str(value))} is not a length: write 89mm, 3.5in, 250pt or 800px")
    return float(match[1]) * (72 / dpi if match[2] == "px" else _POINTS[match[2]])


def number(value: object, low: float, high: float) -> float:
    """A number within bounds."""
    try:
        found = float(value) if isinstance(value, str | numbers.Real) else math.nan
    except (ValueError, OverflowError):
        found = math.nan
    if not low <= found <= high:
        shown = f"{quoted(value)} is not" if isinstance(value, str) else "it must be"
        raise ValueError(f"{shown} a number from {low:g} to {high:g}")
    return found


def whole(value: object, low: int, high: int) -> int:
    """A whole number within bounds."""
    if not (found := number(value, low, high)).is_integer():
        raise ValueError(f"{found:g} is not a whole number")
    return int(found)


def several(value: object, count: int, bound: float) -> tuple[float, ...]:
    """So many numbers, none further than `bound` from 0."""
    items = list(islice(_items(value), count + 1))
    if len(items) != count:
        raise ValueError(f"it takes {count} numbers")
    return tuple(number(item, -bound, bound) for item in items)


def cells(value: object, tiling: Tiling) -> tuple[Cell, ...]:
    """A cell's name, or several."""
    return tuple(tiling.parse_cell(str(item)) for item in _items(value))


def names(value: object, choices: Collection[str]) -> list[str]:
    """One or more of `choices`, in any letter case."""
    found = [keyword(word) for item in _items(value) for word in str(item).split(",")]
    for name in found:
        if name not in choices:
            raise ValueError(f"{quoted(name)} is not known: {suggestion(name, choices)}")
    return found


def _items(value: object) -> Iterable[object]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
