"""A long plan folded into rows, every other one running backwards, so that it fills a page."""

from bisect import bisect
from dataclasses import replace
from itertools import pairwise
from math import prod

from pentagrid.schematic.plan import (
    MARGIN,
    Align,
    Caption,
    Plan,
    Route,
    Symbol,
    straightened,
)

_LANE = 8
_MOST_CUT = 3  # more wires than this round a fold cannot be followed by eye
_BETWEEN_ROWS = 6
_LEGIBLE = 540  # in a wide frame, a plan of this width gains nothing by a fold
_FLIPPED: dict[Align, Align] = {"left": "right", "centre": "centre", "right": "left"}


def folded(plan: Plan, aspect: float) -> Plan:
    """The folding that is largest in a frame `aspect` times as wide as high.

    A fold makes a diagram harder to read, so each has to gain a seventh in size, or more.
    """
    wires = {seam: count for seam in plan.seams if (count := len(_levels(plan, seam))) <= _MOST_CUT}
    foldings = [[seam] for seam in wires]
    for rows in range(3, min(len(plan.seams) // 2, len(wires) + 1, 8) + 1):
        wanted = (plan.size.real * k / rows for k in range(1, rows))
        # A fold is worth moving some way to cut one wire less.
        foldings.append(
            sorted({min(wires, key=lambda at: abs(at - x) + 70 * wires[at]) for x in wanted})
        )
    best = None
    least = _extent(plan.size, aspect)
    for cuts in foldings if len(plan.seams) > 3 else ():
        folding = _Folding(plan, cuts)
        gains = (1.1 + 0.04 * wires[at] + 0.22 * _tears(plan, at) for at in cuts)
        cost = _extent(folding.size, aspect) * prod(gains)
        if cost < least:
            best = folding
            least = cost
    return best.plan() if best else plan


def _extent(size: complex, aspect: float) -> float:
    return max(size.real, size.imag * aspect, _LEGIBLE * (aspect > 1.2))


def _tears(plan: Plan, seam: float) -> bool:
    """Whether an inner circuit has parts on both sides of a seam."""
    sides = {(s.block.name.rpartition("/")[0], s.centre.real < seam) for s in plan.symbols}
    return any(name and (name, not side) in sides for name, side in sides)


def _levels(plan: Plan, seam: float) -> list[float]:
    """The heights at which wires cross a seam, from the top."""
    straights = (ends for route in plan.routes for ends in pairwise(route.corners))
    return sorted(a.imag for a, b in straights if (a.real < seam) != (b.real < seam))


class _Folding:
    """Odd rows are turned by half a turn, which keeps the wires that join two rows nested."""

    def __init__(self, plan: Plan, cuts: list[float]) -> None:
        self._plan = plan
        self._cuts = cuts
        self._levels = [_levels(plan, cut) for cut in cuts]
        edges = [0.0, *cuts, plan.size.real]
        heights = self._heights()
        self._shifts: list[complex] = []
        x = y = 0.0
        sides = [x]
        for row, (start, stop) in enumerate(pairwise(edges)):
            top, bottom = heights[row]
            heading = (-1) ** row
            self._shifts.append(complex(x - heading * start, y + bottom if row % 2 else y - top))
            x, y = x + heading * (stop - start), y + bottom - top + _BETWEEN_ROWS
            turns = len(self._levels[row]) if row < len(cuts) else 0
            sides.append(x + heading * (_LANE * turns + MARGIN) * bool(turns))
        self._shifts = [shift - min(sides) for shift in self._shifts]
        self.size = complex(max(sides) - min(sides), y - _BETWEEN_ROWS)

    def _heights(self) -> list[tuple[float, float]]:
        """The top and the bottom of what each row holds."""
        plan = self._plan
        points = [point for route in plan.routes for point in route.corners]
        captions = [*plan.notes, *(c for _, c in plan.probes), *(s.caption for s in plan.symbols)]
        points += [
            line.at + dy for caption in captions for line in caption.lines() for dy in (-4j, 4j)
        ]
        points += [s.centre + k * s.size.imag for s in plan.symbols for k in (-0.5j, 0.5j)]
        rows = [
            [*self._levels[k - 1 : k], *self._levels[k : k + 1]] for k in range(len(self._cuts) + 1)
        ]
        found = [[y for levels in row for y in levels] for row in rows]
        for point in points:
            found[self._row(point)].append(point.imag)
        return [(min(ys, default=0) - MARGIN, max(ys, default=0) + MARGIN) for ys in found]

    def plan(self) -> Plan:
        plan = self._plan
        return Plan(
            self.size,
            tuple(map(self._symbol, plan.symbols)),
            tuple(map(self._route, plan.routes)),
            tuple((self._move(at), self._caption(caption)) for at, caption in plan.probes),
            tuple(map(self._caption, plan.notes)),
        )

    def _row(self, point: complex) -> int:
        return bisect(self._cuts, point.real)

    def _move(self, point: complex, row: int | None = None) -> complex:
        row = self._row(point) if row is None else row
        return self._shifts[row] + (-point if row % 2 else point)

    def _caption(self, caption: Caption) -> Caption:
        align = _FLIPPED[caption.align] if self._row(caption.at) % 2 else caption.align
        return Caption(caption.text, self._move(caption.at), align)

    def _symbol(self, symbol: Symbol) -> Symbol:
        centre = self._move(symbol.centre)
        heading = -1 if self._row(symbol.centre) % 2 else 1
        caption = self._caption(symbol.caption)
        off = symbol.caption.at - symbol.centre
        if abs(off) < symbol.size.imag / 2:  # a box keeps its name above its lamps
            caption = caption._replace(at=centre + off)
        lamps = tuple((name, at - symbol.centre + centre) for name, at in symbol.lamps)
        hand = symbol.hand * heading
        return replace(
            symbol, centre=centre, caption=caption, lamps=lamps, hand=hand, heading=heading
        )

    def _route(self, route: Route) -> Route:
        points = [self._move(route.corners[0])]
        for start, stop in pairwise(route.corners):
            here = self._row(start)
            there = self._row(stop)
            step = 1 if there > here else -1
            for row in range(here, there, step):
                cut = min(row, row + step)
                levels = self._levels[cut]
                # The wire nearest the next row turns innermost.
                lane = levels.index(start.imag)
                out = _LANE * (lane + 1 if cut % 2 else len(levels) - lane) * (-1) ** cut
                seam = complex(self._cuts[cut], start.imag)
                points += [self._move(seam, row) + out, self._move(seam, row + step) + out]
            points.append(self._move(stop))
        return replace(route, corners=straightened(points))
