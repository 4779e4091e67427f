"""From the disc's points and geodesics to pixels. Whole coordinates are pixels' centres."""

from typing import TypeAlias

import numpy as np
import pygame
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Indices, Points
from pentagrid.geometry.pentagon import bends
from pentagrid.picture.palettes import Colour
from pentagrid.picture.tiles import Tiles

Field: TypeAlias = NDArray[np.float32]
Words: TypeAlias = NDArray[np.uint32]

_MASKS = (0xFF0000, 0x00FF00, 0x0000FF)


def opaque(size: tuple[int, int]) -> pygame.Surface:
    """A surface whose pixels are 0x00RRGGBB, whatever the display's format."""
    return pygame.Surface(size, 0, 32, (*_MASKS, 0))


def translucent(size: tuple[int, int]) -> pygame.Surface:
    """A surface whose pixels are 0xAARRGGBB."""
    return pygame.Surface(size, pygame.SRCALPHA, 32, (*_MASKS, 0xFF000000))


def words(surface: pygame.Surface) -> Words:
    """The pixels, by row and column. The surface cannot be blitted while this array lives."""
    return pygame.surfarray.pixels2d(surface).T


def packed(colours: Colour | NDArray[np.uint8]) -> Words:
    """One colour, or each of an (n, 3) array, as 0x00RRGGBB."""
    return np.asarray(colours, np.uint32) @ np.array([1 << 16, 1 << 8, 1], np.uint32)


def size_of(tiles: Tiles) -> tuple[int, int]:
    """The size of the surface that tiles were laid out for."""
    return int(tiles.canvas.width), int(tiles.canvas.height)


def to_pixels(tiles: Tiles, points: Points) -> Points:
    """Column + 1j * row."""
    canvas = tiles.canvas
    return points.conj() * tiles.scale + complex(canvas.width - 1, canvas.height - 1) / 2


def pairs(pixels: Points) -> list[tuple[float, float]]:
    """As pygame.draw wants them. Tuples, unlike lists, do not bring on full garbage collections."""
    flat = pixels.ravel()
    return list(zip(flat.real.tolist(), flat.imag.tolist(), strict=True))


class SideDistances:
    """Some tiles' sides, as functions that give a pixel's distance inside each.

    The distance from a circle is, close to it, a function of x plus a function of y, so a whole
    box of pixels costs one addition each. Written with the curvature, it holds for a diameter too.
    """

    def __init__(self, tiles: Tiles, rows: Indices) -> None:
        rings = tiles.outlines(4, rows)
        starts = rings[:, ::4]
        ends = np.roll(starts, -1, axis=1)
        bend, chord = bends(starts, ends), ends - starts
        self._starts = to_pixels(tiles, starts)
        self._inward = (1j * np.exp(1j * bend) * chord / np.abs(chord)).conj()
        self._curl = np.sin(bend) / (np.abs(chord) * tiles.scale)
        ring = to_pixels(tiles, rings)
        slack = 0.5 + 0.01 * tiles.sizes[rows]
        width, height = tiles.canvas.width, tiles.canvas.height
        edges = [
            np.ceil(ring.real.min(axis=1) - slack).clip(0, width),
            np.ceil(ring.imag.min(axis=1) - slack).clip(0, height),
            np.ceil(ring.real.max(axis=1) + slack).clip(0, width),
            np.ceil(ring.imag.max(axis=1) + slack).clip(0, height),
        ]
        #: (n, 4): left, top, and one past right and bottom, within the canvas.
        self.boxes: Indices = np.column_stack(edges).astype(np.intp)

    def depth(self, which: int | Indices, columns: Indices, rows: Indices) -> Field:
        """(..., rows, columns): each pixel's distance inside the tile; negative outside."""
        start, inward = self._starts[which][..., None], self._inward[which][..., None]
        curl = self._curl[which][..., None]
        x, y = columns[..., None, :] - start.real, rows[..., None, :] - start.imag
        across = (x * (inward.real + curl * x)).astype(np.float32)
        down = (y * (inward.imag + curl * y)).astype(np.float32)
        depth: Field = across[..., 0, None, :] + down[..., 0, :, None]
        for side in range(1, 5):
            np.minimum(depth, across[..., side, None, :] + down[..., side, :, None], out=depth)
        return depth
