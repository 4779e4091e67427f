"""Crossing sides for whole arrays of cells: the formulas of `levels` and `cells`, in int64.

    >>> [found.tolist() for found in LevelArrays(Levels(7, 3)).cross(np.arange(3), np.array(2))]
    [[3, 8, 11], [0, 0, 0]]

Both take the floor of a product too large for int64. A float guesses it to within a few dozen;
the remainder is then small enough to survive overflow, and puts the guess right.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.levels import Levels
from pentagrid.geometry.tree import level_span

Integers: TypeAlias = NDArray[np.int64]
#: Cells as int64, or as Python integers (dtype object) if some may be too large for that.
Cells: TypeAlias = NDArray[Any]

_LARGEST = 1 << 56  # for the numbers that `_divide` takes and gives


def _divide(x: Integers, times: Integers, by: Integers) -> tuple[Integers, Integers]:
    """divmod(x * times, by), exactly."""
    guess = (x * (times / by)).astype(np.int64)
    error, rest = np.divmod(x * times - guess * by, by)
    return guess + error, rest


class LevelArrays:
    """`Levels.cross` for cells below `limit`, and for their neighbours."""

    def __init__(self, levels: Levels) -> None:
        self.p, self.q = levels.p, levels.q
        rows = [levels.level(0)]
        while rows[-1].size < _LARGEST:
            rows.append(levels.level(len(rows)))
        self.limit = rows[-3].first
        self._first, self._size, self._inner, self._cells, self._outer = np.array(
            [(row.first, row.size, row.inner, row.cells or 1, row.outer) for row in rows[:-1]]
        ).T.copy()

    def cross(self, cells: Integers, sides: Integers) -> tuple[Integers, Integers]:
        """The cells across the sides, and their numbers for them. The arguments broadcast."""
        p = self.p
        level, index, edge, rise, forward = self._step(cells, sides)
        foot, _, inward, turn = self._locate(level, index)
        back = np.select(
            [level == 0, rise < 0, rise > 0, forward > 0],
            [edge, inward + edge - (p - 2) * index + foot, foot + inward - 1 - edge, inward],
            p - 1,
        )
        back = np.where(cells == 0, 0, (back + turn * (level > 0)) % p)
        return self._cell(level, index), back

    def across(self, cells: Integers, sides: Integers) -> Integers:
        """The cells alone, in half the time."""
        return self._cell(*self._step(cells, sides)[:2])

    def _cell(self, level: Integers, index: Integers) -> Integers:
        cells: Integers = self._first[level] + index % self._size[level]
        return cells

    def _locate(self, level: Integers, index: Integers) -> tuple[Integers, ...]:
        inner, cells = self._inner[level], self._cells[level]
        below, slack = _divide(-index, inner, cells)
        inward = (slack < inner).astype(np.int64) + (inner - slack > cells)
        return -below, slack, inward, (slack >= inner) & (2 * slack < cells + inner)

    def _step(self, cells: Integers, sides: Integers) -> tuple[Integers, ...]:
        """The level and index reached, the edge crossed, the rise in level, and whether forward."""
        p, q = self.p, self.q
        level = np.searchsorted(self._first, cells, side="right") - 1
        index = cells - self._first[level]
        foot, slack, inward, turn = self._locate(level, index)
        way = (sides - turn) % p
        past = way - inward
        inside, forward = past < 0, way == p - 1
        outside = (past > 0) & ~forward
        edge = np.where(inside, foot - 1 - past, (p - 2) * index - foot + past)
        short = np.where(inside, -1, (slack - past * self._cells[level]) // self._outer[level])
        index = np.where(inside | outside, (q - 2) * edge - index + short, index - 1 + 2 * forward)
        rise = outside.astype(np.int64) - inside
        if not cells.all():
            index = np.where(cells == 0, sides % p * (q - 2), index)
            rise = np.where(cells == 0, 1, rise)
        return level + rise, index, edge, rise, forward


class PentagridArrays:
    """`cells.cross` for cells below `limit`, and for their neighbours."""

    def __init__(self) -> None:
        self._starts = np.array([level_span(level)[0] for level in range(1, 41)])
        self.limit = 5 * level_span(37)[0] - 4
        # The ratio of two levels' sizes is as good as phi^2 for all smaller nodes.
        self._ratio = np.array(level_span(41)[1]), np.array(level_span(40)[1])

    def cross(self, cells: Integers, sides: Integers) -> tuple[Integers, Integers]:
        """The cells across the sides, and their numbers for them. The arguments broadcast."""
        sides = sides % 5
        node, sector = np.divmod(cells + 4, 5)
        son, rest = _divide(node, *self._ratio)
        nephew = son + (rest + self._ratio[0]) // self._ratio[1]
        father, offset = 3 * node + 2 - nephew, sector - 4
        level = np.searchsorted(self._starts, node, side="right")
        first, last = node == self._starts[level - 1], node + 1 == self._starts[level]
        up = np.where(father > 0, 5 * father + offset, 0)
        before = np.where(first, 5 * node + (sector - 1) % 5 - 9, up - 5)
        after = np.where(last, 5 * node + (sector + 1) % 5 + 1, 5 * nephew + offset)
        place = np.where(father > 0, node + 4 - _divide(father + 1, *self._ratio)[0], sector)
        cases = [cells == 0, sides == 0, sides == 4, (sides == 1) & (nephew - son == 2)]
        others = np.select(cases, [sides + 1, up, after, before], 5 * (nephew - 4 + sides) + offset)
        return others, np.select(cases, [0, place, 1, 4], 0)

    def across(self, cells: Integers, sides: Integers) -> Integers:
        """The cells alone."""
        return self.cross(cells, sides)[0]
