"""From a simulation, a camera and a style to the picture of this moment.

>>> from pentagrid.railway.listed import ListedRailway
>>> from pentagrid.scenario.model import Scenario
>>> scene = Scene(ScenarioRun(Scenario(ListedRailway(painted={0: 1}))))
>>> picture = scene.picture(Camera(), Canvas(1000, 1000, 500), Style(depth=1))
>>> picture.tiles.cells, picture.states.tolist()
([0, 1, 2, 3, 4, 5], [1, 0, 0, 0, 0, 0])
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from pentagrid.automaton.states import WHITE, mix
from pentagrid.geometry.camera import Camera
from pentagrid.picture import cell_annotations, overlays
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Bytes, Drawable, Label, Picture
from pentagrid.picture.locality import Locality
from pentagrid.picture.palettes import UNLISTED_TINT, Colour
from pentagrid.picture.style import Ring, Style, Tint
from pentagrid.picture.tiles import Tiles
from pentagrid.scenario.run import ScenarioRun


class Scene:
    """Makes the pictures of one simulation. Keep it, as it remembers what it can between them.

    A picture costs the cells in sight, whatever the size of the railway. While the camera stays,
    pictures share their `tiles` and the drawables that have not changed, so a painter can tell by
    identity what to draw again.
    """

    def __init__(self, simulation: ScenarioRun) -> None:
        self.simulation = simulation
        self._seen: tuple[Hashable, Tiles, Locality] | None = None
        #: The drawables of this picture and of the one before, by what made them.
        self._made: dict[Hashable, list[Drawable]] = {}
        self._made_before: dict[Hashable, list[Drawable]] = {}

    def picture(self, camera: Camera, canvas: Canvas, style: Style) -> Picture:
        """What the camera sees at the simulation's present step."""
        tiles, locality = self._look(camera, canvas, style.depth)
        palette = style.palette.suited(self.simulation.automaton.states)
        if palette is not style.palette:
            style = replace(style, palette=palette)
        states = locality.states(tiles.slots)
        tints, rings = _tints_and_rings(tiles, locality, style)
        fills = _fills(tiles, locality, style, states, tints)
        self._made_before = self._made
        self._made = {}
        names = self._names(tiles, style, fills)
        drawables = [
            *self._lines_and_arrows(tiles, locality, style, names),
            *self._darts(tiles, locality, style, states, fills),
            *self._annotations(tiles, locality, style, rings, names),
        ]
        return Picture(tiles, states, fills, style.palette, tuple(drawables))

    def tiles(self, camera: Camera, canvas: Canvas, depth: int | None = None) -> Tiles:
        """The cells that `picture` would show."""
        return self._look(camera, canvas, depth)[0]

    def _look(self, camera: Camera, canvas: Canvas, depth: int | None) -> tuple[Tiles, Locality]:
        key = camera, canvas, depth
        if self._seen is None or self._seen[0] != key:
            locality = self._seen[2] if self._seen else None
            tiles = Tiles(camera, canvas, depth, locality.around if locality else None)
            radius = _radius(tiles)
            if locality is None or locality.around is not tiles.around or locality.radius < radius:
                locality = Locality(self.simulation, tiles.around, radius, locality)
            self._seen = key, tiles, locality
            self._made = {}
        return self._seen[1:]

    def _make(
        self, maker: Callable[..., Iterable[Drawable]], tiles: Tiles, *arguments: Hashable
    ) -> list[Drawable]:
        """What `maker` gives: the very same drawables as in the last picture, if it had them."""
        key = maker, arguments
        made = self._made_before.get(key)
        if made is None:
            made = list(maker(tiles, *arguments))
        self._made[key] = made
        return made

    def _names(self, tiles: Tiles, style: Style, fills: Bytes) -> tuple[Label, ...]:
        names: list[Drawable] = []
        for row in _named_rows(tiles, style):
            ink = style.palette.ink_on(_colour(fills, row))
            names += self._make(cell_annotations.name, tiles, row, ink)
        return tuple(name for name in names if isinstance(name, Label))

    def _lines_and_arrows(
        self, tiles: Tiles, locality: Locality, style: Style, names: tuple[Label, ...]
    ) -> Iterator[Drawable]:
        """The tree's branches and the track's arrows, which lie under all else."""
        intent = self.simulation.scenario.intent
        if "sectors" in style.overlays:
            yield from self._make(overlays.tree, tiles, style.palette, names)
        if "track" in style.overlays and intent:
            yield from self._make(overlays.intended_track, tiles, intent, style.palette)
        elif "track" in style.overlays:
            yield from self._make(overlays.track, tiles, locality, style.palette, names)

    def _darts(
        self, tiles: Tiles, locality: Locality, style: Style, states: Bytes, fills: Bytes
    ) -> Iterator[Drawable]:
        kit = self.simulation.scenario.kit
        if not kit or not style.has_darts(kit):
            return
        written_in = {*_named_rows(tiles, style), *(tiles.row(note.cell) for note in style.notes)}
        is_large = tiles.sizes >= 0.6 * tiles.canvas.legible
        rows = np.flatnonzero((states == kit.locomotive) & is_large)
        for row in rows[locality.on_track(tiles.slots[rows])].tolist():
            fill = _colour(fills, row)
            ink = style.palette.ink_on(fill)
            aside = row in written_in
            yield from self._make(
                cell_annotations.locomotive, tiles, row, locality, aside, fill, ink
            )

    def _annotations(
        self,
        tiles: Tiles,
        locality: Locality,
        style: Style,
        rings: list[Ring],
        names: tuple[Label, ...],
    ) -> Iterator[Drawable]:
        """Outlines, arrows and rings, and then all that is written."""
        palette = style.palette
        if "parts" in style.overlays:
            yield from self._make(overlays.outlines, tiles, locality, palette)
        for arrow in style.arrows:
            yield from self._make(cell_annotations.arrow, tiles, arrow)
        for ring in rings:
            yield from self._make(cell_annotations.ring, tiles, ring)
        notes: list[Drawable] = []
        for note in style.notes:
            is_named = tiles.row(note.cell) in _named_rows(tiles, style)
            notes += self._make(cell_annotations.note, tiles, note, palette, is_named)
        written = (*names, *(drawable for drawable in notes if isinstance(drawable, Label)))
        for link in style.links:
            yield from self._make(cell_annotations.link, tiles, link, written)
        yield from names
        if "parts" in style.overlays:
            yield from self._make(overlays.part_names, tiles, locality, palette)
        if style.numbered is not None:
            around = self.simulation.automaton.neighbours(style.numbered)
            yield from self._make(cell_annotations.numbers, tiles, style.numbered, around, palette)
        yield from notes


def _radius(tiles: Tiles) -> int:
    """How far out cells must be known: those drawn and, if that is cheap, their neighbours."""
    drawn = int(tiles.around.template.levels[tiles.slots].max())
    return max(drawn, min(drawn + 2, 9))


def _tints_and_rings(
    tiles: Tiles, locality: Locality, style: Style
) -> tuple[list[Tint], list[Ring]]:
    palette = style.palette
    tints: list[Tint] = []
    rings: list[Ring] = []
    if "unlisted" in style.overlays:
        inner = tiles.around.template.levels[tiles.slots] <= locality.radius - 2
        rows = np.flatnonzero(
            inner & (tiles.sizes >= 3 * tiles.canvas.smallest * tiles.canvas.coarseness)
        )
        for row in rows[locality.unlisted(tiles.slots[rows])]:
            tints.append(Tint(tiles.cell(row), palette.unlisted, UNLISTED_TINT))
            if tiles.canvas.coarseness == 1:
                rings.append(Ring(tiles.cell(row), palette.unlisted, 2.0))
    rings += (Ring(cell, palette.highlight) for cell in style.highlighted)
    if style.numbered is not None:
        rings.append(Ring(style.numbered, palette.accent))
    return [*tints, *style.tints], [*rings, *style.rings]


def _fills(
    tiles: Tiles, locality: Locality, style: Style, states: Bytes, tints: list[Tint]
) -> Bytes:
    palette = style.palette
    white = states == WHITE
    fills: Bytes = np.array(palette.states, np.uint8).take(states, axis=0)
    if "sectors" in style.overlays:
        tones = palette.sector_tones(tiles.tiling.p)
        colours = np.array([palette.states[WHITE], *tones], np.uint8)
        tinted = white & (tiles.sizes >= tiles.canvas.smallest * tiles.canvas.coarseness)
        fills[tinted] = colours[locality.sectors(tiles.slots[tinted])]
    if "track" in style.overlays:
        # Half of all cells are too small for a pale tint to show, and need not be looked up.
        rows = np.flatnonzero(white & (tiles.sizes >= 2 * tiles.canvas.smallest))
        fills[rows[locality.on_track(tiles.slots[rows])]] = palette.track
    for tint in tints:
        row = tiles.row(tint.cell)
        if row is not None:
            fills[row] = mix(_colour(fills, row), tint.colour, tint.amount)
    return fills


def _named_rows(tiles: Tiles, style: Style) -> list[int]:
    if "names" in style.overlays:
        return tiles.wider_than(3 * tiles.canvas.legible * tiles.canvas.coarseness**0.5)
    rows = map(tiles.row, dict.fromkeys(style.labelled))
    return [row for row in rows if row is not None]


def _colour(fills: Bytes, row: int) -> Colour:
    red, green, blue = fills[row].tolist()
    return red, green, blue
