"""One cell: its name, the rule that it follows now, and its ten neighbours."""

from dataclasses import dataclass
from functools import partial

import pygame

from pentagrid.automaton.rules import Rule
from pentagrid.automaton.states import LETTERS, STATE_NAMES, State
from pentagrid.geometry.cells import Cell, cell_name, level, neighbours, short_name
from pentagrid.geometry.numerals import short_count
from pentagrid.window.panels.guide import pentagon
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, put
from pentagrid.window.ui.widgets import Choice


@dataclass(frozen=True)
class CellFacts:
    """A cell and then its neighbours 1 to 10, their states, and the rule that applies."""

    cells: tuple[Cell, ...]
    states: tuple[State, ...]
    rule: Rule | None

    @property
    def next_state(self) -> State:
        """What the cell will be."""
        return self.rule.next_state if self.rule else self.states[0]

    @property
    def verdict(self) -> str:
        """The rule, in words."""
        after = STATE_NAMES[self.next_state]
        if not self.rule:
            return f"No rule is listed for this neighbourhood, so the cell stays {after}."
        verb = "stays" if self.next_state == self.states[0] else "turns"
        turned = "" if self.rule.neighbours == self.states[1:] else ", turned to fit"
        return (
            f"Rule {self.rule.number} (table {self.rule.table}{turned}): the cell {verb} {after}."
        )


class CellPanel(Panel):
    """The selected cell, else the one under the pointer, else the one in the middle."""

    name, title, icon, key = "cell", "Cell", "scan-search", "c"
    _known: tuple[object, CellFacts] | None = None

    def facts(self) -> CellFacts:
        """Read once for each step and cell."""
        simulation, cell = self.model.simulation, self.model.selection.cursor
        key = simulation, simulation.step, cell
        if self._known is None or self._known[0] != key:
            cells, state = (cell, *neighbours(cell)), simulation.reader(cell, 2)
            self._known = key, CellFacts(cells, tuple(map(state, cells)), simulation.rule(cell))
        return self._known[1]

    def build(self, form: Form) -> None:
        selection = self.model.selection

        def key() -> tuple[object, ...]:
            return (
                self.facts(),
                selection.selected,
                selection.hovered,
                self.model.appearance.palette,
            )

        form.canvas(44, self._paint_name, key)
        form.gap(4)
        form.canvas(40, self._paint_rule, key)
        form.text(lambda: self.facts().verdict, TEXT, lines=2)
        pin = form.action(
            "pin", label=lambda: "Unpin" if selection.cursor in selection.pinned else "Pin"
        )
        form.buttons(pin, Choice("Copy name", self._copy, "copy"))
        form.heading("Neighbours")
        for k in range(1, 6):
            row = form.take(form.theme.px(26), 0).inflate(2 * form.theme.px(8), 0)
            row.width //= 2
            form.button(row.copy(), self._neighbour(k), "row")
            form.button(row.move(row.width, 0), self._neighbour(k + 5), "row")

    def _neighbour(self, k: int) -> Choice:
        return Choice(
            lambda: f"{k}:  {short_name(self.facts().cells[k])}",
            partial(self._visit, k),
            hint=lambda: LETTERS[self.facts().states[k]],
        )

    def _visit(self, k: int) -> None:
        self.model.selection.visit(self.facts().cells[k])

    def _copy(self) -> None:
        cell = self.model.selection.cursor
        clipboard.copy(cell_name(cell))
        self.model.notices.say(f"Copied {short_name(cell)}")

    def _paint_name(self, surface: pygame.Surface) -> None:
        theme, px, selection = self.theme, self.theme.px, self.model.selection
        facts, palette = self.facts(), self.model.appearance.palette
        cell, state, room = facts.cells[0], facts.states[0], surface.width - px(50)
        put(surface, pentagon(px(38), palette.states[state], palette.line), midleft=(0, px(21)))
        put(surface, theme.text(short_name(cell), TEXT, "figure", room), midleft=(px(50), px(12)))
        how = "in the middle" if selection.inspected is None else "under the pointer"
        how = how if selection.selected is None else "selected"
        words = f"{STATE_NAMES[state].capitalize()}, level {short_count(level(cell))}, {how}"
        put(surface, theme.text(words, MUTED, "small", room), midleft=(px(50), px(35)))

    def _paint_rule(self, surface: pygame.Surface) -> None:
        theme, px = self.theme, self.theme.px
        facts, palette = self.facts(), self.model.appearance.palette
        pitch = surface.width / 13.8
        places = (0, *(k + 0.4 for k in range(1, 6)), *(k + 0.8 for k in range(6, 11)), 12.8)
        names = ("now", *map(str, range(1, 11)), "next")
        for place, name, state in zip(
            places, names, (*facts.states, facts.next_state), strict=True
        ):
            box = pygame.Rect(round(place * pitch), 0, round(pitch) - px(2), px(22))
            theme.box(surface, box, palette.states[state], 3)
            ink = palette.ink_on(palette.states[state])
            put(surface, theme.text(LETTERS[state], ink, "heading"), center=box.center)
            label = theme.text(name, MUTED, "tiny")
            surface.blit(
                label, label.get_rect(midtop=(box.centerx, px(25))).clamp(surface.get_rect())
            )
        put(surface, theme.icon("arrow-right", 14, MUTED), center=(12.25 * pitch, px(11)))
