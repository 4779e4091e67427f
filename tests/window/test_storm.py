"""Nothing a user can do crashes the window."""

import random
import time

import pygame
import pytest
from seeds import seeds
from window_driver import Driver

from pentagrid.scenario import catalogue
from pentagrid.scenario.read.loading import load_scenario

SIZES = [(1, 1), (3000, 200), (200, 900), (640, 480), (800, 600), (900, 700)]
DIALOG_KEYS = ["esc", "enter", "tab", "down", "up", "backspace", "delete"]
MOUSE_BUTTONS = [1, 1, 1, 2, 3, 4, 5, 8]
ODD_TEXTS = ["12(3)", "1e50", "<b>", "ы€", "%{", "X=1", "\u0301", "😀"]
# These drop the scene, so they come last.
LAST = ("lesson", "new", "new-program", "quit")
QUICK = ["", "doubler", "add", "life-glider"]
OTHERS = [pytest.param(n, marks=pytest.mark.slow) for n in catalogue.files() if n not in QUICK]


@pytest.mark.slow
@pytest.mark.parametrize("name", QUICK + OTHERS)
def test_every_command_on_every_scenario(name, tmp_path):
    driver = Driver(name or load_scenario("format = 1", "empty"), (480, 240))
    app = driver.app
    for action in sorted(
        app.controls.actions, key=lambda a: (a.name in LAST, a.within is not None)
    ):
        if action.within in app.controls.dock.panels:
            app.controls.dock.show(action.within)
        elif action.within == "editing-the-schematic":
            if action.name not in {one.name for one in app.controls.actions.present()}:
                driver.do("Edit on the schematic")
        elif action.name not in app.controls.dock.panels:
            app.controls.dock.close_all()
        for key in action.keys:
            driver.key(key)
            app.controls.dialogs.close_all()
        if not action.keys and action in app.controls.actions.present():
            driver.do(action.label)
            app.controls.dialogs.close_all()
        app.controls.set_blank(False)
        for sheet in app.controls.sheets:
            sheet.set_focus(None)
    wait_for_jobs(driver)
    assert any(tmp_path.glob("*.png"))
    assert not app.model.alive or app.model.file.unsaved


def wait_for_jobs(driver):
    while driver.model.jobs:
        time.sleep(0.01)
        driver.frames(1, 0)


def act_at_random(driver, chance, files):
    """One thing that a user might do, anywhere in the window or just outside it."""
    pick, controls = chance.choice, driver.controls
    width, height = driver.screen.surface.size
    place = chance.randint(-20, width + 20), chance.randint(-20, height + 20)

    def click_a_widget():
        widgets = [widget for sheet in controls.sheets for widget in sheet.focusable]
        if widgets:
            driver.click(pick(widgets).rect.center)

    def drop_a_file():
        driver.post(pygame.DROPFILE, file=pick(files))
        wait_for_jobs(driver)

    weights = {
        lambda: driver.key(pick([key for action in controls.actions for key in action.keys])): 30,
        lambda: driver.key(pick(DIALOG_KEYS)): 8,
        click_a_widget: 14,
        lambda: driver.down(place, pick(MOUSE_BUTTONS)): 8,
        lambda: driver.up(place, pick(MOUSE_BUTTONS)): 8,
        lambda: driver.move(place): 12,
        lambda: driver.wheel(chance.uniform(-9, 9), place): 5,
        lambda: driver.type(pick(ODD_TEXTS)): 3,
        lambda: driver.resize(pick(SIZES)): 1,
        drop_a_file: 1,
        lambda: driver.post(pick([pygame.WINDOWFOCUSLOST, pygame.WINDOWLEAVE, pygame.QUIT])): 1,
        lambda: driver.frames(chance.randint(1, 3), pick([0, 1 / 60, 2])): 8,
    }
    (act,) = chance.choices(list(weights), weights.values())
    act()


@pytest.mark.parametrize("seed", seeds(6, quick=1))
def test_a_storm_of_random_events(seed, tmp_path, monkeypatch):
    # The storm may save anywhere that the file dialog leads, so that is kept to one folder.
    monkeypatch.setattr("pentagrid.window.dialogs.files._split", lambda text: (tmp_path, "a"))
    (tmp_path / "broken.toml").write_text("format = [")
    (tmp_path / "mine.toml").write_bytes(catalogue.files()["fork"].read_bytes())
    files = ["broken.toml", "mine.toml", "missing.rm", str(tmp_path), "sensor-red"]
    chance = random.Random(seed)
    first = [catalogue.default(), "doubler", "mine.toml", "add", "lesson-2", "exercise-7"][seed]
    driver = Driver(first, (800, 600))
    for _ in range(400):
        act_at_random(driver, chance, files)
    driver.resize((800, 600))
    driver.post(pygame.WINDOWFOCUSLOST)
    driver.dialogs.close_all()
    driver.dock.close_all()
    driver.controls.set_blank(False)
    driver.key("f1")
    assert driver.dialog == "Keys and mouse"


@pytest.mark.parametrize("seed", seeds(2, quick=1))
def test_a_storm_in_a_text_entry(seed):
    chance, driver = random.Random(seed), Driver("doubler", (640, 300))
    driver.do("Run or pause", "Go to a cell or part")
    pygame.scrap.put_text("first")  # or it would be what another test left
    entry = driver.dialogs.body.focus
    edits = ["backspace", "delete", "left", "right", "home", "end"]
    edits += [f"{held}+{key}" for held in ("shift", "ctrl") for key in edits]
    edits += ["ctrl+a", "ctrl+x", "ctrl+c", "ctrl+v", "ctrl+v"]
    texts = [
        "a b",
        "<b>&amp;",
        "ы€",
        "%{x}",
        "\u0301",
        "\u200b",
        "😀",
        "迷",
        "9" * 40,
        "a\nb\t",
        " ",
    ]
    for _ in range(200):
        places = [(chance.randint(0, 640), entry.rect.centery) for _ in range(2)]
        match chance.randrange(8):
            case 0:
                driver.post(pygame.TEXTINPUT, text=chance.choice(texts))
            case 1:
                pygame.scrap.put_text(chance.choice(texts))
                driver.key("ctrl+v")
            case 2:
                driver.drag(*places, moves=1)
            case 3:
                driver.type(chance.choice(texts)[:3].strip() or " ")
            case _:
                driver.key(chance.choice(edits))
        assert driver.dialogs.top.text == entry.text
    driver.key("ctrl+a")
    driver.type("2(1)")
    driver.key("enter")
    assert driver.model.selection.selected == 6
