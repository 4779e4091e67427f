"""Who gets each event: a dialog, then the widgets, then the table of actions or the disc."""

import pygame

from pentagrid.window.frame.controls import Controls
from pentagrid.window.input.pointer import DiscPointer
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.gui import NOWHERE, DrawingArea
from pentagrid.window.ui.keys import HEADINGS, as_usual_key, chord_of, is_command, wheel_turns
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.widgets import Button

_BUTTONS = (pygame.BUTTON_LEFT, pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT)
_KEYBOARD_EVENTS = (pygame.KEYDOWN, pygame.KEYUP, pygame.TEXTINPUT)
_PRESSES = (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN)
_MOUSE_EVENTS = (
    pygame.MOUSEBUTTONDOWN,
    pygame.MOUSEBUTTONUP,
    pygame.MOUSEMOTION,
    pygame.MOUSEWHEEL,
)


class EventRouter:
    """Hands each of SDL's events to the one part of the window that it is for."""

    def __init__(self, model: WindowModel, controls: Controls, pointer: DiscPointer) -> None:
        self._model = model
        self._controls = controls
        self._pointer = pointer
        self._dialogs = controls.dialogs
        self._messages = controls.messages
        self._down: set[int] = set()
        #: Whether the key that is down is a command, so that any text that comes with it is not.
        self._key_is_command = False

    def without_stale_repeats(self, events: list[pygame.Event]) -> list[pygame.Event]:
        """A frame's events, less the repeats of a key that has since been let go.

        During a slow frame, even a short tap repeats.
        """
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
        if self._model.appearance.blank and event.type in _PRESSES:
            self._end_blank(event)
        elif event.type in _KEYBOARD_EVENTS:
            self._keyboard_event(event)
        elif event.type in _MOUSE_EVENTS:
            self._mouse_event(self._controls.screen.in_pixels(event))
        else:
            self._window_event(event)

    def _end_blank(self, press: pygame.Event) -> None:
        """Any key or click shows the window again, and does nothing else."""
        if press.type == pygame.KEYDOWN:
            if press.key in self._down:  # the key that blanked it is still held
                return
            self._down.add(press.key)
        self._controls.set_blank(False)

    def _keyboard_event(self, event: pygame.Event) -> None:
        if event.type == pygame.KEYDOWN:
            self._key(event)
        elif event.type == pygame.KEYUP:
            self._down.discard(event.key)
            self._key_is_command = False
        elif not self._key_is_command and (field := self._field()):
            field.offer(event)

    def _field(self) -> DrawingArea | None:
        """The widget that is being typed in, if any."""
        focused = (sheet.focus for sheet in self._controls.sheets)
        return next((widget for widget in focused if widget and widget.takes_text), None)

    def _mouse_event(self, event: pygame.Event) -> None:
        gui = self._controls.gui
        match event.type:
            case pygame.MOUSEMOTION:
                self._point(event.pos)
                if not self._pointer.held:
                    gui.follow_mouse(event)
            case pygame.MOUSEBUTTONDOWN if event.button in _BUTTONS:
                self._point(event.pos)
                self._press(event)
            case pygame.MOUSEBUTTONUP if event.button in _BUTTONS:
                gui.point(event.pos)
                gui.follow_mouse(event)
                self._pointer.release(event.button, event.pos)
            case pygame.MOUSEWHEEL:
                gui.point(gui.pointer)
                self._wheel(event, gui.pointer)

    def _window_event(self, event: pygame.Event) -> None:
        controls = self._controls
        match event.type:
            case pygame.WINDOWLEAVE if not self._pointer.held:
                self._point(NOWHERE)
            case pygame.WINDOWFOCUSLOST:
                self._let_go_of_everything()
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

    def _let_go_of_everything(self) -> None:
        self._down.clear()
        self._key_is_command = False
        for button in _BUTTONS:
            self._pointer.release(button, None)

    def _on_disc(self, pixel: tuple[int, int]) -> bool:
        controls = self._controls
        return controls.layout.disc.collidepoint(pixel) and not controls.gui.layer_at(pixel)

    def _point(self, pixel: tuple[int, int]) -> None:
        gui = self._controls.gui
        gui.point(pixel)
        held = self._pointer.held
        button = gui.hovered if isinstance(gui.hovered, Button) else None
        self._messages.point_at(None if held else button)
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
            self._controls.gui.follow_mouse(event)
            for sheet in self._controls.sheets:
                sheet.clicked()
            if self._on_disc(event.pos):
                self._pointer.press(event.button, event.pos)

    def _wheel(self, event: pygame.Event, pixel: tuple[int, int]) -> None:
        self._messages.point_at(None)
        if self._dialogs.top and self._dialogs.top.on_wheel(event):
            return
        if self._pointer.held or self._on_disc(pixel):
            self._pointer.wheel(wheel_turns(event), pixel)
        elif isinstance(sheet := self._controls.gui.layer_at(pixel), Sheet):
            sheet.wheel(event)

    def _key(self, event: pygame.Event) -> None:
        repeated = event.key in self._down
        self._down.add(event.key)
        event = as_usual_key(event)
        chord = chord_of(event)
        is_text = not is_command(event) and chord.removeprefix("shift+") not in HEADINGS
        # A key that opens a dialog, by a command or by a button, must not also type there.
        self._key_is_command = not (is_text and self._field())
        self._messages.point_at(None)
        if repeated and chord in ("enter", "esc"):
            return
        if self._dialogs.top:
            self._dialogs.key(event, chord)
        elif chord == "esc" and self._model.notices.is_error:
            self._model.notices.say("")
        elif not self._widget_takes(event, chord):
            self._act(chord, repeated)

    def _widget_takes(self, event: pygame.Event, chord: str) -> bool:
        """Offer a key to the widget that has the keyboard."""
        for sheet in self._controls.sheets:
            if not sheet.focus:
                continue
            if chord == "esc":
                sheet.set_focus(None)
                return True
            if chord == "space" and not sheet.focus.takes_text:  # it always runs and pauses
                return False
            return sheet.key(event, chord)
        return False

    def _act(self, chord: str, repeated: bool) -> None:
        action = self._controls.actions.for_key(chord)
        if action and (action.repeats or not repeated):
            self._key_is_command = True
            self._controls.actions.attempt(action)
