"""Following a locomotive, or whatever else moves, in the window, the guided run and figures.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> run = ScenarioRun(load_bundled("doubler"))
>>> follow(run, Target(0)).arrived(Camera()).cell in run.locomotives()
True
"""

from cmath import phase
from dataclasses import replace
from math import degrees
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Object
from pentagrid.automaton.patterns.settling import MAX_SURVEYED_CELLS, settler
from pentagrid.automaton.patterns.shapes import Group
from pentagrid.automaton.stepping import dense
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.routes import is_near, nearest, separation
from pentagrid.scenario.run import ScenarioRun

_MOST_COMPARED = 64
_MOST_FOLLOWED = 30_000  # bytes of cells: among more, nothing can be made out
_FAR = 16.0  # a hyperbolic distance
_MOST_SPLIT = 400  # cells
_MOST_STEPS = 1000  # over which an object is known again


class Target(NamedTuple):
    """What a camera follows, at one step."""

    cell: Cell
    #: The object that the cell belongs to, if that is known, as it is at `step`.
    object: Object | None = None
    step: int = 0

    @classmethod
    def of(cls, found: Object, step: int) -> "Target":
        """The target that is an object, as it was found at a step."""
        return cls(min(found.cells)[0], found, step)

    def at(self, run: ScenarioRun) -> "Target | None":
        """The same object at the run's present step, if all its cells are there."""
        known = self.object
        steps = run.step - self.step
        if not known or known.cycle.rules is not run.automaton.rules or abs(steps) > _MOST_STEPS:
            return None
        later = known.later(steps)
        state = run.held().get
        whole = all(state(cell) == expected for cell, expected in later.cells)
        return Target.of(later, run.step) if whole else None

    def aim(self, camera: Camera, lag: float = 0.0) -> Cell | Camera:
        """Where a flight of this camera should head for, if it trails by `lag` steps.

        A glider's middle keeps to a straight line, along which a camera goes without turning, so
        equal phases look equal.
        """
        if not self.object:
            return self.cell
        ahead = Isometry.slide(lag * self.object.cycle.pace)
        way = (camera.transform @ self.object.middle(camera.cell) @ ahead).vector
        if abs(way) < _FAR:
            return camera.panned(way)
        # Floats would miss it, so the view is made there, and turned as the way there would.
        there = replace(camera, cell=self.cell, transform=self.object.middle(self.cell).inverse())
        return there.rotated(degrees(phase(-way / there.frame_of(camera.cell).vector)))

    def arrived(self, camera: Camera) -> Camera:
        """The camera once it has got there."""
        aim = self.aim(camera)
        if isinstance(aim, Camera):
            return aim
        if not is_near(camera.cell, self.cell, camera.tiling):
            return Camera.at(self.cell, camera.rotation, camera.zoom, tiling=camera.tiling)
        flight = Flight(aim)
        while not flight.arrived:
            camera = flight.advance(camera, 1)
        return camera

    def caught_up(self, camera: Camera, most: int, since: Cell | None = None) -> Camera:
        """The camera, cut to the target if that is over `most` side-steps away.

        The distance is from the cell `since`, or else from the camera.
        """
        gap = separation(camera.cell if since is None else since, self.cell, camera.tiling)
        return self.arrived(camera) if gap > most else camera


def follow(run: ScenarioRun, last: Target) -> Target | None:
    """What a camera that was on `last` goes on to at the present step; None if nothing moves."""
    tiling = run.automaton.tiling
    cell = last.cell
    if same := last.at(run):
        return same
    moving = _changing(run) if run.can.hold_cells else run.locomotives()
    crowd = set(moving)
    if not crowd:
        return None
    cell = cell if cell in crowd else nearest(moving, cell, _MOST_COMPARED, tiling)
    if run.can.hold_cells:  # go to the middle of it
        near = [other for other in (cell, *tiling.neighbours(cell)) if other in crowd]
        cell = max(near, key=lambda other: len(crowd.intersection(tiling.neighbours(other))))
    return target_at(run, cell)


def target_at(run: ScenarioRun, cell: Cell) -> Target:
    """A cell, or the object that is on it or beside it if there are few enough cells to tell."""
    cells = _few_cells(run)
    if not cells:
        return Target(cell)
    around = {cell, *run.automaton.neighbours(cell)}
    objects, _ = settler(run.automaton.rules).survey(cells)
    found = (one for one in objects if not around.isdisjoint(dict(one.cells)))
    return next((Target.of(one, run.step) for one in found), Target(cell))


def settled_objects(run: ScenarioRun) -> list[Object]:
    """The objects, if there is nothing else and they will never touch; else none."""
    cells = _few_cells(run)
    if not cells or run.snapshot().until_paint:
        return []
    return settler(run.automaton.rules).settled_now(cells)


def landmarks(run: ScenarioRun) -> list[Cell]:
    """One cell of each locomotive; with no railway, of each group of cells, if they are few."""
    if run.can.hold_cells:
        groups = settler(run.automaton.rules).split(_few_cells(run, _MOST_SPLIT))
        return [min(group)[0] for group in groups]
    kept: dict[Cell, None] = {}
    for cell in run.locomotives():
        if not kept or not any(other in kept for other in sides(cell)):
            kept[cell] = None
    return list(kept)


def _few_cells(run: ScenarioRun, most: int = MAX_SURVEYED_CELLS) -> Group:
    """All the cells of a scene with no railway; none if there are more than `most`."""
    if not run.can.hold_cells or len(run.held()) > most:
        return frozenset()
    return frozenset(run.held().items())


def _changing(run: ScenarioRun) -> list[Cell]:
    """The cells that the next step changes, in a scene with no railway and not too many cells."""
    held = run.held()
    if held.nbytes > _MOST_FOLLOWED:
        return []
    return list(dense.step(held, run.automaton.rules).changes_from(held))
