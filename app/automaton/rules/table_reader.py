"""Reading a table's lines: settings, variables and transitions, in Golly's form or the paper's.

>>> reader = TableReader(RuleTable(PENTAGRID, "moore", 3, "rotate"))
>>> reader.read("18 W WBWRB BWWBB R 2", 1)
>>> reader.read("0, 0,0,0,0,0, 0,0,0,0,2, 1", 2)
>>> [(rule.number, rule.next_state) for rule in reader.table().listed]
[(18, 2), (19, 1)]
"""

import re
from collections.abc import Mapping
from itertools import count
from typing import cast, get_args

from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.automaton.rules.table import RuleTable, Symmetry
from pentagrid.automaton.rules.transition import Term, Transition, Variable, states_of
from pentagrid.automaton.states import LETTERS, MAX_STATES, State, letters_of
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.text.names import fold, keyword, quoted, suggestion

MAX_TRANSITIONS = 100_000
MAX_BINDINGS = 100_000

_SETTINGS = ("tiling", "n-states", "neighbourhood", "symmetries")
_NEIGHBOURHOODS: dict[str, Neighbourhood] = {
    "moore": "moore",
    "vonneumann": "sides",
    "hexagonal": "sides",
    "sides": "sides",
}
_TERM = re.compile(r"\{[^{}]*\}|[^\s,]+")
_VARIABLE = re.compile(r"var\s+([^\s=,{}]+)\s*=\s*(?:\{([^{}]*)\}|([^{}]*))")
_TURNS = re.compile(r"rotate(\d{1,2})(reflect)?")
#: The paper's form: a number, letters in groups, and the number of one of its tables.
_LETTERED = re.compile(r"(?:(\d{1,9})\s+)?([^\d{}]+?)(?:\s(\d{1,9}))?")
_NUMBERED = re.compile(r"\s*rule (\d{1,9})\s*(?:,(.*))?")


class TableReader:
    """Takes a table's lines in turn. Its methods raise ValueError with the cause.

    The lines add to `base`, if there is one, and have its settings. `tiling` is the one that the
    table is wanted for, and `names` are those of its states.
    """

    def __init__(
        self,
        base: RuleTable | None = None,
        tiling: Tiling | None = None,
        names: Mapping[State, str] | None = None,
    ) -> None:
        self._base = base
        self._names = names or {}
        self._tiling = base.tiling if base else tiling
        self._count = base.state_count if base else 0
        self._neighbourhood: Neighbourhood = base.neighbourhood if base else "moore"
        self._symmetry: str = base.symmetry if base else ""
        self._shape: RuleTable | None = None  # an empty table, once the settings are complete
        self._terms: dict[str, Term] = {}  # the meaning of each word met so far
        self._variables: dict[str, Term] = {}
        self._transitions: list[Transition] = []
        #: The line that is at fault if a method raises.
        self.line = 0
        self._symmetry_line = 0

    def read(self, text: str, line: int) -> None:
        """Take the line of this number."""
        text, _, comment = text.partition("#")
        text = text.strip()
        if not text:
            return
        self.line = line
        key, colon, value = text.partition(":")
        if colon:
            if self._transitions:
                raise ValueError(f"{quoted(key)} goes before the first transition")
            self._set(keyword(key), value.strip())
            self._terms = dict(self._variables)
        elif not self._count:
            raise ValueError("give the number of states first, as in n_states:3")
        elif text.split(maxsplit=1)[0] == "var":
            match = _VARIABLE.fullmatch(text)
            if not match:
                raise ValueError("a variable is written var a={0,1,2}, or var b=a")
            self._variables[match[1]] = self._variable(match[1], match[2] or match[3] or "")
            self._terms[match[1]] = self._variables[match[1]]
        elif len(self._transitions) == MAX_TRANSITIONS:
            raise ValueError(f"a table has at most {MAX_TRANSITIONS:,} transitions")
        else:
            self._transitions.append(self._transition(text, comment))

    def table(self) -> RuleTable:
        """The lines read, without the base. One with no number, or a taken one, gets a new one."""
        shape = self._settled()
        taken = {0}
        taken.update(t.number for t in (self._base or shape).transitions)
        fresh = count(1 + max(taken | {t.number for t in self._transitions}))
        for index, transition in enumerate(self._transitions):
            if transition.number in taken:
                self._transitions[index] = transition._replace(number=next(fresh))
            taken.add(transition.number)
        table = shape.holding(self._transitions)
        rule = table.match([0] * (1 + table.width))
        if rule and rule.next_state:
            self.line = int(rule.place.split()[-1])
            raise ValueError(
                "state 0 among neighbours in state 0 must stay 0, or endlessly many cells change"
            )
        return table

    def _settled(self) -> RuleTable:
        """An empty table with the settings, which must by now be complete."""
        if self._shape:
            return self._shape
        if not self._count:
            raise ValueError("the file has no @TABLE with n_states; a @TREE is not read")
        tiling = self._tiling
        if tiling is None:
            raise ValueError("say first which tiling the table is for, as in tiling:{7,3}")
        symmetry = self._symmetry
        if not symmetry:
            raise ValueError("give the symmetries first: rotate, rotate-reflect or permute")
        turns = _TURNS.fullmatch(symmetry)
        if turns and int(turns[1]) == tiling.p:
            symmetry = "rotate-reflect" if turns[2] else "rotate"
        if symmetry not in get_args(Symmetry):
            self.line = self._symmetry_line
            raise ValueError(
                f"{quoted(symmetry)} is a symmetry of the square grid, or of none: a cell of "
                f"{tiling} has {tiling.p} rotations and no direction is up, so write rotate, "
                "rotate-reflect or permute"
            )
        shape = RuleTable(tiling, self._neighbourhood, self._count, cast(Symmetry, symmetry))
        base = self._base
        if base and not (shape.fits(base) and symmetry == base.symmetry):
            raise ValueError(
                "a table that adds to another keeps its neighborhood, symmetries and states"
            )
        self._shape = shape
        return shape

    def _set(self, key: str, value: str) -> None:
        """Take a setting, such as `n_states:3`."""
        if key == "tiling":
            self._set_tiling(Tiling.parse(value))
        elif key == "n-states":
            self._set_state_count(value)
        elif key == "neighbourhood":
            if fold(value) not in _NEIGHBOURHOODS:
                raise ValueError(f"the neighborhood is Moore or vonNeumann, not {quoted(value)}")
            self._neighbourhood = _NEIGHBOURHOODS[fold(value)]
        elif key == "symmetries":
            self._symmetry = fold(value)
            self._symmetry_line = self.line
        else:
            raise ValueError(f"unknown setting {quoted(key)}: {suggestion(key, _SETTINGS)}")

    def _set_tiling(self, tiling: Tiling) -> None:
        if self._tiling and tiling is not self._tiling:
            raise ValueError(f"this table is for {tiling}, and the scenario is on {self._tiling}")
        self._tiling = tiling

    def _set_state_count(self, value: str) -> None:
        if not (value.isdecimal() and 2 <= int(value[:9]) <= MAX_STATES):
            raise ValueError(f"n_states goes from 2 to {MAX_STATES}")
        used = (state for term in self._variables.values() for state in states_of(term))
        most = max(used, default=0)
        if most >= int(value):
            raise ValueError(f"a variable above has the state {most}: give n_states once, first")
        self._count = int(value)

    def _transition(self, text: str, comment: str) -> Transition:
        shape = self._settled()
        size = shape.width + 2
        text, words, number, group = self._split(text, comment, size)
        if len(words) != size:
            raise ValueError(
                f"a transition has {size} entries (the cell, its {shape.width} "
                f"neighbours and its next state), and this has {len(words)}"
            )
        try:  # nearly always, every word has been met before
            *inputs, output = map(self._terms.__getitem__, words)
        except KeyError:
            *inputs, output = map(self._term, words)
        text = " ".join(text.split())
        found = Transition(tuple(inputs), output, number, text, f"line {self.line}", group)
        if isinstance(output, Variable) and not (output.name and output in inputs):
            raise ValueError(f"the next state, {quoted(words[-1])}, must be one of the inputs")
        if shape.symmetry == "permute" and self._variables:
            named = [word for word in words if word in self._variables]
            if len(named) > len(set(named)) and found.bindings > MAX_BINDINGS:
                raise ValueError(f"its bound variables allow over {MAX_BINDINGS:,} choices")
        return found

    def _split(self, text: str, comment: str, size: int) -> tuple[str, list[str], int, str]:
        """A transition's own text, its `size` words if it has so many, its number and its group."""
        words = _TERM.findall(text) if "{" in text else text.replace(",", " ").split()
        noted = _NUMBERED.fullmatch(comment)
        number = int(noted[1]) if noted else 0
        group = (noted[2] or "").strip() if noted else ""
        if len(words) == size or "," in text:
            return text, words, number, group
        # Each character may be a word.
        lettered = _LETTERED.fullmatch(" ".join(words))
        if lettered:
            number = int(lettered[1] or number)
            text = lettered[2]
            group = f"table {lettered[3]}" if lettered[3] else group
        if lettered or (self._count <= 10 and text.isdecimal()):
            words = list(text.replace(" ", ""))
        return text, words, number, group

    def _term(self, word: str) -> Term:
        """The state or the variable that a word of a transition stands for."""
        if word.startswith("{") and word.endswith("}"):
            return self._variable("", word[1:-1])
        if word not in self._terms:
            self._terms[word] = self._state(word)
        return self._terms[word]

    def _state(self, word: str) -> State:
        if word.isdecimal():
            if len(word) > 9 or int(word) >= self._count:
                last = self._count - 1
                raise ValueError(f"{quoted(word)} is not a state: they go from 0 to {last}")
            return int(word)
        letters = letters_of([self._names.get(k, str(k)) for k in range(self._count)])
        if letters[0] == "0" and (self._tiling, self._neighbourhood) == (PENTAGRID, "moore"):
            letters = list(LETTERS[: self._count])
        if word not in letters:
            raise ValueError(f"{quoted(word)} is neither a state nor a variable given above")
        return letters.index(word)

    def _variable(self, name: str, members: str) -> Term:
        """The variable over some `members`; or their state, if they have only one."""
        terms = map(self._term, _TERM.findall(members))
        states = tuple(dict.fromkeys(s for term in terms for s in states_of(term)))
        if not states:
            raise ValueError("a variable needs at least one state")
        return Variable(name, states) if len(states) > 1 else states[0]
