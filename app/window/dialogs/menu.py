"""One group of the table of actions, as a menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pentagrid.window.ui.actions import GROUPS, Actions
from pentagrid.window.ui.form import Form, choice_for
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import LINE


class Menu(Dialog):
    """A menu that hangs from `anchor`. Left and Right `go_to` the next."""

    width = 324

    def __init__(
        self, actions: Actions, group: str, anchor: tuple[int, int], go_to: Callable[[str], None]
    ) -> None:
        self._actions, self.group, self.anchor, self._go_to = actions, group, anchor, go_to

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
