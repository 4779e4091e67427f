"""A small picture of each bundled scenario: its schematic if it has wires, or else its cells."""

from functools import cache

import numpy as np

from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import PALETTES, PAPER
from pentagrid.picture.raster import scan
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.picture.views import camera_of
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import raster
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import Inks

_STEP = 4  # by which the paper's locomotives are near the middle


@cache
def thumbnail(name: str, side: int) -> scan.Words:
    """Square, on white. Costs the opening of the scenario, so ask in a thread."""
    simulation = ScenarioRun(scenario := open_scenario(name))
    simulation.advance(_STEP)
    if not scenario.railway.netlist.wires:
        camera, painter = camera_of(scenario.view, scenario.tiling), Painter()
        canvas = Canvas(side, side, side / 2 - 2, 1.5, hairline=0.5)
        painter.paint(
            Scene(simulation).picture(camera, canvas, Style(overlays=scenario.view.overlays))
        )
        return painter.pixels
    fitted = [whole.fitted(1) for whole in Schematic.choices(scenario)]
    schematic = next((one for one in fitted if len(one.plan.symbols) <= 16), fitted[-1])
    inks, size = Inks.on_paper(PALETTES["paper"]), schematic.plan.size
    scale = (side - 2) / max(size.real, size.imag)
    pixels = np.full((side, side), scan.packed(PAPER), np.uint32)
    drawn = (*schematic.still(inks), *schematic.colours(schematic.moment(simulation), inks))
    raster.paint(pixels, drawn, (side * (1 + 1j) - size * scale) / 2, scale)
    return pixels
