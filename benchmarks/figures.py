"""Exports: the default PDF from the command line, and how the cost grows with the size."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.report import Figure
from pentagrid.api import open_scenario
from pentagrid.figures.export import export


def _seconds(work: Callable[[], object], runs: int) -> float:
    """The median by the clock, after one run that fills the caches."""
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times[1:])


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scenario in ("doubler", "tour"):
            pdf = folder / f"{scenario}.pdf"
            words = [sys.executable, "-m", "pentagrid", "figure", scenario, "-o", str(pdf)]
            seconds = _seconds(partial(subprocess.run, words, check=True), 5)
            yield Figure(f"default PDF of {scenario}, the whole command", seconds, "s", at_most=1.5)
            yield Figure("  its size", pdf.stat().st_size / 1000, "kB", at_most=300)
        loop = open_scenario("loop-1-clockwise-simple")
        pairs: list[tuple[str, str, dict[str, object], dict[str, object]]] = [
            ("GIF, 200 frames against 20", "gif", {"steps": "1-20"}, {"steps": "1-200"}),
            ("PNG, 40 million pixels against 4", "png", {"dpi": 571}, {"dpi": 1805}),
            (
                "PDF, 100 discs against 10",
                "pdf",
                {"steps": "1-10", "columns": 10},
                {"steps": "1-100", "columns": 10},
            ),
        ]
        for what, form, *sizes in pairs:
            small, large = (
                _seconds(partial(export, loop, folder / f"a.{form}", given), 1) for given in sizes
            )
            yield Figure(what, large / small, "x time", at_most=12)
