"""The flip-flop and the memory switch in forms in which nothing races.

>>> sorted(flip_flop().ports), len(memory_switch().parts)
(['in', 'left', 'right'], 16)

In the paper's forms a signal sets out when the locomotive does, and may have much further to go.
Here the locomotive itself goes past each colour that must change, and forks a signal off right
beside it. Only short wires ever carry a second locomotive, so no layout can upset the order. The
parts keep the names and the colours that they have in the bundled circuits. Lefts and rights
are chosen to need few crossings.
"""

from collections.abc import Mapping
from dataclasses import replace

from pentagrid.railway.builder import NetlistBuilder
from pentagrid.railway.netlist import CircuitUse, End, Netlist, Wire

FORMS = ("flip-flop", "memory-switch")

_WAIT = 60  # more steps than a signal takes along a short wire and into its part


def flip_flop() -> Netlist:
    """The flip-flop. A locomotive flips both controllers, then leaves by the one that was red."""
    circuit = NetlistBuilder()
    first = circuit.add("left/fork", "fork")
    circuit.wire(first["left"], End("left/gate", "signal"), short=True)
    onward = circuit.signal(first["right"], End("right/gate", "signal"), "right", "right/fork")
    fork = circuit.add("fork", "fork")
    circuit.wire(onward, fork["in"], at_least=_WAIT)
    left = circuit.feed(fork["left"], "left/gate", "controller", short=True)
    right = circuit.feed(fork["right"], "right/gate", "controller", red=True, short=True)
    return circuit.netlist({"in": first["in"], "left": right["out"], "right": left["out"]})


def memory_switch(crossed: bool = False) -> Netlist:
    """The memory switch. A red sensor's signal becomes the locomotive, and a controller behind the
    sensor destroys the one that came in.

    If `crossed`, it has the crossing `active/roads`, which it needs only for the sake of the name.
    """
    circuit = NetlistBuilder()
    fork = circuit.add("active/fork", "fork")
    left = circuit.feed(fork["left"], "active/left", "controller", short=True)
    right = circuit.add("active/right", "controller", red=True)
    entries = {}
    passed = []
    changed = []
    for side, other in (("left", "right"), ("right", "left")):
        sensor = circuit.add(f"passive/{side}", "sensor", red=side == "right")
        name = f"passive/{side}-gate"
        gate = circuit.feed(sensor["out"], name, "controller", red=side == "right", short=True)
        setting = End(f"passive/{other}", "set")
        changed.append(circuit.signal(sensor["changed"], setting, other, f"passive/{side}-fork"))
        passed.append(gate["out"])
        entries[f"from-{side}"] = sensor["in"]
    flip = circuit.merge("passive/signals", *changed)
    flip = circuit.signal(flip, right["signal"], "left", "active/order", _WAIT)
    road = fork["right"]
    if crossed:
        doubler = circuit.feed(flip, "active/roads/doubler", "doubler")
        switch = circuit.add("active/roads/switch", "fixed-switch")
        circuit.wire(doubler["out"], switch["left"], short=True)
        circuit.wire(road, switch["right"], short=True)
        selector = circuit.feed(switch["out"], "active/roads/selector", "selector", short=True)
        flip = selector["double"]
        road = selector["simple"]
    circuit.wire(road, right["in"], short=True)
    flip = circuit.signal(flip, left["signal"], "left")
    for side in ("right", "left"):
        flip = circuit.signal(flip, End(f"passive/{side}-gate", "signal"))
    done = circuit.add("passive/done", "fixed-switch")
    circuit.wire(circuit.merge("passive/join", *passed), done["right"])
    circuit.wire(flip, done["left"], at_least=_WAIT)
    exits = {"left": left["out"], "right": right["out"], "out": done["out"]}
    return circuit.netlist({"in": fork["in"], **entries, **exits})


def race_free(
    netlist: Netlist, uses: Mapping[str, CircuitUse], crossed: bool = True
) -> tuple[Netlist, dict[End, End]]:
    """A netlist with these forms in place of the bundled ones, and the ports that have moved.

    `uses` are the circuits in the netlist, and `crossed` is passed to `memory_switch`.
    """
    parts = dict(netlist.parts)
    wires = list(netlist.wires)
    moved = dict[End, End]()
    inner: list[Wire] = []
    for name, (kind, ports, _) in uses.items():
        if kind not in FORMS:
            continue
        form = (flip_flop() if kind == "flip-flop" else memory_switch(crossed)).inside(name)
        prefix = f"{name}/"
        own_ports = {*ports.values()}
        wires = [w for w in wires if w.source in own_ports or not w.source.part.startswith(prefix)]
        for part in [part for part in parts if part.startswith(prefix)]:
            if part not in form.parts:
                del parts[part]
        for part, node in form.parts.items():  # a new controller starts as the sensor before it
            old = netlist.parts.get(part.removesuffix("-gate"), node)
            parts[part] = node._replace(red=old.red)
        inner += form.wires
        moved |= {end: form.ports[port] for port, end in ports.items()}
    outer = (
        replace(w, source=moved.get(w.source, w.source), target=moved.get(w.target, w.target))
        for w in wires
    )
    ports = {port: moved.get(end, end) for port, end in netlist.ports.items()}
    return Netlist(parts, (*inner, *outer), ports, kit=netlist.kit), moved
