"""Edits that a killed window left, and file systems that lack something."""

import errno
import os
import sys
import tempfile
from types import SimpleNamespace

import pytest
from window_driver import TEXT, Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.cli.show import launch
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.storage import recovery
from pentagrid.window.model.recovery import offer


@pytest.fixture
def temporary(tmp_path):
    (folder := tmp_path / "tmp").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tempfile, "tempdir", str(folder))
        yield folder


def left_behind(source, cell=7, age=0):
    document = Document.open(str(source))
    DiscEdits(document).paint({cell: BLUE})
    path = document.write_recovery()
    os.utime(path, (when := path.stat().st_mtime - age, when))
    return path


def offered():
    driver = Driver("doubler", (800, 600))
    offer(driver.model)
    driver.frames()
    return driver


def opened():
    driver = offered()
    driver.press("Open")
    driver.settle()
    return driver


def refusing(number):
    def call(*_, **__):
        raise OSError(number, os.strerror(number))

    return call


def test_a_recovered_scene_is_paused_edited_and_saved_to_its_own_file(file):
    left_behind(file)
    model = (driver := opened()).model
    assert (model.playback.running, model.file.unsaved, model.file.path) == (False, True, file)
    assert not offer(model)
    driver.key("ctrl+s")
    assert file.read_text(encoding="utf-8") == TEXT.replace('"1(1)"', '"1(1)", "2(2)"')
    assert recovery.recoveries() == []


@pytest.mark.parametrize("when", ["before the last edit", "after the crash", "under release 1.2"])
def test_a_file_that_has_changed_is_not_replaced_unasked_by_recovered_edits(file, when):
    document = Document.open(str(file))
    if when == "before the last edit":
        file.write_text(TEXT + "# theirs\n")
    document.describe("Edited")
    copy = document.write_recovery()
    if when != "before the last edit":
        file.write_text(TEXT + "# theirs\n")
    if when == "under release 1.2":  # which wrote no digest
        copy.write_text(copy.read_text().rpartition(",")[0] + "]\n")
        os.utime(copy, (1, 1))
    driver = opened()
    driver.key("ctrl+s")
    assert driver.dialog == "Replace the file?"


def test_every_file_is_offered_until_it_is_dealt_with(file, temporary, monkeypatch):
    oldest, middle = left_behind("fork", 90, age=20), left_behind(file, age=10)
    with monkeypatch.context() as patch:
        patch.setattr(recovery, "folder", lambda: file / "not a folder")
        assert left_behind("doubler", 90).parent == temporary
    driver = offered()
    assert driver.dialog == "Recovered edits, 1 of 3"
    driver.press("Delete", "Next", "Not now")
    assert recovery.recoveries() == [middle, oldest]
    driver = offered()
    driver.press("Next", "Open")
    driver.settle()
    assert (driver.model.scenario.source, driver.model.playback.running) == ("fork", False)
    driver.key("ctrl+q")
    driver.press("Discard")
    assert recovery.recoveries() == [middle]


def test_a_recovery_file_of_the_last_release_opens_under_its_first_name(tmp_path):
    recovery.folder().mkdir(parents=True)
    (recovery.folder() / "my-loop-20261224-101500-0a1b2c.toml").write_text(TEXT)
    opened().key("ctrl+s", "enter")
    assert (tmp_path / "my-loop.toml").read_text() == TEXT


@pytest.mark.skipif(sys.platform == "win32", reason="it has no flock")
@pytest.mark.parametrize("number", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_recovery_works_without_locks(file, number, monkeypatch):
    monkeypatch.setattr("fcntl.flock", refusing(number))
    path = left_behind(file)
    assert path.parent == recovery.folder()
    assert opened().model.scenario.railway.cells() == {1: BLUE, 7: BLUE}


@pytest.mark.parametrize("call", ["chmod", "fsync"])
def test_saving_works_where_a_call_is_not_supported(file, call, monkeypatch):
    document = Document.open(str(file))
    DiscEdits(document).paint({7: BLUE})
    monkeypatch.setattr(os, call, refusing(errno.ENOTSUP))
    document.save()
    assert 7 in open_scenario(str(file)).railway.cells()


@pytest.mark.parametrize("error", [ImportError("DLL load failed"), MemoryError("no room")])
def test_a_start_that_fails_without_a_console_shows_a_box(error, monkeypatch):
    def open_window(*_):
        monkeypatch.setattr(sys, "platform", "win32")
        raise error

    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda _, text, *__: shown.append(text))
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(user32=user32), raising=False)
    monkeypatch.setattr("pentagrid.window.main.open_window", open_window)
    monkeypatch.setattr(sys, "argv", ["pentagrid-window", "doubler"])
    with pytest.raises(type(error)):
        launch()
    assert str(error) in shown[0]
