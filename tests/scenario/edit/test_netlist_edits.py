"""Edits of parts and wires, against what they should do to the netlist."""

import random
import re
from pathlib import Path

import pytest
from seeds import seeds

from pentagrid.errors import PentagridError
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.edit.clock import lap_of
from pentagrid.scenario.edit.copying import Copied, copied_text
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.run import ScenarioRun

CASES = Path(__file__).parents[2] / "files" / "cases"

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
    document.catch_up()
    return document.scenario


def pin(document, name, inside=""):
    pins = document.wiring.entered(inside).pins.values()
    return next(pin for some in pins for pin in some if str(pin) == name)


def edit_inside(document, path, change):
    def entered(edit):
        edit.enter(path)
        return change(edit)

    return document.rewire(entered)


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


def test_renaming_anything_keeps_the_goal_the_stops_and_the_view():
    document = Document((CASES / "board.toml").read_text())
    before = document.scenario
    assert judge(before).met
    document.rewire(lambda edit: edit.rename_probe("half", "slow"))
    document.rewire(lambda edit: edit.rename_counter("n", "bits"))
    for old, new in (("one", "first"), ("feed", "source")):
        document.rewire(lambda edit, old=old, new=new: edit.rename(old, new))
    edit_inside(document, "first", lambda edit: edit.rename("gate", "lamp"))
    edit_inside(document, "first", lambda edit: edit.rename_port("in", "tick"))
    after = laid(document)
    assert after.goal.passes == ("tick", "slow", "tick", "tick", "slow") and judge(after).met
    assert after.railway.counters == {"bits": ("first/lamp", "two/lamp")}
    assert after.stops[0].part == "first/lamp" and '["first.tick"]' in document.text
    assert after.view.centre == after.railway.part("source").placement.cell


def test_a_probe_that_is_given_the_name_that_the_goal_waits_for_leaves_the_goal_alone():
    text = 'format = 1\nparts.f = "fork"\nprobes.left = "f.left"\ngoal.passes = ["left", "right"]'
    document = Document(text)
    document.rewire(lambda edit: edit.rename_probe("left", "right"))
    assert laid(document).goal.passes == ("left", "right")


@pytest.mark.parametrize(("old", "new"), [("clock", "pace"), ("copy", "split"), ("a", "first")])
def test_renaming_a_part_changes_its_name_and_nothing_else_in_the_text(old, new):
    text = (CASES / "commented.toml").read_text()
    document = Document(text)
    document.rewire(lambda edit: edit.rename(old, new))
    assert document.text == re.sub(rf'(?m)(^|"){old}(?=[ .])', rf"\1{new}", text)


def test_comments_follow_their_lines_into_a_new_circuit():
    document = Document((CASES / "commented.toml").read_text())
    document.rewire(lambda edit: edit.group(["copy", "a"], "pair"))
    lines = document.text.splitlines()
    notes = {line.partition("# ")[2].split()[0]: line.split()[0] for line in lines if " # " in line}
    assert [notes[f"NOTE{k}"] for k in (2, 4, 8, 9)] == ["copy", "a", "copy.left", "pair.right"]
    assert lines[lines.index("# NOTE3 about a") + 1].startswith("a = ")


def test_an_edit_inside_a_bundled_circuit_copies_it_into_the_file_and_changes_every_use():
    document = Document('format = 1\nparts = { a = "flip-flop", b = "flip-flop" }')
    edit_inside(document, "a/left", lambda edit: edit.add("doubler"))
    parts = document.wiring.netlist.parts
    doublers = [name for name in parts if name.endswith("/doubler")]
    assert doublers == [f"{use}/{side}/doubler" for use in "ab" for side in ("left", "right")]
    assert [parts[f"b/{side}/gate"].red for side in ("left", "right")] == [False, True]
    document.undo()
    assert "circuits" not in document.text


def test_a_circuit_of_another_file_is_edited_there(tmp_path):
    (tmp_path / "mine.toml").write_text('format = 1\ncircuits.two.parts.f = "fork"')
    (tmp_path / "a.toml").write_text('format = 1\nuse = ["mine.toml"]\nparts.t = "two"')
    document = Document.open(str(tmp_path / "a.toml"))
    with pytest.raises(PentagridError, match=r"mine\.toml: open that"):
        edit_inside(document, "t", lambda edit: edit.add("fork"))


def test_a_port_that_ends_keeps_what_was_joined_to_it_and_a_part_takes_that_along():
    document = Document(f"format = 1{SPELLINGS[1]}")
    wires = set(document.wiring.netlist.wires)
    edit_inside(document, "half", lambda edit: edit.toggle_port(pin(document, "fork.in", "half")))
    assert set(document.wiring.netlist.wires) == wires and '"half/fork.in"' in document.text
    edit_inside(document, "half", lambda edit: edit.remove(["gate"]))
    assert story(laid(document)) == ([], {})


@pytest.mark.parametrize(("start", "changed"), [("", ["a", "b"]), (", start = 1", ["a"])])
def test_a_flip_inside_a_circuit_always_shows_in_the_use_that_is_open(start, changed):
    document = Document(f'format = 1\nparts.a = {{ kind = "toggle"{start} }}\nparts.b = "toggle"')
    edit_inside(document, "a", lambda edit: edit.set_start("gate", "", "red"))
    assert [use for use in "ab" if document.wiring.is_red(f"{use}/gate")] == changed


def test_what_is_copied_runs_alike_in_another_file():
    original = Document(f"format = 1{SPELLINGS[0]}")
    original.rewire(lambda edit: edit.group(["half"], "mine"))
    copied = Copied.read(copied_text(original.wiring, {"Feed": (0, 0), "mine": (1, 0)}))
    other = Document('format = 1\nparts.feed = "doubler"')
    assert other.rewire(lambda edit: edit.paste(copied)) == {"Feed": "feed-2", "mine": "mine"}
    other.rewire(lambda edit: edit.toggle_probe(pin(other, "mine.out")))
    assert len(story(laid(other))[0]) == len(story(laid(original))[0]) == 2


@pytest.mark.parametrize("text", ["", "B3/S23", "parts = 3", 'parts.a = "fork"', "[[wires]]"])
def test_other_text_cannot_be_pasted(text):
    with pytest.raises(PentagridError, match="holds no boxes"):
        Copied.read(text)


def random_edit(rng, wiring, k):
    """An edit of a level, and whether it must keep the numbers of parts and wires."""
    names = list(wiring.members)
    pins = [pin for some in wiring.pins.values() for pin in some]
    kind = rng.choice(["fork", "sensor", "selector", *(["clock", "one-bit"] * (not wiring.path))])
    if len(pins) < 2 or rng.random() < 0.2:
        return lambda edit: edit.add(kind), False
    one, other = rng.sample(pins, 2)
    some = rng.sample(names, min(len(names), rng.randint(1, 2)))
    squares = {name: (k, row) for row, name in enumerate(names)}
    return rng.choice(
        [
            *[(lambda edit: edit.connect(one, other), False)] * 6,
            (lambda edit: edit.disconnect(one), False),
            (lambda edit: edit.remove(some[:1] if names[1:] else []), False),
            (lambda edit: edit.paste(Copied.read(copied_text(wiring, squares))), False),
            (lambda edit: edit.toggle_probe(one), True),
            (lambda edit: edit.place(squares), True),
            (lambda edit: edit.rename(some[0], f"n{k}"), True),
            (lambda edit: edit.group(some, f"g{k}"), True),
        ]
    )


@pytest.mark.parametrize("seed", seeds(30, quick=4))
def test_random_edits_at_any_level_keep_a_text_that_reads(seed):
    rng = random.Random(seed)
    document = Document(f"format = 1{SPELLINGS[seed % 3]}")
    for k in range(25):
        before = document.wiring
        path = rng.choice(["", rng.choice(["", *before.scene.uses()])])
        change, keeps_size = random_edit(rng, before.entered(path), k)
        try:
            edit_inside(document, path, change)
        except PentagridError as error:
            assert re.search("both e|has a wire|is in use|cannot be copied", str(error))
            assert document.text == before.text
        if keeps_size:
            now = document.wiring.netlist
            assert sorted(before.netlist.parts.values()) == sorted(now.parts.values())
            assert len(before.netlist.wires) == len(now.wires)
        assert "# mine" in document.text and "# slow" in document.text
