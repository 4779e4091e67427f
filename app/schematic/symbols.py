"""How each thing in a schematic is drawn. Sizes and widths are in the plan's units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self, TypeAlias

import numpy as np

from pentagrid.automaton.states import BLUE, RED, State, mix
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.numerals import short_count
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import PAPER, Colour, Palette
from pentagrid.railway.kit import Kit
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import (
    PITCH,
    RADIUS,
    TEXT,
    UNIT,
    UNITS_SHOWN,
    Area,
    Caption,
    Route,
    Symbol,
    distances_along,
    rounded,
    stretch_of,
    text_width,
)

_LINE = 1.5
_HEAVY = 2.6
#: The unit circle, for dots and rings.
CIRCLE: Points = np.exp(2j * np.pi * np.arange(40) / 40)
#: The railway model's switches, and the outline of the mark of each: dot, triangle and square.
SWITCHES: dict[str, Points] = {
    "fixed-switch": 2.8 * CIRCLE[::2],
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
    """The colours of a schematic. `white`, `blue` and `red` are those of states 0, 1 and 2."""

    ground: Colour
    ink: Colour
    blue: Colour
    red: Colour
    #: Probes, and the instruction being carried out.
    accent: Colour
    white: Colour = PAPER

    @classmethod
    def on_paper(cls, palette: Palette) -> Self:
        """The inks for a printed figure."""
        return cls(PAPER, palette.ink, palette.states[1], palette.states[-1], palette.accent)

    def of_state(self, state: State) -> Colour:
        """The colour of a cell's state."""
        return (self.white, self.blue, self.red)[min(state, RED)]

    def shade(self, amount: float) -> Colour:
        """From the ground, at 0, to the ink."""
        return mix(self.ground, self.ink, amount)


def box(centre: complex, size: complex, radius: float = 4) -> Points:
    """A rectangle with round corners."""
    return centre + _box(size, radius)


@lru_cache(maxsize=64)
def _box(size: complex, radius: float) -> Points:
    x = size.real / 2
    y = size.imag / 2 * 1j
    return rounded((-x - y, x - y, x + y, y - x, -x - y, x - y), radius)[1:-1]


def wire(
    route: Route, inks: Inks, lit: bool = False, node: complex | None = None
) -> Iterator[Drawn]:
    """A route, with an arrowhead on each long straight, or else on its longest.

    It is drawn in the accent if it is `lit`. Given a `node` of the lattice that wires keep to,
    arrowheads go halfway between its lines, where nothing crosses.
    """
    colour = inks.accent if lit else inks.shade(0.7 if route.call is None else 0.42)
    yield Stroke(route.points, colour, _LINE * (1.5 if lit else 1))
    if route.call is not None:
        return
    straights = sorted(pairwise(route.corners), key=lambda ends: -abs(ends[1] - ends[0]))
    long = [(start, stop) for start, stop in straights if abs(stop - start) > 90]
    is_small_loop = route.link and route.link.is_loop  # it has no room between its corners
    for start, stop in long or straights[:1]:
        heading = (stop - start) / abs(stop - start)
        spot = (start + stop) / 2
        if node is not None and not is_small_loop:
            spot += heading * (PITCH / 2 - ((spot - node) / heading).real % PITCH)
        yield arrowhead(spot, heading, colour)


def arrowhead(at: complex, heading: complex, colour: Colour) -> Polygon:
    """An arrowhead on a wire."""
    head = np.array([4, -3.5 + 3.4j, -2, -3.5 - 3.4j])
    return Polygon(at + head * heading / abs(heading), colour)


def rail(points: Points, first: bool | None, last: bool | None, inks: Inks) -> Iterator[Stroke]:
    """A track through some points, with a switch at its `first` end, its `last`, or neither.

    An end is True if a switch selects it, and is then heavy; False if not, and is then faint;
    and None if it is at no switch.
    """
    whole = float(distances_along(points)[-1])
    gap = min(20, whole / 2)
    blade = min(28, 0.7 * whole)
    start = gap if first is False else 0
    stop = whole - gap if last is False else whole
    if False in (first, last):
        yield Stroke(points, inks.shade(0.34), 0.6 * _LINE)
    yield Stroke(stretch_of(points, start, stop), inks.shade(0.62), _LINE)
    for selected, ends in ((first, (0, blade)), (last, (whole - blade, whole))):
        if selected:
            yield Stroke(stretch_of(points, *ends), inks.ink, _HEAVY)


def switch_symbol(kind: str, at: complex, heading: complex, inks: Inks) -> Iterator[Drawn]:
    """The mark at a switch's junction. `heading` is towards the two tracks."""
    outline = at + SWITCHES[kind] * heading / abs(heading)
    yield Polygon(outline, inks.ink if kind == "fixed-switch" else inks.ground)
    yield Stroke(outline, inks.ink, _LINE, closed=True)


def probe(tick: Area, caption: Caption, inks: Inks) -> Iterator[Drawn]:
    """A tick across a wire, and its name."""
    yield Stroke(np.array(tick), inks.accent, _HEAVY)
    yield DrawnText(caption, TEXT, inks.accent)


def body(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """What never changes of a block. A controller or a sensor is all `lamp`, but for its name."""
    centre = symbol.centre
    match symbol.block.kind:
        case "fixed-switch":
            yield from _fixed_switch(symbol, inks)
        case "fork":
            yield from _outlined(centre + RADIUS * CIRCLE, inks.ground, inks.ink)
            yield Stroke(centre + np.array([5 - 4.5j, 0, 5 + 4.5j]), inks.ink, _LINE)
            yield Stroke(centre + np.array([0, -6]), inks.ink, _LINE)
        case "doubler":
            yield from _outlined(box(centre, complex(2 * RADIUS, 16), 6), inks.ground, inks.ink)
            for x in (-2.5, 2.5):
                yield Stroke(centre + x + np.array([-2 - 4j, 2, -2 + 4j]), inks.ink, _LINE)
        case "selector":
            yield from _selector(symbol, inks)
        case "sensor" if symbol.branch:  # its two branches lead in from where their wires end
            for x in (-1, 1):
                lead = np.array([12 * x + 10j * symbol.branch, 6 * x + 4j * symbol.branch])
                yield Stroke(centre + lead, inks.shade(0.7), _LINE)
        case "controller" | "sensor":
            pass
        case _:
            yield from _outlined(box(centre, symbol.size), inks.shade(0.06), inks.shade(0.6))
    yield from name_of(symbol, inks)


def _outlined(points: Points, fill: Colour, line: Colour) -> list[Drawn]:
    return [Polygon(points, fill), Stroke(points, line, _LINE, closed=True)]


def _fixed_switch(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """Two tracks that run into one, at a dot."""
    from_below = RADIUS * (1 + 1j - CIRCLE[:11])
    curves = {1: from_below, -1: from_below.conj(), 0: np.array([-RADIUS, RADIUS])}
    yield Polygon(symbol.centre + (RADIUS - 1) * CIRCLE, inks.ground)
    sides = (0, symbol.branch) if symbol.branch else (1, -1)
    for side in sides:
        yield Stroke(symbol.centre + curves[side], inks.ink, 2)
    yield from switch_symbol("fixed-switch", symbol.centre + RADIUS - 2, 1, inks)


def _selector(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """A rhombus, with one dot towards the simple locomotive's exit and two towards the double's."""
    yield from _outlined(symbol.centre + np.array([-12, -12j, 12, 12j]), inks.ground, inks.ink)
    if not symbol.branch:
        dots = [-4j * symbol.hand, 3j * symbol.hand - 2.8, 3j * symbol.hand + 2.8]
    elif symbol.double_branches:
        dots = [5.8 + 0j, 2j * symbol.branch, 6.2j * symbol.branch]
    else:
        dots = [5.8j * symbol.branch, 2 + 0j, 6.2 + 0j]
    for dot in dots:
        yield Polygon(symbol.centre + dot + 1.7 * CIRCLE, inks.ink)


def name_of(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """A block's caption."""
    yield DrawnText(symbol.caption, TEXT, inks.ink)


def group_frame(symbol: Symbol, inks: Inks) -> Iterator[Drawn]:
    """The line round a group that is open, broken for its name."""
    low, high = symbol.area
    name = symbol.caption.area.grown(2)
    corners = (
        complex(name.high.real, low.imag),
        complex(high.real, low.imag),
        high,
        complex(low.real, high.imag),
        low,
        complex(name.low.real, low.imag),
    )
    yield Stroke(rounded(corners, 8), inks.shade(0.3), 1)
    yield DrawnText(symbol.caption, TEXT, inks.shade(0.8))


def lamp(
    kind: str,
    at: complex,
    red: bool,
    inks: Inks,
    scale: float = 1,
    states: tuple[State, State] = (BLUE, RED),
) -> Iterator[Drawn]:
    """A "controller" or a "sensor", of `scale` times the usual size.

    It has the second of its two `states` if it is `red`. Its glyph tells that too, in grey print.
    """
    colour = inks.of_state(states[red])
    is_pale = sum(colour) > 600
    glyph = (0, 0, 0) if is_pale else PAPER
    radius = RADIUS * scale
    if kind == "controller":
        outline = box(at, 2 * radius * (1 + 1j), 3 * scale)
    else:
        outline = at + 1.15 * radius * np.exp(1j * np.pi / 3 * np.arange(6))
    yield Polygon(outline, colour)
    if is_pale:
        yield Stroke(outline, inks.ink, _LINE * scale, closed=True)
    if kind == "controller":
        bar = 0.6 * radius * (1j if red else 1)
        yield Stroke(at + np.array([-bar, bar]), glyph, _HEAVY * scale)
    else:
        yield Polygon(at + 0.48 * radius * CIRCLE, glyph)
        if not red:
            yield Polygon(at + 0.3 * radius * CIRCLE, colour)


def clock(at: complex, inks: Inks) -> Iterator[Drawn]:
    """A dial with two hands."""
    yield Stroke(at + 7.5 * CIRCLE, inks.ink, _LINE, closed=True)
    yield Stroke(at + np.array([-5j, 0, 3.5 + 1.5j]), inks.ink, _LINE)


def unit_centre(symbol: Symbol, unit: int) -> complex:
    """Where a register's unit is drawn. Those past the row share its end."""
    first = symbol.centre - symbol.size.real / 2 + 7 + UNIT / 2 + 7.5j
    return first + UNIT * min(unit, UNITS_SHOWN)


def under_unit(symbol: Symbol, unit: int) -> complex:
    """Where a locomotive in a unit is drawn, so that it does not hide what the unit holds."""
    return complex(unit_centre(symbol, unit).real, symbol.area.high.imag)


def register(symbol: Symbol, value: int, inks: Inks) -> Iterator[Drawn]:
    """A row of units, as many of them lit as the register holds, and that number."""
    for unit in range(UNITS_SHOWN):
        colour = inks.blue if unit < value else inks.shade(0.2)
        yield Polygon(box(unit_centre(symbol, unit), complex(UNIT - 2, 11), 1.5), colour)
    for dot in (-2, 2, 6):
        colour = inks.blue if value > UNITS_SHOWN else inks.shade(0.4)
        yield Polygon(unit_centre(symbol, UNITS_SHOWN) + dot + 1.1 * CIRCLE, colour)
    at = complex(symbol.centre.real + symbol.size.real / 2 - 8, symbol.caption.at.imag)
    yield DrawnText(Caption(short_count(value), at, "right"), TEXT, inks.ink)


def frame(symbol: Symbol, colour: Colour, margin: float = 0) -> Stroke:
    """A line round a block."""
    outline = box(symbol.centre, symbol.area.grown(margin).size, 4 + margin)
    return Stroke(outline, colour, 2, closed=True)


def locomotive(at: complex, inks: Inks, state: State = RED) -> Iterator[Drawn]:
    """A dot in the colour of a state, ringed so that it shows on a lamp of that colour too."""
    yield Polygon(at + 6.6 * CIRCLE, inks.ground)
    yield Polygon(at + 5 * CIRCLE, inks.of_state(state))


def sample(
    kind: str, at: complex, inks: Inks, states: tuple[State, State] = (BLUE, RED)
) -> Iterator[Drawn]:
    """The symbol of a shape, a switch or the clock by itself. A lamp has the first of `states`."""
    if kind in SWITCHES and kind != "fixed-switch":
        yield Stroke(at + np.array([11 - 6j, -2, -12, -2, 11 + 6j]), inks.ink, _LINE)
        yield from switch_symbol(kind, at - 2, 1, inks)
    elif kind in ("controller", "sensor"):
        yield from lamp(kind, at, False, inks, 1, states)
    elif kind == "clock":
        yield from clock(at, inks)
    else:
        block = PartGroup(kind, kind, ())
        *marks, _ = body(Symbol(block, at, 24 + 18j, Caption("", at), branch=1), inks)
        yield from marks


def key(
    kinds: list[str], width: float, top: float, inks: Inks, kit: Kit | None = None
) -> tuple[float, list[Drawn]]:
    """The height and the marks of a key to some symbols, in rows centred in `width` below `top`."""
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
            states = kit.kinds[kind].colour_states if kit and kind in kit.kinds else (BLUE, RED)
            drawn += [*sample(kind, at, quiet, states), DrawnText(caption, TEXT, quiet.ink)]
            at += room
    height = 28 * len(rows) + 8 if rows else 0
    return height, drawn
