"""Make a netlist planar by adding crossings.

A tree can be drawn whatever the order of its parts' ports. Each other wire is then added along
a way that crosses the fewest wires. Several trees and orders are tried, picked by a hash and
not by chance, because saved scenarios rely on the result.
"""

from collections import deque
from collections.abc import Collection
from dataclasses import replace
from hashlib import blake2b
from itertools import count

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.layout.planar.embedding import Clusters, Embedding, components
from pentagrid.railway.netlist import Crossing, End, Netlist, Node, Wire

MAX_CROSSINGS = 4_000

# A part that stands for all that is outside. No user's part has an empty name.
_OUTSIDE = ""


class _NoWayError(Exception):
    """This wire is walled in by wires that cannot be crossed."""


def planarise(
    netlist: Netlist, doubles: Collection[End] = (), ordered: bool = False, best: int | None = None
) -> Netlist:
    """The same circuit with crossings `crossing-N/doubler`, `/switch` and `/selector` added.

    `doubles` are entries that start with a double locomotive. The netlist's own ports end up on
    the outer face, counter-clockwise in their given order if `ordered`; one that has to be
    crossed moves to the crossing. Costs up to the square of the number of wires, for each of
    up to 200 attempts, unless the number of the `best` is known.
    """
    taken = {name.partition("/")[0] for name in netlist.parts}
    names = (f"crossing-{k}" for k in count(1) if f"crossing-{k}" not in taken)
    parts = dict(netlist.parts)
    ports = dict(netlist.ports)
    wires: list[Wire] = []
    crossings = list(netlist.crossings)
    for piece in components(netlist):
        doubled = _may_carry_double(piece, doubles)
        drawing = (
            _best_drawing(piece, doubled, ordered)
            if best is None
            else _Drawing(piece, doubled, ordered, best)
        )
        real: dict[End, End] = {}  # the port that stands for each of a drawn crossing's four
        for number in range(drawing.crossings):
            name = next(names)
            crossing = Crossing(f"{name}/doubler", f"{name}/switch", f"{name}/selector")
            crossings.append(crossing)
            inner = _netlist_of(crossing)
            parts |= inner.parts
            wires += inner.wires
            real.update(zip(_ends_of_crossing(number), inner.ports.values(), strict=True))
        for wire in drawing.wires():
            source = real.get(wire.source, wire.source)
            target = real.get(wire.target, wire.target)
            if source.part == _OUTSIDE:
                ports[source.port] = target
            elif target.part == _OUTSIDE:
                ports[target.port] = source
            else:
                wires.append(replace(wire, source=source, target=target))
    return Netlist(parts, tuple(wires), ports, tuple(crossings), netlist.kit)


def _netlist_of(crossing: Crossing) -> Netlist:
    """A crossing's parts and wires, and its ports counter-clockwise.

    The doubled road crosses the other from its right.
    """
    doubler, switch, selector = crossing
    parts = {doubler: Node("doubler"), switch: Node("fixed-switch"), selector: Node("selector")}
    wires = (
        Wire(End(doubler, "out"), End(switch, "left"), short=True),
        Wire(End(switch, "out"), End(selector, "in"), short=True),
    )
    (doubled_in, doubled_out), (simple_in, simple_out) = crossing.roads.items()
    around = simple_in, doubled_in, simple_out, doubled_out
    return Netlist(parts, wires, {str(end): end for end in around})


def _ends_of_crossing(number: int) -> list[End]:
    """The four ports of a crossing, which is one part until a drawing is chosen."""
    return [End(f"\0{number}", str(k)) for k in range(4)]


def _may_carry_double(netlist: Netlist, doubles: Collection[End]) -> set[End]:
    """The ports of wires that a crossing would spoil, since it counts on simple locomotives."""
    starts = [end for end in doubles if end.part in netlist.parts]
    starts += netlist.doubling_exits()
    for name in netlist.parts.keys() - netlist.kinds.keys():  # the registers
        starts += netlist.ends(name)
    for port in netlist.ports.values():  # a double may be meant to come to a part that sorts them
        kinds = (netlist.kinds.get(end.part) for end in netlist.double_travel(port))
        passages = (passage for kind in filter(None, kinds) for passage in kind.passages)
        if any(p.double and not any(out.double for out in p.exits) for p in passages):
            starts.append(port)
    return {end for start in starts for end in netlist.double_travel(start)}


def _best_drawing(netlist: Netlist, doubled: set[End], ordered: bool) -> "_Drawing":
    """The attempt with the fewest crossings. A larger netlist gets fewer attempts."""
    best = None
    failure = None
    wanted = max(2, min(200, 400_000 // (1 + len(netlist.wires)) ** 2))
    for attempt in range(200):
        if best and (best.crossings == 0 or attempt >= wanted):
            break
        try:
            drawing = _Drawing(netlist, doubled, ordered, attempt)
        except _NoWayError as error:
            failure = error
            continue
        if not best or drawing.crossings < best.crossings:
            best = drawing
    if not best:
        raise PentagridError(
            f"{failure} cannot be laid: it would have to cross a wire, and one of the two is "
            "short, is the longest, has an exact length or may carry a double locomotive"
        )
    return best


class _Drawing:
    """One attempt at drawing a netlist with few crossings."""

    def __init__(self, netlist: Netlist, doubled: set[End], ordered: bool, attempt: int) -> None:
        self.crossings = 0
        self._embedding = Embedding.of(netlist.piece(netlist.parts))
        self._wires: dict[End, Wire] = {}
        self._crossable: set[End] = set()
        self._doubled = doubled

        def rank(wire: Wire) -> tuple[bool, bool, bytes]:
            # Parts of one group are joined first, so that the group stays together.
            apart = wire.source.part.rpartition("/")[0] != wire.target.part.rpartition("/")[0]
            lot = blake2b(f"{attempt} {wire}".encode(), digest_size=8).digest()
            return not self._is_fixed(wire), apart and attempt % 2 == 0, lot

        clusters = Clusters(netlist.parts)
        rest = []
        for wire in sorted(netlist.wires, key=rank):
            if clusters.join(wire.source.part, wire.target.part):
                self._join(wire)
            else:
                rest.append(wire)
        leads = sorted(self._leads(netlist, ordered), key=rank)
        if leads:
            self._join(leads[0])
        for wire in sorted(rest + leads[1:], key=rank):
            self._insert(wire)

    def wires(self) -> list[Wire]:
        return [wire for end, wire in self._wires.items() if end == wire.source]

    def _leads(self, netlist: Netlist, ordered: bool) -> list[Wire]:
        """Wires from the netlist's own ports to the outside."""
        names = {end: name for name, end in netlist.ports.items()}
        if not names:
            return []
        ends = list(names)
        if not ordered:
            ends = [end for end in self._embedding.face(ends[0]) if end in names]
        outside = {end: End(_OUTSIDE, names[end]) for end in ends}
        self._embedding.add(list(outside.values())[::-1])  # seen from the far side of the sphere
        return [
            Wire(far, end) if netlist.is_entry(end) else Wire(end, far)
            for end, far in outside.items()
        ]

    def _is_fixed(self, wire: Wire) -> bool:
        """Whether a wire may neither cross another nor be crossed."""
        asked = wire.short or wire.longest or wire.exact
        return asked or not self._doubled.isdisjoint((wire.source, wire.target))

    def _join(self, wire: Wire) -> None:
        self._embedding.join(wire.source, wire.target)
        self._wires[wire.source] = self._wires[wire.target] = wire
        if not self._is_fixed(wire):
            self._crossable.update((wire.source, wire.target))

    def _way(self, wire: Wire) -> list[End]:
        """The wires to cross, each named by its port on the face that is left."""
        mate = self._embedding.mate
        turn = self._embedding.turn
        crossable = self._crossable
        came: dict[End, End | None] = {}  # for each port reached, the wire crossed to reach it
        queue: deque[tuple[End, End | None]] = deque([(wire.source, None)])
        target = wire.target
        is_fixed = self._is_fixed(wire)
        while queue and target not in came:
            end, crossed = queue.popleft()
            while end not in came:  # round a face
                came[end] = crossed
                other = mate[end]
                if end in crossable and other not in came:
                    queue.append((other, end))
                end = turn[other]
            if is_fixed:
                break
        if wire.target not in came:
            raise _NoWayError(str(wire))
        way = []
        crossed = came[wire.target]
        while crossed is not None:
            way.append(crossed)
            crossed = came[crossed]
        return way[::-1]

    def _insert(self, wire: Wire) -> None:
        """Add a wire, with a crossing at each wire on its way."""
        stop_if_cancelled()
        for end in self._way(wire):
            old = self._wires[end]
            ends = _ends_of_crossing(self.crossings)
            self.crossings += 1
            if self.crossings > MAX_CROSSINGS:
                raise TooLargeError(f"the circuit needs over {MAX_CROSSINGS:,} crossings")
            self._embedding.add(ends)
            old_in, new_in = (0, 1) if end == old.source else (1, 0)
            self._join(Wire(old.source, ends[old_in]))
            self._join(replace(old, source=ends[old_in + 2]))
            self._join(Wire(wire.source, ends[new_in]))
            wire = replace(wire, source=ends[new_in + 2])
        self._join(wire)
