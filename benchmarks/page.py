"""Web pages: their sizes, the first picture, and a frame while dragging, in Chromium.

A frame is all the time of the page's main thread for one move of the mouse: the event, the script,
and painting the canvas, which is done in software. It needs Playwright and `chromium`.
"""

import cmath
import shutil
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles
from typing import TYPE_CHECKING

from benchmarks.report import Figure
from pentagrid.api import bundled
from pentagrid.figures.web.document import web_page
from pentagrid.scenario.opening import open_scenario

if TYPE_CHECKING:
    from playwright.sync_api import Page

_QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
_QUIET += ["--disable-sync", "--no-first-run", "--disable-gpu"]
_NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
_FIRST = "performance.getEntriesByName('first picture')[0].startTime"
_MOVES = 120


def _first_picture(page: "Page", file: Path) -> float:
    """From asking for the file until the disc is drawn and the browser has painted a frame."""
    page.goto("about:blank")
    page.goto(file.as_uri())
    page.evaluate(_NEXT_FRAME)
    painted = "performance.getEntriesByName('first-contentful-paint')[0]?.startTime ?? 0"
    return float(page.evaluate(f"Math.max({_FIRST}, {painted})")) / 1000


def _frames(page: "Page", file: Path, slowed: int) -> list[float]:
    """Milliseconds of each frame, while the mouse goes round and so keeps bringing new cells in."""
    page.goto(file.as_uri())
    session = page.context.new_cdp_session(page)
    box = page.locator("#disc").bounding_box()
    assert box
    session.send("Performance.enable")
    session.send("Emulation.setCPUThrottlingRate", {"rate": slowed})
    middle = complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    totals = []
    for k in range(_MOVES):
        at = middle + cmath.rect(0.3 * min(box["width"], box["height"]), k / 8)
        page.mouse.move(at.real, at.imag)  # it returns with the frame that takes the event
        if k == 0:
            page.mouse.down()
        metrics = session.send("Performance.getMetrics")["metrics"]
        totals.append(next(m["value"] for m in metrics if m["name"] == "TaskDuration"))
    page.mouse.up()
    session.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    session.detach()
    return [1000 * float(b - a) for a, b in pairwise(totals)]


def run() -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    lesson = sorted(name for name in bundled() if name.startswith("lesson-"))
    pages = {"the tour": (["tour"], 300), "add": (["add"], 3000), "the lesson": (lesson, 3000)}
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        laptop = browser.new_page(viewport={"width": 1440, "height": 900})
        phone = browser.new_page(viewport={"width": 390, "height": 844}, device_scale_factor=3)
        for name, (sources, most) in pages.items():
            file = Path(folder, f"{name}.html")
            file.write_text(web_page(list(map(open_scenario, sources)), {}), encoding="utf-8")
            yield Figure(f"{name}: the file", file.stat().st_size / 1000, "kB", at_most=most)
            first = median(_first_picture(laptop, file) for _ in range(5))
            yield Figure(f"{name}: the first picture", first, "s", at_most=0.3)
            for page, size, slowed, limit in (
                (laptop, "1440 × 900", 1, 16),
                (laptop, "1440 × 900", 4, 33),
                (phone, "390 × 844", 4, 33),
            ):
                words = f"{name}: a frame of a drag, {size}"
                if slowed > 1:
                    words += f", slowed {slowed} times"
                times = _frames(page, file, slowed)
                yield Figure(words, median(times), "ms", at_most=limit)
                yield Figure("  90th percentile", quantiles(times, n=10)[-1], "ms")
