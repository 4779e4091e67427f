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
from dataclasses import dataclass, field
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from string import Template

from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.web.chapter import WebOptions, chapter_data
from pentagrid.figures.web.json_values import Json, Numbering
from pentagrid.figures.web.rules import automaton_data
from pentagrid.scenario.model import Scenario
from pentagrid.text.writing import atomic

__all__ = ["WEB_FORMATS", "NotebookPlayer", "WebOptions", "save_web_page", "web_page"]

WEB_FORMATS = ("html",)

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_NOT_CODE = re.compile(r"^export |/\*\*.*?\*/|^ *//[^\n]*\n", re.MULTILINE | re.DOTALL)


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
    """The HTML of a page with a chapter for each scenario. The same arguments give the same text.

    `asked` has the options by name, and `progress` is told how far each chapter has got.
    """
    options = [WebOptions.read(scenario, "html", asked) for scenario in scenarios]
    blocks = _data_blocks(scenarios, options, progress)
    tags = (
        f'<script type="application/json" id="{name}">{text}</script>'
        for name, text in blocks.items()
    )
    return Template(_asset("player.html")).substitute(
        title=html.escape(options[0].title or scenarios[0].title),
        version=version("pentagrid"),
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
    """Write `web_page` of one scenario or several to `path`, whole or not at all."""
    format_of(path, WEB_FORMATS)
    chapters = [scenarios] if isinstance(scenarios, Scenario) else scenarios
    with atomic(os.fspath(path)) as file:
        file.write(web_page(chapters, asked, progress).encode(errors="replace"))


def _data_blocks(
    scenarios: Sequence[Scenario], options: Sequence[WebOptions], progress: Progress
) -> dict[str, str]:
    """JSON by the id of its element. Chapters under the same rules share a block for them."""
    title = options[0].title
    is_alone = len(scenarios) == 1
    automata = Numbering[str]()
    titles: dict[str, str] = {}
    blocks = {}
    for index, (scenario, own) in enumerate(zip(scenarios, options, strict=True)):
        name = Path(scenario.source).stem or "scenario"
        while name in titles:
            name += f"-{index + 1}"
        titles[name] = title if title and is_alone else scenario.title
        automaton = _json(automaton_data(scenario.automaton, own.style.palette))
        named = {"name": name, "title": titles[name], "automaton": automata[automaton]}
        data = chapter_data(scenario, own, index == len(scenarios) - 1, progress)
        blocks[f"scenario-{index}"] = _json(data | named)
    for automaton, number in automata.items():
        blocks[f"automaton-{number}"] = automaton
    contents = {"title": "" if is_alone else title, "chapters": list(titles.items())}
    return blocks | {"contents": _json(contents)}


def _json(data: Json) -> str:
    """JSON with no `<`, so that no text in it can end its script element or open a comment."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return files("pentagrid.assets").joinpath("player", name).read_text(encoding="utf-8")


def _modules(name: str, done: set[str]) -> Iterator[str]:
    """The lines of a module, after those of the modules that it imports and that are not `done`.

    A page on disk cannot import, so they are joined into one script, without their comments.
    """
    done.add(name)
    text = _asset(name)
    for other in _IMPORT.findall(text):
        if other not in done:
            yield from _modules(other, done)
    code = _NOT_CODE.sub("", _IMPORT.sub("", text))
    for line in code.splitlines():
        if line.strip():
            yield f"{line.strip()}\n"
