"""Which column and row each block of a graph has, and which way up each part is drawn.

None of this depends on sizes, or on which groups are open. So all the uses of a circuit are drawn
alike, and a box has its ports in the order that they have when it is open.
"""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import TypeAlias

from pentagrid.railway.netlist import End
from pentagrid.schematic.bodies import Body, Ports, box_body, part_body, ways_to_draw
from pentagrid.schematic.graph import MAX_BLOCKS, Block, Graph, Square
from pentagrid.schematic.order import Edge, squares_for

Squares: TypeAlias = dict[Block, Square]

_MOST_CUT = 3  # more wires than this from one band of columns to the next cannot be followed
_MOST_BANDS = 12


class Arrangement:
    """The squares in each group of a graph, worked out when they are first asked for."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._netlist = graph.subject.netlist
        self._squares: dict[Block, Squares] = {}
        self._pins: dict[Block, dict[End, str]] = {}
        self._ways: dict[str, list[Ports]] = {}
        self._bodies: dict[tuple[Block, Ports | None, int], Body] = {}

    def is_placed(self, group: Block) -> bool:
        """Whether the file says where blocks of this group stand."""
        return any(block.name in self.graph.subject.places for block in group.inner)

    def squares(self, group: Block) -> Squares:
        """The square of each block in a group: from the file, or else from the wiring."""
        if group not in self._squares:
            find = self._from_file if self.is_placed(group) else self._from_wiring
            self._squares[group] = find(group)
        return self._squares[group]

    def pins(self, box: Block) -> dict[End, str]:
        """The ports of a group or of a part without a symbol, from the top, with their names."""
        if box not in self._pins:
            pins = self.graph.pins_of(box)
            if 0 < len(box.inner) <= MAX_BLOCKS:
                pins = dict(sorted(pins.items(), key=lambda pin: self._height(box, pin[0])))
            self._pins[box] = pins
        return self._pins[box]

    def body(self, block: Block, squares: Squares, radius: int) -> Body:
        """A part with room for a disc of `radius`, or a closed group, among these squares."""
        way = self._way(block, squares)
        if (block, way, radius) not in self._bodies:
            if way:
                body = part_body(block, self.graph, way, radius)
            else:
                body = box_body(block, self.graph, self.pins(block))
            self._bodies[block, way, radius] = body
        return self._bodies[block, way, radius]

    def ways(self, part: str) -> list[Ports]:
        """The ways to draw a part. A box has none."""
        if part not in self._ways:
            self._ways[part] = ways_to_draw(self._netlist, part)
        return self._ways[part]

    def ways_among(self, squares: Squares) -> dict[str, int]:
        """Which of its `ways` each part in some squares is drawn in."""
        chosen = {block.name: self._way(block, squares) for block in squares}
        return {name: self.ways(name).index(way) for name, way in chosen.items() if way}

    def _way(self, block: Block, squares: Squares) -> Ports | None:
        """The way to draw a part that suits its neighbours in these squares; None for a box."""
        ways = self.ways(block.name) if block.is_part else []
        if len(ways) < 2:
            return ways[0] if ways else None
        kept = self.graph.subject.ways.get(block.name, len(ways))
        if kept < len(ways):
            return ways[kept]
        square_of = {part: square for other, square in squares.items() for part in other.parts}
        return min(ways, key=lambda way: self._misfit(way, square_of))

    def branches(self, block: Block, end: End) -> bool:
        """Whether a port of a block is sure to be drawn above or below its part."""
        if block.is_part or not 0 < len(block.inner) <= MAX_BLOCKS:
            return block.is_part and self._aside(end) != 0
        holder = next(inner for inner in block.inner if end.part in inner.parts)
        way = self._way(holder, self.squares(block))
        return way.height(end) != 0 if way else self.branches(holder, end)

    def in_bands(self, group: Block) -> Iterator[tuple[int, Squares]]:
        """The squares broken into two bands of columns, then into more; each after that number."""
        squares = self.squares(group)
        count = 1 + max(column for column, _ in squares.values())
        links = self.graph.links_among(group.inner)
        spans = [sorted((squares[source][0], squares[target][0])) for source, target, _ in links]
        cuts = {k: sum(low < k <= high for low, high in spans) for k in range(1, count)}
        seams = [column for column, cut in cuts.items() if cut <= _MOST_CUT]
        for bands in range(2, min(len(seams) + 1, _MOST_BANDS) + 1):
            wanted = (ceil(count * k / bands) for k in range(1, bands))
            # A break is worth moving by a column to cut one wire less.
            starts = sorted({min(seams, key=lambda at: abs(at - x) + cuts[at]) for x in wanted})
            yield len(starts) + 1, _stacked(squares, [0, *starts], [*starts, count])

    def _from_file(self, group: Block) -> Squares:
        """A block that has no place, or has another's, goes below the rest."""
        places = self.graph.subject.places
        given = {block: places[block.name] for block in group.inner if block.name in places}
        columns = max(4, *(column + 1 for column, _ in given.values()))
        below = 1 + max(row for _, row in given.values())
        squares: Squares = {}
        strays = 0
        for block in group.inner:
            if block in given and given[block] not in squares.values():
                squares[block] = given[block]
            else:
                squares[block] = strays % columns, below + strays // columns
                strays += 1
        return squares

    def _from_wiring(self, group: Block) -> Squares:
        heights: dict[End, int] = {}
        for block in group.inner:
            ways = self.ways(block.name) if block.is_part else []
            if ways:
                heights |= {end: ways[0].height(end) for end in self._netlist.ends(block.name)}
            else:
                heights |= {end: k for k, end in enumerate(self.pins(block))}
        number = {block: k for k, block in enumerate(group.inner)}
        edges = []
        for source, target, link in self.graph.links_among(group.inner):
            out, entry = link.ends
            is_aside = self.branches(source, out) or self.branches(target, entry)
            weight = 1 if is_aside else 4
            edges.append(Edge(number[source], heights[out], number[target], heights[entry], weight))
        return dict(zip(group.inner, squares_for(len(number), tuple(sorted(edges))), strict=True))

    def _height(self, group: Block, end: End) -> tuple[int, int]:
        """How low a port lies in a group: the row of its block, and then its height on that."""
        squares = self.squares(group)
        block = next(block for block in group.inner if end.part in block.parts)
        way = self._way(block, squares)
        if way:
            return squares[block][1], way.height(end)
        return squares[block][1], [*self.pins(block), end].index(end)

    def _misfit(self, way: Ports, square_of: Mapping[str, Square]) -> int:
        """How badly a way to draw a part suits the places of the blocks that it is wired to."""
        column, row = square_of[way.entry.part]
        total = 0
        for end in (way.entry, way.exit, *way.others):
            link = self.graph.link_at.get(end)
            mate = link and (link.target if end == link.source else link.source)
            if not mate or mate.part not in square_of:
                continue
            mate_column, mate_row = square_of[mate.part]
            mate_height = max(-1, min(mate_row - row, 1)) or self._aside(mate)
            total += 2 * abs(mate_height - way.height(end))
            is_behind = mate_column <= column if end == way.exit else mate_column >= column
            if is_behind and not way.height(end):
                total += 9 if mate.part == end.part else 3
        return total

    def _aside(self, end: End) -> int:
        """-1 or 1 if a port is above or below its part however that is drawn, and otherwise 0."""
        ways = self.ways(end.part)
        return ways[0].height(end) if len(ways) == 1 else 0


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
