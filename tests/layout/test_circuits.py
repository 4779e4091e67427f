import random
from functools import cache

import pytest
import reference
from rig import Rig, bundled_circuit

from pentagrid.api import open_scenario
from pentagrid.geometry.routes import separation
from pentagrid.layout.compact import turns
from pentagrid.layout.lay import lay
from pentagrid.railway.kit import paper_kit
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.read.library import bundled_layouts
from pentagrid.scenario.read.loading import load
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.window_model import WindowModel

COMPACT = ["toggle", "flip-flop", "crossing", "round-about", "active-memory-switch", "counter"]
SEEDS = range(3)


@cache
def alone(name):
    """The circuit with nothing to feed it, as it is laid when used as a part."""
    return lay(bundled_circuit(name), library=bundled_layouts([name]))


def passes(name, steps):
    return [event.name for event in ScenarioRun(open_scenario(name)).passes(steps)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["crossing", "round-about"])
def test_each_road_leads_to_its_own_exit(name, seed):
    rig = Rig(alone(name))
    for road in random.Random(seed).choices("ab", k=12):
        assert rig.send(f"{road}-in") == [f"{road}-out"]


def test_the_round_about_has_the_parts_of_the_papers():
    kinds = sorted(node.kind for node in bundled_circuit("round-about").parts.values())
    assert kinds == 2 * ["doubler"] + ["fixed-switch"] + 3 * ["selector"]


def test_the_toggle_passes_every_other_locomotive():
    rig = Rig(alone("toggle"))
    assert [rig.send("in") for _ in range(6)] == 3 * [["out"], []]


def test_the_flip_flop_alternates():
    rig, selected, other = Rig(alone("flip-flop")), "left", "right"
    for _ in range(9):
        assert not rig.is_red(f"{selected}/gate")
        assert rig.is_red(f"{other}/gate")
        assert rig.send("in") == [selected]
        selected, other = other, selected


@pytest.mark.parametrize("seed", SEEDS)
def test_the_active_memory_switch_changes_only_on_a_signal(seed):
    rig, selected, other = Rig(alone("active-memory-switch")), "left", "right"
    for entry in random.Random(seed).choices(["in", "signal"], k=24):
        assert rig.send(entry) == ([selected] if entry == "in" else [])
        if entry == "signal":
            selected, other = other, selected
        assert (rig.is_red(selected), rig.is_red(other)) == (False, True)


def test_the_counter_counts_and_carries():
    rig, bits = Rig(alone("counter")), ["ones", "twos", "fours", "eights"]
    for count in range(1, 35):
        assert rig.send("in") == ["carry"] * (count % 16 == 0)
        assert sum((not rig.is_red(f"{b}/gate")) << k for k, b in enumerate(bits)) == count % 16


@pytest.mark.parametrize(("name", "most"), [("flip-flop", 600), ("active-memory-switch", 5000)])
def test_sizes(name, most):
    assert len(alone(name).railway.cells()) <= most


@pytest.mark.parametrize("name", [*COMPACT, "tour"])
def test_a_bundled_circuit_opens_from_its_record_and_runs_for_ever(name):
    loaded = load(catalogue.files()[name].read_text(encoding="utf-8"), name)
    assert loaded.built.kept
    assert check(loaded.scenario, 300).sound
    simulation = ScenarioRun(loaded.scenario)
    simulation.advance(10**30)  # which ends only by coming to rest or by repeating
    assert simulation.rest_step is None
    assert len(simulation.passes(4000)) >= 4


@pytest.mark.parametrize("name", COMPACT)
def test_as_a_part_it_costs_no_search(name, monkeypatch):
    monkeypatch.setattr(turns, "TrackRouter", None)
    text = f'format = 1\n[parts]\none = "{name}"\ntwo = "{name}"\n'
    assert len(load(text, "two.toml").scenario.railway.cells()) == 2 * len(
        alone(name).railway.cells()
    )


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("toggle", ["in", "out", "in"]),
        ("flip-flop", ["left", "right"]),
        ("round-about", ["a-in", "a-out", "b-in", "b-out"]),
        ("crossing", ["a-in", "a-out", "b-in", "b-out"]),
        ("active-memory-switch", ["left", "left", "signal", "right", "right", "signal"]),
        ("tour", ["double", "simple", "report", "through", "double", "simple", "report"]),
    ],
)
def test_the_demonstration_shows_the_whole_behaviour(name, pattern):
    assert passes(name, 7000)[: 2 * len(pattern)] == 2 * pattern


@pytest.mark.parametrize("name", ["toggle", "flip-flop", "active-memory-switch", "counter"])
def test_signals_settle_before_the_next_locomotive_sets_out(name):
    simulation = ScenarioRun(open_scenario(name))
    feeders, launches = len(simulation.locomotives()), 0
    while launches < 18:
        if simulation.next_event(["part"]).name in ("feed", "clock"):
            launches += 1
            assert len(simulation.locomotives()) == feeders
            if name == "counter":
                assert simulation.readouts() == {"count": launches % 16}


def test_the_camera_rides_through_all_six_parts_of_the_tour_again_and_again():
    scenario = open_scenario(catalogue.default())
    assert scenario.source == "tour"
    assert scenario.view.follow
    model, railway = WindowModel(scenario), scenario.railway
    simulation, following, visits, flips = model.simulation, model.following, [], []
    for _ in range(960):
        following.look()
        place = railway.places[following.chosen]
        visits.append(None if place.port else railway.part(place.part).kind.name)
        if event := simulation.next_event(["colour"], effort=1):
            flips.append(separation(following.chosen, railway.part(event.name).colour_cell))
    for start in range(0, 800, 40):
        assert set(visits[start : start + 140]) >= set(paper_kit().kinds)
    assert len(flips) > 18
    assert max(flips) <= 2


def test_the_tour_agrees_with_the_reference_stepper():
    simulation = ScenarioRun(open_scenario("tour"))
    for step in (22, 48, 60, 67, 86):
        simulation.seek(step)
        expected = reference.step(simulation.cells())
        simulation.advance(1)
        assert simulation.cells() == expected
