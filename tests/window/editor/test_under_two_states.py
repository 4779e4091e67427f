"""The editor's tools, and the choice of kit, with a locomotive that is as blue as a milestone."""

import pytest
from window_driver import Driver

from pentagrid.automaton.states import BLUE
from pentagrid.geometry.cells import CENTRE
from pentagrid.railway.kit import bundled_kit
from pentagrid.railway.track import Track
from pentagrid.scenario.run import ScenarioRun

TWO = bundled_kit("two-states")


@pytest.fixture
def edit(edit):
    return lambda text, tool: edit(f'kit = "two-states"\n{text}', tool)


def use_on(driver, cell):
    driver.model.camera.fly(cell)
    driver.settle()
    driver.click_cell(cell)
    driver.settle()
    return driver.model.scenario.railway


@pytest.mark.parametrize(("kind", "colour"), [("Controller", "white"), ("Sensor", "blue")])
def test_a_part_is_placed_and_its_colour_flipped(edit, kind, colour):
    driver = edit("", "Part")
    driver.press(kind)
    (part,) = use_on(driver, CENTRE).parts
    assert part.kind == TWO.kinds[kind.lower()]
    driver.press("Flip")
    use_on(driver, part.colour_cell)
    assert driver.model.simulation.colour_name(part.name) == colour
    assert "red" not in driver.text.lower().split()


@pytest.mark.slow
def test_a_loop_is_connected_and_a_locomotive_runs_round_it(edit):
    driver = edit('[parts]\nfork = { kind = "fork", at = "0(0)" }\n', "Connect")
    driver.press("fork.in", "fork.left")
    driver.settle()
    (loop,) = driver.model.scenario.railway.tracks
    driver.press("Locomotive")
    use_on(driver, loop.cells[5])
    run = ScenarioRun(driver.model.scenario)
    assert run.locomotives() == [loop.cells[5]]
    run.advance(1000)
    assert not run.at_rest


def test_a_track_gets_the_kits_milestones_and_only_its_legal_turns(edit):
    driver = edit('[[track]]\nstart = ["1(1)", "0(0)"]\nturns = "23"\n', "Track")
    use_on(driver, Track((1, CENTRE), "23").cells[-1])
    driver.key("1", "2")  # a 1 cannot follow a 3
    driver.settle()
    railway = driver.model.scenario.railway
    assert [track.turns for track in railway.tracks] == ["232"]
    assert railway.cells() == dict.fromkeys(TWO.milestones(railway.tracks[0]), BLUE)


@pytest.mark.slow
def test_choosing_a_kit_rebuilds_the_circuit_and_can_be_undone():
    driver = Driver("toggle")
    driver.do("Kit…")
    driver.answer("two-states")
    driver.settle()
    assert driver.model.scenario.kit.name == "two-states"
    passes = ScenarioRun(driver.model.scenario).passes(1300)
    assert [event.name for event in passes][:5] == ["in", "out", "in", "in", "out"]
    driver.do("Undo")
    driver.settle()
    assert driver.model.scenario.kit.is_paper
