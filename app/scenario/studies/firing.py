"""Where and when a rule fires.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> run = ScenarioRun(load_bundled("doubler"))
>>> len(firing_near(run, 0)[1]) > 0, next(filter(None, search(run, 18, 0))).step
(True, 8)
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from pentagrid.automaton.stepping.explaining import CellFacts
from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.run import ScenarioRun

_NEAR = 150  # cells round the middle of the view
_MOST_LOCOMOTIVES = 8
_MOST_CHANGES = 20_000  # cells that differ from step 0; a search compares them at each step
_MOST_SCANNED = 3_000  # cells of a scene that is looked at whole
_PLAIN = 40  # steps looked at on a long track, before the rest of it is jumped


class Firing(NamedTuple):
    """A cell, and the step at which it follows some rule."""

    step: int
    cell: Cell


def firing_near(run: ScenarioRun, centre: Cell) -> dict[int | str, list[CellFacts]]:
    """By their labels, the rules followed now near a cell or next to a locomotive."""
    found: dict[int | str, list[CellFacts]] = {}
    for facts in _near(run, centre):
        if facts.rule:
            found.setdefault(facts.rule.label, []).append(facts)
    return found


def search(run: ScenarioRun, label: int | str, centre: Cell) -> Iterator[Firing | None]:
    """Run on, and give where the rule fires, with None for each other cell that is looked at.

    Cells near `centre` come first. It ends only when the scene rests, or grows too large.
    """
    for facts in _new_neighbourhoods(run, centre):
        yield Firing(run.step, facts.cells[0]) if facts.rule and facts.rule.label == label else None


def _new_neighbourhoods(run: ScenarioRun, centre: Cell) -> Iterator[CellFacts]:
    """First the cells of the present step; then, step by step, those that saw a change."""
    yield from _near(run, centre)
    is_listed = run.can.hold_cells or run.railway.pieces  # on rings, even counting is slow
    if is_listed and (run.population() or 0) < _MOST_SCANNED:
        yield from _with_neighbours(run, run.cells())
    if run.can.hold_cells and len(run.held()) > _MOST_CHANGES:
        return
    before = run.changes()
    plain = 0
    while not run.at_rest and len(before) < _MOST_CHANGES:
        plain = plain + 1 if run.plain_steps else 0
        try:
            run.advance(run.plain_steps if plain > _PLAIN else 1)
        except TooLargeError:
            return
        now = run.changes()
        changed = sorted({cell for cell, _ in now.items() ^ before.items()})
        yield from _with_neighbours(run, changed or [centre])
        before = now


def _near(run: ScenarioRun, centre: Cell) -> Iterator[CellFacts]:
    """The cells round `centre`, and then those round the first few locomotives."""
    radius = 1
    ball = run.automaton.tiling.ball
    while len(ball(centre, radius)) < _NEAR:
        radius += 1
    cells = ball(centre, radius)[:_NEAR]
    reader = run.reader(centre, radius + 2)
    middle = (CellFacts.of(run, cell, reader) for cell in cells)
    moving = run.locomotives()[:_MOST_LOCOMOTIVES]
    return chain(middle, _with_neighbours(run, moving, but=cells))


def _with_neighbours(
    run: ScenarioRun, cells: Iterable[Cell], but: Iterable[Cell] = ()
) -> Iterator[CellFacts]:
    seen = set(but)
    for cell in cells:
        fresh = [one for one in (cell, *run.automaton.neighbours(cell)) if one not in seen]
        if fresh:
            seen.update(fresh)
            reader = run.reader(cell, 4)
            yield from (CellFacts.of(run, one, reader) for one in fresh)
