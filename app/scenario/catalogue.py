"""The bundled scenarios and programs. Listing them lays nothing.

>>> locate("Doubler")[0].name
'doubler.toml'
"""

import os
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pentagrid.scenarios
from pentagrid.errors import PentagridError
from pentagrid.machine.program import program_heading
from pentagrid.machine.syntax import without_block_comments
from pentagrid.text.fields import Field
from pentagrid.text.names import closest, fold, keyword
from pentagrid.text.pattern_syntax import form_of
from pentagrid.text.reading import read_text

#: From easy to hard.
GROUPS = ("Lesson", "Tracks", "Parts", "Circuits", "Programs", "Exercises", "Automata")
FIRST_LESSON = "lesson-1"
SUFFIXES = (".toml", ".rm", ".txt")

# Within a group too: a name has the place of the first of these that it begins with.
_ORDER = (
    *("vertical", "loop", "fixed-switch", "fork", "doubler", "selector", "controller", "sensor"),
    *("tour", "crossing", "round-about", "toggle", "flip-flop", "three-fork", "counter", "active"),
    *("passive", "memory-switch", "one-bit", "register-unit", "add", "copy", "multiply", "gcd"),
    *("factorial", "is-prime", "two-states", "life-oscillator", "life-glider", "life"),
    *("generations", "warm-up", ""),
)
_TABLES = re.compile(
    r"""^[ \t]*(\[\[? *(stop|goal) *[].]|(group|next|kit) *= *["'])""", re.I | re.M
)
_TOML = re.compile(
    r"""^[ \t]*(
        ["']?format["']?[ \t]*=[ \t"']*[+0-9]
      | (title|description)[ \t]*=[ \t]*["']
      | \[+[ \t]*[a-z][^]\n]+\]+[ \t]*(\#.*)?\r?$   # a table; [A] is a program's label
    )""",
    re.I | re.M | re.X,
)


@dataclass(frozen=True)
class BundledScenario:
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


def locate(source: str) -> tuple[Path, str, Path | None]:
    """The file to read, what to call it, and its full path if it is the user's own.

    A bundled name means the same in every folder, so it comes before a file of that name.
    """
    path = Path(os.path.expanduser(source))
    file = files().get(fold(source))
    if file is None and source and os.path.lexists(path):
        return path, source, path.absolute()
    with_endings = {file.name: file for file in files().values()}
    file = (files() | with_endings).get(keyword(source))
    if file:
        return file, file.stem, None
    raise PentagridError(f"{source}: there is no such file or bundled scenario: {_hint(path)}")


def scenario_text(source: str) -> tuple[str, str, Path | None]:
    """The text of a scenario file, what to call it, and its full path if it is the user's own.

    It refuses a program or a pattern.
    """
    file, name, path = locate(source)
    text = read_text(file)
    is_pattern = form_of(text)
    if is_pattern or is_program(file):
        what = "pattern" if is_pattern else "program"
        raise PentagridError(f"{name} is a {what}, and this needs a scenario file (.toml)")
    return text, name, path


def is_program(file: Path) -> bool:
    """Whether a file holds a program. Unless it ends in `.rm` or `.toml`, its text tells."""
    ending = file.suffix.lower()
    if ending in (".rm", ".toml"):
        return ending == ".rm"
    program, _ = split_tables(read_text(file))
    return not _TOML.search(program)


def split_tables(text: str) -> tuple[str, str]:
    """A program file as the program, and the TOML that may follow it, such as its stops."""
    bare = without_block_comments(text)
    found = _TABLES.search(bare)
    if not found:
        return text, ""
    lines_of_program = bare.count("\n", 0, found.start())
    tables = text.split("\n", lines_of_program)[-1]
    return text.removesuffix(tables), tables


def split_program(text: str, source: str) -> tuple[str, dict[str, Field]]:
    """A program file as the program, and the tables after it, which keep their line numbers."""
    program, tables = split_tables(text)
    top = Field.parse("\n" * program.count("\n") + tables, source)
    return program, top.table("group", "kit", "next", "stop", "goal")


def default() -> str:
    """The name of the scenario that opens when none is asked for."""
    return "tour"


@cache
def bundled() -> tuple[BundledScenario, ...]:
    """Every bundled scenario, from easy to hard."""

    def place(entry: BundledScenario) -> tuple[int, int, bool, str]:
        kind = next(k for k, start in enumerate(_ORDER) if entry.name.startswith(start))
        return GROUPS.index(entry.group), kind, entry.name.endswith("double"), entry.name

    return tuple(sorted(map(_entry, files().values()), key=place))


def _entry(file: Path) -> BundledScenario:
    text = read_text(file)
    if is_program(file):
        top = split_program(text, file.name)[1]
        group = top["group"].line() if "group" in top else "Programs"
        return BundledScenario(file.stem, group, *program_heading(text), file)
    before_the_tables = text.partition("\n[")[0]  # which may be long
    top = Field.parse(before_the_tables, file.name).entries()
    description = top["description"].prose(len(text))
    return BundledScenario(file.stem, top["group"].line(), top["title"].line(), description, file)


def _hint(path: Path) -> str:
    """What may have been meant. Endings are not compared, or all short names would be alike."""
    try:
        beside = [file for file in path.parent.iterdir() if file.suffix.lower() in SUFFIXES]
    except (OSError, ValueError):
        beside = []
    names = [] if len(path.parts) > 1 else list(files())
    meant = {name: name for name in names} | {file.stem: str(file) for file in beside}
    close = closest(path.stem, meant)
    if close is None:
        return "'pentagrid list' shows the bundled ones"
    return f"did you mean '{meant[close]}'?"
