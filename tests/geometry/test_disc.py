"""The float geometry, held against the integer grid and against identities."""

import cmath
import random
from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.geometry.cells import CENTRE, ball, cell_at, corner, cross, level, sides
from pentagrid.geometry.geodesics import bends, beziers, geodesics
from pentagrid.geometry.isometry import Isometry, distance
from pentagrid.geometry.placement import Placement
from pentagrid.geometry.routes import relative, separation, waypoint
from pentagrid.geometry.surroundings import DEPTH, Surroundings, template
from pentagrid.geometry.tiling import PENTAGRID

SHAPE = PENTAGRID.shape
points = st.builds(cmath.rect, st.floats(0, 0.98), st.floats(-pi, pi))
isometries = st.builds(
    lambda point, angle: Isometry.translation(point) @ Isometry.rotation(angle),
    points,
    st.floats(-pi, pi),
)
# The last two lie on the border between two sectors, where no ancestor is shared but the centre.
CENTRES = [CENTRE, 7, 10**420 + 3, cell_at(1346269, 2), cell_at(1346268, 5)]


def walk(cell, steps, seed, turns=(2, 3)):
    chance, side, cells = random.Random(seed), seed % 5, [cell]
    for _ in range(steps):
        cell, back = cross(cell, side)
        side = back + chance.choice(turns)
        cells.append(cell)
    return cells


@given(isometries, points, points)
def test_an_isometry_keeps_distances(move, first, second):
    assert distance(move @ first, move @ second) == pytest.approx(distance(first, second), abs=1e-8)


@given(isometries, isometries, st.lists(points, min_size=1, max_size=5))
def test_products_and_inverses_act_on_arrays(outer, inner, some):
    array = np.array(some)
    assert (outer @ inner) @ array == pytest.approx([outer @ (inner @ z) for z in some], abs=1e-9)
    assert outer.inverse() @ (outer @ array) == pytest.approx(array, abs=1e-9)


@given(points, points)
def test_carrying_takes_one_point_to_the_other_without_turning(start, end):
    move = Isometry.carrying(start, end)
    assert move @ start == pytest.approx(end, abs=1e-9)
    assert move.angle == 0


def test_the_central_cell_stands_as_in_the_paper():
    assert np.abs(SHAPE.vertices) == pytest.approx([0.3979754268] * 5)
    for sector in range(1, 6):
        expected = cmath.rect(0.5558929703, np.radians(126 + 72 * (sector - 1)))
        assert relative(CENTRE, cell_at(1, sector)).centre == pytest.approx(expected)
    assert cmath.phase(relative(CENTRE, cell_at(2, 1)).centre) == pytest.approx(pi / 2)


@pytest.mark.parametrize("centre", CENTRES, ids=range(5))
def test_neighbours_in_the_grid_share_sides_and_vertices_in_the_disc(centre):
    def vertices(cell):
        return relative(centre, cell) @ SHAPE.vertices

    for cell in ball(centre, 4):
        own = vertices(cell)
        for side in range(5):
            other, back = cross(cell, side)
            shared = vertices(other)[[(back + 1) % 5, back]]
            assert np.abs(own[[side, (side + 1) % 5]] - shared).max() < 1e-10
            assert np.abs(vertices(corner(cell, side)) - own[side]).min() < 1e-10


@given(isometries)
def test_every_angle_is_right(move):
    here = move @ SHAPE.vertices
    ahead, behind = (
        (there - here) * np.exp(1j * bends(here, there))
        for there in (np.roll(here, -1), np.roll(here, 1))
    )
    assert np.angle(behind / ahead) == pytest.approx([pi / 2] * 5)


@pytest.mark.parametrize("miss", [0, 1e-15, 1e-12, 1e-9, 1e-6, 0.3, 0.9])
def test_sides_follow_their_geodesics_however_near_the_middle_they_pass(miss):
    move = Isometry.rotation(1.0) @ Isometry.translation(1j * miss)
    start, end = np.array(move @ -0.26), np.array(move @ 0.26)
    t = np.linspace(0, 1, 9)[:, None]
    cubic = ((1 - t) ** np.arange(4)[::-1] * t ** np.arange(4) * [1, 3, 3, 1]) @ beziers(start, end)
    for curve, error in ((geodesics(start, end, 8), 1e-12), (cubic, 2e-5)):
        diameter = move.inverse() @ curve
        assert np.abs(diameter.imag).max() < error
        assert np.all(np.diff(diameter.real) > 0)


def test_the_template_is_the_grid_round_the_centre():
    shapes = template()
    assert len(shapes.levels) == len(ball(CENTRE, DEPTH))
    for slot in [*range(1, 200), *range(200, len(shapes.levels), 211)]:
        assert cross(slot, 0) == (shapes.fathers[slot], shapes.ways[slot])
        assert shapes.levels[slot] == level(slot)
        frame = Isometry(shapes.a[slot], shapes.b[slot])
        assert frame @ SHAPE.vertices == pytest.approx(
            relative(CENTRE, slot) @ SHAPE.vertices, abs=1e-10
        )


@pytest.mark.parametrize("centre", CENTRES, ids=range(5))
def test_surroundings_name_the_cells_as_a_placement_does(centre):
    slots = list(range(0, 3000, 7))[::-1]
    around = Surroundings(centre)
    assert around.cells(slots) == Placement(centre).map(slots)
    assert [around.slots[cell] for cell in around.cells(slots)] == slots


@pytest.mark.parametrize("centre", CENTRES, ids=range(5))
@pytest.mark.parametrize("seed", range(5))
def test_a_far_cell_lies_in_the_direction_of_the_straight_way_to_it(centre, seed):
    way = walk(centre, 300, seed, turns=(2, 3))
    heading = cmath.phase(relative(centre, way[25]).vector)
    for far in (way[39], way[45], way[300]):
        error = cmath.phase(relative(centre, far).vector) - heading
        assert abs(cmath.rect(1, error) - 1) < 1e-5
    assert abs(separation(centre, way[300]) - 300) <= 6
    for steps in (6, 150, 294):
        apart = abs(relative(way[steps], waypoint(centre, way[300], steps)).vector)
        assert apart < 5 * SHAPE.stride + SHAPE.circumradius


def test_separation_counts_near_cells():
    assert [separation(9, cell) for cell in (9, *sides(9))] == [0, 1, 1, 1, 1, 1]
