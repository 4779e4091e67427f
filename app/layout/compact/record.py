"""The `[layout]` table of a scenario file: all that is needed to get the same cells with no search.

    method = "tracks"
    digest = "5a1c0e..."                     # of the netlist: if it is edited, it is laid afresh
    places = [["feed", "0(0)", 0]]           # one part of each connected piece
    added = [["crossing-1/doubler", "doubler"]]
    wires = [["feed.left", "feed.in", "434343343343343343434"]]
    blocks = [["9f27b3...", 0, 1]]           # a shape, and the first and the number of its wires

A circuit laid on rings has only `method = "rings"`, `version` and `digest`.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import cell_name, parse_cell
from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.assemble import Assembly, Turns, assemble
from pentagrid.layout.compact.blocks import digest, exactness
from pentagrid.railway.netlist import Crossing, End, Netlist, Node, Wire
from pentagrid.railway.parts import Part
from pentagrid.railway.placing import OVERLAP

#: The most cells of track that a layout may list.
MAX_CELLS = 300_000

_CROSSING = ["doubler", "fixed-switch", "selector"]
_KEYS = {
    "tracks": ("method", "digest", "places", "added", "wires", "ports", "blocks"),
    "rings": ("method", "digest", "version"),
}


def damaged(cause: str) -> PentagridError:
    """The error for a saved layout that cannot be used."""
    return PentagridError(
        f"the saved layout is damaged: {cause}; delete it to lay the wires afresh"
    )


def fingerprint(netlist: Netlist, by_hand: Sequence[Part]) -> str:
    """A digest of all that a layout depends on. Colours and the order of lines are not in it."""
    wired = {end.part for wire in netlist.wires for end in (wire.source, wire.target)}
    placed = {part.name: part.placement for part in by_hand}
    laid = [name for name in netlist.kinds if name in wired or name not in placed]
    kinds = sorted((name, netlist.kind(name).signature) for name in laid)
    wires = sorted((str(w), w.short, w.at_least, w.longest, *exactness(w)) for w in netlist.wires)
    ports = sorted((name, str(end)) for name, end in netlist.ports.items())
    places = sorted((n, hex(at.cell), at.rotation) for n, at in placed.items() if n in wired)
    return digest((kinds, wires, ports, places))


def method_of(data: Mapping[str, Any]) -> str:
    """Whether a saved layout is of "tracks" or of "rings". Raises PentagridError."""
    method = data.get("method")
    if not isinstance(method, str) or method not in _KEYS:
        raise damaged('its method is neither "tracks" nor "rings"')
    if not isinstance(data.get("digest"), str):
        raise damaged("it has no digest")
    for key in data:
        if key not in _KEYS[method]:
            raise damaged(f"it has an unknown key, {key!r}")
    return method


@dataclass(frozen=True)
class Record:
    """A netlist laid cell by cell."""

    #: With its crossings. The wires of each block come together, in the block's own order.
    netlist: Netlist
    turns: Turns
    places: Mapping[str, Placement]
    #: The shape of each block, with the index of its first wire and the number of them.
    blocks: Sequence[tuple[str, int, int]] = ()

    def as_data(self, given: Netlist, fingerprint: str) -> dict[str, Any]:
        """The table to save, for the netlist as it was `given`."""
        netlist = self.netlist
        rows: dict[str, list[list[Any]]] = {
            "places": [[name, cell_name(at.cell), at.rotation] for name, at in self.places.items()],
            "added": [[n, node.kind] for n, node in netlist.parts.items() if n not in given.parts],
            "wires": [[str(w.source), str(w.target), self.turns[w.source]] for w in netlist.wires],
            "ports": [[n, str(end)] for n, end in netlist.ports.items() if given.ports[n] != end],
            "blocks": [list(block) for block in self.blocks],
        }
        return {"method": "tracks", "digest": fingerprint} | {k: v for k, v in rows.items() if v}

    @classmethod
    def read(cls, data: Mapping[str, Any], given: Netlist) -> Self:
        """Read a saved table. Raises PentagridError where it makes no sense."""
        parts, crossings = _with_added_parts(data, given)
        bare = Netlist(parts, kit=given.kit)
        free = {str(end): end for name in parts for end in bare.ends(name)}

        def take(name: str, is_entry: bool | None = None) -> End:
            if name not in free or is_entry not in (None, bare.is_entry(free[name])):
                raise damaged(f"{name!r} is not a port that is free for this")
            return free.pop(name)

        wires = []
        turns = {}
        for source, target, word in _rows(data, "wires", str, str, str):
            if not re.fullmatch(f"[1-4]*|{OVERLAP}{{1,2}}", word):
                raise damaged(f"the turns from {source!r} are not all from 1 to 4")
            wire = Wire(take(source, is_entry=False), take(target, is_entry=True))
            wires.append(wire)
            turns[wire.source] = word
        if sum(map(len, turns.values())) > MAX_CELLS:
            raise damaged(f"it has over {MAX_CELLS:,} cells of track")
        moved = {name: take(end) for name, end in _rows(data, "ports", str, str)}
        places = _places(data, parts)
        blocks = [
            (shape, first, count) for shape, first, count in _rows(data, "blocks", str, int, int)
        ]
        netlist = Netlist(parts, tuple(wires), {**given.ports, **moved}, crossings, given.kit)
        return cls(netlist, turns, places, blocks)

    def assembled(self, given: Netlist, by_hand: Sequence[Part]) -> Assembly:
        """Its parts and tracks, in order. Raises PentagridError if they do not meet."""
        netlist = self.netlist
        anchors = {**self.places, **{part.name: part.placement for part in by_hand}}
        built = assemble(netlist, self.turns, anchors)
        for name in netlist.parts:
            if name not in built.parts:
                raise damaged(f"it gives {name!r} no place")
        for wire in netlist.wires:
            if not built.meets(wire, self.turns[wire.source]):
                raise damaged(f"the turns from {wire.source} do not lead to {wire.target}")
        _check_wiring(netlist, given)
        return Assembly(
            {name: built.parts[name] for name in netlist.parts},
            {w.source: built.tracks[w.source] for w in netlist.wires if w.source in built.tracks},
        )


def _with_added_parts(
    data: Mapping[str, Any], given: Netlist
) -> tuple[dict[str, Node], tuple[Crossing, ...]]:
    """The given parts with those that a saved layout adds, and the crossings that they make."""
    parts = dict(given.parts)
    added = []
    for name, kind in _rows(data, "added", str, str):
        if name in parts or kind not in _CROSSING:
            raise damaged(f"{name!r} cannot be added as a {kind!r}")
        parts[name] = Node(kind)
        added.append(name)
    threes = [added[first : first + 3] for first in range(0, len(added), 3)]
    if any([parts[name].kind for name in three] != _CROSSING for three in threes):
        raise damaged("the parts that it adds are not whole crossings")
    return parts, tuple(Crossing(*three) for three in threes)


def _places(data: Mapping[str, Any], parts: Mapping[str, Node]) -> dict[str, Placement]:
    places = {}
    for name, cell, rotation in _rows(data, "places", str, str, int):
        if name not in parts or rotation not in range(5):
            raise damaged(f"{name!r} cannot be placed with rotation {rotation}")
        try:
            places[name] = Placement(parse_cell(cell), rotation)
        except ValueError as error:
            raise damaged(str(error)) from None
    return places


def _check_wiring(laid: Netlist, given: Netlist) -> None:
    """Each given wire must be there, perhaps by way of crossings."""
    if len(laid.wires) != len(given.wires) + 4 * len(laid.crossings):
        raise damaged("it has the wrong number of wires")
    roads = {entry: out for crossing in laid.crossings for entry, out in crossing.roads.items()}
    for wire in given.wires:
        end = laid.onward.get(wire.source)
        while end in roads:
            end = laid.onward.get(roads.pop(end))
        if end != wire.target:
            raise damaged(f"it does not join {wire.source} to {wire.target}")


def shapes_in(data: Mapping[str, Any]) -> dict[str, list[str]]:
    """The turns of the wires of each block of a saved layout, by the block's shape."""
    words = [word for _, _, word in _rows(data, "wires", str, str, str)]
    blocks = _rows(data, "blocks", str, int, int)
    return {shape: words[first : first + count] for shape, first, count in blocks}


def _rows(data: Mapping[str, Any], key: str, *types: type) -> Iterator[list[Any]]:
    """The rows under a key, each of which must hold values of just these types."""
    rows = data.get(key, [])
    for number, row in enumerate(rows if isinstance(rows, list) else [None], 1):
        if not isinstance(row, list) or tuple(map(type, row)) != types:
            raise damaged(f"row {number} of its {key} is not as it was written")
        yield row
