"""What the user is looking at: the scenario's own words, and a legend."""

import cmath

import pygame

from pentagrid.picture.palettes import Colour
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, put

_STATES = (
    (2, "Red", "Locomotives; marks in parts"),
    (1, "Blue", "Milestones, which line the track"),
    (0, "White", "Empty"),
)
_NEXT = {
    "schematic": "See the whole circuit",
    "scenarios": "Try another scenario",
    "cell": "See a cell's rule",
    "keys": "Learn the keys",
}


def pentagon(size: int, fill: Colour, line: Colour) -> pygame.Surface:
    """A swatch."""
    large = pygame.Surface((4 * size, 4 * size), pygame.SRCALPHA)
    large.fill((*line, 0))
    for colour, radius in ((line, 2.05 * size), (fill, 1.85 * size)):
        corners = [cmath.rect(radius, cmath.pi * (0.4 * k - 0.5)) for k in range(5)]
        pygame.draw.polygon(
            large, colour, [(2 * size + z.real, 2.2 * size + z.imag) for z in corners]
        )
    return pygame.transform.smoothscale(large, (size, size))


def legend_line(form: Form, name: str, meaning: str, fill: Colour, line: Colour) -> None:
    """A swatch, its name and what it means."""
    theme, px = form.theme, form.theme.px

    def paint(surface: pygame.Surface) -> None:
        middle = surface.height // 2
        put(surface, pentagon(px(20), fill, line), midleft=(0, middle))
        put(surface, theme.text(name, TEXT, "bold"), midleft=(px(28), middle))
        image = theme.text(meaning, MUTED, "small", surface.width - px(78))
        put(surface, image, midleft=(px(78), middle))

    form.canvas(26, paint)
    form.gap(-8)


class GuidePanel(Panel):
    """The panel that is open at the start."""

    name, title, icon, key = "guide", "Guide", "book-open", "a"

    def build(self, form: Form) -> None:
        model = self.model
        palette, overlays = self._style = model.appearance.palette, model.appearance.overlays
        form.heading("This scene")
        form.text(model.scenario.description or model.scenario.title, TEXT)
        form.heading("Legend")
        for state, name, meaning in _STATES:
            legend_line(form, name, meaning, palette.states[state], palette.line)
        if "track" in overlays:
            legend_line(form, "Track", "White too, but tinted here", palette.track, palette.line)
        form.gap(6)
        form.text("An arrow at the rim points to a locomotive that is out of sight.", style="small")
        form.heading("The pentagrid")
        form.text(
            "This disc is the whole hyperbolic plane, tiled with equal pentagons. They only look "
            "smaller towards the rim: drag, and see."
        )
        form.text(
            "At each step every cell looks at its ten neighbours and follows one of 352 rules. "
            "That alone drives the locomotive, and its railways can compute."
        )
        form.heading("Next")
        for name, label in _NEXT.items():
            if form.gui.actions[name].usable:
                form.row(form.action(name, label=label, tip=""))

    def tick(self, seconds: float) -> None:
        if self._style != (self.model.appearance.palette, self.model.appearance.overlays):
            self.stale = True
