"""A rule as a picture: a cell among its neighbours, an arrow, and what the cell becomes."""

from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np
import pygame

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE
from pentagrid.geometry.isometry import Points
from pentagrid.geometry.tiling import Tiling
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.window.ui.theme import FAINT, MUTED, Theme, put, rgb

_FINE = 3  # it is drawn so many times as large, and then shrunk
_MOST_NUMBERED = 16
#: The part of the width that the neighbourhood takes.
SHARE = 0.66


def draw_rule(
    theme: Theme,
    surface: pygame.Surface,
    automaton: CellularAutomaton,
    palette: Palette,
    states: Sequence[State | None],
    rotation: int = 0,
    marked: Collection[int] | None = None,
) -> None:
    """Draw a rule across a surface, its cells turned by `rotation` degrees.

    `states` are the cell's, its neighbours' and the next; one that is None may be several.
    With `marked`, the neighbours are numbered from 1, and those whose numbers are in it stand out.
    """
    side = min(surface.height, round(surface.width * SHARE))
    width = round(side / SHARE)
    left = (surface.width - width) // 2
    middle = surface.height // 2
    tiling = automaton.tiling
    *before, after = (rgb(FAINT) if state is None else palette.states[state] for state in states)
    neighbourhood = _polygons(tiling, tuple(before), palette.line, side, rotation)
    place = put(surface, neighbourhood, midleft=(left, middle))
    arrow = theme.icon("arrow-right", round(side / theme.scale / 6), MUTED)
    put(surface, arrow, center=(place.right + side // 12, middle))
    result = _polygons(tiling, (after,), palette.line, side // 3, rotation)
    put(surface, result, midright=(left + width, middle))
    if marked is None:
        return
    numbered = len(before) <= _MOST_NUMBERED
    radius = theme.px(min(10, side / theme.scale / 15) if numbered else 3)
    outlines = _outlines(tiling, len(before), rotation)
    for k in range(1, len(before)):
        point = complex(*place.center) + outlines[k].mean() * side / 2
        centre = point.real, point.imag
        if k in marked:
            pygame.draw.aacircle(surface, palette.highlight, centre, radius, theme.px(3))
        if numbered:
            put(surface, theme.text(str(k), palette.ink_on(before[k]), "heading"), center=centre)


@lru_cache(maxsize=64)
def _outlines(tiling: Tiling, count: int, rotation: int) -> Points:
    """The outlines of the centre and its neighbours, filling the unit disc, with y down."""
    camera = Camera.at(CENTRE, rotation, tiling=tiling)
    outline = tiling.shape.outline(6)
    cells = (CENTRE, *tiling.neighbours(CENTRE))[:count]
    points = np.conj([camera.frame_of(cell) @ outline for cell in cells])
    return np.asarray(0.98 * points / np.abs(points).max())


@lru_cache(maxsize=128)
def _polygons(
    tiling: Tiling, fills: tuple[Colour, ...], line: Colour, side: int, rotation: int
) -> pygame.Surface:
    """A square picture of the centre and of its first neighbours, with a fill for each."""
    large = pygame.Surface((side * _FINE, side * _FINE), pygame.SRCALPHA)
    large.fill((*line, 0))
    outlines = (_outlines(tiling, len(fills), rotation) + 1 + 1j) * large.width / 2
    for outline, fill in zip(outlines.tolist(), fills, strict=True):
        corners = [(point.real, point.imag) for point in outline]
        pygame.draw.polygon(large, fill, corners)
        pygame.draw.polygon(large, line, corners, _FINE)
    return pygame.transform.smoothscale(large, (side, side))
