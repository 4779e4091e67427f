"""Adjacency as arrays, held against adjacency cell by cell."""

from random import Random

import numpy as np
import pytest
from reference import TILINGS

from pentagrid.geometry.tiling import PENTAGRID, Tiling


def samples(tiling):
    """Cells of every size up to the limit, with both ends of the levels."""
    chance, top = Random(3), tiling.level(tiling.array_limit - 1)
    cells = [0, *(tiling.array_limit - 1 - chance.randrange(10**11) for _ in range(8))]
    for level in {1, 2, 3, top // 2, top - 1, top}:
        size = tiling.level_size(level)
        cells += [tiling.cell_on(level, k) for k in (0, size - 1, chance.randrange(size))]
    return cells


@pytest.mark.parametrize("tiling", TILINGS, ids=str)
def test_arrays_agree_with_single_cells(tiling):
    cells = samples(tiling)
    assert max(cells) == tiling.array_limit - 1 > 10**11
    found = tiling.neighbour_array(np.array(cells))
    assert found.dtype == np.int64
    assert found.tolist() == [list(tiling.neighbours(cell)) for cell in cells]
    assert (tiling.neighbour_array(np.array(cells), sides_only=True) == found[:, : tiling.p]).all()
    cells, sides = np.repeat(cells, tiling.p), np.arange(len(cells) * tiling.p)
    expected = list(map(tiling.cross, cells.tolist(), sides.tolist()))
    assert list(zip(*tiling.cross_array(cells, sides), strict=True)) == expected


@pytest.mark.parametrize("tiling", [PENTAGRID, Tiling.of(7, 3), Tiling.of(3, 7)], ids=str)
def test_a_long_array_has_no_seams(tiling):
    cells = np.arange(6000)
    assert tiling.neighbour_array(cells).tolist() == [
        list(tiling.neighbours(k)) for k in range(6000)
    ]


@pytest.mark.parametrize("tiling", [PENTAGRID, Tiling.of(7, 3), Tiling.of(4, 6)], ids=str)
@pytest.mark.parametrize("large", [2**62, 10**100], ids=["int64", "object"])
def test_cells_past_the_limit_stay_exact(tiling, large):
    cells = [large, 0, tiling.array_limit, *range(40)]
    found = tiling.neighbour_array(np.array(cells))
    assert found.tolist() == [list(tiling.neighbours(cell)) for cell in cells]
    assert {type(cell) for cell in found.ravel()} == {int}
    others, backs = tiling.cross_array(np.array(cells), np.full(len(cells), 2))
    assert list(zip(others, backs, strict=True)) == [tiling.cross(cell, 2) for cell in cells]


def test_no_cells_have_no_neighbours():
    none = np.zeros(0, np.int64)
    assert PENTAGRID.neighbour_array(none).shape == (0, 10)
    assert [len(found) for found in PENTAGRID.cross_array(none, none)] == [0, 0]
