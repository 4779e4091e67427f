"""A picture's drawables as pixels. Drawables that are alike are worked out together, as arrays."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from pentagrid.geometry.isometry import Indices, Points
from pentagrid.picture.description import BASELINE, Drawable, Label, Polygon, Stroke
from pentagrid.picture.fonts import font_for
from pentagrid.picture.palettes import Colour
from pentagrid.picture.raster import scan

_END: Points = np.exp(1j * np.pi * np.linspace(-0.5, 0.5, 13))  # of a backing: half a circle

#: Drawables that can be drawn in one go.
Batch: TypeAlias = tuple[Drawable, ...]


class _Ink(NamedTuple):
    """Some text's pixels, from the start of its baseline, and how far the pen moves."""

    #: (3, n): columns, rows, and amounts from 0 to 256.
    dots: Indices
    advance: float


def batches(drawables: Iterable[Drawable]) -> Iterator[Batch]:
    """The drawables, in groups that can each be drawn in one go."""
    for _, alike in groupby(drawables, _kind):
        group = list(alike)
        # Names are in two colours, by the cell; they do not overlap, so their order is free.
        for colour in dict.fromkeys(drawable.colour for drawable in group):
            yield tuple(drawable for drawable in group if drawable.colour == colour)


def covers_of_all(
    size: scan.Size,
    to_pixels: Callable[[Points], Points],
    batches: Sequence[Batch],
    font: Path | None,
) -> dict[Batch, list[scan.Cover]]:
    """What each of the `batches` covers in an image of some size.

    All their polygons are worked out together, which is quicker.
    """
    polygons = [batch for batch in batches if isinstance(batch[0], Polygon)]
    filled = _filled(size, to_pixels, polygons) if polygons else []
    found = {batch: [cover] for batch, cover in zip(polygons, filled, strict=True)}
    for batch in batches:
        first = batch[0]
        if isinstance(first, Label):
            labels = [drawable for drawable in batch if isinstance(drawable, Label)]
            found[batch] = list(_labels(to_pixels, size, labels, font))
        elif isinstance(first, Stroke):
            starts, ends, _ = _edges(to_pixels, [batch])
            found[batch] = [scan.lines(size, starts, ends, first.width, scan.packed(first.colour))]
    return found


def _filled(
    size: scan.Size, to_pixels: Callable[[Points], Points], batches: Sequence[Sequence[Drawable]]
) -> list[scan.Cover]:
    inks = scan.packed(np.array([batch[0].colour for batch in batches], np.uint8))
    return scan.areas(size, *_edges(to_pixels, batches), list(inks))


def _edges(
    to_pixels: Callable[[Points], Points], batches: Sequence[Sequence[Drawable]]
) -> tuple[Points, Points, Indices]:
    """The starts and ends of the edges of polygons and strokes, and the batch of each."""
    starts = []
    ends = []
    owners = []
    for number, batch in enumerate(batches):
        for drawable in batch:
            assert not isinstance(drawable, Label)
            points = drawable.points
            if isinstance(drawable, Polygon) or drawable.closed:
                starts.append(points)
                ends += [points[1:], points[:1]]
            else:
                starts.append(points[:-1])
                ends.append(points[1:])
            owners.append(number)
    layers = np.repeat(owners, [len(some) for some in starts])
    return to_pixels(np.concatenate(starts)), to_pixels(np.concatenate(ends)), layers


def _kind(drawable: Drawable) -> Hashable:
    if isinstance(drawable, Stroke):
        return drawable.colour, drawable.width
    return ("label", drawable.backing) if isinstance(drawable, Label) else drawable.colour


def _labels(
    to_pixels: Callable[[Points], Points], size: scan.Size, labels: list[Label], font: Path | None
) -> Iterator[scan.Cover]:
    middles = to_pixels(np.array([label.at for label in labels]))
    sizes = np.array([label.size for label in labels]).round()
    inks = [_line(label.text, round(label.size), font) for label in labels]
    advances = np.array([ink.advance for ink in inks])
    origins = (middles - advances / 2 + 1j * BASELINE * sizes + (0.5 + 0.5j)).round()
    backing = labels[0].backing
    if backing:
        radii = np.array([label.box[1] / 2 for label in labels])[:, None]
        half_length = np.maximum(advances[:, None] / 2 - 0.45 * radii, 0)
        half_length[advances < 1.7 * radii[:, 0]] = 0  # a number of two digits still gets a circle
        right = half_length + radii * _END
        middles = origins + advances / 2 - 1j * (BASELINE * sizes).round() - (0.5 + 0.5j)
        rings = middles[:, None] + np.hstack([right, -right])
        yield scan.area(
            size, rings.ravel(), np.roll(rings, -1, axis=1).ravel(), scan.packed(backing)
        )
    columns, rows, amounts = np.concatenate([ink.dots for ink in inks], axis=1)
    counts = [ink.dots.shape[1] for ink in inks]
    columns += origins.real.astype(np.intp).repeat(counts)
    rows += origins.imag.astype(np.intp).repeat(counts)
    inside = (columns >= 0) & (columns < size[0]) & (rows >= 0) & (rows < size[1])
    colour: Colour = labels[0].colour
    yield scan.Cover.of((rows * size[0] + columns)[inside], amounts[inside], scan.packed(colour))


@lru_cache(maxsize=2048)
def _line(text: str, size: int, font: Path | None) -> _Ink:
    """Set glyph by glyph, since a drag changes the sizes of names faster than Pillow sets them."""
    pen = 0.0
    glyphs = [np.zeros((3, 0), np.intp)]
    for character in text:
        dots, advance = _glyph(character if character.isprintable() else " ", size, font)
        glyphs.append(dots + np.array([[round(pen)], [0], [0]]))
        pen += advance
    return _Ink(np.concatenate(glyphs, axis=1), pen)


@lru_cache(maxsize=2048)
def _glyph(character: str, size: int, first: Path | None) -> _Ink:
    font = font_for(character, size, first)
    mask, (left, top) = font.getmask2(character, "L", anchor="ls")
    levels = np.frombuffer(bytes(mask), np.uint8).reshape(mask.size[::-1]).astype(np.intp)
    rows, columns = np.nonzero(levels)
    amounts = (levels[rows, columns] * 256 + 127) // 255
    return _Ink(np.array([columns + left, rows + top, amounts]), font.getlength(character))
