"""Widgets laid from top to bottom.

form.heading("History")
form.actions("undo", "redo")
form.text(lambda: f"{count} cells", lines=1)
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import Any, TypeVar

import pygame

from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.entry import TextEntry
from pentagrid.window.ui.gui import DrawingArea, Handler, Layer
from pentagrid.window.ui.scrolling import Scroll, ScrollBar
from pentagrid.window.ui.theme import ACCENT, MUTED, RAISED, Colour, Style, cut, put
from pentagrid.window.ui.widgets import DETAIL_LINES, Button, Choice, Look, Text, read

Value = TypeVar("Value")

CONTROL = 32
GAP = 8
_LABEL = 84


def choice_for(action: Action) -> Choice:
    """A button for an action."""
    return Choice(
        action.label,
        action.run,
        action.icon,
        tip=f"{action.label}  ({action.key})" if action.key else action.label,
        selected=action.selected,
        enabled=action.enabled,
        hint=action.key,
        why=lambda: action.refusal,
    )


class Form:
    """A column of widgets. Sizes passed in are logical; `area`, `y` and `width` are on screen."""

    def __init__(self, layer: Layer, area: pygame.Rect) -> None:
        self.layer = layer
        self.gui = layer.gui
        self.theme = layer.gui.theme
        self.area = area
        self.y = area.top
        self.width = area.width
        #: What has been written with `text`.
        self.paragraphs: list[Text] = []
        #: The widget that is to get the keyboard if its pane wants it; by default the first.
        self.focus: DrawingArea | None = None
        #: The widget to scroll to when the form first appears.
        self.in_sight: DrawingArea | None = None
        self._space = 0

    @property
    def room(self) -> int:
        """The height that is left before the form has to scroll."""
        return self.area.bottom - self.y - self._space

    def take(self, height: int, space: int = GAP) -> pygame.Rect:
        """Claim a strip of this many pixels, to be followed by a logical `space`."""
        rect = pygame.Rect(self.area.left, self.y + self._space, self.width, height)
        self.y = rect.bottom
        self._space = self.theme.px(space)
        return rect

    def halves(self) -> list["Form"]:
        """Two forms side by side, with room for one control each."""
        row = self.take(self.theme.px(CONTROL))
        left = row.move_to(width=self.width // 2 - self.theme.px(GAP))
        right = left.move_to(right=row.right)
        return [self.beside(left), self.beside(right)]

    def beside(self, area: pygame.Rect) -> "Form":
        """A column in part of this form. Afterwards, `take` as much height as the columns used."""
        form = Form(self.layer, area)
        form.paragraphs = self.paragraphs
        return form

    def gap(self, size: int = GAP) -> None:
        """Leave more space."""
        self._space += self.theme.px(size)

    def header(self, title: str | Sequence[Choice], *tools: Choice) -> None:
        """Fill the form with a title, or a button for each page, and tools at the right."""
        px = self.theme.px
        strip = self.take(self.room)
        strip.inflate_ip(0, min(px(28) - strip.height, 0))
        strip.width += px(6)  # so that a tool's icon, and not its box, lines up with the form
        for tool in reversed(tools):
            self.button(cut(strip, "right", px(28)), tool, "tool")
        if isinstance(title, str):
            self.image(strip, self.theme.text(title, style="title", width=strip.width))
            return
        for page in title:
            needed = self.theme.width("body", read(page.label)) + px(24)
            self.button(cut(strip, "left", min(needed, strip.width)), page, "tool")

    def heading(self, text: str) -> None:
        """Begin a section."""
        if self.y > self.area.top:
            self._space = self.theme.px(18)
        self.text(text.upper(), MUTED, "heading")
        self._space = self.theme.px(6)

    def text(
        self, text: Text, colour: Colour = MUTED, style: Style = "body", lines: int | None = None
    ) -> DrawingArea:
        """A paragraph. One that changes keeps to `lines`, or to the lines it has now."""
        theme = self.theme
        width = self.width
        self.paragraphs.append(text)
        count = lines or len(theme.wrap(read(text), style, width))
        return self.draw(
            self.take(count * theme.line_height(style)),
            lambda surface: surface.blit(theme.paragraph(read(text), colour, style, width, count)),
            None if isinstance(text, str) else text,
        )

    def button(self, rect: pygame.Rect, choice: Choice, look: Look = "filled") -> Button:
        """A button at a place of the caller's choosing."""
        return Button(self.layer, rect, choice, look)

    def buttons(self, *choices: Choice, columns: int | None = None, label: str = "") -> None:
        """Buttons in one row, or in a grid of so many `columns`, perhaps with a `label` before."""
        columns = columns or max(len(choices), 1)
        gap = self.theme.px(6)
        for first in range(0, len(choices), columns):
            row = self._labelled(label, shown=first == 0)
            width = row.width + gap  # each button is followed by a gap
            shares = self._shares(choices, columns, width)
            edges = [row.x + width * part // sum(shares) for part in accumulate(shares, initial=0)]
            for choice, (left, right) in zip(choices[first:], pairwise(edges), strict=False):
                self.button(row.move_to(x=left, width=max(1, right - left - gap)), choice)
            self._space = gap
        self._space = self.theme.px(GAP)

    def _shares(self, choices: Sequence[Choice], columns: int, width: int) -> list[int]:
        """How the columns share a width: equally, unless that would cut a label in a single row."""
        needs = [
            self.theme.text(read(choice.label)).width + self.theme.px(40 if choice.icon else 18)
            for choice in choices
        ]
        if columns == len(choices) and max(needs) * columns > width:
            return needs
        return [1] * columns

    def action(self, name: str, **changes: Any) -> Choice:
        """The button for an entry of the table of actions, with any of its fields changed."""
        return replace(choice_for(self.gui.actions[name]), **changes)

    def actions(self, *names: str, columns: int | None = None) -> None:
        """Buttons for entries of the table of actions."""
        self.buttons(*map(self.action, names), columns=columns)

    def row(self, choice: Choice, look: Look = "row", height: int = 30) -> Button:
        """An entry of a list. Its text lines up with paragraphs, so it reaches into the margin."""
        rect = self.take(self.theme.px(height) + self._detail_height(choice), 0)
        return self.button(rect.inflate(2 * self.theme.px(8), 0), choice, look)

    def choice(
        self,
        options: Mapping[Value, str],
        get: Callable[[], Value],
        set: Callable[[Value], object],
        label: str = "",
        columns: int | None = None,
    ) -> None:
        """A button for each of a few values, which `options` names. The one from `get` is lit."""

        def option(value: Value) -> Choice:
            return Choice(options[value], partial(set, value), selected=lambda: get() == value)

        self.buttons(*map(option, options), columns=columns, label=label)

    def entry(
        self,
        text: str,
        on_change: Callable[[str], object],
        label: str = "",
        placeholder: str = "",
        on_enter: Callable[[], object] | None = None,
    ) -> TextEntry:
        """A line to type in, which starts with `text`. `on_change` gets it after each edit."""
        rect = self._labelled(label)
        return TextEntry(self.layer, rect, text, on_change, on_enter, placeholder, label)

    def progress(self, done: Callable[[], float]) -> None:
        """A bar that is filled from 0 to 1."""

        def filled() -> int:
            return round(self.width * min(max(done(), 0.0), 1.0))

        def paint(surface: pygame.Surface) -> None:
            self.theme.box(surface, surface.get_rect(), RAISED, 2)
            self.theme.box(surface, pygame.Rect(0, 0, filled(), surface.height), ACCENT, 2)

        self.canvas(4, paint, filled)

    def canvas(
        self,
        height: float | None,
        paint: Callable[[pygame.Surface], object],
        key: Callable[[], Hashable] | None = None,
        on_event: Handler | None = None,
        name: str = "",
    ) -> DrawingArea:
        """An area to draw in; with no height it takes the room that is left."""
        px = self.theme.px
        rect = self.take(max(self.room, px(72)) if height is None else px(height))
        return self.draw(rect, paint, key, on_event, name)

    def draw(
        self,
        rect: pygame.Rect,
        paint: Callable[[pygame.Surface], object],
        key: Callable[[], Hashable] | None = None,
        on_event: Handler | None = None,
        name: str = "",
    ) -> DrawingArea:
        """A `DrawingArea` at a place of the caller's choosing."""
        return DrawingArea(self.layer, rect, paint, key, on_event, name)

    def scroll_bar(self, beside: pygame.Rect, scroll: Scroll) -> None:
        """A thumb for a list that scrolls by itself, inside the right edge of its rectangle."""
        ScrollBar(self.layer, beside, scroll)

    def image(self, rect: pygame.Rect, image: pygame.Surface, anchor: str = "midleft") -> None:
        """A picture that never changes, set against the point of `rect` that `anchor` names."""

        def paint(surface: pygame.Surface) -> None:
            point = getattr(surface.get_rect(), anchor)
            put(surface, image, **{anchor: point})

        self.draw(rect, paint)

    def _detail_height(self, choice: Choice) -> int:
        if not choice.detail:
            return 0
        width = self.width - self.theme.px(26 if choice.icon else 0)
        lines = self.theme.wrap(read(choice.detail), "small", width, DETAIL_LINES)
        return len(lines) * self.theme.line_height("small") + self.theme.px(3)

    def _labelled(self, label: str, shown: bool = True) -> pygame.Rect:
        """A control's strip, less the column that its label takes."""
        rect = self.take(self.theme.px(CONTROL))
        column = cut(rect, "left", min(self.theme.px(_LABEL), rect.width // 2) if label else 0)
        if label and shown:
            self.image(column, self.theme.text(label, MUTED, width=column.width - self.theme.px(6)))
        return rect
