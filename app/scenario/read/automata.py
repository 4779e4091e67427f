"""The `[automaton]` table of a scenario file.

>>> table = Field.parse('tiling = [7, 3]\\nrule = "B2/S34"', "a.toml")
>>> str(read_automaton(table, None).tiling)
'{7,3}'
"""

from pathlib import Path
from typing import cast

from pentagrid.automaton.definition import PAPER, CellularAutomaton
from pentagrid.automaton.named import automaton_named
from pentagrid.automaton.ruleset import Neighbourhood
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.fields import Field, FileError


def read_automaton(field: Field, folder: Path | None) -> CellularAutomaton:
    """A `.rule` file is looked for in `folder`, or else in the working directory."""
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


def _tiling(field: Field) -> Tiling:
    try:
        if isinstance(field.value, str):
            return Tiling.parse(field.value)
        if len(orders := field.items()) != 2:
            raise ValueError("expected the sides of a cell and the cells at a vertex, as in [7, 3]")
        return Tiling.of(*(order.whole(3, 12) for order in orders))
    except ValueError as error:
        raise field.error(str(error)) from None
