"""What a simulation needs of a railway, whether its cells are listed or stored by their ends."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol, TypeAlias

from pentagrid.automaton.rules import Rules
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.parts import Part

EventKind: TypeAlias = Literal["probe", "part", "colour", "instruction"]


class Event(NamedTuple):
    """At `step` a probe was passed, a part entered, a colour flipped or an instruction begun."""

    step: int
    kind: EventKind
    name: str


class Place(NamedTuple):
    """Where a locomotive is in the netlist: in a part, or `along` (0 to 1) the track at a port.

    The port is the exit that the track leaves, or the entry it feeds if it leaves none.
    """

    part: str
    port: str | None = None
    along: float = 0.0


@dataclass(frozen=True)
class Patch:
    """All that lies in some region at step 0, and perhaps more."""

    cells: Mapping[Cell, State]
    #: Each cell of a track outside the parts, and the cell that comes after it.
    onward: Mapping[Cell, Cell]
    parts: Sequence[Part]


class Motion(Protocol):
    """A railway in motion. It keeps no clock: `Simulation` does."""

    @property
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped now, because every locomotive is on plain track."""

    @property
    def line(self) -> int | None:
        """The line, from 1, of the instruction that a program is carrying out."""

    def run(self, steps: int) -> tuple[int, list[tuple[EventKind, str]]]:
        """Take from 1 to `steps` steps; say how many, and what happened in the last of them."""

    def mark(self) -> None:
        """Make `run` return whenever the present snapshot may have come round again."""

    def snapshot(self) -> Hashable:
        """The whole state. Equal snapshots have equal futures."""

    def restore(self, snapshot: Hashable) -> None:
        """Take the state that `snapshot` gave."""

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""

    def locomotives(self) -> list[Cell]:
        """The red cells that are locomotives; a double one has two."""

    def places(self) -> list[Place]:
        """Where the locomotives are in the netlist."""

    def is_red(self, part: str) -> bool:
        """Whether the colour cell of a controller or a sensor is red."""

    def readouts(self) -> dict[str, int]:
        """The values of the counters and registers, read from the colours of cells."""


class Railway(Protocol):
    """A configuration at step 0."""

    @property
    def netlist(self) -> Netlist:
        """The parts and how they are joined."""

    @property
    def probes(self) -> Mapping[str, Cell]:
        """The cell of each probe."""

    def cells(self) -> Mapping[Cell, State]:
        """Every non-white cell. Raises TooLargeError at once if they cannot be listed."""

    def near(self, centre: Cell, radius: int) -> Patch:
        """At least all that lies within `radius` side-steps of `centre`."""

    def part(self, name: str) -> Part:
        """The part of this name. Raises KeyError if there is none."""

    def length(self, end: End) -> int:
        """The number of cells of the track at a port."""

    def start(self, rules: Rules) -> Motion:
        """Set the railway in motion."""
