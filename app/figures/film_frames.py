"""A film's frames: the disc, and beside it the title, the schematic and the caption."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from pentagrid.figures.lettering import plain
from pentagrid.figures.look import Look
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.guide.captions import listed
from pentagrid.guide.director import GuidedView
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Bytes
from pentagrid.picture.fonts import text_length
from pentagrid.picture.palettes import PAPER, Colour
from pentagrid.picture.raster import scan
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import raster, symbols
from pentagrid.schematic.plan import Caption
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.text.wrapping import wrapped

_CAPTION_TOP = 0.66  # of the height
_LEGEND = "Red with a dart: a locomotive. Red: a fixed mark. Blue: milestones."


class FilmFrames:
    """Draws the views of a guided run in turn. Only what has changed is drawn again."""

    def __init__(self, scenario: Scenario, look: Look, size: tuple[int, int]) -> None:
        self._look, self._simulation = look, ScenarioRun(scenario)
        self._scene, self._painter = Scene(self._simulation), Painter()
        width, height = size
        self._unit = unit = height / 720  # sizes below are in pixels of 720p
        projection = PROJECTIONS[look.view.projection]
        radius = height / 2 - 10 * unit * projection.is_round
        self._canvas = Canvas(
            height, height, radius, 2, max(8, 12 * unit), max(1, unit), projection
        )
        self._inks = inks = Inks.on_paper(look.style.palette)
        #: The colours beside the disc.
        self.colours: list[Colour] = [inks.ink, inks.accent, inks.shade(0.62), inks.shade(0.06)]
        self._pixels = np.empty((height, width), np.uint32)
        self._still = np.full((height, width - height), scan.packed(PAPER), np.uint32)
        self._room = width - height - 48 * unit
        title = self._lines(look.title, 44, 27, inks.ink, 1)
        legend = self._lines(_LEGEND * scenario.has_railway, 700, 14, inks.shade(0.62), 1)
        raster.paint(self._still, (*title, *legend), 0j, 1)
        self._schematic = self._lay_schematic(scenario)
        self._before: scan.Words = np.zeros((height, height), np.uint32)
        self._dissolving = False
        self._side_of: Hashable = None

    def frame(self, view: GuidedView) -> Bytes:
        """(height, width, 4): red, green, blue and 255."""
        look, height = self._look, len(self._pixels)
        self._simulation.seek(view.step)
        if view.dissolve and not self._dissolving:
            self._before = self._painter.pixels.copy()
        self._dissolving = bool(view.dissolve)
        zoom = view.camera.zoom * look.view.zoom / view.scenario.view.zoom
        camera, style = replace(view.camera, zoom=zoom), view.styled(look.style)
        self._painter.paint(self._scene.picture(camera, self._canvas, style))
        self._pixels[:, :height] = self._painter.pixels
        frame = self._pixels.view(np.uint8).reshape(height, -1, 4)
        if view.dissolve and self._before.size > 1:
            disc, before = frame[:, :height], self._before.view(np.uint8).reshape(height, -1, 4)
            disc += (
                (view.dissolve * (before.astype(np.int16) - disc)).astype(np.int16).astype(np.uint8)
            )
        if self._side_of != (key := (view.step, view.shot)):
            self._side_of, self._pixels[:, height:] = key, self._side(view)
        pixels = self._pixels
        swapped = pixels & 0xFF00FF00 | pixels >> 16 & 0xFF | (pixels & 0xFF) << 16
        return swapped.astype("<u4", copy=False).view(np.uint8).reshape(height, -1, 4)

    def _lay_schematic(self, scenario: Scenario) -> tuple[Schematic, complex, float] | None:
        """The most detailed one that is legible, with its origin and its scale."""
        if len(scenario.railway.netlist.parts) < 2:
            return None
        unit = self._unit
        room = complex(self._room + 24 * unit, (720 * _CAPTION_TOP - 110) * unit)
        for whole in Schematic.choices(scenario):
            size = (schematic := whole.fitted(room.real / room.imag)).plan.size
            scale = min(room.real / size.real, room.imag / size.imag, 1.6 * unit)
            if scale >= 0.7 * unit:
                break
        origin = complex(12, 90) * unit + (room - size * scale) / 2
        raster.paint(self._still, schematic.still(self._inks), origin, scale)
        return schematic, origin, scale

    def _side(self, view: GuidedView) -> scan.Words:
        side, inks, simulation, shot = self._still.copy(), self._inks, self._simulation, view.shot
        if self._schematic:
            schematic, origin, scale = self._schematic
            moment = schematic.moment(simulation)
            here = schematic.symbol_of(shot.part or "")
            marked = [symbols.frame(here, self._look.style.palette.highlight, 2)] if here else []
            live = (*schematic.colours(moment, inks), *marked, *schematic.locomotives(moment, inks))
            raster.paint(side, live, origin, scale)
        top = 720 * (_CAPTION_TOP if self._schematic else 0.45)
        status = "    ".join([f"Step {short_count(view.step)}", listed(simulation.readouts())])
        ink = inks.ink if shot.part or shot.plain else inks.shade(0.62)
        lines = (
            *self._lines(status, 76, 17, inks.shade(0.62), 1),
            *self._lines(shot.heading, top + 12, 19, inks.accent, 1),
            *self._lines(shot.caption, top + 48, 22, ink, 5),
        )
        raster.paint(side, lines, 0j, 1)
        return side

    def _lines(self, text: str, y: float, size: float, ink: Colour, most: int) -> Iterator[Drawn]:
        pixels = max(7, round(size * self._unit))
        lines = wrapped(plain(text), self._room, lambda line: text_length(line, pixels), most)
        for k, line in enumerate(filter(None, lines)):
            at = complex(24, y + 1.35 * size * k) * self._unit
            yield DrawnText(Caption(line, at, "left"), pixels, ink)
