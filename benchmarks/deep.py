"""Frames of the window deep inside a program's machine, with its panels open."""

from collections.abc import Iterator

from benchmarks.report import Figure
from benchmarks.window import dragging, following, frame_figures, open_app, timed
from pentagrid.geometry.cells import level
from pentagrid.scenario.opening import open_scenario

_INSTRUCTIONS = 12


def run() -> Iterator[Figure]:
    for program in ("copy", "multiply"):
        app = open_app(open_scenario(program), panels=True)
        simulation = app.model.simulation
        deepest = (0, 0)
        for _ in range(_INSTRUCTIONS):
            while (event := simulation.next_event()) and event.kind != "instruction":
                deepest = max(deepest, (level(simulation.locomotives()[0]), simulation.step))
        app.model.playback.seek(deepest[1])
        app.model.following.pick(0)
        while app.model.playback.busy or app.model.camera.moving:
            timed(app)
        yield Figure(f"{program}: the deepest part reached", deepest[0], "cells")
        app.model.playback.toggle()
        yield from frame_figures(f"{program}: following from there", following(app))
        yield from frame_figures(f"{program}: dragging", dragging(app))
