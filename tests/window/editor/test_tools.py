"""Each tool, driven through the real window's events."""

import random

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED
from pentagrid.geometry.cells import CENTRE, parse_cell, sides
from pentagrid.geometry.placement import Placement
from pentagrid.picture.style import Note
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.run import ScenarioRun

FORK = '[parts]\nfork = { kind = "fork", at = "0(0)" }\n'
CONTROLLER = '[parts]\nc = { kind = "controller", at = "0(0)" }\n'
STRAIGHT = '[[track]]\nstart = ["21(1)", "8(1)"]\nturns = "3332222"\n'


USE = "Use the tool at the cursor"


def type_track(driver, turns, side=1):
    """Draw by keys from the cell in the middle: across a side, and then by these turns."""
    driver.do(USE, f"Make a turn, or cross side {side}", USE)
    driver.key(*turns)


def preview(driver):
    """What the panel says that a click would do."""
    return driver.panel("Edit").editor.preview


def railway(driver):
    return driver.model.scenario.railway


def cells(driver):
    return driver.model.simulation.cells()


def pixel(driver, cell):
    return driver.disc.pixel_of(cell)


def click(driver, *targets):
    for cell in targets:
        driver.click_cell(cell)
        driver.settle()


def sweep(driver, path):
    driver.move(pixel(driver, path[0]))
    driver.down(pixel(driver, path[0]))
    for cell in path[1:]:
        driver.move(pixel(driver, cell))
    driver.up(pixel(driver, path[-1]))


def offered(driver):
    return {
        mark.text: mark.cell for mark in driver.model.appearance.sketch if isinstance(mark, Note)
    }


def colour_at(driver, cell):
    x, y = pixel(driver, cell)
    return driver.screen.surface.get_at((x, y + 12))[:3]


def test_a_stroke_of_paint_is_one_edit(edit):
    driver = edit(tool="Paint")
    sweep(driver, [1, CENTRE, 3])
    assert cells(driver) == {1: BLUE, CENTRE: BLUE, 3: BLUE}
    driver.press("Red")
    click(driver, CENTRE)
    driver.key("b")
    click(driver, 1)
    assert cells(driver) == {CENTRE: RED, 3: BLUE}
    driver.key("ctrl+z", "ctrl+z")
    assert len(cells(driver)) == 3
    driver.press("Undo")
    assert cells(driver) == {}
    assert not driver.model.file.unsaved
    driver.key("ctrl+z")
    assert "nothing to undo" in driver.message
    driver.press("Redo")
    driver.key("ctrl+y")
    assert cells(driver) == {1: BLUE, CENTRE: RED, 3: BLUE}


def test_esc_abandons_a_stroke_and_the_right_button_pans(edit):
    driver = edit(tool="Paint")
    driver.down(pixel(driver, 1))
    driver.key("esc")
    driver.move(pixel(driver, 2))
    driver.up(pixel(driver, 2))
    driver.drag(pixel(driver, 1), pixel(driver, CENTRE), button=3)
    assert cells(driver) == {}
    assert driver.camera.cell == 1


def test_painting_by_keyboard_though_the_pointer_rests_on_the_disc(edit):
    driver = edit(tool="Paint")
    driver.move(pixel(driver, CENTRE))
    driver.key("down")
    driver.settle()
    driver.key("enter", "1")
    driver.settle()
    paint = "Use the tool at the cursor"
    driver.do(paint, "Move the cursor right", paint, "Erase at the cursor")
    driver.do("Move the cursor left", "Move the cursor left", paint)
    assert cells(driver) == {3: BLUE, CENTRE: BLUE, 2: BLUE}


def test_a_track_drawn_by_clicks_gets_its_milestones_and_carries_a_locomotive(edit):
    driver, track = edit(), Track((1, CENTRE), "232123")
    click(driver, *track.cells)
    assert railway(driver).tracks == (track,)
    assert cells(driver) == dict.fromkeys(paper_kit().milestones(track), BLUE)
    driver.press("End track", "Locomotive")
    driver.model.camera.fly(CENTRE)
    driver.settle()
    click(driver, track.cells[2])
    driver.press("Look")
    driver.key("right", "right")
    assert driver.model.simulation.locomotives() == [track.cells[4]]


def test_a_track_drawn_in_one_drag_is_one_edit_and_may_go_back(edit):
    driver, track = edit(), Track((parse_cell("3(1)"), 1), "223")
    wrong = sides(track.cells[2])[3]
    sweep(driver, [*track.cells[:3], wrong, *track.cells[2:]])
    assert railway(driver).tracks == (track,)
    driver.key("ctrl+z")
    assert railway(driver).tracks == ()


def test_only_legal_turns_are_offered_and_others_are_refused(edit):
    driver = edit()
    type_track(driver, "2")
    driver.settle()
    assert set(offered(driver)) == set("1234")
    driver.key("1")
    driver.settle()
    (track,) = railway(driver).tracks
    assert offered(driver) == {"2": Track(track.end, "2").cells[-1]}
    driver.key("3")
    assert "turn 1 must be followed by turn 2" in driver.message
    click(driver, Track(track.end, "4").cells[-1])
    assert "not 4" in driver.message
    assert railway(driver).tracks == (track,)
    driver.type("22")
    driver.do("Undo")
    assert railway(driver).tracks[0].turns == "212"


@pytest.mark.parametrize("seed", range(3))
def test_the_turns_on_offer_are_just_those_that_the_document_takes(edit, seed):
    driver, chance = edit(FORK), random.Random(seed)
    driver.model.camera.fly(parse_cell("4(1)"))
    driver.settle()
    click(driver, parse_cell("12(1)"))
    driver.key("2")
    for _ in range(14):
        driver.settle()
        parts, (track,) = railway(driver).parts, railway(driver).tracks
        longer = {turn: Track(track.start, track.turns + turn) for turn in "1234"}
        legal = [turn for turn in longer if not disturbances(parts, [longer[turn]])]
        assert sorted(offered(driver)) == legal
        driver.key(chance.choice([*legal, *legal[:1] * 3] or ["backspace"]))


@pytest.mark.parametrize("turns", ["2121212121", "3434343434"])
def test_a_track_that_meets_its_start_is_closed(edit, turns):
    driver = edit()
    type_track(driver, turns[:-1])
    (track,) = railway(driver).tracks
    assert (track.turns, track.closed) == (turns, True)
    assert "closed" in driver.message
    assert offered(driver) == {}


def test_backspace_takes_a_track_back_to_nothing(edit):
    driver = edit()
    type_track(driver, "23")
    driver.key("backspace")
    assert railway(driver).tracks[0].turns == "2"
    driver.press("Take back")
    assert cells(driver) == {}
    driver.do("Take back", times=2)
    type_track(driver, "2", side=3)
    assert railway(driver).tracks == (Track((CENTRE, 3), "2"),)


def test_a_track_goes_on_from_an_open_end_but_not_from_its_middle(edit):
    driver = edit('[[track]]\nstart = ["3(1)", "1(1)"]\nturns = "22"\n')
    (track,) = railway(driver).tracks
    click(driver, 1)
    assert "belongs to a track" in driver.message
    click(driver, track.cells[-1], Track(track.end, "3").cells[-1])
    assert railway(driver).tracks == (Track(track.start, "223"),)


@pytest.mark.parametrize("kind", paper_kit().kinds)
def test_a_part_is_placed_where_its_ghost_was(edit, kind):
    driver = edit()
    driver.press("Part", kind.replace("-", " ").capitalize(), "Turn left")
    driver.do("Turn left", "Turn left", "Turn right")
    driver.move(pixel(driver, 2))
    expected = Part(kind, paper_kit().kinds[kind], Placement(2, 2))
    near = min(expected.cells, key=driver.camera.distance_to)
    assert cells(driver) == {}
    assert colour_at(driver, near) not in driver.disc.style.palette.states
    click(driver, 2)
    assert railway(driver).parts == (expected,)


@pytest.mark.parametrize("kind", ["Controller", "Sensor", "Doubler"])
def test_a_part_snaps_on_by_in_however_it_was_turned_and_the_camera_shows_it(edit, kind):
    driver = edit(FORK, "Part")
    driver.press("Turn left")
    driver.press(kind)
    driver.model.camera.fly(out := railway(driver).part("fork").port("left").cells[1])
    driver.settle()
    click(driver, out)
    assert [str(wire) for wire in railway(driver).netlist.wires] == [
        f"fork.left -> {kind.lower()}.in"
    ]
    assert driver.camera.cell == railway(driver).part(kind.lower()).placement.cell


def test_a_part_that_would_disturb_another_is_refused(edit):
    driver = edit(FORK, "Part")
    before = cells(driver)
    driver.move(pixel(driver, 2))
    assert preview(driver).refused
    click(driver, 2)
    assert "fork" in driver.message
    assert cells(driver) == before


def test_a_part_snaps_to_an_open_end(edit):
    driver = edit('[[track]]\nstart = ["21(1)", "8(1)"]\nturns = "3333"\n', "Part")
    driver.press("Turn left")
    (track,) = railway(driver).tracks
    click(driver, track.cells[-1])
    (part,) = railway(driver).parts
    assert (part.kind.name, part.port("right").joint) == ("fixed-switch", track.end)


def test_turning_a_placed_part(edit):
    driver = edit(FORK, "Turn")
    driver.do(USE, times=2)
    assert railway(driver).parts[0].placement == Placement(CENTRE, 2)
    driver.press("Clockwise")
    click(driver, CENTRE)
    assert railway(driver).parts[0].placement == Placement(CENTRE, 1)


def test_locomotives_are_dropped_on_tracks_only_and_taken_off(edit):
    driver = edit(STRAIGHT, "Locomotive")
    track = railway(driver).tracks[0].cells
    click(driver, 2)
    assert "no track or port" in driver.message
    driver.key("l")
    click(driver, CENTRE)
    behind = track[track.index(CENTRE) - 1]
    assert driver.model.simulation.locomotives() == sorted([CENTRE, behind])
    click(driver, behind)
    assert driver.model.simulation.locomotives() == []
    driver.press("Simple")
    driver.key("enter")
    assert driver.model.simulation.locomotives() == [CENTRE]


def test_flipping_a_controller(edit):
    driver = edit(CONTROLLER, "Flip")
    click(driver, CENTRE)
    assert cells(driver)[1] == RED
    driver.key("enter")
    assert cells(driver)[1] == BLUE
    driver = edit(FORK, "Flip")
    driver.do(USE)
    assert "no colour" in driver.message


def test_the_eraser_takes_what_lies_on_top(edit):
    driver = edit(STRAIGHT, "Locomotive")
    driver.do(USE, "Put on a probe", USE, "Erase")
    bare = dict.fromkeys(paper_kit().milestones(railway(driver).tracks[0]), BLUE)
    assert railway(driver).probes == {"probe": CENTRE}
    click(driver, CENTRE)
    assert (cells(driver), len(railway(driver).probes)) == (bare, 1)
    click(driver, CENTRE)
    assert (cells(driver), railway(driver).probes) == (bare, {})
    click(driver, CENTRE)
    assert cells(driver) == {}
    click(driver, CENTRE)
    assert "nothing to erase" in driver.message
    driver = edit(FORK)
    driver.key("delete")
    assert cells(driver) == {}


@pytest.mark.parametrize("way", ["disc", "list", "keys"])
def test_connecting_two_ports_makes_a_loop_that_runs(edit, way):
    driver = edit(FORK, "Connect")
    if way == "disc":
        click(driver, 1, 3)
    elif way == "list":
        driver.press("fork.in", "fork.left")
    else:
        driver.answer("1")  # the digits cross sides, and Enter chooses the port there
        driver.answer("13")
    driver.settle()
    assert [str(wire) for wire in railway(driver).netlist.wires] == ["fork.left -> fork.in"]
    document = Document(driver.model.file.document.text)
    DiscEdits(document).drop_locomotive(railway(driver).tracks[0].cells[5])
    simulation = ScenarioRun(document.scenario)
    simulation.advance(1000)
    assert not simulation.at_rest


def test_two_exits_cannot_be_connected(edit):
    driver = edit(FORK, "Connect")
    click(driver, parse_cell("4(1)"), parse_cell("7(5)"))
    assert "both exits" in driver.message
    assert railway(driver).tracks == ()


def test_a_search_that_is_given_up_lays_nothing(edit):
    driver = edit(FORK, "Connect")
    driver.press("fork.left")
    spot = driver.find("fork.in").rect.center
    driver.move(spot)
    driver.down(spot)
    pygame.event.post(pygame.Event(pygame.MOUSEBUTTONUP, pos=spot, button=1))
    driver.key("esc", "esc")
    driver.settle()
    assert railway(driver).tracks == ()


def test_edits_are_saved_as_pieces_with_the_users_comments(edit, tmp_path):
    driver = edit(CONTROLLER, "Flip")
    driver.do(USE)
    driver.press("Look")
    driver.press("Title and description…")
    driver.fill("Title", "Mine")
    driver.press("OK", "Save")
    saved = open_scenario(str(tmp_path / "scene.toml"))
    assert (saved.title, saved.railway.parts[0].red, saved.railway.painted) == ("Mine", True, {})
    assert "# my own words" in saved.path.read_text()


@pytest.mark.parametrize("tool", ["Part", "Locomotive", "Turn", "Flip", "Paint", "Erase"])
def test_a_tool_shows_nothing_for_a_pointer_that_is_off_the_disc(edit, tool):
    driver = edit(FORK, tool)
    layout = driver.controls.layout
    for off in (layout.menus.center, layout.disc.move(3, 60).topleft):
        driver.move(pixel(driver, 2))
        assert driver.model.appearance.sketch
        driver.move(off)
        assert not driver.model.appearance.sketch and not preview(driver).refused
    driver.key("up")
    assert driver.model.appearance.sketch


def test_the_editor_goes_back_to_step_0_and_leaves_nothing_behind():
    driver = Driver("doubler")
    driver.frames(30)
    assert driver.step > 0
    driver.do("Edit", "Place a part")
    assert driver.step == 0
    driver.move(pixel(driver, 1))
    assert driver.model.appearance.sketch
    driver.key("e")
    assert not driver.model.appearance.sketch
    click(driver, 1)
    assert (driver.model.selection.selected, driver.model.file.unsaved) == (1, False)


@pytest.mark.parametrize("name", ["copy", "memory-switch"])
def test_what_is_too_large_to_list_has_no_editor(name):
    driver = Driver(name)
    driver.key("e", "ctrl+z")
    assert "edit" not in driver.dock.names


@pytest.mark.parametrize("seed", range(2))
def test_whatever_is_done_undo_gives_the_first_scene_back(edit, seed):
    driver, chance = edit(CONTROLLER), random.Random(seed)
    first = cells(driver)
    keys = [*"tttpjlucybxr12345", "enter", "enter", "up", "left", "esc", "backspace", "ctrl+z"]
    for _ in range(70):
        disc = driver.controls.layout.disc
        spots = [
            (chance.randrange(disc.left, disc.right), chance.randrange(disc.top, disc.bottom))
            for _ in range(2)
        ]
        match chance.randrange(4):
            case 0:
                driver.click(spots[0])
            case 1:
                driver.drag(*spots, moves=3)
            case _:
                driver.key(chance.choice(keys))
        driver.frames(1, 0.1)
        assert not disturbances(railway(driver).parts, railway(driver).tracks, railway(driver).kit)
    driver.settle()
    assert driver.model.file.document.can_undo
    while driver.model.file.document.can_undo:
        driver.key("ctrl+z")
    assert cells(driver) == first


def test_a_wired_circuit_can_be_cut_and_joined_again():
    driver = Driver("toggle", (1000, 700))
    wires = set(railway(driver).netlist.wires)
    track = max(railway(driver).tracks, key=lambda track: len(track.turns))
    driver.do("Edit", "Erase")
    driver.model.camera.fly(track.cells[len(track.cells) // 2])
    driver.settle()
    driver.do(USE, "Connect two ports")
    (cut,) = wires - set(railway(driver).netlist.wires)
    driver.press(str(cut.source), str(cut.target))
    driver.settle()
    assert set(railway(driver).netlist.wires) == wires


def test_the_manuals_first_railway_runs_for_ever():
    driver = Driver("doubler", (1000, 700))
    driver.key("ctrl+n")
    driver.key("enter", "1", "enter")  # the track's first two cells
    driver.type("343434343")
    driver.key("l", "enter")  # a locomotive
    driver.key("space")
    driver.frames(20, 0.1)
    assert driver.step > 10
    assert len(driver.model.simulation.locomotives()) == 1


def test_a_railway_is_built_run_and_taken_up_under_the_two_state_kit():
    driver = Driver("doubler", (1000, 700))
    driver.do("New scenario", "Kit")
    driver.answer("two")
    driver.settle()
    driver.do("Place a part")
    driver.press("Sensor")
    driver.click_cell(0)
    driver.do("Flip a controller or a sensor")
    sensor = railway(driver).parts[0]
    assert sensor.colour_cell not in cells(driver)
    driver.click_cell(sensor.colour_cell)
    assert (driver.message, cells(driver)[sensor.colour_cell]) == ("sensor now starts blue.", 1)
    driver.do("Connect two ports")
    driver.press("sensor.out", "sensor.in")
    driver.settle()
    (track,) = railway(driver).tracks
    driver.do("Drop a locomotive")
    driver.model.selection.enter(track.cells[4])
    driver.model.playback.seek(3 * len(track.cells))
    driver.settle()
    assert len(driver.model.simulation.locomotives()) >= 1
    assert set(driver.model.simulation.cells().values()) == {1}
    driver.model.selection.enter(track.cells[4])
    assert driver.model.simulation.locomotives() == []
