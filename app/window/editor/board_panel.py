"""The panel in which a circuit is edited on its schematic, and its commands."""

from collections.abc import Hashable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np
import pygame

from pentagrid.picture.description import Polygon, Stroke
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import RING, Caption
from pentagrid.schematic.schematic import Moment
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.panel import tool_grid
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel, Show
from pentagrid.window.ui.plan_view import Layers, Viewport, inks_of, show
from pentagrid.window.ui.theme import ACCENT, ERROR, MUTED, rgb

if TYPE_CHECKING:  # they need tomlkit, and most windows never edit
    from pentagrid.schematic.board import Thing
    from pentagrid.window.editor.board_editor import BoardEditor

_TOOLS = "part wire start probe locomotive counter circuit rename delete"
_ROOM = 802  # of the plan's width, in sight at first: four boxes
_SMALLEST = 0.3
_LARGEST = 2.0
_SLOP = 4


class Dock(Protocol):
    """What the panel needs of the window's dock."""

    wide: int

    @property
    def names(self) -> list[str]: ...

    def close(self, name: str) -> None: ...


class BoardPanel(Panel):
    """The tools, the board and a line on what is at the pointer."""

    name = "wiring"
    title = "Edit on the schematic"
    icon = "cable"
    key = "shift+w"
    slot = "lower"
    has_tab = False
    why = "Only a scenario of tracks and parts can be edited on the schematic."

    def __init__(self, model: WindowModel, laying: Laying, dock: Dock, show: Show) -> None:
        super().__init__(model)
        self.laying = laying
        self._dock = dock
        self._show = show
        self._editor: BoardEditor | None = None
        self._layers = Layers()
        self.view = Viewport((0, 0), 0j)
        self._hovered: Thing | None = None
        #: The button that is down, where it went down, and what was there.
        self._press: tuple[int, complex, Thing | None] | None = None
        self._drag: complex | None = None
        self._revealed: object = None
        self._fitted: object = None

    @property
    def editor(self) -> "BoardEditor":
        """The schematic's editor for the document on show."""
        from pentagrid.window.editor.board_editor import BoardEditor

        document = self.model.file.document
        if not self._editor or self._editor.document is not document:
            self._editor = BoardEditor(self.model, document, self.laying, self._show)
        return self._editor

    def available(self) -> bool:
        scenario = self.model.scenario
        return self.model.file.has_document() and scenario.has_railway

    def opened(self) -> None:
        for name in set(self._dock.names) - {"goal", "timing"}:
            self._dock.close(name)
        self._dock.wide = 1

    def closed(self) -> None:
        self._dock.wide = 0

    def tick(self, seconds: float) -> None:
        if "edit" in self._dock.names:  # the two editors have the same keys
            self._dock.close(self.name)
            return
        editor = self.editor
        board = self.editor.board
        self.laying.check()
        if self._hovered and not self.canvas.hover_point(*self.canvas.gui.pointer):
            self._hovered = None
        if self.stale:
            return
        self._aim(self.view.origin, self.view.scale)
        at = board.points[editor.cursor] if editor.cursor else None
        if at is not None and at != self._revealed and not self._press:
            self.view = self.view.revealing(
                at, 70 + 40j if editor.cursor in board.boxes else 14 + 14j
            )
        self._revealed = at

    def build(self, form: Form) -> None:
        theme = form.theme
        tools = [*(f"board-{name}" for name in _TOOLS.split()), "undo", "timing"]
        choices = [form.action(one, label=one.removeprefix("board-").capitalize()) for one in tools]
        tool_grid(form, choices, len(tools) if form.width >= theme.px(52 * len(tools)) else 6)
        height = max(form.room - 2 * theme.line_height("small") - theme.px(4), theme.px(60))
        self.view = self.view._replace(size=(form.width, height))
        fitted = (self.editor, form.width)
        if self._fitted != fitted:
            self._fitted = fitted
            self._fit()
        self.canvas = form.draw(form.take(height, 4), self._paint, self._key, self._on, "Board")
        form.draw(
            form.take(2 * theme.line_height("small")),
            lambda area: area.blit(theme.paragraph(*self._status(), "small", area.width, 2)),
            self._status,
        )

    def _fit(self) -> None:
        """Zoom so that every box is in sight, as far as they can then be read."""
        size = self.editor.board.size
        (width, height) = self.view.size
        fit = min(width / max(size.real, _ROOM), height / size.imag)
        self._aim(0j, min(max(fit, 0.7 * self.theme.scale), 1.3 * self.theme.scale))

    def zoom(self, factor: float, about: complex | None = None) -> None:
        """About a pixel, or the middle."""
        view = self.view
        unit = self.theme.scale
        scale = min(max(view.scale * factor, _SMALLEST * unit), _LARGEST * unit)
        about = complex(*view.size) / 2 if about is None else about
        self._aim(about - scale * view.point(about), scale)

    def _aim(self, origin: complex, scale: float) -> None:
        """The plan counts as filling the canvas at least, so that it does not move as it grows."""
        size = self.editor.board.schematic.plan.size
        room = complex(*self.view.size) / scale + 1 + 1j
        extent = complex(max(size.real, room.real), max(size.imag, room.imag))
        self.view = self.view._replace(extent=extent).aimed(origin, scale)

    def _faults(self) -> dict[str, str]:
        """The first message for each member; under "", for a fault that is in none."""
        found: dict[str, str] = {}
        members = self.editor.wiring.members
        findings = self.laying.findings
        for part, message in findings.faults if findings and self.editor.is_live else ():
            name = next((name for name in (part, part.partition("/")[0]) if name in members), "")
            found.setdefault(name, f"{message[0].upper()}{message[1:]}.")
        return found

    def _status(self) -> tuple[str, str]:
        editor = self.editor
        faults = self._faults()
        thing = self._hovered or editor.cursor
        if faults:
            member = getattr(thing, "member", str(thing))
            return faults.get(member) or next(iter(faults.values())), ERROR
        return editor.describe(thing), MUTED

    def _moment(self) -> tuple[Moment, dict[str, int]]:
        editor = self.editor
        run = self.model.simulation
        if editor.is_live:
            return editor.board.schematic.moment(run), run.readouts()
        wiring = editor.wiring
        red = frozenset(filter(wiring.is_red, wiring.netlist.parts))
        return Moment(red), wiring.attachments.count(wiring.is_red)

    def _key(self) -> Hashable:
        editor = self.editor
        board = self.editor.board
        (moment, counts) = self._moment()
        chosen = editor.cursor, tuple(editor.selected), editor.vacant, self._hovered, self._drag
        shown = moment, tuple(counts.items()), tuple(self._faults()), self.model.appearance.palette
        return board, self.view, chosen, shown, self.model.simulation.step == 0

    def _paint(self, surface: pygame.Surface) -> None:
        board = self.editor.board
        inks = inks_of(self.model.appearance.palette)
        moment, counts = self._moment()
        colours = *board.schematic.colours(moment, inks), *board.counts(counts, inks)
        pixels = self._layers.pixels(
            self.view,
            ((board, inks), board.still(inks)),
            ((moment.red, tuple(counts.items())), colours),
        )
        if self.editor.is_live and self.model.simulation.step:
            trains = board.schematic.locomotives(moment, inks)
        else:
            trains = board.at_start(inks)
        show(surface, self.theme, self.view, pixels, (*self._drawn(inks), *trains))

    def _drawn(self, inks: Inks) -> Iterator[Drawn]:
        """Faults, the selection, the cursor, and what a drag would do."""
        editor = self.editor
        board = self.editor.board
        accent = rgb(ACCENT)
        for symbol in (board.boxes[name] for name in self._faults() if name):
            corner = symbol.centre + symbol.size.conjugate() / 2 - 3 + 3j
            yield symbols.frame(symbol, rgb(ERROR))
            yield Polygon(corner + 8 * RING, rgb(ERROR))
            yield DrawnText(Caption("!", corner), 13, inks.ground)
        for k, box in enumerate(editor.selected, 1):
            symbol = board.boxes[box]
            yield symbols.frame(symbol, accent)
            yield DrawnText(Caption(str(k), symbol.centre - symbol.size / 2 + 8 + 9j), 10, accent)
        for thing, ink in ((self._hovered, inks.shade(0.5)), (editor.cursor, accent)):
            for box in board.boxes.keys() & {thing}:
                yield symbols.frame(board.boxes[box], ink, 4)
            for pin in board.pins.keys() & {thing}:
                if route := board.routes.get(
                    board.wiring.mates.get(pin, pin) if pin.is_entry else pin
                ):
                    yield Stroke(route.points, ink, 2.2)
                yield Stroke(board.pins[pin] + 7.5 * RING, ink, 2, closed=True)
        square = editor.vacant
        if self._press and (end := self._drag) is not None:
            _, pixel, held = self._press
            start = self.view.point(pixel)
            if held is None:
                yield Stroke(symbols.box((start + end) / 2, _span(start, end)), accent, 1, True)
            elif held in board.boxes:
                square = board.square_at(end)
            elif held in board.points:  # a key may have deleted it
                yield Stroke(np.array([board.points[held], end]), accent, 2)
        if square:
            yield symbols.frame(board.outline(square), inks.shade(0.3))

    def _on(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        at = complex(*pixel)
        board = self.editor.board
        if event.type == pygame.KEYDOWN:  # its keys are actions, which the sheet would keep
            action = self.canvas.gui.actions.for_key(chord_of(event))
            if not action or action.within != self.name:
                return False
            self.canvas.gui.call(action.run)
            return True
        point = self.view.point(at)
        self._hovered = board.thing_at(point)
        if event.type == pygame.MOUSEWHEEL:
            self.zoom(1.15 ** wheel_turns(event), at)
        elif event.type == pygame.MOUSEBUTTONDOWN:
            self._press = (event.button, at, self._hovered)
            self._drag = None
        elif self._press and event.type == pygame.MOUSEBUTTONUP:
            (button, start, held) = self._press
            dragged = self._drag is not None
            self._press = self._drag = None
            if button == pygame.BUTTON_LEFT:
                end = partial(self._drop, self.view.point(start)) if dragged else self._click
                self.canvas.gui.call(partial(end, held, point))
        elif self._press and self._press[0] != pygame.BUTTON_LEFT:
            self._aim(self.view.origin + at - self._press[1], self.view.scale)
            self._press = self._press[0], at, None
        elif self._press and (self._drag or abs(at - self._press[1]) > self.theme.px(_SLOP)):
            self._drag = point
        return True

    def _click(self, thing: "Thing | None", point: complex) -> None:
        editor = self.editor
        board = self.editor.board
        boxes = [box for box in board.boxes if box == thing]
        if boxes and pygame.key.get_mods() & (pygame.KMOD_SHIFT | pygame.KMOD_CTRL):
            if not editor.selected and editor.cursor in board.boxes and editor.cursor != thing:
                editor.use()
            editor.pick(boxes[0])
            return
        editor.choose(thing)
        if boxes and editor.is_live and self.laying.focus():
            self.laying.fly()
        if thing is None and (square := board.square_at(point)) not in board.squares.values():
            editor.vacant = square

    def _drop(self, start: complex, held: "Thing | None", end: complex) -> None:
        if held is None:
            self.editor.select_within((start + end) / 2, _span(start, end))
        elif held in self.editor.board.points:
            self.editor.drop(held, end)


def _span(one: complex, other: complex) -> complex:
    """The size of the rectangle that has these corners."""
    return complex(max(abs((other - one).real), 1), max(abs((other - one).imag), 1))
