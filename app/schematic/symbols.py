"""How each thing in a schematic is drawn. Sizes and widths are in the plan's units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from pentagrid.automaton.states import mix
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.numerals import short_count
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import PAPER, Colour, Palette
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import (
    RADIUS,
    TEXT,
    UNIT,
    UNITS_SHOWN,
    Caption,
    Route,
    Symbol,
    rounded,
    text_width,
)

_LINE = 1.4
_HEAVY = 2.6
_CIRCLE: Points = np.exp(2j * np.pi * np.arange(40) / 40)
#: The railway model's switches, and the outline of the mark of each: dot, triangle and square.
SWITCHES: dict[str, Points] = {
    "fixed-switch": 2.8 * _CIRCLE[::2],
    "flip-flop": np.array([-7, 4 + 6j, 4 - 6j]),
    "memory-switch": 4.6 * np.array([1 + 1j, 1j - 1, -1 - 1j, 1 - 1j]),
}


class DrawnText(NamedTuple):
    """A caption with a size and a colour."""

    caption: Caption
    size: float
    colour: Colour


Drawn: TypeAlias = Polygon | Stroke | DrawnText


@dataclass(frozen=True)
class Inks:
    """The colours of a schematic on some ground."""

    ground: Colour
    ink: Colour
    blue: Colour
    red: Colour
    #: Probes, and the instruction being carried out.
    accent: Colour

    @classmethod
    def on_paper(cls, palette: Palette) -> Self:
        """The inks for a printed figure."""
        return cls(PAPER, palette.ink, palette.states[1], palette.states[-1], palette.accent)

    def shade(self, amount: float) -> Colour:
        """From the ground, at 0, to the ink."""
        return mix(self.ground, self.ink, amount)


def box(centre: complex, size: complex, radius: float = 4) -> Points:
    """A rectangle with round corners."""
    return centre + _box(size, radius)


@lru_cache(maxsize=64)
def _box(size: complex, radius: float) -> Points:
    x, y = size.real / 2, size.imag / 2 * 1j
    return rounded((-x - y, x - y, x + y, y - x, -x - y, x - y), radius)[1:-1]


def wire(
    route: Route, inks: Inks, lit: bool = False, avoid: Sequence[complex] = ()
) -> Iterator[Drawn]:
    """A route, with an arrowhead on its longest straight and on any other long one."""
    colour = inks.accent if lit else inks.shade(0.62 if route.call is None else 0.36)
    yield Stroke(route.points, colour, _LINE * (1.5 if lit else 1))
    if route.call is None:
        straights = sorted(pairwise(route.corners), key=lambda ends: -abs(ends[1] - ends[0]))
        for k, (start, stop) in enumerate(straights):
            if k == 0 or abs(stop - start) > 90:
                spots = [start + (stop - start) * share for share in (0.5, 0.85, 0.15)]
                at = next((s for s in spots if all(abs(s - p) > 12 for p in avoid)), spots[1])
                yield arrowhead(at, stop - start, colour)


def arrowhead(at: complex, heading: complex, colour: Colour) -> Polygon:
    """An arrowhead on a wire."""
    head = np.array([4, -3.5 + 3.4j, -2, -3.5 - 3.4j])
    return Polygon(at + head * heading / abs(heading), colour)


def rail(points: Points, first: bool | None, last: bool | None, inks: Inks) -> Iterator[Stroke]:
    """A track. An end that a switch selects (True) is heavy; one that it does not is faint."""
    along = np.concatenate([[0], np.abs(np.diff(points)).cumsum()])

    def stretch(start: float, stop: float) -> Points:
        inner = along[(start < along) & (along < stop)]
        return np.asarray(np.interp([start, *inner, stop], along, points))

    whole = float(along[-1])
    gap = min(20, whole / 2)
    blade = min(28, 0.7 * whole)
    start = gap * (first is False)
    stop = whole - gap * (last is False)
    if False in (first, last):
        yield Stroke(points, inks.shade(0.34), 0.6 * _LINE)
    yield Stroke(stretch(start, stop), inks.shade(0.62), _LINE)
    for selected, ends in ((first, (0, blade)), (last, (whole - blade, whole))):
        if selected:
            yield Stroke(stretch(*ends), inks.ink, _HEAVY)


def switch_symbol(kind: str, at: complex, heading: complex, inks: Inks) -> Iterator[Drawn]:
    """The mark at a switch's junction. `heading` is towards the two tracks."""
    outline = at + SWITCHES[kind] * heading / abs(heading)
    yield Polygon(outline, inks.ink if kind == "fixed-switch" else inks.ground)
    yield Stroke(outline, inks.ink, _LINE, closed=True)


def probe(at: complex, caption: Caption, inks: Inks) -> Iterator[Drawn]:
    """A tick across a wire, and its name."""
    yield Stroke(at + np.array([-5j, 5j]), inks.accent, 2.6)
    yield DrawnText(caption, TEXT, inks.accent)


def body(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """What never changes of a block."""

    def at(*points: complex) -> Points:
        return symbol.centre + symbol.heading * np.array(points, np.complex128)

    def outlined(points: Points, fill: Colour = inks.ground, line: float = 1) -> list[Drawn]:
        return [Polygon(points, fill), Stroke(points, inks.shade(line), _LINE, closed=True)]

    match symbol.block.kind:
        case "fixed-switch":
            # Its entries come from above and below, and curve into the exit.
            bend = RADIUS * (1 + 1j - _CIRCLE[:11])
            yield Polygon(at(*(RADIUS - 1) * _CIRCLE), inks.ground)
            yield Stroke(at(*bend, *bend[::-1].conj()), inks.ink, 2)
            yield from switch_symbol("fixed-switch", at(RADIUS - 2)[0], 1, inks)
        case "fork":
            yield from outlined(at(*RADIUS * _CIRCLE))
            yield Stroke(at(5 - 4.5j, 0, 5 + 4.5j), inks.ink, _LINE)
            yield Stroke(at(0, -6), inks.ink, _LINE)
        case "doubler":
            yield from outlined(box(symbol.centre, complex(2 * RADIUS, 16), 6))
            for x in (-2.5, 2.5):
                yield Stroke(at(x - 2 - 4j, x + 2, x - 2 + 4j), inks.ink, _LINE)
        case "selector":
            yield from outlined(at(-12, -12j, 12, 12j))
            # One dot towards the simple locomotive's exit, two towards the double one's.
            down = 1j * (symbol.hand or 1)
            for dot in (-4 * down, 3 * down - 2.8, 3 * down + 2.8):
                yield Polygon(symbol.centre + dot + 1.8 * _CIRCLE, inks.ink)
        case "controller" | "sensor":
            pass
        case _:
            yield from outlined(box(symbol.centre, symbol.size), inks.shade(0.06), 0.5)
    yield from name_of(symbol, inks)


def name_of(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """A block's caption."""
    *groups, last = symbol.caption.lines()
    yield from (DrawnText(line, TEXT, inks.shade(0.6)) for line in groups)
    yield DrawnText(last, TEXT, inks.ink)


def lamp(kind: str, at: complex, red: bool, inks: Inks, scale: float = 1) -> Iterator[Drawn]:
    """A controller or a sensor. Its glyph tells its colour too, for print in grey."""
    colour = inks.red if red else inks.blue
    radius = RADIUS * scale
    if kind == "controller":
        yield Polygon(box(at, 2 * radius * (1 + 1j), 3 * scale), colour)
        bar = 0.6 * radius * (1j if red else 1)
        yield Stroke(at + np.array([-bar, bar]), PAPER, 2.6 * scale)
    else:
        yield Polygon(at + 1.15 * radius * np.exp(1j * np.pi / 3 * np.arange(6)), colour)
        yield Polygon(at + 0.48 * radius * _CIRCLE, PAPER)
        if not red:
            yield Polygon(at + 0.3 * radius * _CIRCLE, colour)


def unit_centre(symbol: Symbol, unit: int) -> complex:
    """Where a register's unit is drawn. Those past the row share its end."""
    first = symbol.centre - symbol.size.real / 2 + 7 + UNIT / 2 + 7.5j
    return first + UNIT * min(unit, UNITS_SHOWN)


def register(symbol: Symbol, value: int, inks: Inks) -> Iterator[Drawn]:
    """A row of units, as many of them lit as the register holds, and that number."""
    for unit in range(UNITS_SHOWN):
        colour = inks.blue if unit < value else inks.shade(0.2)
        yield Polygon(box(unit_centre(symbol, unit), complex(UNIT - 2, 11), 1.5), colour)
    for dot in (-2, 2, 6):
        colour = inks.blue if value > UNITS_SHOWN else inks.shade(0.4)
        yield Polygon(unit_centre(symbol, UNITS_SHOWN) + dot + 1.1 * _CIRCLE, colour)
    at = complex(symbol.centre.real + symbol.size.real / 2 - 8, symbol.caption.at.imag)
    yield DrawnText(Caption(short_count(value), at, "right"), TEXT, inks.ink)


def frame(symbol: Symbol, colour: Colour, margin: float = 0) -> Stroke:
    """A line round a block."""
    return Stroke(
        box(symbol.centre, symbol.size + 2 * margin * (1 + 1j), 4 + margin), colour, 2, True
    )


def locomotive(at: complex, inks: Inks) -> Iterator[Drawn]:
    """A red dot, ringed so that it shows on a red controller too."""
    yield Polygon(at + 6.6 * _CIRCLE, inks.ground)
    yield Polygon(at + 5 * _CIRCLE, inks.red)


def key(kinds: list[str], width: float, top: float, inks: Inks) -> tuple[float, list[Drawn]]:
    """The symbols of some kinds with their names, in centred rows, and the height of those."""
    rows: list[dict[str, float]] = []
    for kind in kinds:
        room = text_width(kind) + 2 * RADIUS + 20
        if not rows or sum(rows[-1].values()) + room > width:
            rows.append({})
        rows[-1][kind] = room
    quiet = replace(inks, ink=inks.shade(0.65))
    drawn: list[Drawn] = []
    for k, row in enumerate(rows):
        at = complex((width - sum(row.values())) / 2 + RADIUS + 8, top + 22 + 28 * k)
        for kind, room in row.items():
            caption = Caption(kind.replace("-switch", " switch"), at + RADIUS + 6, "left")
            if kind in SWITCHES:
                way = -1 if kind == "fixed-switch" else 1
                tracks = at + way * np.array([11 - 6j, -2, -12, -2, 11 + 6j])
                drawn += [Stroke(tracks, quiet.ink, _LINE), DrawnText(caption, TEXT, quiet.ink)]
                drawn += switch_symbol(kind, at - 2 * way, way, quiet)
            else:
                drawn += body(Symbol(PartGroup(kind, kind, ()), at, 0j, caption), quiet)
            if kind in ("controller", "sensor"):
                drawn += lamp(kind, at, False, quiet)
            at += room
    return 28 * len(rows) + 8 * bool(rows), drawn
