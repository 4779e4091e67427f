"""The plan of a circuit: its blocks in columns and rows, and its wires between them.

Each level of the circuit is a table. A block has a square in it, which `arrangement.py` gives,
and a column is as wide as its widest block. So blocks never overlap, wherever they are put and
however many groups are open. An open group is a frame round a table of its own. The wires are
then routed through all the levels at once.

An edit moves as little as it can: no column or row shrinks, and the parts and wires that it does
not touch are drawn as they were.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, floor

from pentagrid.railway.netlist import End
from pentagrid.schematic.arrangement import Arrangement, Squares
from pentagrid.schematic.bodies import counter_boxes, port_label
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

_PART_ROOM = Area(0j, 0j).grown(2 * PITCH)  # the least that a block takes
_CLEARANCE = 3  # between a name and a wire
_ROUND_DISCS = 3  # more pitches of gap, in which wires bend round to their ports
_GAPS = (2, 3, 5, 8, 13)  # between columns and between rows, in pitches, as wires need more room


@dataclass(frozen=True)
class _Table:
    """The blocks of one level. Points are measured from the level's own origin."""

    squares: Squares
    #: The body of each block, or its own table if it is open; and where its origin lies.
    contents: dict[Block, "Plan | _Table"]
    origins: dict[Block, complex]
    #: The lines of the lattice that the blocks reach to.
    room: Area
    ruling: Ruling
    #: The room that is set aside in each square, measured from the origin of its block.
    rooms: dict[Square, Area]
    #: How many times a row of blocks has been broken, at this level and inside it.
    breaks: int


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

    @cached_property
    def plan(self) -> Plan:
        """The whole diagram, with just a margin round it."""
        grid, plan = self._wired
        corner = complex(plan.area.low.real, plan.area.high.imag + PITCH)
        counters = counter_boxes(self.graph.subject.counters, corner)
        plan = replace(plan, symbols=(*plan.symbols, *counters))
        whole = plan.area.grown(MARGIN)
        by = -complex(round(whole.low.real), round(whole.low.imag))
        squares = {block.name: square for block, square in grid._whole.squares.items()}
        ruling = grid._whole.ruling._replace(origin=by)
        return replace(plan.moved(by), size=whole.size, squares=squares, ruling=ruling)

    def edited(self, subject: Subject, keeps_room: bool) -> "Grid":
        """The grid of a changed subject, as like this one as can be.

        If it `keeps_room`, its columns and rows are at least as large as these.
        """
        grid, plan = self._wired
        root = self.graph.root
        squares = grid._whole.squares
        unmoved = {one for one, at in squares.items() if subject.places.get(one.name, at) == at}
        ways = {block.name: self.arrangement.way(block, root, squares) for block in unmoved}
        graph = Graph(subject)
        arrangement = Arrangement(graph, ways)
        if self.depth and (graph.is_large or len([*graph.root.shown(self.depth)]) > MAX_BLOCKS):
            return Grid(arrangement, graph.depth_for(MAX_BLOCKS), self.radius)
        wires = {}
        for route in () if graph.is_large else plan.routes:
            ends = route.link.ends if route.link else []
            if len(ends) == 2 and all(root.holders[end.part] in unmoved for end in ends):
                start, stop = (plan.pins[end].tip for end in ends)
                wires[ends[0]] = straightened([start, *route.corners[1:-1], stop])
        rooms = grid._whole.rooms if keeps_room else {}
        return replace(grid, arrangement=arrangement, rooms=rooms, wires=wires)

    @cached_property
    def _wired(self) -> tuple["Grid", Plan]:
        """A grid like this one whose gaps are wide enough to keep wires apart, and its plan."""
        plan = Plan.joined(list(_pieces(self._whole, 0j)))
        pins = plan.pins
        links = [link for link in self.graph.links if all(end in pins for end in link.ends)]
        wires = [link for link in links if link.source and link.target]
        pairs = [(pins[link.ends[0]], pins[link.ends[1]]) for link in wires]
        free = {link.ends[0]: link for link in links if len(link.ends) == 1}
        lines: list[Line] | None
        if self.graph.is_large:
            lines = through_gutters(pairs, self._whole.ruling)
        else:
            solids = [symbol.area.grown(2) for symbol in plan.symbols]
            solids += [caption.area.grown(_CLEARANCE) for caption in plan.captions]
            solids += [Area.around(pin.edge, pin.tip) for pin in pins.values()]
            outside = self._whole.room.grown(PITCH * (4 + len(wires) // 4))
            router = Router(outside, solids, [frame.area for frame in plan.frames])
            earlier = [self.wires.get(link.ends[0], ()) for link in wires]
            lines = router.route(pairs, earlier, insist=self.gap == _GAPS[-1])
            plan = self._with_names_of(list(free), plan, router)
        if lines is None:
            gap = self.gap if self.wires else _GAPS[_GAPS.index(self.gap) + 1]
            return replace(self, gap=gap, wires={})._wired
        routes = [Route(link, line) for link, line in zip(wires, lines, strict=True)]
        for end, link in free.items():
            edge, tip, _ = pins[end]
            routes.append(Route(link, (edge, tip) if link.source else (tip, edge)))
        return self, replace(plan, routes=tuple(routes))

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
        contents: dict[Block, Plan | _Table] = {}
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
        gap = self.gap if self.radius == RADIUS else self.gap + _ROUND_DISCS
        between = PITCH * (GUTTER if self.graph.is_large else gap)
        xs, lefts = _lines([(at[0], a.real, b.real) for at, (a, b) in aside.items()], between)
        ys, tops = _lines([(at[1], a.imag, b.imag) for at, (a, b) in aside.items()], between)
        origins = {block: complex(xs[column], ys[row]) for block, (column, row) in squares.items()}
        corners = [at + corner for block, at in origins.items() for corner in rooms[squares[block]]]
        breaks = sum(inner.breaks for inner in contents.values() if isinstance(inner, _Table))
        ruling = Ruling(lefts, tops, (min(xs), min(ys)))
        table = _Table(squares, contents, origins, Area.around(*corners), ruling, aside, breaks)
        if group is self.graph.root:
            return table
        # A frame is level with the first wire that runs straight into it.
        entries = filter(self.graph.subject.netlist.is_entry, self.arrangement.pins(group))
        entries = filter(lambda end: not self.arrangement.branches(group, end), entries)
        fed = (group.holders[end.part] for end in entries)
        level = origins[next(fed, group.inner[0])].imag
        origin = complex(min(at.real for at in origins.values()), level)
        origins = {block: at - origin for block, at in origins.items()}
        return replace(table, origins=origins, room=table.room.moved(-origin))

    def _with_names_of(self, free: list[End], plan: Plan, router: Router) -> Plan:
        """Name the free ports that there is room to. Were room kept, wiring would move things."""
        subject = self.graph.subject
        if subject.labels:  # the scenario has its own words for things
            return plan
        named = {*self.graph.probes, *subject.ports_of(subject.within).values()}
        parts = {symbol.block.name for symbol in plan.symbols if symbol.branch}
        taken = [caption.area for caption in plan.captions]
        taken += [symbol.area for symbol in plan.symbols]
        notes = list(plan.notes)
        for end in free:
            name = port_label(end.port)
            if end.part not in parts or end in named or not name:
                continue
            for note in (plan.pins[end].label(name), plan.pins[end].label_beyond(name)):
                is_free = not any(map(note.area.meets, taken))
                if is_free and router.is_clear(note.area.grown(_CLEARANCE)):
                    notes.append(note)
                    taken.append(note.area)
                    break
        return replace(plan, notes=tuple(notes))


def _pieces(table: _Table, origin: complex) -> Iterator[Plan]:
    """The bodies and the frames in a table whose origin lies at a point."""
    for block, content in table.contents.items():
        at = origin + table.origins[block]
        if isinstance(content, Plan):
            yield content.moved(at)
        else:
            area = _room(block, content).moved(at)
            caption = Caption(shortened(block.label), area.low + PITCH, "left")
            whole = PartGroup(block.name, "group", block.parts)
            yield Plan(frames=(Symbol(whole, area.centre, area.size, caption),))
            yield from _pieces(content, at)


def _room(block: Block, content: Plan | _Table) -> Area:
    """The outermost lines of the lattice that a block takes up, or that its frame runs on."""
    if isinstance(content, Plan):
        low, high = Area.around(*_PART_ROOM, *content.area.grown(_CLEARANCE))
        low = complex(ceil(low.real / PITCH), ceil(low.imag / PITCH))
        high = complex(floor(high.real / PITCH), floor(high.imag / PITCH))
        return Area(PITCH * low, PITCH * high)
    low, high = content.room.grown(PITCH)
    title = PITCH * (2 + ceil(text_width(shortened(block.label)) / PITCH))
    return Area.around(low, high, low + title)


def _lines(
    spans: list[tuple[int, float, float]], gap: int
) -> tuple[dict[int, float], tuple[float, ...]]:
    """The axis of each column, and the lines between the columns; or the same for rows.

    A span is a block's column, and how far it reaches before its axis and after it.
    All are measured from the axis of column 0.
    """
    reaches = defaultdict[int, list[float]](list)
    for index, before, after in spans:
        reaches[index] += [before, after]
    axes = {}
    edges = [-gap / 2]
    for index in range(min(0, *reaches), max(0, *reaches) + 1):
        reach = reaches.get(index, [_PART_ROOM.low.real, _PART_ROOM.high.real])
        axes[index] = edges[-1] + gap / 2 - min(reach)
        edges.append(axes[index] + max(reach) + gap / 2)
    return {k: at - axes[0] for k, at in axes.items()}, tuple(at - axes[0] for at in edges)
