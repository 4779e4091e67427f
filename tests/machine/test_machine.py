import json
import random
from itertools import product

import pytest
from real_cells import assert_step_follows_rules, follow
from seeds import seeds

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.cli.main import main
from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import ball, cell_name, parse_cell
from pentagrid.scenario.read.programs import load_program
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import Computation


def interpret(rows, registers, limit):
    """The oracle: the lines carried out, or None past the limit. Changes `registers`."""
    lines, at = [], 0
    while len(lines) < limit:
        lines.append(at + 1)
        operation, register, target = rows[at] if at < len(rows) else ("halt", None, None)
        if operation == "halt":
            return lines
        if operation == "goto" or (operation == "dec" and not registers[register]):
            at = target
        else:
            registers[register] += 1 if operation == "inc" else -1
            at += 1
    return None


def random_program(seed):
    rng = random.Random(seed)
    while True:
        size = rng.randrange(2, 9)
        operations = rng.choices(["inc", "dec", "goto", "halt"], [8, 8, 3, 1], k=size)
        rows = [(o, rng.choice("AAB"), rng.randrange(size)) for o in operations]
        start = {r: rng.randrange(4) for o, r, _ in rows if o in ("inc", "dec")}
        final = dict(start)
        if (lines := interpret(rows, final, 30)) and len(lines) > 2:
            forms = {"inc": "inc {}", "dec": "dec {} else n{}", "goto": "goto n{1}", "halt": "halt"}
            text = "".join(f"n{k}: {forms[o].format(*rest)}\n" for k, (o, *rest) in enumerate(rows))
            return text, start, final, lines


def unremembering(scenario):
    """A run that steps every passage."""
    return ScenarioRun(scenario, leaps=False)


def result(scenario):
    work = Computation(scenario)
    work.finish()
    return work.simulation.readouts()


@pytest.mark.parametrize("seed", seeds(40, quick=12))
def test_random_programs_agree_with_an_interpreter(seed):
    text, start, final, lines = random_program(seed)
    simulation = ScenarioRun(load_program(text, "random.rm", start))
    assert simulation.readouts() == start
    seen = []
    while simulation.next_event(["instruction"]) and len(seen) <= len(lines):
        seen.append(simulation.line)
    assert (seen, simulation.readouts()) == (lines, final)
    assert simulation.at_rest
    assert simulation.locomotives() == []


@pytest.mark.parametrize(
    ("name", "start", "final"),
    [
        ("copy", {"X": 2, "Y": 3}, {"X": 3, "Y": 3, "Z": 0}),
        ("copy", {"y": 0}, {"X": 0, "Y": 0, "Z": 0}),
        ("add", {"X": 40, "Y": 3}, {"X": 43, "Y": 0}),
        ("add", {"X": 10**6, "Y": 2000}, {"X": 10**6 + 2000, "Y": 0}),
        ("factorial", {"N": 6}, {"N": 0, "F": 720, "P": 0, "T": 0}),
        ("factorial", {"N": 0}, {"N": 0, "F": 1, "P": 0, "T": 0}),
        ("gcd", {"X": 84, "Y": 360}, {"X": 12, "Y": 0, "T": 0}),
        ("gcd", {"X": 0, "Y": 5}, {"X": 5, "Y": 0, "T": 0}),
        ("multiply", {}, {"X": 0, "Y": 4, "Z": 12, "T": 0}),
    ],
)
def test_bundled_programs(name, start, final):
    assert result(open_scenario(name, start)) == final


@pytest.mark.parametrize(
    ("text", "final"),
    [
        ("halt", {}),
        ("set A = 2\nhalt\ninc A\ninc B", {"A": 2, "B": 0}),
        # The first instruction's answer still has many sensors to pass when the second is set.
        ("inc A\ngoto far\nback: " + "inc A\n" * 9 + "halt\nfar: inc A\ngoto back", {"A": 11}),
    ],
)
def test_odd_programs(text, final):
    assert result(load_program(text, "odd.rm", {})) == final


def test_a_register_is_the_colours_of_real_cells():
    work = Computation(open_scenario("add"))
    work.finish()
    cells = [work.simulation.railway.part(f"X/units/{k}/inc-on").colour_cell for k in range(7)]
    assert [work.simulation.state(cell) == BLUE for cell in cells] == [True] * 5 + [False] * 2


@pytest.mark.slow
def test_every_step_off_the_long_arcs_follows_the_rules():
    """A whole call: both sides of each gate, in and out of a unit, and the flips."""
    simulation = ScenarioRun(load_program("inc A", "one.rm", {"A": 1}))
    seen = 0
    while not simulation.at_rest:
        seen += follow(simulation, 1)
        if simulation.plain_steps > 12:
            follow(simulation, 3)
            simulation.advance(simulation.plain_steps - 3)
    assert seen > 300
    assert simulation.readouts() == {"A": 2}


@pytest.mark.parametrize("seed", seeds(4, quick=2))
def test_the_cells_follow_the_rules_at_random_moments(seed):
    rng = random.Random(seed)
    simulation = unremembering(open_scenario("copy", {"X": 1, "Y": 2}))
    corners = 0
    for _ in range(8):
        simulation.advance(10**400, effort=rng.randrange(1, 1200))
        follow(simulation, 3)
        while not simulation.at_rest and simulation.plain_steps < 10**6:
            simulation.advance(10**400, effort=1)
        if simulation.at_rest:
            break
        twin = simulation.configuration.start(simulation.automaton)
        twin.restore(simulation.snapshot().state)
        way = twin.line_of(twin.lone_rider).stretches
        last = way[-1].length
        moments = [way[1].length + last, rng.randrange(last + 9, way[1].length), last, 2]
        for to_go in moments:  # on to the arc, along it, off it, and into the next part
            if simulation.plain_steps >= to_go + 1:
                simulation.advance(simulation.plain_steps - to_go - 1)
                corners += follow(simulation, 6) == 6
        far = rng.choice(ball(simulation.locomotives()[0], 6))
        assert_step_follows_rules(simulation, [far], radius=4)
    assert corners >= 12


def test_going_back_gives_the_same_cells():
    simulation, moments = ScenarioRun(open_scenario("add")), []
    while not simulation.at_rest:
        moments.append((simulation.step, simulation.changes(), simulation.line))
        simulation.advance(10**400, effort=37)
    for step, changes, line in random.Random(0).sample(moments, len(moments)):
        simulation.seek(step)
        assert (simulation.changes(), simulation.line) == (changes, line)


def test_what_is_near_a_cell_does_not_depend_on_where_one_looks_from():
    railway = open_scenario("add").railway
    for unit, part in product(range(3), ("order", "answer", "onward", "back")):
        centre = railway.part(f"Y/units/{unit}/{part}").placement.cell
        wide = railway.near(centre, 7).cells
        for cell in random.Random(unit).sample(ball(centre, 7), 40) + ball(centre, 2):
            assert railway.near(cell, 0).cells.get(cell) == wide.get(cell)


def test_a_cell_too_deep_to_look_at_is_refused():
    with pytest.raises(TooLargeError, match="too deep"):
        ScenarioRun(open_scenario("add")).state(10**30_000)


def test_a_program_that_never_halts_is_stopped():
    with pytest.raises(TooLargeError, match="not halted after 20 instructions"):
        Computation(load_program("a: inc X\ngoto a", "loop.rm", {})).finish(20)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: inc X\ngoto a\nhalt", r"no way leads .* \(line 1, X = 0\)"),
        ("dec X else a\nhalt\na: dec X else a\ngoto a", r"no way leads .* \(line 3"),
        ("inc X\na: inc X\ndec X else b\ngoto a\nb: halt", "again as they were"),
        ("set X = 9\na: inc X\ninc X\ndec X else b\ngoto a\nb:", r"X has grown .* X = 13\)"),
    ],
)
def test_with_no_limit_a_hopeless_program_is_stopped_early(text, cause, monkeypatch):
    monkeypatch.setattr("pentagrid.scenario.studies.compute.MAX_GROWTH", 3)
    with pytest.raises(TooLargeError, match=cause):
        Computation(load_program(text, "loop.rm", {})).finish()


def test_a_halt_that_is_reached_backwards_is_not_given_up():
    work = Computation(load_program("goto c\na: halt\nb: goto a\nc: inc X\ngoto b", "p.rm", {}))
    work.finish()
    assert work.simulation.readouts() == {"X": 1}


def test_the_commands(capsys):
    def command(*words):
        assert main([*words, "--set", "X=1", "Y=2", "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    answer = command("compute", "add")
    assert (answer["registers"], answer["instructions"]) == ({"X": 3, "Y": 0}, 8)
    last = command("run", "add", "--steps", str(answer["steps"] - 1), "--radius", "0")
    (cell,) = last["locomotives"]
    assert [entry["probe"] for entry in last["passes"]] == ["halt-10"]
    for steps, there in ((answer["steps"] - 1, True), (answer["steps"], False), (10**500, False)):
        listing = command("run", "add", "--steps", str(steps), "--radius", "2", "--around", cell)
        assert (cell_name(parse_cell(cell)) in listing["red"]) == there
    assert main(["compute", "multiply", "--limit", "3"]) != 0
    assert "--limit" in capsys.readouterr().err
    assert main(["compute", "doubler"]) != 0
    assert "not a program" in capsys.readouterr().err


@pytest.mark.parametrize("number", [0, 1, 2, 9, 25, 29])
def test_is_prime(number):
    divisors = [d for d in range(1, number + 1) if number % d == 0]
    assert result(open_scenario("is-prime", {"N": number}))["Prime"] == (len(divisors) == 2)


@pytest.mark.parametrize(
    ("construction", "seed"), [*(("compact", s) for s in range(8)), ("paper", 3), ("paper", 5)]
)
def test_remembered_passages_give_the_cells_of_stepped_ones(construction, seed):
    text, start, *_ = random_program(seed)
    start = {name: value + seed % 3 * 3 * bool(value) for name, value in start.items()}
    scenario, rng = load_program(text, "random.rm", start, None, construction), random.Random(seed)
    plain, quick, moments = unremembering(scenario), ScenarioRun(scenario), []
    while not plain.at_rest and len(moments) < 25:
        plain.advance(10**5000, effort=rng.randrange(1, 1500))
        plain.advance(rng.randrange(plain.plain_steps + 1) * rng.randrange(2))
        moments.append((plain.step, plain.snapshot(), plain.locomotives(), plain.readouts()))
    for step, *seen in moments + rng.sample(moments, min(4, len(moments))):
        quick.seek(step)
        assert [quick.snapshot(), quick.locomotives(), quick.readouts()] == seen
    whole, last = ScenarioRun(scenario), moments[-1][0]
    stepped = unremembering(scenario)
    assert whole.passes(last) == stepped.passes(last)
    assert (whole.changes(), whole.instructions) == (plain.changes(), plain.instructions)
    assert whole.effort != stepped.effort  # or it did not leap


def test_a_seek_into_a_run_of_units_shows_its_true_cells():
    scenario = load_program("inc A", "one.rm", {"A": 40})
    whole = ScenarioRun(scenario)
    whole.advance(10**5000)
    for percent in (7, 31, 77):
        plain, quick = unremembering(scenario), ScenarioRun(scenario)
        for simulation in (plain, quick):
            simulation.advance(whole.rest_step * percent // 100)
        assert (quick.changes(), quick.places()) == (plain.changes(), plain.places())
        assert follow(quick, 2) == 2


def test_a_unit_too_far_out_to_name_is_refused_and_the_run_goes_on():
    simulation = ScenarioRun(load_program("inc A", "one.rm", {"A": 10**6}))
    simulation.next_event(["probe"])
    assert simulation.readouts() == {"A": 10**6 + 1}
    simulation.seek(simulation.step // 2)
    with pytest.raises(TooLargeError, match="of A is too far out to name"):
        simulation.locomotives()
    assert simulation.cells_within(simulation.scenario.view.centre, 3)


@pytest.mark.parametrize("seed", range(6))
def test_the_papers_construction_agrees_with_an_interpreter(seed):
    text, start, final, lines = random_program(seed + 10)
    simulation, seen = ScenarioRun(load_program(text, "random.rm", start, None, "paper")), []
    while simulation.next_event(["instruction"]) and len(seen) <= len(lines):
        seen.append(simulation.line)
    assert (seen, simulation.readouts(), simulation.at_rest) == (lines, final, True)


def test_the_papers_construction_follows_the_rules_and_is_read_from_cells():
    text = "a: dec A else b\ninc A\ndec A else b\ngoto a\nb: inc A"
    simulation = ScenarioRun(load_program(text, "twice.rm", {"A": 2}, None, "paper"))
    rng, looked = random.Random(0), 0
    while simulation.next_event(["instruction"]):
        simulation.advance(10**5000, effort=rng.randrange(1, 3))
        for _ in range(rng.randrange(20)):
            simulation.next_event(["part"])
        looked += follow(simulation, 3)
    assert looked > 10
    for element in ("inc", "dec"):
        bits = (f"A/units/{k}/unit/{element}/memory/active/right" for k in range(3))
        cells = (simulation.railway.part(bit).colour_cell for bit in bits)
        assert [simulation.state(cell) == BLUE for cell in cells] == [True, False, False]


@pytest.mark.parametrize("construction", ["compact", "paper"])
def test_a_long_register_is_crossed_at_once_even_with_little_effort(construction):
    run = ScenarioRun(open_scenario("add", {"X": 100_000, "Y": 1}, construction=construction))
    while not run.at_rest:
        run.next_event((), effort=1)
    assert run.readouts() == {"X": 100_001, "Y": 0}
    assert run.effort < 50_000
