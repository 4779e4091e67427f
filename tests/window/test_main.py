import os
import subprocess
import sys

import pygame
import pytest
from window_driver import Driver

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.cli.main import main as command
from pentagrid.cli.show import launch
from pentagrid.geometry.cells import parse_cell
from pentagrid.scenario.storage.recovery import recoveries
from pentagrid.window import main
from pentagrid.window.model import recovery

EDIT = parse_cell("3(3)")


def edit(app):
    app.model.paint({EDIT: BLUE})


@pytest.mark.parametrize("mishap", [ZeroDivisionError, KeyboardInterrupt])
def test_a_crash_leaves_a_recovery_file_that_is_offered(file, mishap, monkeypatch, capsys):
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


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_a_broken_program_gets_its_own_error(tmp_path):
    (path := tmp_path / "broken.rm").write_text("inc X\ngoto nowhere\n")
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    command = [sys.executable, "-m", "pentagrid", str(path)]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=60)
    (line,) = done.stderr.splitlines()
    assert f"{path}, line 2" in line and "nowhere" in line
    assert done.returncode != 0


def test_the_recovery_file_follows_each_edit_and_goes_with_the_edits(file):
    driver = Driver(file)
    edit(driver.app)
    (path,) = recoveries()
    assert EDIT in open_scenario(str(path)).railway.cells()
    driver.do("Undo")
    assert recoveries() == []
    driver.do("Redo", "Quit")
    assert len(recoveries()) == 1
    driver.press("Discard")
    assert (driver.model.alive, recoveries()) == (False, [])


def test_an_error_in_a_handler_becomes_a_message(file, monkeypatch, capsys):
    driver = Driver(file)
    monkeypatch.setattr(driver.model.playback, "step", lambda _: 1 / 0)
    driver.app.frame([pygame.Event(pygame.KEYDOWN, key=pygame.K_RIGHT)], 0)
    assert "ZeroDivisionError" in driver.message
    assert "Traceback" in capsys.readouterr().err


def test_a_minimised_window_draws_nothing():
    driver = Driver("tour")
    driver.post(pygame.WINDOWMINIMIZED)
    assert driver.frames(30) == 0
    driver.post(pygame.WINDOWRESTORED)
    assert driver.frames(30)


@pytest.mark.parametrize("ratio", [1.25, 1.5, 2])
def test_the_window_fits_a_scaled_desktop(ratio, monkeypatch):
    screen = Driver("doubler").screen
    monkeypatch.setattr(type(screen), "ratio", ratio)
    screen.fit((1920, 1080))
    width, height = (side * ratio for side in screen.window.size)
    assert 1400 < width < 1920
    assert 900 < height < 1000


@pytest.mark.parametrize("key", ["-", "6"])
def test_control_and_minus_on_azerty(key):
    driver = Driver("doubler")
    driver.strike(ord(key), pygame.KSCAN_6, "", pygame.KMOD_LCTRL)
    assert driver.controls.gui.theme.scale < 1


def test_editing_one_paragraph_leaves_the_other_as_written(file):
    file.write_bytes(b'format = 1\r\ndescription = """\r\nOne\r\nwrapped.\r\n\r\nTwo.\r\n"""\r\n')
    driver = Driver(file)
    driver.do("Title and description")
    driver.press("Paragraph 2")
    driver.key("end")
    driver.answer(" More.")
    driver.do("Save")
    assert b"One\r\nwrapped.\r\n\r\nTwo. More." in file.read_bytes()


def test_saving_keeps_the_step_the_overlays_and_the_projection(tmp_path):
    driver = Driver("doubler")
    driver.model.playback.seek(7)
    driver.do("Cell names", "Band projection", "Save")
    driver.key("enter")
    again = Driver(tmp_path / "doubler.toml")
    again.frames(30)
    assert (again.step, again.disc.projection.name) == (7, "band")
    assert again.model.appearance.overlays == {"names", "track", "locomotives"}
    assert pentagrid.load(tmp_path / "doubler.toml").time == 0


@pytest.mark.parametrize("start", [command, launch])
def test_a_program_with_errors_opens_in_the_editor(start, tmp_path, monkeypatch):
    (path := tmp_path / "broken.rm").write_text("inc X\ngoto nowhere\n")
    screen = Driver("doubler").screen
    seen = []

    def loop(app):
        app.frame([], 0)
        file = app.model.file
        caret = app.controls.dock.open["upper"].listing.caret
        seen.append((file.path, file.unsaved, [error.line for error in caret.program.errors]))

    monkeypatch.setattr(type(screen), "open", lambda: screen)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(pygame.display, "quit", lambda: None)
    monkeypatch.setattr(main, "_loop", loop)
    monkeypatch.setattr(sys, "argv", ["pentagrid", str(path)])
    assert (start(), seen) == (0, [(path, False, [2])])
    path.write_text("inc X\n")
    assert command([str(path), "--kit", "no-such-kit"]) == 1
