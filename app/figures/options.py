"""What is asked of a figure. The command line, the dialog and Python all come through here.

>>> from pentagrid.railway.listed import ListedRailway
>>> options = Options.read(Scenario(ListedRailway()), "pdf", {"steps": "0-2", "width": "2in"})
>>> options.steps, options.width, options.times
((0, 1, 2), 144.0, True)
"""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Self, TypeVar

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.figures import values
from pentagrid.figures.values import MAX_FRAMES
from pentagrid.geometry.camera import MAX_ZOOM, MIN_ZOOM
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.names import is_walk
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.geometry.surroundings import DEPTH
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.style import Style
from pentagrid.picture.views import camera_of, straightened
from pentagrid.scenario.model import OVERLAYS, Scenario, View
from pentagrid.text.names import british, fold, quoted, suggestion

FORMATS = ("pdf", "svg", "eps", "png", "tex", "gif")

MAX_PANELS = 400
#: In points: 5 m, just under the largest page that PDF readers and TeX take.
MAX_SIDE = 5000 * 72 / 25.4
MIN_WIDTH = 5 * 72 / 25.4
MAX_PIXELS = 100_000_000
MAX_GIF_SIDE = 4000
MAX_TITLE = 1000
_HALF_WIDTHS = {"band": 3.0, "half-plane": 2.0}  # of the usual crop, which goes from -1 up to 1

_OF_THE_DISC = (
    *("centre", "rotation", "zoom", "offset", "crop", "depth", "follow", "glide", "projection"),
    *("labels", "highlight", "neighbours", "overlay"),
)
NAMES = (
    *("steps", "width", "dpi", "transparent", "columns", "title", "times", "fps", "schematic"),
    *("discs", "group", "palette", "line_width", "text_size", *_OF_THE_DISC),
)

Value = TypeVar("Value")
Default = TypeVar("Default")


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's ending picks."""
    if (ending := Path(path).suffix.lower()[1:]) not in FORMATS:
        raise PentagridError(f"{path}: the ending must be one of .{', .'.join(FORMATS)}")
    return ending


def usual_width(form: str, steps: int, wide: bool) -> str:
    """One column of a journal, or two for a strip or a `wide` picture such as a schematic."""
    if form == "gif":
        return "800px" if wide else "480px"
    return "183mm" if wide or steps >= 4 else "89mm"


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Options:
    """Checked and complete. Lengths are in points of 1/72 inch."""

    format: str
    steps: tuple[int, ...]
    width: float
    dpi: float
    transparent: bool
    columns: int | None
    title: str
    times: bool
    schematic: bool
    view: View
    #: Left, bottom, right and top, where the whole disc at zoom 1 goes from -1 to 1.
    crop: tuple[float, ...]
    style: Style
    #: The thinnest line and the smallest text.
    line_width: float
    text_size: float
    #: Steps a second in a GIF, and the frames in which the camera makes each step.
    fps: float
    glide: int
    #: For a schematic: whether each part is a disc of its cells, and the one group to show.
    discs: bool = False
    group: str = ""

    @classmethod
    def read(cls, scenario: Scenario, form: str, given: Mapping[str, object]) -> Self:
        """`given` has the options by name, as text or as Python values; None is the default."""
        ask = GivenOptions(
            {british(name): value for name, value in given.items() if value is not None}
        )
        ask.refuse_strays(form)
        raster, gif = form in ("png", "gif"), form == "gif"
        steps = ask("steps", values.steps, (0,))
        view = _view(scenario, ask)
        half = _HALF_WIDTHS.get(view.projection, 1.0)
        usual = usual_width(form, len(steps), ask("schematic", bool, False) or half > 1)
        wide = ask.given.setdefault("width", usual)
        on_screen = gif or values.in_pixels(wide)
        dpi = ask("dpi", lambda v: values.number(v, 1, 10_000), 96.0 if on_screen else 300.0)
        pixel = 72 / dpi if raster else 0.0

        def size(name: str, usual: float, low: float, high: float) -> float:
            found = ask(name, lambda v: values.length(v, dpi), usual)
            if name in ask.given and not low <= found <= high:
                limits = f"{low:g}pt to {high:g}pt" if high < 100 else "5mm to 5000mm"
                error = TooLargeError if found > high else PentagridError
                raise error(f"{flag(name)}: it must be from {limits}")
            return found

        options = cls(
            form,
            steps,
            size("width", 0, MIN_WIDTH, MAX_SIDE),
            dpi,
            ask("transparent", bool, False),
            ask("columns", lambda v: values.whole(v, 1, MAX_PANELS), None),
            ask("title", str, ""),
            ask("times", bool, len(steps) > 1 and not gif),
            ask("schematic", bool, False),
            view,
            ask("crop", _crop, (-half, -1.0, half, 1.0)),
            _style(ask, scenario),
            size("line_width", max(0.25, 0.6 * pixel), 0.02, 10),
            size("text_size", max(6.0, 9 * pixel), 1, 72),
            ask("fps", lambda v: values.number(v, 0.01, 50), 4.0),
            ask("glide", lambda v: values.whole(v, 1, 50), 1),
            ask("discs", bool, False),
            ask("group", str, ""),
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
        if len(self.title) > MAX_TITLE:
            raise TooLargeError(f"--title: a title has at most {MAX_TITLE:,} characters")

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


@dataclass
class GivenOptions:
    """Options by name. Calling it reads one, and names it in any error."""

    given: dict[str, object]

    def __call__(
        self, name: str, read: Callable[[object], Value], default: Default
    ) -> Value | Default:
        try:
            return read(self.given[name]) if name in self.given else default
        except ValueError as error:
            raise PentagridError(f"{flag(name)}: {error}") from None

    def refuse_strays(self, form: str) -> None:
        """An option that would have no effect is more likely a mistake than a wish."""
        for name, value in self.given.items():
            if name not in NAMES:
                raise PentagridError(f"a figure has no option {name!r}: {suggestion(name, NAMES)}")
            if value is False:
                continue
            if name in ("fps", "glide") and form != "gif":
                raise PentagridError(f"{flag(name)} is only for a GIF")
            if name in ("columns", "transparent") and form == "gif":
                raise PentagridError(f"{flag(name)} is not for a GIF")
            if name in ("discs", "group") and not self.given.get("schematic"):
                raise PentagridError(f"{flag(name)} is for the schematic: add --schematic")
            if name in _OF_THE_DISC and self.given.get("schematic"):
                raise PentagridError(f"{flag(name)} is for the disc, not for the schematic")


def _view(scenario: Scenario, ask: GivenOptions) -> View:
    """The scenario's opening view, changed as asked. A centre that is asked for stays still."""
    view = scenario.view
    if "centre" in ask.given:
        centre = ask("centre", lambda v: _centre(scenario, str(v)), view.centre)
        view = replace(view, centre=centre, offset=0j, follow=False)
    x, y = ask("offset", lambda v: values.several(v, 2, 1), (view.offset.real, view.offset.imag))
    if "offset" in ask.given and abs(complex(x, y)) >= 1:
        raise PentagridError("--offset: the point must lie inside the unit disc")
    view = View(
        view.centre,
        ask("rotation", lambda v: values.number(v, -1e6, 1e6), view.rotation),
        ask("zoom", lambda v: values.number(v, MIN_ZOOM, MAX_ZOOM), view.zoom),
        complex(x, y),
        ask("follow", bool, view.follow and "offset" not in ask.given),
        projection=ask("projection", lambda v: values.names(str(v), PROJECTIONS)[0], "disc"),
    )
    projection = PROJECTIONS[view.projection]
    placed = view.follow or view.rotation or view.offset or {"rotation", "offset"} & {*ask.given}
    if projection.is_round or placed:
        return view
    camera = straightened(camera_of(view, scenario.tiling), projection, scenario)
    return replace(view, centre=camera.cell, rotation=camera.rotation, offset=camera.offset)


def _centre(scenario: Scenario, name: str) -> Cell:
    if "(" in name or is_walk(name) or scenario.tiling is not PENTAGRID:
        return scenario.tiling.parse_cell(name)
    parts = {fold(part): part for part in scenario.railway.netlist.parts}
    try:
        return scenario.railway.part(parts.get(fold(name), name)).placement.cell
    except KeyError:
        hint = suggestion(name, parts.values()) if parts else "write a cell as in 2(1)"
        raise ValueError(f"{quoted(name)} is neither a cell nor a part: {hint}") from None


def _crop(value: object) -> tuple[float, ...]:
    left, bottom, right, top = crop = values.several(value, 4, 100)
    if min(right - left, top - bottom) < 0.01:
        raise ValueError("give LEFT BOTTOM RIGHT TOP, at least 0.01 wide and high, as in -1 0 1 1")
    return crop


def _style(ask: GivenOptions, scenario: Scenario) -> Style:
    tiling = scenario.tiling
    palette = PALETTES[ask("palette", lambda v: values.names(str(v), PALETTES)[0], "paper")]
    cells = partial(values.cells, tiling=tiling)
    overlays = set(ask("overlay", lambda v: values.names(v, OVERLAYS), ()))
    labelled: tuple[Cell, ...] = ()
    if ask.given.get("labels") is True:
        overlays.add("names")
    elif ask.given.get("labels") is not False:
        labelled = ask("labels", cells, ())
    return Style(
        palette.suited(scenario.automaton.states),
        frozenset(overlays),
        labelled,
        ask("highlight", cells, ()),
        ask("neighbours", lambda v: tiling.parse_cell(str(v)), None),
        depth=ask("depth", lambda v: values.whole(v, 0, DEPTH), None),
    )
