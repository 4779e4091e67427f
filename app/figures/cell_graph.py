"""The cells round one cell as a networkx graph, with their places in the unit disc."""

import networkx as nx
import shapely

from pentagrid.figures.drawing.page import as_pairs
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.run import ScenarioRun

MAX_NODES = 100_000

_PIECES = 8  # straight pieces to a side of an outline


def cell_graph(run: ScenarioRun, centre: Cell, radius: int) -> "nx.Graph[str]":
    """The cells within `radius` side-steps of `centre`, joined where they share a side.

    A node is a cell's name. It has the name of its present `state`, the `pos` of its centre and its
    `outline`, as a camera that is set on `centre` sees them.
    """
    tiling = run.automaton.tiling
    check_radius(tiling, radius, MAX_NODES)
    names = {cell: tiling.cell_name(cell) for cell in tiling.ball(centre, radius)}
    state_of = run.reader(centre, radius)
    camera = Camera(centre, tiling=tiling)
    own_outline = tiling.shape.outline(_PIECES)
    graph: nx.Graph[str] = nx.Graph()
    for cell, name in names.items():
        frame = camera.frame_of(cell)
        graph.add_node(
            name,
            state=run.automaton.states[state_of(cell)].name,
            pos=(float(frame.centre.real), float(frame.centre.imag)),
            outline=shapely.Polygon(as_pairs(frame @ own_outline)),
        )
    for cell, name in names.items():
        graph.add_edges_from((name, names[other]) for other in tiling.sides(cell) if other in names)
    return graph
