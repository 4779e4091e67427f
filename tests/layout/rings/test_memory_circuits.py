"""The circuits that are laid on rings, each against a few-line model of the ideal switch."""

import random

import pytest
from real_cells import follow
from rig import bundled_circuit

from pentagrid.api import open_scenario
from pentagrid.automaton.states import RED
from pentagrid.automaton.stepping.simulation import Snapshot
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.rings.atlas import TOP, Site
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.railway.netlist import Attachments
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.theorem.railway_model import MEMORY_SWITCH


def passive(right, entry):
    now = entry == "right"
    return now, ["out", "signal"] if now != right else ["out"]


def memory(right, entry):
    state = MEMORY_SWITCH.states[right]
    (move,) = (m for m in MEMORY_SWITCH.moves if (m.state, m.entry) == (state, entry))
    return move.state_after == "right", [move.exit]


def one_bit(bit, entry):
    return (bit, ["one" if bit else "zero"]) if entry == "read" else (not bit, ["written"])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "model"),
    [("passive-memory-switch", passive), ("memory-switch", memory), ("one-bit", one_bit)],
)
def test_locomotives_in_random_order(name, model, seed):
    netlist = planarise(bundled_circuit(name))
    entries = {k: end for k, end in netlist.ports.items() if netlist.is_entry(end)}
    exits = {k: end for k, end in netlist.ports.items() if k not in entries}
    railway = lay_on_rings(netlist, Attachments(probes=exits))
    simulation = ScenarioRun(Scenario(railway))
    colours = {railway.part(part).colour_cell for part in netlist.parts} - {None}
    state = False
    for entry in random.Random(seed).choices(sorted(entries), k=25):
        site = Site(TOP, entries[entry].part)
        port = netlist.kind(site.part).port(entries[entry].port)
        twin = railway.start(simulation.automaton)
        twin.restore(simulation.snapshot().state)
        twin.wake(site, {port.cells[1]: RED})
        simulation.resume(simulation.step + 1, Snapshot(twin.snapshot()))
        state, expected = model(state, entry)
        assert sorted(event.name for event in simulation.passes(10**300)) == expected
        assert simulation.at_rest
        # In the second state every colour is flipped, and no other cell ever differs.
        assert set(simulation.changes()) == (colours if state else set())


@pytest.mark.parametrize(
    ("name", "returns", "lap"),
    [
        ("passive-memory-switch", "out", "left right right left"),
        ("memory-switch", "out", "left right"),
        ("one-bit", "written", "zero one"),
    ],
)
def test_the_scenario_runs_for_ever_and_signals_settle_before_the_return(name, returns, lap):
    simulation, seen = ScenarioRun(open_scenario(name)), []
    longest = max(simulation.railway.length(w.source) for w in simulation.railway.netlist.wires)
    while len(seen) < 8:
        event = simulation.next_event(["probe"])
        if event.name in lap:
            seen.append(event.name)
        elif event.name == returns:
            simulation.advance(longest // 2)
            assert len(simulation.places()) == len(simulation.locomotives()) == 1
            assert simulation.plain_steps > longest // 3
            assert follow(simulation, 2) == 2
    assert seen == (lap.split() * 4)[:8]
    simulation.advance(10**1000)
    assert not simulation.at_rest


def test_the_window_shows_the_bit_that_is_read():
    simulation = ScenarioRun(open_scenario("one-bit"))
    for _ in range(8):
        if (event := simulation.next_event(["probe"])).name != "written":
            assert simulation.readouts() == {"bit": event.name == "one"}
