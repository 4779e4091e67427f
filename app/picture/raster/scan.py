"""Thousands of polygons or lines turned into pixels at once.

    >>> square = np.array([0.5 + 0.5j, 0.5 + 1.5j, 2 + 1.5j, 2 + 0.5j])
    >>> cover = area((4, 3), square, np.roll(square, -1), packed((0, 0, 0)))
    >>> cover.pixels.tolist(), cover.amounts.tolist()
    ([5, 6], [256, 128])

Figures are arrays of straight edges, whose points are column + 1j * row, and every step is one
numpy operation over all of them. Pixels are counted row by row, and are 0xAARRGGBB.
"""

from math import ceil
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Indices, Points, Reals
from pentagrid.picture.palettes import Colour

Size: TypeAlias = tuple[int, int]
Words: TypeAlias = NDArray[np.uint32]

_SLICES = 8  # of a row of pixels, for a polygon's smooth edge


def packed(colours: Colour | NDArray[np.uint8]) -> Words:
    """One colour, or each of an (n, 3) array, as an opaque pixel."""
    shifts = np.array([1 << 16, 1 << 8, 1], np.uint32)
    return np.asarray(np.asarray(colours, np.uint32) @ shifts | np.uint32(0xFF000000))


class Cover(NamedTuple):
    """Pixels in order, how much of each is covered, from 0 to 256, and one ink or one for each."""

    pixels: Indices
    amounts: Words
    inks: Words

    @classmethod
    def of(cls, pixels: Indices, amounts: NDArray[np.integer], ink: Words) -> "Cover":
        """From pixels in any order. Of one that comes more than once, the most is covered."""
        kind = np.uint32 if pixels.max(initial=0) < 1 << 23 else np.int64  # sorts twice as fast
        keys: NDArray[Any] = pixels.astype(kind)
        keys = keys << 9 | amounts.astype(kind, copy=False)
        keys.sort()
        places = keys >> 9
        last = np.flatnonzero(np.append(places[1:] != places[:-1], len(keys) > 0))
        return cls(places[last].astype(np.intp), (keys[last] & 511).astype(np.uint32), ink)

    def paint(self, flat: Words, start: int, stop: int) -> None:
        """Blend the ink into an image's pixels from `start` up to `stop`."""
        some = slice(*self.pixels.searchsorted((start, stop)))
        pixels, amounts = self.pixels[some], self.amounts[some]
        inks = self.inks[some] if self.inks.ndim else self.inks
        old, rest = flat.take(pixels), 256 - amounts
        # Every other channel is far enough apart in a word to be blended by one multiplication.
        low = (old & 0xFF00FF) * rest + (inks & 0xFF00FF) * amounts
        high = (old >> 8 & 0xFF00FF) * rest + (inks >> 8 & 0xFF00FF) * amounts
        flat[pixels] = (low >> 8 & 0xFF00FF) | (high & 0xFF00FF00)


def runs(size: Size, starts: Points, ends: Points, weights: Indices) -> tuple[Indices, Indices]:
    """An image as runs of pixels: where each begins, then the end of all; and the value of each.

    A pixel's value is the sum of the weights of the polygons that hold its centre. Each edge has
    its polygon's weight, and polygons run counter-clockwise as they are seen.
    """
    width, height = size
    edges, rows, columns = _crossings(starts, ends, height)
    places = rows * width + np.ceil(columns).clip(0, width).astype(np.intp)
    changes = np.where(ends.imag > starts.imag, weights, -weights)[edges]
    order = np.argsort(places)
    totals = np.concatenate([[0], changes[order].cumsum()])
    return np.concatenate([[0], places[order], [width * height]]), totals


def area(size: Size, starts: Points, ends: Points, ink: Words) -> Cover:
    """What polygons that all run the same way round cover, anti-aliased."""
    width, height = size
    starts, ends = (z.real + 1j * ((z.imag + 0.5) * _SLICES - 0.5) for z in (starts, ends))
    edges, slices, columns = _crossings(starts, ends, height * _SLICES)
    columns = (columns + 0.5).clip(0, width)
    whole = columns.astype(np.intp)
    sign = np.where(ends.imag > starts.imag, 1, -1)[edges]
    # The pixel that an edge crosses gains a part of the slice, and those after it the rest.
    rest = ((columns - whole) * (256 // _SLICES) + 0.5).astype(np.intp)
    places = slices // _SLICES * width + whole
    places = np.concatenate([places, places + 1])
    order = np.argsort(places)
    totals = np.abs(np.concatenate([sign * (256 // _SLICES - rest), sign * rest])[order].cumsum())
    places = places[order]
    covered = np.flatnonzero((totals[:-1] > 0) & (places[1:] > places[:-1]))
    which, pixels = spread(places[covered], places[covered + 1])
    return Cover(pixels, totals[covered].clip(0, 256).astype(np.uint32)[which], ink)


def lines(size: Size, starts: Points, ends: Points, thickness: float, ink: Words) -> Cover:
    """What straight lines cover, anti-aliased."""
    width, height = size
    step = ends - starts
    steep = np.abs(step.imag) > np.abs(step.real)
    flat = _shallow(starts[~steep], ends[~steep], thickness, size, (1, width))
    mirrored = 1j * starts[steep].conj(), 1j * ends[steep].conj()
    tall = _shallow(*mirrored, thickness, (height, width), (width, 1))
    return Cover.of(np.concatenate([flat[0], tall[0]]), np.concatenate([flat[1], tall[1]]), ink)


def spread(lows: Indices, highs: Indices) -> tuple[Indices, Indices]:
    """For every whole number from each low up to but not each high: its range, and itself."""
    counts = highs - lows
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) + (highs - counts.cumsum())[which]


def _spread_within(lows: Reals, highs: Reals, limit: int) -> tuple[Indices, Indices]:
    return spread(*(np.ceil(ends.clip(0, limit)).astype(np.intp) for ends in (lows, highs)))


def _crossings(starts: Points, ends: Points, height: int) -> tuple[Indices, Indices, Reals]:
    """Each time that an edge crosses a row: the edge, the row and the column."""
    top, bottom = np.minimum(starts.imag, ends.imag), np.maximum(starts.imag, ends.imag)
    edges, rows = _spread_within(top, bottom, height)
    step = ends - starts
    slope = step.real / np.where(step.imag, step.imag, 1)
    return edges, rows, starts.real[edges] + (rows - starts.imag[edges]) * slope[edges]


def _shallow(
    starts: Points, ends: Points, thickness: float, size: Size, strides: Size
) -> tuple[Indices, Words]:
    """The pixels of lines that are no steeper than a diagonal, column by column."""
    overlap = max(thickness - 1, 0) / 2 * 0.7  # closes the notch where two wide lines meet
    left, right = np.minimum(starts.real, ends.real), np.maximum(starts.real, ends.real)
    which, columns = _spread_within(left - overlap, right + overlap, size[0])
    step = ends - starts
    slope = step.imag / np.where(step.real, step.real, 1)
    middle = (starts.imag - starts.real * slope)[which] + columns * slope[which]
    across = 2 if thickness <= 1 else ceil(1.42 * (thickness + 1))
    first = np.ceil(middle - across / 2)
    offsets = np.arange(across)[:, None]
    away = np.abs((first - middle).astype(np.float32) + offsets.astype(np.float32))
    away *= (256 / np.hypot(1, slope)).astype(np.float32)[which]
    amounts = (128 * (max(thickness, 1) + 1) - away).clip(0, 256) * min(thickness, 1)
    rows = first.astype(np.intp) + offsets
    inside = (rows >= 0) & (rows < size[1]) & (amounts >= 1)
    return (rows * strides[1] + columns * strides[0])[inside], amounts[inside].astype(np.uint32)
