"""A bundled scenario's kind in a file of one's own, and a description under another rule."""

import pytest
from command import CASES

from pentagrid.errors import PentagridError
from pentagrid.scenario.opening import open_scenario, open_text
from pentagrid.scenario.run import ScenarioRun

TEXT = """format = 1
[parts]
x = "direct-crossing"
[locomotives]
simple = ["x.b-in"]
[probes]
b = "x.b-out"
"""


def with_line(line):
    return TEXT.replace("format = 1", f"format = 1\n{line}")


@pytest.mark.parametrize("line", ["", 'use = ["Direct-Crossing"]', 'automaton.rule = "paper"'])
def test_a_bundled_kind_brings_its_rules_and_its_open_exit_is_reached(line):
    scenario = open_text(with_line(line), "mine.toml")
    assert [event.name for event in ScenarioRun(scenario).passes(100)] == ["b"]
    assert len(scenario.automaton.table.transitions) == 352 + 7
    assert not scenario.other_files


@pytest.mark.slow
def test_both_roads_of_a_direct_crossing_lead_out():
    scenario = open_scenario(str(CASES / "bundled-kind.toml"))
    assert [event.name for event in ScenarioRun(scenario).passes(1000)] == ["a", "b"]


def test_an_exit_that_is_left_bare_by_hand_is_pointed_out():
    text = 'format = 1\n[parts]\nx = { kind = "direct-crossing", at = "0(0)" }'
    assert "vanish just before x.b-out" in open_text(text, "mine.toml").caution
    assert open_text(TEXT, "mine.toml").caution == ""


def test_a_files_own_rules_are_added_to_those_that_are_brought():
    scenario = open_text(with_line('automaton.table = "W RRRRR RRRRR R"'), "mine.toml")
    assert len(scenario.automaton.table.transitions) == 352 + 7 + 1


def test_a_kind_of_the_papers_kit_is_refused_under_another():
    with pytest.raises(PentagridError, match=r"line 4.*drawn for the kit paper"):
        open_text(with_line('kit = "two-states"'), "mine.toml")


def test_a_program_cannot_be_used():
    with pytest.raises(PentagridError, match="is a program"):
        open_text(with_line('use = ["add"]'), "mine.toml")


def test_a_description_does_not_survive_another_rule():
    own = open_scenario("life-glider")
    assert open_scenario("life-glider", rule="B3/S23").description == ""
    assert (
        open_scenario("life-glider", rule=own.automaton.name).description == own.description != ""
    )
