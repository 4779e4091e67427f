"""Figures for Python and for notebooks: as matplotlib figures, or drawn into a user's axes."""

from collections.abc import Iterator, Mapping
from itertools import islice

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.compose import sheet
from pentagrid.figures.drawing import plotting
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.export import encoded
from pentagrid.figures.options.figure import Options
from pentagrid.figures.options.values import MAX_FRAMES
from pentagrid.geometry.cells import CENTRE
from pentagrid.scenario.model import Scenario

#: The options under which a picture would not have the coordinates of a graph of its cells.
_OTHER_VIEWS = ("offset", "rotation", "fit", "follow", "schematic", "timing")


def figure(
    scenario: Scenario,
    steps: object = 0,
    *,
    ax: Axes | None = None,
    coordinates: str = "page",
    **options: object,
) -> Figure:
    """A new matplotlib figure of exactly `width`; or that of `ax`, which is drawn into.

    In `ax` the picture is as large as fits, and its lines and labels suit that size. The data
    `coordinates` are the "page", in points, or the unit "disc".
    """
    if options.get("slides"):
        raise PentagridError("slides are a PDF of several pages: use save_figure")
    if coordinates not in ("page", "disc"):
        raise PentagridError('the coordinates are "page" or "disc"')
    in_disc = coordinates == "disc"
    given = {**options, "steps": steps}
    if in_disc:
        given = _with_plain_view(scenario, given)
    if ax is None:
        asked = Options.read(scenario, "pdf", {"dpi": 150} | given)
        return plotting.figure_of(_page(scenario, asked, in_disc), asked, in_disc)
    plotting.draw(_page_for(ax, scenario, given, in_disc), ax, in_disc)
    ax.set_aspect("equal")
    return ax.figure.figure


def notebook_png(scenario: Scenario, step: int = 0) -> bytes:
    """The disc at a step, as a notebook shows it."""
    given = {"steps": step, "width": "440px", "transparent": True, "overlay": "track"}
    return encoded(scenario, Options.read(scenario, "png", given))


def _with_plain_view(scenario: Scenario, given: Mapping[str, object]) -> dict[str, object]:
    """The options for a disc that is centred on a cell and not turned, as a graph's is."""
    others = [name for name in _OTHER_VIEWS if given.get(name)]
    if given.get("projection") not in (None, "disc"):
        others.append("projection")
    if others:
        raise PentagridError(f'with coordinates="disc", leave out {others[0]}: give only a centre')
    centre = given.get("centre") or given.get("center") or scenario.tiling.cell_name(CENTRE)
    return {**given, "center": None, "centre": centre, "rotation": 0}


def _page(scenario: Scenario, options: Options, in_disc: bool) -> Page:
    if in_disc and len(options.steps) > 1:
        raise PentagridError('with coordinates="disc", a figure shows one step')
    return sheet(scenario, options)


def _page_for(ax: Axes, scenario: Scenario, given: Mapping[str, object], in_disc: bool) -> Page:
    """The largest page that fits in some axes."""
    for name in ("width", "dpi", "transparent"):
        if name in given:
            raise PentagridError(f"{name} is for a new figure: the axes have their own")
    # The options are read again for each size, and an iterator gives its values only once.
    asked = {name: _repeatable(value) for name, value in given.items()}

    def page_of(width: float) -> Page:
        options = Options.read(scenario, "pdf", asked | {"width": f"{width:f}pt"})
        return _page(scenario, options, in_disc)

    room = ax.get_window_extent()
    pixel = 72 / ax.figure.figure.dpi
    page = page_of(room.width * pixel)
    if page.height > room.height * pixel:
        page = page_of(page.width * room.height * pixel / page.height)
    return page


def _repeatable(value: object) -> object:
    """An iterator's values as a list. One more than any option takes will do, if it is endless."""
    return list(islice(value, MAX_FRAMES + 1)) if isinstance(value, Iterator) else value
