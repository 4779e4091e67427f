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

from pentagrid.automaton.states import RED, WHITE, mix
from pentagrid.geometry.camera import Camera
from pentagrid.picture import cell_annotations as drawables
from pentagrid.picture import overlays
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Bytes, Drawable, Label, Picture
from pentagrid.picture.locality import Locality
from pentagrid.picture.palettes import UNLISTED_TINT, Colour
from pentagrid.picture.style import Ring, Style, Tint
from pentagrid.picture.tiles import Tiles
from pentagrid.scenario.run import ScenarioRun


class Scene:
    """Keep one for as long as the simulation: it remembers what it can from picture to picture.

    A picture costs the cells in sight, whatever the size of the railway. While the camera stays,
    pictures share their `tiles` and the drawables that have not changed, so a painter can tell by
    identity what to draw again.
    """

    def __init__(self, simulation: ScenarioRun) -> None:
        self.simulation = simulation
        self._seen: tuple[Hashable, Tiles, Locality] | None = None
        self._kept: dict[Hashable, list[Drawable]] = {}

    def picture(self, camera: Camera, canvas: Canvas, style: Style) -> Picture:
        """What the camera sees at the simulation's present step."""
        tiles, locality = self._look(camera, canvas, style.depth)
        style = replace(style, palette=style.palette.suited(self.simulation.automaton.states))
        states = locality.states(tiles.slots)
        tints, rings = _tints_and_rings(tiles, locality, style)
        fills = _fills(tiles, locality, style, states, tints)
        drawn = tuple(self._drawables(tiles, locality, style, states, fills, rings))
        return Picture(tiles, states, fills, style.palette, drawn)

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
            self._kept = {}
        return self._seen[1:]

    def _drawables(
        self,
        tiles: Tiles,
        locality: Locality,
        style: Style,
        states: Bytes,
        fills: Bytes,
        rings: list[Ring],
    ) -> Iterator[Drawable]:
        earlier = self._kept
        self._kept = {}
        palette = style.palette
        shown = style.overlays

        def kept(make: Callable[..., Iterable[Drawable]], *arguments: Hashable) -> list[Drawable]:
            key = make, arguments
            found = self._kept[key] = (
                earlier[key] if key in earlier else list(make(tiles, *arguments))
            )
            return found

        named = _named_rows(tiles, style)
        names = [
            label
            for row in named
            for label in kept(drawables.name, row, palette.ink_on(_colour(fills, row)))
            if isinstance(label, Label)
        ]
        if "sectors" in shown:
            yield from kept(overlays.tree, palette, "names" in shown)
        if "track" in shown:
            yield from kept(overlays.track, locality, palette, tuple(names))
        if "locomotives" in shown and self.simulation.scenario.has_railway:
            written = {*named, *(tiles.row(note.cell) for note in style.notes)}
            rows = np.flatnonzero((states == RED) & (tiles.sizes >= 0.6 * tiles.canvas.legible))
            for row in rows[locality.on_track(tiles.slots[rows])].tolist():
                fill = _colour(fills, row)
                aside = row in written
                yield from kept(
                    drawables.locomotive, row, locality, aside, fill, palette.ink_on(fill)
                )
        if "parts" in shown:
            yield from kept(overlays.outlines, locality, palette)
        for arrow in style.arrows:
            yield from kept(drawables.arrow, arrow)
        for ring in rings:
            yield from kept(drawables.ring, ring)
        notes = [
            drawable
            for note in style.notes
            for drawable in kept(drawables.note, note, palette, tiles.row(note.cell) in named)
        ]
        for link in style.links:
            written_on = (*names, *(drawable for drawable in notes if isinstance(drawable, Label)))
            yield from kept(drawables.link, link, written_on)
        yield from names
        if "parts" in shown:
            yield from kept(overlays.part_names, locality, palette)
        if style.numbered is not None:
            around = self.simulation.automaton.neighbours(style.numbered)
            yield from kept(drawables.numbers, style.numbered, around, palette)
        yield from notes


def _radius(tiles: Tiles) -> int:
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
    fills: Bytes = np.array(palette.states, np.uint8)[states]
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
    return [row for cell in dict.fromkeys(style.labelled) if (row := tiles.row(cell)) is not None]


def _colour(fills: Bytes, row: int) -> Colour:
    red, green, blue = fills[row].tolist()
    return red, green, blue
