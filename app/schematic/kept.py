"""The schematics of the latest railway, so that a thread can lay them before they are needed."""

from pentagrid.scenario.model import Scenario
from pentagrid.schematic.schematic import Schematic

_latest: tuple[object, list[Schematic]] = None, []


def choices_of(scenario: Scenario) -> list[Schematic]:
    """`Schematic.choices`, which takes a second for a large circuit."""
    global _latest
    railway, choices = _latest
    if railway is not scenario.railway:
        _latest = scenario.railway, (choices := list(Schematic.choices(scenario)))
    return choices
