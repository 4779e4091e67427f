"""A rule as a picture, the neighbours that decide, and going to where a rule fires."""

import pytest
import reference
from window_driver import cells_at, paused

from pentagrid.api import open_scenario
from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.cells import ball, neighbours
from pentagrid.scenario.checks.paper_runs import paper_runs
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.firing import search
from pentagrid.window.frame import status


def test_the_neighbours_that_decide_are_those_that_the_reference_stepper_finds():
    run = ScenarioRun(open_scenario("doubler"))
    run.advance(7)
    cells, counts = cells_at("doubler", 7), set()
    for cell in ball(0, 1):
        near = {other: cells[other] for other in (cell, *neighbours(cell)) if other in cells}
        after, expected = reference.step(near).get(cell, 0), set()
        for k, other in enumerate(neighbours(cell), 1):
            tried = ({c: s for c, s in (near | {other: state}).items() if s} for state in range(3))
            expected |= {k for one in tried if reference.step(one).get(cell, 0) != after}
        assert set(CellFacts.of(run, cell).deciding) == expected
        counts.add(len(expected))
    assert len(counts) > 2


def test_the_picture_has_each_neighbour_in_its_colour_and_where_the_disc_has_it():
    driver = paused("doubler")
    driver.key("c", *["right"] * 5, *"[" * 3)
    driver.settle()
    driver.frames(2, 0)
    (area,) = (w for sheet in driver.controls.sheets for w in sheet.widgets if w.name == "Rule")
    side, run = area.rect.height, driver.model.simulation
    middle = complex(area.rect.centerx - side / 0.66 / 2 + side / 2, area.rect.centery)
    for cell in (0, *neighbours(0)):
        point = driver.camera.point_of(cell).conjugate()
        at = middle + (point * side * 0.56 + 11j * point / abs(point) if cell else 0)
        colour = driver.screen.surface.get_at((round(at.real), round(at.imag)))[:3]
        assert colour == pytest.approx(driver.model.palette.states[run.state(cell)], abs=4)


def test_the_status_line_leads_with_words():
    run = ScenarioRun(open_scenario("doubler"))
    (cell,) = run.locomotives()
    assert status.about_cell(run, cell).startswith("The locomotive's cell is red and turns white")


@pytest.mark.parametrize("run", paper_runs()[::7], ids=lambda run: run.scenario)
def test_a_search_finds_each_rule_of_the_papers_table_no_later_than_the_table(run):
    for row in list(run.rows.values())[:2]:
        for time, number in enumerate(row, run.offset):
            found = next(filter(None, search(ScenarioRun(open_scenario(run.scenario)), number, 0)))
            assert found.step <= time


def go_to_rule(driver, number):
    driver.fill("Number, or text", str(number))
    driver.key("tab", "enter")
    while driver.panel("Rules").search.reached is not None:
        driver.frames(1, 0)
    driver.settle()


def test_the_panel_lists_the_table_and_goes_to_a_rule_here_or_in_the_papers_scene():
    driver = paused("doubler", (1024, 600))
    driver.do("Rules")
    panel, model = driver.panel("Rules"), driver.model
    assert model.simulation.rule(model.simulation.locomotives()[0]).number in panel.firing
    counts = [driver.press(name) or len(panel.cards) for name in ("All", "Changing")]
    assert counts == [352, 67]
    other = next(run for run in paper_runs() if run.scenario == "fork")
    go_to_rule(driver, number := 145)
    assert driver.step > 0 and model.simulation.rule(model.selection.selected).number == number
    go_to_rule(driver, number := max(max(row) for row in other.rows.values()))
    driver.press("Open")
    driver.settle()
    assert model.scenario.source != "doubler"
    assert model.simulation.rule(model.selection.selected).number == number
