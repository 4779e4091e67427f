"""`pentagrid verify --theorem`, what it writes, and what runs under a table that passes."""

import json
from functools import cache

import pytest
from command import CASES, pentagrid
from random_netlists import random_netlist

from pentagrid.api import load, open_scenario
from pentagrid.automaton.rules.by_name import automaton_named, bundled_tables
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.figures.paper.addendum import addendum
from pentagrid.layout.rings.cases.recording import CaseFailedError
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import Attachments
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.model import Scenario
from pentagrid.theorem import argument
from pentagrid.theorem.argument import check_theorem
from pentagrid.theorem.results import as_data, completed

ON_RINGS = ["passive-memory-switch", "memory-switch", "one-bit", "register-unit"]
PROGRAMS = ["copy", "multiply", "gcd", "factorial", "is-prime"]


@cache
def papers():
    return check_theorem(paper_kit(), paper_kit().automaton)


@pytest.mark.slow
def test_every_claim_holds_and_the_completed_table_is_the_bundled_one():
    data = as_data(papers())
    assert [claim["ok"] for claim in data["claims"]] == [True] * 7
    assert [claim["number"] for claim in data["claims"] if claim["not_exhaustive"]] == [4, 6]
    bundled = bundled_tables()["paper-completed"].read_text(encoding="utf-8")
    assert rule_text(completed(papers()), letters=True) == bundled


@pytest.mark.slow
@pytest.mark.parametrize("name", ["horizontal", "add"])
def test_what_check_finds_unlisted_is_among_the_missing_in_the_same_words(name):
    missing = {entry["neighbourhood"] for entry in as_data(papers())["missing"]}
    unlisted = json.loads(pentagrid("check", name, "--json", "--steps", 600).out)["unlisted"]
    assert set() < {entry["neighbourhood"] for entry in unlisted} <= missing


@pytest.mark.slow
def test_the_addendum_compiles(tmp_path, tool):
    (tmp_path / "a.tex").write_text(addendum(papers()), encoding="utf-8")
    log = tool("pdflatex", "-halt-on-error", "a.tex", cwd=tmp_path)
    assert ("Overfull" in log, "Warning" in log) == (False, False)
    text = " ".join(tool("pdftotext", "-layout", tmp_path / "a.pdf", "-").split())
    assert all(words in text for words in ("353 BWWBWBRWWBBB", "21 3(1) 1(3)", "Minsky"))
    assert "Rule 504 stands for the other 26" in text


@pytest.mark.slow
def test_two_states_pass_with_a_program_of_the_users():
    status, out, _ = pentagrid(
        "verify", "--theorem", "--kit", "two-states", "--program", CASES / "jz.rm"
    )
    words = " ".join(out.split())
    assert (status, "4 and 6 are not exhaustive" in words, "jz.rm keep the clearance" in words) == (
        0,
        True,
        True,
    )
    assert "paper's runs" not in words


@pytest.mark.slow
def test_a_wrong_rule_of_long_horizontals_fails_and_opens_as_a_scenario(tmp_path):
    table = tmp_path / "wrong.rule"
    text = bundled_tables()["paper-completed"].read_text(encoding="utf-8")
    table.write_text(text.replace("B  # rule 380,", "W  # rule 380,"))
    assert pentagrid("verify", "--rules", table).status == 0
    scene = tmp_path / "failure.toml"
    status, out, _ = pentagrid("verify", "--theorem", "--rules", table, "--json", "-o", scene)
    data = json.loads(out)
    assert (status, data["ok"], data["missing"]) == (1, False, [])
    assert [claim["ok"] for claim in data["claims"]] == [True, False, True, True, None, None, None]
    failure = data["claims"][1]["failure"]
    assert open_scenario(str(scene)).view.step == failure["step"] > 1
    run = load(scene)
    run.step(failure["step"] - 1)
    assert (run.state(failure["cell"]), run.rule(failure["cell"])) == ("blue", 380)
    run.step()
    assert run.state(failure["cell"]) == "white"
    assert "verify --theorem" in pentagrid("compute", "add", "--rule", table).err


@pytest.fixture
def later_claims_hold(monkeypatch):
    """Claims 2 to 7 are taken as holding, and cost no time."""
    for name in ("_tracks", "_tiles", "_clearance", "_switches", "_machine", "_cycles"):
        monkeypatch.setattr(argument._Argument, name, lambda self: (1, "Taken as holding."))
    monkeypatch.setattr(argument.verdict, "remember", lambda *_, **__: None)


@pytest.mark.filterwarnings("ignore:.*never applies")
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("W WBWWW WWWWW R", "is white by rule 4, and red by rule 505"),
        ("W BBBBB BBBjk j", "is white by rule 504, and blue by rule 505"),
    ],
)
def test_a_contradiction_has_a_cell_and_a_scenario(line, words, later_claims_hold, tmp_path):
    table, scene = tmp_path / "wrong.rule", tmp_path / "failure.toml"
    text = bundled_tables()["paper-completed"].read_text(encoding="utf-8")
    table.write_text(text.replace("\n@NAMES", f"{line}\n\n@NAMES"))
    status, out, _ = pentagrid("verify", "--theorem", "--rules", table, "-o", scene)
    assert (status, "With -o" in out) == (1, False)
    assert f"at step 1, the cell 0(0) {words}" in " ".join(out.split())
    assert f"rule {load(scene).rule('0(0)')}, and" in words


def test_no_claim_holds_that_rests_on_one_that_fails(later_claims_hold, monkeypatch):
    def fail(self):
        raise CaseFailedError("a switch", "races")

    monkeypatch.setattr(argument._Argument, "_switches", fail)
    data = as_data(check_theorem(paper_kit(), paper_kit().automaton))
    assert [claim["ok"] for claim in data["claims"]] == [True] * 4 + [False, None, None]


def test_the_completed_table_has_the_papers_rules_and_then_ours_that_keep_a_state():
    table = automaton_named("paper-completed").table
    theirs = [(rule.number, rule.inputs, rule.output) for rule in paper_rules().transitions]
    assert [(rule.number, rule.inputs, rule.output) for rule in table.transitions[:352]] == theirs
    assert all(rule.output == rule.inputs[0] for rule in table.transitions[352:])
    assert table.same_as(paper_rules()) and table.changes == paper_rules().changes


@pytest.mark.parametrize(
    ("name", "construction"),
    [
        ("add", ""),
        pytest.param("add", "paper", marks=pytest.mark.slow),
        *(pytest.param(name, "", marks=pytest.mark.slow) for name in [*ON_RINGS, *PROGRAMS]),
    ],
)
def test_under_the_completed_table_nothing_is_unlisted(name, construction):
    scenario = open_scenario(name, rule="paper-completed", construction=construction)
    report = check(scenario, steps=600)
    assert (report.sound, report.unlisted, report.steps > 10**6) == (True, {}, True)


@pytest.mark.parametrize("seed", range(5))
def test_nor_is_anything_in_a_random_circuit_on_rings(seed):
    netlist = random_netlist(seed, size=3 + seed % 3, ports=False)
    railway = lay_on_rings(netlist, Attachments({netlist.wires[0].target: False}))
    unlisted = [
        check(Scenario(railway, automaton=automaton_named(name)), steps=80).unlisted
        for name in ("paper", "paper-completed")
    ]
    assert list(map(bool, unlisted)) == [True, False]


def test_a_program_runs_under_a_derived_table(tmp_path):
    assert (
        pentagrid("derive", CASES / "direct-crossing.toml", "-o", tmp_path / "x.toml").status == 0
    )
    asked = ("compute", "add", "--json")
    assert pentagrid(*asked, "--rule", tmp_path / "x.rule").out == pentagrid(*asked).out != ""


@pytest.mark.slow
def test_a_program_runs_under_just_the_rules_that_it_is_said_to_use(tmp_path):
    status, _, err = pentagrid("rule", "--used-by", "add", "-o", tmp_path / "used.rule")
    assert (status, "too large to list" in err) == (0, True)
    assert 250 < len(automaton_named(str(tmp_path / "used.rule")).table.transitions) < 352
    asked = ("compute", "add", "--json")
    assert pentagrid(*asked, "--rule", tmp_path / "used.rule").out == pentagrid(*asked).out != ""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--json"], "goes with --theorem"),
        (["--theorem", "-o", "a.pdf"], "ends in .tex"),
        (["--theorem", "--kit", "tow-states"], "two-states"),
        (["--theorem", "--rules", "heptagrid-4-states"], "does not suit the kit"),
        (["--theorem", "--rules", "two-states"], "does not suit the kit"),
        (["--theorem", "--program", "doubler"], "not a program"),
    ],
)
def test_what_cannot_be_checked_is_refused_at_once(arguments, words):
    status, out, err = pentagrid("verify", *arguments)
    assert (status != 0, out, words in err) == (True, "", True), err
