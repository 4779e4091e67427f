"""Thousands of polygons or lines turned into pixels at once.

pygame.draw takes one figure a call, rounds a polygon's corners to whole pixels, and anti-aliases
only thin lines. Here figures are arrays of straight edges in pixels, and every step is one numpy
operation over all of them.
"""

from math import ceil
from typing import NamedTuple, TypeAlias

import numpy as np
import pygame

from pentagrid.geometry.isometry import Indices, Points, Reals
from pentagrid.picture.palettes import Colour
from pentagrid.window.disc.pixels import Words, packed, words

Size: TypeAlias = tuple[int, int]


class Coverage(NamedTuple):
    """Pixels, counted row by row, and how much of each is covered, from 0 to 256."""

    pixels: Indices
    amounts: Words

    def paint(self, surface: pygame.Surface, colour: Colour) -> None:
        """Blend a colour into an opaque surface of the size that the cover was made for."""
        flat, ink = words(surface).reshape(-1), int(packed(colour))
        old, rest = flat[self.pixels], 256 - self.amounts
        # Red and blue are far enough apart in a word to be blended by one multiplication.
        outer = ((old & 0xFF00FF) * rest + (ink & 0xFF00FF) * self.amounts) & 0xFF00FF00
        green = ((old & 0x00FF00) * rest + (ink & 0x00FF00) * self.amounts) & 0x00FF0000
        flat[self.pixels] = (outer | green) >> 8


def fill(
    surface: pygame.Surface, starts: Points, ends: Points, colours: Words, ground: int, seam: int
) -> None:
    """Cover an opaque surface with polygons that run counter-clockwise, each edge in its colour.

    A pixel goes to the polygon that holds its centre; to `ground` if none does, `seam` if several.
    """
    width, height = surface.size
    top, bottom = np.minimum(starts.imag, ends.imag), np.maximum(starts.imag, ends.imag)
    edges, rows = whole_numbers(top.clip(0, height), bottom.clip(0, height))
    step = ends - starts
    slope = step.real / np.where(step.imag, step.imag, 1)
    columns = np.ceil((starts.real - starts.imag * slope)[edges] + rows * slope[edges])
    places = rows * width + columns.clip(0, width).astype(np.intp)
    # Each crossing adds or takes away a colour, and above the colour's bits counts a polygon.
    change = np.where(step.imag > 0, 1, -1) * (colours.astype(np.int64) + (1 << 32))
    order = np.argsort(places)
    totals = np.concatenate([[0], change[edges[order]].cumsum()])
    runs = np.where(totals >> 32 == 1, totals & 0xFFFFFF, np.where(totals, seam, ground))
    lengths = np.diff(places[order], prepend=0, append=width * height)
    words(surface).reshape(-1)[:] = runs.astype(np.uint32).repeat(lengths)


def lines(size: Size, starts: Points, ends: Points, thickness: float = 1.0) -> Coverage:
    """What straight lines cover of a surface of this size, anti-aliased."""
    width, height = size
    steep = np.abs((ends - starts).imag) > np.abs((ends - starts).real)
    flat = _shallow(starts[~steep], ends[~steep], thickness, size, (1, width))
    mirrored = 1j * starts[steep].conj(), 1j * ends[steep].conj()
    tall = _shallow(*mirrored, thickness, (height, width), (width, 1))
    pixels, amounts = np.concatenate([flat[0], tall[0]]), np.concatenate([flat[1], tall[1]])
    # Where lines meet, a pixel is listed more than once, and the most that covers it must win.
    most = np.empty(width * height, np.uint16)
    most[pixels] = 0
    np.maximum.at(most, pixels, amounts.astype(np.uint16))
    return Coverage(pixels, most[pixels].astype(np.uint32))


def _shallow(
    starts: Points, ends: Points, thickness: float, size: Size, strides: Size
) -> tuple[Indices, Words]:
    """The pixels of lines that are no steeper than a diagonal, column by column."""
    overlap = (thickness - 1) / 2 * 0.7  # closes the notch where two wide lines meet
    left, right = np.minimum(starts.real, ends.real), np.maximum(starts.real, ends.real)
    which, columns = whole_numbers(
        (left - overlap).clip(0, size[0]), (right + overlap).clip(0, size[0])
    )
    step = ends - starts
    slope = step.imag / np.where(step.real, step.real, 1)
    middle = (starts.imag - starts.real * slope)[which] + columns * slope[which]
    across = 2 if thickness <= 1 else ceil(1.42 * (thickness + 1))
    first = np.ceil(middle - across / 2)
    offsets = np.arange(across)[:, None]
    away = np.abs((first - middle).astype(np.float32) + offsets.astype(np.float32))
    away *= (256 / np.hypot(1, slope)).astype(np.float32)[which]
    amounts = (128 * (thickness + 1) - away).clip(0, 256).astype(np.uint32)
    rows = first.astype(np.intp) + offsets
    inside = (rows >= 0) & (rows < size[1])
    return (rows * strides[1] + columns * strides[0])[inside], amounts[inside]


def whole_numbers(lows: Reals, highs: Reals) -> tuple[Indices, Indices]:
    """Every whole number from each low up to but not each high, and which range it is from."""
    first = np.ceil(lows).astype(np.intp)
    counts = np.ceil(highs).astype(np.intp) - first
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) + (first + counts - counts.cumsum())[which]
