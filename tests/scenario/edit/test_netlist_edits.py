"""Edits of parts and wires, against what they should do to the netlist."""

import random

import pytest
from seeds import seeds

from pentagrid.errors import PentagridError
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.edit.clock import lap_of
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.board import Board, squares_for

# One circuit, in the ways that TOML lets it be written.
SPELLINGS = [
    """
    [Parts]  # mine
    Feed = "fork"
    [Parts.half]
    kind = "toggle"
    [wires]
    "feed.left" = { to = "FEED.in", at-least = 200 }  # slow
    "Feed.right" = "half.in"
    [locomotives]
    simple = "feed.in"
    [probes]
    out = "half/gate.out"
    [counters]
    n = ["half/gate"]
    [view]
    center = "half"
    """,
    """
    parts = { Feed = "fork", half = "toggle" }  # mine
    wires.feed = { left = { to = "feed.in", at-least = 200 }, right = "half.in" }  # slow
    locomotives.simple = ["feed.in"]
    probes = { out = "half.out" }
    counters.n = "half/gate"
    """,
    """
    [parts]  # mine
    Feed = "fork"
    half = "toggle"
    [wires.feed]
    right = "half.in"
    [wires.feed.left]  # slow
    to = "feed.in"
    at-least = 200
    [locomotives]
    simple = ["feed.in"]
    [probes]
    out = "half.out"
    [counters]
    n = ["half/gate"]
    """,
]


def laid(document):
    document.take(*document.lay(document.text))
    return document.scenario


def pin(document, name):
    return next(pin for pin in document.wiring.at.values() if str(pin) == name)


def story(scenario):
    run = ScenarioRun(scenario)
    return [event.name for event in run.passes(750)], run.readouts()


@pytest.mark.parametrize("text", SPELLINGS, ids=["quoted", "inline", "tables"])
def test_renaming_and_grouping_change_nothing_that_it_does(text):
    document = Document(f"format = 1{text}")
    before = story(document.scenario)
    assert before[0] == ["out", "out"]
    document.rewire(lambda edit: edit.rename("Feed", 'mön "feed"'))
    document.rewire(lambda edit: edit.group(["half"], "one"))
    document.rewire(lambda edit: edit.group(['mön "feed"', "one"], "both"))
    assert list(document.wiring.members) == ["both"] and story(laid(document)) == before
    assert "# mine" in document.text and "# slow" in document.text


@pytest.mark.parametrize("text", SPELLINGS, ids=["quoted", "inline", "tables"])
def test_a_part_goes_with_all_that_names_it(text):
    document = Document(f"format = 1{text}")
    document.rewire(lambda edit: edit.remove(["half"]))
    railway = laid(document).railway
    assert (list(railway.netlist.parts), len(railway.netlist.wires)) == (["Feed"], 1)
    assert story(document.scenario) == ([], {})


@pytest.mark.parametrize("kind", ["doubler", "toggle", "flip-flop", "counter"])
def test_a_clock_keeps_a_pace_that_its_circuit_can_follow(kind):
    document = Document("format = 1")
    for name in ("clock", kind):
        document.rewire(lambda edit, name=name: edit.add(name))
    tick = pin(document, "clock.out")
    document.rewire(lambda edit: edit.connect(tick, pin(document, f"{kind}.in")))
    document.rewire(lambda edit: edit.toggle_probe(tick))
    scenario = laid(document)
    first, second, *_ = ScenarioRun(scenario).passes(600)
    assert second.step - first.step == lap_of(scenario, "clock") < 300
    assert check(scenario, 1500).sound and not document.loaded.built.races()


@pytest.mark.parametrize("name", ["toggle", "tour", "active-memory-switch"])
def test_what_an_edit_does_not_touch_keeps_its_timing(name):
    document = Document.open(name)
    passes = ScenarioRun(document.scenario).passes(3000)
    for k, member in enumerate(document.wiring.members):
        document.rewire(lambda edit, old=member, new=f"z{9 - k}": edit.rename(old, new))
    document.rewire(lambda edit: edit.add("doubler"))
    assert ScenarioRun(laid(document)).passes(3000) == passes != []


def test_a_switch_inside_a_circuit_can_be_set():
    document = Document('format = 1\nparts.c = { kind = "counter", colours."twos/gate" = "blue" }')
    for inner, value in (("eights", "1"), ("twos", "0"), ("ones", "1")):
        document.rewire(lambda edit, i=inner, v=value: edit.set_start("c", i, v))
    document.rewire(lambda edit: edit.add_counter(["c"]))
    assert ScenarioRun(laid(document)).readouts() == {"count": 9}


@pytest.mark.parametrize("seed", seeds(30, quick=4))
def test_random_edits_keep_a_text_that_reads_and_wires_that_miss_the_boxes(seed):
    rng, squares = random.Random(seed), {}
    document = Document(f"format = 1{SPELLINGS[seed % 3]}")
    for k in range(25):
        wiring = document.wiring
        names, pins = list(wiring.members), list(wiring.at.values())
        some = rng.sample(names, min(len(names), rng.randint(1, 2)))
        edits = [("add", rng.choice(["clock", "sensor", "selector", "toggle", "one-bit"]))] * 3
        if len(pins) > 1:
            edits += [("connect", *rng.sample(pins, 2)) for _ in range(12)]
            edits += [("disconnect", pins[-1]), ("toggle_probe", rng.choice(pins))]
            edits += [("rename", some[0], f"n{k}"), ("group", some, f"g{k}"), ("remove", some[:1])]
        method, *given = rng.choice(edits)
        try:
            document.rewire(lambda edit, m=method, g=given: getattr(edit, m)(*g))
        except PentagridError:
            assert method == "connect" and document.text == wiring.text
        if method in ("rename", "group"):
            old, now = wiring.netlist, document.wiring.netlist
            assert sorted(old.parts.values()) == sorted(now.parts.values())
            assert len(old.wires) == len(now.wires)
        before, squares = squares, squares_for(document.wiring, squares)
        assert all(before.get(box, square) == square for box, square in squares.items())
        board = Board(document.wiring, squares, None)
        for route in board.routes.values():
            along = [route.at(step / 60) for step in range(1, 60)]
            for box in board.boxes.values():
                offs = (point - box.centre for point in along)
                assert all(
                    abs(o.real) > box.size.real / 2 or abs(o.imag) > box.size.imag / 2 for o in offs
                )
