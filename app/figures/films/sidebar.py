"""The column beside the disc in a film and on a slide: title, schematic, caption and legend.

Lengths are those of a frame of 1280 by 720, from the top right corner of the disc's square.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from pentagrid.figures.drawing.lettering import LEADING, plain
from pentagrid.figures.options.look import Look
from pentagrid.geometry.numerals import short_count
from pentagrid.guide.captions import listed
from pentagrid.guide.director import GuidedView
from pentagrid.guide.shots import shot_at_stop
from pentagrid.picture.description import Polygon
from pentagrid.picture.legend import legend
from pentagrid.picture.palettes import Colour
from pentagrid.picture.style import Style
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import Caption
from pentagrid.schematic.schematic import Schematic, legible
from pentagrid.schematic.symbols import Drawn, DrawnText, Inks
from pentagrid.text.wrapping import wrapped

HEIGHT = 720
_LEFT = 24
_WIDTH = 512
_SCHEMATIC_TOP = 92
_LEGEND_ROOM = 80  # from its first row to its last
_TITLE_SIZES = (27, 24, 21, 19)
_CAPTION_SIZES = (22, 20, 18, 16, 14)


class PlacedDrawing(NamedTuple):
    """Things to draw, whose point p lies at `origin + scale * p`."""

    drawn: list[Drawn]
    origin: complex = 0j
    scale: float = 1.0


class Sidebar:
    """The layout beside the disc, for one scenario.

    `measure` gives a line's width at a size, and `fitted` the nearest size that can be set.
    """

    def __init__(
        self,
        scenario: Scenario,
        look: Look,
        measure: Callable[[str, float], float],
        fitted: Callable[[float], float] = float,
    ) -> None:
        self._look = look
        self._measure = measure
        self._fitted = fitted
        self.inks = Inks.on_paper(look.style.palette)
        self._scenario = scenario
        style = look.style
        overlays = style.overlays.union(*(stop.view.overlays for stop in scenario.stops))
        _, self._bottom = self._legend(replace(style, overlays=overlays))
        size = self._largest(_TITLE_SIZES, look.title, lambda _: 1)
        #: What never changes.
        self.still = [PlacedDrawing(list(self._lines(look.title, 44, size, self.inks.ink, 1)))]
        # All captions begin at one height, which leaves room for the longest of the stops.
        shots = (shot_at_stop(scenario, number) for number in range(len(scenario.stops)))
        lines = max([4, *(len(self._wrapped(shot.full_caption, 22)) for shot in shots)])
        top = self._bottom - 48 - LEADING * 22 * lines
        self._schematic = None
        if len(scenario.railway.netlist.parts) < 2:
            self._top = max(_SCHEMATIC_TOP + 20, min(top, 280))
        else:
            self._top = max(top, 300)
            self._schematic = self._lay_schematic(scenario)

    def live(self, view: GuidedView, run: ScenarioRun) -> Iterator[PlacedDrawing]:
        """What is drawn over `still`. The run is at the view's step."""
        inks = self.inks
        shot = view.shot
        schematic = self._schematic
        if schematic:
            moment = schematic.moment(run)
            here = schematic.symbol_of(shot.part or "")
            marked = [symbols.frame(here, self._look.style.palette.highlight, 2)] if here else []
            live = [*schematic.colours(moment, inks), *marked, *schematic.locomotives(moment, inks)]
            yield self.still[-1]._replace(drawn=live)
        status = "    ".join([f"Step {short_count(view.step)}", listed(run.readouts())])
        # The size suits the caption with its result, so that it stays when that appears.
        size = self._largest(_CAPTION_SIZES, shot.full_caption, self._caption_lines)
        ink = inks.shade(0.62) if shot.hurries else inks.ink
        yield PlacedDrawing(
            [
                *self._lines(status, 76, 17, inks.shade(0.62), 1),
                *self._lines(shot.heading, self._top + 12, 19, inks.accent, 1),
                *self._lines(view.caption, self._top + 48, size, ink, self._caption_lines(size)),
                *self._legend(view.styled(self._look.style))[0],
            ]
        )

    def _caption_lines(self, size: float) -> int:
        """How many lines of this size a caption has room for."""
        return max(1, int((self._bottom - self._top - 36) / (LEADING * self._fitted(size))))

    def _largest(self, sizes: tuple[int, ...], text: str, lines: Callable[[float], int]) -> int:
        """The first size at which a text takes no more than its `lines`, or else the last."""
        fitting = (size for size in sizes if len(self._wrapped(text, size)) <= lines(size))
        return next(fitting, sizes[-1])

    def _lay_schematic(self, scenario: Scenario) -> Schematic:
        """The most detailed legible schematic. It becomes the last layer of `still`."""
        room = complex(_WIDTH + _LEFT, self._top - 16 - _SCHEMATIC_TOP)
        schematic, fit = legible(Schematic.choices(scenario), room, 0.7)
        scale = min(fit, 1.6)
        origin = complex(_LEFT / 2, _SCHEMATIC_TOP) + (room - schematic.plan.size * scale) / 2
        self.still.append(PlacedDrawing(list(schematic.still(self.inks)), origin, scale))
        return schematic

    def _legend(self, style: Style) -> tuple[list[Drawn], float]:
        """The legend, in rows at the foot, and the height at which it begins."""
        size = self._fitted(12.5)
        placed = []
        ends = [0.0]  # of the rows; an entry goes into the first that has room
        for name, meaning, sample in legend(self._scenario, style, guided=True):
            text = f"{name}: {meaning[:1].lower()}{meaning[1:]}" if meaning else name
            text = self._wrapped(text, size, 1)[0]
            wide = self._measure(text, size) + 1.5 * size
            row = next((k for k, end in enumerate(ends) if end + wide <= _WIDTH + 16), len(ends))
            if 1.45 * size * row > _LEGEND_ROOM:  # in a small film, the caption matters more
                break
            if row == len(ends):
                ends.append(0.0)
            placed.append((complex(ends[row], 1.45 * size * row), text, sample))
            ends[row] += wide + size
        first = complex(_LEFT + size / 2, HEIGHT - 1.45 * size * len(ends))
        drawn: list[Drawn] = []
        for at, text, sample in placed:
            drawn += (Polygon(first + at + 0.6 * size * p.points, p.colour) for p in sample)
            caption = Caption(text, first + at + size, "left")
            drawn.append(DrawnText(caption, size, self.inks.shade(0.62)))
        return drawn, first.imag - size

    def _wrapped(self, text: str, size: float, most: int | None = None) -> list[str]:
        size = self._fitted(size)
        return wrapped(plain(text), _WIDTH, lambda line: self._measure(line, size), most)

    def _lines(self, text: str, y: float, size: float, ink: Colour, most: int) -> Iterator[Drawn]:
        lines = self._wrapped(text, size, most)
        size = self._fitted(size)
        for k, line in enumerate(lines):
            if line.strip():
                at = complex(_LEFT, y + LEADING * size * k)
                yield DrawnText(Caption(line, at, "left"), size, ink)
