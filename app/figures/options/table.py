"""The one table of options for exports. The commands, the dialog and Python all read it.

>>> from pentagrid.railway.listed import ListedRailway
>>> Given(Scenario(ListedRailway()), "figure", "pdf", {"steps": "0-2", "center": "1(1)"})
{'steps': (0, 1, 2), 'centre': 1}
"""

from argparse import BooleanOptionalAction
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from itertools import chain
from typing import Any, Final, Literal, TypeAlias, get_args

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures.options import values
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
#: What an export shows. Films, pages and slides show the guided run.
Subject: TypeAlias = Literal["disc", "schematic", "timing", "guided"]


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
    #: The subjects that it has an effect on.
    subjects: tuple[Subject, ...] = get_args(Subject)
    #: Its name in the export dialog, if it is there.
    label: str = ""
    #: What its empty field says, by format or kind, with "" for the others. Without, it is hidden.
    hints: Mapping[str, str] = field(default_factory=dict)
    #: In the dialog, the pattern that parts several values.
    separator: str = ""

    def misplaced(self, form: str, subject: Subject) -> str:
        """Why it could have no effect on an export of this format and subject; empty if it has."""
        if self.gif is not None and self.gif != (form == "gif"):
            return "is only for a GIF" if self.gif else "is not for a GIF"
        if subject in self.subjects:
            return ""
        if self.subjects == _GUIDED:
            return "is for slides: add --slides"
        if subject == "disc":
            return "is for the schematic: add --schematic"
        if subject == "schematic":
            return "is for the disc, not for the schematic"
        return "is not for a timing diagram" if subject == "timing" else "is not for slides"


def _plain(read: Callable[..., object], *limits: object) -> Reader:
    """A reader that needs no scenario, and is called with the value and these limits."""
    return lambda value, _: read(value, *limits)


def _one_of(choices: Collection[str]) -> Reader:
    return lambda value, _: values.names(str(value), choices)[0]


def _detail(value: object, scenario: Scenario) -> str:
    name = values.names(str(value), DETAILS)[0]
    if name == "instructions" and not scenario.listing:
        raise ValueError("only a program has instructions")
    return name


_DISC: Final = ("disc",)
_SCHEMATIC: Final = ("schematic",)
_GUIDED: Final = ("guided",)
_CELLS: Final = ("disc", "guided")
_PANELS: Final = ("disc", "schematic")
_STEPS: Final = ("disc", "schematic", "timing")
_EITHER_WAY = {"action": BooleanOptionalAction}
_REPEATED = {"action": "extend"}

# fmt: off
#: By the heading that `--help` puts them under.
TABLE: Mapping[str, tuple[Option, ...]] = {
    "what is shown": (
        Option("steps", "figure", "3, 0-5, 0-90:10 or a list such as 0,2,8-10 (default: 0)",
               "STEPS ...", _plain(values.steps),
               label="Steps", hints={"": "or type 0-5, 0-90:10 or 2,4,8"}, subjects=_STEPS),
        Option("schematic", "figure", "draw the circuit's diagram, not the disc",
               subjects=_SCHEMATIC),
        Option("timing", "figure", "draw the probes and counters against time, not the disc",
               gif=False, subjects=("timing",)),
        Option("discs", "figure", "in the diagram, draw each part in its true cells",
               subjects=_SCHEMATIC),
        Option("group", "figure", "draw only this circuit, instruction or register",
               "NAME", _plain(str), subjects=_SCHEMATIC),
        Option("slides", "figure", "a PDF with a page for each stop, or else for each shot"),
        Option("start", "figure film", "the step at which the guided run begins (default: 0)",
               "STEP", _plain(values.step), subjects=_GUIDED,
               label="Start", hints={"": "at step 0"}),
        Option("start", "page", "the step that it opens at (default: the scenario's)",
               "STEP", _plain(values.step), label="Start", hints={"": "the scenario's first step"}),
        Option("seconds", "figure film page", f"stop after so many (default: {USUAL_SECONDS})",
               "SECONDS", _plain(values.number, 0.01, MAX_SECONDS), subjects=_GUIDED,
               label="Seconds", hints={"": "the whole guided run"}),
        Option("detail", "figure film page", ", ".join(DETAILS),
               "LEVEL", _detail, subjects=_GUIDED),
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
               "N", _plain(values.whole, 1, MAX_PANELS), gif=False, subjects=_PANELS),
        Option("title", "figure", "a line above the figure",
               "TEXT", _plain(values.text),
               label="Title", hints={"": "none", "slides": "the scenario's"}),
        Option("title", "film page", "in place of the scenario's",
               "TEXT", _plain(values.text), label="Title", hints={"": "the scenario's"}),
        Option("times", "figure", "each picture's step (default: on a page of several)",
               parsing=_EITHER_WAY, subjects=_PANELS),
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
               "NAME", _one_of(PROJECTIONS), subjects=_CELLS),
        Option("fit", "figure", "choose the view that shows these cells, or those that change",
               "[CELL ...]", values.all_or_cells, subjects=_DISC, label="Fit"),
        Option("centre", "figure", "the cell or the part in the middle",
               "CELL", values.middle_cell, subjects=_DISC),
        Option("offset", "figure", "the point in the middle, from that cell",
               "X Y", _plain(values.offset), subjects=_DISC),
        Option("rotation", "figure", "counter-clockwise",
               "DEGREES", _plain(values.number, -1e6, 1e6), subjects=_DISC),
        Option("zoom", "figure film", f"magnify, from {MIN_ZOOM:g} to {MAX_ZOOM:g}",
               "ZOOM", _plain(values.number, MIN_ZOOM, MAX_ZOOM), subjects=_CELLS),
        Option("crop", "figure", "the frame; the disc is -1 -1 1 1",
               "L B R T", _plain(values.crop), subjects=_DISC),
        Option("depth", "figure film", "only the cells within N side-steps of the middle",
               "N", _plain(values.whole, 0, DEPTH), subjects=_CELLS),
        Option("follow", "figure", "keep the locomotive in the middle",
               parsing=_EITHER_WAY, subjects=_DISC, label="Follow"),
        Option("reduced_motion", "film", "the camera only cuts"),
    ),
    "marks": (
        Option("labels", "figure film", "name these cells, or all where it is legible",
               "[CELL ...]", values.all_or_cells, subjects=_CELLS, label="Cell names"),
        Option("highlight", "figure film", "ring these cells",
               "CELL ...", values.cells, parsing=_REPEATED, subjects=_CELLS),
        Option("note", "figure film", "write your own words on a cell",
               "CELL=TEXT ...", values.notes, parsing=_REPEATED, subjects=_CELLS,
               label="Notes", hints={"": "0(0)=here; 1(3)=exit"}, separator=";"),
        Option("arrow", "figure film", "an arrow from one cell to another; give two for each",
               "CELL ...", values.arrows, parsing=_REPEATED, subjects=_CELLS,
               label="Arrows", hints={"": "0(0) 1(3); 1(1) 2(2)"}, separator=r"[;,\s]"),
        Option("neighbours", "figure", "number this cell's neighbours",
               "CELL", values.cell, subjects=_CELLS),
        Option("overlay", "figure film page", ", ".join(OVERLAYS),
               "NAME ...", _plain(values.names, OVERLAYS), parsing=_REPEATED, subjects=_CELLS),
    ),
    "playing": (
        Option("fps", "figure", "steps a second in a GIF (default: 4)",
               "RATE", _plain(values.number, 0.01, 50), gif=True),
        Option("fps", "film", "frames a second (default: 30 for an MP4, else 12.5)",
               "RATE", _plain(values.number, 1, 120)),
        Option("glide", "figure", "frames to a step in a GIF, for a smoothly following camera",
               "N", _plain(values.whole, 1, 50), gif=True, subjects=_CELLS),
        Option("once", "figure", "play once, and do not loop", gif=True, label="Once"),
        Option("once", "film", "play once, and do not loop", label="Once"),
    ),
}
# fmt: on


def options_of(command: str) -> dict[str, Option]:
    """The options that a command takes, by name."""
    rows = chain.from_iterable(TABLE.values())
    return {option.name: option for option in rows if command in option.commands.split()}


def subject_of(command: str, switches: Collection[str]) -> Subject:
    """What a command shows with these switches on."""
    if command != "figure" or "slides" in switches:
        return "guided"
    if "timing" in switches:
        return "timing"
    return "schematic" if "schematic" in switches else "disc"


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


class Given(dict[str, Any]):
    """The options of one export, each checked by its row. A value of None is left out."""

    def __init__(
        self, scenario: Scenario, command: str, form: str, given: Mapping[str, object]
    ) -> None:
        table = options_of(command)
        switches = [name for name in ("slides", "timing", "schematic") if given.get(name)]
        self.subject = subject_of(command, switches)
        for spelt, value in given.items():
            if value is None:
                continue
            name = british(spelt)
            if name not in table:
                hint = suggestion(name, table)
                raise PentagridError(f"a {command} has no option {name!r}: {hint}")
            # An option that would have no effect is more likely a mistake than a wish.
            why = table[name].misplaced(form, self.subject)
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
