"""The cells, drawn quickly for a camera that moves.

White cells are the background, so only the others are filled. The sides of the pentagrid line up
into whole geodesics, so the grid is one anti-aliased line a geodesic, not five a cell.
"""

from functools import cache

import numpy as np
import pygame

from pentagrid.automaton.states import WHITE
from pentagrid.geometry.isometry import Indices, Points
from pentagrid.picture.description import Picture
from pentagrid.picture.tiles import Tiles
from pentagrid.window.disc.pixels import Sides, packed, pairs, to_pixels, words

_EXACT = 22  # cells at least so many pixels wide are filled to the pixel; the rest as polygons
#: A geodesic whose ends are up to so many pixels apart is drawn with so many chords.
_CHORDS = ((6, 2), (14, 4), (40, 8), (120, 16), (400, 32), (1200, 64), (np.inf, 160))


def draw_cells(surface: pygame.Surface, picture: Picture) -> None:
    """Cover the surface. What lies outside the disc is left for the rim's veil to hide."""
    tiles, white = picture.tiles, picture.palette.states[WHITE]
    surface.fill(white)
    colours = packed(picture.fills)
    coloured = colours != packed(white)

    rows = np.flatnonzero(coloured & (tiles.sizes < _EXACT))
    corners = pairs(to_pixels(tiles, tiles.outlines(1, rows)).round())
    for k, colour in enumerate(colours[rows].tolist()):
        pygame.draw.polygon(surface, colour, corners[5 * k : 5 * k + 5])
    _fill_exactly(surface, picture, np.flatnonzero(coloured & (tiles.sizes >= _EXACT)))
    _draw_grid(surface, tiles, pygame.Color(picture.palette.line))


def _fill_exactly(surface: pygame.Surface, picture: Picture, rows: Indices) -> None:
    sides, pixels = Sides(picture.tiles, rows), words(surface)
    colours = packed(picture.fills[rows])
    for k, (left, top, right, bottom) in enumerate(sides.boxes.tolist()):
        inside = sides.inside(k, np.arange(left, right), np.arange(top, bottom))
        np.copyto(pixels[top:bottom, left:right], colours[k], where=inside)


def _draw_grid(surface: pygame.Surface, tiles: Tiles, colour: pygame.Color) -> None:
    ends = tiles.lines()
    spans = np.abs(ends[:, 0] - ends[:, 1]) * tiles.scale
    shortest = 0.0
    for longest, chords in _CHORDS:
        chosen = ends[(spans > shortest) & (spans <= longest)]
        points = pairs(to_pixels(tiles, _arcs(chosen[:, :1], chosen[:, 1:], chords)))
        for first in range(0, len(points), chords + 1):
            pygame.draw.aalines(surface, colour, False, points[first : first + chords + 1])
        shortest = longest


def _arcs(starts: Points, ends: Points, chords: int) -> Points:
    """Points along geodesics between points of the rim: a diameter, slid aside."""
    along = (ends - starts) / np.abs(ends - starts)
    aside = (starts + ends) / (2 + np.abs(ends - starts))
    diameter = along * _steps(chords)
    return (diameter + aside) / (1 + aside.conj() * diameter)


@cache
def _steps(chords: int) -> Points:
    # Spaced so that a small arc, which is half a circle, is cut evenly.
    return np.tan(np.linspace(-1, 1, chords + 1) * np.pi / 4).astype(np.complex128)
