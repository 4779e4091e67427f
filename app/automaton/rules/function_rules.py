"""Rules that are a Python function of a cell's state and its neighbours'.

>>> spread = FunctionRules(lambda own, around: own or any(around), Tiling.of(7, 3), "moore", 2)
>>> spread.next_state([0, 0, 0, 1, 0, 0, 0, 0])
1
"""

import operator
import os
from collections.abc import Callable, Sequence
from typing import SupportsIndex, TypeAlias, cast, get_args

import numpy as np

from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import Neighbourhood, Rule, RuleSet
from pentagrid.automaton.states import MAX_STATES, State, named_states
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID, Tiling

RuleFunction: TypeAlias = Callable[[State, tuple[State, ...]], SupportsIndex]


class FunctionRules(RuleSet):
    """Rules that call a function, on the least rotation of a neighbourhood: no direction is up."""

    total = True

    def __init__(
        self, function: RuleFunction, tiling: Tiling, neighbourhood: Neighbourhood, states: int
    ) -> None:
        if not 2 <= states <= MAX_STATES:
            raise PentagridError(f"a rule has from 2 to {MAX_STATES} states")
        super().__init__(tiling, neighbourhood, states)
        self._function = function
        self._turn = operator.itemgetter(*tiling.rotation(self.sides_only))
        if self.next_state([0] * (1 + self.width)):
            raise PentagridError("state 0 must stay among its like, or endlessly many cells change")

    def match(self, states: Sequence[State]) -> Rule:
        """The rule's number is the next state."""
        state = states[0]
        turns = [tuple(states[1:])]
        while len(turns) < self.tiling.p:
            turns.append(self._turn(turns[-1]))
        around = min(turns)
        given = self._function(state, around)
        if not isinstance(given, int | np.integer | np.bool_) or not 0 <= given < self.state_count:
            raise PentagridError(
                f"the rule gives {given!r} for {state} among {around}, and the states are the "
                f"numbers from 0 to {self.state_count - 1}"
            )
        after = int(given)
        return Rule(after, state, around, after, f"becomes {after}")


def automaton_given(
    rule: str | os.PathLike[str] | RuleFunction,
    tiling: str | Sequence[int] | None,
    neighbourhood: str | None,
    states: int | Sequence[str] | None,
) -> CellularAutomaton:
    """The automaton that the arguments of `pentagrid.new` describe. Raises PentagridError."""
    chosen = None if tiling is None else _tiling_given(tiling)
    if neighbourhood not in (None, *get_args(Neighbourhood)):
        raise PentagridError('the neighbourhood is "moore" or "sides"')
    seen = cast(Neighbourhood | None, neighbourhood)
    if not callable(rule):
        if states is not None:
            raise PentagridError("only a rule that is a function is given its states")
        return automaton_named(os.fspath(rule), chosen, seen)
    if states is None:
        states = 2
    count = states if isinstance(states, int) else len(states)
    rules = FunctionRules(rule, chosen or PENTAGRID, seen or "moore", count)
    usual = ["off", "on"] if count == 2 else list(map(str, range(count)))
    names = usual if isinstance(states, int) else list(states)
    if not all(names) or len(set(names)) < count:
        raise PentagridError("each state needs a name of its own")
    return CellularAutomaton(getattr(rule, "__name__", "function"), named_states(names, {}), rules)


def _tiling_given(tiling: str | Sequence[int]) -> Tiling:
    """The tiling that is written as "{7,3}" or as (7, 3)."""
    try:
        return Tiling.parse(tiling if isinstance(tiling, str) else ",".join(map(str, tiling)))
    except ValueError as error:
        raise PentagridError(str(error)) from None
