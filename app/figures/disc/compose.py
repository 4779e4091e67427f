"""From options to pages: a strip or a grid of pictures with their times, under a title."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, inf, sqrt
from typing import Self

from pentagrid.figures.disc.cautions import Unseen
from pentagrid.figures.disc.diagram import DiagramPanel, schematics_of, timing_page
from pentagrid.figures.disc.moments import Progress, moments
from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.lettering import LEADING, lines_of, width_of
from pentagrid.figures.drawing.page import Item, Page, Text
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
class Grid:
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
        columns = min(options.columns or _columns(count, options.schematic), count)
        return cls(options, columns, ceil(count / columns))

    def captioned(self, captions: Sequence[str]) -> Self:
        """The same grid with room for captions, if all of them fit under a picture."""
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
        """The height of the page."""
        lines, size = self._title
        over = (len(lines) * LEADING + 0.5) * size if lines else 0.0
        return over + self.rows * self._row(panel_height) - _GAP * self.panel_width

    def page(self, panels: Sequence[Page], captions: Sequence[str]) -> Page:
        """The pictures row by row."""
        width = self.options.width
        ink = self.options.style.palette.ink
        wide = self.panel_width
        high = panels[0].height
        size = self.caption_size
        height = self.height(high)
        (lines, large) = self._title
        items: list[Item] = [
            Text(line, complex(width / 2, height - (k * LEADING + 1.05) * large), large, ink)
            for k, line in enumerate(lines)
            if line.strip()
        ]
        for k, panel in enumerate(panels):
            row, column = divmod(k, self.columns)
            foot = complex(column * (1 + _GAP) * wide, (self.rows - 1 - row) * self._row(high))
            items += panel.at(foot + 1.9j * size)
            if size:
                items.append(Text(captions[k], foot + complex(wide / 2, 0.45 * size), size, ink))
        return Page(width, height, tuple(items))


def sheet(
    scenario: Scenario, options: Options, progress: Progress = quiet, coarseness: float = 1.0
) -> Page:
    """All the steps on one page."""
    grid = Grid.of(options)
    captions = [time_label(step) for step in options.steps if options.times]
    grid = grid.captioned(captions)
    return grid.page(list(pictures(scenario, grid, progress, coarseness)), captions)


def frames(scenario: Scenario, options: Options, progress: Progress = quiet) -> Iterator[Page]:
    """A page for each frame of an animation, one at a time, all of one size."""
    captions = [time_label(step) for step in options.steps if options.times]
    grid = Grid(options, 1, 1).captioned(captions)
    for k, panel in enumerate(pictures(scenario, grid, progress)):
        at = k // options.glide
        yield grid.page([panel], captions[at : at + 1])


def pictures(
    scenario: Scenario, grid: Grid, progress: Progress = quiet, coarseness: float = 1.0
) -> Iterator[Page]:
    """One picture for each moment. A page that would be too large is refused before the first."""
    options = grid.options
    simulation = ScenarioRun(scenario)
    if options.timing:
        page = timing_page(scenario, options, *options.timing)
        options.check_size(options.width, grid.height(page.height))
        yield page
        return
    cameras = moments(simulation, options, progress)
    if options.schematic:
        diagram = DiagramPanel(options, grid.panel_width, schematics_of(scenario, options))
        options.check_size(options.width, grid.height(diagram.height))
        yield from (diagram.page(simulation) for _ in cameras)
        return
    unseen = Unseen(options.style, scenario.tiling)
    scene = Scene(simulation)
    disc = DiscPanel(options, grid.panel_width, coarseness, unseen)
    options.check_size(options.width, grid.height(disc.height))
    yield from (disc.page(scene, camera) for camera in cameras)
    unseen.warn()


def _columns(count: int, schematic: bool) -> int:
    """A strip of up to six discs; else the fullest grid that is somewhat wider than high."""
    if schematic:
        return 1 if count < 4 else ceil(sqrt(count / 2))
    if count <= 6:
        return count
    least = max(4, ceil(sqrt(count)))
    return min(range(least, least + 3), key=lambda columns: (-count % columns, -columns))
