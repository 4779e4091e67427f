"""Edits to a file's parts and wires, and to the attachments on their ports, as changes to its text.

Little is validated here: the new text is read, and the reader refuses what is wrong.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.clock import CLOCK, START, define_clock, hasten
from pentagrid.scenario.edit.copying import Copied, definitions_of
from pentagrid.scenario.edit.mentions import Mention, mentions
from pentagrid.scenario.edit.railway_edits import unused
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.scenario.read.circuits import LAST_PLACE
from pentagrid.text.fields import Field, FileError, entries_of, items_of
from pentagrid.text.names import fold, quoted
from pentagrid.text.statements import KeyPath

#: A column and a row for each of some members.
Squares: TypeAlias = Mapping[str, tuple[int, int]]


class NetlistEdits:
    """One edit in the making. `wiring` stays as it was before it, and `draft` has the new text.

    The edit is of the file's top level, unless it begins with `enter`.
    """

    def __init__(self, wiring: WrittenNetlist) -> None:
        self.wiring = wiring
        self.draft = TomlDraft(wiring.text)
        #: The keys that lead to the table whose `parts` and `wires` are edited.
        self._table: KeyPath = ()

    def enter(self, path: str, to_define: bool = True) -> None:
        """Go on in the named circuit at a path such as `switch/left`, and so edit all its uses.

        A bundled circuit is first written into the file, where it hides the bundled one.
        That is left out if the edit is not `to_define` anything, but only of attachments.
        """
        way = ""
        for name in filter(None, path.split("/")):
            level = self.wiring.entered(way)
            kind = level.kind_of(name)
            if to_define and kind not in map(fold, entries_of(level.top, "circuits")):
                self._adopt(level, name)
            self._table = ("circuits", kind)
            way = level.full_name(name)
        self.wiring = self.wiring.entered(way)

    def add(self, kind: str) -> str:
        """Add a part or a circuit, and give its name."""
        wiring = self.wiring
        name = self._new_member(kind)
        self._forget_layout()
        if kind == CLOCK and CLOCK not in (*wiring.library.homes, *wiring.scene.kit.kinds):
            define_clock(self.draft)
            needs_locomotive = True
        else:
            needs_locomotive = kind == CLOCK and _has_loop(wiring)
        self.draft.set((*self._table, "parts", name), kind)
        if needs_locomotive:
            start = wiring.full_end(START.inside(name))
            self.draft.extend(("locomotives", "simple"), [str(start)])
        return name

    def paste(self, copied: Copied) -> dict[str, str]:
        """Add copies of members, with the wires between them. Gives the new name of each."""
        self._forget_layout()
        for kind, definition in copied.circuits.items():
            if fold(kind) not in self.wiring.library.homes:
                self._define(kind, definition)
        names: dict[str, str] = {}
        for old in copied.parts:
            stem = re.sub(r"(?<=.)-\d+$", "", old)
            names[old] = self._new_member(stem, besides=names.values())
        entries = copied.parts.items()
        self.draft.update((*self._table, "parts"), {(names[old],): one for old, one in entries})
        renamed = copied.renamed(names)
        wires = {self._wire_path(source)[-2:]: wire for source, wire in renamed.wires.items()}
        self.draft.update((*self._table, "wires"), wires)
        for size, ports in renamed.locomotives.items():
            self.draft.extend(("locomotives", size), map(self.wiring.full_name, ports))
        return names

    def place(self, squares: Squares) -> None:
        """Write the column and the row of each of some members' boxes."""
        if any(abs(number) > LAST_PLACE for square in squares.values() for number in square):
            raise PentagridError(f"Columns and rows go from -{LAST_PLACE} to {LAST_PLACE}.")
        places = self.wiring.circuit.places
        moved = [name for name, square in squares.items() if places.get(name) != square]
        self.draft.update((*self._table, "schematic"), {(name,): squares[name] for name in moved})

    def connect(self, one: WrittenPort, other: WrittenPort) -> None:
        """Wire an exit and an entry, given in either order.

        One that is a port of the entered circuit is so no longer. If something names that port,
        it moves on to a free pin of the member at the wire's other end.
        """
        if one.is_entry == other.is_entry:
            both = "entries" if one.is_entry else "exits"
            raise PentagridError(f"{one} and {other} are both {both}: connect an exit to an entry.")
        source, target = (other, one) if one.is_entry else (one, other)
        for pin, mate in ((source, target), (target, source)):
            if pin in self.wiring.mates or self.wiring.is_wired_inside(pin):
                cure = "A fixed switch joins two" if pin.is_entry else "A fork makes two"
                raise PentagridError(f"{pin} has a wire already, and takes only one. {cure}.")
            port = self.wiring.port_name(pin)
            if port and self._uses_of_port(port):
                self._move_port(port, mate.member, pin.is_entry)
            elif port:
                self.toggle_port(pin)
        self._forget_layout()
        self.draft.set(self._wire_path(str(source)), str(target), dotted=2)

    def disconnect(self, pin: WrittenPort) -> None:
        """Take out the wire at a pin."""
        self._forget_layout()
        for wire, at in self.wiring.circuit.wires.items():
            if pin.end in map(self.wiring.full_end, (wire.source, wire.target)):
                self.draft.delete(at.path)

    def remove(self, names: Collection[str], counters: Collection[str] = ()) -> None:
        """Take out counters; and members, with their wires and all else that names them."""
        wiring = self.wiring
        doomed = [wiring.members[name].field.path for name in names]
        doomed += (entries_of(wiring.top, "counters")[name].path for name in counters)
        for mention in mentions(wiring):
            if mention.resolved().member_of(wiring.circuit) in names:
                doomed.append(mention.entry)
        if names:
            self._forget_layout()
            hasten(self.draft, wiring.top)
        self.draft.delete(*doomed)
        self._forget_places(names)

    def rename(self, old: str, new: str) -> None:
        """Give a member another name, wherever it is named. Every line stays where it is."""
        _check_name(new, {*self.wiring.members} - {old})
        self._forget_layout()
        self._respell_members({old}, lambda text: new + _after_member(text, old))
        self.draft.rename(self.wiring.members[old].field.path, new)
        if fold(new) != fold(old):
            self._forget_places([new])  # one that a part of this name has left behind
        self.draft.rename((*self._table, "schematic", old), new)

    def rename_probe(self, old: str, new: str) -> None:
        """Give a probe another name, in the goal too.

        If the goal is waiting for a probe of the new name, this is that probe, and the goal stays.
        """
        top = self.wiring.top
        self._rename_entry("probes", old, new)
        passes = items_of(top["goal"].keywords(), "passes") if "goal" in top else []
        if fold(new) not in {fold(item.text()) for item in passes} - {fold(old)}:
            for item in passes:
                if fold(item.text()) == fold(old):
                    self.draft.set(item.path, new)

    def rename_counter(self, old: str, new: str) -> None:
        """Give a counter another name."""
        self._rename_entry("counters", old, new)

    def rename_port(self, old: str, new: str) -> None:
        """Give a port of the entered circuit another name, wherever the circuit is used."""
        _check_name(new, {*self.wiring.circuit.ports} - {old})
        self._respell_port(old, lambda way: f"{way}.{new}")
        self.draft.rename((*self._table, "ports", old), new)

    def toggle_port(self, pin: WrittenPort) -> None:
        """Make a free pin a port of the entered circuit, or end its being one.

        What was joined to a port that ends stays joined, under the name of the part inside.
        """
        name = self.wiring.port_name(pin)
        self._forget_layout()
        if name:
            self._respell_port(name, lambda way: f"{way}/{pin}")
            self.draft.delete((*self._table, "ports", name))
        else:
            name = unused(fold(pin.label.rpartition(".")[2]), self.wiring.circuit.ports)
            self.draft.set((*self._table, "ports", name), str(pin))

    def set_start(self, name: str, inner: str, choice: str) -> None:
        """Make `choice` the start of the setting `inner` among a member's `settings`.

        In an entered circuit that is so for all its uses, unless this use has colours of its own:
        then it is so for this use alone, where it would otherwise have no effect.
        """
        member = self.wiring.members[name]
        if self._has_own_colours(name):
            outer, _, inner = self.wiring.full_name(f"{name}/{inner}").rstrip("/").partition("/")
            member = self.wiring.scene.holder(outer)
        keys = {key: field.value for key, field in member.keys.items()}
        value = int(choice) if choice in ("0", "1") else choice
        if inner:
            colours = {
                part: at.value
                for part, at in entries_of(member.keys, "colours").items()
                if not f"{fold(part)}/".startswith(f"{fold(inner)}/")
            }
            keys["colours"] = {**colours, inner: value}
        else:
            keys.pop("colours", None)
            keys["colour" if isinstance(member.kind, str) else "start"] = value
        self.draft.set(member.field.path, keys)

    def toggle_probe(self, pin: WrittenPort) -> None:
        """Put a probe on a pin, or take off those that it has."""
        probes = entries_of(self.wiring.top, "probes")
        there = self.wiring.probes_at(pin)
        if there:
            self.draft.delete(*[probes[name].path for name in there])
            return
        stem = pin.member if pin.label == "out" else pin.label.rpartition(".")[2]
        name = unused(fold(stem).replace("/", "-"), probes)
        self.draft.set(("probes", name), self.wiring.full_name(str(pin)))

    def set_locomotive(self, pin: WrittenPort, size: str | None) -> None:
        """Start a locomotive at an entry. Its `size` is "simple" or "double"; None takes it off."""
        locomotives = self.wiring.overlay.locomotives
        self.draft.delete(*[at.path for spot, _, at in locomotives if spot == pin.end])
        if size:
            self.draft.extend(("locomotives", size), [self.wiring.full_name(str(pin))])

    def add_counter(self, names: Sequence[str]) -> str:
        """Read some members as a binary number, lowest bit first. Gives the counter's name."""
        settings = [one for name in names for one in self.wiring.settings(name).values()]
        bits = [setting.bit for setting in settings if setting.bit]
        if not bits:
            raise PentagridError("A counter reads toggles, switches or controllers: select some.")
        name = unused("count", self.wiring.attachments.counters)
        self.draft.set(("counters", name), bits)
        return name

    def group(self, names: Sequence[str], kind: str, places: Squares | None = None) -> str:
        """Make some members a new circuit called `kind`, and put one of it in their place.

        Its ports are those that are not wired inside it, and `places` are those of its members on
        the schematic. Gives the name of the new member.
        """
        wiring = self.wiring
        table = ("circuits", kind)
        _check_name(kind, wiring.kinds())
        for part in wiring.by_hand.parts:
            if not wiring.path and wiring.scene.holder(part).name in names:
                raise PentagridError(f"{part} was placed on the disc, and a circuit has no place.")
        self._forget_layout()
        whole = self._new_member(kind)
        inner = {a: b for a, b in wiring.wires.items() if a.member in names and b.member in names}
        ports = _port_names([p for n in names for p in wiring.pins[n]], {*inner, *inner.values()})
        spelt = {fold(str(pin)): f"{whole}.{port}" for pin, port in ports.items()}
        inner_wires = {
            at.path: (wiring.pin_at(wiring.full_end(wire.source)), at)
            for wire, at in wiring.circuit.wires.items()
            if wiring.pin_at(wiring.full_end(wire.source)) in inner
        }
        self._respell_members(
            names,
            lambda text: spelt.get(fold(text), f"{whole}/{text}"),
            but=inner_wires.keys(),
            in_place=False,
        )
        self.draft.set((*self._table, "parts", whole), kind)
        self._forget_places(names)
        for name in names:
            at = wiring.members[name].field
            self.draft.move(at.path, (*table, "parts", name), at.value)
        for source, at in inner_wires.values():
            path = (*table, "wires", *str(source).rsplit(".", 1))
            self.draft.move(at.path, path, at.value, dotted=2)
        for pin, port in ports.items():
            self.draft.set((*table, "ports", port), str(pin))
        self.draft.update(
            (*table, "schematic"), {(name,): at for name, at in (places or {}).items()}
        )
        return whole

    def _adopt(self, level: WrittenNetlist, name: str) -> None:
        """Write into the file the bundled circuit that a member of a level is."""
        kind = level.kind_of(name)
        circuit = level.members[name].kind
        assert not isinstance(circuit, str)
        if kind in level.library.homes:
            home = next(iter(circuit.members.values())).field.source
            raise PentagridError(f"The circuit {quoted(kind)} is in {home}: open that to edit it.")
        for other, definition in definitions_of(kind, circuit).items():
            if fold(other) not in level.library.homes:
                self._define(other, definition)
        with suppress(FileError):
            adopted = WrittenNetlist(self.draft.text, level.like)
            if adopted.netlist == level.netlist:
                self.wiring = adopted
                return
        raise PentagridError(
            f"The bundled {kind} is made of a circuit that this file has changed, "
            "so it cannot be copied here to be edited."
        )

    def _define(self, kind: str, definition: Field) -> None:
        """Write a named circuit, as another text defines it."""
        for key, table in definition.keywords().items():
            for name, entry in table.entries().items():
                path = ("circuits", kind, key, name)
                if key == "wires" and "." not in name:
                    for port, wire in entry.entries().items():
                        self.draft.set((*path, port), wire.value, dotted=2)
                else:
                    self.draft.set(path, entry.value)

    def _has_own_colours(self, name: str) -> bool:
        """Whether a level above this one says what colour a part of a member starts with."""
        circuit = self.wiring.scene
        steps = self.wiring.full_name(name).split("/") if self.wiring.path else []
        for depth, step in enumerate(steps[:-1], 1):
            member = circuit.members[fold(step)]
            rest = "/".join(steps[depth:])
            if any(f"{part}/".startswith(f"{rest}/") for part in member.red):
                return True
            assert not isinstance(member.kind, str)
            circuit = member.kind
        return False

    def _forget_places(self, names: Collection[str]) -> None:
        self.draft.delete(*((*self._table, "schematic", name) for name in names))

    def _new_member(self, stem: str, besides: Collection[str] = ()) -> str:
        return unused(re.sub(r"[./(]", "-", fold(stem)), [*self.wiring.members, *besides])

    def _forget_layout(self) -> None:
        self.draft.delete(("layout",))

    def _wire_path(self, source: str) -> KeyPath:
        return (*self._table, "wires", *source.rsplit(".", 1))

    def _rename_entry(self, table: str, old: str, new: str) -> None:
        entries = entries_of(self.wiring.top, table)
        _check_name(new, {*entries} - {old}, barred="")
        self.draft.rename(entries[old].path, new)

    def _respell_members(
        self,
        names: Collection[str],
        change: Callable[[str], str],
        but: Collection[KeyPath] = (),
        in_place: bool = True,
    ) -> None:
        """Change each mention of some members from their names on, `but` in some entries."""
        circuit = self.wiring.circuit
        changes = []
        for mention in mentions(self.wiring):
            pieces = mention.split_at(circuit)
            if pieces and mention.member_of(circuit) in names and mention.entry not in but:
                way, rest = pieces
                changes.append((mention, way + change(rest)))
        self._respell(changes, in_place)

    def _move_port(self, port: str, member: str, is_entry: bool) -> None:
        """Make a free entry or exit of a member the port of the entered circuit that has a name."""
        pin = self.wiring.usual_pin(member, is_entry)
        if pin not in self.wiring.free_pins():
            wanted = "entry" if is_entry else "exit"
            raise PentagridError(
                f"The port {port} is in use, and {member} has no free {wanted} for it to move to."
            )
        self.draft.set((*self._table, "ports", port), str(pin))

    def _uses_of_port(self, port: str) -> list[tuple[Mention, str]]:
        """Each mention of a port of this circuit, with the name of the use whose port it is."""
        uses = []
        for mention in mentions(self.wiring):
            way, rest = mention.split_at(self.wiring.circuit) or ("", "")
            if way.endswith(".") and fold(rest) == fold(port):
                uses.append((mention, way[:-1]))
        return uses

    def _respell_port(self, port: str, change: Callable[[str], str]) -> None:
        """Change each mention of a port of this circuit. `change` is given the use's name."""
        changes = [(mention, change(use)) for mention, use in self._uses_of_port(port)]
        self._respell(changes, in_place=False)

    def _respell(self, changes: list[tuple[Mention, str]], in_place: bool) -> None:
        """Write each mention anew.

        A wire's source may be two keys, as in `fork.left`, and the first may serve other wires
        too. It is renamed `in_place` only if the same holds for them; else the wire is moved.
        """
        for mention, text in changes:  # first, while the keys that lead to them are as they were
            if not mention.keys:
                self.draft.set(mention.field.path, text)
        values = Field.parse(self.draft.text, "")
        for mention, text in changes:
            path = mention.field.path
            if mention.keys == 1:
                self.draft.rename(path, text)
            elif mention.keys == 2:
                part, port = text.rsplit(".", 1)
                if in_place:
                    self.draft.rename(path[:-1], part)
                elif part == path[-2]:
                    self.draft.rename(path, port)
                else:
                    self.draft.move(path, (*path[:-2], part, port), _at(values, path), dotted=2)


def _at(table: Field, path: KeyPath) -> object:
    """The value that some keys lead to."""
    for key in path:
        table = table.entries()[str(key).strip()]
    return table.value


def _after_member(text: str, member: str) -> str:
    """What follows a member's name in a mention that begins with it, however it is spelt."""
    pieces = re.split(r"(?=[/.])", text)
    return "".join(pieces[member.count("/") + 1 :])


def _port_names(pins: list[WrittenPort], wired: Collection[WrittenPort]) -> dict[WrittenPort, str]:
    """A name for each pin that is not `wired`: its label, after its member if that is needed."""
    pins = [pin for pin in pins if pin not in wired]
    uses = Counter(fold(pin.label) for pin in pins)
    names: dict[WrittenPort, str] = {}
    for pin in pins:
        label = pin.label if uses[fold(pin.label)] == 1 else f"{pin.member}-{pin.label}"
        names[pin] = unused(fold(label), names.values())
    return names


def _has_loop(wiring: WrittenNetlist) -> bool:
    """Whether the circuit that the file calls a clock is ours, and so needs a locomotive."""
    if CLOCK in wiring.scene.kit.kinds:
        return False
    circuit = wiring.library.circuit(CLOCK, wiring.top["format"])
    return START in circuit.netlist().onward.values()


def _check_name(name: str, taken: Collection[str], barred: str = "./(") -> None:
    """Refuse a name that is empty, is among those `taken`, or has a `barred` character."""
    if not name or any(character in name for character in barred):
        raise PentagridError("Give a name with none of . / ( in it." if barred else "Give a name.")
    if fold(name) in {fold(other).partition("/")[0] for other in taken}:
        raise PentagridError(f"The name {quoted(name)} is taken.")
