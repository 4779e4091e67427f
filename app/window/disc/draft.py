"""The cells, drawn quickly for a camera that moves.

White cells are the background, so only the others are filled. The sides of the pentagrid line up
into whole geodesics, so the grid is one anti-aliased line a geodesic, not five a cell.
"""

import numpy as np
import pygame

from pentagrid.automaton.states import WHITE
from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Picture
from pentagrid.window.disc import scan
from pentagrid.window.disc.pixels import packed, to_pixels

#: A cell up to so many pixels wide gets so many chords a side, which stray by a fifth of a pixel.
_CHORDS = ((10, 2), (40, 4), (160, 8), (640, 16), (np.inf, 48))


def draw_cells(surface: pygame.Surface, picture: Picture) -> None:
    """Cover the surface. What lies outside the disc is left for the rim's veil to hide."""
    _fill_cells(surface, picture)
    starts, ends = _chords(picture.tiles.lines(), picture.scale)
    grid = scan.lines(
        surface.size, to_pixels(picture.tiles, starts), to_pixels(picture.tiles, ends)
    )
    grid.paint(surface, picture.palette.line)


def _fill_cells(surface: pygame.Surface, picture: Picture) -> None:
    tiles, colours = picture.tiles, packed(picture.fills)
    white, line = int(packed(picture.palette.states[WHITE])), int(packed(picture.palette.line))
    classes = np.searchsorted([widest for widest, _ in _CHORDS], tiles.sizes)
    edges = []
    for number, (_, chords) in enumerate(_CHORDS):
        rows = np.flatnonzero((classes == number) & (colours != white))
        rings = to_pixels(tiles, tiles.outlines(chords, rows))
        following = np.roll(rings, -1, axis=1)
        edges.append((rings.ravel(), following.ravel(), colours[rows].repeat(5 * chords)))
    starts, ends, inks = (np.concatenate(column) for column in zip(*edges, strict=True))
    scan.fill(surface, starts, ends, inks, white, line)


def _chords(ends: Points, scale: float) -> tuple[Points, Points]:
    """The starts and ends of chords along geodesics that are given by their ends on the rim."""
    first, last = ends[:, 0], ends[:, 1]
    span = np.abs(last - first)
    counts = np.ceil(1.5 * np.sqrt(span * scale))
    which, steps = scan.whole_numbers(np.zeros(len(counts)), counts + 1)
    # A geodesic is a diameter slid aside. The tangent cuts a small one, half a circle, evenly.
    diameter = ((last - first) / span)[which] * np.tan((steps / counts[which] - 0.5) * np.pi / 2)
    aside = ((first + last) / (2 + span))[which]
    points = (diameter + aside) / (1 + aside.conj() * diameter)
    joined = np.flatnonzero(steps)
    return points[joined - 1], points[joined]
