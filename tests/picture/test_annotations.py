"""The locomotive's dart, arrows between cells, and the legend that explains them."""

import numpy as np
import pytest
import shapely

from pentagrid.api import open_scenario
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import cell_at, parse_cell
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.legend import legend
from pentagrid.picture.palettes import PAPER
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import ArrowBetween, Style
from pentagrid.scenario.model import OVERLAYS
from pentagrid.scenario.run import ScenarioRun

CANVAS = Canvas(800, 800, 400)


@pytest.mark.parametrize("name", ["selector-double", "controller-red", "sensor-red", "fork"])
def test_only_locomotives_have_darts_and_cells_keep_their_colours(name):
    run, style = ScenarioRun(open_scenario(name)), Style(overlays=frozenset({"locomotives"}))
    for _ in range(12):
        run.advance()
        for cell in run.locomotives():
            camera = Camera(cell)
            picture = Scene(run).picture(camera, CANVAS, style)
            darts = [drawable.points for drawable in picture.drawables if drawable.colour == PAPER]
            marked = {camera.cell_at(dart.mean()) for dart in darts}
            assert cell in marked and marked <= set(run.locomotives())
            assert (picture.fills == Scene(run).picture(camera, CANVAS, Style()).fills).all()


@pytest.mark.parametrize("name", ["selector-double", "fixed-switch-left-simple", "doubler", "fork"])
def test_no_arrow_shows_in_a_locomotives_cell_and_nothing_is_hidden_outside_it(name):
    def shape(polygon):
        return shapely.Polygon([(point.real, point.imag) for point in polygon.points]).buffer(0)

    run = ScenarioRun(open_scenario(name))
    style = Style(overlays=frozenset({"locomotives", "track"}))
    hidden = 0
    for _ in range(8):
        run.advance()
        for cell in run.locomotives():
            camera = Camera(cell)
            picture = Scene(run).picture(camera, CANVAS, style)
            own = [one for one in picture.drawables if camera.cell_at(one.points.mean()) == cell]
            *arrows, patch, _ = own
            assert patch.colour == tuple(picture.fills[0])
            assert all(shape(patch).contains(shape(arrow)) for arrow in arrows)
            assert {camera.cell_at(point) for point in patch.points} == {cell}
            hidden += len(arrows)
    assert hidden >= 6


def test_a_dart_points_where_the_locomotive_goes():
    run = ScenarioRun(open_scenario("loop-1-clockwise-simple"))
    for _ in range(10):
        camera = Camera(*run.locomotives())
        dart = (
            Scene(run)
            .picture(camera, CANVAS, Style(overlays=frozenset({"locomotives"})))
            .drawables[-1]
        )
        run.advance()
        assert np.angle(dart.points[0] / camera.point_of(*run.locomotives())) == pytest.approx(0)


@pytest.mark.parametrize("projection", PROJECTIONS.values(), ids=PROJECTIONS)
def test_an_arrow_joins_two_cells_and_may_lead_out_of_sight(projection):
    scene, canvas = (
        Scene(ScenarioRun(open_scenario("fork"))),
        Canvas(800, 800, 400, projection=projection),
    )
    start, end, far, ink = parse_cell("1(1)"), parse_cell("1(4)"), cell_at(10**40, 2), (1, 2, 3)

    def drawn(*ends):
        drawables = scene.picture(
            Camera(), canvas, Style().annotated([ArrowBetween(*ends, ink)])
        ).drawables
        return [drawable.points for drawable in drawables if drawable.colour == ink]

    shaft, head = drawn(start, end)
    points = canvas.to_disc(400 * np.array([shaft[0], head[0]]), 1)
    assert [Camera().cell_at(point) for point in points] == [start, end]
    assert np.isfinite(np.concatenate([*drawn(start, far), *drawn(far, end)])).all()
    assert drawn(far, far + 1) == drawn(start, start) == []


def test_the_legend_has_a_line_for_each_overlay_that_is_no_text():
    scenario = open_scenario("tour")
    plain = len(list(legend(scenario, Style())))
    for name in OVERLAYS.keys() - {"names"}:
        assert len(list(legend(scenario, Style(overlays=frozenset({name}))))) == plain + 1
    guided = [entry.name for entry in legend(open_scenario("lesson-3"), Style(), guided=True)]
    assert guided[plain:] == ["Ring", "Note"]
