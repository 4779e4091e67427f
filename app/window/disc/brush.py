"""A picture's marks, made ready to draw on a surface."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pygame

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Label, Mark, Shape, Stroke
from pentagrid.picture.palettes import Colour
from pentagrid.picture.tiles import Tiles
from pentagrid.window.disc import scan
from pentagrid.window.disc.pixels import pairs, size_of, to_pixels, translucent
from pentagrid.window.ui.theme import drawable, font_file, printable

_ENLARGED = 160_000  # a shape is drawn enlarged to about so many pixels, then scaled down


class Stamp(NamedTuple):
    """A mark in pixels, and the area that it may touch."""

    area: pygame.Rect
    draw: Callable[[pygame.Surface], object]


class Brush:
    """Draws marks, and keeps the labels that it has drawn lately."""

    def __init__(self) -> None:
        self._font = cache(_default_font)
        self._text = lru_cache(maxsize=1024)(self._render)

    def stamp(self, tiles: Tiles, mark: Mark) -> Stamp:
        """A mark in print quality, which is cheap to draw again and again."""
        if isinstance(mark, Label):
            image = self._text(mark.text, round(mark.size), mark.colour, mark.plate)
            corner = to_pixels(tiles, np.array(mark.at)) - complex(*image.size) / 2
            return _pasted(image, (int(corner.real + 1), int(corner.imag + 1)))
        if isinstance(mark, Stroke):
            return _strokes(tiles, [mark])
        return _shape(to_pixels(tiles, mark.points), mark.colour)

    def sketch(self, surface: pygame.Surface, tiles: Tiles, marks: Iterable[Mark]) -> None:
        """Draw marks once, sooner than by stamps, with slightly rougher edges to the shapes."""
        for _, group in groupby(marks, _pen):
            alike = list(group)
            if strokes := [mark for mark in alike if isinstance(mark, Stroke)]:
                _strokes(tiles, strokes).draw(surface)
            for mark in alike:
                if isinstance(mark, Shape):
                    _rough_shape(surface, to_pixels(tiles, mark.points), mark.colour)
                elif isinstance(mark, Label):
                    self.stamp(tiles, mark).draw(surface)

    def _render(self, text: str, size: int, colour: Colour, plate: Colour | None) -> pygame.Surface:
        font, text = self._font(size), printable(text)
        image = font.render(drawable(font, text), True, colour)
        if plate is None:
            return image
        height = round(Label(text, 0j, size, colour).box[1])
        width = max(height, image.width + round(0.9 * size)) if len(text) > 2 else height
        large = translucent((4 * width, 4 * height))
        large.fill((*plate, 0))
        pygame.draw.rect(large, plate, large.get_rect(), border_radius=2 * height)
        badge = pygame.transform.smoothscale(large, (width, height))
        badge.blit(image, ((width - image.width + 1) // 2, (height - image.height) // 2))
        return badge


def _default_font(size: int) -> pygame.Font:
    pygame.font.init()
    return pygame.Font(font_file(), max(size, 1))


def _pen(mark: Mark) -> tuple[Colour, float] | None:
    return (mark.colour, mark.width) if isinstance(mark, Stroke) else None


def _pasted(image: pygame.Surface, corner: tuple[int, int]) -> Stamp:
    return Stamp(image.get_rect(topleft=corner), lambda surface: surface.blit(image, corner))


def _area(pixels: Points, margin: float) -> pygame.Rect:
    left, top = int(pixels.real.min() - margin) - 1, int(pixels.imag.min() - margin) - 1
    right, bottom = int(pixels.real.max() + margin) + 2, int(pixels.imag.max() + margin) + 2
    return pygame.Rect(left, top, right - left, bottom - top)


def _strokes(tiles: Tiles, marks: Sequence[Stroke]) -> Stamp:
    """Strokes of one colour and width."""
    paths = [
        np.append(mark.points, mark.points[0]) if mark.closed else mark.points for mark in marks
    ]
    starts = to_pixels(tiles, np.concatenate([path[:-1] for path in paths]))
    ends = to_pixels(tiles, np.concatenate([path[1:] for path in paths]))
    colour, width = marks[0].colour, marks[0].width
    cover = scan.lines(size_of(tiles), starts, ends, width)
    area = _area(np.concatenate([starts, ends]), 1.5 * width)
    return Stamp(area, lambda surface: cover.paint(surface, colour))


def _rough_shape(surface: pygame.Surface, pixels: Points, colour: Colour) -> None:
    pygame.draw.polygon(surface, colour, pairs(pixels + (0.5 + 0.5j)))
    pygame.draw.aalines(surface, colour, True, pairs(pixels))


def _shape(pixels: Points, colour: Colour) -> Stamp:
    area = _area(pixels, 0)
    times = min(5, round((_ENLARGED / (area.width * area.height)) ** 0.5))
    if times < 2:
        return Stamp(area, lambda surface: _rough_shape(surface, pixels, colour))
    large = translucent((times * area.width, times * area.height))
    large.fill((*colour, 0))
    enlarged = (pixels - complex(*area.topleft) + (0.5 + 0.5j)) * times - (0.5 + 0.5j)
    _rough_shape(large, enlarged, colour)
    return _pasted(pygame.transform.smoothscale(large, area.size), area.topleft)
