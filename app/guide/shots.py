"""The plan of a guided run: shots, each a stretch of steps with a place and a caption."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.guide.captions import caption_of, hurry, listed
from pentagrid.guide.instructions import outcomes
from pentagrid.guide.plain import AT_REST, COME_ROUND, stretches
from pentagrid.guide.story import Story
from pentagrid.guide.visits import Visit
from pentagrid.scenario.follower import Target
from pentagrid.scenario.run import ScenarioRun

#: The levels of detail, and what each shows.
DETAILS = {
    "all": "Every part",
    "main": "Only what matters",
    "instructions": "One instruction at a time",
}
#: Steps a second at a part.
PACE = 2.5

_LEAD = 1  # steps before a locomotive enters a part, at which the camera is there
_THROUGH = 4  # steps after that, by which it has passed the middle
_HOLD = 2.0  # seconds for which all stands still at a part, before and after together
_HURRY = 1.0
_BRISK, _BRISK_HURRY = 2.1, 0.45  # seconds for an instruction that has been shown before


class Shot(NamedTuple):
    """From `step` to `last`. It is at a `part`, or on the way to the next shot, or `plain`."""

    seconds: float
    step: int
    last: int
    caption: str
    part: str | None = None
    kind: str | None = None
    plain: bool = False
    #: What to write on the cell that decides.
    note: str = ""
    #: What to follow at each step of a plain shot.
    path: tuple[Target, ...] = ()


def shots(simulation: ScenarioRun, detail: str, centre: Cell) -> Iterator[Shot | None]:
    """From the present step until the scene rests or has come round. It runs the simulation.

    The camera begins at `centre`. None comes often, to let a caller pause.
    """
    start, some = simulation.step, False
    if simulation.railway.netlist.parts:
        by_line = detail == "instructions" and simulation.scenario.listing
        for shot in (
            _by_instruction(simulation) if by_line else _by_part(simulation, detail == "all")
        ):
            some |= shot is not None
            yield shot
    if not some:
        simulation.seek(start)
        yield from _plain(simulation, centre)


def _by_part(simulation: ScenarioRun, every_part: bool) -> Iterator[Shot | None]:
    story, now, values = Story(simulation, every_part), simulation.step, simulation.readouts()
    held: tuple[Visit, str] | None = None  # it ends early if the next part is close by
    for episode in story.episodes():
        if episode is None:
            yield None
            continue
        visit = episode.visit
        if held:
            before, caption = held
            last = min(before.until, max(visit.step - _LEAD, before.step + _THROUGH))
            yield _at(simulation, before.entry.part, now, now := max(now, last), caption)
        first = max(now, visit.step - _LEAD)
        if first - now > _THROUGH or (held and held[0].entry.part != visit.entry.part):
            yield Shot(_HURRY, now, first, hurry(first - now, episode.passed))
            now = first
        held, values = (visit, caption_of(episode, simulation.scenario, values)), visit.values
    if not held:
        return
    yield _at(simulation, held[0].entry.part, now, now := max(now, held[0].until), held[1])
    end = story.round_step or simulation.rest_step
    if end is not None and end > now:
        ending = COME_ROUND if story.round_step else AT_REST
        yield Shot(2 * _HURRY, now, end, f"{hurry(end - now, None)} {ending}")


def _at(
    simulation: ScenarioRun, name: str, first: int, last: int, caption: str, seconds: float = 0
) -> Shot:
    seconds = seconds or _HOLD + max(last - first, 2) / PACE
    try:
        part = simulation.railway.part(name)
        simulation.railway.near(part.placement.cell, 0)
    except TooLargeError:
        return Shot(seconds, first, last, f"{caption} That is too far out to show.")
    return Shot(seconds, first, last, caption, name, part.kind.name)


def _by_instruction(simulation: ScenarioRun) -> Iterator[Shot | None]:
    now, told = simulation.step, set[Hashable]()
    opening = ""
    if not now:
        values = simulation.readouts()
        words = f"The locomotive sets out from the first line{', with ' * bool(values)}"
        opening = f"{words}{listed(values)}. "
    for outcome in outcomes(simulation):
        if outcome is None:
            yield None
            continue
        first, brisk = max(now, outcome.step), outcome.case in told
        told.add(outcome.case)
        seconds = 3 * _HURRY if opening else _BRISK_HURRY if brisk else _HURRY
        yield Shot(seconds, now, first, opening + hurry(first - now, None))
        now, opening = max(first, outcome.last), ""
        shot = _at(simulation, outcome.part, first, now, outcome.caption, _BRISK * brisk)
        yield shot._replace(note=outcome.note)


def _plain(simulation: ScenarioRun, centre: Cell) -> Iterator[Shot | None]:
    """A steady pace, for a scene with no parts."""
    for stretch in stretches(simulation, centre):
        if stretch is None:
            yield None
            continue
        step, path, caption = stretch
        steps = len(path) - 1
        yield Shot(max(steps / PACE, 2.0), step, step + steps, caption, plain=True, path=path)
