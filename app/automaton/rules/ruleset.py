"""What all kinds of rules have in common, and all that the steppers know of them.

A neighbourhood (a cell's state, then its neighbours') has a *code*: the sum over its places of
the place's weight times the value of the state there. When one cell changes, the codes round it
change by plain addition. The remainder of a code by the number of states is the cell's own state.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import Literal, Protocol, TypeAlias, TypeVar

from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.tiling import Tiling

Neighbourhood: TypeAlias = Literal["moore", "sides"]
Key = TypeVar("Key")
Value = TypeVar("Value")

_REMEMBERED = 200_000


@dataclass(frozen=True)
class Rule:
    """The rule that a cell follows. As text, it is what the rule says."""

    #: Its number in its table; under a Life-like rule, how many neighbours are on.
    number: int
    state: State
    #: As the rule lists them if it names each one, and otherwise as the cell sees them.
    neighbours: tuple[State, ...]
    next_state: State
    text: str
    #: Where it is written, as "table 2" (of the paper) or "line 40"; empty for a Life-like rule.
    place: str = ""
    #: What stands for it in an execution table, if not its number.
    code: str = ""

    @property
    def label(self) -> int | str:
        """Its entry in an execution table: the number, or the like of "B2" for a Life-like rule."""
        return self.code or self.number

    def __str__(self) -> str:
        return self.text


class Lookup(Protocol):
    """A list or a dictionary of integers."""

    def __getitem__(self, key: int, /) -> int: ...


class Memo(dict[Key, Value]):
    """A function's results, read as fast as a dictionary's. It forgets them all when it is full."""

    def __init__(self, function: Callable[[Key], Value]) -> None:
        self._function = function

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _REMEMBERED:
            self.clear()
        value = self[key] = self._function(key)
        return value


class RuleSet(ABC):
    """Rules on a tiling. By default a code's digits are the states, with the cell's lowest."""

    #: Whether every neighbourhood has a rule.
    total = False
    #: Whether all that matters of the neighbours is how many are in state 1.
    only_counts = False
    #: Whether mirror images are known to behave alike.
    mirrors = False

    def __init__(self, tiling: Tiling, neighbourhood: Neighbourhood, state_count: int) -> None:
        self.tiling = tiling
        self.neighbourhood = neighbourhood
        self.state_count = state_count
        self.sides_only = neighbourhood == "sides" or tiling.q == 3
        #: How many neighbours a cell sees.
        self.width = tiling.p if self.sides_only else tiling.neighbour_count
        self.values = tuple(range(state_count))
        self.weights = tuple(state_count**place for place in range(1 + self.width))
        #: For each code, the value of the next state minus that of the present one.
        self.changes: Lookup = Memo(self._change)

    @abstractmethod
    def match(self, states: Sequence[State]) -> Rule | None:
        """The rule for a cell's state and then its neighbours', or None if none is listed."""

    def next_state(self, states: Sequence[State]) -> State:
        """What a cell becomes. With no rule, it keeps its state."""
        rule = self.match(states)
        return rule.next_state if rule else states[0]

    # What code may rely on. A kind of rules that cannot tell says no.

    def fits(self, other: "RuleSet") -> bool:
        """Whether it is a table with the other's tiling, neighbours and states, or more states."""
        return False

    def extends(self, other: "RuleSet") -> bool:
        """Whether it fits the other, and keeps the result of every rule listed there."""
        return False

    def same_as(self, other: "RuleSet") -> bool:
        """Whether both give every neighbourhood the same next state."""
        return False

    def changes_only_near(self, state: State) -> bool:
        """Whether a cell changes only if it, or a neighbour, has this state."""
        return False

    def encode(self, states: Sequence[State]) -> int:
        """The code of a neighbourhood."""
        return sum(map(mul, self.weights, map(self.values.__getitem__, states)))

    def decode(self, code: int) -> list[State]:
        """A neighbourhood with this code."""
        return [code // weight % self.state_count for weight in self.weights]

    def find(self, code: int) -> Rule | None:
        """The rule for a code, or None if none is listed."""
        return self.match(self.decode(code))

    def facing(self, cell: Cell) -> tuple[tuple[Cell, ...], tuple[int, ...]]:
        """The cells that see a cell, and the place that it has among the neighbours of each."""
        if not self.sides_only:
            return self.tiling.facing(cell)
        cross = self.tiling.cross
        around, places = zip(*[cross(cell, side) for side in range(self.width)], strict=True)
        return around, places

    def _change(self, code: int) -> int:
        rule = self.find(code)
        return self.values[rule.next_state] - self.values[rule.state] if rule else 0
