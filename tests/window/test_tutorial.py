"""What docs/tutorial.md tells its reader to do has the results that it says."""

import re
from pathlib import Path

import pytest
from window_driver import Driver

from pentagrid.automaton.states import RED, WHITE
from pentagrid.scenario.run import ScenarioRun

SIZE = 1120, 700


def cell_in_front(driver):
    (locomotive,) = driver.model.simulation.locomotives()
    return driver.model.scenario.railway.near(locomotive, 1).onward[locomotive]


def at_the_rule():
    driver = Driver("flip-flop", SIZE, guided=True)
    driver.drag((200, 300), (260, 320))
    driver.key("ctrl+k")
    driver.answer("loop-1-clockwise-simple")
    driver.settle()
    driver.key("space", "right", "right", "left", "c")
    driver.settle()
    driver.move(driver.disc.pixel_of(cell_in_front(driver)))
    driver.frames(30)
    return driver


def with_the_circuit():
    driver = Driver("fork", SIZE)
    driver.key("ctrl+n", "shift+w")
    for kind in ("clock", "toggle"):
        driver.press("Part")
        driver.answer(kind)
    panel = driver.panel("Schematic")
    pixels = {}
    for pin, point in panel.editor.things.pins.items():
        at = complex(*panel.canvas.rect.topleft) + panel.view.viewport.pixel(point)
        pixels[str(pin)] = round(at.real), round(at.imag)
    driver.drag(pixels["clock.out"], pixels["toggle.in"])
    driver.settle()
    driver.key("space")
    driver.settle()
    driver.frames(2, 0.1)
    return driver


def test_the_rule_is_shown_and_a_missing_milestone_stops_the_locomotive():
    driver = at_the_rule()
    assert not driver.model.playback.running
    assert driver.model.selection.hovered == cell_in_front(driver)
    assert driver.model.simulation.rule(cell_in_front(driver)).next_state == RED
    driver.key("e")
    driver.press("Paint", "White")
    driver.click_cell(0)
    driver.settle()
    ahead = cell_in_front(driver)
    driver.key("space")
    driver.frames(5, 0.1)
    assert driver.model.simulation.at_rest
    assert driver.model.simulation.state(ahead) == WHITE
    driver.key("ctrl+z")
    driver.settle()
    mended = ScenarioRun(driver.model.scenario)
    mended.advance()
    assert mended.state(ahead) == RED


@pytest.mark.slow
def test_the_circuit_runs_and_sends_every_second_locomotive_on():
    driver = with_the_circuit()
    assert driver.model.playback.running
    run = ScenarioRun(driver.model.scenario)
    gate = run.railway.part("toggle/gate")
    came = went = 0
    while came < 7:
        run.advance()
        came += run.state(gate.port("in").cells[1]) == RED
        went += run.state(gate.port("out").cells[1]) == RED
    assert went == 3


def test_every_control_key_that_the_manual_names_is_a_command():
    keys = {key for action in Driver("fork", (480, 240)).controls.actions for key in action.keys}
    for page in Path(__file__).parents[2].glob("docs/*.md"):
        named = re.findall(r"ctrl\+(?:shift\+)?\w+", page.read_text(encoding="utf-8").lower())
        assert set(named) <= keys, page.name
