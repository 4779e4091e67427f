"""A part or a closed group as it is drawn round the point 0: its symbol, its name and its pins.

A locomotive's main way through a part runs from left to right, and any other port branches off
above or below. The ports go round the symbol in the order that they go round the part, so left and
right are true, and two roads that cross are seen to change sides.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import ceil, floor
from typing import NamedTuple

from pentagrid.railway.netlist import End, Netlist
from pentagrid.schematic.graph import Block, Graph, PartGroup, has_colour
from pentagrid.schematic.plan import (
    MAX_LAMPS,
    PITCH,
    RADIUS,
    TEXT,
    Area,
    Caption,
    Symbol,
    shortened,
    text_width,
)
from pentagrid.schematic.shapes import OTHER, shape_of
from pentagrid.schematic.switches import DECIDING, SWITCH_WIDTH

#: The least room of a block, which is that of a part.
PART_ROOM = Area(-2 * PITCH * (1 + 1j), 2 * PITCH * (1 + 1j))
#: Between a name and a wire.
CLEARANCE = 3

_INSET = 5  # of a port's name, from the side of its box


class Pin(NamedTuple):
    """Where a wire meets a symbol. It runs straight from `edge` to `tip`, and may turn there."""

    edge: complex
    tip: complex
    #: The direction from the pin in which a name for it goes, at a right angle to the wire.
    side: complex

    @property
    def heading(self) -> complex:
        """The direction away from the symbol."""
        return (self.tip - self.edge) / abs(self.tip - self.edge)

    def label(self, text: str) -> Caption:
        """A name beside the pin."""
        if self.heading.real:
            at = self.edge + 8 * self.heading + TEXT * self.side
            return Caption(text, at, "left" if self.heading.real > 0 else "right")
        at = self.edge + 15 * self.heading + 8 * self.side
        return Caption(text, at, "left" if self.side.real > 0 else "right")

    def moved(self, by: complex) -> "Pin":
        """A copy of the pin, shifted by a vector."""
        return Pin(self.edge + by, self.tip + by, self.side)


@dataclass
class Body:
    """What is drawn for one block that is not open."""

    symbol: Symbol
    pins: dict[End, Pin]
    #: The names of ports, and each probe's tick and name.
    notes: list[Caption] = field(default_factory=list)
    probes: list[tuple[Area, Caption]] = field(default_factory=list)

    @cached_property
    def room(self) -> Area:
        """The outermost lines of the wires' lattice that it takes up."""
        points = [*PART_ROOM, *self.symbol.area, *(pin.tip for pin in self.pins.values())]
        captions = [self.symbol.caption, *self.notes, *(caption for _, caption in self.probes)]
        points += [at for caption in captions for at in caption.area.grown(CLEARANCE)]
        low, high = Area.around(*points)
        low = complex(ceil(low.real / PITCH), ceil(low.imag / PITCH))
        high = complex(floor(high.real / PITCH), floor(high.imag / PITCH))
        return Area(PITCH * low, PITCH * high)


class Ports(NamedTuple):
    """One way to draw a part: its ports on the left and the right, and those that branch off."""

    entry: End
    exit: End
    #: From left to right.
    others: tuple[End, ...]
    #: -1 if they are above, and 1 if below.
    branch: int

    def height(self, end: End) -> int:
        """-1 for a port above the main line, 0 for one on it, and 1 for one below."""
        return self.branch if end in self.others else 0


def ways_to_draw(netlist: Netlist, part: str) -> list[Ports]:
    """The ways for a part that has a symbol, those that branch downwards first. A box has none."""
    shape = shape_of(netlist.kind(part))
    if shape.name == OTHER:
        return []
    ends = netlist.ends(part)

    def main(role: str, is_entry: bool) -> list[End]:
        named = [end for end in ends if shape.ports[end.port] == role]
        return named or [end for end in ends if netlist.is_entry(end) == is_entry]

    ways = []
    for entry in main("in", is_entry=True):
        first = ends.index(entry)
        after = ends[first + 1 :] + ends[:first]  # counter-clockwise: below, right, above
        for out in main("out", is_entry=False):
            below = after[: after.index(out)]
            above = after[after.index(out) + 1 :]
            ways.append(Ports(entry, out, (*below, *reversed(above)), -1 if above else 1))
    return sorted(ways, key=lambda way: -way.branch)


def _with_labels(body: Body, graph: Graph) -> Body:
    """The body with its probes, and with the names of any ports of the circuit on show."""
    outer = {end: name for name, end in graph.subject.ports_of(graph.subject.within).items()}
    for end, pin in list(body.pins.items()):
        if end in graph.probes:
            across = 5j * pin.heading
            tick = Area(pin.tip - across, pin.tip + across)
            body.probes.append((tick, pin.label(shortened(", ".join(graph.probes[end])))))
            body.pins[end] = pin._replace(tip=pin.tip + PITCH * pin.heading)
        elif end in outer:
            body.notes.append(pin.label(shortened(outer[end].rpartition("/")[2])))
    return body


def part_body(block: Block, graph: Graph, way: Ports, radius: int) -> Body:
    """A part's symbol, drawn in one of its `ways_to_draw`, with room for a disc of `radius`."""
    shape = shape_of(graph.subject.netlist.kind(block.name))
    reach = PITCH * (ceil(radius / PITCH) + 1)
    down = 1j * way.branch
    pins = {way.entry: Pin(-radius, -reach, down), way.exit: Pin(radius, reach, down)}
    for end, x in zip(way.others, _branch_places(len(way.others)), strict=False):
        if x:
            pins[end] = Pin(x + radius * down, x + reach * down, x / abs(x))
        else:  # the name keeps out of the way that the wire will probably go
            side = 1 if graph.subject.netlist.is_entry(end) else -1
            pins[end] = Pin(radius * down, reach * down, side)
    symbol = Symbol(
        PartGroup(block.name, shape.name, block.parts),
        0j,
        2 * radius * (1 + 1j),
        Caption(shortened(block.label), -(radius + RADIUS) * down),
        branch=way.branch,
        double_branches=shape.ports[way.exit.port] != "double",
    )
    return _with_labels(Body(symbol, pins), graph)


def _branch_places(count: int) -> Iterator[int]:
    """The x of each port that branches off."""
    return (PITCH * (2 * k - count + 1) for k in range(count))


def box_body(block: Block, graph: Graph, ports: Mapping[End, str]) -> Body:
    """A box with these named ports, from the top: entries on the left, and exits on the right."""
    netlist = graph.subject.netlist
    kind = graph.subject.kind_of(block.name)
    if kind == "crossing":  # its roads are drawn, which says more than their names
        ports = dict.fromkeys(ports, "")
    sides = {
        -1: {end: _port_label(name) for end, name in ports.items() if netlist.is_entry(end)},
        1: {end: _port_label(name) for end, name in ports.items() if not netlist.is_entry(end)},
    }
    lamps = [part for part in block.parts if has_colour(netlist, part)]
    if len(lamps) > MAX_LAMPS:
        lamps = []
    middle = PITCH * max(len(lamps), 2)
    if kind in DECIDING:
        middle = SWITCH_WIDTH
    widths = {way: max(map(text_width, side.values()), default=0) for way, side in sides.items()}
    name = shortened(block.label)
    width = max(text_width(name) + _INSET, middle + sum(widths.values()) + 2 * _INSET) + _INSET
    half = PITCH * ceil(width / 2 / PITCH)
    last = 2 * PITCH * (max(1, *map(len, sides.values())) - 1)
    area = Area(complex(-half, -2 * PITCH), complex(half, last + PITCH))
    first_lamp = complex((widths[-1] - widths[1] - PITCH * (len(lamps) - 1)) / 2, last / 2)
    symbol = Symbol(
        PartGroup(block.name, OTHER if block.is_part else "group", block.parts),
        area.centre,
        area.size,
        Caption(name, -15j),
        tuple((part, first_lamp + PITCH * k) for k, part in enumerate(lamps)),
    )
    body = Body(symbol, {})
    for way, side in sides.items():
        for k, (end, label) in enumerate(side.items()):
            edge = complex(way * half, 2 * PITCH * k)
            body.pins[end] = Pin(edge, edge + way * PITCH, -1j)
            if label:
                body.notes.append(
                    Caption(label, edge - way * _INSET, "right" if way > 0 else "left")
                )
    return _with_labels(body, graph)


def _port_label(name: str) -> str:
    """The two commonest names go without saying."""
    return "" if name in ("in", "out") else shortened(name)
