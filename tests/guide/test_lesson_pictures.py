"""What the lesson's text points to is there to be seen."""

import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.railway.parts import ways_on
from pentagrid.schematic.schematic import Schematic


@pytest.mark.parametrize("name", ["lesson-5", "flip-flop"])
def test_a_fork_has_two_ways_even_where_the_next_part_overlaps_it(name):
    parts = open_scenario(name).railway.parts
    ways = ways_on(parts)
    forks = [part for part in parts if part.kind.name == "fork"]
    assert {len(ways[fork.placement.cell]) for fork in forks} == {2}


def test_a_program_with_stops_has_its_text_beside_the_disc():
    driver = Driver("lesson-8", guided=True)
    assert driver.dock.names == ["schematic"] and driver.controls.layout.caption.left


def test_the_browser_has_the_room_of_the_schematic_while_it_is_open():
    driver = Driver("lesson-6", guided=True)
    driver.key("b")
    assert driver.dock.names == ["scenarios"]
    driver.key("b")
    assert driver.dock.names == ["schematic"]


def drawn(name):
    """The symbols of a chapter's schematic, by the names of their parts."""
    symbols = Schematic.of(open_scenario(name)).plan.symbols
    return {symbol.block.name: symbol for symbol in symbols}


def test_no_part_of_a_crossing_is_drawn_before_the_chapter_that_explains_it():
    assert set(drawn("lesson-5")) == {
        *("reader", "writer", "bit/fork", "bit/order", "bit/left", "bit/right")
    }
    assert {"roads/doubler", "roads/switch", "roads/selector"} < set(drawn("lesson-6"))


def test_the_units_of_the_register_are_drawn_in_one_row():
    symbols = drawn("lesson-7")
    first, second, third = (symbols[f"{unit}/one"].centre for unit in ("first", "second", "third"))
    assert first.real < second.real < third.real and first.imag == second.imag == third.imag
