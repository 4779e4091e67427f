"""Writing stops, going through them, and the layouts that tell a story."""

import pygame
import pytest
from window_driver import Driver, paused

from pentagrid.api import open_scenario
from pentagrid.scenario import catalogue
from pentagrid.window.model.wording import in_window

SMALL = 1024, 600


def add_stop(driver, text):
    driver.do("Add a stop here")
    driver.answer(text)
    driver.settle()


def test_stops_are_added_at_the_present_view_changed_and_deleted(tmp_path):
    driver = paused("doubler", SMALL)
    driver.do("Step forward", times=6)
    driver.model.selection.visit(7)
    driver.settle()
    driver.do("Pin or unpin the cell", "Execution table", "Zoom in")
    driver.settle()
    add_stop(driver, 'Say "this" # here')
    driver.do("Run or pause", "Restart")
    add_stop(driver, "First")
    driver.do("Next stop", "Edit this stop")
    driver.fill("Title", "Second")
    driver.fill("Play until", "9")
    driver.fill("Result", "It is double.")
    driver.press("OK")
    driver.do("Save")
    driver.key("enter")
    first, second = open_scenario(str(tmp_path / "doubler.toml")).stops
    assert (first.step, first.text, second.text) == (0, "First", 'Say "this" # here')
    assert (second.step, second.until, second.title) == (6, 9, "Second")
    assert (second.result, second.show) == ("It is double.", "rule")
    assert (second.view.centre, second.view.zoom, second.marked, second.cell) == (7, 1.25, (7,), 7)
    driver.do("Stops")
    driver.press("Delete")
    assert [stop.text for stop in driver.model.scenario.stops] == ["First"]
    driver.do("Undo")
    assert len(driver.model.scenario.stops) == 2


@pytest.mark.slow
def test_stops_are_reordered_in_their_list_and_each_keeps_its_step_and_view(tmp_path):
    def talk():
        return [(stop.title, stop.step, stop.view.centre) for stop in driver.model.scenario.stops]

    driver = Driver("lesson-2", SMALL, guided=True)
    text, before = driver.model.scenario.text, talk()
    driver.do("Stops")
    driver.press("4. The red cell looks too", "Up", "Up", "Up")
    assert talk() == [before[3], *before[:3], *before[4:]]
    assert driver.model.guide.place == 0 and "Stops" in driver.panels
    driver.press("Down", "Down", "Down")
    assert talk() == before and "order" not in driver.model.scenario.text
    driver.do("Undo", times=6)
    assert driver.model.scenario.text == text


@pytest.mark.slow
@pytest.mark.parametrize("name", ["lesson-2", "lesson-6", "lesson-8"])
def test_what_a_stop_shows_is_in_sight_whatever_was_open(name):
    driver = Driver(name, SMALL, guided=True)
    panels = {"rule": "cell", "schematic": "schematic"}
    for place, stop in reversed(list(enumerate(driver.model.scenario.stops))):
        if stop.show in panels:
            driver.dock.show("about")
            driver.model.guide.show(place)
            driver.frames(2)
            assert panels[stop.show] in driver.dock.names and "Back" in driver.buttons


@pytest.mark.parametrize(
    ("text", "until", "refusal"),
    [
        ("", "", "A stop needs a text."),
        ("Look", "soon", "Play until: "),
        ("Look", "1", "Play until: give a step after 2."),
    ],
)
def test_a_wrong_stop_is_refused_and_what_was_typed_stays(text, until, refusal):
    driver = paused("doubler", SMALL)
    driver.do("Step forward", "Step forward", "Add a stop here")
    driver.type(text)
    driver.key("tab", "tab")
    driver.type(until)
    driver.key("enter")
    assert driver.model.notices.is_error and not driver.model.file.unsaved
    assert driver.find("Text").text == text and driver.message.startswith(refusal)
    driver.fill("Text", "Look")
    driver.fill("Play until", "5")
    driver.press("OK")
    assert (driver.dialog, driver.message) == (None, "")


def test_back_and_next_say_when_a_talk_has_no_more_stops():
    driver = paused("doubler", SMALL)
    add_stop(driver, "The only one")
    driver.press("Back")
    assert driver.message == "This is the first stop."
    driver.press("Next")
    assert driver.message == "This is the last stop."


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
    assert driver.controls.layout.disc.height == driver.screen.surface.height
    for place, stop in enumerate(model.scenario.stops):
        driver.frames(2)
        assert (model.guide.place, model.guide.caption.text) == (place, in_window(stop.text))
        assert ("cell" in driver.dock.names) == (stop.cell is not None)
        assert "Change rule…" not in driver.buttons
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


def test_a_line_that_is_left_at_once_keeps_no_caret():
    def text_line(waits):
        driver = paused("doubler", SMALL)
        driver.key("ctrl+t")
        pygame.event.post(pygame.Event(pygame.TEXTINPUT, text="a"))
        driver.frames(waits, 0.1)
        driver.key("tab")
        driver.frames(4, 0.1)
        return pygame.image.tobytes(driver.find("Text").image, "RGBA")

    assert text_line(waits=0) == text_line(waits=3)


def test_the_program_of_an_exercise_is_edited_at_its_first_instruction():
    driver = paused("exercise-7", SMALL)
    driver.key("e")
    driver.type("x")
    assert "\nxagain: dec X" in driver.model.file.program.code


def test_full_screen_puts_the_list_of_stops_away_for_what_the_stop_shows():
    driver = Driver("lesson-2", SMALL, guided=True)
    driver.do("Stops", "Next stop")
    driver.frames(2)
    assert driver.panels == ["Stops"]
    driver.key("f5")
    assert driver.panels == ["Cell"]


def test_back_returns_to_the_talk_that_next_has_just_left(tmp_path):
    stops = '[[stop]]\nstep = 0\ntext = "One"\n[[stop]]\nstep = 0\ntext = "Two"\n'
    (first := tmp_path / "a.toml").write_text(f'format = 1\nnext = "b.toml"\n{stops}')
    (second := tmp_path / "b.toml").write_text(f"format = 1\n{stops}")
    driver = Driver(first, SMALL, guided=True)
    model = driver.model
    driver.press("Next", "Next")
    driver.settle()
    assert (model.file.path, model.guide.place) == (second, 0)
    driver.press("Back")
    driver.settle()
    assert (model.file.path, model.guide.place) == (first, 1)
    driver.press("Back", "Back")
    assert driver.message == "This is the first stop."


def test_a_stop_that_waits_is_played_again_when_another_program_changes_the_file(tmp_path):
    file = tmp_path / "talk.toml"
    text = catalogue.scenario_text("doubler")[0] + '\n[[stop]]\nstep = 6\ntext = "Six"\n'
    file.write_text(text, encoding="utf-8")
    driver = Driver(file, SMALL, guided=True)
    driver.frames(30, 0.1)
    assert (driver.step, driver.model.playback.running) == (6, False)
    file.write_text(text.replace("Six", "Step six"), encoding="utf-8")
    driver.frames(1, 1)
    driver.settle()
    driver.frames(30, 0.1)
    assert (driver.step, driver.model.guide.caption.text) == (6, "Step six")
