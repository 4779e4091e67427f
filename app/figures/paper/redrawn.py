"""Our version of each of the paper's figures, and its tables.

Every picture of cells is of a bundled scenario, or of a track laid here, run under the rules. The
times under a run are those of its execution table. The other figures are diagrams.
"""

import os
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.cautions import caution
from pentagrid.figures.disc.compose import PageGrid, pictures, quiet, time_label
from pentagrid.figures.disc.fitting import acting
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.drawing.tikz import escaped
from pentagrid.figures.export import encode
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.railway_drawing import page_of
from pentagrid.figures.paper.railway_model import Diagram, diagrams
from pentagrid.geometry.cells import CENTRE, cell_name, parse_cell
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.track import Track
from pentagrid.scenario.checks.paper_runs import PaperRun, paper_runs
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.writing import is_users_work, write_text, write_unnamed

_STILL_MM = 89
_PANEL_MM = 31
_PAGE_MM = 183
_UNTABLED = 8  # the steps shown of a run that has no table
_AS_IN_THE_PAPER = {"centre": "0(0)", "rotation": 0, "zoom": 1}
_NAMED = {"labels": True, "overlay": "track"}


class Still(NamedTuple):
    """A picture with no locomotive, and the words under it."""

    #: A bundled scenario; or "" for the empty grid; or the cell from which a track enters 0(0).
    scenario: str
    words: str
    options: Mapping[str, object] = _AS_IN_THE_PAPER | _NAMED


class CellFigure(NamedTuple):
    """A figure of cells: some stills side by side, or the steps of some bundled scenarios."""

    subject: str
    stills: tuple[Still, ...] = ()
    runs: tuple[str, ...] = ()
    caption: str = ""
    #: For each run, the run to whose acting cells its view is fitted. Without, all are from 0(0).
    fits: tuple[str, ...] = ()
    #: How many of the tables' first steps are left out.
    skipped: int = 0
    #: The cells that are ringed in the pictures of the runs.
    ringed: tuple[str, ...] = ()


def _both(subject: str, stem: str, fit: bool = False) -> CellFigure:
    """The figure of a simple locomotive's run, over that of a double one, seen from one place."""
    simple = f"{stem}-simple"
    caption = "A simple locomotive, then a double one."
    both = CellFigure(subject, runs=(simple, f"{stem}-double"), caption=caption)
    return both._replace(caption=f"{caption} {_FITTED}", fits=(simple, simple)) if fit else both


_FITTED = "Each run is seen from the middle of the cells that act, and not from 0(0)."
_SECTOR = {"fit": [f"{node}(1)" for node in range(1, 13)], "rotation": 144}
_EXIT = _AS_IN_THE_PAPER | _NAMED | {"highlight": "1(1)"}

_CELL_FIGURES = {
    7: CellFigure(
        "The grid and the names of its cells",
        stills=(
            Still("", "the pentagrid", _AS_IN_THE_PAPER | {"labels": True}),
            Still("", "sector 1 and its tree", _SECTOR | {"labels": True, "overlay": "sectors"}),
        ),
        caption="The cell n(s) is node n of the tree of sector s. On the right, the view has moved "
        "into sector 1, whose nodes are numbered level by level.",
    ),
    8: CellFigure(
        "One cell of a track, its milestones and its exit",
        stills=(Still("1(3)", "in by 1(3)", _EXIT), Still("1(4)", "in by 1(4)", _EXIT)),
        caption="The track is tinted, and the exit is ringed.",
    ),
    10: CellFigure(
        "The fixed switch at rest", stills=(Still("fixed-switch-left-simple", "fixed switch"),)
    ),
    11: CellFigure(
        "The doubler and the selector at rest",
        stills=(Still("doubler", "doubler"), Still("selector-simple", "selector")),
    ),
    13: CellFigure(
        "The fork and the controller at rest",
        stills=(
            Still("fork", "fork"),
            Still("controller-blue", "blue controller"),
            Still("controller-red", "red controller"),
        ),
    ),
    15: CellFigure(
        "The sensor at rest",
        stills=(Still("sensor-blue", "blue sensor"), Still("sensor-red", "red sensor")),
    ),
    16: _both("Down a vertical", "vertical-down"),
    17: _both("Up a vertical", "vertical-up"),
    18: _both("Clockwise round one cell", "loop-1-clockwise"),
    19: _both("Anticlockwise round one cell", "loop-1-anticlockwise"),
    20: _both("Clockwise round two cells", "loop-2-clockwise", fit=True),
    21: _both("Anticlockwise round two cells", "loop-2-anticlockwise", fit=True),
    22: _both("Clockwise round three cells", "loop-3-clockwise", fit=True),
    23: _both("Anticlockwise round three cells", "loop-3-anticlockwise", fit=True),
    24: _both("Into the fixed switch by its left entry", "fixed-switch-left"),
    25: _both("Into the fixed switch by its right entry", "fixed-switch-right"),
    26: CellFigure("Through the doubler", runs=("doubler",)),
    27: _both("Through the selector", "selector"),
    28: CellFigure("Through the fork", runs=("fork",)),
    29: CellFigure(
        "Into a blue controller and a red one", runs=("controller-blue", "controller-red")
    ),
    30: CellFigure(
        "A signal flips the controller", runs=("controller-to-red", "controller-to-blue")
    ),
    31: CellFigure(
        "Past a blue sensor, past a red one, and setting it",
        runs=("sensor-blue", "sensor-red", "sensor-to-red"),
        caption="The sensor's colour cell, 1(2), is ringed. At t = 0 the locomotive has not yet "
        f"come to the cells of the tables. {_FITTED}",
        fits=("sensor-red", "sensor-red", "sensor-to-red"),
        skipped=1,
        ringed=("1(2)",),
    ),
}


def captions() -> dict[int, str]:
    """What is written under each figure, in the order of their numbers."""
    figures: dict[int, CellFigure | Diagram] = {**_CELL_FIGURES, **diagrams()}
    return {
        number: f"{figures[number].subject}. {figures[number].caption}".strip()
        for number in sorted(figures)
    }


def redraw(
    folder: str | os.PathLike[str],
    form: str = "pdf",
    given: Mapping[str, object] | None = None,
    progress: Progress = quiet,
) -> list[Path]:
    """Write the figures, the tables and a file that gathers them. Gives the files written.

    `form` is the figures' format, and `given` has options for all of them. A file in `folder` that
    the user wrote or edited is left as it is, with a warning.
    """
    folder = Path(folder)
    given = given or {}
    options = Options.read(Scenario(ListedRailway()), form, given)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise PentagridError(f"{folder}: cannot be made a folder: {cause}") from None
    written = []

    def write(name: str, data: bytes) -> None:
        path = folder / name
        if is_users_work(path, data):
            caution(f"{path} has your own work in it, and is left as it is")
            return
        if path.suffix == ".csv":  # a seal would be read as a row
            write_text(path, data.decode())
        else:
            write_unnamed(path, data)
        written.append(path)

    numbers = list(captions())
    for done, number in enumerate(numbers):
        progress(done, len(numbers))
        write(f"figure-{number:02}.{form}", encode(partial(figure, number, form, given), options))
    for name, text in _texts(form):
        write(name, text.encode())
    return written


def figure(number: int, form: str, given: Mapping[str, object], coarseness: float = 1.0) -> Page:
    """The figure that has this number in the paper. `coarseness` is as for a `DiscPanel`."""
    if number in diagrams():
        diagram = diagrams()[number]
        asked = {"width": f"{diagram.width}mm", **given}
        options = Options.read(Scenario(ListedRailway()), form, asked)
        page = page_of(diagram, options)
        options.check_size(page.width, page.height)
        return page
    cells = _CELL_FIGURES[number]
    series = _stills(cells) if cells.stills else _runs(cells)
    labels = [label for one in series for label in one.labels]
    columns = len(series) if cells.stills else len(series[0].labels)
    panel_width = _STILL_MM if cells.stills or cells.fits else _PANEL_MM
    width = min(columns * panel_width, _PAGE_MM)
    if cells.fits and columns > 6:  # two rows to a run make its pictures twice as wide
        columns //= 2
    panels: list[Page] = []
    for scenario, asked, _ in series:
        options = Options.read(scenario, form, {"width": f"{width}mm", **asked, **given})
        grid = PageGrid(options, columns, len(labels) // columns)
        panels += pictures(scenario, grid, coarseness=coarseness)
    page = grid.captioned(labels).page(panels, labels)
    options.check_size(page.width, page.height)
    return page


class _Series(NamedTuple):
    """Some pictures of one scenario: their options, and the words under each."""

    scenario: Scenario
    options: dict[str, object]
    labels: list[str]


def _stills(cells: CellFigure) -> list[_Series]:
    return [_Series(_at_rest(one.scenario), dict(one.options), [one.words]) for one in cells.stills]


def _runs(cells: CellFigure) -> list[_Series]:
    """Each run at the times of its table, all for as many steps as the longest table."""
    tabled = {run.scenario: run for run in paper_runs() if run.scenario in cells.runs}
    length = max((len(run.times) for run in tabled.values()), default=_UNTABLED)
    series = []
    for name, fit in zip_longest(cells.runs, cells.fits):
        step = tabled[name].offset if name in tabled else 0
        time = tabled[name].times[0] if name in tabled else 0
        steps = range(step + cells.skipped, step + length)
        view = _fitted_to(fit, steps) if fit else _AS_IN_THE_PAPER
        options = {**view, "steps": steps, "overlay": "track", "highlight": cells.ringed}
        labels = [time_label(time + shown - step) for shown in steps]
        series.append(_Series(load_bundled(name), options, labels))
    return series


def _fitted_to(name: str, steps: range) -> dict[str, object]:
    """The options that show the cells that act at some steps of a bundled scenario."""
    cells = acting(ScenarioRun(load_bundled(name)), steps, quiet)
    return {"fit": list(map(cell_name, cells)), "rotation": 0, "zoom": 1, "labels": True}


def _at_rest(name: str) -> Scenario:
    """The scenario that a `Still` names, without its locomotives."""
    if not name:
        return Scenario(ListedRailway())
    turns_to_the_exit = {"1(3)": "3", "1(4)": "2"}
    if name in turns_to_the_exit:
        track = Track((parse_cell(name), CENTRE), turns_to_the_exit[name])
        return Scenario(ListedRailway(tracks=(track,)))
    pieces = load_bundled(name).railway.pieces
    assert pieces
    return Scenario(ListedRailway(pieces.parts, pieces.tracks))


def _texts(form: str) -> Iterator[tuple[str, str]]:
    """The other files: each table as LaTeX and each of its runs as CSV, then the captions."""
    for number, group in groupby(paper_runs(), lambda run: run.table):
        blocks = []
        for run in group:
            table = run.play()
            yield f"table-{number:02}-{run.scenario}.csv", table.csv()
            blocks.append(_tabular(run, table.latex()))
        yield f"table-{number:02}.tex", "\\hfil\n".join(blocks)
    if form in ("pdf", "png", "tex"):
        yield "all.tex", _document(form)
    else:  # pdflatex takes neither SVG nor EPS
        yield "captions.txt", "".join(f"Figure {n}. {text}\n\n" for n, text in captions().items())


def _tabular(run: PaperRun, latex: str) -> str:
    name = run.scenario.replace("-", " ")
    return f"\\begin{{tabular}}[t]{{c}}\n{name}\\\\[2pt]\n{latex}\\end{{tabular}}\n"


def _document(form: str) -> str:
    """A LaTeX document of all the figures with their captions, each followed by its tables."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=13mm]{geometry}",
        r"\usepackage{tikz}" if form == "tex" else r"\usepackage{graphicx}",
        r"\pagestyle{empty}\parindent=0pt\raggedbottom",
        r"\begin{document}",
        r"Redrawn by Pentagrid, and numbered as in M.~Margenstern, arXiv:1510.09129.",
        r"In the tables, a rule that changes a state is in bold.",
    ]
    command = r"\input" if form == "tex" else r"\includegraphics"
    placed: set[int] = set()
    for number, caption in captions().items():
        picture = f"{command}{{figure-{number:02}.{form}}}"
        words = escaped(caption.replace("'", "’")).replace("\\ ", " ")
        lines.append(_block(picture, rf"\small\textbf{{Figure {number}.}} {words}"))
        runs = _CELL_FIGURES[number].runs if number in _CELL_FIGURES else ()
        tables = {run.table for run in paper_runs() if run.scenario in runs}
        for table in sorted(tables - placed):
            heading = rf"\small\textbf{{Table {table}}}"
            lines.append(_block(heading, rf"\input{{table-{table:02}.tex}}"))
        placed |= tables
        if form == "tex":  # a page of several would not fit in pdflatex's memory
            lines.append(r"\newpage")
    return "\n".join([*lines, r"\end{document}", ""])


def _block(upper: str, lower: str) -> str:
    """Two things, one over the other, that stay on one page."""
    opening = r"\par\bigskip\begin{minipage}{\linewidth}\centering"
    return "\n".join([opening, upper + r"\par\medskip", lower, r"\end{minipage}"])
