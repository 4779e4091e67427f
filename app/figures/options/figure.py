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
from typing import Any, Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures.options.look import Look, style_from, view_from
from pentagrid.figures.options.table import MAX_PANELS, Given, flag
from pentagrid.figures.options.values import MAX_FRAMES, Length
from pentagrid.scenario.model import Scenario

STILL_FORMATS = ("pdf", "svg", "eps", "png", "tex")
FORMATS = (*STILL_FORMATS, "gif")

#: In points: 5 m, just under the largest page that PDF readers and TeX take.
MAX_SIDE = 5000 * 72 / 25.4
MIN_WIDTH = 5 * 72 / 25.4
MAX_PIXELS = 100_000_000
MAX_GIF_SIDE = 4000
_HALF_WIDTHS = {"band": 3.0, "half-plane": 2.0}  # of the usual crop, which goes from -1 up to 1


def format_of(path: str | os.PathLike[str], formats: tuple[str, ...] = FORMATS) -> str:
    """The format that a file's ending picks."""
    ending = Path(path).suffix.lower()[1:]
    if ending not in formats:
        raise PentagridError(f"{path}: the ending must be one of .{', .'.join(formats)}")
    return ending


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

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """Check options that are given by name, as text or as values. None is the default."""
        given = Given(scenario, "figure", form, asked)
        gif = form == "gif"
        steps = given.get("steps", (0,))
        view = view_from(given, scenario)
        timing = None
        slides = given.subject == "guided"
        if given.subject == "timing":  # one picture of all the steps
            first, last = min(steps), max(steps)
            timing = (first if first < last else 0, last or None)
            steps = (0,)
        half = _HALF_WIDTHS.get(view.projection, 1.0)
        wide = given.subject in ("schematic", "timing") or half > 1
        # On paper, one column of a journal or two.
        usual = Length(183 if wide or len(steps) >= 4 else 89, "mm")
        if slides:
            if form != "pdf":
                raise PentagridError("--slides is only for a PDF")
            given.setdefault("title", scenario.title)
            usual = Length(254, "mm")
        width = given.setdefault("width", Length(800 if wide else 480, "px") if gif else usual)
        dpi = given.get("dpi", 96.0 if gif or width.unit == "px" else 300.0)
        pixel = 72 / dpi if form in ("png", "gif") else 0.0
        legible = width.points(dpi) / 90 if slides else max(6.0, 9 * pixel)

        def size(name: str, default: float, low: float, high: float) -> float:
            found = given[name].points(dpi) if name in given else default
            if name in given and not low <= found <= high:
                limits = f"{low:g}pt to {high:g}pt" if high < 100 else "5mm to 5000mm"
                error = TooLargeError if found > high else PentagridError
                raise error(f"{flag(name)}: it must be from {limits}")
            return found

        options = cls(
            format=form,
            steps=steps,
            timing=timing,
            view=view,
            style=style_from(given, scenario),
            width=size("width", 0, MIN_WIDTH, MAX_SIDE),
            dpi=dpi,
            times=given.get("times", len(steps) > 1 and not gif),
            crop=given.get("crop", (-half, -1.0, half, 1.0)),
            line_width=size("line_width", max(0.25, 0.6 * pixel), 0.02, 10),
            text_size=size("text_size", legible, 1, 72),
            slides=given.only("start", "seconds", "detail") if slides else None,
            **given.only("title", "transparent", "columns", "fps", "glide", "once"),
            **given.only("schematic", "discs", "group"),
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

    def check_size(self, width: float, height: float) -> None:
        """Refuse a page that is too large for its format, before it is drawn."""
        across, down = (max(1, round(side * self.dpi / 72)) for side in (width, height))
        if height > MAX_SIDE:
            raise TooLargeError(
                f"the figure would be {height * 25.4 / 72:,.0f}mm high, and the most is 5,000mm: "
                "use more --columns or less --width"
            )
        if self.format == "gif" and max(across, down) > MAX_GIF_SIDE:
            limit = f"a GIF has at most {MAX_GIF_SIDE:,} a side"
        elif self.format == "png" and (across * down > MAX_PIXELS or max(across, down) > 60_000):
            limit = f"a PNG has at most {MAX_PIXELS:,}, and 60,000 a side"
        else:
            return
        raise TooLargeError(
            f"the figure would be {across:,} by {down:,} pixels, and {limit}: "
            "use less --width or --dpi"
        )
