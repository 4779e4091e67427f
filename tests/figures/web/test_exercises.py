"""Exercises that are done by painting, judged in the page as Python judges them."""

import json
import random

import pytest
from page_reader import SMALL

from pentagrid.api import open_scenario
from pentagrid.picture.views import camera_of
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import load_scenario

pytestmark = pytest.mark.slow
SOLUTIONS = {
    "warm-up-1": {"3(5)": "white", "4(5)": "blue"},
    "warm-up-2": {"3(3)": "red"},
    "exercise-1": {"1(3)": "blue", "1(5)": "blue", "4(4)": "blue"},
}
# Under this rule each live cell lights its five neighbours, and goes out.
TWO_AT_ONCE = """format = 1
automaton = { rule = "B1/S", neighbourhood = "sides" }
cells.on = ["0(0)"]
probes = { a = "1(1)", b = "1(2)", far = "3(1)" }
goal.passes = %s
"""


def in_the_pages_words(judgement):
    words = f"{'Solved' if judgement.met else 'Not yet'}. {judgement.message}"
    return words.replace(" '", " “").replace("'", "”")


@pytest.mark.parametrize("size", SMALL)
def test_each_is_failed_and_then_solved_with_fingers(read, size):
    reader = read(*SOLUTIONS, "exercise-2", **SMALL[size])
    for name, solution in SOLUTIONS.items():
        scenario = open_scenario(name)
        camera = camera_of(scenario.view, scenario.tiling)
        reader.presses("Hint")
        assert reader.reads("result").startswith("Hint 1 of")
        reader.presses("Check")
        assert reader.reads("result") == in_the_pages_words(judge(scenario))
        assert reader.sees("spoken")
        reader.presses("Paint")
        assert reader.step == 0, "the reader sees the step that will be painted"
        for cell, colour in solution.items():
            reader.presses(colour)
            reader.touches(camera.point_of(scenario.tiling.parse_cell(cell)))
        assert reader.reads("result").startswith("Hint 1 of")
        reader.frame.select_option("#speed", "16")
        reader.presses("Run")
        reader.waits(0.6)
        assert reader.reads("result").startswith("Solved.")
        assert reader.is_waiting
        reader.presses("Next")
    assert "needs Pentagrid’s window" in reader.reads("notice")
    assert reader.sees("notice")
    assert not reader.sees("check")


def test_hints_go_on_from_the_latest_after_a_check(read):
    reader = read("warm-up-1")
    reader.presses("Hint", "Hint", "Check", "Hint")
    assert reader.reads("result").startswith("Hint 3 of 3")
    reader.presses("Check")
    assert reader.reads("result").startswith("Not yet.")


def test_the_probe_of_an_exercise_that_needs_the_window_is_marked(read):
    script = """const {fillText} = CanvasRenderingContext2D.prototype;
        window.written = [];
        CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
            written.push(text);
            fillText.call(this, text, ...rest);
        };"""
    reader = read("exercise-2", script=script)
    assert "tick" in reader.frame.evaluate("written")
    assert "Probe" in reader.reads("legend")
    assert "Ring" not in reader.reads("legend")


@pytest.mark.parametrize("passes", ["b a far", "a far", "a", "a b a", "far"])
def test_passes_at_one_step_are_judged_as_python_judges_them(read, passes):
    scenario = load_scenario(TWO_AT_ONCE % json.dumps(passes.split()), "two.toml")
    reader = read(scenario)
    reader.presses("Check")
    assert reader.reads("result") == in_the_pages_words(judge(scenario))


def test_random_paintings_get_pythons_verdict(read):
    scenario = open_scenario("warm-up-2")
    names = list(map(scenario.tiling.cell_name, scenario.tiling.ball(0, 2)))
    reader = read("warm-up-2")
    verdicts = set()
    for name in ["3(3)", *random.Random(0).sample(names, 10)]:
        draft = TomlDraft(scenario.text)
        draft.extend(("cells", "red"), [name])
        judgement = judge(load_scenario(draft.text, "painted.toml"))
        reader.types("r")
        reader.frame.evaluate("cell => pentagrid.set(cell, 'red')", name)
        reader.presses("Check")
        # Each waits for its own time, before it says that no pass has come.
        wanted, _, _ = in_the_pages_words(judgement).partition("by step")
        assert reader.reads("result").startswith(wanted), name
        verdicts.add(wanted)
    assert len(verdicts) > 2
