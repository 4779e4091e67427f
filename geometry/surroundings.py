"""The cells round any cell: the same shapes everywhere, and only the names differ.

    >>> Surroundings(1).cells([0, 1])
    [1, 0]

A *slot* is a cell near 0(0), standing for the cell that lies in the same place near some other
centre. The slots' frames are worked out once; the cells in them are found as they are asked for.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pentagrid.geometry.cells import CENTRE, Cell, cross
from pentagrid.geometry.isometry import Indices, Points, Reals
from pentagrid.geometry.pentagon import crossing

#: The slots reach this many side-steps: every cell of 2 px in a disc 3,300 px wide.
DEPTH = 10


@dataclass(frozen=True, eq=False)
class Template:
    """Arrays indexed by slot."""

    #: The isometry from the slot's frame to the centre's.
    a: Points
    b: Points
    levels: Indices
    #: Whether the slot is a white node of the tree: one with three sons.
    white: NDArray[np.bool_]
    fathers: list[int]
    #: The side of the father that the slot lies across.
    ways: list[int]
    #: All the slots from the nearest to the furthest, and their hyperbolic distances.
    order: Indices
    distances: Reals

    def within(self, distance: float) -> Indices:
        """The slots whose centres lie within a hyperbolic distance, nearest first."""
        return self.order[: np.searchsorted(self.distances, distance, side="right")]


@cache
def template() -> Template:
    """The 54,726 slots. Costs some 20 ms, once."""
    step_a = np.array([crossing(side, 0).a for side in range(5)])
    step_b = np.array([crossing(side, 0).b for side in range(5)])
    # A row is a node, and its five columns are the sectors: flattened, they are in cell order.
    a, b = step_a[None, :], step_b[None, :]
    slots, black = np.arange(1, 6)[None, :], np.array([False])
    parts: list[tuple[ArrayLike, ...]] = [
        ([1 + 0j], [0j], [0], [0], [0]),
        (step_a, step_b, [1] * 5, [0] * 5, range(5)),
    ]
    whites = [np.arange(6) > 0]
    for depth in range(2, DEPTH + 1):
        row, way = np.nonzero(np.arange(4) > black[:, None])
        black = way == 1 + black[row]
        whites.append(~black.repeat(5))
        down_a, down_b = step_a[way, None], step_b[way, None]
        a, b = a[row] * down_a + b[row] * down_b.conj(), a[row] * down_b + b[row] * down_a.conj()
        fathers = slots[row].ravel()
        parts.append((a.ravel(), b.ravel(), np.full(a.size, depth), fathers, way.repeat(5)))
        slots = slots[-1, -1] + 1 + np.arange(a.size).reshape(a.shape)
    a, b, levels, fathers, ways = (np.concatenate(column) for column in zip(*parts, strict=True))
    distances = 2 * np.arcsinh(np.abs(b))
    order = np.argsort(distances.round(6), kind="stable")
    white = np.concatenate(whites)
    return Template(a, b, levels, white, fathers.tolist(), ways.tolist(), order, distances[order])


class Surroundings:
    """Which cell is in which slot round `centre`. Each slot costs one step, once."""

    def __init__(self, centre: Cell) -> None:
        self.centre = centre
        #: The slots of the cells found so far.
        self.slots: dict[Cell, int] = {centre: CENTRE}
        self._found: dict[int, tuple[Cell, int]] = {CENTRE: (centre, 0)}
        self._asked = np.zeros(len(template().levels), np.bool_)
        self._fathers, self._ways = template().fathers, template().ways

    def find(self, slots: Indices) -> None:
        """Enter these slots' cells in `slots`. Those asked for before cost next to nothing."""
        self.cells(slots[~self._asked[slots]].tolist())
        self._asked[slots] = True

    def cells(self, slots: Sequence[int]) -> list[Cell]:
        """The cells in these slots."""
        found, find = self._found, self._find
        return [(found.get(slot) or find(slot))[0] for slot in slots]

    def cell(self, slot: int) -> tuple[Cell, int]:
        """The cell in a slot, and the number that it gives to side 0 of the slot."""
        return self._found.get(slot) or self._find(slot)

    def _find(self, slot: int) -> tuple[Cell, int]:
        father = self._fathers[slot]
        cell, turn = self._found.get(father) or self._find(father)
        found = self._found[slot] = cross(cell, turn + self._ways[slot])
        self.slots[found[0]] = slot
        return found
