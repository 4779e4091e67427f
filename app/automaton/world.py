"""A finite configuration stepped under the rules.

    >>> world = World({0: 1})  # one blue cell
    >>> world.run(10), world.at_rest, world.state(0)
    (0, True, 1)

Each cell near a non-white one has a slot that holds its neighbourhood's code. A change adds to
eleven codes, and only those are looked up again, so a step costs what changes, not what exists.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypeAlias

from pentagrid.automaton.rules import Rule, Rules, paper_rules
from pentagrid.automaton.states import WHITE, State
from pentagrid.geometry.cells import Cell, facing

# The slots that see a cell, and what each gains when the cell's state changes by -2 to 2.
_Links: TypeAlias = tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]


@cache
def _gains(places: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    weights = (1, *(3 ** (place + 1) for place in places))
    return tuple(tuple(change * weight for weight in weights) for change in (0, 1, 2, -2, -1))


@cache
def _shared_codes() -> list[int]:
    """One object for each code. A large world then reads a few that stay in the processor's
    cache, instead of a million scattered ones.
    """
    return list(range(3**11))


class World:
    """The cells of `start`, and white everywhere else. Building it costs the size of `start`."""

    def __init__(self, start: Mapping[Cell, State], rules: Rules | None = None) -> None:
        self.start = start
        self.rules = rules or paper_rules()
        self._slots: dict[Cell, int] = {}
        self._cells: list[Cell] = []
        self._codes: list[int] = []
        self._links: list[_Links | None] = []
        self._moved: dict[int, int] = {}  # slot: its state minus its state in `start`
        self._watched: set[int] = set()
        self._last: list[tuple[int, int]] = []
        shared = _shared_codes()
        for cell, state in start.items():
            near, gains = self._links_of(cell)
            for slot, gain in zip(near, gains[state], strict=True):
                self._codes[slot] = shared[self._codes[slot] + gain]
        self._due = self._due_among(range(len(self._codes)))

    @property
    def at_rest(self) -> bool:
        """Whether no cell will ever change again."""
        return not self._due

    def state(self, cell: Cell) -> State:
        """The cell's present state."""
        return self._code(cell) % 3

    def rule(self, cell: Cell) -> Rule | None:
        """The rule that applies to the cell now, or None where the table lists none."""
        return self.rules.find(self._code(cell))

    def unlisted(self) -> list[Cell]:
        """The cells that no rule covers now. Costs the size of the world."""
        find = self.rules.find
        return [c for c, code in zip(self._cells, self._codes, strict=True) if not find(code)]

    def changes(self) -> dict[Cell, State]:
        """The cells whose state is not the one in `start`. Costs their number."""
        return {self._cells[slot]: self._codes[slot] % 3 for slot in self._moved}

    def cells(self) -> dict[Cell, State]:
        """Every non-white cell."""
        return {c: s for c, s in {**self.start, **self.changes()}.items() if s != WHITE}

    def last_changed(self) -> list[Cell]:
        """The cells that the latest step changed."""
        return [self._cells[slot] for slot, _ in self._last]

    def prepare(self, cells: Iterable[Cell]) -> None:
        """Work out these cells' adjacency now, so that their first change is as fast as any."""
        for cell in cells:
            self._link(self._slot(cell))

    def watch(self, cell: Cell) -> None:
        """Make `run` return after any step that changes this cell."""
        self._watched.add(self._slot(cell))

    def paint(self, cells: Mapping[Cell, State]) -> None:
        """Set states from outside the rules."""
        slots = {self._slot(cell): state for cell, state in cells.items()}
        waiting = [slot for slot, _ in self._due]
        self._due = [(slot, state - self._codes[slot] % 3) for slot, state in slots.items()]
        self.run(1)
        self._due = self._due_among({*waiting, *(slot for slot, _ in self._due)})
        self._last = []

    def restore(self, changes: Mapping[Cell, State]) -> None:
        """Go back, or forward, to the moment at which `changes()` gave this."""
        self.paint({cell: self.start.get(cell, WHITE) for cell in self.changes()} | dict(changes))

    def run(self, steps: int) -> int:
        """Take up to `steps` steps; say how many. Rest, or a watched change, ends it early."""
        codes, links, moved, watched = self._codes, self._links, self._moved, self._watched
        table, due, last = self.rules.changes, self._due, self._last
        done, seen, shared = 0, False, _shared_codes()
        while due and done < steps and not seen:
            stirred: set[int] = set()
            for slot, change in due:
                near, gains = links[slot] or self._link(slot)
                for other, gain in zip(near, gains[change]):  # noqa: B905 - the hot loop
                    code = codes[other] = shared[codes[other] + gain]
                    if table[code]:
                        stirred.add(other)
                if total := moved.pop(slot, 0) + change:
                    moved[slot] = total
                if slot in watched:
                    seen = True
            last, due = due, [(s, change) for s in stirred if (change := table[codes[s]])]
            done += 1
        self._due, self._last = due, last
        return done

    def _code(self, cell: Cell) -> int:
        slot = self._slots.get(cell)
        return 0 if slot is None else self._codes[slot]

    def _slot(self, cell: Cell) -> int:
        slot = self._slots.get(cell)
        if slot is None:
            slot = self._slots[cell] = len(self._cells)
            self._cells.append(cell)
            self._codes.append(0)
            self._links.append(None)
        return slot

    def _links_of(self, cell: Cell) -> _Links:
        around, places = facing(cell)
        return tuple(map(self._slot, (cell, *around))), _gains(places)

    def _link(self, slot: int) -> _Links:
        links = self._links[slot] = self._links_of(self._cells[slot])
        return links

    def _due_among(self, slots: Iterable[int]) -> list[tuple[int, int]]:
        table, codes = self.rules.changes, self._codes
        return [(slot, table[codes[slot]]) for slot in slots if table[codes[slot]]]
