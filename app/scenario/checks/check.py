"""Look a scenario over for faults, and for things that are merely worth knowing.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> report = check(load_bundled("flip-flop"), steps=400)
>>> report.sound, [name for name, _ in report.open_ends]
(True, ['switch/left/gate.out', 'switch/right/gate.out'])
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Self

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.rules.table_writer import neighbourhood_word
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name, sides
from pentagrid.geometry.numerals import short_count
from pentagrid.railway.interfaces import Fault
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import CircuitUse, End, Netlist
from pentagrid.railway.validate import DisturbedError, disturbed_cells
from pentagrid.scenario.checks.audit import Audit
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

#: The run ends early once so many cells of locomotives have been looked at for each step asked for.
_LOCOMOTIVES_PER_STEP = 16
_CELLS_PER_STEP = 300  # the same for the cells of a scenario with no railway
_RINGS_COST = 4  # what a locomotive counts as where the cells round it have to be worked out
_SEEN_OF_A_JUMP = 8  # steps at each end of a long track


class Unlisted(NamedTuple):
    """Where and when a neighbourhood with no rule was first met."""

    cell: Cell
    step: int


@dataclass
class Report:
    """`disturbed` and `doubles` are faults. The rest is harmless unless it was not meant."""

    disturbed: list[Fault] = field(default_factory=list)
    doubles: list[Fault] = field(default_factory=list)
    #: The name of each, and whether it is an entry.
    open_ends: list[tuple[str, bool]] = field(default_factory=list)
    #: By the cell's state, its sides and its vertices, as in the rules; in one rotation.
    unlisted: dict[str, Unlisted] = field(default_factory=dict)
    #: The step that the run reached.
    steps: int = 0
    #: Whether it stopped before the steps asked for, as there were too many cells to watch.
    cut_short: bool = False
    #: What the file calls each port of a circuit that it uses, by the inner part's port.
    port_names: dict[str, str] = field(default_factory=dict)
    _seen: set[tuple[State, ...]] = field(default_factory=set, repr=False)

    @classmethod
    def of_refusal(cls, error: DisturbedError) -> Self:
        """All that is wrong with pieces that could not be loaded."""
        faults = disturbed_cells(error.parts, error.tracks, kit=error.kit)
        return cls([Fault(str(fault), fault.cell) for fault in faults])

    @property
    def sound(self) -> bool:
        """Whether there is no fault."""
        return not self.disturbed and not self.doubles

    def note(
        self, simulation: ScenarioRun, cells: Iterable[Cell], state: Callable[[Cell], State]
    ) -> None:
        """Keep the unlisted neighbourhoods of some `cells`, given the `state` of each cell now."""
        if simulation.scenario.lists_only_changes:
            return
        automaton = simulation.automaton
        kit = simulation.scenario.kit
        for cell in cells:
            states = tuple(map(state, _around(automaton.rules, cell)))
            if states not in self._seen:
                self._seen.add(states)
                if automaton.rule_for(states) is None:
                    word = neighbourhood_word(
                        states, automaton, kit.automaton.states if kit else ()
                    )
                    self.unlisted.setdefault(word, Unlisted(cell, simulation.step))


def check(scenario: Scenario, steps: int, units: Iterable[Netlist] = ()) -> Report:
    """Examine a scenario's cells and wiring, and then watch it run for up to so many `steps`.

    `units` are the circuits that its registers are made of. Costs its size and the steps.
    """
    railway = scenario.railway
    simulation = ScenarioRun(scenario)
    report = Report(open_ends=railway.loose_ends(), port_names=_port_names(scenario))
    report.disturbed += _faults_at_start(scenario)
    report.disturbed += contradictions(simulation)
    report.disturbed += unmet_runs(scenario)
    if railway.pieces:
        start = World(railway.pieces.cells(), scenario.automaton.rules)
        report.note(simulation, sorted(start.unlisted()), start.state)
    report.doubles += misplaced_doubles(railway.netlist, _doubles_at_start(simulation))
    for unit in units:
        report.doubles += misplaced_doubles(unit, [unit.ports["in"]])
    watch = _watch_locomotives if scenario.has_railway else _watch_cells
    try:
        watch(simulation, steps, report)
    except PentagridError as error:
        message = f"at step {short_count(simulation.step)}: {error}"
        report.disturbed.append(Fault(message, step=simulation.step))
    report.steps = simulation.step
    return report


def _faults_at_start(scenario: Scenario) -> list[Fault]:
    """The pieces that are disturbed: under the scenario's rules, if those only add to the kit's."""
    railway = scenario.railway
    rules = scenario.automaton.rules
    if isinstance(railway, ListedRailway) and rules.extends(railway.kit.automaton.rules):
        return railway.faults_under(rules)
    return railway.faults()


def _port_names(scenario: Scenario) -> dict[str, str]:
    """The file's name for each port of a circuit. Outer circuits come first, and name it."""
    names: dict[str, str] = {}
    for name, use in scenario.circuits.items():
        for port, end in use.ports.items():
            names.setdefault(str(end), f"{name}.{port}")
    return names


def unmet_runs(scenario: Scenario) -> Iterator[Fault]:
    """For each intended run, the first cell that the scenario's rules take elsewhere."""
    intent = scenario.intent
    if intent is None:
        return
    for need, state in intent.unmet(scenario.automaton.rules):
        verb = "stays" if state == need.seen[0] else "turns"
        message = f"{intent.told(need)}, but it {verb} {scenario.automaton.states[state].name}"
        yield Fault(message, need.cell, step=need.step)


def contradictions(simulation: ScenarioRun) -> Iterator[Fault]:
    """The circuits, and of those the innermost, whose colours are not those of any one start."""
    uses = simulation.scenario.circuits
    wrong = [name for name, use in uses.items() if use.starts and not use.state(simulation.is_red)]
    for name in wrong:
        if not any(other.startswith(f"{name}/") for other in wrong):
            yield Fault(_contradiction(name, uses[name], simulation), part=name, step=0)


def _contradiction(name: str, use: CircuitUse, simulation: ScenarioRun) -> str:
    parts = dict.fromkeys(part for start in use.starts.values() for part in start)
    colours = (f"{part} is {simulation.colour_name(part)}" for part in parts)
    choices = (key if key.isdigit() else f'"{key}"' for key in use.starts)
    return (
        f"the starting colours of {name} contradict each other ({', '.join(colours)}): "
        f"set them all at once, with start = {' or '.join(choices)}"
    )


def misplaced_doubles(netlist: Netlist, starts: Iterable[End] = ()) -> Iterator[Fault]:
    """The entries that take no double locomotive and that one can reach.

    Doubles come from parts such as the doubler, from registers, and from the ports in `starts`.
    """
    sources = {end: f"the double locomotive at {end}" for end in starts}
    registers = [End(name, "back") for name in netlist.parts if name not in netlist.kinds]
    for end in (*netlist.doubling_exits(), *registers):
        sources[end] = f"a double locomotive from {end}"
    seen: set[End] = set()
    for start, source in sources.items():
        for end in netlist.double_travel(start):
            kind = netlist.kinds.get(end.part)
            if end in seen or not kind or not netlist.is_entry(end) or kind.takes_double(end.port):
                continue
            seen.add(end)
            message = f"{source} can reach {end}, and a {kind.name} takes only simple ones"
            yield Fault(message, part=end.part)


@lru_cache(maxsize=4096)
def _around(rules: RuleSet, cell: Cell) -> tuple[Cell, ...]:
    """A cell, and the neighbours that it sees under some rules."""
    return (cell, *rules.tiling.neighbours(cell)[: rules.width])


def _watch_cells(simulation: ScenarioRun, steps: int, report: Report) -> None:
    """With no railway: run, noting the unlisted neighbourhoods round each cell that changes."""
    rules = simulation.automaton.rules
    left = max(steps, 1000) * _CELLS_PER_STEP
    before: Mapping[Cell, State] = {}
    while True:
        if not rules.total:
            cells = simulation.cells()
            changed = {cell for cell, _ in cells.items() ^ before.items()}
            near = {other for cell in changed for other in _around(rules, cell)}
            report.note(simulation, sorted(near), defaultdict(int, cells).__getitem__)
            before = cells
            left -= len(near)
        left -= simulation.population() or 0
        if simulation.at_rest or simulation.step == steps:
            return
        if left < 0 and simulation.step:
            report.cut_short = True
            return
        simulation.advance(1)


def _doubles_at_start(simulation: ScenarioRun) -> Iterator[End]:
    """For each double locomotive, the port that it is on or the port of the track that it is on."""
    railway = simulation.railway
    locomotives = set(simulation.locomotives())
    for cell in sorted(locomotives):
        if not any(other in locomotives and other > cell for other in sides(cell)):
            continue
        ports = [(part, port) for part in railway.near(cell, 2).parts for port in part.ports]
        on = [End(part.name, port.name) for part, port in ports if cell in port.cells]
        if on:
            yield on[0]
        elif (place := railway.place_of(cell)) and place.port:
            yield End(place.part, place.port)


def _watch_locomotives(simulation: ScenarioRun, steps: int, report: Report) -> None:
    """Run, noting the unlisted neighbourhoods round locomotives, until something goes wrong."""
    rails = _rails_that_pass_locomotives_on(simulation)
    cost = _RINGS_COST if rails is None else 1
    left = (steps + 1) * _LOCOMOTIVES_PER_STEP
    ages: dict[Cell, int] = {}  # for how many steps each cell has held a locomotive
    audit = Audit(simulation)
    for done in range(steps + 1):
        locomotives = simulation.locomotives()
        left -= len(locomotives) * cost
        _note_round(dict.fromkeys([*locomotives, *ages]), simulation, report)
        ages = {cell: ages.get(cell, 0) + 1 for cell in locomotives}
        fault = _stuck(simulation, ages, rails) or next(audit.faults(), None)
        if fault:
            report.disturbed.append(fault)
            return
        if simulation.at_rest or left < 0 or done == steps:
            report.cut_short = not simulation.at_rest and done < steps
            return
        if simulation.plain_steps > 2 * _SEEN_OF_A_JUMP and done % _SEEN_OF_A_JUMP == 0:
            simulation.advance(simulation.plain_steps - _SEEN_OF_A_JUMP)
        else:
            simulation.advance(1)


def _rails_that_pass_locomotives_on(simulation: ScenarioRun) -> set[Cell] | None:
    """The track cells, but for those of parts that may hold a locomotive. On rings, None."""
    pieces = simulation.railway.pieces
    if not pieces:
        return None
    holding = {cell for part in pieces.parts if part.kind.holds for cell in part.track}
    return pieces.rails - holding


def _note_round(centres: Iterable[Cell], simulation: ScenarioRun, report: Report) -> None:
    """Note the unlisted neighbourhoods of some cells, and of their neighbours."""
    everywhere = simulation.reader(0, 0) if simulation.railway.pieces else None
    for centre in centres:
        state = everywhere or simulation.reader(centre, 4)
        report.note(simulation, _around(simulation.automaton.rules, centre), state)


def _stuck(
    simulation: ScenarioRun, ages: Mapping[Cell, int], rails: set[Cell] | None
) -> Fault | None:
    """The first locomotive on `rails` that does not move on. A double one is on a cell twice."""
    for cell, age in ages.items():
        if (age > 2 or simulation.at_rest) and (rails is None or cell in rails):
            step = simulation.step + 1 - age
            place = simulation.railway.place_of(cell) or next(iter(simulation.places()), None)
            where = short_name(cell) + (f", by {place.part}," if place else "")
            message = f"a locomotive is stuck at {where} from step {short_count(step)}"
            return Fault(message, cell, place.part if place else None, step)
    return None
