"""A table of rules: the paper's, or a user's. The first transition that matches wins.

    >>> from pentagrid.automaton.rules.transition import Variable
    >>> from pentagrid.geometry.tiling import PENTAGRID
    >>> spread = Transition((0, 1, *[Variable("", (0, 1))] * 4), 1)
    >>> RuleTable(PENTAGRID, "sides", 2, "rotate", [spread]).match([0, 0, 0, 1, 0, 0]).next_state
    1

Nothing is expanded beforehand. A transition with no variable is found in a dictionary; the others
are narrowed down by masks, with a bit for each, before any is tried.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Literal, TypeAlias

from pentagrid.automaton.rules.ruleset import Memo, Neighbourhood, Rule, RuleSet
from pentagrid.automaton.rules.transition import Seen, Term, Transition, Variable, states_of
from pentagrid.automaton.states import State
from pentagrid.geometry.tiling import Tiling

Symmetry: TypeAlias = Literal["rotate", "rotate-reflect", "permute"]

_LISTED_CODES = 3**11  # up to so many, `changes` is a list, which is the quickest to read


class RuleTable(RuleSet):
    """Transitions, which hold in every arrangement of the neighbours that `symmetry` allows."""

    def __init__(
        self,
        tiling: Tiling,
        neighbourhood: Neighbourhood,
        state_count: int,
        symmetry: Symmetry,
        transitions: Iterable[Transition] = (),
    ) -> None:
        super().__init__(tiling, neighbourhood, state_count)
        self.symmetry = symmetry
        self.transitions = tuple(transitions)
        self.mirrors = symmetry != "rotate"
        #: For each rotation and reflection, the places of a neighbourhood in their new order.
        self.orders = self._orders()
        self._turners = [itemgetter(*order) for order in self.orders]
        self._plain: dict[Seen, int] = {}
        self._general: list[int] = []
        for index, transition in enumerate(self.transitions):
            if seen := transition.seen:
                self._plain.setdefault(self.canonical(seen), index)
            else:
                self._general.append(index)
        self._found = Memo(super().find)
        self._counted = Memo(self._allowing_count)
        self._same = Memo(self._is_same)
        self._extending = Memo(self._is_extension)
        if state_count ** (1 + self.width) <= _LISTED_CODES and self._changes_are_plain():
            self.changes = self._listed_changes()

    def __reduce__(self) -> tuple[object, ...]:
        shape = self.tiling, self.neighbourhood, self.state_count, self.symmetry
        return RuleTable, (*shape, self.transitions)

    @cached_property
    def listed(self) -> tuple[Rule, ...]:
        """The transitions that have no variables, as rules."""
        return tuple(_rule(t, t.seen, states_of(t.output)[0]) for t in self.transitions if t.seen)

    @cached_property
    def variable_names(self) -> set[str]:
        """The names of its variables. One that is written as a set of states has the name ""."""
        terms = (term for index in self._general for term in self.transitions[index].inputs)
        return {term.name for term in terms if isinstance(term, Variable)}

    def holding(self, transitions: Iterable[Transition], state_count: int = 0) -> "RuleTable":
        """A table like this one, with other transitions and perhaps more states."""
        count = state_count or self.state_count
        return RuleTable(self.tiling, self.neighbourhood, count, self.symmetry, transitions)

    def overridden(self, added: Sequence[Transition], state_count: int = 0) -> "RuleTable":
        """The table with more transitions, which win. One that replaces another has its number."""
        if self._general or not all(transition.seen for transition in added):
            return self.holding([*added, *self.transitions], state_count)
        merged = list(self.transitions)
        for transition in added:
            index = self._plain.get(self.canonical(transition.seen or ()))
            if index is None or merged[index] is not self.transitions[index]:
                merged.append(transition)
            else:
                old = merged[index]
                merged[index] = transition._replace(number=old.number, group=old.group)
        return self.holding(merged, state_count)

    def canonical(self, seen: Seen) -> Seen:
        """The one arrangement that stands for all those of a neighbourhood."""
        if self.symmetry == "permute":
            return (seen[0], *sorted(seen[1:]))
        return min(self._turns(seen))

    def arrangement(self, seen: Seen) -> Sequence[int]:
        """The places of a neighbourhood, in the order that its canonical form has them."""
        if self.symmetry == "permute":
            return (0, *sorted(range(1, len(seen)), key=seen.__getitem__))
        return min(zip(self._turns(seen), self.orders, strict=True))[1]

    def match(self, states: Sequence[State]) -> Rule | None:
        seen = tuple(states)
        end = len(self.transitions)
        plain = self._plain.get(self.canonical(seen), end)
        if self._general:
            for transition in self._among(self._possible(seen), plain):
                after = self._outcome(transition, seen)
                if after is not None:
                    return _rule(transition, seen, after)
        if plain == end:
            return None
        transition = self.transitions[plain]
        return _rule(transition, transition.seen or seen, states_of(transition.output)[0])

    def find(self, code: int) -> Rule | None:
        return self._found[code]

    def fits(self, other: RuleSet) -> bool:
        same_cells = (self.tiling, self.width) == (other.tiling, other.width)
        return same_cells and self.state_count >= other.state_count

    def extends(self, other: RuleSet) -> bool:
        return self is other or (isinstance(other, RuleTable) and self._extending[other])

    def same_as(self, other: RuleSet) -> bool:
        return self is other or (isinstance(other, RuleTable) and self._same[other])

    def changes_only_near(self, state: State) -> bool:
        return all(state in transition.inputs for transition in self._changing)

    def shadowed(self) -> Iterator[tuple[Transition, Transition]]:
        """Each transition that an earlier one wholly covers with another result, and that one."""
        for index, later in enumerate(self.transitions):
            first = self._plain[self.canonical(later.seen)] if later.seen else index
            covering = self._covering(later, first) if self._general else None
            if covering:
                earlier, agrees = covering
            else:
                earlier = self.transitions[first]
                agrees = earlier.output == later.output
            if not agrees:
                yield later, earlier

    def _covering(self, later: Transition, end: int) -> tuple[Transition, bool] | None:
        """The first transition with variables, before the index `end`, that matches all that
        `later` does; and whether it gives the same result.
        """
        allowed = [states_of(term) for term in later.inputs]
        mask = self._possible(tuple(states[0] for states in allowed))
        if not later.seen:
            mask &= self._possible(tuple(states[-1] for states in allowed))
        for wide in self._among(mask, end):
            inputs, output, symbols = later.symbolic()
            after = self._outcome(wide.over(symbols), inputs)
            if after is not None:
                return wide, after == output
        return None

    def _changes_are_plain(self) -> bool:
        """Whether all that changes a state is written without variables, and has few rotations."""
        is_plain = all(transition.seen for transition in self._changing)
        return is_plain and bool(self._plain) and self.symmetry != "permute"

    def _listed_changes(self) -> list[int]:
        """The `changes` of every code, for a table in which they are plain."""
        changes = [0] * self.state_count ** (1 + self.width)
        for seen in filter(None, (transition.seen for transition in self._changing)):
            change = self.next_state(seen) - seen[0]
            for turn in self._turns(seen):
                changes[self.encode(turn)] = change
        return changes

    @cached_property
    def _changing(self) -> list[Transition]:
        """The transitions that may change a state."""
        return [t for t in self.transitions if t.output != t.inputs[0]]

    def _is_extension(self, other: "RuleTable") -> bool:
        comparable = self.fits(other) and other.symmetry in ("rotate", self.symmetry)
        return comparable and self._agrees(other, other.transitions)

    def _is_same(self, other: "RuleTable") -> bool:
        comparable = self.fits(other) and other.fits(self) and self.symmetry == other.symmetry
        return comparable and self._agrees(other, [*self._changing, *other._changing])

    def _agrees(self, other: RuleSet, transitions: Iterable[Transition]) -> bool:
        """Whether both tables give the same results to the neighbourhoods of some transitions.

        Those with variables are not compared, and count as a difference.
        """
        plain = (transition.seen for transition in transitions)
        return all(seen and self.next_state(seen) == other.next_state(seen) for seen in plain)

    def _orders(self) -> list[tuple[int, ...]]:
        turn = self.tiling.rotation(self.sides_only)
        latest = [tuple(range(self.width))]
        if self.symmetry == "rotate-reflect":
            latest.append(self.tiling.reflection(self.sides_only))
        orders = list(latest)
        for _ in range(self.tiling.p - 1):
            latest = [tuple(order[place] for place in turn) for order in latest]
            orders += latest
        # The cell itself stays first.
        return [(0, *(place + 1 for place in order)) for order in orders]

    def _turns(self, seen: Seen) -> list[Seen]:
        """A neighbourhood in each of the `orders`."""
        return [turner(seen) for turner in self._turners]

    def _outcome(self, transition: Transition, seen: Seen) -> State | None:
        """The next state that a transition gives a neighbourhood, or None if it does not match."""
        if self.symmetry == "permute":
            return transition.in_any_order(seen)
        return transition.in_order(self._turns(seen))

    def _among(self, mask: int, end: int) -> Iterator[Transition]:
        """The transitions of a mask that come before the index `end`."""
        mask &= (1 << end) - 1
        while mask:
            lowest_bit = mask & -mask
            yield self.transitions[lowest_bit.bit_length() - 1]
            mask ^= lowest_bit

    def _possible(self, seen: Seen) -> int:
        """A mask of the transitions with variables that may match."""
        if self.symmetry == "permute":
            found = self._allowing[0][seen[0]]
            around = seen[1:]
            for state in range(self.state_count):
                found &= self._counted[state, around.count(state)]
            return found
        found = 0
        for turn in self._turns(seen):
            bits = -1
            for allowing, state in zip(self._allowing, turn, strict=True):
                bits &= allowing[state]
            found |= bits
        return found

    @cached_property
    def _having(self) -> list[dict[Term, int]]:
        """For each place and term, a mask of the transitions with variables that have it there."""
        size = len(self.transitions) // 8 + 1
        rows = [defaultdict[Term, bytearray](lambda: bytearray(size)) for _ in self.weights]
        for index in self._general:
            byte, bit = divmod(index, 8)
            for row, term in zip(rows, self.transitions[index].inputs, strict=True):
                row[term][byte] |= 1 << bit
        return [{t: int.from_bytes(bits, "little") for t, bits in row.items()} for row in rows]

    @cached_property
    def _allowing(self) -> list[list[int]]:
        """By place and state, a mask of the transitions with variables that allow it there."""
        allowing = [[0] * self.state_count for _ in self.weights]
        for row, having in zip(allowing, self._having, strict=True):
            for term, mask in having.items():
                for state in states_of(term):
                    row[state] |= mask
        return allowing

    def _allowing_count(self, key: tuple[State, int]) -> int:
        """For a state and a count, a mask of the transitions with variables that have room for so
        many neighbours in that state, and need no more.
        """
        state, count = key
        room = _in_at_least(count, (row[state] for row in self._allowing[1:]))
        return room & ~_in_at_least(count + 1, (row.get(state, 0) for row in self._having[1:]))


def _in_at_least(count: int, masks: Iterable[int]) -> int:
    """The bits that are set in `count` of the masks or more."""
    reached = [-1] + [0] * count
    for mask in masks:
        for k in range(count, 0, -1):
            reached[k] |= reached[k - 1] & mask
    return reached[count]


def _rule(transition: Transition, seen: Seen, after: State) -> Rule:
    return Rule(transition.number, seen[0], seen[1:], after, transition.text, transition.place)
