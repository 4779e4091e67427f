"""Figures for Python and for notebooks. matplotlib is imported only when one is made."""

import os
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def figure(
    scenario: Scenario, steps: object = 0, *, ax: "Axes | None" = None, **options: object
) -> "Figure":
    """A new matplotlib figure of exactly `width`; or that of `ax`, which is drawn into.

    In `ax` the picture is as large as fits, and its lines and labels suit that size.
    """
    from pentagrid.figures.disc.compose import sheet
    from pentagrid.figures.drawing import plotting
    from pentagrid.figures.options.figure import Options

    if options.get("slides"):
        raise PentagridError("slides are a PDF of several pages: use save_figure")
    given = {**options, "steps": steps}
    if ax is None:
        asked = Options.read(scenario, "pdf", {"dpi": 150} | given)
        return plotting.figure_of(sheet(scenario, asked), asked)
    if stray := [name for name in ("width", "dpi", "transparent") if name in options]:
        raise PentagridError(f"{stray[0]} is for a new figure: the axes have their own")
    owner = ax.figure.figure
    room = ax.get_window_extent()
    width, height = room.width * 72 / owner.dpi, room.height * 72 / owner.dpi
    given["steps"] = Options.read(scenario, "pdf", given).steps  # an iterator gives them only once
    page = sheet(scenario, Options.read(scenario, "pdf", given | {"width": f"{width:f}pt"}))
    if page.height > height:
        width *= height / page.height
        page = sheet(scenario, Options.read(scenario, "pdf", given | {"width": f"{width:f}pt"}))
    plotting.draw(page, ax)
    ax.set_aspect("equal")
    return owner


def save_figure(
    scenario: Scenario, path: str | os.PathLike[str], steps: object = None, **options: object
) -> None:
    """Write the same file as `pentagrid figure`."""
    from pentagrid.figures.export import export

    export(scenario, path, {**options, "steps": steps})


def notebook_png(scenario: Scenario, step: int = 0) -> bytes:
    """The disc at a step, as a notebook shows it."""
    from pentagrid.figures.disc.compose import sheet
    from pentagrid.figures.drawing import plotting
    from pentagrid.figures.options.figure import Options

    given = {"steps": step, "width": "440px", "transparent": True, "overlay": "track"}
    options = Options.read(scenario, "png", given)
    return plotting.encode(sheet(scenario, options), options)
