"""The clock: running at a speed, seeking, and running to an event, a frame's worth at a time."""

import math
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from pentagrid.automaton.stepping.motion import Event, EventKind
from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.wording import actions_in
from pentagrid.window.model.timeline import TimelineScale

#: Steps a second.
SPEEDS = (0.5, 1, 2, 4, 8, 16, 32, 64, 125, 250, 500, 1000, 4000, 16000, math.inf)
DEFAULT_SPEED = 8
_MENDING_SPEED = 1

# Windows counts a thread's time in ticks longer than a frame's budget.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time
_BUDGET = 0.008  # seconds of a frame that go to the engine
_SLICE = 0.002  # seconds between two looks at the clock
_MOST_EFFORT = 64  # steps in a slice
_LONG_TRACK = 64  # a plain track longer than this has its middle skipped
_MARGIN = 8  # steps played at each end of such a track
_LOOK_AHEAD = 300  # steps; a scene that rests so soon has its whole timeline from the start
_LOOK_AHEAD_BUDGET = 0.025  # seconds
_MOST_COUNTS = 2000  # of the population; then every second one is forgotten
_PHRASES: dict[EventKind, str] = {
    "probe": "passed the probe {}",
    "part": "entered {}",
    "colour": "{} changed colour",
    "instruction": "began {}",
}


def describe(event: Event) -> str:
    """An event in words."""
    return f"Step {short_count(event.step)}: {_PHRASES[event.kind].format(event.name)}"


def _usual_speed(scenario: Scenario) -> float:
    """A bare track that the reader is to mend is over in a few steps, so each must be seen."""
    is_bare_track = scenario.has_railway and not scenario.railway.netlist.parts
    asks_for_paint = any("paint" in actions_in(stop.text) for stop in scenario.stops)
    return _MENDING_SPEED if is_bare_track and (scenario.goal or asks_for_paint) else DEFAULT_SPEED


class Playback:
    """The clock. It is `running`, or seeking a `goal`, or running to an `awaited` event, or paused.

    `say` takes its messages.
    """

    def __init__(self, simulation: ScenarioRun, say: Callable[[str], None]) -> None:
        self.simulation = simulation
        self.speed = _usual_speed(simulation.scenario)
        #: Whether running skips the middle of a long track.
        self.skips = True
        #: The step that is being sought.
        self.goal: int | None = None
        self._say = say
        self.load(simulation, running=True)

    def load(self, simulation: ScenarioRun, running: bool) -> None:
        """Take up a new simulation, at the step that it has reached."""
        if self.speed == _usual_speed(self.simulation.scenario):  # the user's own speed stays
            self.speed = _usual_speed(simulation.scenario)
        self.simulation = simulation
        #: If set, running ignores `speed` and goes to the step that this gives, after so many more
        #: seconds. It is dropped when the user takes a step or changes the speed.
        self.pacer: Callable[[float], int] | None = None
        self.timeline = TimelineScale()
        self.pause()
        self._effort = 1
        #: The population at some of the steps that have been seen, if there is no railway.
        self.populations: dict[int, int] = {}
        self._count_population()
        start = simulation.step
        self.goal = start or _LOOK_AHEAD
        with suppress(PentagridError):  # it is raised again if the run gets there
            # An edit is to show at once, and a program is never over so soon.
            looks_ahead = running and not simulation.scenario.listing
            self._work(_LOOK_AHEAD_BUDGET if looks_ahead else _SLICE)
        if simulation.rest_step is None:
            self.timeline = TimelineScale()
        self.seek(start)
        self.running = running and not simulation.at_rest

    def pause(self) -> None:
        """Stop whatever is going on."""
        self.running = False
        self.goal = None
        #: The kinds of event that are being run to.
        self.awaited: tuple[EventKind, ...] = ()
        #: The length of the latest skip, until the locomotive has left that track.
        self.skipped = 0
        self._owed = 0.0  # steps that are due at the present speed
        self._played = 0  # steps of the present long track

    @property
    def busy(self) -> bool:
        """Whether time is moving."""
        return self.running or self.goal is not None or bool(self.awaited)

    @property
    def finished(self) -> bool:
        """Whether the scene has moved and come to rest."""
        return self.simulation.at_rest and self.simulation.step > 0

    @property
    def on_long_track(self) -> bool:
        """Whether every locomotive has a long stretch of plain track ahead."""
        return self.simulation.plain_steps > _LONG_TRACK

    def toggle(self) -> None:
        """Run, pause, or replay a scene that is over."""
        if self.pacer:  # a hurry still arrives, and there may be more to tell of a scene at rest
            self.running = not self.running
            return
        was_busy = self.busy
        self.pause()
        if not was_busy:
            if self.finished:
                self.simulation.seek(0)
            self.running = self._can_move()

    def restart(self) -> None:
        """Go back to step 0. A scene that was running, or had run out, runs again."""
        running = self.running or self.finished
        self.seek(0)
        self.running = running

    def step(self, steps: int) -> None:
        """Pause, and go a few true steps either way."""
        sought = None if self.running else self.goal  # so that quick presses add up
        start = self.simulation.step if sought is None else sought
        self.pacer = None
        self.pause()
        if steps < 0 or self._can_move():
            self.seek(max(0, start + steps))

    def seek(self, step: int) -> None:
        """Pause, and go to a step: at once if it is near, else over the next frames."""
        self.pause()
        self.goal = step
        self._work()

    def run_to(self, *kinds: EventKind) -> None:
        """Run at full speed until one of these happens."""
        self.pause()
        self.pacer = None
        if self._can_move():
            self.awaited = kinds
            self._work()

    def change_speed(self, notches: int) -> None:
        """Go up or down the list of speeds."""
        place = SPEEDS.index(self.speed) + notches
        self.speed = SPEEDS[min(max(place, 0), len(SPEEDS) - 1)]
        self._owed = 0.0
        self.pacer = None

    def tick(self, seconds: float) -> None:
        """Let time pass. Costs at most about 8 ms; steps that do not fit are not made up later."""
        if self.running and self.pacer:
            self.goal = self.pacer(seconds)
        elif self.running:
            self._owed = 1e9 if self.speed == math.inf else self._owed + seconds * self.speed
        try:
            self._work()
        except Exception:
            self.pause()
            raise
        self._owed = min(self._owed, 1.0)

    def _can_move(self) -> bool:
        if self.simulation.at_rest:
            self._say("The scenario is at rest: no cell will change again.")
        return not self.simulation.at_rest

    def _work(self, budget: float = _BUDGET) -> None:
        """Take the steps that are due, in slices, for at most `budget` seconds."""
        simulation = self.simulation
        start = _clock()
        now = start
        while now - start < budget:
            step = simulation.step
            before = now
            if not self._take_slice():
                return
            self._count_population()
            now = _clock()
            # A step costs what moves, so a crowd of locomotives gets shorter slices.
            done = min(abs(simulation.step - step), self._effort)
            steps_a_second = done / (now - before + 1e-9)
            self._effort = max(1, min(int(steps_a_second * _SLICE), _MOST_EFFORT))
            rest = simulation.rest_step
            if rest is not None and simulation.at_rest and not self.pacer:
                self.pause()
                simulation.seek(rest)
            self.timeline.extend(simulation.step, ended=simulation.at_rest)
            if simulation.step == step:  # a large step is being worked out in a thread
                return

    def _count_population(self) -> None:
        if self.simulation.can.hold_cells:
            self.populations[self.simulation.step] = len(self.simulation.held())
            if len(self.populations) > _MOST_COUNTS:
                self.populations = dict(sorted(self.populations.items())[::2])

    def _take_slice(self) -> bool:
        """Take a few of the steps that are due, and say whether any were."""
        simulation = self.simulation
        if self.goal is not None:
            # A step back replays from a checkpoint, and should not show its way there.
            simulation.seek(self.goal, 2048 if self.goal < simulation.step else self._effort)
            if simulation.step == self.goal:
                self.goal = None
        elif self.awaited:
            if event := simulation.next_event(self.awaited, self._effort):
                self.awaited = ()
                self._say(describe(event))
        elif self.pacer:
            return False
        elif self.running and self.speed == math.inf and self.skips and simulation.scenario.listing:
            simulation.next_event((), self._effort)  # through all that is remembered
        elif self.running and self._owed >= 1:
            self._play()
        else:
            return False
        return True

    def _play(self) -> None:
        """Take steps at the chosen speed. Of a long track, play both ends and skip the middle."""
        plain = self.simulation.plain_steps
        steps = int(min(self._owed, self._effort))
        if self.skips and plain > _LONG_TRACK:
            if self._played >= _MARGIN:
                self.skipped = plain - _MARGIN
                self._played = 0
                self.simulation.advance(self.skipped)
                self._owed -= 1
                return
            steps = min(steps, _MARGIN - self._played)
            self._played += steps
        elif not plain:
            self.skipped = 0
            self._played = 0
        before = self.simulation.step
        self.simulation.advance(steps, self._effort)
        self._owed -= self.simulation.step - before
