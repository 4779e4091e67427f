"""The base classes of panels and dialogs: each has a title, and fills a form."""

from collections.abc import Callable
from typing import Literal, TypeAlias

import pygame

from pentagrid.scenario.model import Stop
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form

#: The places of the side, from top to bottom. A panel at the foot stands in for the caption.
Slot: TypeAlias = Literal["upper", "lower", "foot"]


class Pane:
    """A panel or a dialog. Its widgets are built again at any time, so it keeps its own state."""

    title = ""
    #: Set it to have `build` called again before the next frame is drawn.
    stale = False
    #: Set it to have the keyboard go to the form's `focus`, when that is next built.
    wants_keyboard = False
    built_for: object = None

    def fill(self, form: Form) -> None:
        """Build it, in the form's theme."""
        self.theme = form.theme
        self.stale = False
        self.build(form)
        if not self.wants_keyboard:
            form.focus = None
        elif not form.focus:
            form.focus = next(iter(form.layer.focusable), None)
        self.wants_keyboard = False
        self.built_for = self.contents()

    def contents(self) -> object:
        """What its widgets depend on. It is built again whenever this changes."""
        return None

    def build(self, form: Form) -> None:
        """Lay the widgets."""
        raise NotImplementedError

    def opened(self) -> None:
        """Called before it is first built."""

    def tick(self, seconds: float) -> None:
        """Called at every frame while it is open."""


class Panel(Pane):
    """A pane beside the disc, opened from the rail at the window's edge."""

    #: What `dock.show` calls it, and the name of the command that opens it.
    name = ""
    icon = ""
    key = ""
    #: What to tell a user who asks for it while it is not available.
    why = ""
    #: What it is for, in words by which the finder of commands also finds it.
    tip = ""
    #: The word under its icon on the rail, where the title is too long.
    tab = ""
    #: One panel at a time is open in each slot. The lower one can be enlarged.
    slot: Slot = "upper"
    #: Whether it stays open when another scenario is opened.
    outlasts_scenario = True
    #: Whether opening it in a low window puts an exercise's task away for the while.
    covers_task = False
    #: Whether, while it is open, the stops of a guided run leave the panels as they are.
    stays_at_stops = False
    #: Whether opening it by its key also gives it the keyboard.
    takes_keyboard = False

    def __init__(self, model: WindowModel) -> None:
        self.model = model

    @property
    def wants_room(self) -> bool:
        """Whether it is for editing or browsing, so that it takes the caption's room too."""
        return False

    def available(self) -> bool:
        """Whether it has anything to show for the present scenario."""
        return True

    def opens_with_scenario(self) -> bool:
        """Whether the present scenario should open with it."""
        return False

    def opens_with_stop(self, stop: Stop) -> bool:
        """Whether it should be open while the guided run is at a stop."""
        return stop.show == self.name

    def closed(self) -> None:
        """Called when the panel is closed."""


class Dialog(Pane):
    """A pane that lies over the window and takes all input. One without a title is a menu."""

    #: In logical pixels.
    width = 460
    #: The pixel that a menu hangs from. A dialog is centred.
    anchor: tuple[int, int] | None = None
    is_open = False

    def close(self) -> None:
        """Close the dialog."""
        self.is_open = False

    def close_and(self, then: Callable[[], object] | None) -> None:
        """Close the dialog, and do what was chosen in it."""
        self.close()
        if then:
            then()

    def on_key(self, chord: str) -> bool:
        """Take a key before the widgets see it."""
        return False

    def on_wheel(self, event: pygame.Event) -> bool:
        """Take a turn of the wheel before the widgets see it."""
        return False


#: What opens a dialog.
Show: TypeAlias = Callable[[Dialog], None]
