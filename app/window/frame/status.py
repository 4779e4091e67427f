"""The status line, and the values of counters in the corner beside the disc."""

import pygame

from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.playback import describe
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.gui import DrawingArea, Gui, Layer
from pentagrid.window.ui.theme import ACCENT, LINE, MUTED, PANEL, TEXT, Style, put

_MOST_CARDS = 8
_MOST_LARGE_CARDS = 4
_ROOM_FOR_LARGE_CARDS = 640  # the height of a disc whose corner holds them, in logical pixels


def about_cell(simulation: ScenarioRun, cell: Cell) -> str:
    """What a cell is about to do, and then its rule and its name."""
    facts = CellFacts.of(simulation, cell)
    name = simulation.automaton.tiling.short_name(cell)
    what = "The locomotive's cell" if cell in simulation.locomotives() else "This cell"
    why = f"by rule {facts.rule.label}" if facts.rule else "as no rule is listed"
    return f"{what} {facts.fate}, {why}  ·  {name}"


def about_time(model: WindowModel) -> tuple[str, bool]:
    """What the clock is doing, and whether that deserves notice."""
    clock = model.playback
    simulation = model.simulation
    if model.file.opening:
        return f"Opening {model.file.opening}…", True
    if clock.goal is not None and not clock.running:
        return f"Going to step {short_count(clock.goal)}…  Esc stops", True
    if clock.awaited:
        return "Running to the next event…  Esc stops", True
    if clock.finished:
        ended = "The program has halted" if model.scenario.listing else "The scenario is at rest"
        return f"{ended}.  Space replays it", True
    if simulation.at_rest:
        return "Nothing moves in this scenario", False
    if model.guide.on:
        return "Drag, step or change the speed to take over", False
    if clock.skipped:
        return f"Skipped {short_count(clock.skipped)} steps of plain track", True
    if clock.on_long_track:
        rest = "its middle is skipped" if clock.skips else "the Time menu can skip it"
        return f"{short_count(simulation.plain_steps)} steps of plain track ahead: {rest}", True
    return describe(simulation.last_event) if simulation.last_event else "", False


def build_line(model: WindowModel, has_disc: bool, form: Form) -> None:
    """The cell under the pointer at the left, and the clock at the right."""
    theme = form.theme
    hint = "Ctrl+K finds any command or scenario"
    if has_disc:
        hint = f"Drag to move, scroll to zoom.  {hint}"

    def texts() -> tuple[str, str, bool]:
        selection = model.selection
        cell = selection.selected if selection.hovered is None else selection.hovered
        return "" if cell is None else about_cell(model.simulation, cell), *about_time(model)

    def paint(surface: pygame.Surface) -> None:
        cell, time, notable = texts()
        middle = surface.height // 2
        widest = surface.width * 11 // 20 if cell else surface.width
        image = theme.text(time, ACCENT if notable else MUTED, "small", widest)
        room = put(surface, image, midright=(surface.width, middle)).left - theme.px(16)
        image = theme.text(cell or hint, TEXT if cell else MUTED, "small", room if cell else None)
        if image.width <= room:
            put(surface, image, midleft=(0, middle))

    form.draw(form.take(form.room), paint, texts)


def readout_cards(simulation: ScenarioRun) -> tuple[tuple[str, int], ...]:
    """The population, or the counters or registers. If they are many, the last counts the rest."""
    if simulation.can.hold_cells:
        return (("cells", len(simulation.held())),)
    cards = tuple(simulation.readouts().items())
    if len(cards) <= _MOST_CARDS:
        return cards
    shown = cards[: _MOST_CARDS - 1]
    return *shown, ("not shown", len(cards) - len(shown))


def readouts(model: WindowModel, gui: Gui, disc: pygame.Rect) -> Layer:
    """The `readout_cards` in the disc's corner, unless the program's panel is showing them."""
    theme = gui.theme
    px = gui.theme.px

    def values() -> tuple[tuple[str, int], ...]:
        return () if "program" in gui.actions.panels else readout_cards(model.simulation)

    def paint(surface: pygame.Surface) -> None:
        cards = values()
        is_cramped = disc.height < px(_ROOM_FOR_LARGE_CARDS) or len(cards) > _MOST_LARGE_CARDS
        style: Style = "bold" if is_cramped else "figure"
        height = px(20 if is_cramped else 38)
        pitch = height + height // 9
        margin = height // 3
        for k, (name, value) in enumerate(cards):
            label = theme.text(name, MUTED, "small", px(64))
            number = theme.text(short_count(value), style=style, width=px(144) - label.width)
            width = label.width + number.width + 3 * margin
            card = pygame.Rect(margin, margin + k * pitch, width, height)
            theme.box(surface, card, PANEL, 8, LINE)
            put(surface, label, midleft=(card.left + margin, card.centery))
            put(surface, number, midright=(card.right - margin, card.centery))

    rect = pygame.Rect(disc.topleft, (px(196), px(184)))
    layer = Layer(gui, rect.clip(disc), level=0, solid=False)
    DrawingArea(layer, layer.rect, paint, values)
    return layer
