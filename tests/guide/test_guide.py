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
from pentagrid.automaton.stepping import dense
from pentagrid.figures.web.cells import ROOM
from pentagrid.geometry.cells import neighbours
from pentagrid.guide.captions import why_so_far
from pentagrid.guide.director import Guide
from pentagrid.railway.kit import paper_kit
from pentagrid.scenario.read.loading import load_scenario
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


@pytest.mark.parametrize(
    ("cells", "caption"),
    [
        (["0(0)"], "This is a still life of just one cell. It never changes."),
        (
            ["0(0)", "1000(1)"],
            "The cells have settled into 2 still lifes. "
            "This still life has just one cell. It never changes.",
        ),
    ],
)
def test_objects_are_counted_and_then_one_is_described(cells, caption):
    text = f'format = 1\nautomaton.rule = "B/S0"\ncells.on = {json.dumps(cells)}'
    *_, shot = Guide(ScenarioRun(load_scenario(text, "still.toml"))).shots(60)
    assert shot.caption == caption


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


def test_a_part_of_the_users_own_is_told_as_a_fork_is():
    assert captions(CASES / "own-part.toml")[0] == (
        "The splitter copies the locomotive. One copy goes round a loop, and the other leaves by "
        "“starboard”."
    )


@pytest.mark.parametrize(
    ("name", "detail"), [("flip-flop", "all"), ("one-bit", "all"), ("add", "main")]
)
def test_a_part_is_never_named_by_its_path_or_twice_over(name, detail):
    for shot in Guide(ScenarioRun(open_scenario(name)), detail).shots(300):
        assert not re.search(r"/|“switch”|line-\d|(the [a-z -]+ “\w+”).*\1", shot.caption), shot
        assert "/" not in shot.heading and bool(shot.heading) == (not shot.hurries)


def test_a_role_names_the_right_part():
    told = " ".join(captions("flip-flop"))
    assert "by “left”. Meanwhile the controller of the right toggle is red" in told
    assert "One copy heads for the controller, and the other goes to signal it." in told


@pytest.mark.parametrize("name", ["sensor-red", "sensor-to-red", "controller-to-red", "doubler"])
def test_a_shot_is_centred_on_the_cells_that_act(name):
    run = ScenarioRun(open_scenario(name))
    (view,) = Guide(run).stills(600)
    changed = set()
    for step in range(view.shot.step, view.shot.last + 1):
        run.seek(step)
        changed.update(run.changes())
    assert view.camera.cell in changed or sum(view.camera.distance_to(c) < 0.9 for c in changed) > 1
    assert view.part.colour_cell is None or view.camera.distance_to(view.part.colour_cell) < 0.9


@pytest.mark.parametrize("name", ["add", "one-bit", "tour"])
def test_the_first_huge_count_is_explained_once(name):
    shots = Guide(ScenarioRun(open_scenario(name))).shots(600)
    huge = [k for k, shot in enumerate(shots) if shot.last - shot.step >= 10**12][:1]
    assert [k + 1 for k, shot in enumerate(shots) if "digits" in shot.caption] == huge
    for k in huge:
        assert f"{len(str(shots[k].last - shots[k].step))} digits" in shots[k - 1].caption


def test_a_ring_is_as_much_longer_than_the_last_as_that_says():
    reached = [{0}]
    for _ in range(5):
        reached.append({other for cell in reached[-1] for other in (cell, *neighbours(cell))})
    inner, outer = (len(b) - len(a) for a, b in pairwise(reached[-3:]))
    assert f"{outer / inner:.1f} times" in why_so_far(10**12)


@pytest.mark.slow
def test_the_papers_construction_tells_each_switch_as_it_is():
    scenario = open_scenario("copy", {"Y": 1}, "", "paper")
    run, shots = ScenarioRun(scenario), Guide(ScenarioRun(scenario)).shots(100)
    told = [shot for shot in shots if shot.caption.startswith("On the way")]
    assert {shot.heading for shot in told} == {"Memory switch", "Flip-flop"}
    for shot in told:
        if side := re.search("is set to “(.*)”", shot.caption):
            run.seek(shot.step)
            assert shot.part.endswith(f"active/{side[1]}") and not run.is_red(shot.part)


@pytest.mark.slow
def test_the_register_unit_counts_up_and_down_to_its_end():
    told = captions("register-unit", "--seconds", 200)
    counts = re.findall(r"Now (\w+) = (\d)", " ".join(told))
    assert counts == [("first", "1"), ("second", "1"), ("second", "0"), ("first", "0")]
    assert told[-1].endswith("All is again as it was before.")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tour", "add"])
def test_captions_under_two_states_use_that_kits_colours(name):
    run = ScenarioRun(open_scenario(name, kit="two-states"))
    captions = " ".join(shot.caption for shot in Guide(run).shots(600))
    assert not re.search(r"\bred\b", captions)
    closed = {"tour": "controller is white, so the locomotive is destroyed", "add": "turns white"}
    assert closed[name] in captions


def test_no_caption_tells_of_more_cells_than_a_web_page_holds():
    run = ScenarioRun(open_scenario("life-growth"))
    last = Guide(run).shots(600)[-1]
    run.seek(last.last)
    assert f" {run.population():,}." in last.caption
    assert 20_000 < run.population() <= ROOM / run.automaton.rules.width


def test_a_growing_pattern_is_shown_for_less_long_where_its_cells_cost_more():
    def last_population(walk):
        text = f'automaton = {{ tiling = [7, 3], rule = "B1/S" }}\ncells.on = ["{walk}"]'
        run = ScenarioRun(load_scenario(f"format = 1\n{text}", "grows.toml"))
        shot = Guide(run).shots(600)[-1]
        assert shot.caption.endswith("That is as many cells as the guided run can show.")
        run.seek(shot.last)
        return run.population()

    assert last_population("@") > 20_000 > 2 * last_population("@1" + ".3.4" * 200)
