"""A schematic's drawables as pixels, with no display."""

from collections.abc import Iterable

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Drawable, Label, Stroke
from pentagrid.picture.fonts import text_length
from pentagrid.picture.raster import brush, scan
from pentagrid.schematic.symbols import Drawn, DrawnText

_LEGIBLE = 7  # pixels
_SHARE_AFTER = {"left": 0.5, "centre": 0.0, "right": -0.5}


def paint(pixels: scan.Words, drawn: Iterable[Drawn], origin: complex, scale: float) -> None:
    """Draw on an image, with the diagram's point p at the pixel `origin + scale * p`."""

    def to_pixels(points: Points) -> Points:
        return origin + scale * points

    drawables: list[Drawable] = []
    for drawable in drawn:
        if isinstance(drawable, Stroke):
            drawables.append(
                Stroke(
                    drawable.points,
                    drawable.colour,
                    max(1, drawable.width * scale),
                    drawable.closed,
                )
            )
        elif not isinstance(drawable, DrawnText):
            drawables.append(drawable)
        elif (size := round(drawable.size * scale)) >= _LEGIBLE:
            text, at, align = drawable.caption
            width = text_length(text, size)
            drawables.append(
                Label(text, at + _SHARE_AFTER[align] * width / scale, size, drawable.colour)
            )
    height, width = pixels.shape
    for batch in brush.batches(drawables):
        for cover in brush.covers((width, height), to_pixels, batch, None):
            cover.paint(pixels.reshape(-1), 0, pixels.size)
