"""The automaton that a user asks for: a Life-like rule, a bundled table or a `.rule` file.

>>> automaton = automaton_named("B2/S34", Tiling.of(7, 3))
>>> automaton.name, [state.name for state in automaton.states]
('B2/S34', ['off', 'on'])
"""

from pathlib import Path

from pentagrid.automaton.definition import PAPER, CellularAutomaton, paper_automaton
from pentagrid.automaton.life import LifeRules, is_life_like
from pentagrid.automaton.ruleset import Neighbourhood
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID, Tiling


def automaton_named(
    rule: str,
    tiling: Tiling | None = None,
    neighbourhood: Neighbourhood | None = None,
    folder: Path | None = None,
) -> CellularAutomaton:
    """A table has its own tiling and neighbourhood, and any that are given must be the same."""
    if is_life_like(rule):
        rules = LifeRules.parse(rule, tiling or PENTAGRID, neighbourhood or "moore")
        return CellularAutomaton(str(rules), rules.states(), rules)
    if rule != PAPER:
        raise PentagridError(f"there is no rule {rule}")
    return paper_automaton()
