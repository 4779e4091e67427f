"""The blocks of a netlist: the pieces left when every wire that lies on no cycle is cut.

A block is laid on its own and then moves as one rigid thing, since stubs between blocks cost
next to nothing. Blocks of the same shape, whatever their names and colours, are laid once.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from hashlib import blake2b

from pentagrid.layout.planar.embedding import Embedding, components
from pentagrid.railway.netlist import End, Netlist, Wire

_LARGEST = 100  # wires: finding a block's shape costs the square of its size


@dataclass(frozen=True)
class Subcircuit:
    """A block, with its parts and wires in an order that depends on its shape alone.

    The netlist's ports are all the unwired ones on its outer face.
    """

    netlist: Netlist
    shape: str


def digest(value: object) -> str:
    """A short, stable fingerprint of nested tuples and lists of text and small numbers."""
    return blake2b(ascii(value).encode(), digest_size=8).hexdigest()


def exactness(wire: Wire) -> tuple[str, ...]:
    """What an exact length adds to a digest. Other wires add nothing, as in the oldest files."""
    return ("exact",) if wire.exact else ()


def blocks(netlist: Netlist, outside: Collection[End]) -> Iterator[Subcircuit]:
    """The small blocks that have a cycle and all their links to the rest on one face.

    `outside` are ports that will be linked to something, besides those that have a wire.
    """
    cut = _bridges(netlist)
    linked = {*outside, *(end for wire in cut for end in (wire.source, wire.target))}
    on_cycles = tuple(wire for wire in netlist.wires if wire not in cut)
    if not on_cycles:
        return
    for piece in components(netlist.piece(netlist.parts, on_cycles)):
        if not 0 < len(piece.wires) <= _LARGEST:
            continue
        embedding = Embedding.of(piece)
        free = [end for end, mate in embedding.mate.items() if end == mate]
        links = [end for end in free if end in linked]
        on_outer_face = links[:1] or free  # with no link, the largest face is put outside
        faces = [embedding.face(end) for end in on_outer_face]
        outer_face = max(faces, key=len, default=[])
        outer = [end for end in outer_face if embedding.mate[end] == end]
        if set(links) <= set(outer):
            starts = outer or [wire.source for wire in piece.wires]
            numberings = (_seen_from(piece, embedding, start, outer) for start in starts)
            yield min(numberings, key=lambda block: block.shape)


def groups(netlist: Netlist) -> Iterator[tuple[Netlist, set[End]]]:
    """Each circuit used as a part, outer ones first, with its ports that are linked outside it."""
    members: dict[str, dict[str, None]] = defaultdict(dict)
    inner: dict[str, list[Wire]] = defaultdict(list)
    links: dict[str, set[End]] = defaultdict(set)
    for name in netlist.parts:
        for circuit in _circuits_round(name):
            members[circuit][name] = None
    outward = [(end, _circuits_round(end.part)) for end in netlist.ports.values()]
    for wire in netlist.wires:
        at_source = _circuits_round(wire.source.part)
        at_target = _circuits_round(wire.target.part)
        outward += [(wire.source, at_source - at_target), (wire.target, at_target - at_source)]
        for circuit in at_source & at_target:
            inner[circuit].append(wire)
    for end, circuits in outward:
        for circuit in circuits:
            links[circuit].add(end)
    for circuit in sorted(members, key=lambda name: name.count("/")):
        yield netlist.piece(members[circuit], inner[circuit]), links[circuit]


def _circuits_round(part: str) -> set[str]:
    """The names of the circuits that hold a part: `a` and `a/b` for the part `a/b/c`."""
    return {part[:k] for k, letter in enumerate(part) if letter == "/"}


def _bridges(netlist: Netlist) -> set[Wire]:
    """The wires on no cycle: those with the same face on both sides. The netlist is planar."""
    embedding = Embedding.of(netlist)
    face_of: dict[End, End] = {}
    for start in embedding.mate:
        if start not in face_of:
            face_of |= dict.fromkeys(embedding.face(start), start)
    return {wire for wire in netlist.wires if face_of[wire.source] == face_of[wire.target]}


def _seen_from(piece: Netlist, embedding: Embedding, start: End, outer: list[End]) -> Subcircuit:
    """The block with its parts numbered breadth first from one port."""
    number = {start.part: 0}
    order = [start.part]
    for name in order:
        for end in piece.ends(name):
            other = embedding.mate[end].part
            if other not in number:
                number[other] = len(order)
                order.append(other)

    def place(end: End) -> tuple[int, str]:
        return number[end.part], end.port

    wires = sorted(piece.wires, key=lambda wire: place(wire.source))
    ports = sorted(outer, key=place)
    shape = (
        [piece.kind(name).signature for name in order],
        [(place(w.source), place(w.target), w.short, w.at_least, *exactness(w)) for w in wires],
        [place(end) for end in ports],
    )
    return Subcircuit(piece.piece(order, wires, {str(end): end for end in ports}), digest(shape))
