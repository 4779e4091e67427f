"""A figure of conflicts: in each row, two cells that see the same, turned to look alike."""

import os
from dataclasses import replace

from pentagrid.automaton.deriving.derivation import DerivedRules
from pentagrid.automaton.deriving.intent import Need
from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.errors import PentagridError
from pentagrid.figures.disc.compose import PageGrid
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.export import encode
from pentagrid.figures.options.figure import STILL_FORMATS, Options, format_of
from pentagrid.geometry.cells import CENTRE
from pentagrid.picture.scene import Scene
from pentagrid.picture.views import camera_of
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.writing import atomic

MOST_DRAWN = 3


def draw_conflicts(derivation: DerivedRules, path: str | os.PathLike[str]) -> None:
    """Write a figure of the first few conflicts. A table's rule is drawn as its neighbourhood."""
    intent = derivation.intent
    automaton = derivation.intent.automaton
    if not derivation.conflicts:
        raise PentagridError("there is no conflict to draw")
    shown = []
    captions = []
    for need, other in derivation.conflicts[:MOST_DRAWN]:
        shown.append((need, intent.cells(need.frame)))
        captions.append(intent.told(need))
        if isinstance(other, Need):
            shown.append((other, intent.cells(other.frame)))
            captions.append(intent.told(other))
        else:
            alone = need._replace(cells=(CENTRE, *automaton.neighbours(CENTRE)))
            states = zip(alone.cells, need.seen, strict=True)
            shown.append((alone, {cell: state for cell, state in states if state}))
            captions.append(derivation.told_fixed(need, other))
    blank = Scenario(FiniteConfiguration({}), automaton=automaton)
    options = Options.read(blank, format_of(path, STILL_FORMATS), {"width": "183mm"})
    grid = PageGrid(options, 2, len(shown) // 2).captioned(captions)

    def compose(coarseness: float) -> Page:
        panels = []
        for need, cells in shown:
            side = automaton.table.arrangement(need.seen)[1] - 1
            view = View(need.cell, rotation=-360 * side / automaton.tiling.p)
            style = replace(options.style, highlighted=need.cells[:1], labelled=need.cells)
            scene = Scene(ScenarioRun(replace(blank, configuration=FiniteConfiguration(cells))))
            disc = DiscPanel(replace(options, style=style), grid.panel_width, coarseness)
            panels.append(disc.page(scene, camera_of(view, automaton.tiling)))
        return grid.page(panels, captions)

    with atomic(os.fspath(path)) as file:
        file.write(encode(compose, options))
