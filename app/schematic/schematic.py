"""A scenario as a flat diagram, for the window's panel and for figures alike.

>>> from pentagrid.railway.listed import ListedRailway
>>> from pentagrid.railway.parts import Part
>>> scenario = Scenario(ListedRailway((Part("gate", paper_kit().kinds["controller"], red=True),)))
>>> Schematic.of(scenario).moment(ScenarioRun(scenario)).red
frozenset({'gate'})

The diagram comes from the netlist alone. What changes, a `Moment`, is read from the cells.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple, Self

from pentagrid.errors import PentagridError
from pentagrid.geometry.camera import Camera
from pentagrid.picture.views import upright
from pentagrid.railway.interfaces import Place, Railway
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import REGISTER, CircuitUse, End, Netlist, Wire
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.fold import folded
from pentagrid.schematic.graph import MAX_BLOCKS, Graph, has_colour
from pentagrid.schematic.layers import lay_in_columns
from pentagrid.schematic.plan import DISC_ROOM, RADIUS, TEXT, Caption, Plan, Route, Symbol
from pentagrid.schematic.program import lay_program
from pentagrid.schematic.rim import meet_the_rims
from pentagrid.schematic.shapes import shape_of
from pentagrid.schematic.switches import closed_switches, switch_names
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.text.names import quoted, suggestion

#: Groups of parts are opened for as long as that leaves no more blocks than this.
DETAIL = 36

_NO_PARTS = Plan(220 + 60j, notes=(Caption("This scenario has no parts.", 110 + 30j),))
_latest: tuple[object, list["Schematic"]] = None, []


class Moment(NamedTuple):
    """All that changes in a schematic. Equal moments look the same."""

    red: frozenset[str] = frozenset()
    locomotives: tuple[complex, ...] = ()
    line: int | None = None
    #: The register that the locomotive is in.
    called: str | None = None
    values: tuple[tuple[str, int], ...] = ()


class Schematic:
    """A plan, and the means to find on it whatever a simulation reports."""

    def __init__(
        self, plan: Plan, netlist: Netlist, circuits: Mapping[str, CircuitUse] | None = None
    ) -> None:
        self._straight = plan
        self._netlist = netlist
        self._circuits = circuits
        self._switches = closed_switches(plan, circuits or {})
        others = [s for s in plan.symbols if s.block.name not in self._switches]
        alone = [s for s in plan.symbols if s.block.parts == (s.block.name,) and not s.lamps]
        #: The parts that have room for a disc, which whoever shows the schematic draws.
        self.discs = [s for s in alone if s.size == 2 * DISC_ROOM * (1 + 1j)]
        plan, self._turns = meet_the_rims(plan, self.discs, netlist) if self.discs else (plan, {})
        self.plan = plan
        self._symbols = {part: symbol for symbol in plan.symbols for part in symbol.block.parts}
        self._lines = {symbol.line: symbol for symbol in plan.symbols if symbol.line is not None}
        self._registers = {s.block.name: s for s in plan.symbols if s.block.kind == REGISTER}
        self._lamps = [(name, at, 0.5) for symbol in others for name, at in symbol.lamps]
        self._lamps += [
            (s.block.name, s.centre, 1) for s in alone if has_colour(netlist, s.block.name)
        ]
        # Each stretch of a route, as the fractions at which it starts and stops.
        self._stretches: dict[End | str, tuple[Route, float, float]] = {}
        for route in plan.routes:
            for link in (route.link, *route.link.beside) if route.link else ():
                count = len(link.ports)
                for k, out in enumerate(link.ports):
                    self._stretches[out] = route, k / count, (k + 1) / count
                for part, k in link.through:
                    self._stretches[part] = route, k / count, k / count

    @classmethod
    def of(
        cls, scenario: Scenario, detail: int = DETAIL, within: str = "", discs: bool = False
    ) -> Self:
        """The diagram in one row. Costs the size of the netlist, and a bounded search.

        `within` is the one group to show, such as an instruction or a register of a program.
        """
        netlist = scenario.railway.netlist
        radius = DISC_ROOM if discs else RADIUS
        if within:
            netlist = group_netlist(scenario, within)
            return cls(lay_in_columns(Graph.of(netlist, {}, MAX_BLOCKS), netlist, radius), netlist)
        if scenario.listing:
            return cls(lay_program(scenario), netlist)
        if not netlist.parts:
            return cls(_NO_PARTS, netlist)
        probes = _probes(scenario.railway)
        switches = switch_names(scenario.circuits)
        graph = Graph.of(netlist, probes, MAX_BLOCKS if discs else detail, switches)
        return cls(lay_in_columns(graph, netlist, radius), netlist, scenario.circuits)

    @classmethod
    def of_netlist(cls, netlist: Netlist) -> Self:
        """A circuit by itself, with its open ends named as its ports are."""
        graph = Graph.of(netlist, {}, MAX_BLOCKS).with_port_names(netlist.ports)
        return cls(lay_in_columns(graph, netlist), netlist)

    @classmethod
    def choices(cls, scenario: Scenario) -> Iterator[Self]:
        """The diagram, and then the same with more and more of its groups closed."""
        yield (finer := cls.of(scenario))
        while not scenario.listing and any(
            "/" in symbol.block.name for symbol in finer.plan.symbols
        ):
            coarser = cls.of(scenario, detail=len(finer.plan.symbols) - 1)
            if len(coarser.plan.symbols) >= len(finer.plan.symbols):
                return
            yield (finer := coarser)

    def fitted(self, aspect: float) -> "Schematic":
        """The same diagram, folded if that suits a frame `aspect` times as wide as high."""
        return Schematic(folded(self._straight, aspect), self._netlist, self._circuits)

    def camera(self, disc: Symbol, railway: Railway) -> Camera:
        """The camera for one of the `discs`, turned so that its tracks meet their wires."""
        return upright(railway.part(disc.block.name)).rotated(self._turns[disc.block.name])

    def symbol_at(self, point: complex) -> Symbol | None:
        """The block at a point, or close to it."""

        def outside(symbol: Symbol) -> float:
            off = point - symbol.centre
            return max(abs(off.real) - symbol.size.real / 2, abs(off.imag) - symbol.size.imag / 2)

        nearest = min(self.plan.symbols, key=outside, default=None)
        return nearest if nearest and outside(nearest) <= 8 else None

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
        shown = [name for name, _, _ in self._lamps] + [s.deciding for s in self._switches.values()]
        red = frozenset(filter(simulation.is_red, shown))
        line = simulation.line
        places = simulation.places()
        if not self._lines:
            points = (point for place in places if (point := self.point_of(place)) is not None)
            return Moment(red, tuple(dict.fromkeys(points)))
        values = tuple(simulation.readouts().items())
        for place in places:
            group, *inner = place.part.split("/")
            if symbol := self._registers.get(group):
                at = symbol.centre - symbol.size.real / 2
                if len(inner) > 1 and inner[0] == "units":
                    at = symbols.unit_centre(symbol, int(inner[1]))
                return Moment(red, (at,), line, group, values)
        symbol = self._lines.get(line or 0, self.plan.symbols[0])
        at = symbol.centre + symbol.size.real / 2 if line else symbol.centre - 17j
        return Moment(red, (at,) if places else (), line, None, values)

    def _shape(self, part: str) -> str:
        return shape_of(self._netlist.kind(part)).name

    def point_of(self, place: Place) -> complex | None:
        """Where a locomotive at a place is drawn, if it is."""
        key = place.part if place.port is None else End(place.part, place.port)
        if key in self._stretches:
            route, start, stop = self._stretches[key]
            # Rounded, so that a locomotive on a very long track does not ask for new pictures.
            point = route.at(start + (stop - start) * place.along)
            return complex(round(point.real, 1), round(point.imag, 1))
        symbol = self._symbols.get(place.part)
        if symbol and symbol not in self.discs:
            return symbol.centre - (symbol.size.imag * 0.5j if symbol.block.kind == "group" else 0)
        return None

    def still(self, inks: Inks) -> Iterator[Drawn]:
        """What never changes, in the order of drawing."""
        plan = self.plan
        ticks = [at for at, _ in self.plan.probes]
        yield from in_layers(symbols.wire(route, inks, avoid=ticks) for route in plan.routes)
        yield from in_layers(symbols.probe(at, caption, inks) for at, caption in plan.probes)
        yield from in_layers(
            (symbols.name_of if symbol in self.discs else symbols.body)(symbol, inks)
            for symbol in plan.symbols
        )
        yield from (DrawnText(note, TEXT, inks.shade(0.7)) for note in self.plan.notes)

    def key(self, width: float, top: float, inks: Inks) -> tuple[float, list[Drawn]]:
        """The height and the marks of a key to the symbols used, centred below `top`."""
        if self.discs:
            return 0, []
        kinds = {symbol.block.kind for symbol in self.plan.symbols}
        kinds |= {self._shape(name) for name, _, _ in self._lamps}
        used = [kind for kind in paper_kit().kinds if kind in kinds]
        used += sorted({switch.kind for switch in self._switches.values()})
        return symbols.key(used, width, top, inks)

    def colours(self, moment: Moment, inks: Inks) -> Iterator[Drawn]:
        """What is drawn on top of that: the colours, the registers and the present line."""
        yield from in_layers(
            symbols.lamp(self._shape(name), at, name in moment.red, inks, scale)
            for name, at, scale in self._lamps
            if scale < 1 or not self.discs
        )
        for switch in self._switches.values():
            yield from switch.tracks(switch.deciding in moment.red, inks)
        for name, value in moment.values:
            if name in self._registers:
                yield from symbols.register(self._registers[name], value, inks)
        if moment.line in self._lines:
            yield symbols.frame(self._lines[moment.line], inks.accent)
            for route in self.plan.routes if moment.called else ():
                if route.call == moment.line:
                    yield from symbols.wire(route, inks, lit=True)

    def locomotives(self, moment: Moment, inks: Inks) -> Iterator[Drawn]:
        """What is drawn last."""
        return in_layers(symbols.locomotive(at, inks) for at in moment.locomotives)


def legible(choices: Iterable[Schematic], room: complex, least: float) -> tuple[Schematic, float]:
    """The first choice that fits some room at a scale of `least`, else the last; and its scale."""
    for whole in choices:
        schematic = whole.fitted(room.real / room.imag)
        size = schematic.plan.size
        scale = min(room.real / size.real, room.imag / size.imag)
        if scale >= least:
            break
    return schematic, scale


def in_layers(things: Iterable[Iterable[Drawn]]) -> Iterator[Drawn]:
    """The first mark of each thing, then the second of each: like marks are painted in one go."""
    for layer in zip_longest(*things):
        yield from sorted(filter(None, layer), key=lambda mark: (str(type(mark)), mark.colour))


def _probes(railway: Railway) -> dict[End, list[str]]:
    """The probes at each port, and on the track that is named after it."""
    found = defaultdict(list)
    ports = {
        cell: End(name, port.name)
        for name in (railway.netlist.parts if railway.probes else ())
        for port in railway.part(name).ports
        for cell in port.cells
    }
    for name, cell in railway.probes.items():
        place = railway.place_of(cell)
        if cell in ports:
            found[ports[cell]].append(name)
        elif place and place.port:
            found[End(place.part, place.port)].append(name)
    return found


def group_netlist(scenario: Scenario, group: str) -> Netlist:
    """The parts called `group/...`, and the wires between them through any crossings.

    For a register, its first unit stands in for the endless chain.
    """
    whole = scenario.railway.netlist
    parts = {name: node for name, node in whole.parts.items() if name.startswith(f"{group}/")}
    if not parts:
        hint = suggestion(
            group, dict.fromkeys(n.partition("/")[0] for n in whole.parts if "/" in n)
        )
        raise PentagridError(f"there is no group of parts {quoted(group)}: {hint}")
    exits = [end for name in parts for end in whole.ends(name) if not whole.is_entry(end)]
    wires = {out: entry for out in exits if (entry := whole.beyond_crossings(out))}
    for register in [name for name, node in parts.items() if node.kind == REGISTER]:
        from pentagrid.scenario.read.programs import unit_of

        unit = unit_of(scenario.construction).circuit.inside(f"{register}/0")
        first = {End(register, port): end for port, end in unit.ports.items()}
        wires = {first.get(out, out): first.get(entry, entry) for out, entry in wires.items()}
        parts = parts | dict(unit.parts)
        wires = wires | dict(unit.onward)
    parts = {name: node for name, node in parts.items() if node.kind != REGISTER}
    inner = (Wire(a, b) for a, b in wires.items() if a.part in parts and b.part in parts)
    return Netlist(parts, tuple(inner), kit=whole.kit)


def choices_of(scenario: Scenario) -> list[Schematic]:
    """`Schematic.choices`, which takes a second for a large circuit."""
    global _latest
    railway, choices = _latest
    if railway is not scenario.railway:
        choices = list(Schematic.choices(scenario))
        _latest = scenario.railway, choices
    return choices
