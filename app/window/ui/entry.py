"""A line to type in."""

# Many of the methods inherited from pygame_gui have no annotations.
# mypy: allow-untyped-calls

from collections.abc import Callable

import pygame
from pygame_gui.core import UIContainer
from pygame_gui.core.gui_font_pygame import GUIFontPygame
from pygame_gui.elements import UITextEntryLine

from pentagrid.window.ui import clipboard
from pentagrid.window.ui import theme as colours
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.keys import enable_repeat
from pentagrid.window.ui.theme import Theme, drawable, font_file, printable, put
from pentagrid.window.ui.widgets import DrawingArea, draw_ring


class _EntryFont(GUIFontPygame):
    """pygame_gui measures and draws every prefix of a text, and SDL refuses some of them."""

    def __init__(self, theme: Theme) -> None:
        self._measure = theme.font()
        super().__init__(font_file(), self._measure.point_size)
        self._GUIFontPygame__internal_font = self._measure  # it takes a file, but not a font

    def get_rect(self, text: str) -> pygame.Rect:
        return super().get_rect(drawable(self._measure, text))

    def render_premul(self, text: str, text_color: pygame.Color) -> pygame.Surface:
        return super().render_premul(drawable(self._measure, text), text_color)

    def render_premul_to(
        self,
        text: str,
        text_colour: pygame.Color,
        surf_size: tuple[int, int],
        surf_position: tuple[int, int],
    ) -> pygame.Surface:
        text = drawable(self._measure, text)
        return super().render_premul_to(text, text_colour, surf_size, surf_position)


class TextEntry(UITextEntryLine):
    """`on_change` gets the text after each edit."""

    takes_text = True

    def __init__(
        self,
        gui: Gui,
        container: UIContainer,
        rect: pygame.Rect,
        text: str,
        on_change: Callable[[str], object],
        on_enter: Callable[[], object] | None,
        placeholder: str,
        name: str,
    ) -> None:
        self._safe_font = _EntryFont(gui.theme)
        super().__init__(rect, gui, container)
        self.gui = gui
        self.name = name or placeholder
        self.on_enter = on_enter
        self.ringed = False
        self._on_change = on_change
        self.set_text(printable(text))
        self.set_text_length_limit(max(len(text), 2000))

        def paint(surface: pygame.Surface) -> None:
            if not self.text:
                image = gui.theme.text(placeholder, colours.FAINT, width=rect.w - gui.theme.px(24))
                put(surface, image, midleft=(gui.theme.px(13), rect.height // 2))
            if self.is_focused:
                draw_ring(gui.theme, surface)

        # pygame_gui's own placeholder looks typed, and goes as soon as the line has the keyboard.
        DrawingArea(gui, container, rect, paint, lambda: (not self.text, self.is_focused), layer=2)

    def key(self, event: pygame.Event, chord: str) -> bool:
        """Deal with a key. Say no only to those that may be the window's, such as Ctrl+S."""
        if chord == "enter" and self.on_enter:
            self.gui.call(self.on_enter)
            return True
        return self.process_event(event) or not chord.startswith(("ctrl+", "f1", "f6"))

    def rebuild(self) -> None:
        self.font = self._safe_font
        super().rebuild()

    def process_event(self, event: pygame.Event) -> bool:
        before = self.text
        consumed = super().process_event(event)
        if self.text != before:
            self.gui.call(lambda: self._on_change(self.text))
        return consumed

    def _do_paste(self) -> None:
        text = " ".join(printable(clipboard.paste()).strip().splitlines())
        # All at once: as typed text, it would be set again after each character.
        start, end = sorted(self.select_range)
        if start == end:
            start = end = self.edit_position
        text = text[: (self.length_limit or 0) - len(self.text) + end - start]
        if text:
            self.select_range = [0, 0]
            self.set_text(self.text[:start] + text + self.text[end:])
            self.edit_position = start + len(text)
            self.cursor_has_moved_recently = True

    def unfocus(self) -> None:
        super().unfocus()
        self.cursor_has_moved_recently = False  # or pygame_gui would draw the caret once more
        enable_repeat()
