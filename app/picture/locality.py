"""What lies round the camera's cell, by slot. Each thing is looked up when first seen."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from pentagrid.automaton.rules.ruleset import Memo, RuleSet
from pentagrid.automaton.states import WHITE
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Indices
from pentagrid.geometry.surroundings import Surroundings
from pentagrid.picture import intended_paths
from pentagrid.picture.description import Bytes
from pentagrid.railway.parts import Part, ways_on
from pentagrid.scenario.run import ScenarioRun

_UNKNOWN = -1


class Locality:
    """The states, track and parts of the cells within `radius` side-steps of the camera's.

    A cell is asked for by its slot in `around`. A `previous` locality lends what has not changed.
    """

    def __init__(
        self,
        simulation: ScenarioRun,
        around: Surroundings,
        radius: int,
        previous: "Locality | None" = None,
    ) -> None:
        self.simulation = simulation
        self.centre = around.centre
        self.radius = radius
        self.around = around
        self.patch = simulation.railway.near(around.centre, radius)
        self._known: dict[str, NDArray[np.int16]] = {}
        self._changes: tuple[int, dict[Cell, int]] = (-1, {})
        # A listed railway has one patch, however large: indexing it again would cost its size.
        same = previous is not None and previous.patch is self.patch
        self.index: PartIndex = previous.index if previous and same else PartIndex(self.patch.parts)

    def states(self, slots: Indices) -> Bytes:
        """The present state of the cell in each slot."""
        if self.simulation.can.hold_cells:
            return self.simulation.held().at(self.around.array(slots))
        start = self.patch.cells.get
        self._look_up("states", slots, lambda cells: [start(c, WHITE) for c in cells])
        if self._changes[0] != self.simulation.step:
            self._changes = self.simulation.step, self.simulation.changes(self.centre, self.radius)
        states = self._known["states"].astype(np.uint8)
        for cell, state in self._changes[1].items():
            slot = self.around.slots.get(cell)
            if slot is not None:
                states[slot] = state
        return states[slots]

    def on_track(self, slots: Indices) -> NDArray[np.bool_]:
        """Whether a locomotive, or an intended run, goes through the cell in each slot."""
        intent = self.simulation.scenario.intent
        on_paths = intended_paths.ways_on(intent) if intent else self.patch.onward
        in_parts = self.index.owners

        def read(cells: list[Cell]) -> list[int]:
            return [cell in on_paths or cell in in_parts for cell in cells]

        return self._look_up("track", slots, read).astype(np.bool_)

    def sectors(self, slots: Indices) -> Bytes:
        """The sector of the cell in each slot, from 1, and 0 for the centre."""
        sector = self.around.tiling.sector
        return self._look_up("sectors", slots, lambda cells: list(map(sector, cells)))

    def unlisted(self, slots: Indices) -> NDArray[np.bool_]:
        """Whether no rule covers each now. The slots must lie within `radius - 2`."""
        automaton = self.simulation.automaton
        if automaton.rules.total or self.simulation.scenario.lists_only_changes:
            return np.zeros(len(slots), np.bool_)
        # A slot's sides are its cell's in another rotation, which the rules do not mind.
        groups = np.c_[slots, self.around.template.neighbours(slots, automaton.rules.sides_only)]
        whole = np.asarray((groups >= 0).all(axis=1))
        groups = groups[whole]
        words = self.states(groups.ravel()).view(f"V{groups.shape[1]}").tolist()
        whole[whole] = list(map(_lacking(automaton.rules).__getitem__, words))
        return whole

    def onward(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells that a locomotive goes to from this one."""
        after = self.patch.onward.get(cell)
        if after is not None:
            return (after,)
        return self.index.onward.get(cell, ())

    def _look_up(self, name: str, slots: Indices, read: Callable[[list[Cell]], list[int]]) -> Bytes:
        known = self._known.get(name, np.zeros(0, np.int16))
        more = len(self.around.template) - len(known)
        if more:
            known = self._known[name] = np.append(known, np.full(more, _UNKNOWN, np.int16))
        values = known.take(slots)
        is_missing = values == _UNKNOWN
        if is_missing.any():
            missing = slots[is_missing]
            known[missing] = read(self.around.array(missing).tolist())
            values = known.take(slots)
        return values.astype(np.uint8)


@lru_cache(maxsize=2)
def _lacking(rules: RuleSet) -> Memo[bytes, bool]:
    """Whether no rule is listed, for the states of a neighbourhood."""
    return Memo(lambda states: rules.match(states) is None)


class PartIndex:
    """The parts of a patch by their cells, worked out only if an overlay asks."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts

    @cached_property
    def owners(self) -> dict[Cell, Part]:
        """The part that each of the parts' track cells belongs to."""
        return {cell: part for part in self._parts for cell in part.track}

    @cached_property
    def onward(self) -> dict[Cell, tuple[Cell, ...]]:
        """Where a locomotive goes from each of those cells."""
        return ways_on(self._parts)
