"""The cells in print quality, for a camera at rest.

Each pixel's distance from the true sides is computed, which gives exact anti-aliasing and tells
which cell it belongs to. A cell that changes colour then costs only its own pixels.
"""

from collections.abc import Iterator

import numpy as np
import pygame

from pentagrid.geometry.isometry import Indices
from pentagrid.picture.description import Picture
from pentagrid.window.disc.pixels import (
    Field,
    SideDistances,
    Words,
    opaque,
    packed,
    translucent,
    words,
)

_PIECE = 40_000  # pixels worked out between pauses: about half a millisecond
_BATCHED = (4, 6, 9, 14, 20, 32)  # cells in boxes up to these sizes are worked out together
_NOBODY = 0xFFFF  # more than the slots that there are
_SEAM = -0.01  # a pixel right on a side must not be disowned by both cells


class FineCells:
    """The cells' fills and lines as two layers, worked out anew for each camera."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.size = size
        self._fills, self._lines = opaque(size), translucent(size)
        self._owners = np.empty(size[::-1], np.uint16)
        self._boxes: Indices = np.empty((0, 4), np.intp)
        self._colours: Words = np.empty(0, np.uint32)
        self._line = 0

    def work_out(self, picture: Picture, veil: pygame.Surface) -> Iterator[None]:
        """Work out the picture's cells, pausing often so that the window need never wait."""
        self._colours, self._line = packed(picture.fills), int(packed(picture.palette.line))
        self._fills.fill(picture.palette.rim)
        yield
        self._lines.fill((0, 0, 0, 0))
        yield
        self._owners.fill(_NOBODY)
        yield
        sides = SideDistances(picture.tiles, np.arange(len(picture.tiles)))
        self._boxes = boxes = sides.boxes
        extents = (boxes[:, 2:] - boxes[:, :2]).max(axis=1)
        yield
        for row in np.flatnonzero(extents > _BATCHED[-1]).tolist():
            left, top, right, bottom = boxes[row].tolist()
            strip = max(1, _PIECE // max(1, right - left))
            for start in range(top, bottom, strip):
                self._work_out_box(sides, row, left, start, right, min(start + strip, bottom))
                yield
        for smaller, extent in zip((0, *_BATCHED), _BATCHED, strict=False):
            rows = np.flatnonzero((extents > smaller) & (extents <= extent))
            count = _PIECE // (4 * extent**2)
            for start in range(0, len(rows), count):
                self._work_out_batch(sides, rows[start : start + count], extent)
                yield
        self._lines.blit(veil)
        yield

    def recolour(self, picture: Picture) -> list[pygame.Rect]:
        """Take the fills of another picture of the same tiles; say where they differ."""
        colours, pixels = packed(picture.fills), words(self._fills)
        changed = []
        for row in np.flatnonzero(colours != self._colours).tolist():
            left, top, right, bottom = self._boxes[row].tolist()
            box = np.s_[top:bottom, left:right]
            np.copyto(pixels[box], colours[row], where=self._owners[box] == row)
            changed.append(pygame.Rect(left, top, right - left, bottom - top))
        self._colours = colours
        return changed

    def draw_on(self, surface: pygame.Surface, area: pygame.Rect) -> None:
        """Draw the cells and the rim that lie in an area."""
        surface.blit(self._fills, area, area)
        surface.blit(self._lines, area, area)

    def _work_out_box(
        self, sides: SideDistances, row: int, left: int, top: int, right: int, bottom: int
    ) -> None:
        depth = sides.depth(row, np.arange(left, right), np.arange(top, bottom))
        box, inside = np.s_[top:bottom, left:right], depth >= _SEAM
        np.copyto(self._owners[box], row, where=inside)
        np.copyto(words(self._fills)[box], self._colours[row], where=inside)
        edge = inside & (depth < 1)
        words(self._lines)[box][edge] = self._ink(depth[edge])

    def _work_out_batch(self, sides: SideDistances, rows: Indices, extent: int) -> None:
        width, height = self.size
        columns = (self._boxes[rows, :1] + np.arange(extent)).clip(0, width - 1)
        lines = (self._boxes[rows, 1:2] + np.arange(extent)).clip(0, height - 1)
        depth = sides.depth(rows, columns, lines)
        which, down, across = inside = np.nonzero(depth >= _SEAM)
        at = lines[which, down], columns[which, across]
        self._owners[at] = rows[which]
        words(self._fills)[at] = self._colours[rows[which]]
        words(self._lines)[at] = self._ink(depth[inside])

    def _ink(self, depth: Field) -> Words:
        """How much of a pixel a line one pixel wide covers, in the line's colour."""
        alpha: Words = ((1 - depth).clip(0, 1) * 255).astype(np.uint32)
        return alpha << np.uint32(24) | np.uint32(self._line)
