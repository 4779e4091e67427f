"""Where everything in a schematic lies. Points are complex, in units of about a pixel, y down."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pentagrid.geometry.isometry import Points, Reals
from pentagrid.schematic.graph import Link, PartGroup

Align: TypeAlias = Literal["left", "centre", "right"]

RADIUS = 10  # of a part's symbol
DISC_RADIUS = 46  # of a part that is drawn in its cells
DISC_ROOM = DISC_RADIUS + 9  # with the wires that go round it
PITCH = 12  # between neighbouring wires
TEXT = 11  # the size of names
MARGIN = 8
MAX_LAMPS = 8  # in a group's box
UNITS_SHOWN = 12  # in a register's row
UNIT = 9  # the width of one of them
#: The unit circle, for dots and rings.
RING: Points = np.exp(2j * np.pi * np.arange(24) / 24)

_LONGEST_NAME = 24


class Caption(NamedTuple):
    """One or more lines of text, centred on `at` from top to bottom."""

    text: str
    at: complex
    align: Align = "centre"

    def lines(self) -> list["Caption"]:
        """Each line in its place."""
        lines = self.text.split("\n")
        top = self.at - 0.5j * PITCH * (len(lines) - 1)
        return [Caption(line, top + 1j * PITCH * k, self.align) for k, line in enumerate(lines)]


@dataclass(frozen=True)
class Symbol:
    """A block in its place. `size` is width + height * 1j."""

    block: PartGroup
    centre: complex
    size: complex
    caption: Caption
    #: The controllers and sensors inside a box, with the centre of the lamp of each.
    lamps: tuple[tuple[str, complex], ...] = ()
    #: The line of the program, for an instruction.
    line: int | None = None
    #: For a selector, where its exit for double locomotives lies: -1 above, 1 below.
    hand: int = 0
    #: 1 if locomotives pass it from left to right, else -1.
    heading: int = 1


@dataclass(frozen=True, eq=False)
class Route:
    """A link in its place: a line with rounded corners, in the direction of travel.

    A program's routes have no link: each stands for many wires.
    """

    link: Link | None
    corners: tuple[complex, ...]
    #: The line of the program that calls a register by this route, which runs both ways.
    call: int | None = None

    @cached_property
    def points(self) -> Points:
        """The line to draw."""
        return rounded(self.corners, 7)

    @cached_property
    def _distances(self) -> Reals:
        return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(self.points)))])

    def distance(self, point: complex) -> float:
        """How far a point is from the line."""
        starts = self.points[:-1]
        steps = np.diff(self.points) + 1e-9
        along = ((point - starts) / steps).real.clip(0, 1)
        return float(np.abs(starts + along * steps - point).min())

    def at(self, fraction: float) -> complex:
        """The point so far along, from 0 to 1."""
        return complex(np.interp(fraction * self._distances[-1], self._distances, self.points))


@dataclass(frozen=True)
class Plan:
    """A whole diagram, from 0 to `size`."""

    size: complex
    symbols: tuple[Symbol, ...] = ()
    routes: tuple[Route, ...] = ()
    #: Each probe's point on a route, and its name.
    probes: tuple[tuple[complex, Caption], ...] = ()
    notes: tuple[Caption, ...] = ()
    #: The x at which nothing lies but level wires, so that the plan can be folded there.
    seams: tuple[float, ...] = ()


def shortened(name: str) -> str:
    """A name that fits a diagram."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else f"{name[:10]}…{name[-12:]}"


def brief_names(names: Collection[str]) -> dict[str, str]:
    """For each name its shortest ending that no other has, with the last piece on a line below.

    >>> brief_names(["bit/in", "bit/a/gate", "bit/b/gate"])
    {'bit/in': 'in', 'bit/a/gate': 'a/\\ngate', 'bit/b/gate': 'b/\\ngate'}
    """
    endings = {
        name: ["/".join(name.split("/")[-k:]) for k in range(1, name.count("/") + 2)]
        for name in names
    }
    uses = Counter(ending for found in endings.values() for ending in found)
    brief = {}
    for name, found in endings.items():
        ending = next((e for e in found if uses[e] == 1), name)
        group, _, last = ending.rpartition("/")
        brief[name] = (
            shortened(ending)
            if "…" in name or not group
            else f"{shortened(group)}/\n{shortened(last)}"
        )
    return brief


def text_width(text: str, size: float = TEXT) -> float:
    """About how wide a line is in a sans-serif face, erring on the wide side."""
    return size * sum(0.36 if c in " -./:,fijlrt" else 0.95 if c in "mwMW…" else 0.65 for c in text)


def straightened(points: list[complex]) -> tuple[complex, ...]:
    """The same line without the points at which it does not turn."""
    kept = points[:1]
    for before, point in pairwise(points):
        if point == before:
            continue
        if len(kept) > 1 and abs(((point - before) / (before - kept[-2])).imag) < 1e-9:
            kept.pop()
        kept.append(point)
    return tuple(kept)


def rounded(corners: tuple[complex, ...], radius: float) -> Points:
    """A line through `corners`, each inner one cut by a parabola."""
    t = np.linspace(0, 1, 7)
    pieces = [np.array(corners[:1])]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        start, stop = (
            corner + (other - corner) * min(0.5, radius / abs(other - corner))
            for other in (before, after)
        )
        pieces.append((1 - t) ** 2 * start + 2 * t * (1 - t) * corner + t**2 * stop)
    return np.concatenate([*pieces, corners[-1:]]).astype(np.complex128)
