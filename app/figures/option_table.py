"""The one table of options for exports. The commands, the dialog and Python all read it.

>>> from pentagrid.railway.listed import ListedRailway
>>> Given(Scenario(ListedRailway()), "figure", "pdf", {"steps": "0-2", "center": "1(1)"})
{'steps': (0, 1, 2), 'centre': 1}
"""

from argparse import BooleanOptionalAction
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, TypeAlias

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures import values
from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.geometry.surroundings import DEPTH
from pentagrid.guide.shots import DETAILS
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.model import OVERLAYS, Scenario
from pentagrid.text.names import british, suggestion

MAX_PANELS = 400
MAX_SECONDS = 36_000
USUAL_SECONDS = 600

#: Checks a value, as typed or as Python passes it, and gives it in the form that is used.
Reader: TypeAlias = Callable[[object, Scenario], object]


@dataclass(frozen=True)
class Option:
    """A row of the table. One name may have a row for each of several commands."""

    name: str
    #: The commands that take it, with spaces between.
    commands: str
    help: str
    #: What follows the flag, as in `N`, `X Y` or `CELL ...`. A switch has nothing, and no reader.
    takes: str = ""
    read: Reader = lambda value, _: bool(value)
    _: KW_ONLY
    #: More arguments for argparse.
    parsing: Mapping[str, Any] = field(default_factory=dict)
    #: Whether it is only for a GIF (True) or never for one (False).
    gif: bool | None = None
    #: Whether it is only for the schematic (True) or only for the disc (False).
    schematic: bool | None = None
    #: Whether it is only for the guided run (True), as in a film or on slides, or never (False).
    guided: bool | None = None
    #: Its name in the export dialog, if it is there.
    label: str = ""
    #: What its empty field says, by format or kind, with "" for the others. Without, it is hidden.
    hints: Mapping[str, str] = field(default_factory=dict)
    #: In the dialog, the pattern that parts several values.
    separator: str = ""

    def misplaced(self, form: str, schematic: bool, guided: bool) -> str:
        """Why it could have no effect on such an export, if so."""
        if self.gif not in (None, form == "gif"):
            return "is only for a GIF" if self.gif else "is not for a GIF"
        if self.schematic not in (None, schematic):
            if self.schematic:
                return "is for the schematic: add --schematic"
            return "is for the disc, not for the schematic"
        if self.guided not in (None, guided):
            return "is for slides: add --slides" if self.guided else "is not for slides"
        return ""


def _plain(read: Callable[..., object], *limits: object) -> Reader:
    return lambda value, _: read(value, *limits)


def _one_of(choices: Collection[str]) -> Reader:
    return lambda value, _: values.names(str(value), choices)[0]


_EITHER_WAY = {"action": BooleanOptionalAction}
_REPEATED = {"action": "extend"}

# fmt: off
#: By the heading that `--help` puts them under.
TABLE: Mapping[str, tuple[Option, ...]] = {
    "what is shown": (
        Option("steps", "figure", "3, 0-5, 0-90:10 or a list such as 0,2,8-10 (default: 0)",
               "STEPS ...", _plain(values.steps),
               label="Steps", hints={"": "or type 0-5, 0-90:10 or 2,4,8"}, guided=False),
        Option("schematic", "figure", "draw the circuit's diagram, not the disc",
               guided=False),
        Option("timing", "figure", "draw the probes and counters against time, not the disc",
               gif=False, guided=False),
        Option("discs", "figure", "in the diagram, draw each part in its true cells",
               schematic=True),
        Option("group", "figure", "draw only this circuit, instruction or register",
               "NAME", _plain(str), schematic=True),
        Option("slides", "figure", "a PDF with a page for each stop, or else for each shot"),
        Option("start", "figure film", "the step at which the guided run begins (default: 0)",
               "STEP", _plain(values.step), guided=True, label="Start", hints={"": "at step 0"}),
        Option("start", "page", "the step that it opens at (default: the scenario's)",
               "STEP", _plain(values.step), label="Start", hints={"": "the scenario's first step"}),
        Option("seconds", "figure film page", f"stop after so many (default: {USUAL_SECONDS})",
               "SECONDS", _plain(values.number, 0.01, MAX_SECONDS), guided=True,
               label="Seconds", hints={"": "the whole guided run"}),
        Option("detail", "figure film page", ", ".join(DETAILS),
               "LEVEL", _one_of(DETAILS), guided=True),
    ),
    "size and look": (
        Option("width", "figure", "in mm, cm, in, pt or px (default: 89mm, or 183mm if it is wide)",
               "WIDTH", _plain(values.length), label="Width",
               hints={"": "89mm, or 183mm if it is wide", "gif": "480px, or 800px if it is wide",
                      "slides": "254mm"}),
        Option("width", "film", "in pixels (default: 1280 for an MP4, else 800)",
               "WIDTH", _plain(values.pixels), label="Width", hints={"": "800px", "mp4": "1280px"}),
        Option("dpi", "figure", "pixels to the inch (default: 300; 96 for a GIF or a width in px)",
               "DPI", _plain(values.number, 1, 10_000),
               label="DPI", hints={"png": "300, or 96 for a width in px"}),
        Option("columns", "figure", "pictures to a row",
               "N", _plain(values.whole, 1, MAX_PANELS), gif=False, guided=False),
        Option("title", "figure", "a line above the figure",
               "TEXT", _plain(values.text),
               label="Title", hints={"": "none", "slides": "the scenario's"}),
        Option("title", "film page", "in place of the scenario's",
               "TEXT", _plain(values.text), label="Title", hints={"": "the scenario's"}),
        Option("times", "figure", "each picture's step (default: on a page of several)",
               parsing=_EITHER_WAY, guided=False),
        Option("transparent", "figure", "no white ground round the picture",
               gif=False, label="Transparent"),
        Option("palette", "figure film page", ", ".join(PALETTES), "NAME", _one_of(PALETTES)),
        Option("line_width", "figure", "the thinnest line (default: 0.25pt)",
               "WIDTH", _plain(values.length)),
        Option("text_size", "figure", "smaller labels are left out (default: 6pt)",
               "SIZE", _plain(values.length)),
    ),
    "the camera (default: the scenario's view)": (
        Option("projection", "figure film", f"{', '.join(PROJECTIONS)} (default: disc)",
               "NAME", _one_of(PROJECTIONS), schematic=False),
        Option("centre", "figure", "the cell or the part in the middle",
               "CELL", values.cell_or_part, schematic=False, guided=False),
        Option("offset", "figure", "the point in the middle, from that cell",
               "X Y", _plain(values.offset), schematic=False, guided=False),
        Option("rotation", "figure", "counter-clockwise",
               "DEGREES", _plain(values.number, -1e6, 1e6), schematic=False, guided=False),
        Option("zoom", "figure film", f"magnify, from {MIN_ZOOM:g} to {MAX_ZOOM:g}",
               "ZOOM", _plain(values.number, MIN_ZOOM, MAX_ZOOM), schematic=False),
        Option("crop", "figure", "the frame; the disc is -1 -1 1 1",
               "L B R T", _plain(values.crop), schematic=False, guided=False),
        Option("depth", "figure film", "only the cells within N side-steps of the middle",
               "N", _plain(values.whole, 0, DEPTH), schematic=False),
        Option("follow", "figure", "keep the locomotive in the middle",
               parsing=_EITHER_WAY, schematic=False, label="Follow", guided=False),
        Option("reduced_motion", "film", "the camera only cuts"),
    ),
    "marks": (
        Option("labels", "figure film", "name these cells, or all where it is legible",
               "[CELL ...]", values.all_or_cells, schematic=False, label="Cell names"),
        Option("highlight", "figure film", "ring these cells",
               "CELL ...", values.cells, parsing=_REPEATED, schematic=False),
        Option("note", "figure film", "write your own words on a cell",
               "CELL=TEXT ...", values.notes, parsing=_REPEATED, schematic=False,
               label="Notes", hints={"": "as in 0(0)=centre; 1(3)=exit"}, separator=";"),
        Option("arrow", "figure film", "an arrow from one cell to another; give two for each",
               "CELL ...", values.arrows, parsing=_REPEATED, schematic=False,
               label="Arrows", hints={"": "as in 0(0) 1(3); 1(1) 2(2)"}, separator=r"[;,\s]"),
        Option("neighbours", "figure", "number this cell's neighbours",
               "CELL", values.cell, schematic=False),
        Option("overlay", "figure film page", ", ".join(OVERLAYS),
               "NAME ...", _plain(values.names, OVERLAYS), parsing=_REPEATED, schematic=False),
    ),
    "playing": (
        Option("fps", "figure", "steps a second in a GIF (default: 4)",
               "RATE", _plain(values.number, 0.01, 50), gif=True),
        Option("fps", "film", "frames a second (default: 30 for an MP4, else 12.5)",
               "RATE", _plain(values.number, 1, 120)),
        Option("glide", "figure", "frames to a step in a GIF, for a smoothly following camera",
               "N", _plain(values.whole, 1, 50), gif=True, schematic=False),
        Option("once", "figure", "play once, and do not loop", gif=True, label="Once"),
        Option("once", "film", "play once, and do not loop", label="Once"),
    ),
}
# fmt: on


def options_of(command: str) -> dict[str, Option]:
    """The options that a command takes, by name."""
    return {o.name: o for rows in TABLE.values() for o in rows if command in o.commands.split()}


def is_guided(command: str, slides: bool) -> bool:
    """Whether an export shows the guided run, and not steps that are chosen."""
    return slides or command != "figure"


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


class Given(dict[str, Any]):
    """The options of one export, each checked by its row. A value of None is left out."""

    def __init__(
        self, scenario: Scenario, command: str, form: str, given: Mapping[str, object]
    ) -> None:
        table = options_of(command)
        self.guided = is_guided(command, bool(given.get("slides")))
        for spelt, value in given.items():
            if value is None:
                continue
            if (name := british(spelt)) not in table:
                hint = suggestion(name, table)
                raise PentagridError(f"a {command} has no option {name!r}: {hint}")
            # An option that would have no effect is more likely a mistake than a wish.
            why = table[name].misplaced(form, bool(given.get("schematic")), self.guided)
            if why and value is not False:
                raise PentagridError(f"{flag(name)} {why}")
            try:
                self[name] = table[name].read(value, scenario)
            except (ValueError, TooLargeError) as error:
                kind = TooLargeError if isinstance(error, TooLargeError) else PentagridError
                raise kind(f"{flag(name)}: {error}") from None

    def only(self, *names: str) -> dict[str, Any]:
        """The values of those of these options that were given."""
        return {name: self[name] for name in names if name in self}
