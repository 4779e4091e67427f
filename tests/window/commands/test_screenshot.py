"""Screenshots: the view as a figure for a paper."""

import os

import numpy as np
import pytest
from PIL import Image
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.picture.palettes import PALETTES

_, BLUE, RED = PALETTES["paper"].states


def colour_on(cell, image, camera):
    """The commonest colour of some points round a cell's centre, in a picture of the whole disc."""
    ring = camera.frame_of(cell) @ (0.25 * np.exp(1j * np.arange(7)))
    pixels = image.width / 2 * (1 + 1j + ring.conj())
    colours = [image.getpixel((int(at.real), int(at.imag)))[:3] for at in pixels]
    return max(colours, key=colours.count)


@pytest.mark.slow
def test_it_is_the_view_at_the_key_large_and_on_white_and_replaces_nothing(tmp_path):
    (tmp_path / "doubler-step-8.png").write_text("mine")
    driver = Driver("doubler", (800, 600))
    driver.do("Run or pause")
    driver.do("Step forward", times=8)
    middle = driver.disc.rect.center
    driver.drag(middle, (middle[0] - 40, middle[1] + 30))
    driver.settle()
    camera = driver.camera
    states = {cell: driver.model.simulation.state(cell) for cell in driver.disc.tiles().cells[:11]}
    driver.key("s")
    driver.do("Step forward")  # the window goes on meanwhile
    assert driver.step == 9 and driver.model.jobs
    driver.press("Screenshot")
    driver.settle()
    names = ["doubler-step-8-2.png", "doubler-step-8.png", "doubler-step-9.png"]
    assert sorted(os.listdir(tmp_path)) == names
    assert driver.message in (f"Saved {tmp_path / names[0]}", f"Saved {tmp_path / names[2]}")
    assert (tmp_path / names[1]).read_text() == "mine"
    with Image.open(names[0]) as image:
        assert min(image.size) >= 2000 and image.getpixel((3, 3)) == (255, 255, 255, 255)
        assert set(states.values()) == {0, 1, 2}
        for cell, state in states.items():
            assert {BLUE: 1, RED: 2}.get(colour_on(cell, image, camera), 0) == state


@pytest.mark.slow
def test_deep_in_a_program_it_shows_the_locomotive(tmp_path):
    driver = Driver(open_scenario("add", {"Y": 1}))
    driver.do("Run or pause")
    for _ in range(2):
        driver.model.simulation.next_event(["instruction"])
    driver.settle()
    driver.do("Screenshot")
    driver.settle()
    (file,) = tmp_path.iterdir()
    with Image.open(file) as image:
        assert colour_on(driver.model.simulation.locomotives()[0], image, driver.camera) == RED


@pytest.mark.skipif(os.name == "nt", reason="the current folder cannot be removed")
def test_one_that_cannot_be_written_says_why(tmp_path):
    driver = Driver("doubler", (800, 600))
    (tmp_path / "gone").mkdir()
    os.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    driver.do("Screenshot")
    assert "the current folder cannot be used" in driver.message
