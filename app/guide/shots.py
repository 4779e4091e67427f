"""The plan of a guided run: shots, each a stretch of steps with a place and a caption."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.guide.captions import HUGE, caption_of, hurry, listed, why_so_far
from pentagrid.guide.instructions import ANSWER, outcomes
from pentagrid.guide.partless import AT_REST, COME_ROUND, LONG_SEEK, go_to, stretches
from pentagrid.guide.roles import Roles
from pentagrid.guide.story import Story
from pentagrid.guide.switches import with_switches
from pentagrid.guide.visits import Visit
from pentagrid.railway.netlist import End
from pentagrid.scenario.follower import Target, follow
from pentagrid.scenario.model import Scenario, Stop, View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.views import facing
from pentagrid.scenario.wording import NO_ACTIONS, Wording, worded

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
_HURRY = 1.0  # seconds from one part to the next
_BRISK = 2.1  # seconds for an instruction that has been shown before
_BRISK_HURRY = 0.45  # and for the way to it
_WHY_SO_MANY = 6  # seconds for explaining the first huge count of steps
_THE_ANSWER = 7  # seconds for a program's answer
_READING = 12  # characters a second, with time to look at the picture
_STOP_WAITS = 0.3  # the share of a stop's time that passes before its steps are played
_STOP_PLAYS = 0.6  # the share that they take
_MOST_PACED = 40  # steps of a stop, past which they are played faster than `PACE`
_MOST_FOLLOWED = 2_000  # steps of a stop, past which the camera follows nothing


class Shot(NamedTuple):
    """The steps from `step` to `last`, with one caption, and perhaps at a `part`."""

    seconds: float
    step: int
    last: int
    caption: str
    part: str | None = None
    #: Whether it only leads to the next shot.
    hurries: bool = False
    #: What to write on the cell that decides.
    note: str = ""
    #: What to follow at each step, if anything.
    path: tuple[Target, ...] = ()
    heading: str = ""
    #: Where it looks. With none, the camera stays; in a hurry, it goes where the next shot looks.
    view: View | None = None
    stop: Stop | None = None
    #: What is added to the caption at the last step.
    result: str = ""

    @property
    def full_caption(self) -> str:
        """The caption with its result."""
        return f"{self.caption} {self.result}".strip()

    def caption_at(self, step: int) -> str:
        """The words to show at a step. The result is among them only once it has come about."""
        return self.full_caption if step >= self.last else self.caption

    def step_after(self, seconds: float) -> int:
        """The step that it shows so many seconds after it began."""
        steps = self.last - self.step
        if self.stop:
            before_result = self.seconds - _seconds_to_read(self.result)
            done = (seconds / before_result - _STOP_WAITS) / _STOP_PLAYS
            return self.step + _share_of(steps, min(max(done, 0), 1))
        if not self.part:
            return self.step + min(steps, int(seconds * PACE))
        pace = max(PACE, steps / (0.75 * self.seconds))
        wait = 0.4 * (self.seconds - steps / pace)
        played = int((seconds - wait) * pace + 0.5)
        return self.step + min(max(played, 0), steps)


def _seconds_to_read(text: str) -> float:
    return len(text) / _READING


def _share_of(count: int, share: float) -> int:
    """The nearest whole number to a share of a count, which may be too large for a float."""
    scale = 2**20
    return (count * round(share * scale) + scale // 2) // scale


def shot_at_stop(scenario: Scenario, number: int, wording: Wording = NO_ACTIONS) -> Shot:
    """The shot of the stop with this number, its text in a `wording`. It lasts while that is read.

    If the next stop begins part of the way through, it takes over there, unless this one has a
    result to come to.
    """
    stop = scenario.stops[number]
    last = stop.until
    if number + 1 < len(scenario.stops) and not stop.result:
        following = scenario.stops[number + 1]
        if stop.step < following.step < last:
            last = following.step
    text = worded(stop.text, wording)
    result = worded(stop.result, wording)
    playing = min(last - stop.step, _MOST_PACED) / PACE / _STOP_PLAYS
    return Shot(
        seconds=max(_HOLD + _seconds_to_read(text), playing) + _seconds_to_read(result),
        step=stop.step,
        last=last,
        caption=text,
        part=stop.part,
        heading=stop.title,
        view=stop.view,
        stop=stop,
        result=result,
    )


def shots_of_stops(run: ScenarioRun, numbers: range, wording: Wording) -> Iterator[Shot | None]:
    """A shot for each of the scenario's stops that have these numbers. It moves the run."""
    for number in numbers:
        shot = shot_at_stop(run.scenario, number, wording)
        path: list[Target] = []
        if shot.view and shot.view.follow and 0 < shot.last - shot.step <= _MOST_FOLLOWED:
            target = Target(shot.view.centre)
            for step in range(shot.step, shot.last + 1):
                yield from go_to(run, step, LONG_SEEK)
                target = follow(run, target) or target
                path.append(target)
        yield shot._replace(path=tuple(path))


def shots_of_run(run: ScenarioRun, detail: str, centre: Cell) -> Iterator[Shot | None]:
    """Shots from the run's present step until it rests or has come round. It moves the run.

    `detail` is one of the `DETAILS`, and the camera begins at `centre`.
    """
    start = run.step
    found_any = False
    explained = start >= HUGE
    for shot in _at_parts(run, detail):
        if shot:
            found_any = True
            steps = shot.last - shot.step
            if steps >= HUGE and not explained:
                explained = True
                why = why_so_far(steps)
                yield Shot(_WHY_SO_MANY, shot.step, shot.step, why, heading="Why so many?")
        yield shot
    if not found_any:
        run.seek(start)
        yield from _at_steady_pace(run, centre)


def _at_parts(run: ScenarioRun, detail: str) -> Iterator[Shot | None]:
    if detail == "instructions" and run.scenario.listing:
        return _by_instruction(run)
    if run.railway.netlist.parts:
        return _by_visit(run, every_part=detail == "all")
    return iter(())


def _by_visit(run: ScenarioRun, every_part: bool) -> Iterator[Shot | None]:
    """A shot for each visit that the story chooses, with hurries between them."""
    story = Story(run, every_part)
    roles = Roles(run.scenario)
    now = run.step
    values = run.readouts()
    # A visit's shot ends early if the next part is close by, so it waits until that is known.
    waiting: Visit | None = None
    caption = ""
    for episode in story.episodes():
        if episode is None:
            yield None
            continue
        visit = episode.visit
        if waiting:
            handover = max(visit.step - _LEAD, waiting.step + _THROUGH)
            last = max(now, min(waiting.until, handover))
            yield _at_part(run.scenario, roles, waiting.entry, now, last, caption)
            now = last
        first = max(now, visit.step - _LEAD)
        is_another_part = waiting and waiting.entry.part != visit.entry.part
        if is_another_part or first - now > _THROUGH:
            yield Shot(_HURRY, now, first, hurry(first - now, episode.passed), hurries=True)
            now = first
        waiting = visit
        caption = caption_of(episode, run.scenario, roles, values)
        values = visit.values
    if not waiting:
        return
    last = max(now, waiting.until)
    yield _at_part(run.scenario, roles, waiting.entry, now, last, caption)
    end = story.round_step or run.rest_step
    if end is not None and end > last:
        ending = COME_ROUND if story.round_step else AT_REST
        yield Shot(2 * _HURRY, last, end, f"{hurry(end - last, None)} {ending}", hurries=True)


def _at_part(
    scenario: Scenario, roles: Roles, entry: End, first: int, last: int, caption: str
) -> Shot:
    """The shot that faces a part as a locomotive comes in by an entry."""
    shot = Shot(_HOLD + max(last - first, 2) / PACE, first, last, caption)
    try:
        part = scenario.railway.part(entry.part)
        scenario.railway.near(part.placement.cell, 0)
    except TooLargeError:
        return shot._replace(caption=f"{caption} That is too far out to show.")
    view = facing(part, entry.port)
    return shot._replace(part=entry.part, heading=roles.heading(entry.part), view=view)


def _by_instruction(run: ScenarioRun) -> Iterator[Shot | None]:
    """A shot for each outcome, with hurries between them. One like an earlier one is brisk."""
    scenario = run.scenario
    roles = Roles(scenario)
    now = run.step
    told: set[Hashable] = set()
    if now == 0:
        values = run.readouts()
        registers = f", with {listed(values)}" if values else ""
        yield Shot(_HOLD, 0, 0, f"The locomotive sets out from the first line{registers}.")
    for outcome in with_switches(run) if scenario.construction == "paper" else outcomes(run):
        if outcome is None:
            yield None
            continue
        brisk = outcome.case in told
        told.add(outcome.case)
        first = max(now, outcome.step)
        if first > now:
            seconds = _BRISK_HURRY if brisk else _HURRY
            yield Shot(seconds, now, first, hurry(first - now, None), hurries=True)
        now = max(first, outcome.last)
        shot = _at_part(scenario, roles, End(outcome.part, ""), first, now, outcome.caption)
        if brisk:
            shot = shot._replace(seconds=_BRISK)
        elif outcome.case == ANSWER:
            shot = shot._replace(seconds=_THE_ANSWER)
        yield shot._replace(note=outcome.note, heading=outcome.heading or shot.heading)


def _at_steady_pace(run: ScenarioRun, centre: Cell) -> Iterator[Shot | None]:
    """The shots of a run in which no locomotive comes to a part."""
    for stretch in stretches(run, centre):
        if stretch is None:
            yield None
            continue
        step, path, caption = stretch
        steps = len(path) - 1
        follows = run.scenario.view.follow or path[0].object
        seconds = max(steps / PACE, _HOLD)
        yield Shot(seconds, step, step + steps, caption, path=path if follows else ())
