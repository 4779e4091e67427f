"""A student with a clicker and no manual: stops, the finder, short scenes and the other kit."""

import pygame
import pytest
from window_driver import Driver, paused

from pentagrid.window.ui import theme

SMALL = 1024, 600


def add_stop(driver, text):
    driver.do("Add a stop here")
    driver.answer(text)
    driver.settle()


def test_a_clicker_goes_by_shots_in_a_scene_with_no_stops():
    driver = paused("doubler", SMALL)
    driver.key("pagedown")
    assert driver.model.guide.on
    assert driver.controls.actions.for_key("pagedown").label == "Next stop"
    assert driver.controls.actions.for_key("pageup").label == "Previous stop"


@pytest.mark.slow
def test_the_words_have_one_size_at_every_stop(monkeypatch):
    driver = Driver("lesson-2", SMALL, guided=True)
    driver.key("f11")
    paragraph = theme.Theme.paragraph
    styles = {}

    def noting(self, text, colour, style, *rest, **named):
        styles[text] = style
        return paragraph(self, text, colour, style, *rest, **named)

    monkeypatch.setattr(theme.Theme, "paragraph", noting)
    seen = set()
    for _ in driver.model.scenario.stops[1:]:
        driver.key("pagedown")
        driver.frames(2)
        seen.add(styles[driver.model.guide.caption.text])
    assert len(seen) == 1


@pytest.mark.parametrize(
    ("typed", "found"),
    [("build", {"Edit", "Edit on the schematic"}), ("stop up", {"Move this stop up"})],
)
def test_the_finder_puts_first_what_was_meant(typed, found):
    driver = paused("doubler", SMALL)
    driver.key("ctrl+k")
    driver.type(typed)
    assert {item.label for item in driver.dialogs.top.items[: len(found)]} == found


def test_a_short_exercise_runs_slowly_until_the_user_chooses_a_speed():
    def speed_in(name):
        driver.model.file.open(name)
        driver.settle()
        return driver.model.playback.speed

    driver = Driver("warm-up-1", SMALL)
    driver.frames(12, 1 / 8)
    assert driver.step == 1
    assert [speed_in("doubler"), speed_in("lesson-3")] == [8, 1]
    driver.key("+")
    assert speed_in("doubler") == 2


def test_undoing_a_move_of_stops_shows_the_step_of_the_stop_on_show():
    driver = paused("doubler", SMALL)
    for text in ("First", "Second"):
        driver.key("right", "right")
        add_stop(driver, text)
    driver.do("Move this stop up")
    driver.key("ctrl+z")
    driver.frames(3)
    assert (driver.model.guide.caption.text, driver.step) == ("First", 2)


def test_next_is_not_blue_at_the_last_stop():
    driver = paused("doubler", SMALL)
    add_stop(driver, "The only one")
    rect = driver.find("Next").rect
    fill = driver.screen.surface.get_at((rect.left + 6, rect.centery))
    assert fill == pygame.Color(theme.RAISED)


@pytest.mark.slow
def test_a_change_of_kit_keeps_the_users_stops_only_as_comments():
    driver = paused("toggle", SMALL)
    add_stop(driver, "Mine")
    driver.do("Kit")
    driver.answer("two")
    driver.settle()
    assert driver.model.scenario.kit.name == "two-states"
    assert not driver.model.scenario.stops and '# text = "Mine"' in driver.model.scenario.text
    assert "now comments" in driver.message
    driver.do("Cells on unlisted neighbourhoods")
    assert "lists only changes" in driver.message
    driver.do("Undo")
    driver.settle()
    assert [stop.text for stop in driver.model.scenario.stops] == ["Mine"]
