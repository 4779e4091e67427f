import errno
import os
from pathlib import Path

import pygame
import pytest
from window_driver import TEXT, Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED
from pentagrid.geometry.cells import parse_cell
from pentagrid.scenario.edit.disc_edits import DiscEdits

EDIT = parse_cell("3(3)")


@pytest.fixture
def full_disk(monkeypatch):
    def fsync(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    return lambda: monkeypatch.setattr(os, "fsync", fsync)


def edit(app):
    DiscEdits(app.model.file.document).paint({EDIT: BLUE})
    app.model.show_edits()


def edited(source):
    driver = Driver(source, (800, 600))
    edit(driver.app)
    driver.frames()
    return driver


def drop(driver, path):
    driver.post(pygame.DROPFILE, file=str(path))
    driver.settle()


def notice_changes(driver):
    driver.frames(2, 1.0)
    driver.settle()


LEAVINGS = {
    "close": lambda driver: driver.post(pygame.QUIT),
    "quit": lambda driver: driver.key("ctrl+q"),
    "new": lambda driver: driver.key("ctrl+n"),
    "reload": lambda driver: driver.do("Reload"),
    "drop": lambda driver: drop(driver, "doubler"),
    "browser": lambda driver: driver.press("Scenarios", "Parts", "Doubler"),
}


def test_a_dropped_file_opens_and_a_broken_one_leaves_the_scene(file, tmp_path):
    driver = Driver("doubler", (800, 600))
    drop(driver, file)
    assert driver.model.simulation.cells() == {1: BLUE}
    (broken := tmp_path / "broken.toml").write_text("format = 1\ntitel = 'x'")
    drop(driver, broken)
    assert "broken.toml" in driver.message
    assert "title" in driver.message
    assert driver.model.scenario.title == "Mine"


def test_the_open_dialog_walks_through_folders(file, tmp_path):
    (tmp_path / "inner").mkdir()
    file.rename(tmp_path / "inner" / file.name)
    driver = Driver("doubler", (800, 600))
    driver.key("ctrl+o")
    driver.press("inner", "..")
    driver.type("inn")
    driver.key("enter")
    driver.type("mön")
    driver.key("enter")
    driver.settle()
    assert driver.model.scenario.title == "Mine"


def test_saving_keeps_comments_and_stores_the_view(file):
    driver = edited(file)
    driver.click_cell(1)
    driver.settle()
    driver.key("ctrl+s")
    saved = open_scenario(str(file))
    assert file.read_text(encoding="utf-8").startswith("# my own words")
    assert (saved.railway.cells(), saved.view.centre) == ({1: BLUE, EDIT: BLUE}, 1)
    simulation = driver.model.simulation
    notice_changes(driver)
    assert driver.model.simulation is simulation
    driver.key("ctrl+q")
    assert not driver.model.alive


def test_a_bundled_scenario_is_saved_under_a_name_and_replacing_is_confirmed(file, tmp_path):
    driver = Driver("doubler", (800, 600))
    driver.key("ctrl+s")
    driver.type("copy")
    driver.key("enter")
    assert open_scenario("copy.toml").railway.cells() == driver.model.scenario.railway.cells()
    assert driver.model.scenario.path == tmp_path / "copy.toml"
    driver.key("ctrl+shift+s")
    driver.press(file.name)
    assert driver.dialog == "Replace the file?"
    driver.key("enter")
    assert file.read_text(encoding="utf-8") == TEXT


@pytest.mark.parametrize("way", LEAVINGS)
@pytest.mark.parametrize("answer", ["Cancel", "Discard", "Save"])
def test_unsaved_work_is_never_dropped_without_asking(file, way, answer):
    driver = edited(file)
    before = driver.model.simulation
    LEAVINGS[way](driver)
    assert driver.dialog == "Save your edits?"
    driver.press(answer)
    driver.settle()
    assert (driver.model.alive and driver.model.simulation is before) == (answer == "Cancel")
    assert (EDIT in open_scenario(str(file)).railway.cells()) == (answer == "Save")


def test_a_save_that_fails_loses_nothing_and_does_not_quit(file, full_disk):
    driver = edited(file)
    full_disk()
    driver.key("ctrl+q", "enter")
    assert "No space left" in driver.message
    assert driver.model.alive
    assert driver.model.file.unsaved
    assert file.read_text(encoding="utf-8") == TEXT
    assert os.listdir(file.parent) == [file.name]


def test_a_read_only_folder_leaves_the_edits_to_be_saved_elsewhere(file, tmp_path, monkeypatch):
    driver, real_open = edited(file), Path.open

    # Permissions do not bind the administrator, who may be running the tests.
    def refusing(path, mode="r", *arguments, **options):
        if path.parent == tmp_path and "r" not in mode:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", refusing)
    (tmp_path / "elsewhere").mkdir()
    driver.key("ctrl+s")
    assert "Permission denied" in driver.message
    driver.key("esc", "ctrl+shift+s")
    driver.press("elsewhere", f"Save as {file.name}")
    assert EDIT in open_scenario(str(tmp_path / "elsewhere" / file.name)).railway.cells()
    assert file.read_text(encoding="utf-8") == TEXT


def test_a_file_that_changes_reloads_and_if_broken_the_scene_stays(file):
    driver = Driver(file, (800, 600))
    driver.click_cell(2)
    driver.settle()
    file.write_text(TEXT.replace("blue", "red"))
    notice_changes(driver)
    assert (driver.model.scenario.railway.cells(), driver.camera.cell) == ({1: RED}, 2)
    file.write_text(TEXT + "[")
    notice_changes(driver)
    assert driver.model.scenario.railway.cells() == {1: RED}
    assert file.name in driver.message
    assert driver.model.notices.is_error
    file.write_text(TEXT)
    notice_changes(driver)
    assert driver.model.scenario.railway.cells() == {1: BLUE}
    assert not driver.model.notices.is_error


def test_undo_brings_back_saved_work_that_a_stale_text_editor_wrote_over(file):
    driver = edited(file)
    driver.do("Save")
    file.write_text(TEXT)
    notice_changes(driver)
    assert EDIT not in driver.model.scenario.railway.cells()
    driver.do("Undo")
    driver.settle()
    driver.do("Save")
    assert EDIT in open_scenario(str(file)).railway.cells()


def test_edits_here_and_on_disk_are_both_kept_until_the_user_chooses(file):
    driver = edited(file)
    file.write_text(theirs := TEXT.replace("Mine", "Theirs"))
    notice_changes(driver)
    driver.press("Keep my edits")
    assert EDIT in driver.model.scenario.railway.cells()
    driver.key("ctrl+s")
    assert (driver.dialog, file.read_text()) == ("Replace the file?", theirs)


def test_a_recent_file_is_opened_from_the_menu(file):
    driver = Driver(file, (800, 600))
    drop(driver, "doubler")
    driver.do("Open recent")
    driver.answer("mön")
    driver.settle()
    assert driver.model.file.path == file
