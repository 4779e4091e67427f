"""What the guided run says of a scene that has settled into objects, and which it follows."""

from collections import Counter
from collections.abc import Iterator
from math import ceil

from pentagrid.automaton.patterns.objects import Cycle, Object
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.routes import separation
from pentagrid.scenario.follower import Target, settled_objects
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.counts import count_of

_STEPS = 12  # for which an object is watched at least, in whole periods
_MOST_SORTS = 3


def object_stretches(run: ScenarioRun, near: Cell) -> Iterator[tuple[int, tuple[Target, ...], str]]:
    """A first step, a path and a caption for each sort of object, the nearest of the moving first.

    There are none unless the scene has settled. The run is left at its step.
    """
    objects = settled_objects(run)
    tiling = run.automaton.tiling
    step = run.step
    objects.sort(
        key=lambda one: (one.cycle.kind == "still", separation(near, one.frame.cell, tiling))
    )
    sorts: dict[str, Object] = {}
    for one in objects:
        sorts.setdefault(one.cycle.code, one)
    opening = _summary(objects) if len(objects) > 1 else ""
    for one in list(sorts.values())[:_MOST_SORTS]:
        period = one.cycle.period
        last = step if run.at_rest else step + ceil(_STEPS / period) * period
        path = tuple(Target.of(one.later(k - run.step), k) for k in range(step, last + 1))
        yield step, path, opening + _account(one.cycle)
        step = last
        opening = ""


def _summary(objects: list[Object]) -> str:
    counts = Counter(one.cycle.noun for one in objects)
    *others, last = (count_of(count, noun) for noun, count in counts.items())
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"It has settled into {listed}. "


def _account(cycle: Cycle) -> str:
    sizes = list(map(len, cycle.phases))
    fewest = min(sizes)
    most = max(sizes)
    cells = count_of(most, "cell")
    if fewest < most:
        cells = f"{fewest} to {cells}"
    every = f"Every {cycle.period} steps" if cycle.period > 1 else "At every step"
    if cycle.kind == "still":
        return f"This is a still life of {cells}: it never changes."
    if cycle.kind == "oscillator":
        return f"This is an oscillator of {cells}. {every} it is again as it was."
    way = f"{cycle.speed * cycle.period:.1f} cells"
    return f"This is a glider of {cells}. {every} it has its shape again, {way} further on."
