"""Look a scenario over for faults, and for things that are merely worth knowing.

>>> report = check(open_scenario("flip-flop"), steps=400)
>>> report.sound, [end.name for end in report.open_ends]
(True, ['switch/left/gate.out', 'switch/right/gate.out'])
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Self

from pentagrid.automaton.rules import encode
from pentagrid.automaton.simulation import Simulation
from pentagrid.automaton.states import LETTERS, State
from pentagrid.automaton.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, neighbours, short_name, sides
from pentagrid.geometry.numerals import short_count
from pentagrid.layout.compact.route import open_joints
from pentagrid.layout.rings.railway import RingRailway
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import REGISTER, End, Netlist
from pentagrid.railway.validate import DisturbedError, disturbed_cells
from pentagrid.scenario.model import Scenario

#: The run ends early once this many red cells have been looked at, for each step asked for.
_REDS_PER_STEP = 16
_RINGS_COST = 4  # what a red cell counts as where the cells round it have to be worked out
_SEEN_OF_A_JUMP = 8  # steps at each end of a long track


class Fault(NamedTuple):
    """Something that will not work, and the cell where it shows if there is just one."""

    message: str
    cell: Cell | None = None


class OpenEnd(NamedTuple):
    """An exit where locomotives vanish, or an entry that nothing feeds."""

    name: str
    is_entry: bool


class Unlisted(NamedTuple):
    """Where and when a neighbourhood with no rule was first met."""

    cell: Cell
    step: int


@dataclass
class Report:
    """`disturbed` and `doubles` are faults. The rest is harmless unless it was not meant."""

    disturbed: list[Fault] = field(default_factory=list)
    doubles: list[Fault] = field(default_factory=list)
    open_ends: list[OpenEnd] = field(default_factory=list)
    #: By the cell's state, its sides and its vertices, as in the rules; one of five rotations.
    unlisted: dict[str, Unlisted] = field(default_factory=dict)
    #: The step that the run reached.
    steps: int = 0

    @classmethod
    def of_refusal(cls, error: DisturbedError) -> Self:
        """All that is wrong with pieces that could not be loaded."""
        faults = disturbed_cells(error.parts, error.tracks)
        return cls([Fault(str(fault), fault.cell) for fault in faults])

    @property
    def sound(self) -> bool:
        """Whether there is no fault."""
        return not self.disturbed and not self.doubles


def check(scenario: Scenario, steps: int, units: Iterable[Netlist] = ()) -> Report:
    """Examine the cells and the wiring, then run up to `steps` steps under the rules.

    `units` are the circuits that its registers are made of. Costs its size and the steps.
    """
    railway, report = scenario.railway, Report()
    simulation = Simulation(scenario)
    if isinstance(railway, ListedRailway):
        report.disturbed += _raw_faults(railway, simulation.locomotives())
        report.open_ends += _listed_ends(railway)
        for cell in sorted(World(railway.cells()).unlisted()):
            states = [railway.cells().get(other, 0) for other in _around(cell)]
            report.unlisted.setdefault(_word(states), Unlisted(cell, 0))
    elif isinstance(railway, RingRailway):
        report.disturbed += map(Fault, railway.faults())
        report.open_ends += _unwired(railway.netlist)
    report.doubles += misplaced_doubles(railway.netlist, _doubles_at_start(simulation))
    for unit in units:
        report.doubles += misplaced_doubles(unit, [unit.ports["in"]])
    try:
        _watch(simulation, steps, report)
    except PentagridError as error:
        report.disturbed.append(Fault(f"at step {short_count(simulation.step)}: {error}"))
    report.steps = simulation.step
    return report


def misplaced_doubles(netlist: Netlist, starts: Iterable[End] = ()) -> Iterator[Fault]:
    """The entries that take no double locomotive and that one can reach.

    Doubles come from doublers, from registers, and from the ports in `starts`.
    """
    onward = {wire.source: wire.target for wire in netlist.wires}
    sources = {end: f"the double locomotive at {end}" for end in starts}
    for name, node in netlist.parts.items():
        if port := {"doubler": "out", REGISTER: "back"}.get(node.kind):
            sources[End(name, port)] = f"a double locomotive from {End(name, port)}"
    seen: set[End] = set()
    for start, source in sources.items():
        end: End | None = start
        while end and end not in seen:
            seen.add(end)
            kind = netlist.parts[end.part].kind
            if not netlist.is_entry(end):
                end = onward.get(end)
            elif kind == "fixed-switch":
                end = End(end.part, "out")
            elif kind not in ("selector", REGISTER):
                yield Fault(f"{source} can reach {end}, and a {kind} takes only simple ones")


@lru_cache(maxsize=4096)
def _around(cell: Cell) -> tuple[Cell, ...]:
    return (cell, *neighbours(cell))


def _word(states: Sequence[State]) -> str:
    own, *rest = (LETTERS[state] for state in states)
    across, corners = "".join(rest[:5]), "".join(rest[5:])
    return min(f"{own} {across[k:]}{across[:k]} {corners[k:]}{corners[:k]}" for k in range(5))


def _rails(railway: ListedRailway) -> set[Cell]:
    rails = {cell for track in railway.tracks for cell in track.cells}
    return rails.union(*(part.track for part in railway.parts))


def _raw_faults(railway: ListedRailway, locomotives: list[Cell]) -> Iterator[Fault]:
    meant = _rails(railway).intersection(locomotives)
    meant.update(
        cell for part in railway.parts if (cell := part.colour_cell) and railway.painted.get(cell)
    )
    raw = {cell: state for cell, state in railway.painted.items() if cell not in meant}
    for fault in disturbed_cells(railway.parts, railway.tracks, raw):
        yield Fault(str(fault), fault.cell)


def _listed_ends(railway: ListedRailway) -> Iterator[OpenEnd]:
    names = {
        (port.joint, port.is_entry): str(End(part.name, port.name))
        for part in railway.parts
        for port in part.ports
    }
    for number, track in enumerate(railway.tracks, 1):
        name = f"track '{track.name}'" if track.name else f"track {number}"
        names.setdefault((track.start, True), f"{name}, at {short_name(track.start[0])}")
        names.setdefault((track.end, False), f"{name}, at {short_name(track.end[1])}")
    for is_entry, joints in zip(
        (False, True), open_joints(railway.parts, railway.tracks), strict=True
    ):
        yield from (OpenEnd(names[joint, is_entry], is_entry) for joint in joints)


def _unwired(netlist: Netlist) -> Iterator[OpenEnd]:
    wired = {end for wire in netlist.wires for end in (wire.source, wire.target)}
    for name, node in netlist.parts.items():
        if node.kind != REGISTER:
            free = (end for end in netlist.ends(name) if end not in wired)
            yield from (OpenEnd(str(end), netlist.is_entry(end)) for end in free)


def _doubles_at_start(simulation: Simulation) -> Iterator[End]:
    """For each double locomotive, the port that it is on or the port of the track that it is on."""
    railway, red = simulation.railway, set(simulation.locomotives())
    for cell in sorted(red):
        if not any(other in red and other > cell for other in sides(cell)):
            continue
        ports = [(part, port) for part in railway.near(cell, 2).parts for port in part.ports]
        on = [End(part.name, port.name) for part, port in ports if cell in port.cells]
        if on:
            yield on[0]
        elif isinstance(railway, ListedRailway):
            place = railway.places.get(cell)
            if place and place.port:
                yield End(place.part, place.port)


def _watch(simulation: Simulation, steps: int, report: Report) -> None:
    """Run, noting the unlisted neighbourhoods round red cells and any locomotive that sticks."""
    railway, rules = simulation.railway, simulation.rules
    rails = _rails(railway) if isinstance(railway, ListedRailway) else None
    left = (steps + 1) * _REDS_PER_STEP
    listed: dict[tuple[State, ...], bool] = {}
    ages: dict[Cell, int] = {}
    for done in range(steps + 1):
        red = dict.fromkeys(simulation.locomotives())
        left -= len(red) * (_RINGS_COST if rails is None else 1)
        everywhere = None if rails is None else simulation.reader(0, 0)
        for centre in red | ages:
            state = everywhere or simulation.reader(centre, 4)
            for cell in _around(centre):
                states = tuple(map(state, _around(cell)))
                if states not in listed:
                    listed[states] = rules.find(encode(states)) is not None
                    if not listed[states]:
                        report.unlisted.setdefault(_word(states), Unlisted(cell, simulation.step))
        ages = {cell: ages.get(cell, 0) + 1 for cell in red}
        # A cell is red for one step under a simple locomotive and for two under a double one.
        stuck = [c for c, age in ages.items() if age > 2 or simulation.at_rest]
        if stuck := [cell for cell in stuck if rails is None or cell in rails]:
            step = short_count(simulation.step + 1 - ages[stuck[0]])
            message = f"a locomotive is stuck at {short_name(stuck[0])} from step {step}"
            report.disturbed.append(Fault(message, stuck[0]))
            return
        if simulation.at_rest or left < 0 or done == steps:
            return
        if simulation.plain_steps > 2 * _SEEN_OF_A_JUMP and done % _SEEN_OF_A_JUMP == 0:
            simulation.advance(simulation.plain_steps - _SEEN_OF_A_JUMP)
        else:
            simulation.advance(1)
