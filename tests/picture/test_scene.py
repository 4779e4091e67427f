"""The description of a picture, held against the simulation and the grid."""

import numpy as np
import pytest
import shapely

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED, WHITE
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import (
    CENTRE,
    ball,
    cell_name,
    neighbours,
    node_and_sector,
    parse_cell,
    sides,
)
from pentagrid.geometry.placement import Placement
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.description import Label, Polygon, Stroke
from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.picture.views import camera_of, view_of
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.scenario.model import OVERLAYS, Scenario, View
from pentagrid.scenario.run import ScenarioRun

CANVAS = Canvas(1000, 1000, 500)
FAR = 10**420 + 1
TILTED = {"rotation": 20.0, "offset": 0.2 + 0.1j}


def simulation_of(**pieces):
    return ScenarioRun(Scenario(ListedRailway(**pieces)))


def describe(simulation, camera=None, *overlays, canvas=CANVAS, **style):
    style = Style(overlays=frozenset(overlays), **style)
    return Scene(simulation).picture(camera or Camera(), canvas, style)


def marks_of(picture, kind):
    return [drawable for drawable in picture.drawables if isinstance(drawable, kind)]


@pytest.mark.parametrize("centre", [CENTRE, FAR], ids=["origin", "far"])
def test_every_cell_of_two_pixels_is_there_once_and_in_its_place(centre):
    camera = Camera.at(centre, **TILTED)
    tiles = describe(simulation_of(), camera).tiles
    assert 1500 < len(tiles) == len(set(tiles.cells)) < 1650
    for cell in {other for drawn in tiles.cells[::5] for other in sides(drawn)}:
        point, row = camera.point_of(cell), tiles.row(cell)
        assert (row is not None) == (PENTAGRID.shape.width * 500 * (1 - abs(point) ** 2) >= 2)
        if row is not None:
            assert tiles.centres[row] == pytest.approx(point)
            assert tiles.frame(row) @ 0.3 == pytest.approx(camera.frame_of(cell) @ 0.3)


@pytest.mark.parametrize("size", [(1000, 1000), (3000, 200), (90, 700)])
@pytest.mark.parametrize("zoom", [1.0, 1.7, 8.0])
def test_picking_agrees_with_the_camera_all_over_a_cropped_canvas(size, zoom):
    camera, canvas = Camera.at(33, zoom=zoom, **TILTED), Canvas(*size, min(size) / 2)
    tiles = describe(simulation_of(), camera, canvas=canvas).tiles
    chance = np.random.default_rng(1)
    for x, y in (chance.random((150, 2)) - 0.5) * size / tiles.scale:
        point = complex(x, y)
        if abs(point) > 1 or (1 - abs(point)) * tiles.scale > 4:
            assert tiles.cell_at(point) == camera.cell_at(point)


def test_states_follow_the_simulation_forward_and_back_as_the_camera_moves():
    simulation = ScenarioRun(open_scenario("selector-double"))
    scene = Scene(simulation)
    for number, step in enumerate([0, 1, 5, 6, 12, 3, 0, 9]):
        simulation.seek(step)
        picture = scene.picture(Camera().panned(0.4j * (number // 2)), CANVAS, Style())
        cells = simulation.cells()
        assert picture.states.tolist() == [cells.get(c, WHITE) for c in picture.tiles.cells]
        assert picture.fills.tolist() == [list(picture.palette.states[s]) for s in picture.states]


def test_depth_counts_side_steps_from_the_cameras_cell():
    assert set(describe(simulation_of(), Camera(77), depth=3).tiles.cells) == set(ball(77, 3))


def test_names_are_legible_inside_their_cells_and_stand_out_from_them():
    picture = describe(simulation_of(painted={1: BLUE}), Camera.at(CENTRE, **TILTED), "names")
    labels = marks_of(picture, Label)
    assert len(labels) > 30
    for label in labels:
        half = 0.25 * len(label.text) * label.size / picture.scale
        assert label.size >= CANVAS.legible
        assert {picture.tiles.cell_at(label.at + x) for x in (-half, 0, half)} == {
            parse_cell(label.text)
        }
        assert (label.colour == picture.palette.ink) == (label.text != "1(1)")


def test_only_chosen_cells_are_labelled():
    picture = describe(simulation_of(), labelled=(3, 3, FAR))
    assert [label.text for label in picture.drawables] == [cell_name(3)]


@pytest.mark.parametrize("cell", [CENTRE, 1, 6, 19, FAR], ids=range(5))
def test_neighbours_are_numbered_as_in_the_paper(cell):
    camera = Camera.at(sides(cell)[2], 50.0)
    picture = describe(simulation_of(), camera, numbered=cell)
    found = {int(label.text): camera.cell_at(label.at) for label in marks_of(picture, Label)}
    assert found == dict(enumerate(neighbours(cell), 1))


def test_sectors_are_tinted_and_each_branch_leads_to_the_father():
    camera = Camera.at(14, **TILTED)
    picture = describe(simulation_of(), camera, "sectors")
    tints = [picture.palette.states[WHITE], *picture.palette.sectors]
    assert picture.fills.tolist() == [
        list(tints[node_and_sector(c)[1]]) for c in picture.tiles.cells
    ]
    assert len(picture.drawables) > 100
    for branch in picture.drawables:
        assert sides(camera.cell_at(branch.points[0]))[0] == camera.cell_at(branch.points[-1])


def arrows(picture):
    """The cell of each arrow, and the cell that it points into."""
    camera, found = picture.tiles.camera, set()
    for shape in marks_of(picture, Polygon):
        tip = shape.points[len(shape.points) // 2]
        frame = camera.frame_of(cell := camera.cell_at(tip))
        found.add((cell, camera.cell_at(frame @ (1.5 * (frame.inverse() @ tip)))))
    return found


def test_arrows_point_along_the_track():
    track = Track((6, 1), "2123432")
    picture = describe(simulation_of(tracks=(track,)), Camera(track.cells[4]), "track")
    assert len(arrows(picture)) > 5
    assert arrows(picture) <= set(zip(track.cells, track.cells[1:], strict=False))
    tinted = (picture.fills == picture.palette.track).all(axis=1)
    assert {picture.tiles.cells[row] for row in np.flatnonzero(tinted)} == set(track.cells[:-1])


@pytest.mark.parametrize(
    "name",
    ["fork", "doubler", "fixed-switch-left-simple", "fixed-switch-right-simple", "selector-simple"],
)
def test_a_locomotive_goes_the_way_of_the_arrows_through_a_part(name):
    simulation = ScenarioRun(open_scenario(name))
    drawn = arrows(describe(simulation, Camera(), "track", canvas=Canvas(3000, 3000, 1500)))
    seen, inside = set(simulation.locomotives()), set(ball(CENTRE, 2))
    while not simulation.at_rest:
        before = simulation.locomotives()
        simulation.advance()
        for cell in (set(simulation.locomotives()) - seen) & inside:
            assert any((other, cell) in drawn for other in before)
        seen.update(simulation.locomotives())
    assert len(seen & inside) >= 4


@pytest.mark.parametrize("kind", paper_kit().kinds)
def test_an_outline_holds_its_part_and_runs_along_sides(kind):
    part = Part("a$b", paper_kit().kinds[kind], Placement(FAR, 2))
    camera = Camera.at(FAR, **TILTED)
    picture = describe(simulation_of(parts=(part,)), camera, "parts", canvas=Canvas(9e3, 9e3, 4e3))
    (line,), (label,) = marks_of(picture, Stroke), marks_of(picture, Label)
    polygon = shapely.Polygon(np.column_stack([line.points.real, line.points.imag]))
    for point in (camera.point_of(cell) for cell in part.cells):
        assert abs(point) > 0.995 or shapely.contains_xy(polygon, point.real, point.imag)
    for point in line.points[::23]:
        local = camera.frame_of(camera.cell_at(point)).inverse() @ point
        assert np.abs(PENTAGRID.shape.outline(200) - local).min() < 2e-3
    assert label.text == "a$b"


def test_part_names_keep_clear_of_each_other_and_of_the_edge():
    parts = tuple(
        Part("a long name " * 5 + str(k), paper_kit().kinds["fork"], Placement(k))
        for k in range(1, 21)
    )
    picture = describe(simulation_of(parts=parts), Camera(), "parts")
    boxes = []
    for label in marks_of(picture, Label):
        at, (width, height) = label.at * picture.scale, label.box
        corner = complex(width, height) / 2
        low, high = at - corner, at + corner
        boxes.append(shapely.box(low.real, low.imag, high.real, high.imag))
    assert len(boxes) > 3
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    assert shapely.box(-500, -500, 500, 500).contains(shapely.union_all(boxes))


def test_unlisted_neighbourhoods_are_those_that_the_engine_reports():
    chance = np.random.default_rng(2)
    painted = {cell: int(chance.choice([BLUE, RED])) for cell in ball(FAR, 3)[::4]}
    simulation = simulation_of(painted=painted)
    camera = Camera.at(FAR, **TILTED)
    picture = describe(simulation, camera, "unlisted")
    plain = np.array(picture.palette.states)[picture.states]
    rows = picture.tiles.wider_than(6)
    expected = [simulation.rule(picture.tiles.cells[row]) is None for row in rows]
    assert (picture.fills != plain).any(axis=1)[rows].tolist() == expected
    assert 5 < sum(expected) == len(picture.drawables)


def test_a_still_camera_shares_tiles_and_marks_between_steps():
    simulation = ScenarioRun(open_scenario("fork"))
    scene, style = Scene(simulation), Style(overlays=frozenset(OVERLAYS) - {"names", "locomotives"})
    first = scene.picture(Camera(), CANVAS, style)
    simulation.advance(3)
    second = scene.picture(Camera(), CANVAS, style)
    assert first.tiles is second.tiles
    assert first.drawables == second.drawables
    assert (first.states != second.states).any()


@pytest.mark.parametrize("name", ["greyscale", "colour-blind"])
def test_the_safe_palettes_tell_the_states_apart_by_lightness_alone(name):
    lightness = sorted(np.array(PALETTES[name].states) @ [0.299, 0.587, 0.114])
    assert np.diff(lightness).min() > 80


def test_a_view_survives_the_camera():
    view = View(FAR, -31.5, 2.5, 0.125 - 0.25j, follow=True)
    assert view_of(camera_of(view), follow=True) == view
