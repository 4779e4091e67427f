"""The `[probes]` of a scenario that has no railway."""

from pentagrid.automaton.finite import Probe
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.scenario.read.automata import read_state
from pentagrid.scenario.read.depth import check_depth
from pentagrid.text.fields import Field


def read_probe(field: Field, automaton: CellularAutomaton) -> Probe:
    """A cell, or a table with the `cell` and the `state` that is waited for."""
    keys = field.table("cell", "state") if isinstance(field.value, dict) else {"cell": field}
    if "cell" not in keys:
        raise field.error('a probe needs its cell, as in { cell = "@1", state = 1 }')
    cell = check_depth(keys["cell"].cell(automaton.tiling), keys["cell"], automaton.tiling)
    return Probe(cell, read_state(keys["state"], automaton) if "state" in keys else None)
