"""One cell: its name, the rule that it follows now as a picture, and its neighbours."""

from collections.abc import Callable
from functools import partial
from math import degrees

import pygame

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.model import Stop
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.rule_picture import SHARE, draw_rule
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, put
from pentagrid.window.ui.widgets import Choice

_TALLEST = 184
_TURN = 3  # degrees by which the picture follows the disc
_MOST_STATES = 24
_COLUMNS = 4


class CellPanel(Panel):
    """The selected cell, else the one under the pointer, else the one in the middle."""

    name = "cell"
    title = "Cell"
    icon = "scan-search"
    key = "c"
    _known: tuple[object, CellFacts] | None = None

    def opens_with_stop(self, stop: Stop) -> bool:
        return stop.cell is not None

    def facts(self) -> CellFacts:
        """Read once for each step and cell."""
        simulation = self.model.simulation
        cell = self.model.selection.cursor
        key = simulation, simulation.step, cell
        if self._known is None or self._known[0] != key:
            self._known = key, CellFacts.of(simulation, cell)
        return self._known[1]

    def build(self, form: Form) -> None:
        selection = self.model.selection

        count = self.model.scenario.automaton.rules.width
        theme = form.theme
        px = form.theme.px

        def key() -> tuple[object, ...]:
            return (
                self.facts(),
                selection.selected,
                selection.hovered,
                self.model.appearance.palette,
            )

        form.canvas(20, self._paint_name, key)
        beside = form.width > px(420)  # the words stand beside the picture
        width = form.width * 11 // 20 if beside else form.width
        lines = 4 * theme.line_height()
        room = form.room - (0 if beside else lines + px(16))
        place = form.take(min(px(_TALLEST), round(width * SHARE), max(room, px(128))))
        words = place.inflate(-width - px(16), 0) if beside else form.take(lines)
        place.width = width
        words.right = place.right
        form.draw(place, self._paint_rule, lambda: (key(), self._rotation()), name="Rule")
        form.draw(words, self._paint_words, self.facts)
        next_state_row(form, self.model, lambda: self.facts().states)
        pin = form.action(
            "pin", label=lambda: "Unpin" if selection.cursor in selection.pinned else "Pin"
        )
        form.buttons(pin, Choice("Copy name", self._copy, "copy"))
        form.heading("Neighbours")
        half = (count + 1) // 2
        for k in range(1, half + 1):
            row = form.take(px(26), 0).inflate(2 * px(8), 0)
            row.width //= 2
            form.button(row.copy(), self._neighbour(k), "row")
            if k + half <= count:
                form.button(row.move(row.width, 0), self._neighbour(k + half), "row")

    def _neighbour(self, k: int) -> Choice:
        return Choice(
            lambda: f"{k}:  {self.model.scenario.tiling.short_name(self.facts().cells[k])}",
            partial(self._visit, k),
            tip=lambda: self.facts().what_if(k),
            hint=lambda: self.facts().automaton.states[self.facts().states[k]].letter,
        )

    def _visit(self, k: int) -> None:
        self.model.selection.visit(self.facts().cells[k])

    def _copy(self) -> None:
        cell = self.model.selection.cursor
        tiling = self.model.scenario.tiling
        clipboard.copy(tiling.cell_name(cell))
        self.model.notices.say(f"Copied {tiling.short_name(cell)}")

    def _paint_name(self, surface: pygame.Surface) -> None:
        theme = self.theme
        selection = self.model.selection
        tiling = self.model.scenario.tiling
        cell = self.facts().cells[0]
        middle = surface.height // 2
        name = theme.text(tiling.short_name(cell), TEXT, "title", surface.width * 2 // 3)
        x = put(surface, name, midleft=(0, middle)).right + theme.px(10)
        how = "in the middle" if selection.inspected is None else "under the pointer"
        how = how if selection.selected is None else "selected"
        words = f"{how}, level {short_count(tiling.level(cell))}"
        put(surface, theme.text(words, MUTED, "small", surface.width - x), midleft=(x, middle))

    def _paint_words(self, surface: pygame.Surface) -> None:
        facts = self.facts()
        lines = surface.height // self.theme.line_height()
        words = f"{facts.verdict} {facts.reason}"
        surface.blit(self.theme.paragraph(words, TEXT, "body", surface.width, lines))

    def _rotation(self) -> int:
        """The picture stands as the cell does on the disc."""
        angle = self.model.camera.current.frame_of(self.facts().cells[0]).angle
        return round(degrees(angle) / _TURN) * _TURN

    def _paint_rule(self, surface: pygame.Surface) -> None:
        facts = self.facts()
        palette = self.model.palette
        states = (*facts.states, facts.next_state)
        turn = self._rotation()
        draw_rule(self.theme, surface, facts.automaton, palette, states, turn, facts.deciding)


def next_state_row(form: Form, model: WindowModel, seen: Callable[[], Seen]) -> None:
    """A button for each state, if the rules are a table that the scenario's file can add to."""
    states = model.scenario.automaton.states
    rules = model.scenario.automaton.rules
    if not isinstance(rules, RuleTable) or not model.file.has_document():
        return

    def choose(after: State) -> None:
        from pentagrid.scenario.edit.runs import write_result

        if after != rules.next_state(seen()) or not rules.match(seen()):
            step = model.simulation.step
            document = model.file.document
            document.rewrite(
                partial(write_result, loaded=document.loaded, seen=seen(), after=after)
            )
            model.show_edits(f"Each cell that sees this now becomes {states[after].name}.")
            model.playback.seek(step)

    letters = {k: state.letter for k, state in enumerate(states[:_MOST_STATES])}
    columns = min(len(letters), _COLUMNS)
    form.choice(letters, lambda: rules.next_state(seen()), choose, "Becomes", columns)
