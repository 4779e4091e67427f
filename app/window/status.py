"""The status line, and the values of counters in the corner of the stage."""

from typing import TYPE_CHECKING

import pygame

from pentagrid.automaton.states import STATE_NAMES
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.playback import describe
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import ACCENT, LINE, MUTED, PANEL, TEXT, printable, put
from pentagrid.window.ui.widgets import Canvas

if TYPE_CHECKING:
    from pentagrid.window.app import App

_MOST_READOUTS = 4


def one_line(text: str) -> str:
    """Text fit for a title bar."""
    return " ".join(printable(text[:200]).split())


def about_cell(simulation: ScenarioRun, cell: Cell) -> str:
    """A cell's name, its state and its rule."""
    rule, state = simulation.rule(cell), STATE_NAMES[simulation.state(cell)]
    said = f"rule {rule.number}:  {rule}" if rule else "no rule is listed, so it keeps its state"
    return f"{short_name(cell)}  ·  {state}  ·  {said}"


def about_time(app: "App") -> tuple[str, bool]:
    """What the clock is doing, and whether that deserves notice."""
    clock, simulation = app.playback, app.simulation
    if app.desk.opening:
        return f"Opening {app.desk.opening}…", True
    if clock.goal is not None:
        return f"Going to step {short_count(clock.goal)}…  Esc stops", True
    if clock.awaited:
        return "Running to the next event…  Esc stops", True
    if clock.finished:
        ended = "The program has halted" if app.scenario.listing else "The scene is at rest"
        return f"{ended}.  Space replays it", True
    if simulation.at_rest:
        return "Nothing moves in this scene", False
    if clock.skipped:
        return f"Skipped {short_count(clock.skipped)} steps of plain track.  L turns this off", True
    if clock.on_long_track:
        rest = "its middle is skipped" if clock.skips else "L skips it"
        return f"{short_count(simulation.plain_steps)} steps of plain track ahead: {rest}", True
    return describe(simulation.last_event) if simulation.last_event else "", False


def build_line(app: "App", form: Form) -> None:
    """The cell under the pointer at the left, and the clock at the right."""
    theme = form.theme

    def texts() -> tuple[str, str, bool]:
        cell = app.stage.selected if app.stage.hovered is None else app.stage.hovered
        return "" if cell is None else about_cell(app.simulation, cell), *about_time(app)

    def paint(surface: pygame.Surface) -> None:
        cell, time, notable = texts()
        middle = surface.height // 2
        widest = surface.width * 11 // 20 if cell else surface.width
        image = theme.text(time, ACCENT if notable else MUTED, "small", widest)
        room = put(surface, image, midright=(surface.width, middle)).left - theme.px(16)
        hint = "Drag to move, click a cell to centre it, scroll to zoom"
        image = theme.text(cell or hint, TEXT if cell else MUTED, "small", room if cell else None)
        if image.width <= room:
            put(surface, image, midleft=(0, middle))

    Canvas(form.gui, form.container, form.take(form.room), paint, texts)


def readouts(app: "App", stage: pygame.Rect) -> Canvas:
    """A card for each counter or register, unless the program's panel is showing them."""
    theme, px = app.theme, app.theme.px

    def values() -> tuple[tuple[str, int], ...]:
        if "program" in app.dock.names:
            return ()
        return tuple(app.simulation.readouts().items())[:_MOST_READOUTS]

    def paint(surface: pygame.Surface) -> None:
        for k, (name, value) in enumerate(values()):
            label = theme.text(name, MUTED, "small", px(64))
            number = theme.text(short_count(value), style="figure", width=px(100) - label.width)
            card = pygame.Rect(0, k * px(42), label.width + number.width + px(34), px(38))
            theme.box(surface, card, PANEL, 8, LINE)
            put(surface, label, midleft=(px(12), card.centery))
            put(surface, number, midright=(card.right - px(12), card.centery))

    rect = pygame.Rect(stage.x + px(10), stage.y + px(10), px(136), px(42) * _MOST_READOUTS)
    return Canvas(app.gui, None, rect.clip(stage), paint, values, layer=0)
