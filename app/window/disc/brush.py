"""A picture's marks, made ready to draw on a surface."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from math import ceil
from typing import NamedTuple, TypeAlias

import numpy as np
import pygame

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Label, Mark, Shape, Stroke
from pentagrid.picture.palettes import Colour
from pentagrid.picture.tiles import Tiles
from pentagrid.window.disc.pixels import pairs, to_pixels, translucent

Fonts: TypeAlias = Callable[[int], pygame.Font]

_ENLARGED = 160_000  # a shape is drawn enlarged to about so many pixels, then scaled down


class Stamp(NamedTuple):
    """A mark in pixels, and the area that it may touch."""

    area: pygame.Rect
    draw: Callable[[pygame.Surface], object]


class Brush:
    """`font` gives a font of a size in pixels; the default is the one that comes with pygame."""

    def __init__(self, font: Fonts | None) -> None:
        self._font = cache(font or _default_font)
        self._text = lru_cache(maxsize=1024)(self._render)

    def stamp(self, tiles: Tiles, mark: Mark, fine: bool) -> Stamp:
        """`fine` takes longer over the edges of shapes."""
        if isinstance(mark, Label):
            image = self._text(mark.text, round(mark.size), mark.colour, mark.plate)
            at = to_pixels(tiles, np.array(mark.at))
            corner = at.real + (1 - image.width) / 2, at.imag + (1 - image.height) / 2
            return _pasted(image, (round(corner[0]), round(corner[1])))
        pixels = to_pixels(tiles, mark.points)
        if isinstance(mark, Stroke):
            return _stroke(pixels, mark)
        return _fine_shape(pixels, mark) if fine else _shape(pixels, mark)

    def _render(self, text: str, size: int, colour: Colour, plate: Colour | None) -> pygame.Surface:
        image = self._font(size).render(text.replace("\0", " "), True, colour)
        if plate is None:
            return image
        height = round(Label(text, 0j, size, colour).box[1])
        width = max(height, image.width + round(0.8 * size)) if len(text) > 2 else height
        large = translucent((4 * width, 4 * height))
        large.fill((*plate, 0))
        pygame.draw.rect(large, plate, large.get_rect(), border_radius=2 * height)
        badge = pygame.transform.smoothscale(large, (width, height))
        badge.blit(image, image.get_rect(center=badge.get_rect().center))
        return badge


def _default_font(size: int) -> pygame.Font:
    pygame.font.init()
    return pygame.Font(None, round(size / 0.6875))  # pygame shrinks its own font by this much


def _pasted(image: pygame.Surface, corner: tuple[int, int]) -> Stamp:
    return Stamp(image.get_rect(topleft=corner), lambda surface: surface.blit(image, corner))


def _area(points: list[tuple[float, float]], margin: float) -> pygame.Rect:
    xs, ys = zip(*points, strict=True)
    left, top = int(min(xs) - margin) - 1, int(min(ys) - margin) - 1
    return pygame.Rect(left, top, max(xs) + margin + 2 - left, max(ys) + margin + 2 - top)


def _stroke(pixels: Points, mark: Stroke) -> Stamp:
    """pygame anti-aliases only thin lines, so a wide one is several side by side."""
    lines = [pairs(pixels)]
    area = _area(lines[0], mark.width)
    if mark.width > 1.25:
        if mark.closed:
            steps = np.diff(np.concatenate([pixels[-1:], pixels, pixels[:1]]))
        else:
            steps = np.diff(pixels)[[0, *range(len(pixels) - 1), -1]]
        steps /= np.abs(steps).clip(1e-12)
        heading = steps[:-1] + steps[1:]
        mitre = 2j * heading / (np.abs(heading) ** 2).clip(1.5)
        spread = (mark.width - 1) / 2 * np.linspace(-1, 1, ceil(1.6 * mark.width))
        lines = [pairs(pixels + shift * mitre) for shift in spread]
    return Stamp(area, partial(_draw_lines, mark.colour, mark.closed, lines))


def _draw_lines(
    colour: Colour, closed: bool, lines: list[list[tuple[float, float]]], surface: pygame.Surface
) -> None:
    for line in lines:
        pygame.draw.aalines(surface, colour, closed, line)


def _shape(pixels: Points, mark: Shape) -> Stamp:
    edge, corners = pairs(pixels), pairs(pixels + (0.5 + 0.5j))

    def draw(surface: pygame.Surface) -> None:
        pygame.draw.polygon(surface, mark.colour, corners)
        pygame.draw.aalines(surface, mark.colour, True, edge)

    return Stamp(_area(edge, 1), draw)


def _fine_shape(pixels: Points, mark: Shape) -> Stamp:
    area = _area(pairs(pixels), 0)
    times = min(6, round((_ENLARGED / (area.width * area.height)) ** 0.5))
    if times < 2:
        return _shape(pixels, mark)
    large = translucent((times * area.width, times * area.height))
    large.fill((*mark.colour, 0))
    enlarged = (pixels - complex(*area.topleft) + (0.5 + 0.5j)) * times - (0.5 + 0.5j)
    _shape(enlarged, mark).draw(large)
    return _pasted(pygame.transform.smoothscale(large, area.size), area.topleft)
