"""The real window on SDL's dummy display, fed with events through the real queue.

driver = Driver("doubler")
driver.do("Run or pause", "Step forward")  # commands, by their titles in the menus
driver.press("Restart")  # a button, by its label or its tip
assert driver.panels == ["About"] and "hyperbolic plane" in driver.text

A test presses keys with `key` only where the key itself is what it tests.
"""

import gc
import os
import re
import time
from functools import cache, partial
from itertools import count

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import pygame
import reference

from pentagrid.api import open_scenario
from pentagrid.scenario import catalogue
from pentagrid.window.app import App
from pentagrid.window.ui.screen import Screen
from pentagrid.window.ui.widgets import read

#: What the `file` fixture holds.
TEXT = '# my own words\nformat = 1\ntitle = "Mine"\n[cells]\nblue = ["1(1)"]\n'
FRAME = 1 / 60
_MODS = {"ctrl": pygame.KMOD_LCTRL, "shift": pygame.KMOD_LSHIFT, "alt": pygame.KMOD_LALT}
_NAMES = {"enter": "return", "esc": "escape", "pageup": "page up", "pagedown": "page down"}
_screen = None
_open_bundled = cache(open_scenario)
_made = count()


def screen_of(size):
    """One window serves every test of a process."""
    global _screen
    if _screen is None:
        before = os.environ.get("SDL_VIDEODRIVER")
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        _screen = Screen.open(size)
        if before is None:
            del os.environ["SDL_VIDEODRIVER"]
    _screen.fill_desktop(False)
    _screen.window.size = size
    pygame.event.clear()
    _screen.resized()
    return _screen


def _label(widget):
    return widget.name.split("  (")[0]


class Driver:
    """A user at the window. Unless it is `guided`, a scene starts as after the user took over."""

    def __init__(self, scenario, size=(1280, 800), guided=False):
        if isinstance(scenario, str | os.PathLike):
            opener = _open_bundled if scenario in catalogue.files() else open_scenario
            scenario = opener(str(scenario))
        if next(_made) % 16 == 15:  # or the windows of all earlier tests would stay in memory
            gc.unfreeze()
            gc.collect()
        self.app = App(scenario, screen_of(size))
        self.model = self.app.model
        self.disc = self.app.disc
        self.controls = self.app.controls
        self.dock = self.controls.dock
        self.dialogs = self.controls.dialogs
        self.screen = self.controls.screen
        if self.model.guide.on and not guided:
            self.model.guide.stop()
            if self.dock.names == ["schematic"]:  # which came with the guided run
                self.dock.close_all()
            if self.model.scenario.view.follow:
                self.model.following.start(None)
        self.frames(1, 0)

    @property
    def message(self):
        return self.model.notices.message

    @property
    def step(self):
        return self.model.simulation.step

    @property
    def camera(self):
        return self.disc.camera

    @property
    def dialog(self):
        """The title of the dialog that is open, or None."""
        return self.dialogs.top.title if self.dialogs.top else None

    @property
    def panels(self):
        """The titles of the open panels."""
        return [panel.title for panel in self.dock.open.values()]

    @property
    def buttons(self):
        """The labels, or else the tips, of all that can be pressed or typed in."""
        return [_label(widget) for sheet in self.controls.sheets for widget in sheet.focusable]

    @property
    def text(self):
        """The paragraphs of the open panels, or of the dialog."""
        return "\n".join(read(text) for sheet in self.controls.sheets for text in sheet.paragraphs)

    def panel(self, title):
        """The panel with this title."""
        return next(panel for panel in self.dock.panels.values() if panel.title == title)

    def command(self, title):
        """The command that has this title now. Its closing dots may be left out."""
        commands = self.controls.actions.present()
        found = [one for one in commands if one.label.rstrip("…") == title.rstrip("…")]
        if not found:
            raise LookupError(f"no {title!r} among {[one.label for one in commands]}")
        return max(found, key=lambda one: (one.usable, one.within is not None))

    def do(self, *titles, times=1):
        """Choose commands as from the menus or the finder. A panel's title opens or closes it."""
        for title in titles * times:
            assert not self.dialog, f"{title!r} cannot be chosen under the dialog {self.dialog!r}"
            self.controls.calls.append(partial(self.controls.actions.attempt, self.command(title)))
            self.frames(1, 0)

    def answer(self, text):
        """Type in the line that has the keyboard, and press Enter."""
        self.type(text)
        self.key("enter")

    def fill(self, name, text):
        """Replace the text of the line with this label."""
        self.press(name)
        self.key("ctrl+a", "backspace")
        self.type(text)

    def frames(self, count=1, seconds=FRAME):
        """Run some frames, and say how many drew anything."""
        drawn = sum(self.app.frame(pygame.event.get(), seconds) for _ in range(count))
        for fault in self.model.notices.faults.values():
            raise fault
        return drawn

    def settle(self):
        """Wait for threads, seeks and glides to end."""
        model, deadline = self.model, time.monotonic() + 120
        while True:
            self.frames(1, 0.1 if model.camera.moving else 0)
            seeking = model.playback.busy and not model.playback.running
            gliding = model.camera.moving and not (model.following.on and model.playback.busy)
            if not (model.jobs or seeking or gliding):
                return
            assert time.monotonic() < deadline, "the window never settled"
            if model.jobs:
                time.sleep(0.005)

    def post(self, kind, **fields):
        """Queue an event, and run a frame in which no time passes."""
        pygame.event.post(pygame.Event(kind, fields))
        self.frames(1, 0)

    def key(self, *chords):
        """Press and release keys such as "ctrl+z", as on an English keyboard."""
        for chord in chords:
            *mods, name = re.split(r"\+(?=.)", chord)
            mod = sum(_MODS[m] for m in mods)
            key = ord(name) if len(name) == 1 else pygame.key.key_code(_NAMES.get(name, name))
            typed = {"space": " "}.get(name, name if len(name) == 1 else "")
            typed = "" if "ctrl" in mods else typed.upper() if "shift" in mods else typed
            self.strike(key, 0, typed, mod)

    def strike(self, key, scancode, typed, mod=0):
        """One press of a key, with the events that SDL gives for it."""
        fields = {"key": key, "scancode": scancode, "unicode": typed, "mod": mod}
        pygame.event.post(pygame.Event(pygame.KEYDOWN, fields))
        if typed:
            pygame.event.post(pygame.Event(pygame.TEXTINPUT, text=typed))
        self.post(pygame.KEYUP, **fields)

    def type(self, text):
        for character in text:
            self.strike(ord(character.lower()[0]), 0, character)

    def move(self, pos):
        self.post(pygame.MOUSEMOTION, pos=tuple(pos), rel=(0, 0), buttons=(0, 0, 0))

    def down(self, pos, button=1):
        self.post(pygame.MOUSEBUTTONDOWN, pos=tuple(pos), button=button)

    def up(self, pos, button=1):
        self.post(pygame.MOUSEBUTTONUP, pos=tuple(pos), button=button)

    def click(self, pos, button=1):
        self.move(pos)
        self.down(pos, button)
        self.up(pos, button)

    def click_cell(self, cell):
        self.click(self.disc.pixel_of(cell))

    def drag(self, start, end, button=1, moves=4):
        self.move(start)
        self.down(start, button)
        for k in range(1, moves + 1):
            self.move([round(a + (b - a) * k / moves) for a, b in zip(start, end, strict=True)])
        self.up(end, button)

    def wheel(self, turns, pos=None):
        self.move(pos or self.controls.layout.disc.center)
        fields = {"x": 0, "y": int(turns), "precise_x": 0.0, "precise_y": float(turns)}
        self.post(pygame.MOUSEWHEEL, flipped=False, **fields)

    def resize(self, size):
        self.screen.window.size = size
        self.frames(1, 0)

    def find(self, name):
        """The widget with this label or tip, scrolled into sight. A tip's key may be left out."""
        widgets = [(sheet, widget) for sheet in self.controls.sheets for widget in sheet.focusable]
        for sheet, widget in widgets:
            if _label(widget) == name:
                sheet.reveal(widget)
                return widget
        raise LookupError(f"no {name!r} among {[widget.name for _, widget in widgets]}")

    def press(self, *names):
        for name in names:
            self.click(self.find(name).rect.center)

    def shot(self, path):
        """Save the whole window."""
        self.frames(2, 0)
        pygame.image.save(self.screen.surface, str(path))


def paused(scenario="doubler", size=(1280, 800)):
    driver = Driver(scenario, size)
    driver.model.playback.pause()
    return driver


def cells_at(name, step):
    """What the reference stepper makes of a scenario."""
    cells = dict(open_scenario(name).railway.cells())
    for _ in range(step):
        cells = reference.step(cells)
    return cells
