"""Where one cell lies as seen from another, however deep they are and however far apart.

    >>> round(abs(relative(CENTRE, 1).centre), 4)
    0.5559

The way from one cell to another climbs towards the centre until their ancestors meet, and comes
down again. A cell's ancestors lie, to within a cell or two, at the same fraction of the way round
their levels, so any point of that way is found by one division, without walking it.
"""

from functools import lru_cache
from math import ceil, log

from pentagrid.geometry.cells import CENTRE, Cell, cell_at, cross, level, node_and_sector, sides
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.pentagon import STRIDE, crossing
from pentagrid.geometry.tree import GROWTH, level_span

#: Cells within about this many steps are placed exactly; the others are on the rim to a float.
HORIZON = 40


def _place_on(cell: Cell, depth: int) -> int:
    """How far round level `depth` the cell's ancestor lies, to within a cell or two."""
    node, sector = node_and_sector(cell)
    first, size = level_span(level(cell))
    return (2 * ((sector - 1) * size + node - first) + 1) * level_span(depth)[1] // (2 * size)


def _ancestor(cell: Cell, depth: int) -> Cell:
    if depth <= 0:
        return CENTRE
    first, size = level_span(depth)
    sector, place = divmod(_place_on(cell, depth), size)
    return cell_at(first + place, sector + 1)


@lru_cache(maxsize=64)
def _legs(start: Cell, end: Cell) -> tuple[int, int]:
    """About how many steps the way climbs, and how many it then comes down."""
    meeting = min(level(start), level(end))
    if meeting:
        gap = abs(_place_on(start, meeting) - _place_on(end, meeting))
        gap = min(gap, 5 * level_span(meeting)[1] - gap)
        meeting = max(0, meeting - ceil(log(gap + 1, GROWTH)))
    return level(start) - meeting, level(end) - meeting


def is_near(start: Cell, end: Cell) -> bool:
    """Whether `relative` is exact for these cells."""
    return sum(_legs(start, end)) <= HORIZON


def separation(start: Cell, end: Cell) -> int:
    """About how many cells lie between two cells; 0 only for the same cell."""
    if is_near(start, end):
        return round(abs(relative(start, end).vector) / STRIDE)
    return sum(_legs(start, end))


def nearest(cells: list[Cell], to: Cell, most: int | None = None) -> Cell:
    """The one of some cells that is closest: of those at or beside `to`, or of the first `most`."""
    close = {to, *sides(to)}
    found = [cell for cell in cells if cell in close] or cells[:most]
    return found[0] if len(found) == 1 else min(found, key=lambda cell: separation(to, cell))


def waypoint(start: Cell, end: Cell, steps: int) -> Cell:
    """A cell about `steps` along the way from `start` to `end`."""
    up, down = _legs(start, end)
    if steps >= up + down:
        return end
    if steps <= up:
        return _ancestor(start, level(start) - steps)
    return _ancestor(end, level(end) - (up + down - steps))


@lru_cache(maxsize=256)
def relative(start: Cell, end: Cell) -> Isometry:
    """From the frame of `end` to that of `start`. Costs at most about HORIZON steps.

    Past the horizon a cell on the way stands in for `end`: it lies in the same direction.
    """
    if not is_near(start, end):
        end = waypoint(start, end, HORIZON - 8)
    near = far = Isometry()
    for _ in range(level(start) - level(end)):
        start, near = _across(start, near, 0)
    for _ in range(level(end) - level(start)):
        end, far = _across(end, far, 0)
    while start != end:
        # Cells side by side may have no common ancestor short of the centre, but share a son.
        if sides(start)[4] in sides(end):
            shared = sides(start)[4]
        elif sides(end)[4] in sides(start):
            shared = sides(end)[4]
        else:
            shared = None
        start, near = _across(start, near, 0 if shared is None else sides(start).index(shared))
        end, far = _across(end, far, 0 if shared is None else sides(end).index(shared))
    return near @ far.inverse()


def _across(cell: Cell, frame: Isometry, side: int) -> tuple[Cell, Isometry]:
    other, back = cross(cell, side)
    return other, frame @ crossing(side, back)
