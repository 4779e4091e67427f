"""Geodesics between points of the disc, as polygons and as curves.

    >>> geodesics(np.array(0j), np.array(0.5 + 0j), 2).real.tolist()
    [0.0, 0.25]

A geodesic is never described by the centre and radius of its circle, which run off to infinity as
it nears a diameter, but by its chord and its bend, which merely goes to 0.
"""

import numpy as np

from pentagrid.geometry.isometry import Indices, Points, Reals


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


def straight_pieces(
    starts: Points, ends: Points, tolerance: float
) -> tuple[Points, Points, Indices]:
    """Geodesics as chords that stray from them by about `tolerance` at most.

    Gives the chords' starts and ends, and the geodesic that each is from.
    """
    chords = ends - starts
    turns = 1 - starts.conj() * ends
    turns /= np.abs(turns)
    # A chord strays by its length times half the tangent of half its bend, and a piece of it by
    # less, in proportion to the square of its share.
    strays = np.abs(chords * turns.imag) / (2 + 2 * turns.real)
    counts = np.sqrt(1.3 * strays / tolerance).astype(np.intp) + 1
    which = np.arange(len(counts)).repeat(counts)
    lasts = counts.cumsum() - 1
    shares = 1 - (lasts.take(which) + 1 - np.arange(len(which))) / counts.take(which)
    # This goes along the arc at nearly even speed on the page.
    along = shares / (shares + (1 - shares) * turns.take(which))
    firsts = starts.take(which) + chords.take(which) * along
    seconds = np.roll(firsts, -1)
    seconds[lasts] = ends
    return firsts, seconds, which


def beziers(starts: Points, ends: Points) -> Points:
    """Each geodesic as the four control points of a cubic curve, on a new last axis."""
    bend = bends(starts, ends)
    handle = (ends - starts) / (3 * np.cos(bend / 2) ** 2)
    turn = np.exp(1j * bend)
    return np.stack([starts, starts + handle * turn, ends - handle * turn.conj(), ends], axis=-1)
