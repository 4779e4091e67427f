"""A figure's options, checked against each other and with their defaults filled in.

>>> from pentagrid.railway.listed import ListedRailway
>>> options = Options.read(Scenario(ListedRailway()), "pdf", {"steps": "0-2", "width": "2in"})
>>> options.steps, options.width, options.times
((0, 1, 2), 144.0, True)
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from pentagrid.automaton.stepping.simulation import Snapshot
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures.options.look import Look, style_from, view_from
from pentagrid.figures.options.table import MAX_PANELS, Given, flag
from pentagrid.figures.options.values import MAX_FRAMES, Length
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.model import Scenario

STILL_FORMATS = ("pdf", "svg", "eps", "png", "tex")
FORMATS = (*STILL_FORMATS, "gif")

#: In points: 5 m, just under the largest page that PDF readers and TeX take.
MAX_SIDE = 5000 * 72 / 25.4
MIN_WIDTH = 5 * 72 / 25.4
MAX_PIXELS = 100_000_000
MAX_GIF_SIDE = 4000
_MAX_PNG_SIDE = 60_000
_HALF_WIDTHS = {"band": 3.0, "half-plane": 2.0}  # of the usual crop, which goes from -1 up to 1


def format_of(path: str | os.PathLike[str], formats: tuple[str, ...] = FORMATS) -> str:
    """The format that a file's ending picks."""
    ending = Path(path).suffix.lower()[1:]
    if ending not in formats:
        raise PentagridError(f"{path}: the ending must be one of .{', .'.join(formats)}")
    return ending


class KnownStep(NamedTuple):
    """A step of a scenario's run, with the snapshot that running to it gives."""

    step: int
    snapshot: Snapshot


@dataclass(frozen=True, kw_only=True)
class Options(Look):
    """All that decides a figure. Lengths are in points of 1/72 inch."""

    format: str
    steps: tuple[int, ...]
    width: float
    dpi: float
    times: bool
    #: Left, bottom, right and top, where the whole disc at zoom 1 goes from -1 to 1.
    crop: tuple[float, ...]
    #: The thinnest line and the smallest text.
    line_width: float
    text_size: float
    #: The cells that the view is to be fitted to; True for those that change.
    fit: Literal[True] | tuple[Cell, ...] = ()
    #: The options that were given, which fitting leaves as they are.
    given: frozenset[str] = frozenset()
    transparent: bool = False
    columns: int | None = None
    #: Steps a second in a GIF, and the frames in which the camera makes each step.
    fps: float = 4.0
    glide: int = 1
    once: bool = False
    schematic: bool = False
    #: For a schematic: whether each part is a disc of its cells, and the one group to show.
    discs: bool = False
    group: str = ""
    #: For slides, the options of their guided run.
    slides: Mapping[str, Any] | None = None
    #: For a timing diagram: its first step, and its last unless that is left to the run.
    timing: tuple[int, int | None] | None = None
    #: A step that need not be run to, since the window is there already.
    known: KnownStep | None = None

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """Check the options `asked` for a figure in the format `form`, and fill in the rest.

        They are given by name, as text or as values. A value of None asks for the default.
        """
        given = Given(scenario, "figure", form, asked)
        view = view_from(given, scenario)
        steps = given.get("steps", (0,))
        timing = None
        if given.subject == "timing":  # one picture of all the steps
            timing = _span_of(steps)
            steps = (0,)
        slides = None
        if given.subject == "guided":
            if form != "pdf":
                raise PentagridError("--slides is only for a PDF")
            given.setdefault("title", scenario.title)
            slides = given.only("start", "seconds", "detail")
        half_width = _HALF_WIDTHS.get(view.projection, 1.0)
        options = cls(
            format=form,
            steps=steps,
            timing=timing,
            slides=slides,
            view=view,
            style=style_from(given, scenario),
            times=given.get("times", len(steps) > 1 and form != "gif"),
            crop=given.get("crop", (-half_width, -1.0, half_width, 1.0)),
            given=frozenset(given),
            **_sizes(given, form, _usual_width(given, form, len(steps), half_width)),
            **given.only("title", "transparent", "columns", "fps", "glide", "once"),
            **given.only("schematic", "discs", "group", "fit"),
        )
        options._check()
        return options

    def _check(self) -> None:
        if self.format != "gif" and len(self.steps) > MAX_PANELS:
            raise TooLargeError(
                f"--steps: a page holds at most {MAX_PANELS} steps, not {len(self.steps):,}; "
                "a GIF takes more"
            )
        if len(self.steps) * self.glide > MAX_FRAMES:
            raise TooLargeError(f"--glide: a GIF has at most {MAX_FRAMES:,} frames")
        if self.fps * self.glide > 50:
            raise PentagridError("--fps times --glide is at most 50, the fastest that a GIF plays")
        if self.glide > 1 and not self.view.follow:
            raise PentagridError("--glide: the camera is still; add --follow")
        if self.fit:
            for name in ("centre", "offset", "crop"):
                if name in self.given:
                    raise PentagridError(f"--fit chooses the view, so leave out {flag(name)}")
            if self.view.follow:
                raise PentagridError("--fit keeps the camera still, so leave out --follow")

    def check_size(self, width: float, height: float) -> None:
        """Refuse a page that is too large for its format, before it is drawn."""
        across = max(1, round(width * self.dpi / 72))
        down = max(1, round(height * self.dpi / 72))
        longest = max(across, down)
        if height > MAX_SIDE:
            raise TooLargeError(
                f"the figure would be {height * 25.4 / 72:,.0f}mm high, and the most is 5,000mm: "
                "use more --columns or less --width"
            )
        if self.format == "gif" and longest > MAX_GIF_SIDE:
            limit = f"a GIF has at most {MAX_GIF_SIDE:,} a side"
        elif self.format == "png" and (across * down > MAX_PIXELS or longest > _MAX_PNG_SIDE):
            limit = f"a PNG has at most {MAX_PIXELS:,}, and {_MAX_PNG_SIDE:,} a side"
        else:
            return
        raise TooLargeError(
            f"the figure would be {across:,} by {down:,} pixels, and {limit}: "
            "use less --width or --dpi"
        )


def _span_of(steps: tuple[int, ...]) -> tuple[int, int | None]:
    """The first and the last step of a timing diagram. A single step is its last."""
    first = min(steps)
    last = max(steps)
    if first < last:
        return first, last
    return 0, last or None


def _usual_width(given: Given, form: str, count: int, half_width: float) -> Length:
    """The width if none is given. On paper it is one column of a journal, or two."""
    is_wide = given.subject in ("schematic", "timing") or half_width > 1
    if form == "gif":
        return Length(800 if is_wide else 480, "px")
    if given.subject == "guided":
        return Length(254, "mm")
    return Length(183 if is_wide or count >= 4 else 89, "mm")


def _sizes(given: Given, form: str, usual_width: Length) -> dict[str, Any]:
    """The pixels to the inch; and in points the width, the thinnest line and the least text."""
    length = given.get("width", usual_width)
    dpi = given.get("dpi", 96.0 if form == "gif" or length.unit == "px" else 300.0)
    width = _within("width", length.points(dpi), MIN_WIDTH, MAX_SIDE, "5mm to 5000mm")
    pixel = 72 / dpi if form in ("png", "gif") else 0.0
    line_width = max(0.25, 0.6 * pixel)
    if "line_width" in given:
        asked = given["line_width"].points(dpi)
        line_width = _within("line_width", asked, 0.02, 10, "0.02pt to 10pt")
    text_size = width / 90 if given.subject == "guided" else max(6.0, 9 * pixel)
    if "text_size" in given:
        text_size = _within("text_size", given["text_size"].points(dpi), 1, 72, "1pt to 72pt")
    return {"dpi": dpi, "width": width, "line_width": line_width, "text_size": text_size}


def _within(name: str, points: float, low: float, high: float, limits: str) -> float:
    if not low <= points <= high:
        error = TooLargeError if points > high else PentagridError
        raise error(f"{flag(name)}: it must be from {limits}")
    return points
