"""That the benchmarks measure what they say. How fast anything is, is not tested."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("figure", "verdict"),
    [("17, 'ms', at_most=16", "MISSED"), ("16, 'ms', 16", "met"), ("1, 'x', at_least=3", "MISSED")],
)
def test_a_figure_is_judged_by_its_target(figure, verdict):
    code = f"from benchmarks.report import Figure; print(Figure('a', {figure}).line())"
    assert python("-c", code).stdout.split()[-1] == verdict


def test_an_unknown_name_is_refused_with_the_known_ones():
    result = python("-m", "benchmarks", "report")
    assert result.returncode == 2
    assert "smooth" in result.stderr


def test_the_scenes_run_and_the_hand_moves_the_camera():
    code = """
import os; os.environ["SDL_VIDEODRIVER"] = "dummy"
from benchmarks.scenes import *
from benchmarks.window import *
from pentagrid.geometry.cells import level
from pentagrid.railway.validate import disturbances
app = open_app(ring(3, cell_out(1000)))
(track,) = app.model.scenario.railway.tracks
following(app, 16)
before = app.disc.camera.cell
dragging(app, 2)
print(app.disc.surface.size, len(track.turns), track.closed, disturbances([], [track]))
print(level(track.start[1]), app.model.simulation.step, app.disc.camera.cell != before)
"""
    assert python("-c", code).stdout.splitlines()[-2:] == [
        "(1000, 1000) 150 True []",
        "1000 2 True",
    ]
