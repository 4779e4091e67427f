"""The paper's execution table, built live for the pinned cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

import pygame

from pentagrid.automaton.rules.ruleset import Rule
from pentagrid.automaton.stepping.execution_table import ExecutionTable
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.throttle import Throttle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, ACCENT_SOFT, ERROR, FAINT, LINE, MUTED, TEXT, put
from pentagrid.window.ui.widgets import Choice

#: The rule that each pinned cell follows at one step.
Column: TypeAlias = tuple[Rule | None, ...]

_ROW = 24  # logical pixels
_COLUMN = 40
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
        self._throttle = Throttle(_REPLAY_EVERY)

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
        if self.cells != tuple(self.model.selection.pinned):
            self.stale = True
        elif self.cells and not self.stale:
            cheap = step - 1 in self.columns or not self.model.playback.busy
            if self._throttle.due(seconds, step != max(self.columns), at_once=cheap):
                self._fill()

    def _name(self, cell: Cell) -> str:
        return self.model.scenario.tiling.short_name(cell)

    @contextmanager
    def _borrowed_run(self) -> Iterator[ScenarioRun]:
        """The run on show, to be taken to other steps. Afterwards it is as it was."""
        run = self.model.simulation
        step = run.step
        event = run.last_event
        try:
            yield run
        finally:
            run.seek(step)
            run.last_event = event

    def _fill(self) -> None:
        """Find as many columns as fit, up to the present step."""
        now = self.model.simulation.step
        columns = {}
        with self._borrowed_run() as run:
            for step in range(max(0, now - self._count + 1), now + 1):
                if step not in self.columns:
                    run.seek(step)
                columns[step] = self.columns.get(step) or tuple(map(run.rule, self.cells))
        self.columns = columns

    def _copy(self) -> None:
        with self._borrowed_run() as run:
            run.seek(min(self.columns))
            text = ExecutionTable.record(run, self.cells, len(self.columns)).latex()
        clipboard.copy(text)
        self.model.notices.say("Copied the table as LaTeX.")

    def _click(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        """A cell's name leads to the cell, and a column to its step."""
        if event.type != pygame.MOUSEBUTTONDOWN or event.button != pygame.BUTTON_LEFT:
            return False
        px = self.theme.px
        row = place[1] // px(_ROW) - 1
        column = (place[0] - self._names_width) // px(_COLUMN)
        if 0 <= column < len(self.columns):
            self.model.playback.seek(list(self.columns)[column])
        elif column < 0 and 0 <= row < len(self.cells):
            self.model.selection.visit(self.cells[row])
        return True

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        px = self.theme.px
        count = len(self.cells) + 1
        rows = [(k + 0.5) * surface.height / count for k in range(count)]  # the middle of each
        put(surface, theme.text("step", MUTED, "small"), midleft=(0, rows[0]))
        for y, cell in zip(rows[1:], self.cells, strict=True):
            put(surface, theme.text(self._name(cell)), midleft=(0, y))
        for k, (step, rules) in enumerate(self.columns.items()):
            band = pygame.Rect(self._names_width + k * px(_COLUMN), 0, px(_COLUMN), surface.height)
            present = k == len(self.columns) - 1
            if present:
                theme.box(surface, band, ACCENT_SOFT, 4)
            time = str(step) if step < 10_000 else f"…{step % 1000:03}"
            image = theme.text(time, ACCENT if present else MUTED, "small")
            put(surface, image, center=(band.centerx, rows[0]))
            for y, rule in zip(rows[1:], rules, strict=True):
                put(surface, self._number_of(rule), center=(band.centerx, y))
        surface.fill(LINE, (0, px(_ROW), surface.width, 1))

    def _number_of(self, rule: Rule | None) -> pygame.Surface:
        if rule is None:
            return self.theme.text("–", FAINT)
        if rule.next_state != rule.state:
            return self.theme.text(str(rule.label), ERROR, "bold")
        return self.theme.text(str(rule.label), TEXT)
