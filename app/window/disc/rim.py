"""The rim: a veil that thickens as the cells shrink, the disc's edge, and the ground outside."""

from math import sqrt

import numpy as np
import pygame

from pentagrid.geometry.pentagon import WIDTH
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import Colour
from pentagrid.window.disc.pixels import packed, translucent, words
from pentagrid.window.disc.scan import whole_numbers

_CLEAR = 20  # cells so many times the smallest are not veiled at all


def veil(canvas: Canvas, scale: float, rim: Colour, ground: Colour) -> pygame.Surface:
    """A layer to lay over the cells. Only a thin ring is worked out pixel by pixel."""
    width, height = int(canvas.width), int(canvas.height)
    layer = translucent((width, height))
    layer.fill(ground)
    inner = scale * sqrt(max(0.0, 1 - _CLEAR * canvas.smallest / (WIDTH * scale)))
    pygame.draw.circle(layer, (0, 0, 0, 0), (width // 2, height // 2), (inner + scale) / 2)

    # The ring's pixels in the top left quarter, row by row.
    middle_x, middle_y = (width - 1) / 2, (height - 1) / 2
    rise = (middle_y - np.arange((height + 1) // 2)) ** 2
    outermost = middle_x - np.sqrt(((scale + 2) ** 2 - rise).clip(0))
    innermost = middle_x + 0.01 - np.sqrt((inner**2 - rise).clip(0))
    rows, columns = whole_numbers(outermost.clip(0), innermost.clip(0))

    radius = np.hypot(columns - middle_x, rows - middle_y)
    size = (WIDTH * (scale - radius**2 / scale) / canvas.smallest).clip(1, _CLEAR)
    alpha = (1 - (size - 1) / (_CLEAR - 1)) ** 2 / size
    outside = (radius - scale + 0.5).clip(0, 1)
    shades = packed(np.linspace(rim, ground, 64).round().astype(np.uint8))
    ring = shades[(outside * 63).round().astype(np.intp)] | (alpha * 255).astype(np.uint32) << 24
    pixels = words(layer)
    for quarter in (pixels, pixels[::-1], pixels[:, ::-1], pixels[::-1, ::-1]):
        quarter[rows, columns] = ring
    return layer
