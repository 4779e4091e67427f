"""Smooth moves of the camera: gliding to a cell or a view, and following a cell that moves.

>>> flight, camera = Flight(10**500), Camera()
>>> while not flight.arrived:
...     camera = flight.advance(camera, 1 / 60)
>>> camera.cell == 10**500
True
"""

import cmath
from dataclasses import replace
from math import degrees, exp

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.routes import is_near

_PULL = 6.0  # a target further than this pulls no harder, or the picture would be a blur
_LONG = 14.0  # a longer way is cut short: the camera sets off, skips the middle, and lands
_TAKE_OFF = 3.0
_LANDING = 6.5
_CLOSE = 1e-3  # a quarter of a pixel in a disc 1,000 pixels wide


class Flight:
    """A critically damped spring that pulls the camera to `target`, which may change at any time.

    A cell is brought to the middle without turning or zooming. A camera is reached exactly.
    `stiffness` is per second: a glide is all but over after 6 / stiffness seconds.
    """

    def __init__(self, target: Cell | Camera, stiffness: float = 10.0) -> None:
        self.target = target
        self.stiffness = stiffness
        #: Whether the latest `advance` ended on the target.
        self.arrived = False
        self._velocity = 0j
        self._flown = 0.0

    def advance(self, camera: Camera, seconds: float) -> Camera:
        """The camera a moment later. Costs the same however far the target is."""
        target = self.target
        tiling = camera.tiling
        goal = target if isinstance(target, Camera) else Camera(target, tiling=tiling)
        exact = isinstance(target, Camera)
        way = _seen(camera, goal)
        if abs(way.vector) > _LONG and self._flown > _TAKE_OFF:
            camera = _approach(camera, goal, way.vector)
            self._flown = 0.0
            way = _seen(camera, goal)
        vector = way.vector
        turn = way.angle if exact and is_near(camera.cell, goal.cell, tiling) else 0.0
        magnify = goal.zoom / camera.zoom if exact else 1.0

        slack = max(abs(vector), abs(self._velocity) / self.stiffness, abs(turn), abs(magnify - 1))
        self.arrived = slack < _CLOSE
        if self.arrived:
            self._velocity = 0j
            self._flown = 0.0
            if exact:
                return goal
            return camera.panned(vector) if abs(vector) > 1e-9 else camera

        if abs(vector) > _PULL:
            vector *= _PULL / abs(vector)
        decay = exp(-self.stiffness * seconds)
        push = (self._velocity - self.stiffness * vector) * seconds
        move = vector + (push - vector) * decay
        self._velocity = (self._velocity - self.stiffness * push) * decay
        self._flown += abs(move)
        camera = camera.panned(move)
        if exact:
            self._velocity *= cmath.rect(1, -turn * (1 - decay))
            camera = camera.rotated(degrees(-turn * (1 - decay)))
            camera = replace(camera, zoom=camera.zoom * magnify ** (1 - decay))
        return camera


def _seen(camera: Camera, goal: Camera) -> Isometry:
    """From the goal's picture to the camera's."""
    return camera.frame_of(goal.cell) @ goal.transform.inverse()


def _approach(camera: Camera, goal: Camera, heading: complex) -> Camera:
    """A camera a little short of the goal that sees it in the direction of `heading`."""
    back = cmath.phase(goal.frame_of(camera.cell).vector)
    near = replace(goal, zoom=camera.zoom).panned(cmath.rect(_LANDING, back))
    return near.rotated(degrees(cmath.phase(heading) - cmath.phase(_seen(near, goal).vector)))
