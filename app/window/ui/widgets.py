"""Buttons and drawing areas.

Captions are rendered here, not by pygame_gui, which would translate them or read them as HTML.
"""

# Many of the methods inherited from pygame_gui have no annotations.
# mypy: allow-untyped-calls

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import pygame
from pygame_gui import UI_BUTTON_PRESSED
from pygame_gui.core import ObjectID, UIContainer, UIElement
from pygame_gui.elements import UIButton

from pentagrid.window.ui import theme as colours
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.theme import Theme, put

#: Fixed text, or a function that is asked for it at every frame.
Text: TypeAlias = str | Callable[[], str]
#: `row` and `switch` are flat and aligned left; `tool` is flat and centred; `tab` is stacked.
Look: TypeAlias = Literal["filled", "tool", "tab", "row", "switch"]
Handler: TypeAlias = Callable[[pygame.Event, tuple[int, int]], bool]

DETAIL_LINES = 3
POINTER_EVENTS = (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP, pygame.MOUSEMOTION)


def read(text: Text) -> str:
    """The present value of a text."""
    return text if isinstance(text, str) else text()


@dataclass(frozen=True)
class Choice:
    """What a button says and does. `hint` goes at a row's right end, `detail` under its label."""

    label: Text
    run: Callable[[], object]
    icon: Text | None = None
    tip: Text = ""
    selected: Callable[[], bool] | None = None
    enabled: Callable[[], bool] | None = None
    primary: bool = False
    hint: Text = ""
    detail: Text = ""


def draw_ring(theme: Theme, surface: pygame.Surface) -> None:
    """Mark the widget that has the keyboard."""
    ring, hole = (pygame.Surface(surface.size, pygame.SRCALPHA) for _ in range(2))
    theme.box(ring, ring.get_rect(), colours.ACCENT, 6)
    theme.box(hole, hole.get_rect().inflate(-2 * theme.px(1.5), -2 * theme.px(1.5)), "black", 4)
    ring.blit(hole, special_flags=pygame.BLEND_RGBA_SUB)
    surface.blit(ring)


class Button(UIButton):
    """A button whose caption, selection and availability follow its `Choice`."""

    def __init__(
        self, gui: Gui, container: UIContainer, rect: pygame.Rect, choice: Choice, look: Look
    ) -> None:
        self.gui, self.choice, self.look = gui, choice, look
        self.ringed = False
        self._shown: Hashable = None
        self._caption = pygame.Surface((0, 0))
        style = "@primary" if choice.primary else "@filled" if look == "filled" else "@flat"
        super().__init__(rect, "", gui, container, object_id=ObjectID(None, style))
        self.bind(UI_BUTTON_PRESSED, lambda: self.activate())
        if self.drawable_shape:
            self.drawable_shape.states_to_redraw_queue.clear()  # each is drawn when first needed
        gui.live[self] = None
        self.refresh()

    @property
    def name(self) -> str:
        """What the user would call it."""
        return read(self.choice.label) or read(self.choice.tip)

    def activate(self) -> None:
        """Do what a click does."""
        if self.is_enabled:
            self.gui.call(self.choice.run)

    def refresh(self) -> None:
        choice = self.choice
        enabled = choice.enabled() if choice.enabled else True
        selected = choice.selected() if choice.selected else False
        texts = read(choice.label), read(choice.icon or ""), read(choice.hint), read(choice.detail)
        if self._shown == (state := (texts, enabled, selected, self.ringed, self.held)):
            return
        self._shown = state
        self._caption = self._paint(*texts, enabled, selected).premul_alpha()
        if enabled:
            self.enable()
        else:
            self.disable()
        self.is_selected = selected and enabled and self.look != "switch"
        if self.drawable_shape and not self.held:
            self.drawable_shape.set_active_state(self._get_appropriate_state_name())
        self.on_fresh_drawable_shape_ready()

    def on_fresh_drawable_shape_ready(self) -> None:
        if self.drawable_shape:
            image = self.drawable_shape.get_fresh_surface().copy()
            image.blit(self._caption, special_flags=pygame.BLEND_PREMULTIPLIED)
            self._set_image(image)

    def kill(self) -> None:
        self.gui.live.pop(self, None)
        super().kill()

    def _paint(
        self, label: str, icon: str, hint: str, detail: str, enabled: bool, selected: bool
    ) -> pygame.Surface:
        theme, px = self.gui.theme, self.gui.theme.px
        surface = pygame.Surface(self.rect.size, pygame.SRCALPHA)
        width, height = surface.get_size()
        lit = selected and self.look != "switch" and not self.choice.primary
        ink = colours.FAINT if not enabled else colours.ACCENT if lit else colours.TEXT
        faded = colours.MUTED if enabled else colours.FAINT
        if self.look == "tab":
            ink = ink if lit else faded
            put(surface, theme.icon(icon, 18, ink), center=(width // 2, height // 2 - px(7)))
            put(surface, theme.text(label, ink, "tiny"), center=(width // 2, height // 2 + px(12)))
        elif self.look in ("filled", "tool"):
            images = [theme.icon(icon, 16 if label else 18, ink)] if icon else []
            if label:
                images.append(theme.text(label, ink, width=width - px(8 + 22 * len(images))))
            x = (width - sum(image.width + px(6) for image in images) + px(6)) // 2
            for image in images:
                x = put(surface, image, midleft=(x, height // 2)).right + px(6)
        else:
            left, right = px(8), width - px(8)
            y = px(16) if detail else height // 2
            if icon:
                put(surface, theme.icon(icon, 16, ink if lit else faded), midleft=(left, y))
                left += px(26)
            if self.look == "switch":
                right = _switch(theme, surface, (right, y), selected, enabled) - px(10)
            if hint:
                image = theme.text(hint, faded, "small", width * 2 // 5)
                right = put(surface, image, midright=(right, y)).left - px(10)
            put(surface, theme.text(label, ink, width=right - left), midleft=(left, y))
            if detail:
                words = theme.paragraph(detail, faded, "small", width - px(8) - left, DETAIL_LINES)
                surface.blit(words, (left, y + theme.line_height("small") // 2))
        if self.ringed:
            draw_ring(theme, surface)
        return surface


def _switch(
    theme: Theme, surface: pygame.Surface, midright: tuple[int, int], on: bool, enabled: bool
) -> int:
    """Draw a switch, and give its left edge."""
    track = pygame.Rect(0, 0, theme.px(30), theme.px(18))
    track.midright = midright
    theme.box(surface, track, colours.ACCENT_FILL if on and enabled else colours.HOVER, 9)
    knob = track.inflate(-2 * theme.px(3), -2 * theme.px(3))
    knob.left, knob.width = knob.right - knob.height if on else knob.left, knob.height
    theme.box(surface, knob, colours.TEXT if enabled else colours.FAINT, 9)
    return track.left


class DrawingArea(UIElement):
    """An area that `paint` draws, again whenever `key` gives something new."""

    def __init__(
        self,
        gui: Gui,
        container: UIContainer | None,
        rect: pygame.Rect,
        paint: Callable[[pygame.Surface], object],
        key: Callable[[], Hashable] | None = None,
        on_event: Handler | None = None,
        name: str = "",
        layer: int = 1,
    ) -> None:
        super().__init__(
            rect, gui, container, starting_height=layer, layer_thickness=1, element_id=["canvas"]
        )
        self.gui, self.name, self.on_event = gui, name, on_event
        self.ringed = False
        self._paint, self._key = paint, key
        self._shown: Hashable = None
        self._held = False
        if key or on_event:
            gui.live[self] = None
        self.refresh()

    def refresh(self) -> None:
        if self._shown != (state := (self._key() if self._key else None, self.ringed)):
            self._shown = state
            surface = pygame.Surface(self.rect.size, pygame.SRCALPHA)
            self._paint(surface)
            if self.ringed:
                draw_ring(self.gui.theme, surface)
            self._set_image(surface.premul_alpha())

    def offer(self, event: pygame.Event) -> bool:
        """Pass an event to the handler, with the pointer's place in the canvas."""
        x, y = self.gui.pointer
        place = x - int(self.rect.x), y - int(self.rect.y)
        return bool(self.on_event and self.on_event(event, place))

    def process_event(self, event: pygame.Event) -> bool:
        if event.type not in POINTER_EVENTS or not (self._held or self.hover_point(*event.pos)):
            return False
        if event.type != pygame.MOUSEMOTION:
            self._held = event.type == pygame.MOUSEBUTTONDOWN
        return self.offer(event) and event.type == pygame.MOUSEBUTTONDOWN

    def kill(self) -> None:
        self.gui.live.pop(self, None)
        super().kill()
