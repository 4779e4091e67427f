import random
from itertools import product

import pytest
import reference

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.states import BLUE, RED
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import ball, cell_name, neighbours, parse_cell, sides
from pentagrid.geometry.placement import Placement
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track, ray
from pentagrid.railway.validate import disturbances, disturbed_cells

KINDS = paper_kit().kinds
START = (1, 0)
PORTS = [(kind, port) for kind in KINDS.values() for port in kind.ports]


def said(parts, tracks):
    return [str(fault) for fault in disturbances(parts, tracks)]


def random_turns(rng, length, weights=(3, 2, 2, 3)):
    word = "22"
    while len(word) < length or word[-1] in "14":
        choices = paper_kit().track.followers[word[-1]]
        word += rng.choices(choices, [weights[int(turn) - 1] for turn in choices])[0]
    return word + "22"


def runs_truly(track, cells):
    """Whether both sizes of locomotive go along a track and change nothing else."""
    for size in (1, 2):
        world = World(cells)
        world.paint(dict.fromkeys(track.cells[2 : 2 + size], RED))
        for rear in range(3, len(track.cells) - 1 - size):
            world.run(1)
            if world.changes() != dict.fromkeys(track.cells[rear : rear + size], RED):
                return False
    return True


def test_the_rules_have_the_properties_that_the_validator_counts_on():
    for rule in paper_rules().listed:
        across = rule.neighbours[:5]
        if rule.state not in (rule.next_state, RED):
            side = across.index(RED)
            red = {place for place, state in enumerate(rule.neighbours) if state == RED}
            one_locomotive = red <= {side, 5 + side} or red <= {side, 5 + (side + 1) % 5}
            assert across.count(BLUE) >= 2 or not one_locomotive


@pytest.mark.parametrize("turns", ["2" * 30, "3" * 30, "21" * 5, "34" * 5, "2332", "221", ""])
def test_plain_tracks_pass(turns):
    assert said([], [Track(START, turns)]) == []


def test_a_ring_passes_in_both_directions_and_in_pieces():
    inner = {0, *neighbours(0)}
    middle = inner.union(*map(neighbours, inner))
    ring = middle.union(*map(neighbours, middle)) - middle
    path = [min(ring)]
    while onward := [c for c in sides(path[-1]) if c in ring and c not in path[-2:] + path[:1]]:
        path.append(onward[0])
    assert len(path) == 150
    for cells in (path, path[::-1]):
        assert said([], [Track.through(cells + cells[:2])]) == []
        assert said([], [Track.through(cells[:70]), Track.through(cells[68:] + cells[:2])]) == []


def test_an_illegal_turn_is_named_with_its_cell():
    track = Track(START, "2213")
    [fault] = disturbances([], [track])
    assert (fault.piece, fault.other, fault.cell) == (track, None, track.cells[4])
    assert str(fault) == f"track 1, at {cell_name(fault.cell)}: {fault.cause}"
    assert fault.cause == "turn 1 must be followed by turn 2, not 3"


def test_turns_must_be_legal_across_joints():
    first = Track(START, "224", "first")
    assert said([], [first, Track(first.end, "322")]) == []
    assert "turn 4 must be followed by turn 3" in said([], [first, Track(first.end, "222")])[0]
    fork, lead = Part("f", KINDS["fork"]), Track(START, "221")
    lead = lead.moved(Placement.matching(lead.end, fork.port("in").joint))
    assert "where it joins fork 'f', turn 1" in said([fork], [lead])[0]
    loop = Track(START, "12" * 5)
    assert loop.closed
    assert said([], [loop]) == []


def test_tracks_that_share_one_cell_or_merge_are_refused():
    first = Track(START, "222")
    touching = Track(Track(first.end, "2").end, "22")
    assert "a joint needs two" in said([], [first, touching])[0]
    assert "runs into track 1" in said([], [first, Track(first.cells[1:3], "33")])[0]
    assert "runs into track 1" in said([], [first, Track.through(first.cells[::-1])])[0]


def test_a_hairpin_is_refused():
    track = Track(START, "22" + "3121212" + "22")
    assert not runs_truly(track, dict.fromkeys(paper_kit().milestones(track), BLUE))
    assert said([], [track])


def test_it_agrees_with_the_rules_on_tracks_that_curl():
    rng, verdicts = random.Random(1), []
    for seed in range(300):
        track = Track(START, random_turns(rng, 16, (8, 3, 1, 0) if seed % 2 else (0, 1, 3, 8)))
        verdicts.append(not disturbances([], [track]))
        if verdicts[-1]:
            assert runs_truly(track, dict.fromkeys(paper_kit().milestones(track), BLUE)), (
                track.turns
            )
    assert 50 < sum(verdicts) < 250


def test_it_agrees_with_the_rules_on_stray_milestones_by_a_track():
    rng, verdicts = random.Random(2), []
    for _ in range(800):
        track = Track(START, random_turns(rng, 14, (1, 3, 3, 1)))
        near = [cell for cell in ball(track.cells[8], 3) if cell not in track.cells]
        stray = dict.fromkeys(rng.sample(near, 2), BLUE)
        if not disturbances([], [track]):
            verdicts.append(not disturbed_cells([], [track], stray))
            cells = dict.fromkeys(paper_kit().milestones(track), BLUE) | stray
            assert verdicts[-1] == runs_truly(track, cells), (track.turns, stray)
    assert 50 < sum(verdicts) < 750


def test_a_stray_milestone_that_makes_a_locomotive_erase_another_is_caught():
    track = Track(START, "2223343334333222")
    [fault] = disturbed_cells([], [track], {parse_cell("1089(3)"): BLUE})
    assert fault.cell in paper_kit().milestones(track)


def passes(part, leads, stray):
    """All that changes in each passage through a part."""
    world = World(ListedRailway((part,), tuple(leads.values())).cells() | stray)
    seen = []
    for port in (port for port in part.ports if port.is_entry):
        for size in (1, 2) if part.kind.name in ("fixed-switch", "selector") else (1,):
            world.restore(dict.fromkeys(leads[port.name].cells[-1 - size : -1], RED))
            for _ in range(14):
                world.run(1)
                seen.append(world.changes())
    return seen


@pytest.mark.parametrize("name", KINDS)
def test_it_agrees_with_the_rules_on_every_stray_milestone_by_a_part(name):
    kind = KINDS[name]
    colours = [Part("p", kind, red=red) for red in ([False, True] if kind.colour_cell else [False])]
    leads = {port.name: ray(port.joint, port.is_entry, 12) for port in kind.ports}
    expected = [passes(part, leads, {}) for part in colours]
    taken = {*kind.track, *colours[0].cells}
    near = {other for cell in (*kind.track, *kind.red) for other in neighbours(cell)} - taken
    near.update(random.Random(3).sample(sorted(set(ball(0, 4)) - taken), 25))
    near.difference_update(*(lead.cells for lead in leads.values()))
    verdicts = []
    for cell in sorted(near):
        verdicts.append(not disturbed_cells(colours[:1], leads.values(), {cell: BLUE}))
        if verdicts[-1]:
            assert [passes(part, leads, {cell: BLUE}) for part in colours] == expected
    assert 0 < sum(verdicts) < len(verdicts)


def test_a_track_whose_milestone_jams_the_doubler_is_named():
    doubler = Part("d", KINDS["doubler"])
    stray = parse_cell("3(2)")  # beside 1(2)
    tracks = [
        track
        for cell in ball(stray, 2)
        for before in sides(cell)
        if stray in paper_kit().milestones(track := Track((before, cell), "2", "near"))
    ]
    assert all(disturbances([doubler], [track]) for track in tracks)
    faults = [disturbances([doubler], [track])[0] for track in tracks]
    assert any("doubler 'd'" in str(f) and "of track 'near' jams it" in str(f) for f in faults)


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_bare_part_passes_anywhere_but_not_on_another(kind):
    there = Placement(parse_cell("987654321(4)"), 3)
    part = Part("a", kind, there, red=True)
    assert said([part], []) == []
    assert said([part, Part("b", kind, there)], [])
    assert said([part, Part("b", KINDS["fork"], there @ Placement(1))], [])


def test_every_exit_joins_every_entry_with_no_track():
    for (one, leaving), (other, entry) in product(PORTS, PORTS):
        if entry.is_entry and not leaving.is_entry:
            second = Part("b", other, Placement.matching(entry.joint, leaving.joint))
            assert said([Part("a", one), second], []) == []


def test_overlapping_ports_pass_only_where_their_turns_agree():
    fork = Part("f", KINDS["fork"])
    arm = fork.port("left").cells

    def overlapping(name, port):
        entry = KINDS[name].port(port).cells
        return Part("p", KINDS[name], Placement.matching(entry[1:], arm[:2]))

    gate = overlapping("controller", "in")
    assert said([fork, gate], []) == []
    lead = ray(fork.port("in").joint, True, 3)
    cells, lit = ListedRailway((fork, gate), (lead,), {lead.cells[2]: RED}).cells(), set()
    for _ in range(14):
        cells = reference.step(cells)
        lit.update(cell for cell, state in cells.items() if state == RED)
    assert gate.port("out").cells[1] in lit
    assert said([fork, overlapping("fixed-switch", "left")], [])
