"""The plan of one part or closed group, round the point 0: its symbol, its name and its pins.

A locomotive's main way through a part runs from left to right, and any other port branches off
above or below. The ports go round the symbol in the order that they go round the part, so left and
right are true, and two roads that cross are seen to change sides.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from typing import NamedTuple

from pentagrid.railway.netlist import End, Netlist
from pentagrid.schematic.graph import Block, Graph, PartGroup, has_colour
from pentagrid.schematic.plan import (
    MAX_LAMPS,
    PITCH,
    RADIUS,
    Area,
    Caption,
    Pin,
    Plan,
    Symbol,
    shortened,
    text_width,
)
from pentagrid.schematic.shapes import OTHER, shape_of
from pentagrid.schematic.switches import DECIDING, SWITCH_WIDTH

_INSET = 5  # of a port's name, from the side of its box
_VALUE_WIDTH = 52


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


def _with_labels(symbol: Symbol, pins: dict[End, Pin], notes: list[Caption], graph: Graph) -> Plan:
    """A symbol's plan, with its probes and with the names of any ports of the circuit on show."""
    outer = {end: name for name, end in graph.subject.ports_of(graph.subject.within).items()}
    probes = []
    for end, pin in pins.items():
        if end in graph.probes:
            across = 5j * pin.heading
            tick = Area(pin.tip - across, pin.tip + across)
            probes.append((tick, pin.label(shortened(", ".join(graph.probes[end])))))
            pins[end] = pin._replace(tip=pin.tip + PITCH * pin.heading)
        elif end in outer:
            notes.append(pin.label(shortened(outer[end].rpartition("/")[2])))
    return Plan(symbols=(symbol,), probes=tuple(probes), notes=tuple(notes), pins=pins)


def part_body(block: Block, graph: Graph, way: Ports, radius: int) -> Plan:
    """A part's symbol, drawn in one of its `ways_to_draw`, with room for a disc of `radius`."""
    shape = shape_of(graph.subject.netlist.kind(block.name))
    reach = PITCH * (ceil(radius / PITCH) + 1)
    down = 1j * way.branch
    pins = {way.entry: Pin(-radius, -reach, down), way.exit: Pin(radius, reach, down)}
    for k, end in enumerate(way.others):
        x = PITCH * (2 * k - len(way.others) + 1)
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
        ((block.name, 0j),) if has_colour(graph.subject.netlist, block.name) else (),
        branch=way.branch,
        double_branches=shape.ports[way.exit.port] != "double",
    )
    return _with_labels(symbol, pins, [], graph)


def box_body(block: Block, graph: Graph, ports: Mapping[End, str]) -> Plan:
    """A box with these named ports, from the top: entries on the left, and exits on the right."""
    netlist = graph.subject.netlist
    kind = graph.subject.kind_of(block.name)
    if kind == "crossing":  # its roads are drawn, which says more than their names
        ports = dict.fromkeys(ports, "")
    sides = {
        -1: {end: port_label(name) for end, name in ports.items() if netlist.is_entry(end)},
        1: {end: port_label(name) for end, name in ports.items() if not netlist.is_entry(end)},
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
    pins = {}
    notes = []
    for way, side in sides.items():
        for k, (end, label) in enumerate(side.items()):
            edge = complex(way * half, 2 * PITCH * k)
            pins[end] = Pin(edge, edge + way * PITCH, -1j)
            if label:
                notes.append(Caption(label, edge - way * _INSET, "right" if way > 0 else "left"))
    return _with_labels(symbol, pins, notes, graph)


def counter_boxes(names: Sequence[str], corner: complex) -> Iterator[Symbol]:
    """A row of boxes from a top left corner, each with a counter's name and room for its value."""
    for name in names:
        size = complex(text_width(shortened(name)) + _VALUE_WIDTH, 2 * PITCH)
        caption = Caption(shortened(name), corner + 8 + PITCH * 1j, "left")
        yield Symbol(PartGroup(name, "counter", ()), corner + size / 2, size, caption)
        corner += size.real + PITCH


def port_label(name: str) -> str:
    """What is written at a port. The two commonest names go without saying."""
    return "" if name in ("in", "out") else shortened(name)
