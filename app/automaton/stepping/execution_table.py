"""Execution tables, as in the paper: the rule that each of some cells follows at each step.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> from pentagrid.automaton.finite import FiniteConfiguration
>>> simulation = Simulation(paper_automaton(), FiniteConfiguration({}))
>>> ExecutionTable.record(simulation, [0], steps=3).by_name()
{'0(0)': [1, 1, 1]}
"""

import csv
import io
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self, TypeAlias

from pentagrid.automaton.stepping.simulation import Simulation
from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import PENTAGRID, Tiling

MAX_ENTRIES = 1_000_000

#: A rule's number, or the like of "B2" under a Life-like rule; None where no rule is listed.
Entry: TypeAlias = int | str | None


@dataclass(frozen=True)
class ExecutionTable:
    """For each cell a rule's label at each time, or None where no rule is listed."""

    times: range
    rows: Mapping[Cell, tuple[Entry, ...]]
    #: The places, as cell and time, at which a state changes.
    changing: frozenset[tuple[Cell, int]] = frozenset()
    tiling: Tiling = PENTAGRID

    @classmethod
    def record(
        cls, simulation: Simulation, cells: Iterable[Cell], steps: int, first: int | None = None
    ) -> Self:
        """Run on for `steps` steps. The columns are headed from `first`, or the present step."""
        rows: dict[Cell, list[Entry]] = {cell: [] for cell in cells}
        if steps * max(len(rows), 1) > MAX_ENTRIES:
            raise TooLargeError(f"a table has at most {MAX_ENTRIES:,} entries (cells times steps)")
        first = simulation.step if first is None else first
        changing = set()
        for time in range(first, first + steps):
            for cell, row in rows.items():
                rule = simulation.rule(cell)
                row.append(rule.label if rule else None)
                if rule and rule.next_state != rule.state:
                    changing.add((cell, time))
            simulation.advance()
        return cls(
            range(first, first + steps),
            {cell: tuple(row) for cell, row in rows.items()},
            frozenset(changing),
            simulation.automaton.tiling,
        )

    def by_name(self) -> dict[str, list[Entry]]:
        """The rows under the names of their cells."""
        return {self.tiling.cell_name(cell): list(row) for cell, row in self.rows.items()}

    def json(self) -> str:
        """`{cell: [rule numbers]}`, with null where no rule is listed."""
        return json.dumps(self.by_name()) + "\n"

    def csv(self, spreadsheet: bool = False) -> str:
        """A row for each cell, under a row of times. An unlisted neighbourhood is empty.

        For a `spreadsheet`, a walk such as `@1.2` is marked as text, lest it be run as a formula.
        """
        out = io.StringIO()
        writer = csv.writer(out, lineterminator="\n")
        writer.writerow(["cell", *map(to_digits, self.times)])
        for name, row in self.by_name().items():
            as_text = spreadsheet and name.startswith("@")
            writer.writerow([f"'{name}" if as_text else name, *row])
        return out.getvalue()

    def text(self) -> str:
        """Aligned columns, with a dash where no rule is listed."""
        times = list(map(to_digits, self.times))
        lines = [("", times)]
        for cell, row in self.rows.items():
            entries = ["-" if entry is None else str(entry) for entry in row]
            lines.append((self.tiling.short_name(cell), entries))
        left = max(len(name) for name, _ in lines)
        width = max([3, *(len(entry) for _, row in lines for entry in row)]) + 2
        return "".join(
            name.ljust(left) + "".join(entry.rjust(width) for entry in row) + "\n"
            for name, row in lines
        )

    def latex(self, columns: int = 10) -> str:
        """Tabulars of up to `columns` times that need no package. Changes of state are bold."""
        blocks = []
        for start in range(0, max(len(self.times), 1), columns):
            times = self.times[start : start + columns]
            lines = [rf"\begin{{tabular}}{{l|{'r' * len(times)}}}"]
            lines.append(" & ".join(["", *map(to_digits, times)]) + r" \\ \hline")
            for cell in self.rows:
                name = self.tiling.short_name(cell).replace("…", r"\ldots{}")
                entries = (self._latex_entry(cell, time) for time in times)
                lines.append(" & ".join([name, *entries]) + r" \\")
            blocks.append("\n".join([*lines, r"\end{tabular}", ""]))
        return "\\par\\medskip\n".join(blocks)

    def _latex_entry(self, cell: Cell, time: int) -> str:
        entry = self.rows[cell][time - self.times.start]
        if entry is None:
            return "--"
        return rf"\textbf{{{entry}}}" if (cell, time) in self.changing else str(entry)
