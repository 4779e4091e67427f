"""One cell: its name, the rule that it follows now as a picture, and its neighbours."""

from dataclasses import replace
from functools import partial
from math import degrees

import pygame

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.model import Stop
from pentagrid.window.panels.rule_picture import SHARE, draw_rule
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import CONTROL, GAP, Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, WARNING, put
from pentagrid.window.ui.widgets import Choice

_TALLEST = 184  # logical pixels, of the rule's picture
_SHORTEST = 104
_WIDE = 420  # from this width on, the words stand beside the picture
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
    #: Whether the user has asked for the buttons that change the rule.
    _changing = False
    #: The step to which Undo goes back. A changed rule may bring the run to rest before it.
    _step = 0

    def opens_with_stop(self, stop: Stop) -> bool:
        return stop.show == "rule"

    def closed(self) -> None:
        self._changing = False

    def contents(self) -> object:
        return self._changing

    def tick(self, seconds: float) -> None:
        if self.model.guide.on:  # the reader has gone back to the story
            self._changing = False

    def facts(self) -> CellFacts:
        """What there is to say of the cell. It is read once for each step and cell."""
        simulation = self.model.simulation
        cell = self.model.selection.cursor
        key = simulation, simulation.step, cell
        if self._known is None or self._known[0] != key:
            self._known = key, CellFacts.of(simulation, cell)
        return self._known[1]

    def build(self, form: Form) -> None:
        selection = self.model.selection

        def pin_label() -> str:
            return "Unpin" if selection.cursor in selection.pinned else "Pin"

        form.canvas(20, self._paint_name, self._key)
        self._build_rule(form)
        buttons = [form.action("pin", label=pin_label), Choice("Copy name", self._copy, "copy")]
        if self._can_change_rule() and self._changing:
            self._build_change(form)
        elif self._can_change_rule():
            buttons.append(Choice("Change rule…", self._begin_change))
        form.buttons(*buttons)
        self._build_neighbours(form)

    def _key(self) -> tuple[object, ...]:
        """All that the name and the picture depend on, but for the camera."""
        selection = self.model.selection
        return self.facts(), selection.selected, selection.hovered, self.model.appearance.palette

    def _build_rule(self, form: Form) -> None:
        """The rule's picture, with its words beside it or under it."""
        px = form.theme.px
        beside = form.width > px(_WIDE)
        width = form.width * 11 // 20 if beside else form.width
        words_height = 4 * form.theme.line_height()
        room = form.room if beside else form.room - words_height - px(16)
        rows_of_buttons = 2 if self._changing else 1
        room -= rows_of_buttons * px(CONTROL + GAP)
        picture = form.take(min(px(_TALLEST), round(width * SHARE), max(room, px(_SHORTEST))))
        words = picture.inflate(-width - px(16), 0) if beside else form.take(words_height)
        words.right = picture.right
        picture.width = width
        form.draw(picture, self._paint_rule, lambda: (self._key(), self._rotation()), name="Rule")
        lines = max(1, words.height // form.theme.line_height())
        form.beside(words).text(self._explanation, TEXT, lines=lines)

    def _can_change_rule(self) -> bool:
        """Whether the rules are a table that the scenario's file can add to."""
        is_table = isinstance(self.model.scenario.automaton.rules, RuleTable)
        return is_table and self.model.file.is_scenario and not self.model.appearance.full_screen

    def _begin_change(self) -> None:
        self.model.guide.stop()
        self.model.playback.pause()
        self.model.selection.selected = self.model.selection.cursor
        self._changing = True
        self._step = self.model.simulation.step

    def _build_change(self, form: Form) -> None:
        """A button for each state that the cell might become, and the way back."""
        states = self.model.scenario.automaton.states[:_MOST_STATES]
        letters = {k: state.letter for k, state in enumerate(states)}
        columns = min(len(letters), _COLUMNS)
        undo = form.action("undo")

        def undo_here() -> None:
            undo.run()
            self.model.playback.seek(self._step)

        def done() -> None:
            self._changing = False

        form.choice(letters, lambda: self.facts().next_state, self._become, "Becomes", columns)
        form.buttons(replace(undo, run=undo_here), Choice("Done", done, primary=True))
        form.text("This changes the rule for every cell that sees the same.", WARNING, "small")

    def _become(self, after: State) -> None:
        """Write a rule by which each cell that sees what this one does becomes a state."""
        from pentagrid.scenario.edit.runs import write_result

        model = self.model
        automaton = model.scenario.automaton
        seen = self.facts().states
        if after == self.facts().next_state and automaton.rules.match(seen):
            return
        self._step = model.simulation.step
        change = partial(write_result, loaded=model.file.document.loaded, seen=seen, after=after)
        message = f"Each cell that sees this now becomes {automaton.states[after].name}."
        model.file.rewrite(change, partial(model.playback.seek, self._step), message)

    def _build_neighbours(self, form: Form) -> None:
        """A button for each neighbour, in two columns."""
        px = form.theme.px
        count = self.model.scenario.automaton.rules.width
        half = (count + 1) // 2
        form.heading("Neighbours")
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
        if selection.selected is not None:
            how = "selected"
        elif selection.inspected is not None:
            how = "under the pointer"
        else:
            how = "in the middle"
        words = f"{how}, level {short_count(tiling.level(cell))}"
        put(surface, theme.text(words, MUTED, "small", surface.width - x), midleft=(x, middle))

    def _explanation(self) -> str:
        return f"{self.facts().verdict} {self.facts().reason}"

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
