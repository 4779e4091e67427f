"""The timing diagram as a strip of the Schematic panel. A click on it goes to a step."""

from collections.abc import Callable, Hashable
from functools import partial

import numpy as np
import pygame

from pentagrid.picture.description import Stroke
from pentagrid.schematic.timing import Timing
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of
from pentagrid.window.ui.plan_view import Layers, Viewport, inks_of, show
from pentagrid.window.ui.theme import ACCENT, Theme, rgb
from pentagrid.window.ui.widgets import Choice

_SHORTEST = 10  # steps
_LEAST_HEIGHT = 78  # that of its three buttons


class TimingStrip:
    """A page of time that holds the present step, worked out ahead by a run in the background."""

    def __init__(self, model: WindowModel, export: Callable[[Timing], object]) -> None:
        #: The page on show, once it has been worked out.
        self.page: Timing | None = None
        self._model = model
        self._export = export
        self._running = Job(model.jobs)
        self._configuration: object = None
        #: The steps on a page; None until the first page has settled that.
        self._span: int | None = None
        self._asked: tuple[int, int | None] | None = None
        self._layers = Layers()

    def available(self) -> bool:
        """Whether the scene has anything to time."""
        return Timing.has_rows(self._model.simulation)

    def contents(self) -> object:
        """What its widgets depend on."""
        return "timing", self.page

    def height(self, theme: Theme) -> int:
        """The pixels that it takes."""
        return theme.px(max(self.page.height if self.page else 0, _LEAST_HEIGHT))

    def build(self, form: Form) -> None:
        """Lay the diagram, with its buttons on the right."""
        px = form.theme.px
        self._theme = form.theme
        strip = form.take(self.height(form.theme), 4)
        page = self.page
        if not page:
            form.image(strip, form.theme.text("Running it…"), "center")
            return
        strip.width = max(strip.width - px(32), 1)
        scale = form.theme.scale
        self._viewport = Viewport(strip.size, complex(*strip.size) / scale, 0j, scale)
        form.draw(strip, partial(self._paint, page), self._key, self._on, "Steps")
        tools = (
            Choice("", partial(self._stretch, longer=False), "zoom-in", "Fewer steps"),
            Choice("", partial(self._stretch, longer=True), "zoom-out", "More steps"),
            Choice("", partial(self._export, page), "share", "Export the timing diagram…"),
        )
        for k, tool in enumerate(tools):
            place = pygame.Rect(strip.right + px(4), strip.y + k * px(26), px(28), px(26))
            form.button(place, tool, "tool")

    def tick(self) -> None:
        """Ask for the page that holds the present step, unless that has been done."""
        run = self._model.simulation
        if self._configuration is not run.configuration:
            self._running.cancel()
            self._configuration = run.configuration
            self._span = None
            self._asked = None
            self.page = None
        span = self._span
        start = max(run.step - 1, 0) // span * span if span else 0
        # A fast run would overtake every page before it was ready.
        if self._asked != (start, span) and not self._running.busy:
            self._asked = start, span
            stop = start + span if span else None
            self._running.start(
                partial(Timing.of, run.scenario, start, stop), self._take, self._fail
            )

    def _take(self, page: Timing) -> None:
        self.page = page
        self._layers = Layers()
        if not self._span:
            self._span = page.stop
            self._asked = 0, page.stop

    def _fail(self, error: Exception) -> None:
        """Go back to a span that worked."""
        self._span = self.page.stop - self.page.start if self.page else _SHORTEST
        raise error

    def _stretch(self, longer: bool) -> None:
        if self._span:
            self._span = 2 * self._span if longer else max(self._span // 2, _SHORTEST)

    def _key(self) -> Hashable:
        return self._now(), self._model.palette

    def _now(self) -> int | None:
        """Where the present step is, in whole units, so that few steps ask for a new picture."""
        page = self.page
        step = self._model.simulation.step
        if not page or not page.start <= step <= page.stop:
            return None
        return round(page.place(step, self._viewport.extent.real))

    def _paint(self, page: Timing, surface: pygame.Surface) -> None:
        viewport = self._viewport
        inks = inks_of(self._model.palette)
        now = self._now()
        pixels = self._layers.pixels(viewport, (inks, page.drawn(viewport.extent.real, inks)))
        line = np.array([4j, (page.height - 18) * 1j])
        on_top = [Stroke(now + line, rgb(ACCENT), 1.5)] if now else []
        show(surface, self._theme, viewport, pixels, on_top)

    def _on(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        if event.type == pygame.KEYDOWN and chord_of(event) in ("+", "=", "-"):
            self._stretch(longer=chord_of(event) == "-")
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == 1 and self.page:
            at = pixel[0] / self._viewport.scale
            self._model.playback.seek(self.page.step_at(at, self._viewport.extent.real))
        else:
            return False
        return True
