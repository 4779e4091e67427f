"""What a file lays over its railway: locomotives, raw cells, probes and counters."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.geometry.names import is_walk
from pentagrid.railway.kit import Kit
from pentagrid.railway.netlist import Attachments, End
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.scenario.read.automata import read_cells
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.depth import check_depth
from pentagrid.text.fields import Field, entries_of, items_of

#: A cell, or a port, which stands for its middle cell.
Spot: TypeAlias = Cell | End

LOCOMOTIVE_KINDS = ("simple", "double")


@dataclass(frozen=True)
class CellAttachments:
    """The attachments as written, before ports have cells."""

    cells: dict[Cell, State]
    #: Where each front is, whether the locomotive is double, and where that is written.
    locomotives: list[tuple[Spot, bool, Field]]
    probes: dict[str, Spot]
    counters: dict[str, tuple[str, ...]]
    automaton: CellularAutomaton

    @classmethod
    def read(cls, top: Mapping[str, Field], scene: Circuit, automaton: CellularAutomaton) -> Self:
        """Read the attachments from the top table of a file."""
        kinds = top["locomotives"].table(*LOCOMOTIVE_KINDS) if "locomotives" in top else {}
        return cls(
            read_cells(top["cells"], automaton) if "cells" in top else {},
            [
                (_spot(item, scene), kind == "double", item)
                for kind in LOCOMOTIVE_KINDS
                for item in items_of(kinds, kind)
            ],
            {name: _spot(entry, scene) for name, entry in entries_of(top, "probes").items()},
            {
                name: tuple(scene.coloured(item.text(), item) for item in entry.items())
                for name, entry in entries_of(top, "counters").items()
            },
            automaton,
        )

    def moved(self, ports: Mapping[End, End]) -> Self:
        """The same attachments, once some ports have moved."""

        def now(spot: Spot) -> Spot:
            return ports.get(spot, spot) if isinstance(spot, End) else spot

        locomotives = [(now(spot), double, at) for spot, double, at in self.locomotives]
        probes = {name: now(spot) for name, spot in self.probes.items()}
        return replace(self, locomotives=locomotives, probes=probes)

    def on_ports(self) -> Attachments:
        """The attachments that need no cell names."""
        return Attachments(
            {spot: double for spot, double, _ in self.locomotives if isinstance(spot, End)},
            {name: spot for name, spot in self.probes.items() if isinstance(spot, End)},
            self.counters,
        )

    def painted(
        self, parts: Mapping[str, Part], tracks: Sequence[Track], kit: Kit
    ) -> dict[Cell, State]:
        """The locomotives' cells and the raw cells. Costs the length of the tracks."""
        painted: dict[Cell, State] = {}
        if not self.locomotives:
            return dict(self.cells)
        ways = StandingPlaces(parts.values(), tracks)
        for spot, double, at in self.locomotives:
            try:
                cells = ways.locomotive(cell_of(spot, parts), double)
            except ValueError as error:
                raise at.error(str(error)) from None
            for cell in cells:
                if cell in painted:
                    raise at.error(f"{short_name(cell)} already holds a locomotive")
                if self.cells.get(cell, kit.locomotive) != kit.locomotive:
                    state = self.automaton.states[self.cells[cell]].name
                    raise at.error(f"{short_name(cell)} holds a locomotive and is also {state}")
                painted[cell] = kit.locomotive
        return painted | self.cells


class StandingPlaces:
    """Where locomotives can stand on some pieces. Costs the length of the tracks."""

    def __init__(self, parts: Iterable[Part], tracks: Iterable[Track]) -> None:
        self._behind: dict[Cell, Cell] = {}
        self._laid: set[Cell] = set()  # the cells that have their milestones
        for part in parts:
            outermost = {port.outermost for port in part.ports}
            self._laid.update(cell for cell in part.track if cell not in outermost)
            for port in part.ports:
                self._behind.update(zip(port.cells[1:], port.cells, strict=False))
        for track in tracks:
            self._laid.update(track.cells[1:-1])
            self._behind.update(zip(track.cells[1:], track.cells, strict=False))

    def locomotive(self, front: Cell, double: bool) -> list[Cell]:
        """The cells of a locomotive, from its front. Raises ValueError if it would not run."""
        if front not in self._behind:
            raise ValueError(
                f"a locomotive cannot start at {short_name(front)}: no track or port leads to it"
            )
        needed = 3 if double else 2  # its own cells, and the one behind them
        line = [front]
        while len(line) < needed and line[-1] in self._behind:
            line.append(self._behind[line[-1]])
        if len(line) < needed or not self._laid.issuperset(line):
            raise ValueError(
                f"a locomotive cannot start at {short_name(front)}, so near an open end: "
                "lengthen the track, or move the locomotive along it"
            )
        return line[:-1]


def cell_of(spot: Spot, parts: Mapping[str, Part]) -> Cell:
    """The cell that a spot stands for."""
    return parts[spot.part].port(spot.port).cells[1] if isinstance(spot, End) else spot


def _spot(at: Field, scene: Circuit) -> Spot:
    """A port such as `fork.in`, or else a cell. A cell written as a walk has full stops too."""
    name = at.value if isinstance(at.value, str) else ""
    walk = is_walk(name) and not name.rpartition(".")[2].isalpha()
    if "(" not in name and "." in name and not walk:
        return scene.end(name, at)
    return check_depth(at.cell(), at)
