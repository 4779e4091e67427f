"""Exercises, editors and panels as they are used together, in a small window."""

from itertools import permutations

import pytest
from window_driver import Driver, paused

from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.read.loading import load_bundled, load_scenario
from pentagrid.schematic.plan import text_width
from pentagrid.schematic.symbols import DrawnText
from pentagrid.schematic.timing import Timing
from pentagrid.window.ui.plan_view import inks_of

SMALL = (1024, 600)


@pytest.mark.parametrize("exits", [("left", "right"), ("right", "left")])
@pytest.mark.parametrize("start", [0, 1])
def test_two_toggles_that_pass_the_same_locomotive_are_no_flip_flop(exits, start):
    wires = 'clock.right = "f.in"\nf.{} = "left.in"\nf.{} = "right.in"'.format(*exits)
    text = catalogue.files()["exercise-5"].read_text(encoding="utf-8")
    text = text.replace("[wires]", f'f = "fork"\n[wires]\n{wires}')
    text = text.replace('right = "toggle"', f'right = {{ kind = "toggle", start = {start} }}')
    assert judge(load_scenario(text, "a.toml")).met == (start == 0)


def test_check_waits_for_the_wire_that_is_being_laid():
    driver = paused("exercise-2", SMALL)
    work = []
    launch, driver.model.jobs.launch = driver.model.jobs.launch, work.append
    file = driver.model.file
    pins = {pin.label: pin for pin in file.document.wiring.pins["clock"]}
    file.document.rewire(lambda edit: edit.connect(pins["left"], pins["in"]))
    file.edited()
    driver.press("Check")
    assert "Next exercise" not in driver.buttons
    driver.model.jobs.launch = launch
    for run in work:
        run()
    driver.settle()
    assert "Next exercise" in driver.buttons


@pytest.mark.parametrize(("closed", "goes_on"), [("false", False), ("true", True)])
def test_a_derived_run_is_watched_to_its_last_frame(closed, goes_on, tmp_path):
    frames = '[{ red = "@" }, { blue = "@" }' + ("]" if goes_on else ', { red = "@" }]')
    text = 'format = 1\n[automaton]\nstates = ["white", "blue", "red"]\n[[run]]\nname = "a"\n'
    (path := tmp_path / "a.toml").write_text(f"{text}frames = {frames}\nclosed = {closed}")
    driver = Driver(path, SMALL)
    driver.settle()
    driver.press("Derive and watch")
    driver.settle()
    driver.frames(12, 0.07)
    assert (driver.model.playback.running, driver.step == 2) == (goes_on, not goes_on)


def test_no_step_is_written_over_the_name_of_the_axis():
    timing = Timing.of(load_bundled("toggle"), 0, 10)._replace(start=10**6, stop=10**6 + 1000)
    timing = timing._replace(knots=[timing.start, timing.stop], passes={"a": []}, values={})
    inks = inks_of(paused().model.appearance.palette)
    texts = [one.caption for one in timing.drawn(600, inks) if isinstance(one, DrawnText)]
    name = next(text for text in texts if text.text == "step")
    steps = [text for text in texts if text.text[0].isdigit()]
    assert min(text.at.real - text_width(text.text) / 2 for text in steps) > name.at.real


@pytest.mark.parametrize(
    "pattern",
    [
        "https://dmishin.github.io/hyperbolic-ca-simulator/index.html?grid=7,3&cells=7%243%24%7C1",
        "7$3$|1",
        "p7q3_00300e B2/S34",
    ],
)
def test_the_open_dialog_takes_a_pattern(pattern):
    driver = paused()
    driver.key("ctrl+o")
    driver.type(pattern)
    driver.key("enter")
    driver.settle()
    assert (driver.model.scenario.tiling.p, driver.model.notices.is_error) == (7, False)


@pytest.mark.slow
def test_a_program_with_errors_opens_without_the_schematic_of_another(tmp_path):
    (path := tmp_path / "a.rm").write_text("inc")
    driver = paused(size=SMALL)
    driver.model.file.open(path)
    driver.settle()
    assert driver.dock.names == ["program"]


SORTS = ["generations-glider", "doubler", "life-glider", "add", "exercise-2", "memory-switch"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(one, other, marks=[] if [one, other] == SORTS[2:0:-1] else pytest.mark.slow)
        for one, other in permutations(SORTS, 2)
    ],
)
def test_each_panel_and_tool_outlives_its_scene(first, second):
    driver = Driver(first, SMALL)
    editor, panels = driver.panel("Edit").editor, driver.dock.panels
    cases = [(name, None) for name in panels if panels[name].available()]
    if driver.panel("Edit").available():
        cases += [("edit", tool) for tool in editor.tools if tool.serves()]
    for name, tool in cases:
        for scene in (first, second):
            driver.model.file.open(scene)
            driver.settle()
            assert driver.model.scenario.source == scene
            if scene == first:
                driver.dock.show(name)
                editor.take(tool)
            driver.move(driver.controls.layout.disc.center)
            driver.frames(2)  # it raises what the window would report as a fault
