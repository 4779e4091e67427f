"""Lay a plan on rings: its tree as tiles that hang from each other, its other wires as arcs.

An arc lies on the first ring that is clear of all it encloses. The cost is the number of parts
times the depth in rings, whatever the length of the tracks.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError
from pentagrid.geometry.rings import Address, after, before, child, child_count
from pentagrid.layout.planar.plan import Closing, LayingPlan
from pentagrid.layout.rings.lines import Arc, Line, Ray, Stretch, backwards, zigzag
from pentagrid.layout.rings.tiles import HOOK, STEPPED, Tile, tile_for
from pentagrid.railway.netlist import REGISTER, End, Wire

MAX_STUB = 20_000


class Station(NamedTuple):
    """A tile and the straight cell that it hangs from."""

    tile: Tile
    prefix: Address


class Socket(NamedTuple):
    """What a block needs to know of the first unit of a register that hangs in it."""

    #: The mouth of the unit's `back` port.
    back: Address
    #: How far outward the unit reaches on the side of `back`.
    depth: int


@dataclass(frozen=True)
class RingBlock:
    """Parts and lines in their places."""

    stations: Mapping[str, Station]
    #: The cell that each register's first unit hangs from.
    sockets: Mapping[str, Address]
    lines: tuple[Line, ...]

    def moved(self, prefix: Address) -> "RingBlock":
        """The same block with `prefix` in place of each address's first digit."""
        return RingBlock(
            {name: Station(tile, prefix + at[1:]) for name, (tile, at) in self.stations.items()},
            {name: prefix + at[1:] for name, at in self.sockets.items()},
            tuple(line.moved(prefix) for line in self.lines),
        )


class _Mouth(NamedTuple):
    """Where a port's track heads outward: `approach`, then a ray from ring `inner`."""

    address: Address
    inner: int
    #: The last ring that its part takes up.
    depth: int
    approach: tuple[Stretch, ...] = ()

    def out_to(self, tip: Address) -> tuple[Stretch, ...]:
        """The track from the port outward to a cell."""
        return (*self.approach, Ray(tip, self.inner))


class BlockBuilder:
    """Lays plans one by one. Ports in `bare` get no line: another block has it."""

    def __init__(self, socket: Socket | None = None, bare: Collection[End] = ()) -> None:
        self._socket = socket
        self._bare = bare
        self._stations: dict[str, Station] = {}
        self._sockets: dict[str, Address] = {}
        self._lines: list[Line] = []
        self._mouths: dict[End, _Mouth] = {}

    def block(self) -> RingBlock:
        """All that has been laid."""
        return RingBlock(self._stations, self._sockets, tuple(self._lines))

    def add(self, plan: LayingPlan, apex: Address) -> None:
        """Lay a plan beyond the centre or a corner cell, `apex`."""
        self._plan = plan
        root = plan.root
        wired = {end for w in plan.netlist.wires for end in (w.source, w.target)}
        left = child(apex, 0 if apex else 2)
        right = child(apex, 4 if apex else 6)
        self._hang(root, right)
        if root in wired:
            # The root's wire goes over the apex and heads outward again beside the root.
            approach = (Ray(right + HOOK, len(apex), outward=False),)
            self._mouths[root] = _Mouth(left, len(left), len(left) + STEPPED, approach)
        elif root not in self._bare:
            self._add_line((Ray(right + HOOK, len(right) + 1, outward=False),), root, None)
        for end, wire in plan.tree:
            stop_if_cancelled()
            self._branch(end, wire)
        last_rings = {end: self._open_end(end, end in wired) for end in plan.boundary}
        self._close_all(last_rings)

    def _hang(self, end: End, prefix: Address) -> None:
        """Hang a part by one port from the cell `prefix`, and note its other ports' mouths."""
        kind = self._plan.netlist.parts[end.part].kind
        if kind == REGISTER:
            if self._socket is None or end.port != "in":
                raise ValueError(f"{end.part} must hang by its entry")
            self._sockets[end.part] = prefix
            mouths = {"back": self._socket.back}
            depth = self._socket.depth
        else:
            tile = tile_for(kind, end.port, self._plan.netlist.kit)
            self._stations[end.part] = Station(tile, prefix)
            mouths = dict(tile.mouths)
            depth = tile.depth
        for port, mouth in mouths.items():
            address = prefix + mouth
            self._mouths[End(end.part, port)] = _Mouth(
                address, len(address) - 1, len(prefix) + depth
            )

    def _branch(self, end: End, wire: Wire) -> None:
        """Lay a wire of the tree outward from a port, and hang the part at its other end."""
        if wire.longest or wire.at_least > MAX_STUB:
            raise PentagridError(f"{wire} cannot be made so long: it lies on no outer cycle")
        other = wire.target if end == wire.source else wire.source
        mouth = self._mouths[end]
        # An even number of rings keeps the zigzag in step with the one that the tile expects.
        prefix = zigzag(mouth.address, len(mouth.address) + wire.at_least + wire.at_least % 2)
        self._hang(other, prefix)
        self._add_line(mouth.out_to(prefix + HOOK), end, other)

    def _open_end(self, end: End, wired: bool) -> int:
        """Give an unwired port its stub of track. Returns the last ring in use at any port."""
        mouth = self._mouths.get(end)
        if mouth is None:
            return 0
        if wired or end in self._bare:
            return mouth.depth + 1  # a turn on to an arc must not come before the gate
        tip = zigzag(mouth.address, len(mouth.address) + STEPPED - 2)
        self._add_line(mouth.out_to(tip), end, None)
        return max(len(tip), mouth.depth)

    def _close_all(self, last_rings: Mapping[End, int]) -> None:
        """Go round the tree, keeping the last ring in use inside each open bracket."""
        firsts = {closing.first for closing in self._plan.closings}
        lasts = {closing.last: closing for closing in self._plan.closings}
        depths = [0]
        longest = None
        for end in self._plan.boundary:
            if end in firsts:
                depths.append(0)
            depths[-1] = max(depths[-1], last_rings[end])
            closing = lasts.get(end)
            if closing is None:
                continue
            ring = depths.pop() + self._plan.netlist.kit.track.clearance
            if not closing.wire.longest:
                depths[-1] = max(depths[-1], self._close(closing, ring, closing.wire.at_least))
            elif longest or len(depths) > 1:
                raise PentagridError(f"{closing.wire} cannot be the longest: another is longer")
            else:
                longest = closing, ring
        if longest:
            others = sum(line.length for line in self._lines) + 100 * len(self._stations)
            self._close(*longest, max(others, longest[0].wire.at_least))

    def _close(self, closing: Closing, ring: int, at_least: int) -> int:
        """Lay the arc on the first ring, from `ring` on, that makes it long enough."""
        first = self._mouths[closing.first]
        last = self._mouths[closing.last]
        while True:
            # These last digits put straight cells round each corner, as the turn rules ask.
            low = zigzag(first.address, ring - 2) + b"\2\2"
            high = zigzag(last.address, ring - 2) + b"\0\0"
            arc = Arc(after(low), before(high))
            if not at_least or arc.length >= at_least:
                break
            ring += 1
        stretches = (*first.out_to(low), arc, *backwards(last.out_to(high)))
        self._add_line(stretches, closing.first, closing.last)
        return ring

    def _add_line(self, stretches: tuple[Stretch, ...], start: End, stop: End | None) -> None:
        """Add the track that runs from `start` to `stop`, turned round if `start` is an entry."""
        if self._plan.netlist.is_entry(start):
            self._lines.append(Line(backwards(stretches), stop, start))
        else:
            self._lines.append(Line(stretches, start, stop))


def apexes(count: int) -> list[Address]:
    """Places for so many separate circuits: the centre for one, else corners well apart."""
    if count == 1:
        return [b""]
    row = [b""]
    while len(row) < 2 * count:
        row = [child(address, digit) for address in row for digit in range(child_count(address))]
    return [address + b"\0\2\0\2\0\1" for address in row[: 2 * count : 2]]
