"""A rectangle of the window that holds a form, scrolls it and moves the keyboard through it."""

from collections.abc import Callable

import pygame
from pygame_gui.core import UIContainer
from pygame_gui.elements import UIVerticalScrollBar

from pentagrid.window.ui.entry import TextEntry
from pentagrid.window.ui.form import Focusable, Form
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.keys import wheel_turns
from pentagrid.window.ui.widgets import Button, DrawingArea

_ONWARD = {"tab": 1, "down": 1, "right": 1, "shift+tab": -1, "up": -1, "left": -1}
_TALL = 1 << 20


class Sheet:
    """A form in a rectangle; with `fit`, one no taller than the form. `margin` is sides, ends."""

    def __init__(
        self,
        gui: Gui,
        rect: pygame.Rect,
        build: Callable[[Form], None],
        margin: tuple[int, int] = (0, 0),
        layer: int = 1,
        fit: bool = False,
    ) -> None:
        self.gui = gui
        self.rect = rect.copy()
        self.focus: Focusable | None = None
        self.scrolled = 0
        across, down = map(gui.theme.px, margin)
        self._frame = UIContainer(rect.copy(), gui, starting_height=layer)
        self._page = UIContainer(pygame.Rect(0, 0, rect.width, _TALL), gui, container=self._frame)
        area = pygame.Rect(across, down, max(1, rect.w - 2 * across), max(1, rect.h - 2 * down))
        form = Form(gui, self._page, area)
        try:
            build(form)
        except BaseException:
            self._frame.kill()
            raise
        self.focusable = form.focusable
        self.wanted = form.focus
        self.height = form.y + down
        if fit and self.height < rect.height:
            self.rect.height = self.height
            self._frame.set_dimensions(self.rect.size)
        self._bar = None
        if self.height > self.rect.height > gui.theme.px(24):
            px = gui.theme.px
            place = pygame.Rect(rect.width - px(7), px(4), px(6), self.rect.height - 2 * px(4))
            shown = self.rect.height / self.height
            self._bar = UIVerticalScrollBar(place, shown, gui, self._frame)
            self._bar.change_layer(self._page.layer + 3)
            if self._bar.button_container:
                self._bar.button_container.change_layer(self._page.layer + 4)
            gui.live[self] = None

    def lies_at(self, gui: Gui, rect: pygame.Rect) -> bool:
        """Whether it was built for this manager and place, and so can be kept."""
        return self.gui is gui and self.rect == rect

    def move_to(self, topleft: tuple[int, int]) -> None:
        """Put the sheet somewhere else."""
        self.rect.topleft = topleft
        self._frame.set_position(topleft)

    def kill(self) -> None:
        """Remove the sheet and its widgets."""
        self.set_focus(None)
        self.gui.live.pop(self, None)
        self._frame.kill()

    def take_over(self, old: "Sheet") -> None:
        """Scroll as far as the sheet that this one replaces, and focus the same place."""
        self.scroll_to(old.scrolled)
        if old.focus and self.focusable:
            same = self.focusable[: old.focusable.index(old.focus) + 1][-1]
            self.set_focus(None if old.focus.takes_text and not same.takes_text else same)

    def refresh(self) -> None:
        """Follow the scroll bar while it is dragged."""
        if self._bar and self._bar.grabbed_slider:
            self._place(round(self._bar.start_percentage * self.height))

    def scroll_to(self, offset: int) -> None:
        """Show the form from this height on."""
        if self._bar:
            self._place(offset)
            self._bar.set_scroll_from_start_percentage(self.scrolled / self.height)

    def reveal(self, widget: Focusable) -> None:
        """Scroll as little as shows a widget."""
        rect = pygame.Rect(widget.relative_rect).inflate(0, self.gui.theme.px(48))
        self.scroll_to(min(max(self.scrolled, rect.bottom - self.rect.height), rect.top))

    def wheel(self, event: pygame.Event) -> None:
        """Give a turn of the wheel to the canvas under the pointer, or else scroll."""
        for widget in self.focusable:
            over = widget.hover_point(*self.gui.pointer)
            if over and isinstance(widget, DrawingArea) and widget.offer(event):
                return
        self.scroll_to(self.scrolled - self.gui.theme.px(48 * wheel_turns(event)))

    def clicked(self) -> None:
        """After a press of the mouse, only what is typed in keeps the keyboard."""
        entries = (w for w in self.focusable if w.takes_text)
        self.set_focus(next((w for w in entries if w.hover_point(*self.gui.pointer)), None))

    def set_focus(self, widget: Focusable | None) -> None:
        """Give a widget the keyboard, or take it from the sheet."""
        if self.focus and self.focus is not widget:
            self.focus.ringed = False
            if self.focus.is_focused:
                self.gui.set_focus_set(None)
        self.focus = widget
        if widget:
            widget.ringed = True
            self.gui.set_focus_set(widget if isinstance(widget, TextEntry) else None)
            self.reveal(widget)

    def move_focus(self, direction: int) -> None:
        """Go to the next widget that is enabled, or the one before."""
        usable = [w for w in self.focusable if w.is_enabled or w is self.focus]
        if usable:
            start = usable.index(self.focus) if self.focus else -1 if direction > 0 else 0
            self.set_focus(usable[(start + direction) % len(usable)])
            if isinstance(self.focus, TextEntry):
                self.focus.select_range = [0, len(self.focus.text)]

    def key(self, event: pygame.Event, chord: str) -> bool:
        """Deal with a key; say whether it meant something here."""
        focus = self.focus
        if isinstance(focus, DrawingArea) and not chord.endswith("tab") and focus.offer(event):
            return True
        if isinstance(focus, TextEntry) and chord not in ("tab", "shift+tab", "up", "down"):
            if chord == "enter" and focus.on_enter:
                self.gui.call(focus.on_enter)
                return True
            return focus.process_event(event) or not chord.startswith(("ctrl+", "f1", "f6"))
        if isinstance(focus, Button) and chord in ("enter", "space"):
            focus.activate()
        elif chord in ("up", "down") and len(self.focusable) <= 2 and self._bar:
            self.scroll_to(self.scrolled + _ONWARD[chord] * self.gui.theme.px(48))
        elif chord in _ONWARD:
            self.move_focus(_ONWARD[chord])
        elif chord in ("pageup", "pagedown"):
            page = self.rect.height * 4 // 5
            self.scroll_to(self.scrolled + (page if chord == "pagedown" else -page))
        else:
            return False
        return True

    def _place(self, offset: int) -> None:
        offset = min(max(offset, 0), self.height - self.rect.height)
        if offset != self.scrolled:
            self.scrolled = offset
            self._page.set_relative_position((0, -offset))
