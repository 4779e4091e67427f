"""Stepping: one locomotive on a closed ring.

The plain stepper re-reads the neighbours of the cells that changed. It gets a warm cache of
adjacency, so that only the stepping is compared. Each rate is the best of five runs.
"""

import time
from collections.abc import Callable, Iterator
from functools import cache

from benchmarks.report import Figure
from benchmarks.scenes import ring
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.geometry.cells import neighbours
from pentagrid.scenario.run import ScenarioRun

_STEPS = 90_000  # within one call that does not look for a repeat to skip


class _Plain:
    def __init__(self, start: ScenarioRun) -> None:
        self.cells = start.cells()
        self._changed = start.locomotives()
        self._around = cache(lambda cell: (cell, *neighbours(cell)))
        self._table = {
            tuple((rule.state, *rule.neighbours)[place] for place in order): rule.next_state
            for rule in paper_rules().listed
            for order in paper_rules().orders
        }

    def advance(self, steps: int) -> None:
        cells = self.cells
        around = self._around
        table = self._table
        for _ in range(steps):
            changes = {}
            for cell in {other for changed in self._changed for other in around(changed)}:
                word = tuple([cells.get(other, 0) for other in around(cell)])
                state = table.get(word, word[0])
                if state != word[0]:
                    changes[cell] = state
            cells.update(changes)
            self._changed = list(changes)


def _rate(advance: Callable[[int], None], steps: int) -> float:
    start = time.perf_counter()
    advance(steps)
    return steps / (time.perf_counter() - start)


def run() -> Iterator[Figure]:
    small, large = (ScenarioRun(ring(number)) for number in (2, 8))
    plain = _Plain(small)
    # In turns, so that a slow spell of the machine does not fall on one of them alone.
    rounds = [
        (_rate(small.advance, _STEPS), _rate(large.advance, _STEPS), _rate(plain.advance, 9_000))
        for _ in range(5)
    ]
    fast, far, slow = map(max, zip(*rounds, strict=True))
    few, many = (
        len(run.railway.pieces.tracks[0].turns) for run in (small, large) if run.railway.pieces
    )
    plain.advance(5 * (_STEPS - 9_000) % few)
    if {cell: state for cell, state in plain.cells.items() if state} != small.cells():
        raise RuntimeError("the two steppers disagree")
    yield Figure("ring of 40 cells", fast, "steps/s")
    yield Figure(f"ring of {many:,} cells", far, "steps/s")
    yield Figure("the same, first lap", rounds[0][1], "steps/s")
    yield Figure("plain stepper, ring of 40 cells", slow, "steps/s")
    yield Figure("against the plain stepper", fast / slow, "times", at_least=3)
    yield Figure("large ring against small", far / fast, "times", at_least=0.8, at_most=1.2)
