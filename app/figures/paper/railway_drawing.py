"""A diagram of the railway model, drawn flat or bent into the disc."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
import shapely

from pentagrid.automaton.states import mix
from pentagrid.figures.disc.diagram import set_on_page
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.lettering import paragraph
from pentagrid.figures.drawing.page import Item, Page, stacked
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.railway_model import Diagram, ModelNode, ModelTrack
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.isometry import Points
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import PAPER
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import TEXT, Caption, Symbol, rounded, text_width
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks

_BEND = 14  # the radius of a corner
_DISC = 210  # the radius of the disc


def page_of(diagram: Diagram, options: Options) -> Page:
    """A picture for each of its runs, or else one; then a key and the caption."""
    inks = Inks.on_paper(options.style.palette)
    pages = []
    size = 2 * _DISC * (1 + 1j) if diagram.in_disc else diagram.size
    scale = options.width / size.real

    def add(drawn: Iterable[Drawn], height: float, ground: Sequence[Item] = ()) -> None:
        items = set_on_page(drawn, 1j * height * scale, scale, replace(options, text_size=0))
        pages.append(Page(options.width, height * scale, (*ground, *items)))

    for heading, entries in diagram.runs or [["", ""]]:
        after = diagram.states()
        way = list[ModelTrack]()
        states = after.copy()
        for entry in entries.split():
            states = after.copy()
            way = diagram.run(entry, after)
        if heading:
            add([DrawnText(Caption(heading, 2 + 16j, "left"), TEXT, inks.accent)], 24)
        ground = _faint_grid(options) if diagram.in_disc else ()
        add(_DiagramDrawing(diagram, inks).drawables(states, way), size.imag, ground)
    kinds = dict.fromkeys(node.kind for node in diagram.nodes.values() if not node.size)
    if any(node.kind in note for node in diagram.nodes.values() for _, note in diagram.notes):
        kinds.clear()  # its notes name them
    height, key = symbols.key(list(kinds), size.real, -8, inks)
    add(key, height)
    return with_caption(pages, diagram.caption, options)


def with_caption(pages: Sequence[Page], caption: str, options: Options) -> Page:
    """Some pictures one above another, and a paragraph under them."""
    ink = Inks.on_paper(options.style.palette).shade(0.7)
    return stacked([*pages, paragraph(caption, options.width, 1.15 * options.text_size, ink)])


def _faint_grid(options: Options) -> Sequence[Item]:
    palette = options.style.palette
    faint = replace(palette, line=mix(PAPER, palette.line, 0.45), rim=mix(PAPER, palette.rim, 0.45))
    panel = DiscPanel(replace(options, style=Style(faint)), options.width, 3)
    return panel.page(Scene(ScenarioRun(Scenario(ListedRailway()))), Camera()).items


class _DiagramDrawing:
    def __init__(self, diagram: Diagram, inks: Inks) -> None:
        self._diagram = diagram
        self._inks = inks

    def _place(self, points: Points | complex) -> Points:
        """Where points are drawn: in the disc, x is the angle and y the distance from the rim."""
        points = np.asarray(points)
        size = self._diagram.size
        if not self._diagram.in_disc:
            return points
        radius = _DISC * (0.95 - 0.75 * points.imag / size.imag)
        angle = np.pi * (1.8 * (points.real / size.real - 0.5) - 0.5)
        return np.asarray(_DISC * (1 + 1j) + radius * np.exp(1j * angle))

    def _bent(self, stroke: Stroke) -> Stroke:
        if not self._diagram.in_disc:
            return stroke
        pieces = [np.linspace(a, b, 2 + int(abs(b - a) / 2)) for a, b in pairwise(stroke.points)]
        return replace(stroke, points=self._place(np.concatenate(pieces)))

    def _tip(self, line: ModelTrack) -> tuple[complex, complex]:
        """Where a track's first end lies, and the direction that leads out of it."""
        start, after = line.corners[:2]
        tip, inner = self._place(np.array([start, start + (after - start) / 1000])).tolist()
        return tip, (tip - inner) / abs(tip - inner)

    def drawables(self, states: Mapping[str, int], way: Sequence[ModelTrack]) -> Iterator[Drawn]:
        """The diagram with its nodes in these states, and a locomotive's way shaded."""
        diagram = self._diagram
        inks = self._inks
        for line in way:
            yield self._bent(Stroke(rounded(line.corners, _BEND), mix(PAPER, inks.red, 0.22), 8))
        ends = [end for line in diagram.lines for end in (line, line.reversed())]
        # A switch that is never entered by its trunk has no use for a selected track.
        entered = {end.last for end in ends if end.two_way or end in diagram.lines}
        selected = {
            f"{name}.{port}": states[name] == side
            for name, node in diagram.nodes.items()
            if f"{name}.a" in entered
            for side, port in enumerate("bc")
        }
        rails = (
            symbols.rail(rounded(corners, _BEND), selected.get(first), selected.get(last), inks)
            for first, last, corners, _ in diagram.lines
        )
        yield from map(self._bent, sorted(chain(*rails), key=lambda stroke: stroke.width))
        for line in dict.fromkeys([*(line for line in diagram.lines if not line.two_way), *way]):
            yield from self._arrows(line)
        for name, node in diagram.nodes.items():
            if trunk := next((end for end in ends if end.first == f"{name}.a"), None):
                yield from symbols.switch_symbol(node.kind, *self._tip(trunk), inks)
            else:
                yield from self._body(name, node._replace(state=states[name]))
        for end in ends:
            name, _, port = end.first.partition(".")
            if not port:
                yield self._beyond(end, name.partition("/")[0], 1.15 * TEXT, 1.0)
            elif diagram.nodes[name].size:
                yield self._beyond(end, port, 0.9 * TEXT, 0.7)
        for at, text in diagram.notes:
            lines = Caption(text, complex(self._place(at))).lines()
            yield from (DrawnText(line, TEXT, inks.ink) for line in lines)

    def _arrows(self, line: ModelTrack) -> Iterator[Drawn]:
        """An arrowhead on each straight that has room, clear of nodes and of other tracks."""
        diagram = self._diagram
        others = [other for other in diagram.lines if line not in (other, other.reversed())]
        tracks = shapely.MultiLineString([[(c.real, c.imag) for c in o.corners] for o in others])
        for start, stop in pairwise(line.corners):
            length = abs(stop - start)
            heading = (stop - start) / abs(stop - start)
            for share in (0.5, 0.35, 0.65, 0.2, 0.8) if length > 36 else ():
                at = start + share * length * heading
                apart = min(abs(at - node.at) for node in diagram.nodes.values())
                if apart > 18 and tracks.distance(shapely.Point(at.real, at.imag)) > 15:
                    here, ahead = self._place(np.array([at, at + heading])).tolist()
                    yield symbols.arrowhead(here, ahead - here, self._inks.shade(0.75))
                    break

    def _beyond(self, line: ModelTrack, text: str, size: float, shade: float) -> DrawnText:
        """A name just past the first end of a track."""
        tip, out = self._tip(line)
        at = tip + out.real * (text_width(text, size) / 2 + 4) + out.imag * 9j
        return DrawnText(Caption(text, at), size, self._inks.shade(shade))

    def _body(self, name: str, node: ModelNode) -> Iterator[Drawn]:
        inks = self._inks
        is_register = node.kind == "register"
        caption = Caption(name if is_register else "", node.at - 76 - 10j)
        symbol = Symbol(PartGroup(name, node.kind, ()), node.at, node.size, caption)
        yield from symbols.body(symbol, inks)
        if node.kind == "controller":
            yield from symbols.lamp(node.kind, node.at, bool(node.state), inks)
        elif is_register:
            row = replace(symbol, centre=node.at - 17.5j, size=140 + 0j)
            yield from list(symbols.register(row, node.state, inks))[:-1]
        elif node.size:
            ground, ink = (inks.blue, inks.ground) if node.state else (inks.ground, inks.ink)
            yield Polygon(symbols.box(node.at, 16 + 16j, 8), ground)
            yield DrawnText(Caption(str(node.state), node.at), TEXT, ink)
