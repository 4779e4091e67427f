"""Which column and row each block of a graph has, and which way up each part is drawn.

None of this depends on sizes, or on which groups are open. So all the uses of a circuit are drawn
alike, and a box has its ports in the order that they have when it is open.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial
from math import ceil, isqrt
from typing import TypeAlias

from pentagrid.railway.netlist import End
from pentagrid.schematic.bodies import Ports, box_body, part_body, ways_to_draw
from pentagrid.schematic.graph import Block, Graph, Square
from pentagrid.schematic.order import Edge, squares_for
from pentagrid.schematic.plan import Plan

Squares: TypeAlias = dict[Block, Square]

_MOST_CUT = 3  # more wires than this from one band of columns to the next cannot be followed
_MOST_BANDS = 12


class Arrangement:
    """The squares in each group of a graph, worked out when they are first asked for."""

    def __init__(self, graph: Graph, kept: Mapping[str, Ports | None] | None = None) -> None:
        """Parts turn to suit their wires, but for those whose ways are to be `kept`."""
        self.graph = graph
        self._kept = kept or {}
        self._netlist = graph.subject.netlist
        self._squares: dict[Block, Squares] = {}
        self._pins: dict[Block, dict[End, str]] = {}
        self._ways_of = cache(partial(ways_to_draw, self._netlist))
        self._bodies: dict[tuple[Block, Ports | None, int], Plan] = {}

    def is_placed(self, group: Block) -> bool:
        """Whether the file says where blocks of this group stand."""
        return any(block.name in self.graph.subject.places for block in group.inner)

    def squares(self, group: Block) -> Squares:
        """The square of each block in a group: from the file, or else from the wiring."""
        if group not in self._squares:
            is_plain = self.is_placed(group) or self.graph.has_too_many(group)
            find = self._from_file if is_plain else self._from_wiring
            self._squares[group] = find(group)
        return self._squares[group]

    def pins(self, box: Block) -> dict[End, str]:
        """The ports of a group or of a part without a symbol, from the top, with their names."""
        if box not in self._pins:
            pins = self.graph.pins_of(box)
            if box.inner and not self.graph.is_large:
                pins = dict(sorted(pins.items(), key=lambda pin: self._height(box, pin[0])))
            self._pins[box] = pins
        return self._pins[box]

    def body(self, block: Block, way: Ports | None, radius: int) -> Plan:
        """A part, drawn in some way with room for a disc of `radius`; or with no way, a box."""
        if (block, way, radius) not in self._bodies:
            if way:
                body = part_body(block, self.graph, way, radius)
            else:
                body = box_body(block, self.graph, self.pins(block))
            self._bodies[block, way, radius] = body
        return self._bodies[block, way, radius]

    def ways(self, block: Block) -> list[Ports]:
        """The ways to draw a part. A box has none."""
        return self._ways_of(block.name) if block.is_part else []

    def way(self, block: Block, group: Block, squares: Squares) -> Ports | None:
        """The way to draw a part that suits its neighbours in a group's squares; None for a box."""
        ways = self.ways(block)
        if len(ways) < 2:
            return ways[0] if ways else None
        if self._kept.get(block.name) in ways:
            return self._kept[block.name]
        return min(ways, key=lambda way: self._misfit(way, group, squares))

    def branches(self, block: Block, end: End) -> bool:
        """Whether a port of a block is sure to be drawn above or below its part."""
        if block.is_part:
            return self._aside(end) != 0
        holder = block.holders[end.part]
        way = self.way(holder, block, self.squares(block))
        return way.height(end) != 0 if way else self.branches(holder, end)

    def in_bands(self, group: Block) -> Iterator[tuple[int, Squares]]:
        """The squares broken into two bands of columns, then into more; each after that number."""
        squares = self.squares(group)
        count = 1 + max(column for column, _ in squares.values())
        links = self.graph.links_in(group)
        spans = [sorted((squares[source][0], squares[target][0])) for source, target, _ in links]
        cuts = {k: sum(low < k <= high for low, high in spans) for k in range(1, count)}
        seams = [column for column, cut in cuts.items() if cut <= _MOST_CUT]
        for bands in range(2, min(len(seams) + 1, _MOST_BANDS) + 1):
            wanted = (ceil(count * k / bands) for k in range(1, bands))
            # A break is worth moving by a column to cut one wire less.
            starts = sorted({min(seams, key=lambda at: abs(at - x) + cuts[at]) for x in wanted})
            yield len(starts) + 1, _stacked(squares, [0, *starts], [*starts, count])

    def _from_file(self, group: Block) -> Squares:
        """A block that has no place, or has another's, goes in rows below the rest."""
        places = self.graph.subject.places
        given = [block for block in group.inner if block.name in places]
        owners = {places[block.name]: block for block in reversed(given)}
        squares = {block: square for square, block in owners.items()}
        columns = row_length(owners, len(group.inner))
        below = 1 + max((row for _, row in owners), default=-1)
        strays = [block for block in group.inner if block not in squares]
        squares |= {block: (k % columns, below + k // columns) for k, block in enumerate(strays)}
        return {block: squares[block] for block in group.inner}

    def _from_wiring(self, group: Block) -> Squares:
        number = {block: k for k, block in enumerate(group.inner)}
        heights: dict[End, int] = {}
        for block in group.inner:
            ways = self.ways(block)
            if ways:
                heights |= {end: ways[0].height(end) for end in self._netlist.ends(block.name)}
            else:
                heights |= {end: k for k, end in enumerate(self.pins(block))}
        edges = []
        for source, target, link in self.graph.links_in(group):
            out, entry = link.ends
            is_aside = self.branches(source, out) or self.branches(target, entry)
            weight = 1 if is_aside else 4
            edges.append(Edge(number[source], heights[out], number[target], heights[entry], weight))
        return dict(zip(group.inner, squares_for(len(number), tuple(sorted(edges))), strict=True))

    def _height(self, group: Block, end: End) -> tuple[int, int]:
        """How low a port lies in a group: the row of its block, and then its height on that."""
        squares = self.squares(group)
        block = group.holders[end.part]
        way = self.way(block, group, squares)
        if way:
            return squares[block][1], way.height(end)
        return squares[block][1], [*self.pins(block), end].index(end)

    def _misfit(self, way: Ports, group: Block, squares: Squares) -> int:
        """How badly a way to draw a part suits the places of the blocks that it is wired to."""
        column, row = squares[group.holders[way.entry.part]]
        total = 0
        for end in (way.entry, way.exit, *way.others):
            link = self.graph.link_at.get(end)
            mate = link and (link.target if end == link.source else link.source)
            if not mate or mate.part not in group.holders:
                continue
            mate_column, mate_row = squares[group.holders[mate.part]]
            mate_height = max(-1, min(mate_row - row, 1)) or self._aside(mate)
            total += 2 * abs(mate_height - way.height(end))
            is_behind = mate_column <= column if end == way.exit else mate_column >= column
            if is_behind and not way.height(end):
                total += 9 if mate.part == end.part else 3
        return total

    def _aside(self, end: End) -> int:
        """-1 or 1 if a port is above or below its part however that is drawn, and otherwise 0."""
        ways = self._ways_of(end.part)
        return ways[0].height(end) if len(ways) == 1 else 0


def row_length(taken: Iterable[Square], count: int) -> int:
    """How many of `count` boxes go in a row, given the squares that some of them have."""
    return max(4, isqrt(count), *(column + 1 for column, _ in taken))


def _stacked(squares: Squares, starts: list[int], stops: list[int]) -> Squares:
    """Each band of columns, from a start up to a stop, under the band before it."""
    stacked = {}
    top = 0
    for start, stop in zip(starts, stops, strict=True):
        band = {block: square for block, square in squares.items() if start <= square[0] < stop}
        rows = sorted({row for _, row in band.values()})
        for block, (column, row) in band.items():
            stacked[block] = column - start, top + rows.index(row)
        top += len(rows)
    return stacked
