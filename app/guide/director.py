"""From the shots to each moment of a guided run: its step, camera, annotations and words.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> guide = Guide(ScenarioRun(load_bundled("controller-red")))
>>> guide.at(3.0).shot.caption
'The controller is red, so the locomotive is destroyed.'
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import degrees, inf
from time import perf_counter
from typing import NamedTuple

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.routes import is_near
from pentagrid.guide.captions import sorts_by_size
from pentagrid.guide.shots import PACE, Shot, shots_of_run, shots_of_stops
from pentagrid.picture.palettes import PAPER, Palette
from pentagrid.picture.style import Annotation, ArrowBetween, Note, Ring, Style
from pentagrid.picture.views import camera_of
from pentagrid.railway.parts import Part
from pentagrid.scenario.follower import Target
from pentagrid.scenario.model import Scenario, Stop
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.wording import NO_ACTIONS, Wording

_NEAR = 9.0  # the longest way that the camera eases along, rather than cutting
_SLIGHT = 75.0  # the most degrees that it eases through
_SHORT = 60  # a hurry of up to so many steps is played through
_DISSOLVE = 0.5  # seconds for which the picture before a cut fades
_GLIDE = 0.8  # seconds that the camera takes to a shot's view
_STIFFNESS = 4.0  # of the spring by which the camera follows something
_RING = 6.0  # the weight of a ring round a cell
_REMEMBERED = 200  # shots that have been played


class GuidedView(NamedTuple):
    """One moment. `dissolve` is how much of the picture from before a cut still shows."""

    scenario: Scenario
    step: int
    camera: Camera
    shot: Shot
    dissolve: float = 0.0

    @property
    def caption(self) -> str:
        """The words to show now: the shot's, with its result once that has come about."""
        return self.shot.caption_at(self.step)

    @property
    def part(self) -> Part | None:
        """The part that the shot is of."""
        return self.scenario.railway.part(self.shot.part) if self.shot.part else None

    def styled(self, style: Style) -> Style:
        """A style with the shot's annotations, and the overlays that a stop turns on or off."""
        stop = self.shot.stop
        if stop:
            usual = self.scenario.view.overlays
            turned_off = usual - stop.view.overlays
            turned_on = stop.view.overlays - usual
            style = replace(style, overlays=(style.overlays - turned_off) | turned_on)
            if stop.cell is not None:
                style = replace(style, numbered=stop.cell)
        if not self.shot.step <= self.step <= self.shot.last:
            return style
        palette = style.palette.suited(self.scenario.automaton.states)
        annotations = [*self._on_part(palette), *self._of_stop(palette)]
        # Of two notes on one cell, the later stays.
        notes = {note.cell: note for note in annotations if isinstance(note, Note)}
        others = [one for one in annotations if not isinstance(one, Note)]
        return style.annotated([*others, *notes.values()])

    def _on_part(self, palette: Palette) -> Iterator[Annotation]:
        """The names of the part's ports, and a ring and the shot's note on each deciding cell."""
        part = self.part
        if not part:
            return
        for port in part.ports:
            innermost = port.cells[-1] if port.is_entry else port.cells[0]
            yield Note(innermost, port.name, palette.accent)
        deciding = [] if part.colour_cell is None else [part.colour_cell]
        if any(sorts_by_size(part.kind, entry) for entry in part.kind.entries):
            deciding += (cell for cell, onward in part.onward.items() if len(onward) > 1)
        for cell in deciding:
            yield Ring(cell, palette.highlight, _RING)
            if self.shot.note:
                yield Note(cell, self.shot.note, PAPER)

    def _of_stop(self, palette: Palette) -> Iterator[Annotation]:
        """The rings, arrows and notes that the stop asks for."""
        stop = self.shot.stop
        if stop:
            yield from (Ring(cell, palette.highlight, _RING) for cell in stop.marked)
            yield from (ArrowBetween(*ends, palette.ink) for ends in stop.arrows)
            yield from (Note(cell, text, palette.ink) for cell, text in stop.notes)


def usual_detail(scenario: Scenario) -> str:
    """The level of detail that a scenario is first guided at."""
    return "instructions" if scenario.listing else "main"


def stop_at(stops: Sequence[Stop], step: int) -> int:
    """The number of the first stop at a step; with none there, that of the latest before it.

    At step 0 it is always the first stop, as a talk begins there whatever its stops' order.
    """
    steps = [stop.step for stop in stops]
    if step == 0:
        return 0
    if step in steps:
        return steps.index(step)
    earlier = [(begins, number) for number, begins in enumerate(steps) if begins < step]
    return max(earlier)[1] if earlier else 0


class Guide:
    """A guided run. It plans only as far as it is asked, and forgets what was played long ago.

    It begins at the present step of `simulation`, which it leaves alone; or it is only of the stop
    with the number `stop`. `detail` is one of `shots.DETAILS`. With `reduced_motion` the camera
    only cuts. `camera` is where the camera is now, and `wording` words the actions that stops name.
    """

    def __init__(
        self,
        simulation: ScenarioRun,
        detail: str = "",
        reduced_motion: bool = False,
        camera: Camera | None = None,
        stop: int | None = None,
        wording: Wording = NO_ACTIONS,
    ) -> None:
        scenario = simulation.scenario
        self._scenario = scenario
        self._reduced = reduced_motion
        centre = camera.cell if camera else scenario.view.centre
        run = simulation.copy()
        stops = scenario.stops
        if stop is not None:
            self._to_plan = shots_of_stops(run, range(stop, stop + 1), wording)
        elif stops:
            self._to_plan = shots_of_stops(
                run, range(stop_at(stops, run.step), len(stops)), wording
            )
        else:
            self._to_plan = shots_of_run(run, detail or usual_detail(scenario), centre)
        #: The shots that are planned and not yet forgotten, and the index of the present one.
        self._shots: list[Shot] = []
        self._here = 0
        #: The time at which the present shot began.
        self.start = 0.0
        self._time = 0.0  # of the last view
        self._camera = camera
        self._zoom = camera.zoom if camera else scenario.view.zoom
        self._chase: Camera | None = None  # the camera, while a shot follows something
        self._flight = Flight(centre, _STIFFNESS)

    def plan(self, until: float = inf, budget: float = inf) -> bool:
        """Plan up to a time, for at most `budget` seconds. Says whether it has got there."""
        deadline = perf_counter() + budget
        end = self.start + _seconds(self._shots[self._here :])
        while end <= until or self._shots[-1].hurries:  # to see where it leads
            try:
                shot = next(self._to_plan)
            except StopIteration:
                break
            if shot:
                self._shots.append(shot)
                end += shot.seconds
            if perf_counter() > deadline:
                return False
        return True

    def shots(self, until: float) -> list[Shot]:
        """The shots that begin before a time, the last cut off there. Call it before any `at`."""
        self.plan(until)
        found = []
        start = 0.0
        for shot in self._shots:
            if start < until:
                found.append(shot._replace(seconds=min(shot.seconds, until - start)))
            start += shot.seconds
        return found

    def stills(self, until: float) -> list[GuidedView]:
        """A view of each of the `shots` but the hurries.

        It is three quarters through the shot's steps, or at the last if that has a result.
        """
        views = []
        for shot in self.shots(until):
            if shot.hurries:
                continue
            played = shot.last - shot.step
            if not shot.result:
                played = (3 * played + 2) // 4
            camera = self._camera_for(shot)
            if shot.path:
                camera = shot.path[played].arrived(camera)
            self._camera = camera
            views.append(GuidedView(self._scenario, shot.step + played, camera, shot))
        return views

    def at(self, time: float) -> GuidedView | None:
        """The view so many seconds in, and no earlier than the last; None past the end."""
        self.plan(time)
        since_last_view = time - self._time
        self._time = time
        for shot in self._shots[self._here :]:
            if time < self.start + shot.seconds:
                break
            self._camera = self._chase or self._destination()
            self._chase = None
            self._turn_to(self._here + 1)
        else:
            return None
        into = time - self.start
        goal = self._destination()
        if shot.hurries:
            step, camera = self._hurrying(shot, into, goal)
        else:
            step = shot.step_after(into)
            camera = self._between(goal, _eased(into / _GLIDE)) if shot.view else goal
            if shot.path and (into >= _GLIDE or not shot.view):
                camera = self._following(goal, shot.path[step - shot.step], since_last_view)
        dissolve = 0.0
        cuts = camera is None and self._camera not in (None, goal)
        if cuts and not self._reduced:
            dissolve = max(0.0, 1 - into / min(_DISSOLVE, shot.seconds))
        return GuidedView(self._scenario, step, camera or goal, shot, dissolve)

    def _hurrying(self, shot: Shot, into: float, goal: Camera) -> tuple[int, Camera | None]:
        """The step and the camera some seconds into a hurry. With no camera, it cuts to the goal.

        A short way is played through. Of a long one, only the last few steps are seen.
        """
        steps = shot.last - shot.step
        done = _eased(into / shot.seconds)
        camera = self._between(goal, done) if steps <= _SHORT else None
        if camera:
            return shot.step + round(steps * done), camera
        to_come = int((shot.seconds - into) * 2 * PACE)
        return shot.last - min(steps, to_come), None

    def skip(self, direction: int) -> None:
        """Go to the `start` of the next shot that is no hurry; with -1, of the one before."""
        on_the_way = range(
            self._here + direction, len(self._shots) if direction > 0 else -1, direction
        )
        self._turn_to(next((k for k in on_the_way if not self._shots[k].hurries), self._here))
        self._time = self.start
        self._camera = self._chase or self._camera
        self._chase = None

    def spans(self, step: int) -> bool:
        """Whether a step lies within what has been planned and is not forgotten."""
        return bool(self._shots) and self._shots[0].step <= step <= self._shots[-1].last

    def told(self, step: int) -> Shot | None:
        """Go to the shot of a step, or else to the last before it that is no hurry, if any."""
        begun = [k for k, shot in enumerate(self._shots) if shot.step <= step and not shot.hurries]
        if not begun or not self.spans(step):
            return None
        if self._here not in begun or step > self._shots[self._here].last:
            self._turn_to(begun[-1])
        return self._shots[self._here]

    def _turn_to(self, index: int) -> None:
        """Make another shot the present one, and forget those long before it."""
        shots = self._shots
        self.start += _seconds(shots[self._here : index]) - _seconds(shots[index : self._here])
        self._here = min(index, _REMEMBERED)
        del shots[: index - self._here]

    def _destination(self) -> Camera:
        """Where the camera is to get to in the present shot. A hurry leads to the next one's."""
        shot, *later = self._shots[self._here : self._here + 2]
        return self._camera_for(later[0] if shot.hurries and later else shot)

    def _camera_for(self, shot: Shot) -> Camera:
        """The camera of a shot's view. Only a stop has a zoom of its own."""
        tiling = self._scenario.tiling
        if not shot.view:
            return self._camera or camera_of(self._scenario.view, tiling)
        camera = camera_of(shot.view, tiling)
        return camera if shot.stop else replace(camera, zoom=self._zoom)

    def _between(self, goal: Camera, done: float) -> Camera | None:
        """The camera some way to a goal; None if it should cut instead."""
        start = self._camera or goal
        if self._reduced or not is_near(start.cell, goal.cell, goal.tiling):
            return None
        way = start.frame_of(goal.cell) @ goal.transform.inverse()
        if abs(way.vector) > _NEAR or abs(degrees(way.angle)) > _SLIGHT:
            return None
        if done >= 1 or start == goal:
            return goal
        camera = start.panned(way.vector * done).rotated(-degrees(way.angle) * done)
        return replace(camera, zoom=start.zoom + (goal.zoom - start.zoom) * done)

    def _following(self, start: Camera, target: Target, seconds: float) -> Camera:
        """The camera after it has followed a target for some more seconds."""
        camera = self._chase or start
        self._flight.target = target.aim(camera, 2 * PACE / _STIFFNESS)
        if self._reduced:
            self._chase = target.caught_up(camera, 2)
        else:
            self._chase = self._flight.advance(camera, seconds)
        return self._chase


def _seconds(shots: Sequence[Shot]) -> float:
    return sum(shot.seconds for shot in shots)


def _eased(done: float) -> float:
    """A share of the time as a share of the way, for a move that starts and ends gently."""
    return 1.0 if done >= 1 else done * done * (3 - 2 * done)
