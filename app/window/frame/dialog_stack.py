"""Dialogs and menus: a stack, of which only the top is on screen."""

from functools import partial

import pygame

from pentagrid.window.dialogs.files import save_dialog
from pentagrid.window.model.notices import Notices, Question
from pentagrid.window.ui.entry import TextEntry
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import DrawingArea, Gui, Layer
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.sheet import Sheet
from pentagrid.window.ui.theme import HOVER, PANEL, TEXT
from pentagrid.window.ui.widgets import Button, Choice

_LEVEL = 3
_HEADER = 44


class QuestionDialog(Dialog):
    """One of the model's questions. Any answer closes it, and the default has the keyboard."""

    def __init__(self, question: Question) -> None:
        self.title = question.title
        self._text = question.text
        self._choices = [
            Choice(label, partial(self.close_and, run), primary=label == question.default)
            for label, run in question.answers.items()
        ]

    def build(self, form: Form) -> None:
        form.text(self._text, TEXT)
        form.gap(10)
        form.buttons(*self._choices)


class DialogStack:
    """The open dialogs. `rect` is where the top one lies, and `body` holds its form."""

    def __init__(self, notices: Notices) -> None:
        self.body: Sheet | None = None
        self.rect = pygame.Rect()
        self._notices = notices
        self._stack: list[Dialog] = []
        self._built: Dialog | None = None
        self._trim: list[Layer] = []  # its background and its header

    @property
    def top(self) -> Dialog | None:
        """The topmost open dialog, which takes the input."""
        return next((dialog for dialog in reversed(self._stack) if dialog.is_open), None)

    @property
    def sheets(self) -> list[Sheet]:
        """The top dialog's sheets."""
        return [sheet for sheet in (self.body, *self._trim) if isinstance(sheet, Sheet)]

    def show(self, dialog: Dialog) -> None:
        """Open a dialog that the user has asked for. The message goes, as it would lie over it."""
        self._notices.say("")
        self._push(dialog)

    def _push(self, dialog: Dialog) -> None:
        """Put a dialog on top. A menu beneath it goes."""
        dialog.opened()
        self._stack = [other for other in self._stack if other.title and other.is_open]
        self._stack.append(dialog)
        dialog.is_open = True

    def close_all(self) -> None:
        """Close every dialog."""
        for dialog in self._stack:
            dialog.close()

    def key(self, event: pygame.Event, chord: str) -> None:
        """Give a key to the top dialog. Esc closes it."""
        dialog = self.top
        if dialog and chord == "esc":
            dialog.close()
        elif dialog and not dialog.on_key(chord) and self.body:
            self.body.key(event, chord)

    def sync(self, gui: Gui, whole: pygame.Rect, anew: bool) -> None:
        """Open a dialog for what the model asks, and make the widgets those of the top one."""
        self._show_what_is_asked()
        dialog = self.top
        if dialog is not self._built or (dialog and (anew or dialog.stale)):
            self._rebuild(gui, whole)
        if self.body and not self.body.focus and _begins_with_entry(self.body):
            self.body.set_focus(self.body.focusable[0])

    def _show_what_is_asked(self) -> None:
        while self._notices.asked:
            asked = self._notices.asked.pop(0)
            if not isinstance(asked, Question):
                self._push(save_dialog(*asked))
                continue
            if asked.urgent:
                self.close_all()
            self._push(QuestionDialog(asked))

    def _rebuild(self, gui: Gui, whole: pygame.Rect) -> None:
        old = self.body
        is_same_dialog = self.top is self._built
        for layer in self._trim:
            layer.kill()
        self._trim = []
        self.body = None
        self._built = self.top
        try:
            if self._built:
                self.body = self._build(gui, whole, self._built)
        finally:
            if old and self.body and is_same_dialog:
                self.body.replace(old)
            elif old:
                old.kill()
        if self.body and not is_same_dialog and not _begins_with_entry(self.body):
            _focus_primary_button(self.body)

    def _build(self, gui: Gui, whole: pygame.Rect, dialog: Dialog) -> Sheet:
        """Build the form first, since its height decides where the dialog lies."""
        px = gui.theme.px
        room = whole.inflate(-px(24), -px(24))
        if dialog.title:
            above, below, margin = px(_HEADER + 4), px(12), (20, 6)
        else:
            above, below, margin = px(4), px(4), (14, 2)
        top = dialog.anchor[1] if dialog.anchor else room.top
        width = min(px(dialog.width), room.width)
        tallest = max(px(40), room.bottom - top - above - px(8))
        place = pygame.Rect(0, 0, width, tallest)
        body = Sheet(gui, place, dialog.fill, margin, _LEVEL + 1, fit=True)
        rect = pygame.Rect(0, 0, width, above + body.rect.height + below)
        if dialog.anchor:
            rect.topleft = dialog.anchor
        else:
            rect.midtop = whole.centerx, (whole.height - rect.height) * 2 // 5
        self.rect = rect.clamp(whole)
        body.move_to((self.rect.left, self.rect.top + above))
        self._build_trim(gui, whole, dialog)
        return body

    def _build_trim(self, gui: Gui, whole: pygame.Rect, dialog: Dialog) -> None:
        """A menu has only a box. A dialog also dims the window, and has a header."""
        rect = self.rect
        shade = (whole if dialog.title else rect).copy()

        def paint(surface: pygame.Surface) -> None:
            if dialog.title:
                surface.fill((6, 8, 12, 150))
            gui.theme.box(surface, rect.move(-shade.x, -shade.y), PANEL, 10, HOVER)

        def build_header(form: Form) -> None:
            form.header(dialog.title, Choice("", dialog.close, "x", "Close  (Esc)"))

        ground = Layer(gui, whole, _LEVEL)  # it keeps the pointer from all that is behind
        self._trim.append(ground)
        DrawingArea(ground, shade, paint)
        if dialog.title:
            strip = rect.move_to(top=rect.top + gui.theme.px(4), height=gui.theme.px(_HEADER))
            self._trim.append(Sheet(gui, strip, build_header, (20, 0), _LEVEL + 1))


def _focus_primary_button(sheet: Sheet) -> None:
    buttons = (widget for widget in sheet.focusable if isinstance(widget, Button))
    sheet.set_focus(next((button for button in buttons if button.choice.primary), None))
    sheet.scroll_to(0)


def _begins_with_entry(sheet: Sheet) -> bool:
    return bool(sheet.focusable) and isinstance(sheet.focusable[0], TextEntry)
