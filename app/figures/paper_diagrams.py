"""The paper's figures that show circuits and not cells, drawn from the netlists that run."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from itertools import pairwise

import numpy as np

from pentagrid.automaton.states import mix
from pentagrid.figures.diagram import DiagramPanel
from pentagrid.figures.options import Options
from pentagrid.figures.page import Item, Outline, Page, Path, Text
from pentagrid.geometry.isometry import Points
from pentagrid.layout.rings.overview import Polar
from pentagrid.layout.rings.railway import RingRailway
from pentagrid.picture.palettes import PAPER
from pentagrid.railway.builder import NetlistBuilder
from pentagrid.railway.netlist import REGISTER, Netlist
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.circuits import bundled_circuits
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.read.programs import load_program
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.graph import Graph
from pentagrid.schematic.layers import lay_in_columns
from pentagrid.schematic.schematic import Moment, Schematic
from pentagrid.text.reading import read_text

_EVERY_PART = 99


def _circuit(name: str) -> Netlist:
    return bundled_circuits()[name].netlist()


def _drawn(netlist: Netlist, blocks: int, options: Options) -> Page:
    """With at most so many blocks, and the names of its ports."""
    graph = Graph.of(netlist, {}, blocks).with_port_names(netlist.ports)
    schematic = Schematic(lay_in_columns(graph, netlist), netlist)
    red = frozenset(name for name, node in netlist.parts.items() if node.red)
    return DiagramPanel(options, options.width, [schematic]).page_at(
        Moment(red, (), None, None, ())
    )


def _circuits(names: str, blocks: int, options: Options) -> Page:
    """Some bundled circuits, one above the other."""
    items: list[Item] = []
    height = 0.0
    for name in reversed(names.split()):
        page = _drawn(_circuit(name), blocks, options)
        items += page.at(1j * height)
        height += page.height
    return Page(options.width, height, tuple(items))


def _switches(options: Options) -> Page:
    switches = NetlistBuilder()
    ports = {f"0/{port}": end for port, end in switches.add("fixed-switch", "fixed-switch").items()}
    for kind in ("flip-flop", "memory-switch"):
        ports |= {f"{kind}/{k}": end for k, end in switches.include(kind, _circuit(kind)).items()}
    return _drawn(switches.netlist(ports), 3, options)


def _two_units(options: Options) -> Page:
    units = NetlistBuilder()
    first, second = (units.include(name, _circuit("register-unit")) for name in ("first", "second"))
    for track in "id":
        units.wire(first[f"next-{track}"], second[track])
    for track in "rz":
        units.wire(second[track], first[f"next-{track}"])
    ports = {name: (second if "next" in name else first)[name] for name in first}
    return _drawn(units.netlist(ports), 8, options)


@cache
def _toy_machine() -> Scenario:
    return load_program(read_text(catalogue.files()["copy"]), "copy", {}, None, "paper")


def _toy_diagram(options: Options) -> Page:
    panel = DiagramPanel(options, options.width, Schematic.choices(_toy_machine()))
    return panel.page(ScenarioRun(_toy_machine()))


def _global_view(load: Callable[[], Scenario], depth: int, options: Options) -> Page:
    """Tracks as rays and arcs, and parts as dots in a colour for each group `depth` names deep."""
    scenario, palette, side = load(), options.style.palette, options.width
    railway = scenario.railway
    assert isinstance(railway, RingRailway)
    places, tracks = railway.overview()
    netlist, size = railway.netlist, 1.2 * options.text_size
    radius, middle = side / 2 - 1, complex(side / 2, side / 2 + 3 * size)

    lines = {one.group for one in scenario.instructions}

    def group(part: str) -> str:
        if part in netlist.crossing_parts:
            return "crossings"
        name = "/".join(part.split("/")[:depth])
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
        at, colour = middle + radius * out * np.exp(1j * angle), colours[group(part)]
        if netlist.parts[part].kind == REGISTER:  # its units go on for ever
            ray = np.array([at, middle + radius * np.exp(1j * angle)])
            items.append(Path(Outline.through(ray, False), None, colour, 2 * dot))
        items.append(Path(Outline.circle(at, dot), colour))
    for k, (name, colour) in enumerate([*colours.items(), ("(not to scale)", palette.ink)]):
        items.append(Text(name, complex(side * (k + 0.5) / (len(colours) + 1), size), size, colour))
    return Page(side, side + 3 * size, tuple(items))


def _strokes(corners: list[Polar]) -> Iterator[Points]:
    for start, stop in pairwise(corners):
        out, angle = np.linspace(start, stop, 2 + int(40 * abs(stop[1] - start[1]))).T
        yield out * np.exp(1j * angle)


#: Each figure's subject, its width in mm, and what draws it.
DIAGRAMS: Mapping[int, tuple[str, int, Callable[[Options], Page]]] = {
    1: ("The three switches of the railway model", 89, _switches),
    2: ("The basic element, which holds one bit", 120, partial(_circuits, "one-bit", 2)),
    3: ("Two units of a register", 183, _two_units),
    4: ("The machine for X := Y", 89, _toy_diagram),
    5: ("That machine in the disc", 183, partial(_global_view, _toy_machine, 1)),
    6: (
        "The basic element in the disc, with the tracks that read and write it",
        120,
        partial(_global_view, partial(load_bundled, "one-bit"), 2),
    ),
    9: ("The round-about", 150, partial(_circuits, "round-about", _EVERY_PART)),
    12: (
        "The flip-flop and the active memory switch, in their parts",
        150,
        partial(_circuits, "flip-flop active-memory-switch", _EVERY_PART),
    ),
    14: (
        "The passive memory switch, in its parts",
        150,
        partial(_circuits, "passive-memory-switch", _EVERY_PART),
    ),
}
