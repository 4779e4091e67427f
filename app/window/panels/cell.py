"""One cell: its name, the rule that it follows now, and its neighbours."""

from dataclasses import dataclass
from functools import partial

import pygame

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.ruleset import Rule
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.window.panels.about import swatch
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, put
from pentagrid.window.ui.widgets import Choice

_MOST_BOXES = 16


@dataclass(frozen=True)
class CellFacts:
    """A cell and then its neighbours, their states, and the rule that applies."""

    cells: tuple[Cell, ...]
    states: tuple[State, ...]
    rule: Rule | None
    automaton: CellularAutomaton

    @property
    def next_state(self) -> State:
        """What the cell will be."""
        return self.rule.next_state if self.rule else self.states[0]

    @property
    def verdict(self) -> str:
        """The rule, in words."""
        after = self.automaton.states[self.next_state].name
        if not self.rule:
            return f"No rule is listed for this neighbourhood, so the cell stays {after}."
        verb = "stays" if self.next_state == self.states[0] else "turns"
        if not self.rule.place:
            return f"The cell {self.rule}, so it {verb} {after}."
        turned = "" if self.rule.neighbours == self.states[1:] else ", turned to fit"
        return f"Rule {self.rule.number} ({self.rule.place}{turned}): the cell {verb} {after}."


class CellPanel(Panel):
    """The selected cell, else the one under the pointer, else the one in the middle."""

    name, title, icon, key = "cell", "Cell", "scan-search", "c"
    _known: tuple[object, CellFacts] | None = None

    def facts(self) -> CellFacts:
        """Read once for each step and cell."""
        simulation, cell = self.model.simulation, self.model.selection.cursor
        key = simulation, simulation.step, cell
        if self._known is None or self._known[0] != key:
            automaton, state = simulation.automaton, simulation.reader(cell, 2)
            cells = cell, *automaton.neighbours(cell)
            states = tuple(map(state, cells))
            self._known = key, CellFacts(cells, states, automaton.rule_for(states), automaton)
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
        if (count := self.model.scenario.automaton.rules.width) <= _MOST_BOXES:
            form.canvas(40, self._paint_rule, key)
        form.text(lambda: self.facts().verdict, TEXT, lines=2)
        pin = form.action(
            "pin", label=lambda: "Unpin" if selection.cursor in selection.pinned else "Pin"
        )
        form.buttons(pin, Choice("Copy name", self._copy, "copy"))
        form.heading("Neighbours")
        for k in range(1, (half := (count + 1) // 2) + 1):
            row = form.take(form.theme.px(26), 0).inflate(2 * form.theme.px(8), 0)
            row.width //= 2
            form.button(row.copy(), self._neighbour(k), "row")
            if k + half <= count:
                form.button(row.move(row.width, 0), self._neighbour(k + half), "row")

    def _neighbour(self, k: int) -> Choice:
        return Choice(
            lambda: f"{k}:  {self.model.scenario.tiling.short_name(self.facts().cells[k])}",
            partial(self._visit, k),
            hint=lambda: self.facts().automaton.states[self.facts().states[k]].letter,
        )

    def _visit(self, k: int) -> None:
        self.model.selection.visit(self.facts().cells[k])

    def _copy(self) -> None:
        cell, tiling = self.model.selection.cursor, self.model.scenario.tiling
        clipboard.copy(tiling.cell_name(cell))
        self.model.notices.say(f"Copied {tiling.short_name(cell)}")

    def _paint_name(self, surface: pygame.Surface) -> None:
        theme, px, selection = self.theme, self.theme.px, self.model.selection
        facts, palette = self.facts(), self.model.palette
        cell, state, room = facts.cells[0], facts.states[0], surface.width - px(50)
        tiling, name = facts.automaton.tiling, facts.automaton.states[state].name.capitalize()
        image = swatch(px(38), tiling.p, palette.states[state], palette.line)
        put(surface, image, midleft=(0, px(21)))
        put(
            surface,
            theme.text(tiling.short_name(cell), TEXT, "figure", room),
            midleft=(px(50), px(12)),
        )
        how = "in the middle" if selection.inspected is None else "under the pointer"
        how = how if selection.selected is None else "selected"
        words = f"{name}, level {short_count(tiling.level(cell))}, {how}"
        put(surface, theme.text(words, MUTED, "small", room), midleft=(px(50), px(35)))

    def _paint_rule(self, surface: pygame.Surface) -> None:
        theme, px = self.theme, self.theme.px
        facts, palette = self.facts(), self.model.palette
        around, sides = range(1, len(facts.cells)), facts.automaton.tiling.p
        pitch = surface.width / (len(around) + 3.8)
        places = (0, *(k + (0.4 if k <= sides else 0.8) for k in around), len(around) + 2.8)
        names = ("now", *map(str, around), "next")
        for place, name, state in zip(
            places, names, (*facts.states, facts.next_state), strict=True
        ):
            box = pygame.Rect(round(place * pitch), 0, round(pitch) - px(2), px(22))
            theme.box(surface, box, palette.states[state], 3)
            ink = palette.ink_on(palette.states[state])
            letter = facts.automaton.states[state].letter
            put(surface, theme.text(letter, ink, "heading"), center=box.center)
            label = theme.text(name, MUTED, "tiny")
            surface.blit(
                label, label.get_rect(midtop=(box.centerx, px(25))).clamp(surface.get_rect())
            )
        put(
            surface,
            theme.icon("arrow-right", 14, MUTED),
            center=((places[-1] - 0.55) * pitch, px(11)),
        )
