"""A growing soup: the bundled `life-growth`, which is B2/S23 on the heptagrid.

The plain stepper keeps a set of cells, and counts the neighbours of each in a dictionary.
"""

import resource
from collections import Counter
from collections.abc import Iterator
from statistics import median
from time import perf_counter

from benchmarks.report import Figure, peak_megabytes
from benchmarks.window import dragging, open_app, timed
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun


def _plain_step(cells: set[Cell], tiling: Tiling) -> set[Cell]:
    counts = Counter(other for cell in cells for other in tiling.sides(cell))
    return {cell for cell, count in counts.items() if count == 2 or (count == 3 and cell in cells)}


def _grown(population: int) -> tuple[ScenarioRun, float]:
    start = perf_counter()
    simulation = ScenarioRun(open_scenario("life-growth"))
    while (simulation.population() or 0) < population:
        simulation.advance()
    return simulation, perf_counter() - start


def run() -> Iterator[Figure]:
    yield Figure("growing to 20,000 cells", _grown(20_000)[1], "s")
    simulation, _ = _grown(100_000)
    cells = set(simulation.cells())
    start = perf_counter()
    expected = _plain_step(cells, simulation.automaton.tiling)
    middle = perf_counter()
    simulation.advance()
    ours = perf_counter() - middle
    plain = middle - start
    if expected != set(simulation.cells()):
        raise RuntimeError("the two steppers disagree")
    yield Figure(f"a step of {len(cells):,} cells", ours * 1000, "ms")
    yield Figure("against the plain stepper", plain / ours, "times", at_least=10)
    simulation, seconds = _grown(1_000_000)
    yield Figure(f"growing to {simulation.population():,} cells", seconds, "s", at_most=15)
    yield Figure(
        "peak memory", peak_megabytes(resource.getrusage(resource.RUSAGE_SELF)), "MB", at_most=2000
    )
    app = open_app(simulation.scenario)
    app.model.load(simulation, keep_view=True, running=False)
    yield Figure("dragging among them: median", median(dragging(app, 300)), "ms", at_most=16)
    step = simulation.step + 1
    times = []
    app.model.playback.step(1)
    while simulation.step < step:
        times.append(timed(app))
    yield Figure("the longest frame while the next step is computed", max(times), "ms", at_most=250)
