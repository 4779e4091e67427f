"""The schematic's canvas while it is edited: what is drawn over it, and what the mouse does."""

from collections.abc import Hashable, Iterator

import numpy as np
import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import Colour
from pentagrid.scenario.edit.written_netlist import WrittenPort
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import TEXT, Area, Caption
from pentagrid.schematic.schematic import Moment
from pentagrid.schematic.symbols import CIRCLE, Drawn, DrawnText, Inks
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.schematic.editor import SchematicEditor
from pentagrid.window.editor.schematic.pointer import Gesture, Press
from pentagrid.window.editor.schematic.selection import CounterBox, Thing
from pentagrid.window.editor.schematic.view import SchematicView
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.theme import ACCENT, ERROR, MUTED, rgb


class EditedCanvas:
    """Free ports, counters, faults and the selection; and clicks and drags with the left button."""

    def __init__(
        self, model: WindowModel, editor: SchematicEditor, view: SchematicView, laying: Laying
    ) -> None:
        self.editor = editor
        #: The thing under the pointer.
        self.hovered: Thing | None = None
        self._model = model
        self._view = view
        self._laying = laying
        self._revealed: object = None

    def tick(self, is_pressed: bool) -> None:
        """Have the cells checked, and keep the cursor in sight unless the mouse is at work."""
        self._laying.check()
        things = self.editor.things
        cursor = self.editor.selection.cursor
        where = cursor, things.squares.get(str(cursor))
        if where != self._revealed and not is_pressed and cursor != self.hovered:
            if isinstance(cursor, WrittenPort):
                self._view.reveal(Area.around(things.pins[cursor]))
            elif cursor is not None:
                self._view.reveal(things.boxes[cursor].area)
        self._revealed = where

    def status(self) -> tuple[str, str]:
        """The line under the diagram, and its colour. A fault comes before all else."""
        faults = self._faults()
        thing = self.hovered or self.editor.selection.cursor
        if faults:
            member = thing.member if isinstance(thing, WrittenPort) else str(thing)
            return faults.get(member) or next(iter(faults.values())), ERROR
        return self.editor.describe(thing), MUTED

    def follow(self, gesture: Gesture) -> None:
        """Do what a gesture asks for."""
        editor = self.editor
        start = self._view.viewport.point(gesture.start)
        end = self._view.viewport.point(gesture.end)
        if gesture.kind == "click":
            self._click(end)
        elif gesture.kind == "double click":
            editor.double_click(end)
        elif gesture.kind == "drop":
            held = editor.things.at(start)
            if held is None:
                editor.selection.select_within(Area.around(start, end))
            else:
                editor.drop(held, end)

    def _click(self, point: complex) -> None:
        selection = self.editor.selection
        things = self.editor.things
        thing = things.at(point)
        adds = pygame.key.get_mods() & (pygame.KMOD_SHIFT | pygame.KMOD_CTRL)
        if adds and isinstance(thing, str | CounterBox):
            if not selection.selected and selection.cursor in things.boxes.keys() - {thing}:
                self.editor.use()
            selection.pick(thing)
            return
        selection.choose(thing)
        square = things.schematic.plan.ruling.square_at(point)
        if thing is None and square not in things.squares.values():
            selection.vacant = square
        if isinstance(thing, str) and self.editor.is_laid:
            self._laying.fly()

    def key(self, press: Press | None) -> Hashable:
        """All that `on_top` depends on, but for the moment."""
        selection = self.editor.selection
        chosen = selection.cursor, tuple(selection.selected), selection.vacant, self.hovered
        run = tuple(self._counts().items()), self._model.simulation.step == 0
        return chosen, run, tuple(self._faults()), press and press.latest

    def still(self, inks: Inks) -> Iterator[Drawn]:
        """A ring at each port that can take a wire."""
        things = self.editor.things
        points = [things.pins[pin] for pin in things.wiring.free_pins() if pin in things.pins]
        points = list(filter(self._view.viewport.sight.grown(5).holds, points))
        yield from (Polygon(at + 4.5 * CIRCLE, inks.ink) for at in points)
        yield from (Polygon(at + 2.8 * CIRCLE, inks.ground) for at in points)

    def on_top(self, moment: Moment, press: Press | None, inks: Inks) -> Iterator[Drawn]:
        """What is drawn over the diagram."""
        yield from self._counters(inks)
        yield from self._marks_of_faults(inks)
        yield from self._chosen(inks)
        if press and press.is_drag and press.button == pygame.BUTTON_LEFT:
            yield from self._drag(press, inks)
        starts = self.editor.wiring.attachments.locomotives
        if self._view.is_live and (self._model.simulation.step or not starts):
            yield from self._view.schematic.locomotives(moment, inks)
        else:
            yield from self._starting_locomotives(inks)

    def _faults(self) -> dict[str, str]:
        """The first message for each member; under "", for a fault that is in none."""
        found: dict[str, str] = {}
        wiring = self.editor.wiring
        prefix = wiring.full_name("")
        findings = self._laying.findings
        if not findings or not self.editor.is_laid:
            return found
        for part, message in findings.faults:
            inner = part.removeprefix(prefix) if part.startswith(prefix) else ""
            holders = (name for name in (inner, inner.partition("/")[0]) if name in wiring.members)
            found.setdefault(next(holders, ""), f"{message[0].upper()}{message[1:]}.")
        return found

    def _counts(self) -> dict[str, int]:
        wiring = self.editor.wiring
        if self.editor.is_laid:
            return self._model.simulation.readouts()
        return wiring.attachments.count(wiring.is_red)

    def _counters(self, inks: Inks) -> Iterator[Drawn]:
        counts = self._counts()
        for box, symbol in self.editor.things.boxes.items():
            if isinstance(box, CounterBox) and box.name in counts:
                at = symbol.centre + symbol.size.real / 2 - 8
                yield DrawnText(Caption(short_count(counts[box.name]), at, "right"), 14, inks.ink)

    def _starting_locomotives(self, inks: Inks) -> Iterator[Drawn]:
        """Each at its port. A double one is two dots."""
        things = self.editor.things
        state = things.wiring.scene.kit.locomotive
        for end, is_double in things.wiring.attachments.locomotives.items():
            symbol = things.schematic.symbol_of(end.part)
            if symbol:
                foot = symbol.centre + symbol.size.imag * 0.5j
                at = things.pins.get(things.wiring.pin_at(end), foot)
                yield from symbols.locomotive(at, inks, state)
                if is_double:
                    yield from symbols.locomotive(at - 9, inks, state)

    def _marks_of_faults(self, inks: Inks) -> Iterator[Drawn]:
        boxes = self.editor.things.boxes
        for area in (boxes[name].named_area for name in self._faults() if name in boxes):
            corner = complex(area.high.real, area.low.imag) + 6 - 3j
            yield _rectangle(area.grown(2), rgb(ERROR), 2)
            yield Polygon(corner + 7 * CIRCLE, rgb(ERROR))
            yield DrawnText(Caption("!", corner), TEXT, inks.ground)

    def _chosen(self, inks: Inks) -> Iterator[Drawn]:
        """The selected boxes with their order, the thing under the pointer, and the cursor."""
        selection = self.editor.selection
        things = self.editor.things
        sight = self._view.viewport.sight
        yield from self._outline(self.hovered, inks.shade(0.55))
        yield from self._outline(selection.cursor, rgb(ACCENT))
        for k, box in enumerate(selection.selected, 1):
            if not things.boxes[box].named_area.meets(sight):
                continue
            corner = things.boxes[box].named_area.grown(5).high
            yield from self._outline(box, rgb(ACCENT))
            yield Polygon(corner + 7 * CIRCLE, rgb(ACCENT))
            yield DrawnText(Caption(str(k), corner), 10, inks.ground)
        if selection.vacant:
            area = things.schematic.plan.ruling.area(selection.vacant)
            yield _rectangle(area.grown(-4), inks.shade(0.45))

    def _outline(self, thing: Thing | None, colour: Colour) -> Iterator[Drawn]:
        things = self.editor.things
        if thing is None or not things.has(thing):
            return
        if not isinstance(thing, WrittenPort):
            yield _rectangle(things.boxes[thing].named_area.grown(2), colour, 2)
            return
        route = things.route_at(thing)
        if route:
            yield Stroke(route.points, colour, 2.2)
        yield Stroke(things.pins[thing] + 7.5 * CIRCLE, colour, 2, closed=True)

    def _drag(self, press: Press, inks: Inks) -> Iterator[Drawn]:
        """What letting go would do: select, connect, or move to a square."""
        things = self.editor.things
        start = self._view.viewport.point(press.start)
        end = self._view.viewport.point(press.latest)
        held = things.at(start)
        if held is None:
            yield _rectangle(Area.around(start, end), rgb(ACCENT))
        elif isinstance(held, WrittenPort) and not things.wiring.is_wired_inside(held):
            yield Stroke(np.array([things.pins[held], end + 0.01]), rgb(ACCENT), 2)
        elif not isinstance(held, CounterBox):
            ruling = things.schematic.plan.ruling
            yield _rectangle(ruling.area(ruling.square_at(end)).grown(-4), inks.shade(0.6))


def _rectangle(area: Area, colour: Colour, width: float = 1.2) -> Stroke:
    return Stroke(symbols.box(area.centre, area.grown(1).size), colour, width, closed=True)
