"""Why a cell does what it does: its rule, in words, and the neighbours that decide.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> from pentagrid.automaton.finite import FiniteConfiguration
>>> facts = CellFacts.of(Simulation(paper_automaton(), FiniteConfiguration({0: 1})), 0)
>>> facts.fate, facts.rule.number
('is blue and stays blue', 2)
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import Rule
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.simulation import Simulation
from pentagrid.geometry.cells import Cell


@dataclass(frozen=True)
class CellFacts:
    """A cell and then its neighbours, their states, and the rule that applies."""

    cells: tuple[Cell, ...]
    states: tuple[State, ...]
    rule: Rule | None
    automaton: CellularAutomaton

    @classmethod
    def of(
        cls, simulation: Simulation, cell: Cell, reader: Callable[[Cell], State] | None = None
    ) -> Self:
        """Explain a cell at the present step. One `reader` for many cells is quicker."""
        automaton = simulation.automaton
        cells = cell, *automaton.neighbours(cell)
        states = tuple(map(reader or simulation.reader(cell, 2), cells))
        return cls(cells, states, automaton.rule_for(states), automaton)

    @property
    def next_state(self) -> State:
        """What the cell will be."""
        return self.rule.next_state if self.rule else self.states[0]

    @cached_property
    def deciding(self) -> dict[int, tuple[State, State]]:
        """The neighbours, from 1, that alone could change the result.

        Each has a state in which it would, and what the cell would then become.
        """
        found = {}
        states = self.states
        rules = self.automaton.rules
        for k in range(1, len(states)):
            for other in range(rules.state_count):
                after = rules.next_state((*states[:k], other, *states[k + 1 :]))
                if after != self.next_state:
                    found[k] = other, after
                    break
        return found

    @property
    def fate(self) -> str:
        """Its state and its next one, as words that follow "The cell"."""
        return f"is {self._name(self.states[0])} and {self._outcome(self.next_state)}"

    @property
    def verdict(self) -> str:
        """The rule, as a sentence."""
        rule = self.rule
        outcome = self._outcome(self.next_state)
        if not rule:
            return f"No rule is listed for this neighbourhood, so the cell {outcome}."
        if not rule.place:
            return f"The cell {rule}, so it {outcome}."
        turned = "" if rule.neighbours == self.states[1:] else ", turned to fit"
        return f"Rule {rule.number} ({rule.place}{turned}): the cell {outcome}."

    @property
    def reason(self) -> str:
        """How many neighbours decide, as a sentence."""
        count = len(self.deciding)
        if not count:
            return "No neighbour decides: change any one, and the result is the same."
        if count == 1:
            return f"The marked neighbour decides. {self.what_if(*self.deciding)}"
        who = "All the" if count == len(self.states) - 1 else f"The {count} marked"
        return f"{who} neighbours decide: change any one, and the result can differ."

    def what_if(self, neighbour: int) -> str:
        """What a change of one neighbour would do, as a sentence."""
        if neighbour not in self.deciding:
            return "Its state makes no difference."
        other, after = self.deciding[neighbour]
        return f"If it were {self._name(other)}, the cell would be {self._name(after)} next."

    def _name(self, state: State) -> str:
        return self.automaton.states[state].name

    def _outcome(self, after: State) -> str:
        return f"{'stays' if after == self.states[0] else 'turns'} {self._name(after)}"
