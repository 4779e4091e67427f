"""What a picture shows where a locomotive is not red: in two states, and on intended runs."""

import pytest

from pentagrid.automaton.deriving.intent import Intent, Run
from pentagrid.automaton.rules.definition import paper_automaton
from pentagrid.geometry.camera import Camera
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.intended_paths import ways_on
from pentagrid.picture.legend import legend
from pentagrid.picture.palettes import PAPER
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

TRACK = Style(overlays=frozenset({"track"}))
CANVAS = Canvas(800, 800, 400)


@pytest.mark.parametrize("length", [1, 2, 3])
@pytest.mark.parametrize("closed", [False, True])
def test_the_path_of_a_run_is_found_from_its_frames(length, closed):
    automaton = paper_automaton()
    around = automaton.neighbours(0)
    path = [around[side + corner] for side in range(5) for corner in (5, 0)]
    intent = Intent(automaton, {0: 1}, (Run.along("round", path, 2, length, closed),))
    expected = {cell: (after,) for cell, after in zip(path, path[1:] + path[:1], strict=True)}
    if not closed:
        expected[path[-1]] = ()
    assert ways_on(intent) == expected


def test_the_track_overlay_shows_an_intended_run_on_any_tiling():
    text = """format = 1
    automaton = { tiling = [7, 3], states = ["off", "on"] }
    run = [{ name = "a", state = "on", path = ["@1", "@", "@4"] }]
    """
    scenario = load_scenario(text, "a.toml")
    picture = Scene(ScenarioRun(scenario)).picture(Camera(tiling=scenario.tiling), CANVAS, TRACK)
    fills = zip(picture.tiles.cells, picture.fills.tolist(), strict=True)
    assert {cell for cell, fill in fills if tuple(fill) == picture.palette.track} == {0, 4}
    assert [arrow.colour for arrow in picture.drawables] == [picture.palette.arrow] * 2
    assert "Path" in [entry.name for entry in legend(scenario, TRACK)]


def test_a_blue_locomotive_alone_has_a_dart_and_the_legend_has_no_red():
    scenario = open_scenario("toggle", kit="two-states")
    run = ScenarioRun(scenario)
    (cell,) = run.locomotives()
    picture = Scene(run).picture(Camera.at(cell), CANVAS, TRACK)
    (dart,) = (drawable for drawable in picture.drawables if drawable.colour == PAPER)
    assert picture.tiles.cell_at(dart.points.mean()) == cell
    said = {entry.name: entry.meaning for entry in legend(scenario, TRACK, True, True)}
    assert said["Locomotive"] == "A blue cell that moves"
    assert said["White"] == "Empty, or a closed controller"
    assert "Red" not in said
