"""Programs: opening and computing, as whole commands from start to exit."""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Iterator

from benchmarks.report import Figure
from pentagrid.scenario.read.programs import load_program


def _command(*words: str) -> tuple[float, dict[str, object]]:
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "pentagrid", *words, "--json"], capture_output=True, check=True
    )
    return time.perf_counter() - start, json.loads(done.stdout)


def _compute(name: str, settings: str, expected: dict[str, int]) -> float:
    seconds, answer = _command("compute", name, "--set", *settings.split())
    if answer["registers"] != expected:
        raise RuntimeError(f"{name} gave {answer['registers']}")
    return seconds


def _laying(moves: int) -> float:
    """A program that moves each of four registers into the next, over and over."""
    lines = (
        f"n{k}: dec R{k % 4} else n{k + 1}\ninc R{(k + 1) % 4}\ngoto n{k}\n" for k in range(moves)
    )
    start = time.perf_counter()
    load_program("".join(lines) + f"n{moves}:", "moves", {})
    return time.perf_counter() - start


def run() -> Iterator[Figure]:
    yield Figure("X := Y opens", _command("run", "copy", "--radius", "6")[0], "s", at_most=3)
    copy = _compute("copy", "Y=3", {"X": 3, "Y": 3, "Z": 0})
    yield Figure("X := Y with Y = 3", copy, "s", at_most=5)
    product = _compute("multiply", "X=3 Y=4", {"X": 0, "Y": 4, "Z": 12, "T": 0})
    yield Figure("3 x 4", product, "s", at_most=30)
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 1e6
    yield Figure("3 x 4, peak memory", peak, "MB", at_most=1000)
    product = _compute("multiply", "X=7 Y=8", {"X": 0, "Y": 8, "Z": 56, "T": 0})
    yield Figure("7 x 8", product, "s")
    _laying(1)  # the tiles and the unit are laid once
    for moves in (3, 30):
        yield Figure(f"laying {3 * moves} instructions", _laying(moves), "s")
