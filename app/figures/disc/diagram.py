"""The schematic, set on a page."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pentagrid.figures.disc.picture import DiscPanel
from pentagrid.figures.drawing.page import Item, Outline, Page, Path, Text
from pentagrid.figures.options.figure import Options
from pentagrid.picture.description import Polygon
from pentagrid.picture.scene import Scene
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.plan import DISC_RADIUS, TEXT
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.schematic.timing import Timing


class DiagramPanel:
    """Draws the best of some schematics at one size, over a key to its symbols."""

    def __init__(self, options: Options, width: float, choices: Iterable[Schematic]) -> None:
        self.options = options
        self.width = width
        self._inks = Inks.on_paper(options.style.palette)
        legible = options.text_size / TEXT
        self._schematic = _fitting(choices, width / legible)
        size = self._schematic.plan.size
        # A small diagram is centred, unless the page is so wide that it must be for a poster.
        self._scale = min(width / size.real, max(1.6 * legible, width / 560))
        self._left = (width - size.real * self._scale) / 2
        room, key = self._schematic.key(width / self._scale, size.imag, self._inks)
        if self._scale < legible:
            room = 0
            key = []
        self.height = (size.imag + room) * self._scale
        self._still = (
            *self._set(self._schematic.still(self._inks), self._left),
            *self._set(key, 0),
        )

    def page(self, simulation: ScenarioRun) -> Page:
        """The schematic at the present step."""
        schematic = self._schematic
        moment = schematic.moment(simulation)
        inks = self._inks
        live = (*schematic.colours(moment, inks), *schematic.locomotives(moment, inks))
        items = (*self._still, *self._set(live, self._left))
        return Page(self.width, self.height, items).with_pages(self._discs(simulation))

    def _discs(self, simulation: ScenarioRun) -> Iterator[tuple[Page, complex]]:
        """Each part in its true cells, with the place of its picture."""
        style = replace(self.options.style, overlays=frozenset({"track"}))
        side = 2 * DISC_RADIUS * self._scale
        scene = Scene(simulation)
        panel = DiscPanel(replace(self.options, style=style, crop=(-1, -1, 1, 1)), side, 2)
        for symbol in self._schematic.discs:
            page = panel.page(scene, self._schematic.camera(symbol, simulation.railway))
            middle = complex(self._left, self.height) + self._scale * symbol.centre.conjugate()
            yield page, middle - side / 2 * (1 + 1j)

    def _set(self, drawn: Iterable[Drawn], left: float) -> Iterator[Item]:
        return set_on_page(drawn, complex(left, self.height), self._scale, self.options)


def set_on_page(
    drawn: Iterable[Drawn], corner: complex, scale: float, options: Options
) -> Iterator[Item]:
    """A schematic, with its top left at `corner`. Text that is too small is left out."""
    for drawable in drawn:
        if isinstance(drawable, DrawnText):
            text, at, align = drawable.caption
            size = drawable.size * scale
            if size >= options.text_size - 1e-9:
                at = corner + scale * at.conjugate()
                yield Text.level_with(text, at, size, drawable.colour, align)
            continue
        points = corner + scale * drawable.points.conj()
        if isinstance(drawable, Polygon):
            yield Path(Outline.through(points, True), drawable.colour)
        else:
            width = max(drawable.width * scale, options.line_width)
            yield Path(Outline.through(points, drawable.closed), None, drawable.colour, width)


def timing_page(scenario: Scenario, options: Options, start: int, stop: int | None) -> Page:
    """The timing diagram, as wide as the figure."""
    timing = Timing.of(scenario, start, stop)
    inks = Inks.on_paper(options.style.palette)
    scale = max(1.15 * options.text_size / TEXT, options.width / 820)
    drawn = timing.drawn(options.width / scale, inks)
    height = timing.height * scale
    return Page(options.width, height, tuple(set_on_page(drawn, 1j * height, scale, options)))


def schematics_of(scenario: Scenario, options: Options) -> Iterable[Schematic]:
    """The schematics that the options allow, the most detailed first."""
    group = options.group
    discs = options.discs
    if discs and scenario.listing and not group:  # a whole program has hundreds of parts
        registers = (one.register for one in scenario.instructions if one.register)
        group = next(registers, scenario.instructions[0].group)
    if group or discs:
        return [Schematic.of(scenario, within=group, discs=discs)]
    return Schematic.choices(scenario)


def _fitting(choices: Iterable[Schematic], width: float) -> Schematic:
    """The most detailed and least folded schematic whose names are legible, or the narrowest."""
    tried = []
    for whole in choices:
        for aspect in (100, 3, 2, 1.4, 1, 0.7):
            tried.append(whole.fitted(aspect))
            if tried[-1].plan.size.real <= width:
                return tried[-1]
    return min(tried, key=lambda schematic: schematic.plan.size.real)
