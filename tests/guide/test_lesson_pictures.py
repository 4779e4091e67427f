"""What the lesson's text points to is there to be seen: on the disc, and in the schematic."""

import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.railway.parts import ways_on
from pentagrid.schematic.schematic import Schematic


def test_the_units_of_the_register_are_drawn_alike_and_not_torn_by_a_fold():
    straight = Schematic.of(open_scenario("lesson-7"))
    for schematic in (straight, straight.fitted(1.67), straight.fitted(2.4)):
        for unit in ("first", "second", "third"):
            parts = [schematic.symbol_of(f"{unit}/{p}") for p in ("read", "zero", "flip", "one")]
            (heading,) = {part.heading for part in parts}
            along = [heading * part.centre.real for part in parts]
            assert along == sorted(set(along))


@pytest.mark.parametrize("name", ["lesson-5", "lesson-6", "crossing"])
def test_the_roads_of_a_crossing_change_sides_in_the_schematic(name):
    scenario = open_scenario(name)
    (ports,) = (use.ports for use in scenario.circuits.values() if use.kind == "crossing")
    routes = Schematic.of(scenario).plan.routes
    joins = {
        r.link.target.port: r.corners[-2].imag for r in routes if _at(r.link.target, ports["b-in"])
    }
    leaves = {
        r.link.source.port: r.corners[1].imag for r in routes if _at(r.link.source, ports["b-out"])
    }
    assert (joins["left"] - joins["right"]) * (leaves["double"] - leaves["simple"]) < 0


def _at(end, other):
    return end and end.part == other.part


def test_a_small_schematic_is_not_folded():
    straight = Schematic.of(open_scenario("lesson-6"))
    assert straight.fitted(1.67).plan.size == straight.plan.size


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
