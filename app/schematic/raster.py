"""A schematic's drawables as pixels, with no display."""

from collections.abc import Iterable

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Drawable, Label, Stroke
from pentagrid.picture.fonts import text_length
from pentagrid.picture.raster import brush, scan
from pentagrid.schematic.symbols import Drawn, DrawnText

_LEGIBLE = 7  # pixels
_SHARE_AFTER = {"left": 0.5, "centre": 0.0, "right": -0.5}


def paint(
    pixels: scan.Words, drawn: Iterable[Drawn], origin: complex, scale: float, text_scale: float = 0
) -> None:
    """Draw on an image, with the diagram's point p at the pixel `origin + scale * p`.

    Text may be given a `text_scale` of its own. Any that would be too small to read is left out.
    """

    def to_pixels(points: Points) -> Points:
        return origin + scale * points

    drawables: list[Drawable] = []
    for drawable in drawn:
        if isinstance(drawable, Stroke):
            width = max(1, drawable.width * scale)
            drawables.append(Stroke(drawable.points, drawable.colour, width, drawable.closed))
        elif isinstance(drawable, DrawnText):
            text, at, align = drawable.caption
            size = round(drawable.size * (text_scale or scale))
            if size >= _LEGIBLE:
                middle = at + _SHARE_AFTER[align] * text_length(text, size) / scale
                drawables.append(Label(text, middle, size, drawable.colour))
        else:
            drawables.append(drawable)
    rows, columns = pixels.shape
    batches = list(brush.batches(drawables))
    covers = brush.covers_of_all((columns, rows), to_pixels, batches, None)
    for batch in batches:
        for cover in covers[batch]:
            cover.paint(pixels.reshape(-1))
