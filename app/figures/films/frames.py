"""A film's frames: the disc, and beside it the title, the schematic and the caption."""

from collections.abc import Hashable, Iterable

import numpy as np

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.films.excerpt import zoomed
from pentagrid.figures.films.sidebar import HEIGHT, Layer, Sidebar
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
        self._unit = unit = height / HEIGHT
        projection = PROJECTIONS[look.view.projection]
        radius = height / 2 - 10 * unit * projection.is_round
        self._canvas = Canvas(
            height, height, radius, 2, max(8, 12 * unit), max(1, unit), projection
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
        look = self._look
        height = len(self._pixels)
        self._simulation.seek(view.step)
        if view.dissolve and not self._dissolving:
            self._before = self._painter.pixels.copy()
        self._dissolving = bool(view.dissolve)
        picture = self._scene.picture(
            zoomed(view, look.view), self._canvas, view.styled(look.style)
        )
        self._painter.paint(picture)
        self.unseen.look_at(picture, lambda label: self._fits(label, picture.scale))
        self._pixels[:, :height] = self._painter.pixels
        frame = self._pixels.view(np.uint8).reshape(height, -1, 4)
        if view.dissolve and self._before.size > 1:
            disc = frame[:, :height]
            before = self._before.view(np.uint8).reshape(height, -1, 4)
            disc += (
                (view.dissolve * (before.astype(np.int16) - disc)).astype(np.int16).astype(np.uint8)
            )
        key = (view.step, view.shot)
        if self._sidebar_for != key:
            sidebar = self._still.copy()
            self._paint(sidebar, self._sidebar.live(view, self._simulation))
            self._sidebar_for = key
            self._pixels[:, height:] = sidebar
        pixels = self._pixels
        swapped = pixels & 0xFF00FF00 | pixels >> 16 & 0xFF | (pixels & 0xFF) << 16
        return swapped.astype("<u4", copy=False).view(np.uint8).reshape(height, -1, 4)

    def _fits(self, label: Label, scale: float) -> bool:
        (wide, high) = label.box
        at = 2 * scale * label.at
        return max(abs(at.real) + wide, abs(at.imag) + high) <= len(self._pixels)

    def _paint(self, pixels: scan.Words, layers: Iterable[Layer]) -> None:
        for drawn, origin, scale in layers:
            raster.paint(pixels, drawn, origin * self._unit, scale * self._unit)
