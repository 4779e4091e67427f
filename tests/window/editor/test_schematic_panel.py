"""The schematic panel, through real events."""

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario import catalogue
from pentagrid.schematic.plan import TEXT
from pentagrid.schematic.symbols import unit_centre
from pentagrid.window.editor.schematic.view import SchematicView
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
    driver.key("space")
    driver.do("Schematic")
    return driver, driver.panel("Schematic")


def middle(panel, symbol):
    at = panel.view.viewport.pixel(symbol.centre)
    return round(panel.canvas.rect.x + at.real), round(panel.canvas.rect.y + at.imag)


def colour_near(driver, pixel, dx=0, dy=0):
    return driver.screen.surface.get_at((pixel[0] + dx, pixel[1] + dy))[:3]


def test_the_panel_is_live(panel):
    driver, panel = panel
    split, gate = (middle(panel, symbol) for symbol in panel.view.schematic.plan.symbols)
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
    split, gate = panel.view.schematic.plan.symbols
    there = driver.model.scenario.railway.part("gate").placement.cell
    while not panel.canvas.ringed:
        driver.key("f6")
    driver.key("right", "right", "enter")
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
    scale = panel.view.viewport.scale
    for _ in range(12):  # on to the discs, which are wider than the panel
        driver.wheel(1, middle(panel, panel.view.schematic.plan.symbols[1]))
    assert panel.view.viewport.scale > scale and panel.view.schematic.discs
    gate = panel.view.schematic.plan.symbols[1]
    x, y = middle(panel, gate)
    assert panel.canvas.rect.collidepoint(x, y)
    driver.drag((x, y), (x + 30, y))
    driver.settle()
    assert middle(panel, gate) == (x + 30, y) and driver.camera.cell == 0


def test_a_program_opens_with_its_registers_lit_at_any_size():
    driver = Driver(open_scenario("add", {"X": 3, "Y": 2}))
    panel = driver.panel("Schematic")
    for size in ((1, 1), (3000, 200), (800, 600), (1280, 800)):
        driver.resize(size)
        driver.frames(2)
    for symbol in panel.view.schematic.plan.symbols[-2:]:
        offsets = (
            panel.view.viewport.scale * (unit_centre(symbol, k) - symbol.centre) for k in range(6)
        )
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
    panel = driver.panel("Schematic")
    counts = [len(panel.view.schematic.plan.symbols)]
    for turns in [2] * 7 + [-2] * 7:
        driver.wheel(turns, panel.canvas.rect.center)
        driver.settle()  # a drawing of this size is routed in the background
        counts.append(len(panel.view.schematic.plan.symbols))
    assert counts[7] > 2 * counts[0] >= 2 * counts[-1]


def test_zooming_goes_from_a_program_to_discs_and_a_click_flies_there():
    driver = Driver("add")
    driver.key("space", "v")
    panel = driver.panel("Schematic")
    assert driver.controls.layout.disc.width == 0
    levels = []
    for turns in [3] * 6 + [-3] * 14:
        driver.wheel(turns, panel.canvas.rect.center)
        levels.append((bool(panel.view.within), bool(panel.view.schematic.discs)))
        if levels[-1] == (True, True) and turns > 0:
            cells = pygame.mask.from_threshold(driver.screen.surface, BLUE, (2, 2, 2)).count()
    assert list(dict.fromkeys(levels[:6]))[-2:] == [(True, False), (True, True)]
    assert levels[-1] == (False, False) and cells > 2000
    driver.click(middle(panel, panel.view.schematic.plan.symbols[0]))
    driver.settle()
    assert driver.controls.layout.disc.width > 0


def test_a_canvas_that_changes_a_little_keeps_its_drawing():
    view = SchematicView(open_scenario("flip-flop"))
    view.resize((900, 400), 1)
    drawn = view.schematic
    view.resize((910, 390), 1)
    assert view.schematic is drawn


@pytest.mark.parametrize(("width", "height"), [(450, 205), (424, 170)])
def test_the_lesson_on_the_parts_has_them_all_in_sight_in_a_small_panel(width, height):
    view = SchematicView(open_scenario("lesson-4"))
    view.resize((width, height), 1)
    for symbol in view.schematic.plan.symbols:
        for corner in map(view.viewport.pixel, symbol.named_area):
            assert 0 <= corner.real <= width and 0 <= corner.imag <= height


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "height", "least"),
    [
        ("lesson-5", 205, 6),
        ("lesson-7", 205, 13),
        ("register-unit", 248, 4),
        ("three-fork-flip-flop", 248, 7),
        ("active-memory-switch", 248, 9),
    ],
)
def test_a_circuit_is_whole_and_legible_at_the_side_of_a_small_window(name, height, least):
    view = SchematicView(open_scenario(name))
    view.resize((450, height), 1)
    plan = view.schematic.plan
    assert all(map(view.viewport.sight.grown(1).holds, (0j, plan.size)))
    assert len(plan.symbols) >= least and TEXT * view.viewport.text_scale >= 11


def test_a_double_click_goes_inside_a_circuit_and_changes_nothing():
    driver = Driver("flip-flop", (1024, 600), guided=True)
    panel = driver.panel("Schematic")
    left = panel.view.schematic.plan.frames[1]
    for _ in range(2):
        driver.click(middle(panel, left))
    names = [symbol.block.name for symbol in panel.view.schematic.plan.symbols]
    assert names == ["switch/left/fork", "switch/left/gate"] and not driver.model.file.unsaved
    driver.press("Out", "Out")
    assert len(panel.view.schematic.plan.symbols) == 6


@pytest.mark.slow
@pytest.mark.parametrize("name", [e.name for e in catalogue.bundled() if e.group == "Circuits"])
def test_names_are_eleven_pixels_high_or_more_in_a_small_window(name):
    driver = Driver(name, (1024, 600), guided=True)
    driver.dock.show("schematic")
    driver.frames(1, 0)
    assert TEXT * driver.panel("Schematic").view.viewport.text_scale >= 11


def test_it_stays_live_after_save_as(panel, tmp_path):
    driver, panel = panel
    gate = middle(panel, panel.view.schematic.plan.symbols[1])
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
            s.block.name: colour_near(
                driver, middle(panel, s), round(13 * panel.view.viewport.scale), -8
            )
            for s in panel.view.schematic.plan.symbols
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


def test_an_exercises_program_has_the_side_without_the_schematic():
    assert "schematic" in Driver("add", guided=True).dock.names
    assert "schematic" not in Driver("exercise-7", guided=True).dock.names
