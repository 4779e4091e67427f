"""A census: the objects that a scene, or many random soups, settle into.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> run = ScenarioRun(load_bundled("life-four-gliders"))
>>> [(found.count, found.kind, found.period) for found in census_of(run).objects]
[(4, 'glider', 1)]
"""

import gc
import os
import signal
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from multiprocessing import Pool
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Kind
from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import Bounds, Settled, settler
from pentagrid.automaton.patterns.shapes import Group, read_code
from pentagrid.automaton.patterns.soup import random_fill, soup_states
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.scenario.run import ScenarioRun

_BATCH = 50  # soups that a process is given at a time


class Found(NamedTuple):
    """One sort of object, and how many there are."""

    code: str
    kind: Kind
    period: int
    #: In a step, where the centres of two cells side by side are 1 apart.
    speed: float
    count: int  # type: ignore[assignment]
    #: That of the first soup that makes it.
    seed: int | None = None


class Unsettled(NamedTuple):
    """How many scenes or soups passed one bound, and the seed of the first."""

    count: int  # type: ignore[assignment]
    seed: int | None


@dataclass
class Census:
    """What has been found so far."""

    automaton: CellularAutomaton
    bounds: Bounds
    #: The number of scenes or soups, and the last step to which any was run.
    tried: int = 0
    step: int = 0
    found: dict[str, Found] = field(default_factory=dict)
    #: By the bound that was passed: "steps" or "cells".
    unsettled: dict[str, Unsettled] = field(default_factory=dict)

    @property
    def objects(self) -> list[Found]:
        """The commonest first."""
        return sorted(self.found.values(), key=lambda found: (-found.count, found.code))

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
        self.tried = self.tried + 1
        self.step = step


class Tally(NamedTuple):
    """An outcome with no cells in it, as one process sends it to another."""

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

    def tallies(self, seeds: range, bounds: Bounds, jobs: int | None = None) -> Iterator[Tally]:
        """Each soup's tally, in the order of the seeds, however many processes work them out."""
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        jobs = jobs or cores or 1
        if jobs == 1 or not seeds[_BATCH:]:
            yield from (self._tally(seed, bounds) for seed in seeds)
            return
        with Pool(jobs, _begin, (self, bounds)) as pool:
            due = deque[Callable[[], list[Tally]]]()
            while seeds or due:
                while seeds and len(due) < 8 * jobs:
                    due.append(pool.apply_async(_work, (seeds[:_BATCH],)).get)
                    seeds = seeds[_BATCH:]
                yield from due.popleft()()

    def _tally(self, seed: int, bounds: Bounds) -> Tally:
        return _tally_of(settler(self.automaton.rules).settle(self.soup(seed), bounds), seed)


def census_of(
    run: ScenarioRun,
    steps: int | None = None,
    cells: int | None = None,
    progress: Callable[[], None] | None = None,
) -> Census:
    """What a run settles into, from its last paint if that is to come. It is left as it is."""
    if until_paint := run.snapshot().until_paint:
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
        elif progress:
            progress()
    return census


def _tally_of(outcome: Settled, seed: int | None) -> Tally:
    cycles = (one.cycle for one in outcome.objects)
    found = [Found(c.code, c.kind, c.period, round(c.speed, 6), 1, seed) for c in cycles]
    return Tally(seed, outcome.step, found, outcome.passed)


_task: tuple[Soups, Bounds]


def _begin(soups: Soups, bounds: Bounds) -> None:
    """Set up a worker. Ctrl-C is for the first process, which then ends the others."""
    global _task
    _task = soups, bounds
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # it makes no cycles, and would look through all that is remembered


def _work(seeds: range) -> list[Tally]:
    soups, bounds = _task
    return [soups._tally(seed, bounds) for seed in seeds]
