"""The kit with two states, against a plain stepper, the paper's kit and arithmetic."""

import pickle
import re
import tomllib
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest
from command import pentagrid as command
from rig import Rig, bundled_circuit

from pentagrid.automaton.states import BLUE, WHITE
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import ball, neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import after, unrank
from pentagrid.layout.compact import turns
from pentagrid.layout.lay import lay
from pentagrid.layout.rings.arc_milestones import has_milestone, milestone_count
from pentagrid.layout.rings.lines import Arc
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.railway.kit import SIX_KINDS, bundled_kit, bundled_kits, paper_kit
from pentagrid.railway.netlist import Attachments, End, Netlist, Node, Wire
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario, open_text
from pentagrid.scenario.read.kits import kit_named
from pentagrid.scenario.read.library import bundled_layouts
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import Computation

TWO = bundled_kit("two-states")
TEXT = bundled_kits()["two-states"].read_text(encoding="utf-8")
LISTED = ["crossing", "toggle"]
LARGER = [
    "tour",
    "round-about",
    "flip-flop",
    "counter",
    "three-fork-flip-flop",
    "active-memory-switch",
]
ON_RINGS = ["passive-memory-switch", "memory-switch", "one-bit", "register-unit"]

CHANGES = {}
for line in tomllib.loads(TEXT)["automaton"]["table"].splitlines():
    _, state, sides, vertices, next_state = line.split()
    for k in range(5):
        CHANGES[state + sides[k:] + sides[:k] + vertices[k:] + vertices[:k]] = next_state


def is_blue_next(blue, cell):
    """The rules as the file writes them, applied with none of the engine's code."""
    word = "".join("B" if other in blue else "W" for other in (cell, *neighbours(cell)))
    return CHANGES.get(word, word[0]) == "B"


def plain_step(blue):
    near = {other for cell in blue for other in (cell, *neighbours(cell))}
    return {cell for cell in near if is_blue_next(blue, cell)}


@cache
def two_state(name):
    return open_scenario(name, kit="two-states")


def probes(scenario, count):
    run = ScenarioRun(scenario)
    return [run.next_event(["probe"]).name for _ in range(count)]


def test_it_has_two_states_and_sixty_rules_that_hold_under_rotation():
    assert [state.name for state in TWO.automaton.states] == ["white", "blue"]
    assert len(TWO.rules.transitions) == 60
    assert len(CHANGES) == 300


@pytest.mark.parametrize("name", SIX_KINDS)
def test_each_part_does_what_the_papers_does(name):
    def behaviour(kind):
        return {
            (p.entry, p.double, p.red): ({(e.port, e.double) for e in p.exits}, p.red_after)
            for p in kind.passages
        }

    ours, papers = TWO.kinds[name], paper_kit().kinds[name]
    assert behaviour(ours) == behaviour(papers)
    assert [port.name for port in ours.ports] == [port.name for port in papers.ports]
    assert ours.exits_needing_track == papers.exits_needing_track == []


def test_a_colour_is_which_of_its_two_states_the_colour_cell_has():
    assert TWO.kinds["controller"].colour_states == (BLUE, WHITE)
    assert TWO.kinds["sensor"].colour_states == (WHITE, BLUE)
    assert [TWO.colour_name("sensor", red) for red in (False, True)] == ["white", "blue"]
    assert ScenarioRun(two_state("tour")).colour_name("controller") == "white"
    assert ScenarioRun(open_scenario("tour")).colour_name("controller") == "red"


def test_the_tour_agrees_with_a_plain_stepper_and_a_locomotive_is_what_differs():
    run = ScenarioRun(two_state("tour"))
    pieces = run.railway.pieces
    idle = set(replace(pieces, painted={}).cells())
    colour_cells = {part.colour_cell for part in pieces.parts}
    for step in (0, 27, 61, 80):
        run.seek(step)
        expected = plain_step(set(run.cells()))
        run.advance(1)
        assert run.cells() == dict.fromkeys(expected, BLUE)
        assert set(run.locomotives()) == expected - idle - colour_cells


@pytest.mark.parametrize(
    "name", [*LISTED, *(pytest.param(n, marks=pytest.mark.slow) for n in LARGER + ON_RINGS)]
)
def test_a_bundled_circuit_opens_with_no_search_and_does_as_the_papers(name, monkeypatch):
    if name not in ON_RINGS:
        monkeypatch.setattr(turns, "TrackRouter", None)
    scenario = open_scenario(name, kit="two-states")
    assert probes(scenario, 12) == probes(open_scenario(name), 12)
    assert check(scenario, 40).sound
    assert (scenario.caution, scenario.kit_option) == ("", "two-states")
    assert not re.search(r"\bred\b", scenario.description)


@pytest.mark.slow
def test_the_counter_counts_and_carries():
    laid = lay(bundled_circuit("counter", TWO), library=bundled_layouts(["counter"], TWO))
    rig, bits = Rig(laid), ["ones", "twos", "fours", "eights"]
    for count in range(1, 18):
        assert rig.send("in") == ["carry"] * (count % 16 == 0)
        assert sum((not rig.is_red(f"{b}/gate")) << k for k, b in enumerate(bits)) == count % 16


@pytest.mark.parametrize("construction", ["compact", pytest.param("paper", marks=pytest.mark.slow)])
def test_a_program_computes(construction):
    work = Computation(open_scenario("factorial", {"N": 4}, "", construction, "two-states"))
    work.finish(None, lambda: None)
    assert 24 in work.simulation.readouts().values()
    assert len(work.simulation.automaton.states) == 2


@pytest.mark.slow
def test_every_step_of_a_program_follows_the_rules_round_its_locomotives():
    """All through each tile, and on the first cells of the track that is then jumped."""
    run = ScenarioRun(open_scenario("add", {"X": 1, "Y": 1}, kit="two-states"))
    looked = 0
    for _ in range(45):
        run.next_event(["part"])
        for _ in range(12):
            before = {cell: run.cells_within(cell, 4) for cell in run.locomotives()[:1]}
            run.advance(1)
            for centre, blue in before.items():
                expected = {cell for cell in ball(centre, 2) if is_blue_next(blue, cell)}
                assert set(run.cells_within(centre, 2)) == expected
                looked += 1
    assert looked > 500


@pytest.mark.slow
def test_a_cycle_on_rings_follows_the_rules_at_both_corners_and_midway():
    loop = Wire(End("fork", "left"), End("fork", "in"))
    netlist = Netlist({"fork": Node("fork")}, (loop,), kit=TWO)
    attachments = Attachments({End("fork", "in"): False}, {"out": End("fork", "right")})
    run = ScenarioRun(Scenario(lay_on_rings(netlist, attachments), automaton=TWO.automaton))
    run.next_event(["probe"])
    lap = run.next_event(["probe"]).step
    for start in (0, lap // 2, lap - 70):
        run.seek(start)
        for _ in range(60):
            before = {cell: run.cells_within(cell, 4) for cell in run.locomotives()}
            run.advance(1)
            for centre, blue in before.items():
                expected = {cell for cell in ball(centre, 2) if is_blue_next(blue, cell)}
                assert set(run.cells_within(centre, 2)) == expected


@pytest.mark.parametrize("kit", [TWO, paper_kit()])
@pytest.mark.parametrize("forward", [True, False])
@pytest.mark.parametrize(("first", "last"), [(3, 10), (11, 54), (16, 39)])
def test_an_arcs_milestones_by_arithmetic_are_those_of_its_turns(kit, forward, first, last):
    chart = Chart()
    ring = [unrank(b"", 3, place) for place in range(first - 1, last + 2)]
    assert all(after(one) == other for one, other in pairwise(ring))
    cells = list(map(chart.cell, ring))
    laid = set(kit.milestones(Track.through(cells if forward else cells[::-1])))
    arc = Arc(ring[1], ring[-2], forward)
    near = {far for cell in cells for other in neighbours(cell) for far in neighbours(other)}
    assert {c for c in near if has_milestone(arc, chart.address(c), kit.track)} == laid
    assert milestone_count(arc, kit.track) == len(laid)


def test_the_kit_says_which_turns_are_legal():
    assert not disturbances([], [Track((1, 0), "23122")])
    [fault] = disturbances([], [Track((1, 0), "23122")], TWO)
    assert fault.cause == "turn 3 must be followed by turn 2, 3 or 4, not 1"


@pytest.mark.slow
def test_a_layout_saved_for_one_kit_is_not_used_for_another():
    text = open_scenario("crossing").text
    under_two = open_text(text, "mine.toml", kit="two-states")
    assert probes(under_two, 4) == ["a-in", "a-out", "b-in", "b-out"]
    back = open_text(two_state("crossing").text, "mine.toml", kit="paper")
    assert probes(back, 4) == ["a-in", "a-out", "b-in", "b-out"]
    assert back.automaton.is_paper


@pytest.mark.parametrize(
    ("name", "what"),
    [("lesson-3", "cells placed by hand"), ("fork", "on a cell"), ("direct-crossing", "drawn")],
)
def test_cells_placed_by_hand_for_one_kit_are_refused_under_another(name, what):
    with pytest.raises(PentagridError, match=rf"{name}, line \d+: .*{what}.* the kit paper"):
        open_scenario(name, kit="two-states")


def test_a_program_names_its_kit_after_its_last_line(tmp_path):
    (tmp_path / "one.rm").write_text('inc X\nhalt\n\nkit = "two-states"\n')
    assert open_scenario(str(tmp_path / "one.rm")).kit is TWO
    assert open_scenario(str(tmp_path / "one.rm"), kit="paper").kit is paper_kit()
    assert "did you mean 'two-states'" in command("compute", "add", "--kit", "two-state").err


def test_a_scenario_on_rings_pickles_with_its_kit():
    again = pickle.loads(pickle.dumps(open_scenario("add", kit="two-states")))
    assert again.kit is TWO
    assert ScenarioRun(again).readouts() == ScenarioRun(open_scenario("add")).readouts()


@pytest.mark.parametrize("name", bundled_kits())
def test_a_bundled_kit_passes_the_checks_of_a_users_own(name):
    own, bundled = kit_named(str(bundled_kits()[name])), bundled_kit(name)
    assert own.rules.same_as(bundled.rules)
    assert own.under(bundled.rules).kinds == bundled.kinds
    assert own.track == bundled.track


@pytest.mark.slow
def test_a_users_kit_computes(tmp_path):
    (tmp_path / "mine.toml").write_text(TEXT)
    out = command("compute", "add", "--set", "X=2", "Y=5", "--kit", tmp_path / "mine.toml").out
    assert "X = 7" in out
    (tmp_path / "close.toml").write_text(TEXT.replace("clearance = 5", "clearance = 4"))
    said = command("compute", "add", "--kit", tmp_path / "close.toml").err
    assert "the kit close cannot run programs" in said
    assert f"`pentagrid verify --theorem --kit {tmp_path / 'close.toml'}`" in said


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("clearance = 5\n", "", "needs the key 'clearance'"),
        ("[turns]", "[bends]", "not a kit"),
        ('locomotive = "blue"', 'locomotive = "white"', "idle track"),
        ("2 = { sides = [4]", "2 = { sides = [2]", "the track itself"),
        ("2 = { sides = [4]", "2 = { sides = [3]", "does not work under the kit's rules"),
        ('then = "123"', 'then = "23"', "rays and rings need"),
        ("[kinds.doubler]", "[kinds.twice]", "has no doubler"),
        ('name = "signal"', 'name = "flip"', "has these ports"),
        ('"1(2)", "2(1)", "2(5)", "4(1)"', '"2(1)", "2(5)", "4(1)"', "kinds.doubler"),
    ],
)
def test_a_faulty_kit_is_refused_with_its_place(old, new, said, tmp_path):
    assert old in TEXT
    (tmp_path / "bad.toml").write_text(TEXT.replace(old, new))
    with pytest.raises(PentagridError, match=f"bad.toml.*{re.escape(said)}"):
        kit_named(str(tmp_path / "bad.toml"))


def test_the_scene_says_what_its_run_does():
    scenario = open_scenario("two-states")
    stops = {stop.title: stop for stop in scenario.stops}
    run = ScenarioRun(scenario)
    for title, now, then in [
        ("The cell ahead", False, True),
        ("The locomotive", True, False),
        ("A milestone", True, True),
    ]:
        run.seek(stops[title].step)
        cell = stops[title].cell
        blue = run.cells_within(cell, 2)
        assert (cell in blue, is_blue_next(blue, cell)) == (now, then)
        assert (cell in run.locomotives()) == (title == "The locomotive")
    for title, kind, cells, colours in [
        ("The fork", "fork", 2, None),
        ("The sensor", "sensor", None, ["white", "blue"]),
        ("The doubler", "doubler", 2, None),
        ("The fixed switch", "fixed-switch", 2, None),
        ("The selector", "selector", 1, None),
        ("A closed controller", "controller", 1, ["white", "white"]),
        ("An open controller", "controller", 1, ["blue", "blue"]),
        ("Take 1 from Y", "controller", None, ["blue", "white"]),
        ("Back to the program", "sensor", None, ["blue", "white"]),
    ]:
        stop = stops[title]
        assert run.railway.part(stop.part).kind.name == kind
        seen = []
        for step in (stop.step, stop.until):
            run.seek(step)
            seen += [run.colour_name(stop.part)] if colours else []
        assert (seen or None) == colours, title
        assert cells in (None, len(run.locomotives())), title
    assert run.readouts() == {"X": 1, "Y": 1}
    run.seek(stops["The answer"].step)
    assert (run.readouts(), run.at_rest) == ({"X": 3, "Y": 0}, True)
    assert run.colour_name(stops["The answer"].part) == "blue"


def test_a_scenario_finds_its_kit_beside_it_and_the_same_kit_changes_nothing(tmp_path):
    (tmp_path / "kits").mkdir()
    (tmp_path / "kits/mine.toml").write_text(TEXT)
    text = 'format = 1\nkit = "kits/mine.toml"\ncells.blue = ["0(0)"]\n'
    (tmp_path / "scene.toml").write_text(text)
    scenario = open_scenario(str(tmp_path / "scene.toml"), kit=f"{tmp_path}/kits/../kits/mine.toml")
    assert (scenario.kit.name, scenario.text, scenario.kit_option) == ("mine", text, "")
    assert list(scenario.other_files.values()) == [TEXT]


def test_a_copy_of_the_kit_has_the_same_circuits_with_no_race(tmp_path):
    (tmp_path / "mine.toml").write_text(TEXT)
    copy = open_scenario("toggle", kit=str(tmp_path / "mine.toml"))
    assert copy.caution == ""
    assert copy.railway.pieces.cells() == two_state("toggle").railway.pieces.cells()


def test_a_kit_that_is_opened_as_a_scenario_is_said_to_be_one():
    with pytest.raises(PentagridError, match="this is a kit, not a scenario"):
        open_scenario(str(bundled_kits()["two-states"]))


def test_an_exercise_keeps_its_task_and_the_hints_that_name_no_cell():
    papers = open_scenario("exercise-1")
    ours = two_state("exercise-1")
    assert ours.description == papers.description
    assert list(ours.goal.hints) == [papers.goal.hints[0], papers.goal.hints[3]]


@pytest.mark.slow
def test_a_double_locomotive_still_crosses_beside_a_derived_part(tmp_path):
    (tmp_path / "idea.toml").write_text(
        """
        format = 1
        kit = "two-states"
        kind.name = "sink"
        kind.ports = [{ name = "in", kind = "in", cells = ["30(1)", "11(1)", "4(1)"] }]
        cells.blue = ["1(5)", "2(2)", "3(1)", "10(1)", "29(1)", "75(1)"]
        [[run]]
        name = "stops"
        frames = [{ blue = ["11(1)"] }, { blue = ["4(1)"] }, { blue = ["1(1)"] }, {}]
        """
    )
    assert (
        "sink works" in command("derive", tmp_path / "idea.toml", "-o", tmp_path / "sink.toml").out
    )
    text = """
        format = 1
        kit = "two-states"
        use = ["sink.toml"]
        automaton.rule = "sink.rule"
        parts = { roads = "crossing", end = "sink" }
        wires = { "roads.a-out" = "end.in" }
        locomotives.simple = ["roads.a-in"]
        probes.end = "end.in"
        """
    scenario = open_text(text, "crossed", tmp_path / "crossed.toml")
    report = check(scenario, 300)
    assert (report.disturbed, report.doubles) == ([], [])
    assert probes(scenario, 1) == ["end"]


def test_the_rules_that_a_circuit_uses_are_found_for_a_kits_file(tmp_path):
    (tmp_path / "mine.toml").write_text(TEXT)
    used = [
        re.findall(r"# rule \d+", command("rule", kit, "--used-by", "toggle", "--steps", "50").out)
        for kit in (tmp_path / "mine.toml", "two-states")
    ]
    assert used[0] == used[1]
    assert 0 < len(used[0]) < 60
