"""Every live state shows, whatever colour its table gives it."""

from math import dist

import pytest
from command import CASES

from pentagrid.api import open_scenario
from pentagrid.automaton.states import NamedState
from pentagrid.geometry.camera import Camera
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.run import ScenarioRun


@pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)
def test_a_white_state_is_drawn(palette):
    scenario = open_scenario(str(CASES / "white-state.toml"))
    camera = Camera(tiling=scenario.tiling)
    picture = Scene(ScenarioRun(scenario)).picture(camera, Canvas(200, 200, 100), Style(palette))
    assert sum(dist(fill, (255, 255, 255)) > 50 for fill in picture.fills.tolist()) == 3


@pytest.mark.parametrize("ground", [(255, 255, 255), (48, 48, 48)])
@pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)
def test_no_state_looks_like_the_ground_or_a_ring(palette, ground):
    colours = (ground, ground, palette.highlight, palette.accent)
    suited = palette.suited(tuple(NamedState("s", "S", colour) for colour in colours))
    for live in suited.states[1:]:
        assert all(dist(live, c) > 30 for c in (suited.states[0], suited.highlight, suited.accent))
