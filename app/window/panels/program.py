"""A program's registers, and its listing with the instruction that is being carried out."""

import re
from functools import partial

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.model import CONSTRUCTIONS
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.dialogs.picker import Picker, PickerItem
from pentagrid.window.model.state import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel, Show
from pentagrid.window.ui.theme import ACCENT, ACCENT_SOFT, BACKDROP, FAINT, MUTED, RAISED, TEXT, put
from pentagrid.window.ui.widgets import Choice

_ROW, _CARD = 20, 64
_SETTING = r"\s*(\w+)\s*=\s*([0-9]{1,9})\b[\s,;]*"


def parse_settings(text: str) -> dict[str, int]:
    """`X=2 Y=3` as a table. Raises ValueError."""
    if re.sub(_SETTING, "", text).strip():
        raise ValueError("Write a value for each register, as in X=2 Y=3.")
    return {name: int(value) for name, value in re.findall(_SETTING, text)}


class ProgramPanel(Panel):
    """The program's panel. Its registers are read from the colours of cells."""

    name, title, icon, key = "program", "Program", "code", "d"
    _first = 0.0
    _rows = 1
    _line: int | None = None

    def __init__(self, model: WindowModel, show: Show) -> None:
        super().__init__(model)
        self._show = show

    def available(self) -> bool:
        return bool(self.model.scenario.listing)

    opens_with_scenario = available

    def build(self, form: Form) -> None:
        model, px = self.model, form.theme.px
        across = max(1, (form.width + px(6)) // px(_CARD + 6))
        down = max(1, -(-len(model.simulation.readouts()) // across))
        form.canvas(
            down * 38 - 6,
            lambda surface: self._paint_registers(surface, across),
            lambda: tuple(model.simulation.readouts().items()),
        )
        form.buttons(
            form.action("next-part", label="Next part", icon=None),
            form.action("next-line", label="Next line", icon=None),
            Choice("Inputs…", self._ask_inputs, tip="Start again with other values"),
        )
        form.choice(
            {name: name.capitalize() for name in CONSTRUCTIONS},
            lambda: model.scenario.construction or CONSTRUCTIONS[0],
            lambda name: model.file.lay_program(dict(model.scenario.settings), name),
            "Built as",
        )
        listing = form.canvas(None, self._paint_listing, self._scroll, self._handle, "Listing")
        self._line, self._rows = None, self._rows_in(int(listing.rect.height))

    def _rows_in(self, height: int) -> int:
        return max(1, (height - self.theme.px(8)) // self.theme.px(_ROW))

    def _scroll(self) -> tuple[int, int | None]:
        """The first line in sight and the present line, which is brought into sight as it comes."""
        line = self.model.simulation.line
        if line != self._line:
            self._line = line
            if line is not None and not self._first < line <= self._first + self._rows:
                self._first = line - 1 - self._rows // 3
        last = len(self.model.scenario.listing) - self._rows
        self._first = max(0.0, min(self._first, last))
        return int(self._first), line

    def _handle(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        model = self.model
        if event.type == pygame.MOUSEWHEEL:
            self._first -= 2 * wheel_turns(event)
        elif event.type == pygame.KEYDOWN and (chord := chord_of(event)) in ("up", "down"):
            self._first += 1 if chord == "down" else -1
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            line = int(self._first) + (place[1] - self.theme.px(4)) // self.theme.px(_ROW) + 1
            if port := model.scenario.entries.get(line):
                model.fly_to_part(port.part)
        else:
            return False
        return True

    def _ask_inputs(self) -> None:
        model = self.model

        def search(text: str) -> list[PickerItem]:
            start = partial(
                model.file.lay_program, parse_settings(text), model.scenario.construction
            )
            return [PickerItem("Start again with these", "play", start)]

        given = ScenarioRun(model.scenario).readouts()
        text = " ".join(f"{name}={value}" for name, value in given.items())
        self._show(Picker("Starting values", "X=2 Y=3", search, text, 1, (0, len(text))))

    def _paint_registers(self, surface: pygame.Surface, across: int) -> None:
        theme, px, values = self.theme, self.theme.px, self.model.simulation.readouts()
        across = min(across, max(len(values), 1))
        pitch = (surface.width + px(6)) / across
        for k, (name, value) in enumerate(values.items()):
            card = pygame.Rect(k % across * pitch, k // across * px(38), pitch - px(6), px(32))
            theme.box(surface, card, BACKDROP, 6, RAISED)
            number = theme.text(short_count(value), TEXT, "title", card.width * 3 // 5)
            edge = put(surface, number, midright=(card.right - px(10), card.centery)).left
            label = theme.text(name, MUTED, width=edge - card.left - px(14))
            put(surface, label, midleft=(card.left + px(10), card.centery))

    def _paint_listing(self, surface: pygame.Surface) -> None:
        theme, px, listing = self.theme, self.theme.px, self.model.scenario.listing
        self._rows = self._rows_in(surface.height)
        first, line = self._scroll()
        theme.box(surface, surface.get_rect(), BACKDROP, 6, RAISED)
        gutter = theme.text(str(len(listing)), style="mono").width + px(12)
        for row, text in enumerate(listing[first : first + self._rows]):
            band = pygame.Rect(px(4), px(4) + row * px(_ROW), surface.width - 2 * px(4), px(_ROW))
            if present := first + row + 1 == line:
                theme.box(surface, band, ACCENT_SOFT, 4)
            number = theme.text(str(first + row + 1), ACCENT if present else FAINT, "mono")
            x = put(surface, number, midright=(gutter, band.centery)).right + px(12)
            code, mark, comment = text.expandtabs(4).partition("#")
            for words, colour in ((code, TEXT), (mark + comment, MUTED)):
                if band.right - x > px(16):
                    image = theme.text(words, colour, "mono", band.right - x - px(4))
                    x = put(surface, image, midleft=(x, band.centery)).right
        if len(listing) > self._rows:
            height = surface.height - px(12)
            top, length = (height * lines // len(listing) for lines in (first, self._rows))
            thumb = pygame.Rect(surface.width - px(6), px(6) + top, px(3), max(length, px(6)))
            theme.box(surface, thumb, FAINT, 2)
