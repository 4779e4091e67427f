"""The integer cells of every tiling, held against growth series and against identities."""

import copy
import pickle
from collections import Counter
from random import Random

import pytest
from reference import TILINGS

from pentagrid.geometry.names import MAX_WALK_STEPS
from pentagrid.geometry.tiling import PENTAGRID, Tiling

HEPTAGRID = Tiling.of(7, 3)
every_tiling = pytest.mark.parametrize("tiling", TILINGS, ids=str)


def some_cells(tiling):
    """Near and far, with the ends of levels and of sectors, where the numbering wraps round."""
    chance, found = Random(1), [0]
    for level in (1, 2, 3, 9, 240):
        size = tiling.level_size(level)
        places = (0, size - 1, size // tiling.p, chance.randrange(size))
        found += [tiling.cell_on(level, place) for place in places]
    return found


def spheres(p, q, count):
    """The number of cells at each distance in side-steps, by Cannon and Wagreich's series."""
    if q % 2:
        half = (q - 1) // 2
        above = [1, *[2] * (half - 1), 4, *[2] * (half - 1), 1]
        below = [1, *[2 - p] * (half - 1), 4 - p, *[2 - p] * (half - 1), 1]
    else:
        above, below = [1, *[2] * (q // 2 - 1), 1], [1, *[2 - p] * (q // 2 - 1), 1]
    sizes = []
    for n in range(count):
        earlier = sum(factor * size for factor, size in zip(below[1:], sizes[::-1], strict=False))
        sizes.append((above[n] if n < len(above) else 0) - earlier)
    return sizes


def test_the_series_gives_the_well_known_sizes():
    assert spheres(5, 4, 6) == [1, 5, 15, 40, 105, 275]
    assert spheres(7, 3, 6) == [1, 7, 21, 56, 147, 385]
    assert spheres(4, 5, 6) == [1, 4, 12, 28, 64, 148]


@every_tiling
def test_balls_have_the_known_sizes_near_and_far(tiling):
    sizes = spheres(tiling.p, tiling.q, 20)
    radius = max(r for r in range(20) if sum(sizes[: r + 1]) < 1600)
    for centre in (0, 10**30):
        ball = tiling.ball(centre, radius)
        assert len(set(ball)) == len(ball) == sum(sizes[: radius + 1])
    walks = {0: 0}
    for cell in tiling.ball(0, radius)[1:]:
        walks[cell] = walks[tiling.sides(cell)[0]] + 1
    assert list(Counter(walks.values()).values()) == sizes[: radius + 1], "fathers go the short way"


@every_tiling
def test_adjacency_is_mutual_and_q_cells_meet_at_a_vertex(tiling):
    chance = Random(2)
    for cell in some_cells(tiling):
        around, places = tiling.facing(cell)
        assert around == tiling.neighbours(cell)
        assert around[: tiling.p] == tiling.sides(cell)
        assert len({cell, *around}) == tiling.neighbour_count + 1
        k = chance.randrange(len(around))
        assert tiling.neighbours(around[k])[places[k]] == cell
        for side in range(tiling.p):
            assert tiling.cross(*tiling.cross(cell, side)) == (cell, side)
        here, way = cell, chance.randrange(tiling.p)
        for _ in range(tiling.q):
            here, back = tiling.cross(here, way)
            way = back + 1
        assert here == cell


@every_tiling
def test_levels_are_numbered_without_gaps_and_count_steps(tiling):
    steps = tiling.sides if tiling is PENTAGRID else tiling.neighbours
    assert sorted(steps(0)) == list(range(1, 1 + tiling.level_size(1)))
    for cell in some_cells(tiling)[1:]:
        level, place = tiling.position(cell)
        assert tiling.cell_on(level, place) == cell
        assert min(map(tiling.level, steps(cell))) == level - 1 == tiling.level(cell) - 1
    assert [tiling.sector(cell) for cell in (0, *tiling.sides(0))] == list(range(tiling.p + 1))
    assert tiling.level_size(41) / tiling.level_size(40) == pytest.approx(tiling.growth)


def neighbours_from(tiling, cell, first, way):
    """The neighbours as read from another side, counter-clockwise (1) or clockwise (-1)."""
    found = [tiling.cross(cell, first + way * k)[0] for k in range(tiling.p)]
    for k in range(tiling.p):
        other, back = tiling.cross(cell, first + way * (k - 1))
        for _ in range(tiling.q - 3):
            other, back = tiling.cross(other, back - way)
            found.append(other)
    return found


@every_tiling
def test_rotation_and_reflection_reorder_the_neighbours(tiling):
    around = tiling.neighbours(77)
    assert [around[k] for k in tiling.rotation()] == neighbours_from(tiling, 77, 1, 1)
    assert [around[k] for k in tiling.reflection()] == neighbours_from(tiling, 77, 0, -1)
    assert tiling.rotation(sides_only=True) == tiling.rotation()[: tiling.p]
    assert tiling.reflection(sides_only=True) == tiling.reflection()[: tiling.p]


@every_tiling
def test_names_give_their_cells_back(tiling):
    for cell in [*range(30), *some_cells(tiling)[:-3]]:
        assert tiling.parse_cell(tiling.cell_name(cell)) == cell
        assert len(tiling.short_name(cell)) <= 22
    assert tiling.parse_cell(" @ ") == tiling.parse_cell("@2.0") == 0
    assert tiling.parse_cell("@1" + ".1" * (tiling.q - 2)) == tiling.sides(0)[-1]


@pytest.mark.parametrize(
    ("p", "q", "turns"), [(3, 7, ".1.2"), (7, 3, ".3.4"), (5, 4, ".2.3"), (4, 5, ".2.2")]
)
def test_a_walk_of_thousands_of_steps_and_back(p, q, turns):
    tiling = Tiling.of(p, q)
    far = tiling.parse_cell("@1" + turns * 1500)
    assert tiling.level(far) > 900
    assert tiling.parse_cell(tiling.cell_name(far)) == far
    assert "…" in tiling.short_name(far)


def test_walks_on_the_pentagrid():
    walks = ["@", "@3", "@1.1", "@1.4", "@1.2.1"]
    names = [PENTAGRID.cell_name(PENTAGRID.parse_cell(walk)) for walk in walks]
    assert names == ["0(0)", "1(3)", "2(1)", "2(2)", "7(1)"]


def test_each_sector_of_the_heptagrid_is_the_pentagrids_tree():
    for node in [*range(2, 200), 10**40]:
        father = PENTAGRID.sides(PENTAGRID.parse_cell(f"{node}(4)"))[0]
        found = HEPTAGRID.sides(HEPTAGRID.parse_cell(f"{node}(4)"))[0]
        assert HEPTAGRID.cell_name(found) == PENTAGRID.cell_name(father)


@pytest.mark.parametrize(
    ("p", "q", "start", "survive", "populations"),
    [
        (5, 4, "@ @1 @2 @1.4", {3}, [4, 12, 24, 32, 32, 32, 32]),  # from Dmitry Shintyakov
        (7, 3, "@4 @5 @6 @1.5 @2.3 @3.4 @5.4 @5.5 @6.5", {3, 4}, [9, 13, 12, 17, 14, 13, 10, 12]),
    ],
)
def test_walks_and_neighbours_give_known_populations(p, q, start, survive, populations):
    tiling = Tiling.of(p, q)
    live = set(map(tiling.parse_cell, start.split()))
    for population in populations:
        assert len(live) == population
        counts = Counter(other for cell in live for other in tiling.neighbours(cell))
        live = {cell for cell, n in counts.items() if n in (survive if cell in live else {2})}


@pytest.mark.parametrize(
    ("p", "q", "name", "cause"),
    [
        (4, 5, "2(1)", "write @"),
        (4, 5, "@1..2", "write @"),
        (4, 5, "@5", "1 to 4"),
        (4, 5, "@0", "1 to 4"),
        (5, 4, "@1.5", "0 to 4"),
        (7, 3, "1(8)", "1 to 7"),
        pytest.param(7, 3, "@1" + ".3" * MAX_WALK_STEPS, "too deep", id="long"),
    ],
)
def test_bad_names(p, q, name, cause):
    with pytest.raises(ValueError, match=cause):
        Tiling.of(p, q).parse_cell(name)


@pytest.mark.parametrize(
    ("p", "q", "cause"),
    [
        (4, 4, "flat"),
        (6, 3, "flat"),
        (3, 5, "sphere"),
        (13, 3, "3 to 12"),
        (7, 2, "3 to 12"),
        (7.0, 3, "whole"),
    ],
)
def test_tilings_that_are_refused(p, q, cause):
    with pytest.raises(ValueError, match=cause):
        Tiling.of(p, q)


def test_there_is_one_value_for_each_tiling():
    assert len(set(TILINGS)) == 92
    for tiling in (PENTAGRID, HEPTAGRID, Tiling.of(3, 12)):
        assert pickle.loads(pickle.dumps(tiling)) is copy.deepcopy(tiling) is tiling
