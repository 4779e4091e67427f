"""Writing a figure to a file, in the format that its ending picks."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from itertools import chain
from typing import BinaryIO

from pentagrid.errors import TooLargeError
from pentagrid.figures.disc.compose import PageGrid, frames, pictures, quiet, sheet
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.drawing import tikz
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.films.excerpt import Excerpt
from pentagrid.figures.films.slides import slides
from pentagrid.figures.options.figure import Options, format_of
from pentagrid.scenario.model import Scenario
from pentagrid.text.writing import atomic

_COARSEST = 24


def export(
    scenario: Scenario,
    path: str | os.PathLike[str],
    given: Mapping[str, object],
    progress: Progress = quiet,
) -> None:
    """Write a figure, whole or not at all. A path that cannot be written is refused at once.

    `given` has the options by name, and the ending of `path` picks the format.
    """
    options = Options.read(scenario, format_of(path), given)
    with atomic(os.fspath(path)) as file:
        if options.format == "gif":
            _write_gif(scenario, options, progress, file)
        elif options.slides is not None:
            from pentagrid.figures.drawing import plotting

            pages = slides(Excerpt.read(scenario, options.slides), options, progress)
            plotting.write_pdf(pages, options, file)
        else:
            file.write(encoded(scenario, options, progress))
        total = len(options.steps) * options.glide
        progress(total, total)


def encoded(scenario: Scenario, options: Options, progress: Progress = quiet) -> bytes:
    """The file of a figure that has one page."""
    compose = partial(sheet, scenario, options, progress)
    return encode(compose, options, _least_coarseness(scenario, options))


def _write_gif(scenario: Scenario, options: Options, progress: Progress, file: BinaryIO) -> None:
    from pentagrid.figures.drawing import plotting
    from pentagrid.figures.films import gif

    pages = frames(scenario, options, progress)
    first = next(pages)
    images = (plotting.pixels(page, options) for page in chain([first], pages))
    colours = gif.blends(first.colours(), options.style)
    gif.write(images, colours, options.fps * options.glide, options.once, file)


def _least_coarseness(scenario: Scenario, options: Options) -> float:
    """For TikZ, a guess from the first picture, which spares drawing them all in vain."""
    count = len(options.steps)
    if options.format != "tex" or count == 1:
        return 1.0

    def first_picture(coarseness: float) -> Page:
        return next(pictures(scenario, PageGrid.of(options), quiet, coarseness))

    coarseness, _ = _within_tex(first_picture, 1.0, count)
    return coarseness


def encode(compose: Callable[[float], Page], options: Options, coarseness: float = 1.0) -> bytes:
    """A page as a file. `compose` makes it with a given coarseness, which only TikZ raises."""
    if options.format == "tex":
        _, page = _within_tex(compose, coarseness, 1)
        return tikz.encode(page, options.style.palette)
    from pentagrid.figures.drawing import plotting

    return plotting.encode(compose(coarseness), options)


def _within_tex(
    compose: Callable[[float], Page], coarseness: float, copies: int
) -> tuple[float, Page]:
    """Leave more and more small cells to the rim, until pdflatex has the memory for the rest.

    Gives the coarseness at which so many `copies` of the page would fit, and that page.
    """
    while coarseness <= _COARSEST:
        page = compose(coarseness)
        excess = copies * tikz.cost(page) / tikz.MAX_POINTS
        if excess <= 1:
            return coarseness, page
        # White cells begin to go at 2; from there on the number of cells goes as 1 / coarseness.
        coarseness = 1.1 * max(2.0, coarseness * excess)
    raise TooLargeError(
        "this figure would not fit in pdflatex's memory: ask for fewer steps, less --depth or a PDF"
    )
