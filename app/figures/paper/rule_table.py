"""A table of rules as LaTeX that needs no package, in columns as the paper has them.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> r"18 & \\underline{W}WBWRBBWWBB\\underline{R}" in rule_latex(paper_automaton())
True
"""

from itertools import chain, groupby
from math import ceil

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.table_writer import groups, letters_for
from pentagrid.automaton.rules.transition import Transition, Variable
from pentagrid.figures.drawing.tikz import escaped

_CHARACTERS = 78  # of small typewriter text, across the narrowest usual page
_MOST_ROWS = 30  # of a tabular, since a page can break only between two


def rule_latex(automaton: CellularAutomaton, columns: int | None = None) -> str:
    """Each group of rules under its heading. The present and the next state are underlined."""
    table = automaton.table
    letters = letters_for(automaton)
    words = {rule: [*chain(*groups(rule, table, letters))] for rule in table.transitions}
    comma = "," * any(len(word) > 1 for line in words.values() for word in line)
    widest = max((len(f"{t.number}{comma.join(line)}") for t, line in words.items()), default=0)
    columns = columns or max(1, _CHARACTERS // (widest + 4))

    def entry(rule: Transition) -> str:
        own, *around, after = map(escaped, words[rule])
        line = comma.join([rf"\underline{{{own}}}", *around, rf"\underline{{{after}}}"])
        return f"{rule.number} & {line}"

    lines = ["% Made by Pentagrid. \\input it: it needs no package.", r"\begingroup\centering"]
    terms = (term for rule in table.transitions for term in rule.inputs)
    for name, states in dict.fromkeys(t for t in terms if isinstance(t, Variable) and t.name):
        members = ", ".join(letters[state] for state in states)
        lines.append(rf"{{\footnotesize\texttt{{{escaped(f'{name} = {{{members}}}')}}}}}\quad")
    for group, found in groupby(table.transitions, lambda rule: rule.group):
        entries = list(map(entry, found))
        if group:
            lines.append(rf"\par\medskip{{\small {escaped(group)}}}\par\nobreak\smallskip")
        for start in range(0, len(entries), _MOST_ROWS * columns):
            block = entries[start : start + _MOST_ROWS * columns]
            rows = ceil(len(block) / columns)
            layout = r"@{\quad}".join([r"r@{\ }l"] * ceil(len(block) / rows))
            lines.append(rf"\par{{\footnotesize\ttfamily\begin{{tabular}}[t]{{@{{}}{layout}@{{}}}}")
            lines += (" & ".join(block[row::rows]) + r" \\" for row in range(rows))
            lines.append(r"\end{tabular}}")
    return "\n".join([*lines, r"\par\endgroup", ""])
