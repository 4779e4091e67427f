"""The paper's figures that show circuits and not cells."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise

import numpy as np

from pentagrid.automaton.states import mix
from pentagrid.figures.disc.diagram import DiagramPanel
from pentagrid.figures.drawing.page import Item, Outline, Page, Path, Text
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.railway_drawing import page_of, with_caption
from pentagrid.figures.paper.railway_model import diagrams
from pentagrid.geometry.isometry import Points
from pentagrid.layout.rings.overview import Polar
from pentagrid.layout.rings.railway import RingRailway
from pentagrid.picture.palettes import PAPER
from pentagrid.railway.netlist import REGISTER
from pentagrid.scenario import catalogue
from pentagrid.scenario.read.library import bundled_circuits
from pentagrid.scenario.read.programs import load_program
from pentagrid.schematic.graph import MAX_BLOCKS, Graph
from pentagrid.schematic.layers import lay_in_columns
from pentagrid.schematic.schematic import Moment, Schematic
from pentagrid.text.reading import read_text

_CAPTIONS = {
    "copy": "The machine of Figure 4 as it runs, with each track a ray or an arc and each part a "
    "dot. It shows the order of the rings and rays, not their distances. The places are ours, and "
    "so are the crossings that they need.",
    "round-about": "A locomotive is doubled on entry. The first selector that it meets makes it "
    "simple, and it leaves at the second. Ours is laid out flat from the circuit that runs, not "
    "as a ring, and has our own symbols for the paper's rhombus and circles.",
    "passive-memory-switch": "The red sensor is on the track that is not selected. A locomotive "
    "there turns it blue, and a fork sends word to the other sensor and to the active switch. "
    "The paper's F₁ is join, its F₂ is signals, and its S₁ is the red sensor's fork. The layout "
    "is ours, and shows a crossing as two wires, not in its parts.",
}


def _circuit(name: str, options: Options) -> Page:
    """A bundled circuit in its parts, with the names of its ports."""
    netlist = bundled_circuits()[name].netlist()
    graph = Graph.of(netlist, {}, MAX_BLOCKS).with_port_names(netlist.ports)
    schematic = Schematic(lay_in_columns(graph, netlist), netlist)
    red = frozenset(name for name, node in netlist.parts.items() if node.red)
    page = DiagramPanel(options, options.width, [schematic]).page_at(Moment(red))
    return with_caption([page], _CAPTIONS[name], options)


def _global_view(options: Options) -> Page:
    """The machine for X := Y: tracks as rays and arcs, and parts as dots, coloured by group."""
    scenario = load_program(read_text(catalogue.files()["copy"]), "copy", {}, None, "paper")
    palette = options.style.palette
    side = options.width
    railway = scenario.railway
    assert isinstance(railway, RingRailway)
    places, tracks = railway.overview()
    netlist = railway.netlist
    size = 1.2 * options.text_size
    radius = side / 2 - 1
    middle = complex(side / 2, side / 2 + 3 * size)

    lines = {one.group for one in scenario.instructions}

    def group(part: str) -> str:
        if part in netlist.crossing_parts:
            return "crossings"
        name = part.partition("/")[0]
        return "instructions" if name in lines else name

    inks = [palette.states[1], palette.states[2], palette.accent, palette.part, palette.highlight]
    groups = sorted({group(part) for part in places} - {"crossings"})
    colours = dict(zip(groups, inks, strict=False)) | {"crossings": mix(PAPER, palette.ink, 0.6)}
    dot = min(3.0, 0.45 * radius / len({r for r, _ in places.values()}) + 0.6)
    items: list[Item] = [Path(Outline.circle(middle, radius), None, palette.line, 0.5)]
    for _, corners in tracks:
        outline = Outline.through(middle + radius * np.concatenate([*_strokes(corners)]), False)
        items.append(Path(outline, None, palette.line, max(options.line_width, dot / 5)))
    for part, (out, angle) in places.items():
        at = middle + radius * out * np.exp(1j * angle)
        colour = colours[group(part)]
        if netlist.parts[part].kind == REGISTER:  # its units go on for ever
            ray = np.array([at, middle + radius * np.exp(1j * angle)])
            items.append(Path(Outline.through(ray, False), None, colour, 2 * dot))
        items.append(Path(Outline.circle(at, dot), colour))
    for k, (name, colour) in enumerate([*colours.items(), ("(not to scale)", palette.ink)]):
        items.append(Text(name, complex(side * (k + 0.5) / (len(colours) + 1), size), size, colour))
    return with_caption([Page(side, side + 3 * size, tuple(items))], _CAPTIONS["copy"], options)


def _strokes(corners: list[Polar]) -> Iterator[Points]:
    for start, stop in pairwise(corners):
        out, angle = np.linspace(start, stop, 2 + int(40 * abs(stop[1] - start[1]))).T
        yield out * np.exp(1j * angle)


#: Each figure's subject, its width in mm, and what draws it.
DIAGRAMS: Mapping[int, tuple[str, int, Callable[[Options], Page]]] = {
    **{int(n): (one.subject, one.width, partial(page_of, one)) for n, one in diagrams().items()},
    5: ("The machine for X := Y in the disc", 183, _global_view),
    9: ("The round-about", 150, partial(_circuit, "round-about")),
    14: ("The passive memory switch", 150, partial(_circuit, "passive-memory-switch")),
}
