import csv
import json
import os
import shutil
import subprocess
from importlib.resources import files

import pytest
import reference
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.cli.main import COMMANDS
from pentagrid.geometry.cells import ball, cell_name, parse_cell
from pentagrid.scenario.checks.paper_runs import paper_runs


def result(*arguments):
    status, out, err = pentagrid(*arguments, "--json")
    assert (status, err) == (0, "")
    return json.loads(out, parse_int=lambda digits: int(digits) if len(digits) < 99 else digits)


def test_list_names_every_run_of_the_paper():
    names = {entry["name"] for entry in result("list")}
    assert {run.scenario for run in paper_runs()} < names
    assert names < set(pentagrid("list").out.split())


@pytest.mark.parametrize("name", ["fork", "selector-double", "loop-2-clockwise-double"])
def test_run_agrees_with_the_reference_stepper(name):
    railway = open_scenario(name).railway
    world, passes = dict(railway.cells()), []
    for step in range(1, 16):
        before, world = world, reference.step(world)
        passes += (
            {"step": step, "probe": probe, "cell": cell_name(cell)}
            for probe, cell in railway.probes.items()
            if world.get(cell) == 2 != before.get(cell)
        )
    printed = result("run", name, "--steps", 15)
    assert passes
    assert (printed["step"], printed["passes"]) == (15, passes)
    for key, state in (("blue", 1), ("red", 2)):
        assert printed[key] == [cell_name(c) for c in sorted(world) if world[c] == state]


def test_a_radius_limits_the_cells_but_not_the_locomotives():
    whole = result("run", "vertical-down-simple")
    near = result("run", "vertical-down-simple", "--radius", 2, "--around", "1 (3)")
    inside = set(map(cell_name, ball(parse_cell("1(3)"), 2)))
    assert near["blue"] == [cell for cell in whole["blue"] if cell in inside] != []
    assert (near["red"], near["locomotives"]) == ([], whole["red"])


def test_steps_may_be_of_any_size():
    steps, lap_of_ten = "1" + "0" * 5000 + "3", "loop-1-clockwise-simple"
    far = result("run", lap_of_ten, "--steps", steps, "--no-passes")
    assert far == result("run", lap_of_ten, "--steps", 3) | {"step": steps}


@pytest.mark.slow
def test_a_program_goes_wherever_a_scenario_does():
    status, out, err = pentagrid("run", "add", "--set", "X=1", "Y=2")
    assert (status, out) == (1, "")
    assert "--radius" in err
    assert "--around" in err
    lines = pentagrid("run", "add", "--set", "X=4", "y=1", "--radius", 1).out.splitlines()
    assert {"X = 4", "Y = 1"} < set(lines)
    front = result("run", "add", "--steps", "1e9", "--radius", 0)["locomotives"][0]
    rules = result("trace", "add", "--start", "1e9", "--steps", 2, "--cells", front)
    assert None not in rules[front]


def test_trace_gives_the_papers_table_in_every_form(tmp_path):
    asked = ("trace", "loop-1-clockwise-simple", "--steps", 6, "--cells", "1(5)", "0(0)")
    printed = paper_runs()[4].rows
    rows = {cell_name(cell): list(printed[cell]) for cell in (5, 0)}
    words = [[name, *map(str, row)] for name, row in rows.items()]
    assert result(*asked) == rows
    assert [line.split() for line in pentagrid(*asked).out.splitlines()[1:]] == words
    assert pentagrid(*asked, "-o", tmp_path / "t.csv") == (0, "", "")
    assert list(csv.reader((tmp_path / "t.csv").read_text().splitlines()))[1:] == words


def test_trace_says_where_no_rule_is_listed(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        'format = 1\ncells.red = ["1(1)", "1(2)", "1(3)", "1(4)", "1(5)"]'
    )
    assert result("trace", path, "--steps", 2, "--cells", "0(0)") == {"0(0)": [None, None]}


def test_a_latex_table_compiles_and_shows_its_numbers(tmp_path):
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")) and not os.environ.get("CI"):
        pytest.skip("needs pdflatex and pdftotext")
    asked = ("trace", "doubler", "--steps", 14, "--cells", "0(0)", "9" * 30 + "(1)")
    table = pentagrid(*asked, "--latex").out
    page = rf"\documentclass{{article}}\begin{{document}}{table}\end{{document}}"
    (tmp_path / "t.tex").write_text(page, encoding="ascii")
    subprocess.check_output(["pdflatex", "-interaction=batchmode", "t.tex"], cwd=tmp_path)
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "t.pdf", "-"], text=True)
    shown = [int(n) for line in text.splitlines() if "0(0)" in line for n in line.split()[1:]]
    assert shown == result(*asked)["0(0)"]


def test_verify_compares_every_number_and_reports_the_labels():
    status, out, _ = pentagrid("verify")
    assert status == 0
    assert "All 1,390 rule numbers in 29 runs agree" in out
    assert "table 21  3(1) -> 1(3)" in out


@pytest.mark.parametrize(
    ("altered", "message"),
    [
        (" 18 W WBWRB BWWBB W 2", "FAILED"),
        (" 18 W BWBWW BBWWB R 2", "17 and 18 are rotations of each other"),
    ],
)
def test_an_altered_rule_makes_verify_fail(tmp_path, altered, message):
    rules = files("pentagrid.assets").joinpath("rules.txt").read_text()
    (tmp_path / "rules.txt").write_text(rules.replace(" 18 W WBWRB BWWBB R 2", altered))
    status, out, err = pentagrid("verify", "--rules", tmp_path / "rules.txt")
    assert status == 1
    assert message in out + err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("verfy", "did you mean 'verify'"),
        ("doublr", "did you mean 'doubler'"),
        ("run fork --steps -1", "not a whole number"),
        ("run fork --around 1(1)", "--around needs --radius"),
        ("run fork --radius 13", "at most 12"),
        ("run fork --set X=1", "only a program"),
        ("run add --set X=1 x=2", "gives X twice"),
        ("run add --set X", "not NAME=VALUE"),
        ("run loop-1-clockwise-simple --steps 1e30", "--no-passes"),
        ("trace fork --steps 1 --cells 1(6)", "sectors go from 1 to 5"),
        ("trace fork --steps 1e30 --cells 0(0)", "at most 1,000,000 entries"),
        ("trace fork --steps 1 --cells 0(0) -o table.doc", "ending must be one of"),
    ],
)
def test_a_mistake_gets_a_message_and_a_failing_status(arguments, message):
    status, out, err = pentagrid(*arguments.split())
    assert status != 0
    assert out == ""
    assert message in err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_explains_itself(command):
    assert f"  {command} " in pentagrid("--help").out
    status, out, _ = pentagrid(command, "--help")
    assert status == 0
    assert out.startswith(f"usage: pentagrid {command}")


def test_the_list_names_no_action_that_its_reader_cannot_take():
    assert "{do:" not in pentagrid("list", "--json").out
