"""Frames of the window, with a disc of 1000 x 1000 pixels."""

from collections.abc import Iterator
from statistics import median, quantiles

from benchmarks.report import Figure
from benchmarks.scenes import cell_out, ring
from benchmarks.window import dragging, following, frame_figures, open_app, timed
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import OVERLAYS, View
from pentagrid.scenario.opening import open_scenario


def run() -> Iterator[Figure]:
    yield from _still()
    for number, size in ((1, "10"), (8, "108,640")):
        for distance, place in ((0, "origin"), (1000, "1,000 out")):
            app = open_app(ring(number, cell_out(distance)))
            yield from frame_figures(f"following, {size} cells, {place}", following(app))
            yield from frame_figures(f"dragging, {size} cells, {place}", dragging(app))
            del app
    app = open_app(open_scenario(catalogue.default()), panels=True)
    yield from frame_figures("following, the default scenario and panel", following(app))
    app.model.appearance.overlays = frozenset(OVERLAYS)
    yield from frame_figures("dragging, every overlay on", dragging(app, 300))
    app.model.appearance.overlays = View.overlays
    for name in list(PROJECTIONS)[1:]:
        app.model.appearance.projection = PROJECTIONS[name]
        yield Figure(f"dragging, {name}: median", median(dragging(app, 200)), "ms", at_most=33)
    app = open_app(ring(3, cell_out(10_000)))
    yield from frame_figures("dragging, 150 cells, 10,000 out", dragging(app, 300), targets=False)
    app = open_app(ring(3), (2560, 1440))
    yield from frame_figures("dragging, 2560 x 1440", dragging(app, 300), targets=False)


def _still() -> Iterator[Figure]:
    """The locomotive circles through the middle, where cells are largest, a step each frame."""
    app = open_app(ring(1))
    app.model.playback.pause()
    app.model.camera.hold(app.model.camera.current.rotated(1))
    timed(app)
    yield Figure("cells drawn", len(app.disc.picture().tiles), "cells", at_least=1500)
    app.model.playback.toggle()
    app.model.playback.speed = 64
    times = [timed(app, seconds=1 / 64) for _ in range(600)]
    if app.model.simulation.step != 600:
        raise RuntimeError(f"600 steps were due, and {app.model.simulation.step} were taken")
    yield Figure("still camera, a step each frame: median", median(times), "ms", at_most=4)
    slow = quantiles(times, n=100)[-1]
    yield Figure("still camera, a step each frame: 99th percentile", slow, "ms", at_most=4)
