"""From options to pages: a strip or a grid of pictures with their times, under a title."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, inf, sqrt
from typing import Self

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.disc.diagram import DiagramPanel, schematics_of, timing_page
from pentagrid.figures.disc.fitting import fitted
from pentagrid.figures.disc.moments import Progress, moments
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.lettering import LEADING, lines_of, width_of
from pentagrid.figures.drawing.page import Page, Text
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.numerals import short_count
from pentagrid.picture.scene import Scene
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

_GAP = 0.05  # between pictures, as a part of their width


def quiet(done: int, total: int) -> None:
    """A `Progress` that reports nothing."""


def time_label(step: int) -> str:
    """What is written under a picture."""
    return f"t = {short_count(step)}"


@dataclass(frozen=True)
class PageGrid:
    """Where pictures of one size go on a page."""

    options: Options
    columns: int
    rows: int
    #: The size of the text under each picture; 0 if there is none.
    caption_size: float = 0.0

    @classmethod
    def of(cls, options: Options) -> Self:
        """A grid with a place for each step."""
        count = len(options.steps)
        columns = min(options.columns or _columns(options), count)
        return cls(options, columns, ceil(count / columns))

    def captioned(self, captions: Sequence[str]) -> Self:
        """This grid with room for captions, if all of them fit under a picture."""
        wide = self.panel_width
        least = self.options.text_size
        size = max(min(1.5 * least, 0.085 * wide), 1.15 * least, 0.022 * wide)
        widest = max((width_of(caption, size) for caption in captions), default=inf)
        size *= min(1.0, wide / widest)
        return replace(self, caption_size=size if size >= least else 0.0)

    @property
    def panel_width(self) -> float:
        """The width of one picture."""
        return self.options.width / (self.columns + _GAP * (self.columns - 1))

    @cached_property
    def _title(self) -> tuple[list[str], float]:
        """The title's lines, and their size."""
        size = max(1.6 * self.options.text_size, 0.02 * self.options.width)
        return lines_of(self.options.title, size, self.options.width), size

    def _row(self, panel_height: float) -> float:
        """The distance from one row of pictures to the next."""
        return panel_height + 1.9 * self.caption_size + _GAP * self.panel_width

    def height(self, panel_height: float) -> float:
        """The height of the page, given that of one picture."""
        lines, size = self._title
        title_height = (len(lines) * LEADING + 0.5) * size if lines else 0.0
        return title_height + self.rows * self._row(panel_height) - _GAP * self.panel_width

    def page(self, panels: Sequence[Page], captions: Sequence[str]) -> Page:
        """The pictures row by row, each over its caption if the grid has room for those."""
        panel_height = panels[0].height
        size = self.caption_size
        page = Page(self.options.width, self.height(panel_height))
        page = page.with_items(self._title_lines(page))
        feet = [self._foot(place, panel_height) for place in range(len(panels))]
        page = page.with_pages(zip(panels, (foot + 1.9j * size for foot in feet), strict=True))
        if not size:
            return page
        ink = self.options.style.palette.ink
        to_caption = complex(self.panel_width / 2, 0.45 * size)
        return page.with_items(
            Text(caption, foot + to_caption, size, ink)
            for caption, foot in zip(captions, feet, strict=False)
        )

    def _foot(self, place: int, panel_height: float) -> complex:
        """The bottom left corner of the room for a picture and its caption."""
        row, column = divmod(place, self.columns)
        rows_below = self.rows - 1 - row
        return complex(column * (1 + _GAP) * self.panel_width, rows_below * self._row(panel_height))

    def _title_lines(self, page: Page) -> Iterator[Text]:
        lines, size = self._title
        for number, line in enumerate(lines):
            if line.strip():
                at = complex(page.width / 2, page.height - (number * LEADING + 1.05) * size)
                yield Text(line, at, size, self.options.style.palette.ink)


def sheet(
    scenario: Scenario, options: Options, progress: Progress = quiet, coarseness: float = 1.0
) -> Page:
    """All the steps on one page. `coarseness` is as for a `DiscPanel`."""
    captions = _time_labels(options)
    grid = PageGrid.of(options).captioned(captions)
    return grid.page(list(pictures(scenario, grid, progress, coarseness)), captions)


def frames(scenario: Scenario, options: Options, progress: Progress = quiet) -> Iterator[Page]:
    """A page for each frame of an animation, one at a time, all of one size."""
    captions = _time_labels(options)
    grid = PageGrid(options, 1, 1).captioned(captions)
    for frame, panel in enumerate(pictures(scenario, grid, progress)):
        caption = [captions[frame // options.glide]] if captions else []
        yield grid.page([panel], caption)


def pictures(
    scenario: Scenario, grid: PageGrid, progress: Progress = quiet, coarseness: float = 1.0
) -> Iterator[Page]:
    """One picture for each moment. A page that would be too large is refused before the first."""
    options = grid.options
    if options.timing:
        page = timing_page(scenario, options, *options.timing)
        options.check_size(options.width, grid.height(page.height))
        yield page
        return
    run = ScenarioRun(scenario)
    if options.known and not options.view.follow:  # a camera follows from step 0
        run.resume(*options.known)
    if options.schematic:
        diagram = DiagramPanel(options, grid.panel_width, schematics_of(scenario, options))
        options.check_size(options.width, grid.height(diagram.height))
        for _ in moments(run, options, progress):
            yield diagram.page(run)
        return
    if options.fit:
        options = fitted(run, options, grid.panel_width, progress)
    unseen = Unseen(options.style, scenario.tiling)
    scene = Scene(run)
    disc = DiscPanel(options, grid.panel_width, coarseness, unseen)
    options.check_size(options.width, grid.height(disc.height))
    for camera in moments(run, options, progress):
        yield disc.page(scene, camera)
    unseen.warn()


def _time_labels(options: Options) -> list[str]:
    return [time_label(step) for step in options.steps] if options.times else []


def _columns(options: Options) -> int:
    """A strip of up to six discs; else the fullest grid that is somewhat wider than high.

    Schematics and bands are wide themselves, and go fewer to a row.
    """
    count = len(options.steps)
    if options.schematic or options.view.projection == "band":
        return 1 if count < 4 else ceil(sqrt(count / 2))
    if count <= 6:
        return count
    least = max(4, ceil(sqrt(count)))
    return min(range(least, least + 3), key=lambda columns: (-count % columns, -columns))
