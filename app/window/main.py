"""Opening the window, and its loop. Importing this module does not import pygame."""

import os
import signal
import sys
import time
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario

if TYPE_CHECKING:
    from pentagrid.window.app import App

_FRAME, _HIDDEN_FRAME = 1 / 60, 1 / 10


def open_window(scenario: Scenario) -> None:
    """Show a scenario until the user closes the window."""
    _require_pygame_ce()
    import pygame

    from pentagrid.window.app import App
    from pentagrid.window.model import recovery
    from pentagrid.window.ui.screen import Screen

    try:
        app = App(scenario, Screen.open())
        recovery.offer(app.model)
        # SDL would turn these into a question that nobody is there to answer.
        for name in {"SIGTERM", "SIGHUP"} & signal.Signals.__members__.keys():
            if signal.getsignal(signal.Signals[name]) != signal.SIG_IGN:  # as under nohup
                signal.signal(signal.Signals[name], lambda number, _: sys.exit(128 + number))
        try:
            _loop(app)
        except BaseException:
            recovery.rescue(app.model)
            raise
    finally:
        pygame.display.quit()


def _loop(app: "App") -> None:
    import pygame

    last = time.perf_counter()
    while app.model.alive:
        now = time.perf_counter()
        if not app.frame(pygame.event.get(), now - last) and not app.model.playback.busy:
            app.rest()
        last = now
        # Sleeping costs less than event.wait, which polls every millisecond.
        frame = _HIDDEN_FRAME if app.controls.hidden else _FRAME
        time.sleep(max(0.0, now + frame - time.perf_counter()))


def _require_pygame_ce() -> None:
    """The two packages share a folder, so the old one may break the import or merely replace it."""
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    os.environ.setdefault("SDL_VIDEO_X11_WMCLASS", "pentagrid")
    try:
        import pygame

        usable = getattr(pygame, "IS_CE", False)
    except (ImportError, AttributeError):
        usable = False
    if not usable:
        pip = f'"{sys.executable}" -m pip'
        raise PentagridError(
            "the window needs pygame-ce, which is missing or has the old pygame installed over it: "
            f"run {pip} uninstall -y pygame pygame-ce, then {pip} install pygame-ce"
        )
