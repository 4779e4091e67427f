"""Intended runs: how an author wants cells to move, and what that asks of each neighbourhood.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> intent = Intent(paper_automaton(), {}, (Run.along("a", [0, 1], state=2),))
>>> [(need.cell, need.after) for need in intent.needs() if need.changes]
[(0, 0), (1, 2)]
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple, Self, TypeAlias

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell

Frame: TypeAlias = Mapping[Cell, State]


@dataclass(frozen=True)
class Run:
    """A frame for each step, laid over the still cells. If `closed`, the first follows the last."""

    name: str
    frames: tuple[Frame, ...]
    closed: bool = False
    #: What messages call the step of its first frame. It is negative if frames were put in front.
    first_step: int = 0

    @classmethod
    def along(
        cls, name: str, path: Sequence[Cell], state: State, length: int = 1, closed: bool = False
    ) -> Self:
        """`length` cells of one state, which move on by one cell of a path at each step."""
        cells = [*path, *path[: length - 1]] if closed else path
        starts = range(len(cells) - length + 1)
        frames = tuple(dict.fromkeys(cells[start : start + length], state) for start in starts)
        return cls(name, frames, closed)

    def steps(self) -> Iterator[tuple[Frame, Frame]]:
        """Each frame that has a next one, and that one."""
        return pairwise((*self.frames, self.frames[0]) if self.closed else self.frames)


class Need(NamedTuple):
    """At a step of a run, a cell sees something and must take the state `after`."""

    #: None for the still cells by themselves.
    run: Run | None
    step: int
    #: The cell, and then its neighbours.
    cells: tuple[Cell, ...]
    seen: Seen
    after: State

    @property
    def cell(self) -> Cell:
        """The cell that must take the state."""
        return self.cells[0]

    @property
    def changes(self) -> bool:
        """Whether the state that it must take is another than it has."""
        return self.after != self.seen[0]

    @property
    def step_as_written(self) -> int:
        """The step, counted as in the run that the author wrote."""
        return self.step + (self.run.first_step if self.run else 0)

    @property
    def frame(self) -> Frame:
        """What lies over the still cells."""
        return self.run.frames[self.step] if self.run else {}


@dataclass(frozen=True, eq=False)
class Intent:
    """Cells that must stay still by themselves, and the runs over them."""

    #: The states, and the rules that derived ones are added to.
    automaton: CellularAutomaton
    still: Frame
    runs: tuple[Run, ...]

    def cells(self, frame: Frame) -> dict[Cell, State]:
        """The cells that are not in the ground state, with a frame laid over the still ones."""
        return {cell: state for cell, state in {**self.still, **frame}.items() if state}

    def moving(self, run: Run) -> set[Cell]:
        """The cells whose state is not the same throughout a run."""
        moving = set()
        for now, then in pairwise(run.frames):
            for cell in now.keys() | then.keys():
                still = self.still.get(cell, 0)
                if now.get(cell, still) != then.get(cell, still):
                    moving.add(cell)
        return moving

    def needs(self, tick: Callable[[], object] = lambda: None) -> Iterator[Need]:
        """The needs of the still cells, and then of each run. Costs the size of the frames.

        `tick` is called often, and may end the work by raising an exception.
        """
        still = self.still

        @cache
        def around(cell: Cell) -> tuple[Cell, ...]:
            tick()
            return (cell, *self.automaton.neighbours(cell))

        def of_step(run: Run | None, step: int, now: Frame, then: Frame) -> Iterator[Need]:
            near = {other for cell in now for other in around(cell)}
            for cell in sorted(near.union(then)):
                tick()
                seen = tuple([now[c] if c in now else still.get(c, 0) for c in around(cell)])
                yield Need(run, step, around(cell), seen, then.get(cell, still.get(cell, 0)))

        # Any cell far from all others stands for the ground.
        far = 1 + max(other for cell in [0, *still] for other in around(cell))
        yield from of_step(None, 0, {}, {far: 0})
        yield from of_step(None, 0, still, still)
        for run in self.runs:
            for step, (now, then) in enumerate(run.steps()):
                yield from of_step(run, step, now, then)

    def unmet(self, rules: RuleSet) -> Iterator[tuple[Need, State]]:
        """For each run, the first need that `rules` do not meet, and the state that they give."""
        for _, needs in groupby(self.needs(), lambda need: need.run and need.run.name):
            for need in needs:
                state = rules.next_state(need.seen)
                if state != need.after:
                    yield need, state
                    break

    def told(self, need: Need) -> str:
        """A need in words."""
        when = f"run {need.run.name}, step {need.step_as_written}" if need.run else "at rest"
        cell = self.automaton.tiling.short_name(need.cell)
        after = self.automaton.states[need.after]
        return f"{cell} must {'turn' if need.changes else 'stay'} {after.name} ({when})"
