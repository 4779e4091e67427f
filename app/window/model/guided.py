"""The guided run in the window: a camera mode that also sets the pace.

It is *on* while it has both the camera and the pace, and the user can take either at any moment.
Without stops, the captions then keep up with the user's steps. With stops, the reader turns the
pages: a stop plays its steps and waits, and only Next, Back or the list of stops goes to another.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM
from pentagrid.geometry.numerals import short_count
from pentagrid.guide.director import Guide, GuidedView, usual_detail
from pentagrid.guide.shots import DETAILS, shot_at_stop
from pentagrid.picture.style import Style
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario, Stop
from pentagrid.scenario.wording import actions_in
from pentagrid.text.user_folders import user_folder
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.following import Following
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.wording import WINDOW_WORDING

_BUDGET = 0.004  # seconds of a frame that go to planning
_AHEAD = 12.0  # seconds that are planned before they are needed
_SETTLING = 1.0  # seconds for the camera to come to rest, after a stop's last step
_REREADING = 5  # times as fast passes the time for reading a stop that is played again
_INTRODUCING = 15.0  # seconds for which a window's first captions say what the disc is
_INTRODUCTION = "Its cells follow a rule. A dart marks a locomotive."


class GuidedCaption(NamedTuple):
    """The words beside the disc."""

    heading: str
    text: str
    #: Whether they tell of what is on show now, and not of an earlier step or of a hurry.
    current: bool


def _motion_file() -> Path:
    """The file that exists while motion is to be reduced."""
    return user_folder("config") / "reduced-motion"


class GuidedRun:
    """The guided run. It is `on` until the user moves the camera, steps or changes the speed."""

    def __init__(self, camera: CameraControl, playback: Playback, following: Following) -> None:
        self._camera = camera
        self._playback = playback
        self._following = following
        self._chosen_detail = ""
        self._as_opened = self._scenario
        #: Whether it has been on since the scenario was opened.
        self.has_begun = False
        self._introduction = _INTRODUCING if self._scenario.has_railway else 0.0  # seconds left
        self._place = 0
        #: How often it has come to a stop, or to the same one again.
        self.arrivals = 0
        self.reduced_motion = _motion_file().exists()
        #: Called as the run comes to a stop.
        self.on_stop: Callable[[Stop], object] = lambda stop: None
        #: Whether a tool is in hand. A stop's marks then stay, as it may have asked for the edit.
        self.editing: Callable[[], bool] = lambda: False
        self._drop_plan()

    def forget(self, place: int | None = None) -> None:
        """Drop the plan, as the scenario was edited; or another was opened, at the stop `place`."""
        self._introduction = 0.0
        if place is not None:
            self._place = place
            self._as_opened = self._scenario
            self.has_begun = False
        self._drop_plan()

    def _drop_plan(self) -> None:
        self._guide: Guide | None = None
        self._view: GuidedView | None = None
        self._time = 0.0
        self._zoom = 1.0
        self._plays_through = False  # whether one stop leads to the next unasked
        self._again = False  # whether the stop has been read before
        self._settled = 0.0  # seconds since the stop's last step
        self._ended = False  # whether it has paused with nothing more to play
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
        if not self._view or not self.on or self._left:
            return None
        is_on_the_way = self._playback.goal is not None and self._playback.running
        is_there = self._view.step == self._playback.simulation.step
        return self._view if is_on_the_way or is_there else None

    @property
    def told(self) -> GuidedView | None:
        """The `view`; or, while the user has the controls, the stop or the shot of their step."""
        if self.view:
            return self.view
        step = self._playback.simulation.step
        shot = None
        if self.place is not None:
            shot = shot_at_stop(self._scenario, self.place, WINDOW_WORDING)
            if self.editing() or (self.on and not self._view):
                step = shot.step
        elif self._view and self._guide:
            shot = self._guide.told(step)
        return GuidedView(self._scenario, step, self._camera.current, shot) if shot else None

    def overlays(self, chosen: frozenset[str]) -> frozenset[str]:
        """The disc's overlays: the user's, but for what the present stop turns on or off."""
        told = self.told
        return told.styled(Style(overlays=chosen)).overlays if told else chosen

    @property
    def caption(self) -> GuidedCaption:
        """What to say now."""
        told = self.told
        if self.on and self._introduction > 0 and not self._scenario.stops:
            now = f"\n{told.caption}" if told else ""
            return GuidedCaption("This disc is the hyperbolic plane", _INTRODUCTION + now, True)
        if not told:
            if not self.on:
                return GuidedCaption("", "You have the controls. Y resumes the guided run.", False)
            words = "" if self._playback.running else "Space goes on from here."
            return GuidedCaption("", words, False)
        shot = told.shot
        # The guide's step is ahead of the disc's during a long seek, and a result must not be.
        step = self._playback.simulation.step
        text = shot.caption_at(min(told.step, step))
        if shot.stop:
            count = f"{(self.place or 0) + 1} of {len(self._scenario.stops)}"
            heading = f"{shot.heading} · {count}" if shot.heading else count
            if self.on or shot.step <= step <= shot.last:
                return GuidedCaption(heading, text, True)
            return GuidedCaption(f"{heading} · told at step {short_count(shot.step)}", text, False)
        current = not shot.hurries and told.step <= shot.last
        return GuidedCaption(shot.heading or DETAILS[self.detail], text, current)

    @property
    def scene_was_changed(self) -> bool:
        """Whether this is a bundled scenario with stops, whose cells the user has edited."""
        scenario = self._scenario
        opened = self._as_opened
        is_bundled = not scenario.path and scenario.source in catalogue.files()
        is_edited = scenario.text != opened.text and scenario.stops == opened.stops
        return bool(scenario.stops) and is_bundled and is_edited

    @property
    def asks_for_paint(self) -> bool:
        """Whether the present stop tells the reader to paint."""
        place = self.place
        return place is not None and "paint" in actions_in(self._scenario.stops[place].text)

    @property
    def place(self) -> int | None:
        """The number of the present stop, if the scenario has any."""
        stops = self._scenario.stops
        return min(self._place, len(stops) - 1) if stops else None

    @property
    def details(self) -> list[str]:
        """The levels of detail that the scenario has."""
        return [name for name in DETAILS if self._scenario.listing or name != "instructions"]

    @property
    def detail(self) -> str:
        """The present level of detail."""
        chosen = self._chosen_detail
        return chosen if chosen in self.details else usual_detail(self._scenario)

    def start(self, detail: str = "") -> None:
        """Play the present stop again; with no stops, take over from the present step.

        A run that is over begins again. `detail` changes the level of detail.
        """
        self._chosen_detail = detail or self._chosen_detail
        if self._playback.finished and not self._scenario.stops:
            self._playback.seek(0)
        self._take_over()
        self._again = True

    def show(self, place: int, waits: bool = True) -> None:
        """Play the stop with this number, or else the last. Then wait, or play all that follow."""
        self._place = min(place, len(self._scenario.stops) - 1)
        self._take_over()
        self._plays_through = not waits

    def skip(self, direction: int) -> None:
        """Go to the next stop, or with -1 to the one before. With no stops, go by shots."""
        if self.place is not None:
            self.show(max(self.place + direction, 0))
            return
        guide = self._guide if self.told else None
        self._take_over()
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
        """Have the camera only cut, or let it glide. The setting is kept for later windows."""
        self.reduced_motion = wanted
        self._guide = None
        file = _motion_file()
        with suppress(OSError):
            if wanted:
                file.parent.mkdir(parents=True, exist_ok=True)
                file.touch()
            else:
                file.unlink()

    def tick(self) -> None:
        """Let go if the user has taken the camera or the pace, and plan the user's captions."""
        has_one = self._camera.mode is self or self._playback.pacer == self._pace
        if has_one and not self.on:
            self._let_go()
        if self.view or not self._view:
            return
        self._left = True
        if self._scenario.stops:
            self.stop()
        elif self._guide and self._scenario.railway.netlist.parts:
            simulation = self._playback.simulation
            planned = self._guide.plan(self._guide.start + _AHEAD, _BUDGET)
            if planned and not self._playback.busy and not self._guide.spans(simulation.step):
                self._guide = Guide(simulation, self.detail)

    def _let_go(self) -> None:
        """Give up the camera or the pace, since the user has taken the other."""
        playback = self._playback
        goes_on_following = self._camera.mode is self and playback.running
        if self._scenario.stops and playback.pacer:  # a reader who drags is not hurried on
            playback.pause()
        self.stop()
        if goes_on_following:
            self._following.pick(0)

    def steer(self, seconds: float) -> None:
        """Move the camera. At a step that the user has gone to, it keeps to the locomotive."""
        view = self.view
        if view:
            users_zoom = self._camera.current.zoom / self._zoom
            zoom = min(max(users_zoom * view.camera.zoom, MIN_ZOOM), MAX_ZOOM)
            self._camera.set_mode(self)
            self._camera.current = replace(view.camera, zoom=zoom)
            self._zoom = view.camera.zoom
        elif not self._playback.running:
            self._following.steer(seconds)

    def _take_over(self) -> None:
        self._drop_plan()
        self.has_begun = True
        self._playback.pause()
        self._playback.pacer = self._pace
        self._playback.running = True
        self._camera.set_mode(self)

    def _pace(self, seconds: float) -> int:
        """The step to be at, after so many more seconds of running. `Playback` asks for it."""
        step = self._playback.simulation.step
        if not self.on:
            return step
        if self._playback.goal is not None:  # a long hurry takes some frames
            return self._playback.goal
        if self._view and not self.view:  # the user has gone to another step
            self._drop_plan()
        if self._ended and self._scenario.stops:
            if self._playback.finished:
                self.start()
            else:  # running on from a stop is the user's own run
                self._playback.pacer = None
            return step
        if self._ended:
            self._drop_plan()
            return 0
        guide = self._guide or self._begin_plan()
        guide.plan(self._time + _AHEAD, _BUDGET)
        if not guide.plan(self._time + seconds, 0):
            return step
        self._introduction -= seconds
        if self._scenario.stops:
            return self._play_stop(guide, seconds)
        return self._play_shots(guide, seconds)

    def _begin_plan(self) -> Guide:
        camera = self._camera.current
        simulation = self._playback.simulation
        self._guide = Guide(
            simulation, self.detail, self.reduced_motion, camera, self.place, WINDOW_WORDING
        )
        self._view = None
        self._time = 0.0
        self._zoom = camera.zoom
        return self._guide

    def _play_shots(self, guide: Guide, seconds: float) -> int:
        """The next step of a run that has no stops."""
        simulation = self._playback.simulation
        before = self._view
        self._time += seconds
        view = guide.at(self._time)
        if view:
            self._view = view
            return view.step
        if simulation.at_rest:
            self._end()
            return simulation.step
        self._guide = None  # it has come round, and is told again
        if before and before.shot.step < before.shot.last:
            return simulation.step
        return simulation.step + 1  # or the same still shot would be planned for ever

    def _play_stop(self, guide: Guide, seconds: float) -> int:
        """The next step of the present stop. After its last, it waits or goes to the next stop."""
        before = self._view
        if not before:  # the first frame shows the stop's own step, however long it took
            self.arrivals += 1
            self.on_stop(self._scenario.stops[self.place or 0])
        else:
            shot = before.shot
            if before.step == shot.last:
                self._settled += seconds
            elif before.step == shot.step and self._again:
                seconds *= _REREADING
            end = 0.999 * shot.seconds
            goes_on = self._plays_through and shot.stop != self._scenario.stops[-1]
            if goes_on and self._time == end:
                self.show(self._place + 1, waits=False)
                return before.step
            if not goes_on and self._settled > _SETTLING:
                self._end()
                return before.step
            self._time = min(self._time + seconds, end)
        self._view = guide.at(self._time)
        assert self._view
        return self._view.step

    def _end(self) -> None:
        self._ended = True
        self._playback.pause()
