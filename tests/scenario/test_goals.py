import json
import tomllib
from pathlib import Path

import pytest
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.layout.compact.route import connect
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import judge, paints_of
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.read.programs import load_program

FORK = 'format = 1\nparts.f = "fork"\nlocomotives.simple = ["f.in"]\n'
PROBES = 'probes = { l = "f.left", r = "f.right" }\n'
#: What to replace in each exercise, as its hints say.
SOLUTIONS = {
    "exercise-2": {"[locomotives]": '[wires]\nclock.left = "clock.in"\n[locomotives]'},
    "exercise-3": {
        "[wires]": 'd = "doubler"\n[wires]\nclock.right = "d.in"\nd.out = "selector.in"'
    },
    "exercise-4": {
        "[wires]": 'f = "fork"\n[wires]\nclock.right = "f.in"\nf.left = "gate.in"\n'
        'f.right = "gate.signal"'
    },
    "exercise-5": {
        "[wires]": 'f = "fork"\n[wires]\nclock.right = "f.in"\nf.left = "left.in"\n'
        'f.right = "right.in"',
        'right = "toggle"': 'right = { kind = "toggle", start = 0 }',
    },
    "exercise-6": {
        "[wires]": 'ones = "toggle"\n[wires]\nclock.right = "ones.in"\nones.out = "twos.in"',
        's = "toggle"': 's = { kind = "toggle", start = 0 }',
    },
    "exercise-7": {"inc Y": "inc Y\ninc Y"},
}
#: The colour to paint each cell, in the exercises that need nothing else.
PAINTED = {
    "warm-up-1": {"3(5)": "white", "4(5)": "blue"},
    "warm-up-2": {"3(3)": "red"},
    "exercise-1": {"1(3)": "blue", "1(5)": "blue", "4(4)": "blue"},
}


def painted(name):
    """The text of an exercise, with its solution under `[cells]`."""
    draft = TomlDraft(catalogue.files()[name].read_text(encoding="utf-8"))
    cells = tomllib.loads(draft.text).get("cells", {})
    colours = {cell: colour for colour in cells for cell in cells[colour]} | PAINTED[name]
    for colour in ("white", "blue", "red"):
        draft.set(("cells", colour), [cell for cell in colours if colours[cell] == colour])
    return draft.text


def solved(name):
    if name.startswith("warm-up"):
        return painted(name)
    text = catalogue.files()[name].read_text(encoding="utf-8")
    if name == "exercise-1":
        first, second = open_scenario(name).railway.tracks
        gap = connect([], [first, second], first.end, second.start)
        start = [*map(open_scenario(name).tiling.cell_name, gap.start)]
        return f'{text}[[track]]\nstart = {start}\nturns = "{gap.turns}"'
    for old, new in SOLUTIONS[name].items():
        text = text.replace(old, new)
    return text


def judged(text):
    return judge(load_scenario(text, "a.toml"))


@pytest.mark.slow
@pytest.mark.parametrize("name", [e.name for e in catalogue.bundled() if e.group == "Exercises"])
def test_each_exercise_starts_unsolved_and_can_be_solved_with_what_it_offers(name, tmp_path):
    status, out, _ = pentagrid("check", name, "--steps", "20")
    assert status == 1 and "Goal: not met. " in out
    assert ("no faults" in out) == (name != "warm-up-1")  # whose fault is the task
    (path := tmp_path / catalogue.files()[name].name).write_text(solved(name), encoding="utf-8")
    status, out, err = pentagrid("check", path, "--goal", name, "--json", "--steps", "20")
    (report,) = json.loads(out)["files"]
    assert (status, report["goal"]["met"], report["ok"], err) == (0, True, True, "")


@pytest.mark.slow
def test_the_clock_of_exercise_4_leaves_time_for_either_way_round():
    text = solved("exercise-4").replace('left = "gate.in"', 'right = "gate.in"')
    text = text.replace('right = "gate.signal"', 'left = "gate.signal"')
    assert judged(text).met


@pytest.mark.slow
def test_the_exercises_lead_each_to_the_next():
    names = [entry.name for entry in catalogue.bundled() if entry.group == "Exercises"]
    assert names == [*PAINTED, *SOLUTIONS]
    assert [open_scenario(name).next for name in names[:-1]] == names[1:]


@pytest.mark.parametrize(
    ("passes", "step", "message"),
    [
        ('["L", "r"]', 6, "reached in the order wanted"),
        ('"l"', 4, "reached in the order wanted"),
        (
            '["r", "l"]',
            4,
            "First a locomotive should reach 'r', but 'l' is reached instead, at step",
        ),
        ('["l", "l"]', 6, "After 'l', a locomotive should reach 'l' again, but 'r' is reached"),
        ('["l", "r", "l"]', 7, "After 'r', a locomotive should reach 'l', but nothing moves"),
        ('["l", "gone"]', None, "There is no probe called 'gone'."),
    ],
)
def test_the_first_difference_is_told(passes, step, message):
    verdict = judged(f"{FORK}{PROBES}goal.passes = {passes}")
    assert (verdict.met, verdict.step) == ("wanted" in message, step)
    assert message in verdict.message


@pytest.mark.parametrize("passes", ['["a", "b"]', '["b", "a"]'])
def test_passes_at_one_step_may_come_in_any_order(passes):
    assert judged(f'{FORK}probes = {{ a = "f.left", b = "f.left" }}\ngoal.passes = {passes}').met


def test_a_forbidden_probe_fails_the_goal_even_at_the_last_step():
    verdict = judge(
        open_scenario(str(Path(__file__).parents[1] / "files/cases/goal-forbidden.toml"))
    )
    assert (verdict.met, verdict.step) == (False, 4)
    assert verdict.message == "Nothing should reach 'forbidden', but it is reached at step 4."
    assert verdict.compared == (
        ("left", "left at step 4", True),
        ("nothing more", "forbidden at step 4", False),
    )


def test_what_was_wanted_is_set_beside_what_happened():
    assert judged(f'{FORK}{PROBES}goal.passes = ["l", "l", "r"]').compared == (
        ("l", "l at step 4", True),
        ("l", "r at step 6", False),
        ("r", "nothing", None),
    )


@pytest.mark.parametrize("name", PAINTED)
def test_an_exercise_can_be_solved_with_its_own_paints(name):
    scenario = open_scenario(name)
    offered = {scenario.automaton.states[state].name for state in paints_of(scenario)}
    assert set(PAINTED[name].values()) <= offered
    assert judged(painted(name)).met


def test_a_class_is_marked_against_the_teachers_goal(tmp_path):
    right, unsolved = solved("exercise-3"), catalogue.files()["exercise-3"].read_text("utf-8")
    wrong = unsolved.replace("[wires]", '[wires]\nclock.right = "selector.in"')
    pupils = {
        "a-right": (right, "met. The probes"),
        "b-own-probe": (f'{right}mine = "clock.left"', "met. The probes"),
        "c-own-goal": (wrong.replace('"long", "long", "long"', '"short"'), "not met. First a loc"),
        "d-moved": (
            wrong.replace('short = "selector.simple"', 'short = "selector.double"').replace(
                'long = "selector.double"', 'long = "selector.simple"'
            ),
            "not met. The probe 'short' should be at selector.simple, of a selector.",
        ),
        "e-deleted": (
            right.replace('short = "selector.simple"', ""),
            "not met. There is no probe called 'short'.",
        ),
        "f-other-rules": ('format = 1\nautomaton.rule = "B2/S3"', "not met. Its rules are not"),
        "g-broken": ("format = 1\n[parts", "cannot be read. line 2"),
    }
    for name, (text, _) in pupils.items():
        (tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
    files = sorted(tmp_path.glob("*.toml"))
    status, out, _ = pentagrid("check", *files, "--goal", "exercise-3", "--steps", "20")
    assert status == 1
    for line, file, (_, verdict) in zip(out.splitlines(), files, pupils.values(), strict=True):
        assert line.startswith(f"{file}: {verdict}")
    assert judged(pupils["c-own-goal"][0]).met and judged(pupils["d-moved"][0]).met
    pattern = tmp_path / "[ab]-*.toml"  # as a shell on Windows leaves it
    status, out, _ = pentagrid("check", pattern, "--goal", "exercise-3", "--steps", "20", "--json")
    assert status == 0
    assert [one["file"] for one in json.loads(out)["files"]] == list(map(str, files[:2]))


def test_marking_needs_a_goal_of_the_right_sort():
    assert "fork has no [goal]" in pentagrid("check", "doubler", "--goal", "fork").err
    assert "It is not a program" in pentagrid("check", "doubler", "--goal", "exercise-7").out


def test_a_pass_is_not_waited_for_without_end(monkeypatch):
    monkeypatch.setattr("pentagrid.scenario.checks.judge.PATIENCE", 500)
    scene = 'parts.s = "selector"\nwires.f.left = "f.in"\nprobes.p = "s.in"\ngoal.passes = ["p"]'
    assert "is not reached by step" in judged(FORK + scene).message


def test_a_goal_is_judged_on_rings():
    text = catalogue.files()["memory-switch"].read_text()
    assert judged(f'{text}\n[goal]\npasses = ["left", "out", "right", "out"]').met
    assert not judged(f'{text}\n[goal]\npasses = ["left", "out", "left"]').met


@pytest.mark.slow
@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("inc y\ninc y", "With X = 2, Y should end as 3, but it is 2."),
        ("halt", "With X = 1, Y should end as 2, but it is 0."),
        ("a: inc Y\ngoto a", "With X = 1, the program never halts"),
        ("a: inc X\ndec X else b\ninc X\ngoto a\nb: halt", "has not halted in 300 instructions"),
        ("copy X to Y\ninc Y", "right in every case"),
    ],
)
def test_a_program_is_judged_case_by_case(program, message, monkeypatch):
    monkeypatch.setattr("pentagrid.scenario.checks.judge.MAX_INSTRUCTIONS", 300)
    cases = [
        f"{{ inputs = {{ X = {x} }}, registers = {{ Y = {x + 1}, X = {x} }} }}" for x in (1, 2)
    ]
    scenario = load_program(f"{program}\n[goal]\ncases = [{', '.join(cases)}]", "a.rm", {})
    assert scenario.listing == tuple(program.split("\n"))
    assert message in judge(scenario).message


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.toml", f"{FORK}[goal]\npasses = []", "line 5, goal.passes: a goal needs its passes"),
        ("a.toml", f'{FORK}[goal]\npasses = "l"\nkinds = ["togle"]', "did you mean 'toggle'"),
        ("a.rm", "halt\n\n[goal]\nhint = 1", "line 4, goal.hint: unknown key"),
        ("a.txt", "halt\n[goal]\ncases = [{ inputs = { X = 1 } }]", "line 3.*say what should"),
        ("a.rm", "halt\n[goal]\ninc X", "line 3, column 5: not valid TOML"),
    ],
)
def test_a_mistake_in_a_goal_gets_its_line(name, text, cause, tmp_path):
    (path := tmp_path / name).write_text(text)
    with pytest.raises(PentagridError, match=cause):
        open_scenario(str(path))


def test_a_goal_in_a_comment_is_a_comment():
    assert load_program("/*\n[goal]\n*/\ninc X", "a.rm", {}).goal is None
