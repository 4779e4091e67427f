"""A program as a netlist of few parts.

An instruction *calls* its register: it turns a sensor of its own red and sends the locomotive.
The answer runs through all the sensors of that register, and the red one hands it back.

A subtraction from 0 first flips a branch in every `dec` of that register, so that the caller
turns off to its `else`. It then calls once more, by a second sensor, to flip them all back.
"""

from collections import defaultdict

from pentagrid.machine.expansion import BasicInstruction
from pentagrid.machine.flow import Compiler
from pentagrid.machine.program import Program
from pentagrid.railway.netlist import End

#: More steps than an answer takes from one sensor to the next.
SENSOR_GAP = 30


class CompactCompiler(Compiler):
    """Our own construction, of sensors and controllers."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._calls: dict[tuple[str | None, str], list[End]] = defaultdict(list)
        self._sensors: dict[str | None, list[str]] = defaultdict(list)
        self._branches: dict[str | None, list[str]] = defaultdict(list)

    def _instruction(self, instruction: BasicInstruction, begin: End) -> None:
        circuit = self._circuit
        register = instruction.register
        line = instruction.line
        name = instruction.group
        if instruction.operation == "halt":
            buffer = circuit.feed(begin, f"{name}/buffer", "controller", red=True, short=True)
            self._probes[f"halt-{line}"] = buffer["in"]
        elif instruction.operation == "inc":
            done = self._call(begin, f"{name}/called", register, "inc")
            self._jumps.append((done, instruction.then))
        elif instruction.operation == "goto":
            self._jumps.append((begin, instruction.target))
        else:
            more = f"{name}/more"
            zero = f"{name}/zero"
            # Answers pass `undone` first, so that the one that leads to it has gone by.
            undone = self._call(End(zero, "out"), f"{name}/undone", register, "flip")
            answered = self._call(begin, f"{name}/called", register, "dec")
            circuit.branch(answered, f"{name}/branch", more, zero, to_left=True)
            self._branches[register] += [zero, more]
            self._jumps += [(End(more, "out"), instruction.then), (undone, instruction.target)]

    def _call(self, source: End, sensor: str, register: str | None, order: str) -> End:
        """Send the locomotive to a register, and give the exit by which it comes back."""
        ports = self._circuit.add(sensor, "sensor")
        self._calls[register, order].append(self._circuit.signal(source, ports["set"]))
        self._sensors[register].append(sensor)
        return ports["changed"]

    def _wait(self, source: End, place: int) -> int:
        """The steps that the spent answer needs to get past the sensors that are set next."""
        seen = set()
        while self._at[place].operation == "goto" and place not in seen:
            seen.add(place)
            place = self._at[place].target
        goal = self._at[place]
        sensors = self._sensors[goal.register]
        owners = [sensor.rpartition("/")[0] for sensor in sensors]
        owner = source.part.rpartition("/")[0]
        if owner not in owners:
            return 0
        return SENSOR_GAP * max(0, sensors.index(f"{goal.group}/called") - owners.index(owner))

    def _register(self, register: str) -> dict[str, End]:
        circuit = self._circuit
        subtractions = self._calls[register, "dec"]
        ports, answer = self._units(register, self._calls[register, "inc"], subtractions)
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
        return ports
