"""A tiling as a value, so that what lies above it need not know which one it is.

    >>> heptagrid = Tiling.of(7, 3)
    >>> [heptagrid.cell_name(cell) for cell in heptagrid.sides(heptagrid.parse_cell("@1"))]
    ['0(0)', '1(7)', '2(1)', '3(1)', '4(1)', '2(2)', '1(2)']
    >>> squares = Tiling.of(4, 5)
    >>> squares.cell_name(squares.parse_cell("@1.1.1.1")), len(squares.neighbours(0))
    ('@4', 12)

Cells are the integers from 0, the centre, upward. Sides are counted from 0, counter-clockwise from
a cell's father, which is its neighbour on the way to the centre. Vertex k lies between sides k - 1
and k.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from pentagrid.geometry import cells, names
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.levels import Levels
from pentagrid.geometry.tree import GROWTH, level_span

if TYPE_CHECKING:  # a railway runs without numpy, which is slow to import
    from pentagrid.geometry.arrays import Cells, Integers, LevelArrays, PentagridArrays
    from pentagrid.geometry.shape import Shape

#: What p and q may be.
ORDERS = range(3, 13)

_FEW = 24  # so few cells are quicker one by one than as an array
_BATCH = 16_384  # neighbours worked out at a time, so that the arrays stay in the processor's cache


class Tiling:
    """The tiling {p,q}: cells with p sides, q round each vertex. Get one with `Tiling.of`."""

    def __init__(self, p: int, q: int) -> None:
        self.p, self.q = p, q
        #: How many cells share a side or a vertex with a cell.
        self.neighbour_count = p * (q - 2)
        self._levels = Levels(p, q)
        #: About how many times as large each level is as the one before.
        self.growth = self._levels.growth

    @staticmethod
    def of(p: int, q: int) -> Tiling:
        """The one value for {p,q}. Raises ValueError with the cause if there is none."""
        if not all(type(order) is int and order in ORDERS for order in (p, q)):
            raise ValueError(
                f"the p and q of a tiling are whole numbers from {ORDERS[0]} to {ORDERS[-1]}"
            )
        if (p - 2) * (q - 2) <= 4:
            kind = "the flat plane" if (p - 2) * (q - 2) == 4 else "the sphere"
            raise ValueError(
                f"{{{p},{q}}} tiles {kind}: a hyperbolic tiling has (p - 2)(q - 2) > 4, "
                "as {5,4} and {7,3} do"
            )
        return _tiling(p, q)

    @staticmethod
    def parse(text: str) -> Tiling:
        """The tiling written as `{7,3}` or `7,3`. Raises ValueError with the cause."""
        match = re.fullmatch(r"[{\[(]?(\d{1,9}),(\d{1,9})[}\])]?", "".join(text.split()))
        if not match:
            raise ValueError("a tiling is written {p,q}, as {7,3} is: p sides, q cells at a vertex")
        return Tiling.of(int(match[1]), int(match[2]))

    def __str__(self) -> str:
        return f"{{{self.p},{self.q}}}"

    def __repr__(self) -> str:
        return f"Tiling.of({self.p}, {self.q})"

    def __reduce__(self) -> tuple[Callable[[int, int], Tiling], tuple[int, int]]:
        return Tiling.of, (self.p, self.q)

    @cached_property
    def shape(self) -> Shape:
        """The polygon that each cell is."""
        from pentagrid.geometry.shape import Shape

        return Shape(self.p, self.q)

    def parse_cell(self, name: str) -> Cell:
        """The cell with a name. Raises ValueError with the cause."""
        return names.parse_walk(name, self.p, self.cross)

    def cell_name(self, cell: Cell) -> str:
        """The one name that a cell is printed by, in full."""
        return names.walk_name(cell, self.cross)

    def short_name(self, cell: Cell) -> str:
        """The name for screens and messages: a long one loses a part."""
        return names.short_walk_name(cell, self.cross)

    def level(self, cell: Cell) -> int:
        """The fewest steps from the centre to a cell, each across a side or a vertex.

        On the pentagrid, as in the paper, only steps across sides count.
        """
        return self._levels.level_of(cell).number

    def level_size(self, level: int) -> int:
        """The number of cells on a level."""
        return self._levels.level(level).size

    def position(self, cell: Cell) -> tuple[int, int]:
        """A cell's level, and its place there, counter-clockwise from 0."""
        level = self._levels.level_of(cell)
        return level.number, cell - level.first

    def cell_on(self, level: int, place: int) -> Cell:
        """The cell with a position: the opposite of `position`."""
        return self._levels.level(level).first + place

    def sector(self, cell: Cell) -> int:
        """Which of the p equal parts round the centre holds a cell, from 1; 0 for the centre."""
        level, place = self.position(cell)
        return self.p * place // self.level_size(level) + 1 if cell else 0

    def sides(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells across the sides, counter-clockwise from the father."""
        return self._levels.sides(cell)

    def cross(self, cell: Cell, side: int) -> tuple[Cell, int]:
        """The cell across a side (taken modulo p), and that cell's number for the same side."""
        return self._levels.cross(cell, side)

    def neighbours(self, cell: Cell) -> tuple[Cell, ...]:
        """The p cells across the sides, then q - 3 at each vertex, all counter-clockwise."""
        return self.sides(cell) if self.q == 3 else self.facing(cell)[0]

    def facing(self, cell: Cell) -> tuple[tuple[Cell, ...], tuple[int, ...]]:
        """The neighbours, and the place that `cell` has among the neighbours of each."""
        p = self.p
        each = self.q - 3  # neighbours at a vertex
        cross = self._levels.cross
        found = [cross(cell, side) for side in range(p)]
        for other, back in found[-1:] + found[:-1]:
            for left in reversed(range(each)):
                other, back = cross(other, back - 1)
                found.append((other, p + back * each + left))
        around, places = zip(*found, strict=True)
        return around, places

    def rotation(self, sides_only: bool = False) -> tuple[int, ...]:
        """The places of the neighbours in the order that begins one side later."""
        p = self.p
        each = 0 if sides_only else self.q - 3
        return (*range(1, p), 0, *range(p + each, p + p * each), *range(p, p + each))

    def reflection(self, sides_only: bool = False) -> tuple[int, ...]:
        """The places of the neighbours in the order that runs clockwise from the same side."""
        p = self.p
        each = 0 if sides_only else self.q - 3
        corners = (p + (2 * each - 1 - k) % (p * each) for k in range(p * each))
        return (*(-side % p for side in range(p)), *corners)

    def ball(self, centre: Cell, radius: int) -> list[Cell]:
        """The cells within `radius` side-steps, nearest first: up to p(p - 1)^radius of them."""
        found = {centre: None}
        layer = [centre]
        for _ in range(radius):
            beside = (other for cell in layer for other in self.sides(cell))
            layer = [other for other in dict.fromkeys(beside) if other not in found]
            found.update(dict.fromkeys(layer))
        return list(found)

    @property
    def array_limit(self) -> Cell:
        """Cells below this, which is over 10^11, are worked on as int64; the rest one by one."""
        return self._arrays.limit

    def neighbour_array(self, cells: Cells, sides_only: bool = False) -> Cells:
        """`neighbours` or `sides` of each cell, a row each: int64 if all are below the limit."""
        import numpy as np

        width = self.p if sides_only else self.neighbour_count
        small = cells < self.array_limit
        if not small.all():
            found = np.empty((len(cells), width), object)
            found[small] = self.neighbour_array(cells[small], sides_only)
            around = self.sides if sides_only else self.neighbours
            found[~small] = np.array([around(cell) for cell in cells[~small].tolist()], object)
            return found
        cells = cells.astype(np.int64, copy=False)
        found = np.empty((len(cells), width), np.int64)
        rows = _BATCH // self.p
        for start in range(0, len(cells), rows):
            self._fill(found[start : start + rows].T, cells[start : start + rows])
        return found

    def cross_array(self, cells: Cells, sides: Integers) -> tuple[Cells, Integers]:
        """`cross` for each cell and its side: int64 if all the cells are below the limit."""
        import numpy as np

        small = cells.max(initial=CENTRE) < self.array_limit
        if small and len(cells) > _FEW:
            return self._arrays.cross(cells.astype(np.int64, copy=False), sides)
        found = np.array(list(map(self.cross, cells.tolist(), sides.tolist())), object)
        others, backs = found.reshape(-1, 2).T
        return others.astype(np.int64) if small else others, backs.astype(np.int64)

    @cached_property
    def _arrays(self) -> LevelArrays | PentagridArrays:
        from pentagrid.geometry.arrays import LevelArrays

        return LevelArrays(self._levels)

    def _fill(self, found: Integers, cells: Integers) -> None:
        """Write the neighbours of `cells` into `found`, a row for each place."""
        import numpy as np

        p = self.p
        each = self.q - 3
        sides = np.arange(p)[:, None]
        if len(found) == p:
            found[:] = self._arrays.across(cells, sides)
            return
        others, backs = self._arrays.cross(cells, sides - 1)
        found[:p] = np.roll(others, -1, axis=0)
        for k in range(each - 1):
            others, backs = self._arrays.cross(others, backs - 1)
            found[p + k :: each] = others
        found[p + each - 1 :: each] = self._arrays.across(others, backs - 1)


class _Heptagrid(Tiling):
    """{7,3}, whose cells have Margenstern's names: seven sectors, each a Fibonacci tree."""

    def parse_cell(self, name: str) -> Cell:
        if names.is_walk(name):
            return super().parse_cell(name)
        node, sector = names.parse_node(name, 7)
        if not node:
            return CENTRE
        level = self._levels.level_of(7 * node)
        return level.first + (sector - 1) * level.cells + node - 1 - level.first // 7

    def cell_name(self, cell: Cell) -> str:
        if not cell:
            return names.node_name(0, 0)
        level = self._levels.level_of(cell)
        sector, place = divmod(cell - level.first, level.cells)
        return names.node_name(level.first // 7 + 1 + place, sector + 1)

    def short_name(self, cell: Cell) -> str:
        return names.shortened(self.cell_name(cell))


class _Pentagrid(Tiling):
    """{5,4}, with the paper's numbering: see `cells`."""

    def __init__(self) -> None:
        super().__init__(5, 4)
        self.growth = GROWTH

    parse_cell = staticmethod(cells.parse_cell)
    cell_name = staticmethod(cells.cell_name)
    short_name = staticmethod(cells.short_name)
    level = staticmethod(cells.level)
    sides = staticmethod(cells.sides)
    cross = staticmethod(cells.cross)
    neighbours = staticmethod(cells.neighbours)
    facing = staticmethod(cells.facing)
    ball = staticmethod(cells.ball)

    def sector(self, cell: Cell) -> int:
        return cell and (cell - 1) % 5 + 1

    def level_size(self, level: int) -> int:
        return 5 * level_span(level)[1] or 1

    def position(self, cell: Cell) -> tuple[int, int]:
        level = cells.level(cell)
        node, sector = cells.node_and_sector(cell)
        first, size = level_span(level)
        return level, (sector - 1) * size + node - first if cell else 0

    def cell_on(self, level: int, place: int) -> Cell:
        if not level:
            return CENTRE
        first, size = level_span(level)
        sector, place = divmod(place, size)
        return cells.cell_at(first + place, sector + 1)

    @cached_property
    def _arrays(self) -> PentagridArrays:
        from pentagrid.geometry.arrays import PentagridArrays

        return PentagridArrays()


@cache
def _tiling(p: int, q: int) -> Tiling:
    if (p, q) == (5, 4):
        return _Pentagrid()
    return _Heptagrid(p, q) if (p, q) == (7, 3) else Tiling(p, q)


PENTAGRID = Tiling.of(5, 4)
