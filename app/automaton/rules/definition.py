"""A cellular automaton as one value, and the paper's.

>>> automaton = paper_automaton()
>>> str(automaton.tiling), [state.name for state in automaton.states]
('{5,4}', ['white', 'blue', 'red'])
>>> automaton.rule_for([0] * 11).number, automaton.state_named("Red")
(1, 2)
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import Neighbourhood, Rule, RuleSet
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.states import PAPER_STATES, STATE_NAMES, NamedState, State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import fold, quoted, suggestion

#: The name of the paper's automaton.
PAPER = "paper"


@dataclass(frozen=True)
class CellularAutomaton:
    """Rules on a tiling, and their states. State 0 is the ground, which stays among its like."""

    #: A Life-like rule as it is written, or the name of a table.
    name: str
    states: tuple[NamedState, ...]
    rules: RuleSet
    #: The user's file that the rules were read from, if they were.
    path: Path | None = None
    #: What the author of the rules should be told: a line for each thing.
    cautions: tuple[str, ...] = ()
    #: What a table's file says of it, such as whose it is.
    note: str = ""

    @property
    def tiling(self) -> Tiling:
        """The tiling that the rules are for."""
        return self.rules.tiling

    @property
    def neighbourhood(self) -> Neighbourhood:
        """Whether a cell sees all that touch it, or only those across its sides."""
        return self.rules.neighbourhood

    @property
    def table(self) -> RuleTable:
        """The rules, for work that needs them listed. Raises PentagridError if they are not."""
        if not isinstance(self.rules, RuleTable):
            raise PentagridError(f"the rule {quoted(self.name)} is not a table")
        return self.rules

    @property
    def is_paper(self) -> bool:
        """Whether every neighbourhood has the result that the paper's rules give it."""
        return self.rules.same_as(paper_rules())

    def neighbours(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells that a cell sees, in the order of the rules."""
        return self.tiling.sides(cell) if self.rules.sides_only else self.tiling.neighbours(cell)

    def rule_for(self, states: Sequence[State]) -> Rule | None:
        """The rule for a cell's state and then its neighbours', or None if none is listed."""
        return self.rules.match(states)

    def state_named(self, name: str | int) -> State:
        """The state with a name, a letter or a number. Raises ValueError with the cause."""
        wanted = fold(str(name))
        names = [s.name for s in self.states]
        letters = [s.letter for s in self.states]
        papers = STATE_NAMES if self.rules.fits(paper_rules()) else ()
        for words in (range(len(self.states)), names, letters, papers):
            folded = [fold(str(word)) for word in words]
            if wanted in folded:
                return folded.index(wanted)
        if wanted.lstrip("-").isdigit():
            raise ValueError(f"the states are numbered from 0 to {len(self.states) - 1}")
        raise ValueError(f"no state is called {quoted(wanted)}: {suggestion(wanted, names)}")

    def cells_by_state(self, cells: Mapping[Cell, State]) -> dict[str, list[str]]:
        """The names of some cells, in order, under the names of their states, as in a file."""
        lists: dict[str, list[str]] = {}
        for cell in sorted(cells, key=lambda cell: (cells[cell], cell)):
            lists.setdefault(self.states[cells[cell]].name, []).append(self.tiling.cell_name(cell))
        return lists


@cache
def paper_automaton() -> CellularAutomaton:
    """Margenstern's three-state automaton on the pentagrid."""
    note = "Margenstern's three-state automaton on the pentagrid, arXiv:1510.09129."
    return CellularAutomaton(PAPER, PAPER_STATES, paper_rules(), note=note)
