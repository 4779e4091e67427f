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
from pentagrid.geometry.names import is_walk
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.scenario.model import Scenario
from pentagrid.text.counts import parse_count
from pentagrid.text.names import fold, keyword, quoted, suggestion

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
            for word in re.sub(r"\s*([-–:]|\.\.)\s*", r"\1", item).replace(",", " ").split():
                found += islice(_range(word), max(0, MAX_FRAMES + 1 - len(found)))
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
    first, last, stride = (parse_count(count) if count else None for count in match.groups())
    assert first is not None
    if stride == 0 or (last is not None and last < first):
        raise ValueError(f"{quoted(word)} does not go forward")
    return range(first, (first if last is None else last) + 1, stride or 1)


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
    return length(f"{value}px" if str(value).strip().isdecimal() else value).points(96) * 96 / 72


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
    left, bottom, right, top = edges = _several(value, 4, 100)
    if min(right - left, top - bottom) < 0.01:
        raise ValueError("give LEFT BOTTOM RIGHT TOP, at least 0.01 wide and high, as in -1 0 1 1")
    return edges


def cell(value: object, scenario: Scenario) -> Cell:
    """A cell's name."""
    return scenario.tiling.parse_cell(str(value))


def cells(value: object, scenario: Scenario) -> tuple[Cell, ...]:
    """A cell's name, or several."""
    return tuple(cell(item, scenario) for item in _items(value))


def all_or_cells(value: object, scenario: Scenario) -> Literal[True] | tuple[Cell, ...]:
    """True for all cells, False for none, or some by name."""
    return value or () if isinstance(value, bool) else cells(value, scenario)


def cell_or_part(value: object, scenario: Scenario) -> Cell:
    """A cell's name, or a part's, which stands for its middle cell."""
    name = str(value)
    if "(" in name or is_walk(name) or scenario.tiling is not PENTAGRID:
        return cell(name, scenario)
    parts = {fold(part): part for part in scenario.railway.netlist.parts}
    try:
        return scenario.railway.part(parts.get(fold(name), name)).placement.cell
    except KeyError:
        hint = suggestion(name, parts.values()) if parts else "write a cell as in 2(1)"
        raise ValueError(f"{quoted(name)} is neither a cell nor a part: {hint}") from None


def notes(value: object, scenario: Scenario) -> tuple[tuple[Cell, str], ...]:
    """`CELL=TEXT`, several of those, or a mapping. Of two notes on one cell, the later stays."""
    items = value.items() if isinstance(value, Mapping) else _items(value)
    found = {}
    for item in items:
        pair = item.split("=", 1) if isinstance(item, str) else [*islice(_items(item), 3)]
        if len(pair) != 2 or not (words := text(pair[1]).strip()):
            raise ValueError(f"{quoted(str(item))} is not CELL=TEXT, as in 0(0)=centre")
        found[cell_or_part(str(pair[0]).strip(), scenario)] = words
    return tuple(found.items())


def arrows(value: object, scenario: Scenario) -> tuple[tuple[Cell, Cell], ...]:
    """Pairs of cells, or a list of cells that is taken two at a time."""
    ends = [cell_or_part(end, scenario) for item in _items(value) for end in _items(item)]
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
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
