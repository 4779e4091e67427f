"""A configuration in time: forward, back, to the next event, and what any cell holds.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> from pentagrid.automaton.finite import FiniteConfiguration
>>> simulation = Simulation(paper_automaton(), FiniteConfiguration({0: 1}))
>>> simulation.advance(10**100)   # rest and repetition are recognised
>>> simulation.seek(3)
>>> simulation.cells()
{0: 1}
"""

from bisect import bisect_right
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import Rule
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.history import Checkpoints, RepeatFinder
from pentagrid.automaton.stepping.motion import PROBE, Configuration, Event, EventKind, Paint, Watch
from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.cells import Cell

if TYPE_CHECKING:
    from pentagrid.automaton.stepping.cell_states import CellStates

MAX_PASSES = 1_000_000

_CHECKPOINT_EVERY = 512  # steps under the rules: a step back replays at most about so many
_FAR = 100_000  # steps to go, from which looking for a repeat is worth its cost
_LEAP = 64  # fewer steps than this are not worth remembering


class Snapshot(NamedTuple):
    """The whole state of a run but its step. Equal snapshots have equal futures."""

    #: The motion's own snapshot.
    state: Hashable
    #: The steps until the last paint, if any is to come.
    until_paint: int = 0


class Simulation:
    """The clock of a configuration under an automaton, with checkpoints to go back to.

    Where a method takes `effort`, it may stop short after about that many steps under the rules
    (a jump counts as one), so that a caller can stay responsive: look at `step` afterwards.
    A call that fails or is interrupted leaves the cells and the clock in agreement.

    A *jump* takes locomotives along plain track without stepping. A *leap* goes through a stretch
    that the motion remembers from before; with `leaps` false, those are stepped again. `painted`
    gives, for some steps, the states that are set by hand.
    """

    def __init__(
        self,
        automaton: CellularAutomaton,
        configuration: Configuration,
        leaps: bool = True,
        painted: Paint | None = None,
    ) -> None:
        self.automaton = automaton
        self.configuration = configuration
        self.step = 0
        #: The step at which the scene came to rest, once that has been seen.
        self.rest_step: int | None = None
        #: What happened most recently on the way forward.
        self.last_event: Event | None = None
        #: The events of the kind that the motion counts, and the effort spent, on all the ways
        #: forward together.
        self.counted = 0
        self.effort = 0
        self._motion = motion = configuration.start(automaton)
        #: What the motion can do.
        self.can = motion.can if leaps else motion.can._replace(leap=False)
        self.painted = painted or {}
        self._paint_steps = sorted(self.painted)
        if 0 in self.painted:
            motion.paint(self.painted[0])
        self._checkpoints = Checkpoints(motion.snapshot())
        self._recorded = 0
        self._forget_repeats()
        if self.at_rest:
            self.rest_step = 0

    @property
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""
        return self._motion.at_rest and self._next_paint() is None

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped now, for the cost of one, with no event among them."""
        return self._motion.plain_steps

    @property
    def step_effort(self) -> int:
        """About what the next step costs. It grows with the cells, and with their distance."""
        return self._motion.step_effort

    def advance(self, steps: int = 1, effort: int | None = None) -> None:
        """Go forward by so many steps."""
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
        if not self._checkpoints.latest(step)[0] <= self.step <= step:
            self._go_to_checkpoint(step)
        self.advance(step - self.step, effort)

    def next_event(
        self, kinds: Collection[EventKind] | None = None, effort: int | None = None
    ) -> Event | None:
        """Run to an event, or to one of `kinds`; None if the scene rests or the effort is spent."""
        for events in self._runs(None, effort, None if kinds is None else frozenset(kinds)):
            for event in events:
                if kinds is None or event.kind in kinds:
                    return event
        return None

    def count_on(self, events: int, effort: int | None = None) -> None:
        """Run until so many more events have been counted, or the scene rests."""
        last = self.counted + events
        for _ in self._runs(None, effort, last_counted=last):
            if self.counted >= last:
                return

    def resume(self, step: int, snapshot: Snapshot) -> None:
        """Go to a step at once, given the snapshot that running there would lead to."""
        self._checkpoints.record(step, snapshot.state)
        self._go_to_checkpoint(step)

    def paint(self, cells: Mapping[Cell, State]) -> None:
        """Set cells at the present step, for good. Later paint is dropped."""
        if not self.can.paint:
            raise PentagridError("this scenario has too many cells to list, so none can be set")
        motion = self._motion
        now = self.step
        earlier = {step: paint for step, paint in self.painted.items() if step <= now}
        motion.paint(cells)
        self.painted = earlier | {now: {**earlier.get(now, {}), **cells}}
        self._paint_steps = sorted(self.painted)
        self._checkpoints.replace(now, motion.snapshot(), motion.snapshot_bytes)
        self.rest_step = now if self.at_rest else None
        self._forget_repeats()

    def held(self) -> "CellStates":
        """All the cells as arrays, if it `can.hold_cells`: the quick way to read many."""
        return self._motion.held()

    def population(self) -> int | None:
        """How many cells are not in the ground state; None if they have no end."""
        if self.can.hold_cells:
            return len(self.held())
        count = self.configuration.population()
        if count is not None:
            for cell, state in self.changes().items():
                count += bool(state) - bool(self.configuration.near(cell, 0).cells.get(cell))
        return count

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""
        return self._motion.changes(around, radius)

    def cells(self) -> dict[Cell, State]:
        """The cells not in the ground state. Raises TooLargeError at once if too many."""
        if self.can.hold_cells:
            return dict(self.held().items())
        cells = {**self.configuration.cells(), **self.changes()}
        return {cell: state for cell, state in cells.items() if state}

    def cells_within(self, centre: Cell, radius: int) -> dict[Cell, State]:
        """The cells not in the ground state within `radius` side-steps of `centre`."""
        check_radius(self.automaton.tiling, radius)
        state = self.reader(centre, radius)
        ball = self.automaton.tiling.ball(centre, radius)
        states = {cell: state(cell) for cell in ball}
        return {cell: found for cell, found in states.items() if found}

    def reader(self, centre: Cell, radius: int) -> Callable[[Cell], State]:
        """The present state of any cell within `radius` side-steps of `centre`."""
        if self.can.hold_cells:
            held = self.held()
            return lambda cell: held.get(cell, 0)
        start = self.configuration.near(centre, radius).cells
        changes = self.changes(centre, radius)
        return lambda cell: changes[cell] if cell in changes else start.get(cell, 0)

    def state(self, cell: Cell) -> State:
        """The present state of a cell."""
        return self.reader(cell, 0)(cell)

    def rule(self, cell: Cell) -> Rule | None:
        """The rule that applies to a cell now, or None where the table lists none."""
        state = self.reader(cell, 2)
        return self.automaton.rule_for([state(c) for c in (cell, *self.automaton.neighbours(cell))])

    def snapshot(self) -> Snapshot:
        """The whole state but the step."""
        last_paint = max(self._paint_steps, default=0)
        return Snapshot(self._motion.snapshot(), max(last_paint - self.step, 0))

    def _next_paint(self) -> int | None:
        steps = self._paint_steps
        return steps[bisect_right(steps, self.step)] if steps and steps[-1] > self.step else None

    def _runs(
        self,
        target: int | None,
        effort: int | None,
        kinds: frozenset[EventKind] | None = frozenset(),
        last_counted: float = inf,
    ) -> Iterator[list[Event]]:
        """Move in short runs, giving the events at the end of each.

        No event of `kinds` is missed; with None, no event at all.
        """
        singly = False
        spent = inf if effort is None else self.effort + max(effort, 1)
        while self.step != target and not self.at_rest and self.effort < spent:
            stop_if_cancelled()
            if effort is not None and not self._motion.ready():
                return
            step = self.step
            counted = self.counted
            steps = None if target is None else target - step
            if singly:
                steps = 1
            allowed = int(min(_CHECKPOINT_EVERY, spent - self.effort))
            watch = None if kinds is None else Watch(kinds, last_counted - counted - 1)
            try:
                events = self._move(steps, allowed, watch if self.can.leap else None)
            except BaseException as error:
                self._replay_to(step)
                self.counted = counted
                if steps == 1 or not isinstance(error, PentagridError):
                    raise
                singly = True  # up to the very step that fails
                continue
            yield events

    def _move(self, steps: int | None, effort: int, watch: Watch | None) -> list[Event]:
        """One run or, with a `watch`, perhaps a leap. It ends at the next paint, if not before."""
        motion = self._motion
        events = []
        paint = self._next_paint()
        if paint is not None:
            steps = min(steps or paint, paint - self.step)
        is_worth_a_leap = not steps or steps >= _LEAP
        leap = motion.leap(steps, effort, watch) if watch and is_worth_a_leap else None
        if leap and leap.steps:
            self.step += leap.steps
            self.last_event = None
            self.effort += leap.effort
            self.counted += leap.counted
        elif steps and motion.at_rest:
            self.step += steps
        else:
            events = self._run(steps, effort)
        if self.step == paint:
            motion.paint(self.painted[paint])
            self._forget_repeats()
        if self.at_rest:
            self.rest_step = self.step
        if self.effort - self._recorded >= _CHECKPOINT_EVERY:
            self._record()
        return events

    def _run(self, steps: int | None, effort: int) -> list[Event]:
        """Jump along plain track, or else step under the rules. Gives the last step's events."""
        motion = self._motion
        jump = motion.plain_steps
        each = motion.step_effort
        most = jump or max(effort // each, 1)
        done, happened = motion.run(most if steps is None else min(most, steps))
        self.step += done
        self.effort += 1 if jump else done * each
        events = [Event(self.step, kind, name) for kind, name in happened]
        if events:
            self.last_event = events[-1]
            self.counted += sum(event.kind == motion.counts for event in events)
        return events

    def _record(self) -> None:
        self._checkpoints.record(self.step, self._motion.snapshot(), self._motion.snapshot_bytes)
        self._recorded = self.effort

    def _go_to_checkpoint(self, step: int) -> None:
        """Go to the last checkpoint at or before a step. Ctrl-C waits until that is done."""
        found, snapshot = self._checkpoints.latest(step)
        try:
            self._motion.restore(snapshot)
            self.step = found
            self.last_event = None
        except KeyboardInterrupt:
            with suppress(KeyboardInterrupt):
                self._go_to_checkpoint(step)
            raise
        self._forget_repeats()

    def _replay_to(self, step: int) -> None:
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
            self._forget_repeats()  # a lap from before this call would lack its passes
        for events in self._runs(target, effort, frozenset(() if passes is None else [PROBE])):
            if passes is not None:
                passes += (event for event in events if event.kind == PROBE)
                _check_passes(len(passes))
            if progress:
                progress()
            undisturbed = min(target, (self._next_paint() or inf) - 1)
            if undisturbed - self.step >= _FAR:
                period = self._repeats.period(self.step, self.effort)
                if period:
                    self._repeat(period, int(undisturbed), passes)
        if self.at_rest:
            self.step = target

    def _forget_repeats(self) -> None:
        self._repeats = RepeatFinder(self._motion, self.effort)

    def _repeat(self, period: int, target: int, passes: list[Event] | None) -> None:
        """Skip the whole periods that fit before `target`."""
        laps = (target - self.step) // period
        lap = [event for event in passes or () if event.step > self.step - period]
        if passes and lap:
            _check_passes(len(passes) + laps * len(lap))
            for k in range(1, laps + 1):
                passes += (event._replace(step=event.step + k * period) for event in lap)
        self.step += laps * period
        self._record()
        self._forget_repeats()


class TooManyPassesError(TooLargeError):
    """More passes of probes than can be listed. The run itself could go on."""


def _check_passes(count: int) -> None:
    if count > MAX_PASSES:
        raise TooManyPassesError(f"over {MAX_PASSES:,} probe passes to list: ask for fewer steps")
