"""From options to pages: a strip or a grid of pictures with their times, under a title."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil, sqrt

from pentagrid.figures.diagram import DiagramPanel
from pentagrid.figures.disc import DiscPanel
from pentagrid.figures.lettering import plain, width_of, wrapped
from pentagrid.figures.moments import Progress, moments
from pentagrid.figures.options import Options
from pentagrid.figures.page import Item, Page, Text
from pentagrid.geometry.numerals import short_count
from pentagrid.picture.scene import Scene
from pentagrid.railway.scenario import Scenario
from pentagrid.railway.simulation import Simulation

_GAP = 0.05  # between pictures, as a part of their width
_LEADING = 1.35


def quiet(done: int, total: int) -> None:
    """Progress that nobody watches."""


def time_label(step: int) -> str:
    """What is written under a picture."""
    return f"t = {short_count(step)}"


@dataclass(frozen=True)
class Grid:
    """Where pictures of one size go on a page."""

    options: Options
    columns: int

    @property
    def panel_width(self) -> float:
        """The width of one picture."""
        return self.options.width / (self.columns + _GAP * (self.columns - 1))

    def page(self, panels: Sequence[Page], captions: Sequence[str]) -> Page:
        """The pictures row by row. Captions are left out unless all of them fit."""
        options, ink = self.options, self.options.style.palette.ink
        wide, high, gap = self.panel_width, panels[0].height, _GAP * self.panel_width
        size = min(1.5 * options.text_size, 0.085 * wide)
        size = max(size, 1.15 * options.text_size, 0.022 * wide)
        if any(width_of(caption, size) > wide for caption in captions):
            captions = ()
        under = 1.9 * size if captions else 0.0
        large = max(1.6 * options.text_size, 0.02 * options.width)
        lines = wrapped(plain(options.title), large, options.width)
        over = (len(lines) * _LEADING + 0.5) * large if lines else 0.0
        height = over + ceil(len(panels) / self.columns) * (high + under + gap) - gap
        items: list[Item] = [
            Text(
                line, complex(options.width / 2, height - (k * _LEADING + 1.05) * large), large, ink
            )
            for k, line in enumerate(lines)
            if line
        ]
        for k, panel in enumerate(panels):
            row, column = divmod(k, self.columns)
            corner = complex(
                column * (wide + gap), height - over - high - row * (high + under + gap)
            )
            items += panel.at(corner)
            if captions:
                items.append(Text(captions[k], corner + complex(wide / 2, -1.45 * size), size, ink))
        return Page(options.width, height, tuple(items))


def sheet(
    scenario: Scenario, options: Options, progress: Progress = quiet, coarseness: float = 1.0
) -> Page:
    """All the steps on one page."""
    count = len(options.steps)
    grid = Grid(options, min(options.columns or _columns(count, options.schematic), count))
    captions = [time_label(step) for step in options.steps if options.times]
    panels = _panels(scenario, grid, count, captions, progress, coarseness)
    return grid.page(list(panels), captions)


def frames(scenario: Scenario, options: Options, progress: Progress = quiet) -> Iterator[Page]:
    """A page for each frame of an animation, one at a time, all of one size."""
    grid = Grid(options, 1)
    labels = [time_label(step) for step in options.steps if options.times]
    # Whether the times fit is settled once, so that the frames keep their size.
    if labels and grid.page([_blank(grid, 0)], [max(labels, key=len)]).height == _bare(grid):
        labels = []
    for k, panel in enumerate(_panels(scenario, grid, 1, labels[:1], progress, 1.0)):
        yield grid.page([panel], labels[k // options.glide :][:1])


def pictures(
    scenario: Scenario,
    options: Options,
    width: float,
    progress: Progress = quiet,
    coarseness: float = 1.0,
    check: Callable[[float], object] = float,
) -> Iterable[Page]:
    """One picture for each moment. `check` is given their height before any is drawn."""
    simulation = Simulation(scenario)
    cameras = moments(simulation, options, progress)
    if options.schematic:
        diagram = DiagramPanel(options, width, scenario)
        check(diagram.height)
        return (diagram.page(simulation) for _ in cameras)
    disc, scene = DiscPanel(options, width, coarseness), Scene(simulation)
    check(disc.height)
    return (disc.page(scene, camera) for camera in cameras)


def _panels(
    scenario: Scenario,
    grid: Grid,
    count: int,
    captions: Sequence[str],
    progress: Progress,
    coarseness: float,
) -> Iterable[Page]:
    def check(height: float) -> None:
        page = grid.page([_blank(grid, height)] * count, captions)
        grid.options.check_size(page.width, page.height)

    return pictures(scenario, grid.options, grid.panel_width, progress, coarseness, check)


def _blank(grid: Grid, height: float) -> Page:
    return Page(grid.panel_width, height, ())


def _bare(grid: Grid) -> float:
    return grid.page([_blank(grid, 0)], ()).height


def _columns(count: int, schematic: bool) -> int:
    """A strip of up to six discs; else the fullest grid that is somewhat wider than high."""
    if schematic:
        return 1 if count < 4 else ceil(sqrt(count / 2))
    if count <= 6:
        return count
    least = max(4, ceil(sqrt(count)))
    return min(range(least, least + 3), key=lambda columns: (-count % columns, -columns))
