import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.geometry.cells import ball, neighbours, sides
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import (
    Vicinity,
    after,
    before,
    child_count,
    rank,
    shared,
    unrank,
)


def ring_size(ring):
    return rank(before(bytes(ring))) + 1


@st.composite
def addresses(draw, least=0):
    address = b""
    # Long runs of first or last children are where the carries happen.
    picks = st.sampled_from([0, 0, -1, -1, 1, 2, 3, 5, 6])
    for pick in draw(st.lists(picks, min_size=least, max_size=40)):
        address += bytes([pick % child_count(address)])
    return address


def test_rings_are_the_cells_at_each_moore_distance():
    chart, inside = Chart(), {0}
    for ring, size in enumerate([10, 40, 150, 560], 1):
        found = {other for cell in inside for other in neighbours(cell)} - inside
        row = [unrank(b"", ring, place) for place in range(ring_size(ring))]
        assert len(row) == size
        assert {chart.cell(address) for address in row} == found
        assert [after(address) for address in row] == row[1:] + row[:1]
        inside |= found


@given(addresses(1))
def test_going_along_a_ring(address):
    chart = Chart()
    assert before(after(address)) == address
    assert chart.cell(after(address)) in sides(chart.cell(address))
    assert (rank(after(address)) - rank(address)) % ring_size(len(address)) == 1
    half = len(address) // 2
    assert unrank(address[:half], len(address), rank(address, half)) == address
    assert shared(address, address[:half] + b"\x63") == half


@given(addresses())
def test_a_cell_gives_its_address_back(address):
    assert Chart().address(Chart().cell(address)) == address


@given(addresses(4))
def test_a_moore_step_moves_an_inner_ancestor_by_at_most_one_place(address):
    """The clearance check rests on this."""
    chart = Chart()
    for cell in neighbours(chart.cell(address)):
        other = chart.address(cell)
        assert abs(len(other) - len(address)) <= 1
        ring = max(len(other), len(address)) - 1
        assert other[:ring] in (before(address[:ring]), address[:ring], after(address[:ring]))


@pytest.mark.parametrize("radius", [0, 1, 2, 3, 4, 5])
@given(centre=addresses())
def test_the_vicinity_holds_the_ball(radius, centre):
    chart, near = Chart(), Vicinity(centre, radius)
    for address in map(chart.address, ball(chart.cell(centre), radius)):
        assert len(address) >= near.inner
        assert near.may_meet(address, address, len(address))


def test_the_vicinity_leaves_out_what_is_far_along_the_ring():
    centre, far = bytes([0, 2] * 10), bytes([0, 2] * 7 + [2, 0] * 3)
    assert not Vicinity(centre, 6).may_meet(far, far, len(far))
