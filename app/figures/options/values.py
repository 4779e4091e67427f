"""Reading the values of an export's options, whether typed as text or passed from Python.

>>> steps("0-4:2, 9")
(0, 2, 4, 9)
>>> length("0.5in").points(dpi=300), length("600px").points(dpi=300)
(36.0, 144.0)

Each function raises ValueError or TooLargeError with the cause; the caller adds the option's name.
"""

import math
import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Literal, NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.cell_names import cell_named
from pentagrid.scenario.model import Scenario
from pentagrid.text.counts import parse_count
from pentagrid.text.names import keyword, quoted, suggestion

MAX_FRAMES = 10_000
MAX_TITLE = 1000

_POINTS = {"mm": 72 / 25.4, "cm": 720 / 25.4, "in": 72.0, "pt": 1.0}
_COUNT = r"([0-9](?:[0-9_e+^*x×]|\.(?!\.))*)"
_STEPS = re.compile(rf"{_COUNT}(?:(?:-|–|\.\.){_COUNT}(?::{_COUNT})?)?")
_LENGTH = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)\s*(mm|cm|in|pt|px)")


def steps(value: object) -> tuple[int, ...]:
    """A step, steps, or text such as `3`, `0-5`, `0-100:10` and `0,2,1e30`."""
    found: list[int] = []
    for item in islice(_items(value), MAX_FRAMES + 1):
        if isinstance(item, str):
            closed_up = re.sub(r"\s*([-–:]|\.\.)\s*", r"\1", item)
            for word in closed_up.replace(",", " ").split():
                room = max(0, MAX_FRAMES + 1 - len(found))  # a range may be astronomical
                found += islice(_range(word), room)
        else:
            found.append(step(item))
    if len(found) > MAX_FRAMES:
        raise TooLargeError(
            f"a figure has at most {MAX_FRAMES:,} frames; take every tenth, say, with FIRST-LAST:10"
        )
    if not found:
        raise ValueError("no step is given")
    return tuple(found)


def step(value: object) -> int:
    """One step, of any size."""
    found = parse_count(value) if isinstance(value, str) else value
    if not isinstance(found, numbers.Integral) or int(found) < 0:
        raise ValueError("a step is a whole number from 0 up")
    return int(found)


def _range(word: str) -> range:
    match = _STEPS.fullmatch(word.lower())
    if not match:
        raise ValueError(f"{quoted(word)} is not a step (3), a range (0-5) or a stride (0-90:10)")
    first = parse_count(match[1])
    last = parse_count(match[2]) if match[2] else first
    stride = parse_count(match[3]) if match[3] else 1
    if stride == 0 or last < first:
        raise ValueError(f"{quoted(word)} does not go forward")
    return range(first, last + 1, stride)


class Length(NamedTuple):
    """A length as it was written."""

    amount: float
    unit: str

    def points(self, dpi: float) -> float:
        """In points of 1/72 inch."""
        return self.amount * (72 / dpi if self.unit == "px" else _POINTS[self.unit])


def length(value: object) -> Length:
    """A number and its unit."""
    match = _LENGTH.fullmatch(str(value).strip().lower())
    if not match:
        raise ValueError(f"{quoted(str(value))} is not a length: write 89mm, 3.5in, 250pt or 800px")
    return Length(float(match[1]), match[2])


def pixels(value: object) -> float:
    """A length on a screen, with 96 pixels to the inch. A bare number is in pixels."""
    if str(value).strip().isdecimal():
        value = f"{value}px"
    return length(value).points(96) * 96 / 72


def text(value: object) -> str:
    """A title or a note."""
    if len(str(value)) > MAX_TITLE:
        raise TooLargeError(f"a text has at most {MAX_TITLE:,} characters")
    return str(value)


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
    found = number(value, low, high)
    if not found.is_integer():
        raise ValueError(f"{found:g} is not a whole number")
    return int(found)


def _several(value: object, count: int, bound: float) -> tuple[float, ...]:
    """So many numbers, none further than `bound` from 0."""
    items = list(islice(_items(value), count + 1))
    if len(items) != count:
        raise ValueError(f"it takes {count} numbers")
    return tuple(number(item, -bound, bound) for item in items)


def offset(value: object) -> complex:
    """A point of the unit disc."""
    point = complex(*_several(value, 2, 1))
    if abs(point) >= 1:
        raise ValueError("the point must lie inside the unit disc")
    return point


def crop(value: object) -> tuple[float, ...]:
    """The left, bottom, right and top of a frame."""
    edges = _several(value, 4, 100)
    left, bottom, right, top = edges
    if min(right - left, top - bottom) < 0.01:
        raise ValueError("give LEFT BOTTOM RIGHT TOP, at least 0.01 wide and high, as in -1 0 1 1")
    return edges


def cell(value: object, scenario: Scenario) -> Cell:
    """A cell, by its name or by that of a part or a port."""
    return cell_named(str(value), scenario)


def cells(value: object, scenario: Scenario) -> tuple[Cell, ...]:
    """One cell or several, each named as for `cell`."""
    return tuple(cell(item, scenario) for item in _items(value))


def all_or_cells(value: object, scenario: Scenario) -> Literal[True] | tuple[Cell, ...]:
    """True for all cells, False for none, or some by name."""
    if value is True:
        return True
    return () if value is False else cells(value, scenario)


def middle_cell(value: object, scenario: Scenario) -> Cell:
    """A cell, by its name or by that of a port; or a part's middle cell, by the part's name."""
    return cell_named(str(value), scenario, middle=True)


def notes(value: object, scenario: Scenario) -> tuple[tuple[Cell, str], ...]:
    """`CELL=TEXT`, several of those, or a mapping. Of two notes on one cell, the later stays."""
    items = value.items() if isinstance(value, Mapping) else _items(value)
    found = {}
    for item in items:
        pair = item.split("=", 1) if isinstance(item, str) else list(islice(_items(item), 3))
        words = text(pair[1]).strip() if len(pair) == 2 else ""
        if not words:
            raise ValueError(f"{quoted(str(item))} is not CELL=TEXT, as in 0(0)=centre")
        found[middle_cell(str(pair[0]).strip(), scenario)] = words
    return tuple(found.items())


def arrows(value: object, scenario: Scenario) -> tuple[tuple[Cell, Cell], ...]:
    """Pairs of cells, or a list of cells that is taken two at a time."""
    ends = [middle_cell(end, scenario) for item in _items(value) for end in _items(item)]
    pairs = tuple(zip(ends[::2], ends[1::2], strict=False))
    if len(ends) % 2 or any(start == end for start, end in pairs):
        raise ValueError("an arrow joins two different cells, as in 0(0) 1(3)")
    return pairs


def names(value: object, choices: Collection[str]) -> list[str]:
    """One or more of `choices`, in any letter case."""
    found = [keyword(word) for item in _items(value) for word in str(item).split(",")]
    for name in found:
        if name not in choices:
            raise ValueError(f"{quoted(name)} is not known: {suggestion(name, choices)}")
    return found


def _items(value: object) -> Iterable[object]:
    """The members of a list or the like; or else the value alone."""
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
