"""Setting cells by hand, as changes to the `[cells]` and `[painted]` tables of a file."""

from collections.abc import Callable, Container, Mapping

from pentagrid.automaton.rules.by_name import built_in_name
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.edit.rule_choice import with_rule
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import Field, entries_of
from pentagrid.text.statements import KeyPath


def paint(
    draft: TomlDraft,
    loaded: Loaded,
    cells: Mapping[Cell, State],
    step: int,
    beneath: Callable[[Cell], State | None],
) -> None:
    """Write down that `cells` are set at `step`, and drop what was painted at later steps.

    `beneath` gives the state that a cell has anyway, if that is known: it need not be written.
    """
    automaton = loaded.scenario.automaton
    tiling = loaded.scenario.tiling
    table = None if step else loaded.top.get("cells")
    for key, painted in entries_of(loaded.top, "painted").items():
        when = painted.child(key, key).count()
        if when > step:
            draft.delete(painted.path)
        elif when == step:
            table = painted
    path: KeyPath = ("painted", to_digits(step)) if step else ("cells",)
    keys = dict(enumerate(state.name for state in automaton.states))
    if table:
        path = table.path
        for name, listed in table.entries().items():
            keys[automaton.state_named(name)] = str(listed.path[-1])  # as the file spells it
            _unlist(draft, listed, cells, tiling)
    for state in sorted(set(cells.values())):
        new = [cell for cell in cells if cells[cell] == state and beneath(cell) != state]
        if new:
            draft.extend((*path, keys[state]), map(tiling.cell_name, new))


def _unlist(draft: TomlDraft, listed: Field, cells: Container[Cell], tiling: Tiling) -> None:
    """Take some cells out of a value that is a list of cells, or just one."""
    indices = {index for index, cell in enumerate(listed.cells(tiling)) if cell in cells}
    if indices and isinstance(listed.value, list):
        draft.remove(listed.path, indices)
    elif indices:
        draft.delete(listed.path)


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
