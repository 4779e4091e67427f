"""The cells round any cell: the same shapes everywhere, and only the names differ.

    >>> Surroundings(1).cells([0, 1]), Surroundings(1, Tiling.of(7, 3)).cells([0, 1, 2])
    ([1, 0], [1, 0, 7])

A *slot* is the number of a cell near the centre, standing for the cell that lies in the same place
near some other. The slots' frames are worked out once; their cells are found as they are asked for.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import inf, sinh

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.arrays import Cells
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.isometry import Indices, Points, Reals
from pentagrid.geometry.tiling import PENTAGRID, Tiling

#: The slots hold every cell of 2 px in a disc this many pixels wide, wherever the camera is.
DISC_WIDTH = 3300
#: On the pentagrid they are the cells within this many side-steps, and slot n is cell n. That is
#: as much for a camera in the middle of its cell.
DEPTH = 10


@dataclass(frozen=True, eq=False)
class Template:
    """The slots of a tiling, as arrays indexed by slot. Fathers come before their sons."""

    tiling: Tiling
    #: The cell in the slot when the centre is in slot 0.
    cells: Cells
    #: The isometry from the slot's frame to the centre's.
    a: Points
    b: Points
    #: The number of side-steps from slot 0.
    levels: Indices
    fathers: Indices
    #: The side of the father that the slot lies across.
    ways: Indices
    #: All the slots from the nearest to the furthest, and their hyperbolic distances.
    order: Indices
    distances: Reals

    def within(self, distance: float) -> Indices:
        """The slots whose centres lie within a hyperbolic distance, nearest first."""
        return self.order[: np.searchsorted(self.distances, distance, side="right")]

    @cached_property
    def white(self) -> NDArray[np.bool_]:
        """On the pentagrid, whether the slot is a white node of the tree: one with three sons."""
        sons = self.tiling.cross_array(self.cells, np.ones_like(self.cells))[1] == 0
        white: NDArray[np.bool_] = sons & (self.cells != CENTRE)
        return white


@lru_cache(maxsize=8)
def template(tiling: Tiling = PENTAGRID) -> Template:
    """The slots of a tiling: some 10,000 to 100,000, worked out once."""
    shape = tiling.shape
    # The camera may be anywhere in its cell.
    radius = shape.visible_distance(DISC_WIDTH / 2, 2) + shape.circumradius
    deepest, largest = (DEPTH, inf) if tiling is PENTAGRID else (inf, sinh(radius / 2))
    step_a = np.array([shape.crossing(side, 0).a for side in range(tiling.p)])
    step_b = np.array([shape.crossing(side, 0).b for side in range(tiling.p)])
    cells, a, b = np.zeros(1, np.int64), np.ones(1, complex), np.zeros(1, complex)
    layers, first = [(cells, a, b, cells, cells, cells)], 0
    while len(cells) and len(layers) <= deepest:
        beside = a[:, None] * step_b + b[:, None] * step_a.conj()
        rows, ways = np.nonzero(np.abs(beside) <= largest)
        others, backs = tiling.cross_array(cells[rows], ways)
        sons = np.flatnonzero((backs == 0) & (others != CENTRE))
        sons = sons[np.argsort(others[sons])]
        rows, ways, fathers, first = rows[sons], ways[sons], first + rows[sons], first + len(cells)
        a, b = a[rows] * step_a[ways] + b[rows] * step_b[ways].conj(), beside[rows, ways]
        cells = others[sons]
        layers.append((cells, a, b, np.full(len(cells), len(layers)), fathers, ways))
    cells, a, b, levels, fathers, ways = map(np.concatenate, zip(*layers, strict=True))
    distances = 2 * np.arcsinh(np.abs(b))
    order = np.argsort(distances.round(6), kind="stable")
    return Template(tiling, cells, a, b, levels, fathers, ways, order, distances[order])


class Surroundings:
    """Which cell is in which slot round `centre`. Each slot costs one step, once.

    Ask for many slots at a time: their steps are then taken as arrays.
    """

    def __init__(self, centre: Cell, tiling: Tiling = PENTAGRID) -> None:
        self.centre, self.tiling, self.template = centre, tiling, template(tiling)
        #: The slots of the cells found so far.
        self.slots: dict[Cell, int] = {centre: 0}
        count = len(self.template.levels)
        self._cells: Cells = np.zeros(count, np.int64 if centre < tiling.array_limit else object)
        self._turns = np.zeros(count, np.int64)
        self._found = np.zeros(count, np.bool_)
        self._cells[0], self._found[0] = centre, True

    def find(self, slots: Indices) -> None:
        """Enter these slots' cells in `slots`. Those asked for before cost next to nothing."""
        missing, shapes = slots[~self._found[slots]], self.template
        if not len(missing):
            return
        wanted = self._found.copy()
        while len(missing):
            wanted[missing] = True
            missing = shapes.fathers[missing]
            missing = missing[~wanted[missing]]
        missing = np.flatnonzero(wanted & ~self._found)
        for layer in np.split(missing, np.flatnonzero(np.diff(shapes.levels[missing])) + 1):
            fathers = shapes.fathers[layer]
            sides = self._turns[fathers] + shapes.ways[layer]
            cells, self._turns[layer] = self.tiling.cross_array(self._cells[fathers], sides)
            if cells.dtype == object:
                self._cells = self._cells.astype(object, copy=False)
            self._cells[layer] = cells
        self.slots.update(zip(self._cells[missing].tolist(), missing.tolist(), strict=True))
        self._found = wanted

    def array(self, slots: Indices) -> Cells:
        """The cells in these slots: int64, or Python integers far from the centre."""
        self.find(slots)
        return self._cells[slots]

    def turns(self, slots: Indices) -> Indices:
        """For each of these slots, the number that its cell gives to side 0 of the slot."""
        self.find(slots)
        return self._turns[slots]

    def cells(self, slots: Sequence[int]) -> list[Cell]:
        """The cells in these slots."""
        cells: list[Cell] = self.array(np.array(slots, np.intp)).tolist()
        return cells

    def cell(self, slot: int) -> tuple[Cell, int]:
        """The cell in a slot, and the number that it gives to side 0 of the slot."""
        if not self._found[slot]:
            self.find(np.array([slot]))
        return self._cells.item(slot), self._turns.item(slot)
