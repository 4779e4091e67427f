"""What a railway offers, whether its cells are listed or its tracks are stored by their ends."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.motion import Motion, Region
from pentagrid.geometry.cells import Cell
from pentagrid.railway.kit import Kit
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import Pieces


class Place(NamedTuple):
    """Where a locomotive is in the netlist: in a part, or `along` (0 to 1) the track at a port.

    The port is the exit that the track leaves, or the entry it feeds if it leaves none.
    """

    part: str
    port: str | None = None
    along: float = 0.0


class Front(NamedTuple):
    """A locomotive whose front is on the middle cell of a port."""

    end: End
    double: bool


class Fault(NamedTuple):
    """Something that will not work, with the cell, the part and the step where they are known."""

    message: str
    cell: Cell | None = None
    part: str | None = None
    step: int | None = None


@dataclass(frozen=True)
class Patch(Region):
    """All that lies in some region of a railway at step 0, and perhaps more."""

    #: Each cell of a track outside the parts, and the cell that comes after it.
    onward: Mapping[Cell, Cell]
    parts: Sequence[Part]


class Traffic:
    """What is happening on a railway now. A railway's `Motion` is one; this base has nothing."""

    #: The line, from 1, of the instruction that a program is carrying out.
    line: int | None = None

    def locomotives(self) -> list[Cell]:
        """The cells that locomotives are on; a double one has two."""
        return []

    def places(self) -> list[Place]:
        """Where the locomotives are in the netlist."""
        return []

    def fronts(self) -> list[Front]:
        """The locomotives that are at this step entering or leaving a part."""
        return []

    def is_red(self, part: str) -> bool:
        """Whether a part has its second colour. Raises KeyError if there is no such part."""
        raise KeyError(part)

    def readouts(self) -> dict[str, int]:
        """The values of the counters and registers, read from the colours of cells."""
        return {}


class Railway(ABC):
    """A `Configuration` that is made of tracks and parts."""

    @property
    @abstractmethod
    def netlist(self) -> Netlist:
        """The parts and how they are joined."""

    if TYPE_CHECKING:  # at run time a property would hide the field of a dataclass

        @property
        def probes(self) -> Mapping[str, Cell]:
            """The cell of each probe."""

        @property
        def kit(self) -> Kit:
            """The track and the kinds of part that it may be made of."""

    @property
    def pieces(self) -> Pieces | None:
        """The parts and tracks one by one, as an editor needs them, if they are held so."""
        return None

    @property
    def listed(self) -> "Railway":
        """The same railway with all its cells held. Raises TooLargeError at once if too large."""
        return self

    @abstractmethod
    def cells(self) -> Mapping[Cell, State]:
        """Every non-white cell. Raises TooLargeError at once if they cannot be listed."""

    def population(self) -> int | None:
        """How many non-white cells there are; None if they have no end."""
        return len(self.cells())

    @abstractmethod
    def near(self, centre: Cell, radius: int) -> Patch:
        """At least all that lies within `radius` side-steps of `centre`."""

    @abstractmethod
    def part(self, name: str) -> Part:
        """The part of this name. Raises KeyError if there is none."""

    @abstractmethod
    def length(self, end: End) -> int:
        """The number of cells of the track at a port."""

    def leads_to(self, out: End) -> End | None:
        """The entry that the track from an exit leads to, if any."""
        return self.netlist.onward.get(out)

    def is_in_crossing(self, part: str) -> bool:
        """Whether a part is one of those that the layout added."""
        return part in self.netlist.crossing_parts

    def place_of(self, cell: Cell) -> Place | None:
        """The place in the netlist of a track cell, if that is known."""
        return None

    @abstractmethod
    def faults(self) -> list[Fault]:
        """What is wrong with the cells at step 0."""

    @abstractmethod
    def loose_ends(self) -> list[tuple[str, bool]]:
        """The name of each end that nothing is joined to, and whether it is an entry."""

    @abstractmethod
    def start(self, automaton: CellularAutomaton) -> Motion:
        """Set the railway in motion. The result is also its `Traffic`."""
