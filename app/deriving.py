"""From intended runs to a table of rules: the part of the Python API behind `pentagrid derive`.

>>> run = {"name": "hop", "state": "on", "path": ["0(0)", "1(1)"]}
>>> found = derive({"automaton": {"states": ["off", "on"]}, "run": [run]}, solve=True)
>>> automaton = found.automaton()
>>> automaton.step()
>>> found.conflicts, automaton.state("0(0)"), automaton.state("1(1)")
([], 'off', 'on')
"""

import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit

from pentagrid.api import Automaton
from pentagrid.automaton.deriving.derivation import Conflict, Fixed
from pentagrid.automaton.deriving.intent import Need
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.rule_choice import name_rule
from pentagrid.scenario.edit.runs import write_derived
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import FORMAT, load, load_scenario
from pentagrid.scenario.read.runs import at_run
from pentagrid.scenario.studies.derive import RADIUS, SECONDS, derived, intent_of, solved
from pentagrid.text.seals import sealed
from pentagrid.text.writing import atomic, is_users_work


def derive(
    source: str | os.PathLike[str] | Mapping[str, Any],
    solve: bool = False,
    radius: int = RADIUS,
    time_limit: float = SECONDS,
    progress: Callable[[str], object] = lambda words: None,
) -> "Derivation":
    """The rules for the runs of a scenario file, or of a dictionary with such a file's keys.

    With `solve`, marks are looked for within `radius` of the runs, for `time_limit` seconds.
    """
    if isinstance(source, Mapping):
        text = tomlkit.dumps({"format": FORMAT, **source})
        name = "the dictionary"
        path = None
    else:
        text, name, path = catalogue.scenario_text(os.fspath(source))
    return Derivation(text, name, path, (radius, time_limit, progress) if solve else None)


class Derivation:
    """What `derive` found. `rules`, `conflicts`, `marks` and `search` are as in its JSON."""

    def __init__(
        self,
        text: str,
        source: str,
        path: Path | None,
        solve: tuple[int, float, Callable[[str], object]] | None,
    ) -> None:
        self._text = text
        self._loaded = load(text, source, path)
        for caution in self._loaded.scenario.caution.splitlines():
            warnings.warn(caution, stacklevel=3)
        intent = intent_of(self._loaded.scenario)
        self._names = [state.name for state in intent.automaton.states]
        self._tiling = intent.automaton.tiling
        self._found, search = solved(intent, *solve) if solve else (derived(intent), None)
        self._marks = search.marks if search else {}
        #: "solved", "none" (in the region) or "gave-up"; None if no marks were looked for.
        self.search = search.verdict if search else None
        self.marks = {
            self._tiling.cell_name(cell): self._names[state] for cell, state in self._marks.items()
        }
        self.rules: list[dict[str, Any]] = [
            {"number": rule.number, "rule": rule.text, "kind": kind, **self._need(need)}
            for rule, need, kind in self._found.rules
        ]
        self.conflicts = list(map(self._conflict, self._found.conflicts))

    def automaton(self, run: str | None = None) -> Automaton:
        """The scenario under the new rules, at the start of a run; by default the first."""
        draft = self._draft()
        old = self._loaded.scenario
        scenario = load_scenario(draft.text, old.source, old.path)
        return Automaton(scenario if run is None else at_run(scenario, run))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario with its marks, and the whole table beside it as a `.rule` file."""
        draft = self._draft()
        old = self._loaded.scenario
        path = Path(path)
        if path.suffix.lower() != ".toml":
            raise PentagridError(f"{path}: a scenario's name ends in .toml")
        table = path.with_suffix(".rule")
        for new in (path, table):
            for kept in filter(None, (old.path, old.automaton.path)):
                if new.exists() and new.samefile(kept):
                    raise PentagridError(f"{new}: the rules are derived from it: give another name")
        name_rule(draft, table.name)
        if old.view.step:
            draft.delete(("view", "step"))
        automaton = self._found.automaton(path.stem)
        note = f"{automaton.note}\nWith rules derived from the runs of {Path(old.source).name}."
        rules = rule_text(replace(automaton, note=note.strip()), letters=True).encode()
        if is_users_work(table, rules):
            raise PentagridError(
                f"{table} was written or edited by hand, and the new table would replace it: "
                f"give the output another name, or move {table.name} away"
            )
        with atomic(path) as scenario_file, atomic(table) as table_file:
            scenario_file.write(draft.text.encode())
            table_file.write(sealed(rules, table.suffix))

    def save_figure(self, path: str | os.PathLike[str]) -> None:
        """Draw the first conflicts, each as its two cells side by side."""
        from pentagrid.figures.conflict_sheet import draw_conflicts

        draw_conflicts(self._found, path)

    def _draft(self) -> TomlDraft:
        if self.conflicts:
            raise PentagridError(f"no table gives these runs: {self.conflicts[0]['message']}")
        draft = TomlDraft(self._text)
        write_derived(draft, self._loaded, self._found, self._marks)
        return draft

    def _need(self, need: Need) -> dict[str, Any]:
        own, *around = (self._names[state] for state in need.seen)
        return {
            "run": need.run.name if need.run else None,
            "step": need.step,
            "cell": self._tiling.cell_name(need.cell),
            "state": own,
            "neighbours": around,
            "next": self._names[need.after],
        }

    def _conflict(self, conflict: Conflict) -> dict[str, Any]:
        need, other = conflict
        second: dict[str, Any]
        if isinstance(other, Fixed):
            second = dict.fromkeys(("run", "step", "cell"))
            second |= {"next": self._names[other.after], "reason": other.reason}
        else:
            second = self._need(other)
        return {"message": self._found.told(conflict), "first": self._need(need), "second": second}

    def __repr__(self) -> str:
        counts = len(self.rules), len(self.conflicts), len(self.marks)
        return "<Derivation: {} rules, {} conflicts, {} marks>".format(*counts)
