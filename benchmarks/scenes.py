"""Scenes of a chosen size, at a chosen distance from the origin."""

from pentagrid.automaton.states import RED
from pentagrid.geometry.cells import CENTRE, Cell, sides
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.track import Track
from pentagrid.scenario.model import Scenario, View


def cell_out(distance: int) -> Cell:
    """A cell so many side-steps from the origin."""
    cell = CENTRE
    for _ in range(distance):
        cell = sides(cell)[2]
    return cell


def ring(number: int, start: Cell = CENTRE) -> Scenario:
    """A locomotive on a closed track the shape of a Moore ring: 10, 40, 150, ... cells long."""
    turns = "34" * 5
    for _ in range(number - 1):
        turns = turns.translate(str.maketrans({"3": "343", "4": "34343"}))
    track = Track((sides(start)[0], start), turns)
    railway = ListedRailway(tracks=(track,), painted={start: RED})
    return Scenario(railway, f"Ring of {len(turns):,} cells", view=View(start))
