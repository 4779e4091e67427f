"""The guided run as pages: one for each stop, or else for each shot, laid out as a film is."""

from collections.abc import Iterator
from dataclasses import replace

from pentagrid.errors import TooLargeError
from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.disc.diagram import set_on_page
from pentagrid.figures.disc.moments import Progress, reach
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.lettering import width_of
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.films.excerpt import Excerpt, zoomed
from pentagrid.figures.films.sidebar import HEIGHT, Sidebar
from pentagrid.figures.options.figure import Options
from pentagrid.figures.options.table import MAX_PANELS
from pentagrid.picture.scene import Scene
from pentagrid.scenario.run import ScenarioRun

_MARGIN = 14  # round the disc, in a frame 720 high


def slides(guided: Excerpt, options: Options, progress: Progress) -> Iterator[Page]:
    """Pages of 16 by 9, one at a time."""
    scenario = guided.scenario
    height = options.width * 9 / 16
    views = guided.planned(progress).stills(guided.seconds)
    unit = height / HEIGHT
    if len(views) > MAX_PANELS:
        raise TooLargeError(
            f"--slides: that is {len(views):,}, and the most is {MAX_PANELS}: use fewer --seconds"
        )
    sidebar = Sidebar(scenario, options, width_of)
    run = ScenarioRun(scenario)
    scene = Scene(run)
    unseen = Unseen(options.style, scenario.tiling)
    # As a film does, a slide keeps the schematic's names down to a size that a screen shows.
    beside = replace(options, text_size=7 * unit)
    for done, view in enumerate(views):
        progress(done, len(views))
        reach(run, view.step, progress, done, len(views))
        marked = replace(options, style=view.styled(options.style), crop=(-1, -1, 1, 1))
        panel = DiscPanel(marked, height - 2 * _MARGIN * unit, unseen=unseen)
        disc = panel.page(scene, zoomed(view, options.view))
        page = Page(options.width, height).with_pages([(disc, _MARGIN * unit * (1 + 1j))])
        for drawn, origin, scale in (*sidebar.still, *sidebar.live(view, run)):
            corner = height * (1 + 1j) + unit * origin.conjugate()
            page = page.with_items(set_on_page(drawn, corner, unit * scale, beside))
        yield page
    unseen.warn()
