"""A page: paths and text, with nothing left to decide. Every format is written from one.

Points are complex, in points of 1/72 inch from the bottom left corner.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Points, Reals
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import BASELINE
from pentagrid.picture.palettes import Colour
from pentagrid.schematic.plan import Align

#: What each point of an outline is. The numbers are matplotlib's; a curve takes three points.
MOVE = 1
LINE = 2
CURVE = 4
CLOSE = 79

_FLAT = 0.01  # a curve that strays less than this from its chord is written as a line


def as_pairs(points: Points) -> Reals:
    """Points as rows of x and y, which matplotlib and shapely take."""
    return np.column_stack([points.real, points.imag])


@dataclass(frozen=True, eq=False)
class Outline:
    """One or more runs of lines and cubic curves."""

    points: Points
    codes: NDArray[np.uint8]

    @classmethod
    def through(cls, points: Points, closed: bool) -> Self:
        """Straight lines through points."""
        codes = np.full(len(points) + closed, LINE, np.uint8)
        codes[0] = MOVE
        codes[-1] = CLOSE if closed else LINE
        return cls(np.append(points, points[:1]) if closed else points, codes)

    @classmethod
    def of_curves(cls, curves: Points) -> Self:
        """Closed figures from points (n, k, 4): each of n is k cubic curves, end to end."""
        count = len(curves)
        chords = curves[..., 3] - curves[..., 0]
        handles = curves[..., 1] - curves[..., 0]
        stray = np.abs((handles * chords.conj()).imag)
        is_flat = 0.75 * stray <= _FLAT * np.abs(chords)
        # A flat curve keeps only its end: its two handles get the code 0, and are dropped.
        codes = np.where(is_flat[..., None], np.array([0, 0, LINE]), CURVE).reshape(count, -1)
        codes = np.pad(codes, ((0, 0), (1, 1)), constant_values=(MOVE, CLOSE))
        first = curves[:, 0, :1]
        points = np.hstack([first, curves[..., 1:].reshape(count, -1), first])
        kept = codes > 0
        return cls(points[kept], codes[kept].astype(np.uint8))

    @classmethod
    def circle(cls, centre: complex, radius: float) -> Self:
        """A circle of sixteen curves, true to a part in ten million."""
        ends = np.exp(2j * np.pi * np.arange(17) / 16)
        handle = 4j / 3 * np.tan(np.pi / 32)
        start = ends[:-1]
        stop = ends[1:]
        curves = np.stack([start, start * (1 + handle), stop * (1 - handle), stop], axis=-1)
        return cls.of_curves(centre + radius * curves[None])

    @classmethod
    def joined(cls, outlines: Sequence["Outline"]) -> Self:
        """Several outlines as one."""
        points = np.concatenate([outline.points for outline in outlines])
        return cls(points, np.concatenate([outline.codes for outline in outlines]))

    def runs(self) -> Iterator["Outline"]:
        """Each run of lines and curves as an outline of its own."""
        starts = np.flatnonzero(self.codes == MOVE)[1:]
        yield from map(Outline, np.split(self.points, starts), np.split(self.codes, starts))


@dataclass(frozen=True, eq=False)
class Path:
    """An outline that is filled, or drawn as a line, or both."""

    outline: Outline
    fill: Colour | None = None
    line: Colour | None = None
    width: float = 0.0


@dataclass(frozen=True)
class Text:
    """One line of plain text. `at` is on its baseline."""

    text: str
    at: complex
    size: float
    colour: Colour
    align: Align = "centre"

    @classmethod
    def level_with(
        cls, text: str, at: complex, size: float, colour: Colour, align: Align = "centre"
    ) -> Self:
        """Text whose middle, not its baseline, is at the height of `at`."""
        return cls(text, at - BASELINE * size * 1j, size, colour, align)


Item: TypeAlias = Path | Text


@dataclass(frozen=True)
class PlacedDisc:
    """Where a picture of the cells lies on a page, so that a point can be traced to its cell."""

    camera: Camera
    canvas: Canvas
    #: The point of the page at which the camera looks.
    middle: complex
    #: The bottom left and top right corners of the picture.
    corners: tuple[complex, complex]

    @property
    def radius(self) -> float:
        """The radius of the whole disc on the page."""
        return self.canvas.radius * self.camera.zoom

    def cell_at(self, point: complex) -> Cell | None:
        """The cell at a point of the page; None outside the picture or beyond the rim."""
        low, high = self.corners
        if not (low.real <= point.real <= high.real and low.imag <= point.imag <= high.imag):
            return None
        in_disc = self.canvas.to_disc(np.array(point - self.middle), self.camera.zoom)
        return self.camera.cell_at(complex(in_disc))

    def point_of(self, cell: Cell) -> complex:
        """The point of the page at which a cell's centre lies."""
        in_disc = np.array(self.camera.point_of(cell))
        return self.middle + self.radius * complex(self.canvas.project(in_disc, self.camera.zoom))

    def moved(self, shift: complex) -> "PlacedDisc":
        """This picture, `shift` further along the page."""
        low, high = self.corners
        return replace(self, middle=self.middle + shift, corners=(low + shift, high + shift))


@dataclass(frozen=True)
class Page:
    """A page's size, its items in the order of drawing, and the pictures of cells among them."""

    width: float
    height: float
    items: tuple[Item, ...] = ()
    discs: tuple[PlacedDisc, ...] = ()

    def with_items(self, items: Iterable[Item]) -> "Page":
        """The page with more items on top."""
        return replace(self, items=(*self.items, *items))

    def with_pages(self, placed: Iterable[tuple["Page", complex]]) -> "Page":
        """The page with smaller ones on top, each given with the place of its bottom left."""
        items = list(self.items)
        discs = list(self.discs)
        for page, corner in placed:
            items += (_moved(item, corner) for item in page.items)
            discs += (disc.moved(corner) for disc in page.discs)
        return Page(self.width, self.height, tuple(items), tuple(discs))

    def cell_at(self, point: complex) -> Cell | None:
        """The cell that any of the page's pictures shows at a point."""
        for disc in self.discs:
            cell = disc.cell_at(point)
            if cell is not None:
                return cell
        return None

    def colours(self) -> list[Colour]:
        """The colours used, each once, in the order of their first use."""
        used: list[Colour | None] = []
        for item in self.items:
            used += [item.colour] if isinstance(item, Text) else [item.fill, item.line]
        return [colour for colour in dict.fromkeys(used) if colour]


def _moved(item: Item, shift: complex) -> Item:
    if isinstance(item, Text):
        return replace(item, at=item.at + shift)
    return replace(item, outline=Outline(item.outline.points + shift, item.outline.codes))
