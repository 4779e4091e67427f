"""A picture, as both the window and the exports receive it.

To draw one: fill the projection's plane with `palette.rim`; fill each tile and edge it with
`palette.line`; then draw the drawables in order. Points are in that plane with y up; widths and
text sizes are in device units.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Points
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.picture.tiles import Tiles

Bytes: TypeAlias = NDArray[np.uint8]

#: The width allowed for a character, and the margin of a backing, as parts of the text's size.
CHARACTER = 0.6
MARGIN = 0.35
#: How far the baseline lies below the middle of a line of text, as a part of its size.
BASELINE = 0.36


@dataclass(frozen=True, eq=False, slots=True)
class Polygon:
    """A filled polygon."""

    points: Points
    colour: Colour


@dataclass(frozen=True, eq=False, slots=True)
class Stroke:
    """A line through points."""

    points: Points
    colour: Colour
    width: float
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Label:
    """Plain text centred on a point, on a rounded box if `backing` gives that a colour."""

    text: str
    at: complex
    size: float
    colour: Colour
    backing: Colour | None = None

    @property
    def box(self) -> tuple[float, float]:
        """The width and height that are kept free for it, which are those of its backing."""
        height = (1 + 1.5 * MARGIN) * self.size
        wide = sum(1 if c in "mwMW@%" or c > "\u2e7f" else 0.3 * c.isupper() for c in self.text)
        width = CHARACTER * len(self.text) + (1 - CHARACTER) * wide + 2 * MARGIN
        return max(height, width * self.size), height


Drawable: TypeAlias = Polygon | Stroke | Label


@dataclass(frozen=True, eq=False)
class Picture:
    """`states` (n,) and `fills` (n, 3) have a row for each tile."""

    tiles: Tiles
    states: Bytes
    fills: Bytes
    palette: Palette
    drawables: tuple[Drawable, ...]

    @property
    def scale(self) -> float:
        """Device units to the disc's radius, zoom included."""
        return self.tiles.scale
