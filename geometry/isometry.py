"""The Möbius transforms that move the Poincaré disc rigidly, without flipping it.

>>> move = Isometry.translation(0.5) @ Isometry.rotation(np.pi / 2)
>>> (move @ np.array([0, 0.5j])).round(9).real.tolist()
[0.5, 0.0]
"""

import cmath
from dataclasses import dataclass
from math import asinh, cosh, sinh, sqrt
from typing import Self, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

#: Points of the unit disc, with y up.
Points: TypeAlias = NDArray[np.complex128]
Reals: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]


@dataclass(frozen=True, slots=True)
class Isometry:
    """z -> (az + b) / (b̄z + ā), where |a|² - |b|² = 1."""

    a: complex = 1 + 0j
    b: complex = 0j

    @classmethod
    def rotation(cls, angle: float) -> Self:
        """A turn about the middle, in radians counter-clockwise."""
        return cls(cmath.rect(1, angle / 2))

    @classmethod
    def translation(cls, point: complex) -> Self:
        """The slide along a diameter that takes the middle to `point`."""
        a = 1 / sqrt(1 - abs(point) ** 2)
        return cls(complex(a), complex(a * point))

    @classmethod
    def slide(cls, vector: complex) -> Self:
        """The slide along a diameter by the hyperbolic length of `vector`, in its direction."""
        length, angle = cmath.polar(vector)
        return cls(complex(cosh(length / 2)), cmath.rect(sinh(length / 2), angle))

    @classmethod
    def carrying(cls, start: complex, end: complex) -> Self:
        """The slide along a diameter that takes `start` to `end`."""
        near, far = abs(start) ** 2, abs(end) ** 2
        return cls.translation((end * (1 - near) - start * (1 - far)) / (1 - near * far))

    @property
    def centre(self) -> complex:
        """Where the middle goes."""
        return self.b / self.a.conjugate()

    @property
    def vector(self) -> complex:
        """The direction and hyperbolic distance that the middle goes, exact even at the rim."""
        return cmath.rect(2 * asinh(abs(self.b)), cmath.phase(self.a * self.b))

    @property
    def angle(self) -> float:
        """How far directions at the middle are turned, from -pi to pi."""
        return cmath.phase(self.a * self.a)

    def inverse(self) -> "Isometry":
        """The isometry that undoes this one."""
        return Isometry(self.a.conjugate(), -self.b)

    def normalised(self) -> "Isometry":
        """This isometry, rid of the rounding that many products gather."""
        return Isometry(self.a * (sqrt(1 + abs(self.b) ** 2) / abs(self.a)), self.b)

    def after(self, a: Points, b: Points) -> tuple[Points, Points]:
        """The coefficients of `self @ Isometry(a, b)` for whole arrays of them."""
        return self.a * a + self.b * b.conj(), self.a * b + self.b * a.conj()

    @overload
    def __matmul__(self, other: "Isometry") -> "Isometry": ...
    @overload
    def __matmul__(self, other: Points) -> Points: ...
    @overload
    def __matmul__(self, other: complex) -> complex: ...
    def __matmul__(self, other: "Isometry | Points | complex") -> "Isometry | Points | complex":
        """The image of a point or an array of points; or `other` first, then this."""
        a, b = self.a, self.b
        if isinstance(other, Isometry):
            return Isometry(
                a * other.a + b * other.b.conjugate(), a * other.b + b * other.a.conjugate()
            )
        return (a * other + b) / (b.conjugate() * other + a.conjugate())


def images(a: Points, b: Points, points: Points) -> Points:
    """The images of m points under each of n isometries, as an (n, m) array."""
    a, b = a[:, None], b[:, None]
    return (a * points + b) / (b.conj() * points + a.conj())


def distance(first: complex, second: complex) -> float:
    """The hyperbolic distance between two points."""
    room = (1 - abs(first) ** 2) * (1 - abs(second) ** 2)
    return 2 * asinh(abs(first - second) / sqrt(room))
