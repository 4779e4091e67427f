"""A tiling as a value, so that what lies above it need not know which one it is.

>>> [PENTAGRID.cell_name(cell) for cell in PENTAGRID.sides(PENTAGRID.parse_cell("1(1)"))]
['0(0)', '2(1)', '3(1)', '4(1)', '2(2)']
"""

from dataclasses import dataclass

from pentagrid.geometry import cells
from pentagrid.geometry.cells import Cell


@dataclass(frozen=True)
class Tiling:
    """The tiling {p,q}: cells with p sides, q round each vertex. Its centre is the cell 0."""

    p: int
    q: int

    def __str__(self) -> str:
        return f"{{{self.p},{self.q}}}"

    parse_cell = staticmethod(cells.parse_cell)
    cell_name = staticmethod(cells.cell_name)
    short_name = staticmethod(cells.short_name)
    level = staticmethod(cells.level)
    cross = staticmethod(cells.cross)
    neighbours = staticmethod(cells.neighbours)
    facing = staticmethod(cells.facing)
    ball = staticmethod(cells.ball)

    def sides(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells across the sides, counter-clockwise from the father."""
        return cells.sides(cell)


PENTAGRID = Tiling(5, 4)
