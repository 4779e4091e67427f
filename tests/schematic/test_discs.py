"""Each disc of a schematic shows the cells of its own part."""

import json
from pathlib import Path

import numpy as np
import pytest
from command import pentagrid

from pentagrid import assets
from pentagrid.api import open_scenario
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE, cell_name, neighbours
from pentagrid.picture.palettes import PALETTES
from pentagrid.schematic.plan import DISC_RADIUS
from pentagrid.schematic.schematic import Schematic

_, BLUE, RED = PALETTES["paper"].states
PARTS = json.loads(Path(assets.__file__).with_name("parts.json").read_text())


@pytest.mark.parametrize(("name", "group"), [("toggle", ""), ("crossing", ""), ("add", "line-7")])
def test_each_disc_has_the_blue_cells_that_the_paper_gives_its_part(name, group, tmp_path, raster):
    path, within = tmp_path / "discs.png", ("--group", group) if group else ()
    options = "--schematic", "--discs", "--width", "600mm", "--dpi", 60, "-o", path
    assert pentagrid("figure", name, *within, *options).status == 0
    image = raster(path, 60)
    plan = Schematic.of(open_scenario(name), within=group, discs=True).plan
    scale = len(image) / plan.size.imag
    left = (image.shape[1] - scale * plan.size.real) / 2
    assert len({symbol.block.kind for symbol in plan.symbols}) > 1
    for symbol in plan.symbols:
        part = PARTS[symbol.block.kind]
        for cell in (CENTRE, *neighbours(CENTRE)):
            at = symbol.centre + DISC_RADIUS * Camera.at(CENTRE).point_of(cell).conjugate()
            pixel = image[round(scale * at.imag), round(left + scale * at.real)]
            if cell_name(cell) != part.get("colour_cell"):
                assert np.allclose(pixel, BLUE, atol=40) == (cell_name(cell) in part["blue"])
