"""All the blocks of a railway: the top one, and each register's endless chain of units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import log10
from sys import maxsize
from typing import NamedTuple

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Address, shared
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.planar.plan import plans
from pentagrid.layout.rings.block import BlockBuilder, RingBlock, Socket, apexes
from pentagrid.layout.rings.lines import Arc, Line
from pentagrid.layout.rings.tiles import Tile
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.parts import Part

#: The part, in a unit's netlist, that stands for all the units after it.
NEXT = "next"
#: The cell that the pattern of a unit hangs from.
ROOT = b"\0"
MAX_DIGITS = 20_000


class Home(NamedTuple):
    """Which block: a register's name and a unit's number, or `TOP`."""

    register: str
    unit: int

    def name_of(self, part: str) -> str:
        """The full name of one of its parts."""
        return f"{self.register}/{self.unit}/{part}" if self.register else part


TOP = Home("", 0)


class Site(NamedTuple):
    """A part in a block."""

    home: Home
    part: str


@dataclass(frozen=True)
class Unit:
    """A register's unit holding 0, laid once beyond the address `b"\\0"`.

    Its ports are `in`, `back` and `beyond`, in that order.
    """

    circuit: Netlist
    #: The controller that is blue when the unit holds 1.
    bit: str
    #: The attempt at which `planarise` finds the fewest crossings, which saves the search.
    attempt: int | None = None

    @cached_property
    def netlist(self) -> Netlist:
        """The circuit with its crossings."""
        return planarise(self.circuit, ordered=True, best=self.attempt)

    def _lay(self, socket: Socket) -> RingBlock:
        builder = BlockBuilder(socket, bare=set(self.netlist.ports.values()))
        builder.add(plans(self.netlist)[0], b"")
        return builder.block().moved(ROOT)

    @cached_property
    def socket(self) -> Socket:
        """Where its answer comes out, and how deep it reaches; found by laying it once."""
        block = self._lay(Socket(b"\0", 0))
        back = self.netlist.ports["back"]
        tile, prefix = block.stations[back.part]
        rings = [len(at) + other.depth for other, at in block.stations.values()]
        for line in block.lines:
            if line.source != End(NEXT, "back"):
                rings += (
                    len(stretch.low if isinstance(stretch, Arc) else stretch.tip)
                    for stretch in line.stretches
                )
        return Socket(prefix[1:] + tile.mouths[back.port], max(rings) - 1)

    @cached_property
    def block(self) -> RingBlock:
        """Its parts and lines: the pattern of which every unit is a moved copy."""
        return self._lay(self.socket)

    @cached_property
    def depth(self) -> int:
        """The last ring of its pattern in which a tile may have cells."""
        return max(len(at) + 2 * tile.depth for tile, at in self.block.stations.values())

    @property
    def pitch(self) -> Address:
        """What each unit adds to the address of the one before."""
        return self.block.sockets[NEXT][1:]


class Atlas:
    """Finds any part or line of a planar netlist. `values` has each register's number."""

    def __init__(self, netlist: Netlist, unit: Unit | None, values: Mapping[str, int]) -> None:
        self.netlist = netlist
        self.values = values
        self.chart = Chart()
        self._unit = unit
        builder = BlockBuilder(unit.socket if unit else None)
        all_plans = plans(netlist)
        for plan, apex in zip(all_plans, apexes(len(all_plans)), strict=True):
            builder.add(plan, apex)
        self.top = builder.block()
        blocks = {False: self.top, True: unit.block} if unit else {False: self.top}
        #: By whether it is in a unit, and by either of its ends.
        self._lines = {
            (in_unit, end): line
            for in_unit, block in blocks.items()
            for line in block.lines
            for end in (line.source, line.target)
            if end
        }
        self._start_caches()

    def _start_caches(self) -> None:
        self.block = lru_cache(maxsize=16)(self._block)
        self.part = lru_cache(maxsize=512)(self._part)
        self.cells = lru_cache(maxsize=1024)(self._cells)

    def __getstate__(self) -> dict[str, object]:
        """For pickling: all but the caches."""
        caches = ("block", "part", "cells")
        return {name: value for name, value in vars(self).items() if name not in caches}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self._start_caches()

    @property
    def unit(self) -> Unit:
        """The registers' unit."""
        if self._unit is None:
            raise KeyError("this railway has no registers")
        return self._unit

    def address(self, cell: Cell) -> Address:
        """The address of a cell that someone asks about."""
        if cell.bit_length() > MAX_DIGITS / log10(2):
            raise TooLargeError(
                f"{short_name(cell)} is too deep: in a circuit on rings, the cells that can be "
                f"looked at have names of at most {MAX_DIGITS:,} digits"
            )
        return self.chart.address(cell)

    def pattern(self, home: Home) -> RingBlock:
        """The block with the right shapes and lengths, if not in the right place. Costs nothing."""
        return self.unit.block if home.register else self.top

    def tile(self, site: Site) -> Tile:
        """The tile of a part."""
        return self.pattern(site.home).stations[site.part].tile

    def shift(self, home: Home) -> int:
        """How many rings further out a block lies than its pattern."""
        if not home.register:
            return 0
        return len(self.top.sockets[home.register]) - 1 + home.unit * len(self.unit.pitch)

    def units(self, register: str, ring: int | None, radius: int) -> range:
        """A register's units that may have cells so near a ring; with no ring, all of them."""
        if ring is None:
            return range(maxsize)
        unit = self.unit
        out = ring - self.shift(Home(register, 0))
        first = (out - radius - unit.depth) // len(unit.pitch)
        last = (out + radius) // len(unit.pitch)
        return range(first, last + 1)

    def check_depth(self, home: Home) -> None:
        """Refuse a unit whose cells' names would be far past the limit on looking at them."""
        if self.shift(home) * log10(2 + 3**0.5) > 2 * MAX_DIGITS:
            raise TooLargeError(
                f"unit {home.unit:,} of {home.register.partition('/')[0]} is too far out to name "
                f"its cells: those that can be looked at have at most {MAX_DIGITS:,} digits"
            )

    def placed(self, home: Home, address: Address) -> Address:
        """Where an address of a block's pattern really is."""
        if not home.register:
            return address
        self.check_depth(home)
        return self.top.sockets[home.register] + self.unit.pitch * home.unit + address[1:]

    def starts_red(self, site: Site) -> bool:
        """A part's colour at step 0. A unit that holds 1 has every colour flipped."""
        if not site.home.register:
            return self.netlist.parts[site.part].red
        node = self.unit.netlist.parts[site.part]
        holds_one = site.home.unit < self.values.get(site.home.register, 0)
        return node.red != (holds_one and self.tile(site).kind.has_colour)

    def site(self, name: str) -> Site:
        """The part of this name; a register stands for its first part. Raises KeyError."""
        home = TOP
        for register in self.top.sockets:
            number, _, part = name.removeprefix(f"{register}/").partition("/")
            if name.startswith(f"{register}/") and number.isdecimal() and len(number) < 9:
                home = Home(register, int(number))
                name = part
        if name in self.pattern(home).sockets:
            return self.port(home, End(name, "in"))[0]
        if name not in self.pattern(home).stations:
            raise KeyError(name)
        return Site(home, name)

    def line_at(self, home: Home, end: End) -> tuple[Home, Line]:
        """The pattern of the line at a port, and the block that has it."""
        if home.register and end in self.unit.netlist.ports.values():
            port = "in" if end == self.unit.netlist.ports["in"] else "back"
            end = End(NEXT if home.unit else home.register, port)
            home = Home(home.register, home.unit - 1) if home.unit else TOP
        return home, self._lines[bool(home.register), end]

    def port(self, home: Home, end: End) -> tuple[Site, str]:
        """The part and port at an end of a line of this block, which may be in the next unit."""
        if end.part in self.pattern(home).sockets:
            home = Home(home.register, home.unit + 1) if home.register else Home(end.part, 0)
            end = self.unit.netlist.ports[end.port]
        return Site(home, end.part), end.port

    def homes_near(self, address: Address) -> Iterator[Home]:
        """The blocks that may have cells within a unit's pitch of an address."""
        yield TOP
        for register, prefix in self.top.sockets.items():
            pitch = self.unit.pitch
            common = shared(address, prefix + pitch * (len(address) // len(pitch) + 1))
            under = max(-1, (common - len(prefix)) // len(pitch))
            yield from (Home(register, k) for k in range(max(0, under - 1), under + 2))

    def _block(self, home: Home) -> RingBlock:
        return self.unit.block.moved(self.placed(home, ROOT)) if home.register else self.top

    def _part(self, site: Site) -> Part:
        tile, prefix = self.pattern(site.home).stations[site.part]
        placement = tile.placement(self.placed(site.home, prefix), self.chart)
        return Part(site.home.name_of(site.part), tile.kind, placement, self.starts_red(site))

    def _cells(self, site: Site, cells: tuple[Cell, ...]) -> list[Cell]:
        """Where cells of a tile's world really are."""
        return self.part(site).placement.map(cells)
