"""Railways too large to list, whose step counts have hundreds of digits."""

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.frame import status
from pentagrid.window.ui.theme import ACCENT_SOFT, rgb

PROGRAM = "top: dec Y else end\n inc X\n goto top\nend: halt\n"


@pytest.fixture
def driver(tmp_path):
    (tmp_path / "move.rm").write_text(PROGRAM)
    return Driver(open_scenario("move.rm", {"Y": 1}), (900, 700))


def on_a_long_track(driver):
    simulation = driver.model.simulation
    driver.key("space")
    while simulation.plain_steps < 10**15:
        simulation.advance(max(1, simulation.plain_steps))
    driver.settle()
    return simulation


def corner(driver):
    rect = pygame.Rect(driver.controls.layout.disc.topleft, (80, 90))
    return pygame.image.tobytes(driver.screen.surface.subsurface(rect), "RGB")


def lit_line(driver):
    """The line of the listing that is marked on screen."""
    rect, surface = driver.find("Listing").rect, driver.screen.surface
    rows = range(4)
    return [
        k + 1
        for k in rows
        if surface.get_at((rect.right - 12, rect.top + 14 + 20 * k))[:3] == rgb(ACCENT_SOFT)
    ]


def test_the_listing_marks_each_instruction_until_the_halt(driver):
    driver.dock.close("schematic")
    lines = []
    while not driver.model.playback.finished:
        driver.key("i")
        driver.settle()
        lines += lit_line(driver)
    assert lines[:5] == [1, 2, 3, 1, 4]
    assert driver.model.simulation.readouts() == {"X": 1, "Y": 0}
    assert "halted" in status.about_time(driver.model)[0]


@pytest.mark.slow
def test_running_to_the_next_part_and_stepping_back(driver):
    plain = ScenarioRun(driver.model.scenario)
    for _ in range(6):
        driver.do("Run to the next part")
        driver.settle()
        assert driver.step == plain.next_event(["part"]).step
    driver.key("left")
    driver.settle()
    plain.seek(plain.step - 1)
    assert (driver.step, driver.model.simulation.locomotives()) == (plain.step, plain.locomotives())


def test_right_takes_one_true_step_on_a_long_track(driver):
    before = on_a_long_track(driver).step
    driver.key("right")
    assert driver.step == before + 1


def test_running_skips_a_long_track_says_so_and_the_camera_cuts(driver):
    simulation = on_a_long_track(driver)
    end = simulation.step + simulation.plain_steps
    assert driver.model.following.on
    driver.key("space")
    while simulation.step < end - 100:
        driver.frames(1, 1 / 16)
    assert end - 10 < driver.step < end
    assert abs(driver.camera.point_of(simulation.locomotives()[0])) < 0.7
    assert status.about_time(driver.model)[0].startswith("Skipped")
    bar = driver.find("Timeline").rect
    driver.click(bar.midleft)
    driver.settle()
    assert driver.step == 0


def test_skipping_can_be_switched_off(driver):
    before = on_a_long_track(driver).step
    driver.do("Skip long tracks")
    driver.key("space")
    driver.frames(32, 1 / 16)
    assert driver.step == before + 16


def test_other_inputs_lay_the_program_again(driver):
    driver.press("Inputs…")
    driver.type("X=2, Y=5")
    driver.key("enter")
    driver.settle()
    assert driver.model.simulation.readouts() == {"X": 2, "Y": 5}
    driver.press("Inputs…")
    driver.type("Q=1")
    driver.key("enter")
    driver.settle()
    assert "Q" in driver.message
    assert driver.model.simulation.readouts() == {"X": 2, "Y": 5}


def test_a_program_reloads_with_its_inputs_and_its_panel_goes_with_it(driver, tmp_path):
    (tmp_path / "move.rm").write_text("inc Z\n" + PROGRAM)
    driver.frames(2, 1.0)
    driver.settle()
    assert driver.model.simulation.readouts() == {"X": 0, "Y": 1, "Z": 0}
    driver.post(pygame.DROPFILE, file="doubler")
    driver.settle()
    assert "Program" not in driver.panels
    with pytest.raises(LookupError):
        driver.find("Program")


def test_the_corner_beside_the_disc_shows_values_as_they_change(driver):
    driver.dock.close_all()
    driver.key("space")
    before = corner(driver)
    while driver.model.simulation.readouts()["X"] == 0:
        driver.key("i")
        driver.settle()
    assert corner(driver) != before
    driver.key("r")
    assert corner(driver) == before


def test_a_counter_shows_its_value():
    driver = Driver("counter", (900, 700))
    driver.key("space")
    before = corner(driver)
    while not any(driver.model.simulation.readouts().values()):
        driver.key("n")
        driver.settle()
    assert corner(driver) != before


def test_the_inputs_offered_are_those_that_the_run_began_with():
    driver = Driver(open_scenario("multiply", {"y": 2}))
    driver.key("i", "i")
    driver.settle()
    driver.press("Inputs…")
    assert driver.dialogs.top.text == "X=3 Y=2 Z=0 T=0"
