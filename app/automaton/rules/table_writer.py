"""Writing a table as a `.rule` file.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> rule_text(paper_automaton()).count("# rule")
352
"""

from collections.abc import Sequence

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Seen, Term, Transition, Variable
from pentagrid.automaton.states import MAX_STATES, NamedState

_NUMBERS = list(map(str, range(MAX_STATES)))


def rule_text(automaton: CellularAutomaton, letters: bool = False) -> str:
    """The `.rule` file of an automaton's table: in Golly's form, or with `letters` as in the paper.

    A comment has each rule's number, and is read again.
    """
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
    words = letters_for(automaton) if letters else _NUMBERS
    declared: dict[str, Variable] = {}
    for transition in table.transitions:
        for term in transition.inputs:
            if isinstance(term, Variable) and term.name and declared.get(term.name) != term:
                declared[term.name] = term
                lines.append(f"var {term.name}={_word(term._replace(name=''), _NUMBERS)}")
        written = _written(transition, table, words)
        lines.append(f"{written}  # rule {transition.number}, {transition.group}".rstrip(", "))
    lines += ["\n@NAMES", *(f"{k} {state.name}" for k, state in enumerate(states)), "\n@COLORS"]
    lines += (" ".join(map(str, (k, *state.colour))) for k, state in enumerate(states))
    return "\n".join(lines) + "\n"


def letters_for(automaton: CellularAutomaton) -> Sequence[str]:
    """The states' letters, or their numbers if the table could not be read back with letters.

    It can be if each state and each variable is one letter, and a letter of its own.
    """
    letters = [state.letter for state in automaton.states]
    words = [*letters, *automaton.table.variable_names]
    are_letters = all(len(word) == 1 and word.isalpha() for word in words)
    return letters if are_letters and len(set(words)) == len(words) else _NUMBERS


def neighbourhood_word(
    seen: Seen, automaton: CellularAutomaton, known: Sequence[NamedState] = ()
) -> str:
    """A cell's state, its sides and its vertices in letters, in the rotation that sorts first.

    The first states take their letters from those `known`, such as a kit's, if any are.
    """
    letters = [state.letter for state in (*known, *automaton.states[len(known) :])]
    comma = "," if max(map(len, letters)) > 1 else ""
    own, *around = (letters[state] for state in seen)
    side_count = automaton.tiling.p
    sides = around[:side_count]
    vertices = around[side_count:]
    words = []
    for turn in range(side_count):
        skipped = turn * len(vertices) // side_count
        turned_sides = comma.join(sides[turn:] + sides[:turn])
        turned_vertices = comma.join(vertices[skipped:] + vertices[:skipped])
        words.append(f"{own} {turned_sides} {turned_vertices}".strip())
    return min(words)


def lettered(transition: Transition, automaton: CellularAutomaton) -> str:
    """A transition as the paper writes it, `W WBWRB BWWBB R`; or as Golly does, with no letters."""
    return _written(transition, automaton.table, letters_for(automaton))


def _written(transition: Transition, table: RuleTable, letters: Sequence[str]) -> str:
    if letters is _NUMBERS:
        return ", ".join(",".join(group) for group in groups(transition, table, letters))
    return " ".join("".join(group) for group in groups(transition, table, letters))


def groups(transition: Transition, table: RuleTable, letters: Sequence[str]) -> list[list[str]]:
    """The words for the cell, for its sides, for its vertices if any, and for its next state."""
    own, *around, after = (_word(t, letters) for t in (*transition.inputs, transition.output))
    sides = table.tiling.p
    return list(filter(None, [[own], around[:sides], around[sides:], [after]]))


def _word(term: Term, letters: Sequence[str]) -> str:
    if not isinstance(term, Variable):
        return letters[term]
    return term.name or "{" + ",".join(letters[state] for state in term.states) + "}"
