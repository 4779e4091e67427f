"""Random fills, as the editor and the census make them.

>>> random_fill(range(6), states=[1], density=0.5, seed=1)
{0: 1, 1: 0, 2: 0, 3: 1, 4: 1, 5: 1}
"""

from collections.abc import Iterable, Sequence
from random import Random

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell

MAX_FILL = 20_000


def soup_states(rules: RuleSet) -> Sequence[State]:
    """The states that a fill is made of. Under Generations, only the cells that are on count."""
    return [1] if rules.only_counts else range(1, rules.state_count)


def random_fill(
    cells: Iterable[Cell], states: Sequence[State], density: float, seed: int
) -> dict[Cell, State]:
    """For each cell one of `states`, with the chance `density`, and otherwise the ground state."""
    draw = Random(seed).random  # the one method whose results every Python keeps
    fill = {}
    for cell in cells:
        lot = draw() / (density or 1e-99)  # if it is below 1, it also picks the state
        fill[cell] = states[int(lot * len(states))] if lot < 1 else 0
    return fill
