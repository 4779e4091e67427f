"""Where everything in a schematic lies. Points are complex, in units of about a pixel, y down."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias
from unicodedata import east_asian_width

import numpy as np

from pentagrid.geometry.isometry import Points, Reals
from pentagrid.railway.netlist import End
from pentagrid.schematic.graph import Link, PartGroup, Square

Align: TypeAlias = Literal["left", "centre", "right"]
#: The ends of a wire and the corners between them, in the direction of travel.
Line: TypeAlias = tuple[complex, ...]

RADIUS = 10  # of a part's symbol
DISC_RADIUS = 46  # of a part that is drawn in its cells
DISC_ROOM = DISC_RADIUS + 9  # with the wires that go round it
PITCH = 12  # between neighbouring wires
SQUARE = 6 * PITCH  # the width of an empty column, and the height of an empty row
TEXT = 11  # the size of names
MARGIN = 8
MAX_LAMPS = 8  # in a group's box
UNITS_SHOWN = 12  # in a register's row
UNIT = 9  # the width of one of them

_LONGEST_NAME = 24
#: How much a bend's start, corner and end weigh in each of its points.
_PARABOLA = np.array([((1 - t) ** 2, 2 * t * (1 - t), t**2) for t in np.linspace(0, 1, 7)]).T


class Area(NamedTuple):
    """A rectangle, by its top left and bottom right corners."""

    low: complex
    high: complex

    @classmethod
    def around(cls, *points: complex) -> "Area":
        """The least that holds some points."""
        xs = [point.real for point in points]
        ys = [point.imag for point in points]
        return cls(complex(min(xs), min(ys)), complex(max(xs), max(ys)))

    @property
    def centre(self) -> complex:
        """Its middle."""
        return (self.low + self.high) / 2

    @property
    def size(self) -> complex:
        """Width + height * 1j."""
        return self.high - self.low

    def grown(self, by: float) -> "Area":
        """With a margin on every side."""
        return Area(self.low - by * (1 + 1j), self.high + by * (1 + 1j))

    def moved(self, by: complex) -> "Area":
        """A copy of the area, shifted by a vector."""
        return Area(self.low + by, self.high + by)

    def meets(self, other: "Area") -> bool:
        """Whether it has a point in common with another."""
        ahead = other.high - self.low
        behind = self.high - other.low
        return ahead.real >= 0 and ahead.imag >= 0 and behind.real >= 0 and behind.imag >= 0

    def holds(self, point: complex) -> bool:
        """Whether a point lies in it."""
        return self.meets(Area(point, point))


class Caption(NamedTuple):
    """A line of text, centred on `at` from top to bottom."""

    text: str
    at: complex
    align: Align = "centre"

    @property
    def area(self) -> Area:
        """The room that it takes at the size of names."""
        width = text_width(self.text)
        left = self.at - width * {"left": 0, "centre": 0.5, "right": 1}[self.align]
        return Area(left - 0.5j * TEXT, left + width + 0.5j * TEXT)

    def lines(self) -> list["Caption"]:
        """Each line in its place, if the text has several."""
        lines = self.text.split("\n")
        top = self.at - 0.5j * PITCH * (len(lines) - 1)
        return [Caption(line, top + 1j * PITCH * k, self.align) for k, line in enumerate(lines)]

    def moved(self, by: complex) -> "Caption":
        """A copy of the caption, shifted by a vector."""
        return self._replace(at=self.at + by)


class Pin(NamedTuple):
    """Where a wire meets a symbol. It runs straight from `edge` to `tip`, and may turn there."""

    edge: complex
    tip: complex
    #: The direction from the pin in which a name for it goes, at a right angle to the wire.
    side: complex

    @property
    def heading(self) -> complex:
        """The direction away from the symbol."""
        return (self.tip - self.edge) / abs(self.tip - self.edge)

    def label(self, text: str) -> Caption:
        """A name beside the pin."""
        if self.heading.real:
            at = self.edge + 8 * self.heading + TEXT * self.side
            return Caption(text, at, "left" if self.heading.real > 0 else "right")
        at = self.edge + 15 * self.heading + 8 * self.side
        return Caption(text, at, "left" if self.side.real > 0 else "right")

    def label_beyond(self, text: str) -> Caption:
        """A name past the tip, where a wire would go on."""
        aligns: dict[float, Align] = {-1: "right", 0: "centre", 1: "left"}
        return Caption(text, self.tip + PITCH * self.heading, aligns[self.heading.real])

    def moved(self, by: complex) -> "Pin":
        """A copy of the pin, shifted by a vector."""
        return Pin(self.edge + by, self.tip + by, self.side)


@dataclass(frozen=True)
class Symbol:
    """A block in its place. `size` is width + height * 1j."""

    block: PartGroup
    centre: complex
    size: complex
    caption: Caption
    #: The controllers and sensors that it is or holds, with the centre of the lamp of each.
    lamps: tuple[tuple[str, complex], ...] = ()
    #: The line of the program, for an instruction.
    line: int | None = None
    #: Where a part's track branches off its main line: -1 above, 1 below, 0 to both sides alike.
    branch: int = 0
    #: For a selector, whether double locomotives take the branch.
    double_branches: bool = True
    #: For a selector that branches to both sides, where those leave: -1 above, 1 below.
    hand: int = 1

    @property
    def area(self) -> Area:
        """The room that it takes, without its name."""
        return Area(self.centre - self.size / 2, self.centre + self.size / 2)

    @property
    def is_disc(self) -> bool:
        """Whether it is a part that has room to be drawn in its cells."""
        return self.block.kind != "group" and self.size == 2 * DISC_ROOM * (1 + 1j)

    @cached_property
    def named_area(self) -> Area:
        """The room that it takes with its name."""
        return Area.around(*self.area, *self.caption.area)

    def moved(self, by: complex) -> "Symbol":
        """A copy of the symbol with its name and lamps, shifted by a vector."""
        lamps = tuple((part, at + by) for part, at in self.lamps)
        return replace(self, centre=self.centre + by, caption=self.caption.moved(by), lamps=lamps)


@dataclass(frozen=True, eq=False)
class Route:
    """A link in its place: a line with rounded corners, in the direction of travel.

    A program's routes have no link: each stands for many wires.
    """

    link: Link | None
    corners: Line
    #: The line of the program that calls a register by this route, which runs both ways.
    call: int | None = None

    @cached_property
    def points(self) -> Points:
        """The line to draw."""
        return rounded(self.corners, 7)

    @cached_property
    def area(self) -> Area:
        """The rectangle that it keeps within."""
        return Area.around(*self.corners)

    @cached_property
    def _distances(self) -> Reals:
        return distances_along(self.points)

    def distance(self, point: complex) -> float:
        """How far a point is from the line."""
        starts = self.points[:-1]
        steps = np.diff(self.points) + 1e-9
        along = ((point - starts) / steps).real.clip(0, 1)
        return float(np.abs(starts + along * steps - point).min())

    def at(self, fraction: float) -> complex:
        """The point so far along, from 0 to 1."""
        return complex(np.interp(fraction * self._distances[-1], self._distances, self.points))


class Ruling(NamedTuple):
    """The lines that part a plan into columns and rows. Empty ones go on at both ends."""

    xs: tuple[float, ...] = (0,)
    ys: tuple[float, ...] = (0,)
    #: The square that begins at the first of each.
    first: Square = (0, 0)
    #: Where the axes of column 0 and row 0 meet, from which they are measured.
    origin: complex = 0j

    def square_at(self, point: complex) -> Square:
        """The square that holds a point."""
        column, row = self.first
        point -= self.origin
        return column + _index(self.xs, point.real), row + _index(self.ys, point.imag)

    def area(self, square: Square) -> Area:
        """Where a square lies."""
        column = square[0] - self.first[0]
        row = square[1] - self.first[1]
        low = complex(_line(self.xs, column), _line(self.ys, row))
        high = complex(_line(self.xs, column + 1), _line(self.ys, row + 1))
        return Area(low, high).moved(self.origin)


def _index(lines: tuple[float, ...], at: float) -> int:
    within = min(max(at, lines[0]), lines[-1])
    return bisect(lines, within) - 1 + int((at - within) // SQUARE)


def _line(lines: tuple[float, ...], index: int) -> float:
    known = min(max(index, 0), len(lines) - 1)
    return lines[known] + SQUARE * (index - known)


@dataclass(frozen=True)
class Plan:
    """A whole diagram, from 0 to `size`; or a piece of one, which has no size yet."""

    size: complex = 0j
    symbols: tuple[Symbol, ...] = ()
    routes: tuple[Route, ...] = ()
    #: The two ends of each probe's tick across a route, and its name.
    probes: tuple[tuple[Area, Caption], ...] = ()
    notes: tuple[Caption, ...] = ()
    #: The groups that are open, each before those inside it.
    frames: tuple[Symbol, ...] = ()
    pins: Mapping[End, Pin] = field(default_factory=dict)
    #: The square of each of the outermost blocks, and where the squares lie.
    squares: Mapping[str, Square] = field(default_factory=dict)
    ruling: Ruling = field(default_factory=Ruling)

    @classmethod
    def joined(cls, pieces: Sequence["Plan"]) -> "Plan":
        """Some pieces that have no routes, as one."""
        return cls(
            symbols=tuple(symbol for piece in pieces for symbol in piece.symbols),
            probes=tuple(probe for piece in pieces for probe in piece.probes),
            notes=tuple(note for piece in pieces for note in piece.notes),
            frames=tuple(frame for piece in pieces for frame in piece.frames),
            pins={end: pin for piece in pieces for end, pin in piece.pins.items()},
        )

    @property
    def captions(self) -> list[Caption]:
        """All its text."""
        names = [one.caption for one in (*self.symbols, *self.frames)]
        return [*names, *self.notes, *(caption for _, caption in self.probes)]

    @cached_property
    def area(self) -> Area:
        """The rectangle that all of it keeps within."""
        points = [corner for one in (*self.symbols, *self.frames) for corner in one.area]
        points += [corner for caption in self.captions for corner in caption.area]
        points += [corner for route in self.routes for corner in route.corners]
        return Area.around(*points, *(pin.tip for pin in self.pins.values()))

    def within(self, area: Area) -> "Plan":
        """A copy of the plan without what lies wholly outside an area."""
        return replace(
            self,
            symbols=tuple(one for one in self.symbols if one.named_area.meets(area)),
            routes=tuple(one for one in self.routes if one.area.meets(area)),
            probes=tuple(one for one in self.probes if one[1].area.meets(area)),
            notes=tuple(one for one in self.notes if one.area.meets(area)),
        )

    def moved(self, by: complex) -> "Plan":
        """A copy of all that is drawn, shifted by a vector."""
        return Plan(
            self.size,
            tuple(symbol.moved(by) for symbol in self.symbols),
            tuple(Route(r.link, tuple(at + by for at in r.corners)) for r in self.routes),
            tuple((tick.moved(by), caption.moved(by)) for tick, caption in self.probes),
            tuple(note.moved(by) for note in self.notes),
            tuple(frame.moved(by) for frame in self.frames),
            {end: pin.moved(by) for end, pin in self.pins.items()},
        )


def shortened(name: str) -> str:
    """A name that fits a diagram."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else f"{name[:10]}…{name[-12:]}"


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = TEXT) -> float:
    """About how wide a line is in a sans-serif face, erring on the wide side."""
    return size * sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in " -./:,fijlrt":
        return 0.36
    if character in "mwMW…" or east_asian_width(character) in "WF":
        return 1.0
    return 0.75 if character.isupper() else 0.65


def straightened(points: list[complex]) -> Line:
    """The ends of a line through some points, and those at which it turns."""
    kept = points[:1]
    for before, point in pairwise(points):
        if point == before:
            continue
        if len(kept) > 1 and abs(((point - before) / (before - kept[-2])).imag) < 1e-9:
            kept.pop()
        kept.append(point)
    return tuple(kept)


def rounded(corners: Line, radius: float) -> Points:
    """A line through `corners`, each inner one cut by a parabola."""
    bends = []
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        start, stop = (
            corner + (other - corner) * min(0.5, radius / abs(other - corner))
            for other in (before, after)
        )
        bends.append((start, corner, stop))
    curves = np.array(bends, np.complex128).reshape(-1, 3) @ _PARABOLA
    return np.concatenate([corners[:1], curves.ravel(), corners[-1:]])


def distances_along(line: Points) -> Reals:
    """How far along a line each of its points is."""
    return np.concatenate([[0.0], np.abs(np.diff(line)).cumsum()])


def stretch_of(line: Points, start: float, stop: float) -> Points:
    """The piece of a line from one distance along it to another."""
    along = distances_along(line)
    inner = along[(start < along) & (along < stop)]
    return np.asarray(np.interp([start, *inner, stop], along, line))
