"""Frames of the window, beside those of earlier releases in the same run.

Each release is taken from the repository's history, and timed by its own benchmark code in a
process of its own. They take turns, so that a busy spell of the machine falls on all alike.
"""

import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from os import environ
from pathlib import Path

from benchmarks.report import Figure

_ROOT = Path(__file__).parent.parent
_RELEASES = {"1.1": "ee3326f", "1.2": "7019d56"}
_ROUNDS = 5
# It uses only what the benchmarks of every release have.
_TIMING = """
from statistics import median
from benchmarks import smooth, window

still = next(figure for figure in smooth._still() if "median" in figure.name)
app = window.open_app(smooth.open_scenario("tour"), panels=True)
print(median(window.following(app)), still.value)
"""


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        try:
            trees = {name: _unpacked(commit, Path(folder)) for name, commit in _RELEASES.items()}
        except (OSError, subprocess.CalledProcessError):
            print("  (not measured: it needs git, and the repository's history)")
            return
        trees["now"] = _ROOT
        following: dict[str, float] = {}
        still: dict[str, float] = {}
        for _ in range(_ROUNDS):
            for name, tree in trees.items():
                frame, step = _timed(tree)
                following[name] = min(frame, following.get(name, frame))
                still[name] = min(step, still.get(name, step))
    for name in trees:
        yield Figure(f"{name}: a frame of the default scene, following", following[name], "ms")
        yield Figure(f"{name}: a step under a still camera", still[name], "ms")
    yield Figure("following, against 1.2", following["now"] / following["1.2"], "times", 0.67)
    yield Figure("a still camera, against 1.1", still["now"] / still["1.1"], "times", 1)


def _unpacked(commit: str, folder: Path) -> Path:
    """A folder from which Python imports a release's `pentagrid` and its `benchmarks`."""
    archive = subprocess.run(["git", "archive", commit], cwd=_ROOT, capture_output=True, check=True)
    tree = folder / commit
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tree, filter="data")
    package = (tree / "app").rename(tree / "pentagrid")
    for name in ("assets", "geometry", "scenarios"):
        shutil.move(tree / name, package)
    return tree


def _timed(tree: Path) -> tuple[float, float]:
    """The median frame while following, and that of a step under a still camera."""
    variables = {**environ, "PYTHONPATH": str(tree)}
    command = [sys.executable, "-c", _TIMING]
    printed = subprocess.check_output(command, cwd=tree, env=variables, text=True)
    frame, step = printed.split()[-2:]
    return float(frame), float(step)
