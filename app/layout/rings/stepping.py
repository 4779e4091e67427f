"""A railway on rings in motion: tiles are stepped under the rules, plain track is jumped.

Each busy tile is a small `World` round `0(0)`; the rules do not mind where it really lies. A
locomotive that reaches a gate is lifted out of its world and *rides* the line, one cell a step,
until it is set down at the next tile's gate. docs/theorem.md says why this is exact.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple, TypeAlias, cast

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import WHITE, State
from pentagrid.automaton.stepping.motion import Happenings, Motion
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.layout.rings.atlas import TOP, Atlas, Home, Site
from pentagrid.layout.rings.colours import Colours, ColourSnapshot
from pentagrid.layout.rings.lines import Line
from pentagrid.layout.rings.tiles import GATE, Tile
from pentagrid.railway.interfaces import Front, Place, Traffic
from pentagrid.railway.netlist import Attachments, End
from pentagrid.railway.track import Port

# The cells of a tile's world that differ from the idle tile in its first colour.
_Differences: TypeAlias = frozenset[tuple[Cell, State]]


class Rider(NamedTuple):
    """A locomotive on the line from `source` to `target`, `to_go` steps before the gate."""

    to_go: int
    home: Home
    source: End
    target: End
    double: bool


_Snapshot: TypeAlias = tuple[
    ColourSnapshot, frozenset[tuple[Site, _Differences]], tuple[Rider, ...], int | None
]


def differences_at_start(atlas: Atlas, attachments: Attachments, site: Site) -> dict[Cell, State]:
    """How a tile differs at step 0 from the idle one: its colour and its locomotives."""
    kind = atlas.tile(site).kind
    cells = {}
    if kind.colour_cell is not None and atlas.starts_red(site):
        cells[kind.colour_cell] = kind.colour_states[1]
    if site.home != TOP:
        return cells
    for port in kind.ports:
        double = attachments.locomotives.get(End(site.part, port.name))
        if double is not None:
            cells |= dict.fromkeys(port.locomotive_cells(double), kind.track_kind.locomotive)
    return cells


class TileStepper(Motion, Traffic):
    """Busy tiles and riders. `lines` has the program's line that begins at each entry."""

    def __init__(
        self, atlas: Atlas, attachments: Attachments, lines: Mapping[End, int], rules: RuleSet
    ) -> None:
        self._atlas = atlas
        self._attachments = attachments
        self._lines = lines
        self._rules = rules
        self._locomotive = atlas.netlist.kit.locomotive
        self._probes: dict[End, list[str]] = defaultdict(list)
        for name, end in attachments.probes.items():
            self._probes[end].append(name)
        self._spare: dict[Tile, list[World]] = defaultdict(list)
        self._watched: dict[Tile, dict[Cell, Port | None]] = {}
        self._busy: dict[Site, World] = {}
        # The tiles at rest in which more than a colour has changed.
        self._debris: dict[Site, _Differences] = {}
        self._riders: list[Rider] = []
        self.colours = Colours(atlas)
        #: The tiles that have been woken since it was set to a set.
        self.woken: set[Site] | None = None
        for end in attachments.locomotives:
            site = Site(TOP, end.part)
            self.wake(site, differences_at_start(atlas, attachments, site))
            self.line = lines.get(end, self.line)
        self._settle()

    @property
    def at_rest(self) -> bool:
        return not self._busy and not self._riders

    @property
    def plain_steps(self) -> int:
        return 0 if self._busy or not self._riders else min(self._riders).to_go

    @property
    def lone_rider(self) -> Rider | None:
        """The one locomotive, if it rides a line and all tiles are idle and whole."""
        alone = len(self._riders) == 1 and not self._busy and not self._debris
        return self._riders[0] if alone else None

    def run(self, steps: int) -> tuple[int, Happenings]:
        if self._riders:
            steps = min(steps, min(self._riders).to_go)
        if len(self._busy) > 1:
            steps = 1  # any of them may stop early, and they must keep the same time
        for world in self._busy.values():
            steps = world.run(steps)
        riders = [Rider(rider.to_go - steps, *rider[1:]) for rider in self._riders]
        self._riders = [rider for rider in riders if rider.to_go]
        events: Happenings = []
        for site, world in self._busy.items():
            self._observe(site, world, events)
        for rider in riders:
            if not rider.to_go:
                self._set_down(rider)
        self._settle()
        return steps, events

    def watch_for_repeat(self) -> None:
        """Nothing to do: `run` returns at every gate, and every cycle passes one."""

    def snapshot(self) -> Hashable:
        unsettled = frozenset(self._unsettled())
        return self.colours.snapshot(), unsettled, tuple(sorted(self._riders)), self.line

    def restore(self, snapshot: Hashable) -> None:
        colours, unsettled, riders, self.line = cast(_Snapshot, snapshot)
        for site, world in self._busy.items():
            self._spare[self._atlas.tile(site)].append(world)
        self.colours.restore(colours)
        self._busy = {}
        self._debris = dict(unsettled)
        self._riders = list(riders)
        for site in sorted(self._debris):
            self.wake(site, {})
        self._settle()

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        atlas = self._atlas
        changes: dict[Cell, State] = {}
        ring = None if around is None else len(atlas.address(around))
        for site in dict.fromkeys(self._altered(ring, radius)):
            tile, prefix = atlas.pattern(site.home).stations[site.part]
            inner = atlas.shift(site.home) + len(prefix)
            if ring is not None and not inner - radius <= ring <= inner + 2 * tile.depth + radius:
                continue
            start = differences_at_start(atlas, self._attachments, site)
            now = self._differences_now(site)
            cells = [cell for cell in start | now if start.get(cell) != now.get(cell)]
            states = (now.get(cell, tile.cells.get(cell, WHITE)) for cell in cells)
            changes.update(zip(atlas.cells(site, tuple(cells)), states, strict=True))
        return changes | dict.fromkeys(self._riding_cells(ring, radius), self._locomotive)

    def locomotives(self) -> list[Cell]:
        cells = list(self._riding_cells(None, 0))
        for site, lit in self._in_tiles():
            cells += self._atlas.cells(site, lit)
        return sorted(cells)

    def places(self) -> list[Place]:
        places = [Place(site.home.name_of(site.part)) for site, _ in self._in_tiles()]
        for rider in self._riders:
            along = 1 - (rider.to_go + GATE) / self.line_of(rider).length
            places.append(Place(rider.home.name_of(rider.source.part), rider.source.port, along))
        return places

    def fronts(self) -> list[Front]:
        return [
            Front(
                End(site.home.name_of(site.part), port.name),
                world.state(port.cells[0]) == self._locomotive,
            )
            for site, world in self._busy.items()
            for port in self._atlas.tile(site).kind.ports
            if world.state(port.cells[1]) == self._locomotive
            and world.state(port.cells[2]) != self._locomotive
        ]

    def is_red(self, part: str) -> bool:
        return self._is_red(self._atlas.site(part))

    def readouts(self) -> dict[str, int]:
        values = self._attachments.count(self.is_red)
        for register in self._atlas.values:
            values[register.partition("/")[0]] = self._value_of(register)
        return values

    def _value_of(self, register: str) -> int:
        """The number of the first unit that holds 0. Runs of equal units are skipped."""
        bit = self._atlas.unit.bit
        busy = [site.home.unit for site in self._busy if site.home.register == register]
        unit = 0
        while not self._is_red(Site(Home(register, unit), bit)):
            after_run = self.colours.run_at(register, unit)[1] if unit else 1
            # A busy tile may differ from the rest of its run.
            may_differ = (max(other, unit + 1) for other in busy if other >= unit)
            unit = min([after_run, *may_differ])
        return unit

    def _is_red(self, site: Site) -> bool:
        kind = self._atlas.tile(site).kind
        cell = kind.colour_cell
        return cell is not None and self._differences_now(site).get(cell) == kind.colour_states[1]

    def _differences_now(self, site: Site) -> dict[Cell, State]:
        """How a tile now differs from the idle one in its first colour."""
        if site in self._busy:
            return self._busy[site].changes()
        if site in self._debris:
            return dict(self._debris[site])
        kind = self._atlas.tile(site).kind
        if kind.colour_cell is None or not self.colours.is_red(site):
            return {}
        return {kind.colour_cell: kind.colour_states[1]}

    def _unsettled(self) -> Iterator[tuple[Site, _Differences]]:
        yield from self._debris.items()
        for site, world in self._busy.items():
            yield site, frozenset(world.changes().items())

    def _altered(self, ring: int | None, radius: int) -> Iterator[Site]:
        """The tiles that may differ from step 0: all, or at least those near a ring."""
        yield from (*self._debris, *self._busy, *self.colours.flipped_in_top())
        yield from (Site(TOP, end.part) for end in self._attachments.locomotives)
        for register in self.colours.registers:
            for site in self.colours.flipped_in(
                register, self._atlas.units(register, ring, radius)
            ):
                if ring is None:
                    self._atlas.check_depth(site.home)
                yield site

    def _in_tiles(self) -> Iterator[tuple[Site, tuple[Cell, ...]]]:
        """The tiles that hold a locomotive, each with the cells that it is on."""
        for site, differences in self._unsettled():
            tile = self._atlas.tile(site)
            lit = (cell for cell, state in differences if state == self._locomotive)
            cells = tuple(c for c in lit if c not in tile.cells and c != tile.kind.colour_cell)
            if cells:
                yield site, cells

    def line_of(self, rider: Rider) -> Line:
        """The line that a locomotive rides."""
        return self._atlas.line_at(rider.home, rider.source)[1]

    def _riding_cells(self, ring: int | None, radius: int) -> Iterator[Cell]:
        """The cells of the riders: all, or those within `radius` rings of a ring."""
        atlas = self._atlas
        for rider in self._riders:
            if ring is not None and atlas.shift(rider.home) > ring + radius:
                continue
            line = self.line_of(rider)
            front = line.length - 1 - GATE - rider.to_go
            for place in range(front - rider.double, front + 1):
                address = atlas.placed(rider.home, line.at(place))
                if ring is None or abs(len(address) - ring) <= radius:
                    yield atlas.chart.cell(address)

    def wake(self, site: Site, cells: Mapping[Cell, State]) -> None:
        """Put locomotives on cells of a part's tile, and step it from now on."""
        if site in self._busy:
            self._busy[site].paint(cells)
            return
        tile = self._atlas.tile(site)
        world = self._spare[tile].pop() if self._spare[tile] else self._new_world(tile)
        world.restore({**self._differences_now(site), **cells})
        self._debris.pop(site, None)
        if self.woken is not None:
            self.woken.add(site)
        self._busy[site] = world

    def _new_world(self, tile: Tile) -> World:
        """An idle tile that stops at each port's middle cell, each gate and the colour cell."""
        watched: dict[Cell, Port | None] = {}
        for port in tile.kind.ports:
            watched[port.cells[1]] = port
            if not port.is_entry:
                watched[tile.behind_gate(port, 0)] = port
        if tile.kind.colour_cell is not None:
            watched[tile.kind.colour_cell] = None
        self._watched[tile] = watched
        world = World(tile.cells, self._rules)
        for cell in watched:
            world.watch(cell)
        return world

    def _settle(self) -> None:
        """Stop stepping the tiles that are at rest, and note their colours."""
        for site in [site for site, world in self._busy.items() if world.at_rest]:
            world = self._busy.pop(site)
            tile = self._atlas.tile(site)
            differences = world.changes()
            second_colour = tile.kind.colour_cell, tile.kind.colour_states[1]
            if any(difference != second_colour for difference in differences.items()):
                self._debris[site] = frozenset(differences.items())
            elif bool(differences) != self.colours.is_red(site):
                self.colours.flip(site)
            self._spare[tile].append(world)

    def _observe(self, site: Site, world: World, events: Happenings) -> None:
        """Act on the watched cells that a tile's last step has changed."""
        tile = self._atlas.tile(site)
        watched = self._watched[tile]
        for cell in sorted(watched.keys() & world.last_changed()):
            port = watched[cell]
            if port is None:
                events.append(("colour", site.home.name_of(site.part)))
            elif world.state(cell) != self._locomotive:
                continue
            elif cell != port.cells[1]:
                self._lift(site, world, port)
            else:
                self._announce(site, port, events)

    def _announce(self, site: Site, port: Port, events: Happenings) -> None:
        """Add the events of a locomotive on the middle cell of a port."""
        if site.home == TOP:
            end = End(site.part, port.name)
            events += (("probe", name) for name in self._probes.get(end, ()))
            if end in self._lines:
                self.line = self._lines[end]
                events.append(("instruction", f"line {self.line}"))
        if port.is_entry:
            events.append(("part", site.home.name_of(site.part)))

    def _lift(self, site: Site, world: World, port: Port) -> None:
        """Take the locomotive at an exit's gate out of the tile's world, to ride the line."""
        tile = self._atlas.tile(site)
        end = End(site.part, port.name)
        home, line = self._atlas.line_at(site.home, end)
        if line.source is None or line.target is None:
            return  # an open end lies wholly in the tile's world
        cells = [tile.behind_gate(port, places) for places in range(2)]
        double = world.state(cells[1]) == self._locomotive
        if self._locomotive in map(world.state, tile.cells_behind(port, 1 + double)):
            raise PentagridError(
                f"two locomotives leave {site.home.name_of(str(end))} so close together that "
                "they affect each other, and a long track cannot be jumped exactly"
            )
        world.paint(dict.fromkeys(cells[: 1 + double], WHITE))
        to_go = line.length - 1 - 2 * GATE
        self._riders.append(Rider(to_go, home, line.source, line.target, double))

    def _set_down(self, rider: Rider) -> None:
        """Put a rider that has come to the end of its line on the next tile's gate."""
        site, name = self._atlas.port(rider.home, rider.target)
        tile = self._atlas.tile(site)
        port = tile.kind.port(name)
        self.wake(
            site, {tile.behind_gate(port, k): self._locomotive for k in range(1 + rider.double)}
        )
