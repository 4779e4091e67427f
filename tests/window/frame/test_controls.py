from itertools import combinations

import numpy as np
import pygame
import pytest
from window_driver import Driver, paused

from pentagrid.window.ui.widgets import Button


def pixels(driver, rect=None):
    surface = driver.screen.surface
    return pygame.image.tobytes(surface.subsurface(rect) if rect else surface, "RGB")


def test_f6_gives_a_panel_the_keyboard():
    driver = paused()
    driver.do("About")
    driver.key("f6", "enter")
    driver.settle()
    assert driver.model.scenario.group == "Lesson"


@pytest.mark.parametrize("size", [(800, 600), (1280, 800), (2560, 1440), (3000, 200)])
def test_no_two_controls_overlap_and_none_leaves_its_sheet(size):
    driver = paused(size=size)
    driver.do("Pin or unpin the cell")
    for name in driver.dock.panels:
        driver.dock.show(name)
        driver.frames()
        for first, second in combinations(driver.controls.sheets, 2):
            assert not first.rect.colliderect(second.rect)
        for sheet in driver.controls.sheets:
            assert driver.screen.surface.get_rect().contains(sheet.rect)
            buttons = [widget for widget in sheet.focusable if isinstance(widget, Button)]
            assert all(
                sheet.rect.left <= b.rect.left < b.rect.right <= sheet.rect.right for b in buttons
            )
            assert not any(a.rect.colliderect(b.rect) for a, b in combinations(buttons, 2))


def test_drawing_only_what_changed_gives_the_whole_picture():
    driver = Driver("fork", (800, 600))
    moves = [
        lambda: driver.frames(20),
        lambda: driver.do("Run or pause", "Pin or unpin the cell", "Step forward"),
        lambda: driver.do("About"),
        lambda: driver.wheel(-3, driver.controls.layout.slots["upper"].center),
        lambda: (driver.move(driver.find("Home").rect.center), driver.frames(8, 0.1)),
        lambda: driver.press("Camera"),
        lambda: driver.key("right", "esc"),  # to the next menu, and out
        lambda: (driver.do("Go to a cell or part"), driver.type("1")),
        lambda: (driver.key("esc"), driver.do("Run to the next event")),
        lambda: driver.frames(60, 0.1),
    ]
    for move in moves:
        move()
        driver.frames(2, 0)
        patched = pixels(driver)
        driver.screen.surface.fill("magenta")
        driver.post(pygame.WINDOWEXPOSED)
        assert pixels(driver) == patched


def test_a_long_panel_scrolls_by_wheel_and_by_its_bar():
    driver = paused(size=(800, 600))
    driver.press("Scenarios")
    sheet = driver.controls.side.bodies[driver.panel("Scenarios")]
    driver.wheel(-1.5, sheet.rect.center)
    assert (sheet.scroll.first, driver.camera.zoom) == (72, 1)
    x = sheet.rect.right - 4
    driver.drag((x, sheet.rect.top + 60), (x, sheet.rect.bottom))
    assert sheet.scroll.first == pytest.approx(sheet.height - sheet.rect.height, abs=30)


def test_controls_grow_with_the_screen_and_on_request():
    driver = paused(size=(2560, 1440))
    assert driver.find("Restart").rect.height == 50
    driver.resize((1280, 800))
    assert driver.find("Restart").rect.height == 34
    driver.do("Larger controls", times=2)
    assert driver.find("Restart").rect.height == 44
    driver.press("Step forward")
    assert driver.step == 1


def test_clicks_land_on_a_display_with_two_pixels_to_the_point(monkeypatch):
    driver = paused(size=(1600, 1200))
    monkeypatch.setattr(type(driver.screen), "ratio", 2.0)
    driver.post(pygame.WINDOWDISPLAYCHANGED)
    rect = driver.find("Step forward").rect
    assert rect.height == 68
    driver.click((rect.centerx // 2, rect.centery // 2))
    assert driver.step == 1


@pytest.mark.parametrize("size", [(800, 600), (1280, 800), (2560, 1440)])
def test_no_label_of_a_button_is_cut_short(size):
    driver = paused("add", size)
    driver.do("Pin or unpin the cell")
    theme = driver.controls.gui.theme
    for name in driver.dock.panels:
        driver.dock.show(name)
        driver.frames()
        for widget in (widget for sheet in driver.controls.sheets for widget in sheet.focusable):
            if isinstance(widget, Button) and widget.look == "filled" and widget.choice.label:
                padding = theme.px(30 if widget.choice.icon else 8)
                assert theme.text(widget.name).width + padding <= widget.rect.width, widget.name


@pytest.mark.parametrize("keys", [("space",), ()])
def test_resizing_in_a_fade_leaves_one_disc(keys):
    driver = Driver("add", (900, 500), guided=True)
    driver.do("Hide the side")
    while driver.disc.dissolve < 0.3:
        driver.frames(1, 0.05)
    driver.key(*keys)
    driver.resize((500, 700))
    disc = driver.disc
    pixels = pygame.surfarray.array3d(disc.surface).astype(int)
    x, y = np.indices(disc.rect.size)
    beyond = np.hypot(x - disc.rect.w / 2, y - disc.rect.h / 2) > disc.canvas.radius + 24
    assert abs(pixels[beyond] - disc.ground).max() <= 2


@pytest.mark.parametrize("by_wheel", [True, False])
def test_a_tip_goes_when_its_row_is_scrolled(by_wheel):
    driver = paused(size=(800, 600))
    driver.press("Scenarios")
    sheet = driver.controls.side.bodies[driver.panel("Scenarios")]
    row = next(widget for widget in sheet.focusable if widget.choice.detail)
    driver.move(row.rect.center)
    layers = len(driver.controls.gui.layers)
    driver.frames(8, 0.1)
    assert len(driver.controls.gui.layers) == layers + 1
    if by_wheel:
        driver.wheel(-0.25, row.rect.center)
    else:
        sheet.scroll_to(200)
    driver.frames(2, 0)
    assert len(driver.controls.gui.layers) == layers
