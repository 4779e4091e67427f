"""Selecting, the clipboard, changing the rule, and keeping objects in sight."""

from itertools import pairwise
from pathlib import Path

import pytest
from window_driver import Driver, paused

from pentagrid import Pattern
from pentagrid.api import open_scenario
from pentagrid.figures.disc.moments import moments
from pentagrid.figures.options.figure import Options
from pentagrid.guide.director import Guide
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.ui import clipboard

GLIDER = "p7q3_00001akd2 B2/S34"


def shown(driver):
    return Pattern(driver.model.scenario.tiling, frozenset(driver.model.simulation.cells().items()))


def test_an_object_is_cut_pasted_turned_mirrored_deleted_and_all_undone():
    driver = paused(GLIDER)
    states, glider = [shown(driver).group], shown(driver)
    driver.do("Edit", "Select and paste")
    driver.click_cell(0)
    driver.key("ctrl+x")
    assert (len(shown(driver)), Pattern.parse(clipboard.paste())) == (0, glider)
    states.append(frozenset())
    driver.key("ctrl+v")
    driver.move(driver.disc.pixel_of(0))
    driver.frames(2)
    assert {mark.cell for mark in driver.model.appearance.sketch} == set(dict(glider.group))
    driver.key("r")
    driver.click_cell(0)
    for key, expected in (
        ("shift+r", glider.turned()),
        ("m", glider),
        ("delete", glider.mirrored()),
    ):
        assert shown(driver).group == expected.group
        states.append(expected.group)
        driver.key(key)
    assert not shown(driver)
    for group in reversed(states):
        driver.key("ctrl+z")
        assert shown(driver).group == group


def test_a_drag_selects_the_live_cells_in_its_box():
    driver = paused("life-glider")
    driver.do("Edit", "Select and paste")
    (x, y), live = driver.disc.rect.center, driver.model.simulation.cells()
    reach = driver.disc.rect.height * 34 // 100
    driver.drag((x + 60, y - reach), (x + reach, y + reach))
    driver.key("delete")
    gone = live.keys() - driver.model.simulation.cells().keys()
    assert gone
    assert all(driver.disc.pixel_of(cell)[0] > x for cell in gone)
    assert not any(
        driver.disc.pixel_of(c)[0] > x + 60 for c in driver.model.simulation.cells() if c < 8
    )


def test_a_box_may_begin_and_end_off_the_disc():
    driver = paused("life-glider")
    driver.do("Edit", "Select and paste")
    box = driver.disc.rect.inflate(-150, -150)
    assert driver.disc.cell_at(box.topleft) is None
    driver.drag(box.topleft, box.bottomright)
    driver.key("delete")
    assert not shown(driver)


def test_a_pattern_for_another_tiling_opens_as_a_scene_that_can_be_saved(tmp_path):
    driver = paused("doubler")
    clipboard.copy("hello")
    driver.key("ctrl+v")
    assert "no pattern" in driver.message
    clipboard.copy("index.html?cells=7%243%24%7C1(b%7C1)&rule=B_2_S_3_4")
    driver.key("ctrl+v")
    driver.settle()
    driver.key("ctrl+s", "enter")
    assert dict(open_scenario(str(tmp_path / "pattern.toml")).configuration.cells()) == {0: 1, 1: 1}


def test_the_rule_changes_and_the_cells_stay():
    driver = paused("generations-glider")
    driver.model.playback.seek(3)
    cells = driver.model.simulation.cells()
    for rule, kept in (("B2/S3/C5", cells), ("B3/S23", {c: 1 for c in cells if cells[c] == 1})):
        driver.do("Change the automaton…")
        driver.key("ctrl+a")
        driver.type(rule)
        assert ("lacks" in driver.dialogs.top.verdict) == (kept != cells)
        driver.key("enter")
        assert (driver.model.scenario.automaton.name, driver.model.simulation.cells()) == (
            rule,
            kept,
        )
    driver.key("ctrl+z", "ctrl+z")
    assert driver.model.scenario.automaton.name == "B2/S/C3"


def test_gliders_are_listed_pointed_at_and_followed():
    driver = Driver("life-four-gliders")
    driver.frames(60, 0.05)
    assert any(driver.disc.in_sight(driver.model.simulation.cells()))
    assert len(driver.disc.pointed) == 4
    driver.key("space")
    driver.do("Objects")
    driver.settle()
    driver.frames(2)
    rows = [w for sheet in driver.controls.sheets for w in sheet.focusable if "Glider" in w.name]
    seen = set()
    for row in rows:
        driver.click(row.rect.center)
        driver.settle()
        seen.add(frozenset(driver.disc.in_sight(driver.model.simulation.cells())))
    assert (len(rows), len(seen), len(frozenset().union(*seen))) == (4, 4, len(shown(driver)))


@pytest.mark.parametrize(("name", "period"), [("life-glider", 4), ("generations-glider", 1)])
def test_equal_phases_look_equal_in_figures(name, period):
    run, looks = ScenarioRun(scenario := open_scenario(name)), []
    options = Options.read(scenario, "pdf", {"steps": [20, 20 + period, 20 + 50 * period]})
    for camera in moments(run, options, lambda *_: None):
        looks.append([camera.point_of(cell) for cell in run.cells()])
    for before, after in pairwise(looks):
        assert all(min(abs(point - other) for other in after) < 1e-6 for point in before)


def test_the_guided_run_says_what_it_follows():
    guide = Guide(ScenarioRun(open_scenario("life-four-gliders")))
    *_, shot = guide.shots(60)
    assert shot.caption.startswith("The cells have settled into 4 gliders. This glider has")
    run = ScenarioRun(open_scenario("life-four-gliders"))
    run.seek(shot.last)
    assert shot.path[-1].cell in run.cells()


def test_a_whole_turn_of_some_cells_gives_back_those_that_they_passed_over():
    driver = paused(Path(__file__).parents[2] / "files" / "cases" / "glider.toml")
    first = driver.model.simulation.cells()
    driver.do("Select all")
    for five in (sorted(first)[:5], sorted(first)[-5:], sorted(first)[::2]):
        driver.model.selection.tool.select(five)
        driver.do("Turn left", times=7)
        assert driver.model.simulation.cells() == first


def test_what_is_pasted_is_turned_and_mirrored_as_its_preview_was():
    driver = paused(GLIDER)
    driver.do("Select all", "Cut", "Paste a pattern", "Turn left", "Mirror", "Turn left")
    driver.move(driver.disc.pixel_of(0))
    driver.frames(2)
    previewed = {mark.cell for mark in driver.model.appearance.sketch} - {0}
    driver.click_cell(0)
    expected = Pattern.parse(clipboard.paste())
    for move in (Pattern.turned, Pattern.mirrored, Pattern.turned):  # each about the same side
        expected = Pattern(expected.tiling, move(expected).group)
    assert shown(driver).group == expected.group
    assert previewed == set(dict(expected.group)) - {0}


def test_a_pattern_of_the_square_grid_is_told_for_what_it_is():
    driver = paused(GLIDER)
    clipboard.copy((Path(__file__).parents[2] / "files" / "cases" / "row.rle").read_text())
    driver.do("Paste a pattern")
    assert "flat square grid" in driver.message


def test_gliders_that_have_flown_apart_are_held_by_the_centre_and_put_down_by_a_job():
    driver = paused("life-four-gliders")
    driver.model.playback.seek(220)
    driver.settle()
    flown = shown(driver)
    driver.do("Select all", "Cut")
    assert Pattern.parse(clipboard.paste()).group == flown.group
    driver.do("Paste a pattern")
    tool = driver.model.selection.tool
    work = []
    driver.model.jobs.launch = work.append
    tool.click(3)
    assert not shown(driver)
    work.pop()()
    driver.frames()
    assert shown(driver) == flown and shown(driver).group != flown.group

    tool.turn(1)
    moving = work.pop()
    driver.key("delete")
    moving()
    driver.frames()
    assert not shown(driver) and "not put down" in driver.message
