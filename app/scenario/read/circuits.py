"""A circuit as a file writes it: members, wires and ports, and what the names in it mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.netlist import CircuitUse, End, Netlist, Node, Wire, within
from pentagrid.text.fields import Field, entries_of
from pentagrid.text.names import fold, quoted, suggestion

#: How far from 0, either way, the column and the row of a box on the schematic may be.
LAST_PLACE = 199


def read_place(entry: Field) -> tuple[int, int]:
    """The column and the row of a box on the schematic."""
    numbers = entry.items()
    if len(numbers) != 2:
        raise entry.error("a place is a column and a row, as in [2, 0]")
    column, row = (number.whole(-LAST_PLACE, LAST_PLACE) for number in numbers)
    return column, row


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
    #: The ports that this level has joined to something.
    joined: set[End] = field(default_factory=set)
    #: The column and the row on the schematic of each member that has been given a place.
    places: dict[str, tuple[int, int]] = field(default_factory=dict)

    def read_places(self, table: Mapping[str, Field]) -> None:
        """Read the `schematic` key of the table that the members came from.

        A place whose part has gone is passed over, since it changes no cell.
        """
        for name, entry in entries_of(table, "schematic").items():
            place = read_place(entry)
            if fold(name) in self.members:
                self.places[self.members[fold(name)].name] = place

    def all_places(self) -> dict[str, tuple[int, int]]:
        """Its `places`, and those in the circuits inside it under names such as `outer/inner`."""
        found = dict(self.places)
        for member in self.members.values():
            if isinstance(member.kind, Circuit):
                for name, place in member.kind.all_places().items():
                    found[f"{member.name}/{name}"] = place
        return found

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
            for name, node in inner.parts.items():
                parts[name] = node._replace(red=red.get(name, node.red))
            wires += inner.wires
        return Netlist(parts, (*wires, *self.wires), dict(self.ports), kit=self.kit)

    def uses(self) -> dict[str, CircuitUse]:
        """The circuits in it, at any depth, each before those inside it."""
        found = {}
        for member in self.members.values():
            inner = member.kind
            if isinstance(inner, Circuit):
                whole = CircuitUse(inner.name, inner.ports, inner.starts)
                found[member.name] = whole.inside(member.name)
                for name, use in inner.uses().items():
                    found[f"{member.name}/{name}"] = use.inside(member.name)
        return found

    def shape(self) -> object:
        """Its parts and wires, without their colours or their order."""
        netlist = self.netlist()
        kinds = {name: node.kind for name, node in netlist.parts.items()}
        return kinds, set(netlist.wires), netlist.ports

    def find(self, name: str, at: Field) -> tuple[str, Member]:
        """The full name and the member that a name such as `outer/inner` means.

        Here and below, `at` is the place in the file that an error is to blame.
        """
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
        need_colour(member.kind, self.kit, at)
        return name

    def colours(self, table: Mapping[str, Field]) -> dict[str, bool]:
        """Which parts are red, by a table that gives parts colours and inner circuits starts."""
        red: dict[str, bool] = {}
        for name, value in table.items():
            full, member = self.find(name, value)
            if isinstance(member.kind, Circuit) and member.kind.starts:
                red |= within(full, member.kind.start(value))
            else:
                red[self.coloured(name, value)] = is_red(value)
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
        """The port that `part.port` means, which must be free. It then counts as joined."""
        end = self.end(text, at, entry)
        if self.is_wired(end):
            raise at.error(f"{text} is already joined to something: a port takes one track")
        self.joined.add(end)
        return end

    def is_wired(self, end: End) -> bool:
        """Whether something is joined to a port, at this level or in a circuit inside it."""
        if end in self.joined:
            return True
        inner = self.holder(end.part).kind
        rest = end.part.partition("/")[2]
        return isinstance(inner, Circuit) and inner.is_wired(End(rest, end.port))


def is_red(colour: Field) -> bool:
    """Whether a colour is a part's second. Under any kit a file may call the two blue and red."""
    return colour.choice(("blue", "red", "first", "second"), "colour") in ("red", "second")


def need_colour(kind: str | Circuit, kit: Kit, at: Field) -> None:
    """Refuse a kind that has no colour."""
    if isinstance(kind, Circuit) or not kit.kinds[kind].has_colour:
        what = "circuit" if isinstance(kind, Circuit) else kind
        raise at.error(f"a {what} has no colour: parts such as controllers and sensors have one")
