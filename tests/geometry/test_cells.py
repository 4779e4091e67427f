from math import isqrt
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.geometry.cells import (
    ball,
    cell_at,
    cell_name,
    cross,
    facing,
    level,
    neighbours,
    node_and_sector,
    parse_cell,
    short_name,
    sides,
)
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.placement import Placement
from pentagrid.geometry.tree import tier_of

FIBONACCI = [1, 1]
while len(FIBONACCI) < 900:
    FIBONACCI.append(FIBONACCI[-1] + FIBONACCI[-2])

# Fibonacci numbers are where levels end and where n * phi comes closest to an integer.
nodes = st.integers(1, 10**60) | st.builds(
    lambda f, d: max(1, f + d), st.sampled_from(FIBONACCI), st.integers(-2, 2)
)
cells = st.builds(cell_at, nodes, st.integers(1, 5))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("0(0)", "1(1) 1(2) 1(3) 1(4) 1(5) 2(1) 2(2) 2(3) 2(4) 2(5)"),
        ("1(1)", "0(0) 2(1) 3(1) 4(1) 2(2) 1(2) 1(5) 7(1) 10(1) 5(2)"),
        ("2(1)", "1(1) 1(5) 5(1) 6(1) 7(1) 3(1) 0(0) 4(5) 15(1) 18(1)"),
    ],
)
def test_neighbours_are_the_papers(name, expected):
    assert [cell_name(cell) for cell in neighbours(parse_cell(name))] == expected.split()


def first_son(node):
    return node + (node + isqrt(5 * node * node)) // 2


@given(nodes)
def test_first_son_is_exact(node):
    assert cell_at(first_son(node), 2) in sides(cell_at(node, 2))[1:3]


@pytest.mark.parametrize(
    "start", [10**200 + 7, FIBONACCI[-1], FIBONACCI[-2]], ids=["any", "a", "b"]
)
def test_first_sons_are_exact_along_a_deep_walk(start):
    """Products are then made from remembered ones: below, above, beside and far away."""
    chance, cell = Random(1), cell_at(start, 1)
    for ways in ([1, 2, 3], [0], [4], [0], [0, 1, 2, 3, 4], [1], [0]):
        for _ in range(120):
            cell = sides(cell)[chance.choice(ways)]
            node = node_and_sector(cell)[0]
            for n in [node, *[node * 8 // 7] * (chance.random() < 0.05)]:
                assert tier_of(n).first_sons(n) == (first_son(n), first_son(n + 1))


@given(cells | st.integers(0, 300))
def test_adjacency_is_mutual_and_four_cells_meet_at_a_vertex(cell):
    for other, place in zip(*facing(cell), strict=True):
        assert neighbours(other)[place] == cell
    for side in range(5):
        here, way = cell, side
        for _ in range(4):
            here, back = cross(here, way)
            way = back + 1
        assert here == cell


@given(cells)
def test_a_father_is_one_level_up(cell):
    assert level(sides(cell)[0]) == level(cell) - 1


@given(cells)
def test_ball_is_a_breadth_first_search(centre):
    found = {centre}
    for _ in range(4):
        found |= {other for cell in found for other in sides(cell)}
    assert sorted(ball(centre, 4)) == sorted(found)


@given(cells, st.integers(0, 4), cells)
def test_a_placement_keeps_the_order_of_sides_and_can_be_undone(at, rotation, cell):
    placement = Placement(at, rotation)
    images, around = placement.map(sides(cell)), list(sides(placement(cell)))
    assert images in [around[k:] + around[:k] for k in range(5)]
    assert placement.inverse() @ placement == Placement()


def test_names_of_any_size():
    cell = cell_at(10**5000 + 42, 3)
    assert parse_cell(cell_name(cell)) == cell
    assert short_name(cell) == "100…00042(3)"
    assert (short_count(12345), short_count(10**5000)) == ("12,345", "1.00e5000")
    assert parse_cell(" 2 (1) ") == parse_cell("2(1)")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("1(6)", "1 to 5"), ("0(1)", "centre"), ("3", "node"), ("9" * 100_001 + "(1)", "deep")],
    ids=["sector", "centre", "shape", "depth"],
)
def test_bad_names(name, cause):
    with pytest.raises(ValueError, match=cause):
        parse_cell(name)
