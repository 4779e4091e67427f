"""Edits of files that write their tables inline, or whose stops name parts."""

import pytest

from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.opening import open_scenario

STOP = """format = 1
parts = { f = "fork", d = "doubler" }
wires.f.left = "d.in"

[[stop]]
step = 0
text = "f"
part = "f"
cell = "f.in"
view = { centre = "f" }
marked = ["f.in", "d.out"]
arrows = [["f.in", "d.in"], ["d.in", "d.out"]]
"""
NOTES = ['notes = { "f.in" = "f", d = "d" }', '[stop.notes]\n"f.in" = "f"\nd = "d"']


@pytest.mark.parametrize(
    "text", ['automaton = { rule = "B2/S3" }', 'view = { zoom = 2 }\nautomaton.rule = "B2/S3"']
)
def test_a_rule_is_changed_in_a_file_with_inline_tables(text):
    document = Document(f"format = 1\n{text}\n")
    DiscEdits(document).change_rule(automaton_named("B3/S23"), {7: 1})
    assert document.scenario.automaton.name == "B3/S23"
    assert dict(document.scenario.configuration.cells()) == {7: 1}


def rewired(notes, change):
    document = Document(STOP + notes)
    document.rewire(change)
    document.catch_up()
    scenario = document.scenario
    return scenario.stops[0], scenario.railway


@pytest.mark.parametrize("notes", NOTES)
@pytest.mark.parametrize(
    ("change", "name"),
    [(lambda r: r.rename("f", "g"), "g"), (lambda r: r.group(["f"], "box"), "box/f")],
)
def test_a_stop_follows_a_part_to_its_new_name(notes, change, name):
    stop, railway = rewired(notes, change)
    entry = railway.part(name).port("in").cells[1]
    assert (stop.part, stop.text, stop.notes[0]) == (name, "f", (entry, "f"))
    assert stop.cell == stop.marked[0] == stop.arrows[0][0] == entry


@pytest.mark.parametrize("notes", NOTES)
def test_a_stop_keeps_all_but_what_names_a_removed_part(notes):
    stop, railway = rewired(notes, lambda r: r.remove(["f"]))
    entry, out = (railway.part("d").port(port).cells[1] for port in ("in", "out"))
    assert (stop.part, stop.cell, stop.marked, stop.arrows) == (None, None, (out,), ((entry, out),))
    assert [text for _, text in stop.notes] == ["d"]


@pytest.mark.parametrize(("source", "rule"), [("p7q3_00", "B2/S34"), ("add", "paper")])
def test_the_rule_that_was_asked_for_is_kept_for_reloads_and_exports(source, rule):
    assert open_scenario(source, rule=rule).rule == rule
