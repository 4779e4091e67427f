"""The real window, with a disc 1000 pixels square, and a hand and a stopwatch to try it with."""

import cmath
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from statistics import median, quantiles
from time import perf_counter

import pygame

from benchmarks.report import Figure
from pentagrid.scenario.model import Scenario
from pentagrid.window.app import App
from pentagrid.window.ui.screen import Screen

SIDE = 1000
FRAME = 1 / 60


def choose_display() -> str:
    """Fall back on SDL's dummy display where there is no other, and say which is in use."""
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
    return os.environ.get("SDL_VIDEODRIVER", "the system's")


@cache
def _screen() -> Screen:
    print(f"  (display: {choose_display()})")
    return Screen.open((SIDE, SIDE))


def open_app(scenario: Scenario, size: tuple[int, int] = (SIDE, SIDE), panels: bool = False) -> App:
    """A running window, grown until the room for the disc has this size."""
    app = App(scenario, _screen())
    app.model.guide.stop()
    app.controls.dock.hidden = not panels
    for _ in range(30):  # panels take their share of each enlargement
        app.frame(pygame.event.get(), 0)
        lack = pygame.Vector2(size) - app.controls.layout.disc.size
        if not lack:
            return app
        width, height = lack / app.controls.screen.ratio + app.controls.screen.window.size
        app.controls.screen.window.size = round(width), round(height)
        app.controls.resized()
    raise RuntimeError(
        f"the disc got {app.controls.layout.disc.size}, not {size}: is the screen too small?"
    )


def timed(app: App, events: Iterable[pygame.Event] = (), seconds: float = FRAME) -> float:
    """Milliseconds of one whole frame: events, stepping, drawing, widgets and presenting."""
    start = perf_counter()
    app.frame([*pygame.event.get(), *events], seconds)
    return (perf_counter() - start) * 1000


def mouse(app: App, kind: int, point: complex) -> pygame.Event:
    """An event of the left button, at a point of the disc."""
    radius = app.disc.canvas.radius
    x, y = app.controls.layout.disc.center
    pos = round(x + radius * point.real), round(y - radius * point.imag)
    return pygame.Event(kind, pos=pos, button=1, rel=(0, 0), buttons=(1, 0, 0))


def dragging(app: App, frames: int = 600) -> list[float]:
    """The pointer grabs the middle and swings round it at about 1,500 pixels a second."""
    timed(app, [mouse(app, pygame.MOUSEBUTTONDOWN, 0j)])
    swing = [cmath.rect(0.6 + 0.25 * cmath.sin(k / 17).real, k / 12) for k in range(frames)]
    times = [timed(app, [mouse(app, pygame.MOUSEMOTION, point)]) for point in swing]
    timed(app, [mouse(app, pygame.MOUSEBUTTONUP, swing[-1])])
    return times


def following(app: App, frames: int = 600) -> list[float]:
    """The camera follows the locomotive at the default speed."""
    app.model.following.pick(0)
    return [timed(app) for _ in range(frames)]


def frame_figures(name: str, times: list[float], targets: bool = True) -> Iterator[Figure]:
    """The median frame and the 99th percentile."""
    yield Figure(f"{name}: median", median(times), "ms", at_most=16 if targets else None)
    slow = quantiles(times, n=100, method="inclusive")[-1]
    yield Figure(f"{name}: 99th percentile", slow, "ms", at_most=33 if targets else None)
