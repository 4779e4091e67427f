"""Warnings that an export lacks something that was asked for, such as a label that did not fit."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.picture import cell_annotations
from pentagrid.picture.description import Drawable, Label, Picture
from pentagrid.picture.style import ArrowBetween, Note, Style

_MOST_NAMED = 6

#: A cell stands for its label.
_Asked: TypeAlias = Cell | Note | ArrowBetween

# `warnings.catch_warnings` would catch those of every thread.
_collector: ContextVar[list[str] | None] = ContextVar("cautions", default=None)


class ExportWarning(UserWarning):
    """The file was written, but lacks something that was asked for."""


def caution(text: str) -> None:
    """Give a warning to the `collected` block that this is called in, or else to Python."""
    collector = _collector.get()
    if collector is None:
        warnings.warn(text, ExportWarning, stacklevel=_callers_level())
    else:
        collector.append(text)


def _callers_level() -> int:
    """The `stacklevel` at which a warning from `caution` names the line that called Pentagrid."""
    level = 1
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("pentagrid."):
        level += 1
        frame = frame.f_back
    return level


@contextmanager
def collected(tell: Callable[[str], object]) -> Iterator[None]:
    """Once the block has ended well, `tell` each different caution that was given in it."""
    texts: list[str] = []
    token = _collector.set(texts)
    try:
        yield
    finally:
        _collector.reset(token)
    for text in dict.fromkeys(texts):
        tell(text)


class Unseen:
    """The labels, notes and arrows that a style asks for, and no picture has shown so far."""

    def __init__(self, style: Style, tiling: Tiling) -> None:
        self._tiling = tiling
        asked: list[_Asked] = [*style.labelled, *style.notes, *style.links]
        self._left = list(dict.fromkeys(asked))

    def look_at(self, picture: Picture, fits: Callable[[Label], bool]) -> None:
        """Strike off what a picture shows. `fits` says whether a label is within its frame."""

        def is_shown(asked: _Asked) -> bool:
            drawn = list(_drawn_for(asked, picture))
            return bool(drawn) and all(fits(one) for one in drawn if isinstance(one, Label))

        self._left = [asked for asked in self._left if not is_shown(asked)]

    def warn(self) -> None:
        """One caution for all that is left, if anything is."""
        if not self._left:
            return
        named = ", ".join(map(self._named, self._left[:_MOST_NAMED]))
        more = len(self._left) - _MOST_NAMED
        if more > 0:
            named += f" and {more:,} more"
        caution(f"{named} did not fit in the picture: try more --width, or another view")

    def _named(self, asked: _Asked) -> str:
        name = self._tiling.short_name
        if isinstance(asked, ArrowBetween):
            return f"the arrow from {name(asked.start)} to {name(asked.end)}"
        if isinstance(asked, Note):
            return f"the note on {name(asked.cell)}"
        return f"the label {name(asked)}"


def _drawn_for(asked: _Asked, picture: Picture) -> Iterator[Drawable]:
    tiles = picture.tiles
    if isinstance(asked, ArrowBetween):
        yield from cell_annotations.link(tiles, asked)
    elif isinstance(asked, Note):
        yield from cell_annotations.note(tiles, asked, picture.palette)
    else:
        row = tiles.row(asked)
        if row is not None:
            yield from cell_annotations.name(tiles, row, picture.palette.ink)
