"""The camera mode that follows a locomotive, or a glider."""

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.routes import nearest
from pentagrid.scenario.follower import Target, follow, landmarks, target_at
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.playback import Playback

_STIFFNESS = 5.0  # soft enough to round off the corners of a track
_FURTHEST_BEHIND = 12  # sides; a camera that lags by more is cut forward


class Following:
    """Keeps track of the locomotives, also while the camera follows none."""

    def __init__(self, camera: CameraControl, playback: Playback) -> None:
        self._camera = camera
        self._playback = playback
        #: One cell of each locomotive or, with no railway, of each group of cells.
        self.locomotives: list[Cell] = []
        #: What is followed, or would be.
        self.target: Target | None = None
        self._chased: Target | None = None
        self._seen: object = None

    @property
    def chosen(self) -> Cell | None:
        """A cell of the target."""
        return self.target.cell if self.target else None

    @property
    def on(self) -> bool:
        """Whether this is the camera's mode."""
        return self._camera.mode is self

    def look(self) -> None:
        """Find the locomotives, if the step has changed."""
        simulation = self._playback.simulation
        # Finding what moves where there is no railway costs a step, so it waits to be asked for.
        is_wanted = self.on or simulation.scenario.has_railway
        seen = simulation, simulation.step, is_wanted
        if self._seen == seen:
            return
        self._seen = seen
        self.locomotives = []
        last = self.target or Target(self._camera.current.cell)
        self.target = follow(simulation, last) if is_wanted else None
        self.locomotives = landmarks(simulation)

    def start(self, target: Target | Cell | None) -> None:
        """Follow what is on a cell; with none, the nearest thing as soon as one moves."""
        self._camera.set_mode(self)
        if isinstance(target, int):
            target = target_at(self._playback.simulation, target)
        self.target = target
        self._chased = target
        if target:
            self._camera.chase(target.aim(self._camera.current), 2 * _STIFFNESS)

    def pick(self, direction: int) -> None:
        """Follow the next locomotive (1), the one before (-1), or the present one (0)."""
        cell = self.chosen
        tiling = self._camera.current.tiling
        if cell is not None and self.on and self.locomotives:
            present = nearest(self.locomotives, cell, tiling=tiling)
            place = self.locomotives.index(present) + direction
            cell = self.locomotives[place % len(self.locomotives)]
        self.start(cell)
        self._seen = None
        self.look()

    def steer(self, seconds: float) -> None:
        """The more cells a second the locomotive goes, the harder the camera is pulled."""
        before = self._chased
        self._chased = self.target
        camera = self._camera
        # An object's aim is a whole view, which has to keep up with the user's turns and zoom.
        keeps_up = before and before.object and camera.moving
        if not self.target or (self.target == before and not keeps_up):
            return
        if before:
            camera.current = self.target.caught_up(camera.current, _FURTHEST_BEHIND, before.cell)
        pace = self._playback.speed if self._playback.running else 0
        stiffness = max(_STIFFNESS, min(pace * 2.2, 200.0))
        lead = min(2 * pace / stiffness, 1)
        camera.chase(self.target.aim(camera.current, lead), stiffness)
