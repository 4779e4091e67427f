"""From the turns of each wire to cells: a part's place and a wire's turns fix the next part's.

>>> wire = Wire(End("a", "out"), End("b", "in"))
>>> netlist = Netlist({"a": Node("doubler"), "b": Node("selector")}, (wire,))
>>> sorted(assemble(netlist, {wire.source: "23"}, {"a": Placement()}).parts)
['a', 'b']
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.search import Joint
from pentagrid.railway.netlist import End, Netlist, Wire
from pentagrid.railway.parts import Part, Port, part_kinds
from pentagrid.railway.track import Track

#: In place of turns, once or twice: the two ports share that many cells more than a joint.
OVERLAP = "<"
#: The turns of wires, each under the exit that it leaves.
Turns: TypeAlias = dict[End, str]


@dataclass
class Assembly:
    """Placed parts by name, and tracks by the exits that they leave. An overlap has no track."""

    parts: dict[str, Part]
    tracks: dict[End, Track]

    def joint(self, end: End) -> Joint:
        """Where a track meets this port."""
        return self.parts[end.part].port(end.port).joint

    def meets(self, wire: Wire, turns: str) -> bool:
        """Whether a wire's turns lead to its entry, which is not a given if it closes a cycle."""
        source, target = (self.parts[end.part].port(end.port) for end in (wire.source, wire.target))
        track = self.tracks.get(wire.source)
        return (track.end if track else _leaving(source, turns)) == _arriving(target, turns)


def _leaving(port: Port, turns: str) -> Joint:
    if OVERLAP in turns:
        return port.cells[0], port.cells[1]
    return Track(port.joint, turns).end


def _arriving(port: Port, turns: str) -> Joint:
    return (port.cells[1], port.cells[2]) if turns == OVERLAP * 2 else port.joint


def assemble(
    netlist: Netlist, turns: Mapping[End, str], anchors: Mapping[str, Placement]
) -> Assembly:
    """The anchored parts, and all that wires with `turns` join to them. Costs their cells."""
    kinds = part_kinds()
    wires_at: dict[str, list[Wire]] = defaultdict(list)
    for wire in netlist.wires:
        if wire.source in turns:
            wires_at[wire.source.part].append(wire)
            wires_at[wire.target.part].append(wire)
    built = Assembly({}, {})
    waiting: list[str] = []

    def place(name: str, placement: Placement) -> None:
        node = netlist.parts[name]
        built.parts[name] = Part(name, kinds[node.kind], placement, node.red)
        waiting.append(name)

    def drawn(end: End) -> Port:
        return kinds[netlist.parts[end.part].kind].port(end.port)

    def placed(end: End) -> Port:
        return built.parts[end.part].port(end.port)

    for name, placement in anchors.items():
        place(name, placement)
    for name in waiting:  # the list grows as parts find their places
        for wire in wires_at[name]:
            source, target = wire.source, wire.target
            if source in built.tracks:
                continue
            word = turns[source]
            if source.part not in built.parts:
                step = _leaving(drawn(source), word)
                place(source.part, Placement.matching(step, _arriving(placed(target), word)))
            if OVERLAP not in word:
                built.tracks[source] = Track(built.joint(source), word, str(wire))
            if target.part not in built.parts:
                step = _leaving(placed(source), word)
                place(target.part, Placement.matching(_arriving(drawn(target), word), step))
    return built
