"""The cells round any cell: the same shapes everywhere, and only the names differ.

    >>> Surroundings(1).cells([0, 1]), Surroundings(1, Tiling.of(7, 3)).cells([0, 1, 2])
    ([1, 0], [1, 0, 7])

A *slot* is the number of a cell near the centre, standing for the cell that lies in the same place
near some other. The slots' frames are worked out once; their cells are found as they are asked for.
"""

from collections.abc import Callable, Sequence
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
#: No slot is further off than this: a cell there is a few hundred roundings of a float across.
FURTHEST = 30.0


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

    @cached_property
    def order(self) -> Indices:
        """All the slots, from the nearest to the furthest."""
        return np.argsort((2 * np.arcsinh(np.abs(self.b))).round(6), kind="stable")

    @cached_property
    def distances(self) -> Reals:
        """The hyperbolic distances of the slots in `order`."""
        return 2 * np.arcsinh(np.abs(self.b[self.order]))

    def sons(self, slots: Indices, distance: float = inf) -> "Template":
        """The sons of these slots that lie within a hyperbolic distance of the centre."""
        step_a, step_b = _steps(self.tiling)
        a, b = self.a[slots], self.b[slots]
        beside = a[:, None] * step_b + b[:, None] * step_a.conj()
        rows, ways = np.nonzero(np.abs(beside) <= sinh(distance / 2))
        others, backs = self.tiling.cross_array(self.cells[slots[rows]], ways)
        sons = np.flatnonzero((backs == 0) & (others != CENTRE))
        sons = sons[np.argsort(others[sons])]
        rows, ways = rows[sons], ways[sons]
        a, b = a[rows] * step_a[ways] + b[rows] * step_b[ways].conj(), beside[rows, ways]
        fathers = slots[rows]
        return Template(self.tiling, others[sons], a, b, self.levels[fathers] + 1, fathers, ways)

    def __add__(self, more: "Template") -> "Template":
        names = ("cells", "a", "b", "levels", "fathers", "ways")
        columns = (np.concatenate([getattr(self, name), getattr(more, name)]) for name in names)
        return Template(self.tiling, *columns)

    def __len__(self) -> int:
        return len(self.cells)

    @cached_property
    def _by_cell(self) -> Indices:
        return np.argsort(self.cells)

    def neighbours(self, slots: Indices, sides_only: bool) -> Indices:
        """A row for each slot: the slots of its neighbours, with -1 for one that has none."""
        width = self.tiling.p if sides_only else self.tiling.neighbour_count
        known = self._around.get(width)
        if known is None:
            known = self._around[width] = np.full((len(self), width), -2, np.int32)
        new = slots[known[slots, 0] == -2]  # those that have not been asked for before
        if len(new):
            cells = self.tiling.neighbour_array(self.cells[new], sides_only)
            places = self.cells.searchsorted(cells, sorter=self._by_cell)
            found = self._by_cell.take(places, mode="clip")
            known[new] = np.where(self.cells[found] == cells, found, -1)
        return known[slots].astype(np.intp)

    @cached_property
    def _around(self) -> dict[int, NDArray[np.int32]]:
        return {}

    def within(self, distance: float) -> Indices:
        """The slots whose centres lie within a hyperbolic distance, nearest first."""
        return self.order[: np.searchsorted(self.distances, distance, side="right")]


@lru_cache(maxsize=8)
def template(tiling: Tiling = PENTAGRID) -> Template:
    """The slots of a tiling: some 10,000 to 100,000, worked out once."""
    shape = tiling.shape
    # The camera may be anywhere in its cell.
    radius = shape.visible_distance(DISC_WIDTH / 2, 2) + shape.circumradius
    deepest, radius = (DEPTH, inf) if tiling is PENTAGRID else (inf, radius)
    shapes = _centre_alone(tiling)
    first = 0
    while first < len(shapes) and shapes.levels[-1] < deepest:
        youngest = np.arange(first, len(shapes))
        first = len(shapes)
        shapes += shapes.sons(youngest, radius)
    return shapes


def _centre_alone(tiling: Tiling) -> Template:
    zero = np.zeros(1, np.int64)
    return Template(tiling, zero, np.ones(1, complex), np.zeros(1, complex), zero, zero, zero)


@lru_cache(maxsize=8)
def _steps(tiling: Tiling) -> tuple[Points, Points]:
    """The coefficients of the isometry from a son's frame, for each side that he may lie across."""
    steps = [tiling.shape.crossing(side, 0) for side in range(tiling.p)]
    return np.array([step.a for step in steps]), np.array([step.b for step in steps])


class Surroundings:
    """Which cell is in which slot round `centre`. Each slot costs one step, once.

    Ask for many slots at a time: their steps are then taken as arrays.
    """

    def __init__(
        self, centre: Cell, tiling: Tiling = PENTAGRID, shapes: Template | None = None
    ) -> None:
        self.centre = centre
        self.tiling = tiling
        self.template = shapes or template(tiling)
        #: The slots of the cells found so far.
        self.slots: dict[Cell, int] = {centre: 0}
        count = len(self.template)
        self._cells: Cells = np.zeros(count, np.int64 if centre < tiling.array_limit else object)
        self._turns: Indices = np.zeros(count, np.int64)
        self._found: NDArray[np.bool_] = np.zeros(count, np.bool_)
        self._cells[0] = centre
        self._found[0] = True

    def find(self, slots: Indices) -> None:
        """Enter these slots' cells in `slots`. Those asked for before cost next to nothing."""
        shapes = self.template
        missing = slots[~self._found[slots]]
        if not len(missing):
            return
        wanted = self._found.copy()
        while len(missing):
            wanted[missing] = True
            missing = shapes.fathers[missing]
            missing = missing[~wanted[missing]]
        missing = np.flatnonzero(wanted & ~self._found)
        missing = missing[np.argsort(shapes.levels[missing], kind="stable")]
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


class GrowingSurroundings(Surroundings):
    """Surroundings whose slots are made as a search comes to them.

    A band or a half-plane shows cells much further off than a disc does, but only in a few
    directions: all the slots within that distance would be far too many.
    """

    def __init__(self, centre: Cell, tiling: Tiling = PENTAGRID) -> None:
        super().__init__(centre, tiling, _centre_alone(tiling))
        #: For each slot and side, the son there; 0 for none, and -1 until it has been searched.
        self._sons = np.full((1, tiling.p), -1)

    def search(self, wanted: Callable[[Points, Points], NDArray[np.bool_]]) -> Indices:
        """Slot 0, and each son of a slot found whose frame, given as `a` and `b`, is wanted."""
        layers = [np.zeros(1, np.intp)]
        while len(layer := layers[-1]):
            unsearched = layer[self._sons[layer, 0] < 0]
            if len(unsearched):
                self._add_sons(unsearched)
            sons = self._sons[layer].ravel()
            sons = sons[sons > 0]
            layers.append(sons[wanted(self.template.a[sons], self.template.b[sons])])
        return np.concatenate(layers)

    def _add_sons(self, slots: Indices) -> None:
        sons = self.template.sons(slots, FURTHEST)
        count = len(sons)
        self._sons[slots] = 0
        self._sons[sons.fathers, sons.ways] = len(self.template) + np.arange(count)
        self._sons = np.concatenate([self._sons, np.full((count, self.tiling.p), -1)])
        self.template += sons
        self._cells = np.append(self._cells, np.zeros(count, self._cells.dtype))
        self._turns = np.pad(self._turns, (0, count))
        self._found = np.pad(self._found, (0, count))
