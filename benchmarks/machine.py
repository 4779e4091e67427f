"""Programs: opening and computing, as whole commands from start to exit."""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.report import Figure


def _command(*words: str) -> tuple[float, dict[str, Any]]:
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "pentagrid", *words, "--json"], capture_output=True, check=True
    )
    return time.perf_counter() - start, json.loads(done.stdout)


def _compute(name: str, settings: str, expected: dict[str, int], *more: str) -> tuple[float, int]:
    """The seconds, and the instructions carried out."""
    seconds, answer = _command("compute", name, "--set", *settings.split(), *more)
    if not expected.items() <= answer["registers"].items():
        raise RuntimeError(f"{name} gave {answer['registers']}")
    return seconds, answer["instructions"]


def _opening(text: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.rm")
        path.write_text(text, encoding="utf-8")
        return _command("run", str(path), "--radius", "0")[0]


def run() -> Iterator[Figure]:
    yield Figure("X := Y opens", _command("run", "copy", "--radius", "6")[0], "s", at_most=3)
    yield Figure("X := Y with Y = 3", _compute("copy", "Y=3", {"X": 3})[0], "s", at_most=5)
    yield Figure("3 x 4", _compute("multiply", "X=3 Y=4", {"Z": 12})[0], "s", at_most=30)
    six = _compute("factorial", "N=6", {"F": 720})[0]
    yield Figure("6!", six, "s", at_most=3)
    in_two_states = _compute("factorial", "N=6", {"F": 720}, "--kit", "two-states")[0]
    yield Figure(
        "6! in two states, against the paper's kit", in_two_states / six, "times", at_most=2
    )
    yield Figure("8!", _compute("factorial", "N=8", {"F": 40_320})[0], "s")
    yield Figure("is 211 prime", _compute("is-prime", "N=211", {"Prime": 1})[0], "s")
    rates = []
    for values, name, settings, expected in (
        ("ten", "multiply", "X=4000 Y=10", {"Z": 40_000}),
        ("a million", "add", "X=1000000 Y=100000", {"X": 1_100_000}),
    ):
        seconds, count = _compute(name, settings, expected)
        rates.append(count / seconds)
        yield Figure(f"instructions, with values of {values}", rates[-1], "a second", at_least=1e4)
    yield Figure("the one against the other", rates[0] / rates[1], "times", at_most=2, at_least=0.5)
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 1e6
    yield Figure("peak memory of all those", peak, "MB", at_most=300)
    # It moves each of four registers into the next, over and over.
    moves = (
        f"n{k}: dec R{k % 4} else n{k + 1}\ninc R{(k + 1) % 4}\ngoto n{k}\n" for k in range(30)
    )
    yield Figure("90 instructions open", _opening("".join(moves) + "n30:"), "s", at_most=2)
    paper = "--construction", "paper"
    opens = _command("run", "copy", "--radius", "6", *paper)[0]
    yield Figure("the paper's construction: X := Y opens", opens, "s", at_most=5)
    copies = _compute("copy", "Y=3", {"X": 3}, *paper)[0]
    yield Figure("the paper's construction: X := Y with Y = 3", copies, "s", at_most=10)
    seconds, count = _compute("add", "X=1000000 Y=100000", {"X": 1_100_000}, *paper)
    yield Figure(
        "the paper's construction: instructions", count / seconds, "a second", at_least=1e4
    )
