"""What the overlays draw that stays the same for as long as the camera does."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from pentagrid.automaton.deriving.intent import Intent
from pentagrid.geometry.cells import CENTRE, Cell, side_towards, sides
from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.isometry import Isometry, Points
from pentagrid.picture import cell_annotations, glyphs
from pentagrid.picture.description import Drawable, Label, Polygon, Stroke
from pentagrid.picture.intended_paths import ways_on
from pentagrid.picture.locality import Locality
from pentagrid.picture.palettes import Palette
from pentagrid.picture.tiles import Tiles
from pentagrid.railway.parts import Part

_LONGEST_NAME = 28


def tree(tiles: Tiles, palette: Palette, names: tuple[Label, ...]) -> Iterator[Drawable]:
    """A branch from each cell to its father. It stops short of their `names`."""
    hairline = tiles.canvas.hairline
    centre = tiles.row(CENTRE)
    least = cell_annotations.DETAIL * hairline * tiles.canvas.coarseness
    rows = [row for row in tiles.wider_than(least) if row != centre]
    branches = tiles.place(glyphs.branch(tiles.shape, 25 if names else 11), rows)
    covered = _under_names(branches, names, tiles.scale)
    for points, hidden, size in zip(branches, covered, tiles.sizes[rows].tolist(), strict=True):
        shown = points[~hidden]
        if len(shown) > 1:
            yield Stroke(shown, palette.tree, hairline * (1.8 if size > 60 * hairline else 1))


def _under_names(branches: Points, names: tuple[Label, ...], scale: float) -> NDArray[np.bool_]:
    """For each point of each branch, whether the name at either end of the branch covers it."""
    covered = np.zeros(branches.shape, bool)
    if not names:
        return covered
    middles = np.array([label.at for label in names])
    halves = np.array([complex(*label.box) for label in names]) / 2 / scale
    for ends in (branches[:, :1], branches[:, -1:]):
        nearest = np.abs(ends - middles).argmin(axis=1, keepdims=True)
        gaps = branches - middles[nearest]
        half = halves[nearest]
        covered |= (np.abs(gaps.real) < half.real) & (np.abs(gaps.imag) < half.imag)
    return covered


def track(
    tiles: Tiles, locality: Locality, palette: Palette, names: tuple[Label, ...]
) -> Iterator[Drawable]:
    """An arrow for each way across each cell of a track. They give way to the cells' names."""
    middles = np.array([label.at for label in names])
    halves = np.array([complex(*label.box) for label in names]) / 2 / tiles.scale

    def are_clear(shapes: Points) -> NDArray[np.bool_]:
        gaps = shapes[..., None] - middles
        covered = (np.abs(gaps.real) < halves.real) & (np.abs(gaps.imag) < halves.imag)
        return np.asarray(~covered.any(axis=(1, 2)))

    for (entry, leaving, large), found in _ways_across(tiles, locality).items():
        arrows = tiles.place(glyphs.arrow(entry, leaving, 12 if large else 4), found)
        if names:
            clear = are_clear(arrows)
            short = tiles.place(glyphs.short_arrow(leaving), np.array(found)[~clear])
            yield from (Polygon(points, palette.arrow) for points in short[are_clear(short)])
            arrows = arrows[clear]
        yield from (Polygon(points, palette.arrow) for points in arrows)


def _ways_across(tiles: Tiles, locality: Locality) -> dict[tuple[int | None, int, bool], list[int]]:
    """The rows of track cells by their arrow: its entry side, its exit, and whether it is large."""
    least = cell_annotations.DETAIL * tiles.canvas.hairline * tiles.canvas.coarseness
    # A cell's predecessor may be a third of its size, and still gives the arrow its bend.
    wide = np.flatnonzero(tiles.sizes >= least / 3)
    rows = {tiles.cell(row): row for row in wide[locality.on_track(tiles.slots[wide])].tolist()}
    onward: dict[Cell, list[Cell]] = {}
    before: dict[Cell, list[Cell]] = {}
    for cell in rows:
        onward[cell] = [after for after in locality.onward(cell) if after in sides(cell)]
        for after in onward[cell]:
            before.setdefault(after, []).append(cell)
    alike: dict[tuple[int | None, int, bool], list[int]] = {}
    for cell, row in rows.items():
        size = tiles.sizes.item(row)
        if size < least:
            continue
        large = size > 80 * tiles.canvas.hairline
        for after in onward[cell]:
            entries = [side_towards(cell, one) for one in before.get(cell, ()) if one != after]
            for entry in entries or (None,):
                alike.setdefault((entry, side_towards(cell, after), large), []).append(row)
    return alike


def intended_track(tiles: Tiles, intent: Intent, palette: Palette) -> Iterator[Drawable]:
    """An arrow from each cell of an intended run's path to the next, clear of their middles."""
    ways = ways_on(intent)
    least = cell_annotations.DETAIL * tiles.canvas.hairline * tiles.canvas.coarseness
    for row in tiles.wider_than(least):
        for after in ways.get(tiles.cell(row), ()):
            start = np.array(tiles.frame(row).centre)
            end = np.array(tiles.camera.point_of(after))
            spine = tiles.project(geodesics(start, end, 16)[4:13])
            neck = spine[-3]
            barb = 0.55j * (spine[-1] - neck)
            shaft = spine[:-2]
            across = 0.3j * np.gradient(shaft)
            head = [neck + barb, spine[-1], neck - barb]
            outline = np.concatenate([shaft + across, head, (shaft - across)[::-1]])
            yield Polygon(outline, palette.arrow)


def parts_seen(tiles: Tiles, locality: Locality) -> list[tuple[Part, list[int]]]:
    """The parts with a track cell that can be made out, and those cells' rows, largest first."""
    owners = locality.index.owners
    found: dict[int, tuple[Part, list[int]]] = {}
    for row in tiles.wider_than(tiles.canvas.legible * tiles.canvas.coarseness):
        part = owners.get(tiles.cell(row))
        if part:
            found.setdefault(id(part), (part, []))[1].append(row)
    return list(found.values())


def outlines(tiles: Tiles, locality: Locality, palette: Palette) -> Iterator[Drawable]:
    """A line round each part."""
    for part, rows in parts_seen(tiles, locality):
        turn = Isometry.rotation(2 * np.pi / 5 * part.placement.rotation)
        frame = tiles.camera.frame_of(part.placement.cell) @ turn
        large = tiles.sizes[rows[0]] > 40 * tiles.canvas.hairline
        width = tiles.canvas.hairline * (2.5 if large else 1.5)
        points = tiles.project(frame @ glyphs.hull(part.kind))
        # Most of the points crowd together at the rim: keep one to a hairline.
        along = np.abs(np.diff(points, prepend=points[0])).cumsum() * tiles.scale
        _, kept = np.unique(
            along // (tiles.canvas.hairline * tiles.canvas.coarseness**2), return_index=True
        )
        yield Stroke(points[kept], palette.part, width, closed=True)


def part_names(tiles: Tiles, locality: Locality, palette: Palette) -> Iterator[Drawable]:
    """Each part's name on the nearest of its cells where it covers no other, if there is one."""
    canvas = tiles.canvas
    scale = tiles.scale
    right = canvas.width / 2
    top = canvas.height / 2
    free: shapely.geometry.base.BaseGeometry = shapely.box(-right, -top, right, top)
    for part, rows in parts_seen(tiles, locality):
        text = part.name
        if len(text) > _LONGEST_NAME:
            text = "…" + text[1 - _LONGEST_NAME :]
        # The part's own centre comes first, so that the name does not hop about during a drag.
        home = tiles.row(part.placement.cell)
        places = rows[:4] if home is None else [home, *rows[:4]]
        for row in places:
            width = float(tiles.sizes[row])
            if width < 3 * canvas.legible:
                continue
            size = min(canvas.legible + 0.025 * width, 1.8 * canvas.legible)
            # Above the cell's middle, which is kept for its name.
            at = complex(tiles.centres[row]) + 1j * max(0.17 * width, 1.4 * size) / scale
            label = Label(text, at, size, palette.ink_on(palette.part), palette.part)
            x = at.real * scale
            y = at.imag * scale
            across, up = label.box
            box = shapely.box(x - across / 2, y - up / 2, x + across / 2, y + up / 2)
            if free.contains(box):
                free = free.difference(box)
                yield label
                break
