"""What is always on screen: menus and title, the buttons on the stage, and the status line."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pygame

from pentagrid.window import status
from pentagrid.window.actions import GROUPS
from pentagrid.window.dialogs.menu import Menu
from pentagrid.window.layout import Layout
from pentagrid.window.screen import logo
from pentagrid.window.transport import build_transport
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import MUTED, put
from pentagrid.window.ui.widgets import Canvas, Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App

_TOOLS = ("find", "screenshot", "export", "keys")
# Columns and rows on the stage, negative from its far edge. The disc leaves the corners free.
_CAMERA = {
    "follow": (-1, 0),
    "go-to": (-2, 0),
    "home": (-1, 1),
    "zoom-in": (-1, -2),
    "zoom-out": (-1, -1),
    "straighten": (0, -2),
    "turn-left": (0, -1),
    "turn-right": (1, -1),
}
_NARROW = 700  # below this width the menus give way to the title


class Chrome:
    """The bars are built again only when the window's size changes."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self._bars: list[Sheet] = []
        self._on_stage: list[Sheet] = []
        self._readouts: Canvas | None = None
        self._built_for: object = None
        self._menus: dict[str, pygame.Rect] = {}

    @property
    def sheets(self) -> list[Sheet]:
        """Everything of its own that takes the pointer."""
        return self._bars + self._on_stage

    @property
    def groups(self) -> list[str]:
        """The menus that have entries."""
        return [group for group in GROUPS if Menu.entries(self.app, group)]

    def build(self, layout: Layout) -> None:
        """Make the widgets for a layout."""
        app, px = self.app, self.app.theme.px
        if self._built_for != (layout.whole, app.gui, self.groups):
            self._built_for = layout.whole, app.gui, self.groups
            for sheet in self._bars + self._on_stage:
                sheet.kill()
            self._bars = [
                app.sheet(layout.menus, self._build_menus, margin=(10, 7)),
                app.sheet(layout.transport, partial(build_transport, app), margin=(10, 9)),
                app.sheet(layout.status, partial(status.build_line, app), margin=(14, 1)),
            ]
            self._on_stage = [
                app.sheet(pygame.Rect(0, 0, px(30), px(30)), partial(self._build_tool, name))
                for name in (_CAMERA if layout.stage.height > px(180) else ())
            ]
        if self._readouts:
            self._readouts.kill()
        self._readouts = status.readouts(app, layout.stage)
        room = layout.stage.inflate(-px(20), -px(20))
        for sheet, (column, row) in zip(self._on_stage, _CAMERA.values(), strict=False):
            y = (room.top if row >= 0 else room.bottom + px(4)) + row * px(34)
            x = (room.left if column >= 0 else room.right + px(4)) + column * px(34)
            sheet.move_to((x, y))

    def open_menu(self, group: str) -> None:
        """Drop a menu from its title."""
        title = self._menus.get(group, self.app.layout.menus)
        anchor = title.left, self.app.layout.menus.bottom - self.app.theme.px(3)
        self.app.show(Menu(self.app, group, anchor))

    def slide_to_menu(self, pixel: tuple[int, int]) -> None:
        """With a menu open, open the one whose title the pointer has come to."""
        for group, title in self._menus.items():
            if title.collidepoint(pixel) and not self._is_open(group):
                self.open_menu(group)

    def _is_open(self, group: str) -> bool:
        return isinstance(top := self.app.popups.top, Menu) and top.group == group

    def _build_tool(self, name: str, form: Form) -> None:
        form.button(form.take(form.room), replace(self.app.actions.choice(name), label=""))

    def _build_menus(self, form: Form) -> None:
        app, theme, px = self.app, form.theme, form.theme.px
        strip = form.take(form.room)
        size = strip.height
        badge = pygame.transform.smoothscale(logo(), (px(24), px(24)))
        place = pygame.Rect(strip.topleft, (size, size))
        Canvas(form.gui, form.container, place, lambda s: put(s, badge, center=s.get_rect().center))
        left, right = place.right + px(6), strip.right
        self._menus = {}
        for group in self.groups if strip.width >= px(_NARROW) else ():
            rect = pygame.Rect(left, strip.top, theme.text(group).width + px(20), size)
            opens, is_open = partial(self.open_menu, group), partial(self._is_open, group)
            form.button(rect, Choice(group, opens, selected=is_open), "tool")
            self._menus[group], left = rect.copy(), rect.right
        for name in reversed(_TOOLS):
            rect = pygame.Rect(right - size, strip.top, size, size)
            form.button(rect, replace(app.actions.choice(name), label=""), "tool")
            right = rect.left - px(4)
        free = pygame.Rect(left + px(12), strip.top, max(1, right - left - px(24)), size)

        def paint(surface: pygame.Surface) -> None:
            # The system's title bar changes exactly when this one does.
            app.screen.window.title = f"{status.one_line(app.scenario.title)} - Pentagrid"
            note = theme.text("  edited" if app.desk.unsaved else "", MUTED, "small")
            title = theme.text(app.scenario.title, style="title", width=free.width - note.width)
            width = title.width + note.width
            x = max(0, min(strip.centerx - free.left - width // 2, free.width - width))
            put(surface, note, midleft=put(surface, title, midleft=(x, size // 2)).midright)

        Canvas(
            form.gui, form.container, free, paint, lambda: (app.scenario.title, app.desk.unsaved)
        )
