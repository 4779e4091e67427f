"""Lay a netlist cell by cell with no saved layout: crossings, then blocks, then what joins them.

Only cycles need a search, and every cycle lies within one block. So each block is laid alone, or
taken from a library if one of its shape has been laid before. The blocks are then rigid, and the
wires between them form trees, for which the plane has room.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, cell_at, level, sides
from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.assemble import Turns, assemble
from pentagrid.layout.compact.blocks import Subcircuit, blocks, groups
from pentagrid.layout.compact.budget import Budget
from pentagrid.layout.compact.record import MAX_CELLS, Record
from pentagrid.layout.compact.turns import Draft, Ground, NoRoomError, with_rigid
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.planar.embedding import components
from pentagrid.railway.netlist import Attachments, End, Netlist, Wire

_SEARCH_WORK = 500_000  # two or three seconds
_POLISH_WORK = 200_000
_MOST_CYCLES = 12  # in one block
_LONGEST_ASKED = 10_000  # turns
_MARGIN = 8  # levels between pieces that no wire joins, for their milestones and walls


def lay_afresh(
    netlist: Netlist,
    attachments: Attachments,
    ground: Ground,
    library: Mapping[str, list[str]],
    effort: int,
) -> Record:
    """The turns of every wire, and the places of the parts that are not on the `ground` already.

    The `attachments` say where double locomotives start. `library` has the turns of blocks by
    their shape, and `effort` multiplies the work allowed. Raises NoRoomError.
    """
    for wire in netlist.wires:
        if wire.longest or wire.at_least > _LONGEST_ASKED:
            raise NoRoomError(wire, "it is to be too long to list")
    arrangement = _Arrangement(ground, library, effort)
    arrangement.adopt_known_blocks(netlist)
    planar = _with_crossings(netlist, attachments, ground, arrangement.turns)
    arrangement.lay_blocks(planar)
    anchored, floating = _split(planar, ground)
    arrangement.join_blocks(anchored, floating)
    turns = arrangement.turns
    if sum(map(len, turns.values())) > MAX_CELLS:
        raise NoRoomError(planar.wires[-1], "the circuit has too many cells to list")
    places = _places(floating, turns, _cells_taken(ground, anchored, turns))
    return _record(planar, turns, places, arrangement.blocks)


class _Arrangement:
    """The wires that have their turns so far, and the blocks that they make."""

    def __init__(self, ground: Ground, library: Mapping[str, list[str]], effort: int) -> None:
        self.turns: Turns = {}
        self.blocks: list[Subcircuit] = []
        self._ground = ground
        self._by_hand = {part.name for part in ground.parts}
        self._shapes = dict(library)
        self._budget = Budget(effort * _SEARCH_WORK)
        self._polish = effort * _POLISH_WORK

    def adopt_known_blocks(self, netlist: Netlist) -> None:
        """Take from the library the blocks of the circuits that are used as parts."""
        if not self._shapes:
            return
        for group, links in groups(netlist):
            for block in blocks(group, links):
                is_in_another = any(wire.source in self.turns for wire in block.netlist.wires)
                is_pinned_twice = len(self._by_hand & block.netlist.parts.keys()) > 1
                if block.shape in self._shapes and not is_in_another and not is_pinned_twice:
                    self._adopt(block)

    def lay_blocks(self, planar: Netlist) -> None:
        """Lay one block of each new shape, and copy it for the others of that shape."""
        unlaid = [
            block
            for block in blocks(planar, planar.ports.values())
            if self._by_hand.isdisjoint(block.netlist.parts) and self._unlaid(block.netlist)
        ]
        for block in unlaid:
            if len(block.netlist.wires) - len(block.netlist.parts) >= _MOST_CYCLES:
                raise NoRoomError(self._unlaid(block.netlist)[-1], "it is one of too many cycles")
        new_shapes = {block.shape for block in unlaid} - self._shapes.keys()
        self._polish //= max(1, len(new_shapes))
        for block in unlaid:
            if block.shape not in self._shapes:
                found = self._draft(block.netlist, Ground())
                self._shapes[block.shape] = [found[wire.source] for wire in block.netlist.wires]
            parts = block.netlist.parts.keys()
            self.blocks = [other for other in self.blocks if parts.isdisjoint(other.netlist.parts)]
            self._adopt(block)

    def join_blocks(self, anchored: Netlist, floating: Sequence[Netlist]) -> None:
        """Lay the wires that are left: between blocks, and round what is placed by hand."""
        if anchored.wires:
            self.turns |= self._draft(anchored, self._ground)
        for piece in floating:
            if self._unlaid(piece):
                self.turns |= self._draft(piece, Ground())

    def _unlaid(self, netlist: Netlist) -> list[Wire]:
        return [wire for wire in netlist.wires if wire.source not in self.turns]

    def _draft(self, netlist: Netlist, ground: Ground) -> Turns:
        return Draft(netlist, self.turns, ground, self._budget).lay(self._polish)

    def _adopt(self, block: Subcircuit) -> None:
        sources = (wire.source for wire in block.netlist.wires)
        self.turns.update(zip(sources, self._shapes[block.shape], strict=True))
        self.blocks.append(block)


def _split(planar: Netlist, ground: Ground) -> tuple[Netlist, list[Netlist]]:
    """All that is joined to a part placed by hand, and the connected pieces that are not."""
    by_hand = {part.name for part in ground.parts}
    pieces = components(replace(planar, wires=(*planar.wires, *ground.wires)))
    floating = [piece for piece in pieces if by_hand.isdisjoint(piece.parts)]
    loose = {name for piece in floating for name in piece.parts}
    anchored = planar.piece(
        (name for name in planar.parts if name not in loose),
        (wire for wire in planar.wires if wire.source.part not in loose),
        {name: end for name, end in planar.ports.items() if end.part not in loose},
    )
    return anchored, floating


def _cells_taken(ground: Ground, anchored: Netlist, turns: Turns) -> list[Cell]:
    """The track cells whose places are settled by what is placed by hand."""
    taken = [cell for track in ground.tracks for cell in track.cells]
    taken += (cell for part in ground.parts for cell in part.track)
    if anchored.wires:
        taken += _cells(anchored, turns, {part.name: part.placement for part in ground.parts})
    return taken


def _with_crossings(
    netlist: Netlist, attachments: Attachments, ground: Ground, turns: Turns
) -> Netlist:
    """The netlist made planar, with no crossing on a wire that has its `turns` already."""
    rigid = [wire for wire in netlist.wires if wire.source in turns]
    doubles = [end for end, double in attachments.locomotives.items() if double]
    fixed = {wire.source for wire in (*ground.wires, *rigid)}
    try:
        planar = planarise(with_rigid(netlist, [*ground.wires, *rigid]), doubles)
    except PentagridError:
        if rigid and not (ground.parts or ground.tracks):  # the blocks may be what is in the way
            raise NoRoomError(rigid[0], "a wire would have to cross its circuit") from None
        raise
    return replace(planar, wires=(*rigid, *(w for w in planar.wires if w.source not in fixed)))


def _cells(netlist: Netlist, turns: Turns, anchors: Mapping[str, Placement]) -> list[Cell]:
    built = assemble(netlist, turns, anchors)
    cells = [cell for track in built.tracks.values() for cell in track.cells]
    return cells + [cell for part in built.parts.values() for cell in part.track]


def _places(pieces: Sequence[Netlist], turns: Turns, taken: list[Cell]) -> dict[str, Placement]:
    """A place for the first part of each piece: the centre if it is free, else further out.

    Cells grow in number with their level, so the greatest is also the farthest.
    """
    places = {}
    spots: Iterator[Cell] | None = None
    for piece in pieces:
        first = next(iter(piece.parts))
        cells = _cells(piece, turns, {first: Placement()})
        if not taken:
            places[first] = Placement()
            taken = cells
            continue
        spots = spots or _spots(level(max(taken)), len(pieces))
        cell = next(spots)
        for _ in range(level(max(cells)) + _MARGIN):
            cell = sides(cell)[3]  # on down the tree, away from the other spots
        places[first] = Placement(cell)
    return places


def _spots(depth: int, needed: int) -> Iterator[Cell]:
    """Cells of one level, `depth` or more, whose subtrees lie well apart."""
    cell = cell_at(1, 1)
    for _ in range(max(depth, 2 * needed.bit_length())):
        cell = sides(cell)[1 if cell == 1 else 2]
    return count(cell, 4 * 5)


def _record(
    planar: Netlist, turns: Turns, places: dict[str, Placement], done: list[Subcircuit]
) -> Record:
    """The layout to save, with the wires of each block together."""
    wires: dict[End, Wire] = {}
    spans: dict[str, tuple[str, int, int]] = {}
    for block in done:
        spans.setdefault(block.shape, (block.shape, len(wires), len(block.netlist.wires)))
        wires |= {wire.source: wire for wire in block.netlist.wires}
    wires |= {wire.source: wire for wire in planar.wires}
    return Record(replace(planar, wires=tuple(wires.values())), turns, places, list(spans.values()))
