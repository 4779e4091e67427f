"""One step of a whole configuration, as arrays. It costs the population, whatever changes.

>>> from pentagrid.automaton.rules.life import LifeRules
>>> from pentagrid.geometry.tiling import PENTAGRID
>>> block = CellStates.of(dict.fromkeys([0, 1, 2, 7], 1))
>>> len(step(block, LifeRules.parse("B2/S3", PENTAGRID, "moore")))
12
"""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError

import numpy as np

from pentagrid.automaton.rules.life import ON
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.cell_states import FAR, CellRun, CellStates, States
from pentagrid.errors import TooLargeError
from pentagrid.geometry.arrays import Cells

MAX_CELLS = 4_000_000
#: Of the cells times the neighbours that each has, which is what a step holds in memory.
MAX_SIGHTINGS = 32_000_000
_BATCH = 1 << 19  # entries of an array that is worked on at a time


def most_cells(rules: RuleSet) -> int:
    """The largest population that these rules are run with."""
    return min(MAX_CELLS, MAX_SIGHTINGS // rules.width)


def step(
    cells: CellStates, rules: RuleSet, cancelled: Callable[[], bool] = lambda: False
) -> CellStates:
    """The next configuration. Raises TooLargeError before making one that is past the limit."""
    runs = []
    room = most_cells(rules)
    next_runs = _life if rules.only_counts else _table
    for run in next_runs(cells, rules):
        if cancelled():
            raise CancelledError
        run = run.where(run.states > 0)
        runs.append(run)
        # A far cell is a Python integer, and takes the memory of several.
        far = run.cells.dtype == object and len(run.cells)
        room -= len(run.cells) * (6 + run.cells[-1].bit_length() // 64 if far else 1)
        if room < 0:
            cause = f"the run stops here: the next step would have over {most_cells(rules):,} cells"
            raise TooLargeError(f"{cause}, a far one counting as several" if far else cause)
    return CellStates(runs)


def fates(rules: RuleSet) -> list[list[State]]:
    """Where only counts matter: the next state, by the present one and the neighbours on."""
    arounds = [[*[ON] * n, *[0] * (rules.width - n)] for n in range(rules.width + 1)]
    return [[rules.next_state([s, *row]) for row in arounds] for s in range(rules.state_count)]


def _life(cells: CellStates, rules: RuleSet) -> Iterator[CellRun]:
    """Being a neighbour is mutual, so a cell's count is how often the cells that are on name it."""
    table = np.array(fates(rules), np.uint8)
    on = [run.cells[run.states == ON] for run in cells.runs]
    for named, times in _named(cells, on, rules):
        states = cells.at(named)
        yield CellRun(named, table[states, times - (states > 0)])


def _table(cells: CellStates, rules: RuleSet) -> Iterator[CellRun]:
    for named, _ in _named(cells, [run.cells for run in cells.runs], rules):
        for some in np.array_split(named, len(named) * rules.width // _BATCH + 1):
            around = rules.tiling.neighbour_array(some, rules.sides_only)
            rows = np.c_[cells.at(some), cells.at(around.ravel()).reshape(around.shape)]
            yield CellRun(some, _next_states(rows, rules))


def _next_states(rows: States, rules: RuleSet) -> States:
    """Each distinct neighbourhood is looked up once."""
    if rules.state_count ** (1 + rules.width) < 1 << 63:
        distinct, which = np.unique(rows @ np.array(rules.weights), return_inverse=True)
        codes = distinct.tolist()
    else:
        words = np.ascontiguousarray(rows).view(f"V{1 + rules.width}").ravel()
        distinct, which = np.unique(words, return_inverse=True)
        codes = [rules.encode(word) for word in distinct.tolist()]
    after = [code % rules.state_count + rules.changes[code] for code in codes]
    return np.array(after, np.uint8)[which]


def _named(
    cells: CellStates, senders: list[Cells], rules: RuleSet
) -> Iterator[tuple[Cells, Cells]]:
    """`cells` and the neighbours of `senders`, in order and in batches, with how often each comes.

    Far cells are kept apart, so that a few of them do not slow down the rest.
    """
    tiling = rules.tiling
    near = list[Cells]()
    far = list[Cells]()
    groups = [run.cells for run in cells.runs]
    for some in senders:
        for part in np.split(some, [np.searchsorted(some, tiling.array_limit)]):
            groups.append(tiling.neighbour_array(part, rules.sides_only).ravel())
    while groups:
        group = groups.pop()
        if group.dtype == object:
            large = group >= FAR
            group, far = group[~large].astype(np.int64), [*far, group[large]]
        near.append(group)
    for found in (near, far):
        named = np.concatenate(found)
        found.clear()
        named.sort()
        while len(named):
            some, named = np.split(named, [named.searchsorted(named[:_BATCH][-1], "right")])
            firsts = np.flatnonzero(np.append(True, some[1:] != some[:-1]))
            yield some[firsts], np.diff(firsts, append=len(some))
