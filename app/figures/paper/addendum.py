"""An addendum to the paper, as a LaTeX document: the claims, the added rules and the errata."""

import re
from dataclasses import replace

from pentagrid.figures.drawing.tikz import escaped
from pentagrid.figures.paper.rule_table import rule_latex
from pentagrid.scenario.checks.paper_runs import PROSE_ERRATA, corrected_labels
from pentagrid.theorem.argument import ASSUMED, TheoremCheck
from pentagrid.theorem.results import added_rules

_PAPER = (
    r"M. Margenstern, \emph{A weakly universal cellular automaton on the pentagrid with three "
    "states}, arXiv:1510.09129"
)
_PREAMBLE = r"""% Made by Pentagrid. It needs no package.
\documentclass[a4paper]{article}
\addtolength{\textwidth}{3cm}\addtolength{\oddsidemargin}{-1.5cm}
\addtolength{\textheight}{3cm}\addtolength{\topmargin}{-1.5cm}
\sloppy
\begin{document}"""
_WORDS = (
    "Ring $r$ is the cells $r$ Moore steps from the central cell. A circuit is laid as tiles, each "
    "of which holds one part, joined by rays that cross the rings and by arcs that follow them."
)


def addendum(outcome: TheoremCheck) -> str:
    """The document for an outcome in which every claim holds."""
    kit = outcome.kit
    subject = f"the table {outcome.automaton.name}, with the track and parts of the kit {kit.name}"
    lines = [
        _PREAMBLE,
        r"\section*{Addendum: the theorem, checked}",
        f"This adds to {_PAPER}.",
        rf"The command \texttt{{pentagrid verify -{{}}-theorem}} checked {escaped(subject)}.",
        _WORDS,
        r"\subsection*{Claims}",
        *_claims(outcome),
        r"\subsection*{What is assumed}",
        *_listed("itemize", [_text(line) for line in ASSUMED]),
        *_rules(outcome),
        *(_errata() if kit.is_paper else ()),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _text(words: str) -> str:
    """Words as LaTeX. The two hyphens of a flag stay two, and 2.20e19 has a power of ten."""
    text = escaped(words).replace("--", "-{}-")
    return re.sub(r"\b(\d\.\d+)e(\d+)\b", r"$\1 \\times 10^{\2}$", text)


def _listed(environment: str, items: list[str]) -> list[str]:
    return [
        rf"\begin{{{environment}}}",
        *(rf"\item {item}" for item in items),
        rf"\end{{{environment}}}",
    ]


def _claims(outcome: TheoremCheck) -> list[str]:
    items = []
    for claim in outcome.claims:
        item = rf"\textbf{{{_text(claim.title)}}} ({claim.cases:,} cases). {_text(claim.text)}"
        if claim.limit:
            item += rf" \emph{{Not exhaustive:}} {_text(claim.limit)}"
        items.append(item)
    return _listed("enumerate", items)


def _rules(outcome: TheoremCheck) -> list[str]:
    added = added_rules(outcome)
    if not added:
        return []
    plain = outcome.automaton.table.holding(rule for rule in added if rule.seen)
    lines = [
        r"\subsection*{Added rules}",
        f"The cases meet {len(outcome.missing):,} neighbourhoods that the table does not list.",
        "Each of these rules keeps a state, and holds under the five rotations. A rule gives the",
        "cell, its five neighbours across sides, its five across vertices, and its next state.",
        r"\par\medskip",
        rule_latex(replace(outcome.automaton, rules=plain)),
    ]
    if not added[-1].seen:
        white, blue = (_text(state.name) for state in outcome.automaton.states[:2])
        lines += [
            rf"\medskip\noindent Rule {added[-1].number} stands for the other",
            f"{len(outcome.missing) - len(plain.transitions)}: a cell keeps its state if it and",
            f"all its neighbours are {white} or {blue}.",
        ]
    return lines


def _errata() -> list[str]:
    rows = [
        rf"{table} & {', '.join(labels)} & {', '.join(labels.values())} \\"
        for table, labels in corrected_labels().items()
    ]
    return [
        r"\subsection*{Errata}",
        "Some rows of the execution tables carry the name of another cell.",
        r"\begin{center}\footnotesize\begin{tabular}{rll}",
        r"table & printed & meant \\ \hline",
        *rows,
        r"\end{tabular}\end{center}",
        *map(_text, PROSE_ERRATA),
    ]
