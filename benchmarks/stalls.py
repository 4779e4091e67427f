"""The longest frame, while large things open and run."""

import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.report import Figure
from benchmarks.window import FRAME, open_app, timed
from pentagrid.scenario.opening import open_scenario
from pentagrid.window.app import App
from pentagrid.window.main import share_interpreter

_BUNDLED = ("flip-flop", "memory-switch", "register-unit", "is-prime", "life-growth")
_FILES = {
    "100-lines.rm": "".join(f"a{k}: inc R{k // 10}\ndec R{k // 10} else a{k}\n" for k in range(50)),
    "100000-cells.toml": f"format = 1\ncells.blue = {[f'{n}(1)' for n in range(1, 100_001)]}",
}


def _longest(app: App, going: Callable[[], object], seconds: float = 0) -> float:
    """Frames at the window's pace, for so long and then until `going` gives nothing."""
    end = time.perf_counter() + seconds
    longest = 0.0
    while time.perf_counter() < end or going():
        took = timed(app)
        longest = max(longest, took)
        time.sleep(max(0.0, FRAME - took / 1000))
    return longest


def _trial(app: App, source: str) -> Iterator[Figure]:
    model = app.model
    clock = app.model.playback
    name = Path(source).stem
    model.file.open(source)
    opening = _longest(app, lambda: model.jobs, FRAME)
    if model.scenario.source != source:
        raise RuntimeError(model.notices.message)
    yield Figure(f"{name}: opening", opening, "ms", at_most=100)
    model.guide.start()
    yield Figure(f"{name}: guided", _longest(app, bool, 3), "ms", at_most=100)
    clock.change_speed(99)
    yield Figure(f"{name}: top speed", _longest(app, bool, 3), "ms", at_most=100)
    start = time.perf_counter()
    clock.step(-1)
    back = max((time.perf_counter() - start) * 1000, _longest(app, bool, 0.5))
    yield Figure(f"{name}: a step back", back, "ms", at_most=100)
    clock.change_speed(-10)


def run() -> Iterator[Figure]:
    share_interpreter()
    app = open_app(open_scenario("tour"), (700, 700), panels=True)
    with tempfile.TemporaryDirectory() as folder:
        for name, text in _FILES.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        for source in (*_BUNDLED, *(str(Path(folder, name)) for name in _FILES)):
            yield from _trial(app, source)
    for source in ("tour", "is-prime"):
        app.model.file.open(source)
        _longest(app, lambda: app.model.jobs, FRAME)
        for name in [name for name, panel in app.controls.dock.panels.items() if panel.available()]:
            app.controls.dock.show(name)
            yield Figure(f"{source}: the panel {name}", _longest(app, bool, 0.7), "ms", at_most=100)
