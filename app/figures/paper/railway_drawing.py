"""A diagram of the railway model, drawn flat or bent round a centre.

A diagram's plan has straight tracks. Bent, each vertical becomes a ray and each horizontal an arc.
Corners are rounded only after that, and symbols and names are set upright at their new places, so
that neither is distorted. Lengths are those of the plan, with y down.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from pentagrid.automaton.states import mix
from pentagrid.figures.disc.diagram import set_on_page
from pentagrid.figures.drawing.page import Page, as_pairs
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.railway_model import Diagram, ModelNode, ModelTrack, Travel
from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import PAPER
from pentagrid.scenario import catalogue
from pentagrid.schematic import symbols
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import TEXT, Caption, Symbol, distances_along, stretch_of, text_width
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.text.reading import read_text

_FLAT_CORNER = 14  # how far before a corner a track begins to turn
_BENT_CORNER = 9
_HEADING = 24  # the height of a picture's heading
_GUTTER = 40  # between pictures side by side
_PROGRAM = 160  # the width of the column that holds a program
_UNITS = 12  # shown of a register
_CIRCLE: Points = np.exp(2j * np.pi * np.arange(240) / 240)


def page_of(diagram: Diagram, options: Options) -> Page:
    """A picture for each of the diagram's runs, or else one, over a key to the symbols."""
    inks = Inks.on_paper(options.style.palette)
    drawing = _Drawing(diagram, inks)
    runs = diagram.runs or [["", ""]]
    heading_height = _HEADING if runs[0][0] else 0
    pitch = drawing.size + complex(_GUTTER, heading_height)
    layers: list[tuple[complex, Iterable[Drawn]]] = []
    for place, (heading, entries) in enumerate(runs):
        row, column = divmod(place, diagram.columns)
        corner = complex(column * pitch.real, row * pitch.imag)
        if heading:
            layers.append((corner, [DrawnText(Caption(heading, 2 + 16j, "left"), TEXT, inks.ink)]))
        layers.append(
            (corner + 1j * heading_height, drawing.drawables(*_last_run(diagram, entries)))
        )
    width = diagram.columns * pitch.real - _GUTTER
    height = len(runs) // diagram.columns * pitch.imag
    if diagram.program:
        layers.append((width, _listing(diagram.program, inks)))
        width += _PROGRAM
    key_height, key = symbols.key(_unnamed_kinds(diagram), width, -8, inks)
    layers.append((1j * height, key))

    scale = options.width / width
    page = Page(options.width, (height + key_height) * scale)
    all_text = replace(options, text_size=0)
    for corner, drawn in layers:
        top_left = 1j * page.height + scale * corner.conjugate()
        page = page.with_items(set_on_page(drawn, top_left, scale, all_text))
    return page


def _last_run(diagram: Diagram, entries: str) -> tuple[dict[str, int], list[Travel]]:
    """Run a locomotive from each entry. Gives the states that the last one finds, and its way."""
    states = diagram.states()
    before = states.copy()
    way: list[Travel] = []
    for entry in entries.split():
        before = states.copy()
        way = diagram.run(entry, states)
    return before, way


def _unnamed_kinds(diagram: Diagram) -> list[str]:
    """The kinds that need a key: those that are not boxes, and that no note names."""
    named = {note.replace(" ", "-") for _, note in diagram.notes}
    kinds = (node.kind for node in diagram.nodes.values() if not node.size)
    return [kind for kind in dict.fromkeys(kinds) if kind not in named]


def _listing(name: str, inks: Inks) -> Iterator[Drawn]:
    """The instructions of a bundled program, with their labels in a column of their own."""
    lines = read_text(catalogue.files()[name]).splitlines()
    instructions = [line for line in lines if line and not line.startswith(("#", "set "))]
    for number, line in enumerate(instructions):
        label, colon, instruction = line.rpartition(":")
        level = 1j * (18 + 1.7 * TEXT * number)
        if label:
            yield DrawnText(Caption(label + colon, level + 50, "right"), TEXT, inks.accent)
        yield DrawnText(Caption(instruction.strip(), level + 55, "left"), TEXT, inks.ink)


class _Drawing:
    """Draws one diagram, in a rectangle of `size`."""

    def __init__(self, diagram: Diagram, inks: Inks) -> None:
        self._diagram = diagram
        self._bending = diagram.bending
        self._inks = inks
        self.size = diagram.bending.diameter * (1 + 1j) if diagram.bending else diagram.size

    def drawables(self, states: Mapping[str, int], way: Sequence[Travel]) -> Iterator[Drawn]:
        """The diagram with its nodes in these states, and a locomotive's way shaded."""
        diagram = self._diagram
        yield from self._ground()
        for track, is_double in way:
            shade = mix(PAPER, self._inks.red, 0.5 if is_double else 0.22)
            yield Stroke(self._course(track), shade, 8)
        yield from self._rails(states)
        one_way = [track for track in diagram.tracks if not track.two_way]
        for track in dict.fromkeys([*one_way, *(travel.track for travel in way)]):
            yield from self._arrows(track)
        for name, node in diagram.nodes.items():
            yield from self._node(name, node._replace(state=states[name]))
        yield from self._names()

    # From the plan to the drawing.

    def _place(self, points: Points) -> Points:
        """Where points of the plan are drawn."""
        if not self._bending:
            return points
        plan = self._diagram.size
        left, right = np.radians(self._bending.angles)
        top, bottom = self._bending.radii
        angles = left + (right - left) * points.real / plan.real
        radii = top + (bottom - top) * points.imag / plan.imag
        return np.asarray(self.size / 2 + self.size.real / 2 * radii * np.exp(-1j * angles))

    def _point(self, point: complex) -> complex:
        return complex(self._place(np.array(point)))

    def _heading(self, start: complex, towards: complex) -> complex:
        """The direction in which a straight of the plan is drawn at its start."""
        step = self._point(start + (towards - start) / 1000) - self._point(start)
        return step / abs(step)

    def _line(self, corners: Iterable[complex]) -> Points:
        """Straight lines of the plan as they are drawn, with sharp corners."""
        pieces = []
        for start, stop in pairwise(corners):
            is_arc = self._bending and start.real != stop.real
            count = 2 + int(abs(stop - start)) if is_arc else 2
            pieces.append(self._place(np.linspace(start, stop, count, dtype=complex)))
        return np.concatenate(pieces)

    def _course(self, track: ModelTrack) -> Points:
        """A track as it is drawn, with round corners."""
        straights = [self._line(ends) for ends in pairwise(track.corners)]
        return _with_round_corners(straights, _BENT_CORNER if self._bending else _FLAT_CORNER)

    # What is drawn, from the back to the front.

    def _ground(self) -> Iterator[Drawn]:
        """Behind a bent diagram: the disc's rim, the whole rays and circles, or a broad ring."""
        ground = self._bending.ground if self._bending else ()
        centre = self.size / 2
        radius = centre.real - 1
        faint = self._inks.shade(0.14)
        straights = [ends for track in self._diagram.tracks for ends in pairwise(track.corners)]
        on_arcs = {start.imag: start for start, stop in straights if start.imag == stop.imag}
        on_rays = {start.real: start for start, stop in straights if start.real == stop.real}
        for point in on_arcs.values():
            circle = centre + abs(self._point(point) - centre) * _CIRCLE
            if "guides" in ground:
                yield Stroke(circle, faint, 0.6, closed=True)
            if "ring" in ground:
                yield Stroke(circle, self._inks.shade(0.07), 30, closed=True)
        if "guides" in ground:
            for point in on_rays.values():
                outwards = self._point(point) - centre
                ray = centre + np.array([0, radius * outwards / abs(outwards)])
                yield Stroke(ray, faint, 0.6)
        if "rim" in ground:
            yield Stroke(centre + radius * _CIRCLE, self._inks.shade(0.4), 1, closed=True)
            yield Polygon(centre + 1.5 * _CIRCLE[::12], self._inks.shade(0.4))

    def _rails(self, states: Mapping[str, int]) -> list[Stroke]:
        """The tracks. Where a switch selects one, it is heavy and the other is faint."""
        diagram = self._diagram
        entered = {track.last for track in diagram.tracks}
        entered |= {track.first for track in diagram.tracks if track.two_way}
        is_selected = {}
        for name in diagram.nodes:
            # A switch that is never entered by its trunk has no use for a selected track.
            if f"{name}.a" in entered:
                is_selected[f"{name}.b"] = states[name] == 0
                is_selected[f"{name}.c"] = states[name] == 1
        strokes: list[Stroke] = []
        for track in diagram.tracks:
            first = is_selected.get(track.first)
            last = is_selected.get(track.last)
            strokes += symbols.rail(self._course(track), first, last, self._inks)
        return sorted(strokes, key=lambda stroke: stroke.width)

    def _arrows(self, track: ModelTrack) -> Iterator[Drawn]:
        """An arrowhead on each straight that has room, clear of nodes and of other tracks."""
        diagram = self._diagram
        others = [other for other in diagram.tracks if track not in (other, other.reversed())]
        lines = [self._line(other.corners) for other in others]
        crossed = shapely.MultiLineString([as_pairs(line) for line in lines])
        nodes = self._place(np.array([node.at for node in diagram.nodes.values()]))
        for start, stop in pairwise(track.corners):
            if distances_along(self._line((start, stop)))[-1] <= 36:
                continue
            for share in (0.5, 0.35, 0.65, 0.2, 0.8):
                on_plan = start + share * (stop - start)
                at = self._point(on_plan)
                from_tracks = crossed.distance(shapely.Point(at.real, at.imag))
                if np.abs(nodes - at).min() > 18 and from_tracks > 13:
                    heading = self._heading(on_plan, stop)
                    yield symbols.arrowhead(at, heading, self._inks.shade(0.75))
                    break

    def _node(self, name: str, node: ModelNode) -> Iterator[Drawn]:
        inks = self._inks
        at = self._point(node.at)
        if node.size:
            yield from self._box(name, node)
        elif node.kind in ("controller", "sensor"):
            yield from symbols.lamp(node.kind, at, bool(node.state), inks)
        elif node.kind in symbols.SWITCHES:
            yield from symbols.switch_symbol(node.kind, at, self._arriving(f"{name}.a"), inks)
        else:
            symbol = Symbol(PartGroup(name, node.kind, ()), 0j, 0j, Caption("", 0j), hand=-1)
            heading = self._arriving(f"{name}.in")
            for drawn in symbols.body(symbol, inks):
                if not isinstance(drawn, DrawnText):
                    yield replace(drawn, points=at + heading * drawn.points)

    def _arriving(self, end: str) -> complex:
        """The direction of a locomotive that comes along a track to this end of it."""
        corners = next(track.corners for track in self._diagram.ends if track.first == end)
        return -self._heading(corners[0], corners[1])

    def _box(self, name: str, node: ModelNode) -> Iterator[Drawn]:
        """A register with its row of units, or a basic element with its bit."""
        inks = self._inks
        outline = self._rectangle(node.at, node.size)
        yield Polygon(outline, inks.shade(0.06))
        yield Stroke(outline, inks.shade(0.5), 1.4, closed=True)
        if node.kind != "register":
            at = self._point(node.at)
            yield Polygon(symbols.box(at, 16 + 16j, 8), inks.blue if node.state else inks.ground)
            ink = inks.ground if node.state else inks.ink
            yield DrawnText(Caption(str(node.state), at), TEXT, ink)
            return
        first = node.at - 50 - 9j
        yield DrawnText(Caption(name, self._point(first - 18)), 1.15 * TEXT, inks.ink)
        for unit in range(_UNITS):
            colour = inks.blue if unit < node.state else inks.shade(0.2)
            yield Polygon(self._rectangle(first + 9 * unit, 7 + 11j), colour)
        for dot in range(3):
            at = self._point(first + 9 * _UNITS + 4 * dot)
            yield Polygon(at + 1.1 * _CIRCLE[::12], inks.shade(0.4))

    def _rectangle(self, centre: complex, size: complex) -> Points:
        half = size / 2
        corners = [-half, half.conjugate(), half, -half.conjugate(), -half]
        return self._line(centre + corner for corner in corners)

    def _names(self) -> Iterator[Drawn]:
        """The names of open ends and of the ports of boxes, and the notes."""
        diagram = self._diagram
        for end in diagram.ends:
            name, _, port = end.first.partition(".")
            if not port:
                yield self._beyond(end, name.partition("/")[0], 1.15 * TEXT, 1.0)
            elif diagram.nodes[name].size:
                yield self._beyond(end, port, 0.95 * TEXT, 0.8)
        for at, text in diagram.notes:
            # A note that ends in a colon is a label of the program.
            ink = self._inks.accent if text.endswith(":") else self._inks.ink
            for line in Caption(text.removesuffix(":"), self._point(at)).lines():
                yield DrawnText(line, TEXT, ink)

    def _beyond(self, track: ModelTrack, text: str, size: float, shade: float) -> DrawnText:
        """A name just past the first end of a track."""
        out = self._arriving(track.first)
        gap = complex(out.real * (text_width(text, size) / 2 + 4), out.imag * 9)
        at = self._point(track.corners[0]) + gap
        return DrawnText(Caption(text, at), size, self._inks.shade(shade))


def _with_round_corners(straights: list[Points], reach: float) -> Points:
    """Lines that follow each other, as one. A parabola cuts each corner, from `reach` before it."""
    shares = np.linspace(0, 1, 7)[1:-1]
    pieces: list[Points] = []
    for place, line in enumerate(straights):
        length = distances_along(line)[-1]
        cut = min(reach, length / 2)
        start = cut if place > 0 else 0
        stop = length - cut if place < len(straights) - 1 else length
        kept = stretch_of(line, start, stop)
        if pieces:
            before = pieces[-1][-1]
            bend = (1 - shares) ** 2 * before + 2 * shares * (1 - shares) * line[0]
            pieces.append(bend + shares**2 * kept[0])
        pieces.append(kept)
    return np.concatenate(pieces)
