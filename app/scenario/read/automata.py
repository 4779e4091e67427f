"""The `[automaton]`, `[cells]` and `[painted]` tables of a scenario file.

>>> table = Field.parse('tiling = [7, 3]\\nrule = "B2/S34"', "a.toml")
>>> str(read_automaton(table, None).tiling)
'{7,3}'
"""

from pathlib import Path
from typing import cast

from pentagrid.automaton.definition import PAPER, CellularAutomaton
from pentagrid.automaton.ruleset import Neighbourhood
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.read.depth import MAX_DEPTH, check_depth
from pentagrid.text.fields import Field, FileError


def read_automaton(field: Field, folder: Path | None) -> CellularAutomaton:
    """A `.rule` file is looked for in `folder`, or else in the working directory."""
    from pentagrid.automaton.named import automaton_named  # most files are the paper's

    keys = field.table("tiling", "rule", "neighbourhood")
    tiling = _tiling(keys["tiling"]) if "tiling" in keys else None
    neighbourhood = None
    if "neighbourhood" in keys:
        chosen = keys["neighbourhood"].choice(("moore", "sides"), "neighbourhood")
        neighbourhood = cast(Neighbourhood, chosen)
    rule = keys["rule"].text() if "rule" in keys else PAPER
    try:
        return automaton_named(rule, tiling, neighbourhood, folder)
    except FileError:  # it names a line of the rule file
        raise
    except PentagridError as error:
        at = keys.get("rule", field)
        raise (at.too_large if isinstance(error, TooLargeError) else at.error)(str(error)) from None


def read_cells(table: Field, automaton: CellularAutomaton) -> dict[Cell, State]:
    """Lists of cells under the names or the numbers of their states."""
    cells: dict[Cell, State] = {}
    for name, listed in table.entries().items():
        try:
            state = automaton.state_named(name)
        except ValueError as error:
            raise listed.error(str(error)) from None
        found = listed.cells(automaton.tiling)
        if found and (deepest := max(found)).bit_length() > MAX_DEPTH:
            check_depth(deepest, listed.items()[found.index(deepest)], automaton.tiling)
        for index, cell in enumerate(found):
            if (other := cells.setdefault(cell, state)) != state:
                both = " and ".join(automaton.states[k].name for k in (other, state))
                raise listed.items()[index].error(
                    f"{automaton.tiling.short_name(cell)} is both {both}"
                )
    return cells


def read_painted(table: Field, automaton: CellularAutomaton) -> dict[int, dict[Cell, State]]:
    """The cells that are set by hand at later steps."""
    painted: dict[int, dict[Cell, State]] = {}
    for key, cells in table.entries().items():
        if not (step := cells.child(key, key).count()) or step in painted:
            raise cells.error("each step comes once, and the cells of step 0 go under [cells]")
        painted[step] = read_cells(cells, automaton)
    return painted


def _tiling(field: Field) -> Tiling:
    try:
        if isinstance(field.value, str):
            return Tiling.parse(field.value)
        if len(orders := field.items()) != 2:
            raise ValueError("expected the sides of a cell and the cells at a vertex, as in [7, 3]")
        return Tiling.of(*(order.whole(3, 12) for order in orders))
    except ValueError as error:
        raise field.error(str(error)) from None
