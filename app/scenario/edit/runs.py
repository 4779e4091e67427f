"""Intended runs, marks and rules, as changes to a scenario's text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from pentagrid.automaton.deriving.derivation import DerivedRules
from pentagrid.automaton.deriving.intent import Frame, Run
from pentagrid.automaton.rules.definition import PAPER
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.table_writer import lettered
from pentagrid.automaton.rules.transition import Seen, Transition
from pentagrid.automaton.states import State
from pentagrid.scenario.edit.painting import paint
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.automata import DERIVED
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import Field, items_of
from pentagrid.text.names import keyword

_HEADING = "# A cell, its neighbours, and its next state."
_AFTER_TABLE = re.compile(r"^\s*@(?!rule|table)", re.IGNORECASE)


def write_run(draft: TomlDraft, loaded: Loaded, index: int, run: Run | None) -> None:
    """Replace, delete or, past the last one, add a run. A path becomes frames if they change."""
    automaton = loaded.scenario.automaton
    items = items_of(loaded.top, "run")
    if run is None:
        draft.delete(items[index].path)
        return
    frames = list(map(automaton.cells_by_state, run.frames))
    if index == len(items):
        draft.add_table("run", {"name": run.name, "frames": frames})
        return
    draft.set((*items[index].path, "frames"), frames)
    for key, entry in items[index].keywords().items():
        if key in ("path", "state", "length") or (key == "closed" and not run.closed):
            draft.delete(entry.path)
    if run.closed:
        draft.set((*items[index].path, "closed"), True)


def write_derived(draft: TomlDraft, loaded: Loaded, derivation: DerivedRules, marks: Frame) -> None:
    """Add marks, and put derived rules in the scenario's own table in place of earlier ones."""
    paint(draft, loaded, marks, 0, lambda _: None)
    lines = [line for line in _lines(loaded) if not DERIVED.match(line)]
    rules = (rule for rule, *_ in derivation.rules)
    new = [f"{rule.text}  # rule {rule.number}, derived: {rule.group}" for rule in rules]
    end = _end_of_table(lines)
    _write(draft, loaded, [*lines[:end], *new, *lines[end:]])


def write_result(draft: TomlDraft, loaded: Loaded, seen: Seen, after: State) -> None:
    """Say in the scenario's own table what a neighbourhood becomes."""
    automaton = loaded.scenario.automaton
    lines = _lines(loaded)
    bare = replace(automaton, rules=automaton.table.holding([]))
    own = read_rule("\n".join(lines), "", base=bare).table
    line = lettered(Transition(seen, after), automaton)
    rule = own.match(seen)
    if rule is None:
        lines.insert(_end_of_table(lines), line)
    else:
        index = int(rule.place.split()[-1]) - 1  # its place ends in the number of its line
        if any(plain.place == rule.place for plain in own.listed):
            lines[index] = line + _own_comment(lines[index])
        else:  # that line has variables, and stands for other neighbourhoods too
            lines.insert(index, line)
    _write(draft, loaded, lines)


def _own_comment(line: str) -> str:
    """The comment at the end of a table's line, if the user wrote it."""
    _, mark, comment = line.partition("#")
    return f"  #{comment}" if mark and not DERIVED.match(line) else ""


def _automaton_keys(loaded: Loaded) -> dict[str, Field]:
    return loaded.top["automaton"].keywords() if "automaton" in loaded.top else {}


def _lines(loaded: Loaded) -> list[str]:
    table = _automaton_keys(loaded).get("table")
    return table.text().rstrip("\n").split("\n") if table else [_HEADING]


def _end_of_table(lines: Sequence[str]) -> int:
    """The index of the first line after the rules: `@COLORS` and the like may follow them."""
    start = next((k for k, line in enumerate(lines) if keyword(line).startswith("@table")), 0)
    return next((k for k in range(start, len(lines)) if _AFTER_TABLE.match(lines[k])), len(lines))


def _write(draft: TomlDraft, loaded: Loaded, lines: Sequence[str]) -> None:
    if _automaton_keys(loaded).keys().isdisjoint(("rule", "states", "table")):
        draft.set(("automaton", "rule"), PAPER)
    draft.set(("automaton", "table"), "\n".join(lines) + "\n")
