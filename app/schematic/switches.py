"""Closed circuits that show what they do: a railway switch, or two roads that cross."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pentagrid.schematic import symbols
from pentagrid.schematic.graph import Subject
from pentagrid.schematic.plan import Plan, Symbol, rounded
from pentagrid.schematic.symbols import Drawn, Inks

#: The room that the symbol needs in its box.
SWITCH_WIDTH = 52

#: For each kind of switch, the controller that is red while it selects its left track.
DECIDING = {"flip-flop": "right/gate", "memory-switch": "active/right"}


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


def closed_switches(plan: Plan, subject: Subject) -> dict[str, Switch]:
    """The boxes of a plan that are switches, by name."""
    found = {}
    for symbol in plan.symbols:
        name = symbol.block.name
        kind = subject.kind_of(name)
        lamps = dict(symbol.lamps)
        deciding = f"{name}/{DECIDING.get(kind)}"
        if deciding in lamps:
            ports = subject.ports_of(name)
            is_left_above = plan.pins[ports["left"]].tip.imag < plan.pins[ports["right"]].tip.imag
            centre = sum(lamps.values()) / len(lamps)
            found[name] = Switch(kind, deciding, centre, -1 if is_left_above else 1)
    return found


def roads(crossing: Symbol, plan: Plan, subject: Subject, inks: Inks) -> Iterator[Drawn]:
    """The two roads through the box of a crossing."""
    ports = subject.ports_of(crossing.block.name)
    for road in "ab":
        start = plan.pins[ports[f"{road}-in"]].edge
        stop = plan.pins[ports[f"{road}-out"]].edge
        yield from symbols.rail(rounded((start, start + 10, stop - 10, stop), 6), None, None, inks)
