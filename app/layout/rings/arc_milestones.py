"""The milestones of an arc, found by arithmetic on addresses, since an arc is too long to walk.

On a ring, a cell's turn depends only on whether it is straight or a corner, and on the direction
of travel. So one sample of each tells where all the milestones of an arc are: on a cell's parent,
on some of its children, or on the nearest child of the cell on either side.
"""

from functools import cache
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Address, after, before, child, child_count, is_corner
from pentagrid.layout.rings.lines import Arc
from pentagrid.railway.track import Track, TrackKind


class _Laid(NamedTuple):
    """The milestones that one cell of a ring lays."""

    parent: bool
    #: The last digits of those among its children.
    children: frozenset[int]
    #: The last child of the cell before it, and the first of the cell after it, counter-clockwise.
    last_before: bool
    first_after: bool


def has_milestone(arc: Arc, address: Address, kind: TrackKind) -> bool:
    """Whether a cell is a milestone of an arc that is made of this kind of track."""
    rings_out = len(address) - len(arc.low)
    if abs(rings_out) != 1:
        return False
    laid = _samples(kind, arc.forward)
    straight, corner = laid
    if rings_out < 0:
        return (straight.parent or corner.parent) and arc.low[:-1] <= address <= arc.high[:-1]
    parent = address[:-1]
    digit = address[-1]
    if digit in laid[is_corner(parent)].children and arc.holds(parent):
        return True
    if digit == 0 and (straight.first_after or corner.first_after):
        other = before(parent)
        return laid[is_corner(other)].first_after and arc.holds(other)
    if digit == child_count(parent) - 1 and (straight.last_before or corner.last_before):
        other = after(parent)
        return laid[is_corner(other)].last_before and arc.holds(other)
    return False


def milestone_count(arc: Arc, kind: TrackKind) -> int:
    """How many cells `has_milestone` is true of."""
    laid = _samples(kind, arc.forward)
    straight, corner = laid
    parents = Arc(arc.low[:-1], arc.high[:-1]).length
    # A parent's children begin and end with a straight cell, and every other one is a corner.
    corners = (arc.length - parents + is_corner(arc.low) + is_corner(arc.high)) // 2
    count = parents if straight.parent or corner.parent else 0
    count += (arc.length - corners) * len(straight.children) + corners * len(corner.children)
    count += laid[is_corner(arc.low)].last_before + laid[is_corner(arc.high)].first_after
    # What neighbours on the arc lay among each other's children, for each kind of pair.
    into_corners = corners - is_corner(arc.low)
    out_of_corners = corners - is_corner(arc.high)
    pairs = {
        (False, True): into_corners,
        (True, False): out_of_corners,
        (False, False): arc.length - 1 - into_corners - out_of_corners,
    }
    for (first_is_corner, second_is_corner), number in pairs.items():
        first = laid[first_is_corner]
        second = laid[second_is_corner]
        last_digit = 4 if first_is_corner else 2
        if first.first_after and 0 not in second.children:
            count += number
        if second.last_before and last_digit not in first.children:
            count += number
    return count


@cache
def _samples(kind: TrackKind, forward: bool) -> tuple[_Laid, _Laid]:
    """What a straight cell lays, and what a corner lays."""
    return _sample(b"\0\1\2", kind, forward), _sample(b"\0\1\1", kind, forward)


def _sample(address: Address, kind: TrackKind, forward: bool) -> _Laid:
    chart = Chart()
    three = [chart.cell(one) for one in (before(address), address, after(address))]
    track = Track.through(three if forward else three[::-1])
    milestones = {chart.address(cell) for cell in kind.milestones(track)}
    if any(len(milestone) == len(address) for milestone in milestones):
        raise PentagridError(
            f"the track cannot follow a ring, as a milestone of turn {track.turns} would lie on it"
        )
    return _Laid(
        parent=address[:-1] in milestones,
        children=frozenset(other[-1] for other in milestones if other[:-1] == address),
        last_before=before(child(address, 0)) in milestones,
        first_after=child(after(address), 0) in milestones,
    )
