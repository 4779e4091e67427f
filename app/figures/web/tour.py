"""The guided run for the player: looked at ten times a second, and kept where something changes."""

from collections.abc import Iterator
from itertools import count
from math import degrees
from typing import NamedTuple

import numpy as np

from pentagrid.figures.web.json_values import Json, Numbering, css, hex_of, pairs, tidy
from pentagrid.figures.web.schematic import SchematicShapes
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.routes import is_near
from pentagrid.guide.director import Guide, GuidedView
from pentagrid.picture import glyphs
from pentagrid.picture.style import Note, Style
from pentagrid.picture.views import view_of

_RATE = 10
_LEAP = 3.0  # a camera that goes further from one key to the next has cut
_OUTLINED = 6  # side-steps from the camera within which parts get their outlines


class Key(NamedTuple):
    """A moment of the guided run."""

    time: float
    view: GuidedView


def keys_of(guide: Guide, seconds: float) -> list[Key]:
    """The first and the last moment of each stretch in which nothing changes."""
    keys: list[Key] = []
    for tick in count():
        view = guide.at(tick / _RATE)
        if not view or (keys and tick > seconds * _RATE):
            break
        if len(keys) > 1 and view == keys[-1].view == keys[-2].view:
            keys.pop()
        keys.append(Key(tick / _RATE, view))
    if not view and (last := keys[-1]).view.step != last.view.shot.last:
        keys.append(Key(tick / _RATE, last.view._replace(step=last.view.shot.last)))
    return keys


def tour_data(keys: list[Key], style: Style, shapes: SchematicShapes | None) -> Json:
    """Each key names its step, shot, view and look, and the way to the next."""
    steps = Numbering[int]()
    views = Numbering[tuple[object, ...]]()
    shots: list[Json] = []
    looks: list[Json] = []
    rows = []
    before = None
    for (time, view), after in zip(keys, [*keys[1:], None], strict=True):
        if not before or (shot := view.shot) is not before.shot:
            shot = view.shot
            marked = shapes.frame_round(shot.part) if shapes and shot.part else []
            words = {"heading": shot.heading, "caption": shot.caption, "shapes": marked}
            shots.append(words | {"notable": not shot.hurries, "stop": bool(shot.stop)})
        if not before or shot is not before.shot or view.camera.cell != before.camera.cell:
            look = _look(view, view.styled(style))
            looks += [look] * (look not in looks[-1:])
        seen = view_of(view.camera)
        place = hex_of(seen.centre), seen.rotation, seen.zoom, *pairs(np.array([seen.offset]), 6)
        cuts = not after or after.view.dissolve > view.dissolve
        move = None if cuts or not after else _move(view.camera, after.view.camera)
        rows.append([time, steps[view.step], len(shots) - 1, views[place], len(looks) - 1, move])
        before = view
    tables = {"steps": list(map(hex_of, steps)), "views": list(views)}
    return tables | {"shots": shots, "looks": looks, "keys": rows}


def _move(start: Camera, goal: Camera) -> list[float] | None:
    if not is_near(start.cell, goal.cell, start.tiling):
        return None
    way = start.frame_of(goal.cell) @ goal.transform.inverse()
    numbers = way.vector.real, way.vector.imag, -degrees(way.angle)
    return [tidy(number, 3) for number in numbers] if abs(way.vector) < _LEAP else None


def _look(view: GuidedView, style: Style) -> Json:
    outlines = list(_outlines(view, style)) if "parts" in style.overlays else []
    notes = [*(note for note, _ in outlines), *style.notes]
    return {
        "overlays": sorted(style.overlays),
        "rings": [(hex_of(ring.cell), css(ring.colour), ring.weight) for ring in style.rings],
        "notes": [(hex_of(note.cell), note.text, css(note.colour)) for note in notes],
        "links": [(hex_of(link.start), hex_of(link.end), css(link.colour)) for link in style.links],
        "outlines": [(hex_of(note.cell), outline) for note, outline in outlines],
        "numbered": None if style.numbered is None else hex_of(style.numbered),
    }


def _outlines(view: GuidedView, style: Style) -> Iterator[tuple[Note, Json]]:
    """The name of each part nearby, and its outline in the frame of that name's cell."""
    camera = view.camera
    for part in view.scenario.railway.near(camera.cell, _OUTLINED).parts:
        cell: Cell = part.placement.cell
        if camera.distance_to(cell) < _OUTLINED:
            turn = Isometry.rotation(2 * np.pi / 5 * part.placement.rotation)
            outline = pairs((turn @ glyphs.hull(part.kind))[::2], 3)
            yield Note(cell, part.name, style.palette.part), outline
