"""A schematic's marks as smooth pixels: drawn enlarged, then scaled down."""

from collections.abc import Hashable, Iterable
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pygame

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.schematic.symbols import Drawn, DrawnText
from pentagrid.window.ui.theme import Theme, drawable, font_file, printable
from pentagrid.window.ui.typeface import Typeface

_ANCHORS = {"left": "midleft", "centre": "center", "right": "midright"}
_MOST_SPRITES = 600
_LEGIBLE = 7  # logical pixels


class SchematicPainter:
    """Draws on surfaces of `size`, with the plan's point p at pixel `origin + scale * p`."""

    def __init__(self, theme: Theme, size: tuple[int, int], origin: complex, scale: float) -> None:
        self.theme, self.size, self.origin, self.scale = theme, size, origin, scale
        self._area = pygame.Rect((0, 0), size)
        self._sprites: dict[Hashable, tuple[pygame.Surface, pygame.Rect]] = {}

    def layer(self, marks: Iterable[Drawn], ground: tuple[int, int, int]) -> pygame.Surface:
        """A new surface with many marks on it. Costs its area."""
        times = 3 if self._area.w * self._area.h < 500_000 else 2
        large = pygame.Surface((times * self._area.w, times * self._area.h), 0, 32)
        large.fill(ground)
        words = []
        for mark in marks:
            if isinstance(mark, DrawnText):
                words.append(mark)
            elif self._bounds(mark):
                self._draw(large, mark, 0j, times)
        surface = pygame.transform.smoothscale(large, self.size)
        self.add(surface, words)
        return surface

    def add(self, surface: pygame.Surface, marks: Iterable[Drawn]) -> None:
        """Put a few marks on top. One that was drawn lately costs a blit."""
        for mark in marks:
            if isinstance(mark, DrawnText):
                self._write(surface, mark)
                continue
            key = mark.points.tobytes(), mark.colour, isinstance(mark, Stroke) and mark.width
            if key not in self._sprites:
                if len(self._sprites) >= _MOST_SPRITES:
                    self._sprites.clear()
                self._sprites[key] = self._sprite(mark)
            surface.blit(*self._sprites[key])

    def _sprite(self, mark: Polygon | Stroke) -> tuple[pygame.Surface, pygame.Rect]:
        area = self._bounds(mark)
        times = 4 if area.w * area.h < 20_000 else 2
        large = pygame.Surface((times * area.w, times * area.h), pygame.SRCALPHA)
        if not area:
            return large, area
        large.fill((*mark.colour, 0))
        self._draw(large, mark, complex(*area.topleft), times)
        return pygame.transform.smoothscale(large, area.size), area

    def _bounds(self, mark: Polygon | Stroke) -> pygame.Rect:
        """The pixels in sight that a mark may touch."""
        pixels = self.origin + self.scale * mark.points
        pad = 2 + (mark.width * self.scale if isinstance(mark, Stroke) else 0)
        left, top = int(pixels.real.min() - pad), int(pixels.imag.min() - pad)
        size = int(pixels.real.max() + pad) - left, int(pixels.imag.max() + pad) - top
        return pygame.Rect((left, top), size).clip(self._area)

    def _draw(
        self, large: pygame.Surface, mark: Polygon | Stroke, corner: complex, times: int
    ) -> None:
        points: Points = (self.origin - corner + self.scale * mark.points) * times
        if isinstance(mark, Polygon):
            pygame.draw.polygon(large, mark.colour, [(z.real, z.imag) for z in points.tolist()])
            return
        # pygame.draw fills the outline too, which adds a pixel to the width.
        half = (max(mark.width * self.scale, 1) * times - 1) / 2
        path = np.append(points, points[: mark.closed]).tolist()
        for start, stop in pairwise(path):
            if start != stop:
                along = half * (stop - start) / abs(stop - start)
                start, stop, side = start - 0.4 * along, stop + 0.4 * along, 1j * along
                quad = start + side, stop + side, stop - side, start - side
                pygame.draw.polygon(large, mark.colour, [(p.real, p.imag) for p in quad])

    def _write(self, surface: pygame.Surface, words: DrawnText) -> None:
        text, at, align = words.caption
        size, at = words.size * self.scale, self.origin + self.scale * at
        if size >= self.theme.px(_LEGIBLE) and -size < at.imag < self._area.h + size:
            font, text = _font(self.theme, round(size)), printable(text)
            image = font.render(drawable(font, text), True, words.colour)
            surface.blit(image, image.get_rect(**{_ANCHORS[align]: (at.real, at.imag)}))


@lru_cache(maxsize=8)
def _font(theme: Theme, size: int) -> pygame.Font:
    """The panels' face at any size. A font lasts no longer than its window, nor does a theme."""
    return Typeface(font_file(), size)
