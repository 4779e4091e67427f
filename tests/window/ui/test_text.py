from dataclasses import replace

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario


def paused(scenario="doubler", size=(1280, 800)):
    driver = Driver(scenario, size)
    driver.model.playback.pause()
    return driver


@pytest.mark.parametrize("title", ["<b>a</b> &amp; %{x}", "pygame-gui.OK", "迷宮 → Ж"])
def test_users_text_is_shown_as_typed(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.model.notices.say(title)
    driver.frames()
    theme, surface = driver.controls.gui.theme, driver.screen.surface
    font = theme.font("title", title)
    assert None not in font.metrics(title)
    middle = pygame.Rect(400, 0, 480, 40)
    ink = pygame.mask.from_threshold(surface.subsurface(middle), "white", (120, 120, 120))
    first, *others = ink.get_bounding_rects()
    assert first.unionall(others).width == pytest.approx(font.size(title)[0], abs=5)


@pytest.mark.parametrize("title", ["", "\0\udc80", "\u0301", "\u200b", "W" * 100_000, "a\nb"])
def test_awkward_text_can_be_drawn(title):
    driver = paused(replace(open_scenario("doubler"), title=title, description=title))
    driver.model.notices.say(title, error=True)
    driver.key("right")
    assert driver.find("Step 1")
