"""The rim: a veil over the cells that thickens as they shrink, and the smooth edge beyond it."""

from functools import lru_cache

import numpy as np

from pentagrid.geometry.isometry import Points
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import Colour
from pentagrid.picture.raster import scan

_CLEAR = 16  # cells so many times the smallest are not veiled at all
_CELL_WIDTH = 0.9  # the pentagrid's; the gaps that undrawn cells leave are alike in all tilings


@lru_cache(maxsize=8)
def edges(canvas: Canvas, zoom: float, margin: float = 0.0) -> tuple[Points, Points]:
    """The starts and ends, in pixels, of the polygon that runs so many pixels inside the rim."""
    corners = canvas.to_pixels(canvas.outline(zoom, margin / (canvas.radius * zoom)), zoom)
    return corners, np.roll(corners, -1)


@lru_cache(maxsize=8)
def veil(canvas: Canvas, zoom: float, rim: Colour, ground: Colour | None) -> scan.Cover:
    """What is laid over the cells and their sides. Costs the pixels of a thin strip."""
    size = int(canvas.width), int(canvas.height)
    scale = canvas.radius * zoom
    depth = _CLEAR * canvas.smallest / (2 * _CELL_WIDTH)
    outer = edges(canvas, zoom, -1.5 - canvas.hairline)
    inner = edges(canvas, zoom, 1.2 * depth)
    weights = np.repeat([1, -1], len(outer[0]))
    starts, ends = np.concatenate([outer, inner], axis=1)
    places, totals = scan.runs(size, starts, ends, weights)
    between = np.flatnonzero(totals > 0)
    _, pixels = scan.spread(places[between], places[between + 1])

    rows, columns = np.divmod(pixels, size[0])
    points = (columns - (canvas.width - 1) / 2 + 1j * ((canvas.height - 1) / 2 - rows)) / scale
    margins = canvas.margin(np.asarray(points, complex), zoom)
    widths = _CELL_WIDTH * scale * canvas.projection.magnification(margins) / canvas.smallest
    widths = np.where(margins * scale < 0.5, 1, widths.clip(1, _CLEAR))
    amounts = (256 * (1 - (widths - 1) / (_CLEAR - 1)) ** 2 / widths).astype(np.uint32)
    shades = scan.packed(np.linspace(rim, ground or rim, 64).round().astype(np.uint8))
    if ground is None:
        shades &= np.linspace(255, 0, 64).astype(np.uint32) << 24 | 0xFFFFFF
    inks = shades[((0.5 - margins * scale).clip(0, 1) * 63).round().astype(np.intp)]
    kept = amounts > 0
    return scan.Cover(pixels[kept], amounts[kept], inks[kept])
