"""The bar under the disc: the clock's buttons, the step count, the timeline and the speed."""

import math

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.window.model.playback import Playback
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import wheel_turns
from pentagrid.window.ui.theme import ACCENT_FILL, FAINT, MUTED, RAISED, TEXT, Theme, put


def speed_text(speed: float) -> str:
    """A speed in words."""
    return "top speed" if speed == math.inf else f"{speed:,g} step{'s' * (speed != 1)}/s"


def build_transport(clock: Playback, form: Form) -> None:
    """Lay the bar. In a narrow window the speed goes first, then the timeline."""
    theme = form.theme
    px = form.theme.px
    free = form.take(form.room)

    def cut(width: int, right: bool = False, gap: int = 2) -> pygame.Rect:
        rect = pygame.Rect(free.right - px(width) if right else free.x, free.y, px(width), free.h)
        free.x, free.width = free.x + (0 if right else px(width + gap)), free.w - px(width + gap)
        return rect

    def tool(name: str, right: bool = False) -> None:
        form.button(cut(34, right), form.action(name, label=""), "tool")

    def face() -> str:
        return "pause" if clock.busy else "repeat" if clock.finished else "play"

    tool("restart")
    tool("back")
    form.button(cut(48), form.action("play", label="", icon=face, primary=True))
    tool("step")
    tool("next-event")

    def last_digits() -> str:  # an abbreviated count would not show single steps
        return f"…{clock.simulation.step % 1000:03}" if clock.simulation.step >= 10**12 else ""

    count = form.action(
        "jump",
        label=lambda: f"Step {short_count(clock.simulation.step)}",
        icon=None,
        hint=last_digits,
    )
    cut(6)
    form.button(cut(160, gap=4), count, "row")
    if free.width > px(280):
        tool("faster", right=True)

        def paint(surface: pygame.Surface) -> None:
            image = theme.text("guided" if clock.pacer else speed_text(clock.speed), MUTED)
            put(surface, image, center=surface.get_rect().center)

        form.draw(cut(98, right=True), paint, lambda: (clock.speed, clock.pacer))
        tool("slower", right=True)
        cut(8, right=True)
    if free.width > px(40):
        bar = _TimelineBar(clock, theme, free.width)
        form.draw(free, bar.paint, bar.places, bar.handle, "Timeline")


class _TimelineBar:
    """The timeline. pygame_gui's slider moves only by its knob, and shows no furthest step."""

    def __init__(self, clock: Playback, theme: Theme, width: int) -> None:
        self.clock = clock
        self.theme = theme
        self.inset = theme.px(8)
        self.length = width - 2 * self.inset
        self.held = self.clock.timeline.frozen = False

    def places(self) -> tuple[int, int]:
        """The pixels of the present step and of the furthest."""
        line = self.clock.timeline
        now = line.fraction(self.clock.simulation.step)
        furthest = line.fraction(line.furthest)
        return round(now * self.length), round(furthest * self.length)

    def paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        (now, furthest) = self.places()
        rect = pygame.Rect(self.inset, 0, 0, theme.px(4))
        rect.centery = surface.height // 2
        for rect.width, colour in ((self.length, RAISED), (furthest, FAINT), (now, ACCENT_FILL)):
            theme.box(surface, rect, colour, 2)
        knob = pygame.Rect(0, 0, theme.px(14), theme.px(14))
        knob.center = rect.midright
        theme.box(surface, knob, TEXT, 7)

    def handle(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        line = self.clock.timeline
        if event.type == pygame.MOUSEWHEEL:
            self.clock.step(round(wheel_turns(event)))
            return True
        if event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self.held = event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT
            line.frozen = self.held
        if self.held:
            self.clock.seek(line.step_at((place[0] - self.inset) / self.length))
        return self.held
