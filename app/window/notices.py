"""What floats over the window for a while: a message, and the tip of a button."""

from typing import TYPE_CHECKING

import pygame

from pentagrid.window.ui.theme import ERROR, HOVER, RAISED, TEXT, put
from pentagrid.window.ui.widgets import Button, Canvas, read

if TYPE_CHECKING:
    from pentagrid.window.app import App

_LAYER = 200
_TIP_DELAY = 0.5


class Notices:
    """A message goes after time enough to read it. An error stays until it is dismissed."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.message, self.is_error = "", False
        self._left = 0.0
        self._toast: Canvas | None = None
        self._tip: Canvas | None = None
        self._over: Button | None = None
        self._rested = 0.0

    def say(self, text: str, error: bool = False) -> None:
        """Show a message in place of the last one; an empty one clears it."""
        self.message, self.is_error = text, error and bool(text)
        self._left = 2.5 + len(text) / 20
        self.relay()

    def relay(self) -> None:
        """Drop the tip, and have the message laid out again."""
        self.point_at(None)
        if self._toast:
            self._toast.kill()
        self._toast = None

    def covers(self, pixel: tuple[int, int]) -> bool:
        """Whether the message lies there."""
        return bool(self._toast and self._toast.rect.collidepoint(pixel))

    def point_at(self, button: Button | None) -> None:
        """Note the button under the pointer."""
        if button is not self._over:
            self._over, self._rested = button, 0.0
            if self._tip:
                self._tip.kill()
            self._tip = None

    def tick(self, seconds: float) -> None:
        """Show and hide what is due."""
        self._left -= seconds
        if self.message and self._left < 0 and not self.is_error:
            self.say("")
        if self.message and not self._toast:
            self._toast = self._build_toast()
        if self._over and self._over not in self.app.gui.live:
            self.point_at(None)
        self._rested += seconds
        if self._over and not self._tip and self._rested > _TIP_DELAY and self._over.choice.tip:
            self._tip = self._build_tip(self._over)

    def _build_toast(self) -> Canvas:
        layout, error = self.app.layout, self.is_error
        px = self.app.theme.px
        widest = min(px(560), layout.whole.width - px(48))
        image = self._card(self.message, widest, 12, "triangle-alert" if error else "")
        rect = image.get_rect(midbottom=(layout.stage.centerx, layout.stage.bottom - px(14)))
        return self._float(image, rect)

    def _build_tip(self, button: Button) -> Canvas:
        px = self.app.theme.px
        image = self._card(read(button.choice.tip), px(320), 5)
        owner = pygame.Rect(button.rect).inflate(px(12), px(12))
        rect = image.get_rect(midtop=owner.midbottom)
        if button.look == "tab":
            rect.midright = owner.midleft
        elif rect.bottom > self.app.layout.status.top:
            rect.midbottom = owner.midtop
        return self._float(image, rect)

    def _card(self, text: str, widest: int, padding: int, icon: str = "") -> pygame.Surface:
        theme, px = self.app.theme, self.app.theme.px
        side, step = px(padding + 4), theme.line_height()
        left, right = side + px(28 if icon else 0), side + px(24 if icon else 0)
        room = widest - left - right
        lines = [theme.text(line, TEXT, width=room) for line in theme.wrap(text, "body", room, 8)]
        size = left + max(line.width for line in lines) + right, len(lines) * step + 2 * px(padding)
        card = pygame.Surface(size, pygame.SRCALPHA)
        theme.box(card, card.get_rect(), RAISED, 8, ERROR if icon else HOVER)
        y = px(padding) + step // 2
        if icon:
            put(card, theme.icon(icon, 18, ERROR), midleft=(side, y))
            put(card, theme.icon("x", 14), midright=(card.width - side, y))
        for k, line in enumerate(lines):
            put(card, line, midleft=(left, y + k * step))
        return card

    def _float(self, image: pygame.Surface, rect: pygame.Rect) -> Canvas:
        margin = self.app.theme.px(12)
        rect = rect.clamp(self.app.layout.whole.inflate(-margin, -margin))
        return Canvas(self.app.gui, None, rect, lambda s: s.blit(image), layer=_LAYER)
