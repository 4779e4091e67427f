"""The camera mode that follows a locomotive, or a glider."""

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.routes import separation
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.playback import Playback

_STIFFNESS = 5.0  # soft enough to round off the corners of a track
_CUT = 12  # a followed locomotive this many cells away is not chased: the camera cuts to it


class Following:
    """Keeps track of the locomotives, also while the camera follows none."""

    def __init__(self, camera: CameraControl, playback: Playback) -> None:
        self._camera, self._playback = camera, playback
        #: One cell of each locomotive.
        self.locomotives: list[Cell] = []
        #: The one that is followed, or would be.
        self.chosen: Cell | None = None
        self._chased: Cell | None = None
        self._seen: object = None

    @property
    def on(self) -> bool:
        """Whether this is the camera's mode."""
        return self._camera.mode is self

    def look(self) -> None:
        """Find the locomotives, if the step has changed."""
        simulation = self._playback.simulation
        # Finding what moves where there is no railway costs a step, so it waits to be asked for.
        seen = simulation, simulation.step, self.on or simulation.scenario.has_railway
        if self._seen == seen:
            return
        self._seen, self.locomotives = seen, []
        moving = simulation.moving() if seen[-1] else []
        if simulation.scenario.has_railway:
            kept: dict[Cell, None] = {}
            for cell in moving:
                if not kept or not any(other in kept for other in sides(cell)):
                    kept[cell] = None
            self.locomotives = list(kept)
        last = self._camera.current.cell if self.chosen is None else self.chosen
        self.chosen = simulation.followed(moving, last)

    def start(self, cell: Cell | None) -> None:
        """Follow the locomotive on a cell; with none, the nearest as soon as there is one."""
        self._camera.set_mode(self)
        self.chosen = self._chased = cell
        if cell is not None:
            self._camera.chase(cell, 2 * _STIFFNESS)

    def pick(self, direction: int) -> None:
        """Follow the next locomotive, or the one before."""
        last = self.chosen
        cell = None if last is None else self._playback.simulation.followed(self.locomotives, last)
        if cell is not None and self.on:
            place = self.locomotives.index(cell) + direction
            cell = self.locomotives[place % len(self.locomotives)]
        self.start(cell)
        self._seen = None
        self.look()

    def steer(self, seconds: float) -> None:
        """The more cells a second the locomotive goes, the harder the camera is pulled."""
        before, self._chased, camera = self._chased, self.chosen, self._camera
        if self.chosen is None or self.chosen == before:
            return
        now = camera.current
        if before is not None and separation(before, self.chosen, now.tiling) > _CUT:
            camera.current = Camera.at(self.chosen, now.rotation, now.zoom, tiling=now.tiling)
        pace = self._playback.speed if self._playback.running else 0
        camera.chase(self.chosen, max(_STIFFNESS, min(pace * 2.2, 200.0)))
