"""An edit among 5,000 cells, or on the schematic, from the click until the window shows it."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

import pygame

from benchmarks.report import Figure
from benchmarks.scenes import ring
from benchmarks.window import FRAME, open_app, timed
from pentagrid.geometry.cells import cell_at, cell_name
from pentagrid.geometry.placement import Placement
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.opening import open_scenario
from pentagrid.window.editor.schematic.panel import SchematicPanel
from pentagrid.window.editor.tool import Tool
from pentagrid.window.main import share_interpreter
from pentagrid.window.model.window_model import WindowModel


def _paint(model: WindowModel, k: int) -> None:
    model.paint({k + 1: 1 + k % 2})


def _place(model: WindowModel, k: int) -> None:
    DiscEdits(model.file.document).place_part("fork", Placement(cell_at(10**30 + 10**20 * k, 1)))
    model.show_edits()


def _editing(text: str, edit: Callable[[WindowModel, int], None]) -> tuple[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scene.toml")
        path.write_text(f"format = 1\n{text}", encoding="utf-8")
        app = open_app(open_scenario(str(path)))
        times = []
        for k in range(15):
            start = perf_counter()
            edit(app.model, k)
            times.append((perf_counter() - start) * 1000 + timed(app))
        app.model.file.discard()
    return len(app.model.simulation.cells()), median(times)


def _on_the_schematic(source: str, hurried: bool, target: int = 50) -> Iterator[Figure]:
    """Edits each after the last is laid and checked; or `hurried`, a quarter of a second apart."""
    share_interpreter()
    name = Path(source).stem
    app = open_app(open_scenario(source))
    app.controls.actions["wiring"].run()
    timed(app)
    panel = app.controls.dock.panels["schematic"]
    assert isinstance(panel, SchematicPanel)
    editor = panel.editor
    times = []

    def wire() -> None:
        *_, one, other = editor.wiring.pins.values()
        editor.join(one[-1], other[0])

    add = partial(editor.add_kind, "toggle")
    for edit in (add, *3 * (add, editor.flip, wire, editor.probe)):
        rested = perf_counter() + 0.25
        while perf_counter() < rested or (app.model.jobs and not hurried):
            timed(app)
            sleep(FRAME)
        app.controls.calls.append(edit)  # as a button does
        times.append(timed(app, [pygame.Event(pygame.USEREVENT)]))  # without one, nothing is drawn
    start = perf_counter()
    while not editor.is_laid:
        timed(app)
        sleep(FRAME)
    followed = perf_counter() - start
    while app.model.jobs:  # or they would slow the next case
        timed(app)
        sleep(FRAME)
    app.model.file.discard()
    yield Figure(
        f"{'a hurried' if hurried else 'an'} edit on the schematic of {name}: median",
        median(times),
        "ms",
        at_most=target,
    )
    yield Figure("  the slowest", max(times), "ms", at_most=2 * target)
    yield Figure("  until the disc follows the last", followed, "s")


def _pasting() -> Figure:
    """Four gliders that have flown thousands of cells apart, following the pointer."""
    app = open_app(open_scenario("life-four-gliders"))
    model = app.model
    model.playback.seek(5_000)
    while model.playback.busy:
        timed(app)
    for command in ("select-all", "copy", "paste"):
        app.controls.actions[command].run()
    tool = model.selection.tool
    assert isinstance(tool, Tool)
    times = []
    for cell in range(15):
        start = perf_counter()
        tool.preview(cell)
        times.append((perf_counter() - start) * 1000)
    label = "the preview of a paste of life-four-gliders at step 5,000: median"
    return Figure(label, median(times), "ms", at_most=16)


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
    yield _pasting()
    for name in ("toggle", "counter", "one-bit"):
        for hurried in (False, True):
            yield from _on_the_schematic(name, hurried)
    parts = "".join(f'c{k} = "controller"\n' for k in range(100))
    wires = "".join(f'c{k}.out = "c{k + 1}.in"\n' for k in range(99))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "100-boxes.toml")
        path.write_text(f"format = 1\n[parts]\n{parts}[wires]\n{wires}", encoding="utf-8")
        yield from _on_the_schematic(str(path), hurried=True, target=100)
