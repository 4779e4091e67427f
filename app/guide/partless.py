"""A scene with no parts, a few steps at a time: what happened in them, and what to follow."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.numerals import short_count
from pentagrid.guide.objects import object_stretches
from pentagrid.scenario.follower import Target, follow
from pentagrid.scenario.run import ScenarioRun

AT_REST = "Nothing moves any more."
COME_ROUND = "All is again as it was before."

_STEPS, _STRETCHES = 8, 15  # steps to a stretch, and stretches at most
_ENOUGH = "That is enough to show."
#: Such a run ends at a step of this effort, as of 200,000 cells near the heptagrid's centre.
_CROWD = 14_000


class Stretch(NamedTuple):
    """Some steps from `step` on. `path` has what to follow at each, the first and last too."""

    step: int
    path: tuple[Target, ...]
    caption: str


def go_to(simulation: ScenarioRun, step: int, effort: int = 1) -> Iterator[None]:
    """Seek a step a little at a time. A large step is meanwhile worked out in a thread."""
    while simulation.step != step:
        simulation.seek(step, effort)
        yield None


def stretches(simulation: ScenarioRun, centre: Cell) -> Iterator[Stretch | None]:
    """Until the scene rests, comes round or is crowded. None comes often, to let a caller pause."""
    seen: set[Hashable] = {simulation.snapshot()}
    path = [Target(centre)]
    for _ in range(_STRETCHES):
        if told := list(object_stretches(simulation, path[-1].cell)):
            yield from map(Stretch._make, told)
            return
        first = simulation.step
        before = simulation.population()
        ending = ""
        path = path[-1:]
        fronts = [_fronts(simulation)]
        while len(path) <= _STEPS and not ending:
            if not simulation.at_rest:
                try:
                    yield from go_to(simulation, simulation.step + 1)
                except TooLargeError:
                    ending = _ENOUGH
                    break
                follows = simulation.scenario.view.follow
                path.append((follow(simulation, path[-1]) if follows else None) or path[-1])
                fronts.append(_fronts(simulation))
            ending = _ending(simulation, seen)
        after = short_count(simulation.population() or 0)
        words = f"The population goes from {short_count(before or 0)} to {after}."
        if before == simulation.population():
            words = f"The population is {after}."
        words = _on_track(simulation, fronts) if fronts[0] else words
        yield Stretch(first, tuple(path), f"{words} {ending}".strip())
        if ending:
            yield from map(Stretch._make, object_stretches(simulation, path[-1].cell))
            return


def _ending(simulation: ScenarioRun, seen: set[Hashable]) -> str:
    if simulation.at_rest:
        return AT_REST
    if simulation.step_effort > _CROWD:
        return _ENOUGH
    state = simulation.snapshot()
    if state in seen:
        return COME_ROUND
    seen.add(state)
    return ""


def _onward(simulation: ScenarioRun, cell: Cell | None) -> Cell | None:
    return None if cell is None else simulation.railway.near(cell, 1).onward.get(cell)


def _fronts(simulation: ScenarioRun) -> set[Cell]:
    """The first cell of each locomotive that is on a track."""
    red = set(simulation.locomotives())
    heads = (cell for cell in red if _onward(simulation, cell) not in red)
    return {c for c in heads if any(_onward(simulation, other) == c for other in sides(c))}


def _on_track(simulation: ScenarioRun, fronts: list[set[Cell]]) -> str:
    """What became of the locomotives, given their fronts at each step."""
    fates = []
    for cell in fronts[0]:
        ran = 0
        after = _onward(simulation, cell)
        while ran + 1 < len(fronts) and after in fronts[ran + 1]:
            ran = ran + 1
            after = _onward(simulation, after)
        if ran + 1 == len(fronts) and not simulation.at_rest:
            fates.append("runs along the track, a cell at each step")
        elif _onward(simulation, _onward(simulation, after)) is None:
            fates.append("runs to the open end of the track")
        else:
            fates.append("gets no further along the track")
    told = ((fates.count(fate), fate) for fate in sorted(set(fates)))
    return " ".join(
        f"{'A locomotive' if count == 1 else f'Each of {count:,} locomotives'} {fate}."
        for count, fate in told
    )
