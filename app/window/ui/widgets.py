"""Buttons, and what they say and do."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import pygame

from pentagrid.window.ui import theme as colours
from pentagrid.window.ui.gui import DrawingArea, Layer
from pentagrid.window.ui.theme import Colour, Theme, put

#: Fixed text, or a function that is asked for it at every frame.
Text: TypeAlias = str | Callable[[], str]
#: `row` and `switch` are flat and aligned left; `tool` is flat and centred; `tab` is stacked.
Look: TypeAlias = Literal["filled", "tool", "tab", "row", "switch"]

DETAIL_LINES = 3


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
    #: What is said if it is pressed while it is not enabled.
    why: Text = ""


class Button(DrawingArea):
    """A button whose caption, selection and availability follow its `Choice`."""

    def __init__(self, layer: Layer, rect: pygame.Rect, choice: Choice, look: Look) -> None:
        self.choice = choice
        self.look = look
        self._pressed = False
        super().__init__(layer, rect, self._paint_button, self._state, self._click)

    def activate(self) -> None:
        """Do what a click does."""
        if self.is_enabled:
            self.gui.call(self.choice.run)
        elif why := read(self.choice.why):
            self.gui.actions.say(why)

    def _click(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        if getattr(event, "button", 0) != pygame.BUTTON_LEFT:
            return False
        if self._pressed and event.type == pygame.MOUSEBUTTONUP and self.gui.hovered is self:
            self.activate()
        self._pressed = event.type == pygame.MOUSEBUTTONDOWN
        return True

    def _state(self) -> Hashable:
        choice = self.choice
        self.is_enabled = choice.enabled() if choice.enabled else True
        self._selected = choice.selected() if choice.selected else False
        texts = choice.label, choice.icon or "", choice.hint, choice.detail
        self._texts = [text if isinstance(text, str) else text() for text in texts]
        self.name = self._texts[0] or read(choice.tip)
        return *self._texts, self.is_enabled, self._selected, self.gui.hovered is self

    def _fill(self) -> Colour:
        hovered = self.gui.hovered is self and self.is_enabled
        if self.choice.primary and self.is_enabled:
            return colours.ACCENT_HOVER if hovered else colours.ACCENT_FILL
        if self._selected and self.is_enabled and self.look != "switch":
            return colours.ACCENT_SOFT
        if self.look == "filled":
            return colours.HOVER if hovered else colours.RAISED
        return colours.RAISED if hovered else colours.PANEL

    def _paint_button(self, surface: pygame.Surface) -> None:
        self.gui.theme.box(surface, surface.get_rect(), self._fill())
        if not self.is_enabled:
            ink = faded = colours.FAINT
        elif self._selected and self.look != "switch" and not self.choice.primary:
            ink = faded = colours.ACCENT
        else:
            ink, faded = colours.TEXT, colours.MUTED
        if self.look == "tab":
            self._paint_stacked(surface, faded)
        elif self.look in ("filled", "tool"):
            self._paint_centred(surface, ink)
        else:
            self._paint_row(surface, ink, faded)

    def _paint_stacked(self, surface: pygame.Surface, ink: Colour) -> None:
        theme = self.gui.theme
        label, icon, _, _ = self._texts
        x, y = surface.get_rect().center
        put(surface, theme.icon(icon, 18, ink), center=(x, y - theme.px(7)))
        put(surface, theme.text(label, ink, "tiny"), center=(x, y + theme.px(12)))

    def _paint_centred(self, surface: pygame.Surface, ink: Colour) -> None:
        theme = self.gui.theme
        label, icon, _, _ = self._texts
        gap = theme.px(6)
        images = []
        if icon:
            images.append(theme.icon(icon, 16 if label else 18, ink))
        if label:
            room = surface.width - theme.px(30 if icon else 8)
            images.append(theme.text(label, ink, width=room))
        width = sum(image.width for image in images) + gap * (len(images) - 1)
        x = (surface.width - width) // 2
        for image in images:
            x = put(surface, image, midleft=(x, surface.height // 2)).right + gap

    def _paint_row(self, surface: pygame.Surface, ink: Colour, icon_ink: Colour) -> None:
        theme = self.gui.theme
        px = theme.px
        label, icon, hint, detail = self._texts
        faded = colours.MUTED if self.is_enabled else colours.FAINT
        left = px(8)
        right = surface.width - px(8)
        y = px(16) if detail else surface.height // 2
        if icon:
            put(surface, theme.icon(icon, 16, icon_ink), midleft=(left, y))
            left += px(26)
        if detail:
            words = theme.paragraph(detail, faded, "small", right - left, DETAIL_LINES)
            surface.blit(words, (left, y + theme.line_height("small") // 2))
        if self.look == "switch":
            right = _switch(theme, surface, (right, y), self._selected, self.is_enabled) - px(10)
        if hint:
            image = theme.text(hint, faded, "small", surface.width * 2 // 5)
            right = put(surface, image, midright=(right, y)).left - px(10)
        put(surface, theme.text(label, ink, width=right - left), midleft=(left, y))


def _switch(
    theme: Theme, surface: pygame.Surface, midright: tuple[int, int], on: bool, enabled: bool
) -> int:
    """Draw a switch, and give its left edge."""
    track = pygame.Rect(0, 0, theme.px(30), theme.px(18))
    track.midright = midright
    theme.box(surface, track, colours.ACCENT_FILL if on and enabled else colours.HOVER, 9)
    knob = track.inflate(-2 * theme.px(3), -2 * theme.px(3))
    knob.left = knob.right - knob.height if on else knob.left
    knob.width = knob.height
    theme.box(surface, knob, colours.TEXT if enabled else colours.FAINT, 9)
    return track.left
