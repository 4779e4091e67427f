"""A scenario with no parts, a few steps at a time: what happened in them, and what to follow."""

from collections import Counter
from collections.abc import Hashable, Iterator

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.numerals import short_count
from pentagrid.guide.objects import Stretch, object_stretches
from pentagrid.scenario.follower import Target, follow
from pentagrid.scenario.run import ScenarioRun

AT_REST = "Nothing moves any more."
COME_ROUND = "All is again as it was before."
#: The effort of each piece of a long seek.
LONG_SEEK = 32

_STEPS = 8  # in a stretch
_MOST_STRETCHES = 15
_ENOUGH = "That is as many cells as the guided run can show."
#: The run ends before a step of this effort, as of 57,000 cells near the heptagrid's centre. A web
#: page has no room for more, and no caption may tell of a step that it cannot reach.
_CROWD = 4_000


def go_to(simulation: ScenarioRun, step: int, effort: int = 1) -> Iterator[None]:
    """Seek a step a little at a time. A large step is meanwhile worked out in a thread."""
    while simulation.step != step:
        simulation.seek(step, effort)
        yield None


def stretches(simulation: ScenarioRun, centre: Cell) -> Iterator[Stretch | None]:
    """The stretches until the scenario rests, comes round or is crowded, seen from `centre`."""
    start = simulation.step
    seen: set[Hashable] = {simulation.snapshot()}
    path = [Target(centre)]
    for _ in range(_MOST_STRETCHES):
        objects = list(object_stretches(simulation, path[-1].cell))
        if objects:
            yield from objects
            return
        first = simulation.step
        path = path[-1:]
        populations = [simulation.population() or 0]
        fronts = [_fronts(simulation)]
        ending = AT_REST if simulation.at_rest else ""
        while len(path) <= _STEPS and not ending:
            try:
                yield from go_to(simulation, simulation.step + 1)
            except TooLargeError:
                ending = _ENOUGH
                break
            ending = _ending(simulation, seen)
            if ending == _ENOUGH and simulation.step > start + 1:
                break
            followed = follow(simulation, path[-1]) if simulation.scenario.view.follow else None
            path.append(followed or path[-1])
            populations.append(simulation.population() or 0)
            fronts.append(_fronts(simulation))
        words = _on_track(simulation, fronts) if fronts[0] else _of_population(populations)
        yield Stretch(first, tuple(path), f"{words} {ending}".strip())
        if ending:
            if ending != _ENOUGH:
                yield from object_stretches(simulation, path[-1].cell)
            return


def _of_population(populations: list[int]) -> str:
    before = short_count(populations[0])
    if len(set(populations)) == 1:
        return f"The population is {before}."
    if populations[0] == populations[-1]:
        return f"The population changes, and comes back to {before}."
    return f"The population goes from {before} to {short_count(populations[-1])}."


def _ending(simulation: ScenarioRun, seen: set[Hashable]) -> str:
    """Why the run should end at this step, if it should. It adds the step's cells to `seen`."""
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
    """The next cell along a track, if there is one."""
    return None if cell is None else simulation.railway.near(cell, 1).onward.get(cell)


def _fronts(simulation: ScenarioRun) -> set[Cell]:
    """The first cell of each locomotive that is on a track."""
    occupied = set(simulation.locomotives())
    heads = (cell for cell in occupied if _onward(simulation, cell) not in occupied)
    return {
        head for head in heads if any(_onward(simulation, other) == head for other in sides(head))
    }


def _on_track(simulation: ScenarioRun, fronts: list[set[Cell]]) -> str:
    """What became of the locomotives, given their fronts at each step."""
    fates = Counter(_fate(simulation, cell, fronts[1:]) for cell in fronts[0])
    sentences = []
    for fate, count in sorted(fates.items()):
        who = "A locomotive" if count == 1 else f"Each of {count:,} locomotives"
        sentences.append(f"{who} {fate}.")
    return " ".join(sentences)


def _fate(simulation: ScenarioRun, front: Cell, later: list[set[Cell]]) -> str:
    """What became of the locomotive with this front, given all the fronts at the later steps."""
    ahead = _onward(simulation, front)
    for fronts in later:
        if ahead not in fronts:
            break
        ahead = _onward(simulation, ahead)
    else:
        if not simulation.at_rest:
            return "runs along the track, a cell at each step"
    if _onward(simulation, _onward(simulation, ahead)) is None:
        return "runs to the open end of the track"
    return "gets no further along the track"
