"""Who gets each event: a dialog, then the widgets, then the table of actions or the disc."""

from typing import TYPE_CHECKING

import pygame

from pentagrid.window.keys import chord_of, wheel_turns
from pentagrid.window.ui.entry import Entry
from pentagrid.window.ui.gui import NOWHERE
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.widgets import Button

if TYPE_CHECKING:
    from pentagrid.window.app import App

_BUTTONS = (pygame.BUTTON_LEFT, pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT)
_LETTER_KEYS = {f"ctrl+{letter}": ord(letter) for letter in "acvx"}


class Router:
    """Places in events are in pixels by the time they come here."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self._down: set[int] = set()
        self._key_was_action = False

    def handle(self, event: pygame.Event) -> None:
        """Deal with one event."""
        app = self.app
        match event.type:
            case pygame.KEYDOWN:
                self._key(event)
            case pygame.KEYUP:
                self._down.discard(event.key)
            case pygame.TEXTINPUT:
                # The key that opened a dialog must not also type its letter there.
                if not self._key_was_action:
                    app.gui.process_events(event)
            case pygame.MOUSEMOTION:
                self._point(event.pos)
                if not app.stage.held:
                    app.gui.process_events(event)
            case pygame.MOUSEBUTTONDOWN if event.button in _BUTTONS:
                self._point(event.pos)
                self._press(event)
            case pygame.MOUSEBUTTONUP if event.button in _BUTTONS:
                app.gui.pointer = event.pos
                app.gui.process_events(event)
                app.stage.release(event.button, event.pos)
            case pygame.MOUSEWHEEL:
                self._wheel(event)
            case pygame.WINDOWLEAVE if not app.stage.held:
                self._point(NOWHERE)
            case pygame.WINDOWFOCUSLOST:
                self._down.clear()
                for button in _BUTTONS:
                    app.stage.release(button, None)
            case pygame.WINDOWSIZECHANGED | pygame.WINDOWDISPLAYCHANGED:
                app.resized()
            case pygame.WINDOWEXPOSED | pygame.WINDOWRESTORED:
                app.repaint()
            case pygame.DROPFILE:
                app.desk.open(event.file)
            case pygame.QUIT | pygame.WINDOWCLOSE:
                app.desk.quit()

    def _sheet_at(self, pixel: tuple[int, int]) -> Sheet | None:
        return next((sheet for sheet in self.app.sheets if sheet.rect.collidepoint(pixel)), None)

    def _on_stage(self, pixel: tuple[int, int]) -> bool:
        app = self.app
        covered = app.popups.top or self._sheet_at(pixel) or app.notices.covers(pixel)
        return not covered and app.layout.stage.collidepoint(pixel)

    def _point(self, pixel: tuple[int, int]) -> None:
        app = self.app
        app.gui.pointer = pixel
        sheet = None if app.stage.held else self._sheet_at(pixel)
        buttons = (w for w in (sheet.focusable if sheet else ()) if isinstance(w, Button))
        app.notices.point_at(next((b for b in buttons if b.hover_point(*pixel)), None))
        app.stage.move(pixel if app.stage.held or self._on_stage(pixel) else None)
        if app.popups.top and not app.popups.top.title:
            app.chrome.slide_to_menu(pixel)

    def _press(self, event: pygame.Event) -> None:
        app, top = self.app, self.app.popups.top
        self._key_was_action = False
        app.notices.point_at(None)
        if app.notices.covers(event.pos):
            app.say("")
        elif top and not app.popups.rect.collidepoint(event.pos):
            if not top.title:
                top.close()
        else:
            app.gui.process_events(event)
            for sheet in app.sheets:
                sheet.clicked()
            if self._on_stage(event.pos):
                app.stage.press(event.button, event.pos)

    def _wheel(self, event: pygame.Event) -> None:
        app, pixel = self.app, self.app.gui.pointer
        if app.popups.top and app.popups.top.on_wheel(event):
            return
        if app.stage.held or self._on_stage(pixel):
            app.stage.wheel(wheel_turns(event), pixel)
        elif sheet := self._sheet_at(pixel):
            sheet.wheel(event)

    def _key(self, event: pygame.Event) -> None:
        app, chord = self.app, chord_of(event)
        repeated = event.key in self._down
        self._down.add(event.key)
        self._key_was_action = False
        app.notices.point_at(None)
        if chord in _LETTER_KEYS:  # pygame_gui knows copy and paste only by their Latin letters
            event = pygame.Event(event.type, event.dict | {"key": _LETTER_KEYS[chord]})
        top, body = app.popups.top, app.popups.body
        focused = next((sheet for sheet in app.sheets if sheet.focus), None)
        if repeated and chord in ("enter", "esc"):
            return
        if chord == "esc" and app.notices.is_error:
            app.say("")
        elif top and chord == "esc":
            top.close()
        elif top:
            if not top.on_key(chord) and body:
                body.key(event, chord)
        elif focused and chord == "esc":
            focused.set_focus(None)
        elif focused and (chord != "space" or isinstance(focused.focus, Entry)):
            if not focused.key(event, chord):
                self._act(chord, repeated)
        else:
            self._act(chord, repeated)

    def _act(self, chord: str, repeated: bool) -> None:
        action = self.app.actions.for_key(chord, self.app.dock.names)
        if action and (action.repeats or not repeated):
            self._key_was_action = True
            action.run()
