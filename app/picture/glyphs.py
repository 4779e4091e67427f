"""Figures drawn once in a cell's or a part's own frame, then carried to wherever it is seen."""

from functools import cache
from itertools import pairwise
from math import ceil, pi

import numpy as np
import shapely

from pentagrid.geometry.isometry import Isometry, Points, images
from pentagrid.geometry.pentagon import MIDPOINTS, VERTICES, crossing, geodesics
from pentagrid.geometry.surroundings import template
from pentagrid.railway.parts import PartKind

_SHAFT, _HEAD_WIDTH, _HEAD_LENGTH = 0.013, 0.052, 0.095


@cache
def arrow(entry: int | None, leaving: int, pieces: int = 8) -> Points:
    """A curved arrow from one side to another, or from the centre if there is no entry."""
    tail = 0.74 * MIDPOINTS[entry] if entry is not None else -0.2 * MIDPOINTS[leaving]
    tip = 0.82 * MIDPOINTS[leaving]
    heading = tip / abs(tip)
    neck = tip - _HEAD_LENGTH * heading
    t = np.linspace(0, 1, pieces + 1)
    spine = (1 - t) ** 2 * tail + t**2 * neck
    tangent = t * neck - (1 - t) * tail
    if entry is None:
        spine, tangent = np.array([tail, neck]), np.array([heading, heading])
    across = 1j * _SHAFT * tangent / np.abs(tangent)
    barb = 1j * _HEAD_WIDTH * heading
    return np.concatenate([spine + across, [neck + barb, tip, neck - barb], (spine - across)[::-1]])


@cache
def branch(pieces: int) -> Points:
    """The tree's branch from a cell's centre to its father's."""
    father = np.array(crossing(0, 0).centre)
    return np.append(geodesics(np.array(0j), father, pieces), father)


@cache
def beside() -> Points:
    """A point in each of the ten neighbours, in the paper's order, near the cell they surround."""
    return np.concatenate([1.42 * MIDPOINTS, 1.36 * VERTICES])


@cache
def hull(kind: PartKind) -> Points:
    """The hyperbolic convex hull of a part's cells, leaving out its ports' outermost."""
    outermost = {port.cells[0 if port.is_entry else 2] for port in kind.ports}
    slots = [cell for cell in kind.blue + kind.red + kind.track if cell not in outermost]
    corners = images(template().a[slots], template().b[slots], VERTICES).ravel()
    # In Klein's model geodesics are straight, so the plane's convex hull is the hyperbolic one.
    klein = 2 * corners / (1 + np.abs(corners) ** 2)
    ring = shapely.multipoints(np.column_stack([klein.real, klein.imag])).convex_hull
    xy = shapely.get_coordinates(ring)
    klein = xy[:, 0] + 1j * xy[:, 1]
    ends = (klein / (1 + np.sqrt(1 - np.abs(klein) ** 2))).tolist()
    pieces = []
    for start, end in pairwise(ends):
        move = Isometry.translation(start)
        vector = Isometry.translation(move.inverse() @ complex(end)).vector
        along = np.linspace(0, abs(vector), ceil(abs(vector) / 0.12), endpoint=False)
        pieces.append(move @ (np.tanh(along / 2) * (vector / abs(vector))))
    return np.concatenate(pieces)


@cache
def pointer() -> tuple[Points, Points]:
    """A round badge of radius 1, and the dart on it, which points right."""
    dart = np.array([0.66, -0.42 + 0.5j, -0.18, -0.42 - 0.5j])
    return np.exp(2j * pi * np.arange(32) / 32), dart
