"""Wires that keep off symbols, off names and off each other.

Wires run along the lines of a square lattice. Each in turn, the shortest first, takes the cheapest
way that A* finds: length costs a little, a bend or a crossing more, and running along a wire that
is already there a great deal. Those that had to cross another are then tried again among the rest.

After an edit, a wire keeps its earlier line if that is still free, stretched if need be.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from math import ceil, floor, inf

from pentagrid.schematic.plan import PITCH, Area, Line, Pin, straightened

# A node of the lattice is the number x + _ROW * y, so a step is one of four numbers.
# A *use* of a node is twice its number for a level line, and one more for an upright line.
_ROW = 1 << 20
_STEPS = (-_ROW, -1, 1, _ROW)
_ACROSS = (0, -1, 1, 0)
_DOWN = (-1, 0, 0, 1)
_IS_UPRIGHT = (1, 0, 0, 1)
# Costs, besides 1 for a step.
_BEND = 3
_CROSSING = 6
_BORDER = 2  # for going into a frame, or out of it
_SHARED = 1000
#: For each heading, which is an index of `_STEPS`: the headings that may follow, with their costs.
_TURNS = [
    [(turn, step, 1 + _BEND * (step != last)) for turn, step in enumerate(_STEPS) if step != -last]
    for last in _STEPS
]
#: The states that may be looked at with care, for each wire and for all of them.
#: After that the search heads straight for its goal.
_PATIENCE = 5_000
_ALL_PATIENCE = 25_000


class Router:
    """The lattice within an area, and what lies on it."""

    def __init__(self, area: Area, solids: Iterable[Area], frames: Iterable[Area]) -> None:
        """No wire enters one of the `solids`. The border of a frame may be crossed."""
        self._blocked = {use // 2 for use in _along(_border(area))}
        for solid in solids:
            self._blocked.update(_nodes_in(solid))
        #: What each use costs, for the lines that are there.
        self._tolls: dict[int, int] = {}
        for frame in frames:
            self._charge(_border(frame), _SHARED, _BORDER)
        self._patience = 0

    def route(
        self, pairs: Sequence[tuple[Pin, Pin]], earlier: Sequence[Line], insist: bool
    ) -> list[Line] | None:
        """The corners of a wire from the first pin of each pair to the second.

        Each has an `earlier` line from tip to tip, which is empty if the wire is new.
        The result is None if one would have to run along another, unless we `insist`.
        """
        lines = [self._keep(line, *pair) for line, pair in zip(earlier, pairs, strict=True)]
        order = [k for k, line in enumerate(lines) if not line]
        order.sort(key=lambda k: _length(*pairs[k]))
        self._patience = min(_PATIENCE * len(order), _ALL_PATIENCE)
        for k in order:
            lines[k] = self._search(*pairs[k])
            if not insist and self._worst_toll(lines[k]) >= _SHARED:
                return None
            self._charge(lines[k])
        for k in order:
            self._charge(lines[k], -_SHARED, -_CROSSING)
            if self._worst_toll(lines[k]) >= _CROSSING:
                lines[k] = self._careful_search(*pairs[k]) or lines[k]
            self._charge(lines[k])
        return [
            straightened([start.edge, *line, stop.edge])
            for (start, stop), line in zip(pairs, lines, strict=True)
        ]

    def is_clear(self, area: Area) -> bool:
        """Whether no wire and no border passes through an area."""
        return not any(self._tolls.get(2 * node) for node in _nodes_in(area))

    def _charge(self, line: Line, along: int = _SHARED, across: int = _CROSSING) -> None:
        """Add to the tolls for running along a line, and across it. By default it is a wire."""
        tolls = self._tolls
        for use in _along(line):
            tolls[use] = tolls.get(use, 0) + along
            tolls[use ^ 1] = tolls.get(use ^ 1, 0) + across

    def _worst_toll(self, line: Line) -> int:
        return max(self._tolls.get(use, 0) for use in _along(line))

    def _keep(self, line: Line, start: Pin, stop: Pin) -> Line:
        """Lay an earlier line between the pins where they are now. Empty if that cannot be done."""
        tips = {_node(start.tip), _node(stop.tip)}
        for cut in range(1, len(line)):
            head = [corner + start.tip - line[0] for corner in line[:cut]]
            tail = [corner + stop.tip - line[-1] for corner in line[cut:]]
            joint = tail[0] - head[-1]
            if joint.real and joint.imag:
                continue
            stretched = straightened(head + tail)
            solid = self._blocked.intersection(use // 2 for use in _along(stretched))
            if solid == tips and self._worst_toll(stretched) < _SHARED:
                self._charge(stretched)
                return stretched
        return ()

    def _search(self, start: Pin, stop: Pin) -> Line:
        """A line from tip to tip: nearly the cheapest, unless patience runs out."""
        return self._careful_search(start, stop) or self._best_first(start, stop, 3, inf)

    def _careful_search(self, start: Pin, stop: Pin) -> Line:
        return self._best_first(start, stop, 1.2, self._patience)

    def _best_first(self, start: Pin, stop: Pin, haste: float, most: float) -> Line:
        """A*, with the way that is left counted `haste` times. Empty if `most` states do not do.

        Nearly all of a schematic's time is spent in this loop, so it calls as little as it can.
        A state is a node and the heading that led to it, as the one number 4 * node + heading.
        """
        goal = _node(stop.tip)
        goal_x, goal_y = _coordinates(goal)
        inwards = -_node(PITCH * stop.heading)
        blocked = self._blocked
        tolls = self._tolls
        first = 4 * _node(start.tip) + _STEPS.index(_node(PITCH * start.heading))
        costs = {first: 0}
        before = {first: first}
        waiting = [(0.0, 0, first, *_coordinates(_node(start.tip)))]
        while True:
            _, gone, state, x, y = heappop(waiting)
            node = state // 4
            if node == goal or len(costs) > most:
                break
            if -gone > costs[state]:
                continue
            for heading, step, price in _TURNS[state % 4]:
                ahead = node + step
                if ahead in blocked and ahead != goal:
                    continue
                onward = 4 * ahead + heading
                cost = tolls.get(2 * ahead + _IS_UPRIGHT[heading], 0) + price - gone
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
        self._patience -= len(costs)
        if node != goal:
            return ()
        nodes = [node]
        while state != first:
            state = before[state]
            nodes.append(state // 4)
        return straightened([_point(node) for node in reversed(nodes)])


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
    left = ceil(area.low.real / PITCH)
    right = floor(area.high.real / PITCH)
    for y in range(ceil(area.low.imag / PITCH), floor(area.high.imag / PITCH) + 1):
        yield from range(left + _ROW * y, right + _ROW * y + 1)


def _border(area: Area) -> Line:
    low, high = area
    return low, complex(high.real, low.imag), high, complex(low.real, high.imag), low


def _along(line: Line) -> list[int]:
    """The uses that a line makes. A corner has both of its own."""
    uses: list[int] = []
    for start, stop in pairwise(line):
        low, high = sorted((_node(start), _node(stop)))
        is_upright = start.imag != stop.imag
        uses += range(2 * low + is_upright, 2 * high + 2, 2 * _ROW if is_upright else 2)
    return uses
