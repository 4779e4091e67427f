"""The window under other rules than the paper's."""

import pytest
from command import pentagrid as command
from window_driver import Driver

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.geometry.routes import separation
from pentagrid.scenario.model import OVERLAYS


@pytest.mark.slow
@pytest.mark.parametrize("name", ["life-growth", "life-triangles", "five-states-red"])
def test_every_panel_overlay_and_projection_works(name):
    driver = Driver(name)
    driver.frames(10, 0.1)
    step = driver.step
    driver.do("Step back", "Select the middle cell", "Select the cell across side 3")
    driver.do("Pin or unpin the cell", "Cell", "Rules", "Objects")
    for title in ("Go to a cell or part", "Export", "Edit"):
        driver.do(title)
        driver.key("esc")
    overlays = [label for label, _ in OVERLAYS.values()]
    projections = [f"{name} projection" for name in ("Band", "Half-plane", "Klein", "Disc")]
    for title in (*overlays, *projections, "Follow the locomotive"):
        driver.do(title)
        driver.drag((300, 400), (350, 380))
    assert (driver.step, driver.model.notices.is_error) == (step - 1, False)
    assert driver.model.playback.populations[0] == pentagrid.load(name).population


@pytest.mark.slow
def test_painting_at_the_present_step_is_undone_and_saved(tmp_path):
    driver = Driver("life-four-gliders")
    driver.model.playback.seek(3)
    driver.settle()
    before = driver.model.simulation.cells()
    driver.do("Edit")
    cell = next(cell for cell in range(99) if cell not in before)
    driver.click_cell(cell)
    assert (driver.step, driver.model.simulation.cells()) == (3, before | {cell: 1})
    driver.do("Undo")
    driver.settle()
    assert (driver.step, driver.model.simulation.cells()) == (3, before)
    driver.do("Redo", "Save")
    driver.key("enter")
    driver.settle()
    driver.model.playback.seek(6)
    driver.settle()
    saved = pentagrid.load(tmp_path / "life-four-gliders.toml")
    saved.step(6)
    names = map(driver.model.scenario.tiling.cell_name, driver.model.simulation.cells())
    assert set(saved.cells()) == set(names)


def test_a_new_automaton_is_filled_by_seed():
    driver = Driver("doubler")
    driver.do("New automaton")
    driver.key("ctrl+a")
    driver.type("B0/S")
    assert "B0" in driver.dialogs.top.verdict
    driver.key("ctrl+a")
    driver.answer("B2/S23")
    driver.settle()
    driver.press("Fill")
    driver.fill("Seed", "265")
    driver.click_cell(0)
    assert driver.model.simulation.cells() == dict(
        open_scenario("life-growth").configuration.cells()
    )


@pytest.mark.slow
def test_the_camera_follows_a_glider():
    driver = Driver("life-glider")
    driver.frames(200, 0.05)
    camera = driver.camera
    assert camera.tiling.level(camera.cell) > 10
    assert (
        min(separation(camera.cell, c, camera.tiling) for c in driver.model.simulation.cells()) < 2
    )


def test_a_changed_rule_file_is_reloaded_and_goes_with_a_saved_scene(tmp_path):
    command("rule", "-o", rule := tmp_path / "mine.rule")
    driver = Driver(open_scenario("doubler", rule="mine.rule"))
    driver.model.playback.seek(9)
    sound = driver.model.simulation.cells()
    rule.write_text(rule.read_text().replace("2  # rule 162,", "0  # rule 162,"))
    driver.frames(1, 1)
    driver.settle()
    driver.model.playback.seek(9)
    assert "Reloaded" in driver.message
    assert driver.model.simulation.cells() != sound
    (tmp_path / "other").mkdir()
    for path in (tmp_path / "a.toml", tmp_path / "other" / "b.toml"):
        driver.model.file.document.save(path)
        assert open_scenario(str(path)).automaton.path.samefile(rule)
    assert 'rule = "mine.rule"' in (tmp_path / "a.toml").read_text()


def test_the_brush_offers_the_states_of_the_scene_that_is_opened_under_it():
    driver = Driver("life-glider")
    driver.do("Edit", "New scenario")
    driver.settle()
    driver.press("Paint", "Red")
    driver.click_cell(0)
    assert driver.model.simulation.cells() == {0: 2}
