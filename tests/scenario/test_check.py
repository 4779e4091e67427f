import json

import pytest
import reference
from command import CASES, pentagrid
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.geometry.cells import cell_name, neighbours, parse_cell
from pentagrid.railway.track import Track
from pentagrid.scenario import catalogue
from pentagrid.scenario.check import check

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


@pytest.mark.parametrize("entry", catalogue.bundled(), ids=lambda entry: entry.name)
def test_no_bundled_scenario_has_a_fault(entry):
    assert check(open_scenario(entry.name), 200 if entry.group == "Programs" else 800).sound
