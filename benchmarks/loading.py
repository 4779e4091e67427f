"""How the cost of opening a scenario grows with its size.

Each kind of file is opened and set in motion at two sizes. Growth is the ratio of the costs,
scaled to a tenfold difference in size. Each is measured in a new process, as processor time and
the rise in peak resident memory.
"""

import resource
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.report import Figure, peak_megabytes
from benchmarks.scenes import ring
from pentagrid.geometry.cells import cell_at, cell_name
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

_ABOUT_TENFOLD = 15


def _track(turns: str) -> str:
    return f'[[track]]\nstart = ["1(1)", "0(0)"]\nturns = "{turns}"'


def _ring(cells: int) -> str:
    railway = ring({7_800: 6, 108_640: 8}[cells]).railway
    assert isinstance(railway, ListedRailway)
    return _track(railway.tracks[0].turns)


def _raw(cells: int) -> str:
    return f"cells.blue = {[cell_name(7 * k) for k in range(cells)]}"


def _parts(parts: int) -> str:
    places = (cell_name(cell_at(10**12 + 10**8 * k, 1)) for k in range(parts))
    return "".join(
        f'parts.p{k} = {{ kind = "fork", at = "{at}" }}\n' for k, at in enumerate(places)
    )


def _straight(cells: int) -> str:
    return _track("2" * cells)


#: What is counted, the file of a size, the two sizes, and the most that growth should be.
_KINDS: list[tuple[str, Callable[[int], str], int, int, float | None]] = [
    ("cells of a ring", _ring, 7_800, 108_640, _ABOUT_TENFOLD),
    ("raw cells", _raw, 10_000, 100_000, _ABOUT_TENFOLD),
    ("placed parts", _parts, 200, 2_000, _ABOUT_TENFOLD),
    # The names of a straight track's cells grow with its length, so its size is quadratic.
    ("cells of a straight track", _straight, 1_000, 10_000, None),
]


def _peak() -> float:
    return peak_megabytes(resource.getrusage(resource.RUSAGE_SELF))


def _cost(text: str) -> tuple[float, float]:
    """Seconds and megabytes, beyond those of an empty scenario."""
    ScenarioRun(load_scenario("format = 1", "empty"))
    start = time.process_time()
    floor = _peak()
    ScenarioRun(load_scenario(text, "benchmark"))
    return time.process_time() - start, _peak() - floor


def run() -> Iterator[Figure]:
    # A spawned process would inherit the peak of this one.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as fresh:
        for what, make, small, large, target in _KINDS:
            less, more = fresh.map(_cost, [f"format = 1\n{make(size)}" for size in (small, large)])
            for k, (cost, unit) in enumerate((("time", "s"), ("memory", "MB"))):
                most = 4 if (make, cost) == (_ring, "time") else None
                yield Figure(f"{large:,} {what}: {cost}", more[k], unit, at_most=most)
                growth = more[k] / less[k] * 10 * small / large
                yield Figure(f"  growth from {small:,}", growth, "times", at_most=target)
