"""Thousands of polygons or lines turned into pixels at once.

    >>> square = np.array([0.5 + 0.5j, 0.5 + 1.5j, 2 + 1.5j, 2 + 0.5j])
    >>> cover = area((4, 3), square, np.roll(square, -1), packed((0, 0, 0)))
    >>> cover.pixels.tolist(), cover.amounts.tolist()
    ([5, 6], [256, 128])

Figures are arrays of straight edges, whose points are column + 1j * row, and every step is one
numpy operation over all of them. Pixels are counted row by row, and are 0xAARRGGBB.

A polygon is filled by finding where its edges cross each row. Going along the pixels in order, an
edge that runs down adds to a total and one that runs up takes from it, so a running sum over the
sorted crossings says what is covered between one crossing and the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import starmap
from math import ceil
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Indices, Points, Reals
from pentagrid.picture.palettes import Colour

Size: TypeAlias = tuple[int, int]
Words: TypeAlias = NDArray[np.uint32]
_Keys: TypeAlias = NDArray[Any]

# For a polygon's smooth edge, a pixel is cut into 8 slices of 32 parts each: 256 in all.
_SLICES = 8
_PARTS = 32
_LONG = 24  # pixels, from which a run is quicker to fill whole than pixel by pixel
_OPAQUE = np.uint32(0xFF000000)
_NO_RUNS: Indices = np.zeros((0, 2), np.intp)


def packed(colours: Colour | NDArray[np.uint8]) -> Words:
    """One colour, or each of an (n, 3) array, as an opaque pixel."""
    channels = np.asarray(colours, np.uint32).T
    return np.asarray(channels[0] << 16 | channels[1] << 8 | channels[2] | _OPAQUE)


class Box(NamedTuple):
    """A rectangle of an image's pixels."""

    left: int
    top: int
    width: int
    height: int

    def count_before(self, pixels: Indices, width: int) -> Indices:
        """How many of the box's pixels come before each of these, in an image so wide."""
        rows = pixels // width
        columns = pixels - rows * width - self.left
        whole_rows = (rows - self.top) * self.width
        return _clipped(whole_rows + _clipped(columns, self.width), self.width * self.height)


@dataclass(eq=False, slots=True)
class Cover:
    """Pixels in order, how much of each is covered, from 0 to 256, and one ink or one for each."""

    pixels: Indices
    amounts: Words
    inks: Words
    #: (n, 2): where each of some more runs, which the one ink covers wholly, starts and stops.
    solid: Indices = field(default_factory=_NO_RUNS.view)
    #: The column of each pixel, once `within` has needed it.
    _columns: NDArray[np.uint16] | None = None

    @classmethod
    def of(cls, pixels: Indices, amounts: NDArray[np.integer], ink: Words) -> "Cover":
        """From pixels in any order. Of one that comes more than once, the most is covered."""
        kind = _key_type(int(pixels.max(initial=0)) << 9)
        keys: _Keys = pixels.astype(kind)
        return cls._of_keys(keys << 9 | amounts.astype(kind), ink)

    @classmethod
    def _of_keys(cls, keys: _Keys, ink: Words) -> "Cover":
        """From numbers that hold a pixel, and below it nine bits for its amount."""
        keys.sort()
        keys = keys[_last_of_each(keys >> 9)]
        return cls((keys >> 9).astype(np.intp), (keys & 511).astype(np.uint32, copy=False), ink)

    def within(self, box: Box, width: int) -> "Cover":
        """What it covers of a box, in an image so wide."""
        if self._columns is None:
            self._columns = (self.pixels - self.pixels // width * width).astype(np.uint16)
        rows = box.top * width, (box.top + box.height) * width
        first, last = self.pixels.searchsorted(rows).tolist()
        across = self._columns[first:last] - box.left  # large on the left, as it has no sign
        inside = (across < box.width).nonzero()[0] + first
        inks = self.inks.take(inside) if self.inks.ndim else self.inks
        solid = self.solid[slice(*self.solid[:, 0].searchsorted(rows))]
        if len(solid):
            lefts = solid[:, :1] // width * width + box.left
            solid = lefts + _clipped(solid - lefts, box.width)
        return Cover(self.pixels.take(inside), self.amounts.take(inside), inks, solid)

    def paint(self, flat: Words) -> None:
        """Blend the ink into an image's pixels."""
        if len(self.pixels):
            flat[self.pixels] = _blended(flat.take(self.pixels), self.inks, self.amounts)
        if len(self.solid):
            ink = self.inks.item()
            for low, high in self.solid.tolist():
                flat[low:high] = ink


def runs(size: Size, starts: Points, ends: Points, weights: Indices) -> tuple[Indices, Indices]:
    """An image as runs of pixels: where each begins, then the end of all; and the value of each.

    A pixel's value is the sum of the weights of the polygons that hold its centre. Each edge has
    its polygon's weight, and polygons run counter-clockwise as they are seen.
    """
    width, height = size
    edges, rows, columns = _crossings(starts, ends, height)
    places = rows * width + np.ceil(columns).clip(0, width).astype(np.intp)
    # Sorting numbers that hold both is much quicker than `argsort`.
    keys = np.sort(places << 32 | edges)
    changes = np.where(ends.imag > starts.imag, weights, -weights)[keys & 0xFFFFFFFF]
    totals = np.concatenate([[0], changes.cumsum()])
    return np.concatenate([[0], keys >> 32, [width * height]]), totals


def area(size: Size, starts: Points, ends: Points, ink: Words) -> Cover:
    """What polygons that all run the same way round cover, anti-aliased."""
    return areas(size, starts, ends, np.zeros(len(starts), np.intp), [ink])[0]


def areas(
    size: Size, starts: Points, ends: Points, layers: Indices, inks: Sequence[Words]
) -> list[Cover]:
    """An `area` for each ink, at little more than the cost of one.

    `layers` says for each edge which ink it belongs to, counted from 0.
    """
    # The layers' pixels are numbered one after another, with one between for the last row's end.
    count = size[0] * size[1]
    origins = np.arange(len(inks)) * (count + 1)
    crossed, own, onward = _coverage(size, starts, ends, origins[layers])
    # The pixels between one crossed pixel and the next are all covered alike.
    following = np.concatenate([crossed[1:], crossed[-1:]])
    gaps = following - crossed
    is_solid = (onward == 256) & (gaps > _LONG)
    solid = np.array([crossed + 1, following]).T[is_solid]
    lengths = np.where(is_solid | (onward == 0), 1, gaps)
    firsts = lengths.cumsum() - lengths
    amounts = onward.repeat(lengths)
    amounts[firsts] = own
    pixels = np.arange(len(amounts)) + (crossed - firsts).repeat(lengths)

    bounds = origins[:, None] + (0, count)
    own_pixels = starmap(slice, pixels.searchsorted(bounds).tolist())
    own_runs = starmap(slice, solid[:, 0].searchsorted(bounds).tolist())
    covers = []
    for origin, ink, some, whole in zip(origins, inks, own_pixels, own_runs, strict=True):
        covers.append(Cover(pixels[some] - origin, amounts[some], ink, solid[whole] - origin))
    return covers


def lines(size: Size, starts: Points, ends: Points, thickness: float, ink: Words) -> Cover:
    """What straight lines cover, anti-aliased."""
    width, height = size
    step = ends - starts
    steep = np.abs(step.imag) > np.abs(step.real)
    flat = _shallow(starts[~steep], ends[~steep], thickness, size, (1, width))
    mirrored = 1j * starts[steep].conj(), 1j * ends[steep].conj()
    tall = _shallow(*mirrored, thickness, (height, width), (width, 1))
    return Cover._of_keys(np.concatenate([flat, tall]), ink)


def spread(lows: Indices, highs: Indices) -> tuple[Indices, Indices]:
    """For every whole number from each low up to but not each high: its range, and itself."""
    counts = highs - lows
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) + (highs - counts.cumsum()).take(which)


def _clipped(values: NDArray[Any], most: int) -> NDArray[Any]:
    """Kept from 0 to `most`. This is a few times quicker than `clip` on a short array."""
    clipped: NDArray[Any] = np.minimum(np.maximum(values, 0), most)
    return clipped


def _key_type(largest: int) -> type[np.uint32] | type[np.int64]:
    """The smaller type if it will do, since it sorts twice as fast."""
    return np.uint32 if largest < 1 << 31 else np.int64


def _last_of_each(values: _Keys) -> Indices:
    """In a sorted array, the last place that each value has."""
    is_last = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=is_last[:-1])
    return is_last.nonzero()[0]


def _blended(old: Words, inks: Words, amounts: Words) -> Words:
    """Every other channel is far enough apart in a word to be blended by one multiplication."""
    rest = 256 - amounts
    low = old & 0xFF00FF
    low *= rest
    low += (inks & 0xFF00FF) * amounts
    low >>= 8
    low &= 0xFF00FF
    high: Words = np.right_shift(old, 8)
    high &= 0xFF00FF
    high *= rest
    high += (inks >> 8 & 0xFF00FF) * amounts
    high &= 0xFF00FF00
    high |= low
    return high


def _coverage(
    size: Size, starts: Points, ends: Points, origins: Indices
) -> tuple[Indices, Words, Words]:
    """The pixels that edges cross, how much of each is covered, and how much of the next ones.

    `origins` are added to the numbers of each edge's pixels.
    """
    width, height = size
    points = np.array([starts, ends]) + (0.5 + 0.5j)
    sliced = _PARTS * points.real + 1j * (_SLICES * points.imag - 0.5)
    edges, slices, parts = _crossings(sliced[0], sliced[1], height * _SLICES)
    parts = _clipped(parts + 0.5, width * _PARTS).astype(np.intp)
    # A crossing's key is its place in parts, and then a bit that is 1 if the edge goes down.
    of_edges = 2 * _PARTS * origins + (ends.imag > starts.imag)
    keys: _Keys = of_edges.take(edges) + 2 * (slices // _SLICES * (width * _PARTS) + parts)
    keys = keys.astype(_key_type(int(keys.max(initial=0))))
    keys.sort()
    signs = 2 * (keys & 1).astype(np.int32) - 1
    pixels = keys // (2 * _PARTS)
    last = _last_of_each(pixels)
    onward = _PARTS * signs.cumsum()[last]
    # An edge leaves out the parts of its own pixel that come before it.
    left_out = (signs * ((keys >> 1) & (_PARTS - 1))).cumsum()[last]
    left_out[1:] -= left_out[:-1]
    amounts = np.minimum(np.abs([onward - left_out, onward]), 256).astype(np.uint32)
    return pixels[last].astype(np.intp), amounts[0], amounts[1]


def _spread_within(lows: Reals, highs: Reals, limit: int) -> tuple[Indices, Indices]:
    bounds = np.ceil(_clipped(np.array([lows, highs]), limit)).astype(np.intp)
    return spread(bounds[0], bounds[1])


def _crossings(starts: Points, ends: Points, height: int) -> tuple[Indices, Indices, Reals]:
    """Each time that an edge crosses a row: the edge, the row and the column."""
    top = np.minimum(starts.imag, ends.imag)
    bottom = np.maximum(starts.imag, ends.imag)
    edges, rows = _spread_within(top, bottom, height)
    step = ends - starts
    slope = step.real / np.where(step.imag, step.imag, 1)
    columns = rows - starts.imag.take(edges)
    columns *= slope.take(edges)
    columns += starts.real.take(edges)
    return edges, rows, columns


def _shallow(starts: Points, ends: Points, thickness: float, size: Size, strides: Size) -> _Keys:
    """The pixels of lines that are no steeper than a diagonal, as `Cover._of_keys` takes them."""
    overlap = max(thickness - 1, 0) / 2 * 0.7  # closes the notch where two wide lines meet
    left = np.minimum(starts.real, ends.real)
    right = np.maximum(starts.real, ends.real)
    which, columns = _spread_within(left - overlap, right + overlap, size[0])
    step = ends - starts
    slope = step.imag / np.where(step.real, step.real, 1)
    middle = (starts.imag - starts.real * slope).take(which) + columns * slope.take(which)
    middle = middle.astype(np.float32)
    fading = (256 / np.sqrt(1 + slope**2)).astype(np.float32).take(which)

    # In each column a line touches so many pixels, each the less for being far from its middle.
    across = 2 if thickness <= 1 else ceil(1.42 * (thickness + 1))
    rows = np.ceil(middle - across / 2) + np.arange(across, dtype=np.float32)[:, None]
    amounts = np.abs(rows - middle)
    amounts *= -fading
    amounts += 128 * (max(thickness, 1) + 1)
    amounts.clip(0, 256, out=amounts)
    if thickness < 1:
        amounts *= thickness
    kind = _key_type(size[0] * size[1] << 9)
    is_all_inside = rows[0].min(initial=0) >= 0 and rows[-1].max(initial=0) < size[1]
    keys: _Keys = (rows if is_all_inside else rows.clip(0, size[1])).astype(kind)
    keys *= strides[1] << 9
    keys += columns.astype(kind) * (strides[0] << 9)
    keys += amounts.astype(kind)
    if is_all_inside and across == 2:  # next to none would be left out
        return keys.ravel()
    return keys[(rows >= 0) & (rows < size[1]) & (amounts >= 1)]
