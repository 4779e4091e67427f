"""Small patterns: a census of soups under B2/S34 on the heptagrid, and gliders that go far.

The census is the whole command, with the start of its processes, on two cores.
"""

import subprocess
import sys
from collections.abc import Iterator
from time import perf_counter

from benchmarks.report import Figure
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun

_SOUPS = 10_000
_STEPS = 2000


def run() -> Iterator[Figure]:
    line = f"-m pentagrid census life-glider --soups {_SOUPS} --radius 2 --percent 40 --jobs 2"
    start = perf_counter()
    subprocess.run([sys.executable, *line.split()], check=True, capture_output=True)
    yield Figure("soups named", _SOUPS / (perf_counter() - start), "a second", at_least=1000)
    times = []
    ends = []
    for leaps in (True, False):
        simulation = ScenarioRun(open_scenario("life-four-gliders"), leaps)
        start = perf_counter()
        simulation.advance(_STEPS)
        times.append(perf_counter() - start)
        ends.append(simulation.cells())
    if ends[0] != ends[1]:
        raise RuntimeError("leaping and stepping disagree")
    yield Figure(f"four gliders, {_STEPS:,} steps", times[0], "s")
    yield Figure("against stepping them", times[1] / times[0], "times")
