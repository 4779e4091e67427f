"""Each disc of a schematic shows the cells of its own part."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from command import pentagrid

from pentagrid import assets
from pentagrid.api import open_scenario
from pentagrid.geometry.cells import CENTRE, cell_name, neighbours
from pentagrid.picture.palettes import PALETTES
from pentagrid.schematic.plan import DISC_RADIUS
from pentagrid.schematic.schematic import Schematic

_, BLUE, RED = PALETTES["paper"].states
PARTS = tomllib.loads((Path(assets.__file__).parent / "kits" / "paper.toml").read_text())["kinds"]


@pytest.mark.parametrize(("name", "group"), [("toggle", ""), ("crossing", ""), ("add", "line-7")])
def test_each_disc_has_the_blue_cells_that_the_paper_gives_its_part(name, group, tmp_path, raster):
    path, within = tmp_path / "discs.png", ("--group", group) if group else ()
    options = "--schematic", "--discs", "--width", "600mm", "--dpi", 60, "-o", path
    assert pentagrid("figure", name, *within, *options).status == 0
    image = raster(path, 60)
    schematic = Schematic.of(scenario := open_scenario(name), within=group, discs=True)
    plan = schematic.plan
    scale = len(image) / plan.size.imag
    left = (image.shape[1] - scale * plan.size.real) / 2
    assert len({symbol.block.kind for symbol in plan.symbols}) > 1
    for symbol in plan.symbols:
        part = PARTS[symbol.block.kind]
        placed, camera = (
            scenario.railway.part(symbol.block.name),
            schematic.camera(symbol, scenario.railway),
        )
        for cell in (CENTRE, *neighbours(CENTRE)):
            at = symbol.centre + DISC_RADIUS * camera.point_of(placed.placement(cell)).conjugate()
            pixel = image[round(scale * at.imag), round(left + scale * at.real)]
            if cell_name(cell) != part.get("colour-cell"):
                assert np.allclose(pixel, BLUE, atol=40) == (cell_name(cell) in part["blue"])


@pytest.mark.parametrize("name", ["tour", "flip-flop", "crossing", "sensor-red"])
@pytest.mark.parametrize("aspect", [100, 1])
def test_each_wire_meets_the_rim_at_its_own_track_and_keeps_off_the_disc(name, aspect):
    railway = (scenario := open_scenario(name)).railway
    schematic = Schematic.of(scenario, discs=True).fitted(aspect)
    for route in schematic.plan.routes:
        for end, tip in (
            (route.link.source, route.corners[0]),
            (route.link.target, route.corners[-1]),
        ):
            if end:
                disc, port = schematic.symbol_of(end.part), railway.part(end.part).port(end.port)
                track = schematic.camera(disc, railway).point_of(port.outermost).conjugate()
                assert abs(tip - disc.centre - DISC_RADIUS * track) < 0.12 * DISC_RADIUS
                assert route.distance(disc.centre) > DISC_RADIUS - 0.01
