"""Check that pieces which are not joined lie at least four Moore steps apart.

That is enough: only the neighbours of a red cell change, they look one step further, and the
other piece's milestones lie one step from it. Two facts make the check arithmetic. A Moore step
changes the ring by at most one; and it moves a cell's ancestor, on any ring inside the step, by
at most one place.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from sys import maxsize

from pentagrid.geometry.rings import Address, overlap, widened
from pentagrid.layout.rings.atlas import NEXT, TOP, Atlas, Home, Site
from pentagrid.layout.rings.block import CLEARANCE
from pentagrid.layout.rings.lines import Arc, Line, Ray
from pentagrid.layout.rings.tiles import HOOK

_STEPS = CLEARANCE - 1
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

    def span(self, ring: int) -> tuple[Address, Address]:
        """The first and last ancestors, on a ring, of its cells from that ring on."""
        if self.outer == maxsize:
            return self.outline[0][:ring], (self.outline[0] + _LAST)[:ring]
        seen = [address[:ring] for address in self.outline if len(address) >= ring]
        return min(seen), max(seen)

    def shadow(self, ring: int) -> tuple[Address, Address]:
        """The span, widened by what three steps can reach. It may wrap round the ring."""
        return widened(*self.span(ring), _STEPS)


def faults(atlas: Atlas) -> list[str]:
    """A message for each pair of pieces that come too close.

    Units repeat, so two of each register and the whole cone beyond them stand for all.
    """
    homes = [TOP, *(Home(register, k) for register in atlas.top.sockets for k in (0, 1))]
    pieces = [piece for home in homes for piece in _pieces(atlas, home)]
    return [f"{one.name} comes too close to {other.name}" for one, other in too_close(pieces)]


def too_close(pieces: Sequence[Piece]) -> Iterator[tuple[Piece, Piece]]:
    """The pairs not shown to be apart. Costs the pairs of which one lies over the other."""
    shadows = []
    for piece in pieces:
        ring = piece.inner - _STEPS
        low, high = piece.shadow(ring) if ring > 1 else (b"", b"")
        shadows.append((low, high + _LAST, piece) if low <= high else (b"", _LAST, piece))
    shadows.sort(key=lambda shadow: shadow[0])
    over: list[tuple[Address, Piece]] = []
    for low, high, piece in shadows:
        over = [entry for entry in over if entry[0] >= low]
        for _, other in over:
            rings_meet = piece.inner - other.outer < CLEARANCE > other.inner - piece.outer
            if rings_meet and piece.joints.isdisjoint(other.joints) and not _apart(piece, other):
                yield other, piece
        over.append((high, piece))


def _apart(one: Piece, other: Piece) -> bool:
    if one.inner < other.inner:
        one, other = other, one
    ring = one.inner - _STEPS
    return ring > 0 and not overlap(one.shadow(ring), *other.span(ring))


def _pieces(atlas: Atlas, home: Home) -> Iterator[Piece]:
    block = atlas.block(home)
    for name, (tile, prefix) in block.stations.items():
        outline = [prefix + address for address in tile.footprint]
        joints = frozenset((Site(home, name), port.name) for port in tile.kind.ports)
        rings = min(map(len, outline)), max(map(len, outline))
        yield Piece(home.name_of(name), *rings, outline, joints)
    for line in block.lines:
        yield from _stretches(atlas, home, line)
    if home.unit == 1:
        hook, link = block.sockets[NEXT] + HOOK, frozenset({(home, NEXT)})
        inner = len(hook) - 1  # no tile reaches further in, or out of this cone
        yield Piece(f"the rest of {home.register}", inner, maxsize, [hook[: inner - _STEPS]], link)


def _stretches(atlas: Atlas, home: Home, line: Line) -> Iterator[Piece]:
    ends = [end for end in (line.source, line.target) if end]
    name = "the track at " + " and ".join(home.name_of(str(end)) for end in ends)
    beyond = {(home, NEXT)} if home.unit == 1 and any(end.part == NEXT for end in ends) else set()
    for k, stretch in enumerate(line.stretches):
        joints: set[object] = {(home, ends[0], k), (home, ends[0], k + 1), *beyond}
        from_mouth = False
        for end, place in ((line.source, 0), (line.target, len(line.stretches) - 1)):
            if end and k == place:
                joints.add(atlas.port(home, end))
                from_mouth |= isinstance(stretch, Ray) and stretch.outward == (end == line.source)
        if isinstance(stretch, Arc):
            ring = len(stretch.low)
            yield Piece(name, ring, ring, [stretch.low, stretch.high], frozenset(joints))
        else:
            # A ray's first two cells, if it starts at a mouth, belong to the tile as well.
            yield Piece(
                name,
                stretch.inner + 2 * from_mouth,
                len(stretch.tip),
                [stretch.tip],
                frozenset(joints),
            )
