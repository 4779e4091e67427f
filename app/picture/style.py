"""What is drawn besides the states: overlays, and annotations on chosen cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from pentagrid.geometry.cells import Cell
from pentagrid.picture.palettes import PALETTES, Colour, Palette
from pentagrid.railway.kit import Kit


class Tint(NamedTuple):
    """`amount`, from 0 to 1, of a colour mixed into a cell's."""

    cell: Cell
    colour: Colour
    amount: float


class Ring(NamedTuple):
    """A line round a cell, `weight` hairlines wide."""

    cell: Cell
    colour: Colour
    weight: float = 3.0


class Arrow(NamedTuple):
    """An arrow across a cell, from the side it shares with `before` to the side of `after`."""

    before: Cell | None
    cell: Cell
    after: Cell
    colour: Colour


class Note(NamedTuple):
    """A few characters on a backing, in the middle of a cell."""

    cell: Cell
    text: str
    colour: Colour


class ArrowBetween(NamedTuple):
    """An arrow from one cell to any other, along the straight line between them."""

    start: Cell
    end: Cell
    colour: Colour


Annotation: TypeAlias = Tint | Ring | Arrow | Note | ArrowBetween


@dataclass(frozen=True)
class Style:
    """Cells that are out of sight may be named anywhere here; they are passed over."""

    palette: Palette = PALETTES["paper"]
    overlays: frozenset[str] = frozenset()
    #: Cells whose names are shown even without the `names` overlay.
    labelled: Sequence[Cell] = ()
    highlighted: Sequence[Cell] = ()
    #: The cell whose neighbours are numbered.
    numbered: Cell | None = None
    tints: Sequence[Tint] = ()
    rings: Sequence[Ring] = ()
    arrows: Sequence[Arrow] = ()
    notes: Sequence[Note] = ()
    links: Sequence[ArrowBetween] = ()
    #: Only cells within so many side-steps of the camera's are drawn.
    depth: int | None = None

    def has_darts(self, kit: Kit) -> bool:
        """Whether locomotives are marked. Blue ones are, too, wherever the track is shown."""
        if "locomotives" in self.overlays:
            return True
        return kit.track.is_locomotive_blue and "track" in self.overlays

    def annotated(self, annotations: Sequence[Annotation]) -> "Style":
        """A copy of this style, with more annotations on top."""
        if not annotations:
            return self
        return replace(
            self,
            tints=(*self.tints, *(one for one in annotations if isinstance(one, Tint))),
            rings=(*self.rings, *(one for one in annotations if isinstance(one, Ring))),
            arrows=(*self.arrows, *(one for one in annotations if isinstance(one, Arrow))),
            notes=(*self.notes, *(one for one in annotations if isinstance(one, Note))),
            links=(*self.links, *(one for one in annotations if isinstance(one, ArrowBetween))),
        )
