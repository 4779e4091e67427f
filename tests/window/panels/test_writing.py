"""Writing a program in the window, with real events, in a small window."""

import random

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import load
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.edit.program_text import ProgramText
from pentagrid.scenario.storage.recovery import recoveries
from pentagrid.window.model.caret import ProgramCaret
from pentagrid.window.model.recovery import offer
from pentagrid.window.ui.theme import ERROR_SOFT, rgb

SMALL = 1024, 600


def write(driver, text):
    for k, line in enumerate(text.split("\n")):
        driver.key(*["enter"][:k])
        driver.type(line)


def begun(text):
    driver = Driver("doubler", SMALL)
    driver.do("New program")
    driver.settle()
    driver.key("ctrl+a")
    write(driver, text)
    return driver


def marked_lines(driver):
    driver.frames(2, 0)
    rect, surface = driver.find("Listing").rect, driver.screen.surface
    colours = (
        surface.get_at((rect.right - 12, y))[:3] for y in range(rect.top + 14, rect.bottom, 20)
    )
    return [k for k, colour in enumerate(colours, 1) if colour == rgb(ERROR_SOFT)]


def test_a_new_program_is_written_mended_run_and_saved(tmp_path):
    driver = begun("set Q = 1\ninc\ninc Q\ngot")
    assert marked_lines(driver) == [2, 4]
    assert driver.find("Listing").rect.height > 14 * 20
    driver.press("Run")
    assert "Line 2" in driver.message
    driver.key("end")
    driver.type(" Q")
    assert marked_lines(driver) == [4]
    driver.key("ctrl+end", "ctrl+backspace")  # the last word goes
    driver.do("Run the program")
    driver.settle()
    assert driver.model.playback.running
    driver.model.playback.seek(10**400)
    driver.settle()
    assert driver.model.simulation.readouts() == {"Q": 3}
    driver.key("ctrl+s", "enter")
    assert (tmp_path / "untitled.rm").read_text() == "set Q = 1\ninc Q\ninc Q\n"
    assert (driver.model.file.unsaved, recoveries()) == (False, [])


def test_a_copy_of_a_bundled_program_is_changed_and_saved(tmp_path):
    driver, bundled = Driver("add", SMALL), catalogue.files()["add"].read_text()
    driver.key("e", "ctrl+home", *["down"] * bundled.split("\n").index("set X = 2"), "end")
    driver.type("0")
    driver.key("ctrl+z")
    assert not driver.model.file.unsaved
    driver.do("Redo", "Save as")
    driver.key("enter")
    assert (tmp_path / "add.rm").read_text() == bundled.replace("X = 2", "X = 20")
    assert load(tmp_path / "add.rm").values() == {"X": 20, "Y": 3}
    assert catalogue.files()["add"].read_text() == bundled


def test_an_unfinished_program_is_recovered_saved_and_opened_again(tmp_path):
    begun("inc X\ngoto nowhere")
    driver = Driver("doubler", SMALL)
    offer(driver.model)
    driver.key("enter")
    driver.settle()
    assert driver.model.file.unsaved and marked_lines(driver) == [2]
    driver.key("ctrl+s", "enter")
    driver = Driver("doubler", SMALL)
    driver.post(pygame.DROPFILE, file=str(tmp_path / "untitled.rm"))
    driver.settle()
    assert not driver.model.file.unsaved and marked_lines(driver) == [2]


def test_the_mouse_selects_and_the_clipboard_takes_lines():
    driver = begun("inc A\ninc B\nhalt")
    rect = driver.find("Listing").rect
    driver.drag((rect.left + 2, rect.top + 14), (rect.left + 2, rect.top + 34))
    driver.key("ctrl+x", "down", "ctrl+v")
    assert driver.model.file.document.text == "inc B\ninc A\nhalt"
    pygame.scrap.put_text("inc C\r\n\tinc D\r\n")
    driver.key("ctrl+v", "ctrl+q")
    assert driver.model.file.document.text == "inc B\ninc A\ninc C\n    inc D\nhalt"
    assert driver.dialog == "Save your edits?"


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_typed_undo_gives_the_first_text_back(seed):
    chance, caret = (
        random.Random(seed),
        ProgramCaret(ProgramText(Document(first := "a: inc X\n\n halt", is_program=True))),
    )
    keys = ["left", "right", "up", "down", "home", "end", "backspace", "delete", "enter", "a"]
    for _ in range(400):
        caret.key(chance.choice(["", "ctrl+", "shift+", "ctrl+shift+"]) + chance.choice(keys))
        if chance.random() < 0.3:
            caret.type(chance.choice(["x", " ", "é\n", "inc Y"]))
        assert 0 <= min(caret.span) <= max(caret.span) <= len(caret.program.document.text)
    while caret.program.document.undo():
        caret.catch_up()
        assert 0 <= caret.at <= len(caret.program.document.text)
    assert caret.program.document.text == first


def test_a_click_in_a_running_listing_puts_the_caret_there_and_keys_then_type(tmp_path):
    (path := tmp_path / "a.rm").write_text("top: inc X\ninc Y\ngoto top")
    driver = Driver(path, SMALL)
    rect = driver.find("Listing").rect
    driver.click((rect.left + 8, rect.top + 34))  # on a number, which goes to the line's cells
    assert driver.model.playback.running
    driver.click((rect.right - 40, rect.top + 34))
    assert driver.find("Listing").rect.top == rect.top
    driver.type(" # saves")
    assert driver.model.file.document.text == "top: inc X\ninc Y # saves\ngoto top"
    assert (driver.panels, driver.model.playback.running) == (["Program"], False)


def test_the_edit_menu_cuts_and_pastes_text():
    driver = begun("inc X")
    driver.do("Select all", "Cut")
    assert driver.model.file.document.text == ""
    driver.do("Paste", "Paste")
    assert driver.model.file.document.text == "inc Xinc X"
    assert recoveries()
