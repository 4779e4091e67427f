"""All the widgets round the disc: laying them out, keeping them up to date, and drawing."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from functools import partial

import pygame

from pentagrid.window.disc.view import DiscView
from pentagrid.window.frame import status
from pentagrid.window.frame.dialog_stack import DialogStack
from pentagrid.window.frame.dock import Dock
from pentagrid.window.frame.layout import Side, WindowLayout
from pentagrid.window.frame.menu_bar import MenuBar
from pentagrid.window.frame.messages import MessageCards
from pentagrid.window.frame.side import SideSheets
from pentagrid.window.frame.transport import build_transport
from pentagrid.window.model.throttle import Throttle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Actions
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import Gui, Layer
from pentagrid.window.ui.screen import Screen
from pentagrid.window.ui.sheet import Sheet, SheetPlan
from pentagrid.window.ui.theme import BACKDROP, LINE, PANEL, rgb, theme_at

_IDLE_REFRESH = 0.2  # seconds, for what changes with no event, such as a progress bar
_MOST_RECTS = 24  # more are redrawn as one
_MAGNIFICATIONS = (0.8, 0.9, 1.0, 1.15, 1.3, 1.5, 1.75, 2.0)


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
        self.layout = WindowLayout.of(screen.surface.size, self.gui.theme, Side())
        self.dialogs = DialogStack(model.notices)
        self.dock = Dock(model, self.actions)
        self.dock.is_high = self.layout.is_high
        self.side = SideSheets(model, self.dock)
        self.menu_bar = MenuBar(model, self.actions, self.dialogs)
        self.messages = MessageCards(model.notices)
        #: Whether the whole window has to be drawn again.
        self.exposed = True
        #: Whether the window is minimised.
        self.hidden = False
        self._magnification = 1.0
        #: The sheet of each region, under all that it depends on.
        self._kept: dict[Hashable, Sheet] = {}
        self._readouts: Layer | None = None
        self._idle = Throttle(_IDLE_REFRESH)
        # What things depended on when they were last done. They are done again when that changes.
        self._arranged_for: object = None
        self._refreshed_for: object = None

    @property
    def sheets(self) -> list[Sheet]:
        """The sheets that take input: a dialog's, if one is open."""
        if self.dialogs.top:
            return self.dialogs.sheets
        return [*self.side.bodies.values(), *self._kept.values()]

    def resized(self) -> None:
        """The window has another size, perhaps because the window manager ended full screen."""
        self.screen.resized()
        if self._model.appearance.full_screen and self.screen.has_left_desktop:
            self.toggle_full_screen()
        self._arranged_for = None

    def toggle_full_screen(self) -> None:
        """Leave only the disc, the caption and the panels that tell of the run; or go back."""
        look = self._model.appearance
        self.screen.fill_desktop(not look.full_screen)
        look.full_screen = not look.full_screen
        look.blank = False
        for panel in list(self.dock.open.values()):
            panel.stale = True
            if look.full_screen and (panel.wants_room or panel.stays_at_stops):
                self.dock.close(panel.name)
        advice = "PgDn goes on, PgUp goes back, B blanks the screen, and Esc leaves it."
        self._model.notices.say(advice if look.full_screen else "")
        self.resized()

    def set_blank(self, blank: bool) -> None:
        """Make the whole window black, or show it again."""
        self._model.appearance.blank = blank
        self.exposed = True

    def magnify(self, notches: int) -> None:
        """Make the controls larger, or smaller if `notches` is negative."""
        place = _MAGNIFICATIONS.index(self._magnification) + notches
        self._magnification = _MAGNIFICATIONS[min(max(place, 0), len(_MAGNIFICATIONS) - 1)]
        self._arranged_for = None

    def tick(self, seconds: float) -> None:
        """Let time pass for the open panels and the dialog."""
        self.dock.suit_stop()
        for pane in filter(None, (*self.dock.open.values(), self.dialogs.top)):
            pane.tick(seconds)
            if pane.built_for != pane.contents():
                pane.stale = True

    def sync(self) -> None:
        """Build the widgets that are missing or out of date."""
        self.dock.update()
        anew = self._arranged_for != self._arrangement()
        if anew:
            self._arrange()
        self.side.build_panels(self.gui, self.layout)
        self.dialogs.sync(self.gui, self.layout.whole, anew)

    def draw(self, seconds: float, eventful: bool) -> bool:
        """Show what has changed, and say whether anything had.

        `eventful` says that the user or a job has done something since the last frame.
        """
        if self._model.appearance.blank:
            return self._draw_blank()
        self.messages.tick(self.gui, self.layout, seconds)
        self.screen.set_title(self._model.scenario.title)
        rects = self._refresh_widgets(seconds, eventful)
        self._model.notices.attempt(lambda: rects.extend(self._disc.update()))
        if self.exposed:
            rects = [self.screen.surface.get_rect()]
            self.exposed = False
        if len(rects) > _MOST_RECTS:
            rects = [rects[0].unionall(rects)]
        if rects:
            self._present(rects)
        return bool(rects)

    def _draw_blank(self) -> bool:
        if not self.exposed:
            return False
        self.exposed = False
        self.screen.surface.fill("black")
        self.screen.window.flip()
        return True

    def _refresh_widgets(self, seconds: float, eventful: bool) -> list[pygame.Rect]:
        """Let the widgets read the model, if it may have changed. Gives the places to redraw."""
        model = self._model
        gui = self.gui
        is_stirred = eventful or self.exposed or bool(gui.damaged)
        state = (
            model.simulation,
            model.simulation.step,
            model.playback.busy,
            model.selection.cursor,
            model.selection.hovered,
            model.guide.on,
            model.guide.caption,
        )
        if self._idle.due(seconds, at_once=is_stirred) or state != self._refreshed_for:
            self._refreshed_for = state
            gui.refresh(model.notices.report)
        rects = gui.damaged
        gui.damaged = []
        return [rect for rect in rects if rect]

    def _present(self, rects: list[pygame.Rect]) -> None:
        surface = self.screen.surface
        disc = self._disc
        lines = self.layout.lines(max(1, int(self.gui.theme.scale)))
        for rect in rects:
            surface.set_clip(rect)
            if not disc.rect.contains(rect):
                surface.fill(PANEL)
            surface.blit(disc.surface, disc.rect)
            for line in lines:
                surface.fill(LINE, line)
            self.gui.draw(surface, rect)
        surface.set_clip(None)
        self.screen.window.flip()

    def _gui_at(self, scale: float) -> Gui:
        return Gui(theme_at(scale), self.calls.append, self.actions)

    def _arrangement(self) -> object:
        """All that the layout, the headers, the rail and the caption depend on."""
        dock = self.dock
        side = dock.side
        asked = [dock.was_asked_for(panel) for panel in dock.open.values()]
        captioned = self._model.simulation if side.has_caption else None
        return side, dock.names, asked, dock.available, captioned

    def _lay_out(self) -> WindowLayout:
        full_screen = self._model.appearance.full_screen
        return WindowLayout.of(
            self.screen.surface.size, self.gui.theme, self.dock.side, full_screen
        )

    def _arrange(self) -> None:
        scale = self.screen.scale * self._magnification
        if scale != self.gui.theme.scale:
            self.gui = self._gui_at(scale)
        self.dock.is_high = self._lay_out().is_high
        self.dock.update()  # a lower window may hold fewer panels
        self._arranged_for = self._arrangement()
        self.layout = self._lay_out()
        self._disc.rect = self.layout.disc.copy()
        self._disc.ui_scale = scale
        self.exposed = True
        if self._readouts:
            self._readouts.kill()
        self._readouts = status.readouts(self._model, self.gui, self.layout.disc)
        self.side.arrange(self.gui, self.layout)
        self._build_regions()

    def _sheet_plans(self) -> Iterator[SheetPlan]:
        model = self._model
        layout = self.layout
        px = self.gui.theme.px
        yield from self.side.sheet_plans(self.gui, layout)
        yield SheetPlan(layout.menus, self.menu_bar.build, (10, 7))
        yield SheetPlan(layout.transport, partial(build_transport, model.playback), (10, 9))
        has_disc = bool(layout.disc.width)
        yield SheetPlan(
            layout.status, partial(status.build_line, model, has_disc), (14, 1), has_disc
        )
        disc = layout.disc
        if min(disc.size) > px(120) and not model.appearance.full_screen:
            corner = pygame.Rect(disc.right - px(40), disc.top + px(10), px(30), px(30))
            yield SheetPlan(corner, _build_home)

    def _build_regions(self) -> None:
        """Give a sheet to each region that is on show. One that has not changed keeps its own."""
        old = self._kept
        self._kept = {}
        try:
            for rect, build, margin, state in self._sheet_plans():
                key = self.gui, tuple(rect), self._model.appearance.full_screen, state
                if key in old:
                    self._kept[key] = old.pop(key)
                elif rect:
                    self._kept[key] = Sheet(self.gui, rect, build, margin)
        finally:
            for sheet in old.values():
                sheet.kill()


def _build_home(form: Form) -> None:
    form.button(form.take(form.room), form.action("home", label=""))
