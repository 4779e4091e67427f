import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window import status
from pentagrid.window.dialogs.finders import parse_step
from pentagrid.window.timeline import Timeline

LOOP = "loop-2-clockwise-simple"


def cells_at(name, step):
    cells = dict(open_scenario(name).railway.cells())
    for _ in range(step):
        cells = reference.step(cells)
    return cells


def test_it_opens_running_at_eight_steps_a_second():
    driver = Driver(LOOP)
    driver.frames(32, 1 / 16)
    assert driver.step == 16
    assert driver.find("Step 16")
    assert driver.app.simulation.cells() == cells_at(LOOP, 16)


def test_space_pauses_and_a_paused_window_draws_nothing():
    driver = Driver(LOOP)
    driver.key("space")
    driver.frames(60)
    while driver.app.stage.view.busy:
        driver.frames()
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
    assert driver.app.simulation.cells() == cells_at(LOOP, 3)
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
    assert not driver.app.playback.busy


def test_a_scene_at_rest_says_so_and_replays():
    driver, plain = Driver("doubler"), ScenarioRun(open_scenario("doubler"))
    plain.advance(1000)
    driver.frames(60, 0.1)
    assert driver.step == plain.rest_step
    assert "at rest" in status.about_time(driver.app)[0]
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
    assert (driver.step, driver.app.playback.running) == (0, True)
    driver.key("right", "r")
    assert (driver.step, driver.app.playback.running) == (0, False)


def test_running_to_events_stops_where_the_simulation_finds_them():
    driver, plain = Driver("controller-to-red"), ScenarioRun(open_scenario("controller-to-red"))
    seen = []
    while event := plain.next_event():
        driver.key("n")
        driver.settle()
        assert driver.step == event.step
        assert event.name in driver.message
        seen.append(event.kind)
    assert {"part", "colour"} <= set(seen)


def test_a_search_that_cannot_end_is_stopped_by_escape():
    driver = Driver(LOOP)
    driver.key("p")
    driver.frames(3)
    assert "Esc stops" in status.about_time(driver.app)[0]
    driver.key("esc")
    assert not driver.app.playback.busy


def test_the_timeline_scrubs():
    driver = Driver("doubler")
    bar, end = driver.find("Timeline").rect, driver.app.simulation.rest_step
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


@pytest.mark.parametrize(("typed", "step"), [("1,234", 1234), ("3e300", 3 * 10**300)])
def test_jumping_to_a_typed_step(typed, step):
    driver = Driver(LOOP)
    driver.key("j")
    driver.type(typed)
    driver.key("enter")
    driver.settle()
    period = len(open_scenario(LOOP).railway.tracks[0].turns)
    assert driver.step == step
    assert driver.app.simulation.cells() == cells_at(LOOP, step % period)
    driver.key("left")
    driver.settle()
    assert driver.step == step - 1


@pytest.mark.parametrize(
    ("text", "step"),
    [("12", 12), ("1 000", 1000), ("1.5e3", 1500), ("10^20", 10**20), ("+5", 15), ("-50", 0)],
)
def test_ways_to_write_a_step(text, step):
    assert parse_step(text, 10) == step


@pytest.mark.parametrize("text", ["", "1.5", "1.25e1", "1e999999999", "ten", "٣"])
def test_what_is_not_a_step(text):
    with pytest.raises(ValueError, match="whole number"):
        parse_step(text, 0)


@given(st.lists(st.one_of(st.integers(1, 300), st.integers(10**4, 10**400)), min_size=1))
def test_the_timeline_is_ordered_and_gives_every_stretch_room(gains):
    line, steps = Timeline(), [0]
    for gain in gains:
        steps.append(steps[-1] + gain)
        line.reach(steps[-1])
    places = [line.fraction(step) for step in steps]
    assert places == sorted(set(places))
    assert places[-1] < 1
    assert [line.step_at(place) for place in places] == steps


def test_the_timeline_forgets_detail_to_bound_its_memory():
    line = Timeline()
    for k in range(1, 20_000):
        line.reach(k * 10**50)
    assert len(line._steps) <= 4096
    assert line.furthest == 19_999 * 10**50
