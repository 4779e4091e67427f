"""Writing a figure to a file, in the format that its ending picks."""

import os
from collections.abc import Callable, Mapping

from pentagrid.errors import TooLargeError
from pentagrid.figures import tikz
from pentagrid.figures.compose import frames, quiet, sheet
from pentagrid.figures.moments import Progress
from pentagrid.figures.options import Options, format_of
from pentagrid.figures.page import Page
from pentagrid.railway.files.writing import atomic
from pentagrid.railway.scenario import Scenario


def export(
    scenario: Scenario,
    path: str | os.PathLike[str],
    given: Mapping[str, object],
    progress: Progress = quiet,
) -> None:
    """The file appears whole or not at all, and one that cannot be written is refused at once."""
    options = Options.read(scenario, format_of(path), given)
    with atomic(os.fspath(path)) as file:
        if options.format == "gif":
            from pentagrid.figures import gif

            gif.write(frames(scenario, options, progress), options, file)
        else:
            file.write(encode(lambda coarse: sheet(scenario, options, progress, coarse), options))
        progress(total := len(options.steps) * options.glide, total)


def encode(compose: Callable[[float], Page], options: Options) -> bytes:
    """A page as a file. `compose` makes it with a given coarseness, which only TikZ raises."""
    page = compose(1.0)
    if options.format != "tex":
        from pentagrid.figures import plotting

        return plotting.encode(page, options)
    coarseness = 1.0
    while (excess := tikz.cost(page) / tikz.MAX_POINTS) > 1:
        # The number of cells goes as 1 / coarseness, once the white ones begin to go, at 2.
        coarseness = max(2.0, coarseness) * 1.1 * excess
        if coarseness > 16 or options.schematic:
            raise TooLargeError(
                "this figure would not fit in pdflatex's memory: ask for fewer steps, less "
                "--depth or a PDF"
            )
        page = compose(coarseness)
    return tikz.encode(page, options.style.palette)
