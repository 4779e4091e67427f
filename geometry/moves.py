"""The moves of any tiling onto itself, in exact integers. They may turn it and mirror it.

>>> heptagrid = Tiling.of(7, 3)
>>> Move(heptagrid, Frame(), Frame(0, 1)).map([1, 7])
[2, 1]
>>> Move(heptagrid, Frame(1), Frame(0, 0, -1)).map([1, 0, 2])
[0, 1, 2]
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from math import pi
from typing import NamedTuple

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.names import Cross
from pentagrid.geometry.tiling import Tiling

_DEEP = 1 << 40  # from here on, the way round by the centre is worth avoiding


class Frame(NamedTuple):
    """A cell and the side that counts as its first. Sides count anticlockwise if `sense` is 1."""

    cell: Cell = CENTRE
    side: int = 0
    sense: int = 1

    def turn(self, tiling: Tiling) -> Isometry:
        """From this frame to its cell's own, if it is not mirrored."""
        return Isometry.rotation(2 * pi * self.side / tiling.p)


class Move:
    """The move that takes one frame to another. It costs the ways between the cells asked for."""

    def __init__(self, tiling: Tiling, source: Frame, target: Frame) -> None:
        self._cross = _cross(tiling)
        self._p = tiling.p
        self._sense = source.sense * target.sense
        # For each cell, its image and the side there that its side 0 goes to.
        self._known = {source.cell: (target.cell, target.side - self._sense * source.side)}
        self._top = source.cell

    def map(self, cells: Iterable[Cell]) -> list[Cell]:
        """The images of some cells."""
        known = self._known
        return [(known.get(cell) or self._reach(cell))[0] for cell in cells]

    def frame(self, frame: Frame) -> Frame:
        """The image of a frame."""
        image, turn = self._reach(frame.cell)
        return Frame(image, (turn + self._sense * frame.side) % self._p, self._sense * frame.sense)

    def _reach(self, cell: Cell) -> tuple[Cell, int]:
        """Climb from the cell and from the source, from son to father, until the two ways meet."""
        known, way = self._known, []
        while cell not in known:
            if (top := self._top) > cell:
                for side in reversed(range(self._p if top > _DEEP else 1)):
                    self._top = self._learn(top, side)
            else:
                way.append(step := self._cross(cell, 0))
                cell = step[0]
        for father, side in reversed(way):
            cell = self._learn(father, side)
        return known[cell]

    def _learn(self, cell: Cell, side: int) -> Cell:
        """Find the image of the cell across a side of a known one."""
        (image, turn), (other, back) = self._known[cell], self._cross(cell, side)
        image, image_back = self._cross(image, (turn + self._sense * side) % self._p)
        self._known[other] = image, image_back - self._sense * back
        return other


@lru_cache(maxsize=4096)
def isometry_of(cell: Cell, tiling: Tiling) -> Isometry:
    """From a cell's frame to the centre's. Unlike `routes.relative`, it has no horizon."""
    found = Isometry()
    while cell:
        cell, side = tiling.cross(cell, 0)
        found = tiling.shape.crossing(side, 0) @ found
    return found


@cache
def _cross(tiling: Tiling) -> Cross:
    return lru_cache(maxsize=1 << 13)(tiling.cross)
