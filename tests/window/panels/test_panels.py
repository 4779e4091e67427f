import pygame
import pytest
from window_driver import paused

from pentagrid.geometry.cells import neighbours, parse_cell
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.paper_runs import paper_runs
from pentagrid.scenario.model import OVERLAYS
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.window.frame import status
from pentagrid.window.model.wording import in_window


def test_the_browser_lists_every_scenario_under_its_group_and_opens_one():
    driver = paused()
    driver.press("Scenarios")
    group = None
    for entry in catalogue.bundled():
        if entry.group != group:
            driver.press(group := entry.group)
        assert (
            driver.find(entry.title).choice.detail.split() == in_window(entry.description).split()
        )
    driver.press(entry.title)
    driver.settle()
    assert driver.model.scenario.source == entry.name
    assert driver.model.playback.running
    assert entry.title in driver.screen.window.title


def test_the_browser_works_by_keyboard_alone():
    driver = paused()
    groups = {entry.group for entry in catalogue.bundled()}
    driver.key("b", *["down"] * len(groups), "enter")
    driver.settle()
    first = next(entry for entry in catalogue.bundled() if entry.group == "Parts")
    assert driver.model.scenario.source == first.name
    assert "Scenarios" not in driver.panels
    driver.key("right")
    assert driver.step == 1


def test_about_describes_the_kit_of_the_scene():
    driver = paused(open_scenario("toggle", kit="two-states"))
    driver.do("About")
    assert "the rules of the kit two-states." in driver.text
    assert "352" not in driver.text


def test_hovering_tells_a_cells_name_neighbours_and_rule():
    run = next(run for run in paper_runs() if run.scenario == "doubler")
    driver = paused()
    driver.do("Cell")
    driver.do("Step forward", times=run.offset)
    for cell, numbers in run.rows.items():
        driver.move(driver.disc.pixel_of(cell))
        assert driver.disc.hover == cell
        facts = driver.panel("Cell").facts()
        assert facts.cells == (cell, *neighbours(cell))
        assert facts.verdict.startswith(f"Rule {numbers[0]} ")
        assert f"rule {numbers[0]} " in status.about_cell(driver.model.simulation, cell)


def test_an_unlisted_neighbourhood_is_called_so():
    text = 'format = 1\n[cells]\nred = ["0(0)", "1(1)", "1(2)", "1(3)", "1(4)", "1(5)"]'
    driver = paused(load_scenario(text, "blot"))
    driver.do("Cell", "Select the middle cell")
    assert driver.panel("Cell").facts().verdict.startswith("No rule is listed")
    driver.press("2:  1(2)")
    assert driver.model.selection.selected == parse_cell("1(2)")


@pytest.mark.parametrize("watched", [True, False])
def test_pinned_cells_build_the_papers_table(watched):
    run = next(run for run in paper_runs() if run.scenario == "doubler")
    driver, last = paused(), run.offset + len(run.times) - 1
    driver.do("Step forward", times=0 if watched else last)
    for cell in run.rows:
        driver.move(driver.disc.pixel_of(cell))
        driver.do("Pin or unpin the cell")
    driver.do("Step forward", times=last if watched else 0)
    table = driver.panel("Execution table")
    assert driver.step == last
    for k, numbers in enumerate(run.rows.values()):
        shown = [table.columns[step][k].number for step in range(run.offset, last + 1)]
        assert shown == list(numbers)
    driver.press("Copy as LaTeX")
    assert r"\begin{tabular}" in pygame.scrap.get_text()
    assert driver.step == last
    driver.press("Unpin all")
    assert driver.model.selection.pinned == []


def test_the_view_menu_switches_each_overlay_and_the_colours():
    driver = paused()
    for name, (label, _) in OVERLAYS.items():
        before = driver.model.appearance.overlays
        driver.press("View", label)
        assert driver.disc.style.overlays == before ^ {name}
        driver.press("View", label)
        assert driver.model.appearance.overlays == before
    driver.press("View", "Greyscale colours")
    red, green, blue, _ = driver.screen.surface.get_at(driver.disc.pixel_of(2))
    assert red == green == blue


@pytest.mark.parametrize(
    ("command", "button"),
    [("Cell", "Copy name"), ("Pin or unpin the cell", "Copy as LaTeX"), ("Export", "Copy command")],
)
def test_a_clipboard_that_refuses_is_a_message(command, button, monkeypatch):
    def refuse(text):
        raise pygame.error("it is locked")

    monkeypatch.setattr(pygame.scrap, "put_text", refuse)
    driver = paused()
    driver.do(command)
    driver.press(button)
    assert driver.message == "The clipboard cannot be used: it is locked"
