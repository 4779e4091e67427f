"""Figures drawn once in a cell's or a part's own frame, then carried to wherever it is seen."""

from functools import cache
from math import pi

import numpy as np
import shapely

from pentagrid.geometry.cells import CENTRE, Cell, neighbours
from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.routes import relative
from pentagrid.geometry.shape import Shape
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.railway.kit import PartKind

_SHAFT = 0.011
_HEAD_WIDTH = 0.043
_HEAD_LENGTH = 0.08
_PATCH_MARGIN = 0.025
_MIDPOINTS = PENTAGRID.shape.midpoints
_VERTICES = PENTAGRID.shape.vertices


@cache
def arrow(entry: int | None, leaving: int, pieces: int = 8) -> Points:
    """A curved arrow from one side to another, or from the centre if there is no entry."""
    tail = 0.74 * _MIDPOINTS[entry] if entry is not None else -0.2 * _MIDPOINTS[leaving]
    tip = 0.82 * _MIDPOINTS[leaving]
    heading = tip / abs(tip)
    neck = tip - _HEAD_LENGTH * heading
    t = np.linspace(0, 1, pieces + 1)
    spine = (1 - t) ** 2 * tail + t**2 * neck
    tangent = t * neck - (1 - t) * tail
    if entry is None:
        spine = tail + t * (neck - tail)
        tangent = np.full(len(t), heading)
    across = 1j * _SHAFT * tangent / np.abs(tangent)
    barb = 1j * _HEAD_WIDTH * heading
    return np.concatenate([spine + across, [neck + barb, tip, neck - barb], (spine - across)[::-1]])


@cache
def over_arrows(entries: tuple[int, ...], exits: tuple[int, ...]) -> Points:
    """A convex patch that hides the arrows of a cell that is entered and left by these sides."""
    arrows = [arrow(entry, leaving) for entry in (None, *entries) for leaving in exits]
    points = np.concatenate([[0j], *arrows])
    hull = shapely.MultiPoint(np.column_stack([points.real, points.imag])).convex_hull
    patch = hull.buffer(_PATCH_MARGIN, quad_segs=1).simplify(_PATCH_MARGIN / 8)
    x, y = shapely.get_coordinates(shapely.orient_polygons(patch)).T
    return np.asarray(x + 1j * y)[:-1]


@cache
def short_arrow(leaving: int) -> Points:
    """The arrow of a cell that is written in: a short, straight one across the side `leaving`."""
    heading = _MIDPOINTS[leaving] / abs(_MIDPOINTS[leaving])
    tail = -0.085
    tip = 0.085
    neck = tip - _HEAD_LENGTH
    left_half = np.array([tail + 1j * _SHAFT, neck + 1j * _SHAFT, neck + 0.8j * _HEAD_WIDTH])
    outline = np.concatenate([left_half, [tip], left_half[::-1].conj()])
    points: Points = _MIDPOINTS[leaving] + heading * outline
    return points


@cache
def branch(shape: Shape, count: int) -> Points:
    """So many points along the tree's branch, from a cell's centre to its father's."""
    along = np.tanh(np.linspace(0, 1, count) * shape.stride / 2)
    points: Points = along * shape.midpoints[0] / abs(shape.midpoints[0])
    return points


@cache
def beside() -> Points:
    """A point in each of the ten neighbours, in the paper's order, near the cell they surround."""
    return np.concatenate([1.42 * _MIDPOINTS, 1.36 * _VERTICES])


@cache
def hull(kind: PartKind) -> Points:
    """The outline of the least convex set of cells that holds a part but for its ports' ends."""
    ends = {port.outermost for port in kind.ports}
    cells = [cell for cell in (*kind.cells, *kind.track) if cell not in ends]
    for cell in cells:
        around = neighbours(cell)
        if cell != CENTRE and around[0] not in cells:  # the way to the centre joins the pieces
            cells.append(around[0])
        for vertex in range(5):  # two cells that meet at a vertex bring the other two round it
            if around[5 + vertex] in cells:
                cells += [c for c in (around[(vertex - 1) % 5], around[vertex]) if c not in cells]
    # The four cells round a vertex must agree on it to the last bit, or the union has cracks.
    vertices: dict[frozenset[Cell], complex] = {}
    pentagons = []
    for cell in cells:
        around = neighbours(cell)
        corners = relative(CENTRE, cell) @ _VERTICES
        fours = (frozenset({cell, around[(k - 1) % 5], around[k], around[5 + k]}) for k in range(5))
        shared = map(vertices.setdefault, fours, corners.tolist())
        pentagons.append(shapely.Polygon([(z.real, z.imag) for z in shared]))
    xy = shapely.get_coordinates(shapely.coverage_union_all(pentagons))
    ring = xy[:, 0] + 1j * xy[:, 1]
    return geodesics(ring[:-1], ring[1:], 12).ravel()


@cache
def pointer() -> tuple[Points, Points]:
    """A round badge of radius 1, and the dart on it, which points right."""
    dart = np.array([0.66, -0.42 + 0.5j, -0.18, -0.42 - 0.5j])
    return np.exp(2j * pi * np.arange(32) / 32), dart


def locomotive(entry: int, exits: set[int], aside: bool) -> Points:
    """A dart that points to the one exit, or else straight on. `aside` leaves room for text."""
    way = complex(_MIDPOINTS[min(exits)] if len(exits) == 1 else -_MIDPOINTS[entry])
    dart = pointer()[1]
    return way / abs(way) * (0.2 + 0.13 * dart if aside else 0.27 * dart)
