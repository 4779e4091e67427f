"""Split a planar netlist into a tree, laid with stubs, and wires that close its cycles.

Going round the tree, the closing wires nest like brackets. A track that encloses another is far
longer, so they are chosen breadth first from the outer face, which makes the nesting shallowest.
"""

from collections import deque
from dataclasses import dataclass

from pentagrid.errors import PentagridError
from pentagrid.layout.planar.embedding import Embedding, components
from pentagrid.railway.netlist import End, Netlist, Wire


@dataclass(frozen=True)
class Closing:
    """A wire outside the tree. It goes counter-clockwise round the tree from `first` to `last`."""

    wire: Wire
    first: End
    last: End


@dataclass(frozen=True)
class LayingPlan:
    """How to lay one connected, planar netlist."""

    netlist: Netlist
    #: A port with the outer face just clockwise of it. Its part is the root.
    root: End
    #: The tree's wires, each with its port on the part nearer the root; nearer ones first.
    tree: tuple[tuple[End, Wire], ...]
    #: The ports outside the tree, wired or not, counter-clockwise from the outer face.
    boundary: tuple[End, ...]
    #: Each after those that it encloses.
    closings: tuple[Closing, ...]
    #: The most closing wires that enclose one another.
    nesting: int


def plans(netlist: Netlist) -> list[LayingPlan]:
    """A plan for each connected piece of a netlist that `planarise` gave. Costs its size."""
    return [_plan(piece) for piece in components(netlist)]


def _plan(netlist: Netlist) -> LayingPlan:
    whole = Embedding.of(netlist)
    wire_at = {end: wire for wire in netlist.wires for end in (wire.source, wire.target)}
    root = _root(netlist, whole)
    closing = _closing_wires(netlist, root, whole, wire_at)
    tree = Embedding.of(
        netlist.piece(netlist.parts, (w for w in netlist.wires if w not in closing))
    )

    placed = {root.part}
    branches = []
    boundary = []
    closings: list[Closing] = []
    opened: list[End] = []
    nesting = 0
    for end in tree.face(root):
        other = tree.mate[end]
        if other != end:
            if other.part not in placed:
                placed.add(other.part)
                branches.append((end, wire_at[end]))
            continue
        boundary.append(end)
        if opened and opened[-1] == whole.mate[end]:
            closings.append(Closing(wire_at[end], opened.pop(), end))
        elif end in wire_at:
            opened.append(end)
            nesting = max(nesting, len(opened))
    if opened or len(placed) < len(netlist.parts):
        raise ValueError("the netlist is not planar")
    return LayingPlan(netlist, root, tuple(branches), tuple(boundary), tuple(closings), nesting)


def _root(netlist: Netlist, embedding: Embedding) -> End:
    if netlist.ports:
        return next(iter(netlist.ports.values()))
    for wire in netlist.wires:
        if wire.longest:
            return wire.source
    seen: set[End] = set()
    faces = []
    for end in embedding.mate:
        if end not in seen:
            faces.append(embedding.face(end))
            seen.update(faces[-1])
    outer = max(faces, key=len)
    return next((end for end in outer if embedding.mate[end] == end), outer[0])


def _closing_wires(
    netlist: Netlist, root: End, embedding: Embedding, wire_at: dict[End, Wire]
) -> set[Wire]:
    """One wire for each inner face: the one through which it is reached from outside."""
    closing: set[Wire] = set()
    reached: set[End] = set()
    queue = deque([root])
    while queue:
        start = queue.popleft()
        if start in reached:
            continue
        if reached:
            closing.add(wire_at[start])
        face = embedding.face(start)
        reached.update(face)
        wired = [end for end in face if end in wire_at and not wire_at[end].short]
        wired.sort(key=lambda end: _wish_to_close(netlist, wire_at[end]), reverse=True)
        queue.extend(embedding.mate[end] for end in wired)
    for end, wire in wire_at.items():
        if end not in reached and wire.short:
            raise PentagridError(f"{wire} cannot be laid: it closes a cycle of short wires")
    return closing


def _wish_to_close(netlist: Netlist, wire: Wire) -> tuple[bool, int, bool]:
    """Wires that must be long come first, with a register's, from which nothing can hang.

    Then signals: people expect a colour to change after the locomotive has passed.
    """
    must = wire.longest or wire.source.port == "back"
    return must, wire.at_least, netlist.is_signal(wire.target)
