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

from pentagrid.api import Automaton
from pentagrid.automaton.deriving.derivation import Conflict, Fixed
from pentagrid.automaton.deriving.intent import Need
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.kit_choice import meant_for_kit
from pentagrid.scenario.edit.rule_choice import name_rule
from pentagrid.scenario.edit.runs import write_derived
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.edit.version import without_place
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read import dictionaries
from pentagrid.scenario.read.kits import read_kit_key
from pentagrid.scenario.read.loading import load, load_scenario
from pentagrid.scenario.read.runs import at_run
from pentagrid.scenario.studies.derive import RADIUS, SECONDS, derived, intent_of, solved
from pentagrid.scenario.studies.new_kind import NewKind
from pentagrid.text.fields import FileError
from pentagrid.text.other_files import OtherFiles
from pentagrid.text.seals import sealed
from pentagrid.text.writing import atomic, is_users_work


def derive(
    source: str | os.PathLike[str] | Mapping[str, Any],
    solve: bool = False,
    radius: int = RADIUS,
    time_limit: float = SECONDS,
    progress: Callable[[str], object] = lambda words: None,
    kit: str | os.PathLike[str] = "",
) -> "Derivation":
    """Find the rules that some intended runs need, or the conflicts between them.

    :param source: a scenario file with `[[run]]` tables, or a dictionary with such a file's keys.
    :param solve: whether to look for marks, which are still cells that remove the conflicts.
    :param radius: within how many neighbours of the cells that move marks may lie.
    :param time_limit: after how many seconds the search for marks gives up.
    :param progress: a function that is often called with a line of text during that search.
    :param kit: the kit that the runs are drawn for, in place of the file's: a name or a file.
    """
    if isinstance(source, Mapping):
        text = dictionaries.text_of(source)
        name = dictionaries.SOURCE
        path = None
    else:
        text, name, path = catalogue.scenario_text(os.fspath(source))
    search = (radius, time_limit, progress) if solve else None
    if not kit:
        return Derivation(text, name, path, search)
    changed = meant_for_kit(text, name, os.fspath(kit))
    try:
        return Derivation(changed, name, path, search)
    except FileError as error:  # its line is that of the changed text
        raise PentagridError(f"{name}, with the kit {kit}: {without_place(error, name)}") from None


class Derivation:
    """What `derive` found. `rules`, `conflicts`, `marks`, `search` and `kind` are as in JSON."""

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
        top = self._loaded.top
        intent = intent_of(self._loaded.scenario)
        self._kit = read_kit_key(top, path, OtherFiles())
        self._new_kind = NewKind.read(top["kind"], intent, self._kit) if "kind" in top else None
        if self._new_kind:
            intent = self._new_kind.between_tracks()
        self._names = [state.name for state in intent.automaton.states]
        self._tiling = intent.automaton.tiling

        search = None
        if solve:
            self._found, search = solved(intent, *solve, kit=self._kit)
        else:
            self._found = derived(intent, self._kit)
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
        #: The name and the keys of the new kind of part, if `[kind]` asks for one and it is found.
        self.kind: dict[str, Any] | None = None
        if self._new_kind and not self.conflicts:
            self._with_part(self._new_kind)  # which refuses a part that does not work
            self.kind = {"name": self._new_kind.name, **self._new_kind.table(self._marks)}

    def automaton(self, run: str | None = None) -> Automaton:
        """The scenario under the new rules. For a new kind, that is one part with a locomotive.

        :param run: the name of the run at whose start it stands; by default the first.
        """
        self._refuse_conflicts()
        old = self._loaded.scenario
        if self._new_kind:
            scenario = self._with_part(self._new_kind)
        else:
            scenario = load_scenario(self._draft().text, old.source, old.path)
        return Automaton(scenario if run is None else at_run(scenario, run))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario with its marks or its new kind, and the whole table beside it.

        :param path: a name that ends in `.toml`. The table gets the same one with `.rule`, and
            never replaces a file that was written or edited by hand.
        """
        self._refuse_conflicts()
        path = Path(path)
        if path.suffix.lower() != ".toml":
            raise PentagridError(f"{path}: a scenario's name ends in .toml")
        table = path.with_suffix(".rule")
        rules = self._table_text(path.stem).encode()
        self._refuse_to_replace(path, table, rules)
        text = self._saved_text(table)
        with atomic(path) as scenario_file, atomic(table) as table_file:
            scenario_file.write(text.encode())
            table_file.write(sealed(rules, table.suffix))

    def save_figure(self, path: str | os.PathLike[str]) -> None:
        """Draw the first conflicts, each as its two cells side by side.

        :param path: a name that ends in `.pdf`, `.svg`, `.eps`, `.png` or `.tex`.
        """
        from pentagrid.figures.conflict_sheet import draw_conflicts

        draw_conflicts(self._found, path)

    def _refuse_conflicts(self) -> None:
        if self.conflicts:
            raise PentagridError(f"no table gives these runs: {self.conflicts[0]['message']}")

    def _refuse_to_replace(self, path: Path, table: Path, rules: bytes) -> None:
        old = self._loaded.scenario
        inputs = [file for file in (old.path, old.automaton.path, self._kit.path) if file]
        for new in (path, table):
            if new.exists() and any(map(new.samefile, inputs)):
                raise PentagridError(f"{new}: the rules are derived from it: give another name")
        if is_users_work(table, rules):
            raise PentagridError(
                f"{table} was written or edited by hand, and the new table would replace it: "
                f"give the output another name, or move {table.name} away"
            )

    def _table_text(self, name: str) -> str:
        automaton = self._found.automaton(name)
        source = Path(self._loaded.scenario.source).name
        note = f"{automaton.note}\nWith rules derived from the runs of {source}."
        return rule_text(replace(automaton, note=note.strip()), letters=True)

    def _saved_text(self, table: Path) -> str:
        """The scenario as it is saved beside the file of its table."""
        kit = self._kit_key(table.parent)
        if self._new_kind:
            return self._new_kind.scenario_text(self._marks, kit, {"rule": table.name})
        draft = self._draft()
        name_rule(draft, table.name)
        if self._kit.path:
            draft.set(("kit",), kit)
        if self._loaded.scenario.view.step:
            draft.delete(("view", "step"))
        return draft.text

    def _kit_key(self, folder: Path) -> str:
        """How a file in some folder names the kit; empty if it need not."""
        path = self._kit.path
        if path is None:
            return "" if self._kit.is_paper else self._kit.name
        try:
            return Path(os.path.relpath(path, folder)).as_posix()
        except ValueError:  # it is on another drive
            return path.as_posix()

    def _draft(self) -> TomlDraft:
        """The scenario's text, with the marks and with the new rules in its own table."""
        draft = TomlDraft(self._text)
        write_derived(draft, self._loaded, self._found, self._marks)
        return draft

    def _with_part(self, kind: NewKind) -> Scenario:
        """A scenario with one part of a new kind. Loading it runs the kind from every entry."""
        table = {"table": self._table_text(kind.name)}
        text = kind.scenario_text(self._marks, self._kit_key(Path()), table)
        try:
            return load_scenario(text, self._loaded.scenario.source)
        except FileError as error:
            cause = f"the runs need no more rules, but give no part that works: {error.cause}"
            raise self._loaded.top["kind"].error(cause) from None

    def _need(self, need: Need) -> dict[str, Any]:
        own, *around = (self._names[state] for state in need.seen)
        return {
            "run": need.run.name if need.run else None,
            "step": need.step_as_written,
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
        return (
            f"<Derivation: {len(self.rules)} rules, {len(self.conflicts)} conflicts, "
            f"{len(self.marks)} marks>"
        )
