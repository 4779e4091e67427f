"""A plot of the population against time."""

from fractions import Fraction
from math import log10

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import ACCENT, BACKDROP, LINE, MUTED, WARNING, put
from pentagrid.window.ui.widgets import Choice

_HEIGHT = 132


class PopulationPlot:
    """The cells not in the ground state, at the steps seen so far. A click goes to a step."""

    def __init__(self, model: WindowModel) -> None:
        self._clock = model.playback
        self._logarithmic = False
        self._axes = pygame.Rect()
        self._last_step = 1

    def build(self, form: Form) -> None:
        """Lay the plot, and the switch of its scale."""
        self._theme = form.theme
        form.canvas(_HEIGHT, self._paint, self._state, self._click, "Plot")
        form.gap(-4)
        scale = Choice("Logarithmic", self._switch_scale, selected=lambda: self._logarithmic)
        form.row(scale, "switch")

    def _switch_scale(self) -> None:
        self._logarithmic = not self._logarithmic

    def _state(self) -> tuple[int, int, bool]:
        return self._clock.simulation.step, len(self._clock.populations), self._logarithmic

    def _paint(self, surface: pygame.Surface) -> None:
        px = self._theme.px
        populations = self._clock.populations
        self._last_step = max(10, *populations)
        self._most = max(1, *populations.values())
        left = self._theme.width("small", short_count(self._most)) + px(16)
        width = max(surface.width - left - px(14), 1)
        self._axes = pygame.Rect(left, px(14), width, max(surface.height - px(40), 1))
        self._paint_axes(surface)
        curve = [self._place(step, count) for step, count in sorted(populations.items())]
        if len(curve) > 1:
            pygame.draw.aalines(surface, ACCENT, False, curve)
        now = self._clock.simulation.step
        pygame.draw.aacircle(surface, WARNING, self._place(now, populations.get(now, 0)), px(4))

    def _paint_axes(self, surface: pygame.Surface) -> None:
        theme = self._theme
        axes = self._axes
        theme.box(surface, surface.get_rect(), BACKDROP, 6, LINE)
        if self._logarithmic:
            between = [10**k for k in range(1, int(log10(self._most / 2 + 1)) + 1)]
        else:
            between = [self._most // 2]
        for count in {0, *between, self._most}:
            _, y = self._place(0, count)
            surface.fill(LINE, (axes.x, y, axes.width, 1))
            label = theme.text(short_count(count), MUTED, "small")
            put(surface, label, midright=(axes.x - theme.px(8), y))
        foot = axes.bottom + theme.px(4)
        put(surface, theme.text("Population from step 0", MUTED, "small"), topleft=(axes.x, foot))
        last = theme.text(f"to {short_count(self._last_step)}", MUTED, "small")
        put(surface, last, topright=(axes.right, foot))

    def _place(self, step: int, count: int) -> tuple[float, float]:
        along = min(step / self._last_step, 1)
        up = log10(count + 1) / log10(self._most + 1) if self._logarithmic else count / self._most
        return self._axes.x + self._axes.width * along, self._axes.bottom - self._axes.height * up

    def _click(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        if event.type != pygame.MOUSEBUTTONDOWN or event.button != pygame.BUTTON_LEFT:
            return False
        along = min(max(pixel[0] - self._axes.x, 0), self._axes.width)
        # A fraction, since a step may be too large for a float.
        self._clock.seek(round(Fraction(along * self._last_step, self._axes.width)))
        return True
