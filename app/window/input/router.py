"""Who gets each event: a dialog, then the widgets, then the table of actions or the disc."""

import pygame

from pentagrid.window.frame.controls import Controls
from pentagrid.window.input.pointer import DiscPointer
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.gui import NOWHERE
from pentagrid.window.ui.keys import chord_of, wheel_turns
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.widgets import Button

_BUTTONS = (pygame.BUTTON_LEFT, pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT)
_LETTER_KEYS = {f"ctrl+{letter}": ord(letter) for letter in "acvx"}


class EventRouter:
    """Hands each of SDL's events to the one part of the window that it is for."""

    def __init__(self, model: WindowModel, controls: Controls, pointer: DiscPointer) -> None:
        self._model = model
        self._controls = controls
        self._pointer = pointer
        self._dialogs = controls.dialogs
        self._messages = controls.messages
        self._down: set[int] = set()
        self._action_key: pygame.Event | None = None

    def meant(self, events: list[pygame.Event]) -> list[pygame.Event]:
        """The events less the repeats of a key that was let go, which a slow frame gives a tap."""
        let_go = self._down & {e.key for e in events if e.type == pygame.KEYUP}
        kept = []
        for event in events:
            if event.type == pygame.KEYUP:
                let_go.discard(event.key)
            if event.type != pygame.KEYDOWN or event.key not in let_go:
                kept.append(event)
        return kept

    def handle(self, event: pygame.Event) -> None:
        """Deal with one event."""
        controls = self._controls
        gui = self._controls.gui
        pointer = self._pointer
        event = controls.screen.in_pixels(event)
        match event.type:
            case pygame.KEYDOWN:
                self._key(event)
            case pygame.KEYUP:
                self._down.discard(event.key)
                self._action_key = None
            case pygame.TEXTINPUT:
                # The key that opened a dialog must not also type its letter there.
                key = self._action_key
                self._action_key = None
                if not key or event.text != getattr(key, "unicode", ""):
                    gui.process_events(event)
            case pygame.MOUSEMOTION:
                self._point(event.pos)
                if not pointer.held:
                    gui.process_events(event)
            case pygame.MOUSEBUTTONDOWN if event.button in _BUTTONS:
                self._point(event.pos)
                self._press(event)
            case pygame.MOUSEBUTTONUP if event.button in _BUTTONS:
                gui.pointer = event.pos
                gui.process_events(event)
                pointer.release(event.button, event.pos)
            case pygame.MOUSEWHEEL:
                self._wheel(event, gui.pointer)
            case pygame.WINDOWLEAVE if not pointer.held:
                self._point(NOWHERE)
            case pygame.WINDOWFOCUSLOST:
                self._down.clear()
                for button in _BUTTONS:
                    pointer.release(button, None)
            case pygame.WINDOWSIZECHANGED | pygame.WINDOWDISPLAYCHANGED:
                controls.resized()
            case pygame.WINDOWMINIMIZED | pygame.WINDOWHIDDEN:
                controls.hidden = True
            case pygame.WINDOWRESTORED | pygame.WINDOWSHOWN | pygame.WINDOWMAXIMIZED:
                controls.hidden = False
                controls.exposed = True
            case pygame.WINDOWEXPOSED:
                controls.exposed = True
            case pygame.DROPFILE:
                self._model.file.open(event.file)
            case pygame.QUIT | pygame.WINDOWCLOSE:
                self._model.quit()

    def _sheet_at(self, pixel: tuple[int, int]) -> Sheet | None:
        return next((one for one in self._controls.sheets if one.rect.collidepoint(pixel)), None)

    def _on_disc(self, pixel: tuple[int, int]) -> bool:
        covered = self._dialogs.top or self._sheet_at(pixel) or self._messages.covers(pixel)
        return not covered and self._controls.layout.disc.collidepoint(pixel)

    def _point(self, pixel: tuple[int, int]) -> None:
        self._controls.gui.pointer, held = pixel, self._pointer.held
        sheet = None if held else self._sheet_at(pixel)
        buttons = (w for w in (sheet.focusable if sheet else ()) if isinstance(w, Button))
        self._messages.point_at(next((b for b in buttons if b.hover_point(*pixel)), None))
        self._pointer.move(pixel if held or self._on_disc(pixel) else None)
        if self._dialogs.top and not self._dialogs.top.title:
            self._controls.menu_bar.slide_to(pixel)

    def _press(self, event: pygame.Event) -> None:
        top = self._dialogs.top
        self._messages.point_at(None)
        if self._messages.covers(event.pos):
            self._model.notices.say("")
        elif top and not self._dialogs.rect.collidepoint(event.pos):
            if not top.title:
                top.close()
        else:
            self._controls.gui.process_events(event)
            for sheet in self._controls.sheets:
                sheet.clicked()
            if self._on_disc(event.pos):
                self._pointer.press(event.button, event.pos)

    def _wheel(self, event: pygame.Event, pixel: tuple[int, int]) -> None:
        if self._dialogs.top and self._dialogs.top.on_wheel(event):
            return
        if self._pointer.held or self._on_disc(pixel):
            self._pointer.wheel(wheel_turns(event), pixel)
        elif sheet := self._sheet_at(pixel):
            sheet.wheel(event)

    def _key(self, event: pygame.Event) -> None:
        chord = chord_of(event)
        repeated = event.key in self._down
        self._down.add(event.key)
        self._action_key = None
        self._messages.point_at(None)
        if chord in _LETTER_KEYS:  # pygame_gui knows copy and paste only by their Latin letters
            event = pygame.Event(event.type, event.dict | {"key": _LETTER_KEYS[chord]})
        top = self._dialogs.top
        body = self._dialogs.body
        focused = next((sheet for sheet in self._controls.sheets if sheet.focus), None)
        if repeated and chord in ("enter", "esc"):
            return
        if chord == "esc" and self._model.notices.is_error:
            self._model.notices.say("")
        elif top and chord == "esc":
            top.close()
        elif top:
            if not top.on_key(chord) and body:
                body.key(event, chord)
        elif focused and chord == "esc":
            focused.set_focus(None)
        elif focused and focused.focus and (chord != "space" or focused.focus.takes_text):
            if not focused.key(event, chord):
                self._act(event, chord, repeated)
        else:
            self._act(event, chord, repeated)

    def _act(self, event: pygame.Event, chord: str, repeated: bool) -> None:
        action = self._controls.actions.for_key(chord)
        if action and (action.repeats or not repeated):
            self._action_key = event
            self._controls.actions.attempt(action)
