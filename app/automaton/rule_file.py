"""Reading and writing `.rule` files. docs/automata.md describes them.

>>> text = "@RULE dot\\n@TABLE\\ntiling:{7,3}\\nn_states:2\\nsymmetries:rotate\\n1,0,0,0,0,0,0,0,0"
>>> read_rule(text, "dot.rule").rule_for([1] + [0] * 7).place
'line 6'
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import cast, get_args

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.kit import paper_kit
from pentagrid.automaton.rules import paper_rules
from pentagrid.automaton.ruleset import Neighbourhood
from pentagrid.automaton.states import MAX_STATES, PAPER_STATES, NamedState, Rgb, State, mix
from pentagrid.automaton.table import Symmetry, TableRules, Term, Transition, Variable
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.text.fields import FileError
from pentagrid.text.names import fold, keyword, quoted, suggestion

MAX_TRANSITIONS = 100_000
MAX_BINDINGS = 100_000

_SETTINGS = ("tiling", "n-states", "neighbourhood", "symmetries")
_NEIGHBOURHOODS: dict[str, Neighbourhood] = {
    "moore": "moore",
    "vonneumann": "sides",
    "sides": "sides",
}
_TERM = re.compile(r"\{[^{}]*\}|[^\s,]+")


def read_rule(
    text: str, source: str, path: Path | None = None, tiling: Tiling | None = None
) -> CellularAutomaton:
    """`tiling` is the one that the table is wanted for. Raises FileError with the line."""
    reader = _RuleReader(tiling)
    try:
        for reader.line, line in enumerate(text.split("\n"), 1):
            reader.read(line.partition("#")[0].strip())
        rules = reader.rules()
    except ValueError as error:
        raise FileError(f"{source}, line {reader.line}", str(error)) from None
    # The paper's track and parts can be laid for any table that has its cells and states.
    like_paper = (rules.tiling, rules.width, rules.state_count) == (PENTAGRID, 10, 3)
    kit = paper_kit() if like_paper else None
    return CellularAutomaton(reader.name or Path(source).stem, reader.states(), rules, kit, path)


def paper_rule_text() -> str:
    """The paper's table as a `.rule` file, with the paper's number on each line."""
    lines = [
        "@RULE paper\n",
        "Margenstern's three-state automaton on the pentagrid, arXiv:1510.09129.",
        "A line is a cell, its neighbours across sides 1 to 5, those across vertices 6 to 10,",
        "and its next state. A cell that matches no line keeps its state.\n",
        "@TABLE\ntiling:{5,4}\nn_states:3\nneighborhood:Moore\nsymmetries:rotate\n",
    ]
    for rule in paper_rules().listed:
        groups = [rule.state], rule.neighbours[:5], rule.neighbours[5:], [rule.next_state]
        states = ", ".join(",".join(map(str, group)) for group in groups)
        lines.append(f"{states}  # rule {rule.number}, {rule.place}")
    lines += ["\n@NAMES", *(f"{k} {state.name}" for k, state in enumerate(PAPER_STATES))]
    lines.append("\n@COLORS")
    lines += (" ".join(map(str, (k, *state.colour))) for k, state in enumerate(PAPER_STATES))
    return "\n".join(lines) + "\n"


class _RuleReader:
    """Takes a file's lines in turn. Its methods raise ValueError with the cause."""

    def __init__(self, tiling: Tiling | None) -> None:
        self.line, self.name = 0, ""
        self._section, self._tiling, self._count, self._width = "", tiling, 0, 0
        self._neighbourhood: Neighbourhood = "moore"
        self._symmetry: Symmetry | None = None
        self._variables: dict[str, Variable] = {}
        self._transitions: list[Transition] = []
        self._names: dict[State, str] = {}
        self._colours: dict[State, Rgb] = {}
        self._gradient: tuple[Rgb, Rgb] = (31, 78, 156), (240, 140, 30)

    def read(self, line: str) -> None:
        if line.startswith("@"):
            section, *name = line.split(maxsplit=1)
            self._section = keyword(section)
            if self._section == "@rule":
                self.name = "".join(name)[:100]
        elif not line:
            return
        elif self._section == "@table":
            self._read_table(line)
        elif self._section == "@names":
            self._read_name(*line.split(maxsplit=1))
        elif self._section == "@colours":
            self._read_colour(line)

    def rules(self) -> TableRules:
        if not self._count:
            raise ValueError("the file has no @TABLE with n_states; a @TREE is not read")
        rules = self._table(self._transitions)
        if (rule := rules.match([0] * (1 + rules.width))) and rule.next_state:
            self.line = int(rule.place.split()[-1])
            raise ValueError(
                "state 0 among neighbours in state 0 must stay 0, or endlessly many cells change"
            )
        return rules

    def states(self) -> tuple[NamedState, ...]:
        names = [self._names.get(state, str(state)) for state in range(self._count)]
        letters = [name[0].upper() for name in names]
        if len({*letters}) < self._count or any(name[0].isdigit() for name in names):
            letters = list(map(str, range(self._count)))
        usual = (mix(*self._gradient, k / max(self._count - 2, 1)) for k in range(self._count - 1))
        colours = dict(enumerate([(255, 255, 255), *usual])) | self._colours
        return tuple(NamedState(name, letters[k], colours[k]) for k, name in enumerate(names))

    def _table(self, transitions: list[Transition]) -> TableRules:
        if self._tiling is None:
            raise ValueError("say first which tiling the table is for, as in tiling:{7,3}")
        if self._symmetry is None:
            raise ValueError("give the symmetries first: rotate, rotate-reflect or permute")
        return TableRules(
            self._tiling, self._neighbourhood, self._count, self._symmetry, transitions
        )

    def _read_table(self, line: str) -> None:
        key, colon, value = line.partition(":")
        if colon:
            if self._transitions:
                raise ValueError(f"{quoted(key)} goes before the first transition")
            self._set(keyword(key), value.strip())
        elif not self._count:
            raise ValueError("give the number of states first, as in n_states:3")
        elif line.split()[0] == "var":
            if not (match := re.fullmatch(r"var\s+([^\s=,{}]+)\s*=\s*(\{[^{}]*\})", line)):
                raise ValueError("a variable is written var a={0,1,2}")
            self._variables[match[1]] = Variable(match[1], tuple(self._listed(match[2])))
        else:
            self._transitions.append(self._transition(line))

    def _set(self, key: str, value: str) -> None:
        if key == "tiling":
            if (tiling := Tiling.parse(value)) is not (wanted := self._tiling or tiling):
                raise ValueError(f"this table is for {tiling}, and the scenario is on {wanted}")
            self._tiling = tiling
        elif key == "n-states":
            if not (value.isdecimal() and 2 <= int(value[:9]) <= MAX_STATES):
                raise ValueError(f"n_states goes from 2 to {MAX_STATES}")
            self._count = int(value)
        elif key == "neighbourhood":
            if fold(value) not in _NEIGHBOURHOODS:
                raise ValueError(f"the neighborhood is Moore or vonNeumann, not {quoted(value)}")
            self._neighbourhood = _NEIGHBOURHOODS[fold(value)]
        elif key != "symmetries":
            raise ValueError(f"unknown setting {quoted(key)}: {suggestion(key, _SETTINGS)}")
        elif fold(value) not in get_args(Symmetry):
            raise ValueError(
                f"{quoted(value)} is a symmetry of the square grid, or of none: here no direction "
                "is up, so write rotate, rotate-reflect or permute"
            )
        else:
            self._symmetry = cast(Symmetry, fold(value))

    def _transition(self, line: str) -> Transition:
        if not self._transitions:
            self._width = self._table([]).width
        words = list(line) if line.isdecimal() and self._count <= 10 else _TERM.findall(line)
        if len(words) != self._width + 2:
            raise ValueError(
                f"a transition has {self._width + 2} entries (the cell, its {self._width} "
                f"neighbours and its next state), and this has {len(words)}"
            )
        *inputs, output = map(self._term, words)
        found = Transition(tuple(inputs), output, " ".join(line.split()), f"line {self.line}")
        if isinstance(output, Variable) and len(output.states) > 1 and output not in found.bound:
            raise ValueError(f"the next state, {quoted(words[-1])}, must be one of the inputs")
        if len(self._transitions) == MAX_TRANSITIONS:
            raise ValueError(f"a table has at most {MAX_TRANSITIONS:,} transitions")
        if found.bindings > MAX_BINDINGS:
            raise ValueError(f"its bound variables allow over {MAX_BINDINGS:,} choices")
        return found

    def _term(self, word: str) -> Term:
        if word in self._variables:
            return self._variables[word]
        if word.startswith("{") and word.endswith("}"):
            return Variable("", tuple(self._listed(word)))
        if not word.isdecimal():
            raise ValueError(f"{quoted(word)} is neither a state nor a variable given above")
        return self._state(word, self._count)

    def _listed(self, braces: str) -> Iterator[State]:
        terms = [self._term(word) for word in _TERM.findall(braces[1:-1])]
        if not terms:
            raise ValueError("a variable needs at least one state")
        states = (t.states if isinstance(t, Variable) else (t,) for t in terms)
        return iter(dict.fromkeys(state for some in states for state in some))

    def _state(self, word: str, count: int) -> State:
        if not (word.isdecimal() and int(word[:9]) < count):
            raise ValueError(f"{quoted(word)} is not a state: they go from 0 to {count - 1}")
        return int(word)

    def _read_name(self, number: str, name: str = "") -> None:
        state, name = self._state(number, self._count or MAX_STATES), " ".join(name.split())
        if not name.isprintable() or not 0 < len(name) <= 100:
            raise ValueError("expected a state and a short name, as in 1 track")
        if name.isdecimal() and name != str(state):
            raise ValueError("a name cannot be the number of another state")
        taken = any(fold(name) == fold(other) for other in self._names.values())
        self._names[state] = f"{name} {state}" if taken else name

    def _read_colour(self, line: str) -> None:
        # As in Golly, words may follow the numbers.
        numbers = [int(n[:9]) for n in re.findall(r"\d+", re.split(r"[^\d\s,]", line)[0])]
        if len(numbers) not in (4, 6) or max(numbers) > 255:
            raise ValueError("expected a state, then red, green and blue from 0 to 255")
        red, green, blue = numbers[-3:]
        if len(numbers) == 4:
            self._colours[numbers[0]] = red, green, blue
        else:
            self._gradient = (numbers[0], numbers[1], numbers[2]), (red, green, blue)
