"""The schematic for the player, as SVG shapes whose greys follow a light or a dark ground."""

from collections.abc import Collection, Iterable

from pentagrid.figures.web.json_values import Json, Numbering, css, hex_of, pairs, tidy
from pentagrid.geometry.cells import Cell
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.schematic import Moment, Schematic, legible
from pentagrid.schematic.symbols import Drawn, Inks

_ROOM = 520 + 360j
_LEGIBLE = 0.7
# Stand-ins for the page's own colours: in a shade between these two, blue is the share of ink.
_GROUND = (0, 0, 0)
_INK = (0, 0, 100)
_ACCENT = (0, 1, 0)
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}

_Shape = tuple[str, tuple[tuple[str, object], ...], str]


class SchematicShapes:
    """Numbers the shapes that it is asked for. `data` then has them all."""

    def __init__(self, scenario: Scenario, palette: Palette) -> None:
        schematic, _ = legible(Schematic.choices(scenario), _ROOM, _LEGIBLE)
        self._schematic = schematic
        self._railway = scenario.railway
        self._palette = palette
        self._inks = Inks(_GROUND, _INK, palette.states[1], palette.states[2], _ACCENT)
        self._shapes = Numbering[_Shape]()

    def frame_round(self, part: str) -> list[int]:
        """The line round the symbol of a part, if it has one."""
        here = self._schematic.symbol_of(part)
        return self._numbers([symbols.frame(here, self._palette.highlight, 2)] if here else [])

    def at(self, simulation: ScenarioRun) -> Json:
        """What changes, at one step of a recording."""
        moment = self._schematic.moment(simulation)
        dots = [(tidy(at.real, 1), tidy(at.imag, 1)) for at in moment.locomotives]
        return {"shapes": self._colours(moment), "dots": dots}

    def data(self, track: Iterable[Cell] | None) -> Json:
        """The schematic for the player, which given the `track` reads all changes from cells."""
        schematic = self._schematic
        railway = self._railway
        inks = self._inks
        blue = self._colours(Moment())
        lamps = []
        dots = []
        steady = _ranked(blue, ())
        for part in map(railway.part, railway.netlist.parts if track else ()):
            if part.colour_cell is not None:
                red = self._colours(Moment(red=frozenset([part.name])))
                lamps.append((hex_of(part.colour_cell), _ranked(blue, red), _ranked(red, blue)))
                steady = [(rank, shape) for rank, shape in steady if shape in red]
        for cell in track or ():
            place = railway.place_of(cell)
            at = schematic.point_of(place) if place else None
            dots.append(None if at is None else (tidy(at.real, 1), tidy(at.imag, 1)))
        locomotive = schematic.locomotives(Moment(locomotives=(0j,)), inks)
        return {
            "size": (tidy(schematic.plan.size.real, 1), tidy(schematic.plan.size.imag, 1)),
            "still": self._numbers(schematic.still(inks)),
            "steady": steady,
            "locomotive": self._numbers(locomotive),
            "lamps": lamps,
            "dots": dots,
            "shapes": [(tag, dict(attributes), text) for tag, attributes, text in self._shapes],
        }

    def _colours(self, moment: Moment) -> list[int]:
        return self._numbers(self._schematic.colours(moment, self._inks))

    def _numbers(self, drawables: Iterable[Drawn]) -> list[int]:
        return [self._shapes[_shape(drawable)] for drawable in drawables]


def _ranked(shapes: list[int], without: Collection[int]) -> list[tuple[int, int]]:
    """Each with its place in the order of drawing."""
    return [(rank, shape) for rank, shape in enumerate(shapes) if shape not in without]


def _shape(drawable: Drawn) -> _Shape:
    ink = _paint(drawable.colour)
    attributes = dict[str, object]()
    if isinstance(drawable, Polygon | Stroke):
        attributes = {"points": " ".join(map(str, pairs(drawable.points, 1))), "fill": ink}
        if isinstance(drawable, Stroke):
            attributes |= {"fill": "none", "stroke": ink, "stroke-width": tidy(drawable.width, 2)}
        is_open = isinstance(drawable, Stroke) and not drawable.closed
        return "polyline" if is_open else "polygon", tuple(attributes.items()), ""
    text, at, align = drawable.caption
    attributes = {"x": tidy(at.real, 1), "y": tidy(at.imag, 1), "fill": ink}
    attributes |= {"font-size": drawable.size, "text-anchor": _ANCHORS[align]}
    return "text", tuple(attributes.items()), text


def _paint(colour: Colour) -> str:
    if colour[:2] == _INK[:2] and colour[2] <= _INK[2]:
        return f"color-mix(in srgb,var(--ink) {colour[2]}%,var(--ground))"
    return "var(--mark)" if colour == _ACCENT else css(colour)
