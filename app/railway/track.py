"""Tracks: a first step and a word of turns, from which the milestones follow.

    >>> from pentagrid.geometry.cells import CENTRE, parse_cell
    >>> Track((parse_cell("1(1)"), CENTRE), "22").cells == (1, 0, 3, parse_cell("3(3)"))
    True

A cell's turn is its exit side minus its entry side, modulo 5: 1 is sharp right, 2 right, 3 left
and 4 sharp left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self, TypeAlias

from pentagrid.geometry.cells import Cell, corner, cross, side_towards, sides
from pentagrid.geometry.placement import Placement

#: Two cells that share a side, in the order of travel. Pieces are joined by sharing one.
Joint: TypeAlias = tuple[Cell, Cell]

#: The turns that may come after each turn.
FOLLOWERS = {"1": "2", "2": "1234", "3": "1234", "4": "3"}

_KEPT = 10_000  # shorter tracks are walked only once, since every edit makes them again


def milestones_of(cell: Cell, entry: int, turn: int) -> tuple[Cell, Cell, Cell]:
    """The three blue cells that a track cell lays."""
    around = sides(cell)
    if turn in (2, 4):
        return around[(entry + 1) % 5], around[(entry + 3) % 5], corner(cell, entry)
    return around[(entry - 1) % 5], around[(entry + 2) % 5], corner(cell, entry + 1)


def turn_at(before: Cell, cell: Cell, after: Cell) -> int:
    """The turn of `cell` on the way from `before` to `after`."""
    return (side_towards(cell, after) - side_towards(cell, before)) % 5


def _walk(start: Joint, turns: str) -> tuple[tuple[Cell, ...], tuple[Cell, ...]]:
    """A track's cells and its milestones."""
    cell = start[1]
    entry = side_towards(start[1], start[0])
    cells = list(start)
    milestones = list[Cell]()
    for turn in map(int, turns):
        milestones += milestones_of(cell, entry, turn)
        cell, entry = cross(cell, entry + turn)
        cells.append(cell)
    return tuple(cells), tuple(dict.fromkeys(milestones))


_walked = lru_cache(maxsize=128)(_walk)


@dataclass(frozen=True)
class Track:
    """`start` is the first two cells, and `turns` has the turn of each cell from the second on.

    The first and last cells have no turn, so they lay no milestones. Nothing is checked here.
    """

    start: Joint
    turns: str
    name: str = ""

    @classmethod
    def through(cls, cells: Sequence[Cell], name: str = "") -> Self:
        """The track along two or more cells. Raises ValueError where two share no side."""
        turns = "".join(str(turn_at(*cells[i : i + 3])) for i in range(len(cells) - 2))
        return cls((cells[0], cells[1]), turns, name)

    @cached_property
    def _walk(self) -> tuple[tuple[Cell, ...], tuple[Cell, ...]]:
        return (
            _walked(self.start, self.turns)
            if len(self.turns) < _KEPT
            else _walk(self.start, self.turns)
        )

    @property
    def cells(self) -> tuple[Cell, ...]:
        """Two more cells than turns. A closed track ends with its first two cells again."""
        return self._walk[0]

    @property
    def end(self) -> Joint:
        """The last two cells: the `start` of a track that goes on from here."""
        return self.cells[-2], self.cells[-1]

    @property
    def closed(self) -> bool:
        """Whether the track runs into its own start."""
        return bool(self.turns) and self.end == self.start

    @property
    def milestones(self) -> tuple[Cell, ...]:
        """The blue cells, each once, in the order of travel."""
        return self._walk[1]

    def moved(self, placement: Placement) -> "Track":
        """The same track somewhere else."""
        first, second = placement.map(self.start)
        return Track((first, second), self.turns, self.name)


def ray(joint: Joint, is_entry: bool, turns: int) -> Track:
    """A straight track into an entry or out of an exit."""
    if is_entry:
        return Track.through(Track((joint[1], joint[0]), "2" * turns).cells[::-1])
    return Track(joint, "2" * turns)


@dataclass(frozen=True)
class Port:
    """Three track cells in the order of travel. The outermost has no milestones of its own."""

    name: str
    is_entry: bool
    cells: tuple[Cell, ...]

    @property
    def outermost(self) -> Cell:
        """The cell furthest from the part."""
        return self.cells[0 if self.is_entry else 2]

    @property
    def joint(self) -> Joint:
        """The `start` of the track that leaves an exit, or the `end` of one that feeds an entry."""
        return (self.cells[0], self.cells[1]) if self.is_entry else (self.cells[1], self.cells[2])
