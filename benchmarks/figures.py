"""Exports: the default PDF from the command line, and how the cost grows with the size.

Each figure is of the whole command, start-up included, in a process of its own.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.report import Figure, peak_megabytes

#: What grows tenfold, the file, and the options at the two sizes.
_GROWTH = [
    ("a GIF of 400 frames", "a.gif", "--steps 1-40", "--steps 1-400"),
    ("a PNG of 100 million pixels", "a.png", "--dpi 902", "--dpi 2852"),
    ("a PDF of 400 discs", "a.pdf", "--columns 10 --steps 1-40", "--columns 10 --steps 1-400"),
]


class _Cost(NamedTuple):
    clock: float
    processor: float
    megabytes: float


def _cost(scenario: str, path: Path, options: str = "") -> _Cost:
    words = [sys.executable, "-m", "pentagrid", "figure", scenario, "-o", str(path)]
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(words[0], words + options.split(), os.environ), 0)
    if status:
        raise RuntimeError(f"the export of {scenario} failed")
    memory = peak_megabytes(usage)
    return _Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, memory)


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        pdf = Path(name) / "a.pdf"
        # The first run, which fills the caches, is left out.
        costs = [_cost("tour", pdf) for _ in range(6)][1:]
        clock = median(cost.clock for cost in costs)
        yield Figure("the default PDF of the tour, by the clock", clock, "s", at_most=1.5)
        yield Figure("  processor time", median(cost.processor for cost in costs), "s")
        yield Figure("  size", pdf.stat().st_size / 1000, "kB", at_most=300)
        for what, file, *sizes in _GROWTH:
            less, more = (_cost("loop-1-clockwise-simple", Path(name) / file, s) for s in sizes)
            yield Figure(f"{what}: processor time", more.processor, "s")
            yield Figure("  growth", more.processor / less.processor, "times", at_most=12)
            yield Figure(f"{what}: peak memory", more.megabytes, "MB")
            yield Figure("  growth", more.megabytes / less.megabytes, "times", at_most=12)
