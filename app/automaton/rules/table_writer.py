"""Writing a table as a `.rule` file.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> rule_text(paper_automaton()).count("# rule")
352
"""

from collections.abc import Sequence

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Term, Transition, Variable
from pentagrid.automaton.states import MAX_STATES

_NUMBERS = list(map(str, range(MAX_STATES)))


def rule_text(automaton: CellularAutomaton, letters: bool = False) -> str:
    """In Golly's form or with letters. A comment has each rule's number, and is read again."""
    table = automaton.table
    states = automaton.states
    lines = [
        f"@RULE {automaton.name}\n",
        f"{automaton.note}\n",
        f"@TABLE\ntiling:{table.tiling}\nn_states:{table.state_count}",
        f"neighborhood:{'Moore' if table.neighbourhood == 'moore' else 'vonNeumann'}",
        f"symmetries:{table.symmetry}\n",
        "# A line is a cell, its neighbours across its sides, any across its vertices, and its",
        "# next state. A cell that matches no line keeps its state. Comments number the rules.\n",
    ]
    declared: dict[str, Variable] = {}
    for transition in table.transitions:
        for term in transition.inputs:
            if isinstance(term, Variable) and term.name and declared.get(term.name) != term:
                declared[term.name] = term
                lines.append(f"var {term.name}={_word(term._replace(name=''), _NUMBERS)}")
        written = _written(transition, table, letters_for(automaton) if letters else _NUMBERS)
        lines.append(f"{written}  # rule {transition.number}, {transition.group}".rstrip(", "))
    lines += ["\n@NAMES", *(f"{k} {state.name}" for k, state in enumerate(states)), "\n@COLORS"]
    lines += (" ".join(map(str, (k, *state.colour))) for k, state in enumerate(states))
    return "\n".join(lines) + "\n"


def letters_for(automaton: CellularAutomaton) -> Sequence[str]:
    """The states' letters; their numbers if they have none, or one might be a variable's name."""
    letters = [state.letter for state in automaton.states]
    plain = len(automaton.table.listed) == len(automaton.table.transitions)
    return letters if plain and all(len(c) == 1 and c.isalpha() for c in letters) else _NUMBERS


def lettered(transition: Transition, automaton: CellularAutomaton) -> str:
    """A transition as the paper writes it, `W WBWRB BWWBB R`; or as Golly does, with no letters."""
    return _written(transition, automaton.table, letters_for(automaton))


def _written(transition: Transition, table: RuleTable, letters: Sequence[str]) -> str:
    inside, between = (",", ", ") if letters is _NUMBERS else ("", " ")
    return between.join(map(inside.join, groups(transition, table, letters)))


def groups(transition: Transition, table: RuleTable, letters: Sequence[str]) -> list[list[str]]:
    """The words for the cell, for its sides, for its vertices if any, and for its next state."""
    own, *around, after = (_word(t, letters) for t in (*transition.inputs, transition.output))
    sides = table.tiling.p
    return list(filter(None, [[own], around[:sides], around[sides:], [after]]))


def _word(term: Term, letters: Sequence[str]) -> str:
    if not isinstance(term, Variable):
        return letters[term]
    return term.name or "{" + ",".join(letters[state] for state in term.states) + "}"
