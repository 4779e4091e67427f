"""Life-like rules and tables, against plain steppers, published populations and known periods."""

import json
import random
from itertools import permutations
from pathlib import Path

import pytest
from command import pentagrid as command

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.stepping import dense
from pentagrid.automaton.stepping.cell_states import CellStates
from pentagrid.automaton.stepping.simulation import Simulation
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.tiling import Tiling

STARTS = json.loads((Path(__file__).parents[1] / "files" / "starts.json").read_text())
COLOURS = {"B": "blue", "G": "green", "R": "red", "on": "on"}


def plain_step(cells, around, fate):
    near = {other for cell in cells for other in (cell, *around(cell))}
    after = {c: fate(cells.get(c, 0), [cells.get(o, 0) for o in around(c)]) for c in near}
    return {cell: state for cell, state in after.items() if state}


def scene(tmp_path, automaton, rest=""):
    (path := tmp_path / "scene.toml").write_text(f"format = 1\n[automaton]\n{automaton}\n{rest}")
    return path


@pytest.mark.parametrize("start", STARTS, ids=lambda start: start["rule"])
def test_the_known_starts_are_bundled_and_behave_as_known(start, tmp_path):
    table = f'rule = "{start["rule"].removesuffix(".txt")}"\n'
    table += f"tiling = {start['tiling']}" if "tiling" in start else ""
    cells = "".join(f"{COLOURS[k]} = {json.dumps(v)}\n" for k, v in start["cells"].items())
    run = pentagrid.load(scene(tmp_path, table, f"[cells]\n{cells}"))
    bundled = (n for n in pentagrid.bundled() if n.startswith(("five", "hepta", "life")))
    assert (first := run.cells()) in (pentagrid.load(name).cells() for name in bundled)
    for population in start.get("populations", ()):
        assert run.population == population
        run.step()
    for step in range(1, start.get("period", 0) + 1):
        run.step()
        assert (run.cells() == first) == (step == start["period"])


@pytest.mark.parametrize(("name", "settled"), [("life-oscillator", 3), ("life-squares", 62)])
def test_the_oscillators_have_period_5(name, settled):
    run = pentagrid.load(name)
    run.step(settled)
    first = run.cells()
    run.step(1)
    assert run.cells() != first
    run.seek(settled + 5 * 10**30)
    assert run.cells() == first


@pytest.mark.parametrize("name", ["life-glider", "life-triangles", "generations-glider"])
def test_the_gliders_travel(name):
    scenario = open_scenario(name)
    simulation = Simulation(scenario.automaton, scenario.configuration)
    simulation.advance(400)
    assert 0 < len(simulation.cells()) < 20
    assert min(map(scenario.tiling.level, simulation.cells())) > 50


@pytest.mark.parametrize("far", [False, True], ids=["centre", "far"])
@pytest.mark.parametrize(
    ("orders", "neighbourhood", "births", "survivals", "states"),
    [
        ((7, 3), "moore", [2], [2, 3], 2),
        ((5, 4), "moore", [2, 10], [3], 2),
        ((4, 5), "sides", [1], [1, 2], 4),
        ((3, 8), "moore", [3, 11], [4, 12], 3),
        ((12, 3), "moore", [2], [1], 5),
    ],
)
def test_both_steppers_agree_with_a_plain_one(
    orders, neighbourhood, births, survivals, states, far
):
    def fate(state, around):
        lives = state < 2 and around.count(1) in (survivals if state else births)
        return 1 if lives else (state + 1) % states if state else 0

    tiling, rng = Tiling.of(*orders), random.Random(1)
    written = "B{},/S{},/C{}".format(*(",".join(map(str, n)) for n in (births, survivals)), states)
    automaton = automaton_named(written, tiling, neighbourhood)
    cells = {c: 1 for c in tiling.ball(10**40 * far, 2) if rng.random() < 0.5}
    world, arrays = World(cells, automaton.rules), CellStates.of(cells)
    simulation, seen = Simulation(automaton, FiniteConfiguration(cells)), [cells]
    while len(seen) < 9 and len(cells) < 1500:
        seen.append(cells := plain_step(cells, automaton.neighbours, fate))
        world.run(1)
        arrays = dense.step(arrays, automaton.rules)
        simulation.advance()
        assert world.cells() == dict(arrays.items()) == simulation.cells() == cells
    for step in reversed(range(len(seen))):
        simulation.seek(step)
        assert simulation.cells() == seen[step]


@pytest.mark.parametrize("symmetry", ["rotate", "rotate-reflect", "permute"])
@pytest.mark.parametrize("seed", range(3))
def test_a_table_agrees_with_its_expansion(symmetry, seed):
    rng, variables = random.Random(seed), {"a": (0, 1, 2), "b": (1, 2)}
    lines = [[rng.choice("12"), *rng.choices("0012ab", k=5)] for _ in range(30)]
    lines += [["0", "b", "0", "0", "0", "0"], ["0", "b", "b", "0", "a", "0"]]
    lines = [
        [*line, rng.choice([t for t in "012ab" if t.isdigit() or t in line])] for line in lines
    ]
    turns = [[(k + n) % 5 for n in range(5)] for k in range(5)]
    orders = {"rotate": turns, "permute": list(permutations(range(5)))}
    orders["rotate-reflect"] = turns + [order[::-1] for order in turns]
    expanded = {}
    for line in lines:
        for b in variables["b"]:
            for a in variables["a"]:
                own, *around, after = (int({"a": a, "b": b}.get(term, term)) for term in line)
                for order in orders[symmetry]:
                    expanded.setdefault((own, *(around[k] for k in order)), after)
    head = f"@TABLE\ntiling:{{5,4}}\nn_states:3\nneighborhood:vonNeumann\nsymmetries:{symmetry}\n"
    text = head + "var a={0,1,2}\nvar b={1,2}\n" + "\n".join(map(",".join, lines))
    automaton = read_rule(text, "test.rule")
    cells = {cell: state for cell in range(60) if (state := rng.randrange(3))}
    world, arrays = World(cells, automaton.rules), CellStates.of(cells)
    for _ in range(3):
        cells = plain_step(cells, automaton.neighbours, lambda s, n: expanded.get((s, *n), s))
        world.run(1)
        arrays = dense.step(arrays, automaton.rules)
        assert world.cells() == dict(arrays.items()) == cells


def test_256_states_with_120_neighbours_take_no_table():
    anything = "".join(f"var v{k}={{{','.join(map(str, range(256)))}}}\n" for k in range(120))
    line = ",".join(["255", *(f"v{k}" for k in range(120)), "7"])
    text = f"@TABLE\ntiling:{{12,12}}\nn_states:256\nsymmetries:permute\n{anything}{line}"
    simulation = Simulation(read_rule(text, "wide.rule"), FiniteConfiguration({0: 255, 1: 9}))
    simulation.advance(5)
    assert simulation.cells() == {0: 7, 1: 9}


def test_the_papers_table_can_be_written_out_and_broken(tmp_path):
    command("rule", "-o", path := tmp_path / "mine.rule")
    for name in ("doubler", "tour"):
        ours, papers = pentagrid.load(name, rule=path), pentagrid.load(name)
        assert ours.passes(150) == papers.passes(150)
        assert ours.cells() == papers.cells()
    assert command("compute", "add", "--rule", path) == command("compute", "add")
    assert command("run", "one-bit", "--rule", path, "--radius", 1).status == 0
    path.write_text(path.read_text().replace("2  # rule 162,", "0  # rule 162,"))
    broken = pentagrid.load("doubler", rule=path)
    broken.step(9)
    papers = pentagrid.load("doubler")
    papers.step(9)
    assert broken.cells() != papers.cells()
    for name in ("add", "one-bit"):  # with a broken doubler, their jumps would not be exact
        refused = command("run", name, "--rule", path, "--radius", 1)
        assert (refused.status, "--theorem" in refused.err) == (1, True)


def test_run_and_trace_speak_of_states_and_population():
    data = json.loads(command("run", "life-glider", "--steps", 3, "--radius", 1, "--json").out)
    assert data["population"] == 17 > len(data["cells"]["on"])
    assert json.loads(command("run", "add", "--radius", 1, "--json").out)["population"] is None
    rows = json.loads(command("trace", "life-glider", "--steps", 1, "--cells", "@", "--json").out)
    assert rows == {"0(0)": ["N3"]}


@pytest.mark.parametrize("form", ["pdf", "svg", "eps", "png", "tex"])
@pytest.mark.parametrize("projection", ["disc", "band"])
def test_every_format_draws_another_tiling(form, projection, tmp_path, raster):
    path = scene(tmp_path, 'tiling = [4, 5]\nrule = "B3/S"', '[cells]\n1 = "@"')
    out = tmp_path / f"a.{form}"
    pentagrid.load(path).save_figure(out, projection=projection, rotation=0, depth=3)
    image = raster(out, 50)
    assert image[len(image) // 2, image.shape[1] // 2] == pytest.approx((31, 78, 156), abs=8)


TABLE = "@RULE t\n@TABLE\ntiling:{7,3}\nn_states:2\nsymmetries:rotate\n"


@pytest.mark.parametrize(
    ("automaton", "table", "place", "cause"),
    [
        ('tiling = [4, 4]\nrule = "B3/S"', "", "scene.toml, line 3", "flat"),
        ('tiling = [5, 3]\nrule = "B3/S"', "", "scene.toml, line 3", "sphere"),
        ('rule = "B03/S"', "", "scene.toml, line 3", "B0"),
        ('rule = "t.rule"', TABLE + "0,0,0,0,0,0,0,0,1", "t.rule, line 6", "must stay"),
        ('rule = "t.rule"\ntiling = [5, 4]', TABLE, "t.rule, line 3", "for {7,3}"),
        ('rule = "t.rule"', TABLE.replace("rotate", "rotate4"), "t.rule, line 5", "square"),
        ('rule = "B2/S"\n[parts]\nf = "fork"', "", "scene.toml, line 4", "no kit"),
        ('rule = "B2/S"\n[cells]\nred = "@"', "", "scene.toml, line 5", "no state"),
    ],
)
def test_bad_input_gets_its_file_line_and_cause(automaton, table, place, cause, tmp_path):
    (tmp_path / "t.rule").write_text(table)
    result = command("run", scene(tmp_path, automaton))
    assert (result.status, place in result.err, cause in result.err) == (1, True, True), result.err


def test_at_the_limit_of_cells_the_run_stops_whole(monkeypatch):
    monkeypatch.setattr(dense, "MAX_CELLS", 3000)
    run = pentagrid.load("life-growth")
    for _ in range(2):
        with pytest.raises(pentagrid.PentagridError, match="3,000 cells"):
            run.step(100)
    again = pentagrid.load("life-growth")
    again.step(run.time)
    assert run.cells() == again.cells()
    assert 1500 < run.population <= 3000
    assert command("run", "life-growth", "--steps", 100).err.endswith("3,000 cells\n")
