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
    """Each group of rules under its heading. The present and the next state are underlined.

    Without `columns`, there are as many as fit across a page.
    """
    table = automaton.table
    letters = letters_for(automaton)
    words = {rule: list(chain(*groups(rule, table, letters))) for rule in table.transitions}
    has_long_words = any(len(word) > 1 for line in words.values() for word in line)
    comma = "," if has_long_words else ""
    widths = (len(f"{rule.number}{comma.join(line)}") for rule, line in words.items())
    columns = columns or max(1, _CHARACTERS // (max(widths, default=0) + 4))

    def entry(rule: Transition) -> str:
        own, *around, after = map(escaped, words[rule])
        line = comma.join([rf"\underline{{{own}}}", *around, rf"\underline{{{after}}}"])
        return f"{rule.number} & {line}"

    lines = ["% Made by Pentagrid. \\input it: it needs no package.", r"\begingroup\centering"]
    terms = (term for rule in table.transitions for term in rule.inputs)
    variables = (term for term in terms if isinstance(term, Variable) and term.name)
    for name, states in dict.fromkeys(variables):
        members = ", ".join(letters[state] for state in states)
        definition = escaped(f"{name} = {{{members}}}")
        lines.append(rf"{{\footnotesize\texttt{{{definition}}}}}\quad")
    for group, rules in groupby(table.transitions, lambda rule: rule.group):
        entries = list(map(entry, rules))
        if group:
            lines.append(rf"\par\medskip{{\small {escaped(group)}}}\par\nobreak\smallskip")
        for start in range(0, len(entries), _MOST_ROWS * columns):
            lines += _tabular(entries[start : start + _MOST_ROWS * columns], columns)
    return "\n".join([*lines, r"\par\endgroup", ""])


def _tabular(entries: list[str], columns: int) -> list[str]:
    """The lines of a tabular that is read down its columns."""
    rows = ceil(len(entries) / columns)
    layout = r"@{\quad}".join([r"r@{\ }l"] * ceil(len(entries) / rows))
    return [
        rf"\par{{\footnotesize\ttfamily\begin{{tabular}}[t]{{@{{}}{layout}@{{}}}}",
        *(" & ".join(entries[row::rows]) + r" \\" for row in range(rows)),
        r"\end{tabular}}",
    ]
