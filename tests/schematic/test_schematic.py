"""The schematic's description."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely
from random_netlists import random_netlist

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.layout.planar.crossings import planarise
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import PALETTES
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import End, Netlist, Node, Wire
from pentagrid.scenario import catalogue, opening
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.graph import MAX_BLOCKS, Graph, Subject
from pentagrid.schematic.order import tightest
from pentagrid.schematic.plan import TEXT, text_width
from pentagrid.schematic.schematic import Schematic, subject_of
from pentagrid.schematic.symbols import Inks, under_unit

CIRCUITS = [entry.name for entry in catalogue.bundled() if entry.group == "Circuits"]
INKS = Inks.on_paper(PALETTES["paper"])


def drawn(netlist, detail=MAX_BLOCKS, places=None):
    return Schematic.of_subject(Subject(netlist, places=places or {}), detail)


def area(symbol):
    low, high = symbol.centre - symbol.size / 2, symbol.centre + symbol.size / 2
    return shapely.box(low.real, low.imag, high.real, high.imag)


def line(route):
    return shapely.LineString([(point.real, point.imag) for point in route.corners])


def lettering(caption):
    width = text_width(caption.text)
    left = caption.at.real - width * {"left": 0, "centre": 0.5, "right": 1}[caption.align]
    return shapely.box(
        left, caption.at.imag - TEXT / 2.2, left + width, caption.at.imag + TEXT / 2.2
    )


def assert_clean(plan, may_meet=False):
    """Nothing overlaps or sticks out, wires meet only by crossing, and each joins its blocks."""
    symbols = {part: symbol for symbol in plan.symbols for part in symbol.block.parts}
    bodies = list(map(area, plan.symbols))
    captions = [block.caption for block in (*plan.symbols, *plan.frames)]
    captions += [*plan.notes, *(caption for _, caption in plan.probes)]
    names = list(map(lettering, captions))
    lines = list(map(line, plan.routes))
    whole = shapely.box(0, 0, plan.size.real, plan.size.imag)
    assert whole.contains(shapely.union_all(bodies + names + lines))
    for things in (bodies, names):
        assert not any(a.intersects(b) for a, b in combinations(things, 2))
    assert not any(name.overlaps(body) for name in names for body in bodies)
    for a, b in () if may_meet else combinations(lines, 2):
        assert a.intersection(b).length < 1e-6 and not a.touches(b)
    solids = shapely.union_all([*names, *(body.buffer(-0.1) for body in bodies)])
    for route, wire in zip(plan.routes, lines, strict=True):
        assert not wire.intersects(solids)
        tips = {route.link.source: route.corners[0], route.link.target: route.corners[-1]}
        for end in route.link.ends:
            tip = shapely.Point(tips[end].real, tips[end].imag)
            assert area(symbols[end.part]).distance(tip) < 2.1


@pytest.mark.parametrize("seed", range(12))
def test_any_netlist_is_drawn_whole_and_clean_in_one_band_or_several(seed):
    netlist = random_netlist(seed, 3 + seed, list(paper_kit().kinds))
    schematic = drawn(netlist)
    plan = schematic.plan
    assert [symbol.block.name for symbol in plan.symbols] == list(netlist.parts)
    links = [(route.link.source, route.link.target) for route in plan.routes]
    assert {link for link in links if all(link)} == {(w.source, w.target) for w in netlist.wires}
    assert sorted(end for link in links for end in link if end) == sorted(
        end for part in netlist.parts for end in netlist.ends(part)
    )
    assert [r.corners for r in drawn(netlist).plan.routes] == [r.corners for r in plan.routes]
    for aspect in (100, 0.5):
        assert_clean(schematic.fitted(aspect).plan)


@pytest.mark.parametrize("seed", range(6))
def test_wherever_boxes_are_put_they_stand_there_and_the_drawing_is_clean(seed):
    netlist = random_netlist(seed, 10, list(paper_kit().kinds))
    squares = random.Random(seed).sample(list(np.ndindex(4, 4)), len(netlist.parts))
    places = dict(zip(netlist.parts, squares, strict=True))
    plan = drawn(netlist, places=places).plan
    assert_clean(plan)
    for one, other in combinations(plan.symbols, 2):
        columns, rows = np.subtract(places[one.block.name], places[other.block.name])
        way = one.centre - other.centre
        assert (np.sign(way.real), np.sign(way.imag)) == (np.sign(columns), np.sign(rows))
    assert {s.block.name: plan.ruling.square_at(s.centre) for s in plan.symbols} == places


@pytest.mark.parametrize("name", CIRCUITS)
def test_the_bundled_circuits_are_clean(name):
    for schematic in Schematic.choices(open_scenario(name)):
        for aspect in (100, 1):
            assert_clean(schematic.fitted(aspect).plan)


@pytest.mark.parametrize("name", ["tour", "crossing", "lesson-5", "passive-memory-switch"])
def test_wires_go_round_each_symbol_as_tracks_go_round_its_part(name):
    """So left is left, and the two roads of a crossing are seen to change sides."""
    scenario = open_scenario(name)
    plan = Schematic.of(scenario).plan
    for symbol in plan.symbols:
        ports = scenario.railway.netlist.ends(symbol.block.name)
        ports = ports if symbol.block.kind != "group" else []
        seen = sorted(ports, key=lambda end: -np.angle(plan.pins[end].tip - symbol.centre))
        assert any(seen == ports[k:] + ports[:k] for k in range(len(ports) or 1))


@pytest.mark.parametrize("aspect", [100, 1.67])
def test_the_units_of_a_register_are_drawn_alike(aspect):
    schematic = Schematic.of(open_scenario("lesson-7")).fitted(aspect)
    shapes = set()
    for unit in ("first", "second", "third"):
        parts = [schematic.symbol_of(f"{unit}/{name}") for name in ("read", "zero", "flip", "one")]
        shapes.add(tuple((part.centre - parts[0].centre, part.branch) for part in parts))
    assert len(shapes) == 1


def test_a_closed_switch_selects_the_track_that_is_taken_next():
    scenario = open_scenario("flip-flop")
    schematic = Schematic.of(scenario, detail=2)
    run = ScenarioRun(scenario)
    exits = {caption.text: tick.centre.imag for tick, caption in schematic.plan.probes}
    for _ in range(4):
        marks = schematic.colours(schematic.moment(run), INKS)
        heavy = max((mark for mark in marks if isinstance(mark, Stroke)), key=lambda m: m.width)
        rise = exits[run.next_event(["probe"]).name] - sum(exits.values()) / 2
        assert rise * (heavy.points[-1] - heavy.points[0]).imag > 0
        run.advance(155)


@pytest.mark.parametrize("kit", ["paper", "two-states"])
def test_lamps_and_locomotives_have_the_colours_of_their_cells(kit):
    scenario = opening.open_scenario("toggle", kit=kit)
    schematic = Schematic.of(scenario)
    run = ScenarioRun(scenario)
    cell = scenario.railway.part("toggle/gate").colour_cell
    seen = set()
    for _ in range(2):
        moment = schematic.moment(run)
        lamp = next(mark for mark in schematic.colours(moment, INKS) if isinstance(mark, Polygon))
        *_, dot = schematic.locomotives(moment, INKS)
        assert lamp.colour == PALETTES["paper"].states[run.state(cell)]
        assert dot.colour == PALETTES["paper"].states[run.state(run.locomotives()[0])]
        seen.add(lamp.colour)
        run.next_event(["colour"])
    assert len(seen) == 2


@pytest.mark.parametrize(
    ("place", "cause"),
    [("[1]", "a column and a row"), ("[-200, 0]", "-199 to 199"), ('"left"', "a column and a row")],
)
def test_a_bad_place_is_refused_at_its_line(place, cause):
    with pytest.raises(PentagridError, match=f"a.toml, line 4.*{cause}"):
        load_scenario(f'format = 1\nparts.f = "fork"\n[schematic]\nf = {place}', "a.toml")


def test_a_box_with_no_place_or_anothers_goes_below_and_a_place_with_no_box_is_passed_over():
    parts = 'parts = { a = "fork", b = "fork", c = "fork" }'
    text = f"format = 1\n{parts}\nschematic = {{ A = [1, 0], b = [1, 0], gone = [0, 0] }}"
    plan = Schematic.of(load_scenario(text, "a.toml")).plan
    assert plan.squares == {"a": (1, 0), "b": (0, 1), "c": (1, 1)}


def test_crossings_that_the_layout_added_are_plain_crossings():
    netlist = random_netlist(3, 9, ports=False)
    planar = planarise(netlist)
    assert len(planar.parts) > len(netlist.parts)
    graph = Graph(Subject(planar))
    assert [block.name for block in graph.root.inner] == list(netlist.parts)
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


def test_a_chain_has_no_crossing_and_is_boxed_and_broken_into_bands_when_long():
    plan = drawn(chain(6)).plan
    assert (len(plan.symbols), len(plan.frames)) == (12, 6)
    assert not any(line(a).crosses(line(b)) for a, b in combinations(plan.routes, 2))
    boxed = drawn(chain(20), detail=0)
    lamps = [(symbol.block.name, symbol.lamps[0][0]) for symbol in boxed.plan.symbols]
    assert lamps == [(f"t{k}", f"t{k}/c") for k in range(20)]
    assert [len(route.corners) for route in boxed.plan.routes] == [2] * 19
    square = boxed.fitted(1).plan
    assert_clean(square)
    assert square.size.real < boxed.plan.size.real / 3
    reading_order = sorted(square.symbols, key=lambda one: (one.centre.imag, one.centre.real))
    assert reading_order == list(square.symbols)


@pytest.mark.slow
@pytest.mark.parametrize(
    "netlist", [chain(200), random_netlist(1, 200, ports=False)], ids=["chain", "tangle"]
)
def test_a_large_level_is_drawn_whole_with_wires_that_keep_off_symbols_and_names(netlist):
    plan = drawn(netlist).plan
    assert len(plan.symbols) == 200
    links = [route.link for route in plan.routes if len(route.link.ends) == 2]
    outer = [w for w in netlist.wires if w.source.part.split("/")[0] != w.target.part.split("/")[0]]
    assert {(w.source, w.target) for w in outer} <= {(link.source, link.target) for link in links}
    assert_clean(plan, may_meet=True)
    for route in plan.routes:
        assert all(0 in (way.real, way.imag) for way in np.diff(route.corners))


@pytest.mark.parametrize("seed", range(4))
def test_an_edit_leaves_the_other_boxes_and_wires_where_they_were(seed):
    def corners(plan):
        origin = plan.symbols[0].centre
        wires = (route for route in plan.routes if len(route.link.ends) == 2)
        return {route.link: [at - origin for at in route.corners] for route in wires}

    netlist = random_netlist(seed, 10, list(paper_kit().kinds), ports=False)
    before = drawn(netlist)
    *names, gone = netlist.parts
    wires = [w for w in netlist.wires if gone not in (w.source.part, w.target.part)]
    subject = Subject(netlist.piece(names, wires), places=before.plan.squares)
    after = before.grid.edited(subject, keeps_room=True).plan
    assert_clean(after)
    assert len(corners(after)) == len(wires) > 5
    assert corners(after).items() <= corners(before.plan).items()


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
    marks = shapely.union_all([area(symbol), *map(line, schematic.plan.routes)])
    moments = []
    while not simulation.at_rest:
        moments.append(moment := schematic.moment(simulation))
        assert ("sensor" in moment.red) == (simulation.state(cell) == 2)
        assert all(marks.distance(shapely.Point(at.real, at.imag)) < 3 for at in moment.locomotives)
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
    assert {under_unit(symbols["X"], 0), under_unit(symbols["X"], 1)} <= seen


@pytest.mark.parametrize("detail", [0, MAX_BLOCKS])
def test_a_sensors_free_ports_are_named_clear_of_the_box_beside_it(detail):
    scenario = load_scenario(
        'format = 1\nparts = { s = "sensor", f = "flip-flop" }\n'
        "schematic = { s = [0, 0], f = [1, 0] }",
        "a",
    )
    plan = Schematic.of_subject(subject_of(scenario), detail).plan
    notes = {note.text: note for note in plan.notes}
    assert {"set", "changed"} <= notes.keys() and "out" not in notes
    others = [area(one) for one in (*plan.symbols, *plan.frames)]
    assert not any(lettering(notes["changed"]).intersects(other) for other in others)
