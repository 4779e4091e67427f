"""pygame_gui's manager, taught to say which rectangles changed since the last frame."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol

import pygame
import pygame_gui

from pentagrid.window.ui.actions import Actions
from pentagrid.window.ui.theme import Theme

NOWHERE = (-1, -1)


class Refreshable(Protocol):
    """A widget that shows some state, which it reads for itself."""

    def refresh(self) -> None:
        """Read the state, and repaint if it has changed."""


class Gui(pygame_gui.UIManager):
    """The widgets' manager. They hand commands to `call`, which runs them after the event."""

    def __init__(
        self,
        size: tuple[int, int],
        theme: Theme,
        call: Callable[[Callable[[], object]], None],
        actions: Actions,
    ) -> None:
        self.theme = theme
        self.call = call
        self.actions = actions
        self.pointer = NOWHERE
        self.live: dict[Refreshable, None] = {}
        self._drawn: set[tuple[pygame.Surface, tuple[float, ...]]] = set()
        super().__init__(size, theme.for_pygame_gui(), enable_live_theme_updates=False)
        # Nothing listens to the widgets' own events, and each would wake an idle window.
        own = [kind for name, kind in vars(pygame_gui).items() if name.startswith("UI_")]
        pygame.event.set_blocked([pygame.USEREVENT, *own])

    def _update_mouse_position(self) -> None:
        # The system's answer is in points, not pixels, and ignores events fed by a test.
        self.mouse_position = self.pointer

    @property
    def has_new_widgets(self) -> bool:
        """Whether widgets have come or gone since the last `update`."""
        return bool(self.ui_group.should_update_visibility)

    def refresh(self, guard: Callable[[], AbstractContextManager[None]]) -> None:
        """Bring every widget up to date. `guard` keeps the error of one from stopping the rest."""
        for widget in list(self.live):
            try:
                widget.refresh()
            except Exception:
                with guard():  # entering it for every widget would slow each frame
                    raise

    def damage(self) -> list[pygame.Rect]:
        """Where a widget has appeared, gone, moved or changed since the last call."""
        before = self._drawn
        self._drawn = {
            (element.image, tuple(element.rect))
            for element in self.ui_group.sprites()
            if element.visible and element.image and element.image.width
        }
        places = {place for _, place in before ^ self._drawn}
        return [pygame.Rect(place) for place in sorted(places)]
