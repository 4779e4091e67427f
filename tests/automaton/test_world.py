import random

import pytest
import reference

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.states import BLUE, RED
from pentagrid.automaton.stepping.history import Checkpoints
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import ball, neighbours

CHANGING = [rule for rule in paper_rules().listed if rule.state != rule.next_state]


def random_world(seed):
    """Noise, with changing rules planted in it: noise alone would hardly ever move."""
    rng = random.Random(seed)
    region = ball(rng.choice([0, 77, 10**30]), 4)
    cells = {cell: rng.choice([BLUE, BLUE, RED]) for cell in rng.sample(region, 25)}
    for cell in rng.sample(region, 12):
        rule = rng.choice(CHANGING)
        cells.update(zip((cell, *neighbours(cell)), (rule.state, *rule.neighbours), strict=True))
    return {cell: state for cell, state in cells.items() if state}


def test_the_table_has_the_papers_counts():
    assert (len(paper_rules().listed), len(CHANGING)) == (352, 67)


@pytest.mark.parametrize("seed", range(40))
def test_random_worlds_step_like_the_reference(seed):
    cells = random_world(seed)
    world = World(cells)
    assert not world.at_rest
    for _ in range(5):
        for cell in cells:
            rule = world.rule(cell)
            assert (rule and rule.number) == reference.lookup(cells, cell)[0]
        world.run(1)
        cells = reference.step(cells)
        assert world.cells() == cells


@pytest.mark.parametrize("seed", range(10))
def test_painting_and_restoring(seed):
    start, extra = random_world(seed), random_world(seed + 100)
    world = World(start)
    world.paint(extra)
    world.run(1)
    assert world.cells() == reference.step(start | extra)
    world.restore({})
    world.run(1)
    assert world.cells() == reference.step(start)


def test_an_unlisted_neighbourhood_keeps_its_state():
    world = World(dict.fromkeys(range(6), RED))
    assert world.rule(0) is None
    assert 0 in world.unlisted()
    assert world.at_rest


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 W BWWWW WWWWW W 1\n2 W WBWWW WWWWW R 1", "rules 1 and 2"),
        ("# rules\n1 W BWWW WWWWW W 1", "line 2"),
        ("1 W WWWWW WWWWW B 1", "must stay 0"),
    ],
)
def test_bad_tables(text, cause):
    with pytest.raises(PentagridError, match=cause):
        read_rule(text, "rules.txt")


def test_checkpoints_are_bounded_and_dense_near_the_present():
    checkpoints = Checkpoints("start", capacity=32)
    for step in range(1, 10_000):
        checkpoints.record(step, str(step))
    assert len(checkpoints) <= 32
    assert checkpoints.latest(0) == (0, "start")
    assert checkpoints.latest(9_990) == (9_990, "9990")


def test_every_change_has_a_red_cell_in_sight():
    """The clearance between tracks, and with it the jump along them, rests on this."""
    assert all(RED in (rule.state, *rule.neighbours) for rule in CHANGING)
