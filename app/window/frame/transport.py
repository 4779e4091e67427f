"""The bar under the disc: the clock's buttons, the step count, the timeline and the speed."""

import math
from functools import partial
from typing import Literal

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.window.model.playback import Playback
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import wheel_turns
from pentagrid.window.ui.theme import ACCENT_FILL, FAINT, MUTED, RAISED, TEXT, Theme, cut, put


def speed_text(speed: float) -> str:
    """A speed in words."""
    if speed == math.inf:
        return "top speed"
    return "1 step/s" if speed == 1 else f"{speed:,g} steps/s"


def build_transport(clock: Playback, form: Form) -> None:
    """Lay the bar. In a narrow window the speed goes first, then the timeline."""
    theme = form.theme
    px = theme.px
    free = form.take(form.room)

    def place(edge: Literal["left", "right"], width: int) -> pygame.Rect:
        return cut(free, edge, px(width + 2)).move_to(width=px(width))

    def tool(name: str, edge: Literal["left", "right"]) -> None:
        form.button(place(edge, 34), form.action(name, label=""), "tool")

    def play_icon() -> str:
        if clock.busy:
            return "pause"
        return "repeat" if clock.finished else "play"

    tool("restart", "left")
    tool("back", "left")
    form.button(place("left", 48), form.action("play", label="", icon=play_icon, primary=True))
    tool("step", "left")
    form.draw(place("left", 160), partial(_paint_step, clock, theme), lambda: clock.simulation.step)
    if free.width > px(280):
        tool("faster", "right")
        paint = partial(_paint_speed, clock, theme)
        form.draw(place("right", 98), paint, lambda: (clock.speed, clock.pacer))
        tool("slower", "right")
    if free.width > px(40):
        bar = _TimelineBar(clock, theme, free.width)
        form.draw(free, bar.paint, bar.places, bar.handle, "Timeline")


def _paint_step(clock: Playback, theme: Theme, surface: pygame.Surface) -> None:
    step = clock.simulation.step
    middle = surface.height // 2
    right = surface.width
    if step >= 10**12:  # an abbreviated count would not show single steps
        last_digits = theme.text(f"…{step % 1000:03}", MUTED, "small")
        right = put(surface, last_digits, midright=(right, middle)).left
    count = theme.text(f"Step {short_count(step)}", width=right - theme.px(14))
    put(surface, count, midleft=(theme.px(12), middle))


def _paint_speed(clock: Playback, theme: Theme, surface: pygame.Surface) -> None:
    image = theme.text("guided" if clock.pacer else speed_text(clock.speed), MUTED)
    put(surface, image, center=surface.get_rect().center)


class _TimelineBar:
    """The timeline, which shows the present step and the furthest that has been seen."""

    def __init__(self, clock: Playback, theme: Theme, width: int) -> None:
        self.clock = clock
        self.theme = theme
        self.inset = theme.px(8)
        self.length = width - 2 * self.inset
        self.held = False
        clock.timeline.frozen = False

    def places(self) -> tuple[int, int]:
        """The pixels of the present step and of the furthest."""
        line = self.clock.timeline
        now = line.fraction(self.clock.simulation.step)
        furthest = line.fraction(line.furthest)
        return round(now * self.length), round(furthest * self.length)

    def paint(self, surface: pygame.Surface) -> None:
        theme = self.theme
        now, furthest = self.places()
        line = pygame.Rect(self.inset, 0, 0, theme.px(4))
        line.centery = surface.height // 2
        for length, colour in ((self.length, RAISED), (furthest, FAINT), (now, ACCENT_FILL)):
            theme.box(surface, line.move_to(width=length), colour, 2)
        knob = pygame.Rect(0, 0, theme.px(14), theme.px(14))
        knob.center = line.left + now, line.centery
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
