"""Finding marks: still cells near some runs that leave no conflict between them.

A SAT solver proposes marks. For each pair of cells that then see the same and must do different
things, it is told that the two must differ somewhere, and it proposes again.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, count, cycle
from time import monotonic
from typing import Literal, NamedTuple, TypeAlias

from pentagrid.automaton.deriving.derivation import fixed
from pentagrid.automaton.deriving.intent import Frame, Intent, Need
from pentagrid.automaton.rules.ruleset import Memo
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import MAX_STATES, State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell

Verdict: TypeAlias = Literal["solved", "none", "gave-up"]

MAX_REGION = 50_000
_SLICE = 2000  # of the solver's own conflicts, between two looks at the clock


class MarkSearch(NamedTuple):
    """How a search for marks ended. `radius` is that of the last region tried, in neighbours."""

    verdict: Verdict
    marks: Frame
    radius: int


def find_marks(
    intent: Intent,
    reserved: Mapping[Seen, str],
    radius: int,
    seconds: float,
    report: Callable[[str], object],
) -> MarkSearch:
    """Try regions up to `radius`. Without any one of the marks found, there would be a conflict."""
    deadline = monotonic() + seconds
    taken = {cell for run in intent.runs for frame in run.frames for cell in frame}
    region = {cell for run in intent.runs for cell in intent.moving(run)}
    moving = {s for run in intent.runs for frame in run.frames for s in frame.values()} - {0}
    for reach in range(1, radius + 1):
        region |= {other for cell in region for other in intent.automaton.neighbours(cell)}
        if len(region) > MAX_REGION:
            raise TooLargeError(f"marks are looked for among at most {MAX_REGION:,} cells")
        # Marks that look like what moves are the second choice.
        for barred in (moving, set[State]()):
            problem = _Problem(intent, reserved, sorted(region - taken - intent.still.keys()))
            for words in problem.solve(barred):
                report(f"looking for marks within {reach} of the runs: {words}")
                if monotonic() > deadline:
                    return MarkSearch("gave-up", {}, reach)
            if problem.solved:
                return MarkSearch("solved", problem.fewest(), reach)
    return MarkSearch("none", {}, radius)


class _Problem:
    """The needs, with a *symbol* in place of the state of each free cell: MAX_STATES or more."""

    def __init__(self, intent: Intent, reserved: Mapping[Seen, str], free: Sequence[Cell]) -> None:
        self._table = intent.automaton.table
        self._free = free
        self.solved = False
        symbols = dict(zip(free, count(MAX_STATES)))
        needs: Iterable[Need] = replace(intent, still={**intent.still, **symbols}).needs()
        self._needs = list(dict.fromkeys((need.seen, need.after) for need in needs))
        #: The state that each state and each symbol stands for now.
        self._states = [*range(MAX_STATES), *[0] * len(free)]
        self._canonical = Memo(self._table.canonical)
        self._fixed = Memo(partial(fixed, self._table, reserved))
        self._users: dict[int, list[int]] = defaultdict(list)
        for index, (seen, _) in enumerate(self._needs):
            for symbol in seen:
                self._users[symbol].append(index)
        #: For each neighbourhood and result, the needs that have them now.
        self._groups: dict[Seen, dict[State, set[int]]] = defaultdict(lambda: defaultdict(set))
        self._places: dict[int, tuple[Seen, State]] = {}
        self._at_odds: set[Seen] = set()
        self._regroup(range(len(self._needs)))

    def solve(self, barred: Collection[State]) -> Iterator[str]:
        """Work until it is solved or shown impossible, often saying how far it has got."""
        try:
            from pysat.solvers import Solver
        except ImportError:
            raise PentagridError(
                "looking for marks needs a SAT solver, the extra pentagrid[solve]: "
                'run pip install ".[solve]" in the clone, or pip install python-sat'
            ) from None
        kinds = range(self._table.state_count)
        symbols = range(MAX_STATES, len(self._states))
        numbers = count(1)
        has = {(symbol, state): next(numbers) for symbol in symbols for state in kinds}

        @cache
        def differ(low: int, high: int) -> int:
            """A literal that is true only if a symbol differs from a state or another symbol."""
            if low < MAX_STATES:
                return -has[high, low]
            literal = next(numbers)
            for state in kinds:
                solver.add_clause([-literal, -has[low, state], -has[high, state]])
            return literal

        with Solver(name="glucose4") as solver:
            for symbol in symbols:
                solver.add_clause([has[symbol, state] for state in kinds if state not in barred])
                for one, other in combinations(kinds, 2):
                    solver.add_clause([-has[symbol, one], -has[symbol, other]])
            solver.set_phases([-n if state else n for (_, state), n in has.items()])
            for attempt in count(1):
                if not self._at_odds:
                    self.solved = True
                    return
                words = f"attempt {attempt:,} has {len(self._at_odds):,} conflicts"
                for pairs in self._alike():
                    clause = [differ(*sorted(p)) for p in pairs if p[0] != p[1]]
                    if not clause:
                        return
                    solver.add_clause(clause)
                answer = None
                while answer is None:
                    yield words
                    solver.conf_budget(_SLICE)
                    answer = solver.solve_limited()
                if not answer:
                    return
                model = solver.get_model()
                self._set({symbol: state for (symbol, state), n in has.items() if model[n - 1] > 0})

    def fewest(self) -> dict[Cell, State]:
        """The marks, once none is left that can be taken away."""
        marks = {s: state for s, state in enumerate(self._states) if s >= MAX_STATES and state}
        before = None
        while len(marks) != before:
            before = len(marks)
            for symbol, state in reversed([*marks.items()]):
                self._set({symbol: 0})
                if self._at_odds:
                    self._set({symbol: state})
                else:
                    del marks[symbol]
        return {self._free[symbol - MAX_STATES]: state for symbol, state in marks.items()}

    def _set(self, states: Mapping[int, State]) -> None:
        changed = [symbol for symbol, state in states.items() if self._states[symbol] != state]
        for symbol in changed:
            self._states[symbol] = states[symbol]
        self._regroup({index for symbol in changed for index in self._users[symbol]})

    def _regroup(self, indices: Iterable[int]) -> None:
        touched = set()
        for index in indices:
            if index in self._places:
                key, after = self._places[index]
                self._groups[key][after].remove(index)
                touched.add(key)
            key = self._canonical[self._now(index)]
            after = self._states[self._needs[index][1]]
            self._places[index] = key, after
            self._groups[key][after].add(index)
            touched.add(key)
        for key in touched:
            results = {after for after, members in self._groups[key].items() if members}
            if not results:
                del self._groups[key]
            elif held := self._fixed[key]:
                results.add(held.after)
            (self._at_odds.add if len(results) > 1 else self._at_odds.discard)(key)

    def _now(self, index: int) -> Seen:
        return tuple(map(self._states.__getitem__, self._needs[index][0]))

    def _alike(self) -> Iterator[Iterable[tuple[int, int]]]:
        """For some of the conflicts, the symbols and states that are alike, place by place."""
        for key in sorted(self._at_odds):
            groups = {after: sorted(some) for after, some in self._groups[key].items() if some}
            if held := self._fixed[key]:
                for index in (i for after in groups.keys() - {held.after} for i in groups[after]):
                    yield zip(self._needs[index][0], self._now(index), strict=True)
                continue
            for few, many in combinations(sorted(groups.values(), key=len), 2):
                for pair in zip(cycle(few), many):
                    yield zip(*map(self._turned, pair), strict=True)

    def _turned(self, index: int) -> Seen:
        """A need's symbols, in the order that makes its present neighbourhood canonical."""
        symbols = self._needs[index][0]
        now = self._now(index)
        return tuple(symbols[place] for place in self._table.arrangement(now))
