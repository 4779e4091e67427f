"""The goal of an exercise, as a scenario or a program states it under `[goal]`."""

from collections.abc import Mapping
from typing import NamedTuple

from pentagrid.automaton.states import State


class Case(NamedTuple):
    """The registers that a program starts with, and some that it should halt with."""

    inputs: Mapping[str, int]
    registers: Mapping[str, int]


class Goal(NamedTuple):
    """What an exercise asks for: `passes` if it is a scenario, and `cases` if it is a program."""

    #: The probes that the run should pass first, in order.
    passes: tuple[str, ...] = ()
    cases: tuple[Case, ...] = ()
    #: The kinds that the editors offer; all, if it is empty.
    kinds: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    #: The states to paint with, if the exercise is meant to be done by painting.
    paints: tuple[State, ...] = ()
    #: For each circuit among the `kinds`, the kinds of all that is in it.
    contents: Mapping[str, frozenset[str]] = {}

    def offers(self, kind: str) -> bool:
        """Whether the editors offer a kind."""
        return not self.kinds or kind in self.kinds
