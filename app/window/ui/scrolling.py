"""Scrolling, for everything that is longer than its place: a form, a list, a listing, a grid.

A `Scroll` counts in whatever unit its owner likes, such as rows or pixels.

>>> scroll = Scroll()
>>> scroll.fit(total=100, shown=10)
>>> scroll.reveal(25)
>>> scroll.in_sight
range(16, 26)
"""

import pygame

from pentagrid.window.ui.gui import DrawingArea, Layer
from pentagrid.window.ui.keys import wheel_turns
from pentagrid.window.ui.theme import FAINT

_BAR_WIDTH = 10
_THUMB_WIDTH = 4
_SHORTEST_THUMB = 16


class Scroll:
    """Which part of a long thing is in sight. A turn of the wheel moves it by `per_turn` units."""

    def __init__(self, per_turn: float = 2) -> None:
        self.per_turn = per_turn
        self.total = 0
        self.shown = 0
        self._position = 0.0  # keeps the fractions of a turn that a touchpad gives

    @property
    def first(self) -> int:
        """The first unit in sight."""
        return int(self._position)

    @property
    def in_sight(self) -> range:
        """All the units in sight."""
        return range(self.first, min(self.first + self.shown, self.total))

    @property
    def hidden(self) -> int:
        """How many units are out of sight."""
        return max(0, self.total - self.shown)

    def fit(self, total: int, shown: int) -> None:
        """Say how many units there are, and for how many there is room."""
        self.total = total
        self.shown = shown
        self.go_to(self._position)

    def go_to(self, first: float) -> None:
        """Show the units from this one on, or come as near to that as the ends allow."""
        self._position = max(0, min(first, self.hidden))

    def move(self, units: float) -> None:
        """Scroll onward, or back if `units` is negative."""
        self.go_to(self._position + units)

    def reveal(self, start: int, length: int = 1) -> None:
        """Scroll as little as brings `length` units from `start` into sight."""
        if start < self.first:
            self.go_to(start)
        elif start + length > self.first + self.shown:
            self.go_to(min(start, start + length - self.shown))

    def wheel(self, event: pygame.Event) -> None:
        """Follow a turn of the wheel."""
        self.move(-self.per_turn * wheel_turns(event))


class ScrollBar(DrawingArea):
    """A thumb along the right edge of `beside`, which shows a `Scroll` and can be dragged."""

    takes_keys = False

    def __init__(self, layer: Layer, beside: pygame.Rect, scroll: Scroll) -> None:
        px = layer.gui.theme.px
        rect = beside.inflate(0, -min(px(8), beside.height - 1))
        rect.width = px(_BAR_WIDTH)
        rect.right = beside.right
        self._scroll = scroll
        self._grip = 0  # how far below the thumb's top the pointer holds it
        super().__init__(layer, rect, self._paint_thumb, self._span, self._drag)

    def _span(self) -> tuple[int, int]:
        """The thumb's top and its length, which is 0 if everything is in sight."""
        scroll = self._scroll
        if not scroll.hidden:
            return 0, 0
        track = self.rect.height
        length = max(track * scroll.shown // scroll.total, self.gui.theme.px(_SHORTEST_THUMB))
        return (track - length) * scroll.first // scroll.hidden, length

    def _paint_thumb(self, surface: pygame.Surface) -> None:
        theme = self.gui.theme
        top, length = self._span()
        thumb = pygame.Rect(0, top, theme.px(_THUMB_WIDTH), length)
        thumb.centerx = surface.width // 2
        theme.box(surface, thumb, FAINT, 2)

    def _drag(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        top, length = self._span()
        y = place[1]
        if not (self.held and length):
            return False
        if event.type == pygame.MOUSEBUTTONDOWN:
            self._grip = y - top if top <= y < top + length else length // 2
        travel = max(1, self.rect.height - length)
        self._scroll.go_to(round((y - self._grip) * self._scroll.hidden / travel))
        return True
