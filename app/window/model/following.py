"""The camera mode that follows a locomotive."""

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.routes import nearest, separation
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.playback import Playback

_STIFFNESS = 5.0  # soft enough to round off the corners of a track
_CUT = 12  # a followed locomotive this many cells away is not chased: the camera cuts to it
_MOST_COMPARED = 64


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
        if self._seen == (simulation, simulation.step):
            return
        self._seen, red = (simulation, simulation.step), simulation.locomotives()
        kept: dict[Cell, None] = {}
        for cell in red:
            if not kept or not any(other in kept for other in sides(cell)):
                kept[cell] = None
        self.locomotives = list(kept)
        if self.chosen not in red:
            last = self._camera.current.cell if self.chosen is None else self.chosen
            self.chosen = _nearest(red, last)

    def start(self, cell: Cell | None) -> None:
        """Follow the locomotive on a cell; with none, the nearest as soon as there is one."""
        self._camera.set_mode(self)
        self.chosen = self._chased = cell
        if cell is not None:
            self._camera.chase(cell, 2 * _STIFFNESS)

    def pick(self, direction: int) -> None:
        """Follow the next locomotive, or the one before."""
        cell = None if self.chosen is None else _nearest(self.locomotives, self.chosen)
        if cell is not None and self.on:
            place = self.locomotives.index(cell) + direction
            cell = self.locomotives[place % len(self.locomotives)]
        self.start(cell)

    def steer(self, seconds: float) -> None:
        """The more cells a second the locomotive goes, the harder the camera is pulled."""
        before, self._chased, camera = self._chased, self.chosen, self._camera
        if self.chosen is None or self.chosen == before:
            return
        if before is not None and separation(before, self.chosen) > _CUT:
            camera.current = Camera.at(self.chosen, camera.current.rotation, camera.current.zoom)
        pace = self._playback.speed if self._playback.running else 0
        camera.chase(self.chosen, max(_STIFFNESS, min(pace * 2.2, 200.0)))


def _nearest(cells: list[Cell], to: Cell) -> Cell | None:
    return nearest(cells, to, _MOST_COMPARED) if cells else None
