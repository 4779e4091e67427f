"""The paper's table of rules, in the paper's notation.

    >>> paper_rules().find(encode([0] * 11)).number
    1

A neighbourhood is eleven states (the cell, sides 1-5, vertices 6-10), packed as the digits of a
base-3 code with the cell lowest. A neighbourhood that no rule lists keeps its state.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Self

from pentagrid.automaton.ruleset import Rule, RuleSet
from pentagrid.automaton.states import LETTERS, State
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID

_LINE = re.compile(r"(\d{1,9})\s+([WBR])\s+([WBR]{5})\s+([WBR]{5})\s+([WBR])\s+(\d+)")


def encode(neighbourhood: Sequence[State]) -> int:
    """The code of eleven states: the cell's, then those of its neighbours 1 to 10."""
    code = 0
    for state in reversed(neighbourhood):
        code = 3 * code + state
    return code


def rotations(rule: Rule) -> set[int]:
    """The codes of a rule's neighbourhood under the five rotations."""
    sides, vertices = rule.neighbours[:5], rule.neighbours[5:]
    return {
        encode((rule.state, *sides[k:], *sides[:k], *vertices[k:], *vertices[:k])) for k in range(5)
    }


class Rules(RuleSet):
    """A rotation-invariant table. Two rules that are rotations of each other are refused."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        super().__init__(PENTAGRID, "moore", 3)
        self.listed = tuple(rules)
        self._by_code: dict[int, Rule] = {}
        self.changes: list[int] = [0] * 3**11
        for rule in self.listed:
            for code in rotations(rule):
                other = self._by_code.setdefault(code, rule)
                if other is not rule:
                    raise PentagridError(
                        f"rules {other.number} and {rule.number} are rotations of each other"
                    )
                self.changes[code] = rule.next_state - rule.state
        if self.changes[0]:
            raise PentagridError("a white cell among white cells must stay white")

    def __reduce__(self) -> tuple[object, ...]:
        return (paper_rules, ()) if self is paper_rules() else (Rules, (self.listed,))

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
            words, table = " ".join(match.group(2, 3, 4, 5)), f"table {match[6]}"
            rules.append(Rule(int(match[1]), state, tuple(around), after, words, table))
        return cls(rules)

    def match(self, states: Sequence[State]) -> Rule | None:
        return self.find(encode(states))

    def find(self, code: int) -> Rule | None:
        return self._by_code.get(code)


@cache
def paper_rules() -> Rules:
    """The paper's 352 rules."""
    text = files("pentagrid.assets").joinpath("rules.txt").read_text(encoding="utf-8")
    return Rules.parse(text, "rules.txt")
