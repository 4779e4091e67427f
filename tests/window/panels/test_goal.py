"""Doing an exercise in the window: hints, Check, and what follows a solution."""

import pytest
from window_driver import Driver

from pentagrid.geometry.cells import parse_cell
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.storage import solutions
from pentagrid.window.ui.form import Form

SMALL = 1024, 600


def check(driver):
    driver.press("Check")
    driver.settle()
    driver.frames(1, 0)


def solve_warm_up_2(driver):
    driver.press("Build")
    driver.click_cell(parse_cell("3(3)"))
    check(driver)


def test_hints_come_one_at_a_time_and_show_goes_to_the_difference():
    driver = Driver("exercise-2", SMALL)
    driver.press("Hint")
    assert "Hint 1." in driver.text and "Hint 2." not in driver.text
    check(driver)
    assert "Not yet. After 'tick', a locomotive should reach 'tick' again" in driver.text
    driver.do("Restart")
    driver.press("Show")
    driver.settle()
    assert driver.step == judge(driver.model.scenario).step
    assert "Next exercise" not in driver.buttons and not solutions.is_solved("exercise-2")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["warm-up-1", "exercise-2", "exercise-7"])
def test_the_task_and_check_stay_in_sight_while_building(name):
    driver = Driver(name, SMALL)
    driver.press("Build")
    assert len(driver.panels) == 2 and "Check" in driver.buttons
    assert driver.model.scenario.description[:30] in driver.text


@pytest.mark.slow
@pytest.mark.parametrize("name", ["warm-up-1", "exercise-7"])
def test_the_first_difference_is_in_sight_under_an_editor(name, monkeypatch):
    tables = []
    draw = Form.draw

    def watched(form, rect, paint, *more):
        area = draw(form, rect, paint, *more)
        if "_paint_comparison" in repr(getattr(paint, "func", None)):
            tables.append(area)
        return area

    monkeypatch.setattr(Form, "draw", watched)
    driver = Driver(name, SMALL)
    driver.press("Build")
    check(driver)
    assert "Not yet." in driver.text
    assert driver.controls.layout.slots["foot"].contains(tables[-1].rect)


def test_a_bundled_exercise_is_not_solved_by_adding_a_locomotive():
    driver = Driver("exercise-1", SMALL)
    model = driver.model
    model.paint({parse_cell("3(4)"): 2})
    assert judge(model.scenario).met
    check(driver)
    assert "Not yet. 3(4) has been made red" in driver.text


def test_a_solved_exercise_plays_is_kept_without_a_question_and_can_be_brought_back():
    driver = Driver("warm-up-2", SMALL)
    model = driver.model
    solve_warm_up_2(driver)
    solution = model.scenario.text
    assert "Solved." in driver.text and model.playback.running
    driver.press("Next exercise")
    driver.settle()
    assert (driver.dialog, model.scenario.source) == (None, "exercise-1")
    assert solutions.is_solved("warm-up-2") and "Solved." not in driver.text

    driver = Driver("warm-up-2", SMALL)
    assert driver.model.scenario.text != solution
    driver.press("My solution")
    driver.settle()
    driver.frames(1, 0)
    assert driver.model.scenario.text == solution and "Solved." in driver.text


def test_an_exercise_is_painted_at_its_start_with_its_probes_named():
    driver = Driver("warm-up-2", SMALL)
    driver.do("Step forward", times=3)
    driver.press("Build")
    assert driver.step == 0
    assert {note.text for note in driver.disc.style.notes} == {"middle", "short", "long"}


def test_an_exercise_with_stops_opens_on_their_caption(tmp_path):
    text = catalogue.files()["warm-up-2"].read_text(encoding="utf-8")
    (file := tmp_path / "told.toml").write_text(f'{text}[[stop]]\nstep = 0\ntext = "a"', "utf-8")
    driver = Driver(file, SMALL, guided=True)
    assert "Play again" in driver.buttons
    driver.do("Goal")
    assert "Check" in driver.buttons


def test_an_edit_takes_the_judgement_away():
    driver = Driver("warm-up-2", SMALL)
    solve_warm_up_2(driver)
    driver.do("Undo")
    driver.settle()
    assert "Solved." not in driver.text and "Check" in driver.buttons


def test_a_teachers_file_is_not_written_unasked_nor_taken_for_saved(tmp_path):
    text = catalogue.files()["warm-up-2"].read_text(encoding="utf-8")
    (file := tmp_path / "warm-up-2.toml").write_text(text, encoding="utf-8")
    driver = Driver(file, SMALL)
    solve_warm_up_2(driver)
    assert "Save the file" in driver.message and driver.model.file.unsaved
    assert file.read_text(encoding="utf-8") == text and not solutions.is_solved("warm-up-2")


def test_a_solution_that_cannot_be_kept_stays_unsaved():
    folder = solutions.file_of("warm-up-2").parent
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.write_text("in the way")
    driver = Driver("warm-up-2", SMALL)
    solve_warm_up_2(driver)
    assert "could not be kept" in driver.message and driver.model.file.unsaved


@pytest.mark.slow
def test_the_case_that_a_program_fails_is_shown_and_its_edits_are_judged():
    driver = Driver("exercise-7")
    check(driver)
    driver.press("Show")
    driver.settle()
    assert driver.model.scenario.settings == (("X", 1),) and "Not yet." in driver.text
    driver.press("Build")
    driver.key("ctrl+a")
    for line in ("again: dec X else done", "inc Y", "inc Y", "goto again", "done: halt"):
        driver.answer(line)
    check(driver)
    assert "Solved." in driver.text and solutions.is_solved("exercise-7")


def test_the_finder_checks_an_exercise_and_shows_the_verdict():
    driver = Driver("warm-up-1", SMALL)
    driver.do("Goal")
    driver.key("ctrl+k")
    driver.answer("check")
    driver.settle()
    assert driver.panels == ["Goal"] and "Not yet." in driver.text
