"""The page as a reader uses it: with a mouse, fingers and keys."""

import html
import io
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from PIL import Image

from pentagrid.api import load, open_scenario
from pentagrid.figures.web.document import web_page
from pentagrid.figures.web.schematic import SchematicShapes
from pentagrid.geometry.camera import Camera
from pentagrid.guide.director import Guide
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

pytestmark = pytest.mark.slow
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
HOME = "#view=0(0),0,1,0,0"
STOPS = """
[[stop]]
step = 0
title = "First"
text = "One."
[[stop]]
step = 2
until = 4
text = "Two."
"""


def pixel(page, point):
    """Where a point of the disc is on the screen, at zoom 1."""
    box = page.locator("#disc").bounding_box()
    radius = min(box["width"], box["height"]) / 2 - 4
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return x + radius * point.real, y - radius * point.imag


def address(page):
    time(page)
    page.evaluate("new Promise(done => setTimeout(done, 250))")  # after the page's own timer
    return {key: value for key, (value,) in parse_qs(urlsplit(page.url).fragment).items()}


def camera(page, tiling=None):
    name, rotation, zoom, x, y = address(page)["view"].split(",")
    cell = (tiling or Camera().tiling).parse_cell(name)
    return Camera.at(cell, float(rotation), float(zoom), complex(float(x), float(y)))


def touch(page, *moments):
    """Real touch events: each moment has a point for each finger."""
    session = page.context.new_cdp_session(page)
    for k, points in enumerate([*moments, []]):
        fingers = [dict(zip("xy", pixel(page, z), strict=True), id=n) for n, z in enumerate(points)]
        kind = "touchEnd" if not points else "touchMove" if k else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})


def time(page):
    """The step, once the run has got to where it was sent."""
    page.evaluate("new Promise(requestAnimationFrame)")
    page.wait_for_function("Number(timeline.value) === pentagrid.time")
    return page.evaluate("pentagrid.time")


@pytest.mark.parametrize("name", ["doubler", "life-triangles", "life-glider"])
def test_the_disc_looks_like_the_windows(visit, name):
    scenario = open_scenario(name)
    page = visit(scenario, address="#step=3&view=@1,20,1,0.1,0.05", asked={"overlay": "track"})
    time(page)
    shot = np.asarray(
        Image.open(io.BytesIO(page.locator("#disc").screenshot(animations="disabled"))).convert(
            "RGB"
        )
    )
    height, width = shot.shape[:2]
    (simulation := ScenarioRun(scenario)).seek(3)
    seen = Camera.at(scenario.tiling.parse_cell("@1"), 20, 1, 0.1 + 0.05j, scenario.tiling)
    canvas = Canvas(width, height, radius := min(width, height) / 2 - 4)
    painter = Painter()
    painter.paint(Scene(simulation).picture(seen, canvas, Style(overlays=frozenset({"track"}))))
    rows, columns = np.indices((height, width))
    inside = np.hypot(rows - height / 2, columns - width / 2) < 0.97 * radius
    differs = np.abs(shot.astype(int) - painter.rgb()).max(axis=2) > 60
    assert differs[inside].mean() < 0.03


def test_a_drag_carries_the_cell_under_the_mouse_and_the_address_keeps_the_view(visit):
    page = visit("tour", address=HOME)
    page.mouse.move(*pixel(page, 0.7 + 0.1j))
    page.mouse.down()
    page.mouse.move(*pixel(page, -0.5j), steps=8)
    page.mouse.up()
    page.keyboard.press("ArrowRight")
    seen = camera(page)
    assert seen.cell_at(-0.5j) == Camera().cell_at(0.7 + 0.1j) != 0
    page.reload()
    page.focus("#disc")
    page.mouse.click(*pixel(page, 0.3))
    assert seen.tiling.cell_name(seen.cell_at(0.3)) in page.inner_text("#rule-cell")
    assert time(page) == 1


def test_the_wheel_and_a_pinch_zoom_and_a_finger_drags(visit):
    page = visit("fork", address=HOME)
    page.mouse.move(*pixel(page, 0j))
    page.mouse.wheel(0, -200)
    assert camera(page).zoom == pytest.approx(np.exp(0.4), 0.01)
    page = visit("fork", address=HOME, **PHONE)
    touch(page, *([0.1 * k] for k in range(7)))
    assert camera(page).point_of(0) == pytest.approx(0.6, abs=0.02)
    touch(page, *([-0.1 * k, 0.1 * k] for k in range(2, 7)))
    assert camera(page).zoom == pytest.approx(3, 0.05)
    assert page.evaluate("[scrollY, visualViewport.scale]") == [0, 1]
    assert page.is_hidden("#rule")


def test_a_touch_shows_the_rule_that_python_finds(visit):
    page, automaton = visit("fork", address=HOME + "&step=2", **PHONE), load("fork")
    automaton.seek(2)
    for name, cell in (("0(0)", 0), ("1(3)", 3), ("1(1)", 1)):
        page.touchscreen.tap(*pixel(page, Camera().point_of(cell)))
        page.get_by_text(f"Cell {name}").wait_for()
        assert page.inner_text("#rule-text").startswith(f"Rule {automaton.rule(name)}:")
        assert page.inner_text("#rule-words").startswith(f"It is {automaton.state(name)}")


def test_a_stroke_paints_every_cell_on_its_way_and_the_captions_then_fall_silent(visit):
    page = visit("fork", address=HOME)
    told = page.inner_text("#words")
    page.get_by_label("Paint red").click()
    page.mouse.move(*pixel(page, -0.9))
    page.mouse.down()
    page.mouse.move(*pixel(page, 0.9))
    page.mouse.up()
    crossed = {Camera().cell_at(x) for x in np.linspace(-0.85, 0.85, 20)}
    names = [Camera().tiling.cell_name(cell) for cell in crossed]
    assert set(page.evaluate("cells => cells.map(pentagrid.state)", names)) == {"red"}
    page.get_by_text("You have changed the cells").wait_for()
    page.keyboard.press("r")
    page.get_by_text(told).wait_for()
    assert page.evaluate("cells => cells.map(pentagrid.state)", names) == [
        load("fork").state(name) for name in names
    ]


def test_the_keyboard_is_enough(visit):
    page = visit("fork", "doubler", address=HOME)
    for key, step in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("r", 0)):
        page.keyboard.press(key)
        assert time(page) == step
    page.keyboard.press("j")
    page.keyboard.type("5\n")
    assert time(page) == 5
    for key in ("Shift+ArrowRight", "z", "Enter", "1"):
        page.keyboard.press(key)
    assert camera(page).zoom == 1.25
    assert page.is_visible("#rule")
    page.keyboard.press("F1")
    assert "Run or pause" in page.inner_text("dialog")
    page.keyboard.press("Escape")
    reached = set()
    for _ in range(40):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("document.activeElement.id || document.activeElement.ariaLabel"))
    assert {"disc", "play", "timeline", "list", "next", "Paint blue"} <= reached
    page.get_by_label("Paint red").press("Enter")
    page.press("#disc", "Enter")
    assert page.evaluate("pentagrid.state", page.inner_text("#rule-cell").split()[1]) == "red"
    page.keyboard.press("b")
    page.keyboard.press("ArrowDown")
    assert address(page)["scenario"] == "doubler"
    unnamed = "b => !(b.ariaLabel || b.textContent.trim())"
    assert not page.evaluate(f"[...document.querySelectorAll('button')].some({unnamed})")


@pytest.mark.parametrize("name", ["flip-flop", "add"])
def test_the_guided_run_says_what_python_planned_to_a_screen_reader(visit, name):
    shots = Guide(ScenarioRun(open_scenario(name))).shots(600)
    page = visit(name)
    page.clock.install(time=0)
    page.clock.pause_at(60)
    assert page.get_attribute("#caption", "aria-live") == "polite"
    page.evaluate("""() => {
        window.heard = new Set([words.textContent]);
        new MutationObserver(() => heard.add(words.textContent)).observe(words, {childList: true});
    }""")
    for key in ("+", "+", "Space"):
        page.keyboard.press(key)
    page.clock.run_for(round(260 * sum(shot.seconds for shot in shots)))
    assert set(page.evaluate("[...heard]")) == {shot.caption for shot in shots}
    assert page.evaluate("String(pentagrid.time)") == str(shots[-1].last)
    assert page.get_attribute("#play", "aria-label") == "Run"


def test_the_rules_go_on_after_the_guided_run(visit):
    page = visit("toggle")
    page.keyboard.press("End")
    last = page.get_attribute("#timeline", "max")
    page.wait_for_function(f"pentagrid.time === {last}")
    page.keyboard.press("Space")
    page.wait_for_function(f"pentagrid.time > {last} + 1")
    assert "guided run is over" in page.inner_text("#words")


def test_the_timeline_moves_the_schematic(visit):
    page = visit("toggle")
    before, box = page.inner_html("#schematic"), page.locator("#timeline").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_function("Math.abs(pentagrid.time - timeline.max / 2) <= 2")
    time(page)
    assert page.inner_html("#schematic") != before
    page.evaluate("pentagrid.seek(0)")
    assert page.inner_html("#schematic") == before


@pytest.mark.parametrize("name", ["tour", "lesson-7"])
def test_the_schematic_read_from_live_cells_is_pythons(visit, name):
    scenario = open_scenario(name)
    page, simulation = visit(scenario), ScenarioRun(scenario)
    shapes, colours = SchematicShapes(scenario, Style().palette), set()
    for step in (0, 62, 140, 400):
        simulation.seek(step)
        page.evaluate("pentagrid.seek", step)
        now, known = shapes.at(simulation), shapes.data(None)["shapes"]
        wanted = [(known[k][1]["points"], known[k][1]["fill"]) for k in now["shapes"]]
        live = page.evaluate("""[...document.querySelectorAll('#schematic svg > g > *')]
            .map(e => ['transform', 'points', 'fill'].map(name => e.getAttribute(name)))""")
        assert set(wanted) <= {(points, fill) for _, points, fill in live}
        assert {at for at, *_ in live if at} == {f"translate({x} {y})" for x, y in now["dots"]}
        colours.add(tuple(wanted))
    assert len(colours) > 1


def test_stops_lead_on_to_the_next_scenario_and_its_file_can_be_had(visit):
    text = open_scenario("fork").text + STOPS
    page = visit(load_scenario(text, "some/folder/mine.toml"), "doubler")
    assert (page.inner_text("#heading"), page.inner_text("#words")) == ("First", "One.")
    with page.expect_download() as download:
        page.get_by_text("Download mine.toml").click()
    assert download.value.path().read_text(encoding="utf-8") == text
    page.keyboard.press("PageDown")
    page.wait_for_function("pentagrid.time === 4 && play.ariaLabel === 'Run'")
    assert page.inner_text("#words") == "Two."
    page.click("#next")
    assert address(page)["scenario"] == "doubler"
    page.goto(page.url.partition("#")[0] + "#scenario=mine&step=3")
    page.get_by_text("Two.").wait_for()
    assert time(page) == 3


def test_a_wrong_address_is_told(visit):
    page = visit("fork", address="#step=2&view=9(9),x")
    assert time(page) == 2
    assert "address is not understood" in page.inner_text("#message")


def test_dark_mode_and_reduced_motion(visit):
    def ground(scheme):
        shot = visit("toggle", color_scheme=scheme).locator("#schematic").screenshot()
        return np.median(Image.open(io.BytesIO(shot)).convert("L"))

    def pictures(motion):
        page, seen = visit("life-glider", reduced_motion=motion), set()
        page.clock.install(time=0)
        page.clock.pause_at(60)
        page.keyboard.press("Space")
        for _ in range(12):
            page.clock.run_for(100)
            seen.add(page.evaluate("disc.toDataURL()"))
        return len(seen), page.evaluate("pentagrid.time")

    assert ground("dark") < 50 < 200 < ground("light")
    (calm, steps), (moving, _) = pictures("reduce"), pictures("no-preference")
    assert 1 < calm <= steps + 2 < moving


def test_a_users_text_stays_text(visit):
    words = "</script><!--<script>alert(1)</script><img src=x> $title & \u2028 é"
    stops = f"[[stop]]\nstep = 0\ntext = '{words}'\nnotes = {{'0(0)' = '</script>'}}\n"
    scenario = load_scenario(open_scenario("toggle").text + stops, "<b>.toml")
    page = visit(replace(scenario, title=words, description=words), "fork")
    for name in ("title", "words", "description"):
        assert page.text_content(f"#{name}").split() == words.split()
    assert page.title().split() == words.split()
    assert page.locator("img, header b").count() == 0


@pytest.mark.parametrize("size", [(390, 844), (1440, 900), (844, 390)])
def test_nothing_runs_off_the_screen(visit, size):
    page = visit("tour", "fork", viewport={"width": size[0], "height": size[1]})
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]
    for name in ("disc", "play", "timeline", "words"):
        box = page.locator(f"#{name}").bounding_box()
        assert box["x"] + box["width"] <= size[0]
        assert box["y"] + box["height"] <= size[1]


def test_in_a_notebook_and_in_a_sandboxed_frame(visit):
    automaton = load("fork")
    automaton.seek(3)
    text = html.escape(web_page([open_scenario("fork")], {"start": 3}))
    for outer in (
        automaton.show()._repr_html_(),
        f'<iframe sandbox="allow-scripts" width="700" height="500" srcdoc="{text}"></iframe>',
    ):
        page = visit(text=f"<!doctype html><meta charset=utf-8>{outer}")
        frame = page.frames[1]
        frame.click("#forward")
        page.wait_for_timeout(400)
        assert frame.evaluate("pentagrid.time") == 4
