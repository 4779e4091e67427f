"""Lay a netlist cell by cell with no saved layout: crossings, then blocks, then what joins them."""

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
    """`library` has the turns of blocks by their shape. Raises NoRoomError."""
    for wire in netlist.wires:
        if wire.longest or wire.at_least > _LONGEST_ASKED:
            raise NoRoomError(wire, "it is to be too long to list")
    shapes = dict(library)
    turns: Turns = {}
    done: list[Subcircuit] = []

    def adopt(block: Subcircuit) -> None:
        sources = (wire.source for wire in block.netlist.wires)
        turns.update(zip(sources, shapes[block.shape], strict=True))
        done.append(block)

    placed = {part.name for part in ground.parts}
    for group, links in groups(netlist) if shapes else ():
        for block in blocks(group, links):
            inside = any(wire.source in turns for wire in block.netlist.wires)
            if (
                block.shape in shapes
                and not inside
                and len(placed & block.netlist.parts.keys()) < 2
            ):
                adopt(block)
    planar = _with_crossings(netlist, attachments, ground, turns)

    unlaid = [
        block
        for block in blocks(planar, planar.ports.values())
        if placed.isdisjoint(block.netlist.parts)
        and any(wire.source not in turns for wire in block.netlist.wires)
    ]
    for block in unlaid:
        unknown = [wire for wire in block.netlist.wires if wire.source not in turns]
        if len(block.netlist.wires) - len(block.netlist.parts) >= _MOST_CYCLES:
            raise NoRoomError(unknown[-1], "it is one of too many cycles")
    budget = Budget(effort * _SEARCH_WORK)
    polish = effort * _POLISH_WORK // max(1, len({block.shape for block in unlaid} - shapes.keys()))
    for block in unlaid:
        if block.shape not in shapes:
            found = Draft(block.netlist, turns, Ground(), budget).lay(polish)
            shapes[block.shape] = [found[wire.source] for wire in block.netlist.wires]
        done[:] = [b for b in done if block.netlist.parts.keys().isdisjoint(b.netlist.parts)]
        adopt(block)

    pieces = components(replace(planar, wires=(*planar.wires, *ground.wires)))
    floating = [piece for piece in pieces if placed.isdisjoint(piece.parts)]
    loose = {name for piece in floating for name in piece.parts}
    anchored = planar.piece(
        (name for name in planar.parts if name not in loose),
        (wire for wire in planar.wires if wire.source.part not in loose),
        {name: end for name, end in planar.ports.items() if end.part not in loose},
    )
    if anchored.wires:
        turns |= Draft(anchored, turns, ground, budget).lay(polish)
    for piece in floating:
        if any(wire.source not in turns for wire in piece.wires):
            turns |= Draft(piece, turns, Ground(), budget).lay(polish)
    if sum(map(len, turns.values())) > MAX_CELLS:
        raise NoRoomError(planar.wires[-1], "the circuit has too many cells to list")

    taken = [cell for track in ground.tracks for cell in track.cells]
    taken += (cell for part in ground.parts for cell in part.track)
    if anchored.wires:
        taken += _cells(anchored, turns, {part.name: part.placement for part in ground.parts})
    return _record(planar, turns, _places(floating, turns, taken), done)


def _with_crossings(
    netlist: Netlist, attachments: Attachments, ground: Ground, turns: Turns
) -> Netlist:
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
    wires: dict[End, Wire] = {}
    spans: dict[str, tuple[str, int, int]] = {}
    for block in done:
        spans.setdefault(block.shape, (block.shape, len(wires), len(block.netlist.wires)))
        wires |= {wire.source: wire for wire in block.netlist.wires}
    wires |= {wire.source: wire for wire in planar.wires}
    return Record(replace(planar, wires=tuple(wires.values())), turns, places, list(spans.values()))
