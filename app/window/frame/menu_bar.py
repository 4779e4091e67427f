"""The bar at the top: the menus, the scenario's title and the camera button."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pygame

from pentagrid.window.frame.dialog_stack import DialogStack
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import GROUPS, Action, Actions
from pentagrid.window.ui.form import Form, choice_for
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.screen import logo
from pentagrid.window.ui.theme import LINE, MUTED, Theme, cut, put
from pentagrid.window.ui.widgets import Choice

_NARROW = 400  # below this width the menus give way to the title
_ROW = 28  # logical pixels
_LOWEST_ROW = 22  # to which rows shrink before a menu scrolls
_DIVIDER = 9


class Menu(Dialog):
    """A menu that hangs from `anchor`. Left and Right `go_to` the next."""

    width = 324

    def __init__(
        self, actions: Actions, group: str, anchor: tuple[int, int], go_to: Callable[[str], None]
    ) -> None:
        self._actions = actions
        self.group = group
        self.anchor = anchor
        self._go_to = go_to

    def build(self, form: Form) -> None:
        actions = self._actions.menu(self.group)
        divided = [action for action in actions[1:] if action.divides]
        room = form.room / form.theme.scale - _DIVIDER * len(divided)
        height = min(max(int(room / len(actions)), _LOWEST_ROW), _ROW)
        for action in actions:
            if action in divided:
                form.canvas(_DIVIDER, _paint_divider)
                form.gap(-8)
            form.row(self._line_for(action), height=height)

    def _line_for(self, action: Action) -> Choice:
        """An action with an icon lights up while it is on; one with none is ticked."""
        run = partial(self.close_and, action.run)
        line = replace(choice_for(action), run=run, tip=action.tip)
        if action.icon:
            return line
        is_on = action.selected is not None and action.selected()
        return replace(line, icon="check" if is_on else " ", selected=None)

    def on_key(self, chord: str) -> bool:
        if chord in ("left", "right"):
            place = GROUPS.index(self.group) + (1 if chord == "right" else -1)
            self._go_to(GROUPS[place % len(GROUPS)])
        elif chord == "f10":
            self.close()
        return chord in ("left", "right", "f10")


def _paint_divider(area: pygame.Surface) -> None:
    area.fill(LINE, (0, area.height // 2, area.width, 1))


class MenuBar:
    """The titles of the menus, from which it drops them."""

    def __init__(self, model: WindowModel, actions: Actions, dialogs: DialogStack) -> None:
        self._model = model
        self._actions = actions
        self._dialogs = dialogs
        self._titles: dict[str, pygame.Rect] = {}
        self._bottom = 0

    def open(self, group: str = GROUPS[0]) -> None:
        """Drop a menu from its title."""
        left = self._titles[group].left if group in self._titles else 0
        self._dialogs.show(Menu(self._actions, group, (left, self._bottom), self.open))

    def slide_to(self, pixel: tuple[int, int]) -> None:
        """With a menu open, open the one whose title the pointer has come to."""
        for group, title in self._titles.items():
            if title.collidepoint(pixel) and not self._is_open(group):
                self.open(group)

    def _is_open(self, group: str) -> bool:
        top = self._dialogs.top
        return isinstance(top, Menu) and top.group == group

    def build(self, form: Form) -> None:
        """Lay the bar."""
        px = form.theme.px
        strip = form.take(form.room)
        self._bottom = strip.bottom + px(4)
        self._titles = {}
        middle = strip.centerx
        has_menus = strip.width >= px(_NARROW)
        emblem = pygame.transform.smoothscale(logo(), (px(24), px(24)))
        form.image(cut(strip, "left", strip.height + px(6)), emblem, "center")
        for group in GROUPS if has_menus else ():
            rect = cut(strip, "left", form.theme.width("body", group) + px(20))
            is_open = partial(self._is_open, group)
            form.button(rect, Choice(group, partial(self.open, group), selected=is_open), "tool")
            self._titles[group] = rect.copy()
        form.button(cut(strip, "right", strip.height), form.action("screenshot", label=""), "tool")
        strip.inflate_ip(-min(px(24), strip.width - 1), 0)
        paint = partial(self._paint_title, form.theme, middle - strip.left)
        form.draw(strip, paint, lambda: (self._model.scenario.title, self._model.file.unsaved))

    def _paint_title(self, theme: Theme, middle: int, surface: pygame.Surface) -> None:
        """The scenario's title, as near to the window's `middle` as the menus allow."""
        note = theme.text("  edited" if self._model.file.unsaved else "", MUTED, "small")
        room = surface.width - note.width
        title = theme.text(self._model.scenario.title, style="title", width=room)
        x = max(0, min(middle - title.width // 2, room - title.width))
        placed = put(surface, title, midleft=(x, surface.height // 2))
        put(surface, note, midleft=placed.midright)
