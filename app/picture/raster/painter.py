"""Keeps an image showing the latest picture, with as little work as that takes.

    >>> from pentagrid.geometry.camera import Camera
    >>> from pentagrid.picture.canvas import Canvas
    >>> from pentagrid.picture.scene import Scene
    >>> from pentagrid.picture.style import Style
    >>> from pentagrid.scenario.read.loading import load_bundled
    >>> from pentagrid.scenario.run import ScenarioRun
    >>> scene, painter = Scene(ScenarioRun(load_bundled("fork"))), Painter(ground=(0, 0, 0))
    >>> picture = scene.picture(Camera(), Canvas(320, 200, 100), Style())
    >>> painter.paint(picture), painter.paint(picture)
    ([Box(left=0, top=0, width=320, height=200)], [])
    >>> painter.image().getpixel((0, 0)), painter.rgb()[100, 160].tolist()
    ((0, 0, 0), [255, 255, 255])

Cells are filled as runs of pixels. Their sides, drawn over them as smooth lines, hide the steps
at their edges; then come the rim and the drawables. While the tiles stay the same, the runs and the
lines are kept, and only the box of pixels in which something changed is painted again.
"""

from collections.abc import Hashable, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Indices, Points
from pentagrid.picture.description import Bytes, Drawable, Picture
from pentagrid.picture.palettes import PAPER, Colour
from pentagrid.picture.raster import brush, rim, scan
from pentagrid.picture.raster.scan import Box
from pentagrid.picture.tiles import Tiles

if TYPE_CHECKING:
    from PIL.Image import Image

_TOLERANCE = 0.15  # pixels by which a chord may stray from its side
# Weights, above which a run's value counts polygons.
_A_CELL = 1 << 32
_THE_PLANE = 1 << 48

_Covers: TypeAlias = dict[brush.Batch, list[scan.Cover]]


class Painter:
    """An image and the picture that it shows. Keep one for each picture that changes.

    `ground` is the colour beyond the rim, and None leaves that transparent. `font` is a file to
    set labels in, in place of the figures' typeface.
    """

    def __init__(self, ground: Colour | None = PAPER, font: Path | None = None) -> None:
        self.ground = ground
        #: (height, width) of 0xAARRGGBB. The array is replaced when all of it is painted.
        self.pixels: scan.Words = np.zeros((1, 1), np.uint32)
        self._font = font
        self._setting: Hashable = None
        self._layout: _Layout | None = None
        self._colours: scan.Words = np.zeros(0, np.uint32)
        self._covers: _Covers = {}
        self._shown: tuple[Picture, Sequence[Drawable]] | None = None

    def paint(self, picture: Picture, extra: Sequence[Drawable] = ()) -> list[Box]:
        """Show a picture, with `extra` drawables on top, and say which boxes of pixels changed."""
        setting = picture.tiles, picture.palette, self.ground
        shown = picture, tuple(extra)
        if (setting, shown) == (self._setting, self._shown):
            return []
        colours = scan.packed(picture.fills)
        drawables = (*picture.drawables, *extra)
        layout = self._layout
        if layout is None or setting != self._setting:
            layout = self._layout = _Layout(picture, colours, self.ground)
            boxes = self._paint_all(layout, colours, drawables)
        else:
            boxes = self._paint_changes(layout, colours, drawables)
        self._setting = setting
        self._shown = shown
        self._colours = colours
        return boxes

    def rgb(self) -> Bytes:
        """A copy of the pixels, as (height, width, 3)."""
        return np.asarray(self._as("RGB", "BGRX"))

    def image(self) -> "Image":
        """A copy of the pixels: RGB, or RGBA if there is no ground."""
        return self._as("RGB", "BGRX") if self.ground else self._as("RGBA", "BGRA")

    def _as(self, mode: str, order: str) -> "Image":
        from PIL import Image

        data = self.pixels.astype("<u4", copy=False).data.cast("B")
        return Image.frombytes(mode, self.pixels.shape[::-1], data, "raw", order)

    def _paint_all(
        self, layout: "_Layout", colours: scan.Words, drawables: Sequence[Drawable]
    ) -> list[Box]:
        self._covers = self._covers_of(layout, drawables, {})
        whole = Box(0, 0, *layout.size)
        self.pixels = layout.fill(whole, colours)
        for cover in chain(layout.covers, *self._covers.values()):
            cover.paint(self.pixels.reshape(-1))
        return [whole]

    def _paint_changes(
        self, layout: "_Layout", colours: scan.Words, drawables: Sequence[Drawable]
    ) -> list[Box]:
        """Paint the one box that holds every changed cell, and every drawable that came or went."""
        width = layout.size[0]
        before = self._covers
        now = self._covers = self._covers_of(layout, drawables, before)
        come = [cover for batch in now.keys() - before for cover in now[batch]]
        gone = [cover for batch in before.keys() - now for cover in before[batch]]
        box = _box_round(layout.runs_of(colours != self._colours), come + gone, width)
        if box is None:
            return []
        rows = slice(box.top, box.top + box.height)
        columns = slice(box.left, box.left + box.width)
        self.pixels[rows, columns] = layout.fill(box, colours)
        for cover in chain(layout.covers, *now.values()):
            part = cover if cover in come else cover.within(box, width)
            part.paint(self.pixels.reshape(-1))
        return [box]

    def _covers_of(
        self, layout: "_Layout", drawables: Sequence[Drawable], known: _Covers
    ) -> _Covers:
        """What each batch covers. That is worked out only for those that are not `known`."""
        batches = list(brush.batches(drawables))
        new = [batch for batch in batches if batch not in known]
        known = known | brush.covers_of_all(layout.size, layout.tiles.to_pixels, new, self._font)
        return {batch: known[batch] for batch in batches}


def _box_round(runs: Indices, covers: list[scan.Cover], width: int) -> Box | None:
    """The box that holds some runs of pixels and some covers, if they have any pixels."""
    starts, stops = np.concatenate([runs, *(cover.solid for cover in covers)]).T
    touched = np.concatenate([starts, stops - 1, *(cover.pixels for cover in covers)])
    if not len(touched):
        return None
    top = int(touched.min()) // width
    height = int(touched.max()) // width + 1 - top
    if (starts // width != (stops - 1) // width).any():  # a run goes on into the next row
        return Box(0, top, width, height)
    columns = touched - touched // width * width
    left = int(columns.min())
    return Box(left, top, int(columns.max()) + 1 - left, height)


class _Layout:
    """Which cell each pixel shows, as runs, and the lines and the rim that lie over them.

    At first only the cells that differ from the ground state's colour have runs, which is quicker
    for a camera that moves on. The first change of another cell gives runs to all.
    """

    def __init__(self, picture: Picture, colours: scan.Words, ground: Colour | None) -> None:
        self.tiles = tiles = picture.tiles
        canvas = tiles.canvas
        palette = picture.palette
        self.size = max(int(canvas.width), 1), max(int(canvas.height), 1)
        blank = scan.packed(palette.states[0] if tiles.depth is None else palette.blank)
        beyond = scan.packed(ground) if ground else scan.packed(palette.rim) & 0xFFFFFF
        #: After the cells' colours: those of no cell, of two at once, and of beyond the rim.
        self._others = np.array([blank, scan.packed(palette.line), beyond], np.uint32)
        self._filled: NDArray[np.bool_] = colours != blank

        self._starts = starts = tiles.corners
        self._ends = ends = np.roll(starts, -1, axis=1)
        # Of two cells, the one nearer the middle draws the side between them.
        lined = ((starts.conj() * (ends - starts)).imag > -1e-15) | (tiles.depth is not None)
        sides = np.flatnonzero(lined | self._filled[:, None])
        first, last, sides = self._chords(sides)
        line = lined.ravel()[sides]
        rows = sides // tiles.tiling.p
        thickness = min(canvas.hairline, 1)
        self.covers = [
            scan.lines(self.size, first[line], last[line], thickness, scan.packed(palette.line)),
            rim.veil(canvas, tiles.camera.zoom, palette.rim, ground),
        ]
        filled = self._filled[rows]
        self._find_runs(first[filled], last[filled], rows[filled])

    def runs_of(self, rows: NDArray[np.bool_]) -> Indices:
        """(n, 2): where each run of the cells in some rows starts and stops."""
        if not self._filled[rows].all():
            self._filled[:] = True
            first, last, sides = self._chords(np.arange(self.tiles.corners.size))
            self._find_runs(first, last, sides // self.tiles.tiling.p)
        runs = np.append(rows, [False] * len(self._others)).take(self._owners).nonzero()[0]
        return self._places.take(runs[:, None] + (0, 1))

    def fill(self, box: Box, colours: scan.Words) -> scan.Words:
        """The pixels of a box, as (height, width), in their cells' colours."""
        width = self.size[0]
        start = box.top * width
        first, last = self._places.searchsorted((start + 1, start + box.height * width)).tolist()
        ends = box.count_before(self._places[first - 1 : last + 1], width)
        inks = np.concatenate([colours, self._others]).take(self._owners[first - 1 : last])
        return inks.repeat(ends[1:] - ends[:-1]).reshape(box.height, box.width)

    def _chords(self, sides: Indices) -> tuple[Points, Points, Indices]:
        """Sides, counted cell by cell, as straight pieces in pixels; and the side of each."""
        tiles: Tiles = self.tiles
        starts = self._starts.take(sides)
        ends = self._ends.take(sides)
        first, last, which = tiles.chords(starts, ends, _TOLERANCE)
        return tiles.to_pixels(first), tiles.to_pixels(last), sides[which]

    def _find_runs(self, starts: Points, ends: Points, rows: Indices) -> None:
        count = len(self.tiles)
        outline = rim.edges(self.tiles.canvas, self.tiles.camera.zoom)
        weights = np.concatenate([rows + _A_CELL, np.full(len(outline[0]), _THE_PLANE)])
        starts, ends = np.concatenate([(starts, ends), outline], axis=1)
        places, values = scan.runs(self.size, starts, ends, weights)
        some = np.flatnonzero(places[1:] > places[:-1])
        values = values[some] - _THE_PLANE
        self._owners = np.where(values >> 32 == 1, values - _A_CELL, count + 1)
        self._owners[values == 0] = count
        self._owners[values < -_THE_PLANE // 2] = count + 2
        self._places = np.append(places[some], places[-1])
