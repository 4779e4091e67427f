"""A rectangle of the window that holds a form, scrolls it and moves the keyboard through it."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

import pygame

from pentagrid.window.ui.entry import TextEntry
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import DrawingArea, Gui, Layer
from pentagrid.window.ui.scrolling import Scroll, ScrollBar
from pentagrid.window.ui.widgets import Button

_DIRECTIONS = {"tab": 1, "down": 1, "right": 1, "shift+tab": -1, "up": -1, "left": -1}
_SCROLL_STEP = 48  # logical pixels, for a turn of the wheel or an arrow key


class SheetPlan(NamedTuple):
    """What a `Sheet` is made from. It is kept until its place or its `state` changes."""

    rect: pygame.Rect
    build: Callable[[Form], None]
    margin: tuple[int, int] = (0, 0)
    state: Hashable = None


class Sheet(Layer):
    """A form in a rectangle of the window.

    `build` lays the form, inside a `margin` of so many logical pixels at the sides and at the ends.
    With `fit`, the sheet is no taller than its form.
    """

    def __init__(
        self,
        gui: Gui,
        rect: pygame.Rect,
        build: Callable[[Form], None],
        margin: tuple[int, int] = (0, 0),
        level: int = 1,
        fit: bool = False,
    ) -> None:
        super().__init__(gui, rect, level)
        px = gui.theme.px
        across, down = map(px, margin)
        area = rect.inflate(-2 * across, -2 * down)
        area.size = max(area.width, 1), max(area.height, 1)
        form = Form(self, area)
        try:
            build(form)
        except BaseException:
            self.kill()
            raise
        self.paragraphs = form.paragraphs
        #: The widget that has the keyboard.
        self.focus: DrawingArea | None = None
        #: The form's height, which may be more than the sheet's.
        self.height = form.y + down - rect.top
        if fit:
            self.rect.height = min(self.height, rect.height)
        self.scroll = Scroll(px(_SCROLL_STEP))
        self.scroll.fit(self.height, self.rect.height)
        self._scrolling = self.widgets.copy()
        self._scrolled_by = 0
        if self.scroll.hidden:
            ScrollBar(self, self.rect, self.scroll)
        self.set_focus(form.focus)
        if form.in_sight:
            self.reveal(form.in_sight)

    def replace(self, old: "Sheet") -> None:
        """Remove an old sheet. Scroll as far as it, and take over its focus unless there is one."""
        self.scroll_to(old.scroll.first)
        if not self.focus and old.focus and self.focusable:
            place = min(old.focusable.index(old.focus), len(self.focusable) - 1)
            widget = self.focusable[place]
            if widget.takes_text or not old.focus.takes_text:  # or typing would press a button
                self.set_focus(widget)
        old.kill()

    def refresh(self) -> None:
        """Move the form to where it has been scrolled."""
        if rise := self.scroll.first - self._scrolled_by:
            self._scrolled_by += rise
            for widget in self._scrolling:
                widget.rect = widget.rect.move(0, -rise)
            self.gui.damaged.append(self.rect)

    def scroll_to(self, offset: int) -> None:
        """Show the form from this height on."""
        self.scroll.go_to(offset)
        self.refresh()

    def reveal(self, widget: DrawingArea) -> None:
        """Scroll as little as shows a widget, with some room round it."""
        rect = widget.rect.inflate(0, self.gui.theme.px(_SCROLL_STEP))
        self.scroll.reveal(rect.top - self.rect.top + self._scrolled_by, rect.height)
        self.refresh()

    def wheel(self, event: pygame.Event) -> None:
        """Give a turn of the wheel to the canvas under the pointer, or else scroll."""
        if not (self.gui.hovered and self.gui.hovered.offer(event)):
            self.scroll.wheel(event)

    def clicked(self) -> None:
        """After a press of the mouse, only what is typed in keeps the keyboard."""
        pressed = (widget for widget in self.focusable if widget.held and widget.takes_text)
        self.set_focus(next(pressed, None))

    def set_focus(self, widget: DrawingArea | None) -> None:
        """Give a widget the keyboard, or take it from the sheet."""
        if self.focus:
            self.focus.ringed = False
        self.focus = widget
        if widget:
            widget.ringed = True
            self.reveal(widget)

    def move_focus(self, direction: int) -> None:
        """Go to the next widget that is enabled if `direction` is 1, or the one before if -1."""
        usable = [widget for widget in self.focusable if widget.is_enabled or widget is self.focus]
        if not usable:
            return
        if self.focus:
            place = (usable.index(self.focus) + direction) % len(usable)
        else:
            place = 0 if direction > 0 else -1
        self.set_focus(usable[place])
        if isinstance(self.focus, TextEntry):
            self.focus.caret.key("ctrl+a")

    def key(self, event: pygame.Event, chord: str) -> bool:
        """Deal with a key; say whether it meant something here."""
        focus = self.focus
        if focus and not chord.endswith("tab") and focus.offer(event):
            return True
        if isinstance(focus, Button) and chord in ("enter", "space"):
            focus.activate()
            return True
        return self._move_by_key(chord)

    def _move_by_key(self, chord: str) -> bool:
        scroll = self.scroll
        is_mostly_text = len(self.focusable) <= 2
        if chord in ("up", "down") and is_mostly_text and scroll.hidden:
            scroll.move(_DIRECTIONS[chord] * scroll.per_turn)
        elif chord in _DIRECTIONS:
            self.move_focus(_DIRECTIONS[chord])
        elif chord in ("pageup", "pagedown"):
            page = scroll.shown * 4 // 5
            scroll.move(page if chord == "pagedown" else -page)
        else:
            return False
        return True
