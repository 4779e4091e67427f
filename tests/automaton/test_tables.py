"""Tables as people write them, against a plain expansion of their variables."""

import json
import pickle
import random
from importlib.resources import files
from itertools import permutations, product
from pathlib import Path

import pytest
from command import pentagrid as command

import pentagrid
from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.automaton.rules.definition import paper_automaton
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.automaton.states import BLUE, RED
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document

CASES = Path(__file__).parents[1] / "files" / "cases"
SQUARES = "@TABLE\ntiling:{4,5}\nn_states:3\nneighborhood:vonNeumann\nsymmetries:"
VARIABLES = {"a": (0, 1, 2), "b": (2, 1), "c": (0, 1), "d": (0, 1, 2)}
TURNS = [[(k + n) % 4 for n in range(4)] for k in range(4)]
ORDERS = {
    "rotate4": TURNS,
    "rotate4reflect": TURNS + [order[::-1] for order in TURNS],
    "permute": list(permutations(range(4))),
}


def expansion(line, symmetry):
    """Golly's: of the bound variables, the first by name goes through its states fastest."""
    found, names = {}, sorted(VARIABLES, key=lambda v: (line.count(v) > 1, v), reverse=True)
    for choice in product(*map(VARIABLES.get, names)):
        chosen = dict(zip(names, choice, strict=True))
        own, *around, after = (int(chosen.get(term, term)) for term in line)
        for order in ORDERS[symmetry]:
            found.setdefault((own, *(around[k] for k in order)), after)
    return found


def random_table(symmetry, seed):
    rng = random.Random(seed)
    lines = [[rng.choice("12b"), *rng.choices("012012abcd", k=4)] for _ in range(40)]
    lines = [[*line, rng.choice([*"012", *line])] for line in lines]
    names = "".join(f"var {name}={str(v)[1:-1]}\n" for name, v in VARIABLES.items())
    return lines, read_rule(f"{SQUARES}{symmetry}\n{names}" + "\n".join(map(",".join, lines)), "t")


@pytest.mark.parametrize("symmetry", ORDERS)
@pytest.mark.parametrize("seed", range(3))
def test_every_neighbourhood_follows_the_expansion_also_when_written_out(symmetry, seed):
    lines, automaton = random_table(symmetry, seed)
    expected = {}
    for number, line in enumerate(lines, 1):
        expected = {k: (number, v) for k, v in expansion(line, symmetry).items()} | expected
    for rules in (automaton.rules, read_rule(rule_text(automaton), "copy").rules):
        for seen in product(range(3), repeat=5):
            rule = rules.match(seen)
            assert (rule and (rule.number, rule.next_state)) == expected.get(seen)


@pytest.mark.parametrize("symmetry", ORDERS)
def test_shadowed_transitions_are_covered_and_the_plain_ones_are_all_found(symmetry):
    lines, automaton = random_table(symmetry, 7)
    tables = [expansion(line, symmetry) for line in lines]
    found = {later.number - 1: first.number - 1 for later, first in automaton.rules.shadowed()}
    assert any(not "".join(lines[k]).isdigit() for k in found)
    for later, first in found.items():
        assert first < later and tables[later].keys() <= tables[first].keys()
    for k, table in enumerate(tables):
        if "".join(lines[k]).isdigit():
            ((seen, after), *_) = table.items()
            assert (k in found) == (next(t[seen] for t in tables if seen in t) != after)


def test_a_shadowed_transition_is_a_warning_with_both_lines():
    status, _, err = command("run", CASES / "conflict.toml")
    assert status == 0
    assert [line.count("line 7") for line in err.splitlines()] == [1, 1]
    assert "conflict.rule, line 8" in err and "conflict.rule, line 9" in err


def test_verify_fails_on_a_contradiction_in_either_form(tmp_path):
    text = rule_text(paper_automaton()).replace("\n@NAMES", "2, 0,0,0,0,0, 0,0,0,0,0, 0\n@NAMES")
    (tmp_path / "a.rule").write_text(text)
    status, out, _ = command("verify", "--rules", tmp_path / "a.rule")
    assert (status, "never applies" in out) == (1, True)
    text = (files("pentagrid.assets") / "rules.txt").read_text() + "353 R WWWWW WWWWW W 1"
    (tmp_path / "a.txt").write_text(text)
    status, _, err = command("verify", "--rules", tmp_path / "a.txt")
    assert (status, "line 5 and line 355" in err) == (1, True)


@pytest.mark.parametrize(
    ("case", "population"),
    [("var-alias", 5), ("rotate4", 5), ("bare", 5), ("colour-note", 1), ("bound-variables", 148)],
)
def test_ordinary_golly_tables_run(case, population):
    run = pentagrid.load(CASES / f"{case}.toml")
    run.step()
    assert run.population == population


def test_fewer_states_given_late_are_refused_at_their_line():
    status, _, err = command("run", CASES / "late.toml")
    assert (status, "late.rule, line 7" in err) == (1, True)


@pytest.mark.parametrize(("symmetry", "mirrored"), [("rotate8", 0), ("rotate8reflect", 1)])
def test_eight_rotations_are_those_of_an_octagon(symmetry, mirrored):
    text = f"tiling:{{8,3}}\nn_states:3\nneighborhood:Moore\nsymmetries:{symmetry}\n0120000001"
    after = read_rule(text, "t").rules.next_state
    assert (after([0, 0, 0, 0, 1, 2, 0, 0, 0]), after([0, 2, 1, 0, 0, 0, 0, 0, 0])) == (1, mirrored)


@pytest.mark.parametrize("encoding", ["shift-jis", "gbk", "koi8-r", "utf-16", "utf-8"])
def test_notes_prose_and_spare_states_in_any_encoding(encoding, tmp_path):
    text = (
        f"@RULE t\nПравило для пробы\n{SQUARES}permute  # все перестановки\n0,1,0,0,0,2\n"
        "@COLORS\nThe colours are these\n1 1 2 3 blue, 2nd try\n2,4,5,6\n200 9 9 9\n"
        "@NAMES\nNames follow\n1 0\n2 two # note\n7 spare\n"
    )
    (tmp_path / "t.rule").write_bytes(text.encode(encoding))
    automaton = automaton_named("t.rule", folder=tmp_path)
    assert [(s.name, s.colour) for s in automaton.states[1:]] == [
        ("0 1", (1, 2, 3)),
        ("two", (4, 5, 6)),
    ]
    assert (automaton.rules.next_state([0, 0, 1, 0, 0]), automaton.cautions) == (2, ())


def test_a_table_declares_how_it_stands_to_the_papers():
    def facts(added):
        rules, papers = read_rule(added, "t", base=paper_automaton()).rules, paper_rules()
        rules = pickle.loads(pickle.dumps(rules))
        return rules.fits(papers), rules.extends(papers), rules.same_as(papers)

    assert facts("B BBBBB BBBBB B") == (True, True, True)
    assert facts("B BBBBB BBBBB W") == facts("n_states:4") == (True, True, False)
    assert facts("R WWWWW WWWWW W") == (True, False, False)
    assert not automaton_named("B2/S/C3").rules.fits(paper_rules())
    assert not automaton_named("pentagrid-5-states").rules.fits(paper_rules())
    assert paper_rules().changes_only_near(RED)
    assert (
        not paper_automaton()
        .table.holding(read_rule("R WWWWW WWWWW W", "t").table.transitions)
        .changes_only_near(BLUE)
    )


def test_a_rule_keeps_its_number_when_another_is_deleted(tmp_path):
    lines = command("rule").out.splitlines()
    (path := tmp_path / "a.rule").write_text("\n".join(x for x in lines if "# rule 3," not in x))
    run = pentagrid.load("doubler", rule=path)
    run.step(8)
    assert run.rule("0(0)") == 162


def test_a_bundled_table_is_written_with_its_credit_and_its_numbers():
    text, old = command("rule", "pentagrid-5-states").out, automaton_named("pentagrid-5-states")
    new = read_rule("\n".join(x for x in text.splitlines() if not x.endswith("# rule 2")), "t")
    assert ("cluesurf/vibe" in new.note, new.states) == (True, old.states)
    kept = [rule[:3] for rule in old.table.transitions if rule.number != 2]
    assert [rule[:3] for rule in new.table.transitions] == kept


def test_the_papers_form_works_as_a_rule(tmp_path):
    text = (files("pentagrid.assets") / "rules.txt").read_text()
    (path := tmp_path / "b1.txt").write_text(text)
    assert pentagrid.load("add", X=1, Y=2, rule=path).compute() == {"X": 3, "Y": 0}
    path.write_text(text.replace("3 R WWWWW WWWWW R", "3 R WWWWW WWWWW B"))
    (scene := tmp_path / "a.toml").write_text('format = 1\ncells = { red = "0(0)" }')
    run = pentagrid.load(scene, rule=path)
    assert (run.trace("0(0)", 2), run.state("0(0)")) == ({"0(0)": [3, 2]}, "blue")


@pytest.mark.parametrize(
    ("automaton", "table", "number"),
    [
        ("", "tiling:{5,4}\nn_states:3\nsymmetries:rotate\n2,0,0,0,0,0,0,0,0,0,0,1", 1),
        ("", "7 R WWWWW WWWWW B", 7),
        ('rule = "paper"', "R, W,W,W,W,W, W,W,W,W,W, B", 3),
        ('tiling = [7, 3]\nstates = ["off", "blue", "red"]', "R OOOOOOO B", 1),
    ],
)
def test_a_scenario_holds_its_table(automaton, table, number, tmp_path):
    text = f"format = 1\n[automaton]\n{automaton}\ntable = '''\n{table}\n'''\n[cells]\nred = '@'\n"
    (path := tmp_path / "a.toml").write_text(text)
    run = pentagrid.load(path)
    assert (run.trace("@", 1), run.state("@")) == ({"0(0)": [number]}, run.states[1])
    assert command("run", path, "--rule", "B2/S/C3").status == 1  # it has no state called red
    path.write_text(text.replace("\n'''", "\nwrong\n'''"))
    line = text[: text.rindex("'''")].count("\n") + 1
    assert f"a.toml, line {line}: " in command("run", path).err


@pytest.mark.parametrize("scenario", ["life-glider", "doubler", "add"])
@pytest.mark.parametrize("rule", ["B0/S", "missing.rule", "papr", "pentagrid-5-states"])
def test_an_error_in_the_rule_option_blames_the_option(scenario, rule):
    status, _, err = command("run", scenario, "--rule", rule)
    assert (status, err.startswith("pentagrid: --rule")) == (1, True), err


@pytest.mark.parametrize("cells", ["[cells]\n", "[cells]\ngray = ['@3']", "inline"])
@pytest.mark.parametrize("step", [0, 2])
def test_gray_and_grey_are_two_states(cells, step):
    text = "format = 1\n" + "cells = { gray = ['@3'] }\n" * (cells == "inline")
    text += "[automaton]\nrule = 'gray.rule'\n" + cells * (cells != "inline")
    document = Document(text, "gray.toml", CASES / "gray.toml")
    for cell, state in ((0, 1), (1, 2), (2, 1)):
        DiscEdits(document).paint({cell: state}, step)
    run = pentagrid.Automaton(document.scenario)
    run.step(step)
    assert [run.state(cell) for cell in ("@", "@1", "@2")] == ["gray", "grey", "gray"]


def test_a_walk_is_text_in_the_form_for_spreadsheets():
    asked = "trace", "life-squares", "--steps", 1, "--cells", "@1.2"
    (name,) = json.loads(command(*asked, "--json").out)
    assert command(*asked, "--csv").out.splitlines()[1].startswith(f"{name},")
    assert command(*asked, "--spreadsheet").out.splitlines()[1].startswith(f"'{name},")


@pytest.mark.parametrize("name", ["mine.toml", "mine.RM"])
def test_a_table_is_not_written_over_a_scenario_or_a_program(name, tmp_path):
    (tmp_path / name).write_text("my work")
    status, _, err = command("rule", "-o", str(tmp_path / name))
    assert (status, "use .rule" in err, (tmp_path / name).read_text()) == (1, True, "my work")
