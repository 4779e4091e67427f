"""Keeps a surface showing the latest picture, with as little work as that takes.

While the tiles change from one picture to the next, each is drawn whole, as a draft. Once they
stay, the cells are worked out in print quality, a little at a time; after that only the cells and
marks that differ are drawn again.
"""

from collections.abc import Hashable, Iterator, Sequence
from time import perf_counter

import pygame

from pentagrid.picture.description import Mark, Picture
from pentagrid.picture.palettes import Colour
from pentagrid.window.disc import draft, rim
from pentagrid.window.disc.brush import Brush, Stamp
from pentagrid.window.disc.fine import FineCells
from pentagrid.window.disc.pixels import opaque, size_of

_MANY = 24  # more changed areas than this are drawn as one


class DiscPainter:
    """The surface that shows the disc. It is replaced when the pictures change size."""

    def __init__(self, brush: Brush) -> None:
        self.surface = opaque((1, 1))
        self._brush = brush
        self._scratch = self._veil = self.surface
        self._fine = FineCells((1, 1))
        self._veiled: Hashable = None
        self._refined_for: Hashable = None
        self._picture: Picture | None = None
        self._work: Iterator[None] | None = None
        self._stamps: dict[Mark, Stamp] = {}

    @property
    def busy(self) -> bool:
        """Whether the surface holds a draft."""
        return self._work is not None

    def paint(
        self, picture: Picture, badges: Sequence[Mark], ground: Colour, seconds: float
    ) -> list[pygame.Rect]:
        """Show a picture, spend about `seconds` on its quality, and say which areas changed.

        `badges` are marks to go on top, few and small enough to be fine even in a draft.
        """
        tiles, palette = picture.tiles, picture.palette
        is_new, self._picture = picture is not self._picture, picture
        if (key := (tiles, palette, ground)) != self._refined_for:
            self._refined_for = key
            self._prepare(picture, ground)
            self._work, self._stamps = self._refine(picture), {}
            return self._draft(picture, badges)
        if self._work is None:
            return self._touch_up(picture, badges, []) if is_new else []
        deadline = perf_counter() + seconds
        for _ in self._work:
            if perf_counter() > deadline:
                return self._draft(picture, badges) if is_new else []
        self._work = None
        return self._touch_up(picture, badges, [self.surface.get_rect()])

    def _prepare(self, picture: Picture, ground: Colour) -> None:
        canvas, size = picture.tiles.canvas, size_of(picture.tiles)
        if size != self.surface.size:
            self.surface = opaque(size)
        if (key := (canvas, picture.scale, picture.palette.rim, ground)) != self._veiled:
            self._veiled, self._veil = key, rim.veil(*key)

    def _draft(self, picture: Picture, badges: Sequence[Mark]) -> list[pygame.Rect]:
        draft.draw_cells(self.surface, picture)
        self.surface.blit(self._veil)
        self._brush.sketch(self.surface, picture.tiles, picture.marks)
        for badge in badges:
            self._brush.stamp(picture.tiles, badge).draw(self.surface)
        return [self.surface.get_rect()]

    def _refine(self, picture: Picture) -> Iterator[None]:
        if self._fine.size != (size := self.surface.size):
            self._fine, self._scratch = FineCells(size), opaque(size)
            yield
        yield from self._fine.work_out(picture, self._veil)
        for mark in picture.marks:
            self._stamps[mark] = self._brush.stamp(picture.tiles, mark)
            yield

    def _touch_up(
        self, picture: Picture, badges: Sequence[Mark], areas: list[pygame.Rect]
    ) -> list[pygame.Rect]:
        earlier = self._stamps
        self._stamps = stamps = {
            mark: earlier.get(mark) or self._brush.stamp(picture.tiles, mark)
            for mark in (*picture.marks, *badges)
        }
        areas += self._fine.recolour(picture)
        areas += (stamp.area for mark, stamp in earlier.items() if mark not in stamps)
        areas += (stamp.area for mark, stamp in stamps.items() if mark not in earlier)
        areas = _merged([seen for area in areas if (seen := area.clip(self.surface.get_rect()))])
        # Marks are drawn whole, so on a spare surface, from which only the areas are taken.
        for area in areas:
            self._fine.draw_on(self._scratch, area)
        for stamp in stamps.values():
            if stamp.area.collidelist(areas) >= 0:
                stamp.draw(self._scratch)
        for area in areas:
            self.surface.blit(self._scratch, area, area)
        return areas


def _merged(areas: list[pygame.Rect]) -> list[pygame.Rect]:
    """Areas that cover the same pixels, or a few more, with less drawn twice."""
    merged: list[pygame.Rect] = []
    for area in sorted(areas, key=lambda area: -area.width * area.height):
        if not any(other.contains(area) for other in merged):
            merged.append(area)
        if len(merged) > _MANY:
            return [area.unionall(areas)]
    return merged
