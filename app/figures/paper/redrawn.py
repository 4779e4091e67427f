"""Our version of each of the paper's figures, and its tables.

Every picture is of a bundled scenario, or of pieces laid here, run under the rules. The times
under a run are those of its execution table.
"""

import os
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.compose import Grid, pictures, quiet, time_label
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.export import encode
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.diagrams import DIAGRAMS
from pentagrid.geometry.cells import CENTRE, cell_name, parse_cell
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.track import Track
from pentagrid.scenario.checks.paper_runs import PaperRun, paper_runs
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.text.writing import atomic, write_text

_STILL_MM = 89
_PANEL_MM = 31
_PAGE_MM = 183
_UNTABLED = 8  # the steps shown of a run that has no table
_EXIT = {"labels": True, "overlay": "track", "highlight": "1(1)"}


class Still(NamedTuple):
    """A configuration with no locomotive."""

    scenario: str
    caption: str
    options: Mapping[str, object] = {"labels": True, "overlay": "track"}


def _both(stem: str) -> tuple[str, ...]:
    return f"{stem}-simple", f"{stem}-double"


#: Each figure's subject, and its stills from the left or its runs from the top.
FIGURES: dict[int, tuple[str, tuple[Still, ...] | tuple[str, ...]]] = {
    7: (
        "The grid and the names of its cells",
        (Still("", "cells", {}), Still("", "sectors", {"labels": True, "overlay": "sectors"})),
    ),
    8: (
        "One cell of a track, its milestones and its exit",
        (Still("3", "in by 1(3)", _EXIT), Still("2", "in by 1(4)", _EXIT)),
    ),
    10: ("The fixed switch at rest", (Still("fixed-switch-left-simple", "fixed switch"),)),
    11: (
        "The doubler and the selector at rest",
        (Still("doubler", "doubler"), Still("selector-simple", "selector")),
    ),
    13: (
        "The fork and the controller at rest",
        (
            Still("fork", "fork"),
            Still("controller-blue", "blue controller"),
            Still("controller-red", "red controller"),
        ),
    ),
    15: (
        "The sensor at rest",
        (Still("sensor-blue", "blue sensor"), Still("sensor-red", "red sensor")),
    ),
    16: ("Down a vertical", _both("vertical-down")),
    17: ("Up a vertical", _both("vertical-up")),
    18: ("Clockwise round one cell", _both("loop-1-clockwise")),
    19: ("Anticlockwise round one cell", _both("loop-1-anticlockwise")),
    20: ("Clockwise round two cells", _both("loop-2-clockwise")),
    21: ("Anticlockwise round two cells", _both("loop-2-anticlockwise")),
    22: ("Clockwise round three cells", _both("loop-3-clockwise")),
    23: ("Anticlockwise round three cells", _both("loop-3-anticlockwise")),
    24: ("Into the fixed switch by its left entry", _both("fixed-switch-left")),
    25: ("Into the fixed switch by its right entry", _both("fixed-switch-right")),
    26: ("Through the doubler", ("doubler",)),
    27: ("Through the selector", _both("selector")),
    28: ("Through the fork", ("fork",)),
    29: ("Into a blue controller and a red one", ("controller-blue", "controller-red")),
    30: ("A signal flips the controller", ("controller-to-red", "controller-to-blue")),
    31: (
        "Past a blue sensor, past a red one, and setting it",
        ("sensor-blue", "sensor-red", "sensor-to-red"),
    ),
}
SUBJECTS = {number: one[0] for number, one in sorted({**FIGURES, **DIAGRAMS}.items())}


def redraw(
    folder: str | os.PathLike[str],
    form: str = "pdf",
    given: Mapping[str, object] | None = None,
    progress: Progress = quiet,
) -> list[Path]:
    """Write the figures, the tables and a LaTeX file that gathers them. Gives the files."""
    folder = Path(folder)
    given = given or {}
    options = Options.read(Scenario(ListedRailway()), form, given)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise PentagridError(f"{folder}: cannot be made a folder: {cause}") from None
    written = []
    for k, number in enumerate(SUBJECTS):
        progress(k, len(SUBJECTS))
        written.append(folder / f"figure-{number:02}.{form}")
        data = encode(partial(figure, number, form, given), options)
        with atomic(written[-1]) as file:
            file.write(data)
    for name, text in _texts(form):
        written.append(folder / name)
        write_text(written[-1], text)
    return written


def figure(number: int, form: str, given: Mapping[str, object], coarseness: float = 1.0) -> Page:
    """One figure. Cells are seen as the paper sees them, from 0(0)."""
    if number in DIAGRAMS:
        _, width, draw = DIAGRAMS[number]
        options = Options.read(Scenario(ListedRailway()), form, {"width": f"{width}mm", **given})
        page = draw(options)
        options.check_size(page.width, page.height)
        return page
    members = FIGURES[number][1]
    runs = {run.scenario: run for run in paper_runs() if run.scenario in members}
    length = max((len(run.times) for run in runs.values()), default=_UNTABLED)
    stills = isinstance(members[0], Still)
    columns = len(members) if stills else length
    width = min(columns * (_STILL_MM if stills else _PANEL_MM), _PAGE_MM)
    camera = {"centre": cell_name(CENTRE), "rotation": 0, "zoom": 1, "width": f"{width}mm"}
    panels: list[Page] = []
    labels: list[str] = []
    for member in members:
        if isinstance(member, Still):
            scenario = _at_rest(member.scenario)
            asked = member.options
            labels.append(member.caption)
        else:
            run = runs.get(member)
            step, time = (run.offset, run.times[0]) if run else (0, 0)
            scenario = load_bundled(member)
            asked = {"steps": range(step, step + length), "overlay": "track"}
            labels += map(time_label, range(time, time + length))
        options = Options.read(scenario, form, {**camera, **asked, **given})
        grid = Grid(options, columns, 1 if stills else len(members))
        panels += pictures(scenario, grid, coarseness=coarseness)
    page = grid.captioned(labels).page(panels, labels)
    options.check_size(page.width, page.height)
    return page


def _at_rest(name: str) -> Scenario:
    """A bundled scenario without its locomotives; or the empty grid; or one turn of a track."""
    if not name:
        return Scenario(ListedRailway())
    if name.isdigit():
        entry = parse_cell("1(3)" if name == "3" else "1(4)")
        return Scenario(ListedRailway(tracks=(Track((entry, CENTRE), name),)))
    pieces = load_bundled(name).railway.pieces
    assert pieces
    return Scenario(ListedRailway(pieces.parts, pieces.tracks))


def _texts(form: str) -> Iterator[tuple[str, str]]:
    """Each table as LaTeX and each of its runs as CSV, then the document."""
    for number, group in groupby(paper_runs(), lambda run: run.table):
        blocks = []
        for run in group:
            table = run.play()
            yield f"table-{number:02}-{run.scenario}.csv", table.csv()
            blocks.append(_tabular(run, table.latex()))
        yield f"table-{number:02}.tex", "\\hfil\n".join(blocks)
    if form in ("pdf", "png", "tex"):
        yield "all.tex", _document(form)


def _tabular(run: PaperRun, latex: str) -> str:
    name = run.scenario.replace("-", " ")
    return f"\\begin{{tabular}}[t]{{c}}\n{name}\\\\[2pt]\n{latex}\\end{{tabular}}\n"


def _document(form: str) -> str:
    tables = {run.scenario: run.table for run in paper_runs()}
    lines = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=13mm]{geometry}",
        r"\usepackage{tikz}" if form == "tex" else r"\usepackage{graphicx}",
        r"\pagestyle{empty}\parindent=0pt\raggedbottom",
        r"\begin{document}",
        r"Redrawn by Pentagrid, and numbered as in M.~Margenstern, arXiv:1510.09129.",
        r"In the tables, a rule that changes a state is in bold.",
    ]
    done: set[int] = set()
    for number, subject in SUBJECTS.items():
        members = FIGURES[number][1] if number in FIGURES else ()
        command = r"\input" if form == "tex" else r"\includegraphics"
        picture = f"{command}{{figure-{number:02}.{form}}}"
        lines.append(_block(f"Figure {number}. {subject}", picture))
        for table in sorted(
            {tables[m] for m in members if isinstance(m, str) and m in tables} - done
        ):
            done.add(table)
            lines.append(_block(f"Table {table}", rf"\small\input{{table-{table:02}.tex}}"))
        if form == "tex":  # a page of several would not fit in pdflatex's memory
            lines.append(r"\newpage")
    return "\n".join([*lines, r"\end{document}", ""])


def _block(heading: str, body: str) -> str:
    opening = r"\par\bigskip\begin{minipage}{\linewidth}\centering"
    return rf"{opening}\textbf{{{heading}}}\par\medskip{body}\end{{minipage}}"
