"""A plan on a panel's canvas: which part of it is in sight, and its pixels."""

from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple, TypeVar

import numpy as np
import pygame

from pentagrid.picture.palettes import Palette
from pentagrid.picture.raster import scan
from pentagrid.schematic import raster
from pentagrid.schematic.plan import Area
from pentagrid.schematic.symbols import Drawn, Inks
from pentagrid.window.ui.theme import BACKDROP, FAINT, LINE, TEXT, WARNING, Theme, rgb, surface_of

Thing = TypeVar("Thing")


class Viewport(NamedTuple):
    """An area of `size` pixels, with the plan's point p at the pixel `origin + scale * p`."""

    size: tuple[int, int]
    #: The size of the plan.
    extent: complex
    origin: complex = 0j
    scale: float = 1
    #: Whether the plan stays where it is put, with room round it.
    is_free: bool = False
    #: The scale of its text, if that is not the plan's.
    text_scale: float = 0

    @property
    def sight(self) -> Area:
        """The part of the plan that it shows."""
        return Area(self.point(0j), self.point(complex(*self.size)))

    def point(self, pixel: complex) -> complex:
        """The point of the plan at a pixel."""
        return (pixel - self.origin) / self.scale

    def pixel(self, point: complex) -> complex:
        """The pixel at a point of the plan."""
        return self.origin + self.scale * point

    def aimed(self, origin: complex, scale: float | None = None) -> "Viewport":
        """The view nearest to `origin` that keeps to the plan; a small plan is centred."""
        scale = scale or self.scale
        slack = complex(*self.size) - self.extent * scale
        x = _along(origin.real, slack.real, self.is_free * self.size[0] / 2)
        y = _along(origin.imag, slack.imag, self.is_free * self.size[1] / 2)
        return self._replace(origin=complex(x, y), scale=scale)

    def revealing(self, area: Area) -> "Viewport":
        """Moved no further than is needed to have an area in sight; to its middle if too large."""
        low = self.pixel(area.low)
        high = self.pixel(area.high)
        x = _needed(low.real, high.real, self.size[0])
        y = _needed(low.imag, high.imag, self.size[1])
        return self.aimed(self.origin + complex(x, y))


def _needed(low: float, high: float, room: float) -> float:
    """The least move that brings a stretch within 0 to `room`."""
    if high - low > room:
        return (room - low - high) / 2
    return max(-low, 0) + min(room - high, 0)


def _along(origin: float, slack: float, spare: float) -> int:
    """An origin along one axis, on which the canvas is longer than the plan by `slack`.

    It may leave so many pixels `spare` beyond the plan.
    """
    if spare:
        return round(min(max(origin, min(slack - spare, 0)), max(slack, spare)))
    return round(slack / 2 if slack >= 0 else min(max(origin, slack), 0))


class Layers:
    """Drawables in layers. A layer is painted again only if its key, or one below it, changes."""

    def __init__(self) -> None:
        self._kept: list[tuple[Hashable, scan.Words]] = []

    def pixels(self, view: Viewport, *layers: tuple[Hashable, Iterable[Drawn]]) -> scan.Words:
        """All of them, in an array that is the caller's to draw on."""
        below: Hashable = view
        for k, (key, drawables) in enumerate(layers):
            below = below, key
            if k >= len(self._kept) or self._kept[k][0] != below:
                if k:
                    pixels = self._kept[k - 1][1].copy()
                else:
                    pixels = np.full(view.size[::-1], scan.packed(rgb(BACKDROP)))
                raster.paint(pixels, drawables, view.origin, view.scale, view.text_scale)
                self._kept[k:] = [(below, pixels)]
        return self._kept[-1][1].copy()


def show(
    surface: pygame.Surface, theme: Theme, view: Viewport, pixels: scan.Words, top: Iterable[Drawn]
) -> None:
    """Put the pixels on a canvas, with some last drawables on top, in a frame."""
    raster.paint(pixels, top, view.origin, view.scale, view.text_scale)
    theme.box(surface, surface.get_rect(), BACKDROP, 6, LINE)
    inside = surface.get_rect().inflate(-theme.px(6), -theme.px(6))
    surface.blit(surface_of(pixels), inside, inside)
    _mark_what_is_in_sight(surface, theme, view)


def _mark_what_is_in_sight(surface: pygame.Surface, theme: Theme, view: Viewport) -> None:
    """A thin bar along each edge at which the plan runs out of sight."""
    width, height = view.size
    whole = view.extent * view.scale
    thick = theme.px(3)
    if whole.real > width + 2 * thick:
        share = width / whole.real
        bar = pygame.Rect(-view.origin.real * share, height - 2 * thick, width * share, thick)
        surface.fill(FAINT, bar.clamp(surface.get_rect()))
    if whole.imag > height + 2 * thick:
        share = height / whole.imag
        bar = pygame.Rect(width - 2 * thick, -view.origin.imag * share, thick, height * share)
        surface.fill(FAINT, bar.clamp(surface.get_rect()))


def inks_of(palette: Palette) -> Inks:
    """The colours of a plan on the window's dark ground."""
    blue = palette.states[1]
    red = palette.states[-1]
    if sum(red) < 150:  # the greyscale palette's black would vanish there
        blue = palette.line
        red = palette.rim
    return Inks(rgb(BACKDROP), rgb(TEXT), blue, red, rgb(WARNING), palette.states[0])


def next_towards(points: Mapping[Thing, complex], start: Thing, heading: complex) -> Thing:
    """The nearest thing in the direction of an arrow key, those straight ahead being nearer."""
    ways = {thing: (at - points[start]) / heading.conjugate() for thing, at in points.items()}
    ahead = (thing for thing, way in ways.items() if way.real > 1)
    return min(ahead, key=lambda t: ways[t].real + 2 * abs(ways[t].imag), default=start)
