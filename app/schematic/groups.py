"""One group of a scenario's parts as a netlist of its own, to be drawn by itself."""

from pentagrid.errors import PentagridError
from pentagrid.railway.netlist import REGISTER, End, Netlist, Wire
from pentagrid.scenario.model import Scenario
from pentagrid.text.names import quoted, suggestion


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
        parts, wires = parts | dict(unit.parts), wires | dict(unit.onward)
    parts = {name: node for name, node in parts.items() if node.kind != REGISTER}
    inner = (Wire(a, b) for a, b in wires.items() if a.part in parts and b.part in parts)
    return Netlist(parts, tuple(inner), kit=whole.kit)
