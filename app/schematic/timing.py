"""A timing diagram: the passes of the probes and the values of the counters, against time.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> Timing.of(load_bundled("toggle"), 0, 800).passes
{'in': [...], 'out': [...]}
"""

from bisect import bisect
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple, Self

import numpy as np

from pentagrid.automaton.stepping.motion import EventKind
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

    @staticmethod
    def has_rows(run: ScenarioRun) -> bool:
        """Whether a scene has a probe, a counter or a register."""
        return bool(run.readouts() or run.configuration.probes)  # a program's are slow to place

    @classmethod
    def of(cls, scenario: Scenario, start: int = 0, stop: int | None = None) -> Self:
        """Run a scenario and record its timing; with no `stop`, for some dozens of events."""
        run = ScenarioRun(scenario)
        if not cls.has_rows(run):
            raise PentagridError(f"{scenario.source} has no probe or counter for a timing diagram")
        run.seek(start)
        # A register's units change colour far more often than its value does.
        kinds: list[EventKind] = ["instruction" if scenario.listing else "colour"]
        on_rings = scenario.has_railway and not scenario.railway.pieces
        if stop is None:
            scout = run.copy()
            for _ in range(_USUAL_EVENTS // (2 if on_rings and not scenario.listing else 1)):
                scout.next_event([*kinds, "probe"], 8 * _EFFORT if scenario.listing else _EFFORT)
            stop = start + _round_above(scout.step - start)
        values = {name: [(start, value)] for name, value in run.readouts().items()}
        reader = run.copy()
        looks = 0
        while values and reader.step < stop and not reader.at_rest:
            looks = looks + 1
            if looks > MAX_CHANGES:
                raise TooLargeError("too much happens for a timing diagram: ask for fewer steps")
            reader.next_event(kinds, _EFFORT)
            for name, value in reader.readouts().items():
                if value != values[name][-1][1] and reader.step <= stop:
                    values[name].append((reader.step, value))
        passes: dict[str, list[int]] = {name: [] for name in scenario.configuration.probes}
        before = max(start - 1, 0)
        run.seek(before)
        for event in run.passes(stop - before) if passes else ():
            passes[event.name].append(event.step)
        knots = {start, stop}
        if on_rings:  # tracks differ by powers of ten
            knots.update(*passes.values(), (step for row in values.values() for step, _ in row))
        return cls(start, stop, passes, values, sorted(knots))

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
        (left, right) = self._edges(width)
        span = self.stop - self.start
        foot = self.height - _AXIS
        quiet = inks.shade(0.62)
        x = partial(self.place, width=width)

        def text(words: str, at: complex) -> DrawnText:
            return DrawnText(Caption(words, at), TEXT, inks.ink)

        room = text_width(short_count(self.stop)) + 14
        every = _round_above(span * int(room) // int(right - left), (1, 2, 5))
        ticks: Iterable[int] = range(self.start + -self.start % every, self.stop + 1, every)
        if len(self.knots) > 2:
            ticks = self.knots[:: ceil(len(self.knots) * (room + 10) / (right - left))]
        for step in ticks:
            yield Stroke(x(step) + 1j * np.array([MARGIN, foot + 3]), inks.shade(0.16), 0.8)
            if x(step) - (half := text_width(short_count(step)) / 2) > left - MARGIN:
                at = min(x(step), width - 4 - half) + (foot + 11) * 1j
                yield text(short_count(step), at)._replace(colour=quiet)
        rows = [(name, inks.accent) for name in self.passes]
        rows += [*((name, inks.ink) for name in self.values), (self._axis, quiet)]
        for k, (name, ink) in enumerate(rows):
            at = complex(left - MARGIN, MARGIN + _ROW * (k + 0.5))
            yield DrawnText(Caption(shortened(name), at, "right"), TEXT, ink)
        for k, steps in enumerate(self.passes.values()):
            base = (MARGIN + _ROW * (k + 1) - 4) * 1j
            yield Stroke(base + np.array([left, right]), quiet, 1)
            for at in sorted({round(x(step), 1) for step in steps}):
                yield Stroke(at + base + np.array([0, -14j]), inks.red, 2)
        for k, changes in enumerate(self.values.values(), len(self.passes)):
            middle = (MARGIN + _ROW * (k + 0.5)) * 1j
            starts = [x(step) for step, _ in changes]
            stays = list(zip(starts, [*starts[1:], right], changes, strict=True))
            shapes = [middle + _lozenge(first, last) for first, last, _ in stays]
            yield from (Polygon(shape, inks.shade(0.06)) for shape in shapes)
            yield from (Stroke(shape, inks.blue, 1.2, closed=True) for shape in shapes)
            for first, last, (_, value) in stays:
                words = short_count(value)
                if text_width(words) + 2 < last - first:
                    yield text(words, middle + (first + last) / 2)


def _lozenge(left: float, right: float) -> Points:
    tip = min(3, (right - left) / 2)
    top = left + tip - 8j, right - tip - 8j
    return np.array([left, *top, right, *np.conj(top[::-1])])


def _round_above(count: int, digits: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 8)) -> int:
    """The next number that is one of some digits followed by zeros."""
    unit: int = 10 ** (len(to_digits(count)) - 1)
    return next(digit * unit for digit in (*digits, 10) if digit * unit > count)
