"""Geodesics between points of the disc, as polygons and as curves.

    >>> geodesics(np.array(0j), np.array(0.5 + 0j), 2).real.tolist()
    [0.0, 0.25]

A geodesic is never described by the centre and radius of its circle, which run off to infinity as
it nears a diameter, but by its chord and its bend, which merely goes to 0.
"""

import numpy as np

from pentagrid.geometry.isometry import Points, Reals


def bends(starts: Points, ends: Points) -> Reals:
    """The angle from each chord to its geodesic at the start, counter-clockwise."""
    return -np.angle(1 - starts.conj() * ends)


def geodesics(starts: Points, ends: Points, pieces: int) -> Points:
    """Points along each geodesic, on a new last axis: the start, and up to but not the end."""
    starts, ends = starts[..., None], ends[..., None]
    along = (ends - starts) / (1 - starts.conj() * ends) * (np.arange(pieces) / pieces)
    return (along + starts) / (1 + starts.conj() * along)


def halfway(starts: Points, ends: Points) -> Points:
    """The point of each geodesic that is as far, on the page, from one end as from the other."""
    turn = 1 - starts.conj() * ends
    points: Points = (
        starts + ends - 1j * (ends - starts) * turn.imag / (abs(turn) + turn.real)
    ) / 2
    return points


def beziers(starts: Points, ends: Points) -> Points:
    """Each geodesic as the four control points of a cubic curve, on a new last axis."""
    bend = bends(starts, ends)
    handle = (ends - starts) / (3 * np.cos(bend / 2) ** 2)
    turn = np.exp(1j * bend)
    return np.stack([starts, starts + handle * turn, ends - handle * turn.conj(), ends], axis=-1)
