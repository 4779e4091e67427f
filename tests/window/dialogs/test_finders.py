import pygame
import pytest
from window_driver import Driver, cells_at

from pentagrid.api import open_scenario
from pentagrid.window.dialogs.finders import ALIASES, parse_step

LOOP = "loop-2-clockwise-simple"


@pytest.mark.parametrize(("typed", "step"), [("1,234", 1234), ("3e300", 3 * 10**300)])
def test_jumping_to_a_typed_step(typed, step):
    driver = Driver(LOOP)
    driver.do("Jump to a step")
    driver.answer(typed)
    driver.settle()
    period = len(open_scenario(LOOP).railway.tracks[0].turns)
    assert driver.step == step
    assert driver.model.simulation.cells() == cells_at(LOOP, step % period)
    driver.do("Step back")
    driver.settle()
    assert driver.step == step - 1


@pytest.mark.parametrize("typed", ["life-glider", "glider heptagrid"])
def test_the_finder_opens_a_scenario_by_its_name_or_its_title(typed):
    driver = Driver(LOOP)
    driver.key("ctrl+k")
    driver.answer(typed)
    driver.settle()
    assert driver.model.scenario.source == "life-glider"


def test_a_long_list_scrolls_and_enter_takes_what_is_lit():
    driver = Driver(LOOP)
    driver.do("Find a command or a scenario")
    picker = driver.dialogs.top
    labels = [item.label for item in picker.items]
    rows = driver.dialogs.body.focusable[1:]
    driver.wheel(-3, rows[0].rect.center)
    assert rows[0].name == labels[6]
    x = rows[0].rect.right + 5
    driver.drag((x, rows[0].rect.centery), (x, rows[-1].rect.bottom + 50))
    assert rows[-1].name == labels[-1]
    (lit,) = (row.name for row in rows if row.choice.selected())
    driver.key("enter")
    driver.settle()
    assert driver.model.scenario.title == lit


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


FOUND_BY = {
    "Intended runs": "derive deriv",
    "Run or pause": "play pause start stop run",
    "Restart": "reset rewind",
    "Faster": "speed fast",
    "Export…": "pdf video gif movie print latex",
    "Screenshot": "png picture screenshot",
    "Edit": "draw paint erase delete build",
    "Edit on the schematic": "wire",
    "Keys and mouse": "help shortcuts",
    "Start the lesson": "tutorial learn",
    "Scenarios": "examples demos",
    "Full screen": "fullscreen presentation",
    "Paper colours": "color theme",
    "Cell names": "labels coordinates",
    "Larger controls": "font",
    "Objects": "population",
    "Open…": "load open",
    "Quit": "exit",
    "Zoom in": "zoom",
    "Undo": "undo",
    "Rules": "rules",
}


def test_a_newcomers_words_find_their_commands_first():
    driver = Driver(LOOP)
    assert set(ALIASES) <= {action.name for action in driver.controls.actions}
    driver.key("ctrl+k")
    for title, words in FOUND_BY.items():
        for word in words.split():
            driver.key("ctrl+a")
            driver.post(pygame.TEXTINPUT, text=word)
            assert driver.dialogs.top.items[0].label == title, word
