"""Playing the paper's scenes under a table of rules, and holding them against the paper.

>>> comparison = verify("doubler", paper_rules())
>>> comparison.differences, comparison.fault, 162 in comparison.applied
([], None, True)
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import STATE_NAMES, WHITE, State
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import Cell
from pentagrid.railway.pieces import Pieces
from pentagrid.scenario.checks.paper_runs import PaperRun, paper_runs
from pentagrid.scenario.read.loading import load_bundled

#: The scenes that the paper draws, but has no table for.
_WITHOUT_TABLE = ("loop-3-clockwise-simple", "loop-3-clockwise-double")
_STEPS = 60  # by which each scene has come to rest, or has come round
_BLOWN_UP = 200  # changed cells; a sound run has a handful


class Difference(NamedTuple):
    """An entry of a table at which the automaton follows another rule than the paper's."""

    cell: Cell
    #: The step of the scene, and the paper's time for it.
    step: int
    time: int
    expected: int
    found: int | None

    @property
    def cause(self) -> str:
        """What the cell does, in words."""
        ours = f"rule {self.found}" if self.found else "no listed rule"
        return f"follows {ours}, where the paper has {self.expected}"


class WrongState(NamedTuple):
    """A cell that is not in the state that it should be in at some step."""

    cell: Cell
    step: int
    found: State
    meant: State

    @property
    def cause(self) -> str:
        """What the cell is and should be, in words."""
        return f"is {_state_name(self.found)}, and should be {_state_name(self.meant)}"


@dataclass
class SceneComparison:
    """What one scene showed."""

    #: The non-white cells at step 0.
    start: Mapping[Cell, State]
    #: The entries of the paper's table, if it has one, at which another rule was followed.
    differences: list[Difference] = field(default_factory=list)
    #: The first state that is not what it should be.
    fault: WrongState | None = None
    blown_up: bool = False
    #: The numbers of the rules that any cell followed.
    applied: set[int] = field(default_factory=set)

    def first_difference(self) -> WrongState | Difference | None:
        """The first wrong state if there is one, and otherwise the first wrong rule number."""
        return self.fault or next(iter(self.differences), None)


def scenes() -> list[str]:
    """The scenes of the paper's tables, and then those that it has only as figures."""
    return [*(run.scenario for run in paper_runs()), *_WITHOUT_TABLE]


def verify(scene: str, rules: RuleSet) -> SceneComparison:
    """Play one of the `scenes` under some `rules`, and compare it with the paper's.

    It costs a few thousand cells whatever the rules, since a run that blows up is stopped.
    """
    pieces = load_bundled(scene).railway.pieces
    assert pieces
    comparison = SceneComparison(pieces.cells())
    run = next((run for run in paper_runs() if run.scenario == scene), None)
    printed = _printed_states(run) if run else {}
    world = World(comparison.start, rules)
    papers = World(comparison.start)
    came_round = False
    for step in range(_STEPS):
        comparison.applied |= world.rules_in_use()
        if run:
            comparison.differences += _differences(run, world, step)
        changed = world.changes().keys() | papers.changes().keys()
        expected = {cell: papers.state(cell) for cell in changed} | printed.get(step, {})
        comparison.fault = comparison.fault or _first_wrong(world, expected, step)
        if len(world.changes()) > _BLOWN_UP:
            comparison.blown_up = True
            return comparison
        world.run(1)
        papers.run(1)
        came_round |= not world.changes() and not world.at_rest
    if not came_round and not comparison.fault:
        comparison.fault = _first_wrong(world, _at_rest(pieces, world), _STEPS)
    return comparison


def _differences(run: PaperRun, world: World, step: int) -> Iterator[Difference]:
    """The entries in the column for this step, if there is one, that the world does not follow."""
    column = step - run.offset
    if not 0 <= column < len(run.times):
        return
    for cell, row in run.rows.items():
        rule = world.rule(cell)
        found = rule.number if rule else None
        if found != row[column]:
            yield Difference(cell, step, run.times[column], row[column], found)


def _printed_states(run: PaperRun) -> dict[int, dict[Cell, State]]:
    """By step, the states that the paper's rule numbers stand for, and the ones they lead to."""
    by_number = {rule.number: rule for rule in paper_rules().listed}
    states: dict[int, dict[Cell, State]] = {}
    for cell, row in run.rows.items():
        for step, number in enumerate(row, run.offset):
            states.setdefault(step, {})[cell] = by_number[number].state
            states.setdefault(step + 1, {})[cell] = by_number[number].next_state
    return states


def _at_rest(pieces: Pieces, world: World) -> dict[Cell, State]:
    """The states due once the locomotives have gone: as laid, colour cells left out."""
    laid = Pieces(pieces.parts, pieces.tracks, kit=pieces.kit).cells()
    colour_cells = {part.colour_cell for part in pieces.parts}
    cells = (world.cells().keys() | laid.keys()) - colour_cells
    return {cell: laid.get(cell, WHITE) for cell in cells}


def _first_wrong(world: World, expected: Mapping[Cell, State], step: int) -> WrongState | None:
    for cell, state in sorted(expected.items()):
        if world.state(cell) != state:
            return WrongState(cell, step, world.state(cell), state)
    return None


def _state_name(state: State) -> str:
    return STATE_NAMES[state] if state < len(STATE_NAMES) else f"in state {state}"
