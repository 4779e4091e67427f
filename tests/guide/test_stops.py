"""A scenario's own stops: reading them, following them, and what they draw."""

import json
from itertools import count, groupby, takewhile

import pytest
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import parse_cell
from pentagrid.guide.director import Guide
from pentagrid.guide.shots import shot_at_stop
from pentagrid.picture.style import Style
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.kit_choice import program_with_kit, with_kit
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.wording import ACTIONS
from pentagrid.window.model.wording import WINDOW_WORDING

FORK = catalogue.files()["fork"].read_text(encoding="utf-8")
STOPS = """
[[stop]]
step = 9
until = "10^30"
text = "Last"

[[stop]]
step = 2
until = 20
title = "One"
text = "First <b>"
view = { centre = "1(3)", zoom = 2, overlays = ["names"] }
marked = ["FORK.left", "2(2)"]
notes = { "0(0)" = "here", fork = "there" }
arrows = [["fork.in", "0(0)"]]
cell = "1(1)"
"""
PROGRAM = (
    'set X = 1\ninc X\n\nnext = "add"\n[[stop]]\nstep = 3\ntext = "Go"\npart = "X/units/7/order"\n'
)


def test_a_film_has_a_shot_for_each_stop_in_the_order_of_their_steps(tmp_path):
    (file := tmp_path / "mine.toml").write_text(FORK + STOPS, encoding="utf-8")
    shots = json.loads(pentagrid("film", file, "--json").out)["shots"]
    assert [(shot["step"], shot["caption"]) for shot in shots] == [(2, "First <b>"), (9, "Last")]


def test_time_only_goes_on_and_each_stop_has_its_view_and_marks():
    guide, views = Guide(ScenarioRun(load_scenario(FORK + STOPS, "mine"))), []
    while view := guide.at(len(views) / 20):
        views.append(view)
    steps = [view.step for view in views]
    assert steps == sorted(steps) and set(range(2, 10)) < set(steps) and steps[-1] == 10**30
    assert {(view.camera.cell, view.camera.zoom) for view in views} == {(parse_cell("1(3)"), 2)}
    usual = Style(overlays=frozenset({"track", "parts"}))
    style = views[0].styled(usual)
    assert (style.overlays, style.numbered) == ({"names", "parts"}, parse_cell("1(1)"))
    assert [ring.cell for ring in style.rings] == [parse_cell("4(1)"), parse_cell("2(2)")]
    assert [link[:2] for link in style.links] == [(parse_cell("3(3)"), 0)]
    assert [note[:2] for note in style.notes] == [(0, "there")]
    assert not views[-1].styled(usual).rings


def test_stops_change_no_cell_and_a_guide_can_begin_among_them():
    run = ScenarioRun(load_scenario(FORK + STOPS, "mine"))
    assert run.cells() == ScenarioRun(open_scenario("fork")).cells()
    run.seek(9)
    assert [view.shot.caption for view in Guide(run).stills(600)] == ["Last"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("step = 1", "line 3, stop 1: a stop needs a text"),
        ('text = "a"', "needs a step"),
        ('step = -1\ntext = "a"', "line 4, stop 1.step"),
        ('step = 5\ntext = "a"\nuntil = 4', "cannot come before"),
        ('step = 1\ntext = "a"\nmraked = []', "did you mean 'marked'"),
        ('step = 1\ntext = "a"\npart = "frok"', "no part 'frok': did you mean 'fork'"),
        ('step = 1\ntext = "a"\nmarked = ["fork.up"]', "fork has no port 'up'"),
        ('step = 1\ntext = "a"\nnotes = { "9(9)" = "a" }', "line 6, stop 1.notes"),
        ('step = 1\ntext = "a"\narrows = ["0(0)"]', "a list of two cells"),
        ('step = 1\ntext = "{do:rnu}"', "no action 'rnu': did you mean 'run'"),
        ('step = 1\ntext = "a"\nshow = "rule"', "say whose rule"),
        ('step = 1\ntext = "a"\nshow = "shematic"', "did you mean 'schematic'"),
        ('step = 1\ntext = "a"\nview.zoom = 99', "from 0.5 to 8"),
        ('step = 1\ntext = "a"\nview.step = 3', "unknown key"),
        ('step = 1\ntext = "a"\nnext = "b"', "move it up"),
        (f'step = 1\ntext = "{"a" * 1001}"', "at most 1,000 characters"),
    ],
)
def test_a_slip_in_a_stop_is_named(keys, message):
    with pytest.raises(PentagridError, match=f"^mine.*{message}"):
        load_scenario(f'format = 1\nparts.fork = "fork"\n[[stop]]\n{keys}', "mine")


@pytest.mark.parametrize("ending", ["rm", "txt"])
def test_a_program_has_stops_only_as_it_is_written(ending, tmp_path):
    (file := tmp_path / f"mine.{ending}").write_text(PROGRAM)
    scenario = open_scenario(str(file))
    assert (scenario.listing, scenario.next) == (("set X = 1", "inc X"), "add")
    assert [stop.part for stop in scenario.stops] == ["X/units/7/order"]
    assert not open_scenario(str(file), {"X": 2}).stops
    for old, new, line in (("step = 3", "step = 'soon'", 6), ("/7/", "/99999/", 8)):
        file.write_text(PROGRAM.replace(old, new))
        with pytest.raises(PentagridError, match=f"line {line}"):
            open_scenario(str(file))


@pytest.mark.parametrize(
    "stops",
    [
        '[[Stop]]  # mine\nstep = 3\ntext = """\nMy\nwords"""\n[Stop.view]\nzoom = 2',
        'stop = [\n{ step = 3, text = "My words" },\n]',
    ],
)
@pytest.mark.parametrize(
    ("start", "with_other"), [("format = 1\n", with_kit), ("inc X\n\n", program_with_kit)]
)
def test_under_another_kit_every_line_of_the_stops_is_a_comment(start, with_other, stops):
    text = f'{start}next = "add"\n{stops}\n'
    assert with_other(text, "mine", None, "paper") == text
    lines = with_other(text, "mine", None, "two-states").splitlines()
    assert [line[2:] for line in lines if line.startswith("# ")] == stops.splitlines()
    assert 'next = "add"' in lines and 'kit = "two-states"' in lines


def talk(*stops):
    tables = "".join(f"[[stop]]\n{keys}\n" for keys in stops)
    return load_scenario(f"{FORK}\n{tables}", "mine")


def played(scenario):
    """Each step and caption of the guided run, once."""
    guide = Guide(ScenarioRun(scenario))
    views = takewhile(bool, (guide.at(tick / 20) for tick in count()))
    return [moment for moment, _ in groupby((view.step, view.caption) for view in views)]


def test_a_result_appears_with_the_step_that_brings_it_and_is_given_time_to_be_read():
    scenario = talk('step = 2\nuntil = 4\ntext = "Watch."\nresult = "Now there are two."')
    assert played(scenario) == [(2, "Watch."), (3, "Watch."), (4, "Watch. Now there are two.")]
    (still,) = Guide(ScenarioRun(scenario)).stills(600)
    assert still.caption.endswith("two.")
    assert still.shot.step_after(still.shot.seconds - 1.5) == 4


def test_a_stop_with_a_result_is_not_cut_short_by_the_next():
    scenario = talk('step = 2\nuntil = 4\ntext = "a"\nresult = "So."', 'step = 3\ntext = "b"')
    assert played(scenario) == [(2, "a"), (3, "a"), (4, "a So."), (3, "b")]


def test_a_second_stop_at_one_step_lets_the_first_play_and_then_goes_back():
    scenario = talk('step = 2\nuntil = 4\ntext = "a"', 'step = 2\nuntil = 3\ntext = "b"')
    assert played(scenario) == [(2, "a"), (3, "a"), (4, "a"), (2, "b"), (3, "b")]


def test_stops_may_be_told_out_of_the_order_of_their_steps():
    scenario = talk('step = 0\ntext = "a"\norder = 2', 'step = 5\ntext = "b"\norder = 1')
    assert played(scenario) == [(5, "b"), (0, "a")]


def test_each_reader_is_told_only_of_what_they_can_do():
    scenario = talk('step = 0\ntext = "It is {7,3}. {do:run} now! Or {do:step}. “So.” Done."')
    assert shot_at_stop(scenario, 0).caption == "It is {7,3}. “So.” Done."
    in_page = shot_at_stop(scenario, 0, {"run": "touch Run"}).caption
    assert in_page == "It is {7,3}. Touch Run now! “So.” Done."
    assert WINDOW_WORDING.keys() == ACTIONS.keys()


def test_a_stop_shows_the_rule_of_its_cell_unless_it_chooses():
    keys = ("", 'cell = "0(0)"', 'cell = "0(0)"\nshow = "Schematic"', 'show = "program"')
    scenario = talk(*(f'step = 0\ntext = "a"\n{more}' for more in keys))
    assert [stop.show for stop in scenario.stops] == ["disc", "rule", "schematic", "disc"]


def test_the_next_scenario_is_found_beside_the_file(tmp_path):
    (file := tmp_path / "one.toml").write_text('format = 1\nnext = "two.toml"')
    assert open_scenario(str(file)).next == str(tmp_path / "two.toml")


def test_stops_work_on_other_tilings():
    text = catalogue.files()["life-glider"].read_text(encoding="utf-8")
    more = '[[stop]]\nstep = 0\nuntil = 24\ntext = "Go"\nmarked = ["@1"]\nview.follow = true'
    guide = Guide(ScenarioRun(load_scenario(f"{text}\n{more}", "mine")))
    views = [guide.at(k / 5) for k in range(79)]
    assert views[-1].step == 24 and views[-1].camera.distance_to(views[0].camera.cell) > 2
