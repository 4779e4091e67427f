"""A file's parts and wires as it writes them, read without laying anything.

>>> from pentagrid.scenario.read.loading import load_scenario
>>> wiring = Wiring('format = 1\\nparts.half = "toggle"', load_scenario("format = 1", "new"))
>>> [str(pin) for pin in wiring.pins["half"]], wiring.settings("half")
(['half.in', 'half.out'], {'': Setting(choices=('0', '1'), present='1', bit='half/gate')})
"""

from collections.abc import Iterator
from typing import NamedTuple

from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import CircuitUse, End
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
from pentagrid.text.names import fold
from pentagrid.text.other_files import OtherFiles


class WrittenPort(NamedTuple):
    """A port of an entry of `[parts]`; or, as `inner.port`, one inside it that the file names."""

    member: str
    label: str
    #: The same port in the whole netlist.
    end: End
    is_entry: bool

    def __str__(self) -> str:
        return f"{self.member}{'/' if '.' in self.label else '.'}{self.label}"


class Setting(NamedTuple):
    """The colours, sides or values that something can start with."""

    choices: tuple[str, ...]
    #: None if its colours are those of no choice.
    present: str | None
    #: The controller or sensor that a counter reads for it, if there is one.
    bit: str | None


class WrittenNetlist:
    """The top level of a text. `like` is the scenario of an earlier text of the same file."""

    def __init__(self, text: str, like: Scenario) -> None:
        self.text = text
        self.top = Field.parse(text, like.source).keywords()
        others = OtherFiles(like.other_files)
        self.library = read_library(self.top, like.path, like.automaton, others, Field.keywords)
        self.scene = scene = self.library.read(self.top, "at", "rotation")
        entries = [TrackEntry.read(item, scene) for item in items_of(self.top, "track")]
        self.overlay = CellAttachments.read(self.top, scene, like.automaton)
        self.attachments = self.overlay.on_ports()
        self.netlist = scene.netlist()
        self.members = {member.name: member for member in scene.members.values()}
        self.by_hand = HandPlaced.of(scene, self.netlist, entries)
        pieces = tuple(self.by_hand.parts.values()), tuple(self.by_hand.tracks.values())
        drawn = ListedRailway(*pieces, kit=scene.kit).netlist.wires if pieces[0] else ()
        self.pins = {name: list(self._ports(member)) for name, member in self.members.items()}
        #: The pin of each port that has one.
        self.at = {pin.end: pin for pins in self.pins.values() for pin in pins}
        wires = (*scene.wires, *drawn)
        named = [end for wire in wires for end in (wire.source, wire.target)]
        named += (
            e for e in self.attachments.locomotives if not self.is_clock(scene.holder(e.part).name)
        )
        for end in (*named, *self.attachments.probes.values()):
            if end not in self.at:
                member = scene.holder(end.part).name
                label = str(end).removeprefix(f"{member}/")
                self.at[end] = WrittenPort(member, label, end, self.netlist.is_entry(end))
                self.pins[member].append(self.at[end])
        #: From exits to entries, with the tracks that were drawn on the disc.
        self.wires = {self.at[wire.source]: self.at[wire.target] for wire in wires}
        #: The other end of the wire at each wired pin.
        self.mates = self.wires | {entry: out for out, entry in self.wires.items()}

    def kinds(self) -> dict[str, str]:
        """The names of all that can be added, each with where it comes from."""
        kit = self.scene.kit
        found = {CLOCK: "sends out locomotives", **dict.fromkeys(kit.kinds, "part")}
        found |= dict.fromkeys(kit.own, "your part")
        found |= {name: "your circuit" for name in self.library.homes if name != CLOCK}
        return found | {name: "circuit" for name in bundled_circuits() if name not in found}

    def kind_of(self, name: str) -> str:
        """A member's kind, as it is written."""
        return fold(self.members[name].keys["kind"].text())

    def is_clock(self, name: str) -> bool:
        """Whether a member is a clock."""
        return self.kind_of(name) == CLOCK

    def is_red(self, part: str) -> bool:
        """Whether a part starts red."""
        return self.netlist.parts[part].red

    def probes_at(self, pin: WrittenPort) -> list[str]:
        """The names of the probes on a pin."""
        return [name for name, end in self.attachments.probes.items() if end == pin.end]

    def track_at(self, pin: WrittenPort) -> Track | None:
        """The track that was drawn on the disc from or to a pin."""
        part = self.by_hand.parts.get(pin.end.part)
        joint = part and part.port(pin.end.port).joint
        return next((t for t in self.by_hand.tracks.values() if joint in (t.start, t.end)), None)

    def settings(self, name: str) -> dict[str, Setting]:
        """What can be set in a member, by its name inside it. The member itself is ""."""
        found = self._settings(name, self.members[name])
        return {inner[len(name) + 1 :]: setting for inner, setting in found}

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
        if isinstance(member.kind, Circuit):
            ends = {label: end.inside(member.name) for label, end in member.kind.ports.items()}
        else:
            ends = {end.port: end for end in self.netlist.ends(member.name)}
        for label, end in ends.items():
            yield WrittenPort(member.name, label, end, self.netlist.is_entry(end))
