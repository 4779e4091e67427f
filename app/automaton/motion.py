"""What a simulation needs: the cells at step 0, and those cells in motion."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, TypeAlias

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell

if TYPE_CHECKING:
    from pentagrid.automaton.cell_states import CellStates

EventKind: TypeAlias = Literal["probe", "part", "colour", "instruction"]
#: What happened in one step: the kind of each event, and the name of what it happened to.
Happenings: TypeAlias = list[tuple[EventKind, str]]


class Event(NamedTuple):
    """At `step` a probe was passed, a part entered, a colour flipped or an instruction begun."""

    step: int
    kind: EventKind
    name: str


class Watch(NamedTuple):
    """What a leap must not pass over: these kinds of event, and more than so many instructions."""

    kinds: frozenset[EventKind] = frozenset()
    instructions: float = float("inf")


class Leap(NamedTuple):
    """The steps that a leap took, the effort that it cost, and the instructions begun in it."""

    steps: int
    effort: int
    instructions: int


@dataclass(frozen=True)
class Region:
    """The cells of some region that are not in the ground state at step 0, and perhaps more."""

    cells: Mapping[Cell, State]


class Motion(ABC):
    """A configuration in motion. It keeps no clock: `Simulation` does."""

    @property
    @abstractmethod
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped now, because every locomotive is on plain track."""
        return 0

    @property
    def step_effort(self) -> int:
        """About how many steps of one locomotive take as long as the next step will."""
        return 1

    def ready(self) -> bool:
        """Whether `run` would return soon. If not, the step is being worked out in a thread."""
        return True

    @abstractmethod
    def run(self, steps: int) -> tuple[int, Happenings]:
        """Take up to `steps` steps, and none only at rest; say how many, and the last's events."""

    def leap(self, steps: int | None, effort: int, watch: Watch) -> Leap:
        """Go through what is remembered to come next, by at most `steps` steps, if anything is."""
        return Leap(0, 0, 0)

    @abstractmethod
    def mark(self) -> None:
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

    def held(self) -> "CellStates | None":
        """All the cells, if they are held as arrays. That is then the quick way to read many."""
        return None


class Configuration(Protocol):
    """The states of all cells at step 0."""

    def cells(self) -> Mapping[Cell, State]:
        """Those not in the ground state. Raises TooLargeError at once if they cannot be listed."""

    def population(self) -> int | None:
        """How many of those there are, listed or not; None if they have no end."""

    def near(self, centre: Cell, radius: int) -> Region:
        """At least all that lies within `radius` side-steps of `centre`."""

    def start(self, automaton: CellularAutomaton) -> Motion:
        """Set the cells in motion."""
