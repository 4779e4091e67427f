"""What each colour and each mark of a picture means.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> [entry.name for entry in legend(load_bundled("fork"), Style())]
['Red', 'Blue', 'White']
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pentagrid.automaton.states import BLUE, WHITE, State, mix
from pentagrid.geometry.isometry import Points
from pentagrid.picture import glyphs
from pentagrid.picture.description import Polygon
from pentagrid.picture.palettes import PAPER, UNLISTED_TINT, Colour, Palette
from pentagrid.picture.style import Style
from pentagrid.railway.kit import Kit
from pentagrid.scenario.model import OVERLAYS, Scenario

_MOST_STATES = 12
_BADGE, _DART = glyphs.pointer()
_ARROW: Points = np.array([-5 + 1j, 1 + 1j, 1 + 3j, 6, 1 - 3j, 1 - 1j, -5 - 1j]) / 8


class LegendEntry(NamedTuple):
    """A line of the legend. Its `sample` fills the circle of radius 1, with y down."""

    name: str
    meaning: str
    sample: tuple[Polygon, ...]


def legend(
    scenario: Scenario, style: Style, guided: bool = False, live: bool = False
) -> Iterator[LegendEntry]:
    """The entries for a scenario's states, and for the overlays that a style has.

    With `guided` come those for what a guided run draws, and with `live` for what the window does.
    """
    samples = _Samples(style.palette.suited(scenario.automaton.states), scenario.tiling.p)
    yield from _states(scenario, style, samples)
    yield from _overlays(scenario, style, samples)
    yield from _annotations(scenario, style, samples, guided)
    palette = samples.palette
    if live:
        numbers = "The ten neighbours of a cell" if scenario.kit else "The neighbours of a cell"
        yield LegendEntry("Numbers", numbers, (Polygon(0.7 * _BADGE, palette.accent),))
    if live and scenario.kit:
        pointer = Polygon(_BADGE, palette.states[-1]), Polygon(0.87 * _DART, PAPER)
        yield LegendEntry("At the rim", "Points to a locomotive out of sight", pointer)


class _Samples(NamedTuple):
    """Makes the small cells of a legend."""

    palette: Palette
    sides: int

    def cell(
        self, fill: Colour | None = None, edge: Colour | None = None, width: float = 0.1
    ) -> tuple[Polygon, ...]:
        """A cell with a line round it. By default it is white, and its line is plain."""
        corners = -1j * np.exp(2j * np.pi * np.arange(self.sides) / self.sides)
        return (
            Polygon(corners, edge or self.palette.line),
            Polygon((1 - width) * corners, fill or self.palette.states[WHITE]),
        )


def _states(scenario: Scenario, style: Style, samples: _Samples) -> Iterator[LegendEntry]:
    colours = samples.palette.states
    meanings = {}
    kit = scenario.kit
    if kit:
        has_darts = style.has_darts(kit)
        meanings = _meanings(kit, has_darts)
        if has_darts:
            fill = colours[kit.locomotive]
            sample = (*samples.cell(fill), Polygon(0.8 * _DART, samples.palette.ink_on(fill)))
            moving = f"A {kit.state_name(kit.locomotive)} cell that moves"
            yield LegendEntry("Locomotive", moving, sample)
    states = scenario.automaton.states
    others = [state for state in range(len(states)) if state not in meanings]
    for state in [*meanings, *others[:_MOST_STATES]]:
        name = states[state].name.capitalize()
        yield LegendEntry(name, meanings.get(state, ""), samples.cell(colours[state]))


def _meanings(kit: Kit, has_darts: bool) -> dict[State, str]:
    """What a cell in each of a kit's states may be, if it has no dart on it."""
    uses: dict[State, list[str]] = {kit.locomotive: [], BLUE: [], WHITE: []}
    if not has_darts:
        uses[kit.locomotive].append("a locomotive")
    if kit.locomotive != BLUE:
        uses[kit.locomotive].append("a fixed mark")
    uses[BLUE].append("a milestone")
    uses[WHITE].append("empty")
    is_open, is_closed = kit.kinds["controller"].colour_states
    uses.setdefault(is_open, []).append("an open controller")
    uses.setdefault(is_closed, []).append("a closed controller")
    meanings = {}
    for state, (*first, last) in uses.items():
        words = f"{', '.join(first)}, or {last}" if first else last
        meanings[state] = words.capitalize()
    return meanings


def _overlays(scenario: Scenario, style: Style, samples: _Samples) -> Iterator[LegendEntry]:
    palette = samples.palette
    shown = style.overlays
    track = (*samples.cell(palette.track), Polygon(_ARROW, palette.arrow))
    if "track" in shown and scenario.kit:
        yield LegendEntry("Track", "White too; the arrow is its direction", track)
    elif "track" in shown and scenario.intent:
        yield LegendEntry("Path", "Where an intended run goes", track)
    if "parts" in shown and scenario.kit:
        outline = samples.cell(edge=palette.part, width=0.2)
        yield LegendEntry("Outline", "A part, with its name", outline)
    if "sectors" in shown:
        shaft = _ARROW[[0, 1, 5, 6]]
        branch = (*samples.cell(palette.sectors[0]), Polygon(shaft, palette.tree))
        yield LegendEntry("Sector", "A tint for each; lines show its tree", branch)
    if "unlisted" in shown and scenario.lists_only_changes:
        yield LegendEntry("Unlisted", "None: this kit lists only changes", samples.cell())
    elif "unlisted" in shown:
        tint = mix(palette.states[WHITE], palette.unlisted, UNLISTED_TINT)
        _, meaning = OVERLAYS["unlisted"]
        yield LegendEntry("Unlisted", meaning.rstrip("."), samples.cell(tint, palette.unlisted))


def _annotations(
    scenario: Scenario, style: Style, samples: _Samples, guided: bool
) -> Iterator[LegendEntry]:
    palette = samples.palette
    stops = scenario.stops if guided else ()
    has_parts = guided and scenario.railway.netlist.parts
    if has_parts or stops or style.highlighted:
        ringed = "The cell that decides" if has_parts and not stops else "A cell to look at"
        yield LegendEntry("Ring", ringed, samples.cell(edge=palette.highlight, width=0.3))
    oval: Points = _BADGE.real + 0.55j * _BADGE.imag
    if has_parts:
        label = (Polygon(oval, palette.accent),)
        yield LegendEntry("Label", "The name of a way in or out of a part", label)
    if any(stop.notes for stop in stops):
        note = Polygon(oval, PAPER), Polygon(0.85 * oval, palette.ink)
        yield LegendEntry("Note", "The author's words", note)
    if any(stop.arrows for stop in stops):
        link = (*samples.cell(), Polygon(_ARROW, palette.ink))
        yield LegendEntry("Arrow", "From one cell to another", link)
