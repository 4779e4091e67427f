"""A cellular automaton as one value, and the paper's.

>>> automaton = paper_automaton()
>>> str(automaton.tiling), [state.name for state in automaton.states]
('{5,4}', ['white', 'blue', 'red'])
>>> automaton.rule_for([0] * 11).number
1
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from pentagrid.automaton.kit import Kit, paper_kit
from pentagrid.automaton.rules import Rule, Rules, encode, paper_rules
from pentagrid.automaton.states import PAPER_STATES, NamedState, State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import PENTAGRID, Tiling


@dataclass(frozen=True)
class CellularAutomaton:
    """A tiling, a neighbourhood, states and rules. State 0 is the ground: all but finitely many
    cells, or all but those of a railway, are in it.
    """

    tiling: Tiling
    neighbourhood: Literal["moore", "sides"]
    states: tuple[NamedState, ...]
    rules: Rules
    #: The track and parts that its scenarios may use, if it has any.
    kit: Kit | None = None

    def neighbours(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells that a cell sees, in the order of the rules."""
        if self.neighbourhood == "sides":
            return self.tiling.sides(cell)
        return self.tiling.neighbours(cell)

    def rule_for(self, states: Sequence[State]) -> Rule | None:
        """The rule for a cell's state and then its neighbours', or None if none is listed."""
        return self.rules.find(encode(states))


@cache
def paper_automaton() -> CellularAutomaton:
    """Margenstern's three-state automaton on the pentagrid."""
    return CellularAutomaton(PENTAGRID, "moore", PAPER_STATES, paper_rules(), paper_kit())
