"""What a simulation needs: the cells at step 0, and those cells in motion."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell

if TYPE_CHECKING:
    from pentagrid.automaton.stepping.cell_states import CellStates

#: Each motion names its own kinds of event, but for `PROBE`.
EventKind: TypeAlias = str
#: What happened in one step: the kind of each event, and the name of what it happened to.
Happenings: TypeAlias = list[tuple[EventKind, str]]
#: For some steps, the states that are set by hand once the rules have acted.
Paint: TypeAlias = Mapping[int, Mapping[Cell, State]]

PROBE: EventKind = "probe"


class Event(NamedTuple):
    """At `step`, something of a `kind` happened to the thing with this `name`."""

    step: int
    kind: EventKind
    name: str


class Abilities(NamedTuple):
    """What a motion can do besides stepping."""

    #: Give all its cells as arrays, with `held`. They are then its snapshot too.
    hold_cells: bool = False
    #: Have its cells set at any step, with `paint`.
    paint: bool = False
    #: Go through what it remembers, with `leap`.
    leap: bool = False


class Watch(NamedTuple):
    """What a leap must not pass over: these kinds of event, and more than so many counted ones."""

    kinds: frozenset[EventKind] = frozenset()
    counted: float = float("inf")


class Leap(NamedTuple):
    """The steps that a leap took, the effort that it cost, and the counted events in it."""

    steps: int
    effort: int
    counted: int


@dataclass(frozen=True)
class Region:
    """The cells of some region that are not in the ground state at step 0, and perhaps more."""

    cells: Mapping[Cell, State]


class Motion(ABC):
    """A configuration in motion. It keeps no clock: `Simulation` does."""

    can = Abilities()
    #: The kind of event that is counted, even where a leap passes over it.
    counts: EventKind = ""

    @property
    @abstractmethod
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped now, for the cost of one, with no event among them."""
        return 0

    @property
    def step_effort(self) -> int:
        """What the next step costs, in steps that change only a few cells."""
        return 1

    def ready(self) -> bool:
        """Whether `run` would return soon. If not, its work is under way: ask again."""
        return True

    @abstractmethod
    def run(self, steps: int) -> tuple[int, Happenings]:
        """Take up to `steps` steps, and none only at rest; say how many, and the last's events."""

    def leap(self, steps: int | None, effort: int, watch: Watch) -> Leap:
        """Go through what is remembered to come next, by at most `steps` steps, if anything is."""
        raise NotImplementedError

    def paint(self, cells: Mapping[Cell, State]) -> None:
        """Set states from outside the rules."""
        raise NotImplementedError

    @abstractmethod
    def watch_for_repeat(self) -> None:
        """Make `run` return whenever the present snapshot may have come round again."""

    @abstractmethod
    def snapshot(self) -> Hashable:
        """The whole state. Equal snapshots have equal futures."""

    @property
    def snapshot_bytes(self) -> int:
        """About how much memory a snapshot takes, where that can be much."""
        return 0

    @abstractmethod
    def restore(self, snapshot: Hashable) -> None:
        """Take the state that `snapshot` gave, even after a call that failed half-way."""

    @abstractmethod
    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""

    def held(self) -> "CellStates":
        """All the cells, as arrays: the quick way to read many."""
        raise NotImplementedError


class Configuration(Protocol):
    """The states of all cells at step 0."""

    @property
    def probes(self) -> Mapping[str, Cell]:
        """The cell of each probe."""

    def cells(self) -> Mapping[Cell, State]:
        """The cells not in the ground state. Raises TooLargeError at once if too many."""

    def population(self) -> int | None:
        """How many of those there are, listed or not; None if they have no end."""

    def near(self, centre: Cell, radius: int) -> Region:
        """At least all that lies within `radius` side-steps of `centre`."""

    def start(self, automaton: CellularAutomaton) -> Motion:
        """Set the cells in motion."""
