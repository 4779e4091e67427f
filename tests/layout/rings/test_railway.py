import hashlib
import random
from dataclasses import replace

import pytest
from command import CASES
from random_netlists import random_netlist
from real_cells import follow

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import ball, neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import child_count
from pentagrid.layout.rings import block
from pentagrid.layout.rings.clearance import Piece, too_close
from pentagrid.layout.rings.railway import VERSION, lay_on_rings
from pentagrid.machine.compiler import CompactCompiler
from pentagrid.machine.program import parse
from pentagrid.railway.netlist import Attachments, End, Netlist, Node, Wire
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.programs import unit_of
from pentagrid.scenario.run import ScenarioRun


def end(text):
    return End(*text.split("."))


def circuit(parts, *wires, **options):
    nodes = {name: Node(kind) for name, kind in parts.items()}
    return Netlist(nodes, tuple(Wire(*map(end, w.split()), **options) for w in wires))


def start(netlist, marks):
    railway = lay_on_rings(netlist, marks)
    return railway, ScenarioRun(Scenario(railway))


LOOP = circuit({"s": "fixed-switch"}, "s.out s.left")
TREE = circuit(
    {"f": "fork", "d": "doubler", "s": "fixed-switch", "x": "selector", "g": "fork"}
    | {"c": "controller", "n": "sensor", "alone": "sensor"},
    *("f.left d.in", "d.out s.left", "s.out x.in", "x.double c.signal"),
    *("f.right g.in", "g.left n.set"),
)
TREE_MARKS = Attachments(
    {end("f.in"): False, end("c.in"): False, end("alone.set"): False, end("s.right"): True},
    {"out": end("c.out"), "double": end("x.double")},
)


def assert_same(jumping, plain):
    assert jumping.step == plain.step
    assert jumping.changes() == plain.changes()
    assert jumping.locomotives() == plain.locomotives()
    assert jumping.at_rest == plain.at_rest


def test_a_tree_of_all_six_parts_agrees_with_plain_stepping_at_every_step():
    railway, jumping = start(TREE, TREE_MARKS)
    plain = ScenarioRun(Scenario(railway.listed))
    assert disturbances(railway.listed.parts, railway.listed.tracks) == []
    while not plain.at_rest:
        assert jumping.passes(1) == plain.passes(1)
        assert_same(jumping, plain)
    assert plain.step > 50
    assert jumping.is_red("n")
    for step in (0, 31, 7):
        jumping.seek(step)
        plain.seek(step)
        assert_same(jumping, plain)


@pytest.mark.parametrize("double", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_laps_of_an_arc_agree_with_plain_stepping(double):
    railway, jumping = start(LOOP, Attachments({end("s.right"): double}, {"lap": end("s.out")}))
    plain = ScenarioRun(Scenario(railway.listed))
    lap, rng = railway.length(end("s.out")), random.Random(1)
    assert lap > 10_000
    passes = []
    for steps in [1] * 30 + [lap - 50] + [1] * 70 + [rng.randrange(lap // 9) for _ in range(20)]:
        passes += (found := jumping.passes(steps))
        assert found == plain.passes(steps)
        assert_same(jumping, plain)
    assert len(passes) >= 2
    for cell in rng.sample(sorted(railway.cells()), 15) + jumping.locomotives():
        for centre in (cell, rng.choice(ball(cell, 5))):
            assert jumping.cells_within(centre, 5) == plain.cells_within(centre, 5)


@pytest.mark.parametrize("seed", range(12))
def test_the_cells_of_random_circuits_follow_the_rules(seed):
    netlist = random_netlist(seed, size=2 + seed % 5, ports=seed % 2)
    if seed % 3 == 0:
        netlist = replace(netlist, wires=tuple(replace(w, at_least=9) for w in netlist.wires))
    _, simulation = start(netlist, Attachments({netlist.wires[0].target: False}))
    seen = 0
    for _ in range(3):
        seen += follow(simulation, 25)
        simulation.advance(max(0, simulation.plain_steps - 10))
    assert seen >= 4


def test_timing_demands_are_met():
    parts = {"f": "fork", "s": "fixed-switch", "g": "fork"}
    netlist = circuit(parts, "f.left s.right", "f.right s.left", "s.out g.in", "g.left f.in")
    *others, last = netlist.wires
    others = [replace(wire, at_least=300) for wire in others]
    railway = lay_on_rings(
        replace(netlist, wires=(*others, replace(last, longest=True))), Attachments()
    )
    lengths = [railway.length(wire.source) for wire in others]
    assert min(lengths) >= 300
    assert railway.length(last.source) > sum(lengths)
    with pytest.raises(TooLargeError, match="cannot all be listed"):
        railway.cells()
    with pytest.raises(PentagridError, match=r"f\.left -> g\.in"):
        lay_on_rings(circuit(parts, "f.left g.in", longest=True), Attachments())


def test_the_clearance_check_refuses_arcs_that_are_laid_too_close(monkeypatch):
    close = block.BlockBuilder._close
    monkeypatch.setattr(
        block.BlockBuilder,
        "_close",
        lambda self, wire, ring, least: close(self, wire, ring - 2, least),
    )
    with pytest.raises(PentagridError, match="comes too close"):
        lay_on_rings(random_netlist(7), Attachments())


@pytest.mark.parametrize("construction", ["compact", "paper"])
def test_the_clearance_check_refuses_a_track_that_runs_through_units(construction):
    # Told that the answer comes out where the next unit hangs, the layout builds on top of that.
    unit = unit_of(construction)
    short = replace(unit)
    vars(short).update(block=unit.block, socket=unit.socket._replace(back=unit.pitch + b"\0\2"))
    machine = CompactCompiler(parse("inc X\ninc Y", "a.rm")).machine()
    assert lay_on_rings(machine.netlist, machine.attachments, unit).faults() == []
    with pytest.raises(PentagridError, match=r"comes too close to ./units"):
        lay_on_rings(machine.netlist, machine.attachments, short)


def test_the_clearance_check_misses_no_pair_within_three_moore_steps():
    rng, chart = random.Random(2), Chart()
    for _ in range(150):
        address = b""
        for _ in range(rng.randrange(5, 12)):
            address += bytes([rng.choice([0, 0, -1, -1, 1, 2]) % child_count(address)])
        cell = chart.cell(address)
        for _ in range(3):
            cell = rng.choice(neighbours(cell))
        pieces = [
            Piece("", len(a), len(a), [a], frozenset()) for a in (address, chart.address(cell))
        ]
        assert len(list(too_close(pieces))) == 1


@pytest.mark.parametrize("stride", [1, 2, 50])
def test_locomotives_too_close_to_jump_are_refused_and_the_run_stays_whole(stride):
    scenario = open_scenario(str(CASES / "too-close.toml"))
    simulation, fresh = ScenarioRun(scenario), ScenarioRun(scenario)
    with pytest.raises(PentagridError, match="so close"):
        for _ in range(50):
            simulation.advance(stride)
    stopped = simulation.step
    for _ in range(3):
        with pytest.raises(PentagridError, match="so close"):
            simulation.advance(stride)
        assert simulation.step == stopped
    for step in reversed(range(stopped + 1)):
        simulation.seek(step)
        fresh = ScenarioRun(scenario)
        fresh.advance(step)
        assert simulation.changes() == fresh.changes()


def test_version_1_keeps_its_cells():
    """Saved scenarios name the version, so what it lays may never change."""
    digest = hashlib.sha256()
    for seed in range(8):
        railway = lay_on_rings(random_netlist(seed, ports=seed % 2), Attachments())
        for name in sorted(railway.netlist.parts):
            digest.update(repr(sorted(railway.part(name).cells)).encode())
        for wire in railway.netlist.wires:
            digest.update(repr(railway.length(wire.source)).encode())
    assert (VERSION, digest.hexdigest()[:16]) == (1, "0d130b6060735fc9")
