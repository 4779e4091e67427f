"""The schematic that is edited: each entry of `[parts]`, and each counter, is a box in a grid.

A box keeps its square whatever is wired to it, so an edit moves nothing. Wires run between boxes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, count
from math import isqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from pentagrid.geometry.numerals import short_count
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import Colour
from pentagrid.railway.netlist import End
from pentagrid.scenario.edit.clock import lap_of
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.scenario.model import Scenario
from pentagrid.schematic import symbols
from pentagrid.schematic.graph import PartGroup, has_colour, links_from
from pentagrid.schematic.plan import (
    RADIUS,
    RING,
    Align,
    Caption,
    Plan,
    Route,
    Symbol,
    straightened,
    text_width,
)
from pentagrid.schematic.schematic import Schematic, in_layers
from pentagrid.schematic.shapes import shape_of
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks


class CounterBox(NamedTuple):
    """The box of a counter. That of a member goes by the member's name."""

    name: str


Box: TypeAlias = str | CounterBox
Thing: TypeAlias = WrittenPort | Box
#: A column and a row.
Square: TypeAlias = tuple[int, int]

_WIDTH, _HEIGHT, _GAP, _UNDER = 124, 72, 72, 32  # a box, and the room for wires beside and below
_LEFT, _TOP = 36, 12
_FIRST_PIN = 31
_PIN_PITCH = 15
_LANE = 5
_SMALL = 10  # the size of the names of ports


def boxes_of(wiring: WrittenNetlist) -> list[Box]:
    """The members, then the counters."""
    return [*wiring.members, *map(CounterBox, wiring.attachments.counters)]


def squares_for(wiring: WrittenNetlist, before: Mapping[Box, Square]) -> dict[Box, Square]:
    """Each box's square, from the top left, row by row.

    Boxes keep the squares that they had. A new one goes after the box that feeds it.
    """
    boxes = boxes_of(wiring)
    owners = dict[Square, Box]()
    for box in (box for box in reversed([*before]) if box in boxes):
        owners.setdefault(before[box], box)
    squares = {box: square for square, box in owners.items()}
    columns = max(4, isqrt(len(boxes)))
    fed = defaultdict(list)
    for out, entry in wiring.wires.items():
        fed[out.member].append(entry.member)
    sinks = {entry.member for out, entry in wiring.wires.items() if out.member != entry.member}
    starts = {wiring.scene.holder(end.part).name for end in wiring.attachments.locomotives}
    roots = sorted(boxes, key=lambda box: (box not in starts, isinstance(box, tuple), box in sinks))
    waiting: list[tuple[Box, Square | None]] = [(box, None) for box in reversed(roots)]
    while waiting:
        box, feeder = waiting.pop()
        if box not in squares:
            tried: Iterable[Square] = (divmod(k, columns)[::-1] for k in count())
            if feeder:
                down, column = divmod(feeder[0] + 1, columns)
                tried = ((column, row) for row in count(feeder[1] + down))
            squares[box] = square = next(square for square in tried if square not in owners)
            owners[square] = box
            waiting += ((other, square) for other in reversed(fed[str(box)]))
    return dict(sorted(squares.items(), key=lambda item: item[1][::-1]))


class Board:
    """Where the boxes, pins and wires lie. With the `laid` scenario it can show a run of it."""

    def __init__(
        self, wiring: WrittenNetlist, squares: Mapping[Box, Square], laid: Scenario | None
    ) -> None:
        self.wiring = wiring
        self.squares = squares
        self._laid = laid
        heights = [_HEIGHT] * (2 + max((row for _, row in squares.values()), default=0))
        sizes = {box: complex(_WIDTH, self._height(box)) for box in squares}
        for box, (_, row) in squares.items():
            heights[row] = max(heights[row], int(sizes[box].imag))
        self._tops = list(accumulate((height + _UNDER for height in heights), initial=_TOP))
        netlist = laid.railway.netlist if laid else wiring.netlist
        inside = defaultdict(list)
        for part in netlist.parts:
            inside[part if part in wiring.members else part.partition("/")[0]].append(part)
        self.boxes: dict[Box, Symbol] = {}
        self.pins: dict[WrittenPort, complex] = {}
        glyphs = []
        for box, square in squares.items():
            corner = self._corner(square)
            name = box if isinstance(box, str) else box.name
            middle = corner + complex(_WIDTH / 2, 38)
            parts = tuple(inside.get(str(box), ()))
            for is_entry in (True, False):
                for k, pin in enumerate(self._side(box, is_entry)):
                    down = _FIRST_PIN + k * _PIN_PITCH
                    self.pins[pin] = corner + complex(0 if is_entry else _WIDTH, down)
            if parts == (box,):
                block = PartGroup(name, shape_of(netlist.kind(name)).name, parts)
                glyphs.append(Symbol(block, middle, 2 * RADIUS * (1 + 1j), Caption("", middle)))
                parts = ()
            lit = [part for part in parts if has_colour(netlist, part)]
            spots = (middle + complex(k % 2 * 12 - 6, k // 2 * 12 - 6) for k in range(4))
            lamps = zip(lit, spots if lit[1:] else [middle], strict=False) if len(lit) <= 4 else ()
            caption = Caption(_cut(name, _WIDTH - 8, 11), corner + complex(_WIDTH / 2, 12))
            self.boxes[box] = Symbol(
                PartGroup(f"{name}/", "group", parts),
                corner + sizes[box] / 2,
                sizes[box],
                caption,
                tuple(lamps),
            )
        self.points: dict[Thing, complex] = {box: one.centre for box, one in self.boxes.items()}
        self.points.update(self.pins.items())
        ends = {out: _laid_end(out, laid) for out in wiring.wires}
        links = links_from(netlist, ends.values())
        self._lanes: dict[object, list[list[tuple[float, float]]]] = defaultdict(list)
        #: The wire from each wired exit.
        self.routes = {out: Route(links[end], self._way(out)) for out, end in ends.items()}
        right = max((column for column, _ in squares.values()), default=0) + 1
        #: All that is drawn lies within this. The plan has a spare column and row as well.
        self.size = self._corner((right, len(heights) - 1)) - _LEFT / 2
        size = self.size + complex(_WIDTH + _GAP, _HEIGHT + _UNDER)
        plan = Plan(size, (*self.boxes.values(), *glyphs), tuple(self.routes.values()))
        self.schematic = Schematic(plan, netlist)

    def square_at(self, point: complex) -> Square:
        """The square that holds a point, or the nearest."""
        column = max(0, int(point.real - _LEFT + _GAP / 2) // (_WIDTH + _GAP))
        rows = (row for row in count() if point.imag < self._corner((0, row + 1)).imag - _UNDER / 2)
        return column, next(rows)

    def outline(self, square: Square) -> Symbol:
        """The place that a box would have in a square."""
        size = complex(_WIDTH, _HEIGHT)
        return Symbol(PartGroup("", "", ()), self._corner(square) + size / 2, size, Caption("", 0))

    def thing_at(self, point: complex) -> Thing | None:
        """The pin or the box at a point; on a wire, the exit that it leaves."""
        near = min(self.pins, key=lambda pin: abs(self.pins[pin] - point), default=None)
        if near and abs((off := point - self.pins[near]).real) < 14 and abs(off.imag) < 10:
            return near
        for box, symbol in self.boxes.items():
            off = point - symbol.centre
            if abs(off.real) <= _WIDTH / 2 and abs(off.imag) <= symbol.size.imag / 2:
                return box
        return next((out for out, route in self.routes.items() if route.distance(point) < 4), None)

    def still(self, inks: Inks) -> Iterator[Drawn]:
        """What a run does not change."""
        yield from self.schematic.still(inks)
        yield from in_layers(self._pin(pin, at, inks) for pin, at in self.pins.items())
        for box, symbol in self.boxes.items():
            if isinstance(box, str) and self.wiring.is_clock(box) and not symbol.lamps:
                yield Stroke(symbol.centre + 2j + 10 * RING, inks.ink, 1.4, closed=True)
                yield Stroke(symbol.centre + 2j + np.array([-6j, 0, 4 + 2j]), inks.ink, 1.4)
            foot = symbol.centre + (symbol.size.imag / 2 - 9) * 1j
            yield _small(self._footnote(box), foot, _WIDTH - 8, inks.shade(0.55))

    def counts(self, values: Mapping[str, int], inks: Inks) -> Iterator[Drawn]:
        """The values of the counters."""
        for name, value in values.items():
            at = self.boxes[CounterBox(name)].centre + 1j
            yield DrawnText(Caption(short_count(value), at), 22, inks.ink)

    def at_start(self, inks: Inks) -> Iterator[Drawn]:
        """The locomotives that start at pins. A double one is two dots."""
        for end, double in self.wiring.attachments.locomotives.items():
            for k in range(1 + double) if end in self.wiring.at else ():
                yield from symbols.locomotive(self.pins[self.wiring.at[end]] - 9 * k, inks)

    def _footnote(self, box: Box) -> str:
        if not isinstance(box, str):
            bits = len(self.wiring.attachments.counters[box.name])
            return f"counter of {bits} bit{'s' * (bits > 1)}"
        kind = self.wiring.kind_of(box)
        own = self.wiring.settings(box).get("")
        if self._laid and box in self._laid.circuits and self.wiring.is_clock(box):
            lap = lap_of(self._laid, box)
            return f"every {short_count(lap)} steps" if lap else ""
        start = (own.present or "mixed") if own else ""
        if box.startswith(kind):
            return start and f"starts {start}"
        return f"{kind}: {start}" if start else kind

    def _pin(self, pin: WrittenPort, at: complex, inks: Inks) -> Iterator[Drawn]:
        """Its dot, which is hollow while it has no wire; its name; and its probes."""
        out = -1 if pin.is_entry else 1
        wiring = self.wiring
        yield Polygon(at + 4 * RING, inks.shade(0.8))
        yield Polygon(at + 2.5 * RING, inks.shade(0.8 if pin in wiring.mates else 0))
        align: Align = "left" if pin.is_entry else "right"
        yield _small(pin.label, at - 7 * out, _WIDTH / 2 - 12, inks.shade(0.75), align)
        if probes := wiring.probes_at(pin):
            yield Stroke(at + 8 * out + np.array([-5j, 5j]), inks.accent, 2.6)
            align = "right" if pin.is_entry else "left"
            room = _GAP - 16
            yield _small(", ".join(probes), at + 12 * out - 7j, room, inks.accent, align)

    def _side(self, box: Box, is_entry: bool) -> list[WrittenPort]:
        pins = self.wiring.pins[box] if isinstance(box, str) else []
        side = (pin for pin in pins if pin.is_entry == is_entry)
        return sorted(side, key=lambda pin: pin.label not in ("in", "out"))

    def _height(self, box: Box) -> int:
        pins = max(len(self._side(box, is_entry)) for is_entry in (True, False))
        return _HEIGHT + _PIN_PITCH * max(pins - 2, 0)

    def _corner(self, square: Square) -> complex:
        column, row = square
        known = min(row, len(self._tops) - 1)
        top = self._tops[known] + (row - known) * (_HEIGHT + _UNDER)
        return complex(_LEFT + column * (_WIDTH + _GAP), top)

    def _way(self, out: WrittenPort) -> tuple[complex, ...]:
        """Straight across to the next column; else down or up, along under a row, and in."""
        entry = self.wiring.wires[out]
        start = self.pins[out]
        stop = self.pins[entry]
        (column, row) = self.squares[out.member]
        (to_column, to_row) = self.squares[entry.member]
        if to_column == column + 1 and abs(to_row - row) <= 1:
            return straightened([start, start + _GAP / 2 - 7, stop - _GAP / 2 + 7, stop])
        under = max(min(row, to_row), to_row - 1)
        y = self._tops[under + 1] - _UNDER + 8 + self._lane(under, start.real, stop.real)
        right = start.real + 14 + self._lane(("out", column), start.imag, y)
        left = stop.real - 14 - self._lane(("in", to_column), y, stop.imag)
        bends = (right, start.imag), (right, y), (left, y), (left, stop.imag)
        return straightened([start, *(complex(*bend) for bend in bends), stop])

    def _lane(self, channel: object, one: float, other: float) -> float:
        """How far out a stretch runs so as to miss the earlier ones. Four fit side by side."""
        low = min(one, other) - 30
        high = max(one, other) + 30
        lanes = self._lanes[channel]
        if not lanes or lanes[-1]:
            lanes.append([])
        k = next(k for k, lane in enumerate(lanes) if all(b < low or high < a for a, b in lane))
        lanes[k].append((min(one, other), max(one, other)))
        return k % 4 * _LANE + k // 4 % 2 * _LANE / 2


def _laid_end(pin: WrittenPort, laid: Scenario | None) -> End:
    """A pin's end in the laid netlist. A switch's ports move if it takes its race-free form."""
    use = laid.circuits.get(pin.member) if laid else None
    return use.ports.get(pin.label, pin.end) if use else pin.end


def _cut(text: str, room: float, size: float) -> str:
    while text_width(text, size) > room * 1.1 and len(text) > 2:
        text = f"…{text[2:]}"
    return text


def _small(text: str, at: complex, room: float, ink: Colour, align: Align = "centre") -> DrawnText:
    return DrawnText(Caption(_cut(text, room, _SMALL), at, align), _SMALL, ink)
