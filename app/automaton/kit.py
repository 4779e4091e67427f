"""A kit: the kinds of part that an automaton's railways are made of.

>>> [port.name for port in paper_kit().parts["fork"].ports]
['left', 'in', 'right']
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from pentagrid.automaton.rules import Rules, paper_rules
from pentagrid.geometry.cells import Cell, parse_cell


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


@dataclass(frozen=True, eq=False)
class Kit:
    """Kinds of part by name, and the rules under which they and the tracks are known to work.

    A railway is validated under these rules, whichever it then runs under.
    """

    parts: Mapping[str, PartKind] = field(repr=False)
    rules: Rules = field(repr=False)


@cache
def paper_kit() -> Kit:
    """The paper's six parts."""
    data = json.loads(files("pentagrid.assets").joinpath("parts.json").read_bytes())

    def cells(names: list[str]) -> tuple[Cell, ...]:
        return tuple(map(parse_cell, names))

    parts = {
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
    return Kit(parts, paper_rules())
