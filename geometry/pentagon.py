"""The right-angled pentagon round the middle of the disc, and geodesics between points.

    >>> round(abs(complex(VERTICES[0])), 10), round(abs(crossing(0, 0).centre), 10)
    (0.3979754268, 0.5558929703)

Every cell has a frame of its own, in which it is this pentagon with side 0 facing 126 degrees.

A geodesic is never described by the centre and radius of its circle, which run off to infinity as
it nears a diameter, but by its chord and its bend, which merely goes to 0.
"""

from functools import cache
from math import acos, acosh, cos, pi, radians, sin, sqrt, tan, tanh

import numpy as np

from pentagrid.geometry.isometry import Isometry, Points, Reals

#: The hyperbolic distances from a cell's centre to that of the next, and to a vertex.
STRIDE = 2 * acosh(cos(pi / 4) / sin(pi / 5))
CIRCUMRADIUS = acosh(1 / tan(pi / 5))

SIDE_ANGLES = tuple(radians(126 + 72 * side) for side in range(5))
#: Side k runs counter-clockwise from vertex k to vertex k + 1.
VERTICES: Points = tanh(CIRCUMRADIUS / 2) * np.exp(1j * (np.array(SIDE_ANGLES) - pi / 5))
MIDPOINTS: Points = tanh(STRIDE / 4) * np.exp(1j * np.array(SIDE_ANGLES))
#: Where the geodesic that holds side 0 meets the rim.
SIDE_ENDS: Points = np.exp(1j * (SIDE_ANGLES[0] + acos(tanh(STRIDE / 2)) * np.array([-1, 1])))
#: A cell whose centre is at radius r is about WIDTH * (1 - r²) across.
WIDTH = 0.8

_BEYOND = tuple(complex(tanh(STRIDE / 2) * np.exp(1j * angle)) for angle in SIDE_ANGLES)


@cache
def crossing(side: int, back: int) -> Isometry:
    """From the frame of the cell across `side`, which calls that side `back`, to this cell's."""
    turn = Isometry.rotation(SIDE_ANGLES[side] + pi - SIDE_ANGLES[back])
    return Isometry.translation(_BEYOND[side]) @ turn


def side_crossed(point: complex) -> int | None:
    """The side to cross on the way to `point`, or None if the pentagon holds the point."""
    side = min(range(5), key=lambda k: abs(point - _BEYOND[k]))
    beyond = abs(point - _BEYOND[side]) / sqrt(1 - abs(_BEYOND[side]) ** 2)
    # The slack stops rounding from passing a point on a side back and forth.
    return side if beyond < abs(point) - 1e-9 else None


def bends(starts: Points, ends: Points) -> Reals:
    """The angle from each chord to its geodesic at the start, counter-clockwise."""
    return -np.angle(1 - starts.conj() * ends)


def geodesics(starts: Points, ends: Points, pieces: int) -> Points:
    """Points along each geodesic, on a new last axis: the start, and up to but not the end."""
    starts, ends = starts[..., None], ends[..., None]
    along = (ends - starts) / (1 - starts.conj() * ends) * (np.arange(pieces) / pieces)
    return (along + starts) / (1 + starts.conj() * along)


def beziers(starts: Points, ends: Points) -> Points:
    """Each geodesic as the four control points of a cubic curve, on a new last axis."""
    bend = bends(starts, ends)
    handle = (ends - starts) / (3 * np.cos(bend / 2) ** 2)
    turn = np.exp(1j * bend)
    return np.stack([starts, starts + handle * turn, ends - handle * turn.conj(), ends], axis=-1)


@cache
def outline(pieces: int) -> Points:
    """The pentagon as a polygon with `pieces` chords a side."""
    return geodesics(VERTICES, np.roll(VERTICES, -1), pieces).ravel()
