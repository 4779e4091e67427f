"""The player's cells against Python's."""

import json
import random
import re

import pytest
import reference
from seeds import seeds

from pentagrid.api import bundled, new, open_scenario
from pentagrid.figures.web import rules
from pentagrid.figures.web.document import web_page
from pentagrid.geometry.tiling import Tiling
from pentagrid.guide.director import Guide
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

STATES_AT = "([step, cells]) => { pentagrid.seek(step); return cells.map(pentagrid.state); }"


def assert_same_cells(page, scenario, steps):
    """All cells that are alive at any of the steps, and those round some of them."""
    simulation = ScenarioRun(scenario)
    tiling = scenario.tiling
    moments = {}
    for step in sorted(steps):
        simulation.seek(step)
        moments[step] = simulation.cells()
    alive = sorted(set().union(*moments.values()))
    cells = sorted({*alive, *(other for cell in alive[::40] for other in tiling.sides(cell))})
    names = list(map(tiling.cell_name, cells))
    states = scenario.automaton.states
    assert cells
    for step in steps:
        wanted = [states[moments[step].get(cell, 0)].name for cell in cells]
        assert page.evaluate(STATES_AT, [str(step), names]) == wanted, (scenario.source, step)
        assert page.evaluate("String(pentagrid.time)") == str(step)
    return moments


def assert_true_recording(page, scenario, text, most=12):
    data = json.loads(re.search(r'id="scenario-0">(.*?)</script>', text)[1])["recorded"]
    frames = random.Random(0).sample(data["frames"], min(most, len(data["frames"])))
    simulation = ScenarioRun(scenario)
    tiling = scenario.tiling
    alive = set()
    for frame in frames:
        step = int(frame["step"], 16)
        simulation.seek(step)
        centre = int(data["places"][frame["places"][0][0]]["centre"], 16)
        cells = tiling.ball(centre, 4)
        state = simulation.reader(centre, 4)
        wanted = [scenario.automaton.states[state(cell)].name for cell in cells]
        assert page.evaluate(STATES_AT, [str(step), list(map(tiling.cell_name, cells))]) == wanted
        alive.update(wanted)
    assert len(alive) > 1
    assert "recording" in page.text_content("#recording")


def soup(automaton, tiling, rng, states=(1,), depth=60, radius=2):
    """Random cells round the end of a long walk."""
    cell = 0
    while tiling.level(cell) < depth:
        cell = max(rng.sample(tiling.sides(cell), 2))
    painted = {state: [] for state in states}
    for other in tiling.ball(cell, radius)[:40]:
        if rng.random() < 0.6:
            painted[rng.choice(states)].append(tiling.cell_name(other))
    cells = "".join(f"{state} = {json.dumps(names)}\n" for state, names in painted.items())
    stop = '[[stop]]\nstep = 0\ntext = "A soup."'  # so that Python does not run it for captions
    return load_scenario(f"format = 1\n[automaton]\n{automaton}\n[cells]\n{cells}{stop}", "s.toml")


def quick(name):
    usual = ("tour", "life-glider", "heptagrid-loop")
    return pytest.param(name, marks=[] if name in usual else [pytest.mark.slow])


@pytest.mark.parametrize("name", list(map(quick, bundled())))
def test_every_bundled_scenario(visit, name):
    scenario = open_scenario(name)
    text = web_page([scenario], {"seconds": 12})
    page = visit(text=text, viewport={"width": 200, "height": 200})
    if '"recorded":' in text:
        assert_true_recording(page, scenario, text)
    else:
        later = [300, 41] if scenario.has_railway else []
        assert_same_cells(page, scenario, [0, 1, 9, 4, *later])


@pytest.mark.slow
def test_under_two_states_the_cells_are_true_and_a_dart_marks_the_locomotive(visit):
    scenario = open_scenario("flip-flop", kit="two-states")
    assert_same_cells(visit(scenario, asked={"seconds": 1}), scenario, [0, 9, 300, 41])
    program = open_scenario("add", kit="two-states")
    text = web_page([program], {"seconds": 6})
    assert_true_recording(visit(text=text), program, text, most=4)

    toggle = open_scenario("toggle", kit="two-states")
    run = ScenarioRun(toggle)
    locomotive = run.locomotives()[0]
    milestone = next(cell for cell in toggle.tiling.sides(locomotive) if run.cells().get(cell))
    middle = "[...disc.getContext('2d').getImageData(disc.width / 2, disc.height / 2, 1, 1).data]"
    colours = [
        visit(toggle, address=f"#view={toggle.tiling.cell_name(cell)},0,1,0,0").evaluate(middle)[:3]
        for cell in (locomotive, milestone)
    ]
    assert colours == [[255, 255, 255], list(toggle.automaton.states[1].colour)]


@pytest.mark.slow
def test_soups_far_out_on_every_tiling(visit):
    scenarios = []
    for tiling in reference.TILINGS:
        rng = random.Random(str(tiling))
        sides = tiling.neighbour_count > 24
        rule = "B1/S12/C3" if sides else "B2/S23"
        kind = "sides" if sides else "moore"
        automaton = f'tiling = "{tiling}"\nneighbourhood = "{kind}"\nrule = "{rule}"'
        scenarios.append(soup(automaton, tiling, rng, depth=25))
    page = visit(*scenarios, viewport={"width": 200, "height": 200})
    for k, scenario in enumerate(scenarios):
        page.evaluate("k => { list.value = k; list.dispatchEvent(new Event('change')); }", k)
        moments = assert_same_cells(page, scenario, [2, 0, 1])
        assert moments[0] != moments[1]


@pytest.mark.parametrize("seed", seeds(3, quick=0))
def test_soups_far_out_under_the_papers_rules_and_under_life(visit, seed):
    rng = random.Random(seed)
    scenarios = (
        soup('rule = "paper"', Tiling.of(5, 4), rng, ("blue", "red"), depth=500),
        soup('tiling = "{5,4}"\nrule = "B3/S234"', Tiling.of(5, 4), rng, depth=300),
        soup('tiling = "{7,3}"\nrule = "B2/S34/C4"', Tiling.of(7, 3), rng, (1, 2), depth=300),
        soup('tiling = "{6,9}"\nrule = "B9,/S3"', Tiling.of(6, 9), rng, radius=1),
    )
    page = visit(*scenarios)
    for k, scenario in enumerate(scenarios):
        page.select_option("#list", str(k))
        assert_same_cells(page, scenario, [3, 1, 0])


@pytest.mark.parametrize("symmetry", ["rotate", "rotate-reflect", "permute"])
@pytest.mark.parametrize("seed", seeds(4, quick=0))
def test_random_tables_with_variables(visit, symmetry, seed):
    rng = random.Random(seed)
    lines = ["var a={2,1}", "var b={0,1,2}", "var c={0,2}"]
    for _ in range(30):
        inputs = [rng.choice("012ab"), "a", *rng.choices(["0", "0", "{0,1}", *"1abc"], k=4)]
        lines.append(",".join([*inputs, rng.choice(["0", "1", "2", *set(inputs) & {"a"}])]))
    table = "\n".join(["n_states:3", "neighborhood:vonNeumann", f"symmetries:{symmetry}", *lines])
    automaton = f"tiling = \"{{5,4}}\"\ntable = '''\n{table}\n'''"
    scenario = soup(automaton, Tiling.of(5, 4), rng, (1, 2), radius=3)
    moments = assert_same_cells(visit(scenario), scenario, [0, 1, 2, 3])
    assert moments[1] != moments[2]


def test_a_run_that_comes_round_reaches_any_step(visit):
    scenario = open_scenario("loop-1-clockwise-simple")
    assert_same_cells(visit(scenario), scenario, [10**30 + 3, 7, 10**6])


def test_cells_that_the_scenario_paints_later(visit):
    text = open_scenario("life-oscillator").text + '\n[painted.1003]\non = ["@3.3.3", "@3.3"]\n'
    scenario = load_scenario(text, "painted.toml")
    moments = assert_same_cells(visit(scenario), scenario, [1003, 2, 1004, 1002])
    assert moments[1003][scenario.tiling.parse_cell("@3.3.3")] == 1


def test_a_function_as_the_rule_and_cells_that_python_has_set(visit):
    automaton = new(lambda own, around: around[-1] != own and any(around), "7,3", ["@1", "@2.3"])
    automaton.step(2)
    automaton.set({"@4.3.3.3": "on"})
    page = visit(text=automaton.show(seconds=0.1).text)
    assert page.evaluate("pentagrid.time") == 2
    assert page.is_visible("#paint")
    automaton.step(2)
    cells = automaton.cells()
    near = sorted({other for cell in cells for other in automaton.neighbours(cell)})
    assert page.evaluate(STATES_AT, [4, near]) == [cells.get(cell, "off") for cell in near]


@pytest.mark.slow
def test_a_pattern_that_outgrows_python_too_still_makes_a_page(visit):
    page = visit(text=new("B1/S", "8,8", ["@"]).show().text)
    page.evaluate("pentagrid.seek(9)")
    assert "outgrown" in page.inner_text("#message")


def test_a_milestone_taken_away_stops_the_locomotive_until_a_reset(visit):
    scenario = open_scenario("vertical-down-simple")
    simulation = ScenarioRun(scenario)
    name = scenario.tiling.cell_name
    simulation.seek(3)
    (ahead,) = simulation.locomotives()
    simulation.seek(1)
    cells = simulation.cells()
    milestone = next(cell for cell in scenario.tiling.sides(ahead) if cells.get(cell) == 1)
    del cells[milestone]
    page = visit(scenario)
    page.evaluate("cell => { pentagrid.seek(1); pentagrid.set(cell, 'White'); }", name(milestone))
    after = reference.step(reference.step(cells))
    watched = sorted({*after, *cells, milestone, ahead})
    wanted = [("white", "blue", "red")[after.get(cell, 0)] for cell in watched]
    assert after.get(ahead) != 2
    for _ in range(2):  # the past stays, and the change is made again on the way forward
        assert page.evaluate(STATES_AT, [3, list(map(name, watched))]) == wanted
        assert page.evaluate(STATES_AT, [0, [name(milestone)]]) == ["blue"]
    page.click("#restart")
    assert page.evaluate(STATES_AT, [3, [name(milestone), name(ahead)]]) == ["blue", "red"]


def test_a_program_is_a_recording_that_holds_only_what_it_says(visit):
    scenario = open_scenario("add")
    text = web_page([scenario], {"seconds": 6})
    page = visit(text=text)
    assert_true_recording(page, scenario, text, most=4)
    assert page.evaluate("pentagrid.state('@1.2.2.2.2.2.2.2.2.2.2.2.2.2')") is None
    assert page.is_hidden("#paint")
    with pytest.raises(Exception, match="recording"):
        page.evaluate("pentagrid.set('0(0)', 'red')")
    page.evaluate("pentagrid.seek('1e999')")
    assert "not in the recording" in page.inner_text("#message")


@pytest.mark.slow
def test_a_table_too_large_to_carry_is_a_recording(visit, monkeypatch):
    monkeypatch.setattr(rules, "MAX_TRANSITIONS", 3)
    scenario = open_scenario("heptagrid-loop")
    text = web_page([scenario], {})
    assert_true_recording(visit(text=text), scenario, text)
    assert '"transitions"' not in text


@pytest.mark.slow
def test_a_pattern_that_outgrows_the_page_stops_at_a_true_step(visit):
    scenario = open_scenario("life-growth")
    page = visit(scenario, asked={"seconds": 1})
    page.clock.install(time=0)
    page.clock.pause_at(60)  # or on a slow machine, the seek would run out of time first
    page.evaluate("pentagrid.seek(1e6)")
    assert "outgrown" in page.inner_text("#message")
    assert_same_cells(page, scenario, [page.evaluate("pentagrid.time"), 3])


@pytest.mark.slow
def test_a_growing_pattern_announces_no_step_that_the_page_cannot_reach(visit):
    scenario = open_scenario("life-growth")
    last = Guide(ScenarioRun(scenario)).shots(600)[-1].last
    page = visit(scenario)
    page.clock.install(time=0)
    page.clock.pause_at(60)
    assert page.evaluate(f"pentagrid.seek({last}), pentagrid.time") == last


def test_wrong_arguments_are_refused(visit):
    page = visit("fork")
    for call, cause in (
        ("state('3(6)')", "is not a cell"),
        ("seek(-1)", "is not a step"),
        ("seek(1.5)", "is not a step"),
        ("set('0(0)', 'green')", "choose from white, blue, red"),
    ):
        with pytest.raises(Exception, match=cause):
            page.evaluate(f"pentagrid.{call}")
