"""The guided run in the window: a camera mode that also sets the pace."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import platformdirs

from pentagrid.guide.director import Guide, GuidedView, usual_detail
from pentagrid.guide.shots import DETAILS
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.following import Following
from pentagrid.window.model.playback import Playback

_BUDGET = 0.004  # seconds of a frame that go to planning
_AHEAD = 6.0  # seconds that are planned before they are needed


def _motion_file() -> Path:
    """It exists while motion is to be reduced."""
    return platformdirs.user_config_path("pentagrid", appauthor=False) / "reduced-motion"


class GuidedRun:
    """It is `on` until the user moves the camera, takes a step or changes the speed."""

    def __init__(self, camera: CameraControl, playback: Playback, following: Following) -> None:
        self._camera, self._playback, self._following = camera, playback, following
        self._chosen = ""
        self._guide: Guide | None = None
        self._view: GuidedView | None = None
        self._time = 0.0
        self.reduced_motion = _motion_file().exists()

    @property
    def on(self) -> bool:
        """Whether it has both the camera and the pace."""
        return self._camera.mode is self and self._playback.pacer == self._pace

    @property
    def view(self) -> GuidedView | None:
        """What it is showing; None if it is off, or the user has gone to another step."""
        view, playback = self._view, self._playback
        there = view and (playback.goal is not None or view.step == playback.simulation.step)
        return view if self.on and there else None

    @property
    def details(self) -> list[str]:
        """The levels of detail that the scenario has."""
        is_program = self._playback.simulation.scenario.listing
        return [name for name in DETAILS if is_program or name != "instructions"]

    @property
    def detail(self) -> str:
        """The present one."""
        usual = usual_detail(self._playback.simulation.scenario)
        return self._chosen if self._chosen in self.details else usual

    def start(self, detail: str = "") -> None:
        """Take over from the present step, and run; a scene that is over begins again."""
        playback, self._chosen = self._playback, detail or self._chosen
        if not playback.running:
            playback.pause()
            playback.toggle()
        self._guide = self._view = None
        self._camera.set_mode(self)
        playback.pacer = self._pace

    def stop(self) -> None:
        """Leave time and the camera to the user."""
        if self._playback.pacer == self._pace:
            self._playback.pacer = None
        if self._camera.mode is self:
            self._camera.set_mode(None)
        self._guide = self._view = None

    def reduce_motion(self, wanted: bool) -> None:
        """The camera then only cuts. The setting is kept for later windows."""
        self.reduced_motion, self._guide, file = wanted, None, _motion_file()
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch() if wanted else file.unlink()

    def tick(self) -> None:
        """Let go of the one, if the user has taken the other."""
        if (self._camera.mode is self or self._playback.pacer == self._pace) and not self.on:
            follows = self._camera.mode is self and self._playback.running
            self.stop()
            if follows:
                self._following.pick(0)

    def steer(self, seconds: float) -> None:
        """At a step that the user has gone to, the camera keeps to the locomotive."""
        if view := self.view:
            self._camera.set_mode(self)
            self._camera.current = replace(view.camera, zoom=self._camera.current.zoom)
        elif not self._playback.running:
            self._following.steer(seconds)

    def _pace(self, seconds: float) -> int:
        playback, simulation = self._playback, self._playback.simulation
        if not self.on:
            return simulation.step
        if playback.goal is not None:  # a long hurry takes some frames
            return playback.goal
        if self._guide is None or (self._view and self._view.step != simulation.step):
            self._guide = Guide(simulation, self.detail, self.reduced_motion, self._camera.current)
            self._time, self._view = 0.0, None
        self._guide.plan(self._time + _AHEAD, _BUDGET)
        if not self._guide.plan(self._time + seconds, 0):
            return simulation.step
        self._time += seconds
        if view := self._guide.at(self._time):
            self._view = view
            return view.step
        self._guide = None  # it has come round, and is told again
        return simulation.step + (not self._view or self._view.shot.step == self._view.shot.last)
