"""Between a camera and the `View` that a scenario stores.

>>> view_of(camera_of(View(centre=7, rotation=30.0))) == View(centre=7, rotation=30.0)
True
"""

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.railway.parts import Part
from pentagrid.scenario.model import View


def camera_of(view: View, tiling: Tiling = PENTAGRID) -> Camera:
    """The camera that shows a view."""
    return Camera.at(view.centre, view.rotation, view.zoom, view.offset, tiling)


def upright(part: Part) -> Camera:
    """The camera that sees a part as the paper draws it."""
    return Camera.at(part.placement.cell, -72.0 * part.placement.rotation)


def view_of(camera: Camera, follow: bool = False) -> View:
    """The view that a camera shows, rounded to what a person can read and no eye can tell."""
    offset = camera.offset
    # Adding 0.0 turns -0.0 into 0.0.
    x, y = round(offset.real, 6) + 0.0, round(offset.imag, 6) + 0.0
    rotation = round(camera.rotation, 4) + 0.0
    return View(camera.cell, rotation, round(camera.zoom, 5), complex(x, y), follow)
