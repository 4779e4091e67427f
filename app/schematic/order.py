"""Columns for a schematic's blocks, and an order within each that has few crossings.

This is the layered method of Sugiyama, Tagawa and Toda. A link that passes a column has a slot of
its own there, and a link that runs backwards turns round just outside the blocks that it joins.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, combinations, pairwise
from random import Random

from pentagrid.schematic.graph import Graph, Link, PartGroup

LEFT, RIGHT = 0, 1

_EFFORT = 1500  # slots times attempts


@dataclass(eq=False)
class Slot:
    """A block, a link on its way through a column, or an open end."""

    column: int
    block: PartGroup | None = None
    probe: str = ""
    #: At an open end, the name of the port.
    port: str = ""
    #: The pins on the left and on the right, from the top.
    pins: tuple[list["Pin"], list["Pin"]] = field(default_factory=lambda: ([], []))
    #: Whether its pins keep the order that the part's ports have in the plane.
    rigid: bool = False


@dataclass(eq=False)
class Pin:
    """Where a link meets a slot. `mate` is the pin at the other end of this stretch."""

    slot: Slot
    side: int
    #: What the block's shape calls the port.
    port: str = ""
    mate: "Pin" = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.slot.pins[self.side].append(self)


def tightest(
    count: int, gaps: Iterable[tuple[int, int, int]], pulls: Iterable[tuple[int, int, int, int]]
) -> list[int]:
    """The x that minimises the sum of `w * |x[b] - x[a] - d|` over pulls (a, b, d, w),
    with `x[b] - x[a] >= d` for all gaps (a, b, d). It is the dual of a cheapest circulation.
    """
    import networkx as nx

    arcs = [(a, b, -d, 10**9) for a, b, d in gaps]
    arcs += [arc for a, b, d, w in pulls if a != b for arc in ((a, b, -d, w), (b, a, d, w))]
    if not arcs:
        return [0] * count
    network: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    residual: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    for key, (a, b, cost, capacity) in enumerate(arcs):
        network.add_edge(a, b, key, weight=cost, capacity=capacity)
    flow = nx.network_simplex(network)[1]
    residual.add_weighted_edges_from((-1, k, 0) for k in range(count))
    for key, (a, b, cost, capacity) in enumerate(arcs):
        if flow[a][b][key] < capacity:
            residual.add_edge(a, b, weight=cost)
        if flow[a][b][key]:
            residual.add_edge(b, a, weight=-cost)
    distance = nx.single_source_bellman_ford_path_length(residual, -1)
    return [-int(distance[k]) for k in range(count)]


def arrange(graph: Graph, rigid: bool = False) -> tuple[list[list[Slot]], list[list[Pin]]]:
    """The columns, each from the top, and the pins along each link in the order of travel.

    If `rigid`, the pins of each part go round it as its ports do.
    """
    rank = _ranks(graph)
    slots = {block.name: Slot(rank[block.name], block) for block in graph.blocks}
    paths = [_path(link, slots, graph) for link in graph.links]
    # The roads of an inner crossing must be seen to change sides.
    inner = {slots[block.name]: block.kind for block in graph.blocks if "/" in block.name}
    pairs = ((pins[0].slot, pins[-1].slot) for pins in paths)
    crossings = [pair for pair in pairs if [*map(inner.get, pair)] == ["fixed-switch", "selector"]]
    for slot in slots.values() if rigid else chain(*crossings):
        _order_as_ports(slot, graph)
    everything = dict.fromkeys([*slots.values(), *(pin.slot for path in paths for pin in path)])
    first = min(slot.column for slot in everything)
    columns: list[list[Slot]] = [[] for _ in range(first, max(s.column for s in everything) + 1)]
    for slot in everything:
        slot.column -= first
        columns[slot.column].append(slot)
    _untangle(columns, list(everything))
    return columns, paths


def _order_as_ports(slot: Slot, graph: Graph) -> None:
    """Counter-clockwise is down the left side, and then up the right."""
    roles = [
        role for end, role in graph.roles.items() if slot.block and end.part == slot.block.name
    ]
    entries = [pin.port for pin in slot.pins[LEFT]]
    if entries and roles:
        first = min(
            range(len(roles)), key=lambda k: (roles[k] not in entries, roles[k - 1] in entries)
        )
        roles = roles[first:] + roles[:first]
        slot.rigid = True
        for side, pins in enumerate(slot.pins):
            pins.sort(key=lambda pin: roles.index(pin.port), reverse=side == RIGHT)


def _ranks(graph: Graph) -> dict[str, int]:
    """Each block's column: the links that close cycles run backwards, and all are short."""
    number = {block.name: k for k, block in enumerate(graph.blocks)}
    leaving: list[list[tuple[int, int]]] = [[] for _ in number]
    for link in graph.links:
        if link.source and link.target:
            source, target = (number[graph.owner[end.part]] for end in (link.source, link.target))
            leaving[source].append((target, 1 + len(link.probes)))
    fed = {b for a, links in enumerate(leaving) for b, _ in links if a != b}
    roots = sorted(number.values(), key=lambda k: k in fed)
    # A search from the middle of a circuit draws it unlike its copies, so it must save columns.
    tried = (_forward(leaving, [first, *roots], 2 * (first in fed)) for first in roots)
    gaps = min(tried, key=lambda found: found[0])[1]
    ranks = tightest(len(number), gaps, [(a, b, 0, 1) for a, b, _ in gaps])
    return dict(zip(number, ranks, strict=True))


def _forward(
    leaving: list[list[tuple[int, int]]], roots: list[int], handicap: int
) -> tuple[tuple[int, int], list[tuple[int, int, int]]]:
    """How bad a depth-first search from these roots is, and the links that it leaves forward.

    Few links backwards come first, then a short longest way.
    """
    gaps: list[tuple[int, int, int]] = []
    ahead: dict[int, int | None] = {}  # the longest way on; None while the search is inside

    def visit(a: int) -> int:
        ahead[a] = None
        longest = 0
        for b, length in leaving[a]:
            rest = ahead[b] if b in ahead else visit(b)
            if rest is not None:
                gaps.append((a, b, length))
                longest = max(longest, length + rest)
        ahead[a] = longest
        return longest

    width = max(visit(root) for root in roots if root not in ahead)
    return (-len(gaps), width + handicap), gaps


def _path(link: Link, slots: dict[str, Slot], graph: Graph) -> list[Pin]:
    first, last = (
        Pin(slots[graph.owner[end.part]], side, graph.roles.get(end, "")) if end else None
        for end, side in ((link.source, RIGHT), (link.target, LEFT))
    )
    labels = list(link.probes)
    port = link.name or link.ports[0].port
    if not last:
        assert first
        probe = labels.pop() if labels else ""
        last = Pin(Slot(first.slot.column + len(labels) + 1, None, probe, port), LEFT)
    if not first:
        probe = labels.pop(0) if labels else ""
        first = Pin(Slot(last.slot.column - len(labels) - 1, None, probe, port), RIGHT)
    start = first.slot.column
    stop = last.slot.column
    forward = start < stop
    passed = range(start + 1, stop) if forward else range(start, stop - 1, -1)
    pins = [first]
    for column in passed:
        # Probes that find no slot of their own share the last.
        taken = len(labels) if column == passed[-1] else 1
        slot = Slot(column, probe=", ".join(labels[:taken]))
        labels = labels[taken:]
        pins += [Pin(slot, side) for side in ((LEFT, RIGHT) if forward else (RIGHT, LEFT))]
    pins.append(last)
    for one, other in zip(pins[::2], pins[1::2], strict=True):
        one.mate = other
        other.mate = one
    return pins


def wall(columns: list[list[Slot]], column: int, side: int) -> list[Pin]:
    """The pins on one side of a column, from the top."""
    if not 0 <= column < len(columns):
        return []
    return [pin for slot in columns[column] for pin in slot.pins[side]]


def _tangle(columns: list[list[Slot]], gap: int) -> int:
    """The cost of the gap before a column: its crossings first, then the reach of its turns."""
    rim = wall(columns, gap - 1, RIGHT) + wall(columns, gap, LEFT)[::-1]
    at = {pin: k for k, pin in enumerate(rim)}
    chords = [(k, at[pin.mate]) for k, pin in enumerate(rim) if k < at[pin.mate]]
    crossings = sum(c < b < d for (_, b), (c, d) in combinations(chords, 2))
    return 20 * crossings + sum(b - a for a, b in chords if rim[a].side == rim[b].side)


def _sweep(columns: list[list[Slot]], side: int) -> None:
    """Sort each column by the mean height of its mates in the column on `side`."""
    order = range(len(columns)) if side == LEFT else range(len(columns) - 1, -1, -1)
    for before, column in pairwise(order):
        at = {pin: float(k) for k, pin in enumerate(wall(columns, before, 1 - side))}
        slots = columns[column]
        height = -1.0
        key = {}
        for slot in slots:
            if known := [at[pin.mate] for pin in slot.pins[side] if pin.mate in at]:
                height = sum(known) / len(known)
            key[slot] = height
        slots.sort(key=key.__getitem__)
        row = {slot: k for k, slot in enumerate(slots)}
        for slot in (slot for slot in slots if not slot.rigid):
            slot.pins[side].sort(
                key=lambda pin: at.get(pin.mate, 1e6 * (row.get(pin.mate.slot, 0) - row[pin.slot]))
            )


def _free_pins(slots: list[Slot]) -> list[list[Pin]]:
    return [pins for slot in slots if not slot.rigid for pins in slot.pins]


def _polish(columns: list[list[Slot]]) -> int:
    """Swap neighbouring slots and pins while it helps; give the cost that is left."""
    costs = [_tangle(columns, gap) for gap in range(len(columns) + 1)]
    for _ in range(4):
        total = sum(costs)
        for k, slots in enumerate(columns):
            rows: list[list[Slot] | list[Pin]] = [slots, *_free_pins(slots)]
            for row in rows:
                for i in range(len(row) - 1 if costs[k] + costs[k + 1] else 0):
                    row[i : i + 2] = row[i : i + 2][::-1]  # type: ignore[assignment]
                    new = [_tangle(columns, k), _tangle(columns, k + 1)]
                    if sum(new) < costs[k] + costs[k + 1]:
                        costs[k : k + 2] = new
                    else:
                        row[i : i + 2] = row[i : i + 2][::-1]  # type: ignore[assignment]
        if sum(costs) == total:
            break
    return sum(costs)


def _untangle(columns: list[list[Slot]], slots: list[Slot]) -> None:
    """Keep the best of some seeded attempts. The first starts from the netlist's own order."""
    random = Random(0)
    attempts = []
    for attempt in range(max(1, min(40, _EFFORT // len(slots)))):
        if attempt:
            for column in columns:
                column.sort(key=lambda _: random.random())
            for pins in _free_pins(slots):
                pins.sort(key=lambda _: random.random())
        for side in (LEFT, RIGHT, LEFT, RIGHT):
            _sweep(columns, side)
        if len(slots) <= _EFFORT // 3:
            cost = _polish(columns)
        else:
            cost = sum(_tangle(columns, gap) for gap in range(len(columns) + 1))
        kept = [(slot.pins[LEFT][:], slot.pins[RIGHT][:]) for slot in slots]
        attempts.append((cost, [column[:] for column in columns], kept))
        if cost < 20:
            break
    _, columns[:], kept = min(attempts, key=lambda found: found[0])
    for slot, both in zip(slots, kept, strict=True):
        slot.pins = both
