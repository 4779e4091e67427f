"""A flip-flop or a memory switch whose parts are not shown, drawn as a railway switch."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from pentagrid.railway.netlist import CircuitUse
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import Plan, rounded
from pentagrid.schematic.symbols import Drawn, Inks

#: The controller that is red while a switch selects its left track.
_DECIDING = {"flip-flop": "right/gate", "memory-switch": "active/right"}


class Switch(NamedTuple):
    """A switch's symbol, which takes the place of the lamps in its box."""

    kind: str
    deciding: str
    centre: complex
    #: 1 if its trunk is on the left, else -1.
    heading: int
    #: -1 if its left track is the upper one, else 1.
    left: int

    def tracks(self, selects_left: bool, inks: Inks) -> Iterator[Drawn]:
        """The trunk, the two tracks and the mark."""
        junction = self.centre - 10 * self.heading
        yield from symbols.rail(junction - np.array([0, 8 * self.heading]), None, None, inks)
        selected = self.left if selects_left else -self.left
        for side in (-selected, selected):
            corners = (0j, 8 * self.heading + 0j, 26 * self.heading + 7j * side)
            yield from symbols.rail(junction + rounded(corners, 6), side == selected, None, inks)
        yield from symbols.switch_symbol(self.kind, junction, self.heading, inks)


def switch_names(circuits: Mapping[str, CircuitUse]) -> list[str]:
    """The names of the circuits that are switches."""
    return [name for name, use in circuits.items() if use.kind in _DECIDING]


def closed_switches(plan: Plan, circuits: Mapping[str, CircuitUse]) -> dict[str, Switch]:
    """The boxes of a plan that are switches, by name."""
    heights = {route.link.source: route.corners[0].imag for route in plan.routes if route.link}
    found = {}
    for symbol in plan.symbols:
        name = symbol.block.name
        use = circuits.get(name)
        lamps = dict(symbol.lamps)
        if use and (deciding := f"{name}/{_DECIDING.get(use.kind)}") in lamps:
            centre = complex(symbol.centre.real, lamps[deciding].imag + 2)
            left, right = (
                heights.get(use.ports.get(port), centre.imag + side * symbol.heading)
                for side, port in ((-1, "left"), (1, "right"))
            )
            side = -1 if left < right else 1
            found[name] = Switch(use.kind, deciding, centre, symbol.heading, side)
    return found
