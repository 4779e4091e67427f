"""What a page carries of its scenario's files."""

import pytest

from pentagrid.api import open_scenario
from pentagrid.automaton.rules.definition import paper_automaton
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.figures.web.document import web_page
from pentagrid.figures.web.downloads import downloads_of, listing_of
from pentagrid.railway.kit import bundled_kits
from pentagrid.scenario.run import ScenarioRun

MINE = """format = 1   # my own remark
use = ["~/secret/exam.toml"]
next = "~/secret/later.toml"
parts.one = "outer"
locomotives.simple = ["one.in"]
"""
EXAM = """format = 1
title = "The secret exam"
use = ["deeper-secret.toml"]
parts.secret-answer = "fork"

[circuits.outer]   # a secret remark
parts.it = { kind = "Inner" }   # another secret
ports = { in = "it.in" }

[circuits.secret-solution]
parts.it = "doubler"
"""
DEEPER = """format = 1
circuits.inner = { parts.f = "fork", ports.in = "f.in" }
circuits.secret-too.parts.f = "fork"
"""
TABLE = """@RULE secret-name
Some secret prose.
@TABLE
tiling:{7,3}
n_states:2   # secret
symmetries:rotate
0,1,0,0,0,0,0,0,1   # rule 7, secret group
"""


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "secret").mkdir()
    return tmp_path


def published(scenario, home):
    """The scenario as a reader opens it from the page's files, which must keep every secret."""
    text = web_page([scenario], {"seconds": 0.1})
    assert "secret" not in text.lower()
    assert home.name not in text
    files = downloads_of(scenario)
    folder = home / "reader"
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    opened = open_scenario(str(folder / next(iter(files))))
    assert {path.parent.name for path in opened.other_files} <= {"reader"}
    return opened


def cells_at(step, scenario):
    run = ScenarioRun(scenario)
    run.seek(step)
    return dict(run.cells())


def test_of_used_files_only_the_needed_circuits_go_under_new_names(home):
    for name, text in (("mine", MINE), ("secret/exam", EXAM), ("secret/deeper-secret", DEEPER)):
        (home / f"{name}.toml").write_text(text)
    (home / "secret/later.toml").write_text("format = 1")
    scenario = open_scenario(str(home / "mine.toml"))
    opened = published(scenario, home)
    assert "my own remark" in opened.text
    assert cells_at(4, opened) == cells_at(4, scenario) != cells_at(0, scenario)


@pytest.mark.parametrize("by_option", [False, True])
def test_a_table_goes_without_its_words(home, by_option):
    table = home / "secret/secret.rule"
    table.write_text(TABLE)
    rule = "B2/S3" if by_option else "~/secret/secret.rule"
    text = f'format = 1\ncells.1 = ["@"]\n[automaton]\ntiling = [7, 3]\nrule = "{rule}"\n'
    (home / "mine.toml").write_text(text)
    scenario = open_scenario(str(home / "mine.toml"), rule=str(table) if by_option else "")
    opened = published(scenario, home)
    assert len(cells_at(1, opened)) == 8
    assert opened.automaton.table.transitions[0].number == 7


@pytest.mark.slow
def test_the_papers_rules_from_a_file_are_still_the_papers(home):
    table = home / "secret/secret.rule"
    table.write_text(rule_text(paper_automaton()), encoding="utf-8")
    assert published(open_scenario("fork", rule=str(table)), home).automaton.is_paper


@pytest.mark.slow
@pytest.mark.parametrize("name", ["toggle", "add"])
def test_a_kit_goes_without_its_words(home, name):
    text = bundled_kits()["two-states"].read_text(encoding="utf-8")
    kit = home / "secret/secret.toml"
    text = text.replace('description = """', '# secret\ndescription = """A secret. ')
    kit.write_text(text, encoding="utf-8")
    assert len(published(open_scenario(name, kit=str(kit)), home).automaton.states) == 2


def test_a_program_starts_with_the_values_that_were_set(home):
    text = "set x = 2\ninc X\ninc Y\nhalt\n\n[[stop]]\nstep = 0\ntext = 'X is 2.'\n"
    (home / "mine.rm").write_text(text)
    scenario = open_scenario(str(home / "mine.rm"), {"X": 1, "y": 4})
    assert listing_of(scenario)[:2] == ["set x = 1", "inc X"]
    opened = published(scenario, home)
    assert ScenarioRun(opened).readouts() == {"x": 1, "Y": 4}
    assert not opened.stops
    assert downloads_of(open_scenario(str(home / "mine.rm"))) == {"mine.rm": text}
