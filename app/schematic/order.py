"""A column and a row for each box of a circuit, so that few wires cross or run backwards.

This is the layered method of Sugiyama, Tagawa and Toda. The boxes get columns in which nearly all
wires lead to the right. A wire that passes a column has a slot of its own there, like a box. The
slots of each column are then ordered to cross few wires, and given rows that keep wires level.

>>> squares_for(3, (Edge(2, 0, 0, 0), Edge(0, 0, 1, 0)))
[(1, 0), (2, 0), (0, 0)]
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

from pentagrid.schematic.graph import Square

_LEFT = 0
_RIGHT = 1
_EFFORT = 600  # slots times attempts
_CROSSING = 20  # the cost of one, against 1 for each pin that a wire turns back past


class Edge(NamedTuple):
    """A wire between two boxes, which are numbered. Heights order the pins of one box's side."""

    source: int
    source_height: int
    target: int
    target_height: int
    #: How much it matters that the wire is level.
    weight: int = 4


@dataclass(eq=False)
class _Slot:
    """A box, or a wire on its way through a column."""

    column: int
    box: int | None = None
    #: Whether it needs a row to itself.
    is_wide: bool = True
    #: The pins on the left and on the right, from the top.
    pins: tuple[list["_Pin"], list["_Pin"]] = field(default_factory=lambda: ([], []))


@dataclass(eq=False)
class _Pin:
    """Where a wire meets a slot. `mate` is the pin at the other end of this stretch."""

    slot: _Slot
    side: int
    height: int = 0
    mate: "_Pin" = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.slot.pins[self.side].append(self)
        self.slot.pins[self.side].sort(key=lambda pin: pin.height)


@lru_cache(maxsize=256)
def squares_for(count: int, edges: tuple[Edge, ...]) -> list[Square]:
    """The square of each of `count` boxes. Sets of boxes that no edge joins stand side by side."""
    squares: dict[int, Square] = {}
    left = 0
    for boxes in _components(count, edges):
        number = {box: k for k, box in enumerate(boxes)}
        own = [
            edge._replace(source=number[edge.source], target=number[edge.target])
            for edge in edges
            if edge.source in number
        ]
        found = _connected_squares(len(boxes), own) if own else [(0, 0)]
        for box, (column, row) in zip(boxes, found, strict=True):
            squares[box] = left + column, row
        left += 1 + max(column for column, _ in found)
    return [squares[box] for box in range(count)]


def tightest(
    count: int, gaps: Iterable[tuple[int, int, int]], pulls: Iterable[tuple[int, int, int, int]]
) -> list[int]:
    """Whole numbers x[0] to x[count - 1] that keep some gaps, and yield least to some pulls.

    A gap (a, b, d) demands that `x[b] - x[a] >= d`. A pull (a, b, d, w) costs
    `w * |x[b] - x[a] - d|`. This linear program is the dual of a cheapest circulation.
    """
    import networkx as nx

    arcs = [(a, b, -d, 10**9) for a, b, d in gaps]
    for a, b, d, weight in pulls:
        if a != b:
            arcs += [(a, b, -d, weight), (b, a, d, weight)]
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


def _components(count: int, edges: Sequence[Edge]) -> list[list[int]]:
    """The sets of boxes that edges join, in the order of their first boxes."""
    first = list(range(count))
    for edge in edges:
        low, high = sorted((first[edge.source], first[edge.target]))
        first = [low if other == high else other for other in first]
    return [[box for box in range(count) if first[box] == head] for head in sorted(set(first))]


def _connected_squares(count: int, edges: Sequence[Edge]) -> list[Square]:
    ranks = _without_gaps(_ranks(count, edges))
    boxes = [_Slot(column, box) for box, column in enumerate(ranks)]
    paths = [_path(edge, boxes) for edge in edges]
    slots = list(dict.fromkeys([*boxes, *(slot for path in paths for slot in path)]))
    columns = [[slot for slot in slots if slot.column == k] for k in range(max(ranks) + 1)]
    columns = _untangled(columns)
    number = {slot: k for k, slot in enumerate(slots)}
    gaps = []
    for column in columns:
        wide = [slot for slot in column if slot.is_wide]
        gaps += [(number[upper], number[lower], 1) for upper, lower in pairwise(wide)]
    pulls = []
    for edge, path in zip(edges, paths, strict=True):
        wide = [slot for slot in path if slot.is_wide]
        weight = edge.weight if ranks[edge.source] < ranks[edge.target] else 1
        pulls += [(number[one], number[other], 0, weight) for one, other in pairwise(wide)]
    rows = tightest(len(slots), gaps, pulls)[:count]
    return list(zip(ranks, _without_gaps(rows), strict=True))


def _without_gaps(numbers: list[int]) -> list[int]:
    """Numbers in the same order that begin at 0 and skip none."""
    used = sorted(set(numbers))
    return [used.index(number) for number in numbers]


def _ranks(count: int, edges: Sequence[Edge]) -> list[int]:
    """Each box's column: the wires that close cycles run backwards, and all are short."""
    leaving: list[list[int]] = [[] for _ in range(count)]
    for edge in sorted(edges):
        leaving[edge.source].append(edge.target)
    fed = {edge.target for edge in edges}
    roots = sorted(range(count), key=lambda box: box in fed)

    def badness(first: int) -> tuple[int, int]:
        forward, width = _search(leaving, [first, *roots])
        # A search from the middle of a circuit draws it unlike its copies: it must save columns.
        return -len(forward), width + (2 if first in fed else 0)

    forward, _ = _search(leaving, [min(roots, key=badness), *roots])
    return tightest(count, [(a, b, 1) for a, b in forward], [(a, b, 0, 1) for a, b in forward])


def _search(leaving: list[list[int]], roots: list[int]) -> tuple[list[tuple[int, int]], int]:
    """The wires that close no cycle in a depth-first search, and the longest way along them."""
    forward = []
    ahead: dict[int, int | None] = {}  # the longest way on; None while the search is inside

    def visit(box: int) -> int:
        ahead[box] = None
        longest = 0
        for target in leaving[box]:
            rest = ahead[target] if target in ahead else visit(target)
            if rest is not None:
                forward.append((box, target))
                longest = max(longest, 1 + rest)
        ahead[box] = longest
        return longest

    width = max(visit(root) for root in roots if root not in ahead)
    return forward, width


def _path(edge: Edge, boxes: list[_Slot]) -> list[_Slot]:
    """The slots that a wire meets, now with its pins. If it runs back, it turns beside each box."""
    first = boxes[edge.source]
    last = boxes[edge.target]
    is_forward = first.column < last.column
    if is_forward:
        passed = range(first.column + 1, last.column)
        sides = (_LEFT, _RIGHT)
    else:
        passed = range(first.column, last.column - 1, -1)
        sides = (_RIGHT, _LEFT)
    between = [_Slot(column, is_wide=is_forward and edge.weight > 1) for column in passed]
    pins = [_Pin(first, _RIGHT, edge.source_height)]
    pins += [_Pin(slot, side) for slot in between for side in sides]
    pins.append(_Pin(last, _LEFT, edge.target_height))
    for one, other in zip(pins[::2], pins[1::2], strict=True):
        one.mate = other
        other.mate = one
    return [first, *between, last]


def _untangled(columns: list[list[_Slot]]) -> list[list[_Slot]]:
    """The best order of some seeded attempts. The first starts from the netlist's own order."""
    random = Random(0)
    size = sum(map(len, columns))
    attempts = []
    for _ in range(max(1, min(20, _EFFORT // size))):
        for side in (_LEFT, _RIGHT, _LEFT, _RIGHT):
            _sweep(columns, side)
        if size <= _EFFORT // 2:
            _polish(columns)
        cost = sum(_tangle(columns, gap) for gap in range(len(columns) + 1))
        attempts.append((cost, columns))
        if cost < _CROSSING:
            break
        columns = [random.sample(column, len(column)) for column in columns]
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _wall(columns: list[list[_Slot]], column: int, side: int) -> list[_Pin]:
    """The pins on one side of a column, from the top."""
    if not 0 <= column < len(columns):
        return []
    return [pin for slot in columns[column] for pin in slot.pins[side]]


def _tangle(columns: list[list[_Slot]], gap: int) -> int:
    """The cost of the gap before a column. Its pins lie round a rim, and its wires are chords."""
    rim = [*_wall(columns, gap - 1, _RIGHT), *reversed(_wall(columns, gap, _LEFT))]
    at = {pin: k for k, pin in enumerate(rim)}
    chords = [(k, at[pin.mate]) for k, pin in enumerate(rim) if k < at[pin.mate]]
    crossings = sum(c < b < d for (_, b), (c, d) in combinations(chords, 2))
    turns = sum(b - a for a, b in chords if rim[a].side == rim[b].side)
    return _CROSSING * crossings + turns


def _sweep(columns: list[list[_Slot]], side: int) -> None:
    """Sort each column by the mean height of its mates in the column on `side`."""
    order = range(len(columns)) if side == _LEFT else reversed(range(len(columns)))
    for before, column in pairwise(order):
        at = {pin: k for k, pin in enumerate(_wall(columns, before, 1 - side))}
        heights = {}
        height = -1.0  # a slot with no mate there stays below the one before it
        for slot in columns[column]:
            known = [at[pin.mate] for pin in slot.pins[side] if pin.mate in at]
            if known:
                height = sum(known) / len(known)
            heights[slot] = height
        columns[column].sort(key=heights.__getitem__)


def _polish(columns: list[list[_Slot]]) -> None:
    """Swap neighbouring slots while that helps, for a few rounds at most."""
    for _ in range(4):
        has_helped = False
        for k, slots in enumerate(columns):
            least = _tangle(columns, k) + _tangle(columns, k + 1)
            for row in range(len(slots) - 1 if least else 0):
                slots[row], slots[row + 1] = slots[row + 1], slots[row]
                cost = _tangle(columns, k) + _tangle(columns, k + 1)
                if cost < least:
                    least = cost
                    has_helped = True
                else:
                    slots[row], slots[row + 1] = slots[row + 1], slots[row]
        if not has_helped:
            return
