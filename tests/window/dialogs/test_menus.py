import pytest
from window_driver import paused

from pentagrid.window.dialogs.help_sheet import lines_of
from pentagrid.window.ui.actions import GROUPS
from pentagrid.window.ui.screen import fitting_size

SMALL = fitting_size((1024, 600))


def test_every_action_is_reached_by_mouse_and_by_keyboard():
    driver = paused()
    present = driver.controls.actions.present()
    driver.press("Help", "Find a command or a scenario…")
    listed = {item.label for item in driver.dialogs.top.items}
    assert listed >= {a.label for a in present if a.name != "find"}
    driver.answer("step forw")
    assert driver.step == 1
    for group in GROUPS:
        bar = next(s for s in driver.controls.sheets if s.rect == driver.controls.layout.menus)
        driver.click(next(title for title in bar.focusable if title.name == group).rect.center)
        for action in driver.controls.actions.menu(group):
            assert driver.find(action.label).choice.hint == action.key
        driver.key("esc")
    driver.press("Time", "Step forward")
    driver.key("f10", *["right"] * GROUPS.index("Time"), "down", "down", "enter")
    assert (driver.step, driver.dialog) == (3, None)


@pytest.mark.parametrize(
    ("scene", "editor"),
    [
        ("doubler", "Edit"),
        ("life-glider", "Edit"),
        ("toggle", "Edit on the schematic"),
        ("add", "Edit the program"),
    ],
)
def test_no_menu_scrolls_on_a_small_screen(scene, editor):
    driver = paused(scene, SMALL)
    driver.do(editor)
    for group in GROUPS:
        driver.controls.menu_bar.open(group)
        driver.frames()
        assert not driver.dialogs.body.scroll.hidden, group
        driver.key("esc")


def test_a_click_on_a_dialog_does_not_reach_the_button_behind_it():
    driver = paused(size=(800, 560))
    behind = driver.find("Step forward").rect.center
    driver.key("f1")
    assert driver.dialogs.rect.collidepoint(behind)
    driver.click(behind)
    assert (driver.dialog, driver.step) == ("Keys and mouse", 0)


@pytest.mark.parametrize("key", ["f1", "?"])
def test_the_help_sheet_opens_and_closes(key):
    driver = paused()
    driver.key(key, "right")
    assert (driver.dialog, driver.step) == ("Keys and mouse", 0)
    driver.key(key)
    assert driver.dialog is None
    lines = dict(lines_of(driver.controls.actions.present()))
    assert lines["Run or pause"] == ("Space",)
    assert lines["Move"] == ("Shift+Arrows",)
    assert lines["Select the cell across side"] == ("1–9",)


def test_help_and_menus_leave_out_the_keys_that_the_editor_takes():
    driver = paused()
    driver.do("Edit")
    present = {action.name: action for action in driver.controls.actions.present()}
    assert (present["table"].key, present["play"].key) == ("", "Space")


def test_every_key_is_in_sight_on_a_small_screen():
    driver = paused(size=SMALL)
    driver.key("f1")
    assert not driver.dialogs.body.scroll.hidden


@pytest.mark.slow
@pytest.mark.parametrize("size", [(1024, 600), (1440, 900)])
def test_the_export_button_stays_put_as_the_options_change(size):
    driver = paused(size=size)
    driver.do("Export")
    place = driver.find("Export").rect
    driver.fill("Steps", "soon")
    assert driver.find("Export").rect == place
    driver.fill("Steps", "1")
    for button in ("More options", "Fewer options", "Film"):
        driver.press(button)
        assert driver.find("Export").rect == place, button


@pytest.mark.parametrize("key", ["f10", "ctrl+k"])
def test_an_old_error_does_not_lie_over_a_menu_or_a_dialog(key):
    driver = paused()
    driver.model.notices.say("Something is wrong.", error=True)
    driver.key(key)
    assert driver.dialogs.top and not driver.message


def test_space_on_a_button_types_nothing_in_the_dialog_that_it_opens():
    driver = paused()
    driver.model.paint({7: 2})
    driver.do("New scenario")
    driver.key("space")
    assert driver.dialog == "Save as"
    assert driver.dialogs.body.focus.text.endswith("doubler.toml")
