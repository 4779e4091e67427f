"""The moves of the pentagrid onto itself that do not flip it.

>>> from pentagrid.geometry.cells import cell_name, parse_cell
>>> moved = Placement(parse_cell("1(3)"), rotation=0)
>>> cell_name(moved(parse_cell("1(1)")))
'0(0)'
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from pentagrid.geometry.cells import CENTRE, Cell, cross, side_towards


@dataclass(frozen=True)
class Placement:
    """A move that takes `0(0)` to `cell`, and its side k to side `k + rotation` of `cell`."""

    cell: Cell = CENTRE
    rotation: int = 0

    @classmethod
    def matching(cls, source: tuple[Cell, Cell], target: tuple[Cell, Cell]) -> Self:
        """The placement that takes one step, a pair of cells that share a side, to another."""
        cell, image = source[0], target[0]
        turn = side_towards(*target) - side_towards(*source)
        while cell != CENTRE:
            cell, back = cross(cell, 0)
            image, image_back = cross(image, turn)
            turn = image_back - back
        return cls(image, turn % 5)

    def __call__(self, cell: Cell) -> Cell:
        """The image of one cell. Costs a step for each level of `cell`."""
        return self.map([cell])[0]

    def __matmul__(self, inner: "Placement") -> "Placement":
        """`inner` first, then this."""
        image, turn = self._follow(inner.cell, {CENTRE: (self.cell, self.rotation)})
        return Placement(image, (turn + inner.rotation) % 5)

    def inverse(self) -> "Placement":
        """The placement that undoes this one."""
        return Placement.matching((self.cell, cross(self.cell, self.rotation)[0]), (CENTRE, 1))

    def map(self, cells: Iterable[Cell]) -> list[Cell]:
        """The images of many cells. Costs a step for each distinct ancestor."""
        known = {CENTRE: (self.cell, self.rotation)}
        return [self._follow(cell, known)[0] for cell in cells]

    @staticmethod
    def _follow(cell: Cell, known: dict[Cell, tuple[Cell, int]]) -> tuple[Cell, int]:
        path = []
        while cell not in known:
            father, side = cross(cell, 0)
            path.append((cell, side))
            cell = father
        image, turn = known[cell]
        for cell, side in reversed(path):
            image, turn = known[cell] = cross(image, side + turn)
        return image, turn
