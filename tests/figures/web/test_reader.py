"""The page as a reader uses it: whole sequences of touches, clicks and keys."""

import io
import random
from dataclasses import replace

import numpy as np
import pytest
from page_reader import LAPTOP, PHONE, SMALL
from PIL import Image

from pentagrid.api import load, open_scenario
from pentagrid.figures.web.schematic import schematics_of
from pentagrid.geometry.camera import Camera
from pentagrid.guide.director import Guide
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

pytestmark = pytest.mark.slow
CENTRED = "#view=0(0),0,1,0,0"
STOPS = """
[[stop]]
step = 0
until = 1
text = "One. To go on, {do:next}. {do:scenarios} for more."
[[stop]]
step = 2
until = 4
text = "Two."
result = "It has forked."
[[stop]]
step = 2
text = "Three, back at the start of two. {do:next} for more."
cell = "0(0)"
"""


def with_stops():
    return load_scenario(open_scenario("fork").text + STOPS, "some/folder/mine.toml")


def point_of(name):
    """Where a cell is seen when the camera is `CENTRED`."""
    return Camera().point_of(Camera().tiling.parse_cell(name))


# The picture


@pytest.mark.parametrize("name", ["doubler", "life-triangles", "life-glider"])
def test_the_disc_looks_like_the_windows(visit, name):
    scenario = open_scenario(name)
    page = visit(scenario, address="#step=3&view=@1,20,1,0.1,0.05", asked={"overlay": "track"})
    page.add_style_tag(content="#return { display: none }")
    png = page.locator("#disc").screenshot(animations="disabled")
    shot = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))
    height, width, _ = shot.shape
    radius = min(width, height) / 2 - 4
    run = ScenarioRun(scenario)
    run.seek(3)
    camera = Camera.at(scenario.tiling.parse_cell("@1"), 20, 1, 0.1 + 0.05j, scenario.tiling)
    style = Style(overlays=frozenset({"track"}))
    painter = Painter()
    painter.paint(Scene(run).picture(camera, Canvas(width, height, radius), style))
    rows, columns = np.indices((height, width))
    inside = np.hypot(rows - height / 2, columns - width / 2) < 0.97 * radius
    differs = np.abs(shot.astype(int) - painter.rgb()).max(axis=2) > 60
    assert differs[inside].mean() < 0.04


def test_dark_mode_reaches_the_schematic(visit):
    def ground_and_ink(scheme):
        page = visit("toggle", color_scheme=scheme, **LAPTOP)
        shot = Image.open(io.BytesIO(page.locator("#schematic").screenshot())).convert("L")
        ink = page.evaluate("getComputedStyle(schematic.querySelector('text')).fill")
        return np.median(shot), int(ink.split(",")[1])

    (dark, pale_ink), (light, dark_ink) = ground_and_ink("dark"), ground_and_ink("light")
    assert max(dark, dark_ink) < 128 < min(light, pale_ink)


def test_with_reduced_motion_the_camera_only_cuts(read):
    def pictures(motion):
        reader = read("life-glider", reduced_motion=motion)
        reader.types("Space")
        seen = set()
        for _ in range(12):
            reader.waits(0.1)
            seen.add(reader.picture)
        return len(seen), reader.step

    (calm, steps), (moving, _) = pictures("reduce"), pictures("no-preference")
    assert 1 < calm <= steps + 2 < moving


def test_with_reduced_motion_a_stop_ends_on_its_own_view(read):
    def picture(motion):
        reader = read("lesson-1", address="#shot=3", reduced_motion=motion)
        reader.types("+", "+", "PageDown")
        reader.waits(1)
        assert reader.reads("heading") == "No cell is special"
        return reader.picture

    assert picture("reduce") == picture("no-preference")


def test_a_failure_to_draw_is_told_and_stops_nothing_else(read, trouble):
    script = """delete CanvasRenderingContext2D.prototype.roundRect;
        const fill = CanvasRenderingContext2D.prototype.fill;
        CanvasRenderingContext2D.prototype.fill = function () {
            if (window.broken) throw new Error("no fill");
            fill.call(this);
        };"""
    reader = read("flip-flop", script=script)
    first = reader.picture
    reader.frame.evaluate("window.broken = true")
    reader.presses("Run")
    reader.waits(0.1)
    assert "no fill" in reader.reads("message")
    reader.frame.evaluate("window.broken = false")
    reader.waits(2)
    assert reader.step > 0
    assert reader.picture != first
    assert all("no fill" in logged for logged in trouble)
    trouble.clear()


# The camera


def test_a_drag_carries_the_cell_under_the_mouse_and_the_address_keeps_the_view(read):
    reader = read("fork", address=CENTRED)
    reader.drags(0.7 + 0.1j, -0.5j)
    reader.types("ArrowRight")
    camera = reader.camera()
    assert camera.cell_at(-0.5j) == Camera().cell_at(0.7 + 0.1j) != 0
    reader.page.reload()
    reader.touches(0.3)
    assert camera.tiling.cell_name(camera.cell_at(0.3)) in reader.reads("rule-cell")
    assert reader.step == 1


def test_the_wheel_and_a_pinch_zoom_and_a_finger_drags(read):
    reader = read("fork", address=CENTRED)
    reader.turns_wheel(-200)
    assert reader.camera().zoom == pytest.approx(np.exp(0.4), 0.01)
    reader = read("fork", address=CENTRED, **PHONE)
    reader.drags(0, 0.6)
    assert reader.camera().point_of(0) == pytest.approx(0.6, abs=0.02)
    reader.pinches_out()
    assert reader.camera().zoom == pytest.approx(3, 0.05)
    assert reader.page.evaluate("[scrollY, visualViewport.scale]") == [0, 1]
    assert not reader.sees("rule")


@pytest.mark.parametrize("size", SMALL)
def test_after_a_drag_return_goes_to_the_same_stop_and_waits(read, size):
    reader = read("lesson-3", address="#shot=7", **SMALL[size])
    stop = reader.reads("words"), reader.step, reader.picture
    assert not reader.sees("return")
    if size == "frame":
        reader.touches(0)
    reader.drags(0, 0.5)
    reader.presses("Step", "Step")
    assert reader.picture != stop[2]
    reader.presses("Return")
    reader.waits(30)
    assert (reader.reads("words"), reader.step, reader.picture) == stop
    assert reader.is_waiting
    assert not reader.sees("return")


def test_captions_do_not_go_on_while_the_reader_has_the_camera(read):
    reader = read("flip-flop", address="#shot=2")
    words, picture = reader.reads("words"), reader.picture
    reader.drags(0, 0.5)
    reader.types("+", "+", "+", "+", "Space")
    reader.waits(1)
    assert reader.reads("words").startswith("You have the camera")
    reader.types("Home")
    assert (reader.reads("words"), reader.picture) == (words, picture)
    reader.types("Space")
    reader.waits(1)
    assert reader.reads("words") != words
    assert not reader.sees("return")


def test_zooming_and_reloading_keep_following_a_glider(read):
    scenario = open_scenario("life-glider")

    def distance_to_the_glider():
        run = ScenarioRun(scenario)
        run.seek(reader.step)
        return min(map(reader.camera(scenario.tiling).distance_to, run.cells()))

    def runs_for_a_second():
        before = reader.step
        reader.types("+", "+", "Space")
        reader.waits(1)
        reader.types("Space")
        assert reader.step > before + 8

    reader = read("life-glider", address="#step=200", **PHONE)
    reader.presses("Zoom in")
    reader.pinches_out()
    reader.turns_wheel(500)
    runs_for_a_second()
    assert distance_to_the_glider() < 2
    reader.page.reload()
    runs_for_a_second()
    assert distance_to_the_glider() < 2
    assert reader.camera(scenario.tiling).zoom > 1.1


@pytest.mark.parametrize("name", ["lesson-3", "flip-flop", "lesson-8", "warm-up-1"])
def test_after_any_keys_return_waits_and_reset_undoes_everything(read, name):
    keys = ["Space", "Space", "ArrowRight", "ArrowLeft", "PageDown", "PageUp", "End", "Enter"]
    keys += ["Shift+ArrowUp", "Escape", *"efzyrv+2"]
    reader = read(name, viewport={"width": 300, "height": 450}, reduced_motion="reduce")
    first = reader.reads("words"), reader.step
    chance = random.Random(name)
    for _ in range(5):
        reader.types(*chance.choices(keys, k=10), "y")
        step = reader.step
        reader.waits(0.5)
        assert (reader.step, reader.is_waiting, reader.sees("return")) == (step, True, False)
    reader.types("r", "r")
    assert (reader.reads("words"), reader.step) == first


# Rules and paint


@pytest.mark.parametrize("size", SMALL)
def test_a_touch_shows_the_rule_that_python_finds(read, size):
    reader = read("fork", address=CENTRED + "&step=2", **SMALL[size])
    automaton = load("fork")
    automaton.seek(2)
    if size == "frame":
        reader.touches(0)
    for name in ("0(0)", "1(3)"):
        reader.touches(point_of(name))
        assert reader.reads("rule-cell") == f"Cell {name}"
        assert reader.reads("rule-text").startswith(f"Rule {automaton.rule(name)}:")
        assert reader.reads("rule-words").startswith(f"It is {automaton.state(name)}")
        assert all(map(reader.sees, ["rule-now", "rule-words", "rule-text", "words", "next"]))
        assert reader.box_of("rule-words")["width"] > 300
        reader.presses("Deselect")


def test_a_stroke_paints_every_cell_on_its_way_and_the_captions_then_fall_silent(read):
    reader = read("fork", address=CENTRED)
    told = reader.reads("words")
    reader.presses("Paint", "red")
    reader.drags(-0.9, 0.9)
    crossed = {Camera().cell_at(x) for x in np.linspace(-0.85, 0.85, 20)}
    names = list(map(Camera().tiling.cell_name, crossed))
    assert set(map(reader.state_of, names)) == {"red"}
    assert reader.reads("words").startswith("You have changed the cells")
    reader.presses("Reset")
    assert reader.reads("words") == told
    assert list(map(reader.state_of, names)) == list(map(load("fork").state, names))


def test_painting_never_moves_the_camera_even_when_the_locomotive_dies(read):
    def camera_once_nudged():
        reader.types("q", "w")  # which puts it into the address
        return reader.address["view"]

    reader = read("flip-flop", address="#step=7", **PHONE)
    unpainted = camera_once_nudged()
    cell = reader.camera().point_of(Camera().tiling.parse_cell("2(4)"))
    reader.presses("Return", "Paint", "white")
    assert reader.state_of("2(4)") != "white"
    reader.touches(cell)
    assert reader.state_of("2(4)") == "white"
    reader.types("+", "+", "+")
    reader.presses("Step", "Step back", "Run")
    reader.waits(2)
    reader.presses("Pause")
    assert reader.step > 40
    assert camera_once_nudged() == unpainted


def test_the_reader_is_warned_before_painting_is_dropped(read):
    reader = read(with_stops(), "doubler", **PHONE)
    reader.presses("Step", "Paint", "red")
    reader.touches(point_of("1(2)"))
    reader.presses("Step back")
    assert "drops what you painted at later steps" in reader.reads("message")
    reader.presses("Step", "Next")
    assert "drops your painting" in reader.reads("message")
    assert (reader.reads("place"), reader.state_of("1(2)")) == ("1 of 3", "red")
    reader.picks("Doubler")
    reader.picks("Fork")
    assert reader.state_of("1(2)") == "red"
    reader.presses("Next", "Next")
    assert reader.reads("place") == "2 of 3"
    assert reader.state_of("1(2)") != "red"


def test_leaving_the_page_asks_first_if_any_chapter_is_painted(read):
    def answer(dialog):
        asked.append(dialog.type)
        dialog.accept()

    asked = []
    reader = read("fork", "doubler", **PHONE)
    reader.page.on("dialog", answer)
    reader.presses("Step")
    reader.page.reload()
    assert asked == []
    reader.waits()
    reader.presses("Paint", "red")
    reader.touches(point_of("1(2)"))
    reader.picks("Doubler")
    reader.page.reload()
    assert asked == ["beforeunload"]


@pytest.mark.parametrize("size", SMALL)
def test_the_lessons_track_can_be_mended_as_its_text_says(read, size):
    reader = read("lesson-3", address="#shot=7", **SMALL[size])
    assert "press Paint and make the gap blue, and then press Run" in reader.reads("words")
    reader.presses("Disc")  # which gives a frame the keys
    reader.types("q", "w")
    gap = reader.camera().point_of(Camera().tiling.parse_cell("8329(3)"))
    reader.presses("Return", "Paint", "blue")
    reader.touches(gap)
    reader.presses("Step")
    assert (reader.step, reader.state_of("3181(3)")) == (10, "red")
    reader.presses("Run")
    reader.waits(1)
    assert reader.step > 11
    reader.presses("Reset")
    assert (reader.step, reader.state_of("8329(3)"), reader.reads("place")) == (
        9,
        "white",
        "7 of 7",
    )


# Time


@pytest.mark.parametrize("name", ["flip-flop", "add"])
def test_the_guided_run_says_what_python_planned_to_a_screen_reader(read, name):
    shots = Guide(ScenarioRun(open_scenario(name))).shots(600)
    reader = read(name, viewport={"width": 200, "height": 400})
    assert reader.frame.get_attribute("#spoken", "aria-live") == "polite"
    reader.frame.evaluate("""() => {
        window.heard = new Set();
        new MutationObserver(() => heard.add(words.textContent)).observe(words, {childList: true});
    }""")
    reader.types("Space", "+", "+", "+")
    reader.waits(0.13 * sum(shot.seconds for shot in shots))
    assert set(reader.frame.evaluate("[...heard]")) == {shot.caption for shot in shots}
    assert reader.frame.evaluate("String(pentagrid.time)") == str(shots[-1].last)
    assert reader.is_waiting


def test_the_rules_go_on_after_the_guided_run_and_reset_resets_the_timeline(read):
    reader = read("toggle")
    reader.types("End")
    last = reader.step
    assert reader.frame.get_attribute("#timeline", "max") == str(last)
    reader.types("Space")
    reader.waits(1.5)
    assert reader.step > last + 1
    assert "guided run is over" in reader.reads("words")
    reader.jumps_to(5000)
    assert reader.frame.get_attribute("#timeline", "max") == "5000"
    reader.presses("Reset")
    assert (reader.step, reader.frame.get_attribute("#timeline", "max")) == (0, str(last))


def test_a_long_jump_can_be_stopped(read):
    reader = read("life-glider", real_time=True)
    reader.jumps_to("1e9")
    reader.frame.get_by_text("On the way to step 1,000,000,000").wait_for()
    reader.presses("Stop")
    reader.frame.wait_for_function("document.querySelector('#play-word').textContent === 'Run'")
    step = reader.step
    reader.waits(0.2)
    assert 0 < reader.step == step
    assert reader.frame.input_value("#step") == f"{step:,}"


def test_a_recordings_step_box_shows_the_step_that_it_is_at(read):
    reader = read("add")
    for _ in range(2):  # the second time, the step does not change
        reader.jumps_to(1_000_000)
        assert reader.frame.input_value("#step") == f"{reader.step:,}" != "1,000,000"
        assert "not in the recording" in reader.reads("message")


def test_a_programs_lines_are_numbered_and_the_present_one_is_marked(read):
    listing = open_scenario("add").listing
    reader = read("add", **PHONE)
    reader.presses("Next", "Next")
    assert reader.reads("words").startswith("Line 7")
    assert reader.reads("line") == f"Line 7  {listing[6]}"
    assert reader.sees("line")
    reader.presses("Program")
    lines = reader.frame.locator("#lines li")
    assert lines.all_text_contents() == list(listing)
    assert reader.frame.get_attribute("#lines [aria-current]", "value") == "7"
    assert reader.sees("lines")


# The schematic


def test_the_timeline_moves_the_schematic(read):
    reader = read("toggle", **LAPTOP)
    before = reader.frame.inner_html("#schematic")
    reader.frame.click("#timeline")
    reader.waits()
    assert reader.step == pytest.approx(
        int(reader.frame.get_attribute("#timeline", "max")) / 2, 0.1
    )
    assert reader.frame.inner_html("#schematic") != before
    reader.presses("Reset")
    assert reader.frame.inner_html("#schematic") == before


@pytest.mark.parametrize(
    ("name", "kit"), [("tour", ""), ("lesson-7", ""), ("toggle", "two-states")]
)
def test_the_schematic_read_from_live_cells_is_pythons(visit, name, kit):
    scenario = open_scenario(name, kit=kit)
    page = visit(scenario, asked={"seconds": 1}, **LAPTOP)
    run = ScenarioRun(scenario)
    shapes = schematics_of(scenario, Style().palette.suited(scenario.automaton.states))[-1]
    colourings = set()
    for step in (0, 62, 140, 250, 400):
        run.seek(step)
        page.evaluate("pentagrid.seek", step)
        now = shapes.at(run)
        known = [attributes for _, attributes, _ in shapes.data(None)["shapes"]]
        wanted = [(known[k]["points"], known[k]["fill"]) for k in now["shapes"]]
        drawn = page.evaluate("""[...document.querySelector('#schematic-now').children]
            .map(e => ['transform', 'points', 'fill'].map(name => e.getAttribute(name)))""")
        assert set(wanted) <= {(points, fill) for _, points, fill in drawn}
        assert {at for at, *_ in drawn if at} == {f"translate({x} {y})" for x, y in now["dots"]}
        colourings.add(tuple(wanted))
    assert len(colourings) > 1


def test_a_controller_painted_white_is_drawn_neither_open_nor_closed(visit):
    scenario = open_scenario("toggle")
    parts = map(scenario.railway.part, scenario.railway.netlist.parts)
    cell = next(part.colour_cell for part in parts if part.colour_cell is not None)
    page = visit("toggle", **LAPTOP)
    drawings = {}
    for state in ("blue", "red", "white"):
        page.evaluate("cell => pentagrid.set(...cell)", [scenario.tiling.cell_name(cell), state])
        drawings[page.inner_html("#schematic-now")] = "?" in page.text_content("#schematic-now")
    assert list(drawings.values()) == [False, False, True]


# Stops, chapters and the address


def test_a_stop_words_its_actions_holds_back_its_result_and_chooses_the_view(read):
    reader = read(with_stops(), **PHONE)
    assert reader.reads("words") == "One. To go on, press Next."
    reader.presses("Next")
    assert (reader.step, reader.reads("words"), reader.reads("result")) == (2, "Two.", "")
    reader.waits(4)
    assert (reader.step, reader.reads("result"), reader.is_waiting) == (4, "It has forked.", True)
    reader.presses("Step back", "Run")
    reader.waits(1)
    reader.presses("Run")
    reader.waits(1)
    assert reader.step > 4
    assert (reader.reads("words"), reader.reads("result")) == ("Two.", "It has forked.")
    reader.presses("Next")
    assert (reader.step, reader.sees("rule"), reader.sees("disc")) == (2, True, False)
    assert reader.reads("words") == "Three, back at the start of two."
    reader.presses("Back")
    assert not reader.sees("rule")


@pytest.mark.parametrize("name", ["fork", "add"])
def test_a_page_opens_on_its_first_stop_even_if_that_is_not_the_earliest(read, tmp_path, name):
    stops = '\n[[stop]]\nstep = 0\ntext = "Early."\n'
    stops += '[[stop]]\norder = 1\nstep = 5\ntext = "First."\n'
    file = tmp_path / ("mine.rm" if name == "add" else "mine.toml")
    file.write_text(open_scenario(name).text + stops, encoding="utf-8")
    reader = read(open_scenario(str(file)))
    assert (reader.reads("words"), reader.step, reader.sees("return")) == ("First.", 5, False)
    reader.presses("Next")
    assert (reader.reads("words"), reader.step) == ("Early.", 0)


def test_browser_back_goes_to_the_previous_chapter_and_the_title_follows(read):
    reader = read("doubler", with_stops(), asked={"title": "Parts"})
    assert reader.page.title() == "Doubler – Parts"
    reader.types("ArrowRight", "ArrowRight")
    reader.picks("Fork")
    assert not reader.is_waiting, "its first stop plays"
    reader.waits(4)
    assert (reader.step, reader.page.title()) == (1, "Fork – Parts")
    reader.page.go_back()
    reader.page.wait_for_timeout(100)
    assert (reader.step, reader.page.title()) == (2, "Doubler – Parts")


def test_the_address_is_written_only_at_rest(read):
    script = """window.written = 0;
        const write = history.replaceState;
        history.replaceState = (...given) => (written++, write.apply(history, given));"""
    reader = read("flip-flop", script=script)
    reader.types("Space")
    reader.waits(5)
    assert reader.page.evaluate("written") == 0
    reader.types("Space")
    assert reader.address["step"] == str(reader.step)
    assert reader.page.evaluate("written") == 1


def test_an_address_may_name_a_step_of_a_stop_and_a_wrong_one_is_told(read):
    reader = read("doubler", with_stops(), address="#scenario=mine&step=4&view=9(9),x")
    assert (reader.step, reader.reads("words")) == (4, "Two.")
    assert "address is not understood" in reader.reads("message")


def test_the_last_stop_leads_to_the_credits_and_the_file(read):
    scenario = with_stops()
    reader = read("doubler", scenario, address="#scenario=mine&shot=3", **PHONE)
    reader.presses("Finish")
    assert reader.sees("credits")
    assert "Margenstern" in reader.reads("credits")
    assert reader.reads("command") == "pentagrid mine.toml"
    with reader.page.expect_download() as download:
        reader.page.get_by_text("Download mine.toml").tap()
    assert download.value.path().read_text(encoding="utf-8") == scenario.text
    reader.presses("Again")
    assert reader.page.title() == "Doubler"


def test_a_users_text_stays_text(visit):
    words = "</script><!--<script>alert(1)</script><img src=x> $title & \u2028 é"
    stops = f"[[stop]]\nstep = 0\ntext = '{words}'\nnotes = {{'0(0)' = '</script>'}}\n"
    scenario = load_scenario(open_scenario("toggle").text + stops, "<b>.toml")
    page = visit(replace(scenario, title=words, description=words), "fork")
    for name in ("title", "words", "description"):
        assert page.text_content(f"#{name}").split() == words.split()
    assert page.title().split() == words.split()
    assert page.locator("img, header b").count() == 0


# Keys


def test_the_keyboard_is_enough(read):
    reader = read("fork", "doubler", address=CENTRED, **LAPTOP)
    for key, step in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("r", 0)):
        reader.types(key)
        assert reader.step == step
    reader.jumps_to(5)
    assert reader.step == 5
    reader.types("Shift+ArrowRight", "z", "Enter", "1")
    assert reader.camera().zoom == 1.25
    assert reader.sees("rule")
    reader.types("v")
    assert reader.sees("about")
    reader.types("F1")
    assert "Run or pause" in reader.frame.inner_text("dialog")
    reader.types("Escape", "e", "e", "e", "Enter")
    assert reader.state_of(reader.reads("rule-cell").split()[1]) == "red"
    reached = set()
    for _ in range(30):
        reader.page.keyboard.press("Tab")
        reached.add(
            reader.frame.evaluate("document.activeElement.id || document.activeElement.value")
        )
    assert {"disc", "play", "timeline", "list", "next", "paint", "1"} <= reached
    reader.types("Escape", "b", "ArrowDown")
    assert reader.address["scenario"] == "doubler"
    unnamed = "b => !(b.ariaLabel || b.textContent.trim())"
    assert not reader.frame.evaluate(f"[...document.querySelectorAll('button')].some({unnamed})")


def test_space_is_never_a_buttons_and_escape_frees_the_keys(read):
    reader = read("flip-flop", "fork")
    reader.presses("Next")
    place = reader.reads("place")
    reader.types("Space")
    assert not reader.is_waiting
    reader.types("Space")
    assert (reader.is_waiting, reader.reads("place")) == (True, place)
    step = reader.step
    reader.types("b", "Escape", "ArrowRight", "j", "9", "9", "Escape", "ArrowRight")
    assert (reader.page.title(), reader.step) == ("Flip-flop", step + 2)
    assert reader.frame.input_value("#step") == str(step + 2)


def test_keys_work_on_a_cyrillic_layout_and_with_altgr(read):
    reader = read("fork", address=CENTRED + "&step=3")
    session = reader.page.context.new_cdp_session(reader.page)
    control, control_and_alt = 2, 3

    def press(key, code, modifiers=0):
        event = {"type": "keyDown", "key": key, "code": code, "modifiers": modifiers}
        session.send("Input.dispatchKeyEvent", event)

    press("я", "KeyZ")
    press("я", "KeyZ", control)
    press("[", "Digit8", control_and_alt)
    press("х", "BracketLeft")
    assert reader.address["view"] == "0(0),18,1.25,0,0"
    press("к", "KeyR")
    assert reader.step == 0
