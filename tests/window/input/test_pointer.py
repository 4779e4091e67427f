import pygame
import pytest
from window_driver import Driver

from pentagrid.geometry.camera import MAX_ZOOM, Camera
from pentagrid.geometry.cells import parse_cell, sides


@pytest.fixture
def driver():
    driver = Driver("doubler", (800, 600))
    driver.do("Run or pause")
    return driver


def off_centre(driver, dx, dy):
    x, y = driver.controls.layout.disc.center
    return x + dx, y + dy


def is_centred(driver, cell):
    return abs(driver.camera.point_of(cell)) < 2e-3


@pytest.mark.parametrize("button", [1, 2, 3])
def test_dragging_keeps_the_grabbed_point_under_the_pointer(driver, button):
    view, cell = driver.disc, parse_cell("3(2)")
    start = view.pixel_of(cell)
    driver.drag(start, end := off_centre(driver, 60, -40), button)
    # The grabbed pixel is half a pixel from the cell's centre, and is magnified on its way.
    assert pygame.Vector2(view.pixel_of(cell)).distance_to(end) < 3
    assert driver.model.selection.selected is None


def test_a_click_glides_the_cell_to_the_centre_and_home_goes_back(driver):
    driver.click_cell(cell := parse_cell("2(1)"))
    driver.frames(2)
    assert 0.01 < abs(driver.camera.point_of(cell)) < abs(Camera().point_of(cell))
    driver.settle()
    assert is_centred(driver, cell)
    assert driver.model.selection.selected == cell
    driver.do("Home")
    driver.settle()
    assert driver.camera == Camera()


def test_wheels_and_extra_buttons_never_count_as_clicks(driver):
    place = off_centre(driver, 120, 0)
    for button in range(2, 10):
        driver.click(place, button)
        driver.click(driver.find("Step forward").rect.center, button)
    driver.settle()
    assert (driver.camera, driver.model.selection.selected, driver.step) == (Camera(), None, 0)
    driver.wheel(0.25, place)
    assert 1 < driver.camera.zoom < 1.1
    assert driver.model.selection.selected is None


def test_the_wheel_zooms_about_the_pointer_up_to_a_limit(driver):
    view, cell = driver.disc, parse_cell("1(4)")
    driver.wheel(3, place := view.pixel_of(cell))
    assert pygame.Vector2(view.pixel_of(cell)).distance_to(place) < 2
    driver.do("Home")
    driver.settle()
    for _ in range(4):
        driver.wheel(10, off_centre(driver, int(view.canvas.radius) - 1, 0))
    assert driver.camera.zoom == MAX_ZOOM


def test_dragging_from_and_to_outside_the_disc_and_across_a_resize(driver):
    corner = driver.controls.layout.disc.left + 3, driver.controls.layout.disc.bottom - 3
    driver.drag(corner, off_centre(driver, 0, 0))
    first = driver.camera
    assert first.cell != 0
    driver.down(off_centre(driver, 0, 0))
    driver.move((5000, -5000))
    for size in ((1, 1), (3000, 200), (800, 600)):
        driver.resize(size)
        driver.move((10, 100))
    driver.up((-50, -50))
    after = driver.camera
    driver.move(off_centre(driver, 30, 30))
    assert first != after == driver.camera


def test_keys_pan_turn_zoom_and_straighten(driver):
    driver.key("[", "[", "[", "]")
    driver.settle()
    assert driver.camera.rotation == pytest.approx(18)
    driver.key("0", "z", "z", "shift+z", "shift+right")
    driver.settle()
    assert driver.camera.zoom == pytest.approx(1.25)
    seen = driver.camera.point_of(0)
    assert seen.real < -0.1
    assert seen.imag == pytest.approx(0, abs=1e-6)
    assert driver.camera.rotation == pytest.approx(0, abs=1e-6)


def test_digits_walk_from_cell_to_cell(driver):
    driver.key("enter", "2", "3")
    driver.settle()
    assert driver.model.selection.selected == sides(sides(0)[1])[2]
    assert is_centred(driver, driver.model.selection.selected)
    driver.key("esc")
    assert driver.model.selection.selected is None


def test_following_is_smooth_and_ends_with_a_drag():
    driver = Driver("loop-3-anticlockwise-simple", (800, 600))
    if not driver.model.following.on:
        driver.do("Follow the locomotive")
    driver.frames(30)
    for _ in range(30):
        before = driver.camera
        driver.frames()
        assert 0 < abs(driver.camera.point_of(before.cell) - before.point_of(before.cell)) < 0.12
    driver.do("Run or pause")
    driver.settle()
    assert is_centred(driver, driver.model.simulation.locomotives()[0])
    driver.drag(off_centre(driver, 0, 0), off_centre(driver, 50, 0))
    assert not driver.model.following.on


def test_the_camera_visits_all_six_parts_in_the_tours_first_minute():
    driver = Driver("tour", (480, 240))
    railway, kinds = driver.model.simulation.railway, set()
    while driver.step < 8 * 60 and len(kinds) < 6:
        driver.frames(1, 0.1)
        place = railway.places.get(driver.camera.cell)
        kinds |= {railway.part(place.part).kind.name} if place and not place.port else set()
    assert len(kinds) == 6


def test_tab_goes_round_the_locomotives():
    driver = Driver("fork", (800, 600))
    while len(driver.model.simulation.locomotives()) < 2:
        driver.do("Step forward")
    driver.do("Step forward", times=2)
    visited = []
    for _ in range(3):
        driver.key("tab")
        driver.settle()
        visited.append(driver.camera.cell)
    assert sorted(visited[:2]) == driver.model.simulation.locomotives()
    assert visited[2] == visited[0]


def test_going_to_a_far_cell_and_back_by_the_arrow_at_the_rim(driver):
    name = "9" * 60 + "(4)"
    driver.do("Go to a cell or part")
    driver.answer(name)
    driver.settle()
    assert is_centred(driver, parse_cell(name))
    view, (locomotive,) = driver.disc, driver.model.simulation.locomotives()
    rim, middle = pygame.Vector2(view.pixel_of(locomotive)), view.rect.center
    inwards = (rim.lerp(middle, k / 200) for k in range(40))
    driver.click(
        next((round(x), round(y)) for x, y in inwards if view.arrow_at((round(x), round(y))))
    )
    driver.settle()
    assert is_centred(driver, locomotive)


def test_going_to_a_part_and_to_nowhere(driver):
    driver.drag(off_centre(driver, -150, 0), off_centre(driver, 150, 0))
    driver.do("Go to a cell or part")
    driver.answer("3(6)")
    assert "sectors go from 1 to 5" in driver.dialogs.top.note
    driver.key(*["backspace"] * 4)
    driver.type("DOUB")
    driver.press("doubler")
    driver.settle()
    assert is_centred(driver, 0)


def test_the_band_lays_a_vertical_level_and_a_level_drag_keeps_it_so():
    driver = Driver("vertical-down-simple", (800, 600))
    driver.do("Run or pause", "Band projection")
    driver.settle()
    driver.drag(off_centre(driver, 100, -90), off_centre(driver, -120, -90))
    driver.settle()
    onward = driver.model.scenario.railway.near(0, 8).onward
    heights = [driver.disc.pixel_of(cell)[1] for cell in (0, onward[0], onward[onward[0]])]
    assert max(heights) - min(heights) <= 1
