"""One group of the table of actions, as a menu."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pygame

from pentagrid.window.actions import Action
from pentagrid.window.panels.base import Dialog
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import LINE

if TYPE_CHECKING:
    from pentagrid.window.app import App


class Menu(Dialog):
    """Left and Right go to the next menu."""

    width = 324

    def __init__(self, app: "App", group: str, anchor: tuple[int, int]) -> None:
        super().__init__(app)
        self.group, self.anchor = group, anchor

    @staticmethod
    def entries(app: "App", group: str) -> list[Action]:
        """What the menu of a group holds now. Panels come first and Quit last."""
        found = [a for a in app.actions.present(app.dock.names) if a.group == group and a.in_menu]
        return sorted(found, key=lambda a: (a.name not in app.dock.panels, a.name == "quit"))

    def build(self, form: Form) -> None:
        def rule(surface: pygame.Surface) -> None:
            surface.fill(LINE, (0, surface.height // 2, surface.width, 1))

        for k, action in enumerate(self.entries(self.app, self.group)):
            if action.divides and k:
                form.canvas(9, rule)
                form.gap(-8)
            ticked = action.selected is not None and action.selected()
            icon = "check" if ticked and not action.icon else action.icon or " "
            selected = action.selected if action.icon else None
            run = partial(self._pick, action)
            form.row(
                replace(action.choice, run=run, icon=icon, tip="", selected=selected), height=28
            )

    def on_key(self, chord: str) -> bool:
        groups = self.app.chrome.groups
        if chord in ("left", "right") and self.group in groups:
            place = groups.index(self.group) + (1 if chord == "right" else -1)
            self.app.chrome.open_menu(groups[place % len(groups)])
        elif chord == "f10":
            self.close()
        return chord in ("left", "right", "f10")

    def _pick(self, action: Action) -> None:
        self.close()
        action.run()
