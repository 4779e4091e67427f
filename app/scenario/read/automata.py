"""The `[automaton]`, `[cells]` and `[painted]` tables of a scenario file.

>>> table = Field.parse('tiling = [7, 3]\\nrule = "B2/S34"', "a.toml")
>>> str(read_automaton(table, None).tiling)
'{7,3}'
"""

import re
from pathlib import Path
from typing import cast

from pentagrid.automaton.rules.definition import PAPER, CellularAutomaton
from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.states import MAX_STATES, PAPER_STATES, State, named_states
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.railway.kit import Kit
from pentagrid.scenario.read.depth import MAX_DEPTH, check_depth
from pentagrid.text.fields import Field, FileError
from pentagrid.text.names import fold, keyword, quoted
from pentagrid.text.other_files import OtherFiles
from pentagrid.text.statements import line_of

DERIVED = re.compile(r"^.*# rule \d+, derived: .*", re.MULTILINE)
_COLOURS = {state.name: state.colour for state in PAPER_STATES} | {
    "green": (38, 160, 84),
    "yellow": (240, 200, 40),
    "orange": (240, 140, 30),
    "purple": (136, 78, 190),
    "grey": (130, 130, 130),
    "black": (30, 30, 30),
}


def read_automaton(
    field: Field,
    folder: Path | None,
    others: OtherFiles | None = None,
    underived: bool = False,
    kit: Kit | None = None,
) -> CellularAutomaton:
    """A table's file is looked for in `folder`, or else in the working directory.

    `underived` leaves out the lines of its own table that were derived from its runs. If the file
    names a `kit`, a table that names no rule or states adds to the kit's.
    """
    from pentagrid.automaton.rules.by_name import (  # most files are the paper's
        automaton_named,
        check_cells,
    )

    keys = field.table("tiling", "rule", "neighbourhood", "states", "table")
    tiling = _tiling(keys["tiling"]) if "tiling" in keys else None
    neighbourhood = None
    if "neighbourhood" in keys:
        chosen = keys["neighbourhood"].choice(("moore", "sides"), "neighbourhood")
        neighbourhood = cast(Neighbourhood, chosen)
    if "states" in keys and "rule" in keys:
        raise keys["states"].error("give either states, for a new table, or a rule to add to")
    at = keys.get("rule", field)
    try:
        base = None
        if "states" in keys:
            base = _new_table(keys["states"], tiling or PENTAGRID, neighbourhood or "moore")
        elif kit and ("rule" not in keys or fold(keys["rule"].text()) == fold(kit.name)):
            base = kit.automaton
        elif "rule" in keys or "table" not in keys:
            rule = keys["rule"].text() if "rule" in keys else PAPER
            base = automaton_named(rule, tiling, neighbourhood, folder, others)
        if base and "table" not in keys:
            return base
        at = keys["table"]
        automaton = _inline_table(at, tiling, base, underived)
        check_cells(automaton, "this table", tiling, neighbourhood)
        return automaton
    except FileError:  # it names its own line
        raise
    except PentagridError as error:
        raise at.blamed_for(error) from None


def _new_table(states: Field, tiling: Tiling, neighbourhood: Neighbourhood) -> CellularAutomaton:
    """States with no rules yet. One that is named for a colour has that colour."""
    names = [item.line(100) for item in states.items()]
    if not 2 <= len(names) <= MAX_STATES:
        raise states.error(f'name from 2 to {MAX_STATES} states, as in ["white", "blue"]')
    for k, (item, name) in enumerate(zip(states.items(), names, strict=True)):
        if not name or "#" in name or (name.isdecimal() and name != str(k)):
            raise item.error("a state's name has no #, and is not the number of another state")
        if fold(name) in map(fold, names[:k]):
            raise item.error(f"there is already a state {quoted(name)}")
    colours = {k: _COLOURS[word] for k, word in enumerate(map(keyword, names)) if word in _COLOURS}
    table = RuleTable(tiling, neighbourhood, len(names), "rotate")
    return CellularAutomaton("new table", named_states(names, colours), table)


def _inline_table(
    table: Field, tiling: Tiling | None, base: CellularAutomaton | None, underived: bool
) -> CellularAutomaton:
    from pentagrid.automaton.rules.rule_file import read_rule

    line = line_of(table.file_text, table.path) or 1
    # TOML drops a line break that follows the opening quotes.
    line += table.file_text.split("\n")[line - 1].rstrip().endswith(("'''", '"""'))
    text = DERIVED.sub("", table.text()) if underived else table.text()
    return read_rule(text, table.source, base.path if base else None, tiling, base, line)


def read_state(field: Field, automaton: CellularAutomaton) -> State:
    """A state's name, letter or number."""
    try:
        return automaton.state_named(str(field.value))
    except ValueError as error:
        raise field.error(str(error)) from None


def read_cells(table: Field, automaton: CellularAutomaton) -> dict[Cell, State]:
    """Lists of cells under the names or the numbers of their states."""
    cells: dict[Cell, State] = {}
    for name, listed in table.entries().items():
        try:
            state = automaton.state_named(name)
        except ValueError as error:
            raise listed.error(f"unknown key, as {error}") from None
        found = listed.cells(automaton.tiling)
        deepest = max(found, default=0)
        if deepest.bit_length() > MAX_DEPTH:
            check_depth(deepest, listed.items()[found.index(deepest)], automaton.tiling)
        for index, cell in enumerate(found):
            other = cells.setdefault(cell, state)
            if other != state:
                both = " and ".join(automaton.states[k].name for k in (other, state))
                raise listed.items()[index].error(
                    f"{automaton.tiling.short_name(cell)} is both {both}"
                )
    return cells


def read_painted(table: Field, automaton: CellularAutomaton) -> dict[int, dict[Cell, State]]:
    """The cells that are set by hand at later steps."""
    painted: dict[int, dict[Cell, State]] = {}
    for key, cells in table.entries().items():
        step = cells.child(key, key).count()
        if not step or step in painted:
            raise cells.error("each step comes once, and the cells of step 0 go under [cells]")
        painted[step] = read_cells(cells, automaton)
    return painted


def _tiling(field: Field) -> Tiling:
    try:
        if isinstance(field.value, str):
            return Tiling.parse(field.value)
        orders = field.items()
        if len(orders) != 2:
            raise ValueError("expected the sides of a cell and the cells at a vertex, as in [7, 3]")
        return Tiling.of(*(order.whole(3, 12) for order in orders))
    except ValueError as error:
        raise field.error(str(error)) from None
