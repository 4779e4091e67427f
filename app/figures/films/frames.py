"""A film's frames: the disc, and beside it the title, the schematic and the caption."""

from collections.abc import Hashable, Iterable

import numpy as np

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.films.excerpt import zoomed
from pentagrid.figures.films.sidebar import HEIGHT, PlacedDrawing, Sidebar
from pentagrid.figures.options.look import Look
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.guide.director import GuidedView
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Bytes, Label
from pentagrid.picture.fonts import text_length
from pentagrid.picture.palettes import PAPER, Colour
from pentagrid.picture.raster import scan
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import raster


class FilmFrames:
    """Draws the views of a guided run in turn. Only what has changed is drawn again."""

    def __init__(self, scenario: Scenario, look: Look, size: tuple[int, int]) -> None:
        self._look = look
        self._simulation = ScenarioRun(scenario)
        self._scene = Scene(self._simulation)
        self._painter = Painter()
        width, height = size
        unit = height / HEIGHT
        self._unit = unit
        projection = PROJECTIONS[look.view.projection]
        margin = 10 * unit if projection.is_round else 0
        self._canvas = Canvas(
            width=height,
            height=height,
            radius=height / 2 - margin,
            legible=max(8, 12 * unit),
            hairline=max(1, unit),
            projection=projection,
        )
        self.unseen = Unseen(look.style, scenario.tiling)
        self._sidebar = Sidebar(
            scenario,
            look,
            lambda line, size: text_length(line, round(size * unit)) / unit,
            lambda size: max(7, round(size * unit)) / unit,
        )
        inks = self._sidebar.inks
        #: The colours beside the disc.
        self.colours: list[Colour] = [inks.ink, inks.accent, inks.shade(0.62), inks.shade(0.06)]
        self._pixels = np.empty((height, width), np.uint32)
        self._still = np.full((height, width - height), scan.packed(PAPER), np.uint32)
        self._paint(self._still, self._sidebar.still)
        self._before: scan.Words = np.zeros((height, height), np.uint32)
        self._dissolving = False
        self._sidebar_for: Hashable = None

    def frame(self, view: GuidedView) -> Bytes:
        """A view as pixels, (height, width, 4): red, green, blue and 255."""
        self._simulation.seek(view.step)
        self._draw_disc(view)
        self._draw_sidebar(view)
        # The painter's words hold blue in their lowest byte, and a frame has red there.
        pixels = self._pixels
        red = pixels >> 16 & 0xFF
        blue = pixels & 0xFF
        return _as_bytes((pixels & 0xFF00FF00 | red | blue << 16).astype("<u4", copy=False))

    def _draw_disc(self, view: GuidedView) -> None:
        look = self._look
        side = len(self._pixels)
        if view.dissolve and not self._dissolving:
            self._before = self._painter.pixels.copy()
        self._dissolving = bool(view.dissolve)
        camera = zoomed(view, look.view)
        picture = self._scene.picture(camera, self._canvas, view.styled(look.style))
        self._painter.paint(picture)
        self.unseen.look_at(picture, lambda label: self._fits(label, picture.scale))
        self._pixels[:, :side] = self._painter.pixels
        if view.dissolve and self._before.size > 1:
            disc = _as_bytes(self._pixels)[:, :side]
            difference = _as_bytes(self._before).astype(np.int16) - disc
            # A negative share wraps round as a byte, and so subtracts.
            disc += (view.dissolve * difference).astype(np.int16).astype(np.uint8)

    def _draw_sidebar(self, view: GuidedView) -> None:
        moment = view.step, view.shot
        if self._sidebar_for != moment:
            self._sidebar_for = moment
            sidebar = self._still.copy()
            self._paint(sidebar, self._sidebar.live(view, self._simulation))
            self._pixels[:, len(self._pixels) :] = sidebar

    def _fits(self, label: Label, scale: float) -> bool:
        wide, high = label.box
        at = 2 * scale * label.at
        return max(abs(at.real) + wide, abs(at.imag) + high) <= len(self._pixels)

    def _paint(self, pixels: scan.Words, drawings: Iterable[PlacedDrawing]) -> None:
        for drawn, origin, scale in drawings:
            raster.paint(pixels, drawn, origin * self._unit, scale * self._unit)


def _as_bytes(pixels: scan.Words) -> Bytes:
    """Pixels as (height, width, 4), sharing their memory."""
    return pixels.view(np.uint8).reshape(len(pixels), -1, 4)
