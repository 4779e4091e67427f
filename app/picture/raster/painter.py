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
lines are kept, and only the rows of pixels in which something changed are painted again.
"""

from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Indices, Points
from pentagrid.picture.description import Bytes, Drawable, Picture
from pentagrid.picture.palettes import PAPER, Colour
from pentagrid.picture.raster import brush, rim, scan
from pentagrid.picture.tiles import Tiles

if TYPE_CHECKING:
    from PIL.Image import Image

_TOLERANCE = 0.15  # pixels by which a chord may stray from its side
_A_CELL, _THE_PLANE = 1 << 32, 1 << 48  # weights, above which a run's value counts polygons


class Box(NamedTuple):
    """A rectangle of pixels."""

    left: int
    top: int
    width: int
    height: int


class Painter:
    """An image and the picture that it shows. Keep one for each picture that changes.

    `ground` is the colour beyond the rim, and None leaves that transparent. `font` is a file to
    set labels in, in place of the figures' typeface.
    """

    def __init__(self, ground: Colour | None = PAPER, font: Path | None = None) -> None:
        self.ground = ground
        #: (height, width) of 0xAARRGGBB. The array is replaced when the pictures change size.
        self.pixels: scan.Words = np.zeros((1, 1), np.uint32)
        self._font = font
        self._setting: Hashable = None
        self._layout: _Layout | None = None
        self._colours: scan.Words = np.zeros(0, np.uint32)
        self._drawables: dict[tuple[Drawable, ...], list[scan.Cover]] = {}
        self._shown: tuple[Picture, Sequence[Drawable]] | None = None

    def paint(self, picture: Picture, extra: Sequence[Drawable] = ()) -> list[Box]:
        """Show a picture, with `extra` drawables on top, and say which boxes of pixels changed."""
        tiles, palette, layout = picture.tiles, picture.palette, self._layout
        setting, shown = (tiles, palette, self.ground), (picture, tuple(extra))
        if (setting, shown) == (self._setting, self._shown):
            return []
        colours, earlier = scan.packed(picture.fills), self._drawables
        if layout is None or setting != self._setting:
            layout, earlier = _Layout(picture, colours, self.ground), {}
            changed = [np.array([0, layout.size[0] * layout.size[1] - 1])]
        else:
            changed = [layout.ends_of_runs(colours != self._colours)]
        drawables = {
            batch: earlier.get(batch)
            or brush.covers(layout.size, tiles.to_pixels, batch, self._font)
            for batch in brush.batches((*picture.drawables, *extra))
        }
        for some, others in (
            ((drawables, earlier), (earlier, drawables)) if layout is self._layout else ()
        ):
            changed += (cover.pixels for batch in some.keys() - others for cover in some[batch])
        self._setting, self._shown, self._layout = setting, shown, layout
        self._colours, self._drawables = colours, drawables
        if not len(touched := np.concatenate(changed)):
            return []
        rows, columns = np.divmod(touched, layout.size[0])
        left, top = int(columns.min()), int(rows.min())
        box = Box(left, top, int(columns.max()) + 1 - left, int(rows.max()) + 1 - top)
        self._repaint(layout, top, top + box.height)
        return [box]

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

    def _repaint(self, layout: "_Layout", top: int, bottom: int) -> None:
        width, height = layout.size
        if self.pixels.shape != (height, width):
            self.pixels = np.empty((height, width), np.uint32)
        flat, start, stop = self.pixels.reshape(-1), top * width, bottom * width
        layout.fill(flat, start, stop, self._colours)
        for covers in (layout.covers, *self._drawables.values()):
            for cover in covers:
                cover.paint(flat, start, stop)


class _Layout:
    """Which cell each pixel shows, as runs, and the lines and the rim that lie over them.

    At first only the cells that differ from the ground state's colour have runs, which is quicker
    for a camera that moves on. The first change of another cell gives runs to all.
    """

    def __init__(self, picture: Picture, colours: scan.Words, ground: Colour | None) -> None:
        self._tiles = tiles = picture.tiles
        canvas, palette, zoom = tiles.canvas, picture.palette, tiles.camera.zoom
        self.size = max(int(canvas.width), 1), max(int(canvas.height), 1)
        blank = scan.packed(palette.states[0] if tiles.depth is None else palette.blank)
        beyond = scan.packed(ground) if ground else scan.packed(palette.rim) & 0xFFFFFF
        #: After the cells' colours: those of no cell, of two at once, and of beyond the rim.
        self._others = np.array([blank, scan.packed(palette.line), beyond], np.uint32)
        self._filled: NDArray[np.bool_] = colours != blank

        starts, ends = tiles.corners, np.roll(tiles.corners, -1, axis=1)
        # Of two cells, the one nearer the middle draws the side between them.
        lined = ((starts.conj() * (ends - starts)).imag > -1e-15) | (tiles.depth is not None)
        sides = np.flatnonzero(lined | self._filled[:, None])
        first, last, sides = self._chords(sides)
        line, rows = lined.ravel()[sides], sides // tiles.tiling.p
        thickness = min(canvas.hairline, 1)
        self.covers = [
            scan.lines(self.size, first[line], last[line], thickness, scan.packed(palette.line)),
            rim.veil(canvas, zoom, palette.rim, ground),
        ]
        filled = self._filled[rows]
        self._find_runs(first[filled], last[filled], rows[filled])

    def ends_of_runs(self, rows: NDArray[np.bool_]) -> Indices:
        """The first and the last pixel of each run of the cells in some rows."""
        if not rows.any():
            return np.zeros(0, np.intp)
        if (rows & ~self._filled).any():
            self._filled[:] = True
            first, last, sides = self._chords(np.arange(self._tiles.corners.size))
            self._find_runs(first, last, sides // self._tiles.tiling.p)
        runs = np.flatnonzero(np.append(rows, [False] * len(self._others))[self._owners])
        starts, ends = self._places[runs], self._places[runs + 1] - 1
        # A run goes on into the next row if its cell is as wide as the image.
        wraps = starts // self.size[0] != ends // self.size[0]
        turns = ends[wraps] - ends[wraps] % self.size[0]
        return np.concatenate([starts, ends, turns, turns - 1])

    def fill(self, flat: scan.Words, start: int, stop: int, colours: scan.Words) -> None:
        """Give the pixels from `start` up to `stop` their cells' colours."""
        first, last = self._places.searchsorted((start + 1, stop))
        lengths = np.diff(self._places[first - 1 : last + 1].clip(start, stop))
        inks = np.concatenate([colours, self._others])[self._owners[first - 1 : last]]
        flat[start:stop] = inks.repeat(lengths)

    def _chords(self, sides: Indices) -> tuple[Points, Points, Indices]:
        """Sides, counted cell by cell, as straight pieces in pixels; and the side of each."""
        tiles: Tiles = self._tiles
        starts, ends = tiles.corners.ravel(), np.roll(tiles.corners, -1, axis=1).ravel()
        first, last, which = tiles.chords(starts[sides], ends[sides], _TOLERANCE)
        return tiles.to_pixels(first), tiles.to_pixels(last), sides[which]

    def _find_runs(self, starts: Points, ends: Points, rows: Indices) -> None:
        count, outline = len(self._tiles), rim.edges(self._tiles.canvas, self._tiles.camera.zoom)
        weights = np.concatenate([rows + _A_CELL, np.full(len(outline[0]), _THE_PLANE)])
        starts, ends = np.concatenate([(starts, ends), outline], axis=1)
        places, values = scan.runs(self.size, starts, ends, weights)
        some = np.flatnonzero(places[1:] > places[:-1])
        values = values[some] - _THE_PLANE
        cases = [values < -_THE_PLANE // 2, values == 0, values >> 32 == 1]
        self._owners = np.select(cases, [count + 2, count, values - _A_CELL], count + 1)
        self._places = np.append(places[some], places[-1])
