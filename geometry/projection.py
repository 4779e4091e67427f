"""Projections: ways to lay the Poincaré disc, in which all geometry is done, on the page.

    >>> band = PROJECTIONS["band"]
    >>> band.forward(np.array([0.5, 0.999999j])).round(3).tolist()
    [(0.699+0j), 1j]
    >>> band.inverse(np.array([0.6994 + 0j])).round(3).tolist()
    [(0.5+0j)]

Each takes the middle of the disc to 0, and keeps the directions there.
"""

import cmath
from abc import ABC, abstractmethod
from math import tanh

import numpy as np

from pentagrid.geometry.isometry import Isometry, Points, Reals

_CIRCLE: Points = np.exp(2j * np.pi * np.arange(1440) / 1440)


class Projection(ABC):
    """A map from the unit disc onto a convex part of the plane, whose edge is the rim."""

    name: str
    #: Whether the rim is the unit circle. If not, it runs off any page.
    is_round = True
    keeps_angles = True
    #: Where 0 is best put in a picture that goes from -1 to 1.
    middle = 0j

    @abstractmethod
    def forward(self, points: Points) -> Points:
        """From the disc to the plane."""

    @abstractmethod
    def inverse(self, points: Points) -> Points:
        """From the plane to the disc. What lies beyond the rim lands outside the disc."""

    def margin(self, points: Points) -> Reals:
        """How far inside the rim points of the plane lie; negative beyond it."""
        return 1 - np.abs(points)

    @abstractmethod
    def magnification(self, margins: Reals) -> Reals:
        """The size of a small figure so far inside the rim, against that in the disc's middle.

        Where figures are squeezed, it is the size across their narrow way.
        """

    def outline(self, far: float, margin: float = 0.0) -> Points:
        """The polygon that runs `margin` inside the rim, closed at a distance `far` if need be."""
        return max(0.0, 1 - margin) * _CIRCLE

    def carrying(self, start: complex, end: complex) -> Isometry:
        """The move that a drag makes, from one point of the disc to another."""
        return Isometry.carrying(start, end)

    def __repr__(self) -> str:
        return f"PROJECTIONS[{self.name!r}]"


class PoincareDisc(Projection):
    """The disc as it is."""

    name = "disc"

    def forward(self, points: Points) -> Points:
        return points

    def inverse(self, points: Points) -> Points:
        return points

    def magnification(self, margins: Reals) -> Reals:
        return margins * (2 - margins)


class KleinDisc(Projection):
    """A disc in which geodesics are straight, at the price of the angles."""

    name = "klein"
    keeps_angles = False

    def forward(self, points: Points) -> Points:
        found: Points = 2 * points / (1 + points.real**2 + points.imag**2)
        return found

    def inverse(self, points: Points) -> Points:
        room = np.maximum(1 - points.real**2 - points.imag**2, 0)
        return np.asarray(points / (1 + np.sqrt(room)))

    def magnification(self, margins: Reals) -> Reals:
        return 2 * margins * (2 - margins)


class Band(Projection):
    """The strip from y = -1 to 1. Along its axis, the disc's level diameter, nothing shrinks."""

    name = "band"
    is_round = False

    def forward(self, points: Points) -> Points:
        # This is 4 / pi * arctanh, which numpy takes five times as long over.
        ratio = (1 + points) / (1 - points)
        found: Points = 2 / np.pi * (np.log(np.abs(ratio)) + 1j * np.angle(ratio))
        return found

    def inverse(self, points: Points) -> Points:
        # Further out, tanh comes round again.
        found: Points = np.tanh(np.pi / 4 * (points.real + 1j * np.clip(points.imag, -1.5, 1.5)))
        return found

    def margin(self, points: Points) -> Reals:
        return 1 - np.abs(points.imag)

    def magnification(self, margins: Reals) -> Reals:
        return 4 / np.pi * np.sin(np.pi / 2 * margins)

    def outline(self, far: float, margin: float = 0.0) -> Points:
        return _rectangle(far, min(margin - 1, 0), max(1 - margin, 0))

    def carrying(self, start: complex, end: complex) -> Isometry:
        """A move along the axis and one across it, so that a level drag keeps the axis in place."""
        return self._square_at(end) @ self._square_at(start).inverse()

    def _square_at(self, point: complex) -> Isometry:
        """The isometry that takes the middle along the axis, and then across it to a point."""
        along = Isometry.translation(tanh(cmath.atanh(point).real))
        return along @ Isometry.translation(along.inverse() @ point)


class HalfPlane(Projection):
    """All above y = -1/2. The top of the disc is at infinity, and circles through it are level."""

    name = "half-plane"
    is_round = False
    middle = -0.5j

    def forward(self, points: Points) -> Points:
        return points / (1 + 1j * points)

    def inverse(self, points: Points) -> Points:
        points = points.real + 1j * np.maximum(points.imag, -0.75)  # short of the pole at -1j
        return points / (1 - 1j * points)

    def margin(self, points: Points) -> Reals:
        return points.imag + 0.5

    def magnification(self, margins: Reals) -> Reals:
        return 2 * margins

    def outline(self, far: float, margin: float = 0.0) -> Points:
        return _rectangle(far, margin - 0.5, far + margin)

    def carrying(self, start: complex, end: complex) -> Isometry:
        """A shift and a magnification, so that what is level stays level."""
        return _upright_at(end) @ _upright_at(start).inverse()


def _upright_at(point: complex) -> Isometry:
    """The isometry that takes the middle to a point and leaves the top of the disc in place."""
    move = Isometry.translation(point)
    return move @ Isometry.rotation(cmath.phase((move.inverse() @ 1j) / 1j))


def _rectangle(far: float, bottom: float, top: float) -> Points:
    return np.array([-far + 1j * bottom, far + 1j * bottom, far + 1j * top, -far + 1j * top])


DISC: Projection = PoincareDisc()
PROJECTIONS = {one.name: one for one in (DISC, Band(), HalfPlane(), KleinDisc())}
