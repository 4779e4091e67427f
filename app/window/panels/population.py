"""A plot of the population against time."""

from math import log10

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, BACKDROP, LINE, MUTED, WARNING, put


class PopulationPanel(Panel):
    """The cells not in the ground state, at the steps seen so far. A click goes to a step."""

    name = "population"
    title = "Population"
    icon = "chart-line"
    key = "u"
    slot = "lower"
    tab = "Plot"
    why = "The plot is for patterns of cells, such as Life's; this scene is a railway."
    _logarithmic = False

    def available(self) -> bool:
        return self.model.simulation.can.hold_cells

    def build(self, form: Form) -> None:
        clock = self.model.playback
        form.choice(
            {False: "Linear", True: "Logarithmic"},
            lambda: self._logarithmic,
            lambda chosen: setattr(self, "_logarithmic", chosen),
        )

        def key() -> object:
            return clock.simulation.step, len(clock.populations), self._logarithmic

        form.canvas(None, self._paint, key, self._click, "Plot")

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        px = self.theme.px
        now = self.model.simulation.step
        counts = sorted(self.model.playback.populations.items())
        self._last, most = max(counts[-1][0], 10), max(1, *(count for _, count in counts))
        left = theme.text(short_count(most), style="small").width + px(16)
        self._area = area = pygame.Rect(left, px(14), 0, 0)
        area.size = max(surface.width - left - px(14), 1), max(surface.height - px(40), 1)

        def place(step: int, count: int) -> tuple[float, float]:
            part = log10(count + 1) / log10(most + 1) if self._logarithmic else count / most
            return area.x + area.width * min(step / self._last, 1), area.bottom - area.height * part

        theme.box(surface, surface.get_rect(), BACKDROP, 6, LINE)
        powers = (10**k for k in range(1, int(log10(most / 2 + 1)) + 1))
        for count in {0, most, *(powers if self._logarithmic else [most // 2])}:
            y = place(0, count)[1]
            surface.fill(LINE, (area.x, y, area.width, 1))
            put(surface, theme.text(short_count(count), MUTED, "small"), midright=(left - px(8), y))
        foot = area.bottom + px(4)
        put(surface, theme.text("0", MUTED, "small"), topleft=(area.x, foot))
        last = theme.text(f"step {short_count(self._last)}", MUTED, "small")
        put(surface, last, topright=(area.right, foot))
        if len(counts) > 1:
            pygame.draw.aalines(surface, ACCENT, False, [place(*count) for count in counts])
        pygame.draw.aacircle(surface, WARNING, place(now, dict(counts).get(now, 0)), px(4))

    def _click(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        if event.type != pygame.MOUSEBUTTONDOWN or event.button != pygame.BUTTON_LEFT:
            return False
        along = min(max(pixel[0] - self._area.x, 0), self._area.width)
        self.model.playback.seek((2 * along * self._last // self._area.width + 1) // 2)
        return True
