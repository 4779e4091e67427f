"""The two ways to write a cell: as a node of a sector, and as a walk from the centre.

    >>> from pentagrid.geometry.cells import cross
    >>> parse_node("12(3)", 5), walk_name(parse_walk("@1.4", 5, cross), cross)
    ((12, 3), '@2.1')

`@` is the centre. `@3.2.4` leaves it by side 3, counted from 1, and then takes the turns 2 and 4.
A turn is (exit side - entry side) mod p.
"""

import re
from collections.abc import Callable
from typing import TypeAlias

from pentagrid.geometry.numerals import from_digits, to_digits

#: From a cell and a side to the cell across it, and that cell's number for the side.
Cross: TypeAlias = Callable[[int, int], tuple[int, int]]

MAX_NAME_DIGITS = 100_000
MAX_WALK_STEPS = 20_000

_NODE = re.compile(r"\s*([0-9]+)\s*\(\s*([0-9]{1,9})\s*\)\s*")
_WALK = re.compile(r"@(?:[0-9]{1,9}(?:\.[0-9]{1,9})*)?")
_STEPS_SHOWN = 7


def parse_node(name: str, sectors: int) -> tuple[int, int]:
    """The n and s of the name `n(s)`. Raises ValueError with the cause."""
    shown = _quoted(name)
    match = _NODE.fullmatch(name)
    if not match:
        raise ValueError(f"{shown} is not a cell: write node(sector), as in 2(1)")
    if len(match[1]) > MAX_NAME_DIGITS:
        raise ValueError(f"{shown} is too deep: a node has at most {MAX_NAME_DIGITS:,} digits")
    node = from_digits(match[1])
    sector = int(match[2])
    if node == 0 and sector != 0:
        raise ValueError(f"{shown} is not a cell: the only node 0 is the centre, 0(0)")
    if node != 0 and not 1 <= sector <= sectors:
        raise ValueError(f"{shown} is not a cell: sectors go from 1 to {sectors}")
    return node, sector


def node_name(node: int, sector: int) -> str:
    """The name `n(s)`, in full."""
    return f"{to_digits(node)}({sector})"


def shortened(name: str) -> str:
    """A name `n(s)` without the middle of its node, if that has over 12 digits."""
    return name if len(name) <= 15 else f"{name[:3]}…{name[-8:]}"


def is_walk(name: str) -> bool:
    """Whether a name is meant as a walk, be it well written or not."""
    return name.lstrip().startswith("@")


def parse_walk(name: str, p: int, cross: Cross) -> int:
    """The cell at the end of a walk among cells of p sides. Raises ValueError with the cause."""
    text = name.strip()
    shown = _quoted(name)
    if text.count(".") >= MAX_WALK_STEPS:
        raise ValueError(f"{shown} is too deep: a walk has at most {MAX_WALK_STEPS:,} steps")
    if not _WALK.fullmatch(text):
        raise ValueError(f"{shown} is not a cell: write @, a side and then turns, as in @3.2.1")
    if text == "@":
        return 0
    side, *turns = map(int, text[1:].split("."))
    if not 1 <= side <= p:
        raise ValueError(f"{shown} is not a cell: the first side goes from 1 to {p}")
    if max(turns, default=0) >= p:
        raise ValueError(f"{shown} is not a cell: turns go from 0 to {p - 1}")
    cell, back = cross(0, side - 1)
    for turn in turns:
        cell, back = cross(cell, back + turn)
    return cell


def walk_name(cell: int, cross: Cross, most: int | None = None) -> str:
    """The walk that leads from father to son, or its last `most` steps. Costs those steps."""
    steps: list[int] = []
    while cell and len(steps) != most:
        cell, side = cross(cell, 0)
        steps.append(side if cell else side + 1)
    return ("@…" if cell else "@") + ".".join(map(str, reversed(steps)))


def short_walk_name(cell: int, cross: Cross) -> str:
    """The name for screens and messages: a long walk loses its beginning."""
    return walk_name(cell, cross, _STEPS_SHOWN)


def _quoted(name: str) -> str:
    return repr(name if len(name) <= 40 else name[:37] + "...")
