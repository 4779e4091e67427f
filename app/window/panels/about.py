"""What the user is looking at: the scenario's own words, and a legend."""

from collections.abc import Sequence

import pygame

from pentagrid.picture.description import Polygon
from pentagrid.picture.legend import LegendEntry, legend
from pentagrid.picture.style import Style
from pentagrid.scenario.model import Scenario
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import MUTED, TEXT, put

_TILINGS = {"{5,4}": "The pentagrid", "{7,3}": "The heptagrid"}


def swatch(size: int, sample: Sequence[Polygon]) -> pygame.Surface:
    """Polygons within the circle of radius 1, as a small square image."""
    large = pygame.Surface((4 * size, 4 * size), pygame.SRCALPHA)
    large.fill((*sample[0].colour, 0))
    for polygon in sample:
        points = (1.98 * polygon.points + 2 + 2j) * size  # from the unit circle to the surface
        corners = [(point.real, point.imag) for point in points]
        pygame.draw.polygon(large, polygon.colour, corners)
    return pygame.transform.smoothscale(large, (size, size))


def _legend_line(form: Form, entry: LegendEntry) -> None:
    """A sample, its name and what it means."""
    theme = form.theme
    px = form.theme.px
    image = swatch(px(22), entry.sample)
    name = theme.text(entry.name, TEXT, "bold")
    left = max(px(120), px(36) + name.width)
    words = theme.paragraph(entry.meaning, MUTED, "small", max(form.width - left, 1), 3)

    def paint(surface: pygame.Surface) -> None:
        for picture, x in ((image, 0), (name, px(28)), (words, left)):
            put(surface, picture, midleft=(x, surface.height // 2))

    form.draw(form.take(max(px(26), words.height + px(2)), 0), paint)


def _how_it_steps(scenario: Scenario) -> str:
    automaton = scenario.automaton
    if automaton.is_paper:
        return (
            "At each step every cell looks at its ten neighbours and follows one of 352 rules. "
            "That alone drives the locomotive, and its railways can compute."
        )
    looks = f"At each step every cell looks at its {automaton.rules.width} neighbours"
    kit = scenario.kit
    if kit and not kit.is_paper:
        return f"{looks} and follows the rules of the kit {kit.name}."
    return f"{looks} and follows the rule {automaton.name}."


class AboutPanel(Panel):
    """The panel that fills the side when nothing else does."""

    name = "about"
    title = "About"
    icon = "book-open"
    key = "a"

    def build(self, form: Form) -> None:
        scenario = self.model.scenario
        automaton = scenario.automaton
        tiling = automaton.tiling
        form.heading("This scenario")
        form.text(in_window(scenario.description) or scenario.title, TEXT)
        form.heading("Legend")
        for entry in legend(scenario, self.contents(), guided=True, live=True):
            _legend_line(form, entry)
        form.heading(_TILINGS.get(str(tiling), f"The tiling {tiling}"))
        form.text(
            f"This disc is the whole hyperbolic plane, tiled with equal cells of {tiling.p} sides. "
            "They only look smaller towards the rim: drag, and see."
        )
        form.text(_how_it_steps(scenario))
        if scenario.group != "Lesson" and automaton.is_paper:
            form.text("Why does it work? The lesson has eight short chapters, in under 20 minutes.")
            form.actions("lesson")
        form.actions("glossary", "keys")

    def contents(self) -> Style:
        """The palette and the overlays on the disc."""
        model = self.model
        look = model.appearance
        overlays = model.guide.overlays(look.overlays)
        return Style(look.palette, overlays, highlighted=model.selection.pinned[:1])
