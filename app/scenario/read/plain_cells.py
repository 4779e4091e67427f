"""The `[cells]` and `[probes]` of a scenario that has no railway."""

from collections.abc import Mapping

from pentagrid.automaton.finite import FiniteConfiguration, Probe
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.scenario.read.automata import read_cells, read_state
from pentagrid.scenario.read.depth import check_depth
from pentagrid.text.fields import Field, entries_of


def read_plain_cells(top: Mapping[str, Field], automaton: CellularAutomaton) -> FiniteConfiguration:
    """The cells and the probes that the top table of a file gives."""
    cells = read_cells(top["cells"], automaton) if "cells" in top else {}
    probes = {name: read_probe(at, automaton) for name, at in entries_of(top, "probes").items()}
    return FiniteConfiguration(cells, probes)


def read_probe(field: Field, automaton: CellularAutomaton) -> Probe:
    """A probe, written as a cell, or as a table with the `cell` and the `state` to wait for."""
    keys = field.table("cell", "state") if isinstance(field.value, dict) else {"cell": field}
    if "cell" not in keys:
        raise field.error('a probe needs its cell, as in { cell = "@1", state = 1 }')
    cell = check_depth(keys["cell"].cell(automaton.tiling), keys["cell"], automaton.tiling)
    return Probe(cell, read_state(keys["state"], automaton) if "state" in keys else None)
