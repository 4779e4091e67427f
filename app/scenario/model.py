"""A scenario: a railway, what it is called and how it is first seen."""

from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Literal

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.railway.interfaces import Railway


@dataclass(frozen=True)
class View:
    """A camera at rest, in terms that do not lose precision far from the origin."""

    centre: Cell = CENTRE
    #: Degrees counter-clockwise. At 0, the middle of side 1 of `centre` lies at 126 degrees.
    rotation: float = 0.0
    zoom: float = 1.0
    #: The point seen in the middle, in the unit disc round `centre` before it is rotated.
    offset: complex = 0j
    #: Whether the camera follows the locomotive.
    follow: bool = False


@dataclass(frozen=True)
class Instruction:
    """One instruction of a register program."""

    #: Its line in the listing, from 1.
    line: int
    operation: Literal["inc", "dec", "goto", "halt"]
    register: str | None = None
    #: The line that `goto` goes to, and that `dec` goes to when its register is 0.
    target: int | None = None


@dataclass(frozen=True)
class Scenario:
    """All that a scenario file or a program describes."""

    railway: Railway
    title: str = "Untitled"
    description: str = ""
    #: The heading it is listed under.
    group: str = ""
    view: View = field(default_factory=View)
    #: What the user gave to open it: a bundled name or a path.
    source: str = ""
    #: The user's file, if it came from one.
    path: Path | None = None
    #: The lines of the program, if it is one.
    listing: tuple[str, ...] = ()
    instructions: tuple[Instruction, ...] = ()
    #: The registers' values as set by the user, if it is a program.
    settings: tuple[tuple[str, int], ...] = ()
    #: What its author should be told on opening it, if anything.
    caution: str = ""


def program_heading(text: str) -> tuple[str, str]:
    """A program's title and description: its first comment line, and those straight after it."""
    opening = takewhile(lambda line: line.startswith("#"), text.splitlines())
    title, *more = [line.lstrip("#").strip() for line in opening] or [""]
    return title, " ".join(more).strip()
