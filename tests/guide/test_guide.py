"""The guided run, against the targets for it and against the cells of a run of its own."""

import json
import re
from dataclasses import replace
from itertools import pairwise
from math import degrees
from threading import current_thread

import pytest
from command import CASES, pentagrid

from pentagrid.api import open_scenario
from pentagrid.automaton import dense
from pentagrid.guide.director import Guide
from pentagrid.railway.kit import paper_kit
from pentagrid.scenario.run import ScenarioRun


def film(*words):
    status, out, err = pentagrid("film", *words, "--json")
    assert status == 0, err
    return json.loads(out)


@pytest.mark.parametrize(
    ("name", "longest"), [("tour", 90), ("flip-flop", 60), ("add", 120), ("multiply", 240)]
)
def test_it_is_soon_over_and_mostly_at_parts(name, longest):
    plan = film(name)
    shots = plan["shots"]
    at_parts = [shot["seconds"] for shot in shots if shot["part"]]
    assert plan["seconds"] <= longest
    assert sum(at_parts) >= plan["seconds"] * 2 / 3
    assert min(at_parts) >= 2
    for one, after in pairwise(shots):
        assert after["start"] == pytest.approx(one["start"] + one["seconds"], abs=0.002)
        assert after["step"] >= one["step"]
    assert all((shot["part"] is None) == (shot["kind"] is None) for shot in shots)


def test_the_tour_shows_all_six_kinds_in_45_seconds():
    shots = film("tour")["shots"]
    assert {s["kind"] for s in shots if s["start"] + s["seconds"] <= 45} >= set(paper_kit().kinds)


def test_captions_follow_the_cells():
    captions = " ".join(shot["caption"] for shot in film("flip-flop")["shots"])
    assert (
        captions.index("by “left”")
        < captions.index("from blue to red")
        < captions.index("by “right”")
    )
    for colour, fate in (("red", "is destroyed"), ("blue", "passes")):
        shots = film(f"controller-{colour}")["shots"]
        assert f"The controller is {colour}, so the locomotive {fate}." in [
            s["caption"] for s in shots
        ]


@pytest.mark.parametrize("construction", ["compact", "paper"])
def test_a_program_is_told_by_the_cells_that_flip(construction):
    scenario = open_scenario("add", {"X": 7, "Y": 1}, "", construction)
    shots = [shot for shot in Guide(ScenarioRun(scenario)).shots(600) if shot.part]
    shots = [shot for shot in shots if not shot.caption.startswith("On the way")]
    told = ["Y goes from 1 to 0", "X goes from 7 to 8", "Y is 0", "halt", "The answer is X = 8"]
    assert all(words in shot.caption for words, shot in zip(told, shots, strict=True))
    simulation = ScenarioRun(scenario)
    for shot in shots[:2]:
        simulation.seek(shot.step)
        before = simulation.is_red(shot.part)
        simulation.seek(shot.last)
        assert simulation.is_red(shot.part) != before


def test_the_levels_of_detail():
    main, every = (
        [shot["part"] for shot in film(CASES / "memory-loop.toml", "--detail", level)["shots"]]
        for level in ("main", "all")
    )
    assert any("crossing" in part for part in filter(None, every))
    assert not any("crossing" in part or "roads" in part for part in filter(None, main))
    assert "feed" not in [shot["part"] for shot in film("flip-flop")["shots"]]
    assert "only a program" in pentagrid("film", "tour", "--json", "--detail", "instructions").err


@pytest.mark.parametrize("name", ["life-glider", "life-growth", "loop-1-clockwise-simple"])
def test_a_scene_with_no_parts_ends_and_can_be_capped(name):
    assert 3 < film(name)["seconds"] < 60
    assert film(name, "--seconds", 2.5)["seconds"] == 2.5


@pytest.mark.parametrize("reduced", [False, True])
def test_the_camera_is_still_and_upright_at_a_part_and_never_spins(reduced):
    guide, views = Guide(ScenarioRun(open_scenario("flip-flop")), "all", reduced), []
    while view := guide.at(len(views) / 30):
        views.append(view)
    eased = 0
    for before, view in pairwise(views):
        move = view.camera.frame_of(before.camera.cell) @ before.camera.transform.inverse()
        if view.part:
            placement = view.part.placement
            frame = view.camera.frame_of(placement.cell)
            assert (degrees(frame.angle) + 72 * placement.rotation + 1) % 360 == pytest.approx(1)
            assert view.camera == before.camera or before.shot != view.shot
            assert view.step - before.step in (0, 1)
        elif view.shot == before.shot and view.camera != before.camera:
            eased += 1
            assert abs(degrees(move.angle)) < 10
    assert (eased > 0, any(view.dissolve for view in views)) == (not reduced, not reduced)


def captions(*words):
    return [shot["caption"] for shot in film(*words)["shots"]]


@pytest.mark.parametrize("name", ["vertical-down-simple", "vertical-up-double"])
def test_a_locomotive_on_plain_track_is_told_as_one_until_it_has_gone(name):
    first, *_, last = captions(name)
    assert first == "A locomotive runs along the track, a cell at each step."
    assert last == "A locomotive runs to the open end of the track. Nothing moves any more."


def test_a_red_cell_with_no_track_is_told_of_none():
    assert "track" not in " ".join(captions(CASES / "lone-red.toml"))


def test_a_program_with_no_halt_is_told_of_no_line_past_its_last():
    told = " ".join(captions(CASES / "no-halt.rm"))
    assert ("end of the program" in told, "A = 2" in told, "ine 3" in told) == (True, True, False)


@pytest.mark.parametrize("text", ["inc X\na: goto a", "a: dec X else a\nhalt", "a: inc X\ngoto a"])
def test_a_program_that_never_halts_says_so(text, tmp_path):
    (file := tmp_path / "spin.rm").write_text(text)
    assert "for ever" in " ".join(captions(file, "--seconds", 20))


def test_planning_leaves_a_large_step_to_a_thread(monkeypatch):
    simulation, threads, step = ScenarioRun(open_scenario("life-growth")), set(), dense.step
    while simulation.population() < 20_000:
        simulation.advance()
    monkeypatch.setattr(dense, "step", lambda *a: (threads.add(current_thread()), step(*a))[1])
    assert Guide(simulation).at(1.0).step > simulation.step
    assert threads and current_thread() not in threads


@pytest.mark.parametrize("name", ["tour", "fork", "sensor-red", "selector-double"])
def test_parts_of_other_kinds_with_the_same_cells_are_told_alike(name):
    scenario = open_scenario(name)
    parts = [
        replace(p, kind=replace(p.kind, name=f"{p.kind.name}ly")) for p in scenario.railway.parts
    ]
    renamed = replace(scenario, configuration=replace(scenario.railway, parts=tuple(parts)))
    usual, told = (
        [shot.caption for shot in Guide(ScenarioRun(one)).shots(600)] for one in (scenario, renamed)
    )
    assert told != usual
    assert [re.sub(r"(?<=[rkh])ly\b", "", caption) for caption in told] == usual
