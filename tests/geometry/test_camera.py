import cmath
from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.geometry.camera import DRAG_RADIUS, MAX_ZOOM, MIN_ZOOM, Camera
from pentagrid.geometry.cells import CENTRE, ball, level, sides
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.tiling import PENTAGRID, Tiling

MIDPOINTS, VERTICES = PENTAGRID.shape.midpoints, PENTAGRID.shape.vertices
FAR = 10**4200 + 2  # 10,000 cells out


def points(radius):
    return st.builds(cmath.rect, st.floats(0, radius), st.floats(-pi, pi))


cameras = st.builds(
    Camera.at,
    st.sampled_from([CENTRE, 12, 10**420]),
    st.floats(-180, 180),
    st.just(1.0),
    points(0.9),
)


def picture(camera, cells):
    return np.array([camera.frame_of(cell) @ VERTICES for cell in cells])


def fly(flight, camera, seconds=1 / 60):
    path = [camera]
    while not flight.arrived:
        path.append(flight.advance(path[-1], seconds))
        assert len(path) * seconds < 4
    return path


@given(cameras, points(DRAG_RADIUS), points(DRAG_RADIUS))
def test_a_drag_keeps_the_grabbed_point_under_the_pointer(camera, start, end):
    cell = camera.cell_at(start)
    grabbed = camera.frame_of(cell).inverse() @ start
    assert abs(grabbed) <= abs(VERTICES[0]) + 1e-8
    assert camera.dragged(start, end).frame_of(cell) @ grabbed == pytest.approx(end, abs=1e-8)


@given(cameras, points(50), points(50))
def test_a_drag_outside_the_disc_acts_at_its_edge(camera, start, end):
    dragged = camera.dragged(start, end)
    assert abs(dragged.offset) <= abs(VERTICES[0]) + 1e-8
    cells = ball(camera.cell, 1)
    assert picture(dragged.dragged(end, start), cells) == pytest.approx(
        picture(camera, cells), abs=1e-7
    )


@pytest.mark.slow
def test_a_pan_far_out_and_back_gives_the_first_picture():
    # Geodesics diverge, so rounding sideways would grow e-fold with each unit of the way back.
    # The way back is therefore steered, as a user's is: by grabbing cells seen on the way out.
    camera, trail = Camera(), []
    while level(camera.cell) < 10_000:
        trail.append(camera)
        camera = camera.panned(cmath.rect(8.0, 0.3))
    assert abs(camera.offset) < 0.4
    for earlier in reversed(trail):
        camera = camera.panned((camera.frame_of(earlier.cell) @ earlier.transform.inverse()).vector)
    cells = ball(CENTRE, 3)
    assert camera.cell == CENTRE
    assert picture(camera, cells) == pytest.approx(picture(Camera(), cells), abs=1e-5)


def test_the_same_gestures_give_the_same_picture_10_000_cells_out():
    near, far = Camera(), Camera(FAR)
    for start, end in [(0.5, -0.5j), (0.9j, 0.2), (-0.3, 0.95)]:
        near, far = (camera.dragged(start, end).rotated(40) for camera in (near, far))
    for cell in ball(near.cell, 3):
        point = near.point_of(cell)
        assert far.point_of(far.cell_at(point)) == pytest.approx(point, abs=1e-12)


@given(cameras)
def test_picking_finds_the_cell_on_each_side_of_a_side(camera):
    for cell in ball(camera.cell, 2)[::3]:
        frame = camera.frame_of(cell)
        assert {camera.cell_at(z) for z in frame @ (0.9999 * MIDPOINTS)} == {cell}
        assert tuple(camera.cell_at(z) for z in frame @ (1.0001 * MIDPOINTS)) == sides(cell)
        assert camera.cell_at(frame @ complex(VERTICES[0])) is not None


@pytest.mark.parametrize("point", [1, -1j, 3 + 4j, complex("nan"), 1 - 1e-15])
def test_nothing_is_picked_on_the_rim_or_outside(point):
    assert Camera().cell_at(point) is None


@given(cameras)
def test_a_camera_is_its_rotation_and_offset(camera):
    again = Camera.at(camera.cell, camera.rotation, camera.zoom, camera.offset)
    cells = ball(camera.cell, 1)
    assert picture(again, cells) == pytest.approx(picture(camera, cells), abs=1e-9)


def test_rotating_and_straightening():
    turned = Camera().rotated(90)
    assert turned.point_of(3) == pytest.approx(0.5558929703)  # 1(3) was straight down
    assert turned.straightened() == Camera()


def test_zoom_keeps_the_point_under_the_pointer_and_has_limits():
    camera = Camera()
    point = camera.point_of(4)
    assert camera.zoomed(2, point).point_of(4) * 2 == pytest.approx(point)
    assert camera.zoomed(1e9, 1j).zoom == MAX_ZOOM
    assert camera.zoomed(1e-9, 0.9).zoom == MIN_ZOOM


@pytest.mark.parametrize("start", [CENTRE, 10**300], ids=["origin", "far"])
@pytest.mark.parametrize("target", [CENTRE, 4, 5000, 10**300 + 5, 10**301, FAR], ids=range(6))
@pytest.mark.parametrize("seconds", [1 / 60, 0.25])
def test_a_flight_lands_on_its_cell_in_a_moment(start, target, seconds):
    landed = fly(Flight(target), Camera(start, zoom=2.0), seconds)[-1]
    assert landed.cell == target
    assert (abs(landed.offset), landed.zoom) == pytest.approx((0, 2), abs=1e-9)


def test_a_glide_starts_gently_goes_straight_and_never_overshoots():
    path = [camera.frame_of(40).vector for camera in fly(Flight(40), Camera())[:-1]]
    moves = -np.diff(np.abs(path))
    assert moves.min() > 0
    assert moves[0] < moves.max() / 3
    assert np.angle(path) == pytest.approx([cmath.phase(path[0])] * len(path), abs=1e-6)


def test_a_flight_to_a_camera_turns_and_zooms_on_the_way():
    goal = Camera.at(77, 150, 3.0, 0.1j)
    *_, last, landed = fly(Flight(goal), Camera(FAR))
    assert landed == goal
    assert picture(last, [77]) == pytest.approx(picture(goal, [77]), abs=2e-3)


def test_following_keeps_up_and_rests_when_the_target_does():
    flight, camera = Flight(1), Camera()
    for frame in range(600):
        if frame % 10 == 0:
            flight.target = sides(flight.target)[3]
        camera = flight.advance(camera, 1 / 60)
        assert camera.distance_to(flight.target) < 2.5
    camera = fly(flight, camera)[-1]
    assert flight.advance(camera, 1 / 60) == camera


EXTREMES = [Tiling.of(p, q) for p, q in [(3, 7), (7, 3), (4, 5), (3, 12), (12, 3), (12, 12)]]


@pytest.mark.parametrize("tiling", EXTREMES, ids=str)
@pytest.mark.parametrize("cell", [CENTRE, 10**200], ids=["origin", "far"])
def test_dragging_and_picking_on_other_tilings(tiling, cell):
    camera = Camera.at(cell, 30, tiling=tiling)
    for start, end in [(0.9, -0.5j), (0.95j, 0.2), (-0.3, 0.95), (0.97, -0.97)]:
        cell = camera.cell_at(start)
        grabbed = camera.frame_of(cell).inverse() @ start
        camera = camera.dragged(start, end)
        assert camera.frame_of(cell) @ grabbed == pytest.approx(end, abs=1e-8)
        beyond = camera.transform @ (1.001 * tiling.shape.midpoints)
        assert tuple(map(camera.cell_at, beyond)) == tiling.sides(camera.cell)
    assert camera.straightened().zoomed(2, 0.5).tiling is tiling


@pytest.mark.parametrize("tiling", EXTREMES, ids=str)
def test_flights_land_on_other_tilings(tiling):
    camera = Camera(tiling=tiling)
    for target in (5000, 10**300, 10**300 + 5, 10**301, CENTRE):
        camera = fly(Flight(target), camera)[-1]
        assert (camera.cell, camera.tiling) == (target, tiling)
        assert abs(camera.offset) < 1e-9
    goal = Camera.at(10**90, 150, 3.0, 0.1j, tiling)
    assert fly(Flight(goal), camera)[-1] == goal


def test_rounding_does_not_gather_on_a_long_way():
    camera = Camera()
    for _ in range(2000):
        camera = camera.panned(1.3).rotated(7)
    transform = camera.transform
    assert abs(transform.a) ** 2 - abs(transform.b) ** 2 == pytest.approx(1, rel=0, abs=1e-15)
