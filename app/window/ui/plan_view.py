"""A plan on a panel's canvas: which part of it is in sight, and its pixels."""

from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple, TypeVar

import numpy as np
import pygame

from pentagrid.picture.palettes import Palette
from pentagrid.picture.raster import scan
from pentagrid.schematic import raster
from pentagrid.schematic.symbols import Drawn, Inks
from pentagrid.window.ui.theme import BACKDROP, LINE, TEXT, WARNING, Theme, rgb, surface_of

Thing = TypeVar("Thing")


class Viewport(NamedTuple):
    """An area of `size` pixels, with the plan's point p at the pixel `origin + scale * p`."""

    size: tuple[int, int]
    #: The size of the plan.
    extent: complex
    origin: complex = 0j
    scale: float = 1

    def point(self, pixel: complex) -> complex:
        """The point of the plan at a pixel."""
        return (pixel - self.origin) / self.scale

    def aimed(self, origin: complex, scale: float | None = None) -> "Viewport":
        """The view nearest to `origin` that keeps to the plan; a small plan is centred."""
        scale = scale or self.scale
        plan = self.extent * scale
        x, y = (
            round((room - need) / 2 if need <= room else min(0, max(at, room - need)))
            for at, room, need in zip(
                (origin.real, origin.imag), self.size, (plan.real, plan.imag), strict=True
            )
        )
        return self._replace(origin=complex(x, y), scale=scale)

    def zoomed(self, scale: float, about: complex) -> "Viewport":
        """At another scale, with the same point at the pixel `about`."""
        return self.aimed(about - scale * self.point(about), scale)

    def centred(self, point: complex) -> "Viewport":
        """The view with a point as near to the middle as may be."""
        return self.aimed(complex(*self.size) / 2 - self.scale * point)

    def revealing(self, point: complex, margin: complex = 14 + 14j) -> "Viewport":
        """Moved only if a point is not well in sight."""
        middle = complex(*self.size) / 2
        off = self.origin + self.scale * point - middle
        room = middle - self.scale * margin
        inside = abs(off.real) <= room.real and abs(off.imag) <= room.imag
        return self if inside else self.centred(point)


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
                raster.paint(pixels, drawables, view.origin, view.scale)
                self._kept[k:] = [(below, pixels)]
        return self._kept[-1][1].copy()


def show(
    surface: pygame.Surface, theme: Theme, view: Viewport, pixels: scan.Words, top: Iterable[Drawn]
) -> None:
    """Put the pixels on a canvas, with some last drawables on top, in a frame."""
    raster.paint(pixels, top, view.origin, view.scale)
    theme.box(surface, surface.get_rect(), BACKDROP, 6, LINE)
    inside = surface.get_rect().inflate(-theme.px(6), -theme.px(6))
    surface.blit(surface_of(pixels), inside, inside)


def inks_of(palette: Palette) -> Inks:
    """The colours of a plan on the window's dark ground."""
    _, blue, red = palette.states
    if sum(red) < 150:  # the greyscale palette's black would vanish there
        blue = palette.line
        red = palette.rim
    return Inks(rgb(BACKDROP), rgb(TEXT), blue, red, rgb(WARNING))


def next_towards(points: Mapping[Thing, complex], start: Thing, heading: complex) -> Thing:
    """The nearest thing in the direction of an arrow key, those straight ahead being nearer."""
    ways = {thing: (at - points[start]) / heading.conjugate() for thing, at in points.items()}
    ahead = (thing for thing, way in ways.items() if way.real > 1)
    return min(ahead, key=lambda t: ways[t].real + 2 * abs(ways[t].imag), default=start)
