"""The file that `pentagrid page` writes, without a browser."""

import json
import os
import re
import subprocess
import sys

import pytest

import pentagrid
from pentagrid.cli.main import main
from pentagrid.figures.web.document import web_page
from pentagrid.scenario.opening import open_scenario

TWO_RUNS = """format = 1
automaton.states = ["white", "blue", "red"]
run = [
    { name = "a", frames = [{ red = ["0(0)"] }, {}] },
    { name = "b", frames = [{ blue = ["0(0)"] }, {}] },
]
"""


def data_in(text, name):
    return json.loads(re.search(f'id="{name}">(.*?)</script>', text)[1])


def test_the_command_and_python_give_the_same_bytes_in_any_process(tmp_path):
    pentagrid.load("toggle").save_page(tmp_path / "0.html")
    for seed in "12":
        command = [sys.executable, "-m", "pentagrid", "page", "toggle", "-o", f"{seed}.html"]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    assert len({file.read_bytes() for file in tmp_path.iterdir()}) == 1


def test_it_names_no_other_place_but_the_paper_and_holds_shared_rules_once(tmp_path):
    (tmp_path / "mine.toml").write_text("format = 1\n")
    sources = ["fork", "fork", str(tmp_path / "mine.toml")]
    assert main(["page", *sources, "-o", str(tmp_path / "p.html")]) == 0
    text = (tmp_path / "p.html").read_text(encoding="utf-8")
    places = set(re.findall(r"https?://[^\"]*", text))
    assert places == {"http://www.w3.org/2000/svg", "https://arxiv.org/abs/1510.09129"}
    assert str(tmp_path) not in text
    assert text.count('id="automaton-') == 1
    assert '[["fork","Fork"],["fork-2","Fork"],["mine","mine"]]' in text


@pytest.mark.slow
def test_groups_are_taken_by_name_and_exercises_that_need_the_window_are_told(tmp_path, capsys):
    assert main(["page", "Exercises", "fork", "-o", str(tmp_path / "p.html")]) == 0
    text = (tmp_path / "p.html").read_text(encoding="utf-8")
    names = [name for name, _ in data_in(text, "contents")["chapters"]]
    assert names[:4] + names[-1:] == ["warm-up-1", "warm-up-2", "exercise-1", "exercise-2", "fork"]
    warning = capsys.readouterr().err
    for index, name in enumerate(names):
        needs_window = 3 <= index < len(names) - 1
        assert bool(data_in(text, f"scenario-{index}")["notice"]) == needs_window
        assert (name in warning) == needs_window
    words = json.dumps([data_in(text, f"scenario-{k}") | {"files": 0} for k in range(len(names))])
    assert not re.search(r"\{do:|[Pp]ress (Space|Build|Goal|[A-Z]\b)", words)


def test_intended_runs_that_the_rules_do_not_carry_out_are_told(tmp_path, monkeypatch, capsys):
    def page_of(*words):
        assert main(["page", *words, "-o", "p.html"]) == 0
        data = data_in((tmp_path / "p.html").read_text(encoding="utf-8"), "scenario-0")
        return data["command"], bool(data["notice"]), "derive" in capsys.readouterr().err

    monkeypatch.chdir(tmp_path)
    (tmp_path / "idea.toml").write_text(TWO_RUNS)
    assert page_of("idea.toml") == ("pentagrid idea.toml", True, True)
    assert main(["derive", "idea.toml", "-o", "done.toml"]) == 0
    assert page_of("done.toml") == ("pentagrid done.toml", False, False)
    assert page_of("done.toml", "--run", "b") == ("pentagrid done.toml --run b", False, False)


@pytest.mark.parametrize(("tiling", "has_arrows"), [([5, 4], True), ([7, 3], False)])
def test_the_legend_has_an_arrow_only_if_paths_do(tmp_path, tiling, has_arrows):
    (tmp_path / "idea.toml").write_text(f"""format = 1
        automaton = {{ tiling = {tiling}, states = ["off", "on"] }}
        run = [{{ name = "a", state = "on", path = ["@1", "@", "@4"] }}]""")
    page = web_page([open_scenario(str(tmp_path / "idea.toml"))], {"overlay": "track"})
    data = data_in(page, "scenario-0")
    (sample,) = (shapes for name, _, shapes in data["legend"] if name == "Path")
    fills = [attributes["fill"] for _, attributes in sample]
    assert data["palette"]["track"] in fills
    assert (data["palette"]["arrow"] in fills) == has_arrows
    assert any(way["arrows"] for way in data["ways"]) == has_arrows


def test_an_authors_words_do_not_outlive_another_rule(tmp_path):
    stop = '[[stop]]\nstep = 0\ntext = "A glider."\n'
    (tmp_path / "mine.toml").write_text(open_scenario("life-glider").text + stop, encoding="utf-8")
    scenario = open_scenario(str(tmp_path / "mine.toml"), rule="B3/S")
    data = data_in(web_page([scenario], {}), "scenario-0")
    assert data["description"] == "It runs under the rule B3/S."
    assert "glider" not in json.dumps(data["tour"])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["flip-flop", "add"])
def test_under_two_states_nothing_speaks_of_red(name):
    data = data_in(web_page([open_scenario(name, kit="two-states")], {}), "scenario-0")
    assert not re.findall(r"\b[Rr]ed\b.*?\.", json.dumps(data | {"files": 0}))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["fork", "-o", "p.pdf"], "the ending must be one of .html"),
        (["fork", "frok", "-o", "p.html"], "no such file or bundled scenario"),
        (["fork", "-o", "p.html", "--detail", "instructions"], "only a program"),
        (["fork", "-o", "none/p.html"], "none"),
    ],
)
def test_a_mistake_is_told_and_leaves_no_file(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["page", *words]) != 0
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
