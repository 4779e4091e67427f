"""A program as a netlist of the paper's switches alone, with the paper's register units.

The paper leaves the way back from a register to a book, so that part is ours. A memory switch
sends a locomotive back by the side that the last one came from. So a tree of them takes callers
in by its leaves, and hands the answer to the last caller.
"""

from collections import defaultdict
from collections.abc import Sequence

from pentagrid.layout.rings.atlas import NEXT, Unit
from pentagrid.machine.expansion import BasicInstruction
from pentagrid.machine.flow import Compiler
from pentagrid.machine.program import Program
from pentagrid.railway.builder import NetlistBuilder
from pentagrid.railway.netlist import REGISTER, End, Netlist
from pentagrid.railway.switches import flip_flop, memory_switch


def paper_unit(circuit: Netlist) -> Unit:
    """The bundled `register-unit`, between the two halves of two crossings.

    From one unit to the next, `i` crosses `d` and `r` crosses `z`. So there are only two tracks
    there, on which `d` and `z` are double, as on the shared stretch of any crossing.
    """
    unit = NetlistBuilder()
    order = unit.add("order", "selector")
    following = unit.add(NEXT, REGISTER)
    ports = unit.include("unit", circuit)
    unit.wire(order["simple"], ports["i"])
    unit.wire(order["double"], ports["d"])
    subtract = unit.feed(ports["next-d"], "d-doubler", "doubler")["out"]
    unit.wire(unit.merge("onward", subtract, ports["next-i"]), following["in"], short=True)
    answer = unit.feed(following["back"], "answer", "selector")
    unit.wire(answer["simple"], ports["next-r"])
    unit.wire(answer["double"], ports["next-z"])
    back = unit.merge("back", unit.feed(ports["z"], "z-doubler", "doubler")["out"], ports["r"])
    ends = {"in": order["in"], "back": back, "beyond": following["beyond"]}
    return Unit(unit.netlist(ends), bit="unit/inc/memory/active/right", attempt=35)


class PaperCompiler(Compiler):
    """The paper's construction. A halt is the end of a track."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        self._callers: dict[tuple[str | None, str], dict[End, BasicInstruction]] = defaultdict(dict)
        self._orders: dict[tuple[str, str], list[End]] = defaultdict(list)

    def _instruction(self, instruction: BasicInstruction, begin: End) -> None:
        if instruction.operation == "halt":
            self._probes[f"halt-{instruction.line}"] = begin
        elif instruction.operation == "goto":
            self._jumps.append((begin, instruction.target))
        else:
            self._callers[instruction.register, instruction.operation][begin] = instruction

    def _finish_instructions(self) -> None:
        for register in self._registers:
            self._serve(register)

    def _register(self, register: str) -> dict[str, End]:
        additions = self._orders[register, "inc"]
        ports, _ = self._units(register, additions, self._orders[register, "dec"])
        return ports

    def _serve(self, register: str) -> None:
        """Add the switches that take a register's callers to it, and each answer to its caller."""
        incs = self._callers[register, "inc"]
        decs = self._callers[register, "dec"]
        added = End(f"{register}/answer", "simple")
        taken = added
        empty = End(f"{register}/answer", "double")
        ports: dict[str, tuple[End, End]] = {}
        if incs and decs:
            ports, (added, taken, empty) = self._one_of_two(register, taken, empty)
        orders = {"dec": self._subtractions(register, decs, taken, empty)} if decs else {}
        if incs:
            orders["inc"], exits = self._tree(f"{register}/adders", list(incs), added)
            self._jumps += zip(exits, (one.then for one in incs.values()), strict=True)
        for operation, order in orders.items():
            if operation in ports:
                entry, onward = ports[operation]
                self._circuit.wire(order, entry)
                order = onward
            self._orders[register, operation].append(order)

    def _one_of_two(
        self, register: str, r: End, z: End
    ) -> tuple[dict[str, tuple[End, End]], tuple[End, End, End]]:
        """Additions and subtractions share the track `r`, so a switch remembers which it was.

        Both an order and its answer go through it, and a flip-flop on each side tells them apart.
        Another switch meanwhile remembers whether the answer came by `r` or by `z`.
        Gives the entry and the exit for each order, and the exits of the three answers.
        """
        circuit = self._circuit
        kind = circuit.include(f"{register}/kind", memory_switch())
        outcome = circuit.include(f"{register}/outcome", memory_switch())
        i = circuit.include(f"{register}/i", flip_flop())
        d = circuit.include(f"{register}/d", flip_flop())
        for source, target in (
            (r, outcome["from-left"]),
            (z, outcome["from-right"]),
            (circuit.merge(f"{register}/either", kind["out"], outcome["out"]), kind["in"]),
            (kind["left"], i["in"]),
            (kind["right"], d["in"]),
            (d["right"], outcome["in"]),
        ):
            circuit.wire(source, target)
        orders = {"inc": (kind["from-left"], i["left"]), "dec": (kind["from-right"], d["left"])}
        return orders, (i["right"], outcome["left"], outcome["right"])

    def _subtractions(
        self, register: str, decs: dict[End, BasicInstruction], r: End, z: End
    ) -> End:
        """A subtraction has two answers, and so sets two trees. A third brings it back to do so."""
        circuit = self._circuit
        first = list(decs)
        second = list(decs)
        several = len(decs) > 1
        if several:
            again = circuit.add(f"{register}/again", "fixed-switch")
            out, exits = self._tree(f"{register}/takers", list(decs), again["out"])
            circuit.wire(out, again["left"])
            turns = [circuit.include(f"{one.group}/turn", flip_flop()) for one in decs.values()]
            for leaf, turn in zip(exits, turns, strict=True):
                circuit.wire(leaf, turn["in"])
            first = [turn["left"] for turn in turns]
            second = [turn["right"] for turn in turns]
        out, exits = self._tree(f"{register}/taken", first, r)
        if several:
            circuit.wire(out, again["right"])
        self._jumps += zip(exits, (one.then for one in decs.values()), strict=True)
        out, exits = self._tree(f"{register}/empty", second, z)
        self._jumps += zip(exits, (one.target for one in decs.values()), strict=True)
        return out

    def _tree(self, name: str, callers: Sequence[End], answer: End) -> tuple[End, list[End]]:
        """The exit by which all callers leave, and that by which the answer comes to each."""
        if len(callers) == 1:
            return callers[0], [answer]
        switch = self._circuit.include(name, memory_switch())
        half = len(callers) // 2
        self._circuit.wire(answer, switch["in"])
        exits = []
        for side, some in (("left", callers[:half]), ("right", callers[half:])):
            out, found = self._tree(f"{name}-{side[0]}", some, switch[side])
            self._circuit.wire(out, switch[f"from-{side}"])
            exits += found
        return switch["out"], exits
