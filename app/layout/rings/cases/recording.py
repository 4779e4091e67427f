"""What all cases share: a table that notes what it is asked, a plain stepper, and failures.

>>> from pentagrid.automaton.rules.paper import paper_rules
>>> rules = RecordingRules(paper_rules())
>>> rules.changes({0: 1}, [0], "one blue cell")
{}
>>> len(rules.first_met), rules.unlisted()
(3, {})

The stepper here is the definition of a cellular automaton and no more. It shares nothing with
`World`, so the cases do not rest on the shortcuts that they justify.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import WHITE, State
from pentagrid.geometry.cells import CENTRE, Cell, neighbours, short_name
from pentagrid.geometry.numerals import short_count


class CaseFailedError(Exception):
    """Something goes wrong in a `case`: if a `cell` is given, then there, and at a `step`.

    `start` has the non-white cells of the case at `start_step`, if they can be listed.
    """

    def __init__(
        self,
        case: str,
        cause: str,
        cell: Cell | None = None,
        step: int = 0,
        start: Mapping[Cell, State] | None = None,
        start_step: int = 0,
    ) -> None:
        if cell is not None:
            cause = f"at step {short_count(step)}, the cell {short_name(cell)} {cause}"
        super().__init__(f"{case}: {cause}")
        self.case = case
        self.cell = cell
        self.step = step
        self.start = start
        self.start_step = start_step


class Meeting(NamedTuple):
    """The case in which a neighbourhood was first met, its group, and the cell that saw it."""

    case: str
    group: str
    cell: Cell


@lru_cache(maxsize=4096)
def around(cell: Cell) -> tuple[Cell, ...]:
    """A cell and then its ten neighbours."""
    return (cell, *neighbours(cell))


def within(steps: int, cells: Iterable[Cell]) -> set[Cell]:
    """The cells that are at most so many Moore `steps` from any of `cells`."""
    found = set(cells)
    newest = found
    for _ in range(steps):
        newest = {other for cell in newest for other in around(cell)} - found
        found = found | newest
    return found


def at_centre(seen: Seen) -> dict[Cell, State]:
    """The non-white cells that give `0(0)` this neighbourhood."""
    return {cell: s for cell, s in zip(around(CENTRE), seen, strict=True) if s != WHITE}


def seen_by(cell: Cell, cells: Mapping[Cell, State]) -> Seen:
    """The neighbourhood of a cell, when all but `cells` are white."""
    return tuple([cells.get(other, WHITE) for other in around(cell)])


class RecordingRules:
    """A table, and where each neighbourhood that it was asked about was first met."""

    def __init__(self, table: RuleTable) -> None:
        self.table = table
        #: The group of the cases that are being run, such as "rings".
        self.group = ""
        self.first_met: dict[Seen, Meeting] = {}
        self._results: dict[Seen, State] = {}

    def next_state(self, seen: Seen, case: str, cell: Cell) -> State:
        """What becomes of a `cell` that has this neighbourhood in some `case`."""
        result = self._results.get(seen)
        if result is None:
            result = self.table.next_state(seen)
            self._results[seen] = result
            self.first_met[seen] = Meeting(case, self.group, cell)
        return result

    def changes(
        self, cells: Mapping[Cell, State], changed: Iterable[Cell], case: str
    ) -> dict[Cell, State]:
        """The new states that one step gives, if only the `changed` cells were not still before."""
        changes = {}
        for cell in sorted(within(1, changed)):
            seen = seen_by(cell, cells)
            after = self.next_state(seen, case, cell)
            if after != seen[0]:
                changes[cell] = after
        return changes

    def unlisted(self) -> dict[Seen, Meeting]:
        """One rotation of each neighbourhood that was met and has no rule, in the order met."""
        found: dict[Seen, Meeting] = {}
        for seen, meeting in self.first_met.items():
            if self.table.match(seen) is None:
                found.setdefault(self.table.canonical(seen), meeting)
        return found
