"""What the mouse is doing on the schematic: pointing, clicking once or twice, or dragging."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import pygame

_DOUBLE_CLICK = 0.4  # seconds


class Gesture(NamedTuple):
    """Something that the mouse has done, from one pixel to another.

    A "drag" is reported at each move, from where the last was; a "drop" from where it all began.
    """

    kind: Literal["click", "double click", "drag", "drop"]
    button: int
    start: complex
    end: complex


@dataclass
class Press:
    """A button that is down."""

    button: int
    start: complex
    latest: complex
    is_drag: bool = False


class SchematicPointer:
    """Turns the events of a canvas into gestures."""

    def __init__(self) -> None:
        self.press: Press | None = None
        self._clicked: complex | None = None
        self._since_click = 0.0

    def tick(self, seconds: float) -> None:
        """Let time pass, which parts two clicks from a double one."""
        self._since_click += seconds

    def take(self, event: pygame.Event, at: complex, slop: float) -> Gesture | None:
        """The gesture that an event `at` a pixel makes, if any. A click may stray by `slop`."""
        press = self.press
        if event.type == pygame.MOUSEBUTTONDOWN:
            self.press = Press(event.button, at, at)
        elif press and event.type == pygame.MOUSEMOTION:
            press.is_drag = press.is_drag or abs(at - press.start) > slop
            if press.is_drag:
                before = press.latest
                press.latest = at
                return Gesture("drag", press.button, before, at)
        elif press and event.type == pygame.MOUSEBUTTONUP:
            self.press = None
            if press.is_drag:
                self._clicked = None
                return Gesture("drop", press.button, press.start, at)
            return self._click(press.button, at, slop)
        return None

    def _click(self, button: int, at: complex, slop: float) -> Gesture | None:
        if button != pygame.BUTTON_LEFT:
            return None
        is_near = self._clicked is not None and abs(at - self._clicked) <= slop
        is_double = is_near and self._since_click <= _DOUBLE_CLICK
        self._clicked = None if is_double else at
        self._since_click = 0.0
        return Gesture("double click" if is_double else "click", button, at, at)
