"""The runs in the paper's execution tables, and the bundled scenarios that play them.

>>> run = paper_runs()[0]
>>> run.scenario, run.table, run.play().rows == run.rows
('vertical-down-simple', 3, True)
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from pentagrid.automaton.stepping.execution_table import Entry, ExecutionTable
from pentagrid.geometry.cells import Cell, parse_cell
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.run import ScenarioRun


class Difference(NamedTuple):
    """An entry of a table at which the automaton follows another rule than the paper's."""

    cell: Cell
    time: int
    expected: int
    found: Entry


@dataclass(frozen=True)
class PaperRun:
    """One run of the paper. Step `offset` of the scenario is the paper's time `times[0]`."""

    scenario: str
    table: int
    offset: int
    times: range
    #: The rule numbers that the paper prints.
    rows: Mapping[Cell, tuple[int, ...]]
    #: The labels that the paper prints in place of the right ones.
    printed_as: Mapping[Cell, Cell]

    def play(self) -> ExecutionTable:
        """The same table, from running the scenario."""
        simulation = ScenarioRun(load_bundled(self.scenario))
        simulation.advance(self.offset)
        return ExecutionTable.record(simulation, self.rows, len(self.times), self.times[0])


@cache
def paper_runs() -> tuple[PaperRun, ...]:
    """The 29 runs, in the paper's order."""
    data = json.loads(files("pentagrid.assets").joinpath("executions.json").read_bytes())
    return tuple(
        PaperRun(
            run["scenario"],
            run["table"],
            run["offset"],
            range(run["times"][0], run["times"][1] + 1),
            {parse_cell(name): tuple(row) for name, row in run["rows"].items()},
            {parse_cell(a): parse_cell(b) for a, b in run.get("printed_as", {}).items()},
        )
        for run in data
    )
