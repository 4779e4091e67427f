"""The guided run in the window: a camera mode that also sets the pace."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import platformdirs

from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM
from pentagrid.guide.director import Guide, GuidedView, stop_at, usual_detail
from pentagrid.guide.shots import DETAILS, shot_at_stop
from pentagrid.picture.style import Style
from pentagrid.scenario.model import Scenario, Stop
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.following import Following
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.wording import WINDOW_WORDING

_BUDGET = 0.004  # seconds of a frame that go to planning
_AHEAD = 12.0  # seconds that are planned before they are needed


def _motion_file() -> Path:
    """The file that exists while motion is to be reduced."""
    return platformdirs.user_config_path("pentagrid", appauthor=False) / "reduced-motion"


class GuidedRun:
    """The guided run. It is `on` until the user moves the camera, steps or changes the speed."""

    def __init__(self, camera: CameraControl, playback: Playback, following: Following) -> None:
        self._camera = camera
        self._playback = playback
        self._following = following
        self._chosen = ""
        self.reduced_motion = _motion_file().exists()
        #: Called as the run comes to a stop.
        self.on_stop: Callable[[Stop], object] = lambda stop: None
        #: Whether a tool is in hand. The stop then stays, since it may have asked for the edit.
        self.editing: Callable[[], bool] = lambda: False
        self.forget(place=0)

    def forget(self, place: int | None = None) -> None:
        """Drop the plan, as the scene has changed. It keeps to its stop, unless given another."""
        self._guide: Guide | None = None
        self._view: GuidedView | None = None
        self._time = 0.0
        self._zoom = 1.0
        self._place: int = self._place if place is None else place
        self._waits = False  # whether to pause as this stop ends
        self._over = False  # whether it has paused at its very end
        self._left = False  # whether the user has gone on from the last view

    @property
    def _scenario(self) -> Scenario:
        return self._playback.simulation.scenario

    @property
    def on(self) -> bool:
        """Whether it has both the camera and the pace."""
        return self._camera.mode is self and self._playback.pacer == self._pace

    @property
    def view(self) -> GuidedView | None:
        """What it is showing; None if it is off, or the user has gone to another step."""
        view = self._view
        playback = self._playback
        there = view and (playback.goal is not None or view.step == playback.simulation.step)
        return view if self.on and there and not self._left else None

    @property
    def told(self) -> GuidedView | None:
        """The `view`; or, while the user has the controls, the stop or shot at their step."""
        if view := self.view:
            return view
        step = self._playback.simulation.step
        place = self.place
        if place is None:
            shot = self._guide.told(step) if self._view and self._guide else None
        else:
            shot = shot_at_stop(self._scenario, place, WINDOW_WORDING)
            step = shot.step if self.editing() else step  # so that its marks stay too
        return GuidedView(self._scenario, step, self._camera.current, shot) if shot else None

    def overlays(self, chosen: frozenset[str]) -> frozenset[str]:
        """The disc's overlays: the user's, but for what the present stop turns on or off."""
        told = self.told
        return told.styled(Style(overlays=chosen)).overlays if told else chosen

    @property
    def caption(self) -> tuple[str, str, bool]:
        """A heading, a text, and whether they tell of what is on show now."""
        view = self.told
        if not view:
            if not self.on:
                return "", "You have the controls. Y resumes the guided run.", False
            return "", "" if self._playback.running else "Space goes on from this step.", False
        shot = view.shot
        stops = self._scenario.stops
        if shot.stop:
            count = f"{(self.place or 0) + 1} of {len(stops)}"
            heading = f"{shot.heading} · {count}" if shot.heading else count
            return heading, view.caption, shot.step <= view.step <= shot.last
        now = not shot.hurries and view.step <= shot.last
        return shot.heading or DETAILS[self.detail], shot.caption, now

    @property
    def place(self) -> int | None:
        """The number of the present stop, if the scenario has any."""
        stops = self._scenario.stops
        if not stops:
            return None
        place = min(self._place, len(stops) - 1)
        playback = self._playback
        step = playback.simulation.step if playback.goal is None else playback.goal
        shot = shot_at_stop(self._scenario, place)
        stays = not self._view if self.on else self.editing()
        return place if stays or shot.step <= step <= shot.last else stop_at(stops, step)

    @property
    def details(self) -> list[str]:
        """The levels of detail that the scenario has."""
        return [name for name in DETAILS if self._scenario.listing or name != "instructions"]

    @property
    def detail(self) -> str:
        """The present one."""
        return self._chosen if self._chosen in self.details else usual_detail(self._scenario)

    def start(self, detail: str = "") -> None:
        """Take over from the present step or stop, and run; a scene that is over begins again."""
        self._chosen = detail or self._chosen
        if self._playback.finished and not self._scenario.stops:
            self._playback.seek(0)
        self._take_over(self.place)

    def show(self, place: int, waits: bool = True) -> None:
        """Play a stop; and then wait, or go on."""
        self._take_over(place)
        self._waits = waits

    def skip(self, direction: int) -> None:
        """Go to the next stop, or the one before; where there are none, to such a shot."""
        place = self.place
        if place is not None:
            self.show(min(max(place + direction, 0), len(self._scenario.stops) - 1))
            return
        guide = self._guide if self.told else None
        self._take_over(None)
        if guide:
            guide.plan(guide.start + _AHEAD, 10 * _BUDGET)
            guide.skip(direction)
            self._guide = guide
            self._time = guide.start

    def stop(self) -> None:
        """Leave time and the camera to the user."""
        if self._playback.pacer == self._pace:
            self._playback.pacer = None
        if self._camera.mode is self:
            self._camera.set_mode(None)

    def reduce_motion(self, wanted: bool) -> None:
        """The camera then only cuts. The setting is kept for later windows."""
        self.reduced_motion, self._guide, file = wanted, None, _motion_file()
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch() if wanted else file.unlink()

    def tick(self) -> None:
        """Stop if the user has taken the camera or the pace, and plan captions for their steps."""
        playback = self._playback
        if (self._camera.mode is self or playback.pacer == self._pace) and not self.on:
            follows = self._camera.mode is self and playback.running
            if self._scenario.stops and playback.pacer:  # a reader who drags is not hurried on
                playback.pause()
            self.stop()
            if follows:
                self._following.pick(0)
        if self.view or not self._view:
            return
        self._left = True
        guide = self._guide
        simulation = playback.simulation
        if guide and self._scenario.railway.netlist.parts and not self._scenario.stops:
            planned = guide.plan(guide.start + _AHEAD, _BUDGET)
            if planned and not playback.busy and not guide.spans(simulation.step):
                self._guide = Guide(simulation, self.detail)

    def steer(self, seconds: float) -> None:
        """At a step that the user has gone to, the camera keeps to the locomotive."""
        if view := self.view:
            zoom = self._camera.current.zoom * view.camera.zoom / self._zoom  # the user's stays
            self._camera.set_mode(self)
            self._camera.current = replace(view.camera, zoom=min(max(zoom, MIN_ZOOM), MAX_ZOOM))
            self._zoom = view.camera.zoom
        elif not self._playback.running:
            self._following.steer(seconds)

    def _take_over(self, place: int | None) -> None:
        self.forget(place)
        self._playback.pause()
        self._playback.pacer = self._pace
        self._playback.running = True
        self._camera.set_mode(self)

    def _pace(self, seconds: float) -> int:
        playback = self._playback
        simulation = self._playback.simulation
        if not self.on:
            return simulation.step
        if playback.goal is not None:  # a long hurry takes some frames
            return playback.goal
        moved = self._view and not self.view
        if self._over and not moved:
            self.forget(0)
            return 0
        if self._guide is None or moved:
            waits = self._waits and not moved
            self.forget(self.place)
            camera = self._camera.current
            self._guide = Guide(
                simulation, self.detail, self.reduced_motion, camera, self._place, WINDOW_WORDING
            )
            self._zoom = camera.zoom
            self._waits = waits
        self._guide.plan(self._time + _AHEAD, _BUDGET)
        if not self._guide.plan(self._time + seconds, 0):
            return simulation.step
        before = self._view
        into = self._time + seconds - self._guide.start
        if before and self._waits and into >= before.shot.seconds:
            self._waits = False
            playback.pause()
            return simulation.step
        self._time += seconds
        if view := self._guide.at(self._time):
            self._view = view
            stop = view.shot.stop
            if stop and (not before or stop is not before.shot.stop):
                self._place = self._scenario.stops.index(stop)
                self.on_stop(stop)
            return view.step
        if self._scenario.stops or simulation.at_rest:
            self._over = True
            playback.pause()
            return simulation.step
        self._guide = None  # it has come round, and is told again
        return simulation.step + (not before or before.shot.step == before.shot.last)
