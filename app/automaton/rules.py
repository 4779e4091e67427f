"""The rule table.

    >>> paper_rules().find(encode([0] * 11)).number
    1

A neighbourhood is eleven states (the cell, sides 1-5, vertices 6-10), packed as the digits of a
base-3 code with the cell lowest. A neighbourhood that no rule lists keeps its state.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Self

from pentagrid.automaton.states import LETTERS, State
from pentagrid.errors import PentagridError

_LINE = re.compile(r"(\d+)\s+([WBR])\s+([WBR]{5})\s+([WBR]{5})\s+([WBR])\s+(\d+)")


def encode(neighbourhood: Sequence[State]) -> int:
    """The code of eleven states: the cell's, then those of its neighbours 1 to 10."""
    code = 0
    for state in reversed(neighbourhood):
        code = 3 * code + state
    return code


@dataclass(frozen=True)
class Rule:
    """One line of the paper's tables of rules."""

    number: int
    state: State
    neighbours: tuple[State, ...]
    next_state: State
    table: int

    def codes(self) -> set[int]:
        """The neighbourhood under the five rotations."""
        sides, vertices = self.neighbours[:5], self.neighbours[5:]
        return {
            encode((self.state, *sides[k:], *sides[:k], *vertices[k:], *vertices[:k]))
            for k in range(5)
        }

    def __str__(self) -> str:
        word = "".join(LETTERS[state] for state in self.neighbours)
        return f"{LETTERS[self.state]} {word[:5]} {word[5:]} {LETTERS[self.next_state]}"


class Rules:
    """A rotation-invariant table. Two rules that are rotations of each other are refused."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self.listed = tuple(rules)
        self._by_code: dict[int, Rule] = {}
        #: For each code, the next state minus the present one.
        self.changes = [0] * 3**11
        for rule in self.listed:
            for code in rule.codes():
                other = self._by_code.setdefault(code, rule)
                if other is not rule:
                    raise PentagridError(
                        f"rules {other.number} and {rule.number} are rotations of each other"
                    )
                self.changes[code] = rule.next_state - rule.state
        if self.changes[0]:
            raise PentagridError("a white cell among white cells must stay white")

    @classmethod
    def parse(cls, text: str, source: str = "rules") -> Self:
        """Read lines of `number state sides vertices next-state table`."""
        rules = []
        for place, line in enumerate(text.splitlines(), 1):
            if not (content := line.partition("#")[0].strip()):
                continue
            if not (match := _LINE.fullmatch(content)):
                raise PentagridError(
                    f"{source}, line {place}: expected a rule such as '18 W WBWRB BWWBB R 2'"
                )
            state, *around, after = map(LETTERS.index, "".join(match.group(2, 3, 4, 5)))
            rules.append(Rule(int(match[1]), state, tuple(around), after, int(match[6])))
        return cls(rules)

    def find(self, code: int) -> Rule | None:
        """The rule for a neighbourhood, or None where the table lists none."""
        return self._by_code.get(code)


@cache
def paper_rules() -> Rules:
    """The paper's 352 rules."""
    text = files("pentagrid.assets").joinpath("rules.txt").read_text(encoding="utf-8")
    return Rules.parse(text, "rules.txt")
