"""A configuration in time: forward, back, to the next event, and what any cell holds.

>>> from pentagrid.automaton.definition import paper_automaton
>>> from pentagrid.automaton.finite import FiniteConfiguration
>>> simulation = Simulation(paper_automaton(), FiniteConfiguration({0: 1}))
>>> simulation.advance(10**100)   # rest and repetition are recognised, long tracks jumped
>>> simulation.seek(3)
>>> simulation.cells()
{0: 1}
"""

from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import suppress
from functools import cache
from math import inf
from typing import TYPE_CHECKING, get_args

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.history import History
from pentagrid.automaton.motion import Configuration, Event, EventKind, Watch
from pentagrid.automaton.ruleset import Rule
from pentagrid.automaton.states import WHITE, State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling

if TYPE_CHECKING:
    from pentagrid.automaton.cell_states import CellStates

MAX_PASSES = 1_000_000
MAX_RADIUS = 12
MAX_BALL = 1_000_000

_CHECKPOINT_EVERY = 512  # steps under the rules: a step back replays at most about so many
_FAR = 100_000  # steps to go, from which looking for a repeat is worth its cost
_LEAP = 64  # fewer steps than this are not worth remembering
_ALL_KINDS: tuple[EventKind, ...] = get_args(EventKind)


class Simulation:
    """The clock of a configuration under an automaton, with checkpoints to go back to.

    Where a method takes `effort`, it may stop short after about that many steps under the rules
    (a jump counts as one), so that a caller can stay responsive: look at `step` afterwards.
    A call that fails or is interrupted leaves the cells and the clock in agreement.
    """

    def __init__(self, automaton: CellularAutomaton, configuration: Configuration) -> None:
        self.automaton = automaton
        self.configuration = configuration
        self.step = 0
        #: The step at which the scene came to rest, once that has been seen.
        self.rest_step: int | None = None
        #: What happened most recently on the way forward.
        self.last_event: Event | None = None
        #: How many instructions have begun, on all the ways forward together.
        self.instructions = 0
        self._motion = configuration.start(automaton)
        self._history = History(self._motion.snapshot())
        self._work = self._recorded = 0
        self._forget_mark()
        if self.at_rest:
            self.rest_step = 0

    @property
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""
        return self._motion.at_rest

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped at once, because every locomotive is on a long track."""
        return self._motion.plain_steps

    def advance(self, steps: int = 1, effort: int | None = None) -> None:
        """Go forward."""
        self._travel(steps, effort, None, None)

    def passes(self, steps: int, progress: Callable[[], None] | None = None) -> list[Event]:
        """Go forward, and give the probes passed on the way. `progress` is called often."""
        passes: list[Event] = []
        self._travel(steps, None, passes, progress)
        return passes

    def seek(self, step: int, effort: int | None = None) -> None:
        """Go to any step, by replay from the nearest checkpoint."""
        if step < 0:
            raise PentagridError("there is no step before 0")
        if not self._history.latest(step)[0] <= self.step <= step:
            self._go_to_checkpoint(step)
        self.advance(step - self.step, effort)

    def next_event(
        self, kinds: Collection[EventKind] = _ALL_KINDS, effort: int | None = None
    ) -> Event | None:
        """Run until one of `kinds` happens; None if the scene rests or the effort is spent."""
        for events in self._runs(None, effort, frozenset(kinds)):
            for event in events:
                if event.kind in kinds:
                    return event
        return None

    def carry_out(self, instructions: int, effort: int | None = None) -> None:
        """Run until so many more instructions have begun, or the scene rests."""
        last = self.instructions + instructions
        for _ in self._runs(None, effort, last_instruction=last):
            if self.instructions >= last:
                return

    def resume(self, step: int, snapshot: Hashable) -> None:
        """Go to a step at once, given the snapshot that running there would lead to."""
        self._history.record(step, snapshot)
        self._go_to_checkpoint(step)

    def held(self) -> "CellStates | None":
        """All the cells, if they are held as arrays. That is then the quick way to read many."""
        return self._motion.held()

    def population(self) -> int | None:
        """How many cells are not in the ground state; None if they have no end."""
        if (held := self.held()) is not None:
            return len(held)
        if (count := self.configuration.population()) is not None:
            for cell, state in self.changes().items():
                count += bool(state) - bool(self.configuration.near(cell, 0).cells.get(cell))
        return count

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""
        return self._motion.changes(around, radius)

    def cells(self) -> dict[Cell, State]:
        """Those not in the ground state. Raises TooLargeError at once if they cannot be listed."""
        if (held := self.held()) is not None:
            return dict(held.items())
        cells = {**self.configuration.cells(), **self.changes()}
        return {cell: state for cell, state in cells.items() if state != WHITE}

    def cells_within(self, centre: Cell, radius: int) -> dict[Cell, State]:
        """Those within `radius` side-steps of `centre`."""
        check_radius(self.automaton.tiling, radius)
        state, ball = self.reader(centre, radius), self.automaton.tiling.ball(centre, radius)
        return {cell: found for cell in ball if (found := state(cell)) != WHITE}

    def reader(self, centre: Cell, radius: int) -> Callable[[Cell], State]:
        """The present state of any cell within `radius` side-steps of `centre`."""
        if (held := self.held()) is not None:
            return lambda cell: held.get(cell, WHITE)
        start, changes = self.configuration.near(centre, radius).cells, self.changes(centre, radius)
        return lambda cell: changes[cell] if cell in changes else start.get(cell, WHITE)

    def state(self, cell: Cell) -> State:
        """The present state of a cell."""
        return self.reader(cell, 0)(cell)

    def rule(self, cell: Cell) -> Rule | None:
        """The rule that applies to a cell now, or None where the table lists none."""
        state = self.reader(cell, 2)
        return self.automaton.rule_for([state(c) for c in (cell, *self.automaton.neighbours(cell))])

    def snapshot(self) -> Hashable:
        """The whole state but the step. Equal snapshots have equal futures."""
        return self._motion.snapshot()

    def _runs(
        self,
        target: int | None,
        effort: int | None,
        kinds: frozenset[EventKind] = frozenset(),
        last_instruction: float = inf,
    ) -> Iterator[list[Event]]:
        """Move in short runs, giving the events at the end of each. None of `kinds` is missed."""
        motion, singly = self._motion, False
        spent = inf if effort is None else self._work + max(effort, 1)
        while self.step != target and not motion.at_rest and self._work < spent:
            if effort is not None and not motion.ready():
                return
            step, begun = self.step, self.instructions
            steps = 1 if singly else None if target is None else target - step
            allowed = int(min(_CHECKPOINT_EVERY, spent - self._work))
            try:
                events = self._move(steps, allowed, Watch(kinds, last_instruction - begun - 1))
            except BaseException as error:
                self._mend(step)
                self.instructions = begun
                if steps == 1 or not isinstance(error, PentagridError):
                    raise
                singly = True  # up to the very step that fails
                continue
            yield events

    def _move(self, steps: int | None, effort: int, watch: Watch) -> list[Event]:
        motion, events = self._motion, []
        leap = motion.leap(steps, effort, watch) if steps is None or steps >= _LEAP else None
        if leap and leap.steps:
            self.step, self.last_event = self.step + leap.steps, None
            self._work += leap.effort
            self.instructions += leap.instructions
        else:
            jump, each = motion.plain_steps, motion.step_effort
            most = jump or max(effort // each, 1)
            done, happened = motion.run(most if steps is None else min(most, steps))
            self.step += done
            self._work += 1 if jump else done * each
            if events := [Event(self.step, kind, name) for kind, name in happened]:
                self.last_event = events[-1]
                self.instructions += sum(event.kind == "instruction" for event in events)
        if motion.at_rest:
            self.rest_step = self.step
        if self._work - self._recorded >= _CHECKPOINT_EVERY:
            self._record()
        return events

    def _record(self) -> None:
        self._history.record(self.step, self._motion.snapshot(), self._motion.snapshot_bytes)
        self._recorded = self._work

    def _go_to_checkpoint(self, step: int) -> None:
        """To the last one at or before a step. Ctrl-C waits until it is there."""
        found, snapshot = self._history.latest(step)
        try:
            self._motion.restore(snapshot)
            self.step, self.last_event = found, None
        except KeyboardInterrupt:
            with suppress(KeyboardInterrupt):
                self._go_to_checkpoint(step)
            raise
        self._forget_mark()

    def _mend(self, step: int) -> None:
        """After a run from `step` that broke off, get back there by replay."""
        event = self.last_event
        self._go_to_checkpoint(step)
        self.advance(step - self.step)
        self.last_event = event if event and event.step <= step else None

    def _travel(
        self,
        steps: int,
        effort: int | None,
        passes: list[Event] | None,
        progress: Callable[[], None] | None,
    ) -> None:
        if steps < 0:
            raise PentagridError("the number of steps cannot be negative")
        target = self.step + steps
        if passes is not None:
            self._forget_mark()  # a lap from before this call would lack its passes
        for events in self._runs(target, effort, frozenset(() if passes is None else ["probe"])):
            if passes is not None:
                passes += (event for event in events if event.kind == "probe")
                _check_passes(len(passes))
            if progress:
                progress()
            if target - self.step >= _FAR:
                self._look_for_repeat(target, passes)
        if self.at_rest:
            self.step = target

    def _forget_mark(self) -> None:
        self._mark: tuple[Hashable, int, int] | None = None  # snapshot, step, passes until then
        self._patience = 64
        self._mark_due = self._work + self._patience

    def _look_for_repeat(self, target: int, passes: list[Event] | None) -> None:
        """Brent's method: compare with a marked moment, and move the mark ever more rarely."""
        if self._mark and self._mark[0] == self._motion.snapshot():
            self._repeat(self.step - self._mark[1], target, passes, self._mark[2])
            self._forget_mark()
        elif self._work >= self._mark_due:
            self._mark = self._motion.snapshot(), self.step, len(passes or ())
            self._motion.mark()
            self._patience *= 2
            self._mark_due = self._work + self._patience

    def _repeat(self, period: int, target: int, passes: list[Event] | None, since: int) -> None:
        """Skip the whole periods that fit before `target`."""
        laps = (target - self.step) // period
        if passes and (lap := passes[since:]):
            _check_passes(len(passes) + laps * len(lap))
            for k in range(1, laps + 1):
                passes += (event._replace(step=event.step + k * period) for event in lap)
        self.step += laps * period
        self._record()


def check_radius(tiling: Tiling, radius: int, cells: int = MAX_BALL) -> None:
    """Refuse a ball that would hold too many cells."""
    if radius > (most := _largest_radius(tiling, cells)):
        raise TooLargeError(f"the radius is at most {most} side-steps")


@cache
def _largest_radius(tiling: Tiling, cells: int) -> int:
    most, size = 1, 1 + tiling.p
    growth = len(tiling.ball(0, 4)) / len(tiling.ball(0, 3))
    while most < MAX_RADIUS and (size := round(size * growth)) <= cells:
        most += 1
    return most


class TooManyPassesError(TooLargeError):
    """More passes of probes than can be listed. The run itself could go on."""


def _check_passes(count: int) -> None:
    if count > MAX_PASSES:
        raise TooManyPassesError(f"over {MAX_PASSES:,} probe passes to list: ask for fewer steps")
