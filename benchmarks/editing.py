"""An edit in a scene of 5,000 cells, from the click until the window shows it."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from time import perf_counter

from benchmarks.report import Figure
from benchmarks.scenes import ring
from benchmarks.window import open_app, timed
from pentagrid.api import open_scenario
from pentagrid.geometry.cells import cell_at, cell_name
from pentagrid.geometry.placement import Placement
from pentagrid.window.model.state import WindowModel


def _paint(model: WindowModel, k: int) -> None:
    model.paint({k + 1: 1 + k % 2})


def _place(model: WindowModel, k: int) -> None:
    model.file.document.place_part("fork", Placement(cell_at(10**30 + 10**20 * k, 1)))
    model.show_edits()


def _editing(text: str, edit: Callable[[WindowModel, int], None]) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "scene.toml")).write_text(f"format = 1\n{text}", encoding="utf-8")
        app, times = open_app(open_scenario(str(path))), []
        for k in range(15):
            start = perf_counter()
            edit(app.model, k)
            times.append((perf_counter() - start) * 1000 + timed(app))
        app.model.file.discard()
    return len(app.model.simulation.cells()), median(times)


def run() -> Iterator[Figure]:
    pieces = ring(5).railway.pieces
    assert pieces
    track = f'[[track]]\nstart = ["999(1)", "2615(1)"]\nturns = "{pieces.tracks[0].turns}"\n'
    track += f'[[track]]\nstart = ["777(3)", "2034(3)"]\nturns = "{pieces.tracks[0].turns[:960]}"\n'
    track += '[locomotives]\nsimple = ["2615(1)"]'
    raw = f"[cells]\nblue = {[cell_name(100 + 7 * k) for k in range(5000)]}"
    for name, text in (("track", track), ("raw cells", raw)):
        for what, edit in (("painting a cell", _paint), ("placing a part", _place)):
            cells, took = _editing(text, edit)
            yield Figure(f"{what}, among {cells:,} of {name}: median", took, "ms", at_most=50)
