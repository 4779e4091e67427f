import json

import pytest
import reference
from command import CASES, pentagrid
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import cell_name, neighbours, parse_cell
from pentagrid.railway.track import Track
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

BROKEN_ON_PURPOSE = ("lesson-3", "warm-up-1")  # each has a milestone out of place
SWITCHES = ("flip-flop", "active-memory-switch", "memory-switch")
LINE = '[[track]]\nstart = ["1(1)", "0(0)"]\nturns = "22222222"\n'
CELLS = [cell_name(cell) for cell in Track((1, 0), "22222222").cells]


@pytest.fixture
def checked(tmp_path):
    def run(text, *flags):
        path = tmp_path / "scene.toml"
        path.write_text(f"format = 1\n{text}")
        status, out, err = pentagrid("check", str(path), "--json", *flags)
        report = json.loads(out)
        assert (status, err) == (0 if report["ok"] else 1, "")
        plain = pentagrid("check", str(path), *flags)
        assert plain.status == status
        assert all(f["message"] in plain.out for f in report["disturbed"] + report["doubles"])
        return report

    return run


def test_an_empty_scenario_is_sound(checked):
    empty = {"disturbed": [], "doubles": [], "open": [], "unlisted": []}
    assert checked("") == {"ok": True, **empty, "step": 0}


def test_open_ends_are_named_but_are_no_fault(checked):
    report = checked(
        '[parts]\nf = { kind = "fork", at = "0(0)" }\n[[track]]\nfrom = "f.left"\nturns = "22"'
    )
    assert report["ok"]
    assert report["open"] == [
        {"name": "f.right", "kind": "exit"},
        {"name": "track 1, at 84(1)", "kind": "exit"},
        {"name": "f.in", "kind": "entry"},
    ]
    assert checked('[[track]]\nstart = ["1(1)", "0(0)"]\nturns = "(21)x5"')["open"] == []


@pytest.mark.parametrize(
    ("state", "cell"), [("blue", "1(5)"), ("white", "1(2)"), ("red", "1(5)"), ("blue", "1(3)")]
)
def test_a_raw_cell_that_disturbs_a_track_is_named(checked, state, cell):
    track = '[[track]]\nstart = ["12(1)", "4(1)"]\nturns = "222222"\n'
    assert checked(track)["ok"]
    report = checked(f'{track}[cells]\n{state} = ["{cell}"]')
    assert not report["ok"]
    assert f"raw cell {cell}" in report["disturbed"][0]["message"]


def test_raw_cells_that_are_a_locomotive_a_colour_or_far_away_are_no_fault(checked):
    assert checked(f'{LINE}[cells]\nred = ["{CELLS[3]}"]\nblue = ["9999(5)"]')["ok"]
    assert checked('[parts]\nc = { kind = "controller", at = "0(0)" }\n[cells]\nred = ["1(1)"]')[
        "ok"
    ]


def test_pieces_that_the_loader_refuses_are_reported_cell_by_cell(checked):
    report = checked(LINE + '[[track]]\nstart = ["2(2)", "1(2)"]\nturns = "2222"\n')
    assert len(report["disturbed"]) > 1
    assert all("track" in fault["message"] and fault["cell"] for fault in report["disturbed"])


@pytest.mark.parametrize(("last", "faults"), [("selector", 0), ("fork", 1), ("controller", 1)])
def test_a_double_is_followed_through_fixed_switches(checked, last, faults):
    parts = f'[parts]\nd = "doubler"\ns = "fixed-switch"\nx = "{last}"\n'
    report = checked(parts + '[wires]\nd.out = "s.left"\ns.out = "x.in"\n')
    assert len(report["doubles"]) == faults
    assert all("from d.out can reach x.in" in fault["message"] for fault in report["doubles"])


@pytest.mark.parametrize("kind", ["simple", "double"])
@pytest.mark.parametrize("start", ["f.in", "55(3)"])
def test_a_double_that_starts_on_the_way_to_a_fork(checked, kind, start):
    scene = (
        '[parts]\nf = { kind = "fork", at = "0(0)" }\n[[track]]\nto = "f.in"\nturns = "333333"\n'
    )
    report = checked(f'{scene}[locomotives]\n{kind} = ["{start}"]')
    assert len(report["doubles"]) == (kind == "double")


def test_locomotives_that_run_into_each_other_are_caught(checked):
    scene = '[parts]\ns = "fixed-switch"\n[locomotives]\nsimple = ["s.left", "s.right"]'
    [fault] = checked(scene)["disturbed"]
    assert "stuck" in fault["message"]


def test_the_unlisted_neighbourhoods_are_those_of_the_reference_stepper():
    cells, expected = dict(open_scenario("crossing").railway.cells()), set()
    for _ in range(13):
        for cell in {other for lit in cells for other in (lit, *neighbours(lit))}:
            if reference.lookup(cells, cell)[0] is None:
                word = "".join("WBR"[cells.get(c, 0)] for c in (cell, *neighbours(cell)))
                turned = (
                    word[1 + k : 6] + word[1 : 1 + k] + word[6 + k :] + word[6 : 6 + k]
                    for k in range(5)
                )
                expected.add(word[0] + min(turned))
        cells = reference.step(cells)
    report = json.loads(pentagrid("check", "crossing", "--steps", "12", "--json").out)
    assert {found["neighbourhood"].replace(" ", "") for found in report["unlisted"]} == expected
    assert all(parse_cell(found["cell"]) for found in report["unlisted"])
    assert expected


@pytest.mark.parametrize("name", ["memory-switch", "add"])
def test_railways_too_large_to_list_are_checked(name):
    status, out, _ = pentagrid("check", name, "--steps", "100")
    assert (status, out.splitlines()[-1]) == (0, f"{name}: no faults.")


def test_a_misplaced_double_is_found_on_rings(checked):
    scene = '[parts]\nf = "fork"\n[wires]\nf.left = { to = "f.in", longest = true }\n'
    assert checked(scene + '[locomotives]\nsimple = ["f.in"]', "--steps", "60")["ok"]
    assert checked(scene + '[locomotives]\ndouble = ["f.in"]', "--steps", "60")["doubles"]


def test_the_author_is_told_of_rings_that_were_not_asked_for(tmp_path):
    path = tmp_path / "long.toml"
    path.write_text('format = 1\nparts.f = "fork"\nwires.f.left = {to = "f.in", at-least = 15000}')
    status, out, err = pentagrid("run", str(path), "--radius", "0", "--json")
    assert (status, json.loads(out)["step"]) == (0, 0)
    assert "long.toml" in err and "laid on rings" in err
    assert "laid on rings" in Driver(path).message
    assert "laid on rings" in pentagrid("layout", str(path)).out
    assert pentagrid("run", str(path), "--radius", "0").err == ""


@pytest.mark.parametrize(
    ("name", "part", "step", "cause"),
    [
        ("collision", "j", 3, "is lost in j"),
        ("hurried-counter", "a/gate", 33, "before it is at rest"),
    ],
)
def test_what_goes_wrong_is_a_fault_with_its_part_and_step(name, part, step, cause):
    status, out, _ = pentagrid("check", CASES / f"{name}.toml", "--json")
    [fault] = json.loads(out)["disturbed"]
    assert (status, fault["part"], fault["step"], cause in fault["message"]) == (
        1,
        part,
        step,
        True,
    )


@pytest.mark.parametrize(
    ("rule", "scene", "cause"),
    [
        ("2  # rule 162,", "doubler", "doubler"),
        ("2  # rule 18,", "vertical-down-simple", "is lost"),
    ],
)
def test_a_broken_rule_is_found_out(rule, scene, cause, tmp_path):
    (path := tmp_path / "a.rule").write_text(pentagrid("rule").out.replace(rule, "0" + rule[1:]))
    status, out, _ = pentagrid("check", scene, "--rule", path, "--json")
    assert (status, cause in json.loads(out)["disturbed"][0]["message"]) == (1, True)


def report_on(name, *flags):
    status, out, _ = pentagrid("check", CASES / f"{name}.toml", "--json", *flags)
    return status, json.loads(out)


def test_a_table_with_no_railway_is_run_and_its_holes_are_listed(checked):
    status, report = report_on("holes")
    assert (status, report["step"]) == (0, 1)
    found = {(one["neighbourhood"], one["step"]) for one in report["unlisted"]}
    # The ring's cells see two others and perhaps the 2; the cells outside see one or two of them.
    assert {("0 0000001", 0), ("0 0000011", 0)} <= found
    assert not any(word == "0 1111111" for word, _ in found)
    table = "tiling:{7,3}\\nn_states:3\\nneighborhood:vonNeumann\\nsymmetries:rotate\\n"
    table += "1,0,0,0,0,0,0,0,2"
    later = checked(f'automaton.table = "{table}"\ncells.1 = ["0(0)"]')["unlisted"]
    assert {"neighbourhood": "2 0000000", "cell": "0(0)", "step": 1} in later
    assert report_on("holes", "--steps", "0")[1]["step"] == 0


def test_life_is_watched_for_the_steps_asked_or_until_it_has_grown_large():
    def last(name, steps):
        return json.loads(pentagrid("check", name, "--json", "--steps", steps).out)["step"]

    assert last("life-oscillator", "37") == 37
    assert 0 < last("life-growth", "1000") < 1000


@pytest.mark.parametrize(("name", "part"), [("ff-both-blue", "f"), ("ms-half-set", "m")])
def test_colours_that_contradict_each_other_are_a_fault(name, part):
    status, report = report_on(name, "--steps", "20")
    [fault] = report["disturbed"]
    assert (status, fault["part"], "contradict" in fault["message"]) == (1, part, True)


@pytest.mark.parametrize(
    ("kind", "start", "entry", "passed"),
    [
        ("toggle", "0", "in", None),
        ("toggle", "1", "in", "out"),
        *((kind, f'"{side}"', "in", side) for kind in SWITCHES for side in ("left", "right")),
        ("passive-memory-switch", '"right"', "left", "signal"),
        ("passive-memory-switch", '"left"', "right", "signal"),
        ("one-bit", "0", "read", "zero"),
        ("one-bit", "1", "read", "one"),
        pytest.param("register-unit", "0", "d", "z", marks=pytest.mark.slow),
        pytest.param("register-unit", "1", "d", "next-d", marks=pytest.mark.slow),
    ],
)
def test_one_key_sets_a_side_or_a_value(kind, start, entry, passed):
    scenario = load_scenario(
        f'format = 1\nparts.x = {{ kind = "{kind}", start = {start} }}\n'
        f'locomotives.simple = ["x.{entry}"]\nprobes.p = "x.{passed or "out"}"',
        "a.toml",
    )
    assert len(ScenarioRun(scenario).passes(10**900)) == bool(passed)
    assert check(scenario, 0).sound


def test_a_start_that_there_is_not_is_refused():
    with pytest.raises(PentagridError, match=r"parts\.x\.start: a flip-flop starts as left or r"):
        load_scenario('format = 1\nparts.x = { kind = "flip-flop", start = 1 }', "a.toml")


@pytest.mark.parametrize("turns", ["", "2", "3", "22", "33", "212", "343"])
def test_a_double_may_vanish_at_any_open_end(checked, turns):
    assert report_on("open-doubler", "--steps", "40")[0] == 0
    for kind, entry, size in (("doubler", "in", "simple"), ("fixed-switch", "left", "double")):
        scene = (
            f'parts.x = {{ kind = "{kind}", at = "0(0)" }}\nlocomotives.{size} = ["x.{entry}"]\n'
        )
        scene += f'[[track]]\nto = "x.{entry}"\nturns = "333"\n'
        assert checked(scene + f'[[track]]\nfrom = "x.out"\nturns = "{turns}"' * bool(turns))["ok"]


@pytest.mark.slow
def test_an_open_port_of_a_circuit_is_called_as_the_file_calls_it():
    assert "  f.right: locomotives vanish" in pentagrid("check", CASES / "ff-loop.toml").out
    assert report_on("ff-loop")[1]["open"] == [{"name": "f/left/gate.out", "kind": "exit"}]


def quick_if_small(entry):
    large = entry.group in ("Circuits", "Programs") and entry.name not in ("tour", "add")
    return pytest.param(entry, id=entry.name, marks=[pytest.mark.slow] * large)


@pytest.mark.parametrize("entry", [*map(quick_if_small, catalogue.bundled())])
def test_no_bundled_scenario_has_a_fault(entry):
    scenario = open_scenario(entry.name)
    sound = check(scenario, 200 if scenario.listing else 800).sound
    assert sound != (entry.name in BROKEN_ON_PURPOSE)


@pytest.mark.parametrize("name", ["toggle", pytest.param("add", marks=pytest.mark.slow)])
def test_check_finds_no_fault_under_two_states(name):
    report = check(open_scenario(name, kit="two-states"), 150)
    assert (report.sound, report.steps > 5) == (True, True)
    assert report.unlisted == {}


def test_under_two_states_a_stray_milestone_is_a_fault(checked):
    track = '[[track]]\nstart = ["12(1)", "4(1)"]\nturns = "222222"\n'
    text = f'kit = "two-states"\n{track}[locomotives]\nsimple = ["1(1)"]\n'
    assert checked(text)["ok"]
    messages = [
        fault["message"] for fault in checked(text + '[cells]\nblue = ["1(4)"]')["disturbed"]
    ]
    assert "raw cell 1(4)" in messages[0] and "a locomotive is" in messages[-1]
