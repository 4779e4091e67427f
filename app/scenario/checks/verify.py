"""Playing the paper's scenes under a table of rules, and holding them against the paper.

>>> verdict = verify("doubler", paper_rules())
>>> verdict.differences, verdict.fault, 162 in verdict.applied
([], '', True)
"""

from dataclasses import dataclass, field

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import RED, STATE_NAMES, State
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import Cell, cell_name
from pentagrid.railway.pieces import Pieces
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.paper_runs import Difference, PaperRun, paper_runs
from pentagrid.scenario.read.loading import load_bundled

_STEPS = 60  # by which each scene has come to rest, or has come round
_BLOWN_UP = 200  # changed cells; a sound run has a handful


@dataclass
class SceneComparison:
    """What one scene showed."""

    #: The entries of the paper's table, if it has one, at which another rule was followed.
    differences: list[Difference] = field(default_factory=list)
    #: The first state that is not what it should be, in words.
    fault: str = ""
    blown_up: bool = False
    #: The numbers of the rules that any cell followed.
    applied: set[int] = field(default_factory=set)


def scenes() -> list[str]:
    """The scenes of the paper's tables, then those that it has only as figures."""
    shown = (entry.name for entry in catalogue.bundled() if entry.group in ("Parts", "Tracks"))
    return list(dict.fromkeys([*(run.scenario for run in paper_runs()), *shown]))


def verify(scene: str, rules: RuleSet) -> SceneComparison:
    """Costs a few thousand cells, whatever the rules: a run that blows up is stopped."""
    pieces = load_bundled(scene).railway.pieces
    verdict = SceneComparison()
    assert pieces
    run = next((run for run in paper_runs() if run.scenario == scene), None)
    world = World(pieces.cells(), rules)
    printed = _printed_states(run)
    papers = None if rules.same_as(paper_rules()) else World(pieces.cells())
    came_round = False
    for step in range(_STEPS):
        verdict.applied |= world.rules_in_use()
        if run and 0 <= (column := step - run.offset) < len(run.times):
            for cell, row in run.rows.items():
                rule = world.rule(cell)
                found = rule.number if rule else None
                if found != row[column]:
                    verdict.differences.append(
                        Difference(cell, run.times[column], row[column], found)
                    )
        expected = printed.get(step, {})
        if papers:
            expected = {c: papers.state(c) for c in world.changes() | papers.changes()} | expected
            papers.run(1)
        verdict.fault = verdict.fault or _mismatch(world, expected, step)
        if len(world.changes()) > _BLOWN_UP:
            verdict.blown_up = True
            return verdict
        world.run(1)
        came_round |= not world.changes() and not world.at_rest
    if not came_round and not verdict.fault:
        verdict.fault = _mismatch(world, _at_rest(pieces, world), _STEPS)
    return verdict


def _printed_states(run: PaperRun | None) -> dict[int, dict[Cell, State]]:
    """By step, the states that the paper's rule numbers stand for, and the ones they lead to."""
    by_number = {rule.number: rule for rule in paper_rules().listed}
    states: dict[int, dict[Cell, State]] = {}
    for cell, row in run.rows.items() if run else ():
        for step, number in enumerate(row, run.offset if run else 0):
            states.setdefault(step, {})[cell] = by_number[number].state
            states.setdefault(step + 1, {})[cell] = by_number[number].next_state
    return states


def _at_rest(pieces: Pieces, world: World) -> dict[Cell, State]:
    """The states due once the locomotives have gone: as laid, colour cells left out."""
    laid = Pieces(pieces.parts, pieces.tracks).cells()
    colours = {p.colour_cell for p in pieces.parts}
    return {cell: laid.get(cell, 0) for cell in {*world.cells(), *laid} if cell not in colours}


def _mismatch(world: World, expected: dict[Cell, State], step: int) -> str:
    for cell, state in sorted(expected.items()):
        found = world.state(cell)
        if found != state:
            now, meant = (STATE_NAMES[s] if s <= RED else f"in state {s}" for s in (found, state))
            return f"{cell_name(cell)} is {now} at step {step}, and should be {meant}"
    return ""
