"""The export dialog, through real events."""

import os
import shlex
import time

import numpy as np
import pytest
from command import pentagrid
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.figures.options.figure import FORMATS
from pentagrid.geometry.cells import parse_cell
from pentagrid.picture.palettes import PALETTES
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.model import Scenario
from pentagrid.window.ui.screen import fitting_size

_, BLUE, RED = PALETTES["paper"].states


@pytest.fixture
def folder(tmp_path):
    return tmp_path


def opened(scenario, size=(1280, 800), all_options=True):
    driver = Driver(scenario, size)
    driver.do("Export")
    if all_options:
        driver.press("More options")
    return driver


def click_in_preview(driver, name):
    driver.settle()
    x, y = driver.dialogs.top.preview.pixel_of(parse_cell(name))
    room = driver.find("Preview").rect
    driver.click((int(room.x) + x, int(room.y) + y))


def export(driver):
    """Press Export, and give the command that the dialog showed."""
    dialog = driver.dialogs.top
    shown = dialog.command
    driver.press("Export")
    assert dialog.job.busy, driver.message
    driver.settle()
    return shown


def words_of(command):
    """The words of a command, which is quoted for this system's shell."""
    if os.name != "nt":
        return shlex.split(command)
    return [word.strip('"') for word in shlex.split(command, posix=False)]


def has(command, posix_words):
    return "\0".join(shlex.split(posix_words)) in "\0".join(words_of(command))


def assert_reproduces(shown, file):
    made = file.read_bytes()
    file.unlink()
    first, *words = words_of(shown)
    assert first == "pentagrid" and pentagrid(*words).status == 0
    assert file.read_bytes() == made


def test_the_export_is_the_present_view_and_the_command_makes_the_same_bytes(folder, raster):
    driver = Driver("doubler")
    driver.do("Run or pause", "A mark on each locomotive")  # no dart on the red cells
    driver.do("Step forward", times=8)
    room = driver.controls.layout.disc
    driver.drag(room.center, (room.centerx - 70, room.centery + 50))
    driver.wheel(4)
    driver.model.selection.pin(parse_cell("1(2)"))
    driver.settle()
    view = driver.disc
    spots = {cell: view.pixel_of(cell) for cell in view.tiles().cells[:12]}
    driver.do("Export")
    driver.fill("Width", f"{view.rect.width}px")
    driver.fill("File", "my disc's.png")
    shown = export(driver)
    assert driver.dialog is None and driver.message.startswith(
        "Saved " + str(folder / "my disc's.png")
    )
    assert has(shown, "--highlight '1(2)'") and "--steps 8" in shown
    image = raster(folder / "my disc's.png", 0)
    assert abs(image.shape[0] - view.rect.height) <= 2
    found = set()
    for cell, (x, y) in spots.items():
        if view.rect.inflate(-40, -40).collidepoint(x, y):
            patch = image[y - view.rect.y - 16 :, x - view.rect.x - 16 :][:32, :32]
            shares = [(patch == colour).all(axis=2).mean() for colour in (BLUE, RED)]
            found.add(state := driver.model.simulation.state(cell))
            assert [share > 0.2 for share in shares] == [state == 1, state == 2]
    assert found == {0, 1, 2}
    assert_reproduces(shown, folder / "my disc's.png")


@pytest.mark.slow
@pytest.mark.parametrize("form", [form for form in FORMATS if form != "png"])
def test_each_format_from_the_dialog(form, folder):
    driver = opened(Scenario(ListedRailway()) if form == "eps" else "fork", (800, 600))
    driver.press("TikZ" if form == "tex" else form.upper())
    driver.fill("Steps", "0-2")
    driver.fill("Width", "40mm")
    driver.fill("Title", "-5% & $")
    if form == "svg":
        driver.press("Schematic")
    shown = export(driver)
    (file,) = folder.iterdir()
    assert file.suffix == f".{form}"
    if form != "eps":
        assert_reproduces(shown, file)


@pytest.mark.slow
def test_a_program_deep_in_its_run_is_reproduced_too(folder):
    driver = Driver(open_scenario("add", {"Y": 1}))
    driver.do("Run or pause")
    for _ in range(2):
        driver.model.simulation.next_event(["instruction"])
    driver.settle()
    driver.do("Export")
    shown = export(driver)
    assert "--set Y=1" in shown and driver.step > 10**20
    assert_reproduces(shown, folder / "add.pdf")


def test_the_window_goes_on_during_an_export_and_can_stop_it(folder):
    driver = opened("loop-1-clockwise-simple")
    driver.press("GIF")
    driver.fill("Steps", "0-9999")
    driver.press("Export")
    job = driver.dialogs.top.job
    driver.key("esc", "right")
    assert driver.dialog is None and driver.step == 1
    while not job.progress:
        assert driver.model.jobs, driver.message
        time.sleep(0.02)
        driver.frames()
    driver.do("Export")
    driver.press("Stop")
    assert driver.message == "Export stopped"
    deadline = time.monotonic() + 60
    while list(folder.iterdir()):  # the worker removes its draft
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_mistakes_failures_and_old_files(folder):
    (folder / "fork.pdf").write_text("old")
    driver = opened("fork")
    assert driver.find("File").text == "fork-2.pdf"
    driver.fill("Width", "wide")
    driver.key("enter")
    assert not driver.find("Export").is_enabled and not driver.dialogs.top.job.busy
    driver.fill("Width", "20mm")
    driver.fill("File", "fork.pdf")
    driver.key("enter")
    assert driver.dialog == "Replace the file?"
    driver.press("Cancel")
    driver.fill("File", "nowhere/a.pdf")
    export(driver)
    assert "there is no folder nowhere" in driver.message and driver.dialog == "Export"
    assert [(file.name, file.read_text()) for file in folder.iterdir()] == [("fork.pdf", "old")]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tour", "memory-switch"])
def test_a_listed_circuit_and_one_on_rings_reach_the_worker(name, folder):
    driver = opened(name)
    driver.press("Follow")
    driver.fill("Steps", "30")
    assert_reproduces(export(driver), folder / f"{name}.pdf")


def test_the_command_keeps_up_with_a_camera_that_is_still_gliding():
    driver = Driver("doubler")
    driver.click_cell(parse_cell("2(3)"))
    driver.do("Export")
    driver.settle()
    assert has(driver.dialogs.top.command, "--centre '2(3)'")


@pytest.mark.slow
def test_notes_and_arrows_are_typed_in_and_what_does_not_fit_is_told(folder):
    driver = opened("fork", (1024, 600))
    driver.fill("Notes", "0(0)=it splits; 900(2)=far")
    driver.fill("Arrows", "1(3) 0(0); 0(0) 1(1)")
    shown = export(driver)
    assert has(shown, "--note '0(0)=it splits' '900(2)=far' --arrow '1(3)' '0(0)' '0(0)' '1(1)'")
    assert "Saved" in driver.message and "the note on 900(2) did not fit" in driver.message
    assert_reproduces(shown, folder / "fork.pdf")


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "file"), [("Slides", "toggle.pdf"), ("Film", "toggle.gif")])
def test_slides_and_films_begin_at_the_step_that_is_typed(kind, file, folder):
    driver = opened("toggle")
    driver.press(kind)
    driver.fill("Start", "150")
    driver.fill("Seconds", "3")
    shown = export(driver)
    assert "--start 150" in shown
    assert_reproduces(shown, folder / file)


def test_the_notes_and_arrows_of_the_stop_in_sight_are_part_of_the_view(folder):
    (path := folder / "a.toml").write_text(
        'format = 1\n[[stop]]\nstep = 0\ntext = "Look."\nnotes = { "1(1)" = "here" }\n'
        'arrows = [["0(0)", "1(1)"]]\nmarked = ["1(2)"]'
    )
    driver = opened(open_scenario(str(path)))
    assert has(driver.dialogs.top.command, "--note '1(1)=here' --arrow '0(0)' '1(1)'")
    assert has(driver.dialogs.top.command, "--highlight '1(2)'")


def test_a_page_is_the_one_that_its_command_writes(folder):
    driver = opened("fork")
    driver.press("Page")
    driver.fill("Title", "My fork")
    shown = export(driver)
    (file,) = folder.glob("*.html")
    assert "<title>My fork</title>" in file.read_text(encoding="utf-8")
    assert_reproduces(shown, file)


def test_the_usual_choices_come_first_and_all_fits_a_small_screen():
    driver = opened("toggle", fitting_size((1024, 600)), all_options=False)
    assert {"Disc", "PDF", "PNG", "Steps", "Width", "File", "Export"} <= set(driver.buttons)
    assert not {"Slides", "TikZ", "Title", "Transparent", "Notes"} & set(driver.buttons)
    assert not driver.dialogs.body.scroll.hidden
    driver.press("More options")
    assert {"Slides", "TikZ", "Title", "Transparent", "Notes"} <= set(driver.buttons)
    assert not driver.dialogs.body.scroll.hidden
    driver.fill("Title", "Mine")
    driver.press("Fewer options")
    assert "Title" in driver.buttons and "Notes" not in driver.buttons


@pytest.mark.slow
def test_notes_and_arrows_are_clicked_in_the_preview_which_is_what_the_file_holds(folder, raster):
    driver = opened("fork", all_options=False)
    dialog = driver.dialogs.top
    driver.settle()
    plain = dialog.preview.shown.pixels
    click_in_preview(driver, "1(2)")
    driver.answer("a; milestone")
    driver.press("Arrow")
    for name in ("1(3)", "0(0)", "0(0)", "1(1)", "0(0)", "1(1)"):  # the second is drawn twice
        click_in_preview(driver, name)
    assert has(dialog.command, "--note '1(2)=a; milestone' --arrow '1(3)' '0(0)' --overlay")
    driver.settle()
    marked = dialog.preview.shown.pixels
    assert (marked != plain).any()
    driver.fill("File", "a.pdf")
    shown = export(driver)
    printed = raster(folder / "a.pdf", marked.shape[1] / 89 * 25.4)[:300, :300].astype(int)
    on_note = np.s_[170:215, 40:130]
    assert abs(printed - marked[:300, :300, :3])[on_note].mean() < 12
    assert abs(printed - plain[:300, :300, :3])[on_note].mean() > 20
    assert_reproduces(shown, folder / "a.pdf")


def test_the_preview_tells_what_will_not_fit_and_follows_the_latest_options():
    driver = opened("fork")
    driver.fill("Steps", "0-3")
    driver.fill("Notes", "900(2)=far")
    driver.settle()
    assert len(driver.dialogs.top.preview.shown.page.discs) == 4
    assert "the note on 900(2) did not fit" in driver.text


@pytest.mark.slow
def test_every_kind_has_a_preview_also_under_another_kit(folder):
    driver = opened(open_scenario("toggle", kit="two-states"))
    dialog = driver.dialogs.top
    seen = set()
    for kind in ("Page", "Film", "Timing", "Slides", "Discs", "Schematic", "Disc"):
        driver.press(kind)
        driver.settle()
        assert dialog.preview.shown, dialog.preview.warning
        seen.add(dialog.preview.shown.pixels.tobytes())
    assert len(seen) == 5  # a page, a film and slides begin alike
    driver.press("Fit")
    shown = export(driver)
    assert "--kit two-states" in shown and "--fit" in shown
    assert_reproduces(shown, folder / "toggle.pdf")


def test_marks_and_steps_are_kept_until_the_dialog_is_opened_at_another_step():
    driver = opened("fork", (800, 600), all_options=False)
    dialog = driver.dialogs.top
    click_in_preview(driver, "1(2)")
    driver.answer("here")
    driver.fill("Steps", "0-1")
    command = dialog.command
    assert has(command, "--note '1(2)=here'") and has(command, "--steps 0-1")
    driver.key("esc")
    driver.do("Export")
    assert dialog.command == command
    driver.key("esc")
    driver.do("Step forward", "Export")
    assert "--note" not in dialog.command and has(dialog.command, "--steps 1")
    driver.key("esc")
