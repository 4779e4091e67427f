"""The window without its loop: the model, the disc and the controls, joined up.

app = App(scenario, Screen.open())
while app.model.alive:
    app.frame(pygame.event.get(), 1 / 60)
"""

import gc
from collections.abc import Callable, Iterable
from functools import partial

import pygame

from pentagrid.cancellation import urgent_after
from pentagrid.scenario.model import Scenario
from pentagrid.window import features
from pentagrid.window.disc.view import DiscView
from pentagrid.window.frame.controls import Controls
from pentagrid.window.input.pointer import DiscPointer
from pentagrid.window.input.router import EventRouter
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.screen import Screen

_SHARED_FRAME = 0.01  # seconds of a frame, after which jobs wait for it to end
_LONGEST_FRAME = 0.1  # time lost to a stall is not made up


class App:
    """One window. A frame in which nothing has changed draws nothing."""

    def __init__(self, scenario: Scenario, screen: Screen) -> None:
        model = WindowModel(scenario)
        self.model = model
        self.disc = DiscView(model.simulation, model.camera.current)
        self.controls = Controls(model, screen, self.disc)
        self._pointer = DiscPointer(model, self.disc)
        self._router = EventRouter(model, self.controls, self._pointer)
        features.install(model, self.controls, self.disc)
        self._has_garbage = False  # whether a scene has been left since the last collection
        model.on_load.append(self._freeze_scene)
        gc.freeze()

    def frame(self, events: Iterable[pygame.Event], seconds: float) -> bool:
        """Deal with the events, let time pass, and show the result. Says whether it drew."""
        with urgent_after(_SHARED_FRAME):
            return self._frame(events, seconds)

    def _frame(self, events: Iterable[pygame.Event], seconds: float) -> bool:
        model = self.model
        controls = self.controls
        eventful = False
        jobs = len(model.jobs)
        for event in self._router.without_stale_repeats(list(events)):
            drags_the_disc = event.type == pygame.MOUSEMOTION and self._pointer.held
            if not drags_the_disc:
                eventful = True
            self._attempt(controls.sync, partial(self._router.handle, event))
        if not controls.dialogs.top:
            self._attempt(partial(model.file.watch, seconds))
        model.notices.tick(seconds)
        seconds = 0.0 if model.appearance.blank else min(seconds, _LONGEST_FRAME)
        self._attempt(partial(model.tick, seconds))
        if controls.hidden:
            return False
        self._attempt(controls.sync, self._pointer.hover)
        self._attempt(partial(controls.tick, seconds), controls.sync)
        self.disc.show(model)
        return controls.draw(seconds, eventful or len(model.jobs) != jobs)

    def collect_garbage(self) -> None:
        """Free the scenes that have been left. That is slow, so it waits for a lull."""
        if self._has_garbage:
            self._has_garbage = False
            gc.unfreeze()
            gc.collect()
            gc.freeze()

    def _attempt(self, *functions: Callable[[], object]) -> None:
        """Call each function, and what widgets ask for meanwhile. An error becomes a message."""
        calls = self.controls.calls
        calls.extend(functions)
        while calls:
            self.model.notices.attempt(calls.popleft())

    def _freeze_scene(self, kept_view: bool) -> None:
        """Put a new scene out of the garbage collector's sight: a collection stalls a frame."""
        if not kept_view:
            self._has_garbage = True
            gc.freeze()
