"""A program's listing on screen: to follow a run in, or with a caret, to write in."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import pygame

from pentagrid.machine.program import Remark
from pentagrid.window.model.caret import ProgramCaret
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import theme as colours
from pentagrid.window.ui.entry import point, write
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import DrawingArea
from pentagrid.window.ui.keys import chord_of
from pentagrid.window.ui.scrolling import Scroll
from pentagrid.window.ui.theme import put

_ROW = 20
_LONGEST = 400  # characters of a line that are drawn


class Listing:
    """The lines in sight. The present line, or the caret's, is brought into sight as it comes.

    A click in the text calls `edit`, which is to give it a caret. A click on a line's number goes
    to that instruction's cells.
    """

    def __init__(self, model: WindowModel, edit: Callable[[], object]) -> None:
        self._model = model
        self._edit = edit
        #: There is one while the program is being edited.
        self.caret: ProgramCaret | None = None
        self.area: DrawingArea | None = None
        self._scroll = Scroll(per_turn=2)
        #: How far the text is shifted to the left, to keep the caret in sight.
        self._shift = 0
        #: Where the text begins, to the right of the lines' numbers.
        self._left = 0
        self._followed: Hashable = None

    def build(self, form: Form, height: int) -> None:
        """Lay it, so many pixels high."""
        self._theme = form.theme
        px = form.theme.px
        rect = form.take(max(height, px(72)))
        self._rows = max(1, (rect.height - px(8)) // px(_ROW))
        self._followed = None
        self.area = None
        self.area = form.draw(rect, self._paint, self._follow, self._handle, "Listing")
        self.area.takes_text = bool(self.caret)
        form.scroll_bar(rect, self._scroll)

    def _lines(self) -> Sequence[str]:
        return self.caret.text.split("\n") if self.caret else self._model.scenario.listing

    def _present_line(self) -> int | None:
        """The number of the caret's line, or else of the one that is running."""
        return self.caret.place[0] + 1 if self.caret else self._model.simulation.line

    def line_of_interest(self) -> int:
        """The present line; or if there is none, that of the first instruction."""
        return self._present_line() or min(self._model.scenario.entries, default=1)

    def _follow(self) -> Hashable:
        """Scroll to the present line if it has changed, and give all that the picture shows."""
        caret = self.caret
        scroll = self._scroll
        if caret:
            caret.catch_up()
        scroll.fit(len(self._lines()), self._rows)
        line = self._present_line() if self._followed else self.line_of_interest()
        state = self._present_line(), caret and (caret.at, caret.anchor, caret.text)
        if line and state != self._followed:
            if caret and self._followed:
                scroll.reveal(line - 1)
            elif line - 1 not in scroll.in_sight:
                scroll.go_to(line - 1 - self._rows // 3)
        self._followed = state
        return scroll.first, state, caret and tuple(caret.program.remarks)

    def _x(self, line: str, column: int) -> int:
        """How far along a line a column is drawn."""
        return self._theme.width("mono", line[: min(column, _LONGEST)].expandtabs(4))

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self._theme
        px = theme.px
        caret = self.caret
        lines = self._lines()
        first = self._scroll.first
        theme.box(surface, surface.get_rect(), colours.BACKDROP, 6, colours.RAISED)
        self._left = theme.width("mono", str(len(lines))) + px(24)
        room = surface.width - self._left - px(12)
        caret_x = self._x(lines[caret.place[0]], caret.place[1]) if caret else 0
        self._shift = 0 if caret_x < room else min(max(self._shift, caret_x - room), caret_x)
        remarks = {remark.line: remark for remark in caret.program.remarks} if caret else {}
        present = self._present_line()
        offset = sum(len(line) + 1 for line in lines[:first])
        for row, text in enumerate(lines[first : first + self._rows]):
            number = first + row + 1
            band = pygame.Rect(px(4), px(4) + row * px(_ROW), surface.width - px(8), px(_ROW))
            self._paint_band(surface, band, number, remarks.get(number))
            surface.set_clip((self._left - px(2), 0, room + px(8), surface.height))
            self._paint_text(surface, band, text, offset)
            if caret and number == present and self.area and self.area.ringed:
                x = self._left - self._shift + caret_x - 1
                surface.fill(colours.ACCENT, (x, band.y + px(2), px(2), px(_ROW - 4)))
            surface.set_clip(None)
            offset += len(text) + 1

    def _paint_band(
        self, surface: pygame.Surface, band: pygame.Rect, number: int, remark: Remark | None
    ) -> None:
        """A line's background and its number."""
        theme = self._theme
        ink = colours.FAINT
        if remark:
            ink = colours.ERROR if remark.is_error else colours.WARNING
            theme.box(surface, band, colours.ERROR_SOFT if remark.is_error else colours.PANEL, 4)
        elif number == self._present_line():
            ink = colours.ACCENT
            theme.box(surface, band, colours.BACKDROP if self.caret else colours.ACCENT_SOFT, 4)
        right = self._left - theme.px(12)
        put(surface, theme.text(str(number), ink, "mono"), midright=(right, band.centery))

    def _paint_text(
        self, surface: pygame.Surface, band: pygame.Rect, text: str, offset: int
    ) -> None:
        """A line that begins at `offset` in the code, over its part of the selection."""
        theme = self._theme
        x = self._left - self._shift
        start, end = self.caret.span if self.caret else (0, 0)
        if start < end and start <= offset + len(text) and end > offset:
            left = self._x(text, max(start - offset, 0))
            right = self._x(text + " ", end - offset)
            surface.fill(colours.ACCENT_FILL, (x + left, band.y, right - left, band.height))
        code, mark, comment = text[:_LONGEST].expandtabs(4).partition("#")
        edge = put(surface, theme.text(code, style="mono"), midleft=(x, band.centery)).right
        words = theme.text(mark + comment, colours.MUTED, "mono")
        put(surface, words, midleft=(edge, band.centery))

    def _handle(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        pressed = event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT
        dragged = event.type == pygame.MOUSEMOTION and self.area and self.area.held
        if event.type == pygame.MOUSEWHEEL:
            self._scroll.wheel(event)
        elif self.caret and (pressed or dragged):
            point(self.caret, event, *self._line_and_column(place))
        elif self.caret and event.type in (pygame.KEYDOWN, pygame.TEXTINPUT):
            return self.change(partial(write, event=event))
        elif event.type == pygame.KEYDOWN and chord_of(event) in ("up", "down"):
            self._scroll.move(1 if chord_of(event) == "down" else -1)
        elif pressed:
            self._click_while_following(place)
        else:
            return False
        return True

    def _click_while_following(self, place: tuple[int, int]) -> None:
        model = self._model
        line, column = self._line_and_column(place)
        is_on_number = place[0] < self._left - self._theme.px(6)
        if is_on_number or model.appearance.full_screen:
            port = model.scenario.entries.get(line + 1)
            if port:
                model.fly_to_part(port.part)
            return
        self._edit()
        if self.caret:
            self.caret.go(line, column)

    def _line_and_column(self, place: tuple[int, int]) -> tuple[int, int]:
        """The place in the text, from 0, that is nearest to a pixel."""
        px = self._theme.px
        lines = self._lines()
        row = self._scroll.first + (place[1] - px(4)) // px(_ROW)
        line = lines[min(max(row, 0), len(lines) - 1)]
        x = place[0] - self._left + self._shift
        columns = range(min(len(line), _LONGEST) + 1)
        return row, min(columns, key=lambda column: abs(self._x(line, column) - x))

    def change(self, work: Callable[[ProgramCaret], bool]) -> bool:
        """Let some work use the caret, and note any edit. Gives what the work gives."""
        caret = self.caret
        assert caret
        caret.catch_up()
        before = caret.text
        used = work(caret)
        if caret.text != before:
            self._model.file.edited()
        return used
