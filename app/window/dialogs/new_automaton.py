"""The dialog that begins a scenario under another automaton."""

import json
import os
from collections.abc import Callable
from functools import partial

from pentagrid.automaton.life import is_life_like
from pentagrid.automaton.named import automaton_named, bundled_tables, is_built_in
from pentagrid.automaton.ruleset import Neighbourhood
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import Tiling
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import MUTED
from pentagrid.window.ui.widgets import Choice

_NEIGHBOURHOODS: dict[Neighbourhood, str] = {"moore": "Sides and vertices", "sides": "Sides only"}


class NewAutomatonDialog(Dialog):
    """A rule and a tiling, checked as they are typed. `begin` takes the `[automaton]` table."""

    title, width = "New automaton", 520

    def __init__(self, begin: Callable[[str], object]) -> None:
        self._begin = begin
        self._rule, self._tiling = "B2/S34", "7,3"
        self._neighbourhood: Neighbourhood = "moore"
        self._review()

    def build(self, form: Form) -> None:
        hint = "B2/S34, B2/S3/C4, a bundled table or a .rule file"
        form.entry(self._rule, partial(self._set, "_rule"), "Rule", hint, self._accept)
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
        automaton, self._rule, self.stale = automaton_named(table), table, True
        self._tiling = f"{automaton.tiling.p},{automaton.tiling.q}"
        self._set("_neighbourhood", automaton.neighbourhood)

    def _review(self) -> None:
        rule, self._table = self._rule.strip().strip("'\""), ""
        try:  # a table has its own tiling and neighbourhood
            given = (Tiling.parse(self._tiling), self._neighbourhood) if is_life_like(rule) else ()
            automaton = automaton_named(rule, *given)
        except (PentagridError, ValueError) as error:
            self.verdict = str(error)
            return
        tiling, states = automaton.tiling, len(automaton.states)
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
