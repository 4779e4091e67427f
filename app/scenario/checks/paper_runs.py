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

from pentagrid.automaton.stepping.execution_table import ExecutionTable
from pentagrid.geometry.cells import Cell, cell_name, parse_cell
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.run import ScenarioRun

#: Where the paper's text disagrees with its tables, which Pentagrid follows.
PROSE_ERRATA = (
    "The controller's colour is in the cell 1(1), where the text has 2(1).",
    "The sensor's setting track ends at 2(3), where the text has 2(5).",
)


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

    @property
    def size(self) -> int:
        """How many rule numbers the paper prints for it."""
        return len(self.rows) * len(self.times)

    def play(self) -> ExecutionTable:
        """The execution table for these cells and times that running the scenario gives."""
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


def corrected_labels() -> dict[int, dict[str, str]]:
    """For each table with rows that are labelled wrongly: each printed label, and what is meant."""
    tables: dict[int, dict[str, str]] = {}
    for run in paper_runs():
        for meant, printed in run.printed_as.items():
            tables.setdefault(run.table, {})[cell_name(printed)] = cell_name(meant)
    return tables
