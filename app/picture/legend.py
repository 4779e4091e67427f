"""What each colour and each mark of a picture means.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> [entry.name for entry in legend(load_bundled("fork"), Style())]
['Red', 'Blue', 'White']
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pentagrid.automaton.states import BLUE, RED, WHITE, mix
from pentagrid.geometry.isometry import Points
from pentagrid.picture import glyphs
from pentagrid.picture.description import Polygon
from pentagrid.picture.palettes import PAPER, UNLISTED_TINT, Colour
from pentagrid.picture.style import Style
from pentagrid.scenario.model import OVERLAYS, Scenario

_MOST_STATES = 12


class LegendEntry(NamedTuple):
    """A line of the legend. Its `sample` fills the circle of radius 1, with y down."""

    name: str
    meaning: str
    sample: tuple[Polygon, ...]


def legend(
    scenario: Scenario, style: Style, guided: bool = False, live: bool = False
) -> Iterator[LegendEntry]:
    """The states and the overlays; then, if asked, the guide's marks and the window's own."""
    palette = style.palette.suited(scenario.automaton.states)
    shown = style.overlays
    corners = -1j * np.exp(2j * np.pi * np.arange(scenario.tiling.p) / scenario.tiling.p)
    (badge, dart) = glyphs.pointer()
    white = palette.states[WHITE]
    arrow = np.array([-5 + 1j, 1 + 1j, 1 + 3j, 6, 1 - 3j, 1 - 1j, -5 - 1j]) / 8

    def cell(fill: Colour, edge: Colour = palette.line, width: float = 0.1) -> tuple[Polygon, ...]:
        return Polygon(corners, edge), Polygon((1 - width) * corners, fill)

    if railway := scenario.has_railway:
        red = palette.states[RED]
        fixed = "fixed mark, or a closed controller"
        if "locomotives" in shown:
            moving = (*cell(red), Polygon(0.8 * dart, palette.ink_on(red)))
            yield LegendEntry("Locomotive", "A red cell that moves", moving)
            yield LegendEntry("Red", f"A {fixed}", cell(red))
        else:
            yield LegendEntry("Red", f"A locomotive, a {fixed}", cell(red))
        yield LegendEntry("Blue", "A milestone, or an open controller", cell(palette.states[BLUE]))
        yield LegendEntry("White", "Empty", cell(white))
        if "track" in shown:
            track = (*cell(palette.track), Polygon(arrow, palette.arrow))
            yield LegendEntry("Track", "White too; the arrow is its direction", track)
        if "parts" in shown:
            yield LegendEntry("Outline", "A part, with its name", cell(white, palette.part, 0.2))
    for k, state in enumerate(scenario.automaton.states[railway * 3 :][:_MOST_STATES]):
        yield LegendEntry(state.name.capitalize(), "", cell(palette.states[railway * 3 + k]))
    if "sectors" in shown:
        branch = (*cell(palette.sectors[0]), Polygon(arrow[[0, 1, 5, 6]], palette.tree))
        yield LegendEntry("Sector", "A tint for each; lines show its tree", branch)
    if "unlisted" in shown:
        unlisted = cell(mix(white, palette.unlisted, UNLISTED_TINT), palette.unlisted)
        yield LegendEntry("Unlisted", OVERLAYS["unlisted"][1].rstrip("."), unlisted)
    stops = scenario.stops if guided else ()
    has_parts = guided and scenario.railway.netlist.parts
    if has_parts or stops or style.highlighted:
        ringed = "The cell that decides" if has_parts and not stops else "A cell to look at"
        yield LegendEntry("Ring", ringed, cell(white, palette.highlight, 0.3))
    oval: Points = badge.real + 0.55j * badge.imag
    if has_parts:
        label = (Polygon(oval, palette.accent),)
        yield LegendEntry("Label", "The name of a way in or out of a part", label)
    if any(stop.notes for stop in stops):
        note = Polygon(oval, PAPER), Polygon(0.85 * oval, palette.ink)
        yield LegendEntry("Note", "The author's words", note)
    if any(stop.arrows for stop in stops):
        link = (*cell(white), Polygon(arrow, palette.ink))
        yield LegendEntry("Arrow", "From one cell to another", link)
    if live:
        numbers = "The ten neighbours of a cell" if railway else "The neighbours of a cell"
        yield LegendEntry("Numbers", numbers, (Polygon(0.7 * badge, palette.accent),))
    if live and railway:
        pointer = Polygon(badge, palette.states[-1]), Polygon(0.87 * dart, PAPER)
        yield LegendEntry("At the rim", "Points to a locomotive out of sight", pointer)
