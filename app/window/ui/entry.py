"""A line to type in, and what the keyboard and the mouse do in any text that has a caret."""

from collections.abc import Callable

import pygame

from pentagrid.window.model.caret import Caret
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.gui import DrawingArea, Layer
from pentagrid.window.ui.keys import chord_of
from pentagrid.window.ui.theme import ACCENT, ACCENT_FILL, BACKDROP, FAINT, HOVER, printable, put

_LONGEST = 2000  # characters that can be typed in a line
_MOST_IN_SIGHT = 300
_MOST_PASTED = 100_000
_PADDING = 10  # logical pixels


def write(caret: Caret, event: pygame.Event) -> bool:
    """Give a caret a key or typed text. Say no only to the window's keys, such as Ctrl+S."""
    if event.type == pygame.TEXTINPUT:
        caret.type(event.text)
        return True
    return press(caret, chord_of(event))


def press(caret: Caret, chord: str) -> bool:
    """Do what a key does in a text, the clipboard's keys included, and say whether it was used."""
    if chord == "ctrl+v":
        lines = clipboard.paste()[:_MOST_PASTED].expandtabs(4).splitlines(keepends=True)
        caret.type("".join(printable(line.replace("\r", "")) for line in lines))
        return True
    if chord in ("ctrl+c", "ctrl+x") and caret.selected:
        clipboard.copy(caret.selected)
        if chord == "ctrl+x":
            caret.type("")
        return True
    is_function_key = chord.startswith("f") and chord.removeprefix("f").isdigit()
    return caret.key(chord) or not (chord.startswith("ctrl+") or is_function_key)


def point(caret: Caret, event: pygame.Event, line: int, column: int) -> None:
    """Follow a press or a drag of the mouse. A double click selects a word."""
    is_drag = event.type == pygame.MOUSEMOTION
    caret.go(line, column, select=is_drag or bool(pygame.key.get_mods() & pygame.KMOD_SHIFT))
    if getattr(event, "clicks", 1) == 2:
        caret.select_word()


class _LineCaret(Caret):
    """A text as one line. Breaks that it came with are kept, but none can be added."""

    def go(self, line: int, column: int, select: bool = False) -> None:
        self._move(column, select)

    def key(self, chord: str) -> bool:
        is_to_an_end = chord.removeprefix("shift+") in ("home", "end")
        return super().key(f"ctrl+{chord}" if is_to_an_end else chord)

    def type(self, text: str) -> None:
        if "\n" in text:
            text = " ".join(text.strip().splitlines())
        room = max(_LONGEST - len(self.text), 0) + len(self.selected)
        super().type(text[:room])


class TextEntry(DrawingArea):
    """`on_change` gets the text after each edit. `placeholder` shows while there is none."""

    takes_text = True

    def __init__(
        self,
        layer: Layer,
        rect: pygame.Rect,
        text: str,
        on_change: Callable[[str], object],
        on_enter: Callable[[], object] | None,
        placeholder: str,
        name: str,
    ) -> None:
        self.caret = _LineCaret(text)
        self.caret.key("end")
        self._on_change = on_change
        self._on_enter = on_enter
        self._placeholder = placeholder
        self._first = 0  # of the characters in sight
        name = name or placeholder
        super().__init__(layer, rect, self._paint_line, self._state, self._handle, name)

    @property
    def text(self) -> str:
        """What it holds."""
        return self.caret.text

    def _state(self) -> tuple[str, int, int]:
        return self.caret.text, self.caret.at, self.caret.anchor

    def _x(self, column: int) -> int:
        """Where a place in the text is drawn."""
        theme = self.gui.theme
        before = self.text[self._first : column].replace("\n", " ")
        return theme.px(_PADDING) + theme.width("body", before)

    def _scroll_to_caret(self, right: int) -> None:
        """Show the caret; and of the text before it, as much as leaves no room unused."""
        caret = self.caret
        self._first = min(max(self._first, caret.at - _MOST_IN_SIGHT), caret.at)
        while self._first > 0 and self._x(len(caret.text)) < right:
            self._first -= 1
        while self._first < caret.at and self._x(caret.at) > right:
            self._first += 1

    def _paint_line(self, surface: pygame.Surface) -> None:
        theme = self.gui.theme
        caret = self.caret
        inside = surface.get_rect().inflate(-2 * theme.px(_PADDING), -theme.px(14))
        theme.box(surface, surface.get_rect(), BACKDROP, 6, HOVER)
        if self.ringed:
            self._scroll_to_caret(inside.right)
            left, right = (min(self._x(end), inside.right) for end in caret.span)
            surface.fill(ACCENT_FILL, inside.move_to(x=left, width=right - left))
            surface.fill(ACCENT, inside.move_to(x=self._x(caret.at) - 1, width=theme.px(2)))
        else:
            self._first = 0
        in_sight = caret.text[self._first : self._first + _MOST_IN_SIGHT]
        if not caret.text:
            image = theme.text(f" {self._placeholder}", FAINT, width=inside.width)
        elif self.ringed:  # an ellipsis could hide the character at the caret
            image = theme.text(in_sight)
            image = image.subsurface(0, 0, min(image.width, max(inside.width, 0)), image.height)
        else:
            image = theme.text(in_sight, width=inside.width)
        put(surface, image, midleft=inside.midleft)

    def _handle(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        caret = self.caret
        if event.type not in (pygame.KEYDOWN, pygame.TEXTINPUT):
            return self._follow_mouse(event, place[0])
        chord = chord_of(event) if event.type == pygame.KEYDOWN else ""
        if chord in ("up", "down", "pageup", "pagedown"):  # they move through the form
            return False
        if chord.endswith("enter"):
            if self._on_enter:
                self.gui.call(self._on_enter)
            return True
        before = caret.text
        used = write(caret, event)
        if caret.text != before:
            self.gui.call(lambda: self._on_change(caret.text))
        return used

    def _follow_mouse(self, event: pygame.Event, x: int) -> bool:
        if self.held:
            last = min(self._first + _MOST_IN_SIGHT, len(self.caret.text))
            columns = range(self._first, last + 1)
            column = min(columns, key=lambda column: abs(self._x(column) - x))
            point(self.caret, event, 0, column - (x < 0 < column))  # beyond its left, it scrolls
        return self.held
