"""The rules that a scenario uses.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> usage = rules_used(load_bundled("doubler"), steps=100)
>>> 162 in usage.numbers, usage.bound
(True, 'exactly')
"""

from typing import Literal, NamedTuple

from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.layout.rings.cases.recording import CaseFailedError
from pentagrid.layout.rings.cases.verdict import run_all_cases
from pentagrid.scenario.model import Scenario


class Usage(NamedTuple):
    """The numbers of some rules, and how they stand to those that a scenario ever uses."""

    numbers: set[int]
    #: "at least" if it still moved when the run ended; "at most" if its cells cannot be listed.
    bound: Literal["exactly", "at least", "at most"]


def rules_used(scenario: Scenario, steps: int) -> Usage:
    """The rules that a scenario's intended runs need, or that it follows in so many `steps`.

    For a program, or a circuit too large to list, they are all that any railway on rings follows.
    """
    if scenario.intent:
        needed = {need.seen for need in scenario.intent.needs()}
        rules = map(scenario.automaton.rule_for, needed)
        return Usage({rule.number for rule in rules if rule}, "exactly")
    try:
        cells = scenario.configuration.cells()
    except TooLargeError:
        return _used_on_rings(scenario)
    return _followed(World(dict(cells.items()), scenario.automaton.rules), scenario, steps)


def _used_on_rings(scenario: Scenario) -> Usage:
    table = scenario.automaton.table
    try:
        met = run_all_cases(scenario.railway.kit, table).first_met
    except CaseFailedError as error:
        raise PentagridError(f"it cannot run under this table, which fails in {error}") from None
    return Usage({rule.number for rule in map(table.match, met) if rule}, "at most")


def _followed(world: World, scenario: Scenario, steps: int) -> Usage:
    """Run until the cells rest or come round again, but for no more than so many `steps`."""
    neighbours = scenario.automaton.neighbours
    last_paint = max([0, *scenario.painted])
    used = world.rules_in_use()
    earlier = world.changes()
    for step in range(1, steps + 1):
        if world.at_rest and step > last_paint:
            break
        changed = world.last_changed() if world.run(1) else []
        paint = scenario.painted.get(step, {})
        world.paint(paint)
        near = {other for cell in (*changed, *paint) for other in (cell, *neighbours(cell))}
        used.update(rule.number for rule in map(world.rule, near) if rule)
        if step > last_paint and world.changes() == earlier:
            return Usage(used, "exactly")
        # Comparing with the latest power of two finds any repeat, and holds only one step.
        if step.bit_count() == 1 or step == last_paint:
            earlier = world.changes()
    has_ended = world.at_rest and steps >= last_paint
    return Usage(used, "exactly" if has_ended else "at least")
