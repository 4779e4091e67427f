"""Tables of transitions with variables, as Golly has them. The first that matches wins.

    >>> from pentagrid.geometry.tiling import PENTAGRID
    >>> any_state = Variable("a", (0, 1))
    >>> spread = Transition((0, 1, *[any_state._replace(name=n) for n in "bcde"]), 1)
    >>> TableRules(PENTAGRID, "sides", 2, "rotate", [spread]).match([0, 0, 0, 1, 0, 0]).next_state
    1

Nothing is expanded beforehand: a neighbourhood is matched when it is first met, and remembered.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import Literal, NamedTuple, TypeAlias

from pentagrid.automaton.ruleset import Neighbourhood, Rule, RuleSet
from pentagrid.automaton.states import State
from pentagrid.geometry.tiling import Tiling

Symmetry: TypeAlias = Literal["rotate", "rotate-reflect", "permute"]


class Variable(NamedTuple):
    """Some states. A name that comes twice in a transition is *bound*: it is one state there."""

    name: str
    states: tuple[State, ...]


Term: TypeAlias = State | Variable


class Transition(NamedTuple):
    """A line of a table: the cell and its neighbours, the next state, and where it is written."""

    inputs: tuple[Term, ...]
    output: Term
    text: str = ""
    place: str = ""

    @property
    def bound(self) -> list[Variable]:
        """The bound variables, by name."""
        named = Counter(
            t for t in (*self.inputs, self.output) if isinstance(t, Variable) and t.name
        )
        return sorted(variable for variable, count in named.items() if count > 1)

    @property
    def bindings(self) -> int:
        """At most how many choices for its bound variables one neighbourhood has to try."""
        return prod(min(len(variable.states), len(self.inputs)) for variable in self.bound)

    def instances(
        self, among: Collection[State]
    ) -> Iterator[tuple[list[Collection[State]], State]]:
        """The inputs and the output for each choice among some states, in Golly's order."""
        bound = self.bound[::-1]
        for choice in product(*([s for s in one.states if s in among] for one in bound)):
            chosen: dict[Term, Term] = dict(zip(bound, choice, strict=True))
            *inputs, output = (_states(chosen.get(t, t)) for t in (*self.inputs, self.output))
            yield list(inputs), output[0]


class TableRules(RuleSet):
    """Transitions, which hold in every arrangement of the neighbours that `symmetry` allows."""

    def __init__(
        self,
        tiling: Tiling,
        neighbourhood: Neighbourhood,
        state_count: int,
        symmetry: Symmetry,
        transitions: Sequence[Transition],
    ) -> None:
        super().__init__(tiling, neighbourhood, state_count)
        self.symmetry, self.transitions = symmetry, tuple(transitions)

    def match(self, states: Sequence[State]) -> Rule | None:
        state, *around = states
        permute, present = self.symmetry == "permute", set(states)
        turns = [] if permute else [[around[k] for k in order] for order in self._orders]
        possible = self._allowing[0][state] & (-1 if permute else self._possible(turns))
        while possible:
            number = (possible & -possible).bit_length()
            possible &= possible - 1
            transition = self.transitions[number - 1]
            for (own, *wanted), after in transition.instances(present):
                if state in own and (
                    _can_pair(wanted, around) if permute else any(_fit(wanted, t) for t in turns)
                ):
                    return Rule(number, state, tuple(around), after, *transition[2:])
        return None

    @cached_property
    def _orders(self) -> list[tuple[int, ...]]:
        orders, turn = [tuple(range(self.width))], self.tiling.rotation(self.sides_only)
        if self.symmetry == "rotate-reflect":
            orders.append(self.tiling.reflection(self.sides_only))
        for k in range(len(orders) * (self.tiling.p - 1)):
            orders.append(tuple(orders[k][place] for place in turn))
        return orders

    @cached_property
    def _allowing(self) -> list[list[int]]:
        """For each place and state, a bit for each transition that allows that state there."""
        allowing = [[0] * self.state_count for _ in range(1 + self.width)]
        for place, row in enumerate(allowing):
            using: dict[tuple[State, ...], bytearray] = {}
            for index, transition in enumerate(self.transitions):
                if (states := _states(transition.inputs[place])) not in using:
                    using[states] = bytearray(len(self.transitions) // 8 + 1)
                using[states][index >> 3] |= 1 << (index & 7)
            for states, bits in using.items():
                mask = int.from_bytes(bits, "little")
                for state in states:
                    row[state] |= mask
        return allowing

    def _possible(self, turns: list[list[State]]) -> int:
        found = 0
        for turn in turns:
            bits = -1
            for allowing, state in zip(self._allowing[1:], turn, strict=True):
                bits &= allowing[state]
            found |= bits
        return found


def _states(term: Term) -> tuple[State, ...]:
    return term.states if isinstance(term, Variable) else (term,)


def _fit(wanted: Sequence[Collection[State]], around: Sequence[State]) -> bool:
    return all(state in some for some, state in zip(wanted, around, strict=True))


def _can_pair(wanted: Sequence[Collection[State]], around: Sequence[State]) -> bool:
    """Whether each input can have a neighbour of its own: a matching, by augmenting paths."""
    room = Counter(around)
    takers: dict[State, list[int]] = {state: [] for state in room}

    def seat(index: int, tried: set[State]) -> bool:
        for state, seated in takers.items():
            if state in wanted[index] and state not in tried:
                tried.add(state)
                if len(seated) < room[state]:
                    seated.append(index)
                    return True
                for k, other in enumerate(seated):
                    if seat(other, tried):
                        seated[k] = index
                        return True
        return False

    return all(seat(index, set()) for index in range(len(wanted)))
