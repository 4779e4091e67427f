"""Following a locomotive, or whatever else moves, in the window, the guided run and figures.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> run = ScenarioRun(load_bundled("doubler"))
>>> follow(run, Target(0)).arrived(Camera()).cell in run.locomotives()
True
"""

from typing import NamedTuple

from pentagrid.automaton import dense
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.routes import is_near, nearest, separation
from pentagrid.scenario.run import ScenarioRun

_MOST_COMPARED = 64
_MOST_FOLLOWED = 30_000  # bytes of cells: among more, nothing can be made out


class Target(NamedTuple):
    """What a camera follows, at one step."""

    cell: Cell

    def aim(self, camera: Camera) -> Cell | Camera:
        """Where a flight of this camera should head for."""
        return self.cell

    def arrived(self, camera: Camera) -> Camera:
        """The camera once it has got there."""
        if not is_near(camera.cell, self.cell, camera.tiling):
            camera = Camera.at(self.cell, camera.rotation, camera.zoom, tiling=camera.tiling)
        flight = Flight(self.aim(camera))
        while not flight.arrived:
            camera = flight.advance(camera, 1)
        return camera

    def caught_up(self, camera: Camera, most: int, since: Cell | None = None) -> Camera:
        """The camera, cut to the target if that is over `most` side-steps from it, or a cell."""
        gap = separation(camera.cell if since is None else since, self.cell, camera.tiling)
        return self.arrived(camera) if gap > most else camera


def follow(run: ScenarioRun, last: Target) -> Target | None:
    """What a camera that was on `last` goes on to at the present step; None if nothing moves."""
    tiling, cell = run.automaton.tiling, last.cell
    moving = _changing(run) if run.can.hold_cells else run.locomotives()
    if not (crowd := set(moving)):
        return None
    cell = cell if cell in crowd else nearest(moving, cell, _MOST_COMPARED, tiling)
    if run.can.hold_cells:  # go to the middle of it
        near = [other for other in (cell, *tiling.neighbours(cell)) if other in crowd]
        cell = max(near, key=lambda other: len(crowd.intersection(tiling.neighbours(other))))
    return Target(cell)


def _changing(run: ScenarioRun) -> list[Cell]:
    if (held := run.held()).nbytes > _MOST_FOLLOWED:
        return []
    return list(dense.step(held, run.automaton.rules).changes_from(held))
