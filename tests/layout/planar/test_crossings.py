from dataclasses import replace

import networkx as nx
import pytest
from random_netlists import random_netlist

from pentagrid.errors import PentagridError
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.planar.plan import plans
from pentagrid.railway.netlist import End, Netlist, Node, Wire

THROUGH = {"right": "simple", "in": "double"}


def roads(netlist):
    """Which port feeds which, going straight on at each crossing."""
    onward = {wire.source: wire.target for wire in netlist.wires}
    for name, end in netlist.ports.items():
        outside = End("", name)
        onward |= {outside: end} if netlist.is_entry(end) else {end: outside}
    found = {}
    for source, end in onward.items():
        if not source.part.startswith("crossing"):
            while end.part.startswith("crossing"):
                end = onward[End(end.part.split("/")[0] + "/selector", THROUGH[end.port])]
            found[source] = end
    return found


@pytest.mark.parametrize("seed", range(25))
def test_the_result_is_planar_and_joins_the_same_ports(seed):
    netlist = random_netlist(seed)
    planar = planarise(netlist)
    assert roads(planar) == roads(netlist)
    mate = {w.source: w.target for w in planar.wires} | {w.target: w.source for w in planar.wires}
    clockwise = {part: planar.ends(part)[::-1] for part in planar.parts}
    for ends in list(clockwise.values()):
        clockwise |= {end: [end.part, *([mate[end]] if end in mate else [])] for end in ends}
    embedding = nx.PlanarEmbedding()
    embedding.set_data(clockwise)
    embedding.check_structure()


@pytest.mark.parametrize("seed", range(25))
def test_a_plan_uses_each_wire_once_and_encloses_no_port(seed):
    planar = planarise(random_netlist(seed))
    used = []
    for plan in plans(planar):
        assert len(plan.tree) == len(plan.netlist.parts) - 1
        used += [wire for _, wire in plan.tree] + [closing.wire for closing in plan.closings]
        for closing in plan.closings:
            first, last = map(plan.boundary.index, (closing.first, closing.last))
            assert first < last
            assert not set(plan.boundary[first:last]) & set(planar.ports.values())
    assert sorted(map(str, used)) == sorted(map(str, planar.wires))


def test_wires_that_must_cross_but_may_not_are_named():
    # Two parts joined three times are planar only if their ports come in opposite orders.
    pairs = [("a.left", "b.left"), ("a.right", "b.right"), ("b.out", "a.in")]
    wires = [Wire(End(*one.split(".")), End(*other.split("."))) for one, other in pairs]
    parts = {"a": Node("fork"), "b": Node("fixed-switch")}
    assert len(planarise(Netlist(parts, tuple(wires))).parts) == 2 + 3
    short = tuple(replace(wire, short=True) for wire in wires)
    with pytest.raises(PentagridError, match=r"[ab]\.\w+ -> [ab]\.\w+ cannot be laid"):
        planarise(Netlist(parts, short))


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_wires_in_a_cycle_the_signal_is_the_long_one(order):
    signal = Wire(End("f", "right"), End("c", "signal"))
    wires = (Wire(End("f", "left"), End("c", "in")), signal)[::order]
    (plan,) = plans(Netlist({"f": Node("fork"), "c": Node("controller")}, wires))
    assert [closing.wire for closing in plan.closings] == [signal]
