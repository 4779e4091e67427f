from dataclasses import replace
from itertools import combinations

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.geometry.cells import neighbours, parse_cell
from pentagrid.picture.style import OVERLAYS
from pentagrid.scenario import catalogue
from pentagrid.scenario.paper_runs import paper_runs
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.window import status
from pentagrid.window.dialogs.keys import lines_of
from pentagrid.window.dialogs.menu import Menu
from pentagrid.window.ui.widgets import Button


def paused(scenario="doubler", size=(1280, 800)):
    driver = Driver(scenario, size)
    driver.app.playback.pause()
    return driver


def pixels(driver, rect=None):
    surface = driver.app.screen.surface
    return pygame.image.tobytes(surface.subsurface(rect) if rect else surface, "RGB")


def test_the_browser_lists_every_scenario_under_its_group_and_opens_one():
    driver = paused()
    driver.press("Scenarios")
    group = None
    for entry in catalogue.bundled():
        if entry.group != group:
            driver.press(group := entry.group)
        assert driver.find(entry.title).choice.detail.split() == entry.description.split()
    driver.press(entry.title)
    driver.settle()
    assert driver.app.scenario.source == entry.name
    assert driver.app.playback.running
    assert entry.title in driver.app.screen.window.title


def test_the_browser_works_by_keyboard_alone():
    driver = paused()
    groups = {entry.group for entry in catalogue.bundled()}
    driver.key("b", *["down"] * len(groups), "enter")
    driver.settle()
    first = next(entry for entry in catalogue.bundled() if entry.group == "Parts")
    assert driver.app.scenario.source == first.name
    driver.key("esc", "right")
    assert driver.step == 1


def test_hovering_tells_a_cells_name_neighbours_and_rule():
    run = next(run for run in paper_runs() if run.scenario == "doubler")
    driver = paused()
    driver.key("c", *["right"] * run.offset)
    for cell, numbers in run.rows.items():
        driver.move(driver.app.stage.view.pixel_of(cell))
        assert driver.app.stage.view.hover == cell
        facts = driver.app.dock.panels["cell"].facts()
        assert facts.cells == (cell, *neighbours(cell))
        assert facts.verdict.startswith(f"Rule {numbers[0]} ")
        assert f"rule {numbers[0]}:" in status.about_cell(driver.app.simulation, cell)


def test_an_unlisted_neighbourhood_is_called_so():
    text = 'format = 1\n[cells]\nred = ["0(0)", "1(1)", "1(2)", "1(3)", "1(4)", "1(5)"]'
    driver = paused(load_scenario(text, "blot"))
    driver.key("c", "enter")
    assert driver.app.dock.panels["cell"].facts().verdict.startswith("No rule is listed")
    driver.press("2:  1(2)")
    assert driver.app.stage.selected == parse_cell("1(2)")


@pytest.mark.parametrize("watched", [True, False])
def test_pinned_cells_build_the_papers_table(watched):
    run = next(run for run in paper_runs() if run.scenario == "doubler")
    driver, last = paused(), run.offset + len(run.times) - 1
    driver.key(*["right"] * (0 if watched else last))
    for cell in run.rows:
        driver.move(driver.app.stage.view.pixel_of(cell))
        driver.key("k")
    driver.key(*["right"] * (last if watched else 0))
    table = driver.app.dock.panels["table"]
    assert driver.step == last
    for k, numbers in enumerate(run.rows.values()):
        shown = [table.columns[step][k].number for step in range(run.offset, last + 1)]
        assert shown == list(numbers)
    driver.press("Copy as LaTeX")
    assert r"\begin{tabular}" in pygame.scrap.get_text()
    assert driver.step == last
    driver.press("Unpin all")
    assert driver.app.stage.pinned == []


def test_each_overlay_switches_by_mouse_and_by_key():
    driver = paused()
    driver.key("o")
    for number, (name, label) in enumerate(OVERLAYS.items(), 1):
        before = driver.app.stage.overlays
        driver.press(label)
        assert driver.app.stage.view.style.overlays == before ^ {name}
        driver.key(f"ctrl+{number}")
        assert driver.app.stage.overlays == before
    driver.press("Greyscale")
    red, green, blue, _ = driver.app.screen.surface.get_at(driver.app.stage.view.pixel_of(2))
    assert red == green == blue


def test_f6_gives_a_panel_the_keyboard():
    driver = paused()
    driver.key("o", "f6", "enter")
    assert "names" in driver.app.stage.overlays


def test_every_action_is_reached_by_mouse_and_by_keyboard():
    driver = paused()
    present = driver.app.actions.present(driver.app.dock.names)
    driver.press("Find a command…")
    listed = {item.label for item in driver.app.popups.top.items}
    assert listed == {a.label for a in present if a.usable and a.name != "find"}
    driver.type("step forw")
    driver.key("enter")
    assert driver.step == 1
    for group in driver.app.chrome.groups:
        bar = driver.app.chrome.sheets[0]
        driver.click(next(title for title in bar.focusable if title.name == group).rect.center)
        for action in Menu.entries(driver.app, group):
            assert driver.find(action.label).choice.hint == action.key
        driver.key("esc")
    driver.press("Time", "Step forward")
    driver.key("f10", *["right"] * driver.app.chrome.groups.index("Time"), "down", "down", "enter")
    assert (driver.step, driver.dialog) == (3, None)


def test_a_click_on_a_dialog_does_not_reach_the_button_behind_it():
    driver = paused(size=(800, 600))
    behind = driver.find("Step forward").rect.center
    driver.key("f1")
    assert driver.app.popups.rect.collidepoint(behind)
    driver.click(behind)
    assert (driver.dialog, driver.step) == ("Keys and mouse", 0)


@pytest.mark.parametrize("key", ["f1", "?"])
def test_the_help_sheet_opens_and_closes(key):
    driver = paused()
    driver.key(key, "right")
    assert (driver.dialog, driver.step) == ("Keys and mouse", 0)
    driver.key(key)
    assert driver.dialog is None
    lines = dict(lines_of(driver.app.actions.present(())))
    assert lines["Run or pause"] == ("Space",)
    assert lines["Move"] == ("Shift+Arrows",)
    assert lines["Select the cell across side"] == ("1–5",)


@pytest.mark.parametrize("title", ["<b>a</b> &amp; %{x}", "pygame-gui.OK", "迷宮 → Ж"])
def test_users_text_is_shown_as_typed(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.app.say(title)
    driver.frames()
    theme, surface = driver.app.theme, driver.app.screen.surface
    font = theme.font("title", title)
    assert None not in font.metrics(title)
    middle = pygame.Rect(400, 0, 480, 40)
    ink = pygame.mask.from_threshold(surface.subsurface(middle), "white", (120, 120, 120))
    first, *others = ink.get_bounding_rects()
    assert first.unionall(others).width == pytest.approx(font.size(title)[0], abs=5)


@pytest.mark.parametrize("title", ["", "\0\udc80", "\u0301", "\u200b", "W" * 100_000, "a\nb"])
def test_awkward_text_can_be_drawn(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.app.say(title, error=True)
    driver.key("right")
    assert driver.find("Step 1")


@pytest.mark.parametrize("size", [(800, 600), (1280, 800), (2560, 1440), (3000, 200)])
def test_no_two_controls_overlap_and_none_leaves_its_sheet(size):
    driver = paused(size=size)
    driver.key("k")
    for name in driver.app.dock.panels:
        driver.app.dock.show(name)
        driver.frames()
        for first, second in combinations(driver.app.sheets, 2):
            assert not first.rect.colliderect(second.rect)
        for sheet in driver.app.sheets:
            assert driver.app.screen.surface.get_rect().contains(sheet.rect)
            buttons = [widget for widget in sheet.focusable if isinstance(widget, Button)]
            assert all(
                sheet.rect.left <= b.rect.left < b.rect.right <= sheet.rect.right for b in buttons
            )
            assert not any(a.rect.colliderect(b.rect) for a, b in combinations(buttons, 2))


def test_drawing_only_what_changed_gives_the_whole_picture():
    driver = Driver("fork", (800, 600))
    moves = [
        lambda: driver.frames(20),
        lambda: driver.key("space", "k", "right"),
        lambda: driver.wheel(-3, driver.app.layout.slots["upper"].center),
        lambda: (driver.move(driver.find("Home").rect.center), driver.frames(8, 0.1)),
        lambda: driver.press("Camera"),
        lambda: driver.key("right", "esc", "g", "1"),
        lambda: driver.key("esc", "n"),
        lambda: driver.frames(60, 0.1),
    ]
    for move in moves:
        move()
        driver.frames(2, 0)
        while driver.app.stage.view.busy:
            driver.frames(1, 0)
        patched = pixels(driver)
        driver.app.screen.surface.fill("magenta")
        driver.post(pygame.WINDOWEXPOSED)
        assert pixels(driver) == patched


def test_a_long_panel_scrolls_by_wheel_and_by_its_bar():
    driver = paused(size=(800, 600))
    driver.press("Scenarios")
    sheet = driver.app.dock.bodies[driver.app.dock.panels["scenarios"]]
    driver.wheel(-1.5, sheet.rect.center)
    assert (sheet.scrolled, driver.camera.zoom) == (72, 1)
    x = sheet.rect.right - 4
    driver.drag((x, sheet.rect.top + 60), (x, sheet.rect.bottom))
    assert sheet.scrolled == pytest.approx(sheet.height - sheet.rect.height, abs=30)


def test_controls_grow_with_the_screen_and_on_request():
    driver = paused(size=(2560, 1440))
    assert driver.find("Restart").rect.height == 50
    driver.resize((1280, 800))
    assert driver.find("Restart").rect.height == 34
    driver.key("ctrl++", "ctrl++")
    assert driver.find("Restart").rect.height == 44
    driver.press("Step forward")
    assert driver.step == 1


def test_clicks_land_on_a_display_with_two_pixels_to_the_point(monkeypatch):
    driver = paused(size=(1600, 1200))
    monkeypatch.setattr(type(driver.app.screen), "ratio", 2.0)
    driver.post(pygame.WINDOWDISPLAYCHANGED)
    rect = driver.find("Step forward").rect
    assert rect.height == 68
    driver.click((rect.centerx // 2, rect.centery // 2))
    assert driver.step == 1


def test_help_and_menus_leave_out_the_keys_that_the_editor_takes():
    driver = paused()
    driver.key("e")
    present = {action.name: action for action in driver.app.actions.present(["edit"])}
    assert (present["table"].key, present["play"].key) == ("", "Space")


@pytest.mark.parametrize("size", [(800, 600), (1280, 800), (2560, 1440)])
def test_no_label_of_a_button_is_cut_short(size):
    driver = paused("add", size)
    driver.key("k")
    theme = driver.app.theme
    for name in driver.app.dock.panels:
        driver.app.dock.show(name)
        driver.frames()
        for widget in (widget for sheet in driver.app.sheets for widget in sheet.focusable):
            if isinstance(widget, Button) and widget.look == "filled" and widget.choice.label:
                padding = theme.px(30 if widget.choice.icon else 8)
                assert theme.text(widget.name).width + padding <= widget.rect.width, widget.name


@pytest.mark.parametrize(
    ("key", "button"), [("c", "Copy name"), ("k", "Copy as LaTeX"), ("ctrl+e", "Copy command")]
)
def test_a_clipboard_that_refuses_is_a_message(key, button, monkeypatch):
    def refuse(text):
        raise pygame.error("it is locked")

    monkeypatch.setattr(pygame.scrap, "put_text", refuse)
    driver = paused()
    driver.key(key)
    driver.press(button)
    assert driver.message == "The clipboard cannot be used: it is locked"
