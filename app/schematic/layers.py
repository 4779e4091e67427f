"""The plan of a circuit: columns from left to right, with wires as straight as they can be."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from pentagrid.railway.netlist import Netlist
from pentagrid.schematic.graph import Graph, has_colour
from pentagrid.schematic.order import LEFT, RIGHT, Pin, Slot, arrange, tightest, wall
from pentagrid.schematic.plan import (
    MARGIN,
    MAX_LAMPS,
    PITCH,
    RADIUS,
    TEXT,
    Align,
    Caption,
    Plan,
    Route,
    Symbol,
    brief_names,
    shortened,
    straightened,
    text_width,
)

_ARM = 2 * PITCH  # the least length of a wire that leaves a symbol upwards or downwards
_LANE = 7  # between wires that turn round side by side
_APART = 4  # from the middle, for the arms of a symbol that has them on both sides


@dataclass
class _Body:
    """The room that a slot needs round its centre."""

    left: float = 0
    right: float = 0
    up: int = 0
    down: int = 0
    size: complex = 0j
    caption: Caption | None = None
    lamps: tuple[str, ...] = ()


def lay_in_columns(graph: Graph, netlist: Netlist, radius: int = RADIUS) -> Plan:
    """Each part has room for a disc of `radius`.

    Costs about the square of the number of slots, which `Graph` keeps small.
    """
    columns, paths = arrange(graph, rigid=radius > RADIUS)
    names = brief_names([block.name for block in graph.blocks])
    bodies = {slot: _body(slot, names, netlist, radius) for column in columns for slot in column}
    y = _heights(columns, bodies)
    x, turns = _widths(columns, bodies, y)

    def inner(pin: Pin) -> list[complex]:
        """From the slot out to the edge of its column."""
        slot = pin.slot
        outward = 2 * pin.side - 1
        middle = x[slot.column][1]
        edge = x[slot.column][2 * pin.side]
        arm = _arm(pin)
        if not arm:
            start = middle + outward * bodies[slot].size.real / 2
            return [complex(start, y[pin]), complex(edge, y[pin])]
        if all(len(pins) > 1 for pins in slot.pins):
            middle += outward * _APART
        start_y = y[slot] + arm * RADIUS / 2
        return [complex(middle, start_y), complex(middle, y[pin]), complex(edge, y[pin])]

    def stretch(one: Pin, other: Pin) -> list[complex]:
        for pin, mate, order in ((one, other, 1), (other, one, -1)):
            column = columns[pin.slot.column]
            free = pin.side == mate.side and not (mate.slot.block or mate.slot.probe)
            if free and column.index(mate.slot) - column.index(pin.slot) == (_arm(pin) or None):
                # An arm that would only turn round into the next slot goes straight there.
                start = inner(pin)[0]
                return [start, complex(start.real, y[mate])][::order]
        lanes = [turns[one.slot.column, one.side, None], turns[other.slot.column, other.side, None]]
        if one.side == other.side:
            lanes = [turns[one.slot.column, one.side, one]] * 2
        between = [complex(lanes[0], y[one]), complex(lanes[1], y[other])]
        return [*inner(one), *between, *inner(other)[::-1]]

    routes = []
    for link, pins in zip(graph.links, paths, strict=True):
        points = [point for pin in pins[::2] for point in stretch(pin, pin.mate)]
        routes.append(Route(link, straightened(points)))
    symbols = {}
    probes = []
    notes = []
    for slot, body in bodies.items():
        centre = complex(x[slot.column][1], y[slot])
        caption = body.caption and body.caption._replace(at=centre + body.caption.at)
        if slot.block and caption:
            lamps = tuple(
                (
                    name,
                    centre
                    + complex(
                        (k - (len(body.lamps) - 1) / 2) * PITCH, 8 + 6 * caption.text.count("\n")
                    ),
                )
                for k, name in enumerate(body.lamps)
            )
            hand = sum(_arm(pin) for pin in slot.pins[RIGHT] if pin.port == "double")
            symbols[slot.block.name] = Symbol(
                slot.block, centre, body.size, caption, lamps, hand=hand
            )
        elif caption and slot.probe:
            probes.append((centre, caption))
        elif caption:
            notes.append(caption)
    bottom = max(
        max(y[pin] + PITCH // 2 for path in paths for pin in path) if paths else 0,
        *(y[slot] + body.down for slot, body in bodies.items()),
    )
    size = complex(turns[len(columns) - 1, RIGHT, None] + MARGIN, bottom + MARGIN)
    ordered = tuple(symbols[block.name] for block in graph.blocks)
    seams = tuple(turns[k, RIGHT, None] - 2 for k in range(len(columns) - 1))
    return Plan(size, ordered, tuple(routes), tuple(probes), tuple(notes), seams)


def _is_box(slot: Slot) -> bool:
    """A symbol has room for two wires on each side."""
    return slot.block is not None and (slot.block.kind == "group" or max(map(len, slot.pins)) > 2)


def _arm(pin: Pin) -> int:
    """-1 if the pin's wire meets the symbol from above, 1 from below, 0 from the side."""
    pins = pin.slot.pins[pin.side]
    block = pin.slot.block
    if not block or _is_box(pin.slot) or len(pins) < 2:
        return 0
    if block.kind in ("controller", "sensor") and pin.port in ("in", "out"):
        return 0
    return -1 if pin is pins[0] else 1


def _offset(pin: Pin) -> int:
    """How far below the middle of a box the pin lies."""
    pins = pin.slot.pins[pin.side]
    return (2 * pins.index(pin) - len(pins) + 1) * PITCH if _is_box(pin.slot) else 0


def _body(slot: Slot, names: dict[str, str], netlist: Netlist, radius: int) -> _Body:
    name = names[slot.block.name] if slot.block else shortened(slot.probe or slot.port)
    width = max(map(text_width, name.split("\n")))
    extra = PITCH * name.count("\n")
    if slot.port:
        if slot.pins[LEFT]:
            return _Body(0, width + 6, 6, 6, caption=Caption(name, 6, "left"))
        return _Body(width + 6, 0, 6, 6, caption=Caption(name, -6, "right"))
    if not slot.block:
        over = _Body(width / 2, width / 2, 3 * PITCH // 2, 6, caption=Caption(name, -13j))
        return over if name else _Body()
    if _is_box(slot):
        lamps = tuple(part for part in slot.block.parts if has_colour(netlist, part))
        lamps = lamps if len(lamps) <= MAX_LAMPS else ()
        half = max(width, len(lamps) * PITCH) / 2 + 8
        tall = max((3 * PITCH + extra) // 2, PITCH * max(map(len, slot.pins)))
        caption = Caption(name, -6j if lamps else 0j)
        return _Body(half, half, tall, tall, complex(2 * half, 2 * tall), caption, lamps)
    more = radius - RADIUS
    body = _Body(radius, radius, PITCH + more, PITCH + more, complex(2 * radius, 2 * radius))
    arms = {_arm(pin) for pins in slot.pins for pin in pins}
    if not arms >= {-1, 1}:
        body.left = body.right = max(radius, width / 2)
        body.up, body.down = (body.up, _ARM + extra + more)[:: 1 if -1 in arms else -1]
        body.caption = Caption(
            name, (radius + TEXT * 0.7 + extra / 2) * (1j if -1 in arms else -1j)
        )
        return body
    align: Align = "left" if len(slot.pins[RIGHT]) > 1 else "right"
    at = complex(radius + 4, 0)
    if all(len(pins) > 1 for pins in slot.pins):  # it has wires on all four sides
        at -= 1j * (TEXT + extra / 2)
        body.up += PITCH // 2 + extra
    body.caption = Caption(name, at if align == "left" else -at, align)
    body.left += (width + 4) * (align == "right")
    body.right += (width + 4) * (align == "left")
    return body


def _heights(columns: list[list[Slot]], bodies: dict[Slot, _Body]) -> dict[Slot | Pin, int]:
    pins = [pin for slot in bodies for side in slot.pins for pin in side]
    arms = [pin for pin in pins if _arm(pin)]
    free: list[Slot | Pin] = [*bodies, *arms]
    index = {thing: k for k, thing in enumerate(free)}
    anchor = {pin: index.get(pin, index[pin.slot]) for pin in pins}

    def rows(slot: Slot) -> Iterator[tuple[int, int, int]]:
        yield index[slot], bodies[slot].up, bodies[slot].down
        yield from ((index[pin], 0, 0) for side in slot.pins for pin in side if pin in index)

    gaps = [
        (index[pin.slot], index[pin], max(_ARM, int(bodies[pin.slot].size.imag) // 2 + PITCH))
        for pin in arms
        if _arm(pin) > 0
    ]
    gaps += [
        (index[pin], index[pin.slot], max(_ARM, bodies[pin.slot].up + 6))
        for pin in arms
        if _arm(pin) < 0
    ]
    pulls = [(a, b, least, 1) for a, b, least in gaps]
    for upper, lower in (pair for column in columns for pair in pairwise(column)):
        gaps += [(a, b, d + u + PITCH) for a, _, d in rows(upper) for b, u, _ in rows(lower)]
    for pin in pins:
        mate = pin.mate
        if anchor[pin] < anchor[mate]:
            weight = 1 if pin.side == mate.side else 4 if pin.slot.block or mate.slot.block else 8
            pulls.append((anchor[pin], anchor[mate], _offset(pin) - _offset(mate), weight))
    found = tightest(len(free), gaps, pulls)
    top = min(found[k] - max(up, 6) for slot in bodies for k, up, _ in rows(slot)) - MARGIN
    heights: dict[Slot | Pin, int] = {slot: found[index[slot]] - top for slot in bodies}
    heights.update({pin: found[anchor[pin]] + _offset(pin) - top for pin in pins})
    return heights


def _widths(
    columns: list[list[Slot]], bodies: dict[Slot, _Body], y: dict[Slot | Pin, int]
) -> tuple[list[tuple[float, float, float]], dict[tuple[int, int, Pin | None], float]]:
    """Each column's left edge, middle and right edge; and beside each edge, the x at which each
    wire turns round and (under None) the x beyond which wires may slope.
    """
    edges = []
    at = float(MARGIN)
    turns: dict[tuple[int, int, Pin | None], float] = {}
    for k, column in enumerate(columns):
        pins = wall(columns, k, LEFT)
        if slopes := [abs(y[pin] - y[pin.mate]) for pin in pins if pin.mate.side == RIGHT]:
            at += min(max(PITCH, 0.6 * max(slopes)), 8 * PITCH)
        lanes = [_lanes(wall(columns, k, side), y) for side in (LEFT, RIGHT)]
        room = [_LANE * max(found.values(), default=0) + 4 for found in lanes]
        left = at + room[LEFT]
        middle = left + max(bodies[slot].left for slot in column)
        right = middle + max(bodies[slot].right for slot in column)
        edges.append((left, middle, right))
        turns[k, LEFT, None] = at
        at = right + room[RIGHT]
        turns[k, RIGHT, None] = at
        for side, edge, outward in ((LEFT, left, -_LANE), (RIGHT, right, _LANE)):
            turns.update({(k, side, pin): edge + outward * n for pin, n in lanes[side].items()})
    return edges, turns


def _lanes(pins: list[Pin], y: dict[Slot | Pin, int]) -> dict[Pin, int]:
    """How far out, from 2, each wire that turns round does so: the longer outside the shorter."""
    spans = {pin: (y[pin], y[pin.mate]) for pin in pins if pin.side == pin.mate.side}
    lanes: dict[Pin, int] = {}
    for pin in sorted(spans, key=lambda pin: abs(y[pin] - y[pin.mate])):
        low, high = sorted(spans[pin])
        if pin not in lanes:
            met = [n for p, n in lanes.items() if min(spans[p]) <= high and max(spans[p]) >= low]
            lanes[pin] = lanes[pin.mate] = max(met, default=1) + 1
    return lanes
