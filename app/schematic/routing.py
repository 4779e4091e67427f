"""Wires that keep off symbols, off names and off each other.

Wires run along the lines of a square lattice. Each in turn, the shortest first, takes the cheapest
way that A* finds: length costs a little, a bend or a crossing more, and running along a wire that
is already there a great deal. Those that had to cross another are then tried again among the rest.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import pairwise
from math import ceil, floor

from pentagrid.schematic.bodies import Pin
from pentagrid.schematic.plan import PITCH, Area, straightened

# A node of the lattice is the number x + _ROW * y, so a step is one of four numbers.
_ROW = 1 << 20
_STEPS = (-_ROW, -1, 1, _ROW)
_ACROSS = (0, -1, 1, 0)
_DOWN = (-1, 0, 0, 1)
# Costs, against 1 for a step.
_BEND = 3
_CROSSING = 7
_BORDER = 3  # for going into a frame, or out of it
_SHARED = 1000
#: For each heading, which is an index of `_STEPS`: the headings that may follow, with their costs.
_TURNS = [
    [(turn, step, _BEND * (step != last)) for turn, step in enumerate(_STEPS) if step != -last]
    for last in _STEPS
]
#: The states that may be looked at with care. After that the search heads straight for its goal.
_PATIENCE = 25_000


class Router:
    """The lattice within an area, and what lies on it."""

    def __init__(self, area: Area, solids: Iterable[Area], frames: Iterable[Area]) -> None:
        """No wire enters one of the `solids`. The border of a frame may be crossed."""
        #: For each node and axis, 1 for level and _ROW for upright, how many wires run so.
        self._wires = Counter[tuple[int, int]]()
        self._borders = {use for frame in frames for use in _along(_border(frame))}
        self._looked_at = 0
        blocked = {node for solid in solids for node in _nodes_in(solid)}
        self._blocked = blocked | {node for node, _ in _along(_border(area))}
        #: What it costs to come into a state, where that is more than 1.
        self._tolls: dict[int, int] = {}
        self._reprice(self._borders)

    def route(
        self, pairs: Sequence[tuple[Pin, Pin]], insist: bool
    ) -> list[tuple[complex, ...]] | None:
        """The corners of a wire from the first pin of each pair to the second.

        None if one would have to run along another, unless we `insist`.
        """
        order = sorted(range(len(pairs)), key=lambda k: _length(*pairs[k]))
        lines: list[tuple[complex, ...]] = [() for _ in pairs]
        for k in order:
            lines[k] = self._lay(*pairs[k])
            if not insist and self._is_shared(lines[k]):
                return None
        for k in order:
            if self._looked_at < _PATIENCE and self._meets_another(lines[k]):
                self._wires.subtract(_along(lines[k]))
                self._reprice(_along(lines[k]))
                lines[k] = self._lay(*pairs[k])
        return [
            straightened([start.edge, *line, stop.edge])
            for (start, stop), line in zip(pairs, lines, strict=True)
        ]

    def is_clear(self, area: Area) -> bool:
        """Whether no wire and no border passes through an area."""
        uses = ((node, axis) for node in _nodes_in(area) for axis in (1, _ROW))
        return not any(self._wires.get(use) or use in self._borders for use in uses)

    def _is_shared(self, line: Sequence[complex]) -> bool:
        """Whether a wire runs along another, or along the border of a frame."""
        return any(self._wires[use] > 1 or use in self._borders for use in _along(line))

    def _meets_another(self, line: Sequence[complex]) -> bool:
        own = set(_along(line))
        uses = ((node, axis) for node, _ in own for axis in (1, _ROW))
        return any(self._wires.get(use, 0) > (use in own) for use in uses)

    def _lay(self, start: Pin, stop: Pin) -> tuple[complex, ...]:
        line = straightened([_point(node) for node in self._search(start, stop)])
        self._wires.update(_along(line))
        self._reprice(_along(line))
        return line

    def _search(self, start: Pin, stop: Pin) -> list[int]:
        """The nodes from tip to tip.

        Nearly all of a schematic's time is spent in this loop, so it calls as little as it can.
        A state is a node and the heading that led to it, as the one number 4 * node + heading.
        """
        haste = 1.2 if self._looked_at < _PATIENCE else 6
        goal = _node(stop.tip)
        goal_x, goal_y = _coordinates(goal)
        inwards = -_node(PITCH * stop.heading)
        blocked = self._blocked - {goal}
        tolls = self._tolls
        first = 4 * _node(start.tip) + _STEPS.index(_node(PITCH * start.heading))
        costs = {first: 0}
        before = {first: first}
        waiting = [(0.0, 0, first, *_coordinates(_node(start.tip)))]
        while True:
            _, gone, state, x, y = heappop(waiting)
            node = state // 4
            if node == goal:
                break
            if -gone > costs[state]:
                continue
            for heading, step, bend in _TURNS[state % 4]:
                ahead = node + step
                if ahead in blocked:
                    continue
                onward = 4 * ahead + heading
                cost = tolls.get(onward, 1) + bend - gone
                if ahead == goal and step != inwards:
                    cost += _BEND
                if onward not in costs or cost < costs[onward]:
                    costs[onward] = cost
                    before[onward] = state
                    next_x = x + _ACROSS[heading]
                    next_y = y + _DOWN[heading]
                    guess = cost + haste * (abs(next_x - goal_x) + abs(next_y - goal_y))
                    # In a tie, the one that has come furthest is first.
                    heappush(waiting, (guess, -cost, onward, next_x, next_y))
        self._looked_at += len(costs)
        nodes = [node]
        while state != first:
            state = before[state]
            nodes.append(state // 4)
        return nodes[::-1]

    def _reprice(self, uses: Iterable[tuple[int, int]]) -> None:
        """Work out the tolls again at the nodes of a line that has come or gone."""
        for node, _ in uses:
            level = self._toll(node, 1)
            upright = self._toll(node, _ROW)
            for heading, toll in enumerate((upright, level, level, upright)):
                self._tolls[4 * node + heading] = toll

    def _toll(self, node: int, axis: int) -> int:
        """What it costs to step on to a node along an axis."""
        if self._wires.get((node, axis)) or (node, axis) in self._borders:
            return _SHARED
        across = node, _ROW + 1 - axis
        if self._wires.get(across):
            return _CROSSING
        return _BORDER if across in self._borders else 1


@lru_cache(maxsize=8)
def routed(
    area: Area,
    solids: tuple[Area, ...],
    frames: tuple[Area, ...],
    pairs: tuple[tuple[Pin, Pin], ...],
    insist: bool,
) -> tuple[Router, list[tuple[complex, ...]] | None]:
    """A `Router` that has routed the `pairs`, and what it gave. Neither may be changed.

    They are remembered, since many edits move nothing.
    """
    router = Router(area, solids, frames)
    return router, router.route(pairs, insist)


def _length(start: Pin, stop: Pin) -> tuple[float, float, float]:
    """What wires are ordered by. Places break ties, so the order of the netlist does not matter."""
    way = stop.tip - start.tip
    return abs(way.real) + abs(way.imag), start.tip.real, start.tip.imag


def _node(point: complex) -> int:
    return round(point.real / PITCH) + _ROW * round(point.imag / PITCH)


def _coordinates(node: int) -> tuple[int, int]:
    y, x = divmod(node + _ROW // 2, _ROW)
    return x - _ROW // 2, y


def _point(node: int) -> complex:
    return PITCH * complex(*_coordinates(node))


def _nodes_in(area: Area) -> Iterator[int]:
    for y in range(ceil(area.low.imag / PITCH), floor(area.high.imag / PITCH) + 1):
        for x in range(ceil(area.low.real / PITCH), floor(area.high.real / PITCH) + 1):
            yield x + _ROW * y


def _border(area: Area) -> list[complex]:
    low, high = area
    return [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low]


def _along(corners: Sequence[complex]) -> Iterator[tuple[int, int]]:
    """Each node of a line, with its axis there. A corner comes twice, once with each axis."""
    for start, stop in pairwise(corners):
        axis = 1 if start.imag == stop.imag else _ROW
        yield from ((node, axis) for node in _nodes_in(Area.around(start, stop)))
