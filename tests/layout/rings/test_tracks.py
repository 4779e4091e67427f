"""The finitely many shapes that a railway on rings is made of, each run under the rules."""

from itertools import product

import pytest
import reference

from pentagrid.automaton.states import BLUE, RED
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Vicinity, after, before, rank, unrank
from pentagrid.layout.rings.lines import Arc, Line, Ray, backwards, zigzag
from pentagrid.layout.rings.tiles import HEADWAY, HOOK, tile_for
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances

TILES = [(kind.name, port.name) for kind in paper_kit().kinds.values() for port in kind.ports]
# A simple and a double locomotive, and pairs as close as a gate lets them through.
TRAINS = ["R", "RR", *(f"{a}{'.' * HEADWAY}{b}" for a, b in product(["R", "RR"], repeat=2))]
WINDOW = 41


def assert_carries(cells, train):
    """Each step moves the train on by one cell and changes nothing else."""
    world = World(dict.fromkeys(Track.through(cells).milestones, BLUE))

    def at(place):
        return {cells[place + k]: RED for k, mark in enumerate(train) if mark == "R"}

    world.paint(at(4))  # clear of the open ends, which lack milestones
    for place in range(5, len(cells) - len(train) - 3):
        world.run(1)
        assert world.changes() == at(place)


def ring(number):
    chart = Chart()
    return [
        chart.cell(unrank(b"", number, place)) for place in range(rank(before(bytes(number))) + 1)
    ]


def windows(cells):
    turns = Track.through(cells + cells[: WINDOW + 1]).turns
    return {turns[k : k + WINDOW] for k in range(len(cells))}


def test_ring_5_has_every_window_of_every_later_ring():
    # A window comes from a shorter one of the ring inside, so no later ring can add any.
    assert windows(ring(5)) == windows(ring(6))


def test_a_window_holds_all_the_track_that_can_matter_to_its_middle():
    cells = ring(5)
    place = {cell: k for k, cell in enumerate(cells)}
    for middle in range(100, 100 + len(cells) // 5, 3):
        near = {cells[middle]}
        for _ in range(3):
            near = {other for cell in near for other in neighbours(cell)}
        assert max(abs(place[cell] - middle) for cell in near & place.keys()) < WINDOW // 2


@pytest.mark.parametrize("train", TRAINS)
@pytest.mark.parametrize("way", [1, -1])
def test_a_ring_carries_locomotives(way, train):
    assert_carries(ring(5)[::way], train)


@pytest.mark.parametrize("train", TRAINS)
def test_any_ray_carries_locomotives(train):
    # Rays in either direction are words over 2 and 3; this one has every window of 9 turns.
    turns = "".join("".join(word) for word in product("23", repeat=9))
    for start in range(0, len(turns), 90):
        assert_carries(Track((1, 0), "2222" + turns[start : start + 110] + "2222").cells, train)


@pytest.mark.parametrize("train", TRAINS)
@pytest.mark.parametrize("ring_number", range(14, 16))
@pytest.mark.parametrize("stem", [b"\0\0", b"\0\2", b"\1\2", b"\1\4"])
def test_the_corners_of_an_arc_carry_locomotives(stem, ring_number, train):
    chart = Chart()
    for digits, along in ((b"\2\2", after), (b"\0\0", before)):
        corner = zigzag(stem, ring_number - 2) + digits
        path = [corner[:k] for k in range(1, len(corner) + 1)]
        for _ in range(WINDOW):
            path.append(along(path[-1]))
        for way in (1, -1):
            assert_carries([chart.cell(address) for address in path[::way]], train)


@pytest.mark.parametrize("train", TRAINS)
@pytest.mark.parametrize(("apex", "left", "right"), [(b"", 2, 6), (b"\0\2\0\1", 0, 4)])
def test_the_way_over_an_apex_carries_locomotives(apex, left, right, train):
    tips = [apex + bytes([digit]) + HOOK * 3 for digit in (left, right)]
    stretches = (Ray(tips[0], len(apex), outward=False), Ray(tips[1], len(apex) + 1))
    for way in (stretches, backwards(stretches)):
        assert_carries(list(map(Chart().cell, Line(way, None, None).addresses())), train)


@pytest.mark.parametrize(("kind", "port"), TILES)
def test_a_tile_works_and_keeps_to_its_cone(kind, port):
    tile = tile_for(kind, port)
    assert disturbances([Part("p", tile.kind)], tile.tracks(stepped=True)) == []
    assert reference.step(tile.cells) == tile.cells
    assert list(tile.mouths.values()) == sorted(tile.mouths.values())
    assert all(address[:2] == HOOK[:2] and len(address) >= 5 for address in tile.footprint)


def test_arithmetic_on_a_line_agrees_with_walking_it():
    low, high = zigzag(b"\0", 6), zigzag(b"\3", 6)
    stretches = (Ray(low, 1), Arc(after(low), before(high)), Ray(high, 2, outward=False))
    for line in (Line(stretches, None, None), Line(backwards(stretches), None, None)):
        assert [line.at(place) for place in range(line.length)] == list(line.addresses())


@pytest.mark.parametrize("forward", [True, False])
def test_an_arcs_milestones_are_those_that_the_turn_rules_lay(forward):
    chart, low, high = Chart(), b"\0\2\0\2\2", b"\3\2\0\0\0"
    stretches = (Ray(low, 1), Arc(after(low), before(high)), Ray(high, 1, outward=False))
    line = Line(stretches if forward else backwards(stretches), None, None)
    addresses = list(line.addresses())
    laid = set(Track.through(list(map(chart.cell, addresses))).milestones)
    found = set()
    for three in line.within(Vicinity(b"", 9)):
        found.update(Track.through(list(map(chart.cell, three))).milestones)
    near = {other for address in addresses for other in neighbours(chart.cell(address))}
    found |= {cell for cell in near if line.stretches[1].has_milestone(chart.address(cell))}
    assert found == laid
