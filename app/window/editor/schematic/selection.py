"""The things on a schematic that is being edited, and which of them are chosen."""

from collections.abc import Iterable
from functools import cached_property
from itertools import count, pairwise
from typing import NamedTuple, TypeAlias

from pentagrid.errors import PentagridError
from pentagrid.railway.netlist import End
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.schematic.arrangement import row_length
from pentagrid.schematic.graph import Square
from pentagrid.schematic.plan import Area, Plan, Route, Symbol
from pentagrid.schematic.schematic import Schematic
from pentagrid.window.ui.plan_view import next_towards

_NEAR = 8  # to a pin
_WIRE_ROOM = 20  # at the edges of a square, where wires pass a box by


class CounterBox(NamedTuple):
    """The box of a counter. That of a member goes by the member's name."""

    name: str


Box: TypeAlias = str | CounterBox
Thing: TypeAlias = WrittenPort | Box


class Things:
    """Where the members, ports and counters of one level of a text lie on its schematic."""

    def __init__(self, wiring: WrittenNetlist, schematic: Schematic) -> None:
        self.wiring = wiring
        self.schematic = schematic
        plan = schematic.plan
        blocks = {one.block.name: one for one in (*plan.symbols, *plan.frames) if one.block.parts}
        drawn = [name for name in wiring.members if wiring.full_name(name) in plan.squares]
        squares = {name: plan.squares[wiring.full_name(name)] for name in drawn}
        drawn.sort(key=lambda name: (squares[name][1], squares[name][0]))
        #: The square of each member, from the top left, row by row.
        self.squares: dict[str, Square] = {name: squares[name] for name in drawn}
        self.boxes: dict[Box, Symbol] = {
            name: blocks[wiring.full_name(name)] for name in self.squares
        }
        self.boxes |= {
            CounterBox(one.block.name): one for one in plan.symbols if not one.block.parts
        }
        #: The port of the drawing that each pin is.
        self.ends = {
            wiring.pin_at(written): end
            for end, written in self._written_ends().items()
            if written.part in wiring.netlist.parts
        }

    @cached_property
    def pins(self) -> dict[WrittenPort, complex]:
        """The point of each pin."""
        return {pin: self.schematic.plan.pins[end].tip for pin, end in self.ends.items()}

    @cached_property
    def points(self) -> dict[Thing, complex]:
        """The point of each thing that the cursor can be moved to by the keys."""
        points: dict[Thing, complex] = {box: symbol.centre for box, symbol in self.boxes.items()}
        for pin, at in self.pins.items():
            if not self.wiring.is_wired_inside(pin) or self.wiring.probes_at(pin):
                points[pin] = at
        return points

    def has(self, thing: Thing | None) -> bool:
        """Whether something is still there."""
        return thing in self.boxes or thing in self.ends

    def route_at(self, pin: WrittenPort) -> Route | None:
        """The wire, or the open end, at a pin."""
        routes = self.schematic.plan.routes
        return next((r for r in routes if r.link and self.ends[pin] in r.link.ends), None)

    def at(self, point: complex) -> Thing | None:
        """The pin or the box at a point; on a wire, the exit that it leaves.

        The name of a port or a probe stands for its pin.
        """
        around = Area(point, point).grown(_NEAR)
        plan = self.schematic.plan.within(around)
        is_on_symbol = any(symbol.area.grown(1).holds(point) for symbol in plan.symbols)
        pin = None if is_on_symbol else self._pin_at(point, plan)
        near = ((box, one) for box, one in self.boxes.items() if one.named_area.meets(around))
        boxes = (
            b for b, one in near if one.area.grown(4).holds(point) or one.caption.area.holds(point)
        )
        return pin or next(boxes, None)

    def _pin_at(self, point: complex, plan: Plan) -> WrittenPort | None:
        names = (*plan.notes, *(caption for _, caption in plan.probes))
        name = next((name for name in names if name.area.holds(point)), None)
        aim = name.at if name else point
        pin, at = min(self.pins.items(), key=lambda pin: abs(pin[1] - aim), default=(None, point))
        if name or abs(at - point) <= _NEAR:
            return pin
        ends = {r.link.ends[0] for r in plan.routes if r.link and r.distance(point) < 4}
        pins = (pin for pin, end in self.ends.items() if end in ends)
        return next((pin for pin in pins if not self.wiring.is_wired_inside(pin)), None)

    def vacant(self) -> Square:
        """The first empty square, reading row by row, that no wire runs through."""
        taken = set(self.squares.values())
        columns = row_length(taken, len(taken))
        plan = self.schematic.plan
        wires = [Area.around(*ends) for route in plan.routes for ends in pairwise(route.corners)]
        squares = ((k % columns, k // columns) for k in count())
        return next(
            square
            for square in squares
            if square not in taken
            and not any(map(plan.ruling.area(square).grown(-_WIRE_ROOM).meets, wires))
        )

    def _written_ends(self) -> dict[End, End]:
        """What the text calls each port that is drawn. A switch's move if it is laid race-free."""
        ends = {end: end for end in self.schematic.plan.pins}
        written = self.wiring.scene.uses()
        for name, use in (self.schematic.subject.circuits or {}).items():
            for port, end in use.ports.items():
                if end in ends and name in written and written[name].ports[port] != end:
                    ends[end] = written[name].ports[port]
        moved = {now for end, now in ends.items() if now != end}
        return {end: now for end, now in ends.items() if now != end or end not in moved}


class Selection:
    """The cursor, and the boxes that are selected. Nothing here changes the file."""

    def __init__(self, things: Things) -> None:
        self.things = things
        self.cursor: Thing | None = None
        #: In the order in which they were picked.
        self.selected: list[Box] = []
        #: The empty square that the next part goes to, if one has been clicked.
        self.vacant: Square | None = None

    def carry_over(self, things: Things) -> None:
        """Go on among the things of a changed drawing, with those of the chosen that are left."""
        if things.wiring.path != self.things.wiring.path:
            self.choose(None)
        self.things = things
        self.selected = [box for box in self.selected if things.has(box)]
        if not things.has(self.cursor):
            self.cursor = None

    def choose(self, thing: Thing | None) -> None:
        """Put the cursor on something, and select nothing else."""
        self.cursor = thing
        self.selected = []
        self.vacant = None

    def pick(self, box: Box) -> None:
        """Add a box to the selection, or take it out."""
        self.cursor = box
        self.vacant = None
        if box in self.selected:
            self.selected.remove(box)
        else:
            self.selected.append(box)

    def select(self, boxes: Iterable[Box]) -> None:
        """Select some boxes and no others, with the cursor on the last."""
        self.choose(None)
        self.selected = list(boxes)
        self.cursor = self.selected[-1] if self.selected else None

    def select_within(self, area: Area | None) -> None:
        """Select the boxes that a rectangle touches, from the top left; with None, all of them."""
        boxes = self.things.boxes
        self.select(box for box, symbol in boxes.items() if not area or symbol.area.meets(area))

    def step(self, heading: complex) -> None:
        """Move the cursor to the next pin or box in a direction."""
        points = self.things.points
        self.vacant = None
        if self.cursor is None or self.cursor not in points:
            self.cursor = next(iter(points), None)
        else:
            self.cursor = next_towards(points, self.cursor, heading)

    def boxes(self) -> list[Box]:
        """The selected boxes, or else the one at the cursor. There may be none."""
        if self.selected or self.cursor is None:
            return self.selected
        return [self.cursor.member if isinstance(self.cursor, WrittenPort) else self.cursor]

    def members(self) -> list[str]:
        """Those of the `boxes` that are parts or circuits."""
        return [box for box in self.boxes() if isinstance(box, str)]

    def pin(self, is_entry: bool) -> WrittenPort:
        """The pin at the cursor. A box stands for its first entry, or its first exit."""
        if isinstance(self.cursor, str):
            pins = (pin for pin in self.things.wiring.pins[self.cursor] if pin.is_entry == is_entry)
            usual = min(pins, key=lambda pin: pin.label not in ("in", "out"), default=None)
            self.cursor = usual or self.cursor
        if not isinstance(self.cursor, WrittenPort):
            raise PentagridError("Choose a port first: the end of a wire, or a small ring.")
        return self.cursor
