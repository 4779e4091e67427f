"""One HTML file with the player and some scenarios, which asks nothing of any other place.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> web_page([load_bundled("fork")], {}).splitlines()[5]
'<title>Fork</title>'
"""

import html
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Self

from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.films.excerpt import Excerpt
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.options.table import USUAL_SECONDS, Given
from pentagrid.figures.web.cells import ROOM, WayNumbers, listed_data, recorded_data, track_of
from pentagrid.figures.web.json_values import Json, Numbering, css, hex_of, pairs
from pentagrid.figures.web.rules import automaton_data
from pentagrid.figures.web.schematic import SchematicShapes
from pentagrid.figures.web.tour import keys_of, tour_data
from pentagrid.picture.legend import legend
from pentagrid.picture.palettes import PALETTES, Palette
from pentagrid.picture.style import Style
from pentagrid.scenario.model import Scenario
from pentagrid.text.writing import atomic

WEB_FORMATS = ("html",)

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_NOT_CODE = re.compile(r"^export |/\*\*.*?\*/|^ *//[^\n]*\n", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True, kw_only=True)
class WebOptions:
    """All that decides how a page shows one scenario."""

    style: Style
    title: str = ""
    detail: str = ""
    seconds: float = USUAL_SECONDS
    start: int = 0

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """`asked` has the options by name, as text or as Python values; None is the default."""
        given = Given(scenario, "page", form, asked)
        palette = PALETTES[given.get("palette", "paper")].suited(scenario.automaton.states)
        style = Style(palette, frozenset(given.get("overlay") or scenario.view.overlays))
        given.setdefault("start", scenario.view.step)
        return cls(style=style, **given.only("title", "detail", "seconds", "start"))


@dataclass(frozen=True)
class NotebookPlayer:
    """A page as a notebook shows it: in a frame, so that its keys and styles stay its own."""

    text: str = field(repr=False)
    height: int

    def _repr_html_(self) -> str:
        look = f"width:100%;height:{self.height:d}px;border:1px solid #8884;border-radius:8px"
        return (
            f'<iframe title="Pentagrid" style="{look}" srcdoc="{html.escape(self.text)}"></iframe>'
        )


def web_page(
    scenarios: Sequence[Scenario], asked: Mapping[str, object], progress: Progress = lambda *_: None
) -> str:
    """The page's HTML. The same scenarios and options give the same text."""
    options = [WebOptions.read(scenario, "html", asked) for scenario in scenarios]
    automata = Numbering[str]()
    blocks = {}
    contents = dict[str, str]()
    for k, (scenario, own) in enumerate(zip(scenarios, options, strict=True)):
        automaton = automaton_data(scenario.automaton, own.style.palette)
        data = _scenario_data(scenario, own, bool(automaton.keys() & {"life", "table"}), progress)
        name = Path(scenario.source).stem or "scenario"
        while name in contents:
            name += f"-{k + 1}"
        contents[name] = own.title if own.title and len(scenarios) == 1 else scenario.title
        named = {"name": name, "title": contents[name], "automaton": automata[_json(automaton)]}
        blocks[f"scenario-{k}"] = _json(data | named)
    blocks |= {f"automaton-{number}": text for text, number in automata.items()}
    blocks["contents"] = _json(list(contents.items()))
    tags = (
        f'<script type="application/json" id="{i}">{text}</script>' for i, text in blocks.items()
    )
    return Template(_asset("player.html")).substitute(
        title=html.escape(options[0].title or scenarios[0].title),
        style=_asset("player.css"),
        data="\n".join(tags),
        script="".join(_modules("main.js", set())),
    )


def save_web_page(
    scenarios: Scenario | Sequence[Scenario],
    path: str | os.PathLike[str],
    asked: Mapping[str, object],
    progress: Progress = lambda *_: None,
) -> None:
    """Write the page, whole or not at all."""
    format_of(path, WEB_FORMATS)
    with atomic(os.fspath(path)) as file:
        text = web_page(
            [scenarios] if isinstance(scenarios, Scenario) else scenarios, asked, progress
        )
        file.write(text.encode(errors="replace"))


def _scenario_data(scenario: Scenario, options: WebOptions, carried: bool, tell: Progress) -> Json:
    style = options.style
    ways = WayNumbers()
    why = _why_recorded(scenario, carried)
    # Live cells can go back from the opening step, so their guided run begins at 0.
    start = options.start if why else 0
    run = Excerpt(scenario=scenario, detail=options.detail, seconds=options.seconds, start=start)
    keys = keys_of(run.planned(tell), options.seconds)
    drawn = len(scenario.railway.netlist.parts) > 1
    shapes = SchematicShapes(scenario, style.palette) if drawn else None
    track = None if why else track_of(scenario, ways)
    if track is None:
        cells = {"recorded": recorded_data(scenario, keys, ways, shapes, tell)}
    else:
        cells = {"listed": listed_data(scenario, track)}
    with_stops = style.overlays.union(*(stop.view.overlays for stop in scenario.stops))
    return cells | {
        "description": scenario.description,
        "files": list(_files(scenario)),
        "palette": _palette(style.palette, scenario.tiling.p),
        "legend": list(_legend(scenario, replace(style, overlays=with_stops))),
        "why": why,
        "start": hex_of(options.start),
        "follow": scenario.view.follow,
        "tour": tour_data(keys, style, shapes),
        "ways": ways.data(),
        "schematic": shapes and shapes.data(track),
    }


def _why_recorded(scenario: Scenario, carried: bool) -> str:
    """Why the player cannot step the scenario, or "" if it can."""
    if scenario.has_railway and not scenario.railway.pieces:
        return "its tracks are too long to step cell by cell."
    if not carried:
        return "its rules are too many to carry."
    if (scenario.configuration.population() or 0) * scenario.automaton.rules.width > ROOM:
        return "it has too many cells to step here."
    return ""


def _files(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The name, with no folder, and the text of each of the scenario's files."""
    if scenario.text:
        name = Path(scenario.source).name or "scenario"
        ending = "" if Path(name).suffix else ".rm" if scenario.listing else ".toml"
        yield name + ending, scenario.text
        yield from ((path.name, text) for path, text in scenario.other_files.items())


def _palette(palette: Palette, p: int) -> Json:
    names = (f.name for f in fields(palette) if f.name not in ("name", "states", "sectors"))
    sectors = list(map(css, palette.sector_tones(p)))
    return {name: css(getattr(palette, name)) for name in names} | {"sectors": sectors}


def _legend(scenario: Scenario, style: Style) -> Iterator[Json]:
    for name, meaning, sample in legend(scenario, style, guided=True):
        shapes = ((" ".join(map(str, pairs(one.points, 2))), css(one.colour)) for one in sample)
        yield name, meaning, [("polygon", {"points": at, "fill": fill}) for at, fill in shapes]


def _json(data: Json) -> str:
    """JSON with no `<`, so that no text in it can end its script element or open a comment."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return files("pentagrid.assets").joinpath("player", name).read_text(encoding="utf-8")


def _modules(name: str, done: set[str]) -> Iterator[str]:
    """A module after those that it imports, as parts of one script: a file cannot import."""
    done.add(name)
    text = _asset(name)
    for other in _IMPORT.findall(text):
        if other not in done:
            yield from _modules(other, done)
    lines = _NOT_CODE.sub("", _IMPORT.sub("", text)).splitlines()
    yield from (f"{line.strip()}\n" for line in lines if line.strip())
