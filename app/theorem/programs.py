"""Each instruction of a program, with the way to its register and the way back.

A register is taken as a box, which may hold 0 or more; so are the flip-flops and memory switches.
An instruction is run for each answer that its register can give. It must call that register once,
arrive at the right instruction, and leave all colours and flip-flops as they were. Memory switches
may be left in any state, and so none is assumed of them. By induction on the instructions carried
out, the circuit then follows the program from any values.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import networkx

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.layout.rings.atlas import Unit
from pentagrid.layout.rings.cases.tiles import Timings
from pentagrid.machine.compiler import CompactCompiler
from pentagrid.machine.expansion import BasicInstruction, expand
from pentagrid.machine.flow import units_of
from pentagrid.machine.paper import PaperCompiler
from pentagrid.machine.program import Program, parse
from pentagrid.railway import switches
from pentagrid.railway.kit import Kit
from pentagrid.railway.netlist import End, Netlist
from pentagrid.scenario.read.programs import load_program, unit_of
from pentagrid.scenario.run import ScenarioRun
from pentagrid.theorem import railway_model
from pentagrid.theorem.any_layout import (
    SHORT_CELLS,
    AnyLayout,
    BlackBox,
    CircuitError,
    Situation,
    Trip,
)
from pentagrid.theorem.circuits import EVER, failures_shown_in_tiles
from pentagrid.theorem.railway_model import Behaviour

#: Programs are made with up to so many additions, and so many subtractions, on one register.
MOST_CALLERS = 4

_NOT_CALLED = "not called"  # a state from which a register has no move
#: The values that reach a unit in each state, from each side: the last unit that holds 1 and the
#: one before it, and the first that holds 0.
_VALUES_RUN = (0, 1, 2)
_UP_AND_DOWN = "inc X\ndec X else end\ndec X else end\ninc Y\nend: halt"


def ways_back() -> Iterator[tuple[str, Program]]:
    """A program for each number of `inc` and of `dec` on one register, with its name."""
    for additions, subtractions in product(range(MOST_CALLERS + 1), repeat=2):
        lines = ["inc X"] * additions + ["dec X else 1"] * subtractions
        name = f"{additions} inc and {subtractions} dec"
        if lines:
            yield name, parse("\n".join([*lines, "halt"]), name)


def compiled(program: Program, construction: str, kit: Kit) -> Netlist:
    """The netlist of a `program`, built in a `construction` from the parts of a `kit`."""
    compiler = PaperCompiler if construction == "paper" else CompactCompiler
    return replace(compiler(program).machine().netlist, kit=kit)


def least_register_steps(unit: Unit) -> int:
    """Fewer steps than any call of a register takes: the shortest way through its first unit."""
    netlist = unit.netlist
    ways: networkx.DiGraph[End] = networkx.DiGraph()
    for line in unit.block.lines:
        if line.source and line.target:
            ways.add_edge(line.source, line.target, steps=line.length - SHORT_CELLS)
    for entry in (end for part in netlist.parts for end in netlist.ends(part)):
        if netlist.is_entry(entry):
            ways.add_edges_from(((entry, out) for out in netlist.exits_from(entry)), steps=0)
    ports = netlist.ports
    return int(networkx.shortest_path_length(ways, ports["in"], ports["back"], weight="steps"))


def check_instructions(
    name: str, program: Program, construction: str, kit: Kit, timings: Timings
) -> int:
    """Check each instruction of a `program` in any layout, and count the runs.

    It is built in a `construction` from the parts of a `kit`. Raises CaseFailedError.
    """
    netlist = compiled(program, construction, kit)
    circuit = _Instructions(program, netlist, least_register_steps(unit_of(construction, kit)))
    with failures_shown_in_tiles(f"the program {name} ({construction})", netlist):
        return circuit.check(timings)


def check_registers_on_cells(construction: str, kit: Kit, automaton: CellularAutomaton) -> int:
    """Add 1 and subtract it twice on real units, from 0, 1 and 2, and count the runs.

    Raises CaseFailedError.
    """
    for value in _VALUES_RUN:
        scenario = load_program(_UP_AND_DOWN, "up and down", {"X": value}, None, construction, kit)
        run = ScenarioRun(replace(scenario, automaton=automaton))
        run.advance(EVER)
        meant = {"X": max(value - 1, 0), "Y": min(value, 1)}
        if not run.at_rest or run.readouts() != meant:
            netlist = scenario.railway.netlist
            with failures_shown_in_tiles(f"the {construction} register", netlist):
                cause = f"is entered, and on cells that ends with {run.readouts()}, not {meant}"
                raise CircuitError(f"from {value}", cause, netlist.ports["start"], False, 0)
    return len(_VALUES_RUN)


class _Instructions:
    """The trips of a compiled program."""

    def __init__(self, program: Program, netlist: Netlist, register_steps: int) -> None:
        self._netlist = netlist
        self._instructions = expand(program.instructions)
        #: Where each instruction that can be reached begins, by its place.
        self._begins = {
            place: End(f"{one.group}/entry", "out")
            for place, one in enumerate(self._instructions)
            if f"{one.group}/entry" in netlist.parts
        }
        flip_flops = _copies(switches.flip_flop(), railway_model.FLIP_FLOP, netlist)
        memories = _copies(switches.memory_switch(), railway_model.MEMORY_SWITCH, netlist)
        registers = {
            name: BlackBox(
                {port: End(name, port) for port in ("in", "back")},
                railway_model.REGISTER,
                register_steps,
            )
            for name in netlist.parts.keys() - netlist.kinds.keys()
        }
        self._boxes = flip_flops | memories | registers
        self._at_rest = dict.fromkeys(flip_flops, "left") | dict.fromkeys(registers, _NOT_CALLED)
        self._red = frozenset(name for name, node in netlist.parts.items() if node.red)
        self._wires = {wire.source: wire for wire in netlist.wires}

    def check(self, timings: Timings) -> int:
        """Check them all, and count the runs. Raises CircuitError."""
        at = {begin: list(self._trips(place)) for place, begin in self._begins.items()}
        circuit = AnyLayout(self._netlist, timings, at.keys(), self._boxes)
        return circuit.check(
            (trip for some in at.values() for trip in some),
            lambda trip: at[trip.exit] if trip.exit else (),
        )

    def _trips(self, place: int) -> Iterator[Trip]:
        instruction = self._instructions[place]
        wire = self._wires.get(self._begins[place])
        if wire is None:  # an open end, at which the locomotive vanishes
            if instruction.operation != "halt":
                entry = End(self._begins[place].part, "left")
                raise CircuitError(f"line {instruction.line}", "leads nowhere", entry, False, 0)
            return
        for before, after, goes_to in _meanings(instruction):
            name = f"line {instruction.line}" + (f" with its register {before}" if before else "")
            yield Trip(
                name,
                wire,
                False,
                self._situation(instruction, before),
                None if goes_to is None else self._begins[goes_to],
                False,
                self._situation(instruction, after),
            )

    def _situation(self, instruction: BasicInstruction, register_state: str) -> Situation:
        """All at rest, with the instruction's register in some state."""
        if instruction.register is None:
            return Situation(self._red, self._at_rest)
        register = {units_of(instruction.register): register_state}
        return Situation(self._red, self._at_rest | register)


def _meanings(instruction: BasicInstruction) -> list[tuple[str, str, int | None]]:
    """For each state of its register: the state after it, and the place that it goes on to."""
    then = instruction.then
    meanings: Mapping[str, list[tuple[str, str, int | None]]] = {
        "inc": [("zero", "increased", then), ("positive", "increased", then)],
        "dec": [("zero", "found zero", instruction.target), ("positive", "decreased", then)],
        "goto": [("", "", instruction.target)],
        "halt": [("", "", None)],
    }
    return meanings[instruction.operation]


def _copies(switch: Netlist, behaviour: Behaviour, netlist: Netlist) -> dict[str, BlackBox]:
    """A box for each copy of a `switch` in a `netlist`: the same parts, colours and wires."""
    suffix = f"/{next(iter(switch.parts))}"
    wires = set(netlist.wires)
    boxes = {}
    for name in (part.removesuffix(suffix) for part in netlist.parts if part.endswith(suffix)):
        copy = switch.inside(name)
        if copy.parts.items() <= netlist.parts.items() and wires.issuperset(copy.wires):
            boxes[name] = BlackBox(copy.ports, behaviour)
    return boxes
