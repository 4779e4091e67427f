"""Patterns and objects, against the tilings' own geometry and against plain stepping."""

import random
from urllib.parse import quote

import pytest
from command import pentagrid as command
from reference import TILINGS

import pentagrid
from pentagrid import Pattern, PentagridError
from pentagrid.api import open_scenario
from pentagrid.automaton.patterns.settling import Bounds, Settler
from pentagrid.automaton.patterns.shapes import code_of, read_code
from pentagrid.automaton.rules.by_name import automaton_named
from pentagrid.geometry.moves import Frame, Move, isometry_of
from pentagrid.geometry.routes import relative
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario.run import ScenarioRun

HEPTAGRID = Tiling.of(7, 3)
GLIDER = "p7q3_00001akd2"


@pytest.mark.parametrize("tiling", TILINGS, ids=str)
def test_a_move_keeps_distances_and_shapes_on_every_tiling(tiling):
    rng = random.Random(str(tiling))
    cells = rng.sample(tiling.ball(0, 3), 6)
    pattern = Pattern(tiling, frozenset((cell, rng.randint(1, 2)) for cell in cells))
    for far, sense in ((10**3, 1), (10**40, -1)):
        frame = Frame(rng.randrange(far), rng.randrange(tiling.p), sense)
        images = Move(tiling, Frame(), frame).map([0, *cells])
        for cell, image in zip(cells, images[1:], strict=True):
            seen = frame.turn(tiling).inverse() @ relative(images[0], image, tiling).centre
            was, line = (
                isometry_of(cell, tiling).centre,
                isometry_of(tiling.sides(0)[0], tiling).centre,
            )
            assert seen == pytest.approx(was if sense > 0 else (was / line).conjugate() * line)
        moved = pattern.placed(frame)
        assert moved.placed(Frame(sense=sense)).group == pattern.group
        same = moved if sense > 0 else moved.mirrored()
        assert (same, same.code, hash(same)) == (pattern, pattern.code, hash(pattern))
    assert Pattern.parse(pattern.code) == pattern
    assert Pattern.parse(str(pattern)).group == pattern.group


def test_codes_stay_as_they_are():
    assert code_of(frozenset({(0, 1), (1, 1), (20, 1), (3, 3)}), HEPTAGRID) == "p7q3_00j0__3"
    assert read_code("P7Q3_00J0__3")[1] == {(0, 1), (1, 1), (20, 1), (3, 3)}
    names = ["life-glider", "life-four-gliders", "life-triangles", "generations-glider"]
    assert [pentagrid.load(name).census()[0].code for name in names] == [
        GLIDER,
        "p5q4_000123j5ke",
        "p3q7_00193k51",
        "p5q4_24_00",
    ]


def test_a_code_is_the_same_in_every_phase_and_place_but_a_shape_is_not():
    life, shapes = pentagrid.new("B2/S34", (7, 3)), []
    life.paste(Pattern.parse(GLIDER).turned(2).mirrored(), at="12345678901234567890(3)")
    for _ in range(5):
        shapes.append(life.copy())
        life.step()
    assert {shape.code for shape in shapes} == {GLIDER}
    assert shapes[0] == shapes[4] != shapes[1]
    assert shapes[0].cells != shapes[4].cells


def test_an_oscillator_that_turns_has_the_period_of_its_cells():
    pair = pentagrid.new("B2/S34", "7,3", ["@", "@1"])
    start = pair.copy()
    pair.step()
    assert (pair.copy(), pair.cells().keys() & start.cells.keys()) != (start, start.cells.keys())
    assert pair.census()[0][1:] == ("oscillator", 2, 0, 1, None)


@pytest.mark.parametrize(
    ("tiling", "rule"),
    [((7, 3), "B2/S34"), ((5, 4), "B2/S/C3"), ((5, 4), "B3/S23"), ((3, 7), "B3/S4")],
)
def test_settled_objects_are_all_the_future_that_plain_stepping_finds(tiling, rule):
    automaton = automaton_named(rule, tiling := Tiling.of(*tiling))
    settler, rng, objects = Settler(automaton.rules), random.Random(1), 0
    for _ in range(40):
        cells = {cell: 1 for cell in tiling.ball(0, 2 + (tiling.p == 3)) if rng.random() < 0.4}
        outcome = settler.settle(frozenset(cells.items()), Bounds(60, 60))
        if outcome.objects:
            run = pentagrid.new(rule, (tiling.p, tiling.q), map(tiling.cell_name, cells))
            for _ in range(outcome.step + 25):
                run.step()
            assert run.copy().group == {
                pair for one in outcome.objects for pair in one.later(25).cells
            }
            objects += len(outcome.objects)
    assert objects > 2


def test_a_glider_on_its_way_to_a_far_object_has_not_settled():
    scout = pentagrid.new("B2/S34", "7,3")
    scout.paste(GLIDER)
    scout.step(200)
    life = pentagrid.new("B2/S34", "7,3")
    life.paste(GLIDER)
    life.paste("p7q3_00", at=next(iter(scout.cells())))
    assert life.census(max_steps=100) is None
    life.seek(0)
    life.set(dict.fromkeys(life.copy(8).cells, "off"))
    life.paste(Pattern.parse(GLIDER).turned(3))
    assert sorted(found.kind for found in life.census(max_steps=100)) == ["glider", "oscillator"]


def test_a_gliders_speed_is_the_distance_that_it_goes():
    run = ScenarioRun(open_scenario("life-glider"))
    run.advance(1000)
    gone = abs(isometry_of(min(run.cells()), HEPTAGRID).vector) / HEPTAGRID.shape.stride
    assert pentagrid.load("life-glider").census()[0].speed == pytest.approx(gone / 1000, rel=0.01)


@pytest.mark.parametrize("name", ["life-four-gliders", "generations-glider", "life-period-16"])
def test_leaps_give_the_cells_of_plain_steps(name):
    quick, plain = (ScenarioRun(open_scenario(name), leaps) for leaps in (True, False))
    for step in (301, 302, 555, 130):
        quick.seek(step)
        plain.seek(step)
        assert quick.cells() == plain.cells()
    assert quick.effort < plain.effort


def test_setting_cells_at_the_present_step_lasts_and_is_saved(tmp_path):
    life = pentagrid.load("life-oscillator")
    life.step(7)
    life.set({"@3.3.3.3.3": "on", "@3.3.3.3.3.3": 1})
    painted = life.cells()
    life.step(600)
    later = life.cells()
    life.seek(0)
    life.seek(7)
    assert life.cells() == painted
    life.save(tmp_path / "a.toml")
    saved = pentagrid.load(tmp_path / "a.toml")
    saved.step(600)
    assert saved.cells() == later
    life.seek(3)
    life.set({})
    life.seek(7)
    assert len(life.cells()) == len(painted) - 2
    assert ScenarioRun(life._scenario).painted.keys() == {3}


def test_a_railway_takes_a_second_locomotive_and_a_program_none():
    fork = pentagrid.load("fork")
    start = fork.locomotives()
    first = [passed.step for passed in fork.passes(40)]
    fork.set(dict.fromkeys(start, "red"))
    assert [passed.step - 40 for passed in fork.passes(40)] == first != []
    with pytest.raises(PentagridError, match="too many cells"):
        pentagrid.load("add").set(["@"])


def test_a_table_from_a_file_is_saved_inside_the_scenario(tmp_path):
    command("rule", "heptagrid-4-states", "-o", rule := tmp_path / "mine.rule")
    rule.write_text(rule.read_text().replace("@RULE heptagrid-4-states", '@RULE "mine\\'))
    loop = pentagrid.new(rule, cells=pentagrid.load("heptagrid-loop").cells())
    loop.save(tmp_path / "a.toml")
    rule.unlink()
    assert pentagrid.load(tmp_path / "a.toml").census()[0][1:3] == ("oscillator", 7)


def test_a_function_is_a_rule(tmp_path):
    def life(own, around):
        return sum(around) in ((3, 4) if own else (2,))

    named = pentagrid.load("life-glider")
    given = pentagrid.new(life, "{7,3}", named.cells())
    for automaton in (named, given):
        automaton.step(150)
    assert given.cells() == named.cells()
    with pytest.raises(PentagridError, match="Python function"):
        given.save(tmp_path / "a.toml")
    with pytest.raises(PentagridError, match="gives 2 for"):
        pentagrid.new(lambda own, around: 2 * own, cells=["@"])
    with pytest.raises(PentagridError, match="state 0 must stay"):
        pentagrid.new(lambda own, around: 1)


def test_a_function_cannot_tell_which_way_is_up():
    def lopsided(own, around):
        return around[-1] and not around[-2]

    ends = []
    for at in ("@", "@2.3.1"):
        run = pentagrid.new(lopsided)
        run.paste("p5q4_003", at)
        run.step(3)
        ends.append(run.copy())
    assert ends[0] == ends[1]
    assert len(ends[0]) > 3


@pytest.mark.parametrize(
    ("text", "walks"),
    [
        ("7$3$|1", ["@"]),
        ("7$3$(b|1)(B|1)(a2(b|1))", ["@1", "@2", "@3"]),
        ("5$4$ (A (b |1 (a3 (b|1))) ) (b2|1)", ["@5", "@5.2", "@1.4"]),
        ("5$4$(b-1|1(B|1))(a(b|1))(a(b|0))(b4|1)", ["@2.1", "@"]),
    ],
)
def test_exports_by_the_table_of_their_letters(text, walks):
    pattern = Pattern.parse(text)
    assert dict(pattern.group).keys() == set(map(pattern.tiling.parse_cell, walks))


def test_exports_and_addresses_open_where_scenarios_do(tmp_path):
    (path := tmp_path / "pair.txt").write_text("7$3$|1\n(b|1)\n")
    assert "oscillator" in command("census", path, "--rule", "B2/S34").out
    assert "give --rule" in command("run", path).err
    page = "https://example.org/hyperbolic-ca-simulator/index.html"
    address = f"{page}?grid=5,4&cells={quote('3$9$|1')}&generation=4&rule=B_3_S_2_12"
    automaton = open_scenario(address).automaton
    assert (str(automaton.tiling), automaton.name) == ("{3,9}", "B3/S2,12")
    assert open_scenario(address, rule="B4/S").automaton.name == "B4/S"
    bare = open_scenario(page)
    assert (bare.tiling, bare.automaton.name, dict(bare.configuration.cells())) == (
        HEPTAGRID,
        "B3/S23",
        {0: 1},
    )
    deep = "7$3$" + "(a4(b" * 1500 + "|1" + "))" * 1500
    assert HEPTAGRID.level(open_scenario(deep, rule="B2/S").view.centre) > 1000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("7$3$(b|1", "cut short"),
        ("7$3$(b|1))", "character 10"),
        ("7$3$ (c)", "character 6: '(c)'"),
        ("4$4$|1", "flat plane"),
        ("7$3$|2", "has state 2"),
        ("?rule=B_0_S", "B0"),
        ("?rule=Life", "B_3_S_2_3"),
        ("p7q3_00k", "cut short"),
        ("p7q3_0_0", "damaged"),
        ("p7q3_00 1akd2", "only a rule"),
    ],
)
def test_a_bad_pattern_is_refused_with_the_cause(text, cause):
    status, _, err = command("run", text)
    assert (status, err[:20], cause in err) == (1, "pentagrid: pattern: ", True)


def test_a_large_group_that_is_mostly_still_follows_the_rules():
    run = ScenarioRun(open_scenario("flip-flop"))
    start = frozenset(run.cells().items())
    settler = Settler(run.automaton.rules)
    run.advance(40)
    assert settler.follow([start], 40) == [frozenset(run.cells().items())]
    assert settler.name(start, 12) is None


def test_a_large_group_is_named_by_the_period_of_what_moves_in_it():
    run = ScenarioRun(open_scenario("loop-3-clockwise-simple"))
    first = dict(run.cells())
    (track,) = run.scenario.railway.pieces.tracks
    far_apart = dict.fromkeys(range(10**6, 10**6 + 400 * 50, 50), 1)
    cells = frozenset((first | far_apart).items())
    assert Settler(run.automaton.rules).name(cells, 99).cycle.period == len(track.turns)
