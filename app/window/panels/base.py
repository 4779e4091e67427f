"""What a panel or a dialog has to give: a title, and a form to fill."""

from typing import TYPE_CHECKING

import pygame

from pentagrid.window.layout import Slot
from pentagrid.window.ui.form import Form

if TYPE_CHECKING:
    from pentagrid.window.app import App


class View:
    """Its widgets are thrown away and built again at any time, so it keeps its state itself."""

    title = ""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.stale = False

    def build(self, form: Form) -> None:
        """Lay the widgets."""
        raise NotImplementedError

    def rebuild(self) -> None:
        """Have `build` called again before the next frame is drawn."""
        self.stale = True

    def opened(self) -> None:
        """Called before it is first built."""

    def closed(self) -> None:
        """Called when it goes."""

    def tick(self, seconds: float) -> None:
        """Called at every frame while it is open."""


class Panel(View):
    """It sits beside the disc, and has a button on the rail."""

    name = ""
    icon = ""
    #: The word under its icon on the rail, where the title is too long.
    tab = ""
    key = ""
    #: One panel at a time is open in each slot. The lower is the wider.
    slot: Slot = "upper"
    #: Whether opening it by its key also gives it the keyboard.
    takes_keyboard = False

    def available(self) -> bool:
        """Whether it has anything to show for the present scenario."""
        return True


class Dialog(View):
    """It lies over the window and takes all input. One without a title is a menu."""

    #: In logical pixels.
    width = 460
    #: The pixel that a menu hangs from. A dialog is centred.
    anchor: tuple[int, int] | None = None

    def close(self) -> None:
        """Take it away."""
        self.app.popups.close(self)

    def on_key(self, chord: str) -> bool:
        """Take a key before the widgets see it."""
        return False

    def on_wheel(self, event: pygame.Event) -> bool:
        """Take a turn of the wheel before the widgets see it."""
        return False
