"""The clock that the editor offers: a locomotive in a loop, and a fork that sends out copies.

It is written into the file as a circuit of the file's own, so all of a file's clocks keep one pace.
"""

from collections.abc import Mapping

from pentagrid.railway.netlist import End
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.model import Scenario
from pentagrid.text.fields import Field

CLOCK = "clock"
#: Where a clock's locomotive starts, and the exit that leads back there.
START = End("fork", "in")
LOOP = End("fork", "left")

_WIRE = ("circuits", CLOCK, "wires", *LOOP)
# Steps in a lap. A loop that is longer than the slowest is better stored by its ends.
_QUICKEST = 40
_SLOWEST = 10_000


def define_clock(draft: TomlDraft) -> None:
    """Write the clock into a text, as the named circuit `clock`."""
    draft.set(("circuits", CLOCK, "parts", START.part), "fork", dotted=2)
    _set_loop(draft, {"at-least": _QUICKEST})
    draft.set(("circuits", CLOCK, "ports", "out"), f"{START.part}.right", dotted=2)


def lap_of(scenario: Scenario, clock: str) -> int | None:
    """The steps between two locomotives of a clock; None if it has no loop."""
    railway = scenario.railway
    loop = LOOP.inside(clock)
    if railway.netlist.onward.get(loop) != START.inside(clock):
        return None
    exits = railway.netlist.kind(loop.part).passage(START.port).exits
    return railway.length(loop) + next(out.steps for out in exits if out.port == LOOP.port) + 1


def hasten(draft: TomlDraft, top: Mapping[str, Field]) -> None:
    """Make the clocks quick again if their loop is the `longest` wire, which needs rings.

    `top` is the top table of the draft's text. `paced` slows them again if there is still need.
    """
    value = top["circuits"].value if "circuits" in top else None
    for key in (*_WIRE[1:], "longest"):
        value = value.get(key) if isinstance(value, dict) else None
    if value:
        _set_loop(draft, {"at-least": _QUICKEST})


def paced(text: str, scenario: Scenario) -> str:
    """The text with its clocks slowed, if what they feed might not be at rest by the next tick."""
    railway = scenario.railway
    clocks = [name for name, use in scenario.circuits.items() if use.kind == CLOCK]
    loops = {LOOP.inside(name): START.inside(name) for name in clocks}
    wires = [wire for wire in railway.netlist.wires if loops.get(wire.source) == wire.target]
    if not wires or any(wire.longest for wire in wires):
        return text
    need = _steps_to_rest(scenario, [wire.target for wire in wires])
    if all(railway.length(wire.source) >= need for wire in wires):
        return text
    draft = TomlDraft(text)
    # A tenth to spare, since the wires are then laid again.
    pace = {"at-least": (need // 9 + 1) * 10} if need < _SLOWEST else {"longest": True}
    _set_loop(draft, pace)
    return draft.text


def _set_loop(draft: TomlDraft, pace: Mapping[str, int]) -> None:
    draft.set(_WIRE, {"to": str(START), **pace}, dotted=3)


def _steps_to_rest(scenario: Scenario, starts: list[End]) -> int:
    """The longest way on from the clocks, whatever the colours. A cycle counts once, whole."""
    import networkx as nx

    railway = scenario.railway
    netlist = scenario.railway.netlist
    ways: nx.DiGraph[End] = nx.DiGraph()
    ways.add_edges_from((out, to) for out, to in netlist.onward.items() if to not in starts)
    for part in netlist.parts:
        for entry in filter(netlist.is_entry, netlist.ends(part)):
            ways.add_edges_from((entry, out) for out in netlist.exits_from(entry))

    def steps(end: End) -> int:
        if netlist.is_entry(end):
            return netlist.kind(end.part).slowest
        return railway.length(end) if ways.out_degree(end) else 0

    cycles = nx.condensation(ways)
    after: dict[int, int] = {}  # for each cycle or lone port, the longest way on from it
    for k in reversed(list(nx.topological_sort(cycles))):
        rest = max((after[later] for later in cycles.successors(k)), default=0)
        after[k] = sum(map(steps, cycles.nodes[k]["members"])) + rest
    return max(after[cycles.graph["mapping"][start]] for start in starts)
