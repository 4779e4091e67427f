"""Memory during ten minutes of dragging one way."""

import sys
from collections.abc import Iterator

import pygame

from benchmarks.report import Figure, peak_megabytes
from benchmarks.scenes import ring
from benchmarks.window import mouse, open_app, timed
from pentagrid.geometry.cells import level

_FRAMES = 10  # to a stroke of one second: the way of ten minutes, in a sixth of the frames


def run() -> Iterator[Figure]:
    if sys.platform == "win32":
        print("  (not measured on Windows)")
        return
    import resource

    app = open_app(ring(3))
    peaks = []
    for _minute in range(10):
        for _stroke in range(60):
            timed(app, [mouse(app, pygame.MOUSEBUTTONDOWN, 0.7)], 0)
            for k in range(1, _FRAMES + 1):
                timed(app, [mouse(app, pygame.MOUSEMOTION, 0.7 - 1.4 * k / _FRAMES)], 1 / _FRAMES)
            app.frame([mouse(app, pygame.MOUSEBUTTONUP, -0.7)], 0)
        peaks.append(peak_megabytes(resource.getrusage(resource.RUSAGE_SELF)))
    yield Figure("distance covered", level(app.disc.camera.cell), "cells", at_least=1000)
    yield Figure("peak memory after one minute", peaks[0], "MB")
    yield Figure("peak memory after ten", peaks[-1], "MB", at_most=round(1.2 * peaks[0]))
