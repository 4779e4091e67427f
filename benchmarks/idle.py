"""The `pentagrid` command itself: its first frame, and what it costs while paused."""

import json
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from statistics import median
from typing import TYPE_CHECKING

from benchmarks.report import Figure

if TYPE_CHECKING:
    import pygame

_SETTLE, _WATCH = 3.0, 10.0  # seconds


def run() -> Iterator[Figure]:
    from benchmarks.window import choose_display

    print(f"  (display: {choose_display()})")
    starts = [-time.time() + _launch(0)["first"] for _ in range(5)]
    yield Figure("from the command to the first frame, median of 5", median(starts), "s", at_most=1)
    paused = _launch(_WATCH)
    yield Figure("paused: processor time", 100 * paused["cpu"] / _WATCH, "%", at_most=1)
    yield Figure("paused: frames that drew anything", paused["drawn"], "frames", at_most=0)


def _launch(watch: float) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.idle", str(watch)]
    return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


def _observe(watch: float) -> None:
    """Be the command, looking over its shoulder at each frame. It is paused after the first."""
    from pentagrid.cli.main import main
    from pentagrid.window.app import App

    frame = App.frame
    seen = dict[str, float]()

    def observed(app: App, events: "Iterable[pygame.Event]", seconds: float) -> bool:
        drew = frame(app, events, seconds)
        if "first" not in seen:
            seen["first"] = time.time()
            app.model.playback.pause()
        waited = time.time() - seen["first"] - _SETTLE
        if waited < 0:
            seen.update(start=time.process_time(), drawn=0)
        else:
            seen.update(cpu=time.process_time() - seen["start"], drawn=seen["drawn"] + drew)
        app.model.alive = watch > 0 and waited < watch
        return drew

    App.frame = observed  # type: ignore[method-assign, assignment]
    main([])
    print(json.dumps(seen))


if __name__ == "__main__":
    _observe(float(sys.argv[1]))
