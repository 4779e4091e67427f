"""What floats over the window for a while: a message, and the tip of a button."""

import pygame

from pentagrid.window.frame.layout import WindowLayout
from pentagrid.window.model.notices import Notices
from pentagrid.window.ui.gui import DrawingArea, Gui, Layer
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import ERROR, HOVER, RAISED, TEXT, Theme, put
from pentagrid.window.ui.widgets import Button, read

_LEVEL = 5
_TIP_DELAY = 0.5
_WIDEST = 560  # logical pixels, of a message
_NARROWEST = 240


class MessageCards:
    """The card of the model's message, and that of the button on which the pointer rests."""

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._message: Layer | None = None
        self._shown: object = None
        self._tip: Layer | None = None
        self._over: Button | None = None
        self._rested = 0.0

    def covers(self, pixel: tuple[int, int]) -> bool:
        """Whether the message lies there."""
        return bool(self._message and self._message.rect.collidepoint(pixel))

    def point_at(self, button: Button | None) -> None:
        """Note the button under the pointer."""
        if button is not self._over:
            if self._tip:
                self._tip.kill()
            self._over = button
            self._rested = 0.0
            self._tip = None

    def tick(self, gui: Gui, layout: WindowLayout, seconds: float) -> None:
        """Show and hide what is due."""
        self._show_message(gui, layout)
        if self._over is not gui.hovered:  # it has gone, or moved from under the pointer
            self.point_at(None)
        self._rested += seconds
        if self._over and self._over.choice.tip and not self._tip and self._rested > _TIP_DELAY:
            self._tip = _tip_for(self._over, layout)

    def _show_message(self, gui: Gui, layout: WindowLayout) -> None:
        text = self._notices.message
        is_error = self._notices.is_error
        sheets = [layer for layer in gui.layers if isinstance(layer, Sheet)] if text else []
        if self._shown == (text, is_error, gui, layout, sheets):
            return
        self._shown = (text, is_error, gui, layout, sheets)
        self.point_at(None)
        if self._message:
            self._message.kill()
        self._message = None
        if text:
            px = gui.theme.px
            widest = min(max(layout.stage.width - px(24), px(_NARROWEST)), px(_WIDEST))
            card = _card(gui.theme, text, widest, 12, is_error)
            lowest = card.get_rect(midbottom=layout.stage.midbottom).move(0, -px(12))
            self._message = _floated(gui, layout, card, _clear_of(sheets, lowest))


def _clear_of(sheets: list[Sheet], lowest: pygame.Rect) -> pygame.Rect:
    """The first place from `lowest` upward that covers no control, or else the fewest.

    A picture that takes clicks, such as an enlarged schematic, may be covered as the disc is.
    """
    controls = [
        sheet.rect.clip(widget.rect)
        for sheet in sheets
        for widget in sheet.focusable
        if isinstance(widget, Button) or widget.takes_text
    ]
    places = (lowest.move(0, -rise) for rise in range(0, max(lowest.top, 1), 4))
    return min(places, key=lambda place: len(place.collidelistall(controls)))


def _tip_for(button: Button, layout: WindowLayout) -> Layer:
    """What a button does, or why it cannot: under it, or where there is room."""
    px = button.gui.theme.px
    refusal = "" if button.is_enabled else read(button.choice.why)
    card = _card(button.gui.theme, refusal or read(button.choice.tip), px(320), 5, False)
    around = button.rect.inflate(px(12), px(12))
    rect = card.get_rect(midtop=around.midbottom)
    if button.look == "tab":
        rect.midright = around.midleft
    elif rect.bottom > layout.status.top:
        rect.midbottom = around.midtop
    tip = _floated(button.gui, layout, card, rect)
    tip.solid = False
    return tip


def _card(theme: Theme, text: str, widest: int, padding: int, is_error: bool) -> pygame.Surface:
    """A text in a box. An error has a warning sign at its left, and a cross at its right."""
    px = theme.px
    edge = px(padding + 4)
    left = edge + px(28) if is_error else edge
    right = edge + px(24) if is_error else edge
    words = theme.paragraph(text, TEXT, "body", widest - left - right, 8)
    size = left + words.width + right, words.height + 2 * px(padding)
    card = pygame.Surface(size, pygame.SRCALPHA)
    theme.box(card, card.get_rect(), RAISED, 8, ERROR if is_error else HOVER)
    if is_error:
        y = px(padding) + theme.line_height() // 2
        put(card, theme.icon("triangle-alert", 18, ERROR), midleft=(edge, y))
        put(card, theme.icon("x", 14), midright=(card.width - edge, y))
    card.blit(words, (left, px(padding)))
    return card


def _floated(gui: Gui, layout: WindowLayout, card: pygame.Surface, at: pygame.Rect) -> Layer:
    rect = at.clamp(layout.whole.inflate(-gui.theme.px(12), -gui.theme.px(12)))
    layer = Layer(gui, rect, _LEVEL)
    DrawingArea(layer, rect, lambda surface: surface.blit(card))
    return layer
