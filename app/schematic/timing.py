"""A timing diagram: the passes of the probes and the values of the counters, against time.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> Timing.of(load_bundled("toggle"), 0, 800).passes
{'in': [...], 'out': [...]}
"""

from bisect import bisect
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple, Self

import numpy as np

from pentagrid.automaton.states import RED, State
from pentagrid.automaton.stepping.motion import EventKind
from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.plan import MARGIN, TEXT, Caption, shortened, text_width
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks

MAX_CHANGES = 5_000

_ROW = 22
_AXIS = 20
_QUIET = 0.72  # the shade of the axis
_USUAL_EVENTS = 40
_EFFORT = 500  # steps under the rules that count as one event


class Timing(NamedTuple):
    """What happens from step `start` to step `stop`, both included."""

    start: int
    stop: int
    #: The steps at which each probe is passed.
    passes: dict[str, list[int]]
    #: For each counter or register, each step at which it takes a value, and that value.
    values: dict[str, list[tuple[int, int]]]
    #: The steps that are evenly spaced in the drawing: the two ends, and on rings every event.
    knots: list[int]
    #: The state whose colour a pass has: that of a locomotive.
    state: State = RED

    @staticmethod
    def has_rows(run: ScenarioRun) -> bool:
        """Whether a scene has a probe, a counter or a register."""
        return bool(run.readouts() or run.configuration.probes)  # a program's are slow to place

    @classmethod
    def of(cls, scenario: Scenario, start: int = 0, stop: int | None = None) -> Self:
        """Run a scenario, and record its timing from `start` to `stop`.

        With no `stop`, it goes on for some dozens of events.
        """
        run = ScenarioRun(scenario)
        if not cls.has_rows(run):
            raise PentagridError(f"{scenario.source} has no probe or counter for a timing diagram")
        run.seek(start)
        on_rings = scenario.has_railway and not scenario.railway.pieces
        if stop is None:
            stop = _usual_stop(run.copy(), on_rings)
        values = _values(run.copy(), stop)
        passes = _passes(run, stop)
        knots = {start, stop}
        if on_rings:  # tracks differ by powers of ten
            knots.update(*passes.values(), (step for row in values.values() for step, _ in row))
        state = scenario.railway.kit.locomotive if scenario.has_railway else RED
        return cls(start, stop, passes, values, sorted(knots), state)

    @property
    def height(self) -> float:
        """The height of its drawing, in the units of a plan."""
        return _ROW * (len(self.passes) + len(self.values)) + _AXIS + MARGIN

    @property
    def _axis(self) -> str:
        return "step, not to scale" if len(self.knots) > 2 else "step"

    def _edges(self, width: float) -> tuple[float, float]:
        """Where `start` and `stop` lie in a drawing of some width."""
        names = map(shortened, (self._axis, *self.passes, *self.values))
        left = max(map(text_width, names)) + 2 * MARGIN
        return left, max(width - MARGIN, left + 1)

    def place(self, step: int, width: float) -> float:
        """Where a step lies in a drawing of some width."""
        left, right = self._edges(width)
        spans = len(self.knots) - 1
        k = bisect(self.knots, step, 1, spans) - 1
        share = (step - self.knots[k]) / (self.knots[k + 1] - self.knots[k])
        return left + (right - left) * (k + share) / spans

    def step_at(self, place: float, width: float) -> int:
        """The step that lies nearest there."""
        left, right = self._edges(width)
        spans = len(self.knots) - 1
        along = spans * Fraction(min(max((place - left) / (right - left), 0), 1))
        k = min(int(along), spans - 1)
        return self.knots[k] + round((along - k) * (self.knots[k + 1] - self.knots[k]))

    def drawn(self, width: float, inks: Inks) -> Iterator[Drawn]:
        """A row for each probe, with a bar at each pass, then a row of values for each counter."""
        yield from self._axis_drawn(width, inks)
        right = self._edges(width)[0] - MARGIN
        rows = [(name, inks.accent) for name in self.passes]
        rows += [(name, inks.ink) for name in self.values]
        rows.append((self._axis, inks.shade(_QUIET)))
        for k, (name, ink) in enumerate(rows):
            at = complex(right, MARGIN + _ROW * (k + 0.5))
            yield DrawnText(Caption(shortened(name), at, "right"), TEXT, ink)
        for k, steps in enumerate(self.passes.values()):
            base = (MARGIN + _ROW * (k + 1) - 4) * 1j
            yield Stroke(base + np.array(self._edges(width)), inks.shade(_QUIET), 1)
            for x in sorted({round(self.place(step, width), 1) for step in steps}):
                yield Stroke(x + base + np.array([0, -14j]), inks.of_state(self.state), 2)
        for k, changes in enumerate(self.values.values(), len(self.passes)):
            yield from self._values_drawn(changes, MARGIN + _ROW * (k + 0.5), width, inks)

    def _axis_drawn(self, width: float, inks: Inks) -> Iterator[Drawn]:
        """A faint upright line at each of some steps, with its number."""
        left, right = self._edges(width)
        foot = self.height - _AXIS
        room = text_width(short_count(self.stop)) + 14
        every = _round_above((self.stop - self.start) * int(room) // int(right - left), (1, 2, 5))
        ticks: Iterable[int] = range(self.start + -self.start % every, self.stop + 1, every)
        if len(self.knots) > 2:
            ticks = self.knots[:: ceil(len(self.knots) * (room + 10) / (right - left))]
        for step in ticks:
            x = self.place(step, width)
            half = text_width(short_count(step)) / 2
            yield Stroke(x + 1j * np.array([MARGIN, foot + 3]), inks.shade(0.16), 0.8)
            if x - half > left - MARGIN:
                at = complex(min(x, width - 4 - half), foot + 11)
                yield DrawnText(Caption(short_count(step), at), TEXT, inks.shade(_QUIET))

    def _values_drawn(
        self, changes: list[tuple[int, int]], y: float, width: float, inks: Inks
    ) -> Iterator[Drawn]:
        """A lozenge for each value, which holds its number if there is room."""
        edges = [*(self.place(step, width) for step, _ in changes), self._edges(width)[1]]
        shapes = [1j * y + _lozenge(left, right) for left, right in pairwise(edges)]
        yield from (Polygon(shape, inks.shade(0.06)) for shape in shapes)
        yield from (Stroke(shape, inks.blue, 1.2, closed=True) for shape in shapes)
        for (left, right), (_, value) in zip(pairwise(edges), changes, strict=True):
            number = short_count(value)
            if text_width(number) + 2 < right - left:
                yield DrawnText(Caption(number, complex((left + right) / 2, y)), TEXT, inks.ink)


def _change_of_value(run: ScenarioRun) -> EventKind:
    """The event at which a value may change. A register's units change colour far more often."""
    return "instruction" if run.scenario.listing else "colour"


def _usual_stop(run: ScenarioRun, on_rings: bool) -> int:
    """A round number of steps after the run's own, by which some dozens of events have happened."""
    start = run.step
    is_program = bool(run.scenario.listing)
    events = _USUAL_EVENTS // 2 if on_rings and not is_program else _USUAL_EVENTS
    for _ in range(events):
        stop_if_cancelled()
        run.next_event([_change_of_value(run), "probe"], 8 * _EFFORT if is_program else _EFFORT)
    return start + _round_above(run.step - start)


def _values(run: ScenarioRun, stop: int) -> dict[str, list[tuple[int, int]]]:
    """Run on to `stop`, noting each step at which a counter or a register takes a value."""
    values = {name: [(run.step, value)] for name, value in run.readouts().items()}
    looks = 0
    while values and run.step < stop and not run.at_rest:
        stop_if_cancelled()
        looks += 1
        if looks > MAX_CHANGES:
            raise TooLargeError("too much happens for a timing diagram: ask for fewer steps")
        run.next_event([_change_of_value(run)], _EFFORT)
        for name, value in run.readouts().items():
            if value != values[name][-1][1] and run.step <= stop:
                values[name].append((run.step, value))
    return values


def _passes(run: ScenarioRun, stop: int) -> dict[str, list[int]]:
    """The passes of each probe, from the run's own step to `stop`."""
    passes: dict[str, list[int]] = {name: [] for name in run.scenario.configuration.probes}
    if passes:
        run.seek(max(run.step - 1, 0))
        for event in run.passes(stop - run.step):
            passes[event.name].append(event.step)
    return passes


def _lozenge(left: float, right: float) -> Points:
    tip = min(3, (right - left) / 2)
    top = left + tip - 8j, right - tip - 8j
    return np.array([left, *top, right, *np.conj(top[::-1])])


def _round_above(count: int, digits: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 8)) -> int:
    """The next number that is one of some digits followed by zeros."""
    unit: int = 10 ** (len(to_digits(count)) - 1)
    return next(digit * unit for digit in (*digits, 10) if digit * unit > count)
