"""The dialogs that begin a scenario under another automaton, and that change a scene's rule."""

import json
import os
from collections.abc import Callable
from functools import partial

from pentagrid.automaton.rules.by_name import (
    automaton_named,
    built_in_name,
    bundled_tables,
    is_built_in,
)
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.life import is_life_like
from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import Tiling
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import MUTED
from pentagrid.window.ui.widgets import Choice

_RULES = "B2/S34, B2/S3/C4, a bundled table or a .rule file"
_NEIGHBOURHOODS: dict[Neighbourhood, str] = {"moore": "Sides and vertices", "sides": "Sides only"}


def _unquoted(typed: str) -> str:
    """A path that was pasted may be in quotes."""
    return typed.strip().strip("'\"")


class NewAutomatonDialog(Dialog):
    """A rule and a tiling, checked as they are typed. `begin` takes the `[automaton]` table."""

    title = "New automaton"
    width = 520

    def __init__(self, begin: Callable[[str], object]) -> None:
        self._begin = begin
        self._rule = "B2/S34"
        self._tiling = "7,3"
        self._neighbourhood: Neighbourhood = "moore"
        self._review()

    def build(self, form: Form) -> None:
        form.entry(self._rule, partial(self._set, "_rule"), "Rule", _RULES, self._accept)
        tables = [Choice(name, partial(self._take, name)) for name in bundled_tables()]
        form.buttons(*tables, label="Tables")
        hint = "the sides of a cell, then the cells at a vertex"
        form.entry(self._tiling, partial(self._set, "_tiling"), "Tiling", hint, self._accept)
        choose = partial(self._set, "_neighbourhood")
        form.choice(_NEIGHBOURHOODS, lambda: self._neighbourhood, choose, "Neighbours")
        form.text(lambda: self.verdict, MUTED, lines=3)
        create = Choice("Create", self._accept, enabled=lambda: bool(self._table), primary=True)
        form.buttons(Choice("Cancel", self.close), create)

    def _set(self, name: str, value: str) -> None:
        setattr(self, name, value)
        self._review()

    def _take(self, table: str) -> None:
        automaton = automaton_named(table)
        self._rule = table
        self.stale = True
        self._tiling = f"{automaton.tiling.p},{automaton.tiling.q}"
        self._set("_neighbourhood", automaton.neighbourhood)

    def _review(self) -> None:
        rule = _unquoted(self._rule)
        self._table = ""
        try:  # a table has its own tiling and neighbourhood
            given = (Tiling.parse(self._tiling), self._neighbourhood) if is_life_like(rule) else ()
            automaton = automaton_named(rule, *given)
        except (PentagridError, ValueError) as error:
            self.verdict = str(error)
            return
        tiling = automaton.tiling
        states = len(automaton.states)
        self.verdict = (
            f"{states} states on {tiling}, and {automaton.rules.width} neighbours a cell."
        )
        rule = rule if is_built_in(rule) else os.path.abspath(os.path.expanduser(rule))
        self._table = (
            f"\n[automaton]\ntiling = [{tiling.p}, {tiling.q}]\n"
            f"rule = {json.dumps(rule, ensure_ascii=False)}\n"
            f'neighbourhood = "{automaton.neighbourhood}"\n'
        )

    def _accept(self) -> None:
        if self._table:
            self.close_and(partial(self._begin, self._table))


class ChangeRuleDialog(Dialog):
    """Another rule for the cells on show, which become those of step 0."""

    title = "Change the rule"
    width = 520

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        automaton = model.scenario.automaton
        self._neighbourhood = automaton.neighbourhood
        self._review(built_in_name(automaton) or str(automaton.path or ""))

    def build(self, form: Form) -> None:
        form.entry(self._rule, self._review, "Rule", _RULES, self._accept)
        if self._model.scenario.tiling.q > 3:
            form.choice(_NEIGHBOURHOODS, lambda: self._neighbourhood, self._choose, "Neighbours")
        form.text(lambda: self.verdict, MUTED, lines=3)
        change = Choice("Change", self._accept, enabled=lambda: bool(self._new), primary=True)
        form.buttons(Choice("Cancel", self.close), change)

    def _choose(self, neighbourhood: Neighbourhood) -> None:
        self._neighbourhood = neighbourhood
        self._review(self._rule)

    def _review(self, typed: str) -> None:
        self._rule = typed
        run = self._model.simulation
        rule = _unquoted(typed)
        self._new: CellularAutomaton | None = None
        try:
            given = self._neighbourhood if is_life_like(rule) else None
            self._new = automaton_named(rule, run.automaton.tiling, given)
        except PentagridError as error:
            self.verdict = str(error)
            return
        lost = sum(int((part.states >= len(self._new.states)).sum()) for part in run.held().runs)
        self.verdict = "The cells on show are kept, and become those of step 0."
        if lost:
            self.verdict += f" But {lost:,} are in states that this rule lacks, and go."

    def _accept(self) -> None:
        from pentagrid.scenario.edit.disc_edits import DiscEdits

        new = self._new
        if not new:
            return
        model = self._model
        on_show = model.simulation.cells()
        kept = {cell: state for cell, state in on_show.items() if state < len(new.states)}
        DiscEdits(model.file.document).change_rule(new, kept)
        model.playback.seek(0)
        self.close_and(partial(model.show_edits, f"The rule is now {new.name}."))
