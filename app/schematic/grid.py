"""The plan of a circuit: its blocks in columns and rows, and its wires between them.

Each level of the circuit is a table. A block has a square in it, which `arrangement.py` gives,
and a column is as wide as its widest block. So blocks never overlap, wherever they are put and
however many groups are open. An open group is a frame round a table of its own. The wires are
then routed through all the levels at once.

An edit moves as little as it can: no column or row shrinks, and the parts and wires that it does
not touch are drawn as they were.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil
from typing import NamedTuple

from pentagrid.railway.netlist import End
from pentagrid.schematic.arrangement import Arrangement, Squares
from pentagrid.schematic.bodies import CLEARANCE, PART_ROOM, Body, Pin
from pentagrid.schematic.graph import MAX_BLOCKS, Block, Graph, PartGroup, Square, Subject
from pentagrid.schematic.gutters import GUTTER, through_gutters
from pentagrid.schematic.plan import (
    MARGIN,
    PITCH,
    RADIUS,
    Area,
    Caption,
    Line,
    Plan,
    Route,
    Ruling,
    Symbol,
    shortened,
    straightened,
    text_width,
)
from pentagrid.schematic.routing import Router

_ROUND_DISCS = 3  # more pitches of gap, in which wires bend round to their ports
_GAPS = (2, 3, 5, 8, 13)  # between columns and between rows, in pitches, as wires need more room


@dataclass(frozen=True)
class _Table:
    """The blocks of one level. Points are measured from the level's own origin."""

    squares: Squares
    #: The body of each block, or its own table if it is open; and where its origin lies.
    contents: dict[Block, "Body | _Table"]
    origins: dict[Block, complex]
    #: The lines of the lattice that the blocks reach to.
    room: Area
    ruling: Ruling
    #: The room that is set aside in each square, measured from the origin of its block.
    rooms: dict[Square, Area]
    #: How many times a row of blocks has been broken, at this level and inside it.
    breaks: int


class _Placed(NamedTuple):
    body: Body
    at: complex


@dataclass(frozen=True)
class Grid:
    """A graph with `depth` levels of groups open, and room for a disc of `radius` at each part.

    A level that the file gives no places is broken into bands, like lines of text, so as to be no
    wider than `width`.
    """

    arrangement: Arrangement
    depth: int
    radius: int = RADIUS
    width: float = float("inf")
    gap: int = field(default=_GAPS[0], compare=False)
    #: From before an edit: the rooms of the outermost squares, and each exit's wire between tips.
    rooms: Mapping[Square, Area] = field(default_factory=dict, compare=False)
    wires: Mapping[End, Line] = field(default_factory=dict, compare=False)

    @property
    def graph(self) -> Graph:
        """The blocks and the links."""
        return self.arrangement.graph

    @property
    def rough_size(self) -> complex:
        """About the size of the plan, found without routing the wires."""
        return self._whole.room.size + 2 * MARGIN * (1 + 1j)

    @property
    def breaks(self) -> int:
        """How many times a row has been broken for the sake of the width."""
        return self._whole.breaks

    def edited(self, subject: Subject, keeps_room: bool) -> "Grid":
        """The grid of a changed subject, as like this one as can be.

        If it `keeps_room`, its columns and rows are at least as large as these.
        """
        graph = Graph(subject)
        root = self.graph.root
        squares = self._whole.squares
        unmoved = {
            b for b, square in squares.items() if subject.places.get(b.name, square) == square
        }
        ways = {block.name: self.arrangement.way(block, root, squares) for block in unmoved}
        arrangement = Arrangement(graph, {name: way for name, way in ways.items() if way})
        is_crowded = graph.is_large or len(list(graph.root.shown(self.depth))) > MAX_BLOCKS
        if self.depth and is_crowded:
            return Grid(arrangement, graph.depth_for(MAX_BLOCKS), self.radius)
        return Grid(
            arrangement,
            self.depth,
            self.radius,
            self.width,
            self.plan.ruling.gap if self.plan.ruling.gap in _GAPS else self.gap,
            self._whole.rooms if keeps_room else {},
            {} if graph.is_large else self._wires_among(unmoved),
        )

    def _wires_among(self, blocks: set[Block]) -> dict[End, Line]:
        """The line of each wire that has both its ends in some of the outermost blocks."""
        holders = self.graph.root.holders
        wires = {}
        for route in self.plan.routes:
            ends = route.link.ends if route.link else []
            if len(ends) == 2 and all(holders[end.part] in blocks for end in ends):
                start, stop = (self.plan.pins[end] for end in ends)
                wires[ends[0]] = straightened([start, *route.corners[1:-1], stop])
        return wires

    @cached_property
    def plan(self) -> Plan:
        """The whole diagram. If wires cannot keep apart, the gaps are widened until they can."""
        placed, frames = self._laid_out(self._whole, 0j)
        symbols = [body.symbol.moved(at) for body, at in placed]
        notes = [note.moved(at) for body, at in placed for note in body.notes]
        probes = [
            (Area(tick.low + at, tick.high + at), caption.moved(at))
            for body, at in placed
            for tick, caption in body.probes
        ]
        pins = {end: pin.moved(at) for body, at in placed for end, pin in body.pins.items()}
        links = [link for link in self.graph.links if all(end in pins for end in link.ends)]
        wires = [link for link in links if link.source and link.target]
        pairs = [(pins[link.ends[0]], pins[link.ends[1]]) for link in wires]
        free = {link.ends[0]: link for link in links if len(link.ends) == 1}
        lines: list[Line] | None
        if self.graph.is_large:
            lines = through_gutters(pairs, self._whole.ruling)
        else:
            captions = [one.caption for one in (*symbols, *frames)]
            captions += [*notes, *(caption for _, caption in probes)]
            solids = [symbol.area.grown(2) for symbol in symbols]
            solids += [caption.area.grown(CLEARANCE) for caption in captions]
            solids += [Area.around(pin.edge, pin.tip) for pin in pins.values()]
            outside = self._whole.room.grown(PITCH * (4 + len(wires) // 4))
            router = Router(outside, solids, [frame.area for frame in frames])
            earlier = [self.wires.get(link.ends[0], ()) for link in wires]
            lines = router.route(pairs, earlier, insist=self.gap == _GAPS[-1])
            notes += self._names_of_free_ports({end: pins[end] for end in free}, router, captions)
        if lines is None:
            gap = self.gap if self.wires else _GAPS[_GAPS.index(self.gap) + 1]
            return replace(self, gap=gap, wires={}).plan
        routes = [Route(link, line) for link, line in zip(wires, lines, strict=True)]
        for end, link in free.items():
            edge, tip, _ = pins[end]
            routes.append(Route(link, (edge, tip) if link.source else (tip, edge)))
        return Plan(
            0j,
            tuple(symbols),
            tuple(routes),
            tuple(probes),
            tuple(notes),
            tuple(frames),
            {end: pin.tip for end, pin in pins.items()},
            {block.name: square for block, square in self._whole.squares.items()},
            self._whole.ruling,
        ).cropped()

    @cached_property
    def _whole(self) -> _Table:
        return self._table(self.graph.root, self.depth, self.width)

    def _table(self, group: Block, depth: int, width: float) -> _Table:
        """The table of a group's blocks, with `depth` levels open inside it."""
        table = self._filled(group, self.arrangement.squares(group), depth, width)
        if table.room.size.real <= width or self.arrangement.is_placed(group):
            return table
        tables = [table]
        for bands, broken in self.arrangement.in_bands(group):
            if tables[-1].room.size.real <= width:
                break
            other = self._filled(group, broken, depth, width, table)
            tables.append(replace(other, breaks=other.breaks + bands - 1))
        return min(tables, key=lambda table: table.room.size.real)

    def _filled(
        self,
        group: Block,
        squares: Squares,
        depth: int,
        width: float,
        earlier: _Table | None = None,
    ) -> _Table:
        """The table with these squares. The open groups are taken from an `earlier` one, if any."""
        contents: dict[Block, Body | _Table] = {}
        for block in group.inner:
            if not (depth and block.inner):
                way = self.arrangement.way(block, group, squares)
                contents[block] = self.arrangement.body(block, way, self.radius)
            elif earlier:
                contents[block] = earlier.contents[block]
            else:
                contents[block] = self._table(block, depth - 1, width - 2 * PITCH)
        rooms = {squares[block]: _room(block, content) for block, content in contents.items()}
        aside = dict(self.rooms) if group is self.graph.root else {}
        aside |= {at: Area.around(*room, *aside.get(at, ())) for at, room in rooms.items()}
        gap = GUTTER if self.graph.is_large else self.gap
        between = PITCH * (
            gap if self.radius == RADIUS or self.graph.is_large else gap + _ROUND_DISCS
        )
        xs, lefts = _lines([(at[0], a.real, b.real) for at, (a, b) in aside.items()], between)
        ys, tops = _lines([(at[1], a.imag, b.imag) for at, (a, b) in aside.items()], between)
        origins = {block: complex(xs[column], ys[row]) for block, (column, row) in squares.items()}
        corners = [at + corner for block, at in origins.items() for corner in rooms[squares[block]]]
        breaks = sum(inner.breaks for inner in contents.values() if isinstance(inner, _Table))
        ruling = Ruling(lefts, tops, (min(xs), min(ys)), gap)
        table = _Table(squares, contents, origins, Area.around(*corners), ruling, aside, breaks)
        if group is self.graph.root:
            return table
        # A frame is level with the first wire that runs straight into it.
        entries = filter(self.graph.subject.netlist.is_entry, self.arrangement.pins(group))
        entries = filter(lambda end: not self.arrangement.branches(group, end), entries)
        fed = (group.holders[end.part] for end in entries)
        level = origins[next(fed, group.inner[0])].imag
        return _with_origin(table, complex(xs[min(xs)], level))

    def _laid_out(self, table: _Table, origin: complex) -> tuple[list[_Placed], list[Symbol]]:
        """The bodies and the frames in a table whose origin lies at a point."""
        placed = []
        frames = []
        for block, content in table.contents.items():
            at = origin + table.origins[block]
            if isinstance(content, Body):
                placed.append(_Placed(content, at))
                continue
            area = _room(block, content)
            caption = Caption(shortened(block.label), area.low + PITCH, "left")
            whole = PartGroup(block.name, "group", block.parts)
            frames.append(Symbol(whole, area.centre, area.size, caption).moved(at))
            inner_placed, inner_frames = self._laid_out(content, at)
            placed += inner_placed
            frames += inner_frames
        return placed, frames

    def _names_of_free_ports(
        self, pins: Mapping[End, Pin], router: Router, captions: list[Caption]
    ) -> list[Caption]:
        """Those that there happens to be room for. Were room kept, wiring would move things."""
        graph = self.graph
        if graph.subject.labels:  # the scenario has its own words for things
            return []
        outer = graph.subject.ports_of(graph.subject.within).values()
        parts = {
            block.name for block in graph.root.shown(self.depth) if self.arrangement.ways(block)
        }
        notes: list[Caption] = []
        for end, pin in pins.items():
            if end.part not in parts or end in graph.probes or end in outer or end.port == "in":
                continue
            note = pin.label(shortened(end.port))
            area = note.area.grown(CLEARANCE)
            if router.is_clear(area) and not any(note.area.meets(c.area) for c in captions + notes):
                notes.append(note)
        return notes


def _room(block: Block, content: Body | _Table) -> Area:
    """The outermost lines of the lattice that a block takes up, or that its frame runs on."""
    if isinstance(content, Body):
        return content.room
    low, high = content.room.grown(PITCH)
    title = PITCH * (2 + ceil(text_width(shortened(block.label)) / PITCH))
    return Area.around(low, high, low + title)


def _lines(
    spans: list[tuple[int, float, float]], gap: int
) -> tuple[dict[int, float], tuple[float, ...]]:
    """The axis of each column, and the lines between the columns; or the same for rows.

    A span is a block's column, and how far it reaches before its axis and after it.
    """
    reaches = defaultdict[int, list[float]](list)
    for index, before, after in spans:
        reaches[index] += [before, after]
    axes = {}
    edges = [-gap / 2]
    for index in range(min(reaches), max(reaches) + 1):
        reach = reaches.get(index, [PART_ROOM.low.real, PART_ROOM.high.real])
        axes[index] = edges[-1] + gap / 2 - min(reach)
        edges.append(axes[index] + max(reach) + gap / 2)
    return axes, tuple(edges)


def _with_origin(table: _Table, origin: complex) -> _Table:
    origins = {block: at - origin for block, at in table.origins.items()}
    return replace(table, origins=origins, room=Area(*(at - origin for at in table.room)))
