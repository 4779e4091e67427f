"""A scenario as a flat diagram, for the window's panel and for figures alike.

>>> from pentagrid.railway.kit import paper_kit
>>> from pentagrid.railway.listed import ListedRailway
>>> from pentagrid.railway.parts import Part
>>> scenario = Scenario(ListedRailway((Part("gate", paper_kit().kinds["controller"], red=True),)))
>>> Schematic.of(scenario).moment(ScenarioRun(scenario)).red
frozenset({'gate'})

The diagram comes from the netlist alone. What changes, a `Moment`, is read from the cells.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple, Self

from pentagrid.errors import PentagridError
from pentagrid.geometry.camera import Camera
from pentagrid.picture.views import upright
from pentagrid.railway.interfaces import Place, Railway
from pentagrid.railway.kit import SIX_KINDS
from pentagrid.railway.netlist import REGISTER, Crossing, End, Netlist, Wire
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.arrangement import Arrangement
from pentagrid.schematic.graph import MAX_BLOCKS, Graph, Subject
from pentagrid.schematic.grid import Grid
from pentagrid.schematic.plan import (
    DISC_ROOM,
    PITCH,
    RADIUS,
    TEXT,
    Area,
    Caption,
    Plan,
    Route,
    Symbol,
)
from pentagrid.schematic.program import lay_program
from pentagrid.schematic.rim import meet_the_rims
from pentagrid.schematic.shapes import shape_of
from pentagrid.schematic.switches import closed_switches, roads
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.text.names import fold, quoted, suggestion

#: Groups of parts are opened for as long as that leaves no more blocks than this.
DETAIL = 36

_NO_PARTS = Plan(220 + 60j, notes=(Caption("This scenario has no parts.", 110 + 30j),))
_NARROW = 540  # in a wide frame, a plan of this width gains nothing by being broken into bands
_SHARES = (0.8, 0.62, 0.5, 0.4, 0.3, 0.22, 0.15)  # of its width, to which a plan may be broken
_WORTH_A_BREAK = 1.14  # a break makes a diagram harder to read, so it must gain this much in size
_latest: tuple[Railway, "Schematic"] | None = None


class Moment(NamedTuple):
    """All that changes in a schematic. Equal moments look the same."""

    #: The parts that have their second colour, which in the paper's kit is red.
    red: frozenset[str] = frozenset()
    locomotives: tuple[complex, ...] = ()
    line: int | None = None
    #: The register that the locomotive is in.
    called: str | None = None
    values: tuple[tuple[str, int], ...] = ()


class Schematic:
    """A plan, and the means to find on it whatever a simulation reports."""

    def __init__(self, layout: Plan | Grid, subject: Subject) -> None:
        self.subject = subject
        #: What the plan is made from; None for a program, and for a scenario with no parts.
        self.grid = layout if isinstance(layout, Grid) else None
        netlist = subject.netlist
        plan, self._turns = (
            meet_the_rims(layout.plan, netlist) if isinstance(layout, Grid) else (layout, {})
        )
        self.plan = plan
        #: The parts that have room for a disc, which whoever shows the schematic draws.
        self.discs = [symbol for symbol in plan.symbols if symbol.is_disc]
        self._switches = closed_switches(plan, subject)
        self._symbols = {part: symbol for symbol in plan.symbols for part in symbol.block.parts}
        self._lines = {symbol.line: symbol for symbol in plan.symbols if symbol.line is not None}
        self._registers = {s.block.name: s for s in plan.symbols if s.block.kind == REGISTER}
        #: Each controller and sensor that has a lamp, with its centre and its scale.
        self.lamps = [
            (part, at, 1 if symbol.branch else 0.5 if len(symbol.lamps) > 1 else 0.75)
            for symbol in plan.symbols
            if symbol.block.name not in self._switches
            for part, at in symbol.lamps
        ]

    @classmethod
    def of(
        cls, scenario: Scenario, detail: int = DETAIL, within: str = "", discs: bool = False
    ) -> Self:
        """A scenario's diagram, at its full width. Costs the size of the netlist, and a search.

        Groups are opened while that shows at most `detail` blocks. `within` is the one group to
        show, such as a circuit, or an instruction or a register of a program. With `discs`, each
        part has room to be drawn in its cells.
        """
        if scenario.listing and not within:
            return cls(lay_program(scenario), Subject(scenario.railway.netlist))
        most = MAX_BLOCKS if discs or within else detail
        return cls.of_subject(subject_of(scenario, within), most, DISC_ROOM if discs else RADIUS)

    @classmethod
    def of_subject(cls, subject: Subject, detail: int, radius: int = RADIUS) -> Self:
        """The same for any subject, with room for a disc of `radius` at each part."""
        if not subject.netlist.parts:
            return cls(_NO_PARTS, subject)
        graph = Graph(subject)
        return cls(Grid(Arrangement(graph), graph.depth_for(detail), radius), subject)

    @classmethod
    def choices(cls, scenario: Scenario) -> Iterator[Self]:
        """The diagram, and then the same with more and more of its groups closed."""
        finest = cls.of(scenario)
        yield finest
        if finest.grid:
            for depth in reversed(range(finest.grid.depth)):
                yield cls(replace(finest.grid, depth=depth), finest.subject)

    def fitted(self, aspect: float) -> "Schematic":
        """The diagram broken into bands, if that suits a frame `aspect` times as wide as high."""
        if not self.grid:
            return self
        grid = fitting(self.grid, aspect, _NARROW if aspect > 1.2 else 0)
        return Schematic(grid, self.subject) if grid.breaks else self

    def within(self, area: Area) -> "Schematic":
        """Only what lies in an area or near it, which is quicker to draw."""
        return Schematic(self.plan.within(area.grown(2 * PITCH)), self.subject)

    def camera(self, disc: Symbol, railway: Railway) -> Camera:
        """The camera for one of the `discs`, turned so that its tracks meet their wires."""
        return upright(railway.part(disc.block.name)).rotated(self._turns[disc.block.name])

    def symbol_at(self, point: complex) -> Symbol | None:
        """The block at a point, or close to it."""
        around = Area(point, point).grown(8)
        near = [symbol for symbol in self.plan.symbols if symbol.area.meets(around)]
        return min(near, key=lambda symbol: not symbol.area.holds(point), default=None)

    def symbol_of(self, part: str) -> Symbol | None:
        """The symbol that is a part, or that has it inside."""
        return self._symbols.get(part) or self._registers.get(part.partition("/")[0])

    def entrance(self, symbol: Symbol) -> str:
        """The part to fly to for a block: the one by which locomotives enter it."""
        name = symbol.block.name
        parts = symbol.block.parts
        fed = (r.link.target.part for r in self.plan.routes if r.link and r.link.target)
        return next(p for p in (f"{name}/entry", f"{name}/units", *fed, *parts) if p in parts)

    def moment(self, simulation: ScenarioRun) -> Moment:
        """The present step. Costs the lamps and the locomotives."""
        red = frozenset(filter(simulation.is_red, self.coloured))
        if self._lines:
            return self._moment_of_program(simulation)
        points = (self.point_of(place) for place in simulation.places())
        return Moment(red, tuple(dict.fromkeys(at for at in points if at is not None)))

    @property
    def coloured(self) -> list[str]:
        """The parts whose colours show."""
        deciding = [switch.deciding for switch in self._switches.values()]
        return [*(part for part, _, _ in self.lamps), *deciding]

    def _moment_of_program(self, simulation: ScenarioRun) -> Moment:
        """A locomotive is drawn in the register that it is in, or else at the present line."""
        line = simulation.line
        symbol = self._lines.get(line or 0, self.plan.symbols[0])
        at_line = symbol.centre + symbol.size.real / 2 if line else symbol.centre - 17j
        called = None
        dots = []
        for place in simulation.places():
            group, *inner = place.part.split("/")
            register = self._registers.get(group)
            if register and inner[1:] and inner[0] == "units":
                dots.append(symbols.under_unit(register, int(inner[1])))
            else:
                dots.append(register.centre - register.size.real / 2 if register else at_line)
            called = called or (group if register else None)
        values = tuple(simulation.readouts().items())
        return Moment(frozenset(), tuple(dict.fromkeys(dots)), line, called, values)

    def _shape(self, part: str) -> str:
        return shape_of(self.subject.netlist.kind(part)).name

    @cached_property
    def _stretches(self) -> dict[End | str, tuple[Route, float, float]]:
        """For each track, and each part of a crossing: its route, and the shares of it taken up."""
        stretches: dict[End | str, tuple[Route, float, float]] = {}
        for route in self.plan.routes:
            if route.link:
                count = len(route.link.ports)
                for k, out in enumerate(route.link.ports):
                    stretches[out] = route, k / count, (k + 1) / count
                for part, k in route.link.through:
                    stretches[part] = route, k / count, k / count
        return stretches

    def point_of(self, place: Place) -> complex | None:
        """Where a locomotive at a place is drawn, if it is."""
        key = place.part if place.port is None else End(place.part, place.port)
        if key in self._stretches:
            route, start, stop = self._stretches[key]
            # Rounded, so that a locomotive on a very long track does not ask for new pictures.
            point = route.at(start + (stop - start) * place.along)
            return complex(round(point.real, 1), round(point.imag, 1))
        symbol = self._symbols.get(place.part)
        if not symbol or symbol.is_disc:
            return None
        if symbol.block.kind == "group":  # on the foot of its box, clear of its name
            return symbol.centre + symbol.size.imag * 0.5j
        return symbol.centre

    def still(self, inks: Inks) -> Iterator[Drawn]:
        """What never changes, in the order of drawing."""
        plan = self.plan
        node = next((pin.tip for pin in plan.pins.values()), None)
        yield from in_layers(symbols.group_frame(frame, inks) for frame in plan.frames)
        yield from in_layers(symbols.wire(route, inks, node=node) for route in plan.routes)
        yield from in_layers(symbols.probe(tick, caption, inks) for tick, caption in plan.probes)
        yield from in_layers(
            (symbols.name_of if symbol.is_disc else symbols.body)(symbol, inks)
            for symbol in plan.symbols
        )
        for symbol in plan.symbols:
            kind = self.subject.kind_of(symbol.block.name)
            if kind == "clock" and not symbol.lamps:
                yield from symbols.clock(symbol.centre + 6j, inks)
            elif kind == "crossing":
                yield from roads(symbol, plan, self.subject, inks)
        yield from (DrawnText(note, TEXT, inks.shade(0.8)) for note in plan.notes)

    def key(self, width: float, top: float, inks: Inks) -> tuple[float, list[Drawn]]:
        """The height and the marks of a key to the symbols used, centred below `top`."""
        if self.discs:
            return 0, []
        kinds = {symbol.block.kind for symbol in self.plan.symbols}
        kinds |= {self._shape(name) for name, _, _ in self.lamps}
        used = [kind for kind in SIX_KINDS if kind in kinds]
        used += sorted({switch.kind for switch in self._switches.values()})
        return symbols.key(used, width, top, inks, self.subject.netlist.kit)

    def colours(self, moment: Moment, inks: Inks) -> Iterator[Drawn]:
        """What is drawn over `still`: the colours, the registers and the present line."""
        kind = self.subject.netlist.kind
        yield from in_layers(
            symbols.lamp(
                self._shape(name), at, name in moment.red, inks, scale, kind(name).colour_states
            )
            for name, at, scale in self.lamps
            if scale < 1 or not self.discs
        )
        for switch in self._switches.values():
            yield from switch.tracks(switch.deciding in moment.red, inks)
        for name, value in moment.values:
            if name in self._registers:
                yield from symbols.register(self._registers[name], value, inks)
        if moment.line in self._lines:
            yield symbols.frame(self._lines[moment.line], inks.accent)
        for route in self.plan.routes if moment.called and moment.line else ():
            if route.call == moment.line:
                yield from symbols.wire(route, inks, lit=True)

    def locomotives(self, moment: Moment, inks: Inks) -> Iterator[Drawn]:
        """The locomotives, which are drawn last."""
        state = self.subject.netlist.kit.locomotive
        return in_layers(symbols.locomotive(at, inks, state) for at in moment.locomotives)


def fitting(grid: Grid, aspect: float, narrow: float) -> Grid:
    """A grid at the width that suits a frame `aspect` times as wide as high.

    Nothing is gained by a width under `narrow`. No wire is routed, so it costs little.
    """

    def cost(one: Grid) -> float:
        size = one.rough_size
        return max(size.real, size.imag * aspect, narrow) * _WORTH_A_BREAK**one.breaks

    size = grid.rough_size
    if grid.graph.is_large or size.real <= max(narrow, size.imag * aspect):
        return grid
    return min([grid, *(replace(grid, width=share * size.real) for share in _SHARES)], key=cost)


def legible(choices: Iterable[Schematic], room: complex, least: float) -> tuple[Schematic, float]:
    """The first choice that fits some room at a scale of `least`, else the last; and its scale."""
    for whole in choices:
        schematic = whole.fitted(room.real / room.imag)
        size = schematic.plan.size
        scale = min(room.real / size.real, room.imag / size.imag)
        if scale >= least:
            break
    return schematic, scale


def subject_of(scenario: Scenario, within: str = "") -> Subject:
    """What is drawn of a scenario's circuit, or of the one group `within` it."""
    netlist = scenario.railway.netlist
    if within and not any(name.startswith(f"{within}/") for name in netlist.parts):
        groups = dict.fromkeys(name.partition("/")[0] for name in netlist.parts if "/" in name)
        hint = suggestion(within, groups)
        raise PentagridError(f"there is no group of parts {quoted(within)}: {hint}")
    if scenario.listing:
        return Subject(_group_of_program(scenario, within), within=within)
    circuits = scenario.circuits if scenario.text else None
    netlist = replace(netlist, crossings=(*netlist.crossings, *_nameless_crossings(scenario)))
    probes = _probes(scenario.railway)
    return Subject(netlist, circuits, probes, scenario.places, within, scenario.labels)


def _nameless_crossings(scenario: Scenario) -> Iterator[Crossing]:
    """Those whose labels are empty. They are drawn as the layout's are, as two wires that cross."""
    for name, use in scenario.circuits.items():
        if use.kind == "crossing" and scenario.labels.get(fold(name)) == "":
            yield Crossing(f"{name}/doubler", f"{name}/switch", f"{name}/selector")


def in_layers(things: Iterable[Iterable[Drawn]]) -> Iterator[Drawn]:
    """The first mark of each thing, then the second of each: like marks are painted in one go."""
    for layer in zip_longest(*things):
        yield from sorted(filter(None, layer), key=lambda mark: (str(type(mark)), mark.colour))


def _probes(railway: Railway) -> dict[End, list[str]]:
    """The probes at each port, and on the track that is named after it."""
    found = defaultdict(list)
    parts = map(railway.part, railway.netlist.parts if railway.probes else ())
    every = [(End(part.name, port.name), port.cells) for part in parts for port in part.ports]
    ports = {cell: end for end, cells in every for cell in cells}
    # Two ports may overlap, and a probe that names one lies on its middle cell.
    ports |= {cells[1]: end for end, cells in every}
    for name, cell in railway.probes.items():
        place = railway.place_of(cell)
        if cell in ports:
            found[ports[cell]].append(name)
        elif place and place.port:
            found[End(place.part, place.port)].append(name)
    return found


def _group_of_program(scenario: Scenario, group: str) -> Netlist:
    """The parts called `group/...`, and the wires between them through any crossings.

    For a register, its first unit stands in for the endless chain.
    """
    whole = scenario.railway.netlist
    parts = {name: node for name, node in whole.parts.items() if name.startswith(f"{group}/")}
    exits = [end for name in parts for end in whole.ends(name) if not whole.is_entry(end)]
    onward = {out: whole.beyond_crossings(out) for out in exits}
    wires = {out: entry for out, entry in onward.items() if entry}
    for register in [name for name, node in parts.items() if node.kind == REGISTER]:
        from pentagrid.scenario.read.programs import unit_of

        unit = unit_of(scenario.construction, whole.kit).circuit.inside(f"{register}/0")
        first = {End(register, port): end for port, end in unit.ports.items()}
        wires = {first.get(out, out): first.get(entry, entry) for out, entry in wires.items()}
        parts = parts | dict(unit.parts)
        wires = wires | dict(unit.onward)
    parts = {name: node for name, node in parts.items() if node.kind != REGISTER}
    inner = (Wire(a, b) for a, b in wires.items() if a.part in parts and b.part in parts)
    return Netlist(parts, tuple(inner), kit=whole.kit)


def latest_schematic(scenario: Scenario) -> Schematic:
    """A scenario's coarsest diagram. The last is kept, so that a job can lay it beforehand."""
    global _latest
    latest = _latest
    if not latest or latest[0] is not scenario.railway:
        latest = scenario.railway, Schematic.of(scenario, detail=0)
        _latest = latest
    return latest[1]
