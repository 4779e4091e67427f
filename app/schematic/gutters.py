"""Wires for a level that has too many to search for. They keep to the gutters between its squares.

A wire leaves its pin for the gutter ahead, and follows at most three gutters to its other pin. In
each it has a lane, in the half that is next to its own square. So it keeps off symbols and names,
but it may cross more wires than it need, and two that enter a gutter level may meet there.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from pentagrid.schematic.plan import PITCH, Area, Line, Pin, Ruling, straightened

#: The width of a gutter, in pitches.
GUTTER = 6

_HALF = PITCH * GUTTER / 2
_LANE = 8  # the width of one, until there are too many


@dataclass(eq=False)
class _Straight:
    """A straight of a wire, by its x if it is upright and else by its y."""

    is_upright: bool
    at: float
    #: -1 or 1 for the half of a gutter that it lies in.
    half: float = 0

    def corner(self, other: "_Straight") -> complex:
        """Where it meets one that is at a right angle to it."""
        return complex(self.at, other.at) if self.is_upright else complex(other.at, self.at)


def through_gutters(pairs: Sequence[tuple[Pin, Pin]], ruling: Ruling) -> list[Line]:
    """The corners of a wire from the first pin of each pair to the second."""
    wires = [_straights(start, stop, ruling) for start, stop in pairs]
    halves = defaultdict(list)
    for wire in wires:
        for before, one, after in zip(wire, wire[1:], wire[2:], strict=False):
            low, high = sorted((before.at, after.at))
            halves[one.is_upright, one.at, one.half].append((low, high, one))
    for stretches in halves.values():
        _put_in_lanes(stretches)
    return [
        straightened([start.edge, *(one.corner(other) for one, other in pairwise(wire)), stop.edge])
        for (start, stop), wire in zip(pairs, wires, strict=True)
    ]


def _straights(start: Pin, stop: Pin, ruling: Ruling) -> list[_Straight]:
    """Those of one wire, level and upright by turns. As yet each is in the middle of its gutter."""
    square = ruling.area(ruling.square_at(start.edge))
    first = _gutter(square, start.heading)
    last = _gutter(ruling.area(ruling.square_at(stop.edge)), stop.heading)
    way = stop.edge - start.edge
    if first.is_upright != last.is_upright:
        gutters = [first, last]
    elif first.at == last.at:
        gutters = [first]
    elif first.is_upright:
        gutters = [first, _gutter(square, 1j if way.imag >= 0 else -1j), last]
    else:
        gutters = [first, _gutter(square, 1 if way.real >= 0 else -1), last]
    return [_out_of(start), *gutters, _out_of(stop)]


def _out_of(pin: Pin) -> _Straight:
    return _Straight(True, pin.edge.real) if pin.heading.imag else _Straight(False, pin.edge.imag)


def _gutter(square: Area, heading: complex) -> _Straight:
    """The gutter that lies in some direction from a square."""
    sign = heading.real + heading.imag
    corner = square.high if sign > 0 else square.low
    return _Straight(bool(heading.real), corner.real if heading.real else corner.imag, -sign)


def _put_in_lanes(stretches: list[tuple[float, float, _Straight]]) -> None:
    """Move apart the straights in half a gutter, each of which comes after its two ends."""
    taken_to: list[float] = []
    lanes = {}
    for low, high, one in sorted(stretches, key=lambda stretch: stretch[:2]):
        free = (lane for lane, end in enumerate(taken_to) if end < low - _HALF)
        lanes[one] = next(free, len(taken_to))
        if lanes[one] == len(taken_to):
            taken_to.append(0)
        taken_to[lanes[one]] = high + _HALF
    width = min(_LANE, (_HALF - PITCH) / len(taken_to))  # a name may reach a pitch into a gutter
    for one, lane in lanes.items():
        one.at += one.half * width * (lane + 0.5)
