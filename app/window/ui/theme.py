"""Colours, type and icons at one scale. Sizes are in logical pixels unless they come from `px`."""

import json
import re
from functools import cache, lru_cache, partial
from importlib.resources import files
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pygame
from numpy.typing import NDArray

from pentagrid.picture.fonts import package_folder
from pentagrid.text.wrapping import cut_to, wrapped
from pentagrid.window.ui.typeface import Typeface

Colour: TypeAlias = str | tuple[int, int, int]
Style: TypeAlias = Literal[
    "body",
    "small",
    "tiny",
    "bold",
    "heading",
    "title",
    "figure",
    "mono",
    "caption",
    "large",
    "notice",
    "slide",
]

BACKDROP = "#12151b"
PANEL = "#1b1f27"
RAISED = "#2a303b"
HOVER = "#363d4b"
LINE = "#303643"
TEXT = "#e7eaf0"
MUTED = "#9ba4b5"
FAINT = "#5f6878"
ACCENT = "#7fb2ff"
ACCENT_FILL = "#2f6fdb"
ACCENT_HOVER = "#4481e8"
ACCENT_SOFT = "#25395c"
WARNING = "#f2c14e"
ERROR = "#ff8f85"
ERROR_SOFT = "#47262a"


class _Type(NamedTuple):
    file: str
    size: int


_REGULAR = "NotoSans-Regular.ttf"
_BOLD = "NotoSans-Bold.ttf"
_MONO = "FiraCode-Regular.ttf"
_STYLES: dict[Style, _Type] = {
    "body": _Type(_REGULAR, 13),
    "small": _Type(_REGULAR, 12),
    "tiny": _Type(_REGULAR, 10),
    "bold": _Type(_BOLD, 13),
    "heading": _Type(_BOLD, 11),
    "title": _Type(_BOLD, 15),
    "figure": _Type(_BOLD, 20),
    "mono": _Type(_MONO, 12),
    "caption": _Type(_REGULAR, 15),
    "large": _Type(_REGULAR, 18),
    "notice": _Type(_REGULAR, 24),
    "slide": _Type(_REGULAR, 30),
}
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]")
_LONGEST_TEXT = 3000


@cache
def _icon_codes() -> dict[str, int]:
    return dict(json.loads(files("pentagrid.assets").joinpath("icons.json").read_bytes()))


@cache
def font_file(style: Style = "body") -> str:
    """The path of a style's font, which comes with pygame_gui."""
    return str(package_folder("pygame_gui") / "data" / _STYLES[style].file)


def printable(text: str) -> str:
    """The text without the characters that SDL refuses, cut to what could fit on a screen."""
    cut = text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
    return _UNPRINTABLE.sub(" ", cut)


class Theme:
    """The look at one scale. The surfaces it returns are cached: never draw on them."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._typeface = cache(Typeface)
        self._icon_font = cache(partial(pygame.Font, str(files("pentagrid.assets") / "icons.ttf")))
        # A drag puts ever new cell names in the status line, so a larger cache only hoards them.
        self._line = lru_cache(maxsize=512)(self._render_line)
        #: How wide a line is in a style.
        self.width = lru_cache(maxsize=8192)(
            lambda style, line: self.font(style).size(printable(line))[0]
        )
        self._corners = lru_cache(maxsize=64)(_corners)

    def px(self, size: float) -> int:
        """A logical size in pixels of the screen."""
        return round(size * self.scale)

    def font(self, style: Style = "body") -> pygame.Font:
        """The font of a style."""
        return self._typeface(font_file(style), self.px(_STYLES[style].size))

    def line_height(self, style: Style = "body") -> int:
        """The distance between two lines of a paragraph."""
        return self.px(_STYLES[style].size * 1.5)

    def text(
        self, text: str, colour: Colour = TEXT, style: Style = "body", width: int | None = None
    ) -> pygame.Surface:
        """One line, ending in an ellipsis if it would be wider than `width`."""
        return self._line(text, colour, style, width)

    def wrap(self, text: str, style: Style, width: int, most: int | None = None) -> list[str]:
        """The lines of a paragraph, cut off with an ellipsis past `most`."""
        return wrapped(printable(text), width, partial(self.width, style), most)

    def paragraph(
        self, text: str, colour: Colour, style: Style, width: int, most: int | None = None
    ) -> pygame.Surface:
        """Wrapped text, as wide as its longest line."""
        step = self.line_height(style)
        rows = self.wrap(text, style, width, most)
        lines = [self.text(row, colour, style, width) for row in rows]
        image = pygame.Surface(
            (max(line.width for line in lines), len(lines) * step), pygame.SRCALPHA
        )
        for k, line in enumerate(lines):
            put(image, line, midleft=(0, k * step + step // 2))
        return image

    def icon(self, name: str, size: int = 18, colour: Colour = TEXT) -> pygame.Surface:
        """One of the icons named in assets/icons.json; a space is an icon that shows nothing."""
        if name == " ":
            return pygame.Surface((self.px(size), self.px(size)), pygame.SRCALPHA)
        font = self._icon_font(self.px(size))
        image = font.render(chr(_icon_codes()[name]), True, colour)
        # An icon stands on the baseline; the gap below it would push it off centre.
        return image.subsurface(0, 0, image.width, min(font.get_ascent(), image.height))

    def box(
        self,
        surface: pygame.Surface,
        rect: pygame.Rect,
        colour: Colour,
        radius: float = 6,
        border: Colour | None = None,
    ) -> None:
        """Fill a rectangle with smooth corners of a logical `radius`, and perhaps a `border`."""
        if border:
            line = max(1, int(self.scale))
            self.box(surface, rect, border, radius)
            rect = rect.inflate(-2 * line, -2 * line)
            radius -= 1
        if rect.width <= 0 or rect.height <= 0:
            return
        r = max(0, min(self.px(radius), rect.width // 2, rect.height // 2))
        for band in (rect.inflate(-2 * r, 0), rect.inflate(0, -2 * r)):
            surface.fill(colour, band.clip(surface.get_rect()))
        for x, left in ((rect.left, 0), (rect.right - r, r)):
            for y, top in ((rect.top, 0), (rect.bottom - r, r)):
                surface.blit(self._corners(r, colour), (x, y), (left, top, r, r))

    def _render_line(
        self, text: str, colour: Colour, style: Style, width: int | None
    ) -> pygame.Surface:
        text = printable(text).replace("\n", " ")
        font = self.font(style)
        if width is not None:
            text = cut_to(text, width, lambda line: font.size(line)[0])
        return font.render(text, True, colour)


@lru_cache(maxsize=4)
def theme_at(scale: float) -> Theme:
    """The theme of a scale, with the fonts and the lines of text that it already holds."""
    return Theme(scale)


def _corners(radius: int, colour: Colour) -> pygame.Surface:
    """An anti-aliased disc, whose quarters are the corners of a box."""
    large = pygame.Surface((8 * radius, 8 * radius), pygame.SRCALPHA)
    large.fill((*rgb(colour), 0))
    pygame.draw.circle(large, colour, (4 * radius, 4 * radius), 4 * radius)
    return pygame.transform.smoothscale(large, (2 * radius, 2 * radius))


def rgb(colour: Colour) -> tuple[int, int, int]:
    """A colour in the form that pictures use."""
    parsed = pygame.Color(colour)
    return parsed.r, parsed.g, parsed.b


def surface_of(pixels: NDArray[np.uint32], opaque: bool = True) -> pygame.Surface:
    """A surface that shares the memory of a painter's pixels."""
    height, width = pixels.shape
    surface = pygame.image.frombuffer(pixels.data.cast("B"), (width, height), "BGRA")
    if opaque:
        surface.set_alpha(None)
    return surface


def put(
    surface: pygame.Surface, image: pygame.Surface, **where: tuple[float, float]
) -> pygame.Rect:
    """Blit by an anchor, as in `put(surface, image, midleft=(0, 10))`."""
    rect = image.get_rect(**where)
    surface.blit(image, rect)
    return rect


def cut(
    rect: pygame.Rect, edge: Literal["left", "right", "top", "bottom"], size: int
) -> pygame.Rect:
    """Take a strip of so many pixels off an edge of `rect`, which is left with the rest."""
    strip = rect.copy()
    if edge in ("left", "right"):
        strip.width = size
        rect.width -= size
        before, after = (strip, rect) if edge == "left" else (rect, strip)
        after.left = before.right
    else:
        strip.height = size
        rect.height -= size
        above, below = (strip, rect) if edge == "top" else (rect, strip)
        below.top = above.bottom
    return strip
