"""The goal of an exercise, as a scenario or a program states it under `[goal]`."""

from collections.abc import Mapping
from typing import NamedTuple


class Case(NamedTuple):
    """The registers that a program starts with, and some that it should halt with."""

    inputs: Mapping[str, int]
    registers: Mapping[str, int]


class Goal(NamedTuple):
    """A scenario's has `passes`, and a program's has `cases`."""

    #: The probes that the run should pass first, in order.
    passes: tuple[str, ...] = ()
    cases: tuple[Case, ...] = ()
    #: The kinds that the editors offer; all, if it is empty.
    kinds: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()

    def offers(self, kind: str) -> bool:
        """Whether the editors offer a kind."""
        return not self.kinds or kind in self.kinds
