"""Between a camera and the `View` that a scenario stores.

>>> view_of(camera_of(View(centre=7, rotation=30.0))) == View(centre=7, rotation=30.0)
True
"""

import cmath
from math import degrees

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE
from pentagrid.geometry.projection import Band, HalfPlane, Projection
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.railway.parts import Part
from pentagrid.scenario.model import Scenario, View


def camera_of(view: View, tiling: Tiling = PENTAGRID) -> Camera:
    """The camera that shows a view."""
    return Camera.at(view.centre, view.rotation, view.zoom, view.offset, tiling)


def upright(part: Part) -> Camera:
    """The camera that sees a part as the paper draws it."""
    return Camera.at(part.placement.cell, -72.0 * part.placement.rotation)


def straightened(camera: Camera, projection: Projection, scenario: Scenario) -> Camera:
    """The camera set square to a projection, so that the tracks that it can show straight are so.

    The band's axis is laid along a side of the middle cell, and the half-plane has 0(0) above.
    """
    if isinstance(projection, Band):
        shape = camera.tiling.shape
        side = _side_along_track(camera, scenario)
        rotation = -90 - degrees(shape.side_angles[side])
        offset = complex(shape.midpoints[side])
        return Camera.at(camera.cell, rotation, camera.zoom, offset, camera.tiling)
    if isinstance(projection, HalfPlane) and camera.cell != CENTRE:
        return camera.rotated(90 - degrees(cmath.phase(camera.point_of(CENTRE))))
    return camera.straightened()


def _side_along_track(camera: Camera, scenario: Scenario) -> int:
    """The side of the middle cell that its track passes by, or else the nearest."""
    cell = camera.cell
    p = camera.tiling.p
    onward = scenario.railway.near(cell, 2).onward
    beside = camera.tiling.sides(cell)
    for side in range(p):
        one, other = beside[side - 1], beside[(side + 1) % p]
        if (onward.get(one), onward.get(cell)) == (cell, other):
            return side
        if (onward.get(other), onward.get(cell)) == (cell, one):
            return side
    return int(abs(camera.transform @ camera.tiling.shape.midpoints).argmin())


def view_of(camera: Camera, follow: bool = False) -> View:
    """The view that a camera shows, rounded to what a person can read and no eye can tell."""
    offset = camera.offset
    # Adding 0.0 turns -0.0 into 0.0.
    x = round(offset.real, 6) + 0.0
    y = round(offset.imag, 6) + 0.0
    rotation = round(camera.rotation, 4) + 0.0
    return View(camera.cell, rotation, round(camera.zoom, 5), complex(x, y), follow)
