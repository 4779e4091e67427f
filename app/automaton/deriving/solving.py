"""Finding marks: still cells near some runs that leave no conflict between them.

Every cell of a region round the runs is *free*: it may be given any state. A SAT solver proposes
states for them. For each pair of cells that then see the same and must do different things, it
is told that the two must differ somewhere, and it proposes again. This ends when a proposal has
no conflict, or when the solver shows that there can be none.

In the needs, a free cell has a *symbol* in place of its state: a number from MAX_STATES up.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import combinations, count, cycle
from time import monotonic
from typing import Literal, NamedTuple, TypeAlias

from pentagrid.automaton.deriving.derivation import fixed
from pentagrid.automaton.deriving.intent import Frame, Intent
from pentagrid.automaton.rules.ruleset import Memo
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import MAX_STATES, State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell

SearchEnding: TypeAlias = Literal["solved", "none", "gave-up"]

MAX_REGION = 50_000
_SLICE = 2000  # of the solver's own conflicts, between two looks at the clock
_REPORT_EVERY = 0.05  # seconds


class MarkSearch(NamedTuple):
    """How a search for marks ended. `radius` is that of the last region tried, in neighbours."""

    verdict: SearchEnding
    marks: Frame
    radius: int


def find_marks(
    intent: Intent,
    reserved: Mapping[Seen, str],
    radius: int,
    seconds: float,
    report: Callable[[str], object],
) -> MarkSearch:
    """Look for marks within 1, and then up to `radius`, neighbours of the cells that move.

    The neighbourhoods in `reserved` must keep their state. The search gives up after `seconds`,
    and often calls `report` with a line of text. Marks that are not needed are taken away, for
    as long as there is time.
    """
    clock = _Clock(seconds, report)
    in_frames = {cell for run in intent.runs for frame in run.frames for cell in frame}
    region = {cell for run in intent.runs for cell in intent.moving(run)}
    for reach in range(1, radius + 1):
        clock.words = f"looking for marks within {reach} of the runs"
        try:
            region = _grown(region, intent, clock)
            free = sorted(region - in_frames - intent.still.keys())
            marks = _marks_among(free, intent, reserved, clock)
        except _OutOfTimeError:
            return MarkSearch("gave-up", {}, reach)
        if marks is not None:
            return MarkSearch("solved", marks, reach)
    return MarkSearch("none", {}, radius)


class _OutOfTimeError(Exception):
    """The time limit has passed."""


class _Clock:
    """The time limit of a search. Every long loop calls `tick`."""

    def __init__(self, seconds: float, report: Callable[[str], object]) -> None:
        self._deadline = monotonic() + seconds
        self._report = report
        self._next_report = 0.0
        #: What is being done, and how far that has got.
        self.words = ""
        self.detail = ""

    def tick(self) -> None:
        """Report now and then, and raise _OutOfTimeError once the time is up."""
        now = monotonic()
        if now >= self._next_report:
            self._next_report = now + _REPORT_EVERY
            self._report(self.words + self.detail)
        if now > self._deadline:
            raise _OutOfTimeError


def _grown(region: set[Cell], intent: Intent, clock: _Clock) -> set[Cell]:
    """A region with the neighbours of all its cells."""
    grown = set(region)
    for cell in region:
        clock.tick()
        grown.update(intent.automaton.neighbours(cell))
        if len(grown) > MAX_REGION:
            raise TooLargeError(f"marks are looked for among at most {MAX_REGION:,} cells")
    return grown


def _marks_among(
    free: Sequence[Cell], intent: Intent, reserved: Mapping[Seen, str], clock: _Clock
) -> dict[Cell, State] | None:
    """States for some of the `free` cells that leave no conflict, or None if there are none."""
    frames = [frame for run in intent.runs for frame in run.frames]
    moving_states = {state for frame in frames for state in frame.values() if state}
    state_count = intent.automaton.table.state_count
    # Marks that look like what moves are the second choice.
    for barred in (moving_states, set[State]()):
        clock.detail = ""
        proposal = _Proposal(intent, reserved, free, clock)
        with closing(_Formula(state_count, clock)) as formula:
            formula.add_free_cells(proposal.symbols, barred)
            if _solve(proposal, formula, clock):
                return proposal.fewest_marks()
    return None


def _solve(proposal: "_Proposal", formula: "_Formula", clock: _Clock) -> bool:
    """Propose until there is no conflict, and say whether that came about."""
    attempt = 0
    while proposal.in_conflict:
        attempt += 1
        clock.detail = f": attempt {attempt:,} has {len(proposal.in_conflict):,} conflicts"
        for pairs in proposal.alike():
            different = [(one, other) for one, other in pairs if one != other]
            if not different:
                return False
            formula.add_difference(different)
        states = formula.solution()
        if states is None:
            return False
        proposal.set_states(states)
    return True


class _Formula:
    """The SAT problem. It has a variable for each symbol and state."""

    def __init__(self, state_count: int, clock: _Clock) -> None:
        try:
            from pysat.solvers import Solver
        except ImportError:
            raise PentagridError(
                "looking for marks needs a SAT solver, the extra pentagrid[solve]: "
                'run pip install ".[solve]" in the clone, or pip install python-sat'
            ) from None
        self._solver = Solver(name="glucose4")
        self._states = range(state_count)
        self._clock = clock
        self._new_variables = count(1)
        self._has_state: dict[tuple[int, State], int] = {}
        self._differences: dict[tuple[int, int], int] = {}

    def close(self) -> None:
        """Free the solver's memory."""
        self._solver.delete()

    def add_free_cells(self, symbols: Iterable[int], barred: Collection[State]) -> None:
        """Give each symbol just one state that is not `barred`; by preference the ground state."""
        has = self._has_state
        for symbol in symbols:
            self._clock.tick()
            for state in self._states:
                has[symbol, state] = next(self._new_variables)
            self._solver.add_clause([has[symbol, s] for s in self._states if s not in barred])
            for one, other in combinations(self._states, 2):
                self._solver.add_clause([-has[symbol, one], -has[symbol, other]])
        phases = [-variable if state else variable for (_, state), variable in has.items()]
        self._solver.set_phases(phases)

    def add_difference(self, pairs: Iterable[tuple[int, int]]) -> None:
        """Ask that the two of at least one pair differ. Each is a symbol or a state."""
        self._clock.tick()
        self._solver.add_clause([self._differs(min(pair), max(pair)) for pair in pairs])

    def solution(self) -> dict[int, State] | None:
        """A state for each symbol, or None if the formula has no solution."""
        satisfiable = None
        while satisfiable is None:
            self._clock.tick()
            self._solver.conf_budget(_SLICE)
            # Unless it expects an interrupt, the solver takes Ctrl-C over, and never gives it back.
            satisfiable = self._solver.solve_limited(expect_interrupt=True)
        if not satisfiable:
            return None
        model = self._solver.get_model()
        return dict(key for key, variable in self._has_state.items() if model[variable - 1] > 0)

    def _differs(self, low: int, high: int) -> int:
        """A literal that is true only if the symbol `high` differs from a state or a symbol."""
        has = self._has_state
        if low < MAX_STATES:
            return -has[high, low]
        if (low, high) not in self._differences:
            literal = next(self._new_variables)
            self._differences[low, high] = literal
            for state in self._states:
                self._solver.add_clause([-literal, -has[low, state], -has[high, state]])
        return self._differences[low, high]


class _Proposal:
    """A state for each free cell, and the conflicts that it leaves. At first all are ground."""

    def __init__(
        self, intent: Intent, reserved: Mapping[Seen, str], free: Sequence[Cell], clock: _Clock
    ) -> None:
        self._table = intent.automaton.table
        self._clock = clock
        self.symbols = range(MAX_STATES, MAX_STATES + len(free))
        self._cells = dict(zip(self.symbols, free, strict=True))
        #: The state that each state and each symbol stands for now.
        self._states = [*range(MAX_STATES), *[0] * len(free)]
        self._canonical = Memo(self._table.canonical)
        self._fixed = Memo(partial(fixed, self._table, reserved))

        symbols = dict(zip(free, self.symbols, strict=True))
        needs = replace(intent, still={**intent.still, **symbols}).needs(clock.tick)
        #: What each need sees and must become, in symbols. Needs go by their index here.
        self._needs = list(dict.fromkeys((need.seen, need.after) for need in needs))
        self._needs_with: dict[int, list[int]] = defaultdict(list)
        for index, (seen, _) in enumerate(self._needs):
            clock.tick()
            for symbol in seen:
                self._needs_with[symbol].append(index)

        #: For each neighbourhood and result, the needs that have them now; and the reverse.
        self._groups: dict[Seen, dict[State, set[int]]] = defaultdict(lambda: defaultdict(set))
        self._group_of: dict[int, tuple[Seen, State]] = {}
        #: The neighbourhoods that must have more than one result.
        self.in_conflict: set[Seen] = set()
        self._regroup(range(len(self._needs)))

    def set_states(self, states: Mapping[int, State]) -> None:
        """Give some symbols other states."""
        changed = [symbol for symbol, state in states.items() if self._states[symbol] != state]
        for symbol in changed:
            self._states[symbol] = states[symbol]
        self._regroup({index for symbol in changed for index in self._needs_with[symbol]})

    def alike(self) -> Iterator[Iterable[tuple[int, int]]]:
        """For some of the conflicts, the symbols and states that are alike, place by place."""
        for seen in sorted(self.in_conflict):
            groups = {after: sorted(some) for after, some in self._groups[seen].items() if some}
            settled = self._fixed[seen]
            if settled:
                for after in groups.keys() - {settled.after}:
                    for index in groups[after]:
                        yield zip(self._needs[index][0], self._seen_now(index), strict=True)
                continue
            for few, many in combinations(sorted(groups.values(), key=len), 2):
                for one, other in zip(cycle(few), many):
                    yield zip(self._turned(one), self._turned(other), strict=True)

    def fewest_marks(self) -> dict[Cell, State]:
        """The marks, once none is left that can be taken away, or the time is up."""
        marks = {symbol: self._states[symbol] for symbol in self.symbols if self._states[symbol]}
        with suppress(_OutOfTimeError):
            while self._take_away(marks):
                continue
        return {self._cells[symbol]: state for symbol, state in marks.items()}

    def _take_away(self, marks: dict[int, State]) -> bool:
        """Delete each of the `marks` that is not needed, and say whether there was one."""
        before = len(marks)
        for symbol in list(reversed(marks)):
            self.set_states({symbol: 0})
            if self.in_conflict:
                self.set_states({symbol: marks[symbol]})
            else:
                del marks[symbol]
        return len(marks) < before

    def _regroup(self, indices: Iterable[int]) -> None:
        """File some needs under what they now see and become."""
        touched = set()
        for index in indices:
            self._clock.tick()
            if index in self._group_of:
                seen, after = self._group_of[index]
                self._groups[seen][after].remove(index)
                touched.add(seen)
            seen = self._canonical[self._seen_now(index)]
            after = self._states[self._needs[index][1]]
            self._group_of[index] = seen, after
            self._groups[seen][after].add(index)
            touched.add(seen)
        for seen in touched:
            self._look_for_conflict(seen)

    def _look_for_conflict(self, seen: Seen) -> None:
        results = {after for after, members in self._groups[seen].items() if members}
        if not results:
            del self._groups[seen]
        elif settled := self._fixed[seen]:
            results.add(settled.after)
        if len(results) > 1:
            self.in_conflict.add(seen)
        else:
            self.in_conflict.discard(seen)

    def _seen_now(self, index: int) -> Seen:
        """What a need sees, with each symbol's present state."""
        return tuple(map(self._states.__getitem__, self._needs[index][0]))

    def _turned(self, index: int) -> Seen:
        """A need's symbols, in the order that makes its present neighbourhood canonical."""
        symbols = self._needs[index][0]
        return tuple(symbols[place] for place in self._table.arrangement(self._seen_now(index)))
