"""The parts of a schematic as small discs of their true cells."""

from collections.abc import Hashable

import pygame

from pentagrid.geometry.camera import Camera
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import Palette
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.plan import DISC_RADIUS
from pentagrid.schematic.schematic import Schematic
from pentagrid.window.ui.plan_view import Viewport
from pentagrid.window.ui.theme import put, surface_of

_DEPTH = 5  # side-steps from the part that are drawn


class PartDisc:
    """One part, as a camera sees it."""

    def __init__(self, simulation: ScenarioRun, camera: Camera) -> None:
        self._simulation = simulation
        self._camera = camera
        self._scene = Scene(simulation)
        self._painter = Painter(ground=None)
        self._near = set(simulation.automaton.tiling.ball(self._camera.cell, _DEPTH))
        self._shown: tuple[Hashable, object] | None = None

    def image(self, radius: int, palette: Palette) -> pygame.Surface:
        """The part's disc at the present step, with nothing beyond the rim."""
        changes = self._simulation.changes(self._camera.cell, _DEPTH)
        key = (radius, palette), {cell: changes[cell] for cell in self._near.intersection(changes)}
        if key != self._shown:
            side = 2 * radius + 2
            style = Style(palette, frozenset({"track"}), depth=_DEPTH)
            canvas = Canvas(side, side, radius, 1.5, hairline=0.7)
            self._painter.paint(self._scene.picture(self._camera, canvas, style))
            self._image = surface_of(self._painter.pixels, opaque=False)
            self._shown = key
        return self._image


class PartDiscs:
    """The discs of one schematic in one run. Each is made when it first comes into sight."""

    def __init__(self, schematic: Schematic, simulation: ScenarioRun) -> None:
        self.schematic = schematic
        self.simulation = simulation
        self.by_part: dict[str, PartDisc] = {}

    def paint(self, surface: pygame.Surface, viewport: Viewport, palette: Palette) -> None:
        """Draw those that are in sight."""
        radius = round(DISC_RADIUS * viewport.scale)
        sight = surface.get_rect().inflate(2 * radius, 2 * radius)
        for symbol in self.schematic.discs:
            at = viewport.pixel(symbol.centre)
            name = symbol.block.name
            if sight.collidepoint(at.real, at.imag):
                if name not in self.by_part:
                    camera = self.schematic.camera(symbol, self.simulation.railway)
                    self.by_part[name] = PartDisc(self.simulation, camera)
                put(surface, self.by_part[name].image(radius, palette), center=(at.real, at.imag))
