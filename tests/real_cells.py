"""The check that a listing at step t + 1 is the rules applied to the listing at step t."""

import reference

from pentagrid.geometry.cells import ball


def assert_step_follows_rules(simulation, centres, radius=3):
    """Take one step, and compare the cells round each centre with the reference stepper's."""
    before = {centre: simulation.cells_within(centre, radius + 2) for centre in centres}
    simulation.advance(1)
    for centre, cells in before.items():
        after = {cell: reference.lookup(cells, cell)[1] for cell in ball(centre, radius)}
        assert simulation.cells_within(centre, radius) == {c: s for c, s in after.items() if s}


def follow(simulation, steps):
    """Check so many steps round every locomotive. Returns how many had one to look at."""
    seen = 0
    for _ in range(steps):
        centres = simulation.locomotives()
        seen += bool(centres)
        assert_step_follows_rules(simulation, centres)
    return seen
