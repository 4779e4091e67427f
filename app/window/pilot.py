"""Steering the camera: glides, turns, and following a locomotive."""

from collections.abc import Callable

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.flight import Flight
from pentagrid.geometry.routes import nearest, separation

_FOLLOWING = 5.0  # the spring's stiffness: soft enough to round off the corners of a track
_CUT = 12  # a followed locomotive this many cells away is not chased: the camera cuts to it
_MOST_COMPARED = 64


class Pilot:
    """Call `see` when the locomotives have moved, and `tick` at every frame."""

    def __init__(self, camera: Camera, following: bool) -> None:
        self.camera = camera
        self.following = following
        #: One cell of each locomotive.
        self.locomotives: list[Cell] = []
        #: The one that is followed, or would be.
        self.chosen: Cell | None = None
        self._flight: Flight | None = None

    @property
    def moving(self) -> bool:
        """Whether the camera is on its way somewhere."""
        return self._flight is not None

    def see(self, red: list[Cell], pace: float = 0.0) -> None:
        """Take the locomotives' cells. The more cells a second they go, the harder it pulls."""
        kept: dict[Cell, None] = {}
        for cell in red:
            if not kept or not any(other in kept for other in sides(cell)):
                kept[cell] = None
        self.locomotives = list(kept)
        before = self.chosen
        if before not in red:
            self.chosen = _nearest(red, self.camera.cell if before is None else before)
        if self.following and self.chosen is not None and self.chosen != before:
            if before is not None and separation(before, self.chosen) > _CUT:
                self.camera = Camera.at(self.chosen, self.camera.rotation, self.camera.zoom)
            self._chase(self.chosen, max(_FOLLOWING, min(pace * 2.2, 200.0)))

    def follow(self, on: bool) -> None:
        """Start or stop following."""
        self.following, self._flight = on, None
        if on and self.chosen is not None:
            self._chase(self.chosen, 2 * _FOLLOWING)

    def pick(self, direction: int) -> None:
        """Follow the next locomotive, or the one before."""
        now = None if self.chosen is None else _nearest(self.locomotives, self.chosen)
        if now is not None:
            place = self.locomotives.index(now) + (direction if self.following else 0)
            self.chosen = self.locomotives[place % len(self.locomotives)]
        self.follow(True)

    def fly(self, target: Cell | Camera) -> None:
        """Glide to a cell or to a view, and stay there."""
        self.following, self._flight = False, Flight(target)

    def hold(self, camera: Camera) -> None:
        """Put the camera where the user's hand has taken it."""
        self.camera, self.following, self._flight = camera, False, None

    def nudge(self, change: Callable[[Camera], Camera]) -> None:
        """Glide to a change of the view that it is heading for, so that presses add up."""
        heading = self._flight.target if self._flight else None
        goal = change(heading if isinstance(heading, Camera) else self.camera)
        if self._flight and isinstance(heading, Camera):
            self._flight.target = goal
        else:
            self.fly(goal)

    def adjust(self, change: Callable[[Camera], Camera]) -> None:
        """Turn or zoom, without ending a chase or a glide to a cell."""
        if self.following or (self._flight and not isinstance(self._flight.target, Camera)):
            self.camera = change(self.camera)
        else:
            self.nudge(change)

    def tick(self, seconds: float) -> None:
        """Move on."""
        if self._flight:
            self.camera = self._flight.advance(self.camera, seconds)
            if self._flight.arrived:
                self._flight = None

    def _chase(self, cell: Cell, stiffness: float) -> None:
        self._flight = self._flight or Flight(cell)
        self._flight.target, self._flight.stiffness = cell, stiffness


def _nearest(cells: list[Cell], to: Cell) -> Cell | None:
    return nearest(cells, to, _MOST_COMPARED) if cells else None
