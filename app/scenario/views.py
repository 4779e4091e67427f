"""The view of a part in action.

>>> from pentagrid.railway.kit import paper_kit
>>> facing(Part("f", paper_kit().kinds["selector"])) == View()
True
"""

from functools import lru_cache
from math import pi

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.isometry import Isometry, distance
from pentagrid.geometry.routes import relative
from pentagrid.railway.kit import PartKind
from pentagrid.railway.parts import Part
from pentagrid.scenario.model import View


def facing(part: Part, port: str = "") -> View:
    """The part upright, and centred on the cells that act when a locomotive enters by `port`."""
    cell = part.placement.cell
    turns = part.placement.rotation
    offset = Isometry.rotation(0.4 * pi * turns) @ _focus(part.kind, port)
    return View(cell, -72.0 * turns, offset=offset)


@lru_cache(maxsize=256)
def _focus(kind: PartKind, port: str) -> complex:
    """The point of a kind to put in the middle, in the unit disc round the kind's centre.

    It is the middle of its track; or halfway from its colour cell to where the locomotive acts.
    """

    def point(cell: Cell) -> complex:
        return relative(CENTRE, cell).centre

    if kind.colour_cell is None:
        points = list(map(point, kind.track))
        return min(points, key=lambda one: sum(distance(one, other) for other in points))
    colour = point(kind.colour_cell)
    if port not in kind.entries:
        return colour
    passed = {cell for frame in kind.passage(port).frames for cell in frame if cell in kind.track}
    nearest = min(map(point, sorted(passed)), key=lambda one: distance(one, colour))
    there = Isometry.translation(colour)
    way = Isometry.translation(there.inverse() @ nearest).vector
    return there @ Isometry.slide(way / 2).centre
