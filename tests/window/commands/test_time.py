import pygame
from window_driver import Driver, cells_at, paused

from pentagrid.api import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.frame import status

LOOP = "loop-2-clockwise-simple"


def test_it_opens_running_at_eight_steps_a_second():
    driver = Driver(LOOP)
    driver.frames(32, 1 / 16)
    assert driver.step == 16
    assert driver.model.simulation.cells() == cells_at(LOOP, 16)


def test_space_pauses_and_a_paused_window_draws_nothing():
    driver = Driver(LOOP)
    driver.key("space")
    driver.frames(60)
    assert driver.frames(200) == 0
    assert driver.step == 0
    driver.press("Run or pause")
    driver.frames(4, 1 / 16)
    assert driver.step == 2


def test_arrows_and_buttons_step_both_ways_as_far_as_zero():
    driver = Driver(LOOP)
    driver.key(*["right"] * 5, "left")
    driver.press("Step forward", "Step back", "Step back")
    driver.frames(30)
    assert driver.step == 3
    assert driver.model.simulation.cells() == cells_at(LOOP, 3)
    driver.key(*["left"] * 5)
    assert driver.step == 0


def test_speed_goes_from_a_step_in_two_seconds_to_the_top():
    driver = Driver(LOOP)
    driver.key(*"-" * 9)
    driver.frames(64, 1 / 16)
    assert driver.step == 2
    driver.press("Faster")
    driver.frames(16, 1 / 16)
    assert driver.step == 3
    driver.key(*"+" * 20)
    before = driver.step
    driver.frames(3, 0)
    assert driver.step > before + 100
    driver.key("space")
    assert not driver.model.playback.busy


def test_a_scene_at_rest_says_so_and_replays():
    driver, plain = Driver("doubler"), ScenarioRun(open_scenario("doubler"))
    plain.advance(1000)
    driver.frames(60, 0.1)
    assert driver.step == plain.rest_step
    assert "at rest" in status.about_time(driver.model)[0]
    driver.key("right")
    assert driver.step == plain.rest_step
    assert "at rest" in driver.message
    driver.key("space")
    driver.frames(2, 1 / 16)
    assert driver.step == 1


def test_restart_keeps_running_or_paused():
    driver = Driver(LOOP)
    driver.frames(10, 0.1)
    driver.key("r")
    assert (driver.step, driver.model.playback.running) == (0, True)
    driver.do("Step forward", "Restart")
    assert (driver.step, driver.model.playback.running) == (0, False)


def test_running_to_events_stops_where_the_simulation_finds_them():
    driver, plain = Driver("controller-to-red"), ScenarioRun(open_scenario("controller-to-red"))
    seen = []
    while event := plain.next_event():
        driver.do("Run to the next event")
        driver.settle()
        assert driver.step == event.step
        assert event.name in driver.message
        seen.append(event.kind)
    assert {"part", "colour"} <= set(seen)


def test_a_search_that_cannot_end_is_stopped_by_escape():
    driver = Driver(LOOP)
    driver.do("Run to the next part")
    driver.frames(3)
    assert "Esc stops" in status.about_time(driver.model)[0]
    driver.key("esc")
    assert not driver.model.playback.busy


def test_the_timeline_scrubs():
    driver = Driver("doubler")
    bar, end = driver.find("Timeline").rect, driver.model.simulation.rest_step
    driver.down(bar.center)
    driver.settle()
    assert abs(driver.step - end / 2) <= 0.5
    driver.move((bar.right + 200, bar.top - 300))
    driver.settle()
    assert driver.step == end
    driver.up(bar.midleft)
    driver.move(bar.center)
    driver.frames(30)
    assert driver.step == end


def test_the_timeline_keeps_its_scale_while_it_is_held():
    driver = Driver(LOOP)
    bar = driver.find("Timeline").rect
    driver.drag(bar.center, (bar.right + 50, bar.top), moves=20)
    driver.settle()
    assert driver.step == 100


def test_a_tap_is_one_step_even_if_a_slow_frame_repeats_its_key():
    driver = paused()
    down, up = (pygame.Event(kind, key=pygame.K_RIGHT) for kind in (pygame.KEYDOWN, pygame.KEYUP))
    driver.app.frame([down], 0)
    driver.app.frame([down, down, up, down, up], 0)
    assert driver.step == 2
