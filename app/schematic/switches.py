"""A flip-flop or a memory switch whose parts are not shown, drawn as a railway switch."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from pentagrid.railway.netlist import CircuitUse
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import Plan, rounded
from pentagrid.schematic.symbols import Drawn, Inks

#: The room that the symbol needs in its box.
SWITCH_WIDTH = 52

#: The controller that is red while a switch selects its left track.
_DECIDING = {"flip-flop": "right/gate", "memory-switch": "active/right"}


class Switch(NamedTuple):
    """A switch's symbol, which takes the place of the lamps in its box."""

    kind: str
    #: The part whose colour says which track is selected.
    deciding: str
    centre: complex
    #: -1 if its left track is the upper one, else 1.
    left: int

    def tracks(self, selects_left: bool, inks: Inks) -> Iterator[Drawn]:
        """The trunk, the two tracks and the mark."""
        junction = self.centre - 10
        yield from symbols.rail(junction - np.array([0, 8]), None, None, inks)
        selected = self.left if selects_left else -self.left
        for side in (-selected, selected):
            corners = (0j, 8 + 0j, 28 + 10j * side)
            yield from symbols.rail(junction + rounded(corners, 6), side == selected, None, inks)
        yield from symbols.switch_symbol(self.kind, junction, 1, inks)


def switch_names(circuits: Mapping[str, CircuitUse]) -> list[str]:
    """The names of the circuits that are switches."""
    return [name for name, use in circuits.items() if use.kind in _DECIDING]


def closed_switches(plan: Plan, circuits: Mapping[str, CircuitUse]) -> dict[str, Switch]:
    """The boxes of a plan that are switches, by name."""
    found = {}
    for symbol in plan.symbols:
        name = symbol.block.name
        kind = circuits[name].kind if name in circuits else ""
        lamps = dict(symbol.lamps)
        deciding = f"{name}/{_DECIDING.get(kind)}"
        if deciding in lamps:
            ports = circuits[name].ports
            is_left_above = plan.pins[ports["left"]].imag < plan.pins[ports["right"]].imag
            centre = sum(lamps.values()) / len(lamps)
            found[name] = Switch(kind, deciding, centre, -1 if is_left_above else 1)
    return found
