"""The guided run for the player: looked at ten times a second, and kept where something changes."""

from collections.abc import Iterator
from itertools import count, zip_longest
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
from pentagrid.guide.shots import Shot
from pentagrid.picture import glyphs
from pentagrid.picture.style import Note, Style
from pentagrid.picture.views import view_of

_RATE = 10  # looks a second
_LEAP = 3.0  # a camera that goes further from one key to the next has cut
_OUTLINED = 6  # side-steps from the camera within which parts get their outlines


class Key(NamedTuple):
    """A moment of the guided run."""

    time: float
    view: GuidedView


def keys_of(guide: Guide, seconds: float) -> list[Key]:
    """The moments of a guide's first so many seconds. A still stretch keeps only its ends."""
    keys: list[Key] = []
    for tick in count():
        time = tick / _RATE
        view = guide.at(time)
        if view is None:
            last = keys[-1].view
            if last.step != last.shot.last:  # it ended between two looks
                keys.append(Key(time, last._replace(step=last.shot.last)))
            break
        if keys and time > seconds:
            break
        if len(keys) > 1 and view == keys[-1].view == keys[-2].view:
            keys.pop()
        keys.append(Key(time, view))
    return keys


def tour_data(keys: list[Key], style: Style, schematics: list[SchematicShapes]) -> Json:
    """The keys, each of which names its step, shot, view and look by number.

    A look is the `style` with a shot's annotations. The `schematics` frame a shot's part.
    """
    steps = Numbering[int]()
    views = Numbering[tuple[object, ...]]()
    shots: list[Json] = []
    looks: list[Json] = []
    rows = []
    before: GuidedView | None = None
    for (time, view), after in zip_longest(keys, keys[1:]):
        is_new_shot = before is None or view.shot is not before.shot
        if is_new_shot:
            shots.append(_shot(view.shot, schematics))
        if is_new_shot or (before and view.camera.cell != before.camera.cell):
            look = _look(view, view.styled(style))
            if not looks or look != looks[-1]:
                looks.append(look)
        move = _move(view, after.view) if after else None
        seen = views[_view(view.camera)]
        rows.append([time, steps[view.step], len(shots) - 1, seen, len(looks) - 1, move])
        before = view
    return {
        "steps": list(map(hex_of, steps)),
        "views": list(views),
        "shots": shots,
        "looks": looks,
        "keys": rows,
    }


def _shot(shot: Shot, schematics: list[SchematicShapes]) -> Json:
    stop = shot.stop
    return {
        "heading": shot.heading,
        "caption": shot.caption,
        "result": shot.result,
        "notable": not shot.hurries,
        "stop": stop is not None,
        "show": stop.show if stop else "disc",
        "follows": stop is not None and stop.view.follow,
        "frames": [schematic.frame_round(shot.part) for schematic in schematics if shot.part],
    }


def _view(camera: Camera) -> tuple[object, ...]:
    view = view_of(camera)
    offset = tidy(view.offset.real, 6), tidy(view.offset.imag, 6)
    return hex_of(view.centre), view.rotation, view.zoom, *offset


def _move(view: GuidedView, after: GuidedView) -> list[float] | None:
    """The x, y and degrees by which the camera glides from one view to the next; None for a cut."""
    start = view.camera
    goal = after.camera
    if after.dissolve > view.dissolve or not is_near(start.cell, goal.cell, start.tiling):
        return None
    way = start.frame_of(goal.cell) @ goal.transform.inverse()
    if abs(way.vector) >= _LEAP:
        return None
    return [tidy(way.vector.real, 3), tidy(way.vector.imag, 3), tidy(-degrees(way.angle), 3)]


def _look(view: GuidedView, style: Style) -> Json:
    """The overlays and the annotations."""
    outlines = list(_outlines(view, style)) if "parts" in style.overlays else []
    notes = [name for name, _ in outlines] + list(style.notes)
    left_out = {"unlisted"} if view.scenario.lists_only_changes else set()
    return {
        "overlays": sorted(style.overlays - left_out),
        "darts": style.has_darts(view.scenario.railway.kit),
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
