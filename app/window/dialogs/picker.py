"""A line to type in, over the list of what it matches."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pygame

from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import wheel_turns
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.widgets import Choice

_ROW = 30


@dataclass(frozen=True)
class PickerItem:
    """A line of the list. One with text to `fill` in puts it in the entry, and nothing closes."""

    label: str
    icon: str
    run: Callable[[], object] | None = None
    hint: str = ""
    fill: str | None = None


def matching(items: list[PickerItem], text: str) -> list[PickerItem]:
    """The items that hold every word: an exact match first, then those that begin so."""
    query = text.strip().casefold()
    found = [i for i in items if all(w in f"{i.label} {i.hint}".casefold() for w in query.split())]
    return sorted(
        found, key=lambda i: (i.label.casefold() != query, not i.label.casefold().startswith(query))
    )


class Picker(Dialog):
    """A dialog that finds items by what is typed.

    `search` gives the items for a text, or raises ValueError to say why there are none.
    The `marked` span of the first text is selected, so that typing replaces it.
    It has buttons only for the rows in sight, so a list of any length costs the same.
    """

    width = 540

    def __init__(
        self,
        title: str,
        placeholder: str,
        search: Callable[[str], list[PickerItem]],
        text: str = "",
        rows: int = 9,
        marked: tuple[int, int] | None = None,
    ) -> None:
        self.title = title
        self._placeholder = placeholder
        self._search = search
        self._most_rows = self._rows = rows
        self._marked = marked
        self.items: list[PickerItem] = []
        self._first = self._chosen = 0
        self._scrolled = 0.0
        self._typed(text)

    def build(self, form: Form) -> None:
        entry = form.entry(self.text, self._typed, placeholder=self._placeholder)
        if self._marked:
            entry.select_range = list(self._marked)
            self._marked = None
        self._rows = max(1, min(self._most_rows, form.room // form.theme.px(_ROW) - 1))
        for row in range(self._rows):
            form.row(self._row(row), height=_ROW)
        form.gap(6)
        form.text(self._footer, style="small", lines=1)

    def on_key(self, chord: str) -> bool:
        moves = {"down": 1, "up": -1, "pagedown": self._rows, "pageup": -self._rows}
        if chord in moves:
            self._chosen = max(0, min(self._chosen + moves[chord], len(self.items) - 1))
            self._first = min(max(self._first, self._chosen - self._rows + 1), self._chosen)
        elif chord == "enter":
            self._pick(self._chosen - self._first)
        return chord in moves or chord in ("enter", "tab", "shift+tab")

    def on_wheel(self, event: pygame.Event) -> bool:
        self._scrolled -= 2 * wheel_turns(event)
        rows = int(self._scrolled)
        self._scrolled = self._scrolled - int(self._scrolled)
        self._first = max(0, min(self._first + rows, len(self.items) - self._rows))
        self._chosen = min(max(self._chosen, self._first), self._first + self._rows - 1)
        return True

    def _typed(self, text: str) -> None:
        self.text = text
        self.note = "Nothing matches."
        self._first = self._chosen = 0
        try:
            self.items = self._search(text)
        except ValueError as error:
            self.items, self.note = [], str(error)

    def _item(self, row: int) -> PickerItem:
        place = self._first + row
        return self.items[place] if place < len(self.items) else PickerItem("", "")

    def _row(self, row: int) -> Choice:
        return Choice(
            lambda: self._item(row).label,
            partial(self._pick, row),
            lambda: self._item(row).icon,
            selected=lambda: self._first + row == self._chosen,
            enabled=lambda: self._first + row < len(self.items),
            hint=lambda: self._item(row).hint,
        )

    def _footer(self) -> str:
        if not self.items:
            return self.note
        more = len(self.items) - self._first - self._rows
        return f"Up and Down choose, Enter confirms.{f'  {more:,} more below.' if more > 0 else ''}"

    def _pick(self, row: int) -> None:
        item = self._item(row)
        if item.fill is not None:
            self._typed(item.fill)
            self.stale = True
        elif item.run:
            self.close_and(item.run)
