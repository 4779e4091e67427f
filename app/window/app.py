"""The window without its loop.

app = App(scenario, Screen.open())
while app.alive:
    app.frame(pygame.event.get(), 1 / 60)
"""

import gc
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import pygame

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window import commands, plugins
from pentagrid.window.actions import Actions
from pentagrid.window.chrome import Chrome
from pentagrid.window.desk import Desk
from pentagrid.window.dialogs.question import Question
from pentagrid.window.dock import Dock
from pentagrid.window.jobs import Jobs
from pentagrid.window.layout import Layout
from pentagrid.window.notices import Notices
from pentagrid.window.panels.base import Dialog
from pentagrid.window.playback import Playback
from pentagrid.window.popups import Popups
from pentagrid.window.router import Router
from pentagrid.window.screen import Screen
from pentagrid.window.stage import Stage
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import Gui
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import LINE, PANEL, Theme
from pentagrid.window.ui.widgets import Choice

Result = TypeVar("Result")

_LONGEST_FRAME = 0.1  # time lost to a stall is not made up
_IDLE_REFRESH = 0.2  # for what changes with no event: a caret, a progress bar
_MOST_RECTS = 24


class App:
    """A frame in which nothing has changed draws nothing."""

    def __init__(self, scenario: Scenario, screen: Screen) -> None:
        self.screen = screen
        self.alive = True
        #: How much larger than usual the user wants the controls.
        self.magnification = 1.0
        self.theme = Theme(screen.scale)
        self._calls: deque[Callable[[], object]] = deque()
        self.gui = Gui(screen.surface.size, self.theme, self._calls.append)
        self.actions = Actions()
        self.jobs = Jobs()
        self.notices = Notices(self)
        self.simulation = ScenarioRun(scenario)
        self.playback = Playback(self.simulation, self.say)
        self.stage = Stage(self.simulation)
        self.popups = Popups(self)
        self.dock = Dock(self)
        self.chrome = Chrome(self)
        self.desk = Desk(self)
        self._router = Router(self)
        self._stale = self._repaint = self._stirred = True
        self._unrefreshed = 0.0
        self._refreshed_for: object = None
        self.layout = Layout.of(screen.surface.size, self.theme, (), False)
        commands.install(self)
        plugins.install(self)
        self.dock.show("guide")
        self.dock.suit_scenario(fresh=True)
        self.say(scenario.caution)
        gc.freeze()  # a full collection of a large scene would stall a frame

    @property
    def scenario(self) -> Scenario:
        """What is on show."""
        return self.simulation.scenario

    @property
    def sheets(self) -> list[Sheet]:
        """The sheets that can be reached: a dialog's, if one is open."""
        return self.popups.sheets if self.popups.top else self.dock.sheets + self.chrome.sheets

    def load(self, simulation: ScenarioRun, keep_view: bool, running: bool) -> None:
        """Put another simulation on show."""
        self.simulation = simulation
        self.playback.load(simulation, running)
        self.stage.load(simulation, keep_view)
        self.dock.suit_scenario(fresh=not keep_view)
        if not keep_view:
            gc.unfreeze()
            gc.collect()
            gc.freeze()

    def say(self, text: str, error: bool = False) -> None:
        """Show a message."""
        self.notices.say(text, error)

    def copy(self, text: str, message: str) -> None:
        """Put text on the clipboard, and say so."""
        try:
            pygame.scrap.put_text(text)
        except pygame.error as error:
            raise PentagridError(f"The clipboard cannot be used: {error}") from None
        self.say(message)

    def show(self, dialog: Dialog) -> None:
        """Open a dialog."""
        self.popups.show(dialog)

    def ask(self, title: str, text: str, *choices: Choice) -> None:
        """Put a question. Any answer closes it, and so does Esc."""
        self.show(Question(self, title, text, choices))

    def spawn(
        self, work: Callable[[], Result], done: Callable[[Result | PentagridError], object]
    ) -> None:
        """Do slow work in a thread; `done` gets its result, or its refusal, in a later frame."""
        self.jobs.start(work, done)

    def sheet(
        self,
        rect: pygame.Rect,
        build: Callable[[Form], None],
        layer: int = 1,
        margin: tuple[int, int] = (0, 0),
        fit: bool = False,
    ) -> Sheet:
        """A new sheet in this window."""
        return Sheet(self.gui, rect, build, self.actions.choice, layer, margin, fit)

    def resized(self) -> None:
        """The window has another size."""
        self.screen.resized()
        self.rearrange()

    def rearrange(self) -> None:
        """Have everything laid out again before the next frame is drawn."""
        self._stale = True

    def repaint(self) -> None:
        """Have the whole window drawn again."""
        self._repaint = True

    def frame(self, events: Iterable[pygame.Event], seconds: float) -> bool:
        """Deal with the events, let time pass, and show the result. Says whether it drew."""
        stirred = False
        for event in events:
            stirred = True
            self._sync()
            self._attempt(partial(self._router.handle, self.screen.in_pixels(event)))
        for finish in self.jobs.finished():
            stirred = True
            self._attempt(finish)
        self._attempt(partial(self.desk.tick, seconds))
        self.notices.tick(seconds)
        seconds = min(seconds, _LONGEST_FRAME)
        self._attempt(partial(self._advance, seconds))
        self._sync()
        self.notices.tick(0)
        self._unrefreshed += seconds
        stage, simulation = self.stage, self.simulation
        state = simulation, simulation.step, self.playback.busy, stage.cursor, stage.hovered
        # pygame_gui shows some changes only at the update after the one that made them.
        stirred, self._stirred = stirred or self._stirred, stirred
        due = stirred or self._repaint or self._unrefreshed > _IDLE_REFRESH
        if due or state != self._refreshed_for or self.gui.ui_group.should_update_visibility:
            self.gui.refresh(self._unrefreshed)
            self._unrefreshed, self._refreshed_for = 0.0, state
            return self._draw(self.gui.damage())
        return self._draw([])

    def _advance(self, seconds: float) -> None:
        self._sync()
        try:
            self.playback.tick(seconds)
        except PentagridError:
            self.playback.pause()
            raise
        self.stage.tick(seconds, self.playback.speed if self.playback.running else 0)
        for view in (*self.dock.open.values(), *self.popups.stack[-1:]):
            view.tick(seconds)

    def _attempt(self, work: Callable[[], object]) -> None:
        """Do the work and whatever widgets ask for meanwhile. A refusal becomes a message."""
        self._calls.append(work)
        while self._calls:
            try:
                self._calls.popleft()()
            except PentagridError as error:
                self.say(str(error), error=True)

    def _sync(self) -> None:
        """Build the widgets that are missing or out of date."""
        anew, self._stale = self._stale, False
        if anew:
            size, scale = self.screen.surface.size, self.screen.scale * self.magnification
            if scale != self.theme.scale:
                self.theme = Theme(scale)
                self.gui = Gui(size, self.theme, self._calls.append)
            self.layout = Layout.of(size, self.theme, self.dock.open, self.dock.wide)
            self.gui.set_window_resolution(self.layout.whole.size)
            self.stage.place(self.layout.stage, scale)
            self.chrome.build(self.layout)
            self.notices.relay()
            self.repaint()
        self.dock.sync(self.layout, anew)
        self.popups.sync(anew)

    def _draw(self, rects: list[pygame.Rect]) -> bool:
        surface, view = self.screen.surface, self.stage.view
        rects += view.update()
        if self._repaint:
            rects, self._repaint = [surface.get_rect()], False
        if not rects:
            return False
        if len(rects) > _MOST_RECTS:
            rects = [rects[0].unionall(rects)]
        rules = self.layout.rules(max(1, int(self.theme.scale)))
        for rect in rects:
            surface.set_clip(rect)
            if not view.rect.contains(rect):
                surface.fill(PANEL)
            surface.blit(view.surface, view.rect)
            for rule in rules:
                surface.fill(LINE, rule)
            self.gui.draw_ui(surface)
        surface.set_clip(None)
        self.screen.window.flip()
        return True
