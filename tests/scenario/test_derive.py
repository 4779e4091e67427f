"""Rules derived from intended runs, held against the paper and against plain steppers."""

import json
import subprocess
import sys
import tomllib
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
import reference
from command import pentagrid as command

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.automaton.deriving import solving
from pentagrid.geometry.cells import cell_name, neighbours, parse_cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.railway.kit import bundled_kits, paper_kit
from pentagrid.railway.track import Track
from pentagrid.scenario.checks.verify import scenes

CASES = Path(__file__).parents[1] / "files" / "cases"
CROSSING, LOOP = CASES / "direct-crossing.toml", CASES / "two-state-loop.toml"
NAMES = ["white", "blue", "red"]
NEVER = {3, 8, 9, 22, 33, 120, 121, 128, 131, 138, 139, 218, 242, 297, 299, 303, 325, 327}


def as_frame(cells):
    return {NAMES[s]: [cell_name(c) for c in cells if cells[c] == s] for s in {*cells.values()}}


def stepper(lines, tiling=None):
    """A plain stepper for lines of letters, which turns each by the geometry's own rotation."""
    tiling, table = tiling or Tiling.of(5, 4), {}
    for line in lines:
        own, *around, after = map("WBR".index, line.replace(" ", ""))
        for _ in range(tiling.p):
            assert table.setdefault((own, *around), after) == after
            around = [around[k] for k in tiling.rotation()]

    sees = cache(lambda cell: (cell, *tiling.neighbours(cell)))

    def step(cells):
        near = {other for cell in cells for other in sees(cell)}
        seen = {c: tuple([cells.get(o, 0) for o in sees(c)]) for c in near}
        return {c: state for c in near if (state := table.get(seen[c], seen[c][0]))}

    return step


PAPERS = [word + "WBR"[after] for word, (_, after) in reference.TABLE.items()]


@pytest.mark.slow
def test_the_papers_scenes_give_back_the_papers_rules():
    runs, used = [], set()
    for name in scenes():
        frames = [dict(open_scenario(name).railway.cells())]
        while (after := reference.step(frames[-1])) not in frames:
            frames.append(after)
        for cells in frames:
            near = {other for cell in cells for other in (cell, *neighbours(cell))}
            used |= {reference.lookup(cells, cell)[0] for cell in near}
        runs.append({"name": name, "frames": list(map(as_frame, [*frames, after]))})
    found = pentagrid.derive({"automaton": {"states": NAMES}, "run": runs})
    assert found.conflicts == []
    numbers = []
    for rule in found.rules:
        word = rule["rule"].replace(" ", "")
        number, after = reference.TABLE.get(word[:-1], (None, "WBR".index(word[0])))
        assert "WBR"[after] == word[-1]
        numbers += [number] if number else []
    assert sorted(numbers) == sorted({1, *used} - {None}) == sorted({*range(1, 353)} - NEVER)


def test_seven_more_rules_cross_two_roads_and_keep_the_papers(tmp_path):
    status, out, _ = command("derive", CROSSING, "-o", tmp_path / "x.toml", "--json")
    data, file = json.loads(out), tomllib.loads(CROSSING.read_text())
    assert (status, data["conflicts"], data["marks"]) == (0, [], {})
    changing = [rule["rule"] for rule in data["rules"] if rule["state"] != rule["next"]]
    bundled = open_scenario("direct-crossing").automaton.table.transitions[352:]
    assert len(changing) == 7 and changing == [rule.text for rule in bundled]
    groups = [*dict.fromkeys((rule["run"], rule["kind"]) for rule in data["rules"])]
    kinds = "motion, same state", "motion"
    assert groups == [(None, "conservative"), *((run, kind) for run in "ab" for kind in kinds)]
    step, still = (
        stepper(PAPERS + changing),
        dict.fromkeys(map(parse_cell, file["cells"]["blue"]), 1),
    )
    for run in file["run"]:
        for here, there in pairwise(map(parse_cell, run["path"])):
            assert step(still | {here: 2}) == still | {there: 2}
        shown = command("run", tmp_path / "x.toml", "--run", run["name"], "--steps", 9, "--json")
        assert json.loads(shown.out)["cells"]["red"] == [run["path"][9]]
    assert pentagrid.load(tmp_path / "x.toml").state(file["run"][0]["path"][0]) == "red"
    assert command("verify", "--rules", tmp_path / "x.rule").status == 0
    assert command("check", tmp_path / "x.toml").status == 0
    table = (tmp_path / "x.rule").read_text()
    (tmp_path / "x.rule").write_text(table.replace(changing[-1], changing[-1][:-1] + "R"))
    status, out, _ = command("check", tmp_path / "x.toml")
    assert (status, "1(5) must turn white (run b, step 8), but it stays red" in out) == (1, True)


def test_the_bundled_crossing_runs_both_roads_under_a_plain_stepper():
    scenario, run = open_scenario("direct-crossing"), pentagrid.load("direct-crossing")
    step = stepper(PAPERS + [rule.text for rule in scenario.automaton.table.transitions[352:]])
    first = cells = dict(scenario.railway.cells())
    passed = []
    while not passed or cells != first:
        cells = step(cells)
        (red,) = (cell for cell in cells if cells[cell] == 2)
        passed.append(red)
        run.step()
        assert run.locomotives() == [cell_name(red)]
    assert len(passed) == len({*passed}) and {*scenario.railway.probes.values()} < {*passed}
    kind = scenario.kit.kinds["direct-crossing"]
    assert not any(map(kind.takes_double, kind.entries))


def test_a_rule_that_would_break_a_long_track_is_a_conflict():
    track = Track((1, 0), "2222" + "2121" + "2222")
    cells = dict.fromkeys(paper_kit().milestones(track), 1)
    near = {other for cell in cells for other in neighbours(cell)} - cells.keys()
    cell = min(cell for cell in near if reference.lookup(cells, cell)[0] is None)
    frames = [as_frame(cells), as_frame(cells | {cell: 2})]
    conflicts = pentagrid.derive({"run": [{"name": "a", "frames": frames}]}).conflicts
    assert any(c["second"].get("reason", "").startswith(("the ", "ring ")) for c in conflicts)


def test_a_conflict_gives_both_cells_and_writes_only_its_figure(tmp_path, raster):
    out, figure = tmp_path / "out.toml", tmp_path / "conflict.png"
    status, text, _ = command("derive", LOOP, "-o", out, "--json", "--draw", figure)
    first, second = (json.loads(text)["conflicts"][0][key] for key in ("first", "second"))
    assert (status, [*tmp_path.iterdir()]) == (1, [figure])
    assert [(c["run"], c["step"], c["cell"], c["next"]) for c in (first, second)] == [
        ("round", 0, "2(1)", "blue"),
        ("round", 0, "0(0)", "white"),
    ]
    image = raster(figure, 50).astype(int)
    blue, half = image[..., 2] - image[..., 0] > 100, image.shape[1] // 2
    (y1, x1), (y2, x2) = (
        [axis.mean() / half for axis in side.nonzero()] for side in (blue[:, :half], blue[:, half:])
    )
    assert (y1, x1) == pytest.approx((y2, x2), abs=0.04)  # turned so that they look alike


@pytest.mark.parametrize(
    ("orders", "level", "states"), [((5, 4), 0, 2), ((7, 3), 2, 3), ((8, 3), 1, 2)]
)
def test_solving_leaves_marks_that_work_and_are_each_needed(orders, level, states):
    tiling, file = Tiling.of(*orders), tomllib.loads(LOOP.read_text())
    file["automaton"] = {"tiling": orders, "states": NAMES[:states]}
    (run,) = file["run"]
    run["state"] = NAMES[states - 1]
    if level:
        places = range(tiling.level_size(level))
        run["path"] = [tiling.cell_name(tiling.cell_on(level, k)) for k in places]
    found = pentagrid.derive(file, solve=True)
    assert (found.search, found.conflicts, {*found.marks.values()}) == ("solved", [], {"blue"})
    step = stepper([rule["rule"] for rule in found.rules], tiling)
    still = dict.fromkeys(map(tiling.parse_cell, found.marks), 1)
    assert step(still) == still
    for here, there in pairwise(map(tiling.parse_cell, run["path"] + run["path"][:1])):
        assert step(still | {here: states - 1}) == still | {there: states - 1}
    for mark in found.marks:
        assert pentagrid.derive(
            file | {"cells": {"blue": [*found.marks.keys() - {mark}]}}
        ).conflicts
    automaton = found.automaton()
    automaton.step(len(run["path"]) * 10**9 + 3)
    assert automaton.cells() == found.marks | {run["path"][3]: run["state"]}


def test_solving_tells_none_from_giving_up(tmp_path, monkeypatch):
    both_ways = LOOP.read_text() + '[[run]]\nname = "b"\nstate = "blue"\npath = ["1(1)", "0(0)"]'
    (path := tmp_path / "a.toml").write_text(both_ways)
    status, out, _ = command("derive", path, "--solve")
    assert (status, "None exists in this region" in out) == (1, True)
    status, out, _ = command("derive", LOOP, "--solve", "--time-limit", "1e-9")
    assert (status, "Gave up" in out) == (1, True)
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    assert "pentagrid[solve]" in command("derive", LOOP, "--solve").err


def test_a_run_may_be_several_cells_long():
    file = tomllib.loads(LOOP.read_text())
    file["automaton"]["states"] = NAMES
    file["run"][0] |= {"state": "red", "length": 3}
    path, automaton = file["run"][0]["path"], pentagrid.derive(file, solve=True).automaton()
    automaton.step(9)
    assert {c for c, state in automaton.cells().items() if state == "red"} == {path[9], *path[:2]}


@pytest.mark.parametrize("view", ["zoom = 2", "step = 4"])
def test_the_output_opens_on_the_first_step_of_the_first_run(view, tmp_path):
    text = LOOP.read_text().replace("format = 1", f"format = 1\nview = {{ {view} }}")
    (path := tmp_path / "a.toml").write_text(text)
    assert command("derive", path, "--solve", "-o", out := tmp_path / "b.toml").status == 0
    assert (open_scenario(str(out)).view.step, pentagrid.load(out).state("1(1)")) == (0, "blue")
    assert (command("check", out).status, "table" in out.read_text()) == (0, False)


def test_derive_never_overwrites_what_it_reads(tmp_path):
    command("rule", "-o", tmp_path / "b.rule")
    (path := tmp_path / "a.toml").write_text(CROSSING.read_text().replace('"paper"', '"b.rule"'))
    before = {file: file.read_text() for file in tmp_path.iterdir()}
    for name in ("a.toml", "b.toml", "c.rule"):
        assert command("derive", path, "-o", tmp_path / name).status == 1
    assert {file: file.read_text() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("edited", [False, True])
def test_derive_replaces_its_own_table_but_never_a_users(edited, tmp_path):
    out = tmp_path / "mine.toml"
    table = tmp_path / "mine.rule"
    if edited:
        assert command("derive", LOOP, "--solve", "-o", out).status == 0
        assert command("derive", CROSSING, "-o", out).status == 0
        assert command("derive", CROSSING, "-o", out).status == 0
    with table.open("a") as file:
        file.write("# A week of my work.\n")
    before = {file: file.read_text() for file in tmp_path.iterdir()}
    status, _, err = command("derive", CROSSING, "-o", out)
    assert (status, "move mine.rule away" in err) == (1, True)
    assert {file: file.read_text() for file in tmp_path.iterdir()} == before


def test_the_time_limit_holds_while_a_wide_problem_is_still_being_built(monkeypatch):
    looked_up = []
    real = Tiling.neighbours
    intent = open_scenario(str(CASES / "wide-solve.toml")).intent
    monkeypatch.setattr(Tiling, "neighbours", lambda *call: looked_up.append(0) or real(*call))
    # By this clock, each look at a cell's neighbours takes a second. The whole takes 130,000.
    monkeypatch.setattr(solving, "monotonic", lambda: len(looked_up))
    assert solving.find_marks(intent, {}, 2, 100, lambda words: None).verdict == "gave-up"
    assert 100 < len(looked_up) < 110


@pytest.mark.skipif(sys.platform == "win32", reason="it sends itself a POSIX signal")
def test_ctrl_c_inside_the_solver_is_a_keyboard_interrupt_each_time():
    # Fifteen pigeons in ten holes keep the solver busy, so that the signal comes while it works.
    script = """
import itertools, os, signal, subprocess
from pentagrid.automaton.deriving import solving
signal.signal(signal.SIGINT, signal.default_int_handler)
for _ in range(2):
    formula = solving._Formula(10, solving._Clock(60, lambda words: None))
    formula.add_free_cells(range(300, 315), ())
    for pair in itertools.combinations(range(300, 315), 2):
        formula.add_difference([pair])
    try:
        subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"])
        formula.solution()
    except KeyboardInterrupt:
        print("interrupted")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["interrupted"] * 2, "")


@pytest.mark.parametrize(
    ("run", "line", "cause"),
    [
        ('state = "red"\npath = ["0(0)", "1(1)"]', 2, "needs a name"),
        ('name = "a"', 2, "needs frames"),
        ('name = "a"\nstate = "rde"\npath = ["0(0)", "1(1)"]', 4, "no state is called 'rde'"),
        ('name = "a"\nstate = 2\npath = ["0(0)",\n"9(1)"]', 6, "not a neighbour"),
        ('name = "a"\nstate = 2\nclosed = true\npath = ["@", "1(1)", "3(1)"]', 6, "not a neigh"),
        ('name = "a"\nstate = 2\npath = ["0(0)"]', 5, "two cells"),
        ('name = "a"\nstate = 2\npath = ["0(0)", "1(1)"]\nlength = 2', 6, "from 1 to 1"),
        ('name = "a"\nframes = [{}]\npath = []', 5, "either frames"),
        ('name = "a"\n[[run.frames]]\n[[run.frames]]\nrde = "@"', 6, "no state"),
        ('name = "a"\nframes = []', 4, "expected frames"),
        ('name = "a"\nframes = [{}]\n[[run]]\nname = "A"\nframes = [{}]', 5, "already a run"),
        ('name = "a"\nframes = [{}]\n[parts]\nf = "fork"', 2, "no tracks or parts"),
    ],
)
def test_a_bad_run_gets_its_line_and_cause(run, line, cause, tmp_path):
    (path := tmp_path / "a.toml").write_text(f"format = 1\n[[run]]\n{run}")
    status, _, err = command("derive", path)
    assert (status, f"a.toml, line {line}" in err, cause in err) == (1, True, True), err


def test_python_sets_what_a_neighbourhood_becomes():
    run = pentagrid.load("doubler")
    run.step(8)
    run.set_rule("0(0)", "white")
    assert (run.time, run.rule("0(0)"), run.state("0(0)")) == (8, 162, "red")
    run.step()
    assert (run.state("0(0)"), pentagrid.load("doubler").trace("0(0)", 9)["0(0)"][8]) == (
        "white",
        162,
    )
    for name, cell in (("doubler", "999(4)"), ("life-glider", "@"), ("add", "@")):
        with pytest.raises(pentagrid.PentagridError):
            pentagrid.load(name).set_rule(cell, 1)


def numbers(*arguments):
    lines = command("rule", *arguments).out.splitlines()
    return {int(line.split("# rule ")[1].split(",")[0]) for line in lines if "# rule " in line}


def test_rule_lists_what_scenarios_use_and_never_use():
    assert numbers("--unused-by", *scenes()) == NEVER
    assert numbers("--used-by", "direct-crossing") > {*range(353, 360)}
    assert numbers("direct-crossing", "--unused-by", "doubler") > {*range(353, 360)}
    assert "still moves" in command("rule", "--used-by", "doubler", "--steps", 3).err
    assert "W WBWRB BWWBB R  # rule 18" in command("rule", "--letters").out


def test_the_fixed_switch_uses_four_more_rules_at_a_cut_end():
    idle = open_scenario("fixed-switch-left-simple").kit.kinds["fixed-switch"].cells
    idle, applied = idle | dict.fromkeys(map(parse_cell, ["20(5)", "54(5)"]), 1), set()
    for start in (["8(5)"], ["8(5)", "3(5)"]):
        cells = idle | dict.fromkeys(map(parse_cell, start), 2)
        for _ in range(4):
            applied.add(reference.lookup(cells, parse_cell("8(5)"))[0])
            cells = reference.step(cells)
    assert applied >= {121, 128, 131, 139}


@pytest.mark.slow
def test_any_table_compiles_as_latex(tmp_path, tool):
    odd = '[automaton]\nstates = ["_", "$", "ж"]\n[[run]]\nname = "100% {\\\\bye} ж"\n'
    (tmp_path / "a.toml").write_text(f'format = 1\n{odd}frames = [{{1 = "@"}}, {{}}]', "utf-8")
    assert command("derive", tmp_path / "a.toml", "-o", tmp_path / "b.toml").status == 0
    tables = ["paper", "heptagrid-4-states", CASES / "bound-variables.rule", tmp_path / "b.rule"]
    for k, table in enumerate(tables):
        assert command("rule", table, "-o", tmp_path / f"t{k}.tex").status == 0
    inputs = "".join(rf"\input{{t{k}}}" for k in range(len(tables)))
    (tmp_path / "n.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
    )
    assert "Overfull" not in tool("pdflatex", "-halt-on-error", "n.tex", cwd=tmp_path)
    text = tool("pdftotext", "-layout", tmp_path / "n.pdf", "-")
    assert "18 WWBWRBBWWBBR" in text and "100% {\\bye}" in text


def test_trace_takes_a_number_of_columns():
    asked = "trace", "doubler", "--steps", 12, "--cells", "0(0)", "--columns", 4
    assert command(*asked, "--latex").out.count("{l|rrrr}") == 3
    assert command(*asked).status == 2


IDEA = (CASES / "kind-idea.toml").read_text()
IN_A_CIRCUIT = """format = 1
use = ["part.toml"]
automaton.rule = "part.rule"
parts = { feed = "fork", half = "every-other" }
wires = { "feed.left" = "feed.in", "feed.right" = "half.in" }
locomotives.simple = ["feed.in"]
probes = { in = "half.in", out = "half.out" }
"""


def test_a_derived_kind_lets_every_other_locomotive_through(tmp_path):
    out = tmp_path / "part.toml"
    status, text, _ = command("derive", CASES / "kind-idea.toml", "--solve", "-o", out, "--json")
    data = json.loads(text)
    assert (status, data["kind"]["name"], data["kind"]["colour-cell"]) == (0, "every-other", "1(4)")
    assert command("check", out).status == 0
    (tmp_path / "circuit.toml").write_text(IN_A_CIRCUIT)
    railway = open_scenario(str(tmp_path / "circuit.toml")).railway
    step = stepper(PAPERS + [rule["rule"] for rule in data["rules"]])
    cells = dict(railway.cells())
    passed = []
    while len(passed) < 6:
        cells = step(cells)
        passed += [name for name, cell in railway.probes.items() if cell in cells]
    assert passed == ["in", "out", "in"] * 2


@pytest.mark.slow
def test_a_kind_is_derived_for_two_states_and_keeps_that_kit_working(tmp_path):
    idea = tomllib.loads(IDEA) | {"kit": "two-states", "cells": {}}
    del idea["kind"]["colour-cell"]
    path = ["4(1)", "1(1)", "0(0)", "1(3)", "3(3)"]
    idea["run"] = [{"name": "through", "state": "blue", "path": path}]
    found = pentagrid.derive(idea, solve=True)
    assert [event.probe for event in found.automaton().passes(20)] == ["out"]
    found.save(tmp_path / "plain.toml")
    assert command("check", tmp_path / "plain.toml").status == 0
    asked = ("compute", "add", "--kit", "two-states", "--json")
    assert command(*asked, "--rule", tmp_path / "plain.rule").out == command(*asked).out != ""


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('name = "every-other"', "", 3, "needs its `name`"),
        ('"1(3)", "3(3)", "8(3)"]', '"1(2)", "3(2)", "8(2)"]', 6, "no run goes through 3(2)"),
        ('blue = ["1(4)"]', 'blue = ["1(4)", "8(3)"]', 6, "8(3) is track, but is not white"),
        ('colour-cell = "1(4)"', "", 3, "give no part that works"),
        ("format = 1", 'format = 1\nautomaton.states = ["white", "blue", "red"]', 4, "must add to"),
    ],
)
def test_a_kind_that_cannot_be_made_gets_its_line_and_cause(old, new, line, cause, tmp_path):
    (path := tmp_path / "a.toml").write_text(IDEA.replace(old, new))
    status, _, err = command("derive", path, "--solve")
    assert (status, f"a.toml, line {line}" in err, cause in err) == (1, True, True), err


def test_rule_prints_a_kits_table_in_its_letters():
    for name in ("two-states", bundled_kits()["two-states"]):
        lines = command("rule", name, "--letters").out.splitlines()
        rules = [line.partition("#")[0].strip() for line in lines if "# rule " in line]
        assert (len(rules), set("".join(rules))) == (60, set("WB "))
        assert rules[0] == "W WBBWW BWWWW B"
    assert set() < numbers("two-states", "--used-by", "toggle") < set(range(1, 61))
