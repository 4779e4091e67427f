"""A layout that holds still, and the panels that share the side."""

import pygame
import pytest
from window_driver import Driver, paused

from pentagrid.api import open_scenario
from pentagrid.scenario import catalogue
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recent
from pentagrid.text.user_folders import user_folder
from pentagrid.window.frame.status import readout_cards
from pentagrid.window.ui.widgets import Button

SMALL = (1024, 600)
LARGE = (1440, 900)


def rail(driver):
    """The place of each tab."""
    (sheet,) = (one for one in driver.controls.sheets if one.rect == driver.controls.layout.rail)
    return {tab.name: tuple(tab.rect) for tab in sheet.focusable}


def drag_side(driver, pixels):
    x, y = driver.controls.layout.side.midleft
    driver.drag((x + 3, y), (x + 3 + pixels, y))


def is_black(driver):
    return not any(pygame.image.tobytes(driver.screen.surface, "RGB"))


def test_the_first_screen_has_25_buttons_and_there_are_nine_panels():
    driver = Driver(catalogue.default(), SMALL, guided=True)
    widgets = [widget for sheet in driver.controls.sheets for widget in sheet.focusable]
    assert len([widget for widget in widgets if isinstance(widget, Button)]) <= 25
    assert driver.panels == ["Schematic"]
    assert len(driver.dock.tabs) == 9


@pytest.mark.parametrize("size", [SMALL, pytest.param(LARGE, marks=pytest.mark.slow)])
def test_the_disc_and_the_tabs_keep_their_places_in_every_scene_and_panel(size):
    discs = set()
    tabs = {}
    for scene in ("toggle", "add", "life-glider", "lesson-2", "exercise-1"):
        driver = Driver(scene, size, guided=True)
        for name in rail(driver):
            discs.add(tuple(driver.disc.rect))
            driver.click(pygame.Rect(rail(driver)[name]).center)
            for other, place in rail(driver).items():
                assert tabs.setdefault(other, place) == place
    assert (len(discs), len(tabs)) == (1, 9)


def test_back_and_next_keep_their_places_whatever_is_open():
    places = set()
    for scene in ("lesson-1", "lesson-2", "lesson-5"):
        driver = Driver(scene, SMALL, guided=True)
        for command in ("Next stop", "About", "Execution table", "Edit"):
            driver.do(command)
            places.add((tuple(driver.find("Back").rect), tuple(driver.find("Next").rect)))
    assert len(places) == 1


def test_the_side_is_dragged_wider_and_away_and_a_tab_brings_it_back():
    driver = paused("toggle", SMALL)
    width = driver.disc.rect.width
    camera = driver.camera
    drag_side(driver, -100)
    assert (driver.disc.rect.width, driver.camera) == (width - 100, camera)
    driver.do("Cell")
    assert driver.disc.rect.width == width - 100
    drag_side(driver, 560)
    assert (driver.disc.rect.right, driver.panels) == (driver.controls.layout.rail.left, [])
    driver.press("About")
    assert driver.panels == ["About"]
    assert driver.controls.layout.side.width >= 280


def test_a_lesson_brings_back_a_side_that_was_put_away():
    driver = paused("toggle", SMALL)
    driver.do("Hide the side", "Start the lesson")
    driver.settle()
    assert "Next" in driver.buttons


@pytest.mark.parametrize("size", [SMALL, LARGE])
def test_the_scenarios_own_panel_shows_while_the_user_has_opened_none(size):
    driver = Driver("toggle", size, guided=True)
    driver.do("Cell")
    assert driver.panels == ["Cell"]
    driver.do("Scenarios")
    assert (driver.panels, driver.controls.layout.caption.height) == (["Scenarios"], 0)
    driver.press("Close Scenarios")
    assert driver.panels == ["Schematic"]


def test_the_pages_of_a_panel_share_its_tab():
    driver = paused()
    driver.press("Cell", "Rules")
    assert driver.panels == ["Rules"]
    driver.click(pygame.Rect(rail(driver)["Cell"]).center)
    assert "Rules" not in driver.panels


def test_an_enlarged_panel_takes_the_discs_place_and_leaves_the_other_where_it_is():
    driver = paused("toggle", LARGE)
    disc = driver.disc.rect
    driver.do("About", "Schematic", "Enlarge the schematic or table")
    assert (driver.controls.layout.slots["lower"], driver.disc.rect.width) == (disc, 0)
    driver.do("Enlarge the schematic or table")
    assert driver.disc.rect == disc


@pytest.mark.parametrize(
    ("scene", "editor"),
    [("doubler", "Edit"), ("toggle", "Edit on the schematic"), ("add", "Edit the program")],
)
def test_full_screen_shows_no_editing_controls(scene, editor):
    driver = Driver(scene, LARGE, guided=True)
    driver.do(editor, "Full screen")
    editing = {"Edit", "Undo", "Save", "Build", "Inputs…"}
    assert editing.isdisjoint(driver.buttons)
    for panel in ("Schematic", "Program", "Cell"):
        if panel not in driver.panels:
            driver.do(panel)
        assert not any(word in label for word in editing for label in driver.buttons), panel


@pytest.mark.parametrize("key", ["b", "."])
def test_a_clicker_blanks_full_screen_and_time_waits(key):
    driver = Driver("loop-2-clockwise-simple")
    driver.do("Full screen")
    driver.key(key)
    driver.frames(10, 0.1)
    assert is_black(driver)
    assert driver.step == 0
    driver.key("esc")
    assert not is_black(driver)
    assert driver.model.appearance.full_screen
    driver.frames(10, 0.1)
    assert driver.step > 0


def test_the_next_window_has_the_width_that_was_dragged():
    driver = paused("toggle", SMALL)
    usual = driver.disc.rect.width
    drag_side(driver, -100)
    assert paused("doubler", SMALL).disc.rect.width == usual - 100
    for spoilt in ("[", "NaN", "7.5", "0.0", '"wide"'):
        (user_folder("state") / "side.json").write_text(spoilt)
        assert recent.side_share() is None


@pytest.mark.parametrize(("size", "count"), [(SMALL, 1), ((1280, 740), 1), ((1280, 800), 2)])
def test_the_windows_height_alone_decides_how_many_panels_there_are(size, count):
    for scene in ("life-glider", "toggle", "lesson-2"):  # no caption, a short one and a long one
        driver = Driver(scene, size, guided=True)
        driver.do("Execution table")
        caption = driver.controls.layout.caption
        driver.do("Rules")
        assert (len(driver.panels), driver.controls.layout.caption) == (count, caption)


@pytest.mark.parametrize(
    "commands",
    [(), ("Enlarge the schematic or table",), ("Title and description",), ("Keys and mouse",)],
)
def test_a_message_covers_no_control_and_moves_none(commands):
    driver = paused("fork", SMALL)
    driver.do("Edit on the schematic")
    under = [] if "Enlarge" in str(commands) else driver.controls.sheets
    driver.do(*commands)
    widgets = [widget for sheet in under + driver.controls.sheets for widget in sheet.focusable]
    places = {one: pygame.Rect(one.rect) for one in widgets if isinstance(one, Button)}
    for words in (3, 40):
        driver.model.notices.say("wrong " * words, error=True)
        driver.frames(1, 0)
        for button, place in places.items():
            assert button.layer in button.gui.layers and button.rect == place
            points = place.topleft, place.center, place.move(-1, -1).bottomright
            assert not any(map(driver.controls.messages.covers, points)), button.name


def test_esc_closes_a_dialog_before_an_error():
    driver = paused()
    driver.do("Glossary")
    driver.model.notices.say("wrong", error=True)
    driver.key("esc")
    assert (driver.dialog, driver.message) == (None, "wrong")
    driver.key("esc")
    assert not driver.message


def test_a_program_opens_with_its_listing_whatever_was_open():
    driver = paused("doubler", SMALL)
    driver.do("Execution table")
    driver.model.file.open("add")
    driver.settle()
    assert driver.panels == ["Program"]


def test_in_a_low_window_the_list_of_scenarios_takes_the_tasks_room_until_it_closes():
    driver = Driver("exercise-1", (972, 540))
    driver.do("Scenarios")
    assert driver.panels == ["Scenarios"]
    driver.do("Scenarios")
    assert driver.panels == ["Goal"]


@pytest.mark.parametrize(("count", "last"), [(8, ("R8", 8)), (11, ("not shown", 4))])
def test_the_discs_corner_shows_every_register_or_counts_those_it_leaves_out(tmp_path, count, last):
    file = tmp_path / "many.rm"
    file.write_text("".join(f"set R{k} = {k}\n" for k in range(1, count + 1)) + "halt\n")
    cards = readout_cards(ScenarioRun(open_scenario(str(file))))
    assert cards == (*((f"R{k}", k) for k in range(1, 8)), last)


def test_the_list_of_scenarios_opens_with_the_present_exercise_in_sight():
    driver = Driver("exercise-6", (972, 540))
    driver.press("Scenarios")  # by its tab, which gives no row the keyboard
    sheet = driver.controls.side.bodies[driver.panel("Scenarios")]
    (row,) = (one for one in sheet.focusable if one.name == driver.model.scenario.title)
    assert sheet.rect.contains(row.rect)
