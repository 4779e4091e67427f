"""The crossings, the switches and a register's unit, held against the railway model.

Each is checked twice. `any_layout` covers all the ways in which it can be laid, from the jobs of
its parts. It is also laid once on rings and run under the rules, which shows the same on cells.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.geometry.numerals import short_count
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.rings.atlas import NEXT, Unit
from pentagrid.layout.rings.cases.recording import CaseFailedError
from pentagrid.layout.rings.cases.tiles import Timings
from pentagrid.layout.rings.railway import lay_on_rings
from pentagrid.layout.rings.tiles import tile_for
from pentagrid.railway import switches
from pentagrid.railway.kit import Kit
from pentagrid.railway.netlist import Attachments, End, Netlist, Node, Wire
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.library import bundled_circuits
from pentagrid.scenario.run import ScenarioRun
from pentagrid.theorem import railway_model
from pentagrid.theorem.any_layout import OUTSIDE, AnyLayout, CircuitError, Situation, Trip
from pentagrid.theorem.railway_model import Behaviour, ModelMove

#: More steps than any circuit here takes to come to rest. Plain track and rest are jumped.
EVER = 10**1000


class ModelCircuit(NamedTuple):
    """A netlist with ports, and the behaviour that it must have."""

    name: str
    netlist: Netlist
    behaviour: Behaviour

    def red_in(self, state: str) -> frozenset[str]:
        """The parts that have their second colour in a state."""
        flipped = state != self.behaviour.states[0]
        coloured = (name for name, kind in self.netlist.kinds.items() if kind.has_colour)
        return frozenset(name for name in coloured if self.netlist.parts[name].red != flipped)


def crossings_and_switches(kit: Kit) -> list[ModelCircuit]:
    """Both crossings, and the three switches in the forms in which nothing races."""
    bundled = bundled_circuits()
    ports = {port: End("switch", port) for port in ("left", "out", "right")}
    fixed_switch = Netlist({"switch": Node("fixed-switch")}, ports=ports)
    models = [
        ModelCircuit("the crossing", bundled["crossing"].netlist(), railway_model.CROSSING),
        ModelCircuit("the round-about", bundled["round-about"].netlist(), railway_model.CROSSING),
        ModelCircuit("the fixed switch", fixed_switch, railway_model.FIXED_SWITCH),
        ModelCircuit("the flip-flop", switches.flip_flop(), railway_model.FLIP_FLOP),
        ModelCircuit("the memory switch", switches.memory_switch(), railway_model.MEMORY_SWITCH),
    ]
    return [_in_kit(model, kit) for model in models]


def switches_as_drawn(kit: Kit) -> list[ModelCircuit]:
    """The paper's own forms of two switches, which work if they are left to come to rest."""
    bundled = bundled_circuits()
    behaviours = {
        "flip-flop": railway_model.FLIP_FLOP,
        "memory-switch": railway_model.MEMORY_SWITCH,
    }
    return [
        _in_kit(ModelCircuit(f"the paper's {name}", bundled[name].netlist(), behaviour), kit)
        for name, behaviour in behaviours.items()
    ]


def unit_by_itself(name: str, unit: Unit) -> ModelCircuit:
    """A register's unit, with ports in place of the next one."""
    circuit = unit.circuit
    ports = {port: circuit.ports[port] for port in ("in", "back")}
    wires = []
    for wire in circuit.wires:
        if wire.target.part == NEXT:
            ports["next-in"] = wire.source
        elif wire.source.part == NEXT:
            ports["next-back"] = wire.target
        else:
            wires.append(wire)
    return ModelCircuit(name, circuit.piece(circuit.kinds, wires, ports), railway_model.UNIT)


def check_in_any_layout(model: ModelCircuit, timings: Timings) -> int:
    """Check every move, with any others straight after it, and count the runs.

    Raises CaseFailedError.
    """
    ports = model.netlist.ports
    trips: dict[str, list[Trip]] = {state: [] for state in model.behaviour.states}
    states_after: dict[str, str] = {}
    for move in model.behaviour.moves:
        trip = Trip(
            str(move),
            Wire(OUTSIDE, ports[move.entry]),
            move.double,
            Situation(model.red_in(move.state)),
            ports[move.exit],
            move.leaves_double,
            Situation(model.red_in(move.state_after)),
        )
        trips[move.state].append(trip)
        states_after[trip.name] = move.state_after
    exits = [end for end in ports.values() if not model.netlist.is_entry(end)]
    with failures_shown_in_tiles(model.name, model.netlist):
        return AnyLayout(model.netlist, timings, exits).check(
            (trip for some in trips.values() for trip in some),
            lambda trip: trips[states_after[trip.name]],
        )


def check_on_cells(
    model: ModelCircuit, automaton: CellularAutomaton, report: Callable[[str], object]
) -> int:
    """Lay a circuit on rings, run each of its moves under an `automaton`, and count them.

    Raises CaseFailedError.
    """
    planar = model._replace(netlist=planarise(model.netlist))
    for move in model.behaviour.moves:
        report(f"{model.name}, {move}")
        with failures_shown_in_tiles(model.name, planar.netlist):
            _run_on_cells(planar, move, automaton)
    return len(model.behaviour.moves)


@contextmanager
def failures_shown_in_tiles(name: str, netlist: Netlist) -> Iterator[None]:
    """Turn a CircuitError in a netlist into a failure of the tile that is then entered."""
    try:
        yield
    except CircuitError as error:
        part, port_name = error.entry
        # A register is shown as the part with which its first unit begins.
        kind = netlist.kinds.get(part, netlist.kit.kinds["selector"])
        port = kind.port(port_name)
        locomotive = dict.fromkeys(port.locomotive_cells(error.double), netlist.kit.locomotive)
        start = tile_for(kind.name, port_name, netlist.kit).cells | locomotive
        cause = f"of the {kind.name} {part} {error}"
        raise CaseFailedError(
            f"{name}, {error.case}", cause, port.middle, error.step, start, start_step=error.step
        ) from None


def _in_kit(model: ModelCircuit, kit: Kit) -> ModelCircuit:
    return model._replace(netlist=replace(model.netlist, kit=kit))


def _run_on_cells(model: ModelCircuit, move: ModelMove, automaton: CellularAutomaton) -> None:
    netlist = model.netlist
    red = model.red_in(move.state)
    parts = {name: node._replace(red=name in red) for name, node in netlist.parts.items()}
    entry = netlist.ports[move.entry]
    exits = {name: end for name, end in netlist.ports.items() if not netlist.is_entry(end)}
    railway = lay_on_rings(replace(netlist, parts=parts), Attachments({entry: move.double}, exits))
    run = ScenarioRun(Scenario(railway, automaton=automaton))
    passes = run.passes(EVER)
    found: Mapping[str, object] = {
        "exits": [event.name for event in passes],
        "colours": {name for name in netlist.parts if run.is_red(name)},
        "cells in motion": not run.at_rest or bool(run.locomotives()),
    }
    meant = {
        "exits": [move.exit],
        "colours": model.red_in(move.state_after),
        "cells in motion": False,
    }
    for what, value in found.items():
        if value != meant[what]:
            last = f"; the last exit is at step {short_count(passes[-1].step)}" if passes else ""
            cause = f"is entered, and on cells that ends with the wrong {what}{last}"
            raise CircuitError(str(move), cause, entry, move.double, 0)
