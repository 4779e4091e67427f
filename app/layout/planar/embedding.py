"""A netlist drawn on a sphere: the order of the ports round each part fixes its faces."""

from collections.abc import Iterable, Sequence
from typing import Self

from pentagrid.railway.netlist import End, Netlist, Wire


class Embedding:
    """Each port lies on one face: the one on the right of whoever leaves by it.

    An unwired port is its own mate.
    """

    def __init__(self) -> None:
        self.mate: dict[End, End] = {}
        #: The next port of the same part, counter-clockwise.
        self.turn: dict[End, End] = {}

    @classmethod
    def of(cls, netlist: Netlist) -> Self:
        """The parts and wires of a netlist."""
        embedding = cls()
        for part in netlist.parts:
            embedding.add(netlist.ends(part))
        for wire in netlist.wires:
            embedding.join(wire.source, wire.target)
        return embedding

    def add(self, ends: Sequence[End]) -> None:
        """Add a part by its ports, counter-clockwise."""
        self.mate.update(zip(ends, ends, strict=True))
        self.turn.update(zip(ends, [*ends[1:], ends[0]], strict=True))

    def join(self, one: End, other: End) -> None:
        """Wire two ports."""
        self.mate[one] = other
        self.mate[other] = one

    def face(self, start: End) -> list[End]:
        """The ports on the face of `start`, from it on: counter-clockwise round a tree."""
        ends = [start]
        while (end := self.turn[self.mate[ends[-1]]]) != start:
            ends.append(end)
        return ends


class Clusters:
    """Which parts have been joined so far (union-find)."""

    def __init__(self, parts: Iterable[str]) -> None:
        self._leader = {part: part for part in parts}

    def leader(self, part: str) -> str:
        """The same name for every part of a cluster."""
        above = self._leader
        while above[part] != part:
            above[part] = above[above[part]]  # which shortens the way for the next time
            part = above[part]
        return part

    def join(self, one: str, other: str) -> bool:
        """Join two clusters; False if they were one already."""
        one, other = self.leader(one), self.leader(other)
        self._leader[other] = one
        return one != other


def components(netlist: Netlist) -> list[Netlist]:
    """The pieces that no wire joins, in the order of their first parts."""
    clusters = Clusters(netlist.parts)
    for wire in netlist.wires:
        clusters.join(wire.source.part, wire.target.part)
    parts: dict[str, list[str]] = {}
    for part in netlist.parts:
        parts.setdefault(clusters.leader(part), []).append(part)
    wires: dict[str, list[Wire]] = {leader: [] for leader in parts}
    for wire in netlist.wires:
        wires[clusters.leader(wire.source.part)].append(wire)
    return [
        netlist.piece(
            names,
            wires[leader],
            {k: end for k, end in netlist.ports.items() if clusters.leader(end.part) == leader},
        )
        for leader, names in parts.items()
    ]
