"""`--fit`: the view that shows the cells that act, or the cells named."""

import warnings

import numpy as np
import pytest
from command import pentagrid as command

from pentagrid import load
from pentagrid.errors import PentagridError
from pentagrid.figures.disc.compose import sheet
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.cells import parse_cell
from pentagrid.geometry.routes import relative
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun


def disc_of(scenario, **asked):
    scenario = open_scenario(scenario) if isinstance(scenario, str) else scenario
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return sheet(scenario, Options.read(scenario, "pdf", asked)).discs[0]


def shows(disc, cell):
    return disc.cell_at(disc.point_of(cell)) == cell


def test_two_named_cells_are_seen_from_halfway_between_them():
    ends = [parse_cell("40(2)"), parse_cell("7(4)")]
    camera = disc_of("fork", fit=["40(2)", "7(4)"]).camera
    apart = abs(relative(*ends).vector)
    assert [camera.distance_to(cell) for cell in ends] == pytest.approx([apart / 2] * 2, abs=0.05)


def test_cells_that_lie_together_are_magnified_unless_a_zoom_is_given():
    near = disc_of("fork", fit="900(2)")
    assert near.camera.cell == parse_cell("900(2)") and 2 < near.camera.zoom < 2.6
    assert disc_of("fork", fit="900(2)", zoom=1).camera.zoom == 1


@pytest.mark.parametrize(
    "name", ["loop-2-clockwise-double", pytest.param("add", marks=pytest.mark.slow), "life-glider"]
)
@pytest.mark.parametrize("steps", [[40, 41, 42], [40]])
def test_it_finds_the_cells_that_change_wherever_they_are(name, steps):
    scenario = open_scenario(name)
    run = ScenarioRun(scenario)
    run.seek(40)
    acting = run.locomotives() or list(run.cells())
    disc = disc_of(scenario, fit=True, steps=steps, width="183mm")
    assert all(shows(disc, cell) and disc.camera.distance_to(cell) < 3.5 for cell in acting)


def test_of_locomotives_far_apart_the_nearest_is_shown_with_a_warning():
    scenario = open_scenario("memory-switch")
    options = Options.read(scenario, "pdf", {"fit": True, "steps": 40})
    with pytest.warns(UserWarning, match="shows the nearest"):
        (disc,) = sheet(scenario, options).discs
    run = ScenarioRun(scenario)
    run.seek(40)
    assert min(map(disc.camera.distance_to, run.locomotives())) < 1


def test_a_band_is_turned_and_lengthened_to_hold_both_ends():
    ends = ["5000(1)", "5000(3)"]
    with pytest.raises(UserWarning, match=r"too small to see.*--projection band"):
        disc_of("fork", fit=ends)
    disc = disc_of("fork", fit=ends, projection="band")
    points = np.array([disc.point_of(parse_cell(end)) for end in ends]) - disc.middle
    assert all(shows(disc, parse_cell(end)) for end in ends)
    assert np.abs(points.imag).max() < 1 and points.real.prod() < 0


def test_a_half_plane_is_turned_and_framed_so_that_no_cell_is_a_speck():
    cells = ["1(3)", "2(3)", "1(2)", "2(2)"]
    disc = disc_of("fork", fit=cells, projection="half-plane")
    low, high = disc.corners
    heights = [(disc.point_of(parse_cell(name)) - low).imag for name in cells]
    assert all(shows(disc, parse_cell(name)) for name in cells)
    assert min(heights) > (high - low).imag / 5  # a cell is about as wide as it is high up


def test_bands_go_two_to_a_row():
    scenario = open_scenario("fork")
    page = sheet(scenario, Options.read(scenario, "pdf", {"steps": "0-3", "projection": "band"}))
    assert len({round(disc.middle.real) for disc in page.discs}) == 2


def test_a_warning_names_the_callers_line():
    with pytest.warns(UserWarning, match="no cell changes") as caught:
        load("fork").figure(999, fit=True)
    assert [warning.filename for warning in caught] == [__file__]


def test_what_cannot_be_fitted_is_told(tmp_path):
    for asked, cause in [
        ({"fit": True, "centre": "1(1)"}, "leave out --centre"),
        ({"fit": True, "follow": True}, "leave out --follow"),
        ({"fit": True, "schematic": True}, "is for the disc"),
        ({"fit": [f"{10**30}(1)", "0(0)"]}, "too far apart"),
        ({"fit": [f"{10**7}(1)", f"{10**7}(3)"]}, "too far apart"),
    ]:
        with pytest.raises(PentagridError, match=cause):
            disc_of("fork", **asked)
    status, _, err = command("figure", "fork", "--steps", 999, "--fit", "-o", tmp_path / "a.svg")
    assert status == 0 and "no cell changes" in err
