"""Opening the window, and its loop. Importing this module does not import pygame."""

import gc
import os
import signal
import sys
import time
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario

if TYPE_CHECKING:
    import pygame

    from pentagrid.window.app import App
    from pentagrid.window.model.opening import Opened

_FRAME = 1 / 60
_HIDDEN_FRAME = 1 / 10
_LULL = 0.7  # seconds without a change, after which the window waits for events
_LONGEST_WAIT = 0.25  # a message runs out, and files are watched


def open_window(scenario: Scenario, error: str = "", to_mend: "Opened | None" = None) -> None:
    """Show a scenario, and perhaps an error over it, until the user closes the window.

    `to_mend` is a program with errors, which opens in the editor.
    """
    _require_pygame_ce()
    import pygame

    from pentagrid.window.app import App
    from pentagrid.window.model import recovery
    from pentagrid.window.ui.screen import Screen

    try:
        app = App(scenario, Screen.open())
        if to_mend:
            app.model.file.take(to_mend)
        if error:
            app.model.notices.say(error, error=True)
        recovery.offer(app.model)
        _exit_on_signals()
        try:
            _loop(app)
        except BaseException:
            recovery.rescue(app.model)
            raise
    finally:
        pygame.display.quit()


def _exit_on_signals() -> None:
    """SDL would turn these signals into a question that nobody is there to answer."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)  # Windows has no SIGHUP
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(number, lambda received, _: sys.exit(128 + received))


def share_interpreter() -> None:
    """Let frames go on beside a thread that is opening a file.

    A frame gives up the interpreter at hundreds of calls into numpy and pygame, and by default
    would wait 5 ms to get it back after each.
    """
    sys.setswitchinterval(0.00002)
    gc.set_threshold(20_000)  # opening makes many objects, and a collection holds every thread


def _loop(app: "App") -> None:
    import pygame

    share_interpreter()
    last = time.perf_counter()
    changed = last
    events: list[pygame.Event] = []
    while app.model.alive:
        now = time.perf_counter()
        events += pygame.event.get()
        if app.frame(events, now - last) or events or app.model.busy:
            changed = now
        last = now
        events = []
        if now - changed < _LULL:
            frame = _HIDDEN_FRAME if app.controls.hidden else _FRAME
            time.sleep(max(0.0, now + frame - time.perf_counter()))
        else:
            app.collect_garbage()
            if events := _wait_for_events():
                last = time.perf_counter()  # what they start has not been running meanwhile


def _wait_for_events() -> "list[pygame.Event]":
    """The next events, or none after a while. pygame's own `wait` polls every millisecond."""
    import pygame

    end = time.perf_counter() + _LONGEST_WAIT
    while time.perf_counter() < end:
        if events := pygame.event.get():
            return events
        time.sleep(2 * _FRAME)
    return []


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
