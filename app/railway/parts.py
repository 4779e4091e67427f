"""The paper's six parts, and copies of them placed in the grid.

>>> [port.name for port in Part("f", part_kinds()["fork"]).ports]
['left', 'in', 'right']
"""

import json
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

from pentagrid.automaton.states import BLUE, RED, State
from pentagrid.geometry.cells import Cell, parse_cell
from pentagrid.geometry.placement import Placement

#: The kinds whose entries take a double locomotive.
TAKE_DOUBLE = frozenset({"fixed-switch", "selector"})


@dataclass(frozen=True)
class Port:
    """Three track cells in the order of travel. The outermost has no milestones of its own."""

    name: str
    is_entry: bool
    cells: tuple[Cell, ...]

    @property
    def outermost(self) -> Cell:
        """The cell furthest from the part."""
        return self.cells[0 if self.is_entry else 2]

    @property
    def joint(self) -> tuple[Cell, Cell]:
        """The `start` of the track that leaves an exit, or the `end` of one that feeds an entry."""
        return (self.cells[0], self.cells[1]) if self.is_entry else (self.cells[1], self.cells[2])


@dataclass(frozen=True)
class PartKind:
    """A part as the paper draws it, round `0(0)`. Its ports are counter-clockwise."""

    name: str
    blue: tuple[Cell, ...] = field(repr=False)
    red: tuple[Cell, ...] = field(repr=False)
    track: tuple[Cell, ...] = field(repr=False)
    ports: tuple[Port, ...] = field(repr=False)
    colour_cell: Cell | None = field(repr=False)

    def port(self, name: str) -> Port:
        """The port of this name. Raises KeyError if there is none."""
        return {port.name: port for port in self.ports}[name]


@cache
def part_kinds() -> dict[str, PartKind]:
    """The six kinds by name."""
    data = json.loads(files("pentagrid.assets").joinpath("parts.json").read_bytes())

    def cells(names: list[str]) -> tuple[Cell, ...]:
        return tuple(map(parse_cell, names))

    return {
        name: PartKind(
            name,
            cells(kind["blue"]),
            cells(kind["red"]),
            cells(kind["track"]),
            tuple(Port(p["name"], p["kind"] == "in", cells(p["cells"])) for p in kind["ports"]),
            parse_cell(kind["colour_cell"]) if "colour_cell" in kind else None,
        )
        for name, kind in data.items()
    }


@dataclass(frozen=True)
class Part:
    """A named copy of a kind. `red` is the colour that a controller or a sensor starts with."""

    name: str
    kind: PartKind
    placement: Placement = field(default_factory=Placement)
    red: bool = False

    @cached_property
    def _images(self) -> dict[Cell, Cell]:
        cells = self.kind.blue + self.kind.red + self.kind.track
        return dict(zip(cells, self.placement.map(cells), strict=True))

    @property
    def colour_cell(self) -> Cell | None:
        """The cell that holds the colour of a controller or a sensor."""
        return None if self.kind.colour_cell is None else self._images[self.kind.colour_cell]

    @cached_property
    def cells(self) -> dict[Cell, State]:
        """The non-white cells."""
        cells = {self._images[cell]: BLUE for cell in self.kind.blue}
        cells |= {self._images[cell]: RED for cell in self.kind.red}
        if self.red and self.colour_cell is not None:
            cells[self.colour_cell] = RED
        return cells

    @cached_property
    def track(self) -> tuple[Cell, ...]:
        """The white cells that a locomotive may enter, those of the ports among them."""
        return tuple(self._images[cell] for cell in self.kind.track)

    @cached_property
    def ports(self) -> tuple[Port, ...]:
        """The ports, counter-clockwise."""
        return tuple(
            Port(port.name, port.is_entry, tuple(self._images[cell] for cell in port.cells))
            for port in self.kind.ports
        )

    def port(self, name: str) -> Port:
        """The port of this name. Raises KeyError if there is none."""
        return {port.name: port for port in self.ports}[name]
