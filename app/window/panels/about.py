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
_MOST_STATES = 12
_TILINGS = {"{5,4}": "The pentagrid", "{7,3}": "The heptagrid"}
_NEXT = {
    "schematic": "See the whole circuit",
    "population": "Plot the population",
    "scenarios": "Try another scenario",
    "cell": "See a cell's rule",
    "keys": "Learn the keys",
}


def swatch(size: int, sides: int, fill: Colour, line: Colour) -> pygame.Surface:
    """A small regular polygon."""
    large = pygame.Surface((4 * size, 4 * size), pygame.SRCALPHA)
    large.fill((*line, 0))
    for colour, radius in ((line, 1.98 * size), (fill, 1.78 * size)):
        corners = [cmath.rect(radius, cmath.pi * (2 * k / sides - 0.5)) for k in range(sides)]
        pygame.draw.polygon(
            large, colour, [(2 * size + z.real, 2 * size + z.imag) for z in corners]
        )
    return pygame.transform.smoothscale(large, (size, size))


def _legend_line(form: Form, name: str, meaning: str, image: pygame.Surface) -> None:
    """A swatch, its name and what it means."""
    theme, px = form.theme, form.theme.px

    def paint(surface: pygame.Surface) -> None:
        middle = surface.height // 2
        put(surface, image, midleft=(0, middle))
        put(surface, theme.text(name, TEXT, "bold"), midleft=(px(28), middle))
        words = theme.text(meaning, MUTED, "small", surface.width - px(78))
        put(surface, words, midleft=(px(78), middle))

    form.canvas(26, paint)
    form.gap(-8)


class AboutPanel(Panel):
    """The panel that is open at the start."""

    name, title, icon, key = "about", "About", "book-open", "a"

    def build(self, form: Form) -> None:
        model = self.model
        self._style = model.appearance.palette, model.appearance.overlays
        automaton, palette = model.scenario.automaton, model.palette
        tiling, rules = automaton.tiling, automaton.rules
        form.heading("This scene")
        form.text(model.scenario.description or model.scenario.title, TEXT)
        form.heading("Legend")
        lines = [
            (s.name.capitalize(), "", palette.states[k]) for k, s in enumerate(automaton.states)
        ]
        if model.scenario.has_railway:
            lines = [(name, meaning, palette.states[state]) for state, name, meaning in _STATES]
            if "track" in model.appearance.overlays:
                lines.append(("Track", "White too, but tinted here", palette.track))
        for name, meaning, fill in lines[:_MOST_STATES]:
            image = swatch(form.theme.px(20), tiling.p, fill, palette.line)
            _legend_line(form, name, meaning, image)
        form.gap(6)
        if model.scenario.has_railway:
            form.text("An arrow at the rim points to a locomotive out of sight.", style="small")
        form.heading(_TILINGS.get(str(tiling), f"The tiling {tiling}"))
        form.text(
            f"This disc is the whole hyperbolic plane, tiled with equal cells of {tiling.p} sides. "
            "They only look smaller towards the rim: drag, and see."
        )
        form.text(
            "At each step every cell looks at its ten neighbours and follows one of 352 rules. "
            "That alone drives the locomotive, and its railways can compute."
            if automaton.is_paper
            else f"At each step every cell looks at its {rules.width} neighbours and follows the "
            f"rule {automaton.name}."
        )
        form.heading("Next")
        for name, label in _NEXT.items():
            if form.gui.actions[name].usable:
                form.row(form.action(name, label=label, tip=""))

    def tick(self, seconds: float) -> None:
        if self._style != (self.model.appearance.palette, self.model.appearance.overlays):
            self.stale = True
