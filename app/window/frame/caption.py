"""The caption of the guided run, with its buttons: a strip under the disc, or a block beside it."""

from functools import partial
from itertools import islice

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.picture.legend import legend
from pentagrid.picture.style import Style as DiscStyle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.about import swatch
from pentagrid.window.ui.form import CONTROL, Form
from pentagrid.window.ui.theme import ACCENT, MUTED, TEXT, Style, Theme, put
from pentagrid.window.ui.widgets import Choice

_SIZES: tuple[Style, ...] = ("slide", "notice", "large", "caption", "small")
_LEGEND_LINES = 3
_LEGEND_ROW = 20


def build_strip(model: WindowModel, form: Form) -> None:
    """The words at the left, and the buttons at the right."""
    px = form.theme.px
    strip = form.take(form.room)
    choices = _buttons(model, form)
    choices = choices[::-1] if strip.height > px(84) else choices[:1]
    pitch = min(px(CONTROL + 4), strip.height // len(choices))
    button = pygame.Rect(0, 0, min(px(120), strip.width // 3), pitch - px(4))
    button.topright = strip.right, strip.centery - pitch * len(choices) // 2 + px(2)
    for k, choice in enumerate(choices):
        form.button(button.move(0, k * pitch), choice)
    strip.width = max(1, strip.width - button.width - px(12))
    _words(model, form, strip, "slide" if model.appearance.full_screen else "caption")


def build_block(model: WindowModel, form: Form) -> None:
    """As in a film: large words, and under them the legend and the buttons."""
    theme = form.theme
    px = form.theme.px
    scenario = model.scenario
    if full := model.appearance.full_screen:
        form.text(
            lambda: f"{scenario.title}  ·  step {short_count(model.simulation.step)}", lines=1
        )
    has_legend = scenario.has_railway and form.room > px(210)
    below = px(CONTROL + 8) + has_legend * (px(_LEGEND_ROW) * _LEGEND_LINES + px(8))
    _words(model, form, form.take(max(1, form.room - below)), "slide" if full else "large")

    def paint(surface: pygame.Surface) -> None:
        style = DiscStyle(model.appearance.palette, model.guide.overlays(model.appearance.overlays))
        for k, entry in enumerate(islice(legend(scenario, style), _LEGEND_LINES)):
            y = px(_LEGEND_ROW) * (k + 0.5)
            put(surface, swatch(px(16), entry.sample), midleft=(0, y))
            x = put(surface, theme.text(entry.name, TEXT, "small"), midleft=(px(24), y)).right
            meaning = theme.text(entry.meaning, MUTED, "small", max(1, surface.width - px(104)))
            put(surface, meaning, midleft=(max(x + px(8), px(104)), y))

    if has_legend:
        look = model.appearance
        rect = form.take(px(_LEGEND_ROW) * _LEGEND_LINES)
        form.draw(rect, paint, lambda: (look.palette, model.guide.overlays(look.overlays)))
    form.buttons(*_buttons(model, form))


def _buttons(model: WindowModel, form: Form) -> list[Choice]:
    guide = model.guide
    scenario = model.scenario
    act = partial(form.action, icon=None)
    resume = form.action("guide", label=lambda: "Guided" if guide.on else "Resume")
    if not (scenario.stops or model.appearance.full_screen):
        lesson = [act("lesson", primary=True)] if scenario.automaton.is_paper else []
        return [resume, act("about", label="About this scene"), *lesson]

    def onward() -> str:
        return "Go on" if model.next_scenario else "Next"

    return [resume, act("last-stop", label="Back"), act("next-stop", label=onward, primary=True)]


def _words(model: WindowModel, form: Form, rect: pygame.Rect, largest: Style) -> None:
    theme = form.theme
    sizes = _SIZES[_SIZES.index(largest) :]
    heading_style: Style = "large" if largest == "slide" else "title" if sizes[2:] else "small"

    def paint(surface: pygame.Surface) -> None:
        heading, text, notable = model.guide.caption
        image = theme.text(heading, ACCENT if notable else MUTED, heading_style, rect.width)
        top = surface.blit(image).bottom + theme.px(6 if sizes[2:] else 0)
        style, most = _fitting(theme, text, sizes, rect.width, rect.height - top)
        words = theme.paragraph(text, TEXT if notable else MUTED, style, rect.width, most)
        surface.blit(words, (0, top))

    form.draw(rect, paint, lambda: model.guide.caption)


def _fitting(
    theme: Theme, text: str, sizes: tuple[Style, ...], width: int, height: int
) -> tuple[Style, int]:
    """The largest of some styles in which a text fits, and how many lines there is room for."""
    for style in sizes:
        most = max(1, height // theme.line_height(style))
        if len(theme.wrap(text, style, width)) <= most:
            break
    return style, most
