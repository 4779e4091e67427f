"""Every fact that the lesson states, against its own run. Small ones use the reference stepper."""

import re
from cmath import phase
from functools import cache
from itertools import pairwise, takewhile
from math import pi
from pathlib import Path

import pytest
import reference

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED, WHITE
from pentagrid.geometry.cells import neighbours, parse_cell, sides
from pentagrid.geometry.isometry import Isometry, distance
from pentagrid.geometry.routes import is_near, relative
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.guide.director import Guide
from pentagrid.guide.visits import visits
from pentagrid.picture.views import camera_of
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import End
from pentagrid.railway.track import Track
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import paints_of
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.wording import ACTIONS, actions_in

COLOURS = ("white", "blue", "red")


@cache
def lesson(number):
    return open_scenario(f"lesson-{number}")


def stop(number, title, *phrases):
    """The stop of this title, whose text must still say what the test shows."""
    (found,) = (one for one in lesson(number).stops if one.title == title)
    assert [phrase for phrase in phrases if phrase not in f"{found.text} {found.result}"] == []
    return found


@cache
def cells(number, step):
    return reference.step(cells(number, step - 1)) if step else dict(lesson(number).railway.cells())


def red(number, step):
    return [cell for cell, state in cells(number, step).items() if state == RED]


def seen(world, around):
    return ", ".join(COLOURS[world.get(cell, WHITE)] for cell in around)


@cache
def all_visits(number):
    last, run = lesson(number).stops[-1].until, ScenarioRun(lesson(number))
    return list(takewhile(lambda visit: visit.step <= last, filter(None, visits(run))))


def run_at(number, step):
    run = ScenarioRun(lesson(number))
    run.seek(step)
    return run


def shown(number, title, *phrases):
    """The visit that a stop shows, and what comes of it: the exits, and the colour after it."""
    at = stop(number, title, *phrases)
    visit = next(v for v in all_visits(number) if v.entry.part == at.part and v.step >= at.step)
    assert visit.step <= at.step + 1 < at.until
    if at.result and visit.red != visit.red_after:  # so it is on the disc when the text says so
        assert run_at(number, at.until).is_red(at.part) == visit.red_after
        assert run_at(number, at.step).is_red(at.part) == visit.red
    if at.result and visit.exits:  # the stop waits with the locomotives that it speaks of in sight
        camera = camera_of(at.view, PENTAGRID)
        near = [c for c in run_at(number, at.until).locomotives() if is_near(camera.cell, c)]
        assert sum(abs(camera.point_of(cell)) < 0.91 for cell in near) >= len(visit.exits)
    exits = {end.port: "double" if double else "simple" for end, double in visit.exits}
    return visit, exits, (COLOURS[1 + visit.red], COLOURS[1 + visit.red_after])


def path(number, first, last):
    """The parts entered from one stop's beginning to another's end."""
    begin, end = stop(number, first).step, stop(number, last).until
    return [visit for visit in all_visits(number) if begin <= visit.step <= end]


def test_eight_chapters_lead_on_and_take_under_twenty_minutes():
    stop(1, "The whole plane", "Eight short chapters")
    names = [entry.name for entry in catalogue.bundled() if entry.group == "Lesson"]
    assert names == [f"lesson-{k}" for k in range(1, 9)]
    assert [lesson(k).next for k in range(1, 9)] == [*names[1:], "warm-up-1"]
    stop(8, "Over to you", "Pentagrid: a free program", "the first three need only paint")
    exercise = lesson(8)
    for by_painting in (True, True, True, False):
        exercise = open_scenario(exercise.next)
        assert bool(paints_of(exercise)) == by_painting
    stop(8, "Would two colours do?", "“two-states”")
    assert len(open_scenario("two-states").automaton.states) == 2
    shots = (shot for k in range(1, 9) for shot in Guide(ScenarioRun(lesson(k))).shots(600))
    assert 15 * 60 < sum(shot.seconds for shot in shots) < 20 * 60


def test_no_stop_is_left_out_of_these_tests():
    tested = set(re.findall(r'\((\d), "([^"]+)"', Path(__file__).read_text(encoding="utf-8")))
    assert {(str(k), one.title) for k in range(1, 9) for one in lesson(k).stops} <= tested


@pytest.mark.parametrize("entry", catalogue.bundled(), ids=lambda entry: entry.name)
def test_no_bundled_text_names_a_key_or_a_button(entry):
    text = entry.file.read_text(encoding="utf-8")
    assert not re.findall(r"(?i)\b(?:press|click)\b|(?-i:Space)", text)
    assert set(actions_in(text)) <= ACTIONS.keys()


@pytest.mark.parametrize("number", range(1, 9))
def test_each_cell_that_a_stop_marks_is_well_inside_the_disc(number):
    for one in lesson(number).stops:
        camera = camera_of(one.view, PENTAGRID)
        for cell in (*one.marked, *(cell for cell, _ in one.notes)):
            assert abs(camera.point_of(cell)) < 0.93, one.title


@pytest.mark.parametrize("number", [5, 7])
def test_a_way_is_called_the_same_on_the_disc_and_the_schematic_and_never_by_its_side(number):
    scenario = lesson(number)
    for one in scenario.stops:
        assert not re.search(r"\b(left|right)\b", f"{one.text} {one.result}")
        cell = scenario.railway.part(one.part).colour_cell if one.part else None
        if cell is not None:
            assert dict(one.notes)[cell].endswith(scenario.labels[one.part])


@pytest.mark.parametrize("number", range(1, 9))
def test_the_stops_are_told_in_the_order_in_which_they_are_written(number):
    told = [one.index for one in lesson(number).stops]
    assert told == sorted(told)


def test_every_stop_fits_a_phone():
    texts = [f"{one.text} {one.result}" for k in range(1, 9) for one in lesson(k).stops]
    assert max(map(len, texts)) <= 330


def test_the_plane():
    corners = PENTAGRID.shape.vertices
    four = stop(1, "Four at a corner", "five right angles", "four of them").marked
    for k in range(5):
        beside = Isometry.translation(-corners[k]) @ corners[[k - 1, (k + 1) % 5]]
        assert abs(phase(beside[0] / beside[1])) == pytest.approx(pi / 2)
    assert len(four) == 4 and all(
        abs(relative(0, c) @ corners - corners[0]).min() < 1e-9 for c in four
    )
    ((centre, far),) = stop(1, "All the same size", "blue speck", "four cells off").arrows
    assert far in set(PENTAGRID.ball(centre, 4)) - set(PENTAGRID.ball(centre, 3))
    assert cells(1, 0)[far] == BLUE
    assert distance(*(relative(0, far) @ corners[:2])) == pytest.approx(distance(*corners[:2]))
    assert stop(1, "No cell is special").view.centre == far
    sizes = [b - a for a, b in pairwise(len(PENTAGRID.ball(0, k)) for k in range(5))]
    words = "{} cells are one step from the centre, {} are two steps away, {} are three and {} are"
    (named,) = stop(1, "A great deal of room", words.format(*sizes), "3(2) is cell 3").marked
    assert PENTAGRID.sector(named) == 2 and named == parse_cell("3(2)")
    cell = stop(1, "Ten neighbours", "1 to 5 across its sides").cell
    assert len(set(neighbours(cell))) == 10 and neighbours(cell)[:5] == sides(cell)
    laps = stop(1, "Three colours", "round and round").until
    assert [cell for k in range(laps) for cell in red(1, k)][:10] * 2 == [
        red(1, k)[0] for k in range(20)
    ]
    assert {red(1, k)[0] for k in range(10)} == set(neighbours(far))


def test_one_rule():
    now = stop(2, "Nothing really moves", "one cell goes out as the next comes on").until
    world, middle = cells(2, now), stop(2, "A cell looks round").cell
    stop(2, "A cell looks round", f"it sees {seen(world, sides(middle))}.", "three blue and two")
    assert seen(world, [middle, *neighbours(middle)[5:]]) == "white, blue, blue, blue, white, white"
    table = stop(2, "The table", "352 rules", "become red")
    assert len({number for number, _ in reference.TABLE.values()}) == 352
    rule, after = reference.lookup(world, table.cell)
    assert rule and after == RED and table.step == now
    behind = stop(2, "The red cell looks too", "become white", "stay blue").cell
    assert red(2, now) == [behind] and reference.lookup(world, behind)[1] == WHITE
    blue = [reference.lookup(world, cell) for cell in world if cell != behind]
    assert all(number and state == BLUE for number, state in blue)
    one = stop(2, "One step", "Just two of them change")
    assert {cell for cell, _ in cells(2, one.until).items() ^ world.items()} == {*one.arrows[0]}
    again = stop(2, "The same rule again", "very pattern")
    assert seen(cells(2, again.step), neighbours(again.cell)) == seen(world, neighbours(middle))
    last = stop(2, "Your turn", "a dart marks it")
    assert "locomotives" in last.view.overlays - again.view.overlays and red(2, last.until)


def test_the_track():
    world, (track,), (locomotive,) = cells(3, 0), lesson(3).railway.tracks, red(3, 0)
    own = stop(3, "Milestones", "three of its own").marked
    assert set(own) == set(paper_kit().milestones(Track((locomotive, 0), "2"))) and len(own) == 3
    called = {text: cell for cell, text in stop(3, "Why not sideways?", "Three white").notes}
    assert set(called.values()) == {cell for cell in sides(locomotive) if cell not in world}
    assert all(seen(world, neighbours(cell)).count("red") == 1 for cell in called.values())
    assert red(3, 1) == [called["ahead"]]
    for name in ("ahead", "behind"):
        around = sides(called[name])
        first = around.index(locomotive)
        words = f"The cell {name} sees {seen(world, around[first:] + around[:first])}."
        assert (called[name], name) in stop(3, "Why not backwards?", words).notes
    passed = [track.cells.index(red(3, k)[0]) for k in range(stop(3, "Bends").until + 1)]
    assert all(b == a + 1 for a, b in pairwise(passed))
    assert {track.turns[k - 1] for k in passed} == {"2", "3"}
    near, end = stop(3, "One milestone less", "one milestone away"), stop(3, "The next step")
    (gap,) = near.marked
    assert set(paper_kit().milestones(track)) - set(world) == {gap}
    (last,) = red(3, near.until)
    assert gap in sides(track.cells[track.cells.index(last) + 1]) and not red(3, end.until)
    mend = stop(3, "Mend it", "the step before", "the locomotive would go on")
    assert mend.step == end.until - 1 and mend.marked == (gap,)
    assert RED in reference.step(cells(3, mend.step) | {gap: BLUE}).values()


def test_the_parts():
    assert len({lesson(4).railway.part(one.part).kind for one in lesson(4).stops}) == 6
    assert shown(4, "The fork", "Six", "becomes two")[1] == {"left": "simple", "right": "simple"}
    assert shown(4, "The doubler", "two cells long")[1] == {"out": "double"}
    visit, exits, _ = shown(4, "The fixed switch", "keeps its length")
    assert visit.double and exits == {"out": "double"}
    assert all(p.exits[0][:2] == ("out", p.double) for p in visit.kind.passages)
    visit, exits, _ = shown(4, "The selector", "double locomotive to the left", "leave simple")
    assert visit.double and exits == {"double": "simple"} and visit.kind.red
    assert visit.kind.passage("in").exits[0][:2] == ("simple", False)
    assert [port.name for port in visit.kind.ports] == ["double", "in", "simple"]  # anticlockwise
    assert shown(4, "Arming the sensor", "cell red")[1:] == ({}, ("blue", "red"))
    _, exits, colours = shown(4, "The sensor reports", "turned blue", "second locomotive")
    assert (set(exits), colours) == ({"out", "changed"}, ("red", "blue"))
    assert shown(4, "The controller opens", "Now it is blue")[1:] == ({}, ("red", "blue"))
    visit, exits, colours = shown(4, "Blue: pass", "one of the milestones")
    assert (exits, colours) == ({"out": "simple"}, ("blue", "blue"))
    assert visit.kind.colour_cell in paper_kit().milestones(
        Track.through([parse_cell("1(4)"), 0, parse_cell("1(2)")])
    )
    assert shown(4, "The controller closes", "back to red")[1:] == ({}, ("blue", "red"))
    visit, *fate = shown(4, "Red: stop", "has died")
    assert (visit.entry.port, fate) == ("in", [{}, ("red", "red")])


def test_a_bit():
    netlist = lesson(5).railway.netlist
    assert stop(5, "The plan", "the number of the way that is open").show == "schematic"
    assert [lesson(5).labels[f"bit/{side}"] for side in ("left", "right")] == ["way 0", "way 1"]
    assert not run_at(5, 0).is_red("bit/left") and run_at(5, 0).readouts() == {"bit": 0}
    assert len(shown(5, "A choice", "No part can steer", "a copy down each way")[1]) == 2
    for title in ("The plan", "A choice", "Writing"):
        fork = lesson(5).railway.part(stop(5, title).part)
        ways = {}
        for port in map(fork.port, fork.kind.exits):
            onward = netlist.onward[End(fork.name, port.name)]
            if onward.part.startswith("bit/roads"):
                roads = lesson(5).circuits["bit/roads"].ports
                onward = netlist.onward[roads["a-out" if onward == roads["a-in"] else "b-out"]]
            ways[port.cells[0]] = f"to {lesson(5).labels[onward.part]}"
        assert dict(stop(5, title).notes) == ways
    for kind in (kind for kind in netlist.kit.kinds.values() if kind.has_colour):
        blue, red = ({out.port for out in kind.passage("in", red=r).exits} for r in (False, True))
        assert blue <= red or red <= blue
    assert shown(5, "Reading", "way 0 is blue")[1:] == (
        {"out": "simple"},
        ("blue",) * 2,
    )
    assert shown(5, "The other copy", "way 1 is red")[1:] == ({}, ("red", "red"))
    assert len(shown(5, "Writing", "two copies")[1]) == 2
    left, _, colours = shown(5, "One signal", "way 0", "from blue to red")
    assert (str(left.entry), colours) == ("bit/left.signal", ("blue", "red"))
    right, _, colours = shown(5, "The other signal", "way 1", "from red to blue")
    assert (str(right.entry), colours) == ("bit/right.signal", ("red", "blue"))
    visit, exits, _ = shown(5, "Reading again", "lost its copy on way 0", "the bit is 1")
    assert (visit.entry.part, exits, visit.values) == ("bit/right", {"out": "simple"}, {"bit": 1})
    assert not [v for v in all_visits(5) if v.entry.part == "bit/left"][-1].exits
    assert stop(5, "One thing is left", "two tracks cross").show == "schematic"
    assert lesson(5).circuits["bit/roads"].kind == "crossing"
    assert left.parent.entry.part == visit.parent.entry.part == "bit/roads/selector"
    assert netlist.kind("bit/left").name == netlist.kind("bit/right").name == "controller"


def test_a_crossing():
    ports = lesson(6).circuits["roads"].ports
    visit, exits, _ = shown(6, "No bridges", "simple locomotive by road B")
    assert (visit.entry, exits) == (ports["b-in"], {"out": "simple"})
    assert shown(6, "Road B goes on", "gone right")[0].exits == [(ports["b-out"], False)]
    visit, exits, _ = shown(6, "Road A is marked", "doubler")
    assert (visit.entry, exits) == (ports["a-in"], {"out": "double"})
    joined, exits, _ = shown(6, "The shared track", "two cells long")
    assert (joined.entry.part, exits) == (ports["b-in"].part, {"out": "double"})
    last = shown(6, "Road A goes on", "simple again")[0]
    assert stop(6, "They have crossed", "changed sides").show == "schematic"
    assert last.exits == [(ports["a-out"], False)] and ports["a-out"].port == "double"
    # Anticlockwise from the exit come the traveller's left entry, and then the right.
    assert [port.name for port in joined.kind.ports][1:] == ["out", "right"]
    assert joined.entry.port == "left"


def test_a_register():
    def units(title, *phrases):
        return list(shown(7, title, *phrases)[0].values.values())

    def open_ways(title):
        """As the schematic shows them once the stop has played."""
        run = run_at(7, stop(7, title).until)
        ways = (part for part in lesson(7).labels if "/" in part and not run.is_red(part))
        return [lesson(7).labels[part] for part in ways]

    stop(7, "A row of bits", "three units, all 0", "way 0 is open and way 1 is closed")
    assert open_ways("A row of bits") == ["way 0"] * 3
    visit, exits, _ = shown(7, "One unit", "Way 1 leads on", "is destroyed")
    assert (visit.entry.part, exits) == ("first/one", {})
    visit, exits, _ = shown(7, "The first unit holds 0", "way 0", "gets through")
    assert (visit.entry.part, exits) == ("first/zero", {"out": "simple"})
    assert shown(7, "So it flips itself", "each of its two")[0].parent is visit
    assert shown(7, "The first flip", "now open")[2] == ("red", "blue")
    assert shown(7, "The other signal", "now closed")[2] == ("blue", "red")
    assert units("The other signal", "1, 0, 0") == [1, 0, 0]
    assert open_ways("The other signal") == ["way 1", "way 0", "way 0"]
    assert open_ways("The second flip") == ["way 1", "way 1", "way 0"]
    assert open_ways("The third flip") == ["way 1"] * 3
    passed = shown(7, "Passed on", "on to the next unit")[0]
    assert lesson(7).railway.leads_to(passed.exits[0].end).part == "second/read"
    assert shown(7, "The second flip", "1, 1, 0") and units("The second flip") == [1, 1, 0]
    assert shown(7, "The third flip", "holds 3") and units("The third flip") == [1, 1, 1]
    assert sum(visit.entry.part == "first/read" for visit in all_visits(7)) == 3


def test_a_program():
    scenario, run = lesson(8), ScenarioRun(lesson(8))
    stop(8, "A program", "take 1 from Y, or halt if Y is 0; add 1 to X; and go back")
    words = [one.words for one in scenario.instructions]
    assert words == ["dec Y else end", "inc X", "goto top", "halt"]
    visit, exits, _ = shown(8, "Take 1 from Y", "X is 1 and Y is 2", "double means subtract")
    assert (visit.kind.name, visit.double, visit.values) == ("selector", True, {"X": 1, "Y": 2})
    assert not next(v for v in all_visits(8) if v.entry.part == "X/units/0/order").double
    visit, exits, _ = shown(8, "The first 0", "past two units", "The third")
    entered = [
        v.entry.part
        for v in path(8, "Take 1 from Y", "The unit before")
        if v.entry.part.endswith("/order")
    ]
    assert exits and entered == [f"Y/units/{k}/order" for k in range(3)]
    stop(7, "And to subtract?", "turns back and flips the unit before it", "register is 0")
    visit, _, colours = shown(8, "The unit before", "second unit", "very long")
    assert (visit.entry.part[:9], colours, visit.values["Y"]) == ("Y/units/1", ("blue", "red"), 1)
    assert visit.step > 10**100
    assert shown(8, "Leaving a mark", "now red")[1:] == ({}, ("blue", "red"))
    simple = {"simple": "simple"}
    visit, exits, _ = shown(8, "The way back", "first unit", "nothing more is flipped")
    assert (visit.entry.part, visit.double, exits) == ("Y/units/0/answer", False, simple)
    assert shown(8, "Out of the register", "This one is simple")[1] == simple
    assert shown(8, "Past a blue sensor", "just passes")[1:] == ({"out": "simple"}, ("blue",) * 2)
    way_back = path(8, "The way back", "Past a blue sensor")
    assert all(visit.red == visit.red_after for visit in way_back)
    assert stop(8, "Leaving a mark").part == stop(8, "Back to its line").part
    visit, exits, _ = shown(8, "Back to its line", "that it armed", "The red one")
    armed = next(v for v in all_visits(8) if v.entry.part == visit.entry.part)
    assert (armed.entry.port, armed.red_after, visit.red, "changed" in exits) == (
        "set",
        *[True] * 3,
    )
    assert shown(8, "Add 1 to X", "adds 1 to X")[0].values == {"X": 2, "Y": 1}
    visit = shown(8, "Y is 0", "third time", "very first unit")[0]
    orders = [v for v in all_visits(8) if v.entry.part == "Y/units/0/order" and v.step < visit.step]
    assert (len(orders), visit.values["Y"], visit.entry.part[:9]) == (3, 0, "Y/units/0")
    end = stop(8, "The answer", "closed controller", "1 + 2 = 3", "this is the third")
    last = all_visits(8)[-1]
    assert (last.kind.name, last.red, last.exits) == ("controller", True, [])
    run.seek(end.step)
    assert run.at_rest and run.readouts() == {"X": 3, "Y": 0}
    assert not run.is_red(end.part) and run.is_red(end.part.replace("/2/", "/3/"))
    stop(8, "Weakly universal", "not finite", "all alike")
    assert scenario.railway.population() is None
    far = [scenario.railway.part(f"X/units/{k}/order") for k in (5, 50, 95)]
    assert len({len(run.cells_within(part.placement.cell, 3)) for part in far}) == 1
