"""The schematic's description."""

from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely
from random_netlists import random_netlist

from pentagrid.api import open_scenario
from pentagrid.layout.planar.crossings import planarise
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import End, Netlist, Node, Wire
from pentagrid.scenario import catalogue
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.fold import folded
from pentagrid.schematic.graph import MAX_BLOCKS, MAX_LINKS, Graph
from pentagrid.schematic.layers import lay_in_columns
from pentagrid.schematic.order import tightest
from pentagrid.schematic.plan import TEXT, text_width
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import unit_centre

CIRCUITS = [entry.name for entry in catalogue.bundled() if entry.group == "Circuits"]


def plan_of(netlist, detail=100):
    return lay_in_columns(Graph.of(netlist, {}, detail), netlist)


def area(symbol):
    low, high = symbol.centre - symbol.size / 2, symbol.centre + symbol.size / 2
    return shapely.box(low.real, low.imag, high.real, high.imag)


def line(route):
    return shapely.LineString([(point.real, point.imag) for point in route.corners])


def lettering(caption):
    width = 0.85 * text_width(caption.text)
    left = caption.at.real - width * {"left": 0, "centre": 0.5, "right": 1}[caption.align]
    return shapely.box(left, caption.at.imag - TEXT / 3, left + width, caption.at.imag + TEXT / 3)


def assert_clean(plan):
    """Nothing overlaps or sticks out, wires meet only by crossing, and each joins its blocks."""
    symbols = {part: symbol for symbol in plan.symbols for part in symbol.block.parts}
    names = [symbol.caption for symbol in plan.symbols if symbol.block.kind != "group"]
    names += [*plan.notes, *(caption for _, caption in plan.probes)]
    things = [*map(area, plan.symbols), *(lettering(one) for name in names for one in name.lines())]
    lines = list(map(line, plan.routes))
    assert shapely.box(0, 0, plan.size.real, plan.size.imag).contains(
        shapely.union_all(things + lines)
    )
    assert not any(a.intersects(b) for a, b in combinations(things, 2))
    assert all(a.intersection(b).length < 1e-6 for a, b in combinations(lines, 2))
    for route, drawn in zip(plan.routes, lines, strict=True):
        assert all(drawn.intersection(thing).length <= 10 for thing in things[: len(plan.symbols)])
        assert not any(drawn.intersects(thing) for thing in things[len(plan.symbols) :])
        for end, tip in (
            (route.link.source, route.corners[0]),
            (route.link.target, route.corners[-1]),
        ):
            assert (
                not end
                or area(symbols[end.part]).distance(shapely.Point(tip.real, tip.imag)) < 1e-6
            )


@pytest.mark.parametrize("seed", range(12))
def test_any_netlist_is_drawn_whole_and_clean_folded_or_not(seed):
    netlist = random_netlist(seed, 3 + seed, list(paper_kit().kinds))
    plan = plan_of(netlist)
    assert [symbol.block.name for symbol in plan.symbols] == list(netlist.parts)
    links = [(route.link.source, route.link.target) for route in plan.routes]
    assert {link for link in links if all(link)} == {(w.source, w.target) for w in netlist.wires}
    assert sorted(end for link in links for end in link if end) == sorted(
        end for part in netlist.parts for end in netlist.ends(part)
    )
    assert [route.corners for route in plan_of(netlist).routes] == [r.corners for r in plan.routes]
    for aspect in (100, 1, 0.3):
        assert_clean(folded(plan, aspect))


@pytest.mark.parametrize("name", CIRCUITS)
def test_the_bundled_circuits_are_clean(name):
    for schematic in Schematic.choices(open_scenario(name)):
        for aspect in (100, 1):
            assert_clean(schematic.fitted(aspect).plan)


def test_crossings_that_the_layout_added_are_plain_crossings():
    netlist = random_netlist(3, 9, ports=False)
    planar = planarise(netlist)
    assert len(planar.parts) > len(netlist.parts)
    graph = Graph.of(planar, {}, 100)
    assert [block.name for block in graph.blocks] == list(netlist.parts)
    assert {(link.source, link.target) for link in graph.links if link.source and link.target} == {
        (wire.source, wire.target) for wire in netlist.wires
    }
    assert {part for link in graph.links for part, _ in link.through} == set(planar.parts) - set(
        netlist.parts
    )


def chain(count):
    parts = {
        f"t{k}/{name}": Node(kind)
        for k in range(count)
        for name, kind in (("f", "fork"), ("c", "controller"))
    }
    wires = [
        Wire(End(f"t{k}/f", a), End(f"t{k}/c", b))
        for k in range(count)
        for a, b in (("left", "in"), ("right", "signal"))
    ]
    wires += [Wire(End(f"t{k}/c", "out"), End(f"t{k + 1}/f", "in")) for k in range(count - 1)]
    return Netlist(parts, tuple(wires))


def test_a_chain_has_no_crossing_and_is_boxed_and_folded_when_long():
    plan = plan_of(chain(6))
    assert len(plan.symbols) == 12
    assert not any(line(a).crosses(line(b)) for a, b in combinations(plan.routes, 2))
    boxed = plan_of(chain(20), detail=28)
    assert [(symbol.block.name, symbol.lamps[0][0]) for symbol in boxed.symbols] == [
        (f"t{k}", f"t{k}/c") for k in range(20)
    ]
    assert all(len(route.corners) == 2 for route in boxed.routes) and len(boxed.routes) == 19
    square = folded(boxed, 1)
    assert_clean(square)
    assert square.size.real < boxed.size.real / 3


@pytest.mark.parametrize(
    "netlist", [chain(1000), random_netlist(1, 1000, ports=False)], ids=["chain", "tangle"]
)
def test_a_huge_netlist_gives_a_diagram_of_bounded_size(netlist):
    graph = Graph.of(netlist, {}, 28)
    assert len(graph.blocks) <= MAX_BLOCKS and len(graph.links) <= MAX_LINKS
    assert sorted(part for block in graph.blocks for part in block.parts) == sorted(netlist.parts)


def test_tightest_against_a_search_of_all_values():
    gaps, pulls = [(0, 1, 2), (0, 2, 1), (2, 3, 1)], [(1, 3, 1, 3), (0, 3, 0, 1), (1, 2, -1, 2)]

    def cost(x):
        broken = any(x[b] - x[a] < d for a, b, d in gaps)
        return np.inf if broken else sum(w * abs(x[b] - x[a] - d) for a, b, d, w in pulls)

    assert cost(tightest(4, gaps, pulls)) == min(map(cost, np.ndindex(6, 6, 6, 6)))


def test_the_locomotive_moves_along_the_wires_and_the_colour_follows_the_cell():
    scenario = open_scenario("sensor-red")
    schematic, simulation = Schematic.of(scenario), ScenarioRun(scenario)
    (symbol,), cell = schematic.plan.symbols, scenario.railway.part("sensor").colour_cell
    drawn = shapely.union_all([area(symbol), *map(line, schematic.plan.routes)])
    moments = []
    while not simulation.at_rest:
        moments.append(moment := schematic.moment(simulation))
        assert ("sensor" in moment.red) == (simulation.state(cell) == 2)
        assert all(drawn.distance(shapely.Point(at.real, at.imag)) < 3 for at in moment.locomotives)
        simulation.advance()
    fronts = [max(at.real for at in m.locomotives) for m in moments[:14]]
    assert all(a <= b for a, b in pairwise(fronts)) and fronts[0] < symbol.centre.real < fronts[-1]
    assert moments[0].red and not moments[-1].red and max(len(m.locomotives) for m in moments) == 2
    assert sorted(caption.text for _, caption in schematic.plan.probes) == ["changed", "out"]


def test_a_program_is_its_lines_and_its_registers():
    scenario = open_scenario("add", {"X": 1, "Y": 1})
    schematic, simulation = Schematic.of(scenario), ScenarioRun(scenario)
    symbols = {symbol.block.name: symbol for symbol in schematic.plan.symbols}
    assert set(symbols) == {"X", "Y", *(f"line-{one.line}" for one in scenario.instructions)}
    assert not any(area(a).intersects(area(b)) for a, b in combinations(symbols.values(), 2))
    assert all(scenario.railway.part(schematic.entrance(symbol)) for symbol in symbols.values())
    ends = {
        tuple(schematic.symbol_at(route.corners[k]) for k in (0, -1))
        for route in schematic.plan.routes
    }
    for one in scenario.instructions:
        for other in filter(None, (one.register, one.target and f"line-{one.target}")):
            assert (symbols[f"line-{one.line}"], symbols[other]) in ends
    seen = set()
    while simulation.next_event(["part"]):
        moment = schematic.moment(simulation)
        seen |= set(moment.locomotives)
        assert dict(moment.values) == simulation.readouts() and moment.line == simulation.line
    assert {unit_centre(symbols["X"], 0), unit_centre(symbols["X"], 1)} <= seen
