"""A page: paths and text, with nothing left to decide. Every format is written from one.

Points are complex, in points of 1/72 inch from the bottom left corner.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import BASELINE
from pentagrid.picture.palettes import Colour
from pentagrid.schematic.plan import Align

#: What each point of an outline is. The numbers are matplotlib's; a curve takes three points.
MOVE, LINE, CURVE, CLOSE = 1, 2, 4, 79

_FLAT = 0.01  # a curve that strays less than this from its chord is written as a line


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
        chords = curves[..., 3] - curves[..., 0]
        stray = np.abs(((curves[..., 1] - curves[..., 0]) * chords.conj()).imag)
        flat = 0.75 * stray <= _FLAT * np.abs(chords)
        codes = np.where(flat[..., None], np.array([0, 0, LINE]), CURVE).reshape(len(curves), -1)
        codes = np.pad(codes, ((0, 0), (1, 1)), constant_values=(MOVE, CLOSE))
        first = curves[:, 0, :1]
        points = np.hstack([first, curves[..., 1:].reshape(len(curves), -1), first])
        return cls(points[codes > 0], codes[codes > 0].astype(np.uint8))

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
        """Each run by itself."""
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
class Page:
    """A page's size, and its items in the order of drawing."""

    width: float
    height: float
    items: tuple[Item, ...]

    def at(self, corner: complex) -> Iterator[Item]:
        """The items, for a larger page on which this one's bottom left corner is at `corner`."""
        for item in self.items:
            if isinstance(item, Text):
                yield replace(item, at=item.at + corner)
            else:
                yield replace(
                    item, outline=Outline(item.outline.points + corner, item.outline.codes)
                )

    def colours(self) -> list[Colour]:
        """The colours used, each once, in the order of their first use."""
        used: Iterable[Colour | None] = (
            colour
            for item in self.items
            for colour in ((item.colour,) if isinstance(item, Text) else (item.fill, item.line))
        )
        return [colour for colour in dict.fromkeys(used) if colour]


def stacked(pages: Sequence[Page]) -> Page:
    """Pages of one width, from the top down."""
    items: list[Item] = []
    height = below = sum(page.height for page in pages)
    for page in pages:
        below -= page.height
        items += page.at(1j * below)
    return Page(pages[0].width, height, tuple(items))
