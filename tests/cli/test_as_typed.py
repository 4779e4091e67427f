"""Command lines and files as strangers and their shells give them."""

import errno
import json
from pathlib import Path

import pytest
from command import pentagrid

import pentagrid as api
from pentagrid.api import open_scenario
from pentagrid.cli.parser import Parser

NUMBERED = "1. inc X\n2. dec X else 4\n3. goto 2\n4. halt\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_single_quotes_that_cmd_passes_through_are_dropped():
    quoted = pentagrid("trace", "'doubler'", "--steps", "'3'", "--cells", "'0(0)'", "'1(2)'")
    assert quoted == pentagrid("trace", "doubler", "--steps", 3, "--cells", "0(0)", "1(2)")
    assert quoted.status == 0


def test_negative_numbers_american_options_and_titles():
    parser = Parser()
    parser.add_argument("--offset", nargs=2, type=float)
    parser.add_argument("--neighbours")
    parser.add_argument("--title")
    args = parser.read(["--offset", "-1e-15", "-2.E+1", "--neighbors=center", "--title", "'a'"])
    assert vars(args) == {"offset": [-1e-15, -20], "neighbours": "center", "title": "'a'"}


@pytest.mark.parametrize("words", ["--set X=1 Y=2 add --json", "--json --set X=1 --set Y=2 add"])
def test_settings_may_come_before_the_program(words):
    assert json.loads(pentagrid("compute", *words.split()).out)["registers"] == {"X": 3, "Y": 0}


def test_a_closed_pipe_on_windows_is_a_closed_pipe(monkeypatch):
    def write(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("builtins.print", write)
    assert pentagrid("list") == (141, "", "")


def test_a_text_file_is_told_by_what_it_holds():
    Path("program.txt").write_text(NUMBERED)
    Path("scene.txt").write_text('# dot\nformat = 1\n[cells]\nred = ["0(0)"]')
    assert api.load("program.txt").compute() == {"X": 0}
    assert api.load("scene.txt").cells() == {"0(0)": "red"}


def test_american_spellings_in_a_file():
    Path("a.toml").write_text(
        'format = 1\n[parts]\ng = { kind = "sensor", color = "red" }\n[view]\ncenter = "2(1)"'
    )
    scenario = open_scenario("a.toml")
    assert (scenario.railway.part("g").red, scenario.view.centre) == (True, 6)
    assert open_scenario("loop-1-counterclockwise-simple").source == "loop-1-anticlockwise-simple"
    Path("a.toml").write_text('format = 1\n[view]\ncenter = "2(1)"\ncentre = "1(1)"')
    assert "line 4, view.centre: already given as 'center'" in pentagrid("run", "a.toml").err


@pytest.mark.parametrize("table", ["[view]", "[parts]", "[probes]", "[cells]", "[[track]]"])
def test_a_title_below_a_table_is_told_to_move_up(table):
    Path("a.toml").write_text(f'format = 1\n{table}\ntitle = "Mine"\n')
    status, _, err = pentagrid("run", "a.toml")
    assert status == 1 and "a.toml, line 3" in err and "move it up" in err


@pytest.mark.parametrize(
    ("line", "warned"),
    [
        (r'title = "$\theta$"', True),
        (r'title = "a \neq b"', True),
        (r'description = "2 \times 3"', True),
        (r"title = '$\theta$'", False),
        (r'title = "$\\theta$"', False),
        (r'description = "One.\n\nTwo."', False),
    ],
)
def test_tex_in_double_quotes_is_warned_of(line, warned):
    Path("a.toml").write_text(f"format = 1\n{line}\n")
    status, _, err = pentagrid("run", "a.toml")
    assert status == 0 and ("a.toml, line 2" in err and "TeX" in err) == warned
