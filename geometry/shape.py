"""The regular polygon round the middle of the disc that every cell of a tiling is a copy of.

    >>> pentagon = Shape(5, 4)
    >>> round(abs(complex(pentagon.vertices[0])), 6), round(abs(pentagon.crossing(0, 0).centre), 6)
    (0.397975, 0.555893)

Every cell has a frame of its own, in which it is this polygon with vertex 0 straight up.
"""

import cmath
from functools import cache
from math import acosh, cos, pi, radians, sin, sinh, sqrt, tan, tanh

import numpy as np

from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.isometry import Isometry, Points


class Shape:
    """The polygon with p sides of which q fit round a vertex."""

    def __init__(self, p: int, q: int) -> None:
        #: The hyperbolic distances from a cell's centre to that of the next, and to a vertex.
        self.stride = 2 * acosh(cos(pi / q) / sin(pi / p))
        self.circumradius = acosh(1 / (tan(pi / p) * tan(pi / q)))
        #: The direction that each side faces, in radians.
        self.side_angles = tuple(radians(90 + (180 + 360 * side) / p) for side in range(p))
        angles, radius = np.array(self.side_angles), tanh(self.circumradius / 2)
        #: Side k runs counter-clockwise from vertex k to vertex k + 1.
        self.vertices: Points = radius * np.exp(1j * (angles - pi / p))
        self.midpoints: Points = tanh(self.stride / 4) * np.exp(1j * angles)
        #: A cell whose centre is at radius r is about width * (1 - r²) across, unless it is so
        #: large as to fill much of the disc. No point of it is over extent * (1 - r²) from there.
        self.width = round((sinh(self.stride / 2) + sinh(self.circumradius)) / 2, 1)
        self.extent = radius / (1 - radius)
        self._beyond = [cmath.rect(tanh(self.stride / 2), angle) for angle in self.side_angles]
        self._crossings = [
            [
                Isometry.translation(centre) @ Isometry.rotation(angle + pi - back)
                for back in self.side_angles
            ]
            for centre, angle in zip(self._beyond, self.side_angles, strict=True)
        ]
        #: The polygon with so many chords a side.
        self.outline = cache(self._outline)

    def crossing(self, side: int, back: int) -> Isometry:
        """From the frame of the cell across `side`, which calls that side `back`, to this one's."""
        return self._crossings[side][back]

    def side_crossed(self, point: complex) -> int | None:
        """The side to cross on the way to `point`, or None if the polygon holds the point."""
        gaps = [abs(point - centre) for centre in self._beyond]
        side = gaps.index(min(gaps))
        beyond = gaps[side] / sqrt(1 - abs(self._beyond[side]) ** 2)
        # The slack stops rounding from passing a point on a side back and forth.
        return side if beyond < abs(point) - 1e-9 else None

    def visible_distance(self, scale: float, smallest: float) -> float:
        """How far from the middle cells are `smallest` across, in a disc of radius `scale`."""
        return 2 * acosh(sqrt(max(self.width * scale / smallest, 1)))

    def _outline(self, pieces: int) -> Points:
        return geodesics(self.vertices, np.roll(self.vertices, -1), pieces).ravel()
