"""From the turns of each wire of a netlist to cells.

>>> from pentagrid.railway.netlist import Node
>>> wire = Wire(End("a", "out"), End("b", "in"))
>>> netlist = Netlist({"a": Node("doubler"), "b": Node("selector")}, (wire,))
>>> sorted(assemble(netlist, {wire.source: "23"}, {"a": Placement()}).parts)
['a', 'b']
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from pentagrid.geometry.placement import Placement
from pentagrid.railway.netlist import End, Netlist, Wire
from pentagrid.railway.parts import Part
from pentagrid.railway.placing import Placed, PlannedTrack, arriving, leaving
from pentagrid.railway.track import Joint, Track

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
        return (track.end if track else leaving(source, turns)) == arriving(target, turns)


def assemble(
    netlist: Netlist, turns: Mapping[End, str], anchors: Mapping[str, Placement]
) -> Assembly:
    """The anchored parts, and all that wires with `turns` join to them. Costs their cells."""
    wires = [wire for wire in netlist.wires if wire.source in turns]
    plans = [PlannedTrack(turns[w.source], str(w), source=w.source, target=w.target) for w in wires]
    placed = Placed(netlist, plans)
    placed.place(anchors)
    return Assembly(placed.parts, {wires[k].source: track for k, track in placed.tracks.items()})
