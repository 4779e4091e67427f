"""The parts and wires of a file, and named circuits used as parts.

>>> sorted(bundled_circuits()["flip-flop"].ports)
['in', 'left', 'right']

A circuit is read once, however often it is used, and flattened only when its size is known.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.netlist import CircuitUse, End, Netlist, Node, Wire, within
from pentagrid.scenario import catalogue
from pentagrid.scenario.read.turns import MAX_TURNS
from pentagrid.text.fields import Field, entries_of, flag_of
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.reading import read_text

MAX_PARTS = 5_000
MAX_NESTING = 32

_PART_KEYS = ("kind", "colour", "colours", "start")
_WIRE_KEYS = ("to", "short", "at-least", "longest", "length")


@dataclass(frozen=True)
class Member:
    """One entry of a table of parts: a kind of the kit, or a circuit."""

    name: str
    kind: "str | Circuit"
    #: Whether it starts red, under the name ""; for a circuit, that of its parts by name.
    red: Mapping[str, bool]
    field: Field
    keys: Mapping[str, Field]


@dataclass
class Circuit:
    """Members by folded name, and the wires and ports written at this level."""

    #: Its name; with a mark after it if a bundled circuit of that name is another.
    name: str = ""
    members: dict[str, Member] = field(default_factory=dict)
    wires: dict[Wire, Field] = field(default_factory=dict)
    ports: dict[str, End] = field(default_factory=dict)
    #: The ways that it may start, such as "left": for each, which of its parts are red.
    starts: dict[str, dict[str, bool]] = field(default_factory=dict)
    size: int = 0
    depth: int = 0
    #: The bundled circuits that it uses, at any depth.
    borrowed: set[str] = field(default_factory=set)
    kit: Kit = field(default_factory=paper_kit)
    _wired: set[End] = field(default_factory=set)

    def netlist(self) -> Netlist:
        """Every part and wire, those of inner circuits included. Costs their number."""
        parts: dict[str, Node] = {}
        wires: list[Wire] = []
        for member in self.members.values():
            if isinstance(member.kind, str):
                parts[member.name] = Node(member.kind, member.red.get("", False))
                continue
            inner = member.kind.netlist().inside(member.name)
            red = within(member.name, member.red)
            parts |= {n: node._replace(red=red.get(n, node.red)) for n, node in inner.parts.items()}
            wires += inner.wires
        return Netlist(parts, (*wires, *self.wires), dict(self.ports), kit=self.kit)

    def uses(self) -> dict[str, CircuitUse]:
        """The circuits in it, at any depth, each before those inside it."""
        found = {}
        for member in self.members.values():
            if isinstance(inner := member.kind, Circuit):
                whole = CircuitUse(inner.name, inner.ports, inner.starts)
                found[member.name] = whole.inside(member.name)
                for name, use in inner.uses().items():
                    found[f"{member.name}/{name}"] = use.inside(member.name)
        return found

    def shape(self) -> object:
        """Its parts and wires, without their colours or their order."""
        netlist = self.netlist()
        return {n: node.kind for n, node in netlist.parts.items()}, {*netlist.wires}, netlist.ports

    def find(self, name: str, at: Field) -> tuple[str, Member]:
        """The full name and the member that a name such as `outer/inner` means."""
        if member := self.members.get(fold(name)):
            return member.name, member
        outer, _, rest = name.partition("/")
        member = self.members.get(fold(outer))
        if member and isinstance(member.kind, Circuit):
            inner, found = member.kind.find(rest, at)
            return f"{member.name}/{inner}", found
        known = (member.name for member in self.members.values())
        raise at.error(f"there is no part {quoted(name)}: {suggestion(name, known)}")

    def holder(self, part: str) -> Member:
        """The member that is this part, or that has it inside."""
        return self.members.get(fold(part)) or self.members[fold(part.partition("/")[0])]

    def first_part(self, name: str, at: Field) -> str:
        """The part that stands for a name: itself, or the first part of a circuit."""
        name, member = self.find(name, at)
        while isinstance(member.kind, Circuit):
            member = next(iter(member.kind.members.values()))
            name += f"/{member.name}"
        return name

    def coloured(self, name: str, at: Field) -> str:
        """The full name of a controller or a sensor."""
        name, member = self.find(name, at)
        _need_colour(member.kind, self.kit, at)
        return name

    def colours(self, table: Mapping[str, Field]) -> dict[str, bool]:
        """Which parts are red, by a table that gives parts colours and inner circuits starts."""
        red: dict[str, bool] = {}
        for name, value in table.items():
            full, member = self.find(name, value)
            if isinstance(member.kind, Circuit) and member.kind.starts:
                red |= within(full, member.kind.start(value))
            else:
                red[self.coloured(name, value)] = _is_red(value)
        return red

    def start(self, at: Field) -> dict[str, bool]:
        """Which parts are red in the start that a value names."""
        if not self.starts:
            raise at.error(f"the circuit {quoted(self.name)} has no starts: give it colours")
        word = fold(str(at.value))
        if word not in self.starts:
            raise at.error(f"a {self.name} starts as {' or '.join(self.starts)}")
        return self.starts[word]

    def end(self, text: str, at: Field, entry: bool | None = None) -> End:
        """The port that `part.port` means, which must be an entry or an exit if `entry` is set."""
        part, dot, port = text.rpartition(".")
        if not dot:
            raise at.error(f'{quoted(text)} is not a port: write part.port, as in "fork.left"')
        name, member = self.find(part, at)
        if isinstance(member.kind, Circuit):
            ports = {key: end.inside(name) for key, end in member.kind.ports.items()}
        else:
            ports = {p.name: End(name, p.name) for p in self.kit.kinds[member.kind].ports}
        end = next((end for key, end in ports.items() if fold(key) == fold(port)), None)
        if end is None:
            raise at.error(f"{name} has no port {quoted(port)}: {suggestion(port, ports)}")
        kind = self.kit.kinds[str(self.find(end.part, at)[1].kind)]
        if entry is not None and kind.port(end.port).is_entry != entry:
            found, wanted = ("exit", "entry") if entry else ("entry", "exit")
            raise at.error(f"{text} is an {found}, and an {wanted} is needed here")
        return end

    def free_end(self, text: str, at: Field, entry: bool | None = None) -> End:
        """As `end`, for a port that nothing is joined to yet. It then counts as joined."""
        end = self.end(text, at, entry)
        if self._is_wired(end):
            raise at.error(f"{text} is already joined to something: a port takes one track")
        self._wired.add(end)
        return end

    def _is_wired(self, end: End) -> bool:
        if end in self._wired:
            return True
        inner, rest = self.holder(end.part).kind, end.part.partition("/")[2]
        return isinstance(inner, Circuit) and inner._is_wired(End(rest, end.port))


class Library:
    """The circuits that one file can use: its own, those of the files it uses, the bundled ones."""

    def __init__(
        self,
        definitions: Mapping[str, Field],
        kit: Kit,
        used: Iterable["Library"] = (),
        bundled: bool = False,
    ) -> None:
        self._kit, self._is_bundled = kit, bundled
        self._definitions = {fold(name): value for name, value in definitions.items()}
        self._read: dict[str, Circuit] = {}
        self._open: list[str] = []
        #: For each circuit that is not bundled, the libraries that define it.
        self.homes: dict[str, set[Library]] = {}
        for name, homes in (item for library in used for item in library.homes.items()):
            self.homes.setdefault(name, set()).update(homes)
        self.homes |= {name: {self} for name in self._definitions}
        for name, definition in self._definitions.items():
            if name in self._kit.kinds:
                raise definition.error("this is the name of one of the six parts, or of a kind")
            self.circuit(name, definition)

    def circuit(self, name: str, at: Field) -> Circuit:
        """The circuit of a folded name."""
        if name in self._open:
            chain = " > ".join([*self._open[self._open.index(name) :], name])
            raise at.error(f"the circuit {quoted(name)} contains itself: {chain}")
        if name not in self._definitions:
            if len(homes := self.homes.get(name, ())) > 1:
                files = " and ".join(sorted(home._definitions[name].source for home in homes))
                raise at.error(f"{files} each have a circuit {quoted(name)}: rename one")
            if found := next(iter(homes))._read[name] if homes else _bundled(name):
                return found
            known = [*self._kit.kinds, *self.homes, *bundled_circuits()]
            raise at.error(f"there is no kind of part {quoted(name)}: {suggestion(name, known)}")
        if name not in self._read:
            _check_nesting(len(self._open) + 1, at)
            self._open.append(name)
            own = self._read[name] = self._define(self._definitions[name])
            other = None if self._is_bundled else _bundled(name)
            differs = other and (own.size != other.size or own.shape() != other.shape())
            own.name = name + "'" * bool(differs)
            if other and not differs:
                own.starts = own.starts or other.starts
            self._open.pop()
        return self._read[name]

    def read(self, table: Mapping[str, Field], *more_part_keys: str) -> Circuit:
        """The `parts` and `wires` of a table."""
        circuit = Circuit(kit=self._kit)
        for name, entry in entries_of(table, "parts").items():
            if "." in name or "(" in name:
                raise entry.error("a part's name cannot hold a full stop or a bracket")
            member = circuit.members[fold(name)] = self._member(name, entry, more_part_keys)
            if isinstance(member.kind, Circuit):
                circuit.depth = max(circuit.depth, member.kind.depth)
                circuit.borrowed |= member.kind.borrowed
            circuit.size += member.kind.size if isinstance(member.kind, Circuit) else 1
            if circuit.size > MAX_PARTS:
                raise entry.too_large(f"a scenario has at most {MAX_PARTS:,} parts")
        for key, member in circuit.members.items():
            outer = circuit.members.get(key.partition("/")[0])
            if "/" in key and (isinstance(member.kind, Circuit) or outer):
                raise member.field.error("a name with / would be taken for a part of a circuit")
        for source, entry in _wire_entries(entries_of(table, "wires")):
            keys = entry.table(*_WIRE_KEYS) if isinstance(entry.value, dict) else {"to": entry}
            if "to" not in keys:
                raise entry.error('say where it leads, as in to = "fork.in"')
            if "length" in keys and (other := keys.keys() & {"at-least", "longest"}):
                raise entry.error(f"a wire with a length cannot also have {min(other)}")
            length = keys.get("length", keys.get("at-least"))
            wire = Wire(
                circuit.free_end(source, entry, entry=False),
                circuit.free_end(keys["to"].text(), keys["to"], entry=True),
                short=flag_of(keys, "short"),
                at_least=length.whole(0, MAX_TURNS) if length else 0,
                exact="length" in keys,
                longest=flag_of(keys, "longest"),
            )
            if wire.short and wire.longest:
                raise entry.error("a wire cannot be both short and the longest")
            circuit.wires[wire] = entry
        return circuit

    def _define(self, definition: Field) -> Circuit:
        table = definition.table("parts", "wires", "ports", "starts")
        circuit = self.read(table)
        if not circuit.members:
            raise definition.error("a circuit needs at least one part")
        circuit.depth += 1
        _check_nesting(circuit.depth, definition)
        for name, entry in entries_of(table, "ports").items():
            if "." in name:
                raise entry.error("a port's name cannot hold a full stop")
            circuit.ports[name] = circuit.free_end(entry.text(), entry)
        circuit._wired.difference_update(circuit.ports.values())
        for name, entry in entries_of(table, "starts").items():
            circuit.starts[fold(name)] = circuit.colours(entry.entries())
        return circuit

    def _member(self, name: str, entry: Field, more_keys: tuple[str, ...]) -> Member:
        is_table = isinstance(entry.value, dict)
        keys = entry.table(*_PART_KEYS, *more_keys) if is_table else {"kind": entry}
        if "kind" not in keys:
            raise entry.error('say what it is, as in kind = "fork"')
        word = fold(keys["kind"].text())
        kind = word if word in self._kit.kinds else self.circuit(word, keys["kind"])
        red = {}
        if "colour" in keys:
            _need_colour(kind, self._kit, keys["colour"])
            red[""] = _is_red(keys["colour"])
        if isinstance(kind, Circuit):
            red |= kind.start(keys["start"]) if "start" in keys else {}
            red |= kind.colours(entries_of(keys, "colours"))
        elif "start" in keys or entries_of(keys, "colours"):
            key = "start" if "start" in keys else "colours"
            raise keys[key].error(f"only a circuit takes {key}: a part takes one colour")
        return Member(name, kind, red, entry, keys)


def bundled_circuits() -> dict[str, Circuit]:
    """The circuits that bundled scenarios define under their own names."""
    return {name: circuit for name in catalogue.files() if (circuit := _bundled(name))}


def bundled_layouts(names: Iterable[str]) -> list[Any]:
    """The saved layouts of these bundled scenarios."""
    return [_top(name)["layout"].value for name in sorted(names) if "layout" in _top(name)]


@cache
def _top(name: str) -> dict[str, Field]:
    file = catalogue.files().get(name)
    if file is None or file.suffix != ".toml":
        return {}
    return Field.parse(read_text(file), file.name).entries()


def _bundled(name: str) -> Circuit | None:
    if name not in catalogue.files() or name not in entries_of(_top(name), "circuits"):
        return None
    return _read_bundled(name)


@cache
def _read_bundled(name: str) -> Circuit:
    definitions = entries_of(_top(name), "circuits")
    circuit = Library(definitions, paper_kit(), bundled=True).circuit(name, definitions[name])
    circuit.borrowed.add(name)
    return circuit


def _wire_entries(entries: Mapping[str, Field]) -> Iterator[tuple[str, Field]]:
    """TOML reads `f.left = ...` as a table `f`, and `"f.left" = ...` as one key."""
    for name, entry in entries.items():
        if "." in name or not isinstance(entry.value, dict):
            yield name, entry
        else:
            yield from ((f"{name}.{port}", wire) for port, wire in entry.entries().items())


def _is_red(colour: Field) -> bool:
    return colour.choice(("blue", "red"), "colour") == "red"


def _need_colour(kind: str | Circuit, kit: Kit, at: Field) -> None:
    if isinstance(kind, Circuit) or not kit.kinds[kind].has_colour:
        what = "circuit" if isinstance(kind, Circuit) else kind
        raise at.error(f"a {what} has no colour: parts such as controllers and sensors have one")


def _check_nesting(depth: int, at: Field) -> None:
    if depth > MAX_NESTING:
        raise at.too_large(f"circuits are nested at most {MAX_NESTING} deep")
