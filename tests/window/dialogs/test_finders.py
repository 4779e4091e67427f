import pytest
from window_driver import Driver, cells_at

from pentagrid.api import open_scenario
from pentagrid.window.dialogs.finders import parse_step

LOOP = "loop-2-clockwise-simple"


@pytest.mark.parametrize(("typed", "step"), [("1,234", 1234), ("3e300", 3 * 10**300)])
def test_jumping_to_a_typed_step(typed, step):
    driver = Driver(LOOP)
    driver.key("j")
    driver.type(typed)
    driver.key("enter")
    driver.settle()
    period = len(open_scenario(LOOP).railway.tracks[0].turns)
    assert driver.step == step
    assert driver.model.simulation.cells() == cells_at(LOOP, step % period)
    driver.key("left")
    driver.settle()
    assert driver.step == step - 1


@pytest.mark.parametrize(
    ("text", "step"),
    [("12", 12), ("1 000", 1000), ("1.5e3", 1500), ("10^20", 10**20), ("+5", 15), ("-50", 0)],
)
def test_ways_to_write_a_step(text, step):
    assert parse_step(text, 10) == step


@pytest.mark.parametrize("text", ["", "1.5", "1.25e1", "1e999999999", "ten", "٣"])
def test_what_is_not_a_step(text):
    with pytest.raises(ValueError, match="whole number"):
        parse_step(text, 0)
