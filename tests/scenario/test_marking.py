"""Ways to meet a goal without solving its task. Each meets it, and each is found by marking."""

import pytest

from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.read.programs import load_program

#: One locomotive is to leave a selector as a double one does.
TASK = """format = 1
[goal]
passes = ["long"]
kinds = ["doubler"]
[parts]
way-in = "fixed-switch"
selector = "selector"
[wires]
[locomotives]
simple = ["way-in.left"]
[probes]
long = "selector.double"
"""
WIRED = {"[wires]": '[wires]\nway-in.out = "selector.in"'}
FAR_PART = '[parts]\nfar = { kind = "fork", at = "1000000(3)" }\n'
LIFE = """format = 1
automaton = { rule = "B1/S", neighbourhood = "sides" }
probes.far = "3(1)"
goal.passes = ["far"]
"""


def changed(text, changes):
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


def marked(task, changes):
    """The verdict on a changed task that meets its own goal; empty if marking agrees."""
    pupils = load_scenario(changed(task, changes), "pupil.toml")
    assert judge(pupils).met
    verdict = judge(pupils, load_scenario(task, "teacher.toml"))
    return "" if verdict.met else verdict.message


def through(kind, entry="in", out="out", more=""):
    """The changes that lead the locomotive through one more part."""
    wires = f'way-in.out = "x.{entry}"\nx.{out} = "selector.in"'
    return {"[wires]": f'x = "{kind}"\n{more}[wires]\n{wires}'}


def circuit(name, kind):
    ports = 'ports = { in = "p.in", out = "p.out" }'
    return f'[circuits.{name}]\nparts.p = "{kind}"\n{ports}\n'


def test_a_solution_may_be_grouped_into_a_circuit_of_the_pupils_own():
    assert marked(TASK, through("doubler")) == ""
    assert marked(TASK, through("mine", more=circuit("mine", "doubler"))) == ""


@pytest.mark.parametrize(
    "changes",
    [
        {"simple = [": "double = [", **WIRED},
        {'["way-in.left"]': '["x.in"]', "[wires]": 'x = "doubler"\n[wires]\nx.out = "selector.in"'},
        {"[probes]": 'double = ["selector.in"]\n[probes]'},
    ],
)
def test_the_locomotives_must_start_as_the_teachers_do(changes):
    assert marked(TASK, changes).startswith("A locomotive has been")


@pytest.mark.slow
def test_a_solution_that_is_laid_on_rings_keeps_its_locomotive():
    wires = 'way-in.out = "x.in"\nx.out = { to = "selector.in", at-least = 20000 }'
    changes = {"[wires]": f'x = "doubler"\n[wires]\n{wires}'}
    assert not load_scenario(changed(TASK, changes), "pupil.toml").railway.pieces
    assert marked(TASK, changes) == ""


def test_placing_locomotives_is_part_of_a_task_that_gives_none():
    task = changed(TASK, {'simple = ["way-in.left"]': ""})
    assert marked(task, {"[probes]": 'double = ["selector.in"]\n[probes]'}) == ""


@pytest.mark.slow
@pytest.mark.parametrize("is_offered", [True, False])
def test_a_clock_brings_its_locomotive_only_if_it_is_on_offer(is_offered):
    task = changed(TASK, {'"doubler"]': f'"doubler", "{"clock" if is_offered else "fork"}"]'})
    clock = (
        'c = "clock"\nx = "doubler"\n[circuits.clock]\nparts.fork = "fork"\n'
        'wires.fork.left = "fork.in"\nports.out = "fork.right"\n'
        '[wires]\nc.out = "x.in"\nx.out = "selector.in"'
    )
    verdict = marked(task, {"[wires]": clock, '"way-in.left"': '"way-in.left", "c/fork.in"'})
    assert verdict.startswith("A locomotive has been") != is_offered
    assert bool(verdict) != is_offered


@pytest.mark.parametrize(
    ("offered", "changes", "verdict"),
    [
        ("fork", through("doubler"), "'x' is a doubler"),
        ("fork", through("mine", more=circuit("mine", "doubler")), "'x/p' is a doubler"),
        ("toggle", through("toggle", more=circuit("toggle", "doubler")), "'x/p' is a doubler"),
    ],
)
def test_a_kind_that_is_not_on_offer_is_found_under_any_name(offered, changes, verdict):
    assert marked(changed(TASK, {'["doubler"]': f'["{offered}"]'}), changes).startswith(verdict)


def test_the_teachers_own_circuit_may_be_used_but_not_rewritten():
    task = changed(TASK, {'["doubler"]': '["box"]'})
    assert marked(task + circuit("box", "doubler"), through("box")) == ""
    rewritten = through("box") | {'p = "controller"': 'p = "doubler"'}
    assert marked(task + circuit("box", "controller"), rewritten).startswith("'x/p' is a doubler")


@pytest.mark.slow
def test_a_bundled_circuit_is_not_on_offer_just_because_its_parts_are():
    task = catalogue.files()["exercise-4"].read_text(encoding="utf-8")
    ready_made = {"[wires]": 't = "toggle"\n[wires]\nclock.right = "t.in"\nt.out = "gate.in"'}
    assert marked(task, ready_made) == "'t' is a toggle, which this exercise does not offer."


def test_a_probes_part_may_not_be_swapped_for_another_with_such_a_port():
    task = changed(
        TASK, {'"selector"': '{ kind = "controller", colour = "red" }', ".double": ".out"}
    )
    swapped = {'{ kind = "controller", colour = "red" }': '"doubler"', **WIRED}
    assert marked(task, swapped) == "The probe 'long' should be at selector.out, of a controller."


def test_cells_may_not_be_painted_in_an_exercise_that_offers_no_paints():
    task = catalogue.files()["warm-up-1"].read_text(encoding="utf-8")
    task = changed(task, {'paints = ["blue", "white"]': "", "[[track]]": FAR_PART + "[[track]]"})
    assert "offers no paints" in marked(task, {'white = ["4(5)"]': "", 'blue = ["3(5)"]': ""})


def test_only_the_paints_on_offer_may_be_used():
    task = catalogue.files()["exercise-1"].read_text(encoding="utf-8")
    verdict = marked(task, {"[probes]": '[cells]\nred = ["3(4)"]\n[probes]'})
    assert verdict == "3(4) has been made red, which this exercise does not offer."


def test_life_like_rules_are_compared_by_what_they_do():
    lit = {"probes.far": 'cells.on = ["1(1)"]\nprobes.far'}
    assert marked(LIFE, lit | {"B1/S": "b1 s"}) == ""
    for change in ({"B1/S": "B1/S2"}, {'"sides"': '"moore"'}):
        assert marked(LIFE, lit | change) == "Its rules are not those of the exercise."


def test_a_probe_may_not_be_painted_as_the_run_goes():
    later = {'["far"]': '["far"]\n[painted.2]\non = ["1(1)"]'}
    assert marked(LIFE, later) == "Cells may be painted only at step 0."


@pytest.mark.slow
def test_a_program_must_have_the_teachers_rules():
    goal = "[goal]\ncases = [{ registers = { X = 1 } }]"
    pupils = load_program(f'inc X\n\nkit = "two-states"\n{goal}', "pupil.rm", {})
    verdict = judge(pupils, load_program(f"halt\n{goal}", "teacher.rm", {}))
    assert verdict.message == "Its rules are not those of the exercise."
