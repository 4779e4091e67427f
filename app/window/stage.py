"""The disc in the window: what is selected and shown on it, and what the pointer does there."""

from dataclasses import replace
from typing import Protocol

import pygame

from pentagrid.errors import PentagridError
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell, sides
from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.views import camera_of, view_of
from pentagrid.scenario.model import View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.disc.view import DiscView
from pentagrid.window.pilot import Pilot
from pentagrid.window.ui.theme import STAGE, rgb

MOST_PINNED = 24

_SLOP = 4  # logical pixels that the pointer may stray during a click
_ZOOM_A_TURN = 1.15


class Tool(Protocol):
    """What the left button does in the editor, in place of gliding."""

    def press(self, cell: Cell) -> bool:
        """Say whether the tool takes the drag that may follow."""

    def drag(self, cell: Cell) -> None:
        """The pointer is over this cell, in a drag that the tool took."""

    def release(self) -> None:
        """That drag is over."""

    def click(self, cell: Cell) -> None:
        """A press that the tool did not take ended where it began."""


class Stage:
    """The camera is the pilot's; `view` is told of it at each `tick`."""

    def __init__(self, simulation: ScenarioRun) -> None:
        self.view = DiscView(simulation, Camera())
        self.view.ground = rgb(STAGE)
        self.toggle_overlay("track")
        self.tool: Tool | None = None
        self.selected: Cell | None = None
        self.hovered: Cell | None = None
        self.pinned: list[Cell] = []
        self._pointer: tuple[int, int] | None = None
        self._button = 0
        self._pressed_at = (0, 0)
        self._grip: tuple[Camera, complex] | None = None
        self._drawing: Tool | None = None
        self._hover_of: object = None
        self.load(simulation, keep_view=False)

    def load(self, simulation: ScenarioRun, keep_view: bool) -> None:
        """Show another simulation: from where its scenario says, unless the view is kept."""
        self.view.simulation = simulation
        self._seen: int | None = None
        if not keep_view:
            view = simulation.scenario.view
            self.view.camera = camera_of(view)
            self.pilot = Pilot(self.view.camera, view.follow)
            self.selected, self.pinned, self._button = None, [], 0
            self._grip = self._drawing = None

    @property
    def overlays(self) -> frozenset[str]:
        """The names of the overlays that are on."""
        return self.view.style.overlays

    @property
    def inspected(self) -> Cell | None:
        """The cell that is being asked about: the selected one, else the one under the pointer."""
        return self.hovered if self.selected is None else self.selected

    @property
    def cursor(self) -> Cell:
        """The cell that keys act on: the inspected one, else the one in the middle."""
        return self.pilot.camera.cell if self.inspected is None else self.inspected

    @property
    def held(self) -> bool:
        """Whether a button went down on the disc and is still down."""
        return bool(self._button)

    def toggle_overlay(self, name: str) -> None:
        """Switch an overlay."""
        self.view.style = replace(self.view.style, overlays=self.overlays ^ {name})

    def set_palette(self, name: str) -> None:
        """Use other colours."""
        self.view.style = replace(self.view.style, palette=PALETTES[name])

    def current_view(self) -> View:
        """The camera, as a scenario file keeps it."""
        return view_of(self.pilot.camera, self.pilot.following)

    def fly_to(self, cell: Cell) -> None:
        """Glide a cell to the middle."""
        self.pilot.fly(cell)

    def fly_to_part(self, name: str) -> None:
        """Glide a part to the middle."""
        try:
            self.fly_to(self.view.simulation.railway.part(name).placement.cell)
        except KeyError:
            raise PentagridError(f"There is no part called {name}.") from None

    def home(self) -> None:
        """Glide to the view that the scenario opens with."""
        self.pilot.fly(camera_of(self.view.simulation.scenario.view))

    def select(self, cell: Cell | None) -> None:
        """Select a cell, or none."""
        self.selected = cell

    def visit(self, cell: Cell) -> None:
        """Select a cell, and glide it to the middle."""
        self.select(cell)
        self.fly_to(cell)

    def cross(self, side: int) -> None:
        """Move the selection across a side, from 0, and bring it to the middle."""
        self.visit(sides(self.cursor)[side])

    def pin(self, cell: Cell) -> None:
        """Add a cell to the execution table, or take it off."""
        if cell in self.pinned:
            self.pinned.remove(cell)
        elif len(self.pinned) < MOST_PINNED:
            self.pinned.append(cell)
        else:
            raise PentagridError(f"At most {MOST_PINNED} cells can be pinned.")

    def enter(self) -> None:
        """Do by key what a click would do on the selected cell, or on the one in the middle."""
        cell = self.pilot.camera.cell if self.selected is None else self.selected
        if (tool := self.tool) and tool.press(cell):
            tool.release()
        else:
            self._click(cell)

    def press(self, button: int, pixel: tuple[int, int]) -> None:
        """The left, middle or right button went down."""
        self.release(self._button, None)
        self._button, self._pressed_at, self._grip = button, pixel, None
        cell = self.view.cell_at(pixel)
        if button == pygame.BUTTON_LEFT and self.tool and cell is not None:
            self._drawing = self.tool if self.tool.press(cell) else None

    def move(self, pixel: tuple[int, int] | None) -> None:
        """The pointer is here, or nowhere on the stage."""
        self._pointer = pixel
        if not self._button or pixel is None:
            return
        if self._drawing:
            if (cell := self.view.cell_at(pixel)) is not None:
                self._drawing.drag(cell)
            return
        strayed = pygame.Vector2(pixel).distance_to(self._pressed_at) > _SLOP * self.view.ui_scale
        if strayed and not self._grip:
            self._grip = self.pilot.camera, self.view.point_at(self._pressed_at)
        if self._grip:
            camera, start = self._grip
            self.pilot.hold(camera.dragged(start, self.view.point_at(pixel)))
            self.view.camera = self.pilot.camera  # a key or a click may follow in this frame

    def release(self, button: int, pixel: tuple[int, int] | None) -> None:
        """A button came up here, or was lost sight of."""
        if not button or button != self._button:
            return
        try:
            if pixel is not None:
                self.move(pixel)
        finally:
            drawing, dragged = self._drawing, self._grip
            self._button, self._grip, self._drawing = 0, None, None
        if drawing:
            drawing.release()
        elif pixel is not None and not dragged and button == pygame.BUTTON_LEFT:
            if (far := self.view.arrow_at(pixel)) is not None:
                self.pilot.chosen = far
                self.pilot.follow(True)
            elif (cell := self.view.cell_at(pixel)) is not None:
                self._click(cell)
            else:
                self.select(None)

    def wheel(self, turns: float, pixel: tuple[int, int]) -> None:
        """Zoom about the pointer, or about the middle while the camera follows."""
        factor = _ZOOM_A_TURN**turns
        if self.pilot.following:
            self.pilot.adjust(lambda camera: camera.zoomed(factor))
        else:
            self.pilot.hold(self.pilot.camera.zoomed(factor, self.view.point_at(pixel)))
        self.view.camera = self.pilot.camera
        self._regrip()

    def place(self, rect: pygame.Rect, scale: float) -> None:
        """Take this part of the window."""
        self.view.rect, self.view.ui_scale = rect.copy(), scale
        self._regrip()

    def tick(self, seconds: float, pace: float) -> None:
        """Move the camera, and tell the view what to show."""
        view, pilot = self.view, self.pilot
        if self._seen != view.simulation.step:
            self._seen = view.simulation.step
            pilot.see(view.simulation.locomotives(), pace)
        pilot.tick(seconds)
        view.camera = pilot.camera
        # Marks that raced over a moving picture would only distract.
        pointer = None if self._grip or pilot.moving else self._pointer
        if self._hover_of != (pointer, view.camera):
            self._hover_of = pointer, view.camera
            self.hovered = None if pointer is None else view.cell_at(pointer)
        view.hover, view.selected = self.hovered, self.selected
        view.pointed = tuple(pilot.locomotives)
        if view.style.highlighted != (pinned := tuple(self.pinned)):
            view.style = replace(view.style, highlighted=pinned, labelled=pinned)

    def _regrip(self) -> None:
        """Go on with a drag after the picture has changed under it."""
        if self._grip and self._pointer:
            self._grip = self.pilot.camera, self.view.point_at(self._pointer)

    def _click(self, cell: Cell) -> None:
        if self.tool:
            self.tool.click(cell)
        elif (
            cell == self.selected == self.pilot.camera.cell and abs(self.pilot.camera.offset) < 0.01
        ):
            self.selected = None
        else:
            self.visit(cell)
