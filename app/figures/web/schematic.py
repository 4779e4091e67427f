"""The schematic for the player, as SVG shapes whose greys follow a light or a dark ground."""

from collections.abc import Collection, Iterable

from pentagrid.figures.web.json_values import Json, Numbering, css, hex_of, pairs, tidy
from pentagrid.geometry.cells import Cell
from pentagrid.picture.description import Polygon, Stroke
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.railway.parts import Part
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import symbols
from pentagrid.schematic.plan import Plan
from pentagrid.schematic.schematic import Moment, Schematic, legible
from pentagrid.schematic.symbols import Drawn, Inks

_PHONE = 380 + 320j  # the pixels that it has there
_LAPTOP = 580 + 440j
_LEGIBLE = 0.9  # the least scale to plan for; the player can shrink it a little more
# The player chooses the ground, the ink and the accent, so these colours only stand for them.
# In a mix of the first two, the amount of blue is the percentage of ink.
_GROUND = (0, 0, 0)
_INK = (0, 0, 100)
_ACCENT = (0, 1, 0)
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_SPOILT_RANK = 10**6  # a question mark is drawn over all the colours

#: An SVG element: its tag, its attributes and its text.
_Shape = tuple[str, tuple[tuple[str, object], ...], str]


def schematics_of(scenario: Scenario, palette: Palette) -> list["SchematicShapes"]:
    """The schematic for a phone, and then one for a laptop if that has room for more detail."""
    if len(scenario.railway.netlist.parts) < 2:
        return []
    choices = list(Schematic.choices(scenario))
    small, _ = legible(choices, _PHONE, _LEGIBLE)
    large, _ = legible(choices, _LAPTOP, _LEGIBLE)
    is_finer = len(large.plan.symbols) > len(small.plan.symbols)
    plans = [small, large] if is_finer else [small]
    return [SchematicShapes(plan, scenario, palette) for plan in plans]


class SchematicShapes:
    """Gives a number to each shape that it is asked for. `data` then has them all."""

    def __init__(self, schematic: Schematic, scenario: Scenario, palette: Palette) -> None:
        self._schematic = schematic
        self._railway = scenario.railway
        self._palette = palette
        self._inks = Inks(_GROUND, _INK, palette.states[1], palette.states[-1], _ACCENT)
        self._shapes = Numbering[_Shape]()
        self._greys: set[int] = set()

    def frame_round(self, part: str) -> list[int]:
        """The line round the symbol of a part, if it has one."""
        symbol = self._schematic.symbol_of(part)
        if symbol is None:
            return []
        return self._numbers([symbols.frame(symbol, self._palette.highlight, 2)])

    def at(self, simulation: ScenarioRun) -> Json:
        """The colours and the locomotives, at the present step of a run that is being recorded."""
        moment = self._schematic.moment(simulation)
        shapes = self._colours(self._schematic, moment)
        return {"shapes": shapes, "dots": list(map(_point, moment.locomotives))}

    def data(self, track: Iterable[Cell] | None) -> Json:
        """The whole schematic. Given the cells of the `track`, the player reads it from cells."""
        schematic = self._schematic
        steady = []
        lamps = []
        for symbol in schematic.plan.symbols:  # one by one, or each lamp would cost all the others
            alone = Schematic(Plan(symbols=(symbol,), pins=schematic.plan.pins), schematic.subject)
            all_blue = self._colours(alone, Moment())
            changing: set[int] = set()
            for part in map(self._railway.part, symbol.block.parts if track else ()):
                if part.colour_cell is not None:
                    one_red = self._colours(alone, Moment(red=frozenset([part.name])))
                    lamps.append(self._lamp(part, all_blue, one_red))
                    changing |= {*all_blue} - {*one_red}
            steady += _ranked(all_blue, without=changing)
        locomotive = schematic.locomotives(Moment(locomotives=(0j,)), self._inks)
        return {
            "size": _point(schematic.plan.size),
            "still": self._numbers(schematic.still(self._inks)),
            "steady": steady,
            "locomotive": self._numbers(locomotive),
            "lamps": lamps,
            "dots": [self._dot(cell) for cell in track or ()],
            "greys": sorted(self._greys),
            "shapes": [(tag, dict(attributes), text) for tag, attributes, text in self._shapes],
        }

    def _lamp(self, part: Part, when_blue: list[int], when_red: list[int]) -> Json:
        """The shapes that depend on a part's colour cell, given all the shapes in each colour."""
        assert part.colour_cell is not None
        first, second = part.kind.colour_states
        looks = [(first, _ranked(when_blue, when_red)), (second, _ranked(when_red, when_blue))]
        symbol = self._schematic.symbol_of(part.name)
        spoilt = []
        if symbol and when_blue != when_red:
            spoilt = self._question_mark(symbol.centre)
        return {
            "cell": hex_of(part.colour_cell),
            "looks": looks,
            "spoilt": [(_SPOILT_RANK, shape) for shape in spoilt],
        }

    def _question_mark(self, at: complex) -> list[int]:
        """What stands for a part whose colour cell has been painted neither of its colours."""
        x, y = _point(at)
        ground, ink = self._paint(_GROUND), self._paint(_INK)
        circle = {"cx": x, "cy": y, "r": 10, "fill": ground, "stroke": ink}
        text = {"x": x, "y": y, "fill": ink, "font-size": 14, "text-anchor": "middle"}
        return [
            self._shapes["circle", tuple(circle.items()), ""],
            self._shapes["text", tuple(text.items()), "?"],
        ]

    def _dot(self, cell: Cell) -> tuple[float, float] | None:
        """Where a locomotive on a cell is drawn, if it is."""
        place = self._railway.place_of(cell)
        at = self._schematic.point_of(place) if place else None
        return None if at is None else _point(at)

    def _colours(self, schematic: Schematic, moment: Moment) -> list[int]:
        return self._numbers(schematic.colours(moment, self._inks))

    def _numbers(self, drawables: Iterable[Drawn]) -> list[int]:
        return [self._shapes[self._shape(drawable)] for drawable in drawables]

    def _shape(self, drawable: Drawn) -> _Shape:
        ink = self._paint(drawable.colour)
        attributes: dict[str, object]
        if isinstance(drawable, Polygon | Stroke):
            tag = "polygon"
            attributes = {"points": " ".join(map(str, pairs(drawable.points, 1))), "fill": ink}
            if isinstance(drawable, Stroke):
                tag = "polygon" if drawable.closed else "polyline"
                width = tidy(drawable.width, 2)
                attributes |= {"fill": "none", "stroke": ink, "stroke-width": width}
            return tag, tuple(attributes.items()), ""
        caption = drawable.caption
        x, y = _point(caption.at)
        attributes = {"x": x, "y": y, "fill": ink, "font-size": drawable.size}
        attributes["text-anchor"] = _ANCHORS[caption.align]
        return "text", tuple(attributes.items()), caption.text

    def _paint(self, colour: Colour) -> str:
        """A colour in CSS. The player defines a variable for each of the `greys`."""
        red, green, blue = colour
        if red == green == 0 and blue <= 100:
            self._greys.add(blue)
            return f"var(--grey{blue})"
        return "var(--mark)" if colour == _ACCENT else css(colour)


def _point(at: complex) -> tuple[float, float]:
    return tidy(at.real, 1), tidy(at.imag, 1)


def _ranked(shapes: list[int], without: Collection[int]) -> list[tuple[int, int]]:
    """Each shape with its place in the order of drawing, leaving some out."""
    return [(rank, shape) for rank, shape in enumerate(shapes) if shape not in without]
