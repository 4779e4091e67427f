"""The model, driven with no window."""

import subprocess
import sys
import time

import pytest

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import sides
from pentagrid.window.editor.editor import Editor
from pentagrid.window.model.selection import MOST_PINNED
from pentagrid.window.model.window_model import WindowModel

LOOP = "loop-3-anticlockwise-simple"


def model_of(source):
    return WindowModel(open_scenario(str(source)))


def run(model, seconds):
    for _ in range(int(16 * seconds)):
        model.tick(1 / 16)
    while model.jobs:
        time.sleep(0.005)
        model.tick(0)


def test_the_model_and_the_tools_import_no_pygame():
    code = "import sys, pentagrid.window.editor.editor; sys.exit('pygame' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_following_keeps_the_locomotive_in_the_middle_until_a_cell_is_visited():
    model = model_of(LOOP)
    model.following.start(None)
    run(model, 2)
    model.playback.pause()
    run(model, 3)
    assert [model.camera.current.cell] == model.simulation.locomotives()
    model.selection.cross(0)
    run(model, 2)
    assert not model.following.on
    assert model.camera.current.cell == sides(model.simulation.locomotives()[0])[0]


def test_a_mode_has_the_camera_through_a_zoom_but_not_through_a_drag():
    class Wander:
        def steer(self, seconds):
            model.camera.chase(12, 10.0)

    model = model_of(LOOP)
    model.camera.set_mode(Wander())
    model.camera.adjust(lambda camera: camera.zoomed(2))
    run(model, 2)
    assert (model.camera.current.cell, model.camera.current.zoom) == (12, 2)
    model.camera.hold(held := model.camera.current.panned(3))
    run(model, 1)
    assert model.camera.current == held


@pytest.mark.parametrize("take_over", [lambda p: p.step(0), lambda p: p.change_speed(0)])
def test_a_pacer_sets_the_step_through_a_pause_until_the_user_takes_over(take_over):
    model = model_of(LOOP)
    model.playback.pacer = lambda seconds: model.simulation.step + 3
    run(model, 1)
    model.playback.toggle()
    run(model, 1)
    model.playback.toggle()
    run(model, 1)
    assert model.simulation.step == 96
    take_over(model.playback)
    model.playback.running = True
    run(model, 1)
    assert model.simulation.step == 104


def test_only_so_many_cells_are_pinned_and_another_scene_has_none():
    model = model_of(LOOP)
    for cell in range(MOST_PINNED):
        model.selection.pin(cell)
    with pytest.raises(PentagridError, match="At most"):
        model.selection.pin(MOST_PINNED)
    model.file.open("fork")
    run(model, 0)
    assert (model.scenario.source, model.selection.pinned) == ("fork", [])


def test_an_edit_is_asked_about_named_and_saved_before_the_window_goes(tmp_path):
    model = model_of("fork")
    editor = Editor(model, list, lambda *_: [])
    editor.take(next(tool for tool in editor.tools if tool.name == "Paint"))
    model.selection.enter(10**6)
    model.quit()
    model.notices.asked.pop().answers["Save"]()
    assert model.alive
    request = model.notices.asked.pop()
    request.chosen(request.suggested)
    assert not model.alive
    assert open_scenario(str(tmp_path / "fork.toml")).configuration.cells()[10**6] == BLUE
