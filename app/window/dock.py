"""The panels beside the disc, and the rail of buttons that opens them."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pygame

from pentagrid.errors import PentagridError
from pentagrid.window.actions import Action
from pentagrid.window.layout import Layout, Slot
from pentagrid.window.panels.base import Panel, View
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import put
from pentagrid.window.ui.widgets import Canvas, Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App

HEADER = 44


def header(form: Form, view: View, *tools: Choice) -> None:
    """A title, with small buttons at its right."""
    px = form.theme.px
    strip = form.take(form.room)
    for k, tool in enumerate(reversed(tools)):
        rect = pygame.Rect(0, 0, px(28), px(28))
        rect.midright = strip.right + px(6) - k * px(30), strip.centery
        form.button(rect, tool, "tool")
    strip.width = max(1, strip.width - len(tools) * px(30))
    image = form.theme.text(view.title, style="title", width=strip.width)
    Canvas(form.gui, form.container, strip, lambda s: put(s, image, midleft=(0, s.height // 2)))


class Dock:
    """A panel has no widgets until it is opened."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.panels: dict[str, Panel] = {}
        self.open: dict[Slot, Panel] = {}
        #: Whether the lower panel is enlarged.
        self.wide = False
        self.bodies: dict[Panel, Sheet] = {}
        self._trim: list[Sheet] = []
        self._rail: list[Sheet] = []
        self._rail_for: tuple[object, ...] = ()
        self._wants_keyboard: Panel | None = None

    @property
    def names(self) -> list[str]:
        """The names of the open panels."""
        return [panel.name for panel in self.open.values()]

    @property
    def sheets(self) -> list[Sheet]:
        """Everything that it has on screen."""
        return [*self.bodies.values(), *self._trim, *self._rail]

    def add(self, panel: Panel) -> None:
        """Give a panel its button, its key and its line in the menu."""
        self.panels[panel.name] = panel
        self.app.actions.add(
            Action(
                panel.name,
                panel.title,
                partial(self.toggle, panel.name, keyboard=True),
                (panel.key,) if panel.key else (),
                panel.icon,
                "View",
                panel.available,
                lambda: panel.name in self.names,
                divides=len(self.panels) == 1,
            )
        )

    def show(self, name: str) -> None:
        """Open a panel, in place of the one in its slot."""
        panel = self.panels[name]
        if name not in self.names and panel.available():
            panel.opened()
            if other := self.open.get(panel.slot):
                self.close(other.name)
            self.open[panel.slot] = panel
            self.app.rearrange()

    def close(self, name: str) -> None:
        """Close a panel if it is open."""
        if name in self.names:
            self.open.pop(self.panels[name].slot).closed()
            self.app.rearrange()

    def close_all(self) -> None:
        """Leave the window to the disc."""
        for name in self.names:
            self.close(name)

    def toggle(self, name: str, keyboard: bool = False) -> None:
        """Open a panel, or close it."""
        if name in self.names:
            self.close(name)
        else:
            self.show(name)
            if keyboard and self.panels[name].takes_keyboard:
                self._wants_keyboard = self.panels[name]

    def toggle_wide(self) -> None:
        """Enlarge the lower panel, or give the room back."""
        self.wide = not self.wide
        self.app.rearrange()

    def next_focus(self) -> None:
        """Pass the keyboard from the disc to each open panel in turn, and back."""
        sheets = [sheet for sheet in self.bodies.values() if sheet.focusable]
        now = next((k for k, sheet in enumerate(sheets) if sheet.focus), -1)
        for sheet in sheets:
            sheet.set_focus(None)
        for sheet in sheets[now + 1 : now + 2]:
            sheet.move_focus(1)

    def suit_scenario(self, fresh: bool) -> None:
        """Close what the scenario has no use for. A program that is `fresh` gets its own panels."""
        for panel in list(self.open.values()):
            panel.rebuild()
            if not panel.available():
                self.close(panel.name)
                if panel.slot == "upper":
                    self.show("guide")
        if fresh and self.app.scenario.listing:
            for name in ("program", "schematic"):
                self.show(name)
        if fresh or self._available() not in self._rail_for[-1:]:
            self.app.rearrange()

    def sync(self, layout: Layout, anew: bool) -> None:
        """Build the panels that ask for it, or everything."""
        if anew:
            self._build_trim(layout)
        for slot, panel in list(self.open.items()):
            if anew or panel.stale:
                panel.stale = False
                try:
                    self._build_body(panel, layout.slots[slot].copy())
                except PentagridError as error:
                    self.close(panel.name)
                    self.app.say(str(error), error=True)

    def _available(self) -> list[Panel]:
        return [panel for panel in self.panels.values() if panel.available()]

    def _build_trim(self, layout: Layout) -> None:
        app = self.app
        for sheet in self._trim:
            sheet.kill()
        for panel in [panel for panel in self.bodies if panel.name not in self.names]:
            self.bodies.pop(panel).kill()
        self._trim = []
        if self._rail_for != (state := (layout.rail, app.gui, self._available())):
            for sheet in self._rail:
                sheet.kill()
            self._rail = [app.sheet(layout.rail, self._build_rail, margin=(5, 6))]
            self._rail_for = state
        for slot, panel in self.open.items():
            top = layout.slots[slot].copy()
            top.height = min(top.height - 1, app.theme.px(HEADER))
            self._trim.append(app.sheet(top, partial(self._build_header, panel), margin=(16, 1)))

    def _build_body(self, panel: Panel, rect: pygame.Rect) -> None:
        drop = min(self.app.theme.px(HEADER), rect.height - 1)
        rect.top, rect.height = rect.top + drop, rect.height - drop
        sheet = self.app.sheet(rect, panel.build, margin=(16, 8))
        if old := self.bodies.get(panel):
            sheet.take_over(old)
            old.kill()
        self.bodies[panel] = sheet
        if self._wants_keyboard is panel:
            self._wants_keyboard = None
            sheet.move_focus(1)

    def _build_header(self, panel: Panel, form: Form) -> None:
        tools = [Choice("", partial(self.close, panel.name), "x", f"Close {panel.title}")]
        if panel.slot == "lower":
            tools.insert(0, replace(self.app.actions.choice("enlarge"), label=""))
        header(form, panel, *tools)

    def _build_rail(self, form: Form) -> None:
        panels = self._available()
        px = form.theme.px
        height = min(px(52), max(px(42), form.room // len(panels) - px(2)))
        for panel in sorted(panels, key=lambda panel: panel.slot == "lower"):
            choice = replace(
                self.app.actions.choice(panel.name),
                label=panel.tab or panel.title,
                run=partial(self.toggle, panel.name),
            )
            form.button(form.take(height, 2), choice, "tab")
