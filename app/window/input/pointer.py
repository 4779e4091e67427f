"""What the pointer does on the disc: hovering, clicking, dragging and zooming."""

from typing import NamedTuple

import pygame

from pentagrid.geometry.camera import Camera
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.selection import CellHandler
from pentagrid.window.model.window_model import WindowModel

_SLOP = 4  # logical pixels that the pointer may stray during a click
_STRIDE = 2  # pixels between the points of a stroke
_ZOOM_A_TURN = 1.15


class _Hold(NamedTuple):
    """How a drag of the plane began."""

    camera: Camera
    point: complex
    #: Where the disc was on screen. If it moves, the plane is taken hold of again.
    place: pygame.Rect


class DiscPointer:
    """Turns pixels into cells and moves of the camera."""

    def __init__(self, model: WindowModel, disc: DiscView) -> None:
        self._selection = model.selection
        self._camera = model.camera
        self._disc = disc
        self._following = model.following
        self._pressed_at = (0, 0)
        self._drawn_to = (0, 0)
        self._hold: _Hold | None = None
        #: The tool that took the press, and so gets the drag.
        self._drawing: CellHandler | None = None
        self._hover_of: object = None

    @property
    def held(self) -> bool:
        """Whether a button went down on the disc and is still down."""
        return bool(self._selection.button)

    def press(self, button: int, pixel: tuple[int, int]) -> None:
        """The left, middle or right button went down."""
        selection = self._selection
        cell = self._disc.cell_at(pixel)
        self.release(selection.button, None)
        selection.button = button
        self._pressed_at = pixel
        self._hold = None
        self._drawing = None
        tool = selection.tool
        if tool and button == pygame.BUTTON_LEFT:
            taken = tool.press_outside() if cell is None else tool.press(cell)
            self._drawing = tool if taken else None
            self._drawn_to = pixel

    def move(self, pixel: tuple[int, int] | None) -> None:
        """The pointer is here, or not on the disc."""
        before = self._selection.pointer
        self._selection.pointer = pixel
        if not self.held or pixel is None:
            return
        if self._drawing:
            self._draw_to(pixel, self._drawing)
        else:
            self._drag_plane(before or pixel, pixel)

    def _draw_to(self, pixel: tuple[int, int], tool: CellHandler) -> None:
        """A fast pointer is reported only here and there, so the way between is filled in."""
        last = pygame.Vector2(self._drawn_to)
        count = int(last.distance_to(pixel)) // _STRIDE + 1
        self._drawn_to = pixel
        way = (last.lerp(pixel, k / count) for k in range(1, count + 1))
        cells = (self._disc.cell_at((round(x), round(y))) for x, y in way)
        for cell in dict.fromkeys(cells):  # each once, in order
            if cell is not None:
                tool.drag(cell)

    def _drag_plane(self, before: tuple[int, int], pixel: tuple[int, int]) -> None:
        disc = self._disc
        strayed = pygame.Vector2(pixel).distance_to(self._pressed_at) > _SLOP * disc.ui_scale
        if strayed and not self._hold:
            self._take_hold(self._pressed_at)
        elif self._hold and self._hold.place != disc.rect:
            self._take_hold(before)
        if hold := self._hold:
            moved = hold.camera.dragged(hold.point, disc.point_at(pixel), disc.projection)
            self._camera.hold(moved)
            disc.camera = moved  # a key or a click may follow in this frame

    def release(self, button: int, pixel: tuple[int, int] | None) -> None:
        """A button came up here, or was lost sight of."""
        selection = self._selection
        if not button or button != selection.button:
            return
        try:
            if pixel is not None:
                self.move(pixel)
        finally:
            selection.button = 0
        if self._drawing:
            self._drawing.release()
        elif pixel is not None and not self._hold and button == pygame.BUTTON_LEFT:
            self._click(pixel)

    def _click(self, pixel: tuple[int, int]) -> None:
        out_of_sight = self._disc.arrow_at(pixel)
        cell = self._disc.cell_at(pixel)
        if out_of_sight is not None:
            self._following.start(out_of_sight)
        elif cell is not None:
            self._selection.click(cell)
        else:
            self._selection.selected = None

    def wheel(self, turns: float, pixel: tuple[int, int]) -> None:
        """Zoom about the pointer, or about the middle while a mode has the camera."""
        control = self._camera
        factor = _ZOOM_A_TURN**turns
        if control.mode:
            control.adjust(lambda camera: camera.zoomed(factor))
        else:
            about = self._disc.point_at(pixel)
            control.hold(control.current.zoomed(factor, about, self._disc.projection))
        self._disc.camera = control.current
        if self._hold:
            self._take_hold(pixel)

    def hover(self) -> None:
        """Find the cell under the pointer. Its marks would only distract in a moving picture."""
        selection = self._selection
        disc = self._disc
        disc.camera = self._camera.current
        is_moving = (self.held and self._hold) or self._camera.moving
        pixel = None if is_moving else selection.pointer
        if self._hover_of != (pixel, disc.camera):
            self._hover_of = pixel, disc.camera
            selection.hovered = None if pixel is None else disc.cell_at(pixel)

    def _take_hold(self, pixel: tuple[int, int]) -> None:
        self._hold = _Hold(self._camera.current, self._disc.point_at(pixel), self._disc.rect)
