"""From the shots to each moment of a guided run: its step, camera, annotations and words.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> guide = Guide(ScenarioRun(load_bundled("controller-red")))
>>> guide.at(3.0).shot.caption
'The controller is red, so the locomotive is destroyed.'
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from math import degrees, inf
from time import perf_counter
from typing import NamedTuple

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.routes import is_near
from pentagrid.guide.captions import sorts_by_size
from pentagrid.guide.shots import PACE, STOP_PLAYS, STOP_WAITS, Shot, shots
from pentagrid.picture.palettes import PAPER, Palette
from pentagrid.picture.style import Annotation, ArrowBetween, Note, Ring, Style
from pentagrid.picture.views import camera_of
from pentagrid.railway.parts import Part
from pentagrid.scenario.follower import Target
from pentagrid.scenario.model import Scenario, Stop
from pentagrid.scenario.run import ScenarioRun

_NEAR, _SLIGHT = 9.0, 75.0  # the longest way and the most degrees that the camera eases through
_SHORT = 60  # a hurry of up to so many steps is played through
_DISSOLVE, _GLIDE = 0.5, 0.8  # seconds
_STIFFNESS = 4.0
_REMEMBERED = 200  # shots that have been played


class GuidedView(NamedTuple):
    """One moment. `dissolve` is how much of the picture from before a cut still shows."""

    scenario: Scenario
    step: int
    camera: Camera
    shot: Shot
    dissolve: float = 0.0

    @property
    def part(self) -> Part | None:
        """The part that the shot is of."""
        return self.scenario.railway.part(self.shot.part) if self.shot.part else None

    def styled(self, style: Style) -> Style:
        """A style with the shot's annotations, and the overlays that a stop turns on or off."""
        if stop := self.shot.stop:
            usual = self.scenario.view.overlays
            own = stop.view.overlays
            overlays = (style.overlays - (usual - own)) | (own - usual)
            numbered = style.numbered if stop.cell is None else stop.cell
            style = replace(style, overlays=overlays, numbered=numbered)
        if not self.shot.step <= self.step <= self.shot.last:
            return style
        annotations = list(self._annotations(style.palette.suited(self.scenario.automaton.states)))
        # Of two notes on one cell, the later stays.
        notes = {note.cell: note for note in annotations if isinstance(note, Note)}
        return style.annotated(
            [*(m for m in annotations if not isinstance(m, Note)), *notes.values()]
        )

    def _annotations(self, palette: Palette) -> Iterator[Annotation]:
        """The names of the part's ports, a ring round the cell that decides, and a stop's own."""
        if part := self.part:
            for port in part.ports:
                yield Note(port.cells[2 * port.is_entry], port.name, palette.accent)
            deciding = [] if part.colour_cell is None else [part.colour_cell]
            if any(sorts_by_size(part.kind, entry) for entry in part.kind.entries):
                deciding += (cell for cell, onward in part.onward.items() if len(onward) > 1)
            yield from (Ring(cell, palette.highlight, 6.0) for cell in deciding)
            yield from (Note(cell, self.shot.note, PAPER) for cell in deciding if self.shot.note)
        if stop := self.shot.stop:
            yield from (Ring(cell, palette.highlight, 6.0) for cell in stop.marked)
            yield from (ArrowBetween(*ends, palette.ink) for ends in stop.arrows)
            yield from (Note(cell, text, palette.ink) for cell, text in stop.notes)


def usual_detail(scenario: Scenario) -> str:
    """The level of detail that a scenario is first guided at."""
    return "instructions" if scenario.listing else "main"


def stop_at(stops: Sequence[Stop], step: int) -> int:
    """The number of the first stop at a step; with none there, that of the last one before it."""
    earlier = sum(stop.step < step for stop in stops)
    return earlier if earlier < len(stops) and stops[earlier].step == step else max(earlier - 1, 0)


class Guide:
    """A guided run from the present step of a simulation, which it leaves alone, or from a `stop`.

    It plans only as far as it is asked, and forgets what was played long ago.
    """

    def __init__(
        self,
        simulation: ScenarioRun,
        detail: str = "",
        reduced_motion: bool = False,
        camera: Camera | None = None,
        stop: int | None = None,
    ) -> None:
        scenario = simulation.scenario
        self._scenario = scenario
        self._reduced = reduced_motion
        centre = camera.cell if camera else scenario.view.centre
        stop = stop_at(scenario.stops, simulation.step) if stop is None else stop
        self._shots = shots(simulation.copy(), detail or usual_detail(scenario), centre, stop)
        self._planned: deque[Shot] = deque()
        self._played: deque[Shot] = deque(maxlen=_REMEMBERED)
        #: The time at which the present shot began.
        self.start = 0.0
        self._time = 0.0  # of the last view
        self._camera = camera
        self._zoom = camera.zoom if camera else scenario.view.zoom
        self._chase: Camera | None = None  # the camera, while a shot follows something
        self._flight = Flight(centre, _STIFFNESS)
        #: Whether the last shot has been planned.
        self.complete = False

    def plan(self, until: float = inf, budget: float = inf) -> bool:
        """Plan up to a time, for at most `budget` seconds. Says whether it has got there."""
        deadline = perf_counter() + budget
        planned = self._planned
        end = self.start + sum(shot.seconds for shot in planned)
        while not self.complete and (end <= until or planned[-1].hurries):  # to see where it leads
            if perf_counter() > deadline:
                return False
            shot = next(self._shots, False)
            if isinstance(shot, Shot):
                planned.append(shot)
                end += shot.seconds
            self.complete = shot is False
        return True

    def shots(self, until: float) -> list[Shot]:
        """The shots that begin before a time, the last cut off there. Call it before any `at`."""
        self.plan(until)
        found = []
        start = 0.0
        for shot in self._planned:
            if start < until:
                found.append(shot._replace(seconds=min(shot.seconds, until - start)))
            start += shot.seconds
        return found

    def stills(self, until: float) -> list[GuidedView]:
        """A view of each of the `shots` but the hurries: three quarters through its steps."""
        views = []
        for shot in (shot for shot in self.shots(until) if not shot.hurries):
            step = shot.step + (3 * (shot.last - shot.step) + 2) // 4
            camera = self._camera = self._goal(shot)
            if shot.path:
                camera = self._camera = shot.path[step - shot.step].arrived(camera)
            views.append(GuidedView(self._scenario, step, camera, shot))
        return views

    def at(self, time: float) -> GuidedView | None:
        """The view so many seconds in, and no earlier than the last; None past the end."""
        self.plan(time)
        planned = self._planned
        passed = time - self._time
        self._time = time
        while planned and time >= self.start + planned[0].seconds:
            self._camera = self._chase or self._goal(*islice(planned, 2))
            self._chase = None
            self._turn(1)
        if not planned:
            return None
        shot = planned[0]
        time = time - self.start
        goal = self._goal(*islice(planned, 2))
        steps = shot.last - shot.step
        if shot.hurries:
            done = _eased(time / shot.seconds)
            if steps <= _SHORT and (camera := self._between(goal, done)):
                return GuidedView(self._scenario, shot.step + round(steps * done), camera, shot)
            step = shot.last - min(steps, int((shot.seconds - time) * 2 * PACE))
            camera = None
        else:
            step = shot.step + _played(shot, time)
            camera = self._between(goal, _eased(time / _GLIDE)) if shot.view else goal
            if shot.path and (time >= _GLIDE or not shot.view):
                camera = self._following(goal, shot.path[step - shot.step], passed)
        cut = camera or self._reduced or (self._camera or goal) == goal
        dissolve = 0.0 if cut else max(0.0, 1 - time / min(_DISSOLVE, shot.seconds))
        return GuidedView(self._scenario, step, camera or goal, shot, dissolve)

    def skip(self, direction: int) -> None:
        """Go to the `start` of the next shot that is no hurry, or of the one before."""
        ahead = islice(self._planned, 1, None) if direction > 0 else reversed(self._played)
        for _ in range(next((k for k, shot in enumerate(ahead, 1) if not shot.hurries), 0)):
            self._turn(direction)
        self._time = self.start
        self._camera = self._chase or self._camera
        self._chase = None

    def spans(self, step: int) -> bool:
        """Whether a step lies within what has been planned and is not forgotten."""
        known = [*self._played, *self._planned]
        return bool(known) and known[0].step <= step <= known[-1].last

    def told(self, step: int) -> Shot | None:
        """Go to the shot of a step, or else to the last before it that is no hurry, if any."""
        known = [*self._played, *self._planned]
        here = len(self._played)
        begun = [k for k, shot in enumerate(known) if shot.step <= step and not shot.hurries]
        if not begun or not self.spans(step):
            return None
        turns = 0 if here in begun and step <= known[here].last else begun[-1] - here
        for _ in range(abs(turns)):
            self._turn(turns)
        return self._planned[0]

    def _turn(self, direction: int) -> None:
        if direction > 0:
            shot = self._planned.popleft()
            self._played.append(shot)
            self.start += shot.seconds
        else:
            shot = self._played.pop()
            self._planned.appendleft(shot)
            self.start -= shot.seconds

    def _goal(self, shot: Shot, after: Shot | None = None) -> Camera:
        """Where the camera is to be in a shot."""
        shot = after if shot.hurries and after else shot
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
        camera = self._chase or start
        self._flight.target = target.aim(camera, 2 * PACE / _STIFFNESS)
        self._chase = (
            target.caught_up(camera, 2) if self._reduced else self._flight.advance(camera, seconds)
        )
        return self._chase


def _eased(done: float) -> float:
    return 1.0 if done >= 1 else done * done * (3 - 2 * done)


def _played(shot: Shot, time: float) -> int:
    """How many of its steps a shot has played after some seconds. There may be very many."""
    steps = shot.last - shot.step
    if shot.stop:
        done = min(max((time / shot.seconds - STOP_WAITS) / STOP_PLAYS, 0), 1)
        return (steps * round(done * 2**20) + 2**19) >> 20
    if not shot.part:
        return min(steps, int(time * PACE))
    pace = max(PACE, steps / (0.75 * shot.seconds))
    wait = 0.4 * (shot.seconds - steps / pace)
    return min(steps, max(0, int((time - wait) * pace + 0.5)))
