"""What both constructions of a machine share: an entry for each instruction, and the jumps."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from pentagrid.machine.expansion import SCRATCH, BasicInstruction, expand
from pentagrid.machine.instruction import reachable
from pentagrid.machine.program import Program
from pentagrid.railway.builder import NetlistBuilder
from pentagrid.railway.netlist import REGISTER, Attachments, End, Netlist


@dataclass(frozen=True)
class Machine:
    """A compiled program."""

    netlist: Netlist
    attachments: Attachments
    #: The port at which each instruction begins, and its line.
    lines: dict[End, int]


def units_of(register: str) -> str:
    """The name of the part that stands for a register's units."""
    return f"{register}/units"


class Compiler(ABC):
    """Builds the circuit for the instructions that can be reached, and for every register."""

    def __init__(self, program: Program) -> None:
        self._circuit = NetlistBuilder()
        reached = set(reachable(program.instructions))
        basic = enumerate(expand(program.instructions))
        #: The basic instructions by their places in the expansion.
        self._at = {place: one for place, one in basic if one.line in reached}
        borrows = any(one.register == SCRATCH for one in self._at.values())
        self._registers = list(program.registers)
        if borrows:
            self._registers.append(SCRATCH)
        self._jumps: list[tuple[End, int]] = []  # an exit, and the place that it goes on to
        self._probes: dict[str, End] = {}

    def machine(self) -> Machine:
        """Build the whole circuit: the instructions, the jumps between them, and the registers."""
        begins: dict[int, End] = {}
        for one in self._at.values():
            begin = self._circuit.add(f"{one.group}/entry", "fixed-switch")["out"]
            begins.setdefault(one.line, begin)
            self._instruction(one, begin)
        self._finish_instructions()
        start = End(f"{self._at[0].group}/entry", "left")
        for place in self._at:
            self._join_arrivals(place, taken=start)
        ports = {"start": start}
        lines = {begin: line for line, begin in begins.items()}
        for register in self._registers:
            ports |= self._register(register)
        return Machine(
            self._circuit.netlist(ports), Attachments({start: False}, self._probes), lines
        )

    @abstractmethod
    def _instruction(self, instruction: BasicInstruction, begin: End) -> None:
        """Add an instruction's own parts."""

    def _finish_instructions(self) -> None:  # noqa: B027
        """Add what must be there before the jumps are wired."""

    @abstractmethod
    def _register(self, register: str) -> dict[str, End]:
        """Add a register's units and what leads to and from them; give the ports to keep open."""

    def _wait(self, source: End, place: int) -> int:
        """The least number of steps that a jump must take."""
        return 0

    def _units(
        self, register: str, additions: list[End], subtractions: list[End]
    ) -> tuple[dict[str, End], dict[str, End]]:
        """Add the units, fed by these exits. Gives the ports to keep open, and the answer's."""
        circuit = self._circuit
        orders = list(additions)
        units = circuit.add(units_of(register), REGISTER)
        ports = {f"{register}/beyond": units["beyond"]}
        if subtractions:
            merged = circuit.merge_all(subtractions)
            orders.append(circuit.feed(merged, f"{register}/doubler", "doubler")["out"])
        idle = not orders
        if idle:
            switch = circuit.add(f"{register}/idle", "fixed-switch")
            orders = [switch["out"]]
            ports = {f"{register}/idle": switch["left"]} | ports
        circuit.wire(circuit.merge_all(orders), units["in"], short=True)
        answer = circuit.feed(units["back"], f"{register}/answer", "selector")
        if idle:  # never called, but `back` must close a cycle
            circuit.wire(answer["simple"], End(f"{register}/idle", "right"))
        return ports, answer

    def _join_arrivals(self, place: int, taken: End) -> None:
        """Wire every jump to the instruction at `place`, adding switches. `taken` stays open."""
        name = self._at[place].group
        entries = [End(f"{name}/entry", side) for side in ("left", "right")]
        entries = [entry for entry in entries if entry != taken]
        sources = [source for source, target in self._jumps if target == place]
        for k in range(1, len(sources) - len(entries) + 1):
            ports = self._circuit.add(f"{name}/join-{k}", "fixed-switch")
            self._circuit.wire(ports["out"], entries.pop())
            entries += [ports["left"], ports["right"]]
        for source, entry in zip(sources, entries, strict=False):
            self._circuit.wire(source, entry, at_least=self._wait(source, place))
