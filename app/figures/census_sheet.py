"""The objects of a census, as one sheet of pictures."""

import os
from dataclasses import replace

from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.automaton.patterns.settling import settler
from pentagrid.figures.disc.compose import Grid
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.page import Page, Text
from pentagrid.figures.export import encode
from pentagrid.figures.options.figure import Options, format_of
from pentagrid.figures.options.table import MAX_PANELS
from pentagrid.geometry.camera import Camera
from pentagrid.picture.scene import Scene
from pentagrid.scenario.follower import Target
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.census import Census
from pentagrid.text.wrapping import cut_to
from pentagrid.text.writing import atomic

SHEET_FORMATS = ("pdf", "svg", "eps", "png")

_PANEL = 36  # millimetres
_LONGEST = 22  # characters of a code that fit under a picture


def write_sheet(census: Census, path: str | os.PathLike[str]) -> None:
    """Write the sheet: gliders first, then the longest periods. The title counts any left out."""
    automaton = census.automaton
    objects = census.objects
    shown = sorted(objects, key=lambda found: (found.kind != "glider", -found.period))[:MAX_PANELS]
    title = f"Objects of {automaton.name} on {automaton.tiling}"
    title += f": {len(shown)} of {len(objects):,}" * (len(shown) < len(objects))
    title += ": none" * (not objects)
    count = max(len(shown), 1)
    empty = Scenario(FiniteConfiguration({}), automaton=automaton)
    columns = min(count, max(5, round(count**0.5)))
    asked = {"steps": range(count), "columns": columns, "width": f"{_PANEL * max(columns, 2)}mm"}
    options = Options.read(empty, format_of(path, SHEET_FORMATS), asked | {"title": title})
    captions = [cut_to(found.code, _LONGEST, len) for found in shown]
    grid = Grid.of(options).captioned(captions)
    panel = DiscPanel(options, grid.panel_width, 2.0)
    home = Camera(tiling=automaton.tiling)
    pages = []
    size = 1.2 * options.text_size
    for found in shown:
        cells = census.pattern(found).group
        run = ScenarioRun(replace(empty, configuration=FiniteConfiguration(dict(cells))))
        camera = Target(0, settler(automaton.rules).name(cells, found.period)).arrived(home)
        words = f"{found.count:,} × {found.kind}" + f", period {found.period}" * (found.period > 1)
        label = Text(words, complex(panel.width / 2, 0), size, options.style.palette.ink)
        items = *panel.page(Scene(run), camera).at(1.3j * size), label
        pages.append(Page(panel.width, panel.height + 1.3 * size, items))
    pages = pages or [panel.page(Scene(ScenarioRun(empty)), home)]
    with atomic(os.fspath(path)) as file:
        file.write(encode(lambda _: grid.page(pages, captions), options))
