"""Every tiling in the disc: its integer cells held against plain floating geometry."""

import cmath
from math import cosh, pi
from random import Random

import numpy as np
import pytest
from reference import TILINGS

from pentagrid.geometry.geodesics import bends
from pentagrid.geometry.isometry import Isometry, images
from pentagrid.geometry.routes import nearest, relative, separation
from pentagrid.geometry.surroundings import DISC_WIDTH, Surroundings, template
from pentagrid.geometry.tiling import PENTAGRID, Tiling

PAIRS = [(3, 7), (7, 3), (4, 5), (5, 5), (3, 12), (12, 3), (6, 4), (4, 11), (12, 12)]
every_tiling = pytest.mark.parametrize("tiling", TILINGS, ids=str)
some_tilings = pytest.mark.parametrize(
    "tiling", [PENTAGRID, *(Tiling.of(*pair) for pair in PAIRS)], ids=str
)


def mirrored(point, start, end):
    """The image of a point in the geodesic through two others."""
    move = Isometry.translation(-start)
    along = move @ end
    return move.inverse() @ ((move @ point).conjugate() * along / along.conjugate())


@every_tiling
def test_the_angles_of_q_cells_fill_a_vertex(tiling):
    here = tiling.shape.vertices
    ahead, behind = (
        (there - here) * np.exp(1j * bends(here, there))
        for there in (np.roll(here, -1), np.roll(here, 1))
    )
    assert np.angle(behind / ahead) == pytest.approx([2 * pi / tiling.q] * tiling.p)


@every_tiling
def test_the_cell_across_a_side_is_the_mirror_image_in_it(tiling):
    # The far cell is the first of its level, so its neighbours' numbers wrap round.
    for centre in (0, tiling.cell_on(200, 0)):
        for cell in (centre, *tiling.neighbours(centre)[:: tiling.q]):
            frame = relative(centre, cell, tiling)
            ends = (frame @ tiling.shape.vertices).tolist()
            for side, other in enumerate(tiling.sides(cell)):
                expected = mirrored(frame.centre, ends[side], ends[(side + 1) % tiling.p])
                assert abs(relative(centre, other, tiling).centre - expected) < 1e-8


@every_tiling
def test_the_other_neighbours_touch_the_vertices_in_counter_clockwise_order(tiling):
    p, each = tiling.p, tiling.q - 3
    frames = [relative(50, other, tiling) for other in tiling.neighbours(50)[p:]]
    for k, frame in enumerate(frames):
        vertex = tiling.shape.vertices[k // each]
        assert np.abs(frame @ tiling.shape.vertices - vertex).min() < 1e-9
    angles = np.unwrap([cmath.phase(frame.centre) for frame in frames])
    assert (np.diff(angles) > 0).all()


@some_tilings
def test_the_template_holds_each_visible_cell_once(tiling):
    shapes, shape = template(tiling), tiling.shape
    radius = shape.visible_distance(DISC_WIDTH / 2, 2)
    if tiling is not PENTAGRID:
        radius += shape.circumradius
    assert len(np.unique(shapes.cells)) == len(shapes.cells) < 110_000
    area = (tiling.p - 2 - 2 * tiling.p / tiling.q) * pi
    inside = shapes.within(radius)
    assert len(inside) * area == pytest.approx(2 * pi * (cosh(radius) - 1), rel=0.1)
    # Whatever is beside a slot and within the radius has a slot too.
    steps = np.array([shape.crossing(side, 0).centre for side in range(tiling.p)])
    near = np.abs(images(shapes.a[inside], shapes.b[inside], steps)) < np.tanh(radius / 2)
    beside = tiling.neighbour_array(shapes.cells[inside], sides_only=True)
    assert np.isin(beside[near], shapes.cells).all()
    # No way to a cell is shorter than that from father to son.
    order = np.argsort(shapes.cells)
    slots = order[np.searchsorted(shapes.cells[order], beside[near])]
    assert np.abs(shapes.levels[slots] - shapes.levels[inside[np.nonzero(near)[0]]]).max() == 1


@some_tilings
def test_width_and_extent_describe_small_cells(tiling):
    shapes, shape = template(tiling), tiling.shape
    slots = shapes.order[1000::97]
    a, b = shapes.a[slots], shapes.b[slots]
    corners, unit = images(a, b, shape.vertices), 1 / np.abs(a) ** 2
    assert (np.abs(corners - (b / a.conj())[:, None]).max(axis=1) <= shape.extent * unit).all()
    across = np.abs(corners[:, None] - corners[:, :, None]).max(axis=(1, 2)) / unit
    assert 0.7 < across.min() / shape.width < across.max() / shape.width < 1.7


@some_tilings
def test_surroundings_put_each_cell_where_its_route_does(tiling):
    shapes, slots = template(tiling), template(tiling).order[2000::-37]
    for centre in (0, 31, tiling.array_limit - 1, 10**200):
        around = Surroundings(centre, tiling)
        assert around.cell(int(slots[0]))[0] == around.array(slots)[0]
        for slot, cell, turn in zip(slots, around.cells(slots), around.turns(slots), strict=True):
            frame = Isometry(shapes.a[slot], shapes.b[slot])
            own = relative(centre, cell, tiling) @ tiling.shape.vertices
            assert np.abs(frame @ tiling.shape.vertices - np.roll(own, -turn)).max() < 1e-8
            assert around.slots[cell] == slot


@some_tilings
@pytest.mark.parametrize("start", [0, 10**150], ids=["origin", "far"])
def test_a_far_cell_lies_where_a_straight_way_leads(tiling, start):
    chance, shape = Random(4), tiling.shape
    for _ in range(3):
        heading = cmath.rect(1, chance.uniform(-pi, pi))
        cell, seen = start, Isometry.rotation(-cmath.phase(heading))
        for _ in range(200):
            seen = Isometry.slide(-1) @ seen
            while (side := shape.side_crossed(seen.inverse().centre)) is not None:
                cell, back = tiling.cross(cell, side)
                seen = (seen @ shape.crossing(side, back)).normalised()
        assert relative(start, cell, tiling).centre == pytest.approx(heading, abs=1e-6)
        assert separation(start, cell, tiling) * shape.stride == pytest.approx(200, rel=0.45)
        close = tiling.ball(start, 2)[-1]
        assert nearest([cell, close], start, tiling=tiling) == close
