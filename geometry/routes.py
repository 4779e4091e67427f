"""Where one cell lies as seen from another, however deep they are and however far apart.

    >>> round(abs(relative(0, 1).centre), 4), separation(1, 4, Tiling.of(7, 3))
    (0.5559, 2)

The way from one cell to another climbs towards the centre until their ancestors meet, and comes
down again. A cell's ancestors lie, to within a cell or two, at the same fraction of the way round
their levels, so any point of that way is found by one division, without walking it.
"""

from functools import lru_cache
from math import ceil, log

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.tiling import PENTAGRID, Tiling

#: Cells within about this many levels are placed exactly; the others are on the rim to a float.
HORIZON = 40


def _place_on(tiling: Tiling, cell: Cell, depth: int) -> int:
    """How far round level `depth` the cell's ancestor lies, to within a cell or two."""
    level, place = tiling.position(cell)
    return (2 * place + 1) * tiling.level_size(depth) // (2 * tiling.level_size(level))


@lru_cache(maxsize=64)
def _legs(tiling: Tiling, start: Cell, end: Cell) -> tuple[int, int]:
    """About how many levels the way climbs, and how many it then comes down."""
    high, low = tiling.level(start), tiling.level(end)
    meeting = min(high, low)
    if meeting:
        gap = abs(_place_on(tiling, start, meeting) - _place_on(tiling, end, meeting))
        gap = min(gap, tiling.level_size(meeting) - gap)
        meeting = max(0, meeting - ceil(log(gap + 1, tiling.growth)))
    return high - meeting, low - meeting


def is_near(start: Cell, end: Cell, tiling: Tiling = PENTAGRID) -> bool:
    """Whether `relative` is exact for these cells."""
    return sum(_legs(tiling, start, end)) <= HORIZON


def separation(start: Cell, end: Cell, tiling: Tiling = PENTAGRID) -> int:
    """About how many cells lie between two cells; 0 only for the same cell."""
    stride = tiling.shape.stride
    if is_near(start, end, tiling):
        return round(abs(relative(start, end, tiling).vector) / stride)
    return round(sum(_legs(tiling, start, end)) * max(1, log(tiling.growth) / stride))


def nearest(
    cells: list[Cell], to: Cell, most: int | None = None, tiling: Tiling = PENTAGRID
) -> Cell:
    """The one of some cells that is closest: of those at or beside `to`, or of the first `most`."""
    close = {to, *tiling.sides(to)}
    found = [cell for cell in cells if cell in close] or cells[:most]
    if len(found) == 1:
        return found[0]
    return min(found, key=lambda cell: separation(to, cell, tiling))


def waypoint(start: Cell, end: Cell, levels: int, tiling: Tiling = PENTAGRID) -> Cell:
    """A cell about so many levels along the way from `start` to `end`."""
    up, down = _legs(tiling, start, end)
    if levels >= up + down:
        return end
    cell, climb = (start, levels) if levels <= up else (end, up + down - levels)
    depth = tiling.level(cell) - climb
    return tiling.cell_on(depth, _place_on(tiling, cell, depth))


@lru_cache(maxsize=256)
def relative(start: Cell, end: Cell, tiling: Tiling = PENTAGRID) -> Isometry:
    """From the frame of `end` to that of `start`. Costs a few steps for each of HORIZON levels.

    Past the horizon a cell on the way stands in for `end`: it lies in the same direction.
    """
    if not is_near(start, end, tiling):
        end = waypoint(start, end, HORIZON - 8, tiling)
    near, far = _Walker(tiling, start), _Walker(tiling, end)
    while near.cell != far.cell:
        # Cells side by side may have no common ancestor short of the centre.
        if near.is_just_before(far):
            near.follow_level()
        elif far.is_just_before(near):
            far.follow_level()
        else:
            (near if near.level >= far.level else far).cross(0)
    return near.frame @ far.frame.inverse()


class _Walker:
    """A cell reached by crossing sides, and the isometry from its frame to the first cell's."""

    def __init__(self, tiling: Tiling, cell: Cell) -> None:
        self.tiling = tiling
        self.cell = cell
        self.frame = Isometry()
        self.level, self.place = tiling.position(cell)

    def is_just_before(self, other: "_Walker") -> bool:
        if self.level != other.level:
            return False
        return (other.place - self.place) % self.tiling.level_size(self.level) <= 2

    def cross(self, side: int) -> None:
        self.cell, back = self.tiling.cross(self.cell, side)
        self.frame = self.frame @ self.tiling.shape.crossing(side, back)
        self.level, self.place = self.tiling.position(self.cell)

    def follow_level(self) -> None:
        tiling = self.tiling
        following = tiling.cell_on(self.level, (self.place + 1) % tiling.level_size(self.level))
        if following not in tiling.sides(self.cell):  # on the pentagrid, the two share a son
            self.cross(tiling.p - 1)
        self.cross(tiling.sides(self.cell).index(following))
