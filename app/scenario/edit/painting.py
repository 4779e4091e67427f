"""Setting cells by hand, as changes to the `[cells]` and `[painted]` tables of a file."""

from collections.abc import Callable, Mapping

from pentagrid.automaton.rules.by_name import built_in_name
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario.edit.rule_choice import with_rule
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import entries_of


def paint(
    draft: TomlDraft,
    loaded: Loaded,
    cells: Mapping[Cell, State],
    step: int,
    beneath: Callable[[Cell], State | None],
) -> None:
    """Write cells down, but for those that hold the state anyway. Later paint is dropped."""
    automaton = loaded.scenario.automaton
    tiling = loaded.scenario.tiling
    table = None if step else loaded.top.get("cells")
    for key, painted in entries_of(loaded.top, "painted").items():
        when = painted.child(key, key).count()
        if when > step:
            draft.delete(painted.path)
        elif when == step:
            table = painted
    path = table.path if table else ("painted", to_digits(step)) if step else ("cells",)
    keys = dict(enumerate(state.name for state in automaton.states))
    for name, listed in (table.entries() if table else {}).items():
        keys[automaton.state_named(name)] = str(listed.path[-1])
        old = {k for k, cell in enumerate(listed.cells(tiling)) if cell in cells}
        if old and isinstance(listed.value, list):
            draft.remove(listed.path, old)
        elif old:
            draft.delete(listed.path)
    for state in sorted(set(cells.values())):
        if new := [cell for cell in cells if cells[cell] == state != beneath(cell)]:
            draft.extend((*path, keys[state]), map(tiling.cell_name, new))


def begun_again(
    text: str, loaded: Loaded, automaton: CellularAutomaton, cells: Mapping[Cell, State]
) -> str:
    """The text under another automaton on the same tiling, with just these cells at step 0."""
    rule = built_in_name(automaton) or str(automaton.path)
    tiling = automaton.tiling
    draft = TomlDraft(with_rule(text, loaded.scenario.source, rule))
    draft.set(("automaton", "tiling"), [tiling.p, tiling.q])
    for path in (("cells",), ("painted",), ("view", "step"), ("automaton", "neighbourhood")):
        draft.delete(path)
    if automaton.neighbourhood == "sides":
        draft.set(("automaton", "neighbourhood"), "sides")
    for state, names in automaton.cells_by_state(cells).items():
        draft.set(("cells", state), names)
    return draft.text
