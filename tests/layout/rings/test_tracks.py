"""The tiles and the lines that a railway on rings is made of. test_cases.py runs them."""

import pytest
import reference

from pentagrid.geometry.cells import neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Vicinity, after, before
from pentagrid.layout.rings.arc_milestones import has_milestone
from pentagrid.layout.rings.lines import Arc, Line, Ray, backwards, zigzag
from pentagrid.layout.rings.tiles import HOOK, tile_for
from pentagrid.railway.kit import bundled_kit, bundled_kits, paper_kit
from pentagrid.railway.track import Track

TILES = [(kind.name, port.name) for kind in paper_kit().kinds.values() for port in kind.ports]


@pytest.mark.parametrize(("kind", "port"), TILES)
def test_a_tile_is_still_for_the_reference_stepper_and_keeps_to_its_cone(kind, port):
    tile = tile_for(kind, port)
    assert reference.step(tile.cells) == tile.cells
    assert list(tile.mouths.values()) == sorted(tile.mouths.values())
    assert all(address[:2] == HOOK[:2] and len(address) >= 5 for address in tile.footprint)


def test_arithmetic_on_a_line_agrees_with_walking_it():
    low, high = zigzag(b"\0", 6), zigzag(b"\3", 6)
    stretches = (Ray(low, 1), Arc(after(low), before(high)), Ray(high, 2, outward=False))
    for line in (Line(stretches, None, None), Line(backwards(stretches), None, None)):
        assert [line.at(place) for place in range(line.length)] == list(line.addresses())


@pytest.mark.parametrize("kit", [*map(bundled_kit, bundled_kits())], ids=lambda kit: kit.name)
@pytest.mark.parametrize("forward", [True, False])
def test_an_arcs_milestones_are_those_that_the_turn_rules_lay(forward, kit):
    chart, low, high = Chart(), b"\0\2\0\2\2", b"\3\2\0\0\0"
    stretches = (Ray(low, 1), Arc(after(low), before(high)), Ray(high, 1, outward=False))
    line = Line(stretches if forward else backwards(stretches), None, None)
    addresses = list(line.addresses())
    laid = set(kit.milestones(Track.through(list(map(chart.cell, addresses)))))
    found = set()
    for three in line.within(Vicinity(b"", 9)):
        found.update(kit.milestones(Track.through(list(map(chart.cell, three)))))
    near = {other for address in addresses for other in neighbours(chart.cell(address))}
    arc = line.stretches[1]
    found |= {cell for cell in near if has_milestone(arc, chart.address(cell), kit.track)}
    assert found == laid
