"""The plan of a guided run: shots, each a stretch of steps with a place and a caption."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.guide.captions import HUGE, caption_of, hurry, listed, why_so_far
from pentagrid.guide.instructions import ANSWER, Outcome, outcomes
from pentagrid.guide.partless import AT_REST, COME_ROUND, go_to, stretches
from pentagrid.guide.roles import Roles
from pentagrid.guide.story import Story
from pentagrid.guide.switches import switches_passed
from pentagrid.guide.visits import Visit
from pentagrid.railway.netlist import End
from pentagrid.scenario.follower import Target, follow
from pentagrid.scenario.model import Scenario, Stop, View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.views import facing

#: The levels of detail, and what each shows.
DETAILS = {
    "all": "Every part",
    "main": "Only what matters",
    "instructions": "One instruction at a time",
}
#: Steps a second at a part.
PACE = 2.5
#: The share of a stop's time that passes before its steps are played, and that which they take.
STOP_WAITS, STOP_PLAYS = 0.3, 0.6

_LEAD = 1  # steps before a locomotive enters a part, at which the camera is there
_THROUGH = 4  # steps after that, by which it has passed the middle
_HOLD = 2.0  # seconds for which all stands still at a part, before and after together
_HURRY = 1.0
_BRISK, _BRISK_HURRY = 2.1, 0.45  # seconds for an instruction that has been shown before
_READING = 12  # characters a second, with time to look at the picture
_PLAYED, _FOLLOWED = 40, 2_000  # steps of a stop, past which it hurries, and follows nothing


class Shot(NamedTuple):
    """Steps with one caption. It is at a `part`, or `plain`, or else hurries to the next shot."""

    seconds: float
    step: int
    last: int
    caption: str
    part: str | None = None
    kind: str | None = None
    plain: bool = False
    #: What to write on the cell that decides.
    note: str = ""
    #: What to follow at each step, if anything.
    path: tuple[Target, ...] = ()
    heading: str = ""
    #: Where it looks. With none, the camera stays; in a hurry, it goes where the next shot looks.
    view: View | None = None
    stop: Stop | None = None

    @property
    def hurries(self) -> bool:
        """Whether it only leads to the next shot."""
        return not (self.part or self.plain)


def shots(simulation: ScenarioRun, detail: str, centre: Cell, stop: int) -> Iterator[Shot | None]:
    """The scenario's stops from number `stop` on; with none, from the present step until the scene
    rests or has come round. It runs the simulation.

    The camera begins at `centre`. None comes often, to let a caller pause.
    """
    start = simulation.step
    some = False
    if simulation.scenario.stops:
        yield from _by_stop(simulation, stop)
        return
    if simulation.railway.netlist.parts:
        by_line = detail == "instructions" and simulation.scenario.listing
        explained = start >= HUGE
        for shot in (
            _by_instruction(simulation) if by_line else _by_part(simulation, detail == "all")
        ):
            if shot and not explained and (explained := shot.last - shot.step >= HUGE):
                words = why_so_far(shot.last - shot.step)
                yield Shot(6, shot.step, shot.step, words, plain=True, heading="Why so many?")
            some |= shot is not None
            yield shot
    if not some:
        simulation.seek(start)
        yield from _plain(simulation, centre)


def shot_at_stop(scenario: Scenario, number: int) -> Shot:
    """A stop's shot. It lasts while its text is read, and ends by the next stop's step."""
    stop = scenario.stops[number]
    stops = scenario.stops
    last = min(stop.until, stops[number + 1].step) if number + 1 < len(stops) else stop.until
    playing = min(last - stop.step, _PLAYED) / PACE / STOP_PLAYS
    return Shot(
        max(_HOLD + len(stop.text) / _READING, playing),
        stop.step,
        last,
        stop.text,
        stop.part,
        scenario.railway.part(stop.part).kind.name if stop.part else None,
        plain=True,
        heading=stop.title,
        view=stop.view,
        stop=stop,
    )


def _by_stop(simulation: ScenarioRun, first: int) -> Iterator[Shot | None]:
    for number in range(first, len(simulation.scenario.stops)):
        shot = shot_at_stop(simulation.scenario, number)
        path = list[Target]()
        if shot.view and shot.view.follow and 0 < shot.last - shot.step <= _FOLLOWED:
            for step in range(shot.step, shot.last + 1):
                yield from go_to(simulation, step, 32)
                last = path[-1] if path else Target(shot.view.centre)
                path.append(follow(simulation, last) or last)
        yield shot._replace(path=tuple(path))


def _by_part(simulation: ScenarioRun, every_part: bool) -> Iterator[Shot | None]:
    story = Story(simulation, every_part)
    now = simulation.step
    values = simulation.readouts()
    scenario = simulation.scenario
    roles = Roles(scenario)
    held: tuple[Visit, str] | None = None  # it ends early if the next part is close by
    for episode in story.episodes():
        if episode is None:
            yield None
            continue
        visit = episode.visit
        if held:
            before, caption = held
            last = min(before.until, max(visit.step - _LEAD, before.step + _THROUGH))
            yield _at(scenario, roles, before.entry, now, now := max(now, last), caption)
        first = max(now, visit.step - _LEAD)
        if first - now > _THROUGH or (held and held[0].entry.part != visit.entry.part):
            yield Shot(_HURRY, now, first, hurry(first - now, episode.passed))
            now = first
        held = (visit, caption_of(episode, scenario, roles, values))
        values = visit.values
    if not held:
        return
    yield _at(scenario, roles, held[0].entry, now, now := max(now, held[0].until), held[1])
    end = story.round_step or simulation.rest_step
    if end is not None and end > now:
        ending = COME_ROUND if story.round_step else AT_REST
        yield Shot(2 * _HURRY, now, end, f"{hurry(end - now, None)} {ending}")


def _at(scenario: Scenario, roles: Roles, entry: End, first: int, last: int, caption: str) -> Shot:
    shot = Shot(_HOLD + max(last - first, 2) / PACE, first, last, caption)
    try:
        part = scenario.railway.part(entry.part)
        scenario.railway.near(part.placement.cell, 0)
    except TooLargeError:
        return shot._replace(caption=f"{caption} That is too far out to show.", plain=True)
    view = facing(part, entry.port)
    heading = roles.heading(entry.part)
    return shot._replace(part=entry.part, kind=part.kind.name, heading=heading, view=view)


def _by_instruction(simulation: ScenarioRun) -> Iterator[Shot | None]:
    now = simulation.step
    told = set[Hashable]()
    scenario = simulation.scenario
    roles = Roles(scenario)
    behind = simulation.copy() if scenario.construction == "paper" else None
    if not now:
        values = simulation.readouts()
        words = f"The locomotive sets out from the first line{', with ' * bool(values)}"
        yield Shot(_HOLD, 0, 0, f"{words}{listed(values)}.", plain=True)

    def tell(outcome: Outcome) -> Iterator[Shot]:
        nonlocal now
        first = max(now, outcome.step)
        brisk = outcome.case in told
        told.add(outcome.case)
        if first > now:
            yield Shot(_BRISK_HURRY if brisk else _HURRY, now, first, hurry(first - now, None))
        now = max(first, outcome.last)
        shot = _at(scenario, roles, End(outcome.part, ""), first, now, outcome.caption)
        seconds = _BRISK if brisk else 7 if outcome.case == ANSWER else shot.seconds
        yield shot._replace(
            seconds=seconds, note=outcome.note, heading=outcome.heading or shot.heading
        )

    for outcome in outcomes(simulation):
        if outcome and behind and outcome.case not in told:
            yield from go_to(behind, now, 32)
            for switch in switches_passed(behind, outcome.step):
                yield from tell(switch) if switch and switch.case not in told else [None]
        yield from tell(outcome) if outcome else [None]


def _plain(simulation: ScenarioRun, centre: Cell) -> Iterator[Shot | None]:
    """A steady pace, for a scene with no parts."""
    for stretch in stretches(simulation, centre):
        if stretch is None:
            yield None
            continue
        step, path, caption = stretch
        steps = len(path) - 1
        path = path if simulation.scenario.view.follow or path[0].object else ()
        yield Shot(max(steps / PACE, 2.0), step, step + steps, caption, plain=True, path=path)
