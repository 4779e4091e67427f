"""The camera: a cell, and the small isometry that says where that cell is seen.

    >>> camera = Camera().dragged(0.5j, -0.5j)
    >>> camera.cell_at(-0.5j) == Camera().cell_at(0.5j)
    True

Whenever the middle of the picture leaves the cell, the camera is handed to the next one. Its
floats thus never describe anything more than a cell away, and are as exact anywhere as at 0(0).
"""

from dataclasses import dataclass, field, replace
from math import degrees, radians
from typing import Self

import numpy as np

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.projection import DISC, Projection
from pentagrid.geometry.routes import is_near, relative, separation
from pentagrid.geometry.tiling import PENTAGRID, Tiling

MIN_ZOOM = 0.5
MAX_ZOOM = 8.0
#: A drag treats anything beyond this radius as lying on it.
DRAG_RADIUS = 0.99

_LAST_POINT = 1 - 1e-9  # beyond this, floats no longer tell neighbouring cells apart


@dataclass(frozen=True, repr=False)
class Camera:
    """A point of view on a tiling.

    `transform` takes the frame of `cell` to the disc as seen, which `zoom` then magnifies.
    """

    cell: Cell = CENTRE
    transform: Isometry = field(default_factory=Isometry)
    zoom: float = 1.0
    tiling: Tiling = PENTAGRID

    @classmethod
    def at(
        cls,
        cell: Cell,
        rotation: float = 0.0,
        zoom: float = 1.0,
        offset: complex = 0j,
        tiling: Tiling = PENTAGRID,
    ) -> Self:
        """Looking at `offset` in the cell's frame, turned by degrees counter-clockwise."""
        seen = Isometry.translation(-_within(offset, _LAST_POINT))
        return cls(
            *_settle(tiling, cell, Isometry.rotation(radians(rotation)) @ seen), zoom, tiling
        )

    @property
    def rotation(self) -> float:
        """The degrees that `at` would need to make this camera."""
        return degrees(self.transform.angle)

    @property
    def offset(self) -> complex:
        """The point of the cell's frame that is seen in the middle."""
        return self.transform.inverse().centre

    def moved(self, move: Isometry) -> "Camera":
        """The camera that sees the present picture moved so."""
        return Camera(
            *_settle(self.tiling, self.cell, move @ self.transform), self.zoom, self.tiling
        )

    def dragged(self, start: complex, end: complex, projection: Projection = DISC) -> "Camera":
        """What was seen at `start` in the disc is now seen at `end`, and has not been turned."""
        start = _within(start, DRAG_RADIUS)
        end = _within(end, DRAG_RADIUS)
        return self.moved(projection.carrying(start, end))

    def panned(self, vector: complex) -> "Camera":
        """The eye moved by a hyperbolic distance, in the direction of `vector`."""
        return self.moved(Isometry.slide(-vector))

    def rotated(self, angle: float) -> "Camera":
        """The picture turned by degrees counter-clockwise."""
        return self.moved(Isometry.rotation(radians(angle)))

    def straightened(self) -> "Camera":
        """The picture turned so that the middle cell stands as 0(0) does in the paper."""
        return Camera.at(self.cell, 0.0, self.zoom, self.offset, self.tiling)

    def zoomed(self, factor: float, about: complex = 0j, projection: Projection = DISC) -> "Camera":
        """Magnified, within the limits. What is at `about` stays put, unless it is at the rim."""
        zoom = min(max(self.zoom * factor, MIN_ZOOM), MAX_ZOOM)
        after = complex(projection.inverse(projection.forward(np.array(about)) * self.zoom / zoom))
        camera = replace(self, zoom=zoom)
        if zoom == self.zoom or not about or max(abs(about), abs(after)) > DRAG_RADIUS:
            return camera
        return camera.dragged(about, after, projection)

    def frame_of(self, cell: Cell) -> Isometry:
        """From a cell's frame to the disc as seen. Past the horizon only its direction is true."""
        return self.transform @ relative(self.cell, cell, self.tiling)

    def point_of(self, cell: Cell) -> complex:
        """Where a cell's centre is seen: on the rim, in its direction, if it is far."""
        return self.frame_of(cell).centre

    def distance_to(self, cell: Cell) -> float:
        """The hyperbolic distance from the middle to a cell; a rough one past the horizon."""
        if is_near(self.cell, cell, self.tiling):
            return abs(self.frame_of(cell).vector)
        return self.tiling.shape.stride * separation(self.cell, cell, self.tiling)

    def cell_at(self, point: complex) -> Cell | None:
        """The cell seen at a point, or None on the rim and outside it."""
        if not abs(point) < _LAST_POINT:
            return None
        return _settle(self.tiling, self.cell, Isometry.translation(-point) @ self.transform)[0]


def _within(point: complex, radius: float) -> complex:
    return point if abs(point) <= radius else point * (radius / abs(point))


def _settle(tiling: Tiling, cell: Cell, transform: Isometry) -> tuple[Cell, Isometry]:
    """The cell in the middle of a picture, and the isometry that gives that picture from there."""
    while (side := tiling.shape.side_crossed(transform.inverse().centre)) is not None:
        cell, back = tiling.cross(cell, side)
        transform = transform @ tiling.shape.crossing(side, back)
    return cell, transform.normalised()
