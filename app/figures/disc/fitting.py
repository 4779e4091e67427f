"""The view that shows some cells best, for `--fit`.

A cell looks smaller the further it is from the middle of the picture. So the best middle is the
centre of the smallest hyperbolic circle round the cells. It is found by going again and again
towards the furthest cell, first all the way, then half of it, then a third, and so on. Cells that
lie close together are then magnified. A band or a half-plane is framed to hold them, and is
turned so that the smallest of them is as large as it can be.
"""

from cmath import phase
from collections.abc import Collection
from dataclasses import replace
from math import degrees, radians
from typing import NamedTuple

import numpy as np

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.cautions import caution
from pentagrid.figures.disc.moments import Progress, reach
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import MAX_ZOOM, Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Isometry, Points, images
from pentagrid.geometry.projection import PROJECTIONS, Band, Projection
from pentagrid.geometry.routes import is_near, nearest
from pentagrid.geometry.tiling import Tiling
from pentagrid.picture.views import camera_of, view_of
from pentagrid.scenario.run import ScenarioRun

_ROUNDS = 300
_TURN = 5  # degrees from one rotation that is tried to the next
_MOST_CELLS = 2000  # of more, an even sample finds the middle as well
_FURTHEST = 14.0  # a hyperbolic distance from the middle, past which no projection shows a cell
_GROUP = 6.0  # the hyperbolic distance across cells that one disc shows well
_MARGIN = 1.08
_LEAST_ZOOM = 1.25  # less magnification would cut the rim and gain little
_LEAST_WIDTH = 6  # in thinnest lines, of a cell that can be made out


class _Framing(NamedTuple):
    """A zoom and a crop, and the width of the smallest cell as a part of the crop's."""

    zoom: float
    crop: tuple[float, ...]
    smallest: float


def fitted(run: ScenarioRun, options: Options, width: float, progress: Progress) -> Options:
    """The options with the view and the crop that `options.fit` asks for.

    `width` is that of one picture, in points. The `run` is left at any step.
    """
    cells = acting(run, options.steps, progress) if options.fit is True else set(options.fit)
    if not cells:
        caution("no cell changes at these steps, so --fit leaves the view as it is")
        return options
    sample = sorted(cells)[:: 1 + len(cells) // _MOST_CELLS]
    projection = PROJECTIONS[options.view.projection]
    opening = camera_of(options.view, run.automaton.tiling)
    camera = _centred(opening, sample)
    if camera is None and options.fit is True:
        caution("the cells that change are too far apart for one view, so --fit shows the nearest")
        sample = _nearest_group(opening, sample)
        camera = _centred(opening, sample)
    if camera is None:
        raise PentagridError("--fit: these cells are too far apart for one view")
    if not projection.is_round and "rotation" not in options.given:
        camera = _best_turned(camera, sample, options)
    zoom, crop, smallest = _framing(*_frames(camera, sample), camera.tiling, options)
    if smallest * width < _LEAST_WIDTH * options.line_width:
        cure = "more --width" if isinstance(projection, Band) else "--projection band"
        caution(f"--fit leaves some cells too small to see: try fewer cells or steps, or {cure}")
    view = replace(view_of(camera), zoom=zoom, projection=options.view.projection)
    return replace(options, view=view, crop=crop, fit=())


def acting(run: ScenarioRun, steps: Collection[int], progress: Progress) -> set[Cell]:
    """The cells that differ between the pictures; if none do, those that are about to change."""
    in_order = sorted(set(steps))
    last = in_order[-1]
    return _differing(run, in_order, progress) or _differing(run, [last, last + 1], progress)


def _differing(run: ScenarioRun, steps: list[int], progress: Progress) -> set[Cell]:
    found: set[Cell] = set()
    before = None
    for step in steps:
        reach(run, step, progress, 0, len(steps))
        changes = set(run.changes().items())
        if before is not None:
            found.update(cell for cell, _ in changes ^ before)
        before = changes
    return found


def _centred(camera: Camera, cells: list[Cell]) -> Camera | None:
    """The camera, moved to the centre of the least circle round the cells; None if that is huge."""
    tiling = camera.tiling
    if not all(is_near(cells[0], cell, tiling) for cell in cells):
        return None
    if camera.distance_to(cells[0]) > _FURTHEST:
        camera = Camera.at(cells[0], camera.rotation, tiling=tiling)
    a, b = _frames(camera, cells)
    middle = Isometry()
    for done in range(_ROUNDS):
        seen_a, seen_b = middle.inverse().after(a, b)
        furthest = np.abs(seen_b).argmax()
        way = Isometry(seen_a[furthest], seen_b[furthest]).vector
        middle = (middle @ Isometry.slide(way / (done + 1))).normalised()
    return camera.panned(middle.vector) if abs(way) <= _FURTHEST else None


def _nearest_group(camera: Camera, cells: list[Cell]) -> list[Cell]:
    """The one of the cells that is nearest to the camera, and those of them that lie about it."""
    there = Camera(nearest(cells, camera.cell, tiling=camera.tiling), tiling=camera.tiling)
    return [cell for cell in cells if there.distance_to(cell) <= _GROUP]


def _frames(camera: Camera, cells: list[Cell]) -> tuple[Points, Points]:
    """The coefficients a and b of the isometries from the cells' frames to the disc as seen."""
    frames = [camera.frame_of(cell) for cell in cells]
    return np.array([frame.a for frame in frames]), np.array([frame.b for frame in frames])


def _best_turned(camera: Camera, cells: list[Cell], options: Options) -> Camera:
    """The camera, turned so that the smallest of the cells takes most of the picture's width."""
    a, b = _frames(camera, cells)

    def smallest(angle: float) -> float:
        turned = Isometry.rotation(radians(angle)).after(a, b)
        return _framing(*turned, camera.tiling, options).smallest

    # A far cell must lie exactly on a band's axis, so the angles begin with one that puts it there.
    level = -degrees(phase(camera.frame_of(max(cells, key=camera.distance_to)).vector))
    turns = range(0, 180 if options.view.projection == "band" else 360, _TURN)
    return camera.rotated(max((level + turn for turn in turns), key=smallest))


def _framing(a: Points, b: Points, tiling: Tiling, options: Options) -> _Framing:
    """The frame for some cells, which are given as `_frames` gives them."""
    projection = PROJECTIONS[options.view.projection]
    corners = projection.forward(images(a, b, tiling.shape.vertices)).ravel()
    zoom = options.view.zoom if "zoom" in options.given else _zoom_for(corners, projection)
    crop = _crop_for(zoom * corners + projection.middle, options.crop, projection)
    margins = projection.margin(projection.forward(b / a.conj()))
    least = zoom * tiling.shape.width * float(projection.magnification(margins).min())
    return _Framing(zoom, crop, least / (crop[2] - crop[0]))


def _zoom_for(corners: Points, projection: Projection) -> float:
    """The magnification at which some points of a round picture fill its frame."""
    extent = max(np.abs(corners.real).max(), np.abs(corners.imag).max())
    zoom = 1 / (_MARGIN * float(extent))
    if not projection.is_round or zoom < _LEAST_ZOOM:
        return 1.0
    return min(zoom, MAX_ZOOM)


def _crop_for(
    points: Points, usual: tuple[float, ...], projection: Projection
) -> tuple[float, ...]:
    """A crop that holds some points. A disc keeps the usual one, and a half-plane its shape."""
    if projection.is_round:
        return usual
    left, bottom, right, top = usual
    least = float(points.real.min())
    most = float(points.real.max())
    if isinstance(projection, Band):
        return min(left, _MARGIN * least), bottom, max(right, _MARGIN * most), top
    height = _MARGIN * max((most - least) / 2, float(points.imag.max()) - bottom)
    middle = (least + most) / 2
    return middle - height, bottom, middle + height, bottom + height
