"""The bundled scenarios and programs. Listing them lays nothing.

>>> find("Doubler").group
'Parts'
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from pathlib import Path

import pentagrid.scenarios
from pentagrid.railway.files.names import fold
from pentagrid.railway.files.text import read_text

DEFAULT = "tour"
GROUPS = ("Circuits", "Programs", "Parts", "Tracks")
SUFFIXES = (".toml", ".rm")


@dataclass(frozen=True)
class Entry:
    """What a list of scenarios shows of one."""

    name: str
    group: str
    title: str
    description: str
    file: Path


@cache
def files() -> dict[str, Path]:
    """The file of each bundled name."""
    folder = Path(pentagrid.scenarios.__file__).parent
    return {path.stem: path for path in sorted(folder.rglob("*")) if path.suffix in SUFFIXES}


def find(name: str) -> Entry | None:
    """The bundled scenario of this name, in any letter case."""
    file = files().get(fold(name))
    return None if file is None else _entry(file)


def default() -> str:
    """The name of the scenario that opens when none is asked for."""
    return DEFAULT if DEFAULT in files() else "loop-3-anticlockwise-simple"


@cache
def bundled() -> tuple[Entry, ...]:
    """Every bundled scenario, by group, with the default one first."""
    return tuple(
        sorted(
            map(_entry, files().values()),
            key=lambda entry: (GROUPS.index(entry.group), entry.name != DEFAULT, entry.name),
        )
    )


def _entry(file: Path) -> Entry:
    text = read_text(file)
    if file.suffix == ".rm":
        opening = takewhile(lambda line: line.startswith("#"), text.splitlines())
        title, *more = [line.lstrip("#").strip() for line in opening] or [file.stem]
        return Entry(file.stem, "Programs", title, " ".join(more).strip(), file)
    top = tomllib.loads(text)
    return Entry(file.stem, top["group"], top["title"], flowed(top["description"]), file)


def flowed(text: str) -> str:
    """Text without the line breaks that only kept its file narrow. Paragraphs stay apart."""
    return "\n\n".join(" ".join(part.split()) for part in text.strip().split("\n\n"))
