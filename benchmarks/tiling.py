"""One picture of the pentagrid from nothing, beside hypertiling's if that is installed."""

from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from time import perf_counter

import pygame

from benchmarks.report import Figure
from benchmarks.scenes import ring
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.surroundings import template
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.disc.view import DiscView

_LAYERS = 6  # the first of hypertiling's layers that reaches cells of 2 pixels all round


def run() -> Iterator[Figure]:
    def ours() -> DiscView:
        template.cache_clear()
        view = DiscView(ScenarioRun(ring(1)), Camera())
        view.rect = pygame.Rect(0, 0, 1000, 1000)
        view.update()
        return view

    yield _best(f"Pentagrid, {len(ours().picture().tiles):,} cells, arcs, filled", ours)
    if not find_spec("hypertiling"):
        print("  (hypertiling is not installed)")
        return
    import_module("matplotlib").use("agg")
    pyplot = import_module("matplotlib.pyplot")
    hypertiling = import_module("hypertiling")
    plot = import_module("hypertiling.graphics.plot")

    def theirs(draw: Callable[[object], object]) -> None:
        draw(hypertiling.HyperbolicTiling(5, 4, _LAYERS))
        figure = pyplot.gcf()
        figure.set_dpi(1000 / figure.get_figwidth())
        figure.canvas.draw()
        pyplot.close(figure)

    name = f"hypertiling, {len(hypertiling.HyperbolicTiling(5, 4, _LAYERS)):,} cells"
    yield _best(f"{name}, straight sides", lambda: theirs(plot.plot_tiling))
    yield _best(f"{name}, arcs, unfilled", lambda: theirs(plot.plot_geodesic))


def _best(name: str, work: Callable[[], object]) -> Figure:
    times = []
    for _ in range(3):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return Figure(f"{name}: best of 3", 1000 * min(times), "ms")
