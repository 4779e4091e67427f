"""Dialogs and menus: a stack, of which only the top is on screen."""

from typing import TYPE_CHECKING

import pygame

from pentagrid.window.dock import HEADER, header
from pentagrid.window.panels.base import Dialog
from pentagrid.window.ui.entry import Entry
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import HOVER, PANEL
from pentagrid.window.ui.widgets import Button, Canvas, Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App

_LAYER = 100


def _swallow(event: pygame.Event, place: tuple[int, int]) -> bool:
    """A press on a dialog's background must not reach a button behind it."""
    return True


class Popups:
    """`rect` is where the top one lies, and `body` holds its form."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.stack: list[Dialog] = []
        self.body: Sheet | None = None
        self.rect = pygame.Rect()
        self._built: Dialog | None = None
        self._trim: list[Sheet | Canvas] = []

    @property
    def top(self) -> Dialog | None:
        """The one that takes the input."""
        return self.stack[-1] if self.stack else None

    @property
    def sheets(self) -> list[Sheet]:
        """The top one's sheets."""
        return [sheet for sheet in (self.body, *self._trim) if isinstance(sheet, Sheet)]

    def show(self, dialog: Dialog) -> None:
        """Put a dialog on top."""
        dialog.opened()
        self.stack = [*(other for other in self.stack if other.title), dialog]

    def close(self, dialog: Dialog) -> None:
        """Take a dialog away, if it is there."""
        if dialog in self.stack:
            self.stack.remove(dialog)
            dialog.closed()

    def close_all(self) -> None:
        """Take them all away."""
        while self.top:
            self.close(self.top)

    def sync(self, anew: bool = False) -> None:
        """Make the widgets those of the top dialog."""
        dialog = self.top
        if dialog is self._built and not (dialog and (anew or dialog.stale)):
            return
        old, same = self.body, dialog is self._built
        for widget in self._trim:
            widget.kill()
        self._trim, self.body, self._built = [], None, dialog
        if dialog:
            dialog.stale = False
            self.body = body = self._build(dialog)
            if old and same:
                body.take_over(old)
            elif body.focusable and isinstance(body.focusable[0], Entry):
                body.set_focus(body.focusable[0])
            else:
                buttons = (widget for widget in body.focusable if isinstance(widget, Button))
                body.set_focus(next((button for button in buttons if button.choice.primary), None))
                body.scroll_to(0)
        if old:
            old.kill()

    def _build(self, dialog: Dialog) -> Sheet:
        app, px = self.app, self.app.theme.px
        whole = app.layout.whole
        room = whole.inflate(-px(24), -px(24))
        drop = px(HEADER + 4) if dialog.title else px(4)
        top = dialog.anchor[1] if dialog.anchor else room.top
        size = min(px(dialog.width), room.width), max(px(40), room.bottom - top - drop - px(8))
        margin = (20, 6) if dialog.title else (14, 2)
        body = app.sheet(pygame.Rect((0, 0), size), dialog.build, _LAYER + 2, margin, fit=True)
        rect = pygame.Rect(0, 0, size[0], drop + body.rect.height + px(12 if dialog.title else 4))
        if dialog.anchor:
            rect.topleft = dialog.anchor
        else:
            rect.midtop = whole.centerx, (whole.height - rect.height) * 2 // 5
        self.rect = rect = rect.clamp(whole)
        body.move_to((rect.left, rect.top + drop))
        shaded = whole if dialog.title else rect

        def paint(surface: pygame.Surface) -> None:
            if dialog.title:
                surface.fill((6, 8, 12, 150))
            app.theme.box(surface, rect.move(-shaded.x, -shaded.y), PANEL, 10, HOVER)

        self._trim.append(Canvas(app.gui, None, shaded.copy(), paint, None, _swallow, layer=_LAYER))
        if dialog.title:
            strip = pygame.Rect(rect.left, rect.top + px(4), rect.width, px(HEADER))
            close = Choice("", dialog.close, "x", "Close  (Esc)")
            self._trim.append(
                app.sheet(strip, lambda form: header(form, dialog, close), _LAYER + 2, (20, 0))
            )
        return body
