"""The description of a picture, set on a page: sides as curves, and everything cut to the crop."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.drawing.page import Item, Outline, Page, Path, PlacedDisc, Text, as_pairs
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.geodesics import beziers
from pentagrid.geometry.isometry import Indices, Points
from pentagrid.geometry.projection import DISC, PROJECTIONS
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Drawable, Label, Picture, Polygon, Stroke
from pentagrid.picture.palettes import Colour
from pentagrid.picture.scene import Scene
from pentagrid.picture.tiles import Tiles
from pentagrid.schematic.symbols import box

_PIECES = 24  # chords to a side, for finding where the crop cuts it

# Cells fall into four grades by their width, which is measured in thinnest lines.
_LEAST_WIDTHS = (4, 60, 160)  # of grades 1, 2 and 3
_LINE_WIDTHS = (0.0, 1.0, 1.4, 2.0)  # of the sides of each grade, in thinnest lines
_CURVES = (1, 1, 4, 8)  # to a side of each grade, where one curve is not true to it


class DiscPanel:
    """Draws discs of one `width`, in points.

    A `coarseness` above 1 leaves more of the small cells to the rim. `unseen` is told of each
    picture, so that it can warn of the labels and notes that none shows.
    """

    def __init__(
        self, options: Options, width: float, coarseness: float = 1.0, unseen: Unseen | None = None
    ) -> None:
        left, bottom, right, top = options.crop
        self.options = options
        self.width = width
        self._unseen = unseen
        # Half of the outermost line lies outside what it surrounds.
        margin = min(options.line_width, width / 4)
        radius = (width - 2 * margin) / (right - left)
        self.height = radius * (top - bottom) + 2 * margin
        self._middle = complex(margin - left * radius, margin - bottom * radius)
        self._bounds = margin, margin, width - margin, self.height - margin
        self._box = shapely.box(*self._bounds)
        smallest = max(2 * options.line_width, radius * options.view.zoom / 1600) * coarseness
        self._canvas = Canvas(
            width=2 * radius * max(-left, right),
            height=2 * radius * max(-bottom, top),
            radius=radius,
            smallest=smallest,
            legible=options.text_size,
            hairline=2 * options.line_width,
            projection=PROJECTIONS[options.view.projection],
        )

    def page(self, scene: Scene, camera: Camera) -> Page:
        """What the camera sees at the present step. Costs the cells in sight."""
        picture = scene.picture(camera, self._canvas, self.options.style)
        palette = picture.palette
        ground = palette.rim if self.options.style.depth is None else palette.blank
        rim = self._rim(picture.scale, camera.zoom)
        items: list[Item] = [Path(outline, ground) for outline in rim]
        items += self._cells(picture)
        items += (Path(outline, None, palette.line, 2 * self.options.line_width) for outline in rim)
        for drawable in picture.drawables:
            items += self._drawable(drawable, picture.scale)
        if self._unseen:
            self._unseen.look_at(picture, lambda label: self._fits(label, picture.scale))
        corners = 0j, complex(self.width, self.height)
        disc = PlacedDisc(camera, self._canvas, self._middle, corners)
        return Page(self.width, self.height, tuple(items), (disc,))

    def _rim(self, scale: float, zoom: float) -> list[Outline]:
        """The outline of the plane, or the pieces of it that the crop leaves."""
        square = self._middle + scale * np.array([-1 - 1j, 1 + 1j])
        if self._canvas.projection.is_round and self._holds(square, slack=1e-6):
            return [Outline.circle(self._middle, scale)]
        rim = self._middle + scale * self._canvas.outline(zoom)
        return [Outline.through(piece, True) for piece in self._cut_area(rim)]

    def _cells(self, picture: Picture) -> Iterator[Path]:
        """One path for each colour and grade of cell, the largest cells last."""
        tiles = picture.tiles
        thinnest = self.options.line_width
        grades = np.searchsorted(_LEAST_WIDTHS, tiles.sizes / thinnest)
        is_whole, is_seen = self._against_crop(tiles)
        # A white cell too small for its sides is what the rim's colour stands for.
        is_seen &= (grades > 0) | (picture.states > 0)
        groups: dict[tuple[int, Colour], list[int]] = defaultdict(list)
        for row in np.flatnonzero(is_seen).tolist():
            red, green, blue = picture.fills[row].tolist()
            groups[int(grades[row]), (red, green, blue)].append(row)
        for (grade, fill), found in sorted(groups.items()):
            rows = np.array(found)
            outlines = [
                *self._whole_cells(tiles, rows[is_whole[rows]], grade),
                *self._cut_cells(tiles, rows[~is_whole[rows]], grade),
            ]
            if outlines:
                line = picture.palette.line if grade else None
                yield Path(Outline.joined(outlines), fill, line, thinnest * _LINE_WIDTHS[grade])

    def _against_crop(self, tiles: Tiles) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """For each cell, whether all of it is in the crop, and whether any of it may be."""
        curves = tiles.curves(1 if _has_short_arcs(tiles) else 2)
        points = (self._middle + tiles.scale * curves).reshape(len(tiles), -1)
        left, bottom, right, top = self._bounds
        lefts = points.real.min(axis=1)
        rights = points.real.max(axis=1)
        bottoms = points.imag.min(axis=1)
        tops = points.imag.max(axis=1)
        is_whole = (lefts >= left) & (rights <= right) & (bottoms >= bottom) & (tops <= top)
        is_seen = (rights > left) & (lefts < right) & (tops > bottom) & (bottoms < top)
        return is_whole, is_seen

    def _whole_cells(self, tiles: Tiles, rows: Indices, grade: int) -> Iterator[Outline]:
        if len(rows):
            pieces = 1 if _has_short_arcs(tiles) else _CURVES[grade]
            yield Outline.of_curves(self._middle + tiles.scale * tiles.curves(pieces, rows))

    def _cut_cells(self, tiles: Tiles, rows: Indices, grade: int) -> Iterator[Outline]:
        if _has_short_arcs(tiles):
            for polygon in tiles.outlines(_PIECES, rows):
                yield from self._cut_into_curves(polygon, tiles.scale)
            return
        for polygon in tiles.outlines(12 * 2**grade, rows):
            for piece in self._cut_area(self._middle + tiles.scale * polygon):
                yield Outline.through(piece, True)

    def _cut_into_curves(self, polygon: Points, scale: float) -> Iterator[Outline]:
        """The pieces of a cell in the crop. A cut side is still a geodesic, and stays one curve.

        The cell is cut as a polygon of many points. Of those only the cell's vertices and the
        points on the crop are kept, and they are joined by curves again.
        """
        placed = self._middle + scale * polygon
        vertices = placed[::_PIECES]
        between = set(placed.tolist()) - set(vertices.tolist())
        for piece in self._cut_area(placed):
            starts = np.array([point for point in piece.tolist() if point not in between])
            if len(starts) < 2:
                continue
            stops = np.roll(starts, -1)
            in_disc = (starts - self._middle) / scale, (stops - self._middle) / scale
            curves = self._middle + scale * beziers(*in_disc)
            straight = self._along_crop(piece, starts)
            curves[straight] = np.stack([starts, starts, stops, stops], axis=-1)[straight]
            yield Outline.of_curves(curves[None])

    def _along_crop(self, piece: Points, starts: Points) -> NDArray[np.bool_]:
        """For some points of a cut polygon, whether the way to the next runs along the crop."""
        left, bottom, right, top = self._bounds
        gaps = [starts.real - left, starts.real - right, starts.imag - bottom, starts.imag - top]
        is_on_edge = np.abs(gaps) < 1e-9
        shares_edge = (is_on_edge & np.roll(is_on_edge, -1, axis=1)).any(axis=0)
        places = np.flatnonzero(np.isin(piece, starts))
        is_direct = (np.roll(places, -1) - places) % len(piece) == 1
        return np.asarray(shares_edge & is_direct)

    def _drawable(self, drawable: Drawable, scale: float) -> Iterator[Item]:
        if isinstance(drawable, Label):
            return self._label(drawable, scale)
        points = self._middle + scale * drawable.points
        if isinstance(drawable, Polygon):
            pieces = [points] if self._holds(points) else self._cut_area(points)
            return (Path(Outline.through(piece, True), drawable.colour) for piece in pieces)
        return self._stroke(drawable, points)

    def _label(self, label: Label, scale: float) -> Iterator[Item]:
        if not self._fits(label, scale):
            return
        at = self._middle + scale * label.at
        if label.backing:
            size = complex(*label.box)
            yield Path(Outline.through(box(at, size, size.imag / 2), True), label.backing)
        yield Text.level_with(label.text, at, label.size, label.colour)

    def _stroke(self, stroke: Stroke, points: Points) -> Iterator[Item]:
        if self._holds(points):
            yield Path(Outline.through(points, stroke.closed), None, stroke.colour, stroke.width)
            return
        if stroke.closed:
            points = np.append(points, points[0])
        for piece in self._cut_line(points):
            yield Path(Outline.through(piece, False), None, stroke.colour, stroke.width)

    def _fits(self, label: Label, scale: float) -> bool:
        corners = np.array([-0.5, 0.5]) * complex(*label.box)
        return self._holds(self._middle + scale * label.at + corners)

    def _holds(self, points: Points, slack: float = 0.0) -> bool:
        """Whether all the points are in the crop, or at most `slack` outside it."""
        left, bottom, right, top = self._bounds
        x = points.real
        y = points.imag
        beyond = max(left - x.min(), x.max() - right, bottom - y.min(), y.max() - top)
        return bool(beyond <= slack)

    def _cut_area(self, points: Points) -> Iterator[Points]:
        """The pieces of a polygon that lie in the crop."""
        polygon = shapely.make_valid(shapely.Polygon(as_pairs(points)))
        for piece in shapely.get_parts(shapely.intersection(polygon, self._box)):
            if isinstance(piece, shapely.Polygon) and not piece.is_empty:
                yield _points_of(piece.exterior)[:-1]  # shapely repeats the first at the end

    def _cut_line(self, points: Points) -> Iterator[Points]:
        """The pieces of a line that lie in the crop."""
        line = shapely.LineString(as_pairs(points))
        for piece in shapely.get_parts(shapely.intersection(line, self._box)):
            if isinstance(piece, shapely.LineString) and not piece.is_empty:
                yield _points_of(piece)


def _has_short_arcs(tiles: Tiles) -> bool:
    """Whether each side is a short arc of a circle, to which one cubic curve is true."""
    return tiles.tiling is PENTAGRID and tiles.canvas.projection is DISC


def _points_of(line: shapely.LineString) -> Points:
    x, y = shapely.get_coordinates(line).T
    return np.asarray(x + 1j * y)
