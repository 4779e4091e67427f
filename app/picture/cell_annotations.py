"""Annotations on single cells: rings, arrows, names, notes and the numbers of the neighbours."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from pentagrid.geometry.cells import Cell, side_towards, sides
from pentagrid.geometry.geodesics import halfway
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.picture import glyphs
from pentagrid.picture.description import CHARACTER, Drawable, Label, Polygon, Stroke
from pentagrid.picture.locality import Locality
from pentagrid.picture.palettes import PAPER, Colour, Palette
from pentagrid.picture.style import Arrow, ArrowBetween, Note, Ring
from pentagrid.picture.tiles import Tiles
from pentagrid.text.wrapping import wrapped

#: Arrows and branches are left out of cells narrower than so many hairlines.
DETAIL = 16


@lru_cache(maxsize=512)
def _name(tiling: Tiling, cell: Cell) -> str:
    """Spelling a deep cell costs the square of its digits, and each frame asks for the same."""
    return tiling.short_name(cell)


def ring(tiles: Tiles, annotation: Ring) -> Iterator[Drawable]:
    """A line round a cell, thinner on a small one so that its colour still shows."""
    row = tiles.row(annotation.cell)
    if row is not None:
        hairline = tiles.canvas.hairline
        size = float(tiles.sizes[row])
        width = max(hairline, min(annotation.weight * hairline, size / 12))
        pieces = 16 if size > 60 * hairline or tiles.tiling is not PENTAGRID else 4
        yield Stroke(
            tiles.place_in(row, tiles.shape.outline(pieces)), annotation.colour, width, True
        )


def arrow(tiles: Tiles, annotation: Arrow) -> Iterator[Drawable]:
    """An arrow across a cell."""
    row = tiles.row(annotation.cell)
    if row is None:
        return
    size = tiles.sizes[row] / tiles.canvas.hairline
    if size >= DETAIL:
        entry = (
            None if annotation.before is None else side_towards(annotation.cell, annotation.before)
        )
        glyph = glyphs.arrow(
            entry, side_towards(annotation.cell, annotation.after), 12 if size > 80 else 4
        )
        yield Polygon(tiles.place_in(row, glyph), annotation.colour)


def link(
    tiles: Tiles, annotation: ArrowBetween, written: tuple[Label, ...] = ()
) -> Iterator[Drawable]:
    """An arrow between two cells, one perhaps out of sight, short of their middles and text."""
    rows = tiles.row(annotation.start), tiles.row(annotation.end)
    if rows == (None, None) or annotation.start == annotation.end:
        return
    points = 0.999999 * np.array([tiles.camera.point_of(cell) for cell in annotation[:2]])
    for _ in range(5):
        points = np.insert(points, np.arange(1, len(points)), halfway(points[:-1], points[1:]))
    points = tiles.project(points)
    along = np.abs(np.diff(points, prepend=points[0])).cumsum() * tiles.scale
    # How much is left off at each end.
    first, last = (0.0 if row is None else 0.17 * float(tiles.sizes[row]) for row in rows)
    free = np.ones(len(points), bool)
    for label in written:
        off = 2 * tiles.scale * (points - label.at)
        wide, high = label.box
        free &= (abs(off.real) > wide) | (abs(off.imag) > high)
    if free.sum() > 4:  # or else too little of it would be left
        first = max(first, along[free][0])
        last = max(last, along[-1] - along[free][-1])
    length = along[-1] - first - last
    if length <= 0:
        return
    head = min(1.9 * tiles.canvas.legible, 0.6 * length)
    places = first + np.append(np.linspace(0, length - head, 24), length)
    points = np.interp(places, along, points)
    barb = 0.45j * (points[-1] - points[-2])
    tip = np.array([points[-1], points[-2] + barb, points[-2] - barb])
    # A pale edge, so that it shows on cells of any colour.
    yield Stroke(points[:-1], PAPER, 0.36 * head)
    yield Stroke(tip, PAPER, 0.16 * head, closed=True)
    yield Stroke(points[:-1], annotation.colour, 0.2 * head)
    yield Polygon(tip, annotation.colour)


def locomotive(
    tiles: Tiles, row: int, locality: Locality, aside: bool, fill: Colour, ink: Colour
) -> Iterator[Drawable]:
    """A dart that points the way on, over the track's arrow."""
    cell = tiles.cell(row)
    exits = [side for side, other in enumerate(sides(cell)) if other in locality.onward(cell)]
    entries = [side for side, other in enumerate(sides(cell)) if cell in locality.onward(other)]
    patch = glyphs.over_arrows(tuple(entries), tuple(exits))
    dart = glyphs.locomotive(min(entries, default=0), set(exits), aside)
    frame = tiles.frame(row)
    yield Polygon(tiles.project(frame @ patch), fill)
    yield Polygon(tiles.project(frame @ dart), ink)


def note(
    tiles: Tiles, annotation: Note, palette: Palette, aside: bool = False
) -> Iterator[Drawable]:
    """A note's lines, legible as long as its cell can be made out. `aside` is below its name."""
    row = tiles.row(annotation.cell)
    canvas = tiles.canvas
    legible = tiles.canvas.legible
    if row is None or tiles.sizes[row] < legible:
        return
    width = float(tiles.sizes[row])
    size = min(max(0.16 * width, 1.2 * legible), 1.7 * legible)
    ink = palette.ink_on(annotation.colour)
    lines = wrapped(annotation.text, max(16, 0.8 * width / (CHARACTER * size)), len)
    wide, high = max(Label(line, 0j, size, ink).box for line in lines)
    pitch = 1.3 * size
    tall = high + 1.3 * size * (len(lines) - 1)
    at = complex(tiles.interiors[0][row]) * tiles.scale
    if abs(at.real) < canvas.width / 2 and abs(at.imag) < canvas.height / 2:
        if aside:
            at -= 1j * (tall / 2 + 0.04 * width + 0.6 * legible)
        # The whole note is kept on the canvas.
        x = max(0, canvas.width - wide - 2) / 2
        y = max(0, canvas.height - tall - 2) / 2
        at = complex(min(max(at.real, -x), x), min(max(at.imag, -y), y))
    backing = annotation.colour if len(lines) == 1 else None
    if not backing:
        corners = np.array([1 + 1j, 1j - 1, -1 - 1j, 1 - 1j]).repeat(6)
        middles = corners.real * (wide - size) / 2 + 0.5j * corners.imag * (tall - size)
        bends = np.exp(0.5j * np.pi * (np.arange(4)[:, None] + np.linspace(0, 1, 6))).ravel()
        yield Polygon((at + middles + size / 2 * bends) / tiles.scale, annotation.colour)
    for k, line in enumerate(lines):
        place = at + 1j * pitch * ((len(lines) - 1) / 2 - k)
        yield Label(line, place / tiles.scale, size, ink, backing)


def name(tiles: Tiles, row: int, colour: Colour) -> Iterator[Drawable]:
    """A cell's name, if it can be both legible and inside the cell."""
    middles, widths = tiles.interiors
    legible = tiles.canvas.legible
    width = float(widths[row])
    text = _name(tiles.tiling, tiles.cell(row))
    size = min(0.72 * width / (CHARACTER * len(text)), 0.07 * width + 0.85 * legible, 5 * legible)
    if size >= legible:
        # Each size of each glyph is set once, and a moving picture would ask for them all.
        if tiles.canvas.coarseness > 1:
            size -= (size - legible) % 3
        yield Label(text, complex(middles[row]), size, colour)


def numbers(
    tiles: Tiles, cell: Cell, around: tuple[Cell, ...], palette: Palette
) -> Iterator[Drawable]:
    """Numbers on a cell's neighbours: next to it if there is room, else in their middles."""
    own = tiles.row(cell)
    if own is None:
        return
    middles, widths = tiles.interiors
    legible = tiles.canvas.legible
    near = tiles.place_in(own, glyphs.beside()) if tiles.tiling is PENTAGRID else None
    for place, other in enumerate(around):
        row = tiles.row(other)
        if row is not None and widths[row] >= 1.5 * legible:
            width = float(widths[row])
            at = near[place] if near is not None and width > 6 * legible else middles[row]
            size = min(0.04 * width + legible, 1.7 * legible)
            ink = palette.ink_on(palette.accent)
            yield Label(str(place + 1), complex(at), size, ink, palette.accent)


def bearing(tiles: Tiles, cell: Cell) -> complex | None:
    """Where to point from, at the edge of what is seen, to a cell out of sight; else None."""
    canvas = tiles.canvas
    row = tiles.row(cell)
    point = complex(tiles.project(np.array(0.999999 * tiles.camera.point_of(cell))))
    if not point:
        return None
    heading = point / abs(point)
    edge = min(
        canvas.width / 2 / max(abs(heading.real), 1e-9),
        canvas.height / 2 / max(abs(heading.imag), 1e-9),
    )
    if row is not None and tiles.sizes[row] >= canvas.legible and abs(point) * tiles.scale < edge:
        return None
    rim = 1.0 if canvas.projection.is_round else abs(point)
    room = min(edge - 1.3 * pointer_radius(tiles), rim * tiles.scale)
    return heading * (room / tiles.scale) if room > 2 * pointer_radius(tiles) else None


def pointer_radius(tiles: Tiles) -> float:
    """The radius of a pointer, in device units."""
    return 1.5 * tiles.canvas.legible


def pointer(tiles: Tiles, at: complex, palette: Palette) -> Iterator[Drawable]:
    """A badge in the locomotive's colour that points outwards."""
    badge, dart = glyphs.pointer()
    unit = at / abs(at) * pointer_radius(tiles) / tiles.scale
    yield Polygon(at + unit * badge, PAPER)
    yield Polygon(at + 0.87 * unit * badge, palette.states[-1])
    yield Polygon(at + 0.87 * unit * dart, PAPER)
