"""Painting intended runs in the window, and setting a rule in the Cell panel."""

from pathlib import Path

import pytest
from command import pentagrid as command
from window_driver import Driver, paused

from pentagrid.picture.style import Note

LOOP = Path(__file__).parents[2] / "files" / "cases" / "two-state-loop.toml"


def marked(driver):
    driver.settle()
    driver.frames(2, 0)
    return {mark.cell for mark in driver.model.appearance.sketch if isinstance(mark, Note)}


def press(driver, *names):
    for name in names:
        marked(driver)
        driver.press(name)
    driver.settle()


def test_a_run_is_painted_derived_watched_and_saved(tmp_path):
    (path := tmp_path / "a.toml").write_text("format = 1\n# mine\n")
    driver = paused(path, (1024, 600))
    driver.do("Intended runs")
    press(driver, "New run", "Red")
    driver.click_cell(0)
    press(driver, "Add an empty frame")
    driver.click_cell(1)
    assert driver.model.scenario.intent.runs[0].frames == ({0: 2}, {1: 2})
    assert marked(driver) == {0, 1, 2, 3, 4, 5}  # all five sides see the same
    press(driver, "Find marks, and derive")
    driver.model.playback.seek(1)
    driver.settle()
    assert [driver.model.simulation.state(cell) for cell in range(6)].count(2) == 1
    assert (driver.model.simulation.state(1), marked(driver)) == (2, set())
    # Rules that were derived give way when the run changes.
    press(driver, "Add an empty frame", "Frame before", "Next frame", "Delete this frame")
    driver.do("Undo")
    press(driver, "Closed: the first frame follows the last")
    assert driver.model.scenario.intent.runs[0].closed
    assert len(driver.model.scenario.intent.automaton.table.transitions) == 352
    driver.do("Undo", "Undo", "Save")
    assert (command("check", path).status, "# mine" in path.read_text()) == (0, True)


def test_deriving_again_after_an_edit_writes_the_rules_of_the_edited_run(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        'format = 1\n[automaton]\nstates = ["white", "blue", "red"]\n'
        '[[run]]\nname = "a"\nframes = [{ red = "@" }, { blue = "@" }]\n'
    )
    driver = Driver(path)
    marked(driver)
    work = []
    driver.model.jobs.launch = work.append
    driver.press("Derive and watch", "Add a copy")
    work.pop()()  # the edited run has been looked over, and the first search has not ended
    driver.frames(2, 0)
    driver.press("Next frame", "Delete this frame", "Closed: the first frame follows the last")
    work.pop()()
    driver.frames(2, 0)
    driver.press("Derive and watch")
    while work:
        work.pop(0)()
        driver.frames(1, 0)
    assert driver.message.startswith("Rules derived")
    assert command("check", path).status != 0
    driver.key("ctrl+s")
    assert command("check", path).status == 0


def test_a_file_with_no_rules_yet_opens_on_its_conflicts():
    driver = Driver(LOOP)
    assert ("runs" in driver.dock.names, {0, 6} < marked(driver)) == (True, True)
    press(driver, "Next frame", "Next frame")
    assert dict(driver.model.simulation.cells()) == {5: 1}
    driver.do("Edit")
    assert dict(driver.model.simulation.cells()) == {1: 1}
    assert driver.model.selection.tool.name == "Paint" and not marked(driver)


@pytest.mark.parametrize(
    "runs",
    [
        '[run]\nName = "a"\nPath = ["@", "@1"]  # mine\nstate = 2',
        'run = [{ name = "a", path = ["@", "@1"], state = "red" }]  # mine',
        '[[run]]\nname = "a"  # mine\n[[run.frames]]\nred = "@"\n[[run.frames]]\nred = "@1"',
    ],
)
def test_a_run_is_edited_however_it_is_written(runs, tmp_path):
    (path := tmp_path / "a.toml").write_text(f"format = 1\n{runs}")
    driver = Driver(path)
    press(driver, "New run", "Run a", "Add a copy")
    frames = [run.frames for run in driver.model.scenario.intent.runs]
    assert frames == [({0: 2}, {0: 2}, {1: 2}), ({},)]
    assert "# mine" in driver.model.file.document.text


def test_a_new_table_begins_from_its_states():
    driver = paused("heptagrid-loop")
    driver.do("Intended runs")
    press(driver, "New table", "Still cells")
    driver.click_cell(3)
    assert driver.model.scenario.intent.still == {3: 1}
    assert driver.model.scenario.automaton.table.transitions == ()


def test_the_cell_panel_sets_what_a_neighbourhood_becomes():
    driver = paused("doubler")
    driver.model.playback.seek(8)
    driver.do("Cell")
    driver.model.selection.visit(0)
    press(driver, "Change rule…", "B", "W")
    assert (driver.step, driver.model.simulation.rule(0).number) == (8, 162)
    assert driver.model.file.document.text.count("\nR ") == 1
    driver.key("right")
    driver.settle()
    assert driver.model.simulation.state(0) == 0
    driver.key("ctrl+z", "ctrl+z")
    assert driver.model.scenario.automaton.is_paper
