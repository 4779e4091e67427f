"""A configuration given cell by cell, and stepped under the rules throughout.

>>> from pentagrid.automaton.definition import paper_automaton
>>> FiniteConfiguration({0: 1}).start(paper_automaton()).at_rest
True
"""

from collections.abc import Hashable, Mapping
from typing import cast

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.motion import Happenings, Region
from pentagrid.automaton.states import State
from pentagrid.automaton.world import World
from pentagrid.geometry.cells import Cell


class FiniteConfiguration:
    """Some cells, with the ground state everywhere else."""

    def __init__(self, cells: Mapping[Cell, State]) -> None:
        self._whole = Region({cell: state for cell, state in cells.items() if state})

    def cells(self) -> Mapping[Cell, State]:
        """The cells that are not in the ground state."""
        return self._whole.cells

    def near(self, centre: Cell, radius: int) -> Region:
        """Everything, which costs nothing."""
        return self._whole

    def start(self, automaton: CellularAutomaton) -> "WorldMotion":
        """Set the cells in motion. Costs their number."""
        return WorldMotion(self.cells(), automaton)


class WorldMotion:
    """The `Motion` of one `World`."""

    plain_steps = 0

    def __init__(self, cells: Mapping[Cell, State], automaton: CellularAutomaton) -> None:
        self._world = World(cells, automaton.rules)

    @property
    def at_rest(self) -> bool:
        return self._world.at_rest

    def run(self, steps: int) -> tuple[int, Happenings]:
        return self._world.run(steps), []

    def mark(self) -> None:
        if changed := self._world.last_changed():
            self._world.watch(min(changed))

    def snapshot(self) -> Hashable:
        return frozenset(self._world.changes().items())

    def restore(self, snapshot: Hashable) -> None:
        self._world.restore(dict(cast(frozenset[tuple[Cell, State]], snapshot)))

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        return self._world.changes()
