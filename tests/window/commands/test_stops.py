"""Writing stops, going through them, and the layouts that tell a story."""

import pytest
from window_driver import Driver, paused

from pentagrid.api import open_scenario

SMALL = 1024, 600


def add_stop(driver, text):
    driver.key("ctrl+t")
    driver.type(text)
    driver.key("enter")
    driver.settle()


def test_stops_are_added_at_the_present_view_changed_and_deleted(tmp_path):
    driver = paused("doubler", SMALL)
    driver.key(*["right"] * 6)
    driver.model.selection.visit(7)
    driver.settle()
    driver.key("k", "t", "z")
    driver.settle()
    add_stop(driver, 'Say "this" # here')
    driver.key("space", "r")
    add_stop(driver, "First")
    driver.key(".", "ctrl+shift+t", "tab")
    driver.type("Second")
    driver.key("tab", "9", "enter", "ctrl+s", "enter")
    first, second = open_scenario(str(tmp_path / "doubler.toml")).stops
    assert (first.step, first.text, second.text) == (0, "First", 'Say "this" # here')
    assert (second.step, second.until, second.title) == (6, 9, "Second")
    assert (second.view.centre, second.view.zoom, second.marked, second.cell) == (7, 1.25, (7,), 7)
    driver.key("ctrl+shift+t")
    driver.press("Delete")
    assert [stop.text for stop in driver.model.scenario.stops] == ["First"]
    driver.key("ctrl+z")
    assert len(driver.model.scenario.stops) == 2


@pytest.mark.parametrize(("text", "until"), [("", ""), ("Look", "soon"), ("Look", "1")])
def test_a_wrong_stop_is_refused_and_what_was_typed_stays(text, until):
    driver = paused("doubler", SMALL)
    driver.key("right", "right", "ctrl+t")
    driver.type(text)
    driver.key("tab", "tab")
    driver.type(until)
    driver.key("enter")
    assert driver.model.notices.is_error and not driver.model.file.unsaved
    assert driver.find("Text").text == text


def test_a_programs_stop_is_kept_out_of_its_listing_and_outlives_an_edit(tmp_path):
    (path := tmp_path / "one.rm").write_text("inc X\n")
    driver = paused(path, SMALL)
    driver.model.playback.seek(10**30)
    driver.settle()
    add_stop(driver, "On the way")
    driver.key("e", "ctrl+a")
    driver.type("inc Y")
    driver.key("ctrl+s")
    saved = open_scenario(str(path))
    assert (saved.listing, saved.stops[0].step) == (("inc Y",), 10**30)


def test_full_screen_has_no_bars_and_its_keys_go_through_the_stops():
    driver = Driver("lesson-2", SMALL, guided=True)
    model, before = driver.model, driver.controls.layout
    driver.key("f11")
    layout = driver.controls.layout
    assert layout.disc.height == driver.screen.surface.height > layout.caption.height / 2
    for place, stop in enumerate(model.scenario.stops):
        driver.frames(2)
        assert (model.guide.place, model.guide.caption[1]) == (place, stop.text)
        assert ("cell" in driver.dock.names) == (stop.cell is not None)
        driver.key("pagedown")
    driver.settle()
    assert model.scenario.source == "lesson-3"
    driver.press("Next", "Next")
    driver.key("pageup", "esc")
    assert (model.guide.place, driver.controls.layout.menus) == (1, before.menus)


def test_a_circuit_opens_as_its_film_does_and_a_plain_scene_with_its_description():
    driver = Driver("tour", SMALL, guided=True)
    layout = driver.controls.layout
    assert driver.dock.names == ["schematic"]
    assert layout.disc.right == layout.caption.left == layout.slots["lower"].left
    assert driver.find("Start the lesson")
    driver.model.file.open("life-glider")
    driver.settle()
    assert driver.dock.names == ["about"]


@pytest.mark.parametrize("name", ["doubler", "life-glider", "add"])
def test_every_command_that_cannot_act_says_why(name):
    driver = paused(name, SMALL)
    driver.dock.show("edit")
    actions = driver.controls.actions
    for action in (action for action in actions.present() if not action.usable):
        assert action.why, action.name
        if action.keys and actions.for_key(action.keys[0]).name == action.name:
            driver.key(action.keys[0])
            assert driver.message == action.refusal
    driver.press("File", "Reload")
    assert "no file" in driver.message
