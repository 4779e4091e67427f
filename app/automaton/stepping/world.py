"""A finite configuration, stepped change by change.

    >>> world = World({0: 1})  # one blue cell, under the paper's rules
    >>> world.run(10), world.at_rest, world.state(0)
    (0, True, 1)

Each cell near a live one has a slot that holds its neighbourhood's code. A change adds to the codes
round it, and only those are looked up again, so a step costs what changes, not what exists.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import islice
from math import inf
from typing import TypeAlias

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import Lookup, Memo, Rule, RuleSet
from pentagrid.automaton.states import State
from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell

# What each of the slots that see a cell gains, for each change in the value of the cell's state.
_Gains: TypeAlias = Mapping[int, tuple[int, ...]]
_Links: TypeAlias = tuple[tuple[int, ...], _Gains]

#: How many cells a world may come to know besides those at its start. A deep one counts as more.
MAX_SPREAD = 1_000_000
_SHARED = 3**11


@lru_cache(maxsize=4096)
def _gains(weights: tuple[int, ...], places: tuple[int, ...]) -> _Gains:
    seen = (weights[0], *(weights[place + 1] for place in places))
    return Memo(lambda change: tuple(change * weight for weight in seen))


@cache
def _shared_codes() -> list[int]:
    """One object for each code. A large world then reads a few that stay in the processor's
    cache, instead of a million scattered ones.
    """
    return list(range(_SHARED))


class World:
    """The cells of `start`, and the ground state everywhere else. Building it costs their number.

    If only the cells in or beside `stirring` can change at first, the rest cost nothing until a
    change comes near them. A call that fails or is interrupted leaves the cells as they were.
    """

    def __init__(
        self,
        start: Mapping[Cell, State],
        rules: RuleSet | None = None,
        stirring: Collection[Cell] | None = None,
    ) -> None:
        self.start, self._stirring = start, stirring
        self.rules = rules = rules or paper_rules()
        self._base = rules.state_count
        codes = 1 + max(rules.values) * sum(rules.weights)
        self._shared: Lookup = _shared_codes() if codes <= _SHARED else range(codes)
        self._slots: dict[Cell, int] = {}
        self._cells: list[Cell] = []
        self._watched: set[int] = set()
        self._last: list[tuple[int, int]] = []
        self._prepared: object = None
        self._unprepared: Iterator[tuple[int, int]] = iter(())
        #: How many cells have been looked at since the start.
        self.spread = 0
        self._build()
        self.spread, self.most_spread = 0, MAX_SPREAD

    @property
    def at_rest(self) -> bool:
        """Whether no cell will ever change again."""
        return not self._due

    @property
    def activity(self) -> int:
        """How many cells the next step changes."""
        return len(self._due)

    def state(self, cell: Cell) -> State:
        """The cell's present state."""
        slot = self._slots.get(cell)
        return self.start.get(cell, 0) if slot is None else self._codes[slot] % self._base

    def rule(self, cell: Cell) -> Rule | None:
        """The rule that applies to the cell now, or None where the table lists none."""
        return self.rules.find(self._code(cell))

    def unlisted(self) -> list[Cell]:
        """The cells that no rule covers now. Costs the size of the world."""
        found = Memo(self.rules.find)
        return [c for c, code in zip(self._cells, self._codes, strict=True) if not found[code]]

    def rules_in_use(self) -> set[int]:
        """The numbers of the rules that some cell follows now. Costs the size of the world."""
        return {rule.number for code in {0, *self._codes} if (rule := self.rules.find(code))}

    def changes(self) -> dict[Cell, State]:
        """The cells whose state is not the one in `start`. Costs their number."""
        return {self._cells[slot]: self._codes[slot] % self._base for slot in self._moved}

    def cells(self) -> dict[Cell, State]:
        """Every cell that is not in the ground state."""
        return {c: s for c, s in {**self.start, **self.changes()}.items() if s}

    def last_changed(self) -> list[Cell]:
        """The cells that the latest step changed."""
        return [self._cells[slot] for slot, _ in self._last]

    def watch(self, cell: Cell) -> None:
        """Make `run` return after any step that changes this cell."""
        self._watched.add(self._slot(cell))

    def paint(self, cells: Mapping[Cell, State]) -> None:
        """Set states from outside the rules."""
        values = self.rules.values
        paint = [(c, values[s] - values[self.state(c)]) for c, s in cells.items()]
        changes = ((self._slot(cell), change) for cell, change in paint)
        self._apply(changes, 1, waiting=[slot for slot, _ in self._due])

    def restore(self, changes: Mapping[Cell, State]) -> None:
        """Go back, or forward, to the moment at which `changes()` gave this."""
        self.paint({cell: self.start.get(cell, 0) for cell in self.changes()} | dict(changes))

    def run(self, steps: int, new_cells: float = inf) -> int:
        """Take up to `steps` steps; say how many.

        Rest ends it early, as does a watched change, or coming to know so many `new_cells`.
        """
        self._check_spread()
        return self._apply(self._due, steps, min(self.spread + new_cells, self.most_spread))

    def prepare(self, most: int) -> bool:
        """Find the neighbours of up to `most` cells that are about to change; say if that is all.

        That is the slow part of a step, where changes spread.
        """
        self._check_spread()
        if self._prepared is not self._due:
            self._prepared, self._unprepared = self._due, iter(self._due)
        unlinked = (slot for slot, _ in self._unprepared if not self._links[slot])
        return len([self._link(slot) for slot in islice(unlinked, most)]) < most

    def _check_spread(self) -> None:
        if self.spread > self.most_spread and any(not self._links[s] for s, _ in self._due):
            raise TooLargeError(
                f"the run stops here: the changes have spread over {self.most_spread:,} cells"
            )

    def _apply(
        self,
        first: Iterable[tuple[int, int]],
        steps: int,
        most_spread: float = inf,
        waiting: list[int] | None = None,
    ) -> int:
        """Make some changes and those that follow. For paint, `waiting` has what was due."""
        codes, links, moved, watched = self._codes, self._links, self._moved, self._watched
        table, last, shared = self.rules.changes, self._last, self._shared
        done, seen, before = 0, False, moved.copy()
        try:
            due = list(first)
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
                seen = seen or self.spread > most_spread
            if waiting is not None:
                due, last = self._due_among({*waiting, *(slot for slot, _ in due)}), []
            self._due, self._last = due, last
        except BaseException:  # Ctrl-C above all: the codes are half changed, so make them afresh
            values, cells = self.rules.values, self._cells
            self._build()
            self.paint(
                {
                    cells[slot]: (values[self.state(cells[slot])] + change) % self._base
                    for slot, change in before.items()
                }
            )
            raise
        return done

    def _build(self) -> None:
        self._codes = list(map(self._first_code, self._cells))
        self._links: list[_Links | None] = [None] * len(self._cells)
        self._moved: dict[int, int] = {}  # slot: its state's value minus that in `start`
        self._last = []
        codes, shared, values = self._codes, self._shared, self.rules.values
        if self._stirring is None:
            for cell, state in self.start.items():
                stop_if_cancelled()
                near, gains = self._links_of(cell)
                for slot, gain in zip(near, gains[values[state]], strict=True):
                    codes[slot] = shared[codes[slot] + gain]
        else:
            for cell in self._stirring:
                self._links_of(cell)
        self._due = self._due_among(range(len(codes)))

    def _code(self, cell: Cell) -> int:
        slot = self._slots.get(cell)
        return self._first_code(cell) if slot is None else self._codes[slot]

    def _first_code(self, cell: Cell) -> int:
        """The code of a cell at the start. It is still that of any cell that has no slot."""
        if self._stirring is None:
            return 0
        rules, state = self.rules, self.start.get
        around = (cell, *rules.tiling.neighbours(cell))
        seen = zip(rules.weights, around, strict=False)
        return self._shared[sum([w * rules.values[s] for w, c in seen if (s := state(c))])]

    def _slot(self, cell: Cell) -> int:
        slot = self._slots.get(cell)
        if slot is None:
            slot = len(self._cells)
            code = self._first_code(cell)
            self._cells.append(cell)
            self._codes.append(code)
            self._links.append(None)
            self._slots[cell] = slot
            self.spread += 1 + (cell.bit_length() >> 11)
        return slot

    def _links_of(self, cell: Cell) -> _Links:
        around, places = self.rules.facing(cell)
        return tuple(map(self._slot, (cell, *around))), _gains(self.rules.weights, places)

    def _link(self, slot: int) -> _Links:
        links = self._links[slot] = self._links_of(self._cells[slot])
        return links

    def _due_among(self, slots: Iterable[int]) -> list[tuple[int, int]]:
        table, codes = self.rules.changes, self._codes
        return [(slot, table[codes[slot]]) for slot in slots if table[codes[slot]]]
