import re

import pytest
import reference

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED
from pentagrid.errors import PentagridError
from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM
from pentagrid.geometry.cells import cell_name, parse_cell
from pentagrid.geometry.placement import Placement
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.track import Track
from pentagrid.scenario import catalogue
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

START = '[[track]]\nstart = ["1(1)", "0(0)"]\n'
FORK = '[parts]\nf = "fork"\n'


def scenario(body):
    return load_scenario("format = 1\n" + body, "mine.toml")


def cells(body):
    return scenario(body).railway.cells()


def test_everything_but_the_format_is_optional():
    assert (cells(""), scenario("").title) == ({}, "Untitled")


def test_raw_cells_are_taken_as_they_are():
    body = '[cells]\nblue = ["1(2)", "1(3)"]\nred = ["0(0)"]\nwhite = ["1(4)"]\n'
    track = dict.fromkeys(paper_kit().milestones(Track((1, 0), "2332")), BLUE)
    assert track.pop(4) == BLUE
    assert cells(body + START + 'turns = "2332"') == track | {2: BLUE, 3: BLUE, 0: RED}


@pytest.mark.parametrize("kind", paper_kit().kinds)
@pytest.mark.parametrize("rotation", range(5))
def test_a_part_lies_at_any_cell_and_rotation(kind, rotation):
    placement, drawn = Placement(parse_cell("77(4)"), rotation), paper_kit().kinds[kind]
    placed = cells(f'[parts]\np = {{ kind = "{kind}", at = "77(4)", rotation = {rotation} }}')
    assert placed.keys() == set(placement.map(drawn.blue + drawn.red))


@pytest.mark.parametrize("anchor", ["d", "s"])
def test_parts_are_placed_port_to_port_from_either_end(anchor):
    parts = {"d": 'kind = "doubler"', "s": 'kind = "selector"'}
    parts[anchor] += ', at = "9(2)", rotation = 1'
    made = scenario(
        f"[parts]\nd = {{ {parts['d']} }}\ns = {{ {parts['s']} }}\n"
        '[[track]]\nturns = "222"\nto = "d.in"\n'
        '[[track]]\nfrom = "d.out"\nturns = "2332"\nto = "s.in"\n'
        '[locomotives]\nsimple = "d.in"\n[probes]\ntwo = "s.double"\none = "s.simple"'
    )
    assert made.railway.part(anchor).placement == Placement(parse_cell("9(2)"), 1)
    assert [event.name for event in ScenarioRun(made).passes(60)] == ["two"]


@pytest.mark.parametrize("kind", ["simple", "double"])
@pytest.mark.parametrize("turns", ["222222", "333333", "232332", "2123432"])
def test_every_locomotive_that_is_accepted_runs_off_the_end(kind, turns):
    track, accepted = Track((1, 0), turns), 0
    for cell in track.cells:
        try:
            world = cells(f'{START}turns = "{turns}"\n[locomotives]\n{kind} = "{cell_name(cell)}"')
        except PentagridError:
            continue
        accepted += 1
        assert list(world.values()).count(RED) == (2 if kind == "double" else 1)
        for _ in range(12):
            world = reference.step(world)
        assert world == dict.fromkeys(paper_kit().milestones(track), BLUE)
    assert accepted == len(turns) - (2 if kind == "double" else 1)


def test_a_circuit_is_flattened_with_its_colours_and_ports():
    made = scenario(
        '[circuits.gate]\nparts.c = { kind = "controller", colour = "red" }\n'
        'ports = { in = "c.in", out = "c.out" }\n'
        '[parts]\nshut = "gate"\nopen = { kind = "gate", colours = { c = "blue" } }\n'
        '[wires]\nopen.out = "shut.in"\n[locomotives]\nsimple = ["open.in"]\n'
        '[probes]\nbetween = "open.out"\nafter = "shut/c.out"\n[counters]\nn = ["shut/c", "open/c"]'
    )
    simulation = ScenarioRun(made)
    assert [event.name for event in simulation.passes(500)] == ["between"]
    assert simulation.readouts() == {"n": 2}


def test_a_view_takes_every_zoom_that_the_camera_has():
    for zoom in (MIN_ZOOM, MAX_ZOOM):
        assert scenario(f"view.zoom = {zoom}").view.zoom == zoom


MISTAKES = [
    (r'title = "\beta"', "line 2, title: it holds the control character"),
    (f"title = '{'x' * 1001}'", "at most 1,000 characters"),
    ("titel = 'x'", "line 2, titel: unknown key: did you mean 'title'?"),
    ("[[tracks]]", "line 2, tracks: unknown key: did you mean 'track'?"),
    ("[view]\ncenrte = '0(0)'", "line 3, view.cenrte: unknown key: did you mean 'centre'?"),
    ("[view]\nzoom = nan", "line 3, view.zoom: expected a number"),
    ("[view]\noffset = [0.9, 0.9]", "inside the unit disc"),
    ("title = 'a'\nTitle = 'b'", "line 3, Title: already given as 'title'"),
    (
        "[cells]\nblue = ['1(2)']\nred = [\n'0(0)',\n'1(2)']",
        "line 6, cells.red 2: 1(2) is both blue",
    ),
    ("[cells]\nblue = ['2(6)']", "line 3, cells.blue 1: '2(6)' is not a cell: sectors go from 1"),
    ("[cells]\nblue = [2]", "expected a cell in quotes"),
    ("[cells]\nblue = ['1(2)', '1(", "line 3: the file is cut short"),
    ("title = “x”", "line 2, column 9: not valid TOML: invalid value: use straight quotes"),
    (START, "line 2, track 1: it has no turns"),
    (START + "turns = '2352'", "line 4, track 1.turns: cannot read '52' at turn 3"),
    (START + "turns = '213'", "line 2: track 1, at 2(3): turn 1 must be followed by turn 2"),
    (START + "turns = '22312121222'", "line 2: track 1, at "),
    (START + "turns = '22'\nclosed = true", "it is not closed"),
    ("[[track]]\nstart = ['1(1)', '1(2)']\nturns = 2", "1(1) and 1(2) do not share a side"),
    (START + "turns = '22'\n[locomotives]\nsimple = ['9(4)']", "no track or port leads to it"),
    (
        "[parts]\nf = 'frok'",
        "line 3, parts.f: there is no kind of part 'frok': did you mean 'fork'",
    ),
    ("[parts]\nf = { kind = 'fork', colour = 'red' }", "a fork has no colour"),
    ("[parts]\nf = { kind = 'fork', rotation = 72 }", "a whole number from 0 to 4"),
    ("[parts]\nf = { kind = 'fork', at = '0(0)' }\ng = { kind = 'fork', at = '1(1)' }", "fork 'g'"),
    (FORK + "[probes]\np = 'f.lefft'", "line 5, probes.p: f has no port 'lefft': did you mean"),
    (FORK + "[probes]\np = 'g.left'", "there is no part 'g'"),
    (FORK + "[wires]\nf.in = 'f.left'", "f.in is an entry, and an exit is needed"),
    (FORK + "[wires]\nf.left = 'f.in'\nf.right = 'f.in'", "line 6, wires.f.right: f.in is already"),
    (FORK + "[[track]]\nfrom = 'f.left'\nturns = 22\nto = 'f.in'", "but f.in begins with 8(3)"),
    (FORK + "[counters]\nn = ['f']", "a fork has no colour"),
    ("[circuits.a.parts]\nx = 'b'\n[circuits.b.parts]\ny = 'a'", "'a' contains itself: a > b > a"),
    ("[circuits.fork.parts]\nx = 'doubler'", "the name of one of the six parts"),
    ("[layout]\nversion = 1", "line 2, layout: there are no wires"),
]


@pytest.mark.parametrize(("body", "message"), MISTAKES, ids=range(len(MISTAKES)))
def test_a_mistake_gets_the_file_the_place_and_the_cause(body, message):
    with pytest.raises(PentagridError, match=rf"^mine\.toml, (?=line \d).*{re.escape(message)}"):
        scenario(body)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "begins with the line: format = 1"),
        ("fromat = 1", "did you mean 'format'"),
        ("novelty = 1\nformat = 2", "line 2, format: format 2 is later than format 1"),
    ],
)
def test_the_format_is_checked_first(text, message):
    with pytest.raises(PentagridError, match=message):
        load_scenario(text, "mine.toml")


@pytest.mark.slow
def test_the_catalogue_says_what_the_scenarios_say():
    assert (catalogue.bundled()[0].name, catalogue.default()) == ("lesson-1", "tour")
    for entry in catalogue.bundled():
        opened = open_scenario(entry.name.upper())
        assert entry.description
        assert (entry.group, entry.title) == (opened.group, opened.title)
        assert entry.description == opened.description


@pytest.mark.parametrize("view", ["", "view.zoom = 2"])
def test_a_circuit_on_rings_opens_on_its_first_part(view):
    text = f'format = 1\nparts.f = "fork"\nwires.f.left = {{to = "f.in", longest = true}}\n{view}'
    scenario = load_scenario(text, "rings.toml")
    assert scenario.view.centre == scenario.railway.part("f").placement.cell != 0
