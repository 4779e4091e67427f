"""The guided run in the window, the schematic's discs, and films."""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.report import Figure, peak_megabytes
from benchmarks.window import frame_figures, open_app, timed
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.window.editor.schematic.panel import SchematicPanel

# A tree of forks under a feed, which keeps several of them busy at any time.
_FORKS = "\n".join(
    [
        "format = 1",
        'locomotives.simple = "f0.in"',
        'wires.f0 = { left = "f0.in", right = "f1.in" }',
        *(f'parts.f{k} = "fork"' for k in range(30)),
        *(
            f'wires.f{k} = {{ left = "f{2 * k}.in", right = "f{2 * k + 1}.in" }}'
            for k in range(1, 15)
        ),
    ]
)


def _discs() -> Iterator[Figure]:
    app = open_app(load_scenario(_FORKS, "forks"), (1500, 1000))
    dock = app.controls.dock
    dock.show("schematic")
    timed(app)
    panel = dock.panels["schematic"]
    assert isinstance(panel, SchematicPanel)
    dock.close("about")
    dock.enlarge()
    timed(app)
    while not panel.view.schematic.discs:
        panel.view.zoom(1.5)
        timed(app)  # a large drawing is routed by a job
    panel.view.show_all()
    timed(app)
    times = [timed(app) for _ in range(600)]
    assert panel.discs
    yield Figure("discs in sight", len(panel.discs.by_part), "discs", at_least=30)
    yield Figure("a frame with them: median", median(times), "ms", at_most=16)
    app.model.playback.pause()
    steps = []
    for _ in range(100):
        app.model.playback.step(1)
        steps.append(timed(app))
    yield Figure("a frame in which they take a step: median", median(steps), "ms", at_most=16)


def _film(seconds: int) -> tuple[float, float]:
    """The seconds that it takes, and the peak memory of the largest process so far."""
    with tempfile.TemporaryDirectory() as folder:
        words = "film", "multiply", "--seconds", str(seconds), "-o", Path(folder, "a.mp4")
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "pentagrid", *words], check=True, capture_output=True)
    return time.perf_counter() - start, peak_megabytes(resource.getrusage(resource.RUSAGE_CHILDREN))


def run() -> Iterator[Figure]:
    _, less = _film(30)
    took, more = _film(120)
    yield Figure("720p at 30 a second, against its playing time", took / 120, "times", at_most=2)
    yield Figure("peak memory for 120 s of film", more, "MB")
    yield Figure("  against 30 s", more / less, "times", at_most=1.2)
    for name in ("tour", "multiply"):
        app = open_app(open_scenario(name), panels=True)
        app.model.guide.start()
        yield from frame_figures(f"guided, {name}", [timed(app) for _ in range(2400)])
    yield from _discs()
