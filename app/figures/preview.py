"""A small picture of what an export will hold, made by the code that makes the file."""

from collections.abc import Mapping
from dataclasses import replace
from threading import Lock
from typing import NamedTuple

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError
from pentagrid.figures.disc.cautions import collected
from pentagrid.figures.disc.compose import frames, sheet
from pentagrid.figures.drawing.page import Page
from pentagrid.figures.films.excerpt import Excerpt
from pentagrid.figures.films.slides import slides
from pentagrid.figures.options.figure import KnownStep, Options
from pentagrid.figures.options.table import options_of
from pentagrid.geometry.cells import Cell
from pentagrid.picture.description import Bytes
from pentagrid.scenario.model import Scenario

_SECONDS = 20  # of the guided run, in which its first slide is looked for

_drawing = Lock()  # matplotlib's settings and fonts are global


class ExportPreview(NamedTuple):
    """An export's first page, its `pixels` as (height, width, 4), and what it lacks."""

    page: Page
    pixels: Bytes
    warnings: list[str]

    def cell_at(self, pixel: tuple[int, int]) -> Cell | None:
        """The cell that is shown at a pixel, which is counted from the top left."""
        x, y = pixel
        return self.page.cell_at(complex(x * self._unit, self.page.height - y * self._unit))

    def pixel_of(self, cell: Cell) -> tuple[int, int]:
        """The pixel at which the first picture of cells has the centre of one."""
        point = self.page.discs[0].point_of(cell)
        return round(point.real / self._unit), round((self.page.height - point.imag) / self._unit)

    @property
    def _unit(self) -> float:
        """The width of a pixel on the page."""
        return float(self.page.width / self.pixels.shape[1])


class Request(NamedTuple):
    """An export: its command, its format and its options, for some scenario."""

    scenario: Scenario
    command: str
    form: str
    given: Mapping[str, object]
    #: A step that need not be run to.
    known: KnownStep | None = None


def preview(request: Request, room: tuple[int, int]) -> ExportPreview:
    """The preview of an export, as large as fits in so many pixels.

    A GIF shows its first frame. A film or a web page shows the first slide of its guided run.
    """
    with _drawing:
        stop_if_cancelled()
        from pentagrid.figures.drawing import plotting

        warnings: list[str] = []
        options = _options_of(request)
        with collected(warnings.append):
            page = _first_page(request.scenario, options, options.width / room[0])
        stop_if_cancelled()
        dpi = 72 * min(room[0] / page.width, room[1] / page.height)
        on_white = replace(options, format="png", dpi=dpi, transparent=False)
        return ExportPreview(page, plotting.pixels(page, on_white), warnings)


def _options_of(request: Request) -> Options:
    if request.command == "figure":
        options = Options.read(request.scenario, request.form, request.given)
        return replace(options, known=request.known)
    shared = options_of("figure").keys() - {"width", "fps", "once"}
    given = {name: value for name, value in request.given.items() if name in shared}
    return Options.read(request.scenario, "pdf", given | {"slides": True})


def _first_page(scenario: Scenario, options: Options, pixel: float) -> Page:
    """`pixel` is about how many points one pixel of the preview covers."""

    def progress(done: int, total: int) -> None:
        stop_if_cancelled()

    if options.format == "gif":
        return next(frames(scenario, options, progress))
    if options.slides is None:
        coarseness = max(1.0, pixel / (2 * options.line_width))
        return sheet(scenario, options, progress, coarseness)
    opening = Excerpt.read(scenario, {**options.slides, "seconds": _SECONDS})
    for page in slides(opening, options, progress):
        return page
    raise PentagridError("the guided run begins with no picture to show")
