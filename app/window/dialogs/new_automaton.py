"""The dialog that begins a scenario under another automaton, or changes a scenario's rule."""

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
from pentagrid.window.ui.widgets import Choice

_RULES = "B2/S34, B2/S3/C4, a bundled table or a .rule file"
_NEIGHBOURHOODS: dict[Neighbourhood, str] = {"moore": "Sides and vertices", "sides": "Sides only"}


class RuleDialog(Dialog):
    """A rule, checked as it is typed.

    With `begin`, which takes an `[automaton]` table, it is for a new scenario on any tiling.
    Without, it is for the cells on show, which become those of step 0.
    """

    width = 520

    def __init__(self, model: WindowModel, begin: Callable[[str], object] | None = None) -> None:
        self._model = model
        self._begin = begin
        self.title = "New automaton" if begin else "Change the automaton"
        self._rule = "B2/S34"
        self._tiling = "7,3"
        self._neighbourhood: Neighbourhood = "moore"
        if not begin:
            present = model.scenario.automaton
            self._rule = built_in_name(present) or str(present.path or "")
            self._neighbourhood = present.neighbourhood
        self._review()

    def build(self, form: Form) -> None:
        form.entry(self._rule, partial(self._set, "_rule"), "Rule", _RULES, self._accept)
        if self._begin:
            tables = [Choice(name, partial(self._take, name)) for name in bundled_tables()]
            form.buttons(*tables, label="Tables")
            hint = "the sides of a cell, then the cells at a vertex"
            form.entry(self._tiling, partial(self._set, "_tiling"), "Tiling", hint, self._accept)
        if self._begin or self._model.scenario.tiling.q > 3:
            choose = partial(self._set, "_neighbourhood")
            form.choice(_NEIGHBOURHOODS, lambda: self._neighbourhood, choose, "Neighbours")
        form.text(lambda: self.verdict, lines=3)
        verb = "Create" if self._begin else "Change"
        accept = Choice(verb, self._accept, enabled=lambda: bool(self._work), primary=True)
        form.buttons(Choice("Cancel", self.close), accept)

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
        """Say what the rule would do, or what is wrong with it."""
        rule = self._rule.strip().strip("'\"")  # a path that was pasted may be in quotes
        self._work: Callable[[], object] | None = None
        try:
            if self._begin:
                self._work = partial(self._begin, self._table_for(rule))
            else:
                self._work = partial(_change_rule, self._model, self._replacement(rule))
        except (PentagridError, ValueError) as error:
            self.verdict = str(error)

    def _table_for(self, rule: str) -> str:
        # A table of rules has its own tiling and neighbourhood.
        given = (Tiling.parse(self._tiling), self._neighbourhood) if is_life_like(rule) else ()
        automaton = automaton_named(rule, *given)
        tiling = automaton.tiling
        states = f"{len(automaton.states)} states on {tiling}"
        self.verdict = f"{states}, and {automaton.rules.width} neighbours a cell."
        rule = rule if is_built_in(rule) else os.path.abspath(os.path.expanduser(rule))
        return (
            f"\n[automaton]\ntiling = [{tiling.p}, {tiling.q}]\n"
            f"rule = {json.dumps(rule, ensure_ascii=False)}\n"
            f'neighbourhood = "{automaton.neighbourhood}"\n'
        )

    def _replacement(self, rule: str) -> CellularAutomaton:
        run = self._model.simulation
        given = self._neighbourhood if is_life_like(rule) else None
        new = automaton_named(rule, run.automaton.tiling, given)
        lost = sum(int((part.states >= len(new.states)).sum()) for part in run.held().runs)
        self.verdict = "The cells on show are kept, and become those of step 0."
        if lost:
            self.verdict += f" But {lost:,} are in states that this rule lacks, and go."
        return new

    def _accept(self) -> None:
        if self._work:
            self._work()
            self.close()


def _change_rule(model: WindowModel, new: CellularAutomaton) -> None:
    from pentagrid.scenario.edit.disc_edits import DiscEdits

    on_show = model.simulation.cells()
    kept = {cell: state for cell, state in on_show.items() if state < len(new.states)}
    DiscEdits(model.file.document).change_rule(new, kept)
    model.playback.seek(0)
    model.show_edits(f"The rule is now {new.name}.")
