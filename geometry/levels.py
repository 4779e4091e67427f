"""The cells of any hyperbolic tiling {p,q} and their adjacency, in exact integers.

    >>> Levels(7, 3).sides(1), [Levels(7, 3).level(n).size for n in range(5)]
    ((0, 7, 8, 9, 10, 11, 2), [1, 7, 21, 56, 147])

Level 0 is the centre, and level n + 1 is the ring of cells that touch level n from outside. Cells
are numbered level by level, counter-clockwise; a cell's *index* is its place on its level.

A *spoke* is a side between two cells of one level: spoke i comes just before the cell of index i.
It runs from a vertex of the level's inner border, its *foot*, to one of the outer border. If a
level has b cells and its inner border a vertices, the foot of spoke i is vertex ceil(i * a / b):
the spokes are spread as evenly as whole numbers allow. That holds on level 1, and counting the p
sides of each cell and the q sides at each vertex carries it from each level to the next. The same
counts give all the rest. Edge v of a border runs from its vertex v to its vertex v + 1, and

    spoke i ends at vertex (p - 2) * i - foot + 1 of the outer border;
    the cell outside edge v of the inner border is floor(v * b / a);
    the indices of the two cells at edge v add up to (q - 2) * v - 1.
"""

from functools import lru_cache
from math import log, sqrt

from pentagrid.geometry.cells import CENTRE, Cell

_LEVELS_KEPT = 256
_SHORT = 1 << 300  # below this, dividing afresh is quicker than starting from a known spoke


class Level:
    """One ring of cells. `cells`, `inner` and `outer` count a p-th of it and of its borders."""

    def __init__(self, p: int, q: int, number: int, inner: int, cells: int) -> None:
        self.p, self.q, self.number = p, q, number
        self.inner, self.cells, self.outer = inner, cells, (p - 2) * cells - inner
        self.size = p * cells or 1
        before = (2 * cells - (q - 2) * (inner + 1)) // ((p - 2) * (q - 2) - 4)
        self.first: Cell = 1 + p * before if number else CENTRE
        self._known = 0, 0, 0  # an index, a vertex near its foot, and their slack

    def locate(self, index: int) -> tuple[int, int, int, int]:
        """A cell's foot, its slack, how many of its sides face inward, and its turn.

        The slack is what rounding up added to the foot, times `cells`. A cell that meets the
        level inside only at a vertex has as its father the cell beside it on the shorter way round
        that vertex: the one before it (turn 0) or the one after it (turn 1).
        """
        inner, cells = self.inner, self.cells
        if cells < _SHORT:
            below, slack = divmod(-index * inner, cells)
            foot = -below
        else:
            # From a spoke nearby, the division costs the length of the numbers, not its square.
            known, foot, slack = self._known
            laps, ahead = divmod(index - known + (self.size >> 1), self.size)
            below, slack = divmod(slack - (ahead - (self.size >> 1)) * inner, cells)
            foot += laps * self.p * inner - below
            self._known = index, foot, slack
        if slack < inner:
            return foot, slack, 1 if inner - slack <= cells else 2, 0
        return foot, slack, 0, 1 if 2 * slack < cells + inner else 0

    def following(self) -> "Level":
        """The next level outward."""
        cells = (self.q - 2) * self.outer - self.cells
        level = Level(self.p, self.q, self.number + 1, self.outer, cells)
        index, foot, slack = self._known
        head = (self.p - 2) * index - foot
        level._known = (self.q - 2) * head - index, head, slack
        return level

    def preceding(self) -> "Level":
        """The next level inward."""
        cells = (self.q - 2) * self.inner - self.cells
        level = Level(self.p, self.q, self.number - 1, (self.p - 2) * cells - self.inner, cells)
        index, foot, slack = self._known
        index = (self.q - 2) * foot - index
        level._known = index, (self.p - 2) * index - foot, slack
        return level


class Levels:
    """All the levels of a tiling. Near a recent cell, a step costs the length of its number."""

    def __init__(self, p: int, q: int) -> None:
        self.p, self.q = p, q
        trace = (p - 2) * (q - 2) - 2
        #: About how many times as large each level is as the one before.
        self.growth = (trace + sqrt(trace * trace - 4)) / 2
        self._levels: dict[int, Level] = {}
        self._locate = lru_cache(maxsize=256)(self._located)

    def level(self, number: int) -> Level:
        """One of the levels."""
        levels = self._levels
        if level := levels.get(number):
            return level
        if level := levels.get(number - 1):
            level = level.following()
        elif level := levels.get(number + 1):
            level = level.preceding()
        else:
            p, q = self.p - 2, self.q - 2
            import numpy as np  # few runs get so far, and it is slow to import

            outward = np.array([[-1, p], [-q, p * q - 1]], object)
            inner, cells = -np.linalg.matrix_power(outward, number)[:, 0]
            level = Level(self.p, self.q, number, inner, cells)
        if len(levels) >= _LEVELS_KEPT:
            levels.clear()
        levels[number] = level
        return level

    def level_of(self, cell: Cell) -> Level:
        """The level that holds a cell."""
        level = self.level(int(log(cell // (self.p * (self.q - 2)) + 1, self.growth)) + 1)
        while cell < level.first:
            level = self.level(level.number - 1)
        while cell - level.first >= level.size:
            level = self.level(level.number + 1)
        return level

    def sides(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells across the sides, counter-clockwise from the father."""
        p, q = self.p, self.q
        if not cell:
            return tuple(range(1, p * (q - 2) + 1, q - 2))
        level, index, foot, slack, inward, turn = self._locate(cell)
        inside, outside = self.level(level.number - 1), self.level(level.number + 1)
        found = [
            inside.first + ((q - 2) * edge - index - 1) % inside.size
            for edge in range(foot + inward - 1, foot - 1, -1)
        ]
        found.append(level.first + (index - 1) % level.size)
        son = (q - 2) * ((p - 2) * index - foot) - index
        found += [
            outside.first
            + (son + (q - 2) * k + (slack - k * level.cells) // level.outer) % outside.size
            for k in range(1, p - 1 - inward)
        ]
        after = level.first + (index + 1) % level.size
        return (after, *found) if turn else (*found, after)

    def cross(self, cell: Cell, side: int) -> tuple[Cell, int]:
        """The cell across a side (taken modulo p), and that cell's number for the same side."""
        p, q = self.p, self.q
        if not cell:
            return 1 + side % p * (q - 2), 0
        level, index, foot, slack, inward, turn = self._locate(cell)
        # Counter-clockwise come the inward sides, a spoke, the outward sides and the other spoke.
        way = (side - turn) % p
        if way < inward:
            edge = foot + inward - 1 - way
            if level.number == 1:
                return CENTRE, edge
            level, index = self.level(level.number - 1), (q - 2) * edge - index - 1
            foot, _, inward, turn = level.locate(index)
            back = inward + edge - (p - 2) * index + foot
        elif inward < way < p - 1:
            edge = (p - 2) * index - foot + way - inward
            index = (q - 2) * edge - index + (slack - (way - inward) * level.cells) // level.outer
            level = self.level(level.number + 1)
            foot, _, inward, turn = level.locate(index)
            back = foot + inward - 1 - edge
        else:
            index += 1 if way == p - 1 else -1
            _, _, inward, turn = level.locate(index)
            back = inward if way == p - 1 else p - 1
        return level.first + index % level.size, (back + turn) % p

    def _located(self, cell: Cell) -> tuple[Level, int, int, int, int, int]:
        level = self.level_of(cell)
        index = cell - level.first
        return level, index, *level.locate(index)
