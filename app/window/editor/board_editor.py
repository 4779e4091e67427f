"""Editing on the schematic: what each command does to the document."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.edit.netlist_edits import NetlistEdits
from pentagrid.scenario.edit.written_netlist import WrittenPort
from pentagrid.schematic.board import CounterBox, Thing
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.editor.board_selection import BoardSelection
from pentagrid.window.editor.laying import Laying
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.panes import Show

Result = TypeVar("Result")

_ADVICE = "Drag from an exit, on a box's right, to an entry. Drag round boxes to select them."


class BoardEditor(BoardSelection):
    """The commands. Each acts on the selected boxes, or else at the cursor."""

    def __init__(self, model: WindowModel, document: Document, laying: Laying, show: Show) -> None:
        super().__init__(model, document, laying)
        self._show = show

    def drop(self, held: Thing, point: complex) -> None:
        """End a drag. A box moves; a pin is wired to a pin, or to a box's first free one."""
        board = self.board
        wiring = self.wiring
        if not isinstance(held, WrittenPort):
            self.move(held, board.square_at(point))
            self.choose(held)
            return
        target = board.thing_at(point)
        pins = wiring.pins[target] if isinstance(target, str) else []
        suited = [pin for pin in pins if pin.is_entry != held.is_entry]
        target = min(suited, key=lambda pin: pin in wiring.mates, default=target)
        if isinstance(target, WrittenPort) and target != held:
            self.connect(held, target)

    def describe(self, thing: Thing | None) -> str:
        """What something is and what can be done with it; or else what to do next."""
        wiring = self.wiring
        if not self.is_live:
            return "Laying the cells…"
        if isinstance(thing, WrittenPort) and thing in wiring.mates:
            return f"{thing} is wired to {wiring.mates[thing]}. Delete takes the wire out."
        if isinstance(thing, WrittenPort):
            own, other = ("entry", "exit")[:: 1 if thing.is_entry else -1]
            return f"{thing} is a free {own}. Drag it to an {other}, or press Enter."
        if isinstance(thing, CounterBox) and thing.name in wiring.attachments.counters:
            bits = ", ".join(wiring.attachments.counters[thing.name])
            return f"The counter {thing.name} reads, from its lowest bit up: {bits}."
        if not wiring.members:
            return "Press Part to add one. A clock is a good start: it sends out locomotives."
        found = self.laying.findings
        if not found:
            return "Looking it over…"
        if not (wiring.overlay.locomotives or wiring.overlay.cells):
            return f"Nothing moves yet: add a clock, or a locomotive. {_ADVICE}"
        return f"No faults in {short_count(found.steps)} steps. Space runs it, + faster. {_ADVICE}"

    def use(self) -> None:
        """At a pin, wire it; at a box, pick it."""
        if isinstance(self.cursor, WrittenPort):
            self.wire()
        elif self.cursor is not None:
            self.pick(self.cursor)

    def add(self) -> None:
        """Ask which kind of part to add."""
        add = self.add_kind
        kinds = self.wiring.kinds()
        goal = self.model.scenario.goal
        offered = [kind for kind in kinds if not goal or goal.offers(kind)]
        items = [PickerItem(kind, "component", partial(add, kind), kinds[kind]) for kind in offered]
        self._ask("Add a part", items)

    def add_kind(self, kind: str) -> None:
        """Add a part or a circuit."""
        self._place(self._edit(lambda edit: edit.add(kind)), self.vacant)

    def connect(self, one: WrittenPort, other: WrittenPort) -> None:
        """Wire two pins."""
        self._edit(lambda edit: edit.connect(one, other))
        self.choose(other)

    def wire(self, first: WrittenPort | None = None) -> None:
        """Ask what to wire the pin at the cursor to, or else for both ends."""
        wiring = self.wiring
        cursor = self.cursor
        if not first and isinstance(cursor, WrittenPort) and cursor not in wiring.mates:
            first = cursor
        free = [pin for pin in self.board.pins if pin not in wiring.mates and "." not in pin.label]
        free = [pin for pin in free if pin.is_entry == bool(first and not first.is_entry)]
        if not free:
            raise PentagridError("No port is free for a wire: add a part first.")
        then = partial(self.connect, first) if first else self.wire
        items = [PickerItem(str(pin), "cable", partial(then, pin)) for pin in free]
        self._ask(f"Wire {first} to" if first else "Wire from", items)

    def probe(self) -> None:
        """Put a probe on the pin at the cursor, or take it off."""
        pin = self._pin(is_entry=False)
        self._edit(lambda edit: edit.toggle_probe(pin))

    def locomotive(self) -> None:
        """Go round from no locomotive to a simple one and to a double one."""
        pin = self._pin(is_entry=True)
        pin = pin if pin.is_entry else self.wiring.wires.get(pin, pin)
        if not pin.is_entry:
            raise PentagridError("A locomotive starts at an entry, on the left of a box.")
        there = self.wiring.attachments.locomotives.get(pin.end)
        size = {None: "simple", False: "double", True: None}[there]
        self._edit(lambda edit: edit.set_locomotive(pin, size))

    def start(self) -> None:
        """Go on to the next side, value or colour. In a circuit that has several, ask which."""

        def turn(name: str, inner: str) -> None:
            choices, present, _ = self.wiring.settings(name)[inner]
            choice = choices[(choices.index(present) + 1) % len(choices) if present else 0]
            self._edit(lambda edit: edit.set_start(name, inner, choice))

        names = [name for name in self._members() if self.wiring.settings(name)]
        if not names:
            raise PentagridError("Choose a switch, a toggle, or a part that has a colour.")
        settings = self.wiring.settings(names[0])
        if len(settings) > 1:
            items = [
                PickerItem(inner, "toggle-left", partial(turn, names[0], inner), one.present or "")
                for inner, one in settings.items()
            ]
            self._ask(f"Change the start of, in {names[0]}", items)
            return
        self._as_one(partial(turn, name, next(iter(self.wiring.settings(name)))) for name in names)

    def counter(self) -> None:
        """Count on the selected boxes, or with none selected on all, from the top left."""
        names = [box for box in self.selected or self.board.boxes if isinstance(box, str)]
        self._place(CounterBox(self._edit(lambda edit: edit.add_counter(names))), self.vacant)

    def group(self) -> None:
        """Ask for a name, and make the selection a circuit."""
        names = self._members()
        if not names:
            raise PentagridError("Select the parts of the circuit first: drag round them.")

        def group(kind: str) -> None:
            square = min(self.board.squares[name] for name in names)
            self._place(self._edit(lambda edit: edit.group(names, kind)), square)

        self._ask_name(f"Make a circuit of {len(names)} part{'s' * (len(names) > 1)}", "", group)

    def rename(self) -> None:
        """Ask for a new name for the box, or for the probe, at the cursor."""
        cursor = self.cursor
        if isinstance(cursor, WrittenPort) and (probes := self.wiring.probes_at(cursor)):

            def rename_probe(new: str) -> None:
                self._edit(lambda edit: edit.rename_attachment("probes", probes[0], new))

            self._ask_name("Rename", probes[0], rename_probe)
            return
        box = self._boxes()[-1]
        square = self.board.squares[box]

        def rename(new: str) -> None:
            if isinstance(box, str):
                self._edit(lambda edit: edit.rename(box, new))
            else:
                self._edit(lambda edit: edit.rename_attachment("counters", box.name, new))
            self._place(new if isinstance(box, str) else CounterBox(new), square)

        self._ask_name("Rename", box if isinstance(box, str) else box.name, rename)

    def delete(self) -> None:
        """Take out the selected boxes; at a pin, its wire, or else its probe or its locomotive."""
        pin = self.cursor
        wiring = self.wiring
        document = self.document
        if self.selected or not isinstance(pin, WrittenPort):
            boxes = self._boxes()
            drawn = [box for box in boxes if box in wiring.by_hand.parts and isinstance(box, str)]
            names = [box for box in boxes if isinstance(box, str) and box not in drawn]
            counters = [box.name for box in boxes if not isinstance(box, str)]
            first = partial(self._edit, lambda edit: edit.remove(names, counters))
            self._as_one([first, *(partial(document.remove_part, name) for name in drawn)])
        elif track := wiring.track_at(pin):
            self._as_one([partial(document.remove_track, track)])
        elif pin in wiring.mates:
            self._edit(lambda edit: edit.disconnect(pin))
        elif wiring.probes_at(pin):
            self.probe()
        elif pin.end in wiring.attachments.locomotives:
            self._edit(lambda edit: edit.set_locomotive(pin, None))
        else:
            raise PentagridError(f"There is nothing at {pin} to delete.")

    def _edit(self, change: Callable[[NetlistEdits], Result]) -> Result:
        result = self.document.rewire(change)
        self.model.notices.say("")
        self.laying.show_edits()
        return result

    def _as_one(self, edits: Iterable[Callable[[], object]]) -> None:
        self.document.begin_stroke()
        try:
            for edit in edits:
                edit()
        finally:
            self.document.end_stroke()
            self.laying.show_edits()

    def _ask(self, title: str, items: list[PickerItem]) -> None:
        rows = min(len(items), 12)
        self._show(Picker(title, "Type a few letters", partial(matching, items), rows=rows))

    def _ask_name(self, title: str, name: str, then: Callable[[str], object]) -> None:
        def search(text: str) -> list[PickerItem]:
            if not text.strip():
                raise ValueError("Type a name.")
            return [PickerItem(text.strip(), "check", partial(then, text.strip()))]

        self._show(Picker(title, "A name", search, name, 1, (0, len(name))))
