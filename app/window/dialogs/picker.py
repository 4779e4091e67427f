"""A line to type in, over the list of what it matches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import pygame

from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.scrolling import Scroll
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
    #: More words by which it is found. They are not shown.
    about: str = ""
    #: Other names for it, which count as much as its label.
    aliases: Sequence[str] = ()


def matching(items: list[PickerItem], text: str) -> list[PickerItem]:
    """The items that hold every word: those with a name that is nearest to the text first."""
    query = text.strip().casefold()

    def is_in(words: str) -> bool:
        return all(word in words.casefold() for word in query.split())

    def matches(item: PickerItem) -> bool:
        return is_in(" ".join([item.label, item.hint, item.about, *item.aliases]))

    def distance(item: PickerItem) -> tuple[bool, ...]:
        label = item.label.casefold()
        is_named = query == label or query in item.aliases
        begins_alias = bool(query) and any(alias.startswith(query) for alias in item.aliases)
        return not is_named, not label.startswith(query), not is_in(label), not begins_alias

    return sorted(filter(matches, items), key=distance)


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
        self._most_rows = rows
        self._marked = marked
        self.items: list[PickerItem] = []
        self._chosen = 0
        self._scroll = Scroll()
        self._typed(text)

    def build(self, form: Form) -> None:
        entry = form.entry(self.text, self._typed, placeholder=self._placeholder)
        if self._marked:
            entry.caret.anchor, entry.caret.at = self._marked
            self._marked = None
        px = form.theme.px
        count = max(1, min(self._most_rows, form.room // px(_ROW) - 1))
        self._scroll.fit(len(self.items), count)
        rows = [form.row(self._row(row), height=_ROW) for row in range(count)]
        area = rows[0].rect.union(rows[-1].rect)
        form.scroll_bar(area.move(px(10), 0), self._scroll)
        form.gap(6)
        form.text(self._footer, style="small", lines=1)

    def on_key(self, chord: str) -> bool:
        page = self._scroll.shown
        moves = {"down": 1, "up": -1, "pagedown": page, "pageup": -page}
        if chord in moves:
            self._chosen = max(0, min(self._lit + moves[chord], len(self.items) - 1))
            self._scroll.reveal(self._chosen)
        elif chord == "enter":
            self._pick(self._lit - self._scroll.first)
        return chord in moves or chord in ("enter", "tab", "shift+tab")

    def on_wheel(self, event: pygame.Event) -> bool:
        self._scroll.wheel(event)
        return True

    @property
    def _lit(self) -> int:
        """The item that Enter picks: the chosen one, or the nearest to it that is in sight."""
        return max(self._scroll.first, min(self._chosen, self._scroll.in_sight.stop - 1))

    def _typed(self, text: str) -> None:
        self.text = text
        self.note = "Nothing matches."
        self._chosen = 0
        try:
            self.items = self._search(text)
        except ValueError as error:
            self.items = []
            self.note = str(error)
        self._scroll.fit(len(self.items), self._scroll.shown)
        self._scroll.go_to(0)

    def _item(self, row: int) -> PickerItem:
        place = self._scroll.first + row
        return self.items[place] if place < len(self.items) else PickerItem("", "")

    def _row(self, row: int) -> Choice:
        return Choice(
            lambda: self._item(row).label,
            partial(self._pick, row),
            lambda: self._item(row).icon,
            selected=lambda: self._scroll.first + row == self._lit,
            enabled=lambda: self._scroll.first + row < len(self.items),
            hint=lambda: self._item(row).hint,
        )

    def _footer(self) -> str:
        if not self.items:
            return self.note
        advice = "Up and Down choose, Enter confirms."
        more = len(self.items) - self._scroll.in_sight.stop
        return f"{advice}  {more:,} more below." if more else advice

    def _pick(self, row: int) -> None:
        item = self._item(row)
        if item.fill is not None:
            self._typed(item.fill)
            self.stale = True
        elif item.run:
            self.close_and(item.run)
