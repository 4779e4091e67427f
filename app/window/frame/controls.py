"""All the widgets round the disc: laying them out, keeping them up to date, and drawing."""

from collections import deque
from collections.abc import Callable
from functools import partial

import pygame

from pentagrid.window.disc.view import DiscView
from pentagrid.window.frame import status
from pentagrid.window.frame.caption import build_block, build_strip
from pentagrid.window.frame.dialog_stack import DialogStack
from pentagrid.window.frame.dock import Dock
from pentagrid.window.frame.layout import CaptionRoom, WindowLayout
from pentagrid.window.frame.menu_bar import MenuBar
from pentagrid.window.frame.messages import MessageCards
from pentagrid.window.frame.transport import build_transport
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Actions
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.screen import Screen
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import BACKDROP, LINE, PANEL, rgb, theme_at
from pentagrid.window.ui.widgets import DrawingArea

_IDLE_REFRESH = 0.2  # for what changes with no event: a caret, a progress bar
_MOST_RECTS = 24
_MAGNIFICATIONS = (0.8, 0.9, 1.0, 1.15, 1.3, 1.5, 1.75, 2.0)
# Columns and rows round the disc, negative from the far edge. The disc leaves the corners free.
_CORNER_BUTTONS = {
    "follow": (-1, 0),
    "go-to": (-2, 0),
    "home": (-1, 1),
    "zoom-in": (-1, -2),
    "zoom-out": (-1, -1),
    "straighten": (0, -2),
    "turn-left": (0, -1),
    "turn-right": (1, -1),
}


class Controls:
    """The window's widgets. `sync` builds those that are out of date; `draw` shows what changed."""

    def __init__(self, model: WindowModel, screen: Screen, disc: DiscView) -> None:
        self._model = model
        self.screen = screen
        self._disc = disc
        disc.ground = rgb(BACKDROP)
        self.actions = Actions(model.notices.say)
        #: What widgets have asked for, to be done once the event has been dealt with.
        self.calls: deque[Callable[[], object]] = deque()
        self.gui = self._gui_at(screen.scale)
        self.layout = WindowLayout.of(screen.surface.size, self.gui.theme, {})
        self.dialogs = DialogStack(model.notices)
        self.dock = Dock(model, self.actions)
        self.menu_bar = MenuBar(model, self.actions, self.dialogs)
        self.messages = MessageCards(model.notices)
        #: Whether the whole window has to be drawn again.
        self.exposed = True
        #: Whether the window is minimised.
        self.hidden = False
        self._magnification = 1.0
        self._bars: list[Sheet] = []
        self._buttons: list[Sheet] = []
        self._readouts: DrawingArea | None = None
        self._caption: Sheet | None = None
        self._captioned: object = None
        self._bars_for: object = None
        self._caption_for: object = None
        self._refreshed_for: object = None
        self._unrefreshed = 0.0
        self._stale = self._was_eventful = True

    @property
    def sheets(self) -> list[Sheet]:
        """The sheets that take input: a dialog's, if one is open."""
        if self.dialogs.top:
            return self.dialogs.sheets
        return self.dock.sheets + self._bars + [*filter(None, [self._caption]), *self._buttons]

    def resized(self) -> None:
        """The window has another size."""
        self.screen.resized()
        self._stale = True

    def toggle_full_screen(self) -> None:
        """Leave only the disc, the caption and the panels that tell of the run; or go back."""
        look = self._model.appearance
        self.screen.fill_desktop(not look.full_screen)
        look.full_screen = not look.full_screen
        if look.full_screen:
            for name in ("about", "scenarios"):
                self.dock.close(name)
            self._model.notices.say("PgDn goes on, PgUp goes back, and Esc leaves full screen.")
        self.resized()

    def magnify(self, notches: int) -> None:
        """Make the controls larger or smaller."""
        place = _MAGNIFICATIONS.index(self._magnification) + notches
        self._magnification = _MAGNIFICATIONS[min(max(place, 0), len(_MAGNIFICATIONS) - 1)]
        self._stale = True

    def tick(self, seconds: float) -> None:
        """Let time pass for the open panels and the dialog."""
        self.dock.suit_stop()
        for pane in filter(None, (*self.dock.open.values(), self.dialogs.top)):
            pane.tick(seconds)
            pane.stale |= pane.built_for != pane.contents()

    def sync(self) -> None:
        """Build the widgets that are missing or out of date."""
        if anew := self._stale or self.dock.stale or self._captioned != self._caption_needs():
            self._stale = self.dock.stale = False
            self._arrange()
        self.dock.sync(self.gui, self.layout, anew)
        self.dialogs.sync(self.gui, self.layout.whole, anew)

    def draw(self, seconds: float, eventful: bool) -> bool:
        """Show what has changed, and say whether anything had."""
        model = self._model
        gui = self.gui
        self.messages.tick(gui, self.layout, seconds)
        self.screen.set_title(model.scenario.title)
        self._unrefreshed += seconds
        cells = model.selection.cursor, model.selection.hovered
        shot = model.guide.on, model.guide.caption
        state = model.simulation, model.simulation.step, model.playback.busy, cells, shot
        # pygame_gui shows some changes only at the update after the one that made them.
        eventful, self._was_eventful = eventful or self._was_eventful, eventful
        due = eventful or self.exposed or self._unrefreshed > _IDLE_REFRESH
        rects = []
        if due or state != self._refreshed_for or gui.ui_group.should_update_visibility:
            gui.refresh(self._unrefreshed, model.notices.reporting)
            self._unrefreshed, self._refreshed_for, rects = 0.0, state, gui.damage()
        with model.notices.reporting():
            rects += self._disc.update()
        if self.exposed:
            rects = [self.screen.surface.get_rect()]
            self.exposed = False
        if rects:
            self._present(rects if len(rects) <= _MOST_RECTS else [rects[0].unionall(rects)])
        return bool(rects)

    def _gui_at(self, scale: float) -> Gui:
        return Gui(self.screen.surface.size, theme_at(scale), self.calls.append, self.actions)

    def _caption_needs(self) -> tuple[CaptionRoom, bool]:
        """The caption's room, and whether it belongs beside the disc.

        It stays when the user takes over, so that the disc does not move under them.
        """
        model = self._model
        names = self.dock.names
        is_read = bool(model.scenario.stops) or model.appearance.full_screen
        has_story = is_read or (model.scenario.railway.netlist.parts and "edit" not in names)
        if "wiring" in names or not (has_story or model.guide.on):
            return "none", False
        beside = names == ["schematic"] or (is_read and len(names) < 2 and "edit" not in names)
        return "tall" if is_read else "strip", beside

    def _present(self, rects: list[pygame.Rect]) -> None:
        surface = self.screen.surface
        disc = self._disc
        rules = self.layout.rules(max(1, int(self.gui.theme.scale)))
        for rect in rects:
            surface.set_clip(rect)
            if not disc.rect.contains(rect):
                surface.fill(PANEL)
            surface.blit(disc.surface, disc.rect)
            for rule in rules:
                surface.fill(LINE, rule)
            self.gui.draw_ui(surface)
        surface.set_clip(None)
        self.screen.window.flip()

    def _arrange(self) -> None:
        size = self.screen.surface.size
        scale = self.screen.scale * self._magnification
        if scale != self.gui.theme.scale:
            self.gui = self._gui_at(scale)
        gui = self.gui
        px = self.gui.theme.px
        slots = {slot: panel.width for slot, panel in self.dock.open.items()}
        self._captioned = needs = self._caption_needs()
        bare = self._model.appearance.full_screen
        self.layout = layout = WindowLayout.of(size, gui.theme, slots, self.dock.wide, *needs, bare)
        self._build_caption(gui, layout.caption)
        gui.set_window_resolution(layout.whole.size)
        self._disc.rect = layout.disc.copy()
        self._disc.ui_scale = scale
        self.exposed = True
        key = (layout.whole, gui, bare)
        if self._bars_for != key:
            self._bars_for = key
            self._build_bars(gui, layout)
        if self._readouts:
            self._readouts.kill()
        self._readouts = status.readouts(self._model, gui, layout.disc)
        room = layout.disc.inflate(-px(20), -px(20))
        for sheet, (column, row) in zip(self._buttons, _CORNER_BUTTONS.values(), strict=False):
            y = (room.top if row >= 0 else room.bottom + px(4)) + row * px(34)
            x = (room.left if column >= 0 else room.right + px(4)) + column * px(34)
            sheet.move_to((x, y) if layout.disc.width > px(120) else (-px(99), 0))

    def _build_caption(self, gui: Gui, rect: pygame.Rect) -> None:
        model = self._model
        old = self._caption
        key = (gui, rect, model.simulation, model.appearance.full_screen)
        if self._caption_for != key:
            build, margin = (build_block, (20, 12)) if rect.left else (build_strip, (16, 5))
            self._caption = Sheet(gui, rect, partial(build, model), margin) if rect else None
            self._caption_for = key
            if old:
                old.kill()

    def _build_bars(self, gui: Gui, layout: WindowLayout) -> None:
        def button(name: str, form: Form) -> None:
            form.button(form.take(form.room), form.action(name, label=""))

        model = self._model
        px = gui.theme.px
        for sheet in self._bars + self._buttons:
            sheet.kill()
        if model.appearance.full_screen:
            self._bars = []
            self._buttons = []
            return
        self._bars = [
            Sheet(gui, layout.menus, self.menu_bar.build, (10, 7)),
            Sheet(gui, layout.transport, partial(build_transport, model.playback), (10, 9)),
            Sheet(gui, layout.status, partial(status.build_line, model), (14, 1)),
        ]
        self._buttons = [
            Sheet(gui, pygame.Rect(0, 0, px(30), px(30)), partial(button, name))
            for name in (_CORNER_BUTTONS if layout.disc.height > px(180) else ())
        ]
