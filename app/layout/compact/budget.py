"""How much searching is allowed. It is counted in cells, not seconds, so layout is repeatable."""

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.geometry.cells import Cell, facing

_MOST_REMEMBERED = 100_000
_NEW_CELL = 4  # finding a cell's neighbours takes as long as so many steps of a search


class BudgetSpentError(Exception):
    """The search has looked at as many cells as it may."""


class Budget(dict[Cell, tuple[tuple[Cell, ...], tuple[int, ...]]]):
    """A count of work left, and `facing` remembered for the cells that it was spent on."""

    def __init__(self, work: int) -> None:
        self.left = work

    def __missing__(self, cell: Cell) -> tuple[tuple[Cell, ...], tuple[int, ...]]:
        stop_if_cancelled()
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self.spend(_NEW_CELL)
        found = self[cell] = facing(cell)
        return found

    def spend(self, work: int) -> None:
        """Raises BudgetSpentError once there is none left."""
        self.left -= work
        if self.left < 0:
            raise BudgetSpentError
