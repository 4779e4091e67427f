"""Parts: named copies of a kind, placed in the grid.

>>> from pentagrid.railway.kit import paper_kit
>>> [port.name for port in Part("f", paper_kit().kinds["fork"]).ports]
['left', 'in', 'right']
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.placement import Placement
from pentagrid.railway.kit import PartKind
from pentagrid.railway.track import Port


@dataclass(frozen=True)
class Part:
    """A named copy of a kind. `red` says that it starts in its second colour."""

    name: str
    kind: PartKind
    placement: Placement = field(default_factory=Placement)
    red: bool = False

    @cached_property
    def _images(self) -> dict[Cell, Cell]:
        cells = (*self.kind.body, *self.kind.track)
        return dict(zip(cells, self.placement.map(cells), strict=True))

    @property
    def colour_cell(self) -> Cell | None:
        """The cell that holds its colour, if it has one."""
        return None if self.kind.colour_cell is None else self._images[self.kind.colour_cell]

    @cached_property
    def cells(self) -> dict[Cell, State]:
        """The non-white cells."""
        drawn = self.kind.cells_when(self.red)
        return {self._images[cell]: state for cell, state in drawn.items()}

    @cached_property
    def body(self) -> tuple[Cell, ...]:
        """Its cells that are not track: the non-white ones, and the colour cell in any case."""
        return tuple(self._images[cell] for cell in self.kind.body)

    @cached_property
    def track(self) -> tuple[Cell, ...]:
        """The white cells that a locomotive may enter, those of the ports among them."""
        return tuple(self._images[cell] for cell in self.kind.track)

    @cached_property
    def onward(self) -> dict[Cell, tuple[Cell, ...]]:
        """For each track cell, those that a locomotive goes on to."""
        image = self._images.__getitem__
        return {image(cell): tuple(map(image, to)) for cell, to in self.kind.onward.items()}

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


def ways_on(parts: Iterable[Part]) -> dict[Cell, tuple[Cell, ...]]:
    """The `onward` of several parts. Where two overlap, a cell has the ways of both."""
    found: dict[Cell, tuple[Cell, ...]] = {}
    for part in parts:
        for cell, ways in part.onward.items():
            found[cell] = tuple({*found.get(cell, ()), *ways})
    return found
