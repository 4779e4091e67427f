"""A netlist laid on rings, whose cells are worked out where someone looks.

>>> from pentagrid.railway.netlist import Node, Wire
>>> loop = Wire(End("fork", "left"), End("fork", "in"))
>>> railway = lay_on_rings(Netlist({"fork": Node("fork")}, (loop,)), Attachments())
>>> here = railway.part("fork").placement.cell
>>> [part.name for part in railway.near(here, 5).parts]   # costs only what is there
['fork']
"""

from collections.abc import Mapping
from functools import cached_property

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.motion import Motion
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.rings import clearance
from pentagrid.layout.rings.atlas import TOP, Atlas, Site, Unit
from pentagrid.layout.rings.cases.verdict import can_jump
from pentagrid.layout.rings.motion import RingMotion
from pentagrid.layout.rings.overview import Overview, overview
from pentagrid.layout.rings.patches import Patches
from pentagrid.railway.interfaces import Fault, Patch, Railway
from pentagrid.railway.kit import Kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments, End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track

#: Saved scenarios name this number instead of their cells. Changing any cell that it lays, for
#: any netlist, takes a new number, with this one kept.
VERSION = 1
MAX_LISTED = 300_000  # cells of track

_CHECKED = 1_000  # parts; with more, the check would treble the time, and is left to `faults`


class RingRailway(Railway):
    """A railway on rings. `lines` has the program's line that begins at each entry."""

    def __init__(self, atlas: Atlas, attachments: Attachments, lines: Mapping[End, int]) -> None:
        self._atlas = atlas
        self._attachments = attachments
        self._lines = lines
        self._patches = Patches(atlas, attachments)

    @property
    def kit(self) -> Kit:
        """The kinds of part that its file may use. Those on rings are among the six."""
        return self.netlist.kit

    @property
    def netlist(self) -> Netlist:
        """The parts, crossings included, and how they are joined."""
        return self._atlas.netlist

    @cached_property
    def probes(self) -> Mapping[str, Cell]:
        """The cell of each probe."""
        ends = self._attachments.probes.items()
        return {name: self.part(end.part).port(end.port).cells[1] for name, end in ends}

    def overview(self) -> Overview:
        """All but the units, as rays and arcs in the disc."""
        return overview(self._atlas.top)

    def faults(self) -> list[Fault]:
        """A fault for each pair of pieces that come too close."""
        return clearance.faults(self._atlas)

    def loose_ends(self) -> list[tuple[str, bool]]:
        """The ports that no wire meets, but for the endless sides of registers."""
        netlist = self.netlist
        wired = {end for wire in netlist.wires for end in (wire.source, wire.target)}
        free = [end for name in netlist.kinds for end in netlist.ends(name) if end not in wired]
        return [(str(end), netlist.is_entry(end)) for end in free]

    def part(self, name: str) -> Part:
        """The part of this name, also in any unit of a register."""
        return self._atlas.part(self._atlas.site(name))

    def length(self, end: End) -> int:
        """The number of cells of the track at a port."""
        if end.part in self.netlist.parts:
            return self._atlas.line_at(TOP, end)[1].length
        site = self._atlas.site(end.part)
        return self._atlas.line_at(site.home, End(site.part, end.port))[1].length

    def leads_to(self, out: End) -> End | None:
        """The entry that the track from an exit leads to, also in any unit of a register."""
        site = self._atlas.site(out.part)
        home, line = self._atlas.line_at(site.home, End(site.part, out.port))
        if line.target is None:
            return None
        site, port = self._atlas.port(home, line.target)
        return End(site.home.name_of(site.part), port)

    def is_in_crossing(self, part: str) -> bool:
        """Whether a part is one of those that the layout added, also in any unit."""
        site = self._atlas.site(part)
        netlist = self._atlas.unit.netlist if site.home.register else self.netlist
        return site.part in netlist.crossing_parts

    def cells(self) -> Mapping[Cell, State]:
        """Every non-white cell, if they are few enough."""
        return self.listed.cells()

    def population(self) -> int | None:
        """How many non-white cells there are. Costs the parts and the rays, but not the arcs."""
        return None if self._atlas.top.sockets else self._patches.population()

    @cached_property
    def listed(self) -> ListedRailway:
        """The same railway cell by cell. Raises TooLargeError at once if it is too large."""
        atlas = self._atlas
        size = sum(line.length for line in atlas.top.lines)
        if atlas.top.sockets or size > MAX_LISTED:
            extent = "has no end" if atlas.top.sockets else f"has {short_count(size)} track cells"
            raise TooLargeError(f"this circuit {extent}, so its cells cannot all be listed")
        tracks = [
            Track.through([atlas.chart.cell(address) for address in line.addresses()])
            for line in atlas.top.lines
        ]
        sites = [Site(TOP, name) for name in atlas.top.stations]
        painted: dict[Cell, State] = {}
        for station in map(self._patches.station, sites):
            tracks += station.tracks
            painted.update(station.painted)
        parts = tuple(map(atlas.part, sites))
        counters = self._attachments.counters
        crossings = self.netlist.crossings
        return ListedRailway(
            parts, tuple(tracks), painted, self.probes, counters, crossings, kit=self.kit
        )

    def near(self, centre: Cell, radius: int) -> Patch:
        """A patch of all within `radius` side-steps. Costs a look at each line and part."""
        return self._patches.near(centre, radius)

    def start(self, automaton: CellularAutomaton) -> Motion:
        """Set the railway in motion. That costs nothing if its long tracks can be jumped."""
        if not can_jump(self.kit, automaton.rules):
            return self.listed.start(automaton)
        return RingMotion(self._atlas, self._attachments, self._lines, automaton.rules)


def lay_on_rings(
    netlist: Netlist,
    attachments: Attachments,
    unit: Unit | None = None,
    values: Mapping[str, int] | None = None,
    lines: Mapping[End, int] | None = None,
) -> RingRailway:
    """Lay any netlist, adding crossings, and check the clearance between its pieces.

    For a program, `unit` is what its registers are made of and `values` what they hold.
    """
    doubles = [end for end, double in attachments.locomotives.items() if double]
    atlas = Atlas(planarise(netlist, doubles), unit, values or {})
    railway = RingRailway(atlas, attachments, lines or {})
    if len(atlas.netlist.parts) <= _CHECKED and (faults := railway.faults()):
        raise PentagridError(f"the circuit cannot be laid: {faults[0].message}")
    return railway
