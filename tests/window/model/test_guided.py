"""The guided run in the window, through real events."""

import pygame
import pytest
from window_driver import Driver

from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario import catalogue


def guided(name="tour", seconds=1.0):
    driver = Driver(name, (900, 640), guided=True)
    driver.frames(round(10 * seconds), 0.1)
    return driver


@pytest.mark.parametrize(("name", "on"), [("add", True), ("doubler", True), ("life-glider", False)])
def test_scenes_with_parts_open_guided(name, on):
    assert guided(name, 0).model.guide.on == on


@pytest.mark.parametrize("key", ["right", "left", "+", "-", "f", None])
def test_the_user_takes_over_at_once_and_a_key_or_a_button_resumes(key):
    driver = guided()
    driver.key(key) if key else driver.drag((200, 200), (260, 240))
    driver.frames(1, 0)
    assert not driver.model.guide.on
    assert driver.model.playback.pacer is None
    driver.key("y") if key else driver.press("Resume")
    driver.frames(30, 0.1)
    assert driver.model.guide.view.shot.caption


def test_space_and_the_timeline_work_throughout():
    driver = guided(seconds=2)
    driver.key("space")
    seen = driver.model.guide.view
    driver.frames(10, 0.1)
    assert driver.model.guide.view == seen
    driver.model.playback.seek(36)
    driver.settle()
    driver.key("space")
    driver.frames(20, 0.1)
    assert driver.model.guide.view.part.name == "selector"


def test_a_program_is_guided_to_its_halt():
    driver = guided("add", 0)
    for _ in range(1200):
        driver.model.tick(0.1)
    assert driver.model.playback.finished
    assert "X = 5" in driver.model.guide.view.shot.caption


def test_reduced_motion_is_kept():
    guided(seconds=0).controls.actions["reduce"].run()
    assert guided(seconds=0).model.guide.reduced_motion


def test_zooming_goes_from_a_program_to_discs_and_a_click_flies_there():
    driver = Driver("add")
    driver.key("space", "v", "v")
    panel, levels = driver.dock.panels["schematic"], []
    assert driver.controls.layout.disc.width == 0
    for turns in [3] * 8 + [-3] * 8:
        driver.wheel(turns, panel.canvas.rect.center)
        levels.append((bool(panel.within), panel.as_discs))
        if panel.as_discs and turns > 0:
            blue = PALETTES["paper"].states[1]
            cells = pygame.mask.from_threshold(driver.screen.surface, blue, (2, 2, 2)).count()
    assert list(dict.fromkeys(levels[:8]))[-2:] == [(True, False), (True, True)]
    assert (levels[-1], cells > 2000) == ((False, False), True)
    driver.key("f6", "right", "enter")
    driver.settle()
    assert driver.controls.layout.disc.width > 0


def test_each_scenario_of_a_group_gets_a_thumbnail_of_its_own():
    driver = Driver("life-glider")
    driver.key("space", "b")
    names = [entry.name for entry in catalogue.bundled() if entry.group == "Automata"]
    for _ in names:
        driver.settle()
    pictures = driver.dock.panels["scenarios"]._pictures.values()
    assert len({pygame.image.tobytes(picture, "RGB") for picture in pictures}) == len(names)


def test_the_export_dialog_records_a_film(tmp_path):
    driver = Driver("doubler")
    driver.key("ctrl+e")
    driver.press("Film", "Seconds")
    driver.type("1")
    assert driver.dialogs.top.command.startswith("pentagrid film doubler --seconds 1")
    driver.press("Export")
    driver.settle()
    assert (tmp_path / "doubler.gif").read_bytes().startswith(b"GIF89a")
