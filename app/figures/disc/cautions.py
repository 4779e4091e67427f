"""Warnings for the labels, notes and arrows that were asked for and that no picture shows."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.picture import cell_annotations
from pentagrid.picture.description import Label, Picture
from pentagrid.picture.style import ArrowBetween, Note, Style

_MOST_NAMED = 6


class ExportWarning(UserWarning):
    """The file was written, but lacks something that was asked for."""


@contextmanager
def collected(tell: Callable[[str], object]) -> Iterator[None]:
    """Once the block has ended well, tell each different warning in it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ExportWarning)
        yield
    for text in dict.fromkeys(str(w.message) for w in caught if w.category is ExportWarning):
        tell(text)


class Unseen:
    """What a style asks for by name, and no picture has shown so far."""

    def __init__(self, style: Style, tiling: Tiling) -> None:
        self._tiling = tiling
        asked: list[Cell | Note | ArrowBetween] = [*style.labelled, *style.notes, *style.links]
        self._left = list(dict.fromkeys(asked))

    def look_at(self, picture: Picture, fits: Callable[[Label], bool]) -> None:
        """Strike off what a picture shows. `fits` says whether a label is within its frame."""
        tiles = picture.tiles

        def is_shown(asked: Cell | Note | ArrowBetween) -> bool:
            if isinstance(asked, ArrowBetween):
                return any(cell_annotations.link(tiles, asked))
            if isinstance(asked, Note):
                drawn = list(cell_annotations.note(tiles, asked, picture.palette))
            else:
                row = tiles.row(asked)
                drawn = (
                    []
                    if row is None
                    else list(cell_annotations.name(tiles, row, picture.palette.ink))
                )
            return bool(drawn) and all(fits(mark) for mark in drawn if isinstance(mark, Label))

        self._left = [asked for asked in self._left if not is_shown(asked)]

    def warn(self) -> None:
        """One warning for all that is left, if anything is."""
        if not self._left:
            return
        named = ", ".join(map(self._named, self._left[:_MOST_NAMED]))
        more = len(self._left) - _MOST_NAMED
        if more > 0:
            named += f" and {more:,} more"
        text = f"{named} did not fit in the picture: try more --width, or another view"
        warnings.warn(text, ExportWarning, stacklevel=2)

    def _named(self, asked: Cell | Note | ArrowBetween) -> str:
        name = self._tiling.short_name
        if isinstance(asked, ArrowBetween):
            return f"the arrow from {name(asked.start)} to {name(asked.end)}"
        return (
            f"the note on {name(asked.cell)}"
            if isinstance(asked, Note)
            else f"the label {name(asked)}"
        )
