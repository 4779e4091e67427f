"""Marks on single cells: rings, arrows, names, notes and the numbers of the ten neighbours."""

from collections.abc import Iterator
from functools import lru_cache

from pentagrid.geometry.cells import Cell, neighbours, short_name, side_towards
from pentagrid.geometry.pentagon import outline
from pentagrid.picture import glyphs
from pentagrid.picture.description import CHARACTER, Label, Mark, Shape, Stroke
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.picture.style import Arrow, Note, Ring
from pentagrid.picture.tiles import Tiles

#: Arrows and branches are left out of cells narrower than so many hairlines.
DETAIL = 16

# Spelling a deep cell costs the square of its digits, and the same names are asked for each frame.
_name = lru_cache(maxsize=512)(short_name)


def ring(tiles: Tiles, mark: Ring) -> Iterator[Mark]:
    """A line round a cell, thinner on a small one so that its colour still shows."""
    if (row := tiles.row(mark.cell)) is not None:
        hairline, size = tiles.canvas.hairline, float(tiles.sizes[row])
        width = max(hairline, min(mark.weight * hairline, size / 12))
        pieces = 16 if size > 60 * hairline else 4
        yield Stroke(tiles.frame(row) @ outline(pieces), mark.colour, width, closed=True)


def arrow(tiles: Tiles, mark: Arrow) -> Iterator[Mark]:
    """An arrow across a cell."""
    row = tiles.row(mark.cell)
    if row is not None and (size := tiles.sizes[row] / tiles.canvas.hairline) >= DETAIL:
        entry = None if mark.before is None else side_towards(mark.cell, mark.before)
        glyph = glyphs.arrow(entry, side_towards(mark.cell, mark.after), 12 if size > 80 else 4)
        yield Shape(tiles.frame(row) @ glyph, mark.colour)


def note(tiles: Tiles, mark: Note, palette: Palette) -> Iterator[Mark]:
    """A note, which keeps a legible size as long as its cell can be made out."""
    row, legible = tiles.row(mark.cell), tiles.canvas.legible
    if row is not None and tiles.sizes[row] >= legible:
        size = min(max(0.16 * float(tiles.sizes[row]), 1.2 * legible), 1.7 * legible)
        at = complex(tiles.centres[row])
        yield Label(mark.text, at, size, palette.ink_on(mark.colour), mark.colour)


def name(tiles: Tiles, row: int, colour: Colour) -> Iterator[Mark]:
    """A cell's name, if it can be both legible and inside the cell."""
    width, legible = float(tiles.sizes[row]), tiles.canvas.legible
    text = _name(tiles.cell(row))
    size = min(0.72 * width / (CHARACTER * len(text)), 0.07 * width + 0.85 * legible, 5 * legible)
    if size >= legible:
        yield Label(text, complex(tiles.centres[row]), size, colour)


def numbers(tiles: Tiles, cell: Cell, palette: Palette) -> Iterator[Mark]:
    """1 to 10 on a cell's neighbours: next to it if there is room, else in their middles."""
    if (own := tiles.row(cell)) is None:
        return
    legible = tiles.canvas.legible
    near = tiles.frame(own) @ glyphs.beside()
    for number, other in enumerate(neighbours(cell), 1):
        row = tiles.row(other)
        if row is not None and (width := float(tiles.sizes[row])) >= 1.5 * legible:
            at = near[number - 1] if width > 6 * legible else tiles.centres[row]
            size = min(0.04 * width + legible, 1.7 * legible)
            yield Label(
                str(number), complex(at), size, palette.ink_on(palette.accent), palette.accent
            )


def bearing(tiles: Tiles, cell: Cell) -> complex | None:
    """Where to point from, at the edge of what is seen, to a cell out of sight; else None."""
    canvas, row = tiles.canvas, tiles.row(cell)
    point = tiles.camera.point_of(cell) if row is None else complex(tiles.centres[row])
    if not point:
        return None
    heading = point / abs(point)
    edge = min(
        canvas.width / 2 / max(abs(heading.real), 1e-9),
        canvas.height / 2 / max(abs(heading.imag), 1e-9),
    )
    if row is not None and tiles.sizes[row] >= canvas.legible and abs(point) * tiles.scale < edge:
        return None
    room = min(edge - 1.3 * pointer_radius(tiles), tiles.scale)
    return heading * (room / tiles.scale) if room > 2 * pointer_radius(tiles) else None


def pointer_radius(tiles: Tiles) -> float:
    """The radius of a pointer, in device units."""
    return 1.5 * tiles.canvas.legible


def pointer(tiles: Tiles, at: complex, palette: Palette) -> Iterator[Mark]:
    """A badge in the locomotive's colour that points outwards."""
    badge, dart = glyphs.pointer()
    unit = at / abs(at) * pointer_radius(tiles) / tiles.scale
    white, _, red = palette.states
    yield Shape(at + unit * badge, white)
    yield Shape(at + 0.87 * unit * badge, red)
    yield Shape(at + 0.87 * unit * dart, white)
