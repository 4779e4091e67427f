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
from typing import get_args

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.history import History
from pentagrid.automaton.motion import Configuration, Event, EventKind
from pentagrid.automaton.rules import Rule
from pentagrid.automaton.states import WHITE, State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell

MAX_PASSES = 1_000_000
MAX_RADIUS = 12

_CHECKPOINT_EVERY = 512  # steps under the rules: a step back replays at most about so many
_FAR = 100_000  # steps to go, from which looking for a repeat is worth its cost
_ALL_KINDS: tuple[EventKind, ...] = get_args(EventKind)


class Simulation:
    """The clock of a configuration under an automaton, with checkpoints to go back to.

    Where a method takes `effort`, it may stop short after about that many steps under the rules
    (a jump counts as one), so that a caller can stay responsive: look at `step` afterwards.
    """

    def __init__(self, automaton: CellularAutomaton, configuration: Configuration) -> None:
        self.automaton = automaton
        self.configuration = configuration
        self.step = 0
        #: The step at which the scene came to rest, once that has been seen.
        self.rest_step: int | None = None
        #: What happened most recently on the way forward.
        self.last_event: Event | None = None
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
        found, snapshot = self._history.latest(step)
        if not found <= self.step <= step:
            self._motion.restore(snapshot)
            self.step, self.last_event = found, None
            self._forget_mark()
        self.advance(step - self.step, effort)

    def next_event(
        self, kinds: Collection[EventKind] = _ALL_KINDS, effort: int | None = None
    ) -> Event | None:
        """Run until one of `kinds` happens; None if the scene rests or the effort is spent."""
        for events in self._runs(None, effort):
            for event in events:
                if event.kind in kinds:
                    return event
        return None

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""
        return self._motion.changes(around, radius)

    def cells(self) -> dict[Cell, State]:
        """Every non-white cell. Raises TooLargeError at once if they cannot be listed."""
        cells = {**self.configuration.cells(), **self.changes()}
        return {cell: state for cell, state in cells.items() if state != WHITE}

    def cells_within(self, centre: Cell, radius: int) -> dict[Cell, State]:
        """The non-white cells within `radius` side-steps of `centre`."""
        if radius > MAX_RADIUS:
            raise TooLargeError(f"the radius is at most {MAX_RADIUS} side-steps")
        state = self.reader(centre, radius)
        ball = self.automaton.tiling.ball(centre, radius)
        return {cell: found for cell in ball if (found := state(cell)) != WHITE}

    def reader(self, centre: Cell, radius: int) -> Callable[[Cell], State]:
        """The present state of any cell within `radius` side-steps of `centre`."""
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

    def _runs(self, target: int | None, effort: int | None) -> Iterator[list[Event]]:
        """Move in short runs, giving the events at the end of each."""
        motion = self._motion
        spent = None if effort is None else self._work + max(effort, 1)
        while self.step != target and not motion.at_rest:
            if spent is not None and self._work >= spent:
                return
            jump = motion.plain_steps
            steps = jump or min(
                _CHECKPOINT_EVERY, spent - self._work if spent else _CHECKPOINT_EVERY
            )
            done, happened = motion.run(steps if target is None else min(steps, target - self.step))
            self.step += done
            self._work += 1 if jump else done
            if motion.at_rest:
                self.rest_step = self.step
            if self._work - self._recorded >= _CHECKPOINT_EVERY:
                self._history.record(self.step, motion.snapshot())
                self._recorded = self._work
            events = [Event(self.step, kind, name) for kind, name in happened]
            if events:
                self.last_event = events[-1]
            yield events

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
        for events in self._runs(target, effort):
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
        self._history.record(self.step, self._motion.snapshot())


def _check_passes(count: int) -> None:
    if count > MAX_PASSES:
        raise TooLargeError(f"over {MAX_PASSES:,} probe passes to list: ask for fewer steps")
