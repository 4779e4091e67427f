"""The disc in the window: set what it should show, call `update` each frame, blit `surface`."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pygame
from pygame.typing import Point

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.projection import DISC
from pentagrid.picture import cell_annotations
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Drawable, Picture
from pentagrid.picture.palettes import PAPER, Colour
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Annotation, Ring, Style
from pentagrid.picture.tiles import Tiles
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.exercise import probe_notes
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.theme import font_file, surface_of

_MARGIN = 8  # room round the disc, for the pointers that sit on its rim
_MOST_POINTERS = 8
_COARSE = 3  # while the camera moves, several overlays together leave out their smallest marks


class DiscView:
    """The disc as pixels of the window. `update` costs nothing if nothing has changed."""

    def __init__(self, simulation: ScenarioRun, camera: Camera) -> None:
        self.simulation = simulation
        self.camera = camera
        self.style = Style()
        self.projection = DISC
        self.rect = pygame.Rect(0, 0, 1, 1)
        #: The colour round the disc.
        self.ground: Colour = PAPER
        self.ui_scale = 1.0
        #: The selected cell, or else the hovered one, has its neighbours numbered.
        self.hover: Cell | None = None
        self.selected: Cell | None = None
        #: Cells that get an arrow at the rim while they are out of sight.
        self.pointed: Sequence[Cell] = ()
        #: What an editing tool is about to do. While there is any, no neighbours are numbered.
        self.sketch: Sequence[Annotation] = ()
        #: How much of the picture from before it rose above 0 is laid over the present one.
        self.dissolve = 0.0
        self._hurried = False
        self._before: pygame.Surface | None = None
        self._painter = Painter(font=Path(font_file()))
        #: The picture as of the latest `update`, of the size of `rect`.
        self.surface = surface_of(self._painter.pixels)
        self._scene = Scene(simulation)
        self._shown: tuple[Hashable, Picture] | None = None
        self._pointers: dict[complex, Cell] = {}
        self._badges: list[Drawable] = []

    @property
    def canvas(self) -> Canvas:
        """The room that the picture has."""
        width = max(self.rect.width, 1)
        height = max(self.rect.height, 1)
        half = min(width, height) / 2
        radius = max(half - _MARGIN * self.ui_scale, 0.9 * half)
        if not self.projection.is_round:
            radius = height / 2
        smallest, coarseness = (3, _COARSE) if self._hurried else (2, 1)
        scale = self.ui_scale
        return Canvas(
            width, height, radius, smallest, 9 * scale, scale, self.projection, coarseness
        )

    def show(self, model: WindowModel) -> None:
        """Take what to show from the window's model."""
        is_moving = model.selection.button or model.camera.moving
        self._hurried = bool(is_moving) and len(model.appearance.overlays - {"locomotives"}) > 1
        selection = model.selection
        look = model.appearance
        pinned = tuple(model.selection.pinned)
        self.simulation = model.simulation
        self.camera = model.camera.current
        self.style = Style(look.palette, look.overlays, labelled=pinned, highlighted=pinned)
        guided = model.guide.view
        told = model.guide.told
        if told and (told.shot.stop or not selection.tool):
            self.style = told.styled(self.style)
        self.style = self.style.annotated(probe_notes(model))
        self.projection = look.projection
        self.dissolve = guided.dissolve if guided and model.playback.running else 0.0
        self.hover = None if guided else selection.hovered
        self.selected = selection.selected
        self.pointed = () if guided else model.following.locomotives
        self.sketch = look.sketch

    def in_sight(self, cells: Iterable[Cell]) -> list[Cell]:
        """Those of the cells that are drawn."""
        row = self.tiles().row
        return [cell for cell in dict.fromkeys(cells) if row(cell) is not None]

    def in_box(self, corner: Point, opposite: Point) -> list[Cell]:
        """The drawn cells whose middles lie in the box between two pixels."""
        tiles = self.tiles()
        ends = np.array([*map(self._from_middle, (corner, opposite))])
        middles = tiles.interiors[0] * tiles.scale
        across = (middles.real >= ends.real.min()) & (middles.real <= ends.real.max())
        down = (middles.imag >= ends.imag.min()) & (middles.imag <= ends.imag.max())
        return list(map(tiles.cell, np.flatnonzero(across & down).tolist()))

    def tiles(self) -> Tiles:
        """The cells in sight."""
        return self._current_scene().tiles(self.camera, self.canvas, self.style.depth)

    def picture(self) -> Picture:
        """The description of what `update` would now draw, but for the rim's arrows."""
        style = self.style.annotated(self.sketch)
        if not self.sketch:
            numbered = self.hover if self.selected is None else self.selected
            style = replace(style, numbered=style.numbered if numbered is None else numbered)
            if self.hover is not None and self.hover != numbered:
                style = style.annotated([Ring(self.hover, style.palette.accent, 2.0)])
        simulation = self.simulation
        canvas = self.canvas
        key = simulation, simulation.step, self.camera, canvas, style, tuple(self.pointed)
        if self._shown is None or self._shown[0] != key:
            picture = self._current_scene().picture(self.camera, canvas, style)
            self._shown = key, picture
            self._point(picture)
        return self._shown[1]

    def update(self) -> list[pygame.Rect]:
        """Bring `surface` up to date, and give the areas of the window that changed."""
        picture = self.picture()
        painter = self._painter
        if self.dissolve and not self._before:
            self._before = pygame.Surface(self.surface.size, depth=32)
            self._before.blit(self.surface)
        painter.ground = self.ground
        boxes = painter.paint(picture, self._badges)
        if boxes or self._before:
            self.surface = surface_of(painter.pixels)
        if self._before and self._before.size != self.surface.size:
            # The old disc no longer lies under the new one.
            self._before = self.surface.convert(self._before)
        before = self._before
        if before:
            before.set_alpha(round(255 * self.dissolve))
            self.surface = self.surface.convert(before)
            self._before = before if self.dissolve else None
            self.surface.blit(before)
            return [self.rect.copy()]
        return [pygame.Rect(box).move(self.rect.topleft) for box in boxes]

    def point_at(self, pixel: Point) -> complex:
        """The point of the disc under a pixel; one outside the disc if that is beyond the rim."""
        return complex(self.canvas.to_disc(np.array(self._from_middle(pixel)), self.camera.zoom))

    def cell_at(self, pixel: Point) -> Cell | None:
        """The cell drawn under a pixel."""
        if not self.rect.collidepoint(pixel):
            return None
        return self.tiles().cell_at(self.point_at(pixel))

    def pixel_of(self, cell: Cell) -> tuple[int, int]:
        """Where a cell's centre is; on the rim if it is far."""
        tiles = self.tiles()
        pixel = tiles.to_pixels(tiles.project(np.array(self.camera.point_of(cell))))
        return self.rect.left + round(float(pixel.real)), self.rect.top + round(float(pixel.imag))

    def arrow_at(self, pixel: Point) -> Cell | None:
        """The cell that the rim's arrow under a pixel points to."""
        tiles = self.picture().tiles
        point = self._from_middle(pixel) / tiles.scale
        near = 1.2 * cell_annotations.pointer_radius(tiles) / tiles.scale
        return next((cell for at, cell in self._pointers.items() if abs(at - point) < near), None)

    def _from_middle(self, pixel: Point) -> complex:
        x = pixel[0] - self.rect.left - (self.canvas.width - 1) / 2
        y = pixel[1] - self.rect.top - (self.canvas.height - 1) / 2
        return complex(x, -y)

    def _current_scene(self) -> Scene:
        if self._scene.simulation is not self.simulation:
            self._scene = Scene(self.simulation)
        return self._scene

    def _point(self, picture: Picture) -> None:
        tiles = picture.tiles
        pointers = dict[complex, Cell]()
        apart = 2 * cell_annotations.pointer_radius(tiles) / tiles.scale
        for cell in self.pointed[:_MOST_POINTERS]:
            at = cell_annotations.bearing(tiles, cell)
            if at is not None and all(abs(at - other) > apart for other in pointers):
                pointers[at] = cell
        self._pointers = pointers
        self._badges = []
        for at in pointers:
            self._badges += cell_annotations.pointer(tiles, at, picture.palette)
