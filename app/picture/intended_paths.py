"""The paths of a scenario's intended runs, which the track overlay shows where there is no railway.

>>> from pentagrid.automaton.deriving.intent import Run
>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> ways_on(Intent(paper_automaton(), {}, (Run.along("a", [1, 0, 3], state=2, length=2),)))
{1: (0,), 0: (3,), 3: ()}

A run is only a list of frames, so its path is worked out: it goes from a cell to a neighbour that
is entered one step later and left one step later.
"""

from functools import lru_cache
from typing import NamedTuple

from pentagrid.automaton.deriving.intent import Intent, Run
from pentagrid.geometry.cells import Cell


class _Stay(NamedTuple):
    """A cell differs from the still cells from one step up to, but not at, another."""

    cell: Cell
    entered: int
    left: int


@lru_cache(maxsize=2)
def ways_on(intent: Intent) -> dict[Cell, tuple[Cell, ...]]:
    """Each cell that some run goes through, and the cells that the runs go to from there."""
    ways: dict[Cell, dict[Cell, None]] = {}
    for run in intent.runs:
        stays = _stays(intent, run)
        known = set(stays)
        end = max((stay.left for stay in stays), default=0)
        for cell, entered, left in stays:
            # The first and the last frame cut stays short.
            entries = (0, 1) if entered == 0 else (entered + 1,)
            following = [(step, min(left + 1, end)) for step in entries]
            onward = ways.setdefault(cell, {})
            for other in intent.automaton.neighbours(cell):
                for times in following:
                    if times != (entered, left) and (other, *times) in known:
                        onward[other] = None
    return {cell: tuple(onward) for cell, onward in ways.items()}


def _stays(intent: Intent, run: Run) -> list[_Stay]:
    frames = list(run.frames)
    if run.closed:
        frames.append(frames[0])
    frames.append({})  # which ends every stay
    since: dict[Cell, int] = {}
    stays = []
    for step, frame in enumerate(frames):
        changed = [cell for cell in frame if frame[cell] != intent.still.get(cell, 0)]
        for cell in changed:
            since.setdefault(cell, step)
        for cell in sorted(since.keys() - changed):
            stays.append(_Stay(cell, since.pop(cell), step))
    return stays
