"""A file's parts and wires as it writes them, read without laying anything.

>>> from pentagrid.scenario.read.loading import load_scenario
>>> empty = load_scenario("format = 1", "new")
>>> wiring = WrittenNetlist('format = 1\\nparts.half = "toggle"', empty)
>>> [str(pin) for pin in wiring.pins["half"]], wiring.settings("half")
(['half.in', 'half.out'], {'': Setting(choices=('0', '1'), present='1', bit='half/gate')})
>>> list(wiring.entered("half").members)
['fork', 'gate']
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import CircuitUse, End, Wire
from pentagrid.railway.track import Track
from pentagrid.scenario.edit.clock import CLOCK
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.attachments import CellAttachments
from pentagrid.scenario.read.circuits import Circuit, Member
from pentagrid.scenario.read.library import bundled_circuits
from pentagrid.scenario.read.other_scenarios import read_library
from pentagrid.scenario.read.placing import HandPlaced
from pentagrid.scenario.read.tracks import TrackEntry
from pentagrid.text.fields import Field, items_of
from pentagrid.text.names import fold, quoted
from pentagrid.text.other_files import OtherFiles


class WrittenPort(NamedTuple):
    """A port of an entry of `parts`; or, with the label `inner.port`, a port inside it."""

    member: str
    label: str
    #: The same port in the whole netlist.
    end: End
    is_entry: bool

    def __str__(self) -> str:
        return f"{self.member}/{self.label}" if self.is_inner else f"{self.member}.{self.label}"

    @property
    def is_inner(self) -> bool:
        """Whether it lies inside a circuit, and is not one of that circuit's own ports."""
        return "." in self.label


class Setting(NamedTuple):
    """The colours, sides or values that something can start with."""

    choices: tuple[str, ...]
    #: None if its colours are those of no choice.
    present: str | None
    #: The controller or sensor that a counter reads for it, if there is one.
    bit: str | None


class WrittenNetlist:
    """One level of a text: its top level, or a circuit that has been `entered`.

    The entries of a level's `parts` are its members. `like` is the scenario of an earlier text of
    the same file, which gives its automaton and the texts of the files that it uses.
    """

    def __init__(self, text: str, like: Scenario) -> None:
        self.text = text
        self.like = like
        self.top = Field.parse(text, like.source).keywords()
        others = OtherFiles(like.other_files)
        self.library = read_library(self.top, like.path, like.automaton, others, Field.keywords)
        self.scene = self.library.read(self.top, "at", "rotation")
        entries = [TrackEntry.read(item, self.scene) for item in items_of(self.top, "track")]
        self.overlay = CellAttachments.read(self.top, self.scene, like.automaton)
        self.attachments = self.overlay.on_ports()
        written = self.scene.netlist()
        self.by_hand = HandPlaced.of(self.scene, written, entries)
        self._drawn = self._drawn_wires()
        #: Every part and wire of the file, with the tracks that were drawn on the disc.
        self.netlist = replace(written, wires=(*written.wires, *self._drawn))
        self._read_level("", self.scene)

    def entered(self, path: str) -> "WrittenNetlist":
        """The level of the circuit at a path such as `switch/left`; for "", the top level."""
        if path == self.path:
            return self
        circuit = self.scene
        for name in filter(None, path.split("/")):
            member = circuit.members.get(fold(name))
            if not member or isinstance(member.kind, str):
                raise PentagridError(f"There is no named circuit {quoted(path)}.")
            circuit = member.kind
        level = copy(self)
        level._read_level(path, circuit)
        return level

    def _drawn_wires(self) -> tuple[Wire, ...]:
        """The wires that tracks drawn on the disc make."""
        parts = tuple(self.by_hand.parts.values())
        if not parts:
            return ()
        drawn = ListedRailway(parts, tuple(self.by_hand.tracks.values()), kit=self.scene.kit)
        return drawn.netlist.wires

    def _read_level(self, path: str, circuit: Circuit) -> None:
        #: The path of the circuit that this level is; empty at the top.
        self.path = path
        self.circuit = circuit
        self.members = {member.name: member for member in circuit.members.values()}
        #: The ports of each member.
        self.pins = {name: list(self._ports(member)) for name, member in self.members.items()}
        self._pins = {pin.end: pin for pins in self.pins.values() for pin in pins}
        ends = [(self.full_end(wire.source), self.full_end(wire.target)) for wire in circuit.wires]
        if not path:
            ends += [(wire.source, wire.target) for wire in self._drawn]
        #: The wires of this level, from exits to entries.
        self.wires = {self.pin_at(source): self.pin_at(target) for source, target in ends}
        #: The other end of the wire at each pin that has one.
        self.mates = self.wires | {entry: out for out, entry in self.wires.items()}

    def full_name(self, name: str) -> str:
        """What the whole file calls something that this level calls `name`."""
        return f"{self.path}/{name}" if self.path else name

    def full_end(self, end: End) -> End:
        """A port of this level's circuit, as a port of the whole netlist."""
        return End(self.full_name(end.part), end.port)

    def pin_at(self, end: End) -> WrittenPort:
        """The pin for a port of the whole netlist, which must lie in this level."""
        if end in self._pins:
            return self._pins[end]
        part = end.part.removeprefix(self.full_name(""))
        member = self.circuit.holder(part).name
        label = f"{part.removeprefix(f'{member}/')}.{end.port}"
        return WrittenPort(member, label, end, self.netlist.is_entry(end))

    def is_wired_inside(self, pin: WrittenPort) -> bool:
        """Whether a pin has a wire that belongs to the circuit of its member."""
        inner = self.members[pin.member].kind
        if isinstance(inner, str):
            return False
        part = pin.end.part.removeprefix(self.full_name(f"{pin.member}/"))
        return inner.is_wired(End(part, pin.end.port))

    def port_name(self, pin: WrittenPort) -> str | None:
        """The name under which a pin is a port of this level's circuit, if it is one."""
        names = (name for name, end in self.circuit.ports.items() if self.full_end(end) == pin.end)
        return next(names, None)

    def free_pins(self) -> list[WrittenPort]:
        """The members' ports that can take a wire."""
        pins = self._pins.values()
        return [pin for pin in pins if pin not in self.mates and not self.port_name(pin)]

    def usual_pin(self, member: str, is_entry: bool) -> WrittenPort | None:
        """The entry or the exit that a member stands for: a free one, and `in` or `out` first."""
        free = self.free_pins()
        pins = (pin for pin in self.pins[member] if pin.is_entry == is_entry)
        return min(pins, key=lambda p: (p not in free, p.label not in ("in", "out")), default=None)

    def kinds(self) -> list[str]:
        """The names of the clock, the kinds of part, and the circuits that the file can use."""
        names = (CLOCK, *self.scene.kit.kinds, *self.library.homes, *bundled_circuits())
        return list(dict.fromkeys(names))

    def kind_of(self, name: str) -> str:
        """A member's kind, as it is written."""
        return fold(self.members[name].keys["kind"].text())

    def is_red(self, part: str) -> bool:
        """Whether a part starts red."""
        return self.netlist.parts[part].red

    def probes_at(self, pin: WrittenPort) -> list[str]:
        """The names of the probes on a pin."""
        return [name for name, end in self.attachments.probes.items() if end == pin.end]

    def track_at(self, pin: WrittenPort) -> Track | None:
        """The track that was drawn on the disc from or to a pin."""
        part = self.by_hand.parts.get(pin.end.part)
        if not part:
            return None
        joint = part.port(pin.end.port).joint
        tracks = self.by_hand.tracks.values()
        return next((track for track in tracks if joint in (track.start, track.end)), None)

    def settings(self, name: str) -> dict[str, Setting]:
        """What can be set in a member, by its name inside it. The member itself is ""."""
        full = self.full_name(name)
        found = self._settings(full, self.members[name])
        return {inner[len(full) + 1 :]: setting for inner, setting in found}

    def _settings(self, name: str, member: Member) -> Iterator[tuple[str, Setting]]:
        circuit = member.kind
        if isinstance(circuit, str):
            if self.netlist.kind(name).has_colour:
                yield name, Setting(("blue", "red"), "red" if self.is_red(name) else "blue", name)
        elif circuit.starts:
            use = CircuitUse(circuit.name, {}, circuit.starts).inside(name)
            zero = use.starts[min(use.starts)]
            one = use.starts[max(use.starts)]
            bits = (part for part, red in zero.items() if red and one.get(part) is False)
            yield name, Setting(tuple(use.starts), use.state(self.is_red), next(bits, None))
        else:
            for inner in circuit.members.values():
                yield from self._settings(f"{name}/{inner.name}", inner)

    def _ports(self, member: Member) -> Iterator[WrittenPort]:
        name = self.full_name(member.name)
        if isinstance(member.kind, Circuit):
            ends = {label: end.inside(name) for label, end in member.kind.ports.items()}
        else:
            ends = {end.port: end for end in self.netlist.ends(name)}
        for label, end in ends.items():
            yield WrittenPort(member.name, label, end, self.netlist.is_entry(end))
