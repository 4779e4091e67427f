"""A schematic's marks as pixels, with no display."""

from collections.abc import Iterable

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Label, Mark, Stroke
from pentagrid.picture.fonts import text_length
from pentagrid.picture.raster import brush, scan
from pentagrid.schematic.symbols import Drawn, DrawnText

_LEGIBLE = 7  # pixels
_SHARE_AFTER = {"left": 0.5, "centre": 0.0, "right": -0.5}


def paint(pixels: scan.Words, drawn: Iterable[Drawn], origin: complex, scale: float) -> None:
    """Draw on an image, with the diagram's point p at the pixel `origin + scale * p`."""

    def to_pixels(points: Points) -> Points:
        return origin + scale * points

    marks: list[Mark] = []
    for mark in drawn:
        if isinstance(mark, Stroke):
            marks.append(Stroke(mark.points, mark.colour, max(1, mark.width * scale), mark.closed))
        elif not isinstance(mark, DrawnText):
            marks.append(mark)
        elif (size := round(mark.size * scale)) >= _LEGIBLE:
            text, at, align = mark.caption
            width = text_length(text, size)
            marks.append(Label(text, at + _SHARE_AFTER[align] * width / scale, size, mark.colour))
    height, width = pixels.shape
    for batch in brush.batches(marks):
        for cover in brush.covers((width, height), to_pixels, batch, None):
            cover.paint(pixels.reshape(-1), 0, pixels.size)
