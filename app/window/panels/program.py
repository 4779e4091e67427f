"""A program's registers, and its listing: to follow as it runs, or to edit."""

import re
from functools import partial
from math import ceil

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.model import CONSTRUCTIONS
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.dialogs.picker import Picker, PickerItem
from pentagrid.window.model.caret import ProgramCaret
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.listing import Listing
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel, Show
from pentagrid.window.ui.theme import BACKDROP, ERROR, MUTED, RAISED, TEXT, WARNING, put
from pentagrid.window.ui.widgets import Choice

#: The least width of a register's card, and the distance between two rows of them.
_CARD = 64
_CARD_PITCH = 38
_HELP = (
    "inc X  ·  dec X else LABEL  ·  goto LABEL  ·  halt  ·  set X = 3  ·  clear X  ·  copy X to Y"
)
_SETTING = r"\s*(\w+)\s*=\s*([0-9]{1,9})\b[\s,;]*"


def parse_settings(text: str) -> dict[str, int]:
    """`X=2 Y=3` as a table. Raises ValueError."""
    if re.sub(_SETTING, "", text).strip():
        raise ValueError("Write a value for each register, as in X=2 Y=3.")
    return {name: int(value) for name, value in re.findall(_SETTING, text)}


class ProgramPanel(Panel):
    """The program's panel. Its registers are read from the colours of cells."""

    name = "program"
    title = "Program"
    icon = "code"
    key = "d"
    why = "This scenario is not a program. The File menu has New program."

    def __init__(self, model: WindowModel, show: Show) -> None:
        super().__init__(model)
        self._show = show
        self.listing = Listing(model, self.edit)
        model.on_load.append(self._loaded)

    @property
    def wants_room(self) -> bool:
        return self.listing.caret is not None

    def available(self) -> bool:
        return bool(self.model.scenario.listing)

    def opens_with_scenario(self) -> bool:
        return self.available() and not self.model.scenario.stops  # their text needs the room

    def closed(self) -> None:
        self.listing.caret = None  # `tick` gives it back if there are edits still to be run

    def edit(self) -> None:
        """Give the listing the keyboard, and a caret at the line that is running."""
        if not self.listing.caret:
            caret = ProgramCaret(self.model.file.program)
            caret.go(self.listing.line_of_interest() - 1, 0)
            self.listing.caret = caret
        self.stale = True
        self.wants_keyboard = True
        self.model.playback.pause()

    def run(self) -> None:
        """Lay the text as it now reads, and run it; or go to its first error."""
        file = self.model.file
        errors = file.program.errors
        if errors:
            self.edit()
            assert self.listing.caret
            self.listing.caret.go(errors[0].line - 1, 0)
            self.model.notices.say(f"It cannot run yet. Line {errors[0].line}: {errors[0].text}")
        else:
            file.lay_program({}, self.model.scenario.construction)

    def tick(self, seconds: float) -> None:
        file = self.model.file
        if not self.listing.caret and not file.is_laid and not file.opening:  # as after undo
            self.edit()
        elif self.listing.caret and file.is_laid and self.model.playback.running:
            self.listing.caret = None  # the user has changed nothing, and lets it run on
            self.stale = True

    def _loaded(self, kept_view: bool) -> None:
        self.listing.caret = None
        self.stale = True

    def build(self, form: Form) -> None:
        if self.listing.caret:
            self._build_editor(form, self.listing.caret)
        else:
            self._build_run(form)

    def _build_editor(self, form: Form, caret: ProgramCaret) -> None:
        theme = form.theme
        width = form.width

        def remark() -> tuple[str, str]:
            """The remark on the caret's line, or else the first remark."""
            remarks = caret.program.remarks
            if not remarks:
                return _HELP, MUTED
            line = caret.place[0] + 1
            one = next((each for each in remarks if each.line == line), remarks[0])
            return f"Line {one.line}: {one.text}", ERROR if one.is_error else WARNING

        def paint(surface: pygame.Surface) -> None:
            surface.blit(theme.paragraph(*remark(), "small", width, 3))

        form.buttons(form.action("run-program", label="Run", primary=True), form.action("save"))
        self.listing.build(form, form.room - 3 * theme.line_height("small") - theme.px(8))
        form.draw(form.take(3 * theme.line_height("small")), paint, remark)
        form.focus = self.listing.area

    def _build_run(self, form: Form) -> None:
        """The listing begins where the editor's does, so that a click in it moves no line."""
        model = self.model
        px = form.theme.px
        buttons = [form.action("next-line", label="Next line", icon=None)]
        if not model.appearance.full_screen:
            tip = "Start again with other values, or other parts"
            buttons.insert(0, form.action("edit-program", label="Edit", icon=None))
            buttons.append(Choice("Inputs…", self._ask_inputs, tip=tip))
        form.buttons(*buttons)
        across = max(1, (form.width + px(6)) // px(_CARD + 6))
        down = max(1, ceil(len(model.simulation.readouts()) / across))
        height = down * _CARD_PITCH - 6
        self.listing.build(form, form.room - px(height + 8))
        form.canvas(
            height,
            partial(self._paint_registers, across=across),
            lambda: tuple(model.simulation.readouts().items()),
        )

    def _ask_inputs(self) -> None:
        model = self.model

        def search(text: str) -> list[PickerItem]:
            start = partial(model.file.lay_program, parse_settings(text))
            in_use = model.scenario.construction
            return [
                PickerItem(f"Start again, in the {name} construction", "play", partial(start, name))
                for name in sorted(CONSTRUCTIONS, key=lambda name: name != in_use)
            ]

        given = ScenarioRun(model.scenario).readouts()
        text = " ".join(f"{name}={value}" for name, value in given.items())
        self._show(Picker("Starting values", "X=2 Y=3", search, text, 2, (0, len(text))))

    def _paint_registers(self, surface: pygame.Surface, across: int) -> None:
        theme = self.theme
        px = self.theme.px
        values = self.model.simulation.readouts()
        across = min(across, max(len(values), 1))
        pitch = (surface.width + px(6)) / across
        for k, (name, value) in enumerate(values.items()):
            row, column = divmod(k, across)
            card = pygame.Rect(column * pitch, row * px(_CARD_PITCH), pitch - px(6), px(32))
            theme.box(surface, card, BACKDROP, 6, RAISED)
            number = theme.text(short_count(value), TEXT, "title", card.width * 3 // 5)
            edge = put(surface, number, midright=(card.right - px(10), card.centery)).left
            label = theme.text(name, MUTED, width=edge - card.left - px(14))
            put(surface, label, midleft=(card.left + px(10), card.centery))
