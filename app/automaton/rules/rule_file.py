"""A table's file, with the names and colours of its states. docs/automata.md describes it.

>>> text = "@RULE dot\\n@TABLE\\ntiling:{7,3}\\nn_states:2\\nsymmetries:rotate\\n1,0,0,0,0,0,0,0,0"
>>> read_rule(text, "dot.rule").rule_for([1] + [0] * 7).place
'line 6'
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

from pentagrid.automaton.rules.definition import CellularAutomaton, paper_automaton
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.table_reader import TableReader
from pentagrid.automaton.rules.transition import Seen, Transition
from pentagrid.automaton.states import Rgb, State, named_states
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.fields import FileError
from pentagrid.text.names import fold, keyword

_MOST_SHADOWED = 10  # that are told
_PAPERS_FORM = re.compile(r"^\s*(\d+\s+)?[WBR]\s+[WBR]{2}", re.MULTILINE)
_NAMED_STATE = re.compile(r"\s*(\d{1,9})\s+([^#\s][^#]*)(?:#.*)?")
_Lines = list[tuple[int, str]]


@lru_cache(maxsize=8)  # the editor loads its scenario again after each edit
def read_rule(
    text: str,
    source: str,
    path: Path | None = None,
    tiling: Tiling | None = None,
    base: CellularAutomaton | None = None,
    first_line: int = 1,
) -> CellularAutomaton:
    """A `.rule` file, a bare table, or one in the paper's form. Raises FileError with the line.

    Messages call it `source`, and count its lines from `first_line`. `path` is its file, if it has
    one, and `tiling` the one that it is wanted for. With a `base`, it adds to that one's table.
    """
    sections = _sections(text, first_line)
    title, *prose = [line.rstrip() for _, line in sections["@rule"]] or [""]
    has_settings = any(":" in line.partition("#")[0] for _, line in sections["@table"])
    is_papers_form = not base and not has_settings and _PAPERS_FORM.search(text)
    if is_papers_form:
        base = replace(paper_automaton(), note="", rules=paper_rules().holding([]))
    known = dict(enumerate(base.states if base else ()))
    names = _names(sections["@names"], {state: known[state].name for state in known})
    reader = TableReader(base.table if base else None, tiling, names)
    own = _read_table(reader, sections["@table"], source, first_line)
    if is_papers_form:
        _refuse_rotations(own, source)
    colours = {state: known[state].colour for state in known}
    cautions = list(_shadows(own, source))
    gradient = _read_colours(sections["@colours"], source, colours, cautions)
    states = named_states([names.get(k, str(k)) for k in range(own.state_count)], colours, gradient)
    name = title[:100]
    note = "\n".join(prose)
    if base is None:
        name = name or Path(source).stem
        return CellularAutomaton(name, states, own, path, tuple(cautions), note.strip())
    return CellularAutomaton(
        name or (f"{base.name}, amended" if base.table.transitions else Path(source).stem),
        states,
        base.table.overridden(own.transitions, own.state_count),
        path,
        (*base.cautions, *cautions),
        f"{base.note}\n{note}".strip(),
    )


def _read_table(reader: TableReader, lines: _Lines, source: str, first_line: int) -> RuleTable:
    """The table in some lines. Raises FileError with the one that is at fault."""
    try:
        for number, line in lines:
            reader.read(line, number)
        return reader.table()
    except ValueError as error:
        raise FileError(f"{source}, line {reader.line or first_line}", str(error)) from None


def _sections(text: str, first_line: int) -> dict[str, _Lines]:
    """The lines under each heading, with their numbers. That of @RULE begins with its name."""
    sections: dict[str, _Lines] = defaultdict(list)
    lines = sections[""]
    for number, line in enumerate(text.split("\n"), first_line):
        if line.lstrip().startswith("@"):
            heading, *name = line.partition("#")[0].split(maxsplit=1)
            lines = sections[keyword(heading)]
            if keyword(heading) == "@rule":
                lines.append((number, "".join(name)))
        else:
            lines.append((number, line))
    if sections.keys().isdisjoint(("@table", "@tree", "@rule")):
        sections["@table"] = sections[""]
    return sections


def _names(lines: _Lines, names: dict[State, str]) -> dict[State, str]:
    """The `names` of states, with those of @NAMES. A line that begins with no state is prose."""
    for _, line in lines:
        found = _NAMED_STATE.fullmatch(line)
        if not found:
            continue
        number, words = found.groups()
        name = "".join(filter(str.isprintable, " ".join(words.split())))[:100].strip()
        others = {fold(names[other]) for other in names if other != int(number)}
        if fold(name) in others or (name.isdecimal() and name != number):
            name = f"{name} {number}"
        names[int(number)] = name or number
    return names


def _read_colours(
    lines: _Lines, source: str, colours: dict[State, Rgb], cautions: list[str]
) -> tuple[Rgb, Rgb] | None:
    """Add to `colours`, and give the gradient. As in Golly, words after the numbers are a note."""
    gradient = None
    for number, line in lines:
        start = re.match(r"[\d\s,]*", line)
        found = [int(digits[:9]) for digits in re.findall(r"\d+", start[0] if start else "")]
        if len(found) >= 6 and max(found[:6]) < 256:
            gradient = (found[0], found[1], found[2]), (found[3], found[4], found[5])
        elif len(found) >= 4 and max(found[1:4]) < 256:
            colours[found[0]] = found[1], found[2], found[3]
        elif len(found) > 1:
            cautions.append(
                f"{source}, line {number}: skipped, as a colour is a state and then red, green and "
                "blue from 0 to 255"
            )
    return gradient


def _shadows(table: RuleTable, source: str) -> Iterator[str]:
    """A caution for each of the first transitions that never apply."""
    shadowed = table.shadowed()
    for later, earlier in islice(shadowed, _MOST_SHADOWED):
        yield (
            f"{source}, {later.place}: this transition never applies, as {earlier.place} comes "
            "first, covers it, and gives another state"
        )
    for later, _ in islice(shadowed, 1):
        yield f"{source}: more transitions never apply, from {later.place} on"


def _refuse_rotations(table: RuleTable, source: str) -> None:
    """Refuse a table that lists a neighbourhood twice, which the paper's form never does."""
    first: dict[Seen, Transition] = {}
    for rule in table.transitions:
        other = first.setdefault(table.canonical(rule.seen), rule) if rule.seen else rule
        if other is not rule:
            cause = f"rules {other.number} and {rule.number} are rotations of each other"
            raise FileError(f"{source}, {other.place} and {rule.place}", cause)
