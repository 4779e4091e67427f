"""The guided run in the window, through real events."""

import pygame
import pytest
from window_driver import Driver

from pentagrid.railway.kit import paper_kit
from pentagrid.scenario import catalogue
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.dialogs.help_sheet import GLOSSARY
from pentagrid.window.ui.screen import fitting_size


@pytest.fixture(autouse=True)
def _unhurried(monkeypatch):
    """Planning and seeking have budgets of real time, which a busy machine would use up."""
    monkeypatch.setattr("pentagrid.window.model.guided._BUDGET", 5.0)
    monkeypatch.setattr("pentagrid.window.model.playback._clock", lambda: 0.0)


def guided(name="tour", seconds=1.0):
    driver = Driver(name, (900, 640), guided=True)
    driver.frames(round(10 * seconds), 0.1)
    return driver


@pytest.mark.parametrize(("name", "on"), [("add", True), ("doubler", True), ("life-glider", False)])
def test_scenes_with_parts_open_guided(name, on):
    assert guided(name, 0).model.guide.on == on


@pytest.mark.parametrize("key", ["right", "left", "+", "-", "f", None])
def test_the_user_takes_over_at_once_and_a_key_or_a_button_resumes(key):
    driver = guided()
    driver.key(key) if key else driver.drag((200, 200), (260, 240))
    driver.frames(1, 0)
    assert not driver.model.guide.on
    assert driver.model.playback.pacer is None
    driver.key("y") if key else driver.press("Resume")
    driver.frames(30, 0.1)
    assert driver.model.guide.view.shot.caption


def test_space_and_the_timeline_work_throughout():
    driver = guided(seconds=2)
    driver.key("space")
    seen = driver.model.guide.view
    driver.frames(10, 0.1)
    assert driver.model.guide.view == seen
    driver.model.playback.seek(36)
    driver.settle()
    driver.key("space")
    driver.frames(20, 0.1)
    assert driver.model.guide.view.part.name == "selector"


def test_a_program_is_guided_to_its_halt():
    driver = guided("add", 0)
    for _ in range(1200):
        driver.model.tick(0.1)
    assert driver.model.playback.finished
    assert "X = 5" in driver.model.guide.view.shot.caption


def test_reduced_motion_is_kept():
    guided(seconds=0).controls.actions["reduce"].run()
    assert guided(seconds=0).model.guide.reduced_motion


def test_each_scenario_of_a_group_gets_a_thumbnail_of_its_own():
    driver = Driver("life-glider")
    driver.do("Run or pause", "Scenarios")
    names = [entry.name for entry in catalogue.bundled() if entry.group == "Automata"]
    for _ in names:
        driver.settle()
    pictures = driver.panel("Scenarios")._pictures.values()
    assert len({pygame.image.tobytes(picture, "RGB") for picture in pictures}) == len(names)


def test_the_export_dialog_records_a_film(tmp_path):
    driver = Driver("doubler")
    driver.key("ctrl+e")
    driver.press("Film", "Seconds")
    driver.type("1")
    assert driver.dialogs.top.command.startswith("pentagrid film doubler --seconds 1")
    driver.press("Export")
    driver.settle()
    assert (tmp_path / "doubler.gif").read_bytes().startswith(b"GIF89a")


def play(driver, seconds):
    for _ in range(round(10 * seconds)):
        driver.model.tick(0.1)


@pytest.mark.slow
def test_captions_stay_and_keep_up_when_the_user_steps():
    driver = guided(seconds=2)
    driver.do("Guided run")
    guide, before = driver.model.guide, driver.model.guide.caption
    driver.key("right")
    assert not guide.on and guide.caption == before and driver.disc.style.notes
    while driver.step < 14:
        driver.key("right")
        play(driver, 0.5)
    assert guide.caption[1].startswith("The doubler makes")
    driver.key(*["left"] * 12)
    assert guide.caption == before
    driver.model.playback.seek(82 + 10 * 552)  # far beyond the plan
    play(driver, 0.5)
    driver.key("right", "right")
    assert "the controller turns from red to blue" in guide.caption[1]


def test_without_stops_next_and_back_go_from_shot_to_shot():
    driver, parts = guided(seconds=2), []
    for direction in (1, 1, -1, -1):
        driver.model.guide.skip(direction)
        play(driver, 1)
        parts.append(driver.model.guide.view.shot.part)
    assert parts == ["doubler", "switch", "doubler", "fork"]


def test_the_first_caption_says_what_the_disc_is_and_later_ones_only_what_happens():
    driver = guided(seconds=0)
    assert driver.model.guide.caption.heading == "This disc is the hyperbolic plane"
    play(driver, 2)
    assert "\nThe fork copies" in driver.model.guide.caption.text
    play(driver, 15)
    assert "This disc" not in driver.model.guide.caption.heading


def test_the_first_captions_are_whole_on_a_small_desktop():
    driver = Driver("tour", fitting_size((1024, 600)), guided=True)
    theme = driver.controls.gui.theme
    width = driver.controls.layout.caption.width - 2 * 14
    for _ in range(15):
        assert len(theme.wrap(driver.model.guide.caption.text, "small", width)) <= 3
        play(driver, 1)


def test_a_stop_waits_for_the_reader_however_long():
    driver = guided("lesson-2", 0.2)
    play(driver, 120)
    model = driver.model
    assert (model.guide.place, driver.step) == (0, model.scenario.stops[0].until)
    assert not model.playback.running


@pytest.mark.slow
def test_a_result_appears_with_its_cells_and_the_stop_can_be_played_again():
    driver = guided("lesson-7", 0.2)
    model = driver.model
    model.guide.show([stop.title for stop in model.scenario.stops].index("The other signal"))
    for _ in range(2):
        seen = set()
        for _ in range(150):
            play(driver, 0.1)
            is_closed = model.simulation.is_red("first/zero")
            seen.add(("now closed" in model.guide.caption.text, is_closed))
        assert {(False, False), (True, True)} <= seen and (True, False) not in seen
        driver.press("Play again")


def test_running_on_from_a_stop_runs_the_rules_and_turns_no_page():
    driver = guided("lesson-2", 0.2)
    play(driver, 20)
    driver.key("space")
    play(driver, 1)
    assert driver.step > 5 and driver.model.guide.place == 0
    driver.press("Next")
    play(driver, 2)
    assert (driver.model.guide.place, driver.step) == (1, 3)


def test_where_a_stop_ends_at_rest_running_plays_it_again():
    driver = guided("lesson-3", 0.2)
    driver.model.guide.show(5)
    play(driver, 10)
    assert driver.model.playback.finished
    driver.key("space")
    play(driver, 0.2)
    assert (driver.model.guide.place, driver.step) == (5, 9)


def test_going_back_restores_a_stops_step_cell_and_view():
    driver = guided("lesson-2", 0.2)
    model, stop = driver.model, driver.model.scenario.stops[3]
    model.guide.show(4)
    play(driver, 20)
    driver.press("Back")
    play(driver, 2)
    assert (model.selection.selected, driver.step) == (stop.cell, stop.step)
    assert model.camera.current.cell == stop.view.centre


def test_a_reader_who_drags_keeps_the_stop_and_can_come_back_to_it():
    driver = guided("lesson-1", 0.2)
    model = driver.model
    model.guide.show(2)
    play(driver, 0.5)
    x, y = driver.controls.layout.disc.center
    driver.drag((x, y), (x + 120, y))
    play(driver, 40)
    assert (model.guide.on, model.guide.place, driver.step) == (False, 2, 0)
    assert model.guide.caption.text == model.scenario.stops[2].text and driver.disc.style.links
    driver.key("y")
    play(driver, 2)
    assert (model.guide.place, model.camera.current.cell) == (2, 0)


def test_the_tour_leads_to_the_lesson_and_each_chapter_to_the_next():
    driver = guided(seconds=0.2)
    driver.press("Start the lesson")
    driver.settle()
    driver.do("Play through the stops")
    play(driver, 150)
    model = driver.model
    assert (model.scenario.source, model.guide.place, driver.step) == ("lesson-1", 6, 20)
    assert not model.playback.running
    driver.frames(1, 0)
    driver.press("Next")
    driver.settle()
    assert (model.scenario.source, model.guide.place, model.guide.on) == ("lesson-2", 0, True)


def test_stops_are_told_in_a_scene_at_rest(tmp_path):
    stops = "".join(f'[[stop]]\nstep = {k}\ntext = "At {k}"\n' for k in (0, 7))
    (file := tmp_path / "still.toml").write_text(f"format = 1\n{stops}")
    driver = guided(file, 0.2)
    assert driver.model.guide.caption.text == "At 0"
    driver.press("Next")
    play(driver, 2)
    assert (driver.model.guide.caption.text, driver.step) == ("At 7", 7)
    driver.model.load(ScenarioRun(driver.model.scenario), keep_view=False, running=False)
    assert (driver.model.guide.caption.text, driver.model.playback.running) == ("At 0", False)


def test_a_rule_of_the_lesson_is_changed_only_on_purpose_and_can_be_changed_back():
    driver = guided("lesson-2", 0.2)
    model = driver.model
    driver.press("Next")
    driver.frames(20, 0.1)
    assert "W" not in driver.buttons and "Undo" not in driver.buttons
    driver.press("Change rule…", "W")
    driver.settle()
    assert not model.scenario.automaton.is_paper and not model.simulation.locomotives()
    assert "the text may no longer hold" in driver.text
    driver.press("Undo")
    driver.settle()
    assert model.scenario.automaton.is_paper and driver.step == 3
    assert "the text may no longer hold" not in driver.text
    driver.press("Next")
    driver.frames(2, 0.1)
    assert "W" not in driver.buttons


def test_a_double_click_does_not_press_the_button_that_its_first_half_brings_up():
    def double_click(name):
        place = driver.find(name).rect.center
        for clicks in (1, 2):
            driver.post(pygame.MOUSEBUTTONDOWN, pos=place, button=1, clicks=clicks)
            driver.up(place)
            driver.frames(2, 0.05)
        return place

    driver = guided("lesson-2", 0.2)
    driver.press("Next")
    double_click("Next")
    assert driver.model.guide.place == 3  # a button that stays is pressed twice
    driver.frames(20, 0.1)
    place = double_click("Change rule…")
    assert driver.find("R").rect.collidepoint(place) and not driver.model.file.unsaved


def test_a_caption_says_so_when_the_reader_has_left_its_step():
    driver = guided("lesson-2", 0.2)
    guide = driver.model.guide
    driver.do("List the stops")
    driver.press("3. The table")
    driver.frames(20, 0.1)
    told = guide.caption
    assert (told.heading, told.current) == ("The table · 3 of 7", True)
    driver.key("right")
    assert guide.caption == ("The table · 3 of 7 · told at step 3", told.text, False)
    driver.key("left")
    assert guide.caption == told


@pytest.mark.slow
def test_help_has_the_glossary():
    driver = guided(seconds=0)
    driver.controls.actions["glossary"].run()
    driver.frames(2)
    assert driver.dialog == "Glossary"
    assert {kind.replace("-", " ").capitalize() for kind in paper_kit().kinds} <= GLOSSARY.keys()


def test_the_track_of_lesson_3_can_be_mended_as_its_text_says():
    driver = guided("lesson-3", 0.2)
    model, stops = driver.model, driver.model.scenario.stops
    model.guide.show(len(stops) - 1)
    driver.frames(20, 0.1)
    text = model.guide.caption.text
    assert "press E and make the gap blue, and then press Space" in text
    driver.key("e")
    assert driver.step == stops[-1].step and driver.controls.layout.caption.height
    driver.click_cell(stops[-1].marked[0])
    driver.settle()
    assert driver.step == stops[-1].step
    driver.key("space")
    while driver.step < stops[-1].step + 3:
        driver.frames(1, 0.1)
    driver.key("e")
    assert model.simulation.locomotives() and "edit" not in driver.dock.names
    assert model.guide.caption.text == text


@pytest.mark.parametrize("paints_more", [False, True])
def test_the_mended_track_leads_on_with_no_question_and_no_editor(paints_more):
    driver = guided("lesson-3", 0.2)
    model, stops = driver.model, driver.model.scenario.stops
    model.guide.show(len(stops) - 1)
    driver.frames(20, 0.1)
    driver.key("e")
    driver.click_cell(stops[-1].marked[0])
    driver.settle()
    assert "no longer hold" not in driver.text
    if paints_more:
        driver.click_cell(model.camera.current.cell)
        driver.settle()
    driver.press("Next")
    if paints_more:
        assert driver.dialog == "Save your edits?"
        driver.press("Discard")
    driver.settle()
    assert model.scenario.source == "lesson-4"
    assert (driver.dock.names, model.selection.tool) == (["schematic"], None)


@pytest.mark.parametrize("name", ["lesson-2", "lesson-3"])
def test_undo_in_a_lesson_returns_to_the_step_that_the_caption_tells_of(name):
    driver = guided(name, 0.2)
    model = driver.model
    stop = model.scenario.stops[-1]
    model.guide.show(len(model.scenario.stops) - 1)
    driver.frames(20, 0.1)
    if model.guide.asks_for_paint:
        driver.key("e")
        driver.click_cell(stop.marked[0])
    else:
        driver.press("Change rule…", "W")
    driver.settle()
    assert model.file.unsaved
    driver.key("ctrl+z")
    driver.settle()
    assert driver.step == stop.step > 0 and not model.file.unsaved
