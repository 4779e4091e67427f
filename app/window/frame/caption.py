"""The caption of the guided run, with the legend and the buttons that go from stop to stop."""

from collections.abc import Sequence
from functools import partial
from itertools import islice

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.picture.legend import legend
from pentagrid.picture.style import Style as DiscStyle
from pentagrid.scenario.model import Scenario
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.model.wording import in_window
from pentagrid.window.panels.about import swatch
from pentagrid.window.ui.form import CONTROL, GAP, Form
from pentagrid.window.ui.theme import ACCENT, MUTED, TEXT, WARNING, Style, Theme, put
from pentagrid.window.ui.widgets import Choice

#: The sizes of the words, from the largest. The first two are for a full screen.
_SIZES: tuple[Style, ...] = ("slide", "notice", "large", "caption", "body", "small")
_LEGEND_LINES = 3
_LEGEND_ROW = 20  # logical pixels
_ROOM_FOR_LEGEND = 200  # that the block must have
_ROOM_FOR_BOTH = 290  # the same, with the longer text of a stop
_BUTTON_WIDTH = 96
_WIDE_BUTTON = 132
_CHANGED = "You have changed this scenario, so the text may no longer hold."


def build_block(model: WindowModel, spare: int, form: Form) -> None:
    """Fill a form with the caption's words, and under them the legend and the buttons.

    The form would be lower by `spare` pixels at a stop that opens a panel.
    """
    theme = form.theme
    scenario = model.scenario
    if model.appearance.full_screen:
        form.text(
            lambda: f"{scenario.title}  ·  step {short_count(model.simulation.step)}", lines=1
        )
    if model.guide.scene_was_changed:
        form.text(lambda: "" if model.guide.asks_for_paint else _CHANGED, WARNING, "small", lines=1)
    has_legend = _has_legend(scenario, theme, form.room)
    height = _height_of_words(scenario, theme, form.room)
    least_height = height
    if any(stop.show != "disc" for stop in scenario.stops):
        least_height = min(height, _height_of_words(scenario, theme, form.room - spare))
    _build_words(model, form, form.take(height), least_height)
    if has_legend:
        _build_legend(model, form)
    _build_buttons(model, form)


def _height_of_words(scenario: Scenario, theme: Theme, room: int) -> int:
    """What the legend and the buttons leave of the block's `room`."""
    below = theme.px(CONTROL + GAP)
    if _has_legend(scenario, theme, room):
        below += theme.px(_LEGEND_ROW * _LEGEND_LINES + GAP)
    return max(1, room - below)


def _has_legend(scenario: Scenario, theme: Theme, room: int) -> bool:
    """Stops with no parts may be about bare cells, before the legend's words are explained."""
    if scenario.stops:
        return bool(scenario.railway.netlist.parts) and room > theme.px(_ROOM_FOR_BOTH)
    return scenario.has_railway and room > theme.px(_ROOM_FOR_LEGEND)


def _build_words(model: WindowModel, form: Form, rect: pygame.Rect, least_height: int) -> None:
    """All stops have one size of words, in which each fits `least_height` with its result."""
    theme = form.theme
    full_screen = model.appearance.full_screen
    sizes = _SIZES if full_screen else _SIZES[2:]
    heading_style: Style = "large" if full_screen else "title"
    of_stops = [in_window(f"{stop.text} {stop.result}".strip()) for stop in model.scenario.stops]

    def paint(surface: pygame.Surface) -> None:
        caption = model.guide.caption
        colour = ACCENT if caption.current else MUTED
        heading = theme.text(caption.heading, colour, heading_style, rect.width)
        top = surface.blit(heading).bottom + theme.px(2)
        style = _fitting(theme, of_stops or [caption.text], sizes, rect.width, least_height - top)
        most = max(1, (rect.height - top) // theme.line_height(style))
        colour = TEXT if caption.current else MUTED
        surface.blit(theme.paragraph(caption.text, colour, style, rect.width, most), (0, top))

    form.draw(rect, paint, lambda: model.guide.caption)


def _fitting(
    theme: Theme, texts: Sequence[str], sizes: Sequence[Style], width: int, height: int
) -> Style:
    """The largest of some styles in which each of the texts fits, or else the smallest."""
    for style in sizes:
        most = max(1, height // theme.line_height(style))
        if all(len(theme.wrap(text, style, width)) <= most for text in texts):
            break
    return style


def _build_legend(model: WindowModel, form: Form) -> None:
    theme = form.theme
    px = theme.px
    look = model.appearance

    def style() -> DiscStyle:
        return DiscStyle(look.palette, model.guide.overlays(look.overlays))

    def paint(surface: pygame.Surface) -> None:
        for k, entry in enumerate(islice(legend(model.scenario, style()), _LEGEND_LINES)):
            y = px(_LEGEND_ROW) * (k + 0.5)
            put(surface, swatch(px(16), entry.sample), midleft=(0, y))
            name = put(surface, theme.text(entry.name, TEXT, "small"), midleft=(px(24), y))
            left = max(name.right + px(8), px(104))
            meaning = theme.text(entry.meaning, MUTED, "small", max(1, surface.width - left))
            put(surface, meaning, midleft=(left, y))

    form.draw(form.take(px(_LEGEND_ROW) * _LEGEND_LINES), paint, style)


def _build_buttons(model: WindowModel, form: Form) -> None:
    """Buttons of fixed widths at the two ends of a row, so that none moves with the scenario."""
    px = form.theme.px
    row = form.take(px(CONTROL))
    gap = px(6)
    left, right = _choices(model, form)
    widest = (row.width + gap) // (len(left) + len(right)) - gap
    width = max(1, min(px(_BUTTON_WIDTH), widest))
    for k, choice in enumerate(left):
        form.button(pygame.Rect(row.x + k * (width + gap), row.y, width, row.height), choice)
    if len(right) == 1:
        width = max(1, min(px(_WIDE_BUTTON), widest))
    for k, choice in enumerate(right):
        x = row.right + gap - (len(right) - k) * (width + gap)
        form.button(pygame.Rect(x, row.y, width, row.height), choice)


def _choices(model: WindowModel, form: Form) -> tuple[list[Choice], list[Choice]]:
    """The buttons for the row's left end, and those for its right."""
    scenario = model.scenario
    full_screen = model.appearance.full_screen
    plain = partial(form.action, icon=None)
    if scenario.stops:
        left = [plain("stop-again", label="Play again")]
    else:
        left = [plain("guide", label=lambda: "Guided" if model.guide.on else "Resume")]
    if model.guide.scene_was_changed and not full_screen:
        left.append(plain("undo"))
    if scenario.stops or full_screen:
        onward = plain("next-stop", label="Next", primary=True)
        return left, [plain("last-stop", label="Back"), onward]
    return left, [plain("lesson", primary=True)] if scenario.automaton.is_paper else []
