"""What a simulation needs: the cells at step 0, and those cells in motion."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol, TypeAlias

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell

EventKind: TypeAlias = Literal["probe", "part", "colour", "instruction"]
#: What happened in one step: the kind of each event, and the name of what it happened to.
Happenings: TypeAlias = list[tuple[EventKind, str]]


class Event(NamedTuple):
    """At `step` a probe was passed, a part entered, a colour flipped or an instruction begun."""

    step: int
    kind: EventKind
    name: str


@dataclass(frozen=True)
class Region:
    """The cells of some region that are not in the ground state at step 0, and perhaps more."""

    cells: Mapping[Cell, State]


class Motion(Protocol):
    """A configuration in motion. It keeps no clock: `Simulation` does."""

    @property
    def at_rest(self) -> bool:
        """Whether nothing will ever change again."""

    @property
    def plain_steps(self) -> int:
        """How many steps can be jumped now, because every locomotive is on plain track."""

    def run(self, steps: int) -> tuple[int, Happenings]:
        """Take from 1 to `steps` steps; say how many, and what happened in the last of them."""

    def mark(self) -> None:
        """Make `run` return whenever the present snapshot may have come round again."""

    def snapshot(self) -> Hashable:
        """The whole state. Equal snapshots have equal futures."""

    def restore(self, snapshot: Hashable) -> None:
        """Take the state that `snapshot` gave."""

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        """The cells that differ from step 0: all, or at least those in the given ball."""


class Configuration(Protocol):
    """The states of all cells at step 0."""

    def cells(self) -> Mapping[Cell, State]:
        """Those not in the ground state. Raises TooLargeError at once if they cannot be listed."""

    def near(self, centre: Cell, radius: int) -> Region:
        """At least all that lies within `radius` side-steps of `centre`."""

    def start(self, automaton: CellularAutomaton) -> Motion:
        """Set the cells in motion."""
