"""What the disc puts on its surface, read back pixel by pixel."""

import cmath
from dataclasses import replace
from functools import cache

import numpy as np
import pygame
import pytest

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED
from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM, Camera
from pentagrid.geometry.cells import ball
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.palettes import PALETTES, PAPER
from pentagrid.picture.raster import scan
from pentagrid.picture.style import Note, Style
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.model import OVERLAYS, Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.disc.view import DiscView

GROUND = (10, 20, 30)
FAR = 10**420


@cache
def speckled(centre=0):
    chance = np.random.default_rng(3)
    painted = {cell: int(chance.integers(3)) for cell in ball(centre, 7)}
    return ScenarioRun(Scenario(ListedRailway(painted=painted)))


def view_of(simulation, camera=None, size=(600, 500), overlays=()):
    view = DiscView(simulation, camera or Camera())
    view.rect, view.ground = pygame.Rect((30, 40), size), GROUND
    view.style = Style(overlays=frozenset(overlays))
    return view


def painted_afresh(view):
    fresh = view_of(view.simulation, view.camera, view.rect.size)
    fresh.style = view.style
    return settle(fresh)


def settle(view):
    view.update()
    return pixels(view.surface)


def pixels(surface):
    return pygame.surfarray.array3d(surface).astype(int)


def check_colours(view):
    tiles, state = view.picture().tiles, view.simulation.reader(view.camera.cell, 10)
    checked = 0
    for row in tiles.wider_than(12):
        x, y = view.pixel_of(cell := tiles.cells[row])
        if view.rect.collidepoint(x, y):
            colour = view.surface.get_at((x - view.rect.x, y - view.rect.y))[:3]
            assert colour == pytest.approx(view.style.palette.states[state(cell)], abs=22)
            assert view.cell_at((x, y)) == cell
            checked += 1
    return checked


@pytest.mark.parametrize("centre", [0, FAR], ids=["origin", "far"])
@pytest.mark.parametrize("palette", PALETTES)
@pytest.mark.parametrize("projection", PROJECTIONS)
def test_cells_have_their_colours_and_are_picked_where_they_are_drawn(centre, palette, projection):
    view = view_of(speckled(centre), Camera.at(centre, 17.0, 1.0, 0.1 - 0.2j))
    view.style, view.projection = Style(PALETTES[palette]), PROJECTIONS[projection]
    assert view.update() == [view.rect]
    assert check_colours(view) > (100 if projection == "disc" else 15)


@pytest.mark.parametrize("miss", [0, 1e-15, 1e-12, 1e-9, 1e-6])
def test_a_side_through_the_middle_is_drawn_as_one_that_just_misses_it(miss):
    def seen(by):
        camera = Camera.at(0, 54.0, 1.0, complex(PENTAGRID.shape.midpoints[0]) * (1 - by))
        return settle(view_of(speckled(), camera, (401, 401)))

    inner = np.hypot(*np.ogrid[-200:201, -200:201]) < 185
    difference = np.abs(seen(miss) - seen(1e-4)).max(axis=2)[inner]
    assert difference.mean() < 1.5
    assert difference.max() < 130


def test_the_picture_matches_cells_found_pixel_by_pixel():
    simulation, camera = speckled(), Camera.at(3, 10.0, 1.0, 0.2j)
    view = view_of(simulation, camera, (120, 120))
    fine, cells, checked = settle(view), simulation.cells(), 0
    for x, y in np.ndindex(60, 60):
        point = view.point_at((30 + 2 * x, 40 + 2 * y))
        near = {camera.cell_at(point + 0.025 * 1j**k * (1 + 1j) / 1.4) for k in range(4)}
        near |= {camera.cell_at(point + 0.025 * 1j**k) for k in range(4)}
        if abs(point) < 0.75 and len(near) == 1:
            colour = view.style.palette.states[cells.get(near.pop(), 0)]
            assert fine[2 * x, 2 * y] == pytest.approx(colour, abs=6)
            checked += 1
    assert checked > 700


@pytest.mark.parametrize("size", [(400, 400), (401, 333)])
def test_the_rim_is_a_clean_circle(size):
    view = view_of(speckled(), size=size)
    view.update()
    x, y = np.ogrid[: size[0], : size[1]]
    beyond = np.hypot(x - (size[0] - 1) / 2, y - (size[1] - 1) / 2) - view.canvas.radius
    for image in (pixels(view.surface), settle(view)):
        assert (image[beyond > 0.5] == GROUND).all()
        assert np.abs(image[(beyond < -0.5) & (beyond > -1.2)] - view.style.palette.rim).max() < 16
        assert len(np.unique(image[np.abs(beyond) < 0.5], axis=0)) > 20


def test_with_a_still_camera_only_what_changes_is_drawn_and_it_leaves_no_trace():
    simulation = ScenarioRun(open_scenario("selector-double"))
    view = view_of(simulation, overlays=OVERLAYS)
    before = settle(view)
    for step, hover in [(3, None), (4, 2), (8, 2), (9, 14), (10, None), (2, None)]:
        simulation.seek(step)
        view.hover = hover
        areas = view.update()
        now = pixels(view.surface)
        changed = (now != before).any(axis=2)
        assert changed.any()
        for area in areas:
            x, y = area.x - view.rect.x, area.y - view.rect.y
            changed[x : x + area.width, y : y + area.height] = False
        assert not changed.any()
        assert view.rect not in areas
        before = now
    assert (before == painted_afresh(view)).all()
    assert view.update() == []


def test_no_step_is_lost():
    simulation = ScenarioRun(open_scenario("fork"))
    view = view_of(simulation, overlays=["names"])
    view.update()
    for _ in range(5):
        simulation.advance()
        view.update()
    assert (settle(view) == painted_afresh(view)).all()


def test_a_pan_and_back_gives_the_same_pixels():
    view = view_of(speckled())
    first = settle(view)
    for vector in [1.5j] * 10 + [-1.5j] * 10:
        view.camera = view.camera.panned(vector)
        view.update()
    assert np.abs(settle(view) - first).max() <= 2


@pytest.mark.parametrize("size", [(0, 0), (1, 1), (2, 3), (17, 16), (3000, 200), (1, 900)])
@pytest.mark.parametrize("zoom", [MIN_ZOOM, 1.0, MAX_ZOOM])
def test_any_size_and_zoom(size, zoom):
    view = view_of(ScenarioRun(open_scenario("sensor-red")), Camera(0, zoom=zoom), size, OVERLAYS)
    view.hover, view.pointed = 1, [FAR, 0]
    view.camera = view.camera.zoomed(1.1, 0.999)
    assert settle(view).shape[:2] == (max(size[0], 1), max(size[1], 1))
    assert view.cell_at((-5, -5)) is None


@pytest.mark.parametrize(("size", "zoom"), [((2560, 1440), 2.0), ((3000, 200), MAX_ZOOM)])
def test_colours_hold_where_the_rim_is_magnified(size, zoom):
    view = view_of(speckled(), Camera.at(2, 5.0, zoom, 0.1), size)
    view.update()
    assert check_colours(view) > 20
    settle(view)
    assert check_colours(view) > 20


@pytest.mark.parametrize("zoom", [1.0, 4.0])
def test_an_arrow_points_to_a_cell_out_of_sight_only(zoom):
    view = view_of(speckled(), Camera(zoom=zoom))
    plain = settle(view)
    view.pointed = [0]
    assert (settle(view) == plain).all()
    view.pointed = [0, FAR]
    x, y = np.nonzero((settle(view) != plain).any(axis=2))
    pixel = view.rect.x + x.mean(), view.rect.y + y.mean()
    assert view.arrow_at(pixel) == FAR
    assert view.arrow_at(view.rect.center) is None
    assert abs(cmath.phase(view.point_at(pixel) / view.camera.point_of(FAR))) < 0.01


def test_the_pointer_and_the_tools_leave_nothing_behind():
    view = view_of(speckled())
    plain = settle(view)
    view.hover, view.selected = 1, 2
    assert (settle(view) != plain).any()
    view.sketch = [Note(0, "\0\u0301<b>", (1, 2, 3)), Note(1, "", (1, 2, 3))]
    assert (settle(view) != plain).any()
    view.hover = view.selected = None
    view.sketch = ()
    assert (settle(view) == plain).all()


def test_another_simulation_or_palette_is_shown_at_once():
    view = view_of(ScenarioRun(Scenario(ListedRailway(painted={0: BLUE}))))
    settle(view)
    view.simulation = ScenarioRun(Scenario(ListedRailway(painted={0: RED})))
    view.update()
    assert view.surface.get_at((300, 250))[:3] == PALETTES["paper"].states[RED]
    view.style = replace(view.style, palette=PALETTES["greyscale"])
    view.update()
    assert view.surface.get_at((300, 250))[:3] == PALETTES["greyscale"].states[RED]


@pytest.mark.parametrize("angle", [0, 0.3, np.pi / 4, 1.2, np.pi / 2, 2.5])
@pytest.mark.parametrize("thickness", [1.0, 2.5, 6.0])
def test_a_line_lays_as_much_ink_as_its_area(angle, thickness):
    half = cmath.rect(400, angle)
    middle = np.array([500.2 + 500.3j])
    cover = scan.lines((1000, 1000), middle - half, middle + half, thickness, scan.packed(PAPER))
    flat = np.zeros(1000 * 1000, np.uint32)
    cover.paint(flat)
    assert (flat & 255).sum() / 255 == pytest.approx(800 * thickness, rel=0.1)
