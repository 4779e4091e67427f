"""The paper's execution table, built live for the pinned cells."""

from typing import TypeAlias

import pygame

from pentagrid.automaton.rules.ruleset import Rule
from pentagrid.automaton.stepping.execution_table import ExecutionTable
from pentagrid.geometry.cells import Cell
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, ACCENT_SOFT, ERROR, FAINT, LINE, MUTED, TEXT, put
from pentagrid.window.ui.widgets import Choice

Column: TypeAlias = tuple[Rule | None, ...]

_ROW, _COLUMN = 24, 40
_REPLAY_EVERY = 0.3  # seconds, while time runs too fast for one column to follow the last


class TablePanel(Panel):
    """The execution table up to the present step. Columns not seen are found by a replay."""

    name = "table"
    title = "Execution table"
    icon = "table-2"
    key = "t"
    slot = "lower"
    tab = "Table"

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self.cells: tuple[Cell, ...] = ()
        self.columns: dict[int, Column] = {}
        self._simulation = model.simulation
        self._count = 1
        self._names_width = 0
        self._waited = 0.0

    def build(self, form: Form) -> None:
        model = self.model
        px = form.theme.px
        if self.cells != tuple(model.selection.pinned) or self._simulation is not model.simulation:
            self.cells = tuple(model.selection.pinned)
            self._simulation = model.simulation
            self.columns = {}
        if not self.cells:
            form.text(
                "Click a cell, and press K to pin it. Each pinned cell gets a row "
                "here, with the number of the rule that it follows at each step, as in the paper."
            )
            form.actions("pin")
            return
        self._names_width = max(form.theme.text(self._name(c)).width for c in self.cells) + px(14)
        self._count = max(1, (form.width - self._names_width) // px(_COLUMN))
        self._fill()
        height = _ROW * (len(self.cells) + 1)
        form.canvas(height, self._paint, lambda: tuple(self.columns), self._click, "Table")
        form.text(
            "A rule in red changes its cell; a dash means that none is listed.", style="small"
        )
        form.buttons(
            Choice("Copy as LaTeX", self._copy, "copy"),
            Choice("Unpin all", lambda: model.selection.pinned.clear(), "pin-off"),
        )

    def tick(self, seconds: float) -> None:
        step = self.model.simulation.step
        self._waited += seconds
        if self.cells != tuple(self.model.selection.pinned):
            self.stale = True
        elif self.cells and not self.stale and step != max(self.columns):
            cheap = step - 1 in self.columns or not self.model.playback.busy
            if cheap or self._waited > _REPLAY_EVERY:
                self._fill()

    def _name(self, cell: Cell) -> str:
        return self.model.scenario.tiling.short_name(cell)

    def _fill(self) -> None:
        simulation = self.model.simulation
        now = simulation.step
        event = simulation.last_event
        columns = {}
        for step in range(max(0, now - self._count + 1), now + 1):
            if step not in self.columns:
                simulation.seek(step)
            columns[step] = self.columns.get(step) or tuple(map(simulation.rule, self.cells))
        simulation.seek(now)
        simulation.last_event = event
        self.columns = columns
        self._waited = 0.0

    def _copy(self) -> None:
        simulation = self.model.simulation
        event = self.model.simulation.last_event
        now = simulation.step
        simulation.seek(min(self.columns))
        text = ExecutionTable.record(simulation, self.cells, len(self.columns)).latex()
        simulation.seek(now)
        simulation.last_event = event
        clipboard.copy(text)
        self.model.notices.say("Copied the table as LaTeX.")

    def _click(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        """A cell's name leads to the cell, and a column to its step."""
        if event.type != pygame.MOUSEBUTTONDOWN or event.button != pygame.BUTTON_LEFT:
            return False
        px = self.theme.px
        row, column = place[1] // px(_ROW) - 1, (place[0] - self._names_width) // px(_COLUMN)
        if 0 <= column < len(self.columns):
            self.model.playback.seek(list(self.columns)[column])
        elif column < 0 and 0 <= row < len(self.cells):
            self.model.selection.visit(self.cells[row])
        return True

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        px = self.theme.px
        rows = [
            (k + 0.5) * surface.height / (len(self.cells) + 1) for k in range(len(self.cells) + 1)
        ]
        put(surface, theme.text("step", MUTED, "small"), midleft=(0, rows[0]))
        for y, cell in zip(rows[1:], self.cells, strict=True):
            put(surface, theme.text(self._name(cell)), midleft=(0, y))
        for k, (step, rules) in enumerate(self.columns.items()):
            band = pygame.Rect(self._names_width + k * px(_COLUMN), 0, px(_COLUMN), surface.height)
            if present := k == len(self.columns) - 1:
                theme.box(surface, band, ACCENT_SOFT, 4)
            time = str(step) if step < 10_000 else f"…{step % 1000:03}"
            image = theme.text(time, ACCENT if present else MUTED, "small")
            put(surface, image, center=(band.centerx, rows[0]))
            for y, rule in zip(rows[1:], rules, strict=True):
                if rule is None:
                    image = theme.text("–", FAINT)
                elif rule.next_state != rule.state:
                    image = theme.text(str(rule.label), ERROR, "bold")
                else:
                    image = theme.text(str(rule.label), TEXT)
                put(surface, image, center=(band.centerx, y))
        surface.fill(LINE, (0, px(_ROW), surface.width, 1))
