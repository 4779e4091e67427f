"""Moving the camera: by hand, by a glide, or by a mode such as following."""

from collections.abc import Callable
from typing import Protocol

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.flight import Flight


class CameraMode(Protocol):
    """Something that moves the camera by itself, until the user moves it."""

    def steer(self, seconds: float) -> None:
        """Called at every frame: `chase` a target, or set `current`."""


class CameraControl:
    """The present camera, and where it is going. `fly` and `hold` end the mode."""

    def __init__(self) -> None:
        self.current = Camera()
        self.mode: CameraMode | None = None
        self._flight: Flight | None = None

    @property
    def moving(self) -> bool:
        """Whether the camera is on its way somewhere."""
        return self._flight is not None

    def set_mode(self, mode: CameraMode | None) -> None:
        """Stop where it is, and leave the camera to a mode, or to the user."""
        self.mode = mode
        self._flight = None

    def chase(self, target: Cell | Camera, stiffness: float) -> None:
        """Head for a target without losing speed, as a mode does."""
        self._flight = self._flight or Flight(target)
        self._flight.target = target
        self._flight.stiffness = stiffness

    def fly(self, target: Cell | Camera) -> None:
        """Glide to a cell or to a view, and stay there."""
        self.mode = None
        self._flight = Flight(target)

    def hold(self, camera: Camera) -> None:
        """Put the camera somewhere at once."""
        self.current = camera
        self.mode = None
        self._flight = None

    def nudge(self, change: Callable[[Camera], Camera]) -> None:
        """Glide to a change of the view that it is heading for, so that presses add up."""
        if self._flight and not self.mode and isinstance(self._flight.target, Camera):
            self._flight.target = change(self._flight.target)
        else:
            self.fly(change(self.current))

    def adjust(self, change: Callable[[Camera], Camera]) -> None:
        """Turn or zoom, without ending a mode or a glide to a cell."""
        if self.mode or (self._flight and not isinstance(self._flight.target, Camera)):
            self.current = change(self.current)
        else:
            self.nudge(change)

    def tick(self, seconds: float) -> None:
        """Move on."""
        if self.mode:
            self.mode.steer(seconds)
        if self._flight:
            self.current = self._flight.advance(self.current, seconds)
            if self._flight.arrived:
                self._flight = None
