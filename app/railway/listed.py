"""A railway small enough to hold cell by cell, stepped under the rules throughout."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.motion import Abilities, Happenings, Motion
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.railway.interfaces import Fault, Front, Patch, Place, Railway, Traffic
from pentagrid.railway.netlist import Attachments, Crossing, End, Netlist, Node, Wire
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import Pieces
from pentagrid.railway.track import Joint, Port, Track
from pentagrid.railway.validate import disturbed_cells

#: The most that one call takes on, as a changed rule can make the changes spread exponentially.
_NEW_CELLS = 2_000


@dataclass(frozen=True)
class ListedRailway(Pieces, Railway):
    """A railway that holds all its pieces."""

    #: Those of the parts that a layout added.
    crossings: tuple[Crossing, ...] = ()

    @property
    def pieces(self) -> Pieces:
        """The parts and tracks, which a listed railway holds itself."""
        return self

    @cached_property
    def _whole(self) -> Patch:
        onward: dict[Cell, Cell] = {}
        for track in self.tracks:
            onward.update(zip(track.cells, track.cells[1:], strict=False))
        return Patch(self.cells(), onward, self.parts)

    @cached_property
    def _by_name(self) -> dict[str, Part]:
        return {part.name: part for part in self.parts}

    @cached_property
    def _runs(self) -> dict[End, tuple[list[Cell], End | None]]:
        """The track at each exit with the entry it feeds, and the track at each other entry."""
        ports = {End(part.name, port.name): port for part in self.parts for port in part.ports}
        entries = {port.cells[0]: end for end, port in ports.items() if port.is_entry}
        exits = {end: port.cells[2] for end, port in ports.items() if not port.is_entry}

        def follow(cell: Cell, onward: Mapping[Cell, Cell], stop: Mapping[Cell, End]) -> list[Cell]:
            """The cells from one on, up to a `stop`, an open end, or the end of a lap."""
            run: dict[Cell, None] = {}
            while cell not in run:
                run[cell] = None
                if cell not in stop:
                    cell = onward.get(cell, cell)
            return list(run)

        middles = {port.cells[1]: end for end, port in ports.items() if port.is_entry}
        runs: dict[End, tuple[list[Cell], End | None]] = {}
        for end, cell in exits.items():
            if shared := middles.keys() & ports[end].cells:  # port to port, with no track between
                runs[end] = [], middles[shared.pop()]
                continue
            run = follow(cell, self._whole.onward, entries)
            runs[end] = run, entries.get(run[-1])
        fed = {target for _, target in runs.values()}
        backward = {after: cell for cell, after in self._whole.onward.items()} if entries else {}
        for cell, end in entries.items():
            if end not in fed:
                runs[end] = follow(cell, backward, {})[::-1], None
        return runs

    @cached_property
    def netlist(self) -> Netlist:
        """The parts, and the wires found by following the tracks."""
        return Netlist(
            {part.name: Node(part.kind.name, part.red) for part in self.parts},
            tuple(Wire(end, target) for end, (_, target) in self._runs.items() if target),
            crossings=self.crossings,
            kit=self.kit.adding({part.kind for part in self.parts}),
        )

    @cached_property
    def places(self) -> dict[Cell, Place]:
        """The place in the netlist of each track cell that has one."""
        places = {cell: Place(part.name) for part in self.parts for cell in part.track}
        for end, (run, _) in self._runs.items():
            places |= {cell: Place(*end, (k + 0.5) / len(run)) for k, cell in enumerate(run)}
        return places

    def place_of(self, cell: Cell) -> Place | None:
        """The place in the netlist of a track cell."""
        return self.places.get(cell)

    def faults(self) -> list[Fault]:
        """Where raw cells disturb the pieces. Locomotives and colours are not counted as raw."""
        meant = {cell for cell in self.rails if self.painted.get(cell) == self.kit.locomotive}
        for part in self.parts:
            cell = part.colour_cell
            if cell is not None and self.painted.get(cell) in part.kind.colour_states:
                meant.add(cell)
        raw = {cell: state for cell, state in self.painted.items() if cell not in meant}
        for part in self.parts:
            if flaw := part.kind.flaw:
                return [Fault(f"{part.kind.name} '{part.name}': {flaw}", part=part.name)]
        found = disturbed_cells(self.parts, self.tracks, raw, self.kit)
        return [Fault(str(fault), fault.cell) for fault in found]

    def faults_under(self, rules: RuleSet) -> list[Fault]:
        """What is wrong at step 0, if the parts and tracks are validated under other rules."""
        if rules.same_as(self.kit.rules):
            return self.faults()
        kit = self.kit.under(rules)
        parts = tuple(replace(part, kind=kit.kinds[part.kind.name]) for part in self.parts)
        return replace(self, parts=parts, kit=kit).faults()

    def loose_ends(self) -> list[tuple[str, bool]]:
        """The exits, then the entries. A track's end is named by its last cell."""
        numbers = {id(track): number for number, track in enumerate(self.tracks, 1)}
        found: dict[tuple[Joint, bool], str] = {}
        for name, joint, is_entry, piece, cells in sorted(self.open_ends, key=lambda e: e.is_entry):
            if isinstance(piece, Track):
                track = f"'{piece.name}'" if piece.name else numbers[id(piece)]
                name = f"track {track}, at {short_name(cells[0])}"
            found.setdefault((joint, is_entry), name)
        return [(name, is_entry) for (_, is_entry), name in found.items()]

    def near(self, centre: Cell, radius: int) -> Patch:
        """A patch of the whole railway, whatever the region."""
        return self._whole

    def part(self, name: str) -> Part:
        """The part of this name."""
        return self._by_name[name]

    def length(self, end: End) -> int:
        """The number of cells of the track at a port."""
        return next(len(run) for at, (run, to) in self._runs.items() if end in (at, to))

    def start(self, automaton: CellularAutomaton) -> "ListedMotion":
        """Set the railway in motion. Costs its size."""
        return ListedMotion(self, automaton)


class ListedMotion(Motion, Traffic):
    """One world, watched at the probes, the entries and the colour cells."""

    can = Abilities(paint=True)

    def __init__(self, railway: ListedRailway, automaton: CellularAutomaton) -> None:
        cells = railway.cells()
        rules = automaton.rules
        self._railway = railway
        self._locomotive = railway.kit.locomotive
        stirring = None
        if not railway.kit.track.is_locomotive_blue and rules.changes_only_near(self._locomotive):
            stirring = [cell for cell, state in cells.items() if state == self._locomotive]
        self._world = World(cells, rules, stirring)
        self._fixed = {cell for part in railway.parts for cell in part.body}
        self._locomotives_at_start = [
            cell for cell, state in railway.painted.items() if state == self._locomotive
        ]
        self._events: dict[Cell, Happenings] = defaultdict(list)
        for name, cell in railway.probes.items():
            self._events[cell].append(("probe", name))
        self._ports: dict[Cell, list[tuple[str, Port]]] = defaultdict(list)
        for part in railway.parts:
            for port in part.ports:
                self._ports[port.cells[1]].append((part.name, port))
                if port.is_entry:
                    self._events[port.cells[1]].append(("part", part.name))
            if part.colour_cell is not None:
                self._events[part.colour_cell].append(("colour", part.name))
        for cell in self._events:
            self._world.watch(cell)

    @property
    def at_rest(self) -> bool:
        return self._world.at_rest

    @property
    def step_effort(self) -> int:
        return 1 + self._world.activity // 16

    def ready(self) -> bool:
        return self._world.prepare(_NEW_CELLS // 10)

    def run(self, steps: int) -> tuple[int, Happenings]:
        world = self._world
        done = world.run(steps, _NEW_CELLS)
        events = [
            event
            for cell in sorted(world.last_changed())
            for event in self._events.get(cell, ())
            if event[0] == "colour" or world.state(cell) == self._locomotive
        ]
        return done, events

    def paint(self, cells: Mapping[Cell, State]) -> None:
        self._world.paint(cells)

    def watch_for_repeat(self) -> None:
        if changed := self._world.last_changed():
            self._world.watch(min(changed))

    def snapshot(self) -> Hashable:
        return frozenset(self._world.changes().items())

    @property
    def snapshot_bytes(self) -> int:
        return 100 * len(self._world.changes())

    def restore(self, snapshot: Hashable) -> None:
        self._world.restore(dict(cast(frozenset[tuple[Cell, State]], snapshot)))

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        return self._world.changes()

    def locomotives(self) -> list[Cell]:
        cells = {*self._locomotives_at_start, *self._world.changes()} - self._fixed
        if self._railway.kit.track.is_locomotive_blue:
            cells &= self._railway.rails
        return sorted(cell for cell in cells if self._world.state(cell) == self._locomotive)

    def places(self) -> list[Place]:
        known = self._railway.places
        return [known[cell] for cell in self.locomotives() if cell in known]

    def fronts(self) -> list[Front]:
        state = self._world.state
        return [
            Front(End(part, port.name), state(port.cells[0]) == self._locomotive)
            for cell in self.locomotives()
            for part, port in self._ports.get(cell, ())
            if state(port.cells[2]) != self._locomotive
        ]

    def is_red(self, part: str) -> bool:
        placed = self._railway.part(part)
        cell = placed.colour_cell
        return cell is not None and self._world.state(cell) == placed.kind.colour_states[1]

    def readouts(self) -> dict[str, int]:
        return Attachments(counters=self._railway.counters).count(self.is_red)
