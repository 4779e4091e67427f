"""The schematic panel, through real events."""

import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.picture.palettes import PALETTES
from pentagrid.schematic.symbols import unit_centre
from pentagrid.window.ui.theme import WARNING, rgb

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


@pytest.fixture
def panel(tmp_path):
    (tmp_path / "two.toml").write_text(TWO_PARTS)
    driver = Driver(tmp_path / "two.toml")
    driver.key("space", "m")
    return driver, driver.dock.panels["schematic"]


def middle(panel, symbol):
    at = panel.view.origin + panel.view.scale * symbol.centre
    return round(panel.canvas.rect.x + at.real), round(panel.canvas.rect.y + at.imag)


def colour_near(driver, pixel, dx=0, dy=0):
    return driver.screen.surface.get_at((pixel[0] + dx, pixel[1] + dy))[:3]


def test_the_panel_is_live(panel):
    driver, panel = panel
    split, gate = (middle(panel, symbol) for symbol in panel.schematic.plan.symbols)
    assert colour_near(driver, gate, 7, 7) == pytest.approx(BLUE, abs=4)
    assert colour_near(driver, split, 2, 3) == pytest.approx(RED, abs=4)
    driver.model.playback.seek(40)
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
    split, gate = panel.schematic.plan.symbols
    there = driver.model.scenario.railway.part("gate").placement.cell
    driver.key("a", "f6", "right", "right", "enter")  # with the guide closed, F6 comes here first
    driver.settle()
    assert panel.chosen is gate and driver.camera.cell == there != 0 and driver.step == 0
    for button in (2, 3, 6):
        driver.click(middle(panel, split), button)
    driver.settle()
    assert driver.camera.cell == there
    driver.click(middle(panel, split))
    driver.settle()
    assert driver.camera.cell == 0


def test_the_wheel_zooms_about_the_pointer_and_a_drag_is_no_click(panel):
    driver, panel = panel
    gate = panel.schematic.plan.symbols[1]
    scale = panel.view.scale
    driver.wheel(5, middle(panel, gate))
    assert panel.view.scale > 1.5 * scale
    x, y = middle(panel, gate)
    driver.drag((x, y), (x + 30, y))
    driver.settle()
    assert middle(panel, gate) == (x + 30, y) and driver.camera.cell == 0


def test_a_program_opens_with_its_registers_lit_at_any_size():
    driver = Driver(open_scenario("add", {"X": 3, "Y": 2}))
    panel = driver.dock.panels["schematic"]
    for size in ((1, 1), (3000, 200), (800, 600), (1280, 800)):
        driver.resize(size)
        driver.frames(2)
    for symbol in panel.schematic.plan.symbols[-2:]:
        offsets = (panel.view.scale * (unit_centre(symbol, k) - symbol.centre) for k in range(6))
        seen = [
            colour_near(driver, middle(panel, symbol), round(at.real), round(at.imag))
            for at in offsets
        ]
        lit = [colour == pytest.approx(BLUE, abs=8) for colour in seen]
        assert lit == [k < {"X": 3, "Y": 2}[symbol.block.name] for k in range(6)]


def test_zooming_opens_the_boxes_of_a_large_circuit_and_closes_them():
    driver = Driver("one-bit", (800, 600))
    driver.dock.show("schematic")
    driver.frames(2)
    panel = driver.dock.panels["schematic"]
    boxed = len(panel.schematic.plan.symbols)
    driver.wheel(1, panel.canvas.rect.center)
    assert len(panel.schematic.plan.symbols) > 2 * boxed
    driver.wheel(-1, panel.canvas.rect.center)
    assert len(panel.schematic.plan.symbols) == boxed


def test_it_stays_live_after_save_as(panel, tmp_path):
    driver, panel = panel
    gate = middle(panel, panel.schematic.plan.symbols[1])
    driver.key("ctrl+shift+s", "ctrl+a")
    driver.type(str(tmp_path / "copy.toml"))
    driver.key("enter")
    assert driver.model.scenario.path == tmp_path / "copy.toml"
    driver.model.playback.seek(40)
    driver.settle()
    assert colour_near(driver, gate, 7, 7) == pytest.approx(RED, abs=4)


def test_the_part_that_the_disc_shows_is_marked(panel):
    def framed():
        edges = {
            s.block.name: colour_near(driver, middle(panel, s), round(13 * panel.view.scale), -8)
            for s in panel.schematic.plan.symbols
        }
        return [name for name, seen in edges.items() if seen == pytest.approx(rgb(WARNING), abs=40)]

    driver, panel = panel
    assert framed() == ["split"]
    driver.model.fly_to_part("gate")
    driver.settle()
    assert framed() == ["gate"]
    driver.model.guide.start()
    driver.frames(30, 0.05)
    assert framed() == [driver.model.guide.view.shot.part] == ["split"]
