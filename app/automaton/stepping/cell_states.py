"""The states of many cells, as sorted arrays: nine bytes a cell.

>>> cells = CellStates.of({7: 2, 3: 1, 10**30: 1})
>>> len(cells), cells[7], cells.at(np.array([3, 4, 7])).tolist()
(3, 2, [1, 0, 2])
"""

from collections.abc import ItemsView, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.automaton.states import State
from pentagrid.geometry.arrays import Cells
from pentagrid.geometry.cells import Cell

States: TypeAlias = NDArray[np.uint8]

FAR = 1 << 62  # cells from here on are held as Python integers


class CellRun(NamedTuple):
    """Cells in increasing order, and the state of each."""

    cells: Cells
    states: States

    def where(self, which: slice | NDArray[np.bool_] | NDArray[np.intp]) -> "CellRun":
        """Some of them."""
        return CellRun(self.cells[which], self.states[which])

    def at(self, cells: Cells) -> States:
        """The state of each of some cells, and 0 for those that are not here."""
        if not len(self.cells):
            return np.zeros(len(cells), np.uint8)
        places = np.searchsorted(self.cells, cells).clip(max=len(self.cells) - 1)
        found: States = self.states[places] * (self.cells[places] == cells)
        return found


class CellStates(Mapping[Cell, State]):
    """The cells that are not in the ground state. It never changes, so it is its own snapshot."""

    def __init__(self, runs: Iterable[CellRun] = ()) -> None:
        """From runs that follow one another in increasing order."""
        near = [_NONE]
        far = [_NONE]
        for run in runs:
            run = run if run.states.all() else run.where(run.states > 0)
            cut = int(np.searchsorted(run.cells, FAR))
            near.append(run.where(slice(cut)))
            far.append(run.where(slice(cut, None)))
        #: The cells that fit in int64, and the rest.
        self.runs = self._near, self._far = _joined(near, np.int64), _joined(far, object)

    @staticmethod
    def of(cells: Mapping[Cell, State]) -> "CellStates":
        """These cells, without those in the ground state."""
        return cells if isinstance(cells, CellStates) else CellStates([_sorted(cells)])

    def at(self, cells: Cells) -> States:
        """The state of each of an array of cells. Costs their number, not the population."""
        if cells.dtype != object:
            return self._near.at(cells)
        near = cells < FAR
        found = np.zeros(len(cells), np.uint8)
        found[near] = self._near.at(cells[near].astype(np.int64))
        found[~near] = self._far.at(cells[~near])
        return found

    def painted(self, cells: Mapping[Cell, State]) -> "CellStates":
        """These cells with some set to other states, the ground included. Costs a copy."""
        paint = _sorted(cells)
        runs = []
        cut = int(np.searchsorted(paint.cells, FAR))
        for old, part in zip(self.runs, (slice(cut), slice(cut, None)), strict=True):
            new = paint.cells[part].astype(old.cells.dtype)
            states = paint.states[part]
            places = np.searchsorted(old.cells, new)
            known = old.at(new) > 0
            kept = old.states.copy()
            kept[places[known]] = states[known]
            runs.append(
                CellRun(
                    np.insert(old.cells, places[~known], new[~known]),
                    np.insert(kept, places[~known], states[~known]),
                )
            )
        return CellStates(runs)

    def changes_from(self, before: "CellStates") -> dict[Cell, State]:
        """The cells whose state is not the one in `before`, with their states here."""
        changes: dict[Cell, State] = {}
        for old, new in zip(before.runs, self.runs, strict=True):
            changes |= dict.fromkeys(old.cells[new.at(old.cells) == 0].tolist(), 0)
            changes.update(_pairs(new.where(old.at(new.cells) != new.states)))
        return changes

    def differences(self, other: "CellStates") -> int:
        """At least how many cells differ. Where the sizes tell that many do, it costs nothing."""
        gap = abs(len(self) - len(other))
        if gap > len(self) // 10:
            return gap
        pairs = zip(self.runs, other.runs, strict=True)
        return sum(int((old.at(new.cells) != new.states).sum()) for new, old in pairs)

    @cached_property
    def nbytes(self) -> int:
        """About how much memory it takes."""
        largest: int = self._far.cells[-1] if len(self._far.cells) else 0
        return 9 * len(self) + len(self._far.cells) * (32 + largest.bit_length() // 7)

    def items(self) -> ItemsView[Cell, State]:
        return dict(chain.from_iterable(map(_pairs, self.runs))).items()

    def __getitem__(self, cell: Cell) -> State:
        cells, states = self._near if cell < FAR else self._far
        place = cells.searchsorted(cell)
        if place == len(cells) or cells[place] != cell:
            raise KeyError(cell)
        return int(states[place])

    def __iter__(self) -> Iterator[Cell]:
        return chain(self._near.cells.tolist(), self._far.cells.tolist())

    def __len__(self) -> int:
        return len(self._near.cells) + len(self._far.cells)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CellStates):
            return super().__eq__(other)
        return self is other or all(map(np.array_equal, chain(*self.runs), chain(*other.runs)))

    def __hash__(self) -> int:
        return hash((len(self), int(self._near.cells.sum())))

    def __repr__(self) -> str:
        return f"<{len(self):,} cells>"


_NONE = CellRun(np.zeros(0, np.int64), np.zeros(0, np.uint8))


def _sorted(cells: Mapping[Cell, State]) -> CellRun:
    keys = np.fromiter(cells, np.int64 if max(cells, default=0) < FAR else object, len(cells))
    return CellRun(keys, np.fromiter(cells.values(), np.uint8, len(cells))).where(keys.argsort())


def _joined(runs: list[CellRun], kind: type) -> CellRun:
    cells, states = zip(*runs, strict=True)
    return CellRun(np.concatenate(cells, dtype=kind, casting="unsafe"), np.concatenate(states))


def _pairs(run: CellRun) -> Iterator[tuple[Cell, State]]:
    return zip(run.cells.tolist(), run.states.tolist(), strict=True)
