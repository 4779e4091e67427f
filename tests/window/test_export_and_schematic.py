"""The export dialog and the schematic panel, through real events."""

import shlex
import time

import pytest
from command import pentagrid
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.figures.options import FORMATS
from pentagrid.geometry.cells import parse_cell
from pentagrid.picture.palettes import PALETTES
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.model import Scenario
from pentagrid.schematic.symbols import unit_centre

_, BLUE, RED = PALETTES["paper"].states
TWO_PARTS = """
format = 1
[parts]
split = { kind = "fork", at = "0(0)" }
gate = "controller"
[[track]]
from = "split.left"
turns = "333333"
to = "gate.signal"
[[track]]
turns = "33"
to = "split.in"
[locomotives]
simple = ["split.in"]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def fill(driver, name, text):
    driver.press(name)
    driver.key("ctrl+a")
    driver.type(text)


def export(driver):
    """Press Export, and give the command that the dialog showed."""
    dialog = driver.app.popups.top
    shown = dialog.command
    driver.press("Export")
    assert dialog.job, driver.message
    driver.settle()
    return shown


def assert_reproduces(shown, file):
    made = file.read_bytes()
    file.unlink()
    first, *words = shlex.split(shown)
    assert first == "pentagrid" and pentagrid(*words).status == 0
    assert file.read_bytes() == made


def test_the_export_is_the_present_view_and_the_command_makes_the_same_bytes(folder, raster):
    driver = Driver("doubler")
    driver.key("space", *["right"] * 8)
    stage = driver.app.layout.stage
    driver.drag(stage.center, (stage.centerx - 70, stage.centery + 50))
    driver.wheel(3)
    driver.app.stage.pin(parse_cell("1(2)"))
    driver.settle()
    view = driver.app.stage.view
    spots = {cell: view.pixel_of(cell) for cell in view.tiles().cells[:12]}
    driver.key("ctrl+e")
    fill(driver, "Width", f"{view.rect.width}px")
    fill(driver, "File", "my disc's.png")
    shown = export(driver)
    assert driver.dialog is None and driver.message == f"Saved {folder}/my disc's.png"
    assert "--highlight '1(2)'" in shown and "--steps 8" in shown
    image = raster(folder / "my disc's.png", 0)
    assert abs(image.shape[0] - view.rect.height) <= 2
    found = set()
    for cell, (x, y) in spots.items():
        if view.rect.inflate(-40, -40).collidepoint(x, y):
            patch = image[y - view.rect.y - 16 :, x - view.rect.x - 16 :][:32, :32]
            shares = [(patch == colour).all(axis=2).mean() for colour in (BLUE, RED)]
            found.add(state := driver.app.simulation.state(cell))
            assert [share > 0.2 for share in shares] == [state == 1, state == 2]
    assert found == {0, 1, 2}
    assert_reproduces(shown, folder / "my disc's.png")


@pytest.mark.parametrize("form", [form for form in FORMATS if form != "png"])
def test_each_format_from_the_dialog(form, folder):
    driver = Driver(Scenario(ListedRailway()) if form == "eps" else "fork", (800, 600))
    driver.key("ctrl+e")
    driver.press("TikZ" if form == "tex" else form.upper())
    fill(driver, "Steps", "0-2")
    fill(driver, "Width", "40mm")
    fill(driver, "Title", "-5% & $")
    if form == "svg":
        driver.press("Schematic")
    shown = export(driver)
    (file,) = folder.iterdir()
    assert file.suffix == f".{form}"
    if form != "eps":
        assert_reproduces(shown, file)


def test_a_program_deep_in_its_run_is_reproduced_too(folder):
    driver = Driver(open_scenario("add", {"Y": 1}))
    driver.key("space")
    for _ in range(2):
        driver.app.simulation.next_event(["instruction"])
    driver.settle()
    driver.key("ctrl+e")
    shown = export(driver)
    assert "--set Y=1" in shown and driver.step > 10**20
    assert_reproduces(shown, folder / "add.pdf")


def test_the_window_goes_on_during_an_export_and_can_stop_it(folder):
    driver = Driver("loop-1-clockwise-simple")
    driver.key("ctrl+e")
    driver.press("GIF")
    fill(driver, "Steps", "0-9999")
    driver.press("Export")
    job = driver.app.popups.top.job
    driver.key("esc", "right")
    assert driver.dialog is None and driver.step == 1
    while not job.done:
        assert driver.app.jobs, driver.message
        time.sleep(0.02)
        driver.frames()
    driver.key("ctrl+e")
    driver.press("Stop")
    driver.settle()
    assert driver.message == "Export stopped" and list(folder.iterdir()) == []


def test_mistakes_failures_and_old_files(folder):
    (folder / "fork.pdf").write_text("old")
    driver = Driver("fork")
    driver.key("ctrl+e")
    assert driver.find("File").text == "fork-2.pdf"
    fill(driver, "Width", "wide")
    driver.key("enter")
    assert not driver.find("Export").is_enabled and not driver.app.jobs
    fill(driver, "Width", "20mm")
    fill(driver, "File", "fork.pdf")
    driver.key("enter")
    assert driver.dialog == "Replace the file?"
    driver.press("Cancel")
    fill(driver, "File", "nowhere/a.pdf")
    export(driver)
    assert "there is no folder nowhere" in driver.message and driver.dialog == "Export"
    assert [(file.name, file.read_text()) for file in folder.iterdir()] == [("fork.pdf", "old")]


@pytest.fixture
def panel(folder):
    (folder / "two.toml").write_text(TWO_PARTS)
    driver = Driver(folder / "two.toml")
    driver.key("space", "m")
    return driver, driver.app.dock.panels["schematic"]


def colour_near(driver, pixel, dx=0, dy=0):
    return driver.app.screen.surface.get_at((pixel[0] + dx, pixel[1] + dy))[:3]


def test_the_panel_is_live(panel):
    driver, panel = panel
    split, gate = map(panel.pixel_of, panel.schematic.plan.sites)
    assert colour_near(driver, gate, 7, 7) == pytest.approx(BLUE, abs=4)
    assert colour_near(driver, split, 2, 3) == pytest.approx(RED, abs=4)
    driver.app.playback.seek(40)
    driver.settle()
    assert colour_near(driver, gate, 7, 7) == pytest.approx(RED, abs=4)
    assert colour_near(driver, split, 2, 3) != pytest.approx(RED, abs=40)
    driver.frames(400)
    assert driver.frames(30) == 0


def test_opening_the_schematic_leaves_the_keys_to_time(panel):
    driver, _ = panel
    driver.key("right", "right")
    assert driver.step == 2


def test_a_click_or_the_keys_fly_to_a_part(panel):
    driver, panel = panel
    split, gate = panel.schematic.plan.sites
    there = driver.app.scenario.railway.part("gate").placement.cell
    driver.key("a", "f6", "right", "right", "enter")  # with the guide closed, F6 comes here first
    driver.settle()
    assert panel.chosen is gate and driver.camera.cell == there != 0 and driver.step == 0
    for button in (2, 3, 6):
        driver.click(panel.pixel_of(split), button)
    driver.settle()
    assert driver.camera.cell == there
    driver.click(panel.pixel_of(split))
    driver.settle()
    assert driver.camera.cell == 0


def test_the_wheel_zooms_about_the_pointer_and_a_drag_is_no_click(panel):
    driver, panel = panel
    gate = panel.schematic.plan.sites[1]
    scale = panel.easel.scale
    driver.wheel(5, panel.pixel_of(gate))
    assert panel.easel.scale > 1.5 * scale
    x, y = panel.pixel_of(gate)
    driver.drag((x, y), (x + 30, y))
    driver.settle()
    assert panel.pixel_of(gate) == (x + 30, y) and driver.camera.cell == 0


def test_a_program_opens_with_its_registers_lit_at_any_size():
    driver = Driver(open_scenario("add", {"X": 3, "Y": 2}))
    panel = driver.app.dock.panels["schematic"]
    for size in ((1, 1), (3000, 200), (800, 600), (1280, 800)):
        driver.resize(size)
        driver.frames(2)
    for site in panel.schematic.plan.sites[-2:]:
        offsets = (panel.easel.scale * (unit_centre(site, k) - site.centre) for k in range(6))
        seen = [
            colour_near(driver, panel.pixel_of(site), round(at.real), round(at.imag))
            for at in offsets
        ]
        lit = [colour == pytest.approx(BLUE, abs=8) for colour in seen]
        assert lit == [k < {"X": 3, "Y": 2}[site.block.name] for k in range(6)]


def test_zooming_opens_the_boxes_of_a_large_circuit_and_closes_them():
    driver = Driver("one-bit", (800, 600))
    driver.app.dock.show("schematic")
    driver.frames(2)
    panel = driver.app.dock.panels["schematic"]
    boxed = len(panel.schematic.plan.sites)
    driver.wheel(1, panel.canvas.rect.center)
    assert len(panel.schematic.plan.sites) > 2 * boxed
    driver.wheel(-1, panel.canvas.rect.center)
    assert len(panel.schematic.plan.sites) == boxed


@pytest.mark.parametrize("name", ["tour", "memory-switch"])
def test_a_listed_circuit_and_one_on_rings_reach_the_worker(name, folder):
    driver = Driver(name)
    driver.key("ctrl+e")
    driver.press("Follow")
    fill(driver, "Steps", "30")
    assert_reproduces(export(driver), folder / f"{name}.pdf")


def test_the_command_keeps_up_with_a_camera_that_is_still_gliding():
    driver = Driver("doubler")
    driver.click_cell(parse_cell("2(3)"))
    driver.key("ctrl+e")
    driver.settle()
    assert "--centre '2(3)'" in driver.app.popups.top.command
