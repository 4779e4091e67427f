"""The `[goal]` table of a scenario, or at the end of a program."""

from collections.abc import Mapping

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.machine.program import MAX_VALUE
from pentagrid.railway.kit import Kit
from pentagrid.scenario.goal import Case, Goal
from pentagrid.scenario.read.automata import read_state
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.library import Library
from pentagrid.scenario.read.stops import read_text_with_actions
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold

MAX_PASSES = 1_000
MAX_CASES = 50
MAX_HINT = 1_000


def read_goal(table: Field, library: Library, kit: Kit, automaton: CellularAutomaton) -> Goal:
    """A scenario's goal. Its probes need not exist, since adding them may be the task."""
    keys = table.table("passes", "kinds", "paints", "hints")
    passes = _listed(table, keys, "passes", MAX_PASSES, '["left", "right"]')
    offered = {fold(item.text()): item for item in items_of(keys, "kinds")}
    contents = {
        name: _kinds_in(library.circuit(name, item))
        for name, item in offered.items()
        if name not in kit.kinds and (name != "clock" or name in library.homes)
    }
    if "clock" in offered:  # which the editor writes into the file when it is first used
        contents.setdefault("clock", frozenset({"fork"}))
    return Goal(
        passes=tuple(item.line() for item in passes),
        kinds=tuple(offered),
        hints=_hints(keys),
        paints=tuple(read_state(item, automaton) for item in items_of(keys, "paints")),
        contents=contents,
    )


def _kinds_in(circuit: Circuit) -> frozenset[str]:
    of_parts = frozenset(node.kind for node in circuit.netlist().parts.values())
    return of_parts | {use.kind for use in circuit.uses().values()}


def read_program_goal(table: Field) -> Goal:
    """A program's goal."""
    keys = table.table("cases", "hints")
    example = "[{ inputs = { X = 2 }, registers = { Y = 4 } }]"
    cases = []
    for item in _listed(table, keys, "cases", MAX_CASES, example):
        case = item.table("inputs", "registers")
        inputs = {name: v.whole(0, MAX_VALUE) for name, v in entries_of(case, "inputs").items()}
        wanted = {name: v.whole(0, 10**18) for name, v in entries_of(case, "registers").items()}
        if not wanted:
            raise item.error("say what should result, as in registers = { Y = 4 }")
        cases.append(Case(inputs, wanted))
    return Goal(cases=tuple(cases), hints=_hints(keys))


def _listed(table: Field, keys: Mapping[str, Field], key: str, most: int, like: str) -> list[Field]:
    """The items of a list that may not be empty, or the goal would be met by anything."""
    items = items_of(keys, key)
    if not items:
        raise keys.get(key, table).error(f"a goal needs its {key}, as in {key} = {like}")
    if len(items) > most:
        raise keys[key].too_large(f"a goal has at most {most:,} {key}")
    return items


def _hints(keys: Mapping[str, Field]) -> tuple[str, ...]:
    return tuple(read_text_with_actions(item, MAX_HINT) for item in items_of(keys, "hints"))
