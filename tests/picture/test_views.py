"""Set square to its projection, the camera shows the paper's tracks straight."""

import numpy as np
import pytest

from pentagrid.api import open_scenario
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import cell_at
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.picture.views import camera_of, straightened


def seen(camera, name, cells):
    return PROJECTIONS[name].forward(np.array([camera.point_of(cell) for cell in cells]))


@pytest.mark.parametrize("name", ["vertical-down-simple", "vertical-up-double"])
def test_a_figure_in_the_band_has_a_vertical_level_and_evenly_spaced(name):
    scenario = open_scenario(name)
    onward, cells = scenario.railway.near(0, 8).onward, [0]
    for _ in range(5):
        cells.append(onward[cells[-1]])
    view = Options.read(scenario, "pdf", {"projection": "band"}).view
    steps = np.diff(seen(camera_of(view), "band", cells))
    assert steps == pytest.approx(steps[0].real)
    assert Options.read(scenario, "pdf", {"projection": "band", "rotation": 0}).view.offset == 0


def test_a_level_of_the_tree_is_level_in_the_half_plane():
    camera = Camera.at(cell_at(10**6, 2), rotation=100)
    camera = straightened(camera, PROJECTIONS["half-plane"], open_scenario("fork"))
    points = seen(camera, "half-plane", [cell_at(10**6 + k, 2) for k in range(-20, 21)])
    assert np.ptp(points.real) > 30 * np.ptp(points.imag)
