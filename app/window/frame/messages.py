"""What floats over the window for a while: a message, and the tip of a button."""

import pygame

from pentagrid.window.frame.layout import WindowLayout
from pentagrid.window.model.notices import Notices
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.theme import ERROR, HOVER, RAISED, TEXT, Theme, put
from pentagrid.window.ui.widgets import Button, DrawingArea, read

_LAYER = 200
_TIP_DELAY = 0.5


class MessageCards:
    """The card of the model's message, and that of the button on which the pointer rests."""

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._message: DrawingArea | None = None
        self._shown: object = None
        self._tip: DrawingArea | None = None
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
        text = self._notices.message
        error = self._notices.is_error
        px = gui.theme.px
        key = (text, error, gui, layout)
        if self._shown != key:
            self.point_at(None)
            if self._message:
                self._message.kill()
            self._shown = key
            self._message = None
            if text:
                card = _card(gui.theme, text, min(px(560), layout.whole.w - px(48)), 12, error)
                rect = card.get_rect(midbottom=(layout.stage.centerx, layout.stage.bottom - px(14)))
                self._message = _floated(gui, layout, card, rect)
        if self._over not in gui.live:
            self.point_at(None)
        self._rested += seconds
        if self._over and not self._tip and self._rested > _TIP_DELAY and self._over.choice.tip:
            choice = self._over.choice
            words = ("" if self._over.is_enabled else read(choice.why)) or read(choice.tip)
            card = _card(gui.theme, words, px(320), 5, False)
            owner = pygame.Rect(self._over.rect).inflate(px(12), px(12))
            rect = card.get_rect(midtop=owner.midbottom)
            if self._over.look == "tab":
                rect.midright = owner.midleft
            elif rect.bottom > layout.status.top:
                rect.midbottom = owner.midtop
            self._tip = _floated(gui, layout, card, rect)


def _card(theme: Theme, text: str, widest: int, padding: int, error: bool) -> pygame.Surface:
    px = theme.px
    side = px(padding + 4)
    y = px(padding) + theme.line_height() // 2
    left, right = side + px(28 * error), side + px(24 * error)
    words = theme.paragraph(text, TEXT, "body", widest - left - right, 8)
    size = left + words.width + right, words.height + 2 * px(padding)
    card = pygame.Surface(size, pygame.SRCALPHA)
    theme.box(card, card.get_rect(), RAISED, 8, ERROR if error else HOVER)
    if error:
        put(card, theme.icon("triangle-alert", 18, ERROR), midleft=(side, y))
        put(card, theme.icon("x", 14), midright=(card.width - side, y))
    card.blit(words, (left, px(padding)))
    return card


def _floated(gui: Gui, layout: WindowLayout, card: pygame.Surface, at: pygame.Rect) -> DrawingArea:
    rect = at.clamp(layout.whole.inflate(-gui.theme.px(12), -gui.theme.px(12)))
    return DrawingArea(gui, None, rect, lambda surface: surface.blit(card), layer=_LAYER)
