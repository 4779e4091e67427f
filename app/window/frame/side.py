"""The widgets beside the disc: the open panels with their headers, the caption and the rail."""

from collections.abc import Callable, Hashable
from functools import partial

import pygame

from pentagrid.errors import PentagridError
from pentagrid.window.frame.caption import build_block
from pentagrid.window.frame.dock import Dock, Tab
from pentagrid.window.frame.layout import NARROWEST_SIDE, WindowLayout
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import FAINT
from pentagrid.window.ui.widgets import Choice, DrawingArea

_HEADER_HEIGHT = 36
_MARGIN = 14
_GRIP_WIDTH = 7
_GRIP_LAYER = 50


class SideSheets:
    """Builds the side's sheets, and keeps each for as long as it is up to date."""

    def __init__(self, model: WindowModel, dock: Dock) -> None:
        self._model = model
        self._dock = dock
        #: The sheet of each open panel.
        self.bodies: dict[Panel, Sheet] = {}
        #: The headers, the caption and the rail, each under all that it depends on.
        self._trim: dict[Hashable, Sheet] = {}
        self._grip: _Grip | None = None

    @property
    def sheets(self) -> list[Sheet]:
        """All of its sheets."""
        return [*self.bodies.values(), *self._trim.values()]

    def next_focus(self) -> None:
        """Pass the keyboard from the disc to each open panel in turn, and back."""
        sheets = [sheet for sheet in self.bodies.values() if sheet.focusable]
        following = next((k + 1 for k, sheet in enumerate(sheets) if sheet.focus), 0)
        for sheet in sheets:
            sheet.set_focus(None)
        if following < len(sheets):
            sheets[following].move_focus(1)

    def arrange(self, gui: Gui, layout: WindowLayout) -> None:
        """Build what surrounds the panels, and remove the panels that have closed."""
        model = self._model
        dock = self._dock
        for panel in list(self.bodies):
            if panel not in dock.open.values():
                self.bodies.pop(panel).kill()
        old = self._trim
        self._trim = {}

        def lay(
            rect: pygame.Rect,
            build: Callable[[Form], None],
            margin: tuple[int, int],
            *state: object,
        ) -> None:
            key = (gui, tuple(rect), model.appearance.full_screen, state)
            if key in old:
                self._trim[key] = old.pop(key)
            elif rect:
                self._trim[key] = Sheet(gui, rect, build, margin)

        try:
            for slot, panel in dock.open.items():
                header, _ = _header_and_body(gui, layout.slots[slot])
                build = partial(self._build_header, panel)
                pages = self._pages_beside(panel)
                lay(header, build, (_MARGIN, 1), panel, dock.was_asked_for(panel), *pages)
            lay(layout.rail, self._build_rail, (5, 4), *map(_is_on_rail, dock.tabs))
            caption = partial(build_block, model, layout.spare_caption_height)
            lay(layout.caption, caption, (_MARGIN, 10), model.simulation)
        finally:
            for sheet in old.values():
                sheet.kill()
        self._place_grip(gui, layout)

    def build_panels(self, gui: Gui, layout: WindowLayout) -> None:
        """Build the panels that ask for it, or that have a new place. The others are kept."""
        for slot, panel in list(self._dock.open.items()):
            body = self.bodies.get(panel)
            _, rect = _header_and_body(gui, layout.slots[slot])
            if panel.stale or not (body and body.lies_at(gui, rect)):
                try:
                    self._build_body(gui, panel, rect)
                except PentagridError as error:
                    self._dock.close(panel.name)
                    self._model.notices.say(str(error), error=True)

    def _place_grip(self, gui: Gui, layout: WindowLayout) -> None:
        """Move the grip to the side's edge. Building a new one would end a drag."""
        grip = self._grip
        if grip and (grip.gui is not gui or grip.rect.height != layout.side.height):
            grip.kill()
            grip = None
        self._grip = grip or _Grip(gui, self._dock, layout.side.height)
        self._grip.place(layout)

    def _build_body(self, gui: Gui, panel: Panel, rect: pygame.Rect) -> None:
        sheet = Sheet(gui, rect, panel.fill, (_MARGIN, 4))
        if old := self.bodies.get(panel):
            sheet.take_over(old)
            old.kill()
        self.bodies[panel] = sheet
        if self._dock.wants_keyboard is panel:
            self._dock.wants_keyboard = None
            sheet.move_focus(1)
        if sheet.wanted:
            for other in self.bodies.values():
                other.set_focus(sheet.wanted if other is sheet else None)

    def _pages_beside(self, panel: Panel) -> list[Panel]:
        """The pages of a panel's tab that are available, the panel itself among them."""
        return next(tab for tab in self._dock.tabs if panel in tab.pages).available()

    def _build_header(self, panel: Panel, form: Form) -> None:
        dock = self._dock
        if self._model.appearance.full_screen:
            form.header(panel.title)
            return
        tools = []
        if panel.slot == "lower":
            tools.append(form.action("enlarge", label=""))
        if dock.was_asked_for(panel):
            tools.append(Choice("", partial(dock.close, panel.name), "x", f"Close {panel.title}"))
        pages = [
            form.action(page.name, icon=None, run=partial(dock.show, page.name))
            for page in self._pages_beside(panel)
        ]
        form.header(pages if len(pages) > 1 else panel.title, *tools)

    def _build_rail(self, form: Form) -> None:
        px = form.theme.px
        tabs = self._dock.tabs
        height = min(px(52), max(px(38), form.room // len(tabs) - px(2)))
        for tab in tabs:
            place = form.take(height, 2)
            if _is_on_rail(tab):
                form.button(place, self._choice_for(tab, form), "tab")

    def _choice_for(self, tab: Tab, form: Form) -> Choice:
        dock = self._dock
        first = tab.pages[0]

        def open_page() -> Panel | None:
            return next((page for page in dock.open.values() if page in tab.pages), None)

        def toggle() -> None:
            dock.toggle((open_page() or tab.available()[0]).name)

        return form.action(
            first.name,
            label=first.tab or first.title,
            run=toggle,
            selected=lambda: open_page() is not None,
            enabled=lambda: bool(tab.available()),
        )


class _Grip(DrawingArea):
    """The side's left edge. Dragging it sets the side's width, or puts the side away."""

    def __init__(self, gui: Gui, dock: Dock, height: int) -> None:
        rect = pygame.Rect(0, 0, gui.theme.px(_GRIP_WIDTH), height)
        self._dock = dock
        self._room = 1  # the width that the disc and the side share
        self._offset: int | None = None  # of the pointer from the edge, during a drag
        super().__init__(gui, None, rect, self._paint_handle, None, self._drag, layer=_GRIP_LAYER)

    def place(self, layout: WindowLayout) -> None:
        """Go to the side's edge, or out of sight if an enlarged panel lies across it."""
        self._room = layout.side.right
        is_covered = "lower" in layout.slots and layout.slots["lower"].width == self._room
        self.set_position((-self.rect.width, 0) if is_covered else layout.side.topleft)

    def _paint_handle(self, surface: pygame.Surface) -> None:
        theme = self.gui.theme
        handle = pygame.Rect(0, 0, theme.px(3), theme.px(32))
        handle.center = surface.get_rect().center
        theme.box(surface, handle, FAINT, 2)

    def _drag(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        if event.type == pygame.MOUSEBUTTONDOWN:
            self._offset = place[0]
        elif event.type == pygame.MOUSEBUTTONUP:
            self._offset = None
        elif self._offset is not None:
            width = self._room - (self.gui.pointer[0] - self._offset)
            self._dock.hidden = width < self.gui.theme.px(NARROWEST_SIDE) // 2
            if not self._dock.hidden:
                self._dock.share = width / self._room
        return self._offset is not None


def _is_on_rail(tab: Tab) -> bool:
    return not tab.occasional or bool(tab.available())


def _header_and_body(gui: Gui, slot: pygame.Rect) -> tuple[pygame.Rect, pygame.Rect]:
    height = min(slot.height - 1, gui.theme.px(_HEADER_HEIGHT))
    header = pygame.Rect(slot.topleft, (slot.width, height))
    return header, pygame.Rect(header.bottomleft, (slot.width, slot.height - height))
