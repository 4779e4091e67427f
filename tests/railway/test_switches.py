"""Netlists of the paper's switches, against the ideal railway of its section 2.1."""

import random
import warnings

import pytest
from command import CASES
from command import pentagrid as command
from seeds import seeds
from window_driver import Driver

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.theorem.railway_model import (
    CROSSING,
    FIXED_SWITCH,
    FLIP_FLOP,
    MEMORY_SWITCH,
    Behaviour,
    ModelMove,
)

ONE_BIT = Behaviour(
    ("zero", "one"),
    (
        *(ModelMove(bit, "read", bit, bit) for bit in ("zero", "one")),
        ModelMove("zero", "write", "written", "one"),
        ModelMove("one", "write", "written", "zero"),
    ),
)
IDEAL = {
    "fixed-switch": FIXED_SWITCH,
    "flip-flop": FLIP_FLOP,
    "memory-switch": MEMORY_SWITCH,
    "one-bit": ONE_BIT,
    "crossing": CROSSING,
    "round-about": CROSSING,
}


def random_railway(seed):
    """A file, and the exits that its locomotive should pass."""
    rng = random.Random(seed)
    while True:
        kinds = {f"s{k}": rng.choice(list(IDEAL)) for k in range(rng.randrange(2, 5))}
        moves = {
            (name, move.entry, move.state): move
            for name, kind in kinds.items()
            for move in IDEAL[kind].moves
        }
        entries = list(dict.fromkeys((name, entry) for name, entry, _ in moves))
        exits = list(dict.fromkeys((name, move.exit) for (name, _, _), move in moves.items()))
        wires = dict(
            zip(rng.sample(exits, len(exits)), rng.sample(entries, len(entries)), strict=False)
        )
        states = {name: IDEAL[kind].states[0] for name, kind in kinds.items()}
        passed, at = [], (start := rng.choice(entries))
        while at and len(passed) < 30:
            name, entry = at
            move = moves[name, entry, states[name]]
            states[name] = move.state_after
            passed.append(f"{name}-{move.exit}")
            at = wires.get((name, move.exit))
        if len(set(passed)) > 4 and len(passed) > 8:
            break
    lines = [f'parts.{name} = "{kind}"' for name, kind in kinds.items()]
    lines += [f'wires."{".".join(a)}" = "{".".join(b)}"' for a, b in wires.items()]
    lines += [f'probes.{name}-{port} = "{name}.{port}"' for name, port in exits]
    return "\n".join(["format = 1", f'locomotives.simple = "{".".join(start)}"', *lines]), passed


def probes(scenario, count):
    simulation = ScenarioRun(scenario)
    events = (simulation.next_event(["probe"]) for _ in range(count))
    return [event.name for event in events if event]


@pytest.mark.parametrize("seed", seeds(16, quick=8))
@pytest.mark.parametrize("searched", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_random_netlists_behave_as_the_railway_model(seed, searched, monkeypatch):
    if not searched:  # straight on to rings
        monkeypatch.setattr("pentagrid.layout.compact.arrange._SEARCH_WORK", 0)
    text, passed = random_railway(seed)
    scenario = load_scenario(text, "random.toml")
    assert (probes(scenario, 30), scenario.caution) == (passed, "")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_random_netlists_behave_so_in_two_states_too(seed):
    text, passed = random_railway(seed)
    scenario = load_scenario(f'kit = "two-states"\n{text}', "random.toml")
    assert (probes(scenario, 30), scenario.caution) == (passed, "")


@pytest.mark.parametrize(
    ("name", "lap"),
    [
        ("memory-loop", "L R"),
        ("two-bits", "o z w"),
        ("two-switches", "a-out b-out b-right b-out b-left a-left"),
    ],
)
def test_the_netlists_that_once_raced_and_their_saved_layouts(name, lap, tmp_path):
    Document.open(str(CASES / f"{name}.toml")).save(saved := tmp_path / "saved.toml")
    first, again = open_scenario(str(CASES / f"{name}.toml")), open_scenario(str(saved))
    assert probes(first, 12) == probes(again, 12) == (lap.split() * 6)[:12]
    assert first.view == again.view
    assert first.caution == again.caution == ""


def test_the_names_inside_a_switch_keep_their_meaning():
    reds = '"active/left" = "red", "active/right" = "blue", "passive/left" = "red", '
    table = f'{{ kind = "memory-switch", colours = {{ {reds}"passive/right" = "blue" }} }}'
    text = (CASES / "memory-loop.toml").read_text().replace('"memory-switch"', table)
    scenario = load_scenario(text + '[counters]\nright = ["s/active/right"]', "reversed.toml")
    assert probes(scenario, 4) == ["R", "L", "R", "L"]
    assert ScenarioRun(scenario).readouts() == {"right": 1}
    inner = {
        name.replace("switch/", "s/", 1)
        for name in open_scenario("memory-switch").railway.netlist.parts
    }
    assert {
        name for name in inner if name.startswith("s/")
    } <= scenario.railway.netlist.parts.keys()


def test_the_register_units_count_up_and_down():
    simulation, values = ScenarioRun(open_scenario("register-unit")), []
    while len(values) < 10:
        if (name := simulation.next_event(["probe"]).name) in "rz":
            values.append((name, sum(simulation.readouts().values())))
    assert values == 2 * [("r", 1), ("r", 2), ("r", 1), ("r", 0), ("z", 0)]


def test_a_layout_saved_with_a_race_keeps_its_cells_and_all_say_which(tmp_path):
    layout = '[layout]\nmethod = "rings"\nversion = 1\ndigest = "5183ef64a9547ff9"\n'
    (path := tmp_path / "old.toml").write_text((CASES / "memory-loop.toml").read_text() + layout)
    said = "a race in s cannot be ruled out: its signal to s/"
    assert said in command("run", path, "--radius", 0).err
    assert said in Driver(path).message
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        pentagrid.load(path)
    assert said in str(told[0].message)
    assert probes(open_scenario(str(path)), 4) == ["L"] * 4
    assert "s is entered before it is at rest" in command("check", path).out
