"""From the shots to each moment of a guided run: the step, the camera, the marks and the words.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> guide = Guide(ScenarioRun(load_bundled("controller-red")))
>>> guide.at(3.0).shot.caption
'The controller is red, so the locomotive is destroyed.'
"""

from collections import deque
from dataclasses import replace
from itertools import islice
from math import degrees, inf
from time import perf_counter
from typing import NamedTuple

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.routes import is_near
from pentagrid.guide.captions import sorts_by_size
from pentagrid.guide.shots import PACE, Shot, shots
from pentagrid.picture.palettes import PAPER, Palette
from pentagrid.picture.style import CellMark, Note, Ring
from pentagrid.picture.views import camera_of, upright
from pentagrid.railway.parts import Part
from pentagrid.scenario.follower import Target
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

_NEAR, _SLIGHT = 9.0, 75.0  # the longest way and the most degrees that the camera eases through
_SHORT = 60  # a hurry of up to so many steps is played through
_DISSOLVE = 0.5  # seconds
_STIFFNESS = 4.0


class GuidedView(NamedTuple):
    """One moment. `dissolve` is how much of the picture from before a cut still shows."""

    step: int
    camera: Camera
    shot: Shot
    part: Part | None = None
    dissolve: float = 0.0

    def marks(self, palette: Palette) -> list[CellMark]:
        """The names of the part's ports, and a ring round the cell that decides."""
        if not (part := self.part):
            return []
        deciding = [] if part.colour_cell is None else [part.colour_cell]
        if any(sorts_by_size(part.kind, entry) for entry in part.kind.entries):
            deciding += (cell for cell, onward in part.onward.items() if len(onward) > 1)
        names = [
            Note(port.cells[2 * port.is_entry], port.name, palette.accent) for port in part.ports
        ]
        names += (Note(cell, self.shot.note, PAPER) for cell in deciding if self.shot.note)
        return [*names, *(Ring(cell, palette.highlight, 6.0) for cell in deciding)]


def usual_detail(scenario: Scenario) -> str:
    """The level of detail that a scenario is first guided at."""
    return "instructions" if scenario.listing else "main"


class Guide:
    """A guided run from the present step of a simulation, which it leaves alone.

    It plans only as far as it is asked, and forgets what has been played.
    """

    def __init__(
        self,
        simulation: ScenarioRun,
        detail: str = "",
        reduced_motion: bool = False,
        camera: Camera | None = None,
    ) -> None:
        self._scenario, self._reduced = (scenario := simulation.scenario), reduced_motion
        centre = camera.cell if camera else scenario.view.centre
        self._shots = shots(simulation.copy(), detail or usual_detail(scenario), centre)
        self._planned: deque[Shot] = deque()
        self._start = self._time = 0.0  # of the first shot that is planned, and of the last view
        self._camera, self._zoom = camera, camera.zoom if camera else scenario.view.zoom
        self._flight = Flight(centre, _STIFFNESS)
        #: Whether the last shot has been planned.
        self.complete = False

    def plan(self, until: float = inf, budget: float = inf) -> bool:
        """Plan up to a time, for at most `budget` seconds. Says whether it has got there."""
        deadline, planned = perf_counter() + budget, self._planned
        end = self._start + sum(shot.seconds for shot in planned)
        while not self.complete and (end <= until or self._ends_in_a_hurry()):
            if perf_counter() > deadline:
                return False
            if isinstance(shot := next(self._shots, False), Shot):
                planned.append(shot)
                end += shot.seconds
            self.complete = shot is False
        return True

    def _ends_in_a_hurry(self) -> bool:
        """A hurry needs the shot that it leads to."""
        last, *before = islice(reversed(self._planned), 2)
        return not (last.part or last.plain) and all(shot.part for shot in before)

    def shots(self, until: float) -> list[Shot]:
        """Those that begin before a time, the last cut off there. None may have been played."""
        self.plan(until)
        found, start = [], 0.0
        for shot in self._planned:
            if start < until:
                found.append(shot._replace(seconds=min(shot.seconds, until - start)))
            start += shot.seconds
        return found

    def at(self, time: float) -> GuidedView | None:
        """The view so many seconds in, and no earlier than the last; None past the end."""
        self.plan(time)
        planned, passed, self._time = self._planned, time - self._time, time
        while planned and time >= self._start + planned[0].seconds:
            self._camera = self._goal() or self._camera
            self._start += planned.popleft().seconds
        if not planned:
            return None
        shot, time = planned[0], time - self._start
        if shot.plain:
            step = shot.step + min(shot.last - shot.step, int(time * PACE))
            return GuidedView(step, self._following(shot.path[step - shot.step], passed), shot)
        goal = self._goal() or self._camera or camera_of(self._scenario.view)
        if not shot.part:
            return self._on_the_way(shot, time, goal)
        steps = shot.last - shot.step
        pace = max(PACE, steps / (0.75 * shot.seconds))
        wait = 0.4 * (shot.seconds - steps / pace)
        step = shot.step + min(steps, max(0, int((time - wait) * pace + 0.5)))
        return GuidedView(step, goal, shot, self._scenario.railway.part(shot.part))

    def _goal(self) -> Camera | None:
        """The camera at the present shot's part, or else at the next one's."""
        name = self._planned[0].part or (len(self._planned) > 1 and self._planned[1].part)
        return (
            replace(upright(self._scenario.railway.part(name)), zoom=self._zoom) if name else None
        )

    def _on_the_way(self, shot: Shot, time: float, goal: Camera) -> GuidedView:
        start, steps, done = self._camera or goal, shot.last - shot.step, time / shot.seconds
        eased = done * done * (3 - 2 * done)
        way = start.frame_of(goal.cell) @ goal.transform.inverse()
        near = is_near(start.cell, goal.cell) and abs(way.vector) <= _NEAR
        if near and abs(degrees(way.angle)) <= _SLIGHT and steps <= _SHORT and not self._reduced:
            camera = start.panned(way.vector * eased).rotated(-degrees(way.angle) * eased)
            return GuidedView(shot.step + round(steps * eased), camera, shot)
        step = shot.last - min(steps, int((shot.seconds - time) * 2 * PACE))
        cut = self._reduced or start == goal
        dissolve = 0.0 if cut else max(0.0, 1 - time / min(_DISSOLVE, shot.seconds))
        return GuidedView(step, goal, shot, None, dissolve)

    def _following(self, target: Target, seconds: float) -> Camera:
        """The scenario's own view, which may follow a locomotive or a glider."""
        camera = self._camera or camera_of(self._scenario.view, self._scenario.tiling)
        if self._scenario.view.follow:
            self._flight.target = target.aim(camera)
            if self._reduced:
                camera = target.caught_up(camera, 2)
            else:
                camera = self._flight.advance(camera, seconds)
        self._camera = camera
        return camera
