"""A program as a netlist.

An instruction *calls* its register: it turns a sensor of its own red and sends the locomotive.
The answer runs through all the sensors of that register, and the red one hands it back.

A subtraction from 0 first flips a branch in every `dec` of that register, so that the caller
turns off to its `else`. It then calls once more, by a second sensor, to flip them all back.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from pentagrid.machine.builder import NetlistBuilder
from pentagrid.machine.program import Instruction, Program, reachable
from pentagrid.railway.netlist import REGISTER, End, Marks, Netlist

#: More steps than an answer takes from one sensor to the next.
SENSOR_GAP = 30


@dataclass(frozen=True)
class Machine:
    """A compiled program."""

    netlist: Netlist
    marks: Marks
    #: The port at which each instruction begins, and its line.
    lines: dict[End, int]


def units_of(register: str) -> str:
    """The name of the part that stands for a register's units."""
    return f"{register}/units"


def compile_program(program: Program) -> Machine:
    """The circuit for the instructions that can be reached, and for every register."""
    return _Compiler(program).machine()


class _Compiler:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._circuit = NetlistBuilder()
        self._at = {instruction.line: instruction for instruction in program.instructions}
        self._after = dict(pairwise(self._at))
        self._jumps: list[tuple[End, int]] = []  # an exit, and the line that it goes on to
        self._calls: dict[tuple[str | None, str], list[End]] = defaultdict(list)
        self._sensors: dict[str | None, list[str]] = defaultdict(list)
        self._branches: dict[str | None, list[str]] = defaultdict(list)
        self._probes: dict[str, End] = {}

    def machine(self) -> Machine:
        reached = reachable(self._program.instructions)
        lines = {self._instruction(self._at[line]): line for line in reached}
        start = End(f"{self._at[reached[0]].group}/entry", "left")
        for line in reached:
            self._join_arrivals(line, taken=start)
        ports = {"start": start}
        for register in self._program.registers:
            ports |= self._register(register)
        marks = Marks({start: False}, self._probes)
        return Machine(self._circuit.netlist(ports), marks, lines)

    def _instruction(self, instruction: Instruction) -> End:
        """Add an instruction's own parts, and give the port at which it begins."""
        circuit, register, line = self._circuit, instruction.register, instruction.line
        name = instruction.group
        begin = circuit.add(f"{name}/entry", "fixed-switch")["out"]
        if instruction.operation == "halt":
            buffer = circuit.feed(begin, f"{name}/buffer", "controller", red=True, short=True)
            self._probes[f"halt-{line}"] = buffer["in"]
        elif instruction.target is None:
            done = self._call(begin, f"{name}/called", register, "inc")
            self._jumps.append((done, self._after[line]))
        elif instruction.operation == "goto":
            self._jumps.append((begin, instruction.target))
        else:
            more, zero = f"{name}/more", f"{name}/zero"
            # Answers pass `undone` first, so that the one that leads to it has gone by.
            undone = self._call(End(zero, "out"), f"{name}/undone", register, "flip")
            answered = self._call(begin, f"{name}/called", register, "dec")
            circuit.branch(answered, f"{name}/branch", more, zero, to_left=True)
            self._branches[register] += [zero, more]
            self._jumps += [(End(more, "out"), self._after[line]), (undone, instruction.target)]
        return begin

    def _call(self, source: End, sensor: str, register: str | None, order: str) -> End:
        """Send the locomotive to a register, and give the exit by which it comes back."""
        ports = self._circuit.add(sensor, "sensor")
        self._calls[register, order].append(self._circuit.signal(source, ports["set"]))
        self._sensors[register].append(sensor)
        return ports["changed"]

    def _join_arrivals(self, line: int, taken: End) -> None:
        name = self._at[line].group
        entries = [End(f"{name}/entry", side) for side in ("left", "right")]
        entries = [entry for entry in entries if entry != taken]
        sources = [source for source, target in self._jumps if target == line]
        for k in range(1, len(sources) - len(entries) + 1):
            ports = self._circuit.add(f"{name}/join-{k}", "fixed-switch")
            self._circuit.wire(ports["out"], entries.pop())
            entries += [ports["left"], ports["right"]]
        for source, entry in zip(sources, entries, strict=False):
            self._circuit.wire(source, entry, at_least=self._wait(source, line))

    def _wait(self, source: End, line: int) -> int:
        """The steps that the spent answer needs to get past the sensors that are set next."""
        seen = set()
        while (goal := self._at[line]).operation == "goto" and goal.target and line not in seen:
            seen.add(line)
            line = goal.target
        sensors = self._sensors[goal.register]
        owners = [sensor.partition("/")[0] for sensor in sensors]
        if (owner := source.part.partition("/")[0]) not in owners:
            return 0
        return SENSOR_GAP * max(0, sensors.index(f"{goal.group}/called") - owners.index(owner))

    def _register(self, register: str) -> dict[str, End]:
        """Add a register's units and what leads to and from them; give the ports to keep open."""
        circuit = self._circuit
        units = circuit.add(units_of(register), REGISTER)
        ports = {f"{register}/beyond": units["beyond"]}
        orders = self._calls[register, "inc"]
        if subtractions := self._calls[register, "dec"]:
            merged = circuit.merge_all(subtractions)
            orders.append(circuit.feed(merged, f"{register}/doubler", "doubler")["out"])
        if not orders:
            idle = circuit.add(f"{register}/idle", "fixed-switch")
            orders, ports = [idle["out"]], {f"{register}/idle": idle["left"]} | ports
        circuit.wire(circuit.merge_all(orders), units["in"], short=True)

        answer = circuit.feed(units["back"], f"{register}/answer", "selector")
        done = answer["simple"]
        if subtractions:
            flips = [answer["double"], *self._calls[register, "flip"]]
            flip = circuit.merge_all(flips)
            for controller in self._branches[register]:
                flip = circuit.signal(flip, End(controller, "signal"))
            done = circuit.merge(f"{register}/done", done, flip)
        for k, sensor in enumerate(self._sensors[register]):
            circuit.wire(done, End(sensor, "in"), short=k > 0)
            done = End(sensor, "out")
        if not self._sensors[register]:  # never called, but `back` must close a cycle
            circuit.wire(done, End(f"{register}/idle", "right"))
        return ports
