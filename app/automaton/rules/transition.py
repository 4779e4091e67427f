"""One line of a table of rules, with variables as Golly has them, and matching it.

>>> same = Variable("a", (1, 2))
>>> copy = Transition((0, same, same, 0), same)
>>> copy.in_order([(0, 2, 2, 0)]), copy.in_order([(0, 2, 1, 0)]), copy.in_any_order((0, 1, 0, 1))
(2, None, 1)
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import prod
from typing import NamedTuple, TypeAlias

from pentagrid.automaton.states import MAX_STATES, State

#: A cell's state, and then its neighbours'.
Seen: TypeAlias = tuple[State, ...]


class Variable(NamedTuple):
    """Some states. A name that comes twice in a transition is *bound*: it is one state there."""

    name: str
    states: tuple[State, ...]


Term: TypeAlias = State | Variable


class Transition(NamedTuple):
    """The cell and its neighbours, and the next state."""

    inputs: tuple[Term, ...]
    output: Term
    number: int = 0
    #: As it is written, and where, as in "line 40".
    text: str = ""
    place: str = ""
    #: The heading that it stands under in print, as in "table 2".
    group: str = ""

    @property
    def seen(self) -> Seen | None:
        """The one neighbourhood that it is written for, or None if it has variables."""
        return None if Variable in map(type, self.inputs) else self.inputs  # type: ignore[return-value]

    @property
    def bound(self) -> list[Variable]:
        """The bound variables, in the order of Golly's loops over them, from the outermost."""
        named = [t for t in (*self.inputs, self.output) if isinstance(t, Variable) and t.name]
        counts = Counter(term.name for term in named)
        return sorted({term for term in named if counts[term.name] > 1}, reverse=True)

    @property
    def bindings(self) -> int:
        """At most how many choices for its bound variables `in_any_order` has to try."""
        return prod(min(len(variable.states), len(self.inputs)) for variable in self.bound)

    def in_order(self, turns: Iterable[Seen]) -> State | None:
        """The next state, if one of these arrangements of a neighbourhood matches."""
        fitting = []
        for turn in turns:
            chosen = self._choices_for(turn)
            if chosen is None:
                continue
            if not isinstance(self.output, Variable):
                return self.output
            fitting.append(chosen)
        if not fitting:
            return None
        bound = self.bound

        def place_in_gollys_order(chosen: Mapping[str, State]) -> list[int]:
            return [variable.states.index(chosen[variable.name]) for variable in bound]

        return self._result(min(fitting, key=place_in_gollys_order))

    def _choices_for(self, seen: Seen) -> dict[str, State] | None:
        """The state of each named variable if a neighbourhood matches as it stands, else None."""
        chosen: dict[str, State] = {}
        for term, state in zip(self.inputs, seen, strict=True):
            if not isinstance(term, Variable):
                if term != state:
                    return None
                continue
            meant = chosen.setdefault(term.name, state) if term.name else state
            if state != meant or state not in term.states:
                return None
        return chosen

    def in_any_order(self, seen: Seen) -> State | None:
        """The next state, if some permutation of the neighbours matches."""
        own, *others = self.inputs
        room = Counter(seen[1:])
        if seen[0] not in states_of(own) or not _can_pair(others, room):
            return None
        bound = self.bound
        free = [term for term in others if term not in bound]
        chosen = dict[str, State]()

        def bind(done: int) -> bool:
            """Choose states for the bound variables but the first `done`, by backtracking."""
            if done == len(bound):
                return not bound or _can_pair(free, room)
            variable = bound[done]
            times = others.count(variable)
            candidates = (seen[0],) if variable == own else variable.states
            for state in candidates:
                if room[state] >= times:
                    chosen[variable.name] = state
                    room[state] -= times
                    if bind(done + 1):
                        return True
                    room[state] += times
            return False

        return self._result(chosen) if bind(0) else None

    def symbolic(self) -> tuple[Seen, State, dict[State, tuple[State, ...]]]:
        """Its inputs and output with a new state for each variable, and what each stands for."""
        symbols: dict[str | int, State] = {}  # by a variable's name, or its place if it has none
        meanings = {}
        written = []
        for place, term in enumerate((*self.inputs, self.output)):
            if isinstance(term, Variable):
                written.append(symbols.setdefault(term.name or place, MAX_STATES + place))
            else:
                written.append(term)
            meanings[written[-1]] = states_of(term)
        return tuple(written[:-1]), written[-1], meanings

    def over(self, symbols: Mapping[State, tuple[State, ...]]) -> "Transition":
        """The transition with each variable over the symbols that stand only for its states."""

        def widened(term: Term) -> Term:
            if not isinstance(term, Variable):
                return term
            covers = set(term.states).issuperset
            return Variable(term.name, tuple(s for s in symbols if covers(symbols[s])))

        return Transition(tuple(map(widened, self.inputs)), widened(self.output))

    def _result(self, chosen: Mapping[str, State]) -> State:
        return chosen[self.output.name] if isinstance(self.output, Variable) else self.output


def states_of(term: Term) -> tuple[State, ...]:
    """The states that a term allows."""
    return term.states if isinstance(term, Variable) else (term,)


def _can_pair(terms: Sequence[Term], room: Mapping[State, int]) -> bool:
    """Whether each term can have a neighbour of its own: a matching, by augmenting paths."""
    wanted = list(map(states_of, terms))
    takers: dict[State, list[int]] = {state: [] for state in room}

    def seat(index: int, tried: set[State]) -> bool:
        """Give one more term a neighbour, moving others to states not yet `tried` if need be."""
        for state, seated in takers.items():
            if state in wanted[index] and len(seated) < room[state]:
                seated.append(index)
                return True
        for state, seated in takers.items():
            if state in wanted[index] and state not in tried:
                tried.add(state)
                for k, other in enumerate(seated):
                    if seat(other, tried):
                        seated[k] = index
                        return True
        return False

    return all(seat(index, set()) for index in range(len(wanted)))
