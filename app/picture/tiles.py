"""The cells that a camera sees, and their shapes."""

from functools import cached_property
from math import acosh, atanh, hypot, sqrt

import numpy as np
import shapely

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Indices, Isometry, Points, Reals, images
from pentagrid.geometry.pentagon import (
    CIRCUMRADIUS,
    SIDE_ENDS,
    STRIDE,
    VERTICES,
    WIDTH,
    beziers,
    outline,
)
from pentagrid.geometry.surroundings import Surroundings, template
from pentagrid.picture.canvas import Canvas


def reach(canvas: Canvas, zoom: float) -> float:
    """The hyperbolic distance from the middle past which no centre of a drawn cell lies."""
    scale = canvas.radius * zoom
    limit = 2 * acosh(sqrt(max(WIDTH * scale / canvas.smallest, 1)))
    corner = hypot(canvas.width, canvas.height) / 2 / scale
    return min(limit, 2 * atanh(corner) + CIRCUMRADIUS) if corner < 1 else limit


class Tiles:
    """One row of each array a cell; row 0 is the camera's. Points are in the unit disc."""

    def __init__(
        self, around: Surroundings, camera: Camera, canvas: Canvas, depth: int | None = None
    ) -> None:
        self.around, self.camera, self.canvas = around, camera, canvas
        #: Device units to the disc's radius.
        self.scale = canvas.radius * camera.zoom
        shapes = template()
        slots = shapes.within(reach(canvas, camera.zoom) + abs(camera.transform.vector))
        if depth is not None:
            slots = slots[shapes.levels[slots] <= depth]
        a, b = camera.transform.after(shapes.a[slots], shapes.b[slots])
        centres = b / a.conj()
        sizes = WIDTH * self.scale / (a.real**2 + a.imag**2)
        # No point of a cell is further than 0.83 of its size from its centre.
        seen = (
            (sizes >= canvas.smallest)
            & (np.abs(centres.real) * self.scale - 0.83 * sizes <= canvas.width / 2)
            & (np.abs(centres.imag) * self.scale - 0.83 * sizes <= canvas.height / 2)
        )
        seen[0] = True
        self.slots: Indices = slots[seen]
        self.centres: Points = centres[seen]
        #: About how wide each cell is, in device units.
        self.sizes: Reals = sizes[seen]
        self._a, self._b = a[seen], b[seen]
        self._rows = dict(zip(self.slots.tolist(), range(len(self)), strict=True))
        around.find(self.slots)

    def __len__(self) -> int:
        return len(self.slots)

    @cached_property
    def cells(self) -> list[Cell]:
        """The cell of each row."""
        return self.around.cells(self.slots.tolist())

    @cached_property
    def vertices(self) -> Points:
        """(n, 5), counter-clockwise."""
        return self.place(VERTICES)

    def cell(self, row: int) -> Cell:
        """The cell of one row."""
        return self.around.cell(int(self.slots[row]))[0]

    def row(self, cell: Cell) -> int | None:
        """The row of a cell, or None if it is not drawn."""
        return self._rows.get(self.around.slots.get(cell, -1))

    def wider_than(self, size: float) -> list[int]:
        """The rows of the cells at least so many device units across, widest first."""
        rows = np.flatnonzero(self.sizes >= size)
        return [int(row) for row in rows[np.argsort(-self.sizes[rows].round(6), kind="stable")]]

    def frame(self, row: int) -> Isometry:
        """From the own frame of a row's cell, in which its father is across side 0, to the disc."""
        turn = Isometry.rotation(-2 * np.pi / 5 * self.around.cell(int(self.slots[row]))[1])
        return Isometry(complex(self._a[row]), complex(self._b[row])) @ turn

    def place(self, points: Points, rows: Indices | slice = slice(None)) -> Points:
        """A figure with fivefold symmetry, copied from the central cell into each cell."""
        return images(self._a[rows], self._b[rows], points)

    def place_turned(self, points: Points, rows: list[int]) -> Points:
        """Any figure, copied into each of these cells as `frame` would, all at once."""
        turns = [self.around.cell(slot)[1] for slot in self.slots[rows].tolist()]
        half = np.exp(-1j * np.pi / 5 * np.array(turns))
        return images(self._a[rows] * half, self._b[rows] * half.conj(), points)

    def outlines(self, pieces: int, rows: Indices | slice = slice(None)) -> Points:
        """(n, 5 x pieces): the cells as polygons whose corners lie on the true sides."""
        return self.place(outline(pieces), rows)

    def curves(self) -> Points:
        """(n, 5, 4): each side as a cubic Bézier curve."""
        return beziers(self.vertices, np.roll(self.vertices, -1, axis=1))

    def lines(self) -> Points:
        """(m, 2): the ends, on the rim, of the whole geodesics that the sides line up into."""
        shapes, transform, canvas = template(), self.camera.transform, self.canvas
        # Each geodesic parts exactly one white node from its father, half a stride nearer.
        slots = shapes.within(reach(canvas, self.camera.zoom) + abs(transform.vector) + STRIDE / 2)
        slots = slots[shapes.white[slots]]
        ends = images(*transform.after(shapes.a[slots], shapes.b[slots]), SIDE_ENDS)
        middle, span = ends.mean(axis=1) * self.scale, np.abs(ends[:, 0] - ends[:, 1]) * self.scale
        seen = (
            (span >= 1.5 * canvas.smallest)
            & (np.abs(middle.real) - span / 2 <= canvas.width / 2)
            & (np.abs(middle.imag) - span / 2 <= canvas.height / 2)
        )
        lines: Points = ends[seen]
        return lines

    def cell_at(self, point: complex) -> Cell | None:
        """The drawn cell that holds a point."""
        rows = np.flatnonzero(np.abs(self.centres - point) * self.scale <= self.sizes)
        rings = self.outlines(32, rows)
        polygons = shapely.polygons(np.stack([rings.real, rings.imag], axis=-1))
        hits = rows[shapely.intersects_xy(polygons, point.real, point.imag)]
        return self.cell(hits[0]) if len(hits) else None
