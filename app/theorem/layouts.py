"""What the layout lays: only shapes that are among the cases, the same in every unit, with cycles.

>>> from pentagrid.scenario.read.programs import unit_of
>>> cycle_in(unit_of("compact")).cells > 10**15
True
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import networkx

from pentagrid.geometry.cells import Cell, neighbours
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.placement import Placement
from pentagrid.geometry.rings import is_corner
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.rings.atlas import ROOT, TOP, Atlas, Home, Unit
from pentagrid.layout.rings.block import RingBlock
from pentagrid.layout.rings.cases.recording import CaseFailedError
from pentagrid.layout.rings.cases.tiles import DIGITS_SEEN, line_starts
from pentagrid.layout.rings.cases.tracks import CORNERS, corner_digits
from pentagrid.layout.rings.lines import Arc, Line, Ray, Stretch, backwards, zigzag
from pentagrid.layout.rings.railway import RingRailway
from pentagrid.layout.rings.tiles import STEPPED
from pentagrid.railway.kit import PartKind
from pentagrid.railway.netlist import Attachments, End, Netlist, Wire
from pentagrid.theorem.any_layout import SHORT_CELLS

_SHOWN = 10  # side-steps round the cell of a failure, within which its scenario has the layout


class UnitCycle(NamedTuple):
    """A closed chain of track cells in a unit: an arc, and the way back through some parts."""

    source: End
    target: End
    parts: tuple[str, ...]
    #: How many cells its one long track has.
    cells: int


def check_layout(name: str, netlist: Netlist, unit: Unit) -> int:
    """Lay the netlist of a program, and check what the other claims assume of a layout.

    Its pieces keep the clearance, and its crossings only delay a locomotive. Its lines have only
    shapes that are among the cases, and lengths that suit their wires. Says how many lines there
    are. Raises CaseFailedError.
    """
    atlas = Atlas(planarise(netlist), unit, {})
    railway = RingRailway(atlas, Attachments(), {})

    def failure(cause: str, cell: Cell) -> CaseFailedError:
        return CaseFailedError(name, cause, cell, 0, railway.near(cell, _SHOWN).cells)

    for fault in railway.faults():
        assert fault.cell is not None, "each fault of clearance has a cell"
        raise failure(f"is where {fault.message}", fault.cell)
    blocks = [(TOP, netlist, atlas.netlist)]
    for register in list(atlas.top.sockets)[:1]:  # all units are alike
        blocks.append((Home(register, 0), unit.circuit, unit.netlist))
    for home, written, planar in blocks:
        for line, flaw in _flaws(atlas.pattern(home), written, planar):
            track = home.name_of(str(line.source or line.target))
            first = atlas.chart.cell(atlas.placed(home, line.at(0)))
            raise failure(f"begins the track at {track}, which {flaw}", first)
    return sum(len(atlas.pattern(home).lines) for home, _, _ in blocks)


def check_next_unit(name: str, unit: Unit) -> int:
    """Check that one move of the grid takes each piece of a `unit` to that of the next.

    Says how many pieces there are. Raises CaseFailedError.
    """
    chart = Chart()
    next_root = ROOT + unit.pitch
    here, there = ((chart.cell(root), chart.cell(root + b"\0")) for root in (ROOT, next_root))
    move = Placement.matching(here, there)
    block = unit.block
    following = block.moved(next_root)
    cause = "is not taken to its place in the next unit"
    for part, (tile, prefix) in block.stations.items():
        placement = tile.placement(prefix, chart)
        if move @ placement != tile.placement(following.stations[part].prefix, chart):
            raise CaseFailedError(name, f"of {part} {cause}", placement.cell)
    # A ray or an arc is fixed by its ends.
    ends = [chart.cell(end) for stretch in _stretches(block) for end in stretch.ends]
    images = [chart.cell(end) for stretch in _stretches(following) for end in stretch.ends]
    for cell, moved, image in zip(ends, move.map(ends), images, strict=True):
        if moved != image:
            raise CaseFailedError(name, cause, cell)
    return len(block.stations) + len(ends) // 2


def cycle_in(unit: Unit) -> UnitCycle:
    """The cycle of a unit that has the shortest arc. Raises CaseFailedError if there is none.

    Its cells are track cells, each a neighbour of the next, so it goes through a part only
    between ports that the part's track joins.
    """
    stations = unit.block.stations
    ports: networkx.Graph[End] = networkx.Graph()
    for part, (tile, _) in stations.items():
        for one, other in _joined_ports(tile.kind):
            ports.add_edge(End(part, one), End(part, other))
    arcs = []
    for line in unit.block.lines:
        source, target = line.source, line.target
        if source and target and source.part in stations and target.part in stations:
            ports.add_edge(source, target)
            if line.arcs:
                arcs.append((line.length, source, target))
    for length, source, target in sorted(arcs):
        ports.remove_edge(source, target)
        if networkx.has_path(ports, target, source):
            way_back = networkx.shortest_path(ports, target, source)
            return UnitCycle(
                source, target, tuple(dict.fromkeys(end.part for end in way_back)), length
            )
    raise CaseFailedError("a register's unit", "its track has no cycle")


def _joined_ports(kind: PartKind) -> Iterator[tuple[str, str]]:
    """The pairs of ports between which there is a chain of the part's track cells."""
    track: networkx.Graph[Cell] = networkx.Graph()
    for cell in kind.track:
        track.add_edges_from((cell, other) for other in neighbours(cell) if other in kind.track)
    for one in kind.ports:
        for other in kind.ports:
            if one.name < other.name and networkx.has_path(track, one.middle, other.middle):
                yield one.name, other.name


def _stretches(block: RingBlock) -> list[Stretch]:
    return [stretch for line in block.lines for stretch in line.stretches]


def _flaws(block: RingBlock, written: Netlist, planar: Netlist) -> Iterator[tuple[Line, str]]:
    """The lines of a `block` that are not as the other claims assume, each with the reason."""
    lines = {line.source: line for line in block.lines}
    for wire, flaw in _flaws_of_crossings(written, planar):
        # A wire that comes from the next unit has its line there.
        yield lines.get(wire.source, block.lines[0]), flaw
    wires = {wire.source: wire for wire in planar.wires}
    for line in block.lines:
        laid_for = wires.get(line.source) if line.source else None
        for flaw in (*_flaws_of_shape(line, planar), *_flaws_of_length(line, laid_for)):
            yield line, flaw


def _flaws_of_crossings(written: Netlist, planar: Netlist) -> Iterator[tuple[Wire, str]]:
    """The wires of the netlist that was `written` that its crossings do more than delay."""
    backs = [End(part, "back") for part in written.parts if part not in written.kinds]
    entries = [written.ports["in"]] if "in" in written.ports else []
    sources = [*written.doubling_exits(), *backs, *entries]
    doubled = {end for source in sources for end in written.double_travel(source)}
    for wire in written.wires:
        if planar.beyond_crossings(wire.source) != wire.target:
            yield wire, f"does not lead to {wire.target} once it is laid"
        elif planar.onward[wire.source] != wire.target and (wire.short or wire.source in doubled):
            yield wire, "is crossed, though it is short or carries double locomotives"


def _flaws_of_shape(line: Line, netlist: Netlist) -> Iterator[str]:
    """How a line differs from all that the cases cover."""
    for ray in line.rays:
        if any(is_corner(ray.tip[:ring]) for ring in range(ray.inner + 1, len(ray.tip) + 1)):
            yield "is on a ray that passes a corner cell"
    starts = [*line_starts(netlist.kit.track.clearance), zigzag(b"", STEPPED - 2)]
    for end, stretches in ((line.source, line.stretches), (line.target, backwards(line.stretches))):
        for one, then in pairwise(stretches):
            if isinstance(one, Ray) and isinstance(then, Arc) and not _is_known_corner(one, then):
                yield "leads to a corner that is not among the cases"
        first = stretches[0]
        if end is not None and isinstance(first, Ray) and first.outward:
            beyond_mouth = first.tip[first.inner + 1 :]  # the mouth is the ray's second cell
            if beyond_mouth[:DIGITS_SEEN] not in starts:
                yield "leaves a tile in a way that is not among the cases"


def _is_known_corner(ray: Ray, arc: Arc) -> bool:
    digits = ray.tip[-DIGITS_SEEN:]
    if ray.length <= DIGITS_SEEN + 1 or digits not in corner_digits():
        return False
    along = CORNERS[digits[-2:]]
    return (arc.at(0), arc.at(1)) == (along(ray.tip), along(along(ray.tip)))


def _flaws_of_length(line: Line, wire: Wire | None) -> Iterator[str]:
    """How the length of a line differs from what is assumed of its wire."""
    if wire is None:  # an open end
        return
    least = SHORT_CELLS + wire.at_least
    if line.length < least or (wire.short and line.length != least):
        yield f"has {line.length:,} cells, where its wire asks for {least:,}"
