"""The system's window, in true pixels."""

import os
import sys
from importlib.resources import files
from typing import Self

import pygame

from pentagrid.errors import PentagridError
from pentagrid.window.ui.theme import printable

_SCALES = (1.0, 1.25, 1.5, 2.0, 2.5, 3.0)


class Screen:
    """The system's window. On a high-DPI display `ratio` pixels make one of the system's points."""

    def __init__(self, window: pygame.Window) -> None:
        self.window = window
        self.surface = window.get_surface()
        self._title: str | None = None
        self._size = window.size
        #: Whether the latest change of size was a shrinking to less than a whole desktop. SDL has
        #: no event for the window manager ending full screen, so this is the only sign of it.
        self.has_left_desktop = False

    @classmethod
    def open(cls, size: tuple[int, int] | None = None) -> Self:
        """A window of this size, or of one that suits the desktop. The sound system stays off."""
        os.environ.setdefault("SDL_WINDOWS_DPI_SCALING", "1")
        os.environ.setdefault("SDL_VIDEO_ALLOW_SCREENSAVER", "1")
        os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
        asked = os.environ.get("SDL_VIDEODRIVER")
        if not asked and sys.platform == "linux" and not os.environ.get("WAYLAND_DISPLAY"):
            os.environ["SDL_VIDEODRIVER"] = "x11"  # or Wayland's library complains too
        no_display = PentagridError(
            "there is no display to open the window on: start it from a desktop session (or "
            "ssh -X), or use `pentagrid run` or `pentagrid figure`, which need none"
        )
        try:
            pygame.display.init()
            # Lacking a display, SDL falls back on a driver that shows nothing.
            driver = pygame.display.get_driver()
            if driver in ("offscreen", "dummy", "evdev") and not asked:
                raise no_display
            if driver == "x11":  # shared memory; else SDL copies each frame through OpenGL
                os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
            desktop = pygame.display.get_desktop_sizes()[0]
            window = pygame.Window(
                "Pentagrid", size or fitting_size(desktop), resizable=True, allow_high_dpi=True
            )
        except pygame.error as error:
            raise no_display from error
        pygame.font.init()
        pygame.key.set_repeat(350, 35)
        window.set_icon(logo())
        screen = cls(window)
        if sys.platform == "win32" and not size:  # there the desktop is measured in pixels
            screen.fit(desktop)
        return screen

    def fit(self, desktop: tuple[int, int]) -> None:
        """Take a size that suits a desktop of so many pixels, in the middle of it."""
        ratio = self.ratio
        if ratio != 1:
            self.window.size = fitting_size((int(desktop[0] / ratio), int(desktop[1] / ratio)))
            self.window.position = pygame.WINDOWPOS_CENTERED
            self.resized()

    @property
    def ratio(self) -> float:
        """Pixels to a point."""
        return self.surface.width / max(self.window.size[0], 1)

    @property
    def scale(self) -> float:
        """How large to draw controls. X11 does not tell its DPI, so a large window counts too."""
        by_size = min(self.surface.width / 1560, self.surface.height / 880)
        by_density = round(self.ratio * 4) / 4
        return max(1.0, by_density, *(scale for scale in _SCALES if scale <= by_size))

    def set_title(self, title: str) -> None:
        """Name the scene in the title bar."""
        if title != self._title:
            self._title = title
            one_line = " ".join(printable(title[:200]).split())
            self.window.title = f"{one_line} - Pentagrid"

    def fill_desktop(self, wanted: bool) -> None:
        """Go to full screen, or back."""
        if wanted:
            self.window.set_fullscreen(desktop=True)
        else:
            self.window.set_windowed()

    def resized(self) -> None:
        """Take up the surface that the system made for a new size."""
        self.surface = self.window.get_surface()
        before = self._size
        self._size = self.window.size
        has_shrunk = self._size[0] < before[0] or self._size[1] < before[1]
        desktops = pygame.display.get_desktop_sizes()  # in points, but on Windows in pixels
        fills_one = self._size in desktops or self.surface.size in desktops
        self.has_left_desktop = has_shrunk and not fills_one

    def in_pixels(self, event: pygame.Event) -> pygame.Event:
        """The event, with its place in pixels."""
        ratio = self.ratio
        if "pos" not in event.dict or ratio == 1:
            return event
        x, y = event.pos
        return pygame.Event(event.type, event.dict | {"pos": (round(x * ratio), round(y * ratio))})


def logo() -> pygame.Surface:
    """The program's icon."""
    with files("pentagrid.assets").joinpath("icon.png").open("rb") as file:
        return pygame.image.load(file, "icon.png")


def fitting_size(desktop: tuple[int, int]) -> tuple[int, int]:
    """A window's size that suits a desktop, both in points."""
    width, height = desktop
    tall = min(max(800, height * 3 // 4), height * 9 // 10)
    return min(max(1280, tall * 8 // 5), width * 19 // 20), tall
