"""Check that pieces which are not joined lie at least the kit's clearance apart.

The paper's kit needs four Moore steps: only the neighbours of a red cell change, they look one
step further, and the other piece's milestones lie one step from it. Two states need five.

Two facts make the check arithmetic. A Moore step changes the ring by at most one; and it moves a
cell's ancestor, on any ring inside the step, by at most one place.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from sys import maxsize

from pentagrid.geometry.rings import Address, overlap, widened
from pentagrid.layout.rings.atlas import NEXT, ROOT, TOP, Atlas, Home, Site
from pentagrid.layout.rings.block import RingBlock
from pentagrid.layout.rings.lines import Arc, Line, Ray
from pentagrid.layout.rings.tiles import HOOK
from pentagrid.railway.interfaces import Fault

_LAST = b"\xff"


@dataclass(frozen=True)
class Piece:
    """Cells from ring `inner` to ring `outer`, between the least and greatest of `outline`."""

    name: str
    inner: int
    outer: int
    outline: Sequence[Address]
    #: Pieces that have one of these in common are joined, and validated together.
    joints: frozenset[object]
    #: What comes before each address of `outline`. Far out, one copy of it is large enough.
    prefix: Address = b""

    def span(self, ring: int) -> tuple[Address, Address]:
        """The first and last ancestors, on a ring, of its cells from that ring on."""
        if self.outer == maxsize:
            return self.outline[0][:ring], (self.outline[0] + _LAST)[:ring]
        rest = ring - len(self.prefix)
        if rest <= 0:
            return self.prefix[:ring], self.prefix[:ring]
        seen = [address[:rest] for address in self.outline if len(address) >= rest]
        return self.prefix + min(seen), self.prefix + max(seen)

    def seen_from(self, socket: Address) -> "Piece":
        """The piece as it lies to the unit at `ROOT`, if it lies so to the unit at `socket`.

        What is outside the socket's cone is put on the cone's edge, which is no further away.
        """
        shift = len(socket) - 1
        outline = []
        inner = max(1, self.inner - shift)
        outer = self.outer if self.outer == maxsize else self.outer - shift
        if self.prefix.startswith(socket):
            return replace(self, inner=inner, outer=outer, prefix=ROOT + self.prefix[shift + 1 :])
        for address in (self.prefix + address for address in self.outline):
            edge = (b"\0" if address < socket else b"\2") * (len(address) - len(socket))
            outline.append(ROOT + (address[len(socket) :] if address.startswith(socket) else edge))
        return Piece(self.name, inner, outer, outline, self.joints)

    def shadow(self, ring: int, steps: int) -> tuple[Address, Address]:
        """The span, widened by what so many Moore steps can reach. It may wrap round the ring."""
        return widened(*self.span(ring), steps)


def faults(atlas: Atlas) -> list[Fault]:
    """A fault for each pair of pieces that come too close, with a cell where they do.

    Each register counts as the whole cone beyond its socket. Only what comes close to that is
    compared with its units. They are all alike, so two and the cone beyond them stand for all.
    """
    sockets = atlas.top.sockets
    clearance = atlas.netlist.kit.track.clearance
    cones = {register: _cone(register, socket, clearance) for register, socket in sockets.items()}
    found: list[Fault] = []
    units: list[Piece] = []
    if sockets:
        first = next(iter(sockets))
        block = atlas.unit.block
        second = block.moved(ROOT + atlas.unit.pitch)
        units += _pieces(atlas, Home(first, 0), block)
        units += _pieces(atlas, Home(first, 1), second)
        units.append(_cone(f"the rest of {first}", second.sockets[NEXT], clearance, NEXT))
        found += (_fault(atlas, Home(first, 0), *pair) for pair in too_close(units, clearance))
    beyond = clearance + max((unit.outer for unit in units[:-1]), default=0)
    for pair in too_close([*_pieces(atlas, TOP, atlas.top), *cones.values()], clearance):
        cone, piece = sorted(pair, key=lambda piece: (piece.outer != maxsize, piece.inner))
        if cone.outer != maxsize:
            found.append(_fault(atlas, TOP, *pair))
            continue
        moved = piece.seen_from(sockets[cone.name])
        near = units if moved.inner < beyond else units[-1:]
        if any(_may_disturb(moved, unit, clearance) for unit in near):
            found.append(_fault(atlas, TOP, piece, cone))
    return found


def _fault(atlas: Atlas, home: Home, one: Piece, other: Piece) -> Fault:
    """That two pieces of the pattern of a `home` come too close.

    Its cell is where the later of them begins, on the first ring that both reach.
    """
    ring = max(one.inner, other.inner)
    address = max(piece.span(min(ring, piece.outer))[0] for piece in (one, other))
    cell = atlas.chart.cell(atlas.placed(home, address))
    return Fault(f"{one.name} comes too close to {other.name}", cell)


def _cone(name: str, socket: Address, clearance: int, *joints: object) -> Piece:
    """All that may lie beyond a socket, as one piece with no end."""
    hook = socket + HOOK
    inner = len(hook) - 1  # no tile reaches further in, or out of this cone
    return Piece(name, inner, maxsize, [hook[: inner - (clearance - 1)]], frozenset(joints))


def too_close(pieces: Sequence[Piece], clearance: int = 4) -> Iterator[tuple[Piece, Piece]]:
    """The pairs not shown to be apart. Costs the pairs of which one lies over the other."""
    steps = clearance - 1
    shadows = []
    for piece in pieces:
        ring = piece.inner - steps
        low, high = piece.shadow(ring, steps) if ring > 1 else (b"", b"")
        shadows.append((low, high + _LAST, piece) if low <= high else (b"", _LAST, piece))
    shadows.sort(key=lambda shadow: shadow[0])
    over: list[tuple[Address, Piece]] = []
    for low, high, piece in shadows:
        over = [entry for entry in over if entry[0] >= low]
        for _, other in over:
            if _may_disturb(piece, other, clearance):
                yield other, piece
        over.append((high, piece))


def _may_disturb(one: Piece, other: Piece, clearance: int) -> bool:
    """False if two pieces are joined, or are shown to lie `clearance` steps apart."""
    rings_meet = max(one.inner - other.outer, other.inner - one.outer) < clearance
    if not rings_meet or not one.joints.isdisjoint(other.joints):
        return False
    if one.inner < other.inner:
        one, other = other, one
    steps = clearance - 1
    ring = one.inner - steps
    return ring <= 0 or overlap(one.shadow(ring, steps), *other.span(ring))


def _joint(site: Site, port: str) -> object:
    """A port of a part, with the same name in every register."""
    return bool(site.home.register), site.home.unit, site.part, port


def _pieces(atlas: Atlas, home: Home, block: RingBlock) -> Iterator[Piece]:
    for name, (tile, prefix) in block.stations.items():
        joints = frozenset(_joint(Site(home, name), port.name) for port in tile.kind.ports)
        rings = len(prefix) + min(map(len, tile.footprint)), len(prefix) + tile.depth
        yield Piece(home.name_of(name), *rings, tile.footprint, joints, prefix)
    for line in block.lines:
        yield from _stretches(atlas, home, line)


def _stretches(atlas: Atlas, home: Home, line: Line) -> Iterator[Piece]:
    ends = [end for end in (line.source, line.target) if end]
    name = "the track at " + " and ".join(home.name_of(str(end)) for end in ends)
    beyond = {NEXT} if home.unit == 1 and any(end.part == NEXT for end in ends) else set()
    for k, stretch in enumerate(line.stretches):
        joints: set[object] = {(home, ends[0], k), (home, ends[0], k + 1), *beyond}
        from_mouth = False
        for end, place in ((line.source, 0), (line.target, len(line.stretches) - 1)):
            if end and k == place:
                joints.add(_joint(*atlas.port(home, end)))
                from_mouth |= isinstance(stretch, Ray) and stretch.outward == (end == line.source)
        if isinstance(stretch, Arc):
            ring = len(stretch.low)
            yield Piece(name, ring, ring, [stretch.low, stretch.high], frozenset(joints))
        else:
            # A ray's first two cells, if it starts at a mouth, belong to the tile as well.
            inner = stretch.inner + 2 if from_mouth else stretch.inner
            yield Piece(name, inner, len(stretch.tip), [stretch.tip], frozenset(joints))
