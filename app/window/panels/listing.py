"""A program's listing on screen: to follow a run in, or with a caret, to write in."""

from collections.abc import Hashable, Sequence

import pygame

from pentagrid.window.model.caret import Caret
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui import theme as colours
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of, wheel_turns
from pentagrid.window.ui.theme import put
from pentagrid.window.ui.widgets import DrawingArea

_ROW = 20
_LONGEST = 400  # characters of a line that are drawn
_MOST_PASTED = 100_000


class Listing:
    """The lines in sight. The present line, or the caret's, is brought into sight as it comes."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        #: There is one while the program is being edited.
        self.caret: Caret | None = None
        self._first = 0.0
        self._shift = 0
        self._followed: Hashable = None
        self._dragging = False

    def build(self, form: Form, height: int) -> None:
        """Lay it, so many pixels high."""
        self._theme = form.theme
        px = form.theme.px
        rect = form.take(max(height, px(72)))
        self._rows = max(1, (rect.height - px(8)) // px(_ROW))
        self._followed = None
        self.area: DrawingArea | None = None
        self.area = form.draw(rect, self._paint, self._scroll, self._handle, "Listing")
        self.area.takes_text = bool(self.caret)

    def _lines(self) -> Sequence[str]:
        return self.caret.program.code.split("\n") if self.caret else self._model.scenario.listing

    def _scroll(self) -> Hashable:
        if caret := self.caret:
            caret.catch_up()
        line = caret.place[0] + 1 if caret else self._model.simulation.line
        state = line, caret and (caret.at, caret.anchor, caret.program.code)
        if line and state != self._followed:
            if caret:
                self._first = min(max(self._first, line - self._rows), line - 1)
            elif not self._first < line <= self._first + self._rows:
                self._first = line - 1 - self._rows // 3
        self._followed = state
        self._line = line
        self._first = max(0.0, min(self._first, len(self._lines()) - self._rows))
        return int(self._first), state

    def _x(self, line: str, column: int) -> int:
        """How far along a line a column is drawn."""
        return self._theme.width("mono", line[: min(column, _LONGEST)].expandtabs(4))

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self._theme
        px = self._theme.px
        caret = self.caret
        lines = self._lines()
        first = int(self._first)
        whole = surface.get_rect()
        theme.box(surface, whole, colours.BACKDROP, 6, colours.RAISED)
        gutter = theme.width("mono", str(len(lines))) + px(12)
        self._left, room = gutter + px(12), whole.width - gutter - px(24)
        at = self._x(lines[caret.place[0]], caret.place[1]) if caret else 0
        self._shift = 0 if at < room else min(max(self._shift, at - room), at)
        remarks = {remark.line: remark for remark in caret.program.remarks} if caret else {}
        offset = sum(map(len, lines[:first])) + first
        for row, text in enumerate(lines[first : first + self._rows]):
            band = pygame.Rect(px(4), px(4) + row * px(_ROW), whole.width - 2 * px(4), px(_ROW))
            number = first + row + 1
            x = self._left - self._shift
            ink = colours.FAINT
            if remark := remarks.get(number):
                ink = colours.ERROR if remark.is_error else colours.WARNING
                theme.box(
                    surface, band, colours.ERROR_SOFT if remark.is_error else colours.PANEL, 4
                )
            elif number == self._line:
                ink = colours.ACCENT
                theme.box(surface, band, colours.BACKDROP if caret else colours.ACCENT_SOFT, 4)
            put(surface, theme.text(str(number), ink, "mono"), midright=(gutter, band.centery))
            surface.set_clip((self._left - px(2), 0, room + px(8), whole.height))
            start, end = (k - offset for k in caret.span) if caret else (0, 0)
            if start < end and start <= len(text) and end > 0:
                left, right = self._x(text, max(start, 0)), self._x(text + " ", end)
                surface.fill(colours.ACCENT_FILL, (x + left, band.y, right - left, band.height))
            code, mark, comment = text[:_LONGEST].expandtabs(4).partition("#")
            edge = put(surface, theme.text(code, style="mono"), midleft=(x, band.centery)).right
            put(
                surface,
                theme.text(mark + comment, colours.MUTED, "mono"),
                midleft=(edge, band.centery),
            )
            if caret and number == self._line and self.area and self.area.ringed:
                surface.fill(colours.ACCENT, (x + at - 1, band.y + px(2), px(2), px(_ROW - 4)))
            surface.set_clip(None)
            offset += len(text) + 1
        theme.scroll_thumb(surface, first, self._rows, len(lines))

    def _handle(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        model = self._model
        caret = self.caret
        px = self._theme.px
        row = int(self._first) + (place[1] - px(4)) // px(_ROW)
        pressed = event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT
        self._dragging = pressed or (self._dragging and event.type == pygame.MOUSEMOTION)
        if event.type == pygame.MOUSEWHEEL:
            self._first -= 2 * wheel_turns(event)
        elif caret and self._dragging:
            line = self._lines()[min(max(row, 0), len(self._lines()) - 1)]
            x = place[0] - self._left
            columns = range(min(len(line), _LONGEST) + 1)
            column = min(columns, key=lambda k: abs(self._x(line, k) - self._shift - x))
            caret.go(
                row, column, select=not pressed or bool(pygame.key.get_mods() & pygame.KMOD_SHIFT)
            )
        elif caret and event.type in (pygame.KEYDOWN, pygame.TEXTINPUT):
            return self._write(caret, event)
        elif event.type == pygame.KEYDOWN and (chord := chord_of(event)) in ("up", "down"):
            self._first += 1 if chord == "down" else -1
        elif pressed and (port := model.scenario.entries.get(row + 1)):
            model.fly_to_part(port.part)
        else:
            return False
        return True

    def _write(self, caret: Caret, event: pygame.Event) -> bool:
        caret.catch_up()
        before = caret.program.code
        used = True
        if event.type == pygame.TEXTINPUT:
            caret.type(event.text)
        elif (chord := chord_of(event)) == "ctrl+v":
            lines = clipboard.paste()[:_MOST_PASTED].expandtabs(4).splitlines(keepends=True)
            caret.type("".join(colours.printable(line.replace("\r", "")) for line in lines))
        elif chord in ("ctrl+c", "ctrl+x") and caret.selected:
            clipboard.copy(caret.selected)
            if chord == "ctrl+x":
                caret.type("")
        else:  # a letter's key is not a command here: its text follows
            used = caret.key(chord) or not (chord.startswith("ctrl+") or chord[1:].isdigit())
        if caret.program.code != before:
            self._model.file.edited()
        return used
