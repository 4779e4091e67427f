"""The automaton that a user asks for: a Life-like rule, a bundled table or a table's file.

>>> automaton = automaton_named("B2/S34", Tiling.of(7, 3))
>>> automaton.name, [state.name for state in automaton.states]
('B2/S34', ['off', 'on'])
"""

import os
from functools import cache
from pathlib import Path

from pentagrid import assets
from pentagrid.automaton.rules.definition import PAPER, CellularAutomaton, paper_automaton
from pentagrid.automaton.rules.life import LifeRules, is_life_like
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.other_files import OtherFiles
from pentagrid.text.reading import decode, decoded, read_bytes

_ENDINGS = (".rule", ".table", ".txt")


def automaton_named(
    rule: str,
    tiling: Tiling | None = None,
    neighbourhood: Neighbourhood | None = None,
    folder: Path | None = None,
    others: OtherFiles | None = None,
) -> CellularAutomaton:
    """The automaton of a `rule`: a Life-like one, the name of a bundled table, or a table's file.

    A table must be for the `tiling` and the `neighbourhood`, if those are given. A file is looked
    for in `folder`, or else in the working directory, and is read through `others`.
    """
    if _is_life_like(rule):
        rules = LifeRules.parse(rule, tiling or PENTAGRID, neighbourhood or "moore")
        return CellularAutomaton(str(rules), rules.states(), rules)
    if fold(rule) == PAPER:
        automaton = paper_automaton()
    elif fold(rule) in bundled_tables():
        file = bundled_tables()[fold(rule)]
        automaton = read_rule(read_table_text(file), file.name)
    else:
        automaton = _table_in_file(rule, tiling, folder or Path(), others or OtherFiles())
    check_cells(automaton, f"the table {quoted(rule)}", tiling, neighbourhood)
    return automaton


def _table_in_file(
    name: str, tiling: Tiling | None, folder: Path, others: OtherFiles
) -> CellularAutomaton:
    path = folder / os.path.expanduser(name)
    text = others.read(path, read_table_text) if name else None
    if text is not None:
        return read_rule(text, str(path), path.absolute(), tiling)
    if name.lower().endswith(_ENDINGS):
        raise PentagridError(f"there is no file {path}")
    raise PentagridError(
        f"{quoted(name)} is not a Life-like rule such as B2/S34, a .rule file or a bundled "
        f"table: {suggestion(name, [PAPER, *bundled_tables()])}"
    )


def check_cells(
    automaton: CellularAutomaton,
    name: str,
    tiling: Tiling | None,
    neighbourhood: Neighbourhood | None,
) -> None:
    """Refuse a table that is not for the tiling or the neighbourhood that was asked for."""
    if tiling not in (None, automaton.tiling):
        raise PentagridError(f"{name} is for {automaton.tiling}, not for {tiling}")
    if neighbourhood not in (None, automaton.neighbourhood) and automaton.tiling.q > 3:
        raise PentagridError(f"{name} has the neighbourhood {automaton.neighbourhood!r}")


def read_table_text(path: Path) -> str:
    """The text of a table's file. Its comments may be in any encoding, as the rest is ASCII."""
    data = read_bytes(path)
    try:
        decoded(data)
    except UnicodeDecodeError:
        data = data.decode(errors="replace").encode()
    return decode(data, str(path))


def is_built_in(rule: str) -> bool:
    """Whether a rule means the same in every folder, as a file's name does not."""
    return _is_life_like(rule) or fold(rule) in (PAPER, *bundled_tables())


def built_in_name(automaton: CellularAutomaton) -> str | None:
    """The name that gives this very automaton in every folder, if it has one."""
    if isinstance(automaton.rules, LifeRules):
        return automaton.name
    if fold(automaton.name) not in (PAPER, *bundled_tables()):
        return None
    named = automaton_named(automaton.name)
    same = named.states == automaton.states and named.rules.same_as(automaton.rules)
    return automaton.name if same else None


@cache
def bundled_tables() -> dict[str, Path]:
    """The file of each bundled table but the paper's."""
    return {path.stem: path for path in sorted(Path(assets.__file__).parent.glob("*.rule"))}


def _is_life_like(rule: str) -> bool:
    return is_life_like(rule) and not rule.lower().endswith(_ENDINGS)
