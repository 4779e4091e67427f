"""The bar at the top: the menus, the scenario's title and a few buttons."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pygame

from pentagrid.window.frame.dialog_stack import DialogStack
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import GROUPS, Actions
from pentagrid.window.ui.form import Form, choice_for
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.screen import logo
from pentagrid.window.ui.theme import LINE, MUTED, put
from pentagrid.window.ui.widgets import Choice

_TOOLS = ("find", "screenshot", "export", "keys")
_NARROW = 700  # below this width the menus give way to the title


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
        for k, action in enumerate(self._actions.menu(self.group)):
            if action.divides and k:
                form.canvas(9, lambda area: area.fill(LINE, (0, area.height // 2, area.width, 1)))
                form.gap(-8)
            ticked = action.selected is not None and action.selected()
            icon = action.icon or ("check" if ticked else " ")
            selected = action.selected if action.icon else None
            run = partial(self.close_and, action.run)
            choice = replace(choice_for(action), run=run, icon=icon, tip="", selected=selected)
            form.row(choice, height=28)

    def on_key(self, chord: str) -> bool:
        if chord in ("left", "right"):
            place = GROUPS.index(self.group) + (1 if chord == "right" else -1)
            self._go_to(GROUPS[place % len(GROUPS)])
        elif chord == "f10":
            self.close()
        return chord in ("left", "right", "f10")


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
        model = self._model
        theme = form.theme
        px = form.theme.px
        strip = form.take(form.room)
        size = strip.height
        self._bottom = strip.bottom + px(4)
        self._titles = {}
        place = pygame.Rect(strip.topleft, (size, size))
        form.image(place, pygame.transform.smoothscale(logo(), (px(24), px(24))), "center")
        left, right = place.right + px(6), strip.right
        for group in GROUPS if strip.width >= px(_NARROW) else ():
            rect = pygame.Rect(left, strip.top, theme.text(group).width + px(20), size)
            opens = partial(self.open, group)
            is_open = partial(self._is_open, group)
            form.button(rect, Choice(group, opens, selected=is_open), "tool")
            self._titles[group] = rect.copy()
            left = rect.right
        for name in reversed(_TOOLS):
            rect = pygame.Rect(right - size, strip.top, size, size)
            form.button(rect, form.action(name, label=""), "tool")
            right = rect.left - px(4)
        free = pygame.Rect(left + px(12), strip.top, max(1, right - left - px(24)), size)

        def paint(surface: pygame.Surface) -> None:
            note = theme.text("  edited" if model.file.unsaved else "", MUTED, "small")
            title = theme.text(model.scenario.title, style="title", width=free.width - note.width)
            width = title.width + note.width
            x = max(0, min(strip.centerx - free.left - width // 2, free.width - width))
            put(surface, note, midleft=put(surface, title, midleft=(x, size // 2)).midright)

        form.draw(free, paint, lambda: (model.scenario.title, model.file.unsaved))
