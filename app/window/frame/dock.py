"""The panels beside the disc, and the tabs that open them."""

from functools import partial

import pygame

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Stop
from pentagrid.window.frame.layout import WindowLayout
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action, Actions
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.panes import Pane, Panel, Slot
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.widgets import Choice

HEADER = 44


def header(form: Form, pane: Pane, *tools: Choice) -> None:
    """A title, with small buttons at its right."""
    px = form.theme.px
    strip = form.take(form.room)
    for k, tool in enumerate(reversed(tools)):
        rect = pygame.Rect(0, 0, px(28), px(28))
        rect.midright = strip.right + px(6) - k * px(30), strip.centery
        form.button(rect, tool, "tool")
    strip.width = max(1, strip.width - len(tools) * px(30))
    form.image(strip, form.theme.text(pane.title, style="title", width=strip.width))


def _split(gui: Gui, slot: pygame.Rect) -> tuple[pygame.Rect, pygame.Rect]:
    """The places of a panel's header and of its body."""
    top = pygame.Rect(slot.topleft, (slot.width, min(slot.height - 1, gui.theme.px(HEADER))))
    return top, pygame.Rect(top.bottomleft, (slot.width, slot.height - top.height))


class Dock:
    """The panels, and which are open. A panel has no widgets until it is opened."""

    def __init__(self, model: WindowModel, actions: Actions) -> None:
        self._model = model
        self._actions = actions
        self.panels: dict[str, Panel] = {}
        self.open: dict[Slot, Panel] = {}
        #: 1 if the lower panel is enlarged, and 2 if it fills the window.
        self.wide = 0
        #: Whether the window has to be laid out again.
        self.stale = False
        self.bodies: dict[Panel, Sheet] = {}
        self._headers: dict[Panel, Sheet] = {}
        self._tabs: list[Sheet] = []
        self._tabs_for: tuple[object, ...] = ()
        self._wants_keyboard: Panel | None = None
        self._unasked: set[str] = set()  # the open panels that came with a scenario
        self._stop: Stop | None = None
        self._greets = True  # until the user closes the first panel

    @property
    def names(self) -> list[str]:
        """The names of the open panels."""
        return [panel.name for panel in self.open.values()]

    @property
    def sheets(self) -> list[Sheet]:
        """The sheets of the open panels, their headers and the tabs."""
        return [*self.bodies.values(), *self._headers.values(), *self._tabs]

    def install(self, *panels: Panel) -> None:
        """Give each panel its tab, its key and its line in the menu. The first greets the user."""
        self.panels = {panel.name: panel for panel in panels}
        self._actions.add(*map(self._action_for, panels))
        self._suit_scenario(kept_view=False)
        self._model.on_load.append(self._suit_scenario)

    def show(self, name: str) -> None:
        """Open a panel, in place of the one in its slot."""
        panel = self.panels[name]
        if name not in self.names and panel.available():
            panel.opened()
            panel.stale = True
            if other := self.open.get(panel.slot):
                self.close(other.name)
            self.open[panel.slot] = panel
            self.wide = min(self.wide, 1)
            self._actions.panels = self.names
            self.stale = True

    def close(self, name: str) -> None:
        """Close a panel if it is open."""
        if name in self.names:
            self._unasked.discard(name)
            self.open.pop(self.panels[name].slot).closed()
            self._actions.panels = self.names
            self.stale = True

    def close_all(self) -> None:
        """Close every panel."""
        for name in self.names:
            self.close(name)

    def toggle(self, name: str, keyboard: bool = False) -> None:
        """Open a panel, or close it."""
        if name in self.names:
            self._greets &= name != next(iter(self.panels))
            self.close(name)
        else:
            self.show(name)
            if keyboard and self.panels[name].takes_keyboard:
                self._wants_keyboard = self.panels[name]
        if name == "scenarios" and "schematic" in self._wanted():  # the list needs the room
            (self.close if name in self.names else self._offer)("schematic")

    def toggle_wide(self) -> None:
        """Enlarge the lower panel, then let it fill the window, then give the room back."""
        self.wide = (self.wide + 1) % 3
        self.stale = True
        if self.wide == 2 and "upper" in self.open:
            self.close(self.open["upper"].name)

    def show_disc(self) -> None:
        """Shrink the lower panel, if it fills the window."""
        if self.wide == 2:
            self.toggle_wide()

    def next_focus(self) -> None:
        """Pass the keyboard from the disc to each open panel in turn, and back."""
        sheets = [sheet for sheet in self.bodies.values() if sheet.focusable]
        now = next((k for k, sheet in enumerate(sheets) if sheet.focus), -1)
        for sheet in sheets:
            sheet.set_focus(None)
        for sheet in sheets[now + 1 : now + 2]:
            sheet.move_focus(1)

    def suit_stop(self) -> None:
        """Open what the present stop is about, in place of what the one before was about."""
        place = self._model.guide.place
        before = self._stop
        self._stop = stop = None if place is None else self._model.scenario.stops[place]
        for name, panel in self.panels.items() if stop and stop is not before else ():
            if stop and panel.opens_with_stop(stop):
                if panel.slot not in self.open:
                    self._offer(name)
            elif before and panel.opens_with_stop(before) and name in self._unasked:
                self.close(name)

    def sync(self, gui: Gui, layout: WindowLayout, anew: bool) -> None:
        """Build the panels that ask for it, or that have a new place. The others are kept."""
        if anew:
            self._build_surround(gui, layout)
        for slot, panel in list(self.open.items()):
            body = self.bodies.get(panel)
            rect = _split(gui, layout.slots[slot])[1]
            if panel.stale or not (body and body.lies_at(gui, rect)):
                try:
                    self._build_body(gui, panel, rect)
                except PentagridError as error:
                    self.close(panel.name)
                    self._model.notices.say(str(error), error=True)

    def _action_for(self, panel: Panel) -> Action:
        name = panel.name
        keys = (panel.key,) if panel.key else ()
        toggle = partial(self.toggle, name, keyboard=True)

        def is_open() -> bool:
            return name in self.names

        act = partial(Action, group="View", rank=-1, why=panel.why)
        return act(name, panel.title, toggle, keys, panel.icon, panel.available, is_open)

    def _suit_scenario(self, kept_view: bool) -> None:
        """Close what the scenario has no use for. A newly opened one gets its own panels."""
        for panel in list(self.open.values()):
            panel.stale = True
            if not panel.available() or (not kept_view and panel.name in self._unasked):
                self.close(panel.name)
        for name in () if kept_view else self._wanted():
            self._offer(name)
        self.stale |= not kept_view or self._available() not in self._tabs_for[-1:]

    def _offer(self, name: str) -> None:
        if name not in self.names:
            self.show(name)
            self._unasked.add(name)

    def _wanted(self) -> list[str]:
        """The panels that the scenario opens with. A guided circuit is laid out as its film is."""
        model = self._model
        scenario = self._model.scenario
        names = [name for name, panel in self.panels.items() if panel.opens_with_scenario()]
        if model.guide.on and len(scenario.railway.netlist.parts) > 1:
            names.insert(0, "schematic")
        is_told = names or scenario.stops or model.appearance.full_screen or "upper" in self.open
        return names if is_told or not self._greets else [next(iter(self.panels))]

    def _available(self) -> list[Panel]:
        return [panel for panel in self.panels.values() if panel.has_tab and panel.available()]

    def _build_surround(self, gui: Gui, layout: WindowLayout) -> None:
        for sheets in (self.bodies, self._headers):
            for panel in [panel for panel in sheets if panel.name not in self.names]:
                sheets.pop(panel).kill()
        state = (layout.tabs, gui, self._available())
        if self._tabs_for != state:
            for sheet in self._tabs:
                sheet.kill()
            self._tabs = [Sheet(gui, layout.tabs, self._build_tabs, (5, 6))] if layout.tabs else []
            self._tabs_for = state
        for slot, panel in self.open.items():
            old = self._headers.get(panel)
            top = _split(gui, layout.slots[slot])[0]
            if not (old and old.lies_at(gui, top)):
                self._headers[panel] = Sheet(gui, top, partial(self._build_header, panel), (16, 1))
                if old:
                    old.kill()

    def _build_body(self, gui: Gui, panel: Panel, rect: pygame.Rect) -> None:
        sheet = Sheet(gui, rect, panel.fill, (16, 8))
        if old := self.bodies.get(panel):
            sheet.take_over(old)
            old.kill()
        self.bodies[panel] = sheet
        if self._wants_keyboard is panel:
            self._wants_keyboard = None
            sheet.move_focus(1)
        if sheet.wanted:
            for other in self.bodies.values():
                other.set_focus(sheet.wanted if other is sheet else None)

    def _build_header(self, panel: Panel, form: Form) -> None:
        tools = [form.action("enlarge", label="")] if panel.slot == "lower" else []
        close = Choice("", partial(self.toggle, panel.name), "x", f"Close {panel.title}")
        header(form, panel, *tools, close)

    def _build_tabs(self, form: Form) -> None:
        panels = self._available()
        px = form.theme.px
        height = min(px(52), max(px(38), form.room // len(panels) - px(2)))
        for panel in sorted(panels, key=lambda panel: panel.slot == "lower"):
            label = panel.tab or panel.title
            toggle = partial(self.toggle, panel.name)
            form.button(
                form.take(height, 2), form.action(panel.name, label=label, run=toggle), "tab"
            )
