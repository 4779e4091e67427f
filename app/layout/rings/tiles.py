"""Tiles: a part hung by one port from a ray, with its other ports led outward to one ring.

All that lies beyond a straight cell looks the same, so 18 tiles, one for each port of each kind,
serve everywhere. Their addresses leave out the address of the cell that they hang from.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count, pairwise, product

from pentagrid.automaton.states import BLUE, State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.placement import Placement
from pentagrid.geometry.rings import Address, is_corner, rank
from pentagrid.layout.rings.lines import zigzag
from pentagrid.railway.kit import Kit, PartKind, paper_kit
from pentagrid.railway.track import Port, Track

#: How many cells of each line, from its end, are stepped with the tile.
STEPPED = 6
#: The place, from a line's end, at which a locomotive passes between the tile and the line.
GATE = 2
#: The middle cell of the port that a tile hangs by. The line to it ends there.
HOOK = zigzag(b"", STEPPED)

_BEYOND_MOUTH = STEPPED - 2  # cells of a port's path
_SAMPLE = b"\0"


@dataclass(frozen=True, eq=False)
class Tile:
    """A kind of part hung by one port, in the cells that it has round `0(0)`."""

    kind: PartKind
    #: The port it hangs by.
    hung_by: Port
    #: For each other port, counter-clockwise, the cell from which its line runs outward.
    mouths: Mapping[str, Address]
    #: For each port, its cells and those beyond, outward, up to the last that is stepped.
    paths: Mapping[str, tuple[Cell, ...]]
    #: The part's cells and the stubs to the mouths.
    footprint: tuple[Address, ...]

    @cached_property
    def depth(self) -> int:
        """How many rings it reaches outward."""
        return max(map(len, self.footprint))

    def placement(self, prefix: Address, chart: Chart) -> Placement:
        """Where the part lies when the tile hangs from `prefix`."""
        return _hang(self.hung_by, prefix, chart)

    def tracks(self, stepped: bool) -> list[Track]:
        """The stubs up to the mouths, or with `stepped` all that is stepped with the part."""
        tracks = []
        for port in self.kind.ports:
            path = self.paths[port.name]
            cells = path[1:] if stepped else path[1 : len(path) - _BEYOND_MOUTH]
            tracks.append(Track.through(cells[::-1] if port.is_entry else cells))
        return tracks

    @cached_property
    def cells(self) -> dict[Cell, State]:
        """The world in which the part is stepped, when it has its first colour."""
        milestones = self.kind.track_kind.milestones
        cells = {cell: BLUE for track in self.tracks(stepped=True) for cell in milestones(track)}
        return {**cells, **self.kind.cells}

    def behind_gate(self, port: Port, places: int) -> Cell:
        """The cell so many places behind the port's gate, in the order of travel."""
        return self.paths[port.name][GATE - STEPPED + (places if port.is_entry else -places)]

    def cells_behind(self, port: Port, size: int) -> list[Cell]:
        """The cells that must be white behind a locomotive of this size at an exit's gate.

        They are as many places back as the kit's headway, along every way through the part.
        """
        path = self.paths[port.name]
        rear = len(path) - STEPPED + GATE - (size - 1)
        headway = self.kind.track_kind.headway
        found = list(path[max(0, rear - headway) : rear])
        row = {path[0]}
        for _ in range(headway - len(found)):
            row = {cell for cell, ways in self.kind.onward.items() if row.intersection(ways)}
            found += row
        return found


def _outward(port: Port) -> tuple[Cell, ...]:
    """A port's cells, from the innermost to the outermost."""
    return port.cells[::-1] if port.is_entry else port.cells


def _hang(port: Port, prefix: Address, chart: Chart) -> Placement:
    """The place of a part that hangs by a port from the cell `prefix`."""
    _, middle, outermost = _outward(port)
    hook = prefix + HOOK
    return Placement.matching((outermost, middle), (chart.cell(hook[:-1]), chart.cell(hook)))


def _lead_out(cells: list[Cell], chart: Chart) -> list[Address]:
    """A port's cells, and the fewest gentle turns after which the track heads outward."""
    words = ("".join(word) for size in count() for word in product("23", repeat=size))
    while True:
        track = Track((cells[1], cells[2]), next(words))
        path = [chart.address(cell) for cell in (cells[0], *track.cells)]
        if path[-1][:-1] == path[-2] and not is_corner(path[-1]):
            return path


def tile_for(kind_name: str, port_name: str, kit: Kit | None = None) -> Tile:
    """The tile of a kind of the kit, by default the paper's, hung by one of its ports."""
    return _tile((kit or paper_kit()).kinds[kind_name], port_name)


@lru_cache(maxsize=256)
def _tile(kind: PartKind, port_name: str) -> Tile:
    chart = Chart()
    hung_by = kind.port(port_name)
    first = kind.ports.index(hung_by)
    placement = _hang(hung_by, _SAMPLE, chart)
    body = [chart.address(cell) for cell in placement.map((*kind.body, *kind.track))]
    stubs = {
        port.name: _lead_out(placement.map(_outward(port)), chart)
        for port in kind.ports[first + 1 :] + kind.ports[:first]
    }
    ring = max(len(address) for path in (body, *stubs.values()) for address in path)
    clearance = kind.track_kind.clearance
    while not _spread(
        [zigzag(path[-1], ring)[: 2 - clearance] for path in stubs.values()], clearance
    ):
        ring += 1

    back = placement.inverse()
    hook = _SAMPLE + HOOK
    lead_in = [chart.cell(hook[:k]) for k in range(len(hook) - 2, len(hook) - STEPPED, -1)]
    paths = {port_name: (*_outward(hung_by), *back.map(lead_in))}
    mouths = {}
    for name, path in stubs.items():
        mouth = zigzag(path[-1], ring)
        far = zigzag(mouth, ring + _BEYOND_MOUTH)
        path += [far[:k] for k in range(len(path[-1]) + 1, len(far) + 1)]
        mouths[name] = mouth[1:]
        paths[name] = tuple(back.map(map(chart.cell, path)))
        body += path[:-_BEYOND_MOUTH]
    return Tile(kind, hung_by, mouths, paths, tuple(sorted({address[1:] for address in body})))


def _spread(addresses: list[Address], clearance: int) -> bool:
    """Whether rays through these cells of one ring are clear of each other from the mouths on."""
    places = sorted(map(rank, addresses))
    return all(second - first >= clearance for first, second in pairwise(places))
