"""Scenes with no railway: the forms of Life-like rules, probes, paint, and steps in a thread."""

import json
import threading
import time

import pytest
from command import CASES
from command import pentagrid as command

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.automaton.finite import FiniteConfiguration, Probe
from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.automaton.rules.life import LifeRules
from pentagrid.automaton.stepping import dense
from pentagrid.automaton.stepping.simulation import Simulation
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.run import ScenarioRun


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("B 3 S 2 12", "B3/S2,12"),
        ("b 3 s 12", "B3/S12,"),
        ("B 10 S 2", "B10,/S2"),
        ("B 2 S 34", "B2/S34"),
        ("B3/S2 12", "B3/S2,12"),
        ("B3 / S 12", "B3/S12"),
        ("B 3, 11 / S 2 3 / C 4", "B3,11/S23/C4"),
        ("S 2 12 B 3", "B3/S2,12"),
        ("23/3", "B3/S23"),
        ("345/2/4", "B2/S345/C4"),
        ("/2/3", "B2/S/C3"),
        ("/2", "B2/S"),
        ("2 12/3", "B3/S2,12"),
    ],
)
def test_the_forms_of_a_rule(written, meant):
    assert automaton_named(written, Tiling.of(3, 9)).name == meant
    assert str(LifeRules.parse(meant, Tiling.of(3, 9), "moore")) == meant


def test_spaced_counts_and_gollys_order_in_files():
    spaced, slashed = (pentagrid.load(CASES / f"{n}.toml") for n in ("spaced-counts", "slash-rule"))
    spaced.step()
    slashed.step()
    assert spaced.population == 0
    assert sorted(slashed.cells().values()) == ["dying", "dying", "on", "on"]


def test_a_repeat_is_skipped_up_to_far_paint_and_the_paint_is_not():
    run, near = ScenarioRun(open_scenario(str(CASES / "painted-far.toml"))), {}
    for step in (19, 20):  # the period is 5
        run.seek(step)
        near[step] = run.cells()
    run.seek(10**9, effort=100_000)
    dab = run.automaton.tiling.parse_cell("1(7)")
    assert dab not in near[20]
    assert (run.step, run.cells()) == (10**9, near[20] | {dab: 1})
    run.seek(10**9 - 1)
    assert run.cells() == near[19]


def test_paint_wakes_a_scene_and_is_part_of_its_snapshot():
    paint = {5: {0: 1, 1: 1}, 10**20: {7: 1}}
    run = Simulation(automaton_named("B5/S"), FiniteConfiguration({}), painted=paint)
    start = run.snapshot()
    run.advance(1)
    assert run.snapshot() != start
    for step, cells in ((5, {0: 1, 1: 1}), (6, {}), (10**20, {7: 1}), (4, {}), (10**30, {})):
        run.seek(step)
        assert run.cells() == cells
    assert run.rest_step == 10**20 + 1


@pytest.mark.parametrize(("name", "steps"), [("life-oscillator", 40), ("life-growth", 22)])
def test_a_probe_is_passed_when_its_cell_leaves_the_ground(name, steps):
    scenario, probes = open_scenario(name), {str(cell): Probe(cell) for cell in range(30)}
    configuration = FiniteConfiguration(scenario.configuration.cells(), probes=probes)
    plain, expected = ScenarioRun(scenario), []
    for step in range(1, steps + 1):
        before = plain.cells()
        plain.advance()
        expected += [(step, str(c)) for c in range(30) if plain.state(c) and c not in before]
    passes = Simulation(scenario.automaton, configuration).passes(steps)
    assert len(expected) > 10
    assert [(event.step, event.name) for event in passes] == expected


def test_probes_in_a_file_may_wait_for_a_state(tmp_path):
    text = pentagrid.scenario.catalogue.files()["heptagrid-loop"].read_text()
    (path := tmp_path / "a.toml").write_text(text + '[probes]\np = {cell = "1(2)", state = "red"}')
    passes = json.loads(command("run", path, "--steps", 21, "--json").out)["passes"]
    assert passes == [{"step": step, "probe": "p", "cell": "1(2)"} for step in (7, 14, 21)]
    path.write_text(text + '[probes]\np = {cell = "1(2)", state = "mauve"}')
    assert "probes.p.state: no state is called 'mauve'" in command("run", path).err


def test_runs_that_are_dropped_leave_no_threads(monkeypatch):
    given_up, scenario = [], open_scenario("life-growth")

    def endless(cells, rules, cancelled):
        while not cancelled():
            time.sleep(0.001)
        given_up.append(threading.active_count())
        return cells

    monkeypatch.setattr(dense, "step", endless)
    crowd, threads = FiniteConfiguration(dict.fromkeys(range(9000), 1)), threading.active_count()
    runs = [Simulation(scenario.automaton, crowd) for _ in range(10)]
    for run in runs:
        run.advance(1, effort=1)
    assert threading.active_count() == threads + 1
    del runs, run
    for thread in threading.enumerate()[threads:]:
        thread.join(30)
    assert given_up == [threads + 1]
