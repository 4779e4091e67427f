"""Editing on the schematic: what each command does to the file."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import count
from typing import TypeVar

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.edit.clock import CLOCK, lap_of
from pentagrid.scenario.edit.copying import Copied, copied_text
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.netlist_edits import NetlistEdits
from pentagrid.scenario.edit.written_netlist import Setting, WrittenNetlist, WrittenPort
from pentagrid.schematic.graph import Square
from pentagrid.text.counts import count_of
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.schematic.palette import PaletteDialog, offers
from pentagrid.window.editor.schematic.selection import CounterBox, Selection, Thing, Things
from pentagrid.window.editor.schematic.view import SchematicView
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.panes import Show
from pentagrid.window.ui.plan_view import inks_of

Result = TypeVar("Result")

_ADVICE = "Drag from an exit to an entry to connect them. A double click flips a start."


class SchematicEditor:
    """The commands. Each acts on the selected boxes, or else at the cursor, and is one edit."""

    def __init__(self, model: WindowModel, view: SchematicView, laying: Laying, show: Show) -> None:
        self._model = model
        self._view = view
        self._laying = laying
        self._show = show
        #: How many edits the text on show has had, and the level at which each was made, by number.
        self._edits = model.file.document.edit_count
        self._levels: dict[int, str] = {}
        self.selection = Selection(self._things_now())
        laying.focus = lambda: self.wiring.full_name(next(iter(self.selection.members()), ""))

    @property
    def things(self) -> Things:
        """The boxes and the pins on show."""
        return self.selection.things

    @property
    def wiring(self) -> WrittenNetlist:
        """The parts and wires of the level on show."""
        return self.things.wiring

    @property
    def is_laid(self) -> bool:
        """Whether the run on show is of the present text."""
        return self._model.file.is_laid

    def catch_up(self) -> None:
        """Bring the drawing and the selection up to the text, which undo may have changed.

        An edit that is undone or redone is shown at the level where it was made.
        """
        document = self._model.file.document
        text = document.wiring
        self._view.catch_up(self._model.scenario, text, self.is_laid)
        if document.edit_count != self._edits:
            level = self._levels.get(max(document.edit_count, self._edits), self._view.within)
            self._edits = document.edit_count
            if level != self._view.within and level in ("", *text.scene.uses()):
                self._view.enter(level)
        if text.top is not self.wiring.top or self._view.schematic is not self.things.schematic:
            self.selection.carry_over(self._things_now())

    def _things_now(self) -> Things:
        view = self._view
        text = self._model.file.document.wiring
        # A prefix that parts merely share can be looked into, but has no table to edit.
        while view.within and view.within not in text.scene.uses():
            view.leave()
        view.catch_up(self._model.scenario, text, self.is_laid)
        return Things(text.entered(view.within), view.schematic)

    def describe(self, thing: Thing | None) -> str:
        """What something is and what can be done with it; or else what to do next."""
        if not self.is_laid:
            return "Laying the cells…"
        if thing is None or not self.things.has(thing):
            return self._advice()
        selected = self.selection.selected
        if len(selected) > 1 and thing in selected:
            return f"{len(selected)} boxes are selected. Circuit makes one box of them."
        if isinstance(thing, WrittenPort):
            return self._describe_pin(thing)
        if isinstance(thing, CounterBox):
            bits = ", ".join(self.wiring.attachments.counters[thing.name])
            return f"The counter {thing.name} reads, from its lowest bit up: {bits}."
        return self._describe_member(thing)

    def _describe_pin(self, pin: WrittenPort) -> str:
        wiring = self.wiring
        if pin in wiring.mates:
            return f"{pin} is connected to {wiring.mates[pin]}. Erase takes the wire out."
        if wiring.is_wired_inside(pin):
            return f"{pin} has a wire of the circuit {pin.member}. Open that to change it."
        if wiring.port_name(pin):
            return f"{pin} is this circuit's port {wiring.port_name(pin)}."
        if pin.is_entry:
            return f"{pin} is a free entry. Drag it to an exit, or press Enter."
        return f"{pin} is a free exit. Drag it to an entry, or press Enter."

    def _describe_member(self, name: str) -> str:
        wiring = self.wiring
        kind = wiring.kind_of(name)
        text = f"This is a {kind}" if name == kind else f"{name} is a {kind}"
        settings = wiring.settings(name)
        full = wiring.full_name(name)
        lap = lap_of(self._model.scenario, full) if kind == CLOCK else None
        if lap:
            text += f", and sends out a locomotive every {short_count(lap)} steps"
        if "" in settings:
            text += f", and starts as {self._start_of(full, settings[''])}"
        text += ". A double click flips it." if settings else "."
        is_circuit = not isinstance(wiring.members[name].kind, str)
        return f"{text} Open goes inside it." if is_circuit else text

    def _start_of(self, name: str, setting: Setting) -> str:
        """The present start of a part or a circuit, in the kit's words."""
        node = self.wiring.netlist.parts.get(name)
        if node:
            return self.wiring.scene.kit.colour_name(node.kind, node.red)
        return setting.present or "a mixture"

    def _advice(self) -> str:
        wiring = self.wiring
        if self.selection.vacant:
            return "The next part that you add or paste goes in the marked square."
        if wiring.path:
            kind = wiring.circuit.name.rstrip("'")
            laid = "" if self._view.is_live else " It is laid in a form in which nothing races."
            return f"An edit here changes the circuit {kind}, wherever this file names it.{laid}"
        if not wiring.members:
            return "Press Part to add one. A clock is a good start: it sends out locomotives."
        found = self._laying.findings
        if not found:
            return "Looking it over…"
        if not (wiring.overlay.locomotives or wiring.overlay.cells):
            return f"Nothing moves yet: add a clock, or a locomotive. {_ADVICE}"
        return f"No faults in {count_of(found.steps, 'step')}. Space runs it. {_ADVICE}"

    def use(self) -> None:
        """At a pin, connect it; at a box, select it or let it go."""
        cursor = self.selection.cursor
        if isinstance(cursor, WrittenPort):
            self.connect()
        elif cursor is not None:
            self.selection.pick(cursor)

    def add(self) -> None:
        """Ask which kind of part to add."""
        goal = self._model.scenario.goal
        offered = [one for one in offers(self.wiring) if not goal or goal.offers(one.kind)]
        self._show(PaletteDialog(offered, inks_of(self._model.palette), self.add_kind))

    def add_kind(self, kind: str) -> None:
        """Add a part or a circuit, in the empty square that was clicked or else in the first."""
        square = self.selection.vacant or self.things.vacant()

        def add(edit: NetlistEdits) -> str:
            name = edit.add(kind)
            edit.place({**self.things.squares, name: square})
            return name

        self.selection.choose(self._edit(add))

    def drop(self, held: Thing, end: complex) -> None:
        """End a drag. Boxes move; a pin is connected to a pin, or to a box's first free one."""
        wiring = self.wiring
        if isinstance(held, WrittenPort) and wiring.is_wired_inside(held):
            held = held.member
        if isinstance(held, str):
            if held not in self.selection.selected:
                self.selection.choose(held)
            square = self.things.schematic.plan.ruling.square_at(end)
            self.shift((complex(*square) - complex(*self.things.squares[held])).conjugate())
        elif isinstance(held, WrittenPort):
            target = self.things.at(end)
            if isinstance(target, str):
                target = wiring.usual_pin(target, not held.is_entry)
            if not isinstance(target, WrittenPort):
                wanted = "an exit" if held.is_entry else "an entry"
                self._model.notices.say(f"Nothing was connected: let go on {wanted}.")
            elif target != held:
                self.join(held, target)

    def shift(self, steps: complex) -> None:
        """Move the chosen boxes by columns to the right, and rows up.

        A box that is in their way takes a square that they leave.
        """
        squares = self.things.squares
        moved = {
            name: (squares[name][0] + int(steps.real), squares[name][1] - int(steps.imag))
            for name in self._members()
        }
        taken = set(moved.values())
        left = [squares[name] for name in moved if squares[name] not in taken]
        in_the_way = [name for name in squares if name not in moved and squares[name] in taken]
        after = squares | moved | dict(zip(in_the_way, left, strict=False))
        if steps:
            self._edit(lambda edit: edit.place(after))

    def connect(self, first: WrittenPort | None = None) -> None:
        """Ask what to connect the pin at the cursor to, or else for both ends."""
        free = self.wiring.free_pins()
        cursor = self.selection.cursor
        if not first and isinstance(cursor, WrittenPort) and cursor in free:
            first = cursor
        wants_entry = first is not None and not first.is_entry
        free = [pin for pin in free if pin.is_entry == wants_entry]
        if not free:
            raise PentagridError(
                "No port is free: add a part, or erase a wire or a circuit's port."
            )
        then = partial(self.join, first) if first else self.connect
        items = [PickerItem(str(pin), "cable", partial(then, pin)) for pin in free]
        self._ask(f"Connect {first} to" if first else "Connect from", items)

    def join(self, one: WrittenPort, other: WrittenPort) -> None:
        """Connect two pins."""
        self._rewire(lambda edit: edit.connect(one, other))
        self.selection.choose(other)

    def probe(self) -> None:
        """Put a probe on the pin at the cursor, or take it off."""
        pin = self.selection.pin(is_entry=False)
        self._attach(lambda edit: edit.toggle_probe(pin))

    def locomotive(self) -> None:
        """Go round from no locomotive to a simple one and to a double one."""
        pin = self.selection.pin(is_entry=True)
        entry = pin if pin.is_entry else self.wiring.wires.get(pin)
        if not entry:
            raise PentagridError("A locomotive starts at an entry, and this is an exit.")
        is_double = self.wiring.attachments.locomotives.get(entry.end)
        size = {None: "simple", False: "double", True: None}[is_double]
        self._attach(lambda edit: edit.set_locomotive(entry, size))

    def port(self) -> None:
        """Make the pin at the cursor a port of the circuit that is open, or end its being one."""
        if not self.wiring.path:
            raise PentagridError("Only a named circuit has ports: open one first.")
        pin = self.selection.pin(is_entry=False)
        self._edit(lambda edit: edit.toggle_port(pin))

    def flip(self) -> None:
        """Go on to the next side, value or colour. In a circuit that has several, ask which."""
        names = [name for name in self.selection.members() if self.wiring.settings(name)]
        if not names:
            raise PentagridError("Choose a switch, a toggle, or a part that has a colour.")
        settings = self.wiring.settings(names[0])
        if len(names) == 1 and len(settings) > 1:
            items = []
            for inner, setting in settings.items():
                start = self._start_of(self.wiring.full_name(f"{names[0]}/{inner}"), setting)
                flip = partial(self._flip, names[0], inner)
                items.append(PickerItem(inner, "toggle-left", flip, start))
            self._ask(f"Flip, in {names[0]}", items)
            return
        flips = [(name, inner) for name in names for inner in self.wiring.settings(name)]
        self._as_one(partial(self._flip, name, inner) for name, inner in flips)

    def double_click(self, point: complex) -> None:
        """Flip the start that is shown at a point. A circuit that has none is opened."""
        name = self.things.at(point)
        if not isinstance(name, str):
            return
        self.selection.choose(name)
        settings = self.wiring.settings(name)
        schematic = self.things.schematic
        lamps = [part for part, at, scale in schematic.lamps if abs(at - point) <= 13 * scale]
        symbol = schematic.symbol_at(point)
        pointed = next(iter(lamps), symbol.block.name if symbol else "")
        for inner in settings:
            if f"{pointed}/".startswith(self.wiring.full_name(f"{name}/{inner}".rstrip("/")) + "/"):
                self._flip(name, inner)
                return
        if settings:
            self.flip()
        elif not isinstance(self.wiring.members[name].kind, str):
            self.open()

    def _flip(self, name: str, inner: str) -> None:
        choices, present, _ = self.wiring.settings(name)[inner]
        choice = choices[(choices.index(present) + 1) % len(choices)] if present else choices[0]
        self._edit(lambda edit: edit.set_start(name, inner, choice))

    def open(self) -> None:
        """Go inside the chosen circuit."""
        members = self.wiring.members
        circuits = [n for n in self.selection.members() if not isinstance(members[n].kind, str)]
        if not circuits:
            raise PentagridError("Choose a named circuit, such as a toggle, to go inside it.")
        self._view.enter(self.wiring.full_name(circuits[-1]))
        self.catch_up()

    def escape(self) -> None:
        """Let go of what is chosen; with nothing chosen, go out of the circuit that is open."""
        if self.selection.cursor is None and self._view.within:
            self._view.leave()
        self.selection.choose(None)
        self.catch_up()

    def counter(self) -> None:
        """Count on the selected boxes, or with none selected on all, from the top left."""
        names = self.selection.members() if self.selection.selected else list(self.things.squares)
        self.selection.choose(CounterBox(self._attach(lambda edit: edit.add_counter(names))))

    def group(self) -> None:
        """Ask for a name, and make the selection a circuit."""
        names = self.selection.members()
        if not names:
            raise PentagridError("Select the parts of the circuit first: drag round them.")
        squares = self.things.squares
        inside = {name: squares[name] for name in names}
        others = {name: square for name, square in squares.items() if name not in inside}

        def group(kind: str, edit: NetlistEdits) -> str:
            whole = edit.group(names, kind, _at_corner(inside))
            edit.place({**others, whole: min(inside.values())})
            return whole

        def named(kind: str) -> None:
            self.selection.choose(self._edit(partial(group, kind)))

        self._ask_name(f"Make a circuit of {count_of(len(names), 'part')}", "", named)

    def rename(self) -> None:
        """Ask for a new name for the probe, the circuit's port or the box at the cursor."""
        cursor = self.selection.cursor
        pin = cursor if isinstance(cursor, WrittenPort) else None
        probe = pin and next(iter(self.wiring.probes_at(pin)), None)
        port = pin and self.wiring.port_name(pin)
        counter = cursor.name if isinstance(cursor, CounterBox) else None
        old = probe or port or counter or self._members()[-1]

        def rename(new: str) -> None:
            if probe:
                self._attach(lambda edit: edit.rename_probe(old, new))
            elif port:
                self._edit(lambda edit: edit.rename_port(old, new))
            elif counter:
                self._attach(lambda edit: edit.rename_counter(old, new))
                self.selection.choose(CounterBox(new))
            else:
                self._edit(lambda edit: edit.rename(old, new))
                self.selection.choose(new)

        self._ask_name("Rename", old, rename)

    def copy(self) -> None:
        """Put the chosen boxes, and the wires between them, on the clipboard."""
        squares = {name: self.things.squares[name] for name in self._members()}
        clipboard.copy(copied_text(self.wiring, _at_corner(squares)))
        self._model.notices.say(f"Copied {count_of(len(squares), 'part')}.")

    def cut(self) -> None:
        """Copy the chosen boxes, and erase them."""
        self.copy()
        self._erase_boxes()

    def paste(self) -> None:
        """Add the boxes on the clipboard: at the empty square that was clicked, or else below."""
        copied = Copied.read(clipboard.paste())
        goal = self._model.scenario.goal
        for kind in copied.kinds():
            if goal and not goal.offers(kind):
                raise PentagridError(f"This exercise is to be solved with no {kind}.")
        squares = self.things.squares
        column, row = self.selection.vacant or (0, 0)
        tried = (_at_corner(copied.places, (column, top)) for top in count(row))
        places = next(one for one in tried if set(one.values()).isdisjoint(squares.values()))

        def paste(edit: NetlistEdits) -> list[str]:
            names = edit.paste(copied)
            edit.place(squares | {new: places[old] for old, new in names.items()})
            return list(names.values())

        self.selection.select(self._edit(paste))

    def erase(self) -> None:
        """Take out the selected boxes; at a pin, its wire, or else what else it has."""
        pin = self.selection.cursor
        wiring = self.wiring
        if self.selection.selected or not isinstance(pin, WrittenPort):
            self._erase_boxes()
        elif track := wiring.track_at(pin):
            self._as_one([partial(DiscEdits(self._model.file.document).remove_track, track)])
        elif pin in wiring.mates:
            self._rewire(lambda edit: edit.disconnect(pin))
        elif wiring.probes_at(pin):
            self.probe()
        elif pin.end in wiring.attachments.locomotives:
            self._attach(lambda edit: edit.set_locomotive(pin, None))
        elif wiring.port_name(pin):
            self.port()
        else:
            raise PentagridError(f"There is nothing of this circuit at {pin} to erase.")

    def _erase_boxes(self) -> None:
        counters = [box.name for box in self.selection.boxes() if isinstance(box, CounterBox)]
        members = self.selection.members() if counters else self._members()
        on_disc = [n for n in members if not self.wiring.path and n in self.wiring.by_hand.parts]
        names = [name for name in members if name not in on_disc]
        left = {name: at for name, at in self.things.squares.items() if name not in members}

        def remove(edit: NetlistEdits) -> None:
            edit.remove(names, counters)
            if members:
                edit.place(left)

        disc = DiscEdits(self._model.file.document)
        edits = [partial(disc.remove_part, name) for name in on_disc]
        self._as_one([partial(self._edit, remove, of_definition=bool(members)), *edits])

    def _members(self) -> list[str]:
        if not self.selection.members():
            raise PentagridError("Choose a part or a circuit first.")
        return self.selection.members()

    def _rewire(self, change: Callable[[NetlistEdits], None]) -> None:
        """Change the wires. The boxes' places are written down, or the wires would move them."""

        def rewire(edit: NetlistEdits) -> None:
            change(edit)
            edit.place(self.things.squares)

        self._edit(rewire)

    def _attach(self, change: Callable[[NetlistEdits], Result]) -> Result:
        """Change probes, locomotives or counters, which belong to no circuit's definition."""
        return self._edit(change, of_definition=False)

    def _edit(self, change: Callable[[NetlistEdits], Result], of_definition: bool = True) -> Result:
        def entered(edit: NetlistEdits) -> Result:
            edit.enter(self.wiring.path, to_define=of_definition)
            return change(edit)

        result = self._model.file.document.rewire(entered)
        self._show_edit()
        return result

    def _as_one(self, edits: Iterable[Callable[[], object]]) -> None:
        """Make several edits one step of undo."""
        document = self._model.file.document
        document.begin_stroke()
        try:
            for edit in edits:
                edit()
        finally:
            document.end_stroke()
            self._show_edit()

    def _show_edit(self) -> None:
        """Note where the edit was made, if one was, and show the text as it now is."""
        edits = self._model.file.document.edit_count
        if edits != self._edits:
            self._levels[edits] = self.wiring.path
        self._laying.show_edits()
        self.catch_up()

    def _ask(self, title: str, items: list[PickerItem]) -> None:
        rows = min(len(items), 12)
        self._show(Picker(title, "Type a few letters", partial(matching, items), rows=rows))

    def _ask_name(self, title: str, name: str, then: Callable[[str], object]) -> None:
        def search(text: str) -> list[PickerItem]:
            if not text.strip():
                raise ValueError("Type a name.")
            return [PickerItem(text.strip(), "check", partial(then, text.strip()))]

        self._show(Picker(title, "A name", search, name, 1, (0, len(name))))


def _at_corner(squares: Mapping[str, Square], corner: Square = (0, 0)) -> dict[str, Square]:
    """Some squares, shifted together until their first column and first row meet at a corner."""
    left = min(column for column, _ in squares.values()) - corner[0]
    top = min(row for _, row in squares.values()) - corner[1]
    return {name: (column - left, row - top) for name, (column, row) in squares.items()}
