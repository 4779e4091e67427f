"""A part's true cells as a small disc, which is drawn again only if they change."""

from collections.abc import Hashable

import pygame

from pentagrid.geometry.camera import Camera
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import Palette
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.ui.theme import surface_of

_DEPTH = 5  # side-steps from the part that are drawn


class PartDisc:
    """One part, as a camera sees it."""

    def __init__(self, simulation: ScenarioRun, camera: Camera) -> None:
        self._simulation, self._camera = simulation, camera
        self._scene, self._painter = Scene(simulation), Painter(ground=None)
        self._near = set(simulation.automaton.tiling.ball(self._camera.cell, _DEPTH))
        self._shown: tuple[Hashable, object] | None = None

    def image(self, radius: int, palette: Palette) -> pygame.Surface:
        """The part's disc at the present step, with nothing beyond the rim."""
        changes = self._simulation.changes(self._camera.cell, _DEPTH)
        key = (radius, palette), {cell: changes[cell] for cell in self._near.intersection(changes)}
        if key != self._shown:
            side, style = 2 * radius + 2, Style(palette, frozenset({"track"}), depth=_DEPTH)
            canvas = Canvas(side, side, radius, 1.5, hairline=0.7)
            self._painter.paint(self._scene.picture(self._camera, canvas, style))
            self._image, self._shown = surface_of(self._painter.pixels, opaque=False), key
        return self._image
