"""The cells that a camera sees, and their shapes.

>>> tiles = Tiles(Camera(), Canvas(100, 100, 50), depth=1)
>>> tiles.cells, tiles.cell_at(-0.6j), tiles.sizes[:2].round().tolist()
([0, 1, 2, 3, 4, 5], 3, [40.0, 28.0])
"""

from functools import cached_property
from math import atanh, exp, tanh

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.geodesics import beziers, halfway, straight_pieces
from pentagrid.geometry.isometry import Indices, Isometry, Points, Reals, images
from pentagrid.geometry.projection import DISC
from pentagrid.geometry.surroundings import GrowingSurroundings, Surroundings
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.canvas import Canvas

_MOST_SLOTS = 60_000  # growing surroundings are begun again past this, as when a band spins
_NEARBY = 1e-4
_OCTAGON: Points = np.exp(2j * np.pi * np.arange(8) / 8)


def furthest_centre(canvas: Canvas, camera: Camera) -> float:
    """In a round projection, the hyperbolic distance past which no centre of a drawn cell lies."""
    shape = camera.tiling.shape
    limit = shape.visible_distance(canvas.radius * camera.zoom, canvas.smallest)
    corner = abs(complex(canvas.to_disc(np.array(canvas.corner + 0j), camera.zoom)))
    return min(limit, 2 * atanh(corner) + shape.circumradius) if corner < 1 else limit


class Tiles:
    """One row of each array a cell; row 0 is the camera's. Costs the cells in sight.

    `around` are the surroundings of earlier tiles, which are used again if they still serve.
    """

    def __init__(
        self,
        camera: Camera,
        canvas: Canvas,
        depth: int | None = None,
        around: Surroundings | None = None,
    ) -> None:
        self.camera = camera
        self.canvas = canvas
        self.depth = depth
        self.tiling = camera.tiling
        self.shape = camera.tiling.shape
        #: Device units to a unit of the plane, which is the disc's radius.
        self.scale = canvas.radius * camera.zoom
        self.around = around = _surroundings(camera, canvas, around)
        if isinstance(around, GrowingSurroundings):
            slots = around.search(self._may_lead_into_sight)
        else:
            distance = furthest_centre(canvas, camera) + abs(camera.transform.vector)
            slots = around.template.within(distance)
        shapes = around.template
        if depth is not None:
            slots = slots[shapes.levels[slots] <= depth]
        a, b = camera.transform.after(shapes.a[slots], shapes.b[slots])
        centres, sizes = self._measure(a, b)
        # Klein's disc stretches a cell along the rim, but never to over twice its size in the disc.
        longest = sizes
        if not canvas.projection.keeps_angles:
            longest = 2 * self.shape.width * self.scale / np.abs(a) ** 2
        extents = 1.13 * self.shape.extent / self.shape.width * longest
        seen = (
            (sizes >= canvas.smallest)
            & (np.abs(centres.real) * self.scale - extents <= canvas.width / 2)
            & (np.abs(centres.imag) * self.scale - extents <= canvas.height / 2)
        )
        seen[0] = True
        self.slots: Indices = slots[seen]
        #: In the plane.
        self.centres: Points = centres[seen]
        #: About how wide each cell is, in device units.
        self.sizes: Reals = sizes[seen]
        # The coefficients of each cell's isometry.
        self._a, self._b = a[seen], b[seen]
        self._rows = np.full(len(shapes), -1, np.int32)
        self._rows[self.slots] = np.arange(len(self))
        # Finding all that a glide will bring into sight is quicker than finding a few each frame.
        is_cheap = camera.cell < self.tiling.array_limit and len(slots) < 3 * len(self)
        around.find(slots if is_cheap else self.slots)

    def __len__(self) -> int:
        return len(self.slots)

    @cached_property
    def cells(self) -> list[Cell]:
        """The cell of each row."""
        cells: list[Cell] = self.around.array(self.slots).tolist()
        return cells

    @cached_property
    def corners(self) -> Points:
        """(n, p): the vertices in the disc, counter-clockwise."""
        return images(self._a, self._b, self.shape.vertices)

    @cached_property
    def interiors(self) -> tuple[Points, Reals]:
        """Where in the plane each cell looks to have its middle, and its width for writing in.

        The pentagrid's cells are small enough for these to be `centres` and `sizes` in the disc.
        A larger cell's centre is seen close to the rim, and not amid the room that it has.
        """
        if self.tiling is PENTAGRID and self.canvas.projection is DISC:
            return self.centres, self.sizes
        circles = self.project(images(self._a, self._b, tanh(self.shape.stride / 4) * _OCTAGON))
        x, y = circles.real, circles.imag
        middles = (x.min(axis=1) + x.max(axis=1) + 1j * (y.min(axis=1) + y.max(axis=1))) / 2
        if self.canvas.projection.keeps_angles:
            radii = np.abs(circles - middles[:, None]).mean(axis=1)
        else:
            radii = np.abs(circles[:, :4] - circles[:, 4:]).min(axis=1) / 2
        return middles, 2.7 * self.scale * radii

    def cell(self, row: int) -> Cell:
        """The cell of one row."""
        return self.cells[row]

    def row(self, cell: Cell) -> int | None:
        """The row of a cell, or None if it is not drawn."""
        slot = self.around.slots.get(cell)
        if slot is None or slot >= len(self._rows):
            return None
        row = self._rows.item(slot)
        return row if row >= 0 else None

    def wider_than(self, size: float) -> list[int]:
        """The rows of the cells at least so many device units across, widest first."""
        rows = np.flatnonzero(self.sizes >= size)
        found: list[int] = rows[np.argsort(-self.sizes[rows].round(6), kind="stable")].tolist()
        return found

    def project(self, points: Points) -> Points:
        """From the disc to the plane."""
        return self.canvas.project(points, self.camera.zoom)

    def to_pixels(self, points: Points) -> Points:
        """From the plane to column + 1j * row."""
        return self.canvas.to_pixels(points, self.camera.zoom)

    def frame(self, row: int) -> Isometry:
        """From the own frame of a row's cell, in which its father is across side 0, to the disc."""
        turn = -2 * np.pi / self.tiling.p * self.around.cell(self.slots.item(row))[1]
        return Isometry(self._a.item(row), self._b.item(row)) @ Isometry.rotation(turn)

    def place_in(self, row: int, points: Points) -> Points:
        """A figure in a cell's own frame, copied into one cell in the plane."""
        return self.project(self.frame(row) @ points)

    def place(self, points: Points, rows: list[int] | Indices) -> Points:
        """(rows, points): a figure in a cell's own frame, copied into these cells in the plane."""
        half = np.exp(-1j * np.pi / self.tiling.p * self.around.turns(self.slots[rows]))
        return self.project(images(self._a[rows] * half, self._b[rows] * half.conj(), points))

    def chords(
        self, starts: Points, ends: Points, tolerance: float
    ) -> tuple[Points, Points, Indices]:
        """Geodesics of the disc as straight pieces in the plane, true to so many device units.

        Gives the pieces' starts and ends, in no order, and the geodesic that each is from.
        """
        tolerance /= self.scale
        if self.canvas.projection is DISC:
            return straight_pieces(starts, ends, tolerance)
        # In other projections each is halved until its pieces are near enough to straight.
        which = np.arange(len(starts))
        first = self.project(starts)
        last = self.project(ends)
        corner = self.canvas.corner / self.scale
        found = [(first[:0], last[:0], which[:0])]
        while len(which):
            between = halfway(starts, ends)
            middle = self.project(between)
            unseen = np.maximum(np.abs(middle) - corner, 0)
            rough = np.abs(2 * middle - first - last) > 2 * tolerance + unseen / 8
            # In the band a long piece may be an S, whose middle lies on its chord.
            rough |= np.abs(last - first) > 0.125 + unseen
            done = np.flatnonzero(~rough)
            cut = np.flatnonzero(rough)
            found.append((first[done], last[done], which[done]))
            starts, ends = _halves(starts[cut], between[cut], ends[cut])
            first, last = _halves(first[cut], middle[cut], last[cut])
            which = np.tile(which[cut], 2)
        first, last, which = map(np.concatenate, zip(*found, strict=True))
        return first, last, which

    def outlines(self, pieces: int, rows: Indices | slice = slice(None)) -> Points:
        """(n, p x pieces): the cells in the plane, as polygons with corners on the true sides."""
        return self.project(images(self._a[rows], self._b[rows], self.shape.outline(pieces)))

    def curves(self, pieces: int, rows: Indices | slice = slice(None)) -> Points:
        """(n, p x pieces, 4): the sides in the plane as cubic curves. `pieces` is a power of 2."""
        starts = self.corners[rows]
        while starts.shape[1] < pieces * self.tiling.p:
            between = halfway(starts, np.roll(starts, -1, axis=1))
            starts = np.stack([starts, between], axis=-1).reshape(len(starts), -1)
        curves = beziers(starts, np.roll(starts, -1, axis=1))
        if self.canvas.projection is DISC:
            return curves
        # Each handle is carried over as a tangent, from its own end.
        ends = curves[..., [0, 0, 3, 3]]
        seen = self.project(ends)
        return seen + (self.project(ends + (curves - ends) * _NEARBY) - seen) / _NEARBY

    def cell_at(self, point: complex) -> Cell | None:
        """The drawn cell that holds a point of the disc."""
        if not abs(point) < 1:
            return None
        # A cell is the set of points to which its centre is the nearest.
        gaps = np.abs(self._a.conj() * point - self._b)
        row = int(gaps.argmin())
        inside = Isometry(self._a.item(row), self._b.item(row)).inverse() @ point
        return self.cell(row) if self.shape.side_crossed(inside) is None else None

    def _measure(self, a: Points, b: Points) -> tuple[Points, Reals]:
        centres = self.project(b / a.conj())
        margins = self.canvas.margin(centres, self.camera.zoom)
        magnification = self.canvas.projection.magnification(margins)
        return centres, self.shape.width * self.scale * magnification

    def _may_lead_into_sight(self, a: Points, b: Points) -> NDArray[np.bool_]:
        """Along a geodesic from the middle, x only grows, and cells that shrink go on shrinking.

        The way from father to son keeps within a cell of one, which the slack allows for.
        """
        canvas = self.canvas
        slack = exp(self.shape.circumradius)
        centres, sizes = self._measure(*self.camera.transform.after(a, b))
        extents = 2 * self.shape.extent / self.shape.width * sizes
        wanted: NDArray[np.bool_] = (
            (sizes >= canvas.smallest / 1.5)
            & (sizes <= 4 * slack * self.shape.width * (canvas.corner + self.scale))
            & (np.abs(centres.real) * self.scale - extents <= canvas.width / 2)
        )
        return wanted


def _surroundings(camera: Camera, canvas: Canvas, earlier: Surroundings | None) -> Surroundings:
    kind = Surroundings if canvas.projection.is_round else GrowingSurroundings
    if (
        type(earlier) is kind
        and (earlier.centre, earlier.tiling) == (camera.cell, camera.tiling)
        and (kind is Surroundings or len(earlier.template) < _MOST_SLOTS)
    ):
        return earlier
    return kind(camera.cell, camera.tiling)


def _halves(starts: Points, middles: Points, ends: Points) -> tuple[Points, Points]:
    return np.concatenate([starts, middles]), np.concatenate([middles, ends])
