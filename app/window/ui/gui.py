"""The widgets on screen: layers of images, which know what has changed and what is pointed at."""

from bisect import insort
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import TypeAlias

import pygame

from pentagrid.window.ui.actions import Actions
from pentagrid.window.ui.theme import ACCENT, Theme

NOWHERE = (-1, -1)
#: It gets an event with the pointer's place in an area, and says whether it used it.
Handler: TypeAlias = Callable[[pygame.Event, tuple[int, int]], bool]


class DrawingArea:
    """A widget: an area of the screen that `paint` draws, again whenever `key` gives something new.

    With `on_event` it takes the mouse, and can be given the keyboard.
    """

    is_enabled = True
    #: Whether Tab may give it the keyboard.
    takes_keys = True
    #: Whether a click does, and it then gets what is typed.
    takes_text = False

    def __init__(
        self,
        layer: "Layer",
        rect: pygame.Rect,
        paint: Callable[[pygame.Surface], object],
        key: Callable[[], Hashable] | None = None,
        on_event: Handler | None = None,
        name: str = "",
    ) -> None:
        self.layer = layer
        self.gui = layer.gui
        self.rect = rect.move_to(size=(max(rect.width, 0), max(rect.height, 0)))
        self.name = name
        self.on_event = on_event
        self.image = pygame.Surface((0, 0))
        #: Whether it has the keyboard.
        self.ringed = False
        self._paint = paint
        self._key = key
        self._shown: Hashable = None
        layer.widgets.append(self)
        self.refresh()

    @property
    def held(self) -> bool:
        """Whether a button of the mouse went down on it, and is still down."""
        return self.gui.held is self

    def hover_point(self, x: int, y: int) -> bool:
        """Whether its part that is in sight holds a pixel."""
        return self.rect.collidepoint(x, y) and self.layer.rect.collidepoint(x, y)

    def refresh(self) -> None:
        """Paint it again if its key has changed."""
        state = (self._key() if self._key else None, self.ringed)
        if self._shown != state:
            self._shown = state
            surface = pygame.Surface(self.rect.size, pygame.SRCALPHA)
            self._paint(surface)
            if self.ringed:
                _draw_ring(self.gui.theme, surface)
            self.image = surface
            self.gui.damaged.append(self.rect.clip(self.layer.rect))

    def offer(self, event: pygame.Event) -> bool:
        """Pass an event to the handler, and say whether it was used."""
        x, y = self.gui.pointer
        return bool(self.on_event and self.on_event(event, (x - self.rect.x, y - self.rect.y)))


def _draw_ring(theme: Theme, surface: pygame.Surface) -> None:
    """Mark the widget that has the keyboard."""
    ring = pygame.Surface(surface.size, pygame.SRCALPHA)
    hole = ring.copy()
    theme.box(ring, ring.get_rect(), ACCENT, 6)
    theme.box(hole, hole.get_rect().inflate(-2 * theme.px(1.5), -2 * theme.px(1.5)), "black", 4)
    ring.blit(hole, special_flags=pygame.BLEND_RGBA_SUB)
    surface.blit(ring)


class Layer:
    """Widgets that come and go together, and are seen only inside `rect`.

    One of a greater `level` is drawn on top. One that is `solid` hides the pointer from all below.
    """

    def __init__(self, gui: "Gui", rect: pygame.Rect, level: int = 1, solid: bool = True) -> None:
        self.gui = gui
        self.rect = rect.copy()
        self.level = level
        self.solid = solid
        self.widgets: list[DrawingArea] = []
        insort(gui.layers, self, key=lambda layer: layer.level)

    @property
    def focusable(self) -> list[DrawingArea]:
        """The widgets that can have the keyboard."""
        return [widget for widget in self.widgets if widget.on_event and widget.takes_keys]

    def refresh(self) -> None:
        """Put the widgets where they now belong."""

    def move_to(self, topleft: tuple[int, int]) -> None:
        """Put it somewhere else."""
        before = self.rect
        self.rect = before.move_to(topleft=topleft)
        for widget in self.widgets:
            widget.rect = widget.rect.move(self.rect.x - before.x, self.rect.y - before.y)
        self.gui.damaged += [before, self.rect]

    def kill(self) -> None:
        """Remove it, with its widgets."""
        gui = self.gui
        gui.layers.remove(self)
        gui.damaged.append(self.rect)
        if gui.held in self.widgets:
            gui.held = None


class Gui:
    """All the layers. Widgets hand commands to `call`, which runs them after the event."""

    def __init__(
        self, theme: Theme, call: Callable[[Callable[[], object]], None], actions: Actions
    ) -> None:
        self.theme = theme
        self.call = call
        self.actions = actions
        #: From the lowest to the highest.
        self.layers: list[Layer] = []
        #: Where a widget has appeared, gone, moved or changed since the window was last drawn.
        self.damaged: list[pygame.Rect] = []
        self.pointer = NOWHERE
        self.hovered: DrawingArea | None = None
        self.held: DrawingArea | None = None
        self._last_pressed: DrawingArea | None = None

    def layer_at(self, pixel: tuple[int, int]) -> Layer | None:
        """The highest solid layer there."""
        there = (one for one in reversed(self.layers) if one.solid and one.rect.collidepoint(pixel))
        return next(there, None)

    def point(self, pixel: tuple[int, int]) -> None:
        """Find the widget under the pointer. Over a text, the pointer becomes an upright bar."""
        self.pointer = pixel
        layer = self.layer_at(pixel)
        widgets = reversed(layer.widgets) if layer else ()
        found = next((one for one in widgets if one.on_event and one.hover_point(*pixel)), None)
        if found is not self.hovered:
            self.hovered = found
            is_text = found and found.takes_text
            shape = pygame.SYSTEM_CURSOR_IBEAM if is_text else pygame.SYSTEM_CURSOR_ARROW
            with suppress(pygame.error):  # not every display has them
                pygame.mouse.set_cursor(shape)

    def follow_mouse(self, event: pygame.Event) -> None:
        """Give an event to the widget that is held, or else to the one under the pointer."""
        if event.type == pygame.MOUSEBUTTONDOWN:
            if self._is_stray(event):
                return
            self.held = self._last_pressed = self.hovered
        widget = self.held or self.hovered
        if event.type == pygame.MOUSEBUTTONUP:
            self.held = None
        if widget:
            widget.offer(event)

    def _is_stray(self, press: pygame.Event) -> bool:
        """Whether a double click's second press is on a widget that its first has put there."""
        first = self._last_pressed
        if getattr(press, "clicks", 1) == 1 or not first or not self.hovered:
            return False
        return first.hover_point(*self.pointer) and first.name != self.hovered.name

    def refresh(self, report: Callable[[Exception], object]) -> None:
        """Bring every widget up to date. `report` gets the error of one, and the rest go on."""
        self.point(self.pointer)
        for layer in self.layers:
            layer.refresh()
            for widget in layer.widgets:
                try:
                    widget.refresh()
                except Exception as error:
                    report(error)

    def draw(self, surface: pygame.Surface, rect: pygame.Rect) -> None:
        """Draw the widgets in a part of the screen."""
        for layer in self.layers:
            if layer.rect.colliderect(rect):
                surface.set_clip(rect.clip(layer.rect))
                surface.fblits([(widget.image, widget.rect) for widget in layer.widgets])
