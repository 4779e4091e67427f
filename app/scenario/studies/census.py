"""A census: the objects that a scene, or many random soups, settle into.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> run = ScenarioRun(load_bundled("life-four-gliders"))
>>> [(found.count, found.kind, found.period) for found in census_of(run).objects]
[(4, 'glider', 1)]
"""

import gc
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Kind, Object
from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import Bounds, Settled, settler
from pentagrid.automaton.patterns.shapes import Group, read_code
from pentagrid.automaton.patterns.soup import random_fill, soup_states
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.workers import cores, in_processes

_BATCH = 50  # soups that a process is given at a time


class _Counted(NamedTuple):
    code: str
    kind: Kind
    period: int
    #: How far it goes in a step, if the centres of two cells side by side are 1 apart.
    speed: float
    count: int  # type: ignore[assignment]
    #: The seed of the first soup that makes it.
    seed: int | None = None


class Found(_Counted):
    """One sort of object, and how many there are. Programs unpack it as six values."""

    #: From `Census.located`: each such object where it lies, and the step at which it lies there.
    patterns: tuple[Pattern, ...] = ()
    step: int | None = None


class Unsettled(NamedTuple):
    """How many scenes or soups passed one bound, and the seed of the first."""

    count: int  # type: ignore[assignment]
    seed: int | None


@dataclass
class Census:
    """The objects that have been found so far under one automaton, with their counts."""

    automaton: CellularAutomaton
    bounds: Bounds
    #: The number of scenes or soups, and the last step to which any was run.
    tried: int = 0
    step: int = 0
    found: dict[str, Found] = field(default_factory=dict)
    #: By the bound that was passed: "steps" or "cells".
    unsettled: dict[str, Unsettled] = field(default_factory=dict)
    #: If one scene was tried: its objects where they lie, at the first step known to hold them.
    scene: Settled | None = None

    @property
    def objects(self) -> list[Found]:
        """The commonest first."""
        return sorted(self.found.values(), key=lambda found: (-found.count, found.code))

    def located(self) -> list[Found]:
        """The `objects` with their patterns. Soups give one of each sort, near the centre."""
        located = []
        for counted in self.objects:
            found = Found(*counted)
            if self.scene:
                found.step = self.scene.step
                objects = [one for one in self.scene.objects if one.cycle.code == found.code]
            else:
                cells = self.pattern(found).group
                named = settler(self.automaton.rules).name(cells, found.period)
                objects = [named] if named else []
            found.patterns = tuple(
                Pattern.cut(self.automaton, one.cells, one.place) for one in objects
            )
            located.append(found)
        return located

    def pattern(self, found: Found) -> Pattern:
        """The cells that an object's code stands for."""
        return Pattern(*read_code(found.code), automaton=self.automaton)

    def add(self, tally: "Tally") -> None:
        """Count one more scene or soup."""
        found = dict[str, Found]()
        unsettled = {}
        step = max(self.step, tally.step)
        for one in tally.found:
            old = found.get(one.code) or self.found.get(one.code)
            found[one.code] = old._replace(count=old.count + 1) if old else one
        if tally.passed:
            count, seed = self.unsettled.get(tally.passed, (0, tally.seed))
            unsettled[tally.passed] = Unsettled(count + 1, seed)
        # No call is made from here on, so Ctrl-C cannot leave a soup half counted.
        self.found |= found
        self.unsettled |= unsettled
        self.tried += 1
        self.step = step


class Tally(NamedTuple):
    """What one scene or soup settled into. It holds no cells, so it is cheap to send."""

    seed: int | None
    step: int
    found: list[Found]
    passed: str


@dataclass(frozen=True)
class Soups:
    """Random fills round the centre: those that the editor makes from the same seeds."""

    automaton: CellularAutomaton
    radius: int
    percent: float

    @cached_property
    def ball(self) -> list[Cell]:
        """The cells that are filled."""
        return self.automaton.tiling.ball(CENTRE, self.radius)

    @property
    def bounds(self) -> Bounds:
        """The default bounds. They are tight, as most time goes to the few soups that grow."""
        return Bounds(500, max(120, 4 * len(self.ball)))

    def soup(self, seed: int) -> Group:
        """The cells of the soup with this seed."""
        cells = random_fill(self.ball, soup_states(self.automaton.rules), self.percent / 100, seed)
        return frozenset(pair for pair in cells.items() if pair[1])

    def census(self, seeds: range, steps: int | None, cells: int | None, jobs: int) -> Census:
        """What the soups with these seeds settle into. A bound that is None is the default."""
        bounds = Bounds(steps or self.bounds.steps, cells or self.bounds.cells)
        census = Census(self.automaton, bounds)
        for tally in self.tallies(seeds, bounds, jobs):
            census.add(tally)
        return census

    def tallies(self, seeds: range, bounds: Bounds, jobs: int | None = None) -> Iterator[Tally]:
        """Each soup's tally, in the order of the seeds, however many processes work them out."""
        jobs = jobs or cores()
        if jobs == 1 or not seeds[_BATCH:]:
            for seed in seeds:
                yield self._tally(seed, bounds)
            return
        work = partial(self._batch, seeds, bounds)
        for tallies in in_processes(work, seeds[::_BATCH], jobs):
            yield from tallies

    def _batch(self, seeds: range, bounds: Bounds, first: int) -> list[Tally]:
        """In a worker, the tallies of some of the `seeds`, from the `first` on."""
        gc.disable()  # settling makes no cycles, and it would look through all that is remembered
        batch = range(first, min(first + _BATCH, seeds.stop))
        return [self._tally(seed, bounds) for seed in batch]

    def _tally(self, seed: int, bounds: Bounds) -> Tally:
        return _tally_of(settler(self.automaton.rules).settle(self.soup(seed), bounds), seed)


def census_of(
    run: ScenarioRun,
    steps: int | None = None,
    cells: int | None = None,
    progress: Callable[[], None] | None = None,
) -> Census:
    """What a run settles into, from its last paint if that is to come. It is left as it is.

    It is given up after so many `steps`, or on growing to so many `cells`. `progress` is called
    now and then meanwhile.
    """
    until_paint = run.snapshot().until_paint
    if until_paint:
        run = run.copy()
        run.advance(until_paint)
    start = frozenset(run.cells().items())
    usual = Bounds()
    census = Census(
        run.automaton, Bounds(steps or usual.steps, cells or usual.cells + 2 * len(start))
    )
    for outcome in settler(run.automaton.rules).settling(start, census.bounds):
        if outcome:
            census.add(_tally_of(outcome._replace(step=run.step + outcome.step), None))
            census.scene = _at_its_earliest(outcome, start, run.step)
        elif progress:
            progress()
    return census


def _at_its_earliest(outcome: Settled, start: Group, first_step: int) -> Settled:
    """The objects at the first step if they were all that there was then; else where they ended."""
    earlier: tuple[Object, ...] = tuple(one.later(-outcome.step) for one in outcome.objects)
    if frozenset().union(*(one.cells for one in earlier)) == start:
        return Settled(first_step, earlier)
    return Settled(first_step + outcome.step, outcome.objects)


def _tally_of(outcome: Settled, seed: int | None) -> Tally:
    found = []
    for one in outcome.objects:
        cycle = one.cycle
        found.append(Found(cycle.code, cycle.kind, cycle.period, round(cycle.speed, 6), 1, seed))
    return Tally(seed, outcome.step, found, outcome.passed)
