"""Setting cells by hand, as changes to the `[cells]` and `[painted]` tables of a file.

>>> from pentagrid.geometry.tiling import PENTAGRID
>>> random_fill(PENTAGRID.ball(0, 1), states=[1], density=0.5, seed=1)
{0: 1, 1: 0, 2: 0, 3: 1, 4: 1, 5: 1}
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from random import Random

from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario.edit.draft import TomlDraft
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import entries_of


def paint(
    draft: TomlDraft,
    loaded: Loaded,
    cells: Mapping[Cell, State],
    step: int,
    beneath: Callable[[Cell], State | None],
) -> None:
    """Write cells down, but for those that hold the state anyway. Later paint is dropped."""
    automaton, tiling = loaded.scenario.automaton, loaded.scenario.tiling
    table = None if step else loaded.top.get("cells")
    for key, painted in entries_of(loaded.top, "painted").items():
        if (when := painted.child(key, key).count()) > step:
            draft.delete(painted.path)
        elif when == step:
            table = painted
    path = table.path if table else ("painted", to_digits(step)) if step else ("cells",)
    keys = dict(enumerate(state.name for state in automaton.states))
    for name, listed in (table.entries() if table else {}).items():
        keys[automaton.state_named(name)] = str(listed.path[-1])
        old = {k for k, cell in enumerate(listed.cells(tiling)) if cell in cells}
        if old and isinstance(listed.value, list):
            draft.remove(listed.path, old)
        elif old:
            draft.delete(listed.path)
    for state in sorted(set(cells.values())):
        if new := [cell for cell in cells if cells[cell] == state != beneath(cell)]:
            draft.extend((*path, keys[state]), map(tiling.cell_name, new))


def random_fill(
    cells: Iterable[Cell], states: Sequence[State], density: float, seed: int
) -> dict[Cell, State]:
    """For each cell one of `states`, with the chance `density`, and otherwise the ground state."""
    draw = Random(seed).random  # the one method whose results every Python keeps
    return {
        cell: states[int(lot * len(states))] if (lot := draw() / (density or 1e-99)) < 1 else 0
        for cell in cells
    }
