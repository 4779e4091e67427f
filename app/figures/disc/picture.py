"""The description of a picture, set on a page: sides as curves, and everything cut to the crop."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.drawing.page import Item, Outline, Page, Path, Text
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.geodesics import beziers
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.projection import DISC, PROJECTIONS
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Drawable, Label, Picture, Polygon
from pentagrid.picture.palettes import Colour
from pentagrid.picture.scene import Scene
from pentagrid.schematic.symbols import box

_PIECES = 24  # chords to a side, for finding where the crop cuts it
#: A cell this many thinnest lines wide gets sides of this many. A smaller one gets none.
_WEIGHTS = ((4, 1.0), (60, 1.4), (160, 2.0))


class DiscPanel:
    """Draws discs of one size. `coarseness` above 1 leaves more of the small cells to the rim."""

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
            2 * radius * max(-left, right),
            2 * radius * max(-bottom, top),
            radius,
            smallest,
            options.text_size,
            2 * options.line_width,
            PROJECTIONS[options.view.projection],
        )

    def page(self, scene: Scene, camera: Camera) -> Page:
        """What the camera sees at the present step. Costs the cells in sight."""
        picture = scene.picture(camera, self._canvas, self.options.style)
        palette = picture.palette
        scale = picture.scale
        ground = palette.rim if self.options.style.depth is None else palette.blank
        square = self._middle + scale * np.array([-1 - 1j, 1 + 1j])
        if self._canvas.projection.is_round and self._holds(square, 1e-6):
            discs = [Outline.circle(self._middle, scale)]
        else:
            rim = self._middle + scale * self._canvas.outline(camera.zoom)
            discs = [Outline.through(piece, True) for piece in self._cut(rim, area=True)]
        items: list[Item] = [Path(outline, ground) for outline in discs]
        items += self._tiles(picture)
        items += (
            Path(outline, None, palette.line, 2 * self.options.line_width) for outline in discs
        )
        items += (
            item for drawable in picture.drawables for item in self._drawable(drawable, scale)
        )
        if self._unseen:
            self._unseen.look_at(picture, lambda label: self._fits(label, scale))
        return Page(self.width, self.height, tuple(items))

    def _tiles(self, picture: Picture) -> Iterator[Path]:
        """One path for each colour and weight of line, the heaviest last."""
        tiles = picture.tiles
        thinnest = self.options.line_width
        # One curve is true to a side only if that is a short arc of a circle.
        simple = tiles.tiling is PENTAGRID and self._canvas.projection is DISC
        curves = self._middle + picture.scale * tiles.curves(1 if simple else 2)
        weights = np.searchsorted([size for size, _ in _WEIGHTS], tiles.sizes / thinnest)
        left, bottom, right, top = self._bounds
        x, y = curves.real.reshape(len(tiles), -1), curves.imag.reshape(len(tiles), -1)
        x0 = x.min(axis=1)
        x1 = x.max(axis=1)
        y0 = y.min(axis=1)
        y1 = y.max(axis=1)
        whole = (x0 >= left) & (x1 <= right) & (y0 >= bottom) & (y1 <= top)
        # A white cell too small for its sides is what the rim's colour stands for.
        seen = (x1 > left) & (x0 < right) & (y1 > bottom) & (y0 < top)
        seen &= (weights > 0) | (picture.states > 0)
        groups: dict[tuple[int, Colour], list[int]] = defaultdict(list)
        for row in np.flatnonzero(seen).tolist():
            red, green, blue = picture.fills[row].tolist()
            groups[int(weights[row]), (red, green, blue)].append(row)
        for (weight, fill), found in sorted(groups.items()):
            rows = np.array(found)
            inside = rows[whole[rows]]
            outlines = []
            if len(inside):
                pieces = 1 if simple else (1, 1, 4, 8)[weight]
                sides = self._middle + picture.scale * tiles.curves(pieces, inside)
                outlines.append(Outline.of_curves(sides))
            for polygon in tiles.outlines(_PIECES if simple else 12 << weight, rows[~whole[rows]]):
                if simple:
                    outlines += self._cut_tile(polygon, picture.scale)
                else:
                    cut = self._cut(self._middle + picture.scale * polygon, area=True)
                    outlines += (Outline.through(piece, True) for piece in cut)
            if outlines and weight:
                width = thinnest * _WEIGHTS[weight - 1][1]
                yield Path(Outline.joined(outlines), fill, picture.palette.line, width)
            elif outlines:
                yield Path(Outline.joined(outlines), fill)

    def _cut_tile(self, polygon: Points, scale: float) -> Iterator[Outline]:
        """The pieces of a cell in the crop. A cut side is still a geodesic, and stays one curve."""
        placed = self._middle + scale * polygon
        between = set(placed.tolist()) - set(placed[::_PIECES].tolist())
        left, bottom, right, top = self._bounds
        for piece in self._cut(placed, area=True):
            ends = np.array([point for point in piece.tolist() if point not in between])
            if len(ends) < 2:
                continue
            kept = np.flatnonzero(np.isin(piece, ends))
            after = np.roll(ends, -1)
            along = np.abs(np.array([ends.real - left, ends.real - right]))
            along = np.vstack([along, np.abs([ends.imag - bottom, ends.imag - top])]) < 1e-9
            straight = (along & np.roll(along, -1, axis=1)).any(axis=0)
            straight &= (np.roll(kept, -1) - kept) % len(piece) == 1
            curves = self._middle + scale * beziers(
                (ends - self._middle) / scale, (after - self._middle) / scale
            )
            curves[straight] = np.stack([ends, ends, after, after], axis=-1)[straight]
            yield Outline.of_curves(curves[None])

    def _drawable(self, drawable: Drawable, scale: float) -> Iterator[Item]:
        if isinstance(drawable, Label):
            at = self._middle + scale * drawable.at
            size = complex(*drawable.box)
            if self._fits(drawable, scale):
                if drawable.backing:
                    yield Path(
                        Outline.through(box(at, size, size.imag / 2), True), drawable.backing
                    )
                yield Text.level_with(drawable.text, at, drawable.size, drawable.colour)
            return
        points = self._middle + scale * drawable.points
        if isinstance(drawable, Polygon):
            for piece in [points] if self._holds(points) else self._cut(points, area=True):
                yield Path(Outline.through(piece, True), drawable.colour)
        elif self._holds(points):
            yield Path(
                Outline.through(points, drawable.closed), None, drawable.colour, drawable.width
            )
        else:
            for piece in self._cut(np.append(points, points[: drawable.closed]), area=False):
                yield Path(Outline.through(piece, False), None, drawable.colour, drawable.width)

    def _fits(self, label: Label, scale: float) -> bool:
        corners = np.array([-0.5, 0.5]) * complex(*label.box)
        return self._holds(self._middle + scale * label.at + corners)

    def _holds(self, points: Points, slack: float = 0.0) -> bool:
        left, bottom, right, top = self._bounds
        x, y = points.real, points.imag
        beyond = max(left - x.min(), x.max() - right, bottom - y.min(), y.max() - top)
        return bool(beyond <= slack)

    def _cut(self, points: Points, area: bool) -> Iterator[Points]:
        """The pieces of a polygon, or of a line, that lie in the crop."""
        xy = np.column_stack([points.real, points.imag])
        whole = shapely.make_valid(shapely.Polygon(xy)) if area else shapely.LineString(xy)
        for piece in shapely.get_parts(shapely.intersection(whole, self._box)):
            if piece.geom_type == ("Polygon" if area else "LineString") and not piece.is_empty:
                xy = shapely.get_coordinates(piece.exterior if area else piece)
                yield (xy[:, 0] + 1j * xy[:, 1])[: -1 if area else None]
