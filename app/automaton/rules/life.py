"""Life-like rules, in which only the number of neighbours that are on matters.

    >>> rules = LifeRules.parse("b2/s34", Tiling.of(7, 3), "moore")
    >>> str(rules), rules.match([0, 1, 0, 0, 1, 0, 0, 0]).label
    ('B2/S34', 'B2')

With `/C4` there are four states (*Generations*): a cell that does not survive passes through
states 2 and 3 before it is off, and meanwhile neither counts as on nor can be born.
"""

import re
from collections.abc import Collection, Sequence
from typing import Self

from pentagrid.automaton.rules.ruleset import Neighbourhood, Rule, RuleSet
from pentagrid.automaton.states import MAX_STATES, NamedState, State, mix
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.counts import count_of
from pentagrid.text.names import quoted

OFF: State = 0
ON: State = 1

_COUNTS = r"((?:[0-9]{1,3},)*+[0-9]*+)"
_BIRTH_FIRST = re.compile(rf"B{_COUNTS}(?:/?S{_COUNTS})?(?:/[CG]?([0-9]{{1,9}}))?")
_NO_LETTERS = re.compile(r"([0-9,]*)/([0-9,]*)(/.*)?")
_SURVIVAL_FIRST = re.compile(r"(S[0-9,]*)/?(B[0-9,]*)(.*)")
_LONE_COUNT = re.compile(r"(?<=[BS] )[1-9][0-9](?! ?[0-9,])")
_LIKE_ONE = re.compile(r"[BS][0-9,]*(/.*|[BS][0-9,]*)?|[0-9,]*/[0-9,/]*")


def is_life_like(text: str) -> bool:
    """Whether a rule is meant to be Life-like, rather than a table's name, even if it is faulty."""
    return bool(_LIKE_ONE.fullmatch(_plain(text))) and not text.lower().endswith(".rule")


class LifeRules(RuleSet):
    """A cell is born if `births` of its neighbours are on, and stays on if `survivals` are."""

    total = True
    only_counts = True
    mirrors = True

    def __init__(
        self,
        tiling: Tiling,
        neighbourhood: Neighbourhood,
        births: Collection[int],
        survivals: Collection[int],
        state_count: int = 2,
    ) -> None:
        if not 2 <= state_count <= MAX_STATES:
            raise PentagridError(f"/C gives the number of states, from 2 to {MAX_STATES}")
        super().__init__(tiling, neighbourhood, state_count)
        self.births = frozenset(births)
        self.survivals = frozenset(survivals)
        if 0 in self.births:
            hint = " (a count of ten is written with a comma: B10,)" if self.width > 9 else ""
            raise PentagridError(f"B0 would turn on endlessly many cells in one step{hint}")
        most = max(self.births | self.survivals, default=0)
        if most > self.width:
            which = " across its sides" if neighbourhood == "sides" else ""
            raise PentagridError(
                f"a cell of {tiling} has {self.width} neighbours{which}, so {most} cannot be on"
            )
        # All neighbours weigh the same, and one that is on is worth more than all others together.
        self.values = (OFF, ON + state_count**2 * self.width, *range(2, state_count))
        self.weights = (1, *[state_count * (self.values[ON] + 1)] * self.width)

    @classmethod
    def parse(cls, text: str, tiling: Tiling, neighbourhood: Neighbourhood) -> Self:
        """Read `B2/S34`, `B2,10/S3,4`, `B 2 10 S 3 4` or `B2/S34/C4`, in any letter case.

        With no letters the order is Golly's: survival, birth and states, as in `34/2/4`.
        """
        plain = _plain(text, tiling.p if neighbourhood == "sides" else tiling.neighbour_count)
        if bare := _NO_LETTERS.fullmatch(plain):
            plain = bare.expand(r"B\2/S\1\3")
        if swapped := _SURVIVAL_FIRST.fullmatch(plain):
            plain = swapped.expand(r"\2/\1\3")
        match = _BIRTH_FIRST.fullmatch(plain)
        if not match:
            raise PentagridError(
                f"{quoted(text)} is not a Life-like rule: write B2/S34, B2,10/S3,4 or B2/S34/C4"
            )
        births = _counts(match[1])
        survivals = _counts(match[2] or "")
        return cls(tiling, neighbourhood, births, survivals, int(match[3] or 2))

    def __str__(self) -> str:
        generations = f"/C{self.state_count}" if self.state_count > 2 else ""
        return f"B{_written(self.births)}/S{_written(self.survivals)}{generations}"

    def same_as(self, other: RuleSet) -> bool:
        same_cells = (self.tiling, self.sides_only) == (other.tiling, other.sides_only)
        return isinstance(other, LifeRules) and same_cells and str(self) == str(other)

    def states(self) -> tuple[NamedState, ...]:
        """Off, on, and then the dying states, which fade from orange towards the ground."""
        states = [NamedState("off", "0", (255, 255, 255)), NamedState("on", "1", (31, 78, 156))]
        dying = self.state_count - 2
        for age in range(dying):
            name = f"dying-{age + 1}" if dying > 1 else "dying"
            colour = mix((232, 112, 42), (253, 230, 178), age / max(dying - 1, 1))
            states.append(NamedState(name, str(age + 2), colour))
        return tuple(states)

    def match(self, states: Sequence[State]) -> Rule:
        """The rule's label is a letter for what happens, and the count of neighbours on."""
        state, *around = states
        count = around.count(ON)
        older = (state + 1) % self.state_count
        if state == OFF:
            fate = ("B", ON, "is born") if count in self.births else ("N", OFF, "is not born")
        elif state == ON:
            fate = ("S", ON, "survives") if count in self.survivals else ("D", older, "dies")
        else:
            fate = ("F", older, "fades")
        letter, after, words = fate
        text = f"{words} with {count_of(count, 'neighbour')} on"
        return Rule(count, state, tuple(around), after, text, code=f"{letter}{count}")

    def decode(self, code: int) -> list[State]:
        count = code // self.weights[1] // self.values[ON]
        return [code % self.state_count, *[ON] * count, *[OFF] * (self.width - count)]


def _plain(text: str, width: int = 0) -> str:
    """A rule's text in capitals, with commas for the spaces between counts and no other spaces."""

    def as_one_count(digits: re.Match[str]) -> str:
        return f"{digits[0]}," if int(digits[0]) <= width else digits[0]

    text = " ".join(text.upper().split())
    if "/" not in text:  # as in `B 3 S 12`, where all is spaced, and 12 is one count if it can be
        text = _LONE_COUNT.sub(as_one_count, text)
    return re.sub(r"(?<=\d) (?=\d)", ",", text).replace(" ", "")


def _counts(text: str) -> list[int]:
    """The counts in `2,10` or in `34`. With no comma, each digit is one."""
    words = text.split(",") if "," in text else list(text)
    return [int(word[:9]) for word in words if word]


def _written(counts: Collection[int]) -> str:
    """Counts as `_counts` reads them. A lone count of two digits needs a comma after it."""
    words = [str(count) for count in sorted(counts)]
    if max(counts, default=0) < 10:
        return "".join(words)
    return f"{words[0]}," if len(words) == 1 else ",".join(words)
