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
from pentagrid.automaton.states import LETTERS, State
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name, sides
from pentagrid.geometry.numerals import short_count
from pentagrid.railway.interfaces import Fault
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.validate import DisturbedError, disturbed_cells
from pentagrid.scenario.checks.audit import Audit
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

#: The run ends early once this many red cells have been looked at, for each step asked for.
_REDS_PER_STEP = 16
_CELLS_PER_STEP = 300  # the same for the cells of a scenario with no railway
_RINGS_COST = 4  # what a red cell counts as where the cells round it have to be worked out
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
        faults = disturbed_cells(error.parts, error.tracks, rules=error.rules)
        return cls([Fault(str(fault), fault.cell) for fault in faults])

    @property
    def sound(self) -> bool:
        """Whether there is no fault."""
        return not self.disturbed and not self.doubles

    def note(
        self, simulation: ScenarioRun, cells: Iterable[Cell], state: Callable[[Cell], State]
    ) -> None:
        """Look up some cells at the present step, and keep the neighbourhoods that are unlisted."""
        automaton = simulation.automaton
        for cell in cells:
            states = tuple(map(state, _around(automaton.rules, cell)))
            if states not in self._seen:
                self._seen.add(states)
                if automaton.rule_for(states) is None:
                    word = _word(simulation.scenario, states)
                    self.unlisted.setdefault(word, Unlisted(cell, simulation.step))


def check(scenario: Scenario, steps: int, units: Iterable[Netlist] = ()) -> Report:
    """Examine the cells and the wiring, then run up to `steps` steps under the rules.

    `units` are the circuits that its registers are made of. Costs its size and the steps.
    """
    railway = scenario.railway
    report = Report()
    simulation = ScenarioRun(scenario)
    rules = scenario.automaton.rules
    if isinstance(railway, ListedRailway) and scenario.automaton.extends_paper:
        report.disturbed += railway.faults_under(rules)
    else:
        report.disturbed += railway.faults()
    report.disturbed += contradictions(simulation)
    report.disturbed += unmet_runs(scenario)
    for name, use in reversed(list(scenario.circuits.items())):  # the outermost name stays
        report.port_names |= {str(end): f"{name}.{port}" for port, end in use.ports.items()}
    report.open_ends += railway.loose_ends()
    if pieces := railway.pieces:
        cells = pieces.cells()
        report.note(simulation, sorted(World(cells, rules).unlisted()), lambda c: cells.get(c, 0))
    report.doubles += misplaced_doubles(railway.netlist, _doubles_at_start(simulation))
    for unit in units:
        report.doubles += misplaced_doubles(unit, [unit.ports["in"]])
    try:
        (_watch if scenario.has_railway else _watch_cells)(simulation, steps, report)
    except PentagridError as error:
        report.disturbed.append(
            Fault(f"at step {short_count(simulation.step)}: {error}", step=simulation.step)
        )
    report.steps = simulation.step
    return report


def unmet_runs(scenario: Scenario) -> Iterator[Fault]:
    """For each intended run, the first cell that the scenario's rules take elsewhere."""
    if intent := scenario.intent:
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
            parts = dict.fromkeys(part for start in uses[name].starts.values() for part in start)
            colours = (f"{p} is {'red' if simulation.is_red(p) else 'blue'}" for p in parts)
            choices = (key if key.isdigit() else f'"{key}"' for key in uses[name].starts)
            message = (
                f"the starting colours of {name} contradict each other ({', '.join(colours)}): "
                f"set them all at once, with start = {' or '.join(choices)}"
            )
            yield Fault(message, part=name, step=0)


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
            if kind and netlist.is_entry(end) and not kind.takes_double(end.port):
                if end not in seen:
                    yield Fault(
                        f"{source} can reach {end}, and a {kind.name} takes only simple ones",
                        part=end.part,
                    )
                seen.add(end)


@lru_cache(maxsize=4096)
def _around(rules: RuleSet, cell: Cell) -> tuple[Cell, ...]:
    return (cell, *rules.tiling.neighbours(cell)[: rules.width])


def _word(scenario: Scenario, states: tuple[State, ...]) -> str:
    """A cell's state, its sides and its vertices, in the rotation that sorts first."""
    automaton = scenario.automaton
    p = scenario.tiling.p
    letters = [state.letter for state in automaton.states]
    if scenario.has_railway:
        letters[: len(LETTERS)] = LETTERS
    comma = "," * (max(map(len, letters)) > 1)
    own = states[:1]
    across = states[1 : 1 + p]
    corners = states[1 + p :]
    words = []
    for k in range(p):
        j = k * len(corners) // p
        turned = own, across[k:] + across[:k], corners[j:] + corners[:j]
        words.append(" ".join(comma.join(letters[s] for s in group) for group in turned))
    return min(words).strip()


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
            left = left - len(near)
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
    red = set(simulation.locomotives())
    for cell in sorted(red):
        if not any(other in red and other > cell for other in sides(cell)):
            continue
        ports = [(part, port) for part in railway.near(cell, 2).parts for port in part.ports]
        on = [End(part.name, port.name) for part, port in ports if cell in port.cells]
        if on:
            yield on[0]
        elif (place := railway.place_of(cell)) and place.port:
            yield End(place.part, place.port)


def _watch(simulation: ScenarioRun, steps: int, report: Report) -> None:
    """Run, noting the unlisted neighbourhoods round red cells, until something goes wrong."""
    pieces = simulation.railway.pieces
    rails = set(pieces.rails) if pieces else None
    for part in pieces.parts if pieces else ():  # a part may hold a locomotive on purpose
        if rails and part.kind.holds:
            rails.difference_update(part.track)
    left = (steps + 1) * _REDS_PER_STEP
    ages: dict[Cell, int] = {}
    audit = Audit(simulation)
    for done in range(steps + 1):
        red = dict.fromkeys(simulation.locomotives())
        left -= len(red) * (_RINGS_COST if rails is None else 1)
        everywhere = None if rails is None else simulation.reader(0, 0)
        for centre in red | ages:
            state = everywhere or simulation.reader(centre, 4)
            report.note(simulation, _around(simulation.automaton.rules, centre), state)
        ages = {cell: ages.get(cell, 0) + 1 for cell in red}
        # A cell is red for one step under a simple locomotive and for two under a double one.
        stuck = [c for c, age in ages.items() if age > 2 or simulation.at_rest]
        if stuck := [cell for cell in stuck if rails is None or cell in rails]:
            step = simulation.step + 1 - ages[stuck[0]]
            place = simulation.railway.place_of(stuck[0]) or next(iter(simulation.places()), None)
            where = short_name(stuck[0]) + (f", by {place.part}," if place else "")
            message = f"a locomotive is stuck at {where} from step {short_count(step)}"
            report.disturbed.append(Fault(message, stuck[0], place.part if place else None, step))
            return
        if fault := next(audit.faults(), None):
            report.disturbed.append(fault)
            return
        if simulation.at_rest or left < 0 or done == steps:
            report.cut_short = not simulation.at_rest and done < steps
            return
        if simulation.plain_steps > 2 * _SEEN_OF_A_JUMP and done % _SEEN_OF_A_JUMP == 0:
            simulation.advance(simulation.plain_steps - _SEEN_OF_A_JUMP)
        else:
            simulation.advance(1)
