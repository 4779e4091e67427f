"""The widgets beside the disc: the open panels with their headers, the caption and the rail."""

from collections.abc import Iterator
from functools import partial

import pygame

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage import recent
from pentagrid.window.frame.caption import build_block
from pentagrid.window.frame.dock import Dock, Tab
from pentagrid.window.frame.layout import NARROWEST_SIDE, WindowLayout
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import DrawingArea, Gui, Layer
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.sheet import Sheet, SheetPlan
from pentagrid.window.ui.theme import FAINT, cut
from pentagrid.window.ui.widgets import Choice

_HEADER_HEIGHT = 36
_MARGIN = 14
_GRIP_WIDTH = 7


class SideSheets:
    """Builds the open panels, and says what surrounds them."""

    def __init__(self, model: WindowModel, dock: Dock) -> None:
        self._model = model
        self._dock = dock
        #: The sheet of each open panel.
        self.bodies: dict[Panel, Sheet] = {}
        self._grip: _Grip | None = None

    def next_focus(self) -> None:
        """Pass the keyboard from the disc to each open panel in turn, and back."""
        sheets = [sheet for sheet in self.bodies.values() if sheet.focusable]
        following = next((k + 1 for k, sheet in enumerate(sheets) if sheet.focus), 0)
        for sheet in sheets:
            sheet.set_focus(None)
        if following < len(sheets):
            sheets[following].move_focus(1)

    def sheet_plans(self, gui: Gui, layout: WindowLayout) -> Iterator[SheetPlan]:
        """The panels' headers, the rail and the caption."""
        model = self._model
        dock = self._dock
        for slot, panel in dock.open.items():
            header, _ = _header_and_body(gui, layout.slots[slot])
            state = panel, dock.was_asked_for(panel), *self._pages_beside(panel)
            yield SheetPlan(header, partial(self._build_header, panel), (_MARGIN, 1), state)
        yield SheetPlan(layout.rail, self._build_rail, (5, 4), tuple(map(_is_on_rail, dock.tabs)))
        caption = partial(build_block, model, layout.spare_caption_height)
        yield SheetPlan(layout.caption, caption, (_MARGIN, 10), model.simulation)

    def arrange(self, gui: Gui, layout: WindowLayout) -> None:
        """Remove the panels that have closed, and move the grip: a new one would end a drag."""
        for panel in self.bodies.keys() - self._dock.open.values():
            self.bodies.pop(panel).kill()
        if self._grip and (self._grip.gui, self._grip.rect.height) != (gui, layout.side.height):
            self._grip.layer.kill()
            self._grip = None
        self._grip = self._grip or _Grip(gui, self._dock, layout.side.height)
        self._grip.place(layout)

    def build_panels(self, gui: Gui, layout: WindowLayout) -> None:
        """Build the panels that ask for it, or that have a new place. The others are kept."""
        for slot, panel in list(self._dock.open.items()):
            body = self.bodies.get(panel)
            _, rect = _header_and_body(gui, layout.slots[slot])
            if panel.stale or not body or (body.gui, body.rect) != (gui, rect):
                try:
                    self._build_body(gui, panel, rect)
                except PentagridError as error:
                    self._dock.close(panel.name)
                    self._model.notices.say(str(error), error=True)

    def _build_body(self, gui: Gui, panel: Panel, rect: pygame.Rect) -> None:
        sheet = Sheet(gui, rect, panel.fill, (_MARGIN, 4))
        if sheet.focus:  # it has asked for the keyboard
            for other in self.bodies.values():
                other.set_focus(None)
        if panel in self.bodies:
            sheet.replace(self.bodies[panel])
        self.bodies[panel] = sheet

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
        for tab in filter(_is_on_rail, tabs):
            if tab.pages[0].slot == "foot":  # its tab is at the foot too
                form.take(max(form.room - height, 0), 0)
            form.button(form.take(height, 2), self._choice_for(tab, form), "tab")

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
            enabled=lambda: any(page.available() for page in tab.pages),
        )


class _Grip(DrawingArea):
    """The side's left edge. Dragging it sets the side's width, or puts the side away."""

    def __init__(self, gui: Gui, dock: Dock, height: int) -> None:
        rect = pygame.Rect(0, 0, gui.theme.px(_GRIP_WIDTH), height)
        self._dock = dock
        self._room = 1  # the width that the disc and the side share
        self._offset = 0  # of the pointer from the edge, during a drag
        super().__init__(Layer(gui, rect, level=2), rect, self._paint_handle, on_event=self._drag)

    def place(self, layout: WindowLayout) -> None:
        """Go to the side's edge, or out of sight if an enlarged panel lies across it."""
        self._room = layout.side.right
        is_covered = "lower" in layout.slots and layout.slots["lower"].width == self._room
        self.layer.move_to((-self.rect.width, 0) if is_covered else layout.side.topleft)

    def _paint_handle(self, surface: pygame.Surface) -> None:
        theme = self.gui.theme
        handle = pygame.Rect(0, 0, theme.px(3), theme.px(32))
        handle.center = surface.get_rect().center
        theme.box(surface, handle, FAINT, 2)

    def _drag(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        if event.type == pygame.MOUSEBUTTONDOWN:
            self._offset = place[0]
        elif event.type == pygame.MOUSEBUTTONUP:
            recent.note_side_share(self._dock.share)
        elif self.held:
            width = self._room - (self.gui.pointer[0] - self._offset)
            self._dock.hidden = width < self.gui.theme.px(NARROWEST_SIDE) // 2
            if not self._dock.hidden:
                self._dock.share = min(width / self._room, 1.0)
        return self.held


def _is_on_rail(tab: Tab) -> bool:
    return not tab.occasional or bool(tab.available())


def _header_and_body(gui: Gui, slot: pygame.Rect) -> tuple[pygame.Rect, pygame.Rect]:
    body = slot.copy()
    header = cut(body, "top", min(slot.height - 1, gui.theme.px(_HEADER_HEIGHT)))
    return header, body
