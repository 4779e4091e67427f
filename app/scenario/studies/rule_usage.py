"""The rules that a scenario uses.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> used, complete = rules_used(load_bundled("doubler"), steps=100)
>>> 162 in used, complete
(True, True)
"""

from pentagrid.automaton.stepping.world import World
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun


def rules_used(scenario: Scenario, steps: int) -> tuple[set[int], bool]:
    """The numbers of the rules that a scenario's runs need, or that it follows in so many steps.

    Also whether those are all: whether it has runs, comes to rest, or comes round again.
    """
    automaton = scenario.automaton
    painted = scenario.painted
    if scenario.intent:
        rules = map(automaton.rule_for, {need.seen for need in scenario.intent.needs()})
        return {rule.number for rule in rules if rule}, True
    world = World(ScenarioRun(scenario).cells(), automaton.rules)
    last_paint = max([0, *painted])
    used = world.rules_in_use()
    earlier = world.changes()
    for step in range(1, steps + 1):
        if world.at_rest and step > last_paint:
            break
        changed = world.last_changed() if world.run(1) else []
        paint = painted.get(step, {})
        world.paint(paint)
        near = {c for cell in (*changed, *paint) for c in (cell, *automaton.neighbours(cell))}
        used.update(rule.number for rule in map(world.rule, near) if rule)
        if step > last_paint and world.changes() == earlier:
            return used, True
        # Comparing with the latest power of two finds any repeat, and holds only one step.
        if step.bit_count() == 1 or step == last_paint:
            earlier = world.changes()
    return used, world.at_rest and steps >= last_paint
