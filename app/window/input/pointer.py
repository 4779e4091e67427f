"""What the pointer does on the disc: hovering, clicking, dragging and zooming."""

import pygame

from pentagrid.geometry.camera import Camera
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.selection import CellHandler
from pentagrid.window.model.window_model import WindowModel

_SLOP = 4  # logical pixels that the pointer may stray during a click
_STRIDE = 2  # pixels between the points of a stroke
_ZOOM_A_TURN = 1.15


class DiscPointer:
    """Turns pixels into cells and moves of the camera."""

    def __init__(self, model: WindowModel, disc: DiscView) -> None:
        self._selection = model.selection
        self._camera = model.camera
        self._disc = disc
        self._following = model.following
        self._pressed_at = self._drawn_to = (0, 0)
        #: The camera and the point that a drag of the plane began with, and the disc's place then.
        self._grip: tuple[Camera, complex, object] | None = None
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
        self._grip = None
        self._drawing = None
        if button == pygame.BUTTON_LEFT and (tool := selection.tool):
            taken = tool.press_outside() if cell is None else tool.press(cell)
            self._drawing = tool if taken else None
            self._drawn_to = pixel

    def move(self, pixel: tuple[int, int] | None) -> None:
        """The pointer is here, or not on the disc."""
        before = self._selection.pointer
        self._selection.pointer = pixel
        disc = self._disc
        if not self.held or pixel is None:
            return
        if self._drawing:
            # A fast pointer is reported only here and there, so the way between is filled in.
            last = pygame.Vector2(self._drawn_to)
            count = int(last.distance_to(pixel)) // _STRIDE + 1
            self._drawn_to = pixel
            way = (last.lerp(pixel, k / count) for k in range(1, count + 1))
            for cell in dict.fromkeys(disc.cell_at((round(x), round(y))) for x, y in way):
                if cell is not None:
                    self._drawing.drag(cell)
            return
        strayed = pygame.Vector2(pixel).distance_to(self._pressed_at) > _SLOP * disc.ui_scale
        if strayed and not self._grip:
            self._take_hold(self._pressed_at)
        elif self._grip and self._grip[2] != disc.rect:
            self._take_hold(before or pixel)
        if self._grip:
            camera, start, _ = self._grip
            self._camera.hold(camera.dragged(start, disc.point_at(pixel), disc.projection))
            disc.camera = self._camera.current  # a key or a click may follow in this frame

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
        elif pixel is not None and not self._grip and button == pygame.BUTTON_LEFT:
            far = self._disc.arrow_at(pixel)
            if far is not None:
                self._following.start(far)
            elif (cell := self._disc.cell_at(pixel)) is not None:
                selection.click(cell)
            else:
                selection.selected = None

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
        if self._grip:
            self._take_hold(pixel)

    def hover(self) -> None:
        """Find the cell under the pointer. Its marks would only distract in a moving picture."""
        selection = self._selection
        disc = self._disc
        disc.camera = self._camera.current
        pixel = None if (self.held and self._grip) or self._camera.moving else selection.pointer
        if self._hover_of != (pixel, disc.camera):
            self._hover_of = pixel, disc.camera
            selection.hovered = None if pixel is None else disc.cell_at(pixel)

    def _take_hold(self, pixel: tuple[int, int]) -> None:
        self._grip = self._camera.current, self._disc.point_at(pixel), self._disc.rect
