import os
import subprocess
import sys

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.geometry.cells import parse_cell
from pentagrid.scenario.storage.recovery import recoveries
from pentagrid.window import main
from pentagrid.window.model import recovery

TEXT = '# my own words\nformat = 1\ntitle = "Mine"\n[cells]\nblue = ["1(1)"]\n'
EDIT = parse_cell("3(3)")


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "mön fichier.toml"
    path.write_text(TEXT, encoding="utf-8")
    return path


def edit(app):
    app.model.file.document.paint({EDIT: BLUE})
    app.model.show_edits()


@pytest.mark.parametrize("mishap", [ZeroDivisionError, KeyboardInterrupt])
def test_a_crash_leaves_a_recovery_file_that_is_offered_once(file, mishap, monkeypatch, capsys):
    screen = Driver(file).app.controls.screen

    def frame(app, *_):
        edit(app)
        raise mishap

    with monkeypatch.context() as patch:
        patch.setattr(type(screen), "open", lambda: screen)
        patch.setattr("signal.signal", lambda *_: None)
        patch.setattr(pygame.display, "quit", lambda: None)
        patch.setattr("pentagrid.window.app.App.frame", frame)
        with pytest.raises(mishap):
            main.open_window(open_scenario(str(file)))
    (path,) = recoveries()
    assert str(path) in capsys.readouterr().err
    driver = Driver("doubler", (800, 600))
    recovery.offer(driver.model)
    driver.key("enter")
    driver.settle()
    assert driver.model.scenario.railway.cells() == {1: BLUE, EDIT: BLUE}
    recovery.offer(driver.model)
    assert driver.dialog is None
    monkeypatch.chdir(file.parent)
    driver.key("ctrl+s", "enter")
    driver.settle()
    assert driver.model.file.path == file.parent / path.name


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("display", [None, "", "nonsense"])
def test_no_display_gets_one_line(display):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    env |= {} if display is None else {"DISPLAY": display}
    command = [sys.executable, "-m", "pentagrid", "doubler"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=60)
    (line,) = done.stderr.splitlines()
    assert "no display" in line
    assert (done.returncode != 0, done.stdout) == (True, "")
