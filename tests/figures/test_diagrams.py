"""The diagrams that are drawn to a plan do what the automaton's circuits do."""

import random
from collections import Counter

import numpy as np
import pytest
from rig import Rig, bundled_circuit

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.figures.drawing.page import Path, Text
from pentagrid.figures.paper.railway_model import diagrams
from pentagrid.figures.paper.redrawn import figure
from pentagrid.layout.lay import lay
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.read.library import bundled_layouts
from pentagrid.schematic.symbols import Inks


@pytest.mark.parametrize(
    ("number", "names"),
    [
        (1, "a b c flip-flop"),
        (2, "R W E E₀ E₁ 0 1"),
        (3, "i d r z R W E E₀ E₁"),
        (4, "X Y Z i d r z start halt clear: move: restore: clear move restore"),
        (5, "X Y Z i d r z start halt clear move restore"),
        (9, "A B"),
        (14, "R F₁ F₂ S₁"),
        (6, "R W E E₀ E₁ 0 1"),
        (12, "C A S"),
    ],
)
def test_a_diagram_has_the_papers_names_and_none_of_our_remarks(number, names):
    texts = [item.text for item in figure(number, "pdf", {}).items if isinstance(item, Text)]
    assert set(names.split()) <= set(texts)
    assert max(len(text.split()) for text in texts) <= 4
    assert texts.count("left") <= (2 if number == 12 else 1)


def texts_of(number):
    return [item.text for item in figure(number, "pdf", {}).items if isinstance(item, Text)]


@pytest.mark.slow
def test_figure_5_has_the_labels_of_figure_4_which_has_its_program_too():
    program = [line.split(":")[-1].strip() for line in open_scenario("copy").listing[6:]]
    only_in_4 = Counter(texts_of(4)) - Counter(texts_of(5))
    assert {text for text in only_in_4 if not text.endswith(":")} == set(program)
    assert not Counter(texts_of(5)) - Counter(texts_of(4))


@pytest.mark.parametrize("number", [5, 6])
def test_in_the_disc_every_track_is_made_of_rays_and_arcs(number):
    page = figure(number, "pdf", {})
    centre = complex(page.width / 2, page.height - page.width / 2)
    rail = Inks.on_paper(PALETTES["paper"]).shade(0.62)
    rails = [i.outline.points for i in page.items if isinstance(i, Path) and i.line == rail]
    assert len(rails) == len(diagrams()[number].tracks)
    true = whole = 0
    for points in rails:
        steps = np.diff(points)
        across = np.abs(np.sin(2 * np.angle(steps / (points[:-1] + steps / 2 - centre))))
        true += np.abs(steps[across < 0.01]).sum()
        whole += np.abs(steps).sum()
    assert true > 0.85 * whole  # the rest is in round corners


def wires_of(circuit, names):
    """A bundled circuit's wires, with its parts and ports under the names of a diagram."""

    def renamed(end):
        part, port = str(end).split(".")
        return names.get(str(end)) or f"{names.get(part, part)}.{port}"

    return {(renamed(w.source), renamed(w.target)) for w in bundled_circuit(circuit).wires}


def drawn_wires(number):
    return {track[:2] for track in diagrams()[number].tracks if all("." in e for e in track[:2])}


def test_figure_9_is_the_bundled_round_about_and_each_road_goes_straight_on():
    switch = {"switch.right": "switch.b", "switch.left": "switch.c", "switch.out": "switch.a"}
    assert drawn_wires(9) == wires_of("round-about", switch)
    for road in "AB":
        way = diagrams()[9].run(road, diagrams()[9].states())
        entry, leaving = way[0].track, way[-1].track
        assert leaving.last == f"{road}/out"
        assert leaving.corners[-1].real - entry.corners[0].real == 180


def test_figure_14_is_the_bundled_passive_memory_switch():
    names = {"left": "L", "right": "R", "left-fork": "S2", "right-fork": "S1"}
    names |= {"join.right": "F1.b", "join.left": "F1.c"}
    names |= {"signals.left": "F2.b", "signals.right": "F2.c"}
    assert drawn_wires(14) == wires_of("passive-memory-switch", names)


@pytest.mark.parametrize("number", [2, 3, 4])
def test_no_track_doubles_back_at_a_switch(number):
    """So the way that the model finds is the one that a reader's finger does."""
    diagram = diagrams()[number]
    ends = diagram.ends
    heading = {end.first: (to := end.corners[1] - end.corners[0]) / abs(to) for end in ends}
    assert len(heading) == len(ends)
    for name in (name for name, node in diagram.nodes.items() if not node.size):
        assert heading[f"{name}.b"] == heading[f"{name}.c"] == -heading[f"{name}.a"], name


def test_the_basic_element_reads_and_writes_as_the_bundled_one_does():
    element, automaton = diagrams()[2], pentagrid.load("one-bit")
    states, names = element.states(), {"E₀": "zero", "E₁": "one", "E": "written"}
    ways = [element.run(entry, states) for entry in "RWRWR"]
    probes = [passed.probe for passed in automaton.passes(10**111 * 3)]
    assert [names[way[-1].track.last] for way in ways] == probes[:5]
    for way in ways[1::2]:  # the writer comes back by the other side
        ends = {end for travel in way for end in travel.track[:2]}
        assert {"writer.b", "memory.c"} <= ends or {"writer.c", "memory.b"} <= ends


def test_the_two_units_count():
    units, rng, value = diagrams()[3], random.Random(1), 1
    states = units.states()
    for _ in range(40):
        entry = rng.choice("id")
        out = units.run(entry, states)[-1].track.last
        if value == 2:  # a third unit would answer
            assert out == f"{entry}/next"
            entry, out = "d", units.run("z/next", states)[-1].track.last
        assert out == ("z" if (entry, value) == ("d", 0) else "r")
        value = max(0, value + (1 if entry == "i" else -1))
        bits = [states[name] for name in ("inc", "dec", "inc2", "dec2")]
        assert bits == [value > 0] * 2 + [value > 1] * 2


@pytest.mark.parametrize(("x", "y"), [(0, 0), (2, 0), (1, 3), (4, 2)])
def test_the_toy_machine_sets_x_to_y(x, y):
    machine = diagrams()[4]
    states = machine.states() | {"X": x, "Y": y}
    assert machine.run("start", states)[-1].track.last == "halt"
    assert [states[name] for name in "XYZ"] == [y, y, 0]


def test_figure_12_has_the_wires_of_the_bundled_flip_flop():
    netlist, diagram = bundled_circuit("three-fork-flip-flop"), diagrams()[12]
    wires = {(str(wire.source), str(wire.target)) for wire in netlist.wires}
    wires = {wire for wire in wires if "roads" not in "".join(wire)}
    wires |= {("A.right", "right.in"), ("S.right", "right.signal")}  # through the crossing
    drawn = {
        line[:2] for line in diagram.tracks if all("." in e and "2" not in e for e in line[:2])
    }
    assert drawn == wires
    assert [diagram.nodes[n].state for n in ("left", "right")] == [0, netlist.parts["right"].red]


def test_the_three_fork_flip_flop_alternates_alone_and_in_its_scenario():
    name = "three-fork-flip-flop"
    rig = Rig(lay(bundled_circuit(name), library=bundled_layouts([name])))
    assert [rig.send("in") for _ in range(4)] == [["left"], ["right"]] * 2
    passes = pentagrid.load(name).passes(5000)
    assert [passed.probe for passed in passes[:6]] == ["left", "right"] * 3
