"""What each colour and each mark of a picture means.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> [entry.name for entry in legend(load_bundled("fork"), Style())]
['Red', 'Blue', 'White']
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pentagrid.automaton.states import BLUE, RED, WHITE, mix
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
    palette, shown = style.palette.suited(scenario.automaton.states), style.overlays
    corners = -1j * np.exp(2j * np.pi * np.arange(scenario.tiling.p) / scenario.tiling.p)
    (badge, dart), white = glyphs.pointer(), palette.states[WHITE]
    arrow = np.array([-5 + 1j, 1 + 1j, 1 + 3j, 6, 1 - 3j, 1 - 1j, -5 - 1j]) / 8

    def cell(fill: Colour, edge: Colour = palette.line, width: float = 0.1) -> tuple[Polygon, ...]:
        return Polygon(corners, edge), Polygon((1 - width) * corners, fill)

    def entries() -> Iterator[tuple[object, str, str, tuple[Polygon, ...]]]:
        if railway := scenario.has_railway:
            red = palette.states[RED]
            moving = (*cell(red), Polygon(0.8 * dart, palette.ink_on(red)))
            marked = "locomotives" in shown
            yield marked, "Locomotive", "A red cell that moves", moving
            fixed = "fixed mark, or a closed controller"
            yield True, "Red", f"A {fixed}" if marked else f"A locomotive, a {fixed}", cell(red)
            yield True, "Blue", "A milestone, or an open controller", cell(palette.states[BLUE])
            yield True, "White", "Empty", cell(white)
            track = (*cell(palette.track), Polygon(arrow, palette.arrow))
            yield "track" in shown, "Track", "White too; the arrow is its direction", track
            outline = cell(white, palette.part, 0.2)
            yield "parts" in shown, "Outline", "A part, with its name", outline
        for k, state in enumerate(scenario.automaton.states[railway * 3 :][:_MOST_STATES]):
            yield True, state.name.capitalize(), "", cell(palette.states[railway * 3 + k])
        branch = (*cell(palette.sectors[0]), Polygon(arrow[[0, 1, 5, 6]], palette.tree))
        yield "sectors" in shown, "Sector", "A tint for each; lines show its tree", branch
        unlisted = cell(mix(white, palette.unlisted, UNLISTED_TINT), palette.unlisted)
        yield "unlisted" in shown, "Unlisted", OVERLAYS["unlisted"][1].rstrip("."), unlisted
        stops, has_parts = scenario.stops, guided and scenario.railway.netlist.parts
        ringed = "The cell that decides" if has_parts and not stops else "A cell to look at"
        ring = cell(white, palette.highlight, 0.3)
        yield has_parts or style.highlighted or (guided and stops), "Ring", ringed, ring
        label = (Polygon(badge.real + 0.55j * badge.imag, palette.accent),)
        yield has_parts, "Label", "The name of a way in or out of a part", label
        note = (Polygon(label[0].points, PAPER), Polygon(0.85 * label[0].points, palette.ink))
        yield guided and any(stop.notes for stop in stops), "Note", "The author's words", note
        links = guided and any(stop.arrows for stop in stops)
        yield (
            links,
            "Arrow",
            "From one cell to another",
            (*cell(white), Polygon(arrow, palette.ink)),
        )
        numbers = "The ten neighbours" if railway else "The neighbours"
        yield live, "Numbers", f"{numbers} of a cell", (Polygon(0.7 * badge, palette.accent),)
        pointer = Polygon(badge, palette.states[-1]), Polygon(0.87 * dart, PAPER)
        yield live and railway, "At the rim", "Points to a locomotive out of sight", pointer

    return (LegendEntry(*entry[1:]) for entry in entries() if entry[0])
