"""The timing panel: the probes' passes and the counters against time. A click goes to a step."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future
from functools import partial

import numpy as np
import pygame

from pentagrid.picture.description import Stroke
from pentagrid.schematic.timing import Timing
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.plan_view import Layers, Viewport, inks_of, show
from pentagrid.window.ui.theme import ACCENT, rgb
from pentagrid.window.ui.widgets import Choice

_SHORTEST = 10  # steps


class TimingPanel(Panel):
    """A page of time that holds the present step, worked out ahead by a run in a thread."""

    name = "timing"
    title = "Timing"
    icon = "activity"
    key = "shift+m"
    has_tab = False
    width = 560
    why = "A timing diagram needs a probe or a counter."

    def __init__(self, model: WindowModel, export: Callable[[Timing], object]) -> None:
        super().__init__(model)
        self._export = export
        self.timing: Timing | None = None
        self._of: object = None
        self._span: int | None = None
        self._asked: object = None
        self._busy = False
        self._layers = Layers()

    def available(self) -> bool:
        return Timing.has_rows(self.model.simulation)

    def build(self, form: Form) -> None:
        timing = self.timing
        if not timing:
            form.text("Running it…")
            return
        scale = form.theme.scale
        px = form.theme.px
        strip = form.take(px(max(timing.height, 78)))
        tools = (
            Choice("", partial(self._stretch, -1), "zoom-in", "Fewer steps"),
            Choice("", partial(self._stretch, 1), "zoom-out", "More steps"),
            Choice("", partial(self._export, timing), "share", "Export the timing diagram…"),
        )
        strip.width = max(strip.width - px(32), 1)
        self._view = Viewport(strip.size, complex(*strip.size) / scale, 0j, scale)
        form.draw(strip, partial(self._paint, timing), self._key, self._on, "Steps")
        for k, tool in enumerate(tools):
            place = pygame.Rect(strip.right + px(4), strip.y + k * px(26), px(28), px(26))
            form.button(place, tool, "tool")

    def tick(self, seconds: float) -> None:
        run = self.model.simulation
        if self._of is not run.configuration:
            self._of = run.configuration
            self._span = None
            self.timing = None
            self.stale = True
        start = max(run.step - 1, 0) // self._span * self._span if self._span else 0
        if not self._busy and self._asked != (asked := (self._of, start, self._span)):
            self._asked = asked
            self._busy = True
            work = partial(Timing.of, run.scenario, start, self._span and start + self._span)
            self.model.jobs.start(work, partial(self._take, self._of))

    def _take(self, configuration: object, job: Future[Timing]) -> None:
        self._busy = False
        if job.exception():
            self._span = (self.timing and self.timing.stop - self.timing.start) or _SHORTEST
        timing = job.result()
        if configuration is self._of:
            self.timing, self.stale, self._layers = timing, True, Layers()
            if not self._span:
                self._span = timing.stop
                self._asked = self._of, 0, self._span

    def _stretch(self, way: int) -> None:
        if self._span:
            self._span = 2 * self._span if way > 0 else max(self._span // 2, _SHORTEST)

    def _key(self) -> Hashable:
        return self._now(), self.model.appearance.palette

    def _now(self) -> int | None:
        """Where the present step is, in whole units, so that few steps ask for a new picture."""
        timing = self.timing
        step = self.model.simulation.step
        if not timing or not timing.start <= step <= timing.stop:
            return None
        return round(timing.place(step, self._view.extent.real))

    def _paint(self, timing: Timing, surface: pygame.Surface) -> None:
        view = self._view
        inks = inks_of(self.model.appearance.palette)
        now = self._now()
        pixels = self._layers.pixels(view, (inks, timing.drawn(view.extent.real, inks)))
        line = np.array([4j, (timing.height - 18) * 1j])
        drawables = [Stroke(now + line, rgb(ACCENT), 1.5)] if now else []
        show(surface, self.theme, view, pixels, drawables)

    def _on(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        if event.type == pygame.KEYDOWN and (chord := chord_of(event)) in ("+", "=", "-"):
            self._stretch(1 if chord == "-" else -1)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == 1 and self.timing:
            at = pixel[0] / self._view.scale
            self.model.playback.seek(self.timing.step_at(at, self._view.extent.real))
        else:
            return False
        return True
