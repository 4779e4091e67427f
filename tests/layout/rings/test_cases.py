"""The cases of tracks, tiles and gaps: that they are all, and that a wrong rule fails them."""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest
import reference

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.transition import Transition
from pentagrid.automaton.states import BLUE, RED, WHITE
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import after, before
from pentagrid.layout.rings.cases import gaps, tiles, tracks, verdict
from pentagrid.layout.rings.cases.recording import CaseFailedError, RecordingRules, around, within
from pentagrid.layout.rings.lines import Line, Ray, zigzag
from pentagrid.layout.rings.tiles import HOOK
from pentagrid.railway.kit import bundled_kit, paper_kit
from pentagrid.railway.track import Track

KIT = paper_kit()
# A simple and a double locomotive, and pairs as close as a gate lets them through.
TRAINS = ["R", "RR", *(f"{a}...{b}" for a, b in product(["R", "RR"], repeat=2))]


@cache
def met_on_tracks():
    rules = RecordingRules(paper_rules())
    tracks.check_tracks(KIT, rules)
    return rules


def with_rule(seen, after):
    return paper_rules().overridden([Transition(seen, after, 999)])


def failure_of(check, table, kit=KIT):
    with pytest.raises(CaseFailedError) as caught:
        check(kit, RecordingRules(table))
    return caught.value


def assert_is_shown(failure, table, state):
    """Its cells, run under the table, give its cell this wrong state at its step and not before."""
    world = World(failure.start, table)
    for _ in range(failure.step - 1):
        world.run(1)
    assert world.state(failure.cell) != state
    world.run(1)
    assert world.state(failure.cell) == state


def test_the_rings_need_forty_rules_beside_a_locomotive_that_the_paper_lacks():
    # The number was found by another simulator, on rings 2 to 4.
    unlisted = met_on_tracks().unlisted().items()
    on_rings = [seen for seen, first in unlisted if first.group == "rings" and RED in seen]
    assert len(on_rings) == 40
    assert not any("".join("WBR"[state] for state in seen) in reference.TABLE for seen in on_rings)


@pytest.mark.parametrize(
    "some", [slice(0, None, 25), pytest.param(slice(None), marks=pytest.mark.slow)]
)
def test_each_wrong_rule_that_only_long_tracks_meet_is_found(some):
    for seen in list(met_on_tracks().unlisted())[some]:
        for wrong in {WHITE, BLUE, RED} - {seen[0]}:
            table = with_rule(seen, wrong)
            assert_is_shown(failure_of(tracks.check_tracks, table), table, wrong)


def long_tracks():
    """Far more track than the cases have: a later ring, longer rays, deep corners and apexes."""
    yield tracks.ring(5)
    yield tracks.ring(5)[::-1]
    for stem, rings in product([b"\0\0", b"\0\2", b"\1\2", b"\1\4"], (12, 13)):
        for digits, along in ((b"\2\2", after), (b"\0\0", before)):
            corner = zigzag(stem, rings) + digits
            path = [corner[:length] for length in range(2, len(corner) + 1)]
            for _ in range(250):
                path.append(along(path[-1]))
            yield from (path, path[::-1])
    for apex, digits in ((b"", (2, 6)), (b"\0\2\0\1", (0, 4))):
        left, right = (apex + bytes([digit]) + HOOK * 3 for digit in digits)
        stretches = (Ray(left, len(apex), outward=False), Ray(right, len(apex) + 1))
        path = list(Line(stretches, None, None).addresses())
        yield from (path, path[::-1])


@pytest.mark.slow
def test_locomotives_on_much_longer_tracks_run_and_meet_nothing_new():
    chart = Chart()
    all_cells = [[chart.cell(address) for address in path] for path in long_tracks()]
    turns = "".join("".join(word) for word in product("23", repeat=9))
    for start in range(0, len(turns), 90):
        all_cells.append(Track((1, 0), "2222" + turns[start : start + 110] + "2222").cells)
    met = set()
    for cells in all_cells:
        world = World(dict.fromkeys(KIT.milestones(Track.through(cells)), BLUE))
        cut_ends = within(2, [cells[0], cells[-1]])  # where milestones are lacking
        for train in TRAINS:
            for place in range(4, len(cells) - len(train) - 3):
                lit = {cells[place + k]: RED for k, mark in enumerate(train) if mark == "R"}
                world.restore(lit) if place == 4 else world.run(1)
                assert world.changes() == lit
                beside = (cell for cell in around(cells[place]) if cell not in cut_ends)
                met.update(tuple(map(world.state, around(cell))) for cell in beside)
    canonical = paper_rules().canonical
    assert set(map(canonical, met)) <= set(map(canonical, met_on_tracks().first_met))


def test_no_later_ring_has_a_new_word():
    def words(number):
        letters = "".join("SC"[address[-1] % 2] for address in tracks.ring(number)) * 2
        return {letters[start : start + 5] for start in range(len(letters) // 2)}

    first = tracks.first_ring_with_all_words(5)
    assert words(first - 1) != words(first) == words(5)


@pytest.mark.parametrize(
    ("number", "kind"), [(162, "doubler"), (200, "selector"), (290, "controller")]
)
def test_a_wrong_rule_of_a_part_fails_in_its_tile(number, kind):
    rule = next(rule for rule in paper_rules().listed if rule.number == number)
    table = with_rule((rule.state, *rule.neighbours), (rule.next_state + 1) % 3)
    assert f"the {kind} hung by" in str(failure_of(tiles.check_tiles, table))


def test_a_part_that_does_another_job_fails(monkeypatch):
    crossed = [job._replace(exits={"double": False}) for job in tiles.JOBS["selector"]]
    monkeypatch.setattr(tiles, "JOBS", {"selector": crossed})
    assert "should not leave by 'simple'" in str(failure_of(tiles.check_tiles, paper_rules()))


def test_a_rule_that_sees_only_milestones_fails_in_a_gap():
    table = with_rule((WHITE, BLUE, BLUE, BLUE, BLUE, WHITE, BLUE, WHITE, BLUE, BLUE, BLUE), BLUE)
    assert_is_shown(failure_of(gaps.check_gaps, table), table, BLUE)


def test_a_clearance_of_four_is_too_little_for_two_states():
    kit = bundled_kit("two-states")
    close = replace(kit, track=replace(kit.track, clearance=4))
    assert gaps.check_gaps(kit, RecordingRules(kit.rules)) == 1
    assert_is_shown(failure_of(gaps.check_gaps, kit.rules, close), kit.rules, BLUE)


@pytest.mark.slow
def test_two_states_needs_all_of_its_headway():
    kit = bundled_kit("two-states")
    close = replace(kit, track=replace(kit.track, headway=kit.track.headway - 1))
    failure = failure_of(tracks.check_tracks, kit.rules, close)
    assert "close behind each other" in failure.case
    assert_is_shown(failure, kit.rules, BLUE)


def test_a_verdict_is_found_once_and_then_read(monkeypatch, tmp_path):
    monkeypatch.setenv("PENTAGRID_HOME", str(tmp_path))
    harmless = with_rule((RED, *[RED] * 10), WHITE)
    wrong = with_rule(next(iter(met_on_tracks().unlisted())), RED)
    assert not verdict.can_jump(KIT, wrong)
    monkeypatch.setattr(verdict, "_verdicts", {})
    monkeypatch.setattr(verdict, "run_all_cases", None)
    assert not verdict.can_jump(KIT, wrong)
    assert verdict.can_jump(KIT, harmless)
    assert not verdict.can_jump(KIT, bundled_kit("two-states").rules)
    assert len(list(tmp_path.rglob("verdicts/*"))) == 1


@pytest.mark.slow
def test_a_table_that_changes_an_unused_rule_of_the_paper_passes():
    rule = next(rule for rule in paper_rules().listed if rule.number == 3)
    table = with_rule((rule.state, *rule.neighbours), WHITE)
    assert not table.extends(paper_rules())
    assert verdict.can_jump(KIT, table)
