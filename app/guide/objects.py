"""What the guided run says of a scenario that has settled into objects, and which it follows."""

from collections import Counter
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Cycle, Object
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.routes import separation
from pentagrid.scenario.follower import Target, settled_objects
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.counts import count_of

_STEPS = 12  # for which an object is watched at least, in whole periods
_MOST_SORTS = 3


class Stretch(NamedTuple):
    """Some steps from `step` on. `path` has what to follow at each, the first and last too."""

    step: int
    path: tuple[Target, ...]
    caption: str


def object_stretches(run: ScenarioRun, near: Cell) -> Iterator[Stretch]:
    """A stretch for each sort of object, the nearest of the moving first.

    There are none unless the scene has settled. The run is left at its step.
    """
    objects = settled_objects(run)
    if not objects:
        return
    tiling = run.automaton.tiling
    step = run.step
    objects.sort(
        key=lambda one: (one.cycle.kind == "still", separation(near, one.frame.cell, tiling))
    )
    sorts: dict[str, Object] = {}
    for one in objects:
        sorts.setdefault(one.cycle.code, one)
    is_alone = len(objects) == 1
    opening = "" if is_alone else _summary(objects)
    for one in list(sorts.values())[:_MOST_SORTS]:
        period = one.cycle.period
        last = step if run.at_rest else step + ceil(_STEPS / period) * period
        path = tuple(Target.of(one.later(k - run.step), k) for k in range(step, last + 1))
        yield Stretch(step, path, opening + _account(one.cycle, is_alone))
        step = last
        opening = ""


def _summary(objects: list[Object]) -> str:
    counts = Counter(one.cycle.noun for one in objects)
    *others, last = (count_of(count, noun) for noun, count in counts.items())
    listed = f"{', '.join(others)} and {last}" if others else last
    return f"The cells have settled into {listed}. "


def _account(cycle: Cycle, is_alone: bool) -> str:
    """An object's size and what it does. Unless it is alone, a summary has named its kind."""
    sizes = list(map(len, cycle.phases))
    fewest = min(sizes)
    most = max(sizes)
    cells = "just one cell" if most == 1 else count_of(most, "cell")
    if fewest < most:
        cells = f"{fewest} to {cells}"
    if is_alone:
        article = "an" if cycle.kind == "oscillator" else "a"
        size = f"This is {article} {cycle.noun} of {cells}."
    else:
        size = f"This {cycle.noun} has {cells}."
    every = f"Every {cycle.period} steps" if cycle.period > 1 else "At every step"
    if cycle.kind == "still":
        return f"{size} It never changes."
    if cycle.kind == "oscillator":
        return f"{size} {every} it is again as it was."
    way = f"{cycle.speed * cycle.period:.1f} cells"
    return f"{size} {every} it has its shape again, {way} further on."
