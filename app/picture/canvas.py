"""The room that a picture has, in the units of the device that will show it.

    >>> canvas = Canvas(800, 600, 300)
    >>> complex(canvas.to_disc(np.array(150j), zoom=1))
    0.5j

There are three kinds of point. Geometry is done in the *disc*. A projection takes that to the
*plane*, measured here from the middle of the canvas. Times `radius` and the camera's zoom, points
of the plane are in *device* units. In all three, y is up.
"""

from dataclasses import dataclass
from math import hypot

import numpy as np

from pentagrid.geometry.isometry import Points, Reals
from pentagrid.geometry.projection import DISC, Projection


@dataclass(frozen=True)
class Canvas:
    """A rectangle with the picture in its middle. All lengths are in pixels, or all in points."""

    width: float
    height: float
    #: At zoom 1, the disc's radius, or half the height of a band or of a half-plane's picture.
    radius: float
    #: Cells narrower than this are left to the rim.
    smallest: float = 2.0
    #: Text smaller than this is left out.
    legible: float = 9.0
    #: The thinnest line. Drawables are a few times as wide.
    hairline: float = 1.0
    projection: Projection = DISC
    #: Overlays are left off the cells that are not this many times their usual least size.
    coarseness: float = 1.0

    @property
    def corner(self) -> float:
        """How far the corners are from the middle."""
        return hypot(self.width, self.height) / 2

    def project(self, points: Points, zoom: float) -> Points:
        """From the disc to the plane."""
        points = self.projection.forward(points)
        middle = self.projection.middle
        return points + middle / zoom if middle else points

    def to_disc(self, points: Points, zoom: float) -> Points:
        """From device units to the disc; to outside it from beyond the rim."""
        return self.projection.inverse((points / self.radius - self.projection.middle) / zoom)

    def margin(self, points: Points, zoom: float) -> Reals:
        """How far inside the rim points of the plane lie; negative beyond it."""
        return self.projection.margin(points - self.projection.middle / zoom)

    def outline(self, zoom: float, margin: float = 0.0) -> Points:
        """The polygon of the plane that runs `margin` inside the rim, as far as can be seen."""
        far = (self.corner / self.radius + 2) / zoom
        return self.projection.outline(far, margin) + self.projection.middle / zoom

    def to_pixels(self, points: Points, zoom: float) -> Points:
        """From the plane to column + 1j * row. Whole numbers are the centres of pixels."""
        middle = complex(self.width - 1, self.height - 1) / 2
        return np.asarray(np.conj(points) * (self.radius * zoom) + middle)
