"""The objects of a census, as one sheet of pictures."""

import os

from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.automaton.patterns.settling import settler
from pentagrid.figures.disc.compose import PageGrid
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.page import Page, Text
from pentagrid.figures.export import encode
from pentagrid.figures.options.figure import Options, format_of
from pentagrid.figures.options.table import MAX_PANELS
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE
from pentagrid.picture.scene import Scene
from pentagrid.scenario.follower import Target
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.census import Census, Found
from pentagrid.text.wrapping import cut_to
from pentagrid.text.writing import atomic

SHEET_FORMATS = ("pdf", "svg", "eps", "png")

_PANEL = 36  # millimetres
_LONGEST = 22  # characters of a code that fit under a picture


def write_sheet(census: Census, path: str | os.PathLike[str]) -> None:
    """Write the sheet: gliders first, then the longest periods. The title counts any left out."""
    in_order = sorted(census.objects, key=lambda found: (found.kind != "glider", -found.period))
    shown = in_order[:MAX_PANELS]
    count = max(len(shown), 1)
    columns = min(count, max(5, round(count**0.5)))
    asked = {
        "steps": range(count),
        "columns": columns,
        "width": f"{_PANEL * max(columns, 2)}mm",
        "title": _title(census, len(shown)),
    }
    empty = Scenario(FiniteConfiguration({}), automaton=census.automaton)
    options = Options.read(empty, format_of(path, SHEET_FORMATS), asked)
    captions = [cut_to(found.code, _LONGEST, len) for found in shown]
    grid = PageGrid.of(options).captioned(captions)
    panel = DiscPanel(options, grid.panel_width, coarseness=2.0)
    pages = [_picture(census, found, panel) for found in shown]
    if not pages:
        pages = [panel.page(Scene(ScenarioRun(empty)), Camera(tiling=empty.tiling))]
    with atomic(os.fspath(path)) as file:
        file.write(encode(lambda _: grid.page(pages, captions), options))


def _title(census: Census, shown: int) -> str:
    title = f"Objects of {census.automaton.name} on {census.automaton.tiling}"
    if not census.objects:
        return f"{title}: none"
    if shown < len(census.objects):
        return f"{title}: {shown} of {len(census.objects):,}"
    return title


def _picture(census: Census, found: Found, panel: DiscPanel) -> Page:
    """An object in the middle of a disc, over its count, its kind and its period."""
    automaton = census.automaton
    cells = census.pattern(found).group
    run = ScenarioRun(Scenario(FiniteConfiguration(dict(cells)), automaton=automaton))
    target = Target(CENTRE, settler(automaton.rules).name(cells, found.period))
    disc = panel.page(Scene(run), target.arrived(Camera(tiling=automaton.tiling)))
    words = f"{found.count:,} × {found.kind}"
    if found.period > 1:
        words += f", period {found.period}"
    size = 1.2 * panel.options.text_size
    label = Text(words, complex(panel.width / 2, 0), size, panel.options.style.palette.ink)
    page = Page(panel.width, panel.height + 1.3 * size)
    return page.with_pages([(disc, 1.3j * size)]).with_items([label])
