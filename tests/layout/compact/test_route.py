import pytest
import reference

from pentagrid.automaton.states import RED
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import parse_cell
from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.route import connect
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import open_joints
from pentagrid.railway.track import Track, ray
from pentagrid.railway.validate import disturbances

KINDS = paper_kit().kinds
FORK = Part("fork", KINDS["fork"])


def joints(part, source, target):
    return part.port(source).joint, part.port(target).joint


def test_a_loop_carries_a_locomotive_under_the_reference_stepper():
    loop = connect([FORK], [], *joints(FORK, "left", "in"))
    start = ListedRailway((FORK,), (loop,), {loop.cells[2]: RED}).cells()
    cells, laps = start, []
    for step in range(1, 60):
        cells = reference.step(cells)
        laps += [step] * (cells.get(loop.cells[2]) == RED)
    period = len(loop.turns) + 5  # the fork's own cells from `in` to `left`
    assert laps == [period, 2 * period]


@pytest.mark.parametrize("name", KINDS)
def test_each_part_can_feed_itself(name):
    part = Part("p", KINDS[name], Placement(parse_cell("1234(2)"), 1))
    source = next(port for port in part.ports if not port.is_entry)
    target = next(port for port in part.ports if port.is_entry)
    track = connect([part], [], source.joint, target.joint)
    assert (track.start, track.end) == (source.joint, target.joint)
    assert not disturbances([part], [track])


@pytest.mark.parametrize("rotation", [1, 2, 3, 4])
def test_distant_parts_are_joined_and_their_other_ports_stay_reachable(rotation):
    other = Part("other", KINDS["controller"], Placement(parse_cell("7654321(5)"), rotation))
    start, end = FORK.port("right").joint, other.port("in").joint
    track = connect([FORK, other], [], start, end)
    assert track == connect([FORK, other], [], start, end)
    exits, entries = open_joints([FORK, other], [track])
    assert (len(exits), len(entries)) == (2, 2)
    rays = [ray(joint, joint in entries, 6) for joint in (*exits, *entries)]
    assert not disturbances([FORK, other], [track, *rays])


def test_open_tracks_are_joined_and_closed():
    track = Track((1, 0), "2321")
    closing = connect([], [track], track.end, track.start)
    assert Track(track.start, track.turns + closing.turns).closed
    assert not disturbances([], [track, closing])


def test_ports_that_nearly_meet_get_the_few_turns_between_them():
    for turns in ("23", "43", "323"):
        gap = Track(FORK.port("left").joint, turns)
        placement = Placement.matching(KINDS["sensor"].port("set").joint, gap.end)
        sensor = Part("sensor", KINDS["sensor"], placement)
        assert connect([FORK, sensor], [], gap.start, gap.end).turns == turns


@pytest.mark.parametrize("at_least", [22, 100, 700])
def test_a_least_length_is_kept_and_not_far_exceeded(at_least):
    loop = connect([FORK], [], *joints(FORK, "left", "in"), at_least=at_least)
    assert at_least <= len(loop.turns) <= at_least + 60
    assert not disturbances([FORK], [loop])


def test_a_port_is_enclosed_only_when_there_is_no_other_way():
    sensor = Part("sensor", KINDS["sensor"])  # `out` and `set` are opposite
    assert not disturbances([sensor], [connect([sensor], [], *joints(sensor, "out", "set"))])


def test_what_cannot_be_joined_is_refused_by_name():
    sensor = Part("s", KINDS["sensor"])
    first = connect([sensor], [], *joints(sensor, "out", "set"))
    with pytest.raises(PentagridError, match=r"s\.changed cannot be joined to s\.in: "):
        connect([sensor], [first], *joints(sensor, "changed", "in"), names=("s.changed", "s.in"))
    with pytest.raises(PentagridError, match=r"s\.out is not an open exit"):
        connect([sensor], [first], *joints(sensor, "out", "in"), names=("s.out", "s.in"))
