"""Tracks: a first step and a word of turns. A kit's `TrackKind` gives them their milestones.

    >>> from pentagrid.geometry.cells import CENTRE, parse_cell
    >>> Track((parse_cell("1(1)"), CENTRE), "22").cells == (1, 0, 3, parse_cell("3(3)"))
    True

A cell's turn is its exit side minus its entry side, modulo 5: 1 is sharp right, 2 right, 3 left
and 4 sharp left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, Self, TypeAlias

from pentagrid.automaton.states import BLUE, State
from pentagrid.geometry.cells import Cell, corner, cross, side_towards, sides
from pentagrid.geometry.placement import Placement

#: Two cells that share a side, in the order of travel. Pieces are joined by sharing one.
Joint: TypeAlias = tuple[Cell, Cell]

TURNS = "1234"

_LONGEST_REMEMBERED = 10_000  # turns; shorter tracks are walked once, though each edit remakes them


class Turn(NamedTuple):
    """The milestones of a track cell that makes one of the four turns, and what may follow it."""

    #: Side k is the entry side plus k, and vertex k lies between sides k - 1 and k.
    sides: tuple[int, ...]
    vertices: tuple[int, ...]
    #: The turns that the next cell may make.
    then: str


@dataclass(frozen=True)
class TrackKind:
    """How the track of a kit is made. In every kit the track is white and its milestones blue."""

    #: For the turns 1 to 4.
    turns: tuple[Turn, ...]
    #: The state of a track cell while a locomotive is on it.
    locomotive: State
    #: Pieces that lie this many Moore steps apart cannot affect each other.
    clearance: int
    #: With this many white cells between them, locomotives on plain track do not affect each other.
    headway: int

    def __hash__(self) -> int:
        return self.locomotive  # the search for tracks asks for it at every cell

    @property
    def is_locomotive_blue(self) -> bool:
        """Whether a locomotive looks like a milestone, so that only its place tells them apart."""
        return self.locomotive == BLUE

    @cached_property
    def followers(self) -> dict[str, str]:
        """The turns that may come after each turn."""
        return {digit: turn.then for digit, turn in zip(TURNS, self.turns, strict=True)}

    def milestones_of(self, cell: Cell, entry: int, turn: int) -> list[Cell]:
        """The milestones of one track cell, which is entered by the side `entry` (from 0)."""
        made = self.turns[turn - 1]
        around = sides(cell)
        found = [around[(entry + side) % 5] for side in made.sides]
        return found + [corner(cell, (entry + vertex) % 5) for vertex in made.vertices]

    def milestones(self, track: "Track") -> tuple[Cell, ...]:
        """The milestones of a whole track, each once, in the order of travel."""
        known = track.known_milestones
        if self not in known:
            find = (
                _milestones if len(track.turns) >= _LONGEST_REMEMBERED else _remembered_milestones
            )
            known[self] = find(self, track)
        return known[self]


def _milestones(kind: TrackKind, track: "Track") -> tuple[Cell, ...]:
    found: list[Cell] = []
    for cell, entry, turn in zip(track.cells[1:], track.entry_sides, track.turns, strict=False):
        found += kind.milestones_of(cell, entry, int(turn))
    return tuple(dict.fromkeys(found))


def turn_at(before: Cell, cell: Cell, after: Cell) -> int:
    """The turn of `cell` on the way from `before` to `after`."""
    return (side_towards(cell, after) - side_towards(cell, before)) % 5


def _walk(start: Joint, turns: str) -> tuple[tuple[Cell, ...], bytes]:
    """A track's cells, and the side by which each but the first is entered."""
    cell = start[1]
    entry = side_towards(cell, start[0])
    cells = list(start)
    entries = [entry]
    for turn in map(int, turns):
        cell, entry = cross(cell, entry + turn)
        cells.append(cell)
        entries.append(entry)
    return tuple(cells), bytes(entries)


_remembered_walk = lru_cache(maxsize=128)(_walk)
_remembered_milestones = lru_cache(maxsize=128)(_milestones)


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
        threes = zip(cells, cells[1:], cells[2:], strict=False)
        turns = "".join(str(turn_at(*three)) for three in threes)
        return cls((cells[0], cells[1]), turns, name)

    @cached_property
    def _walk(self) -> tuple[tuple[Cell, ...], bytes]:
        walk = _walk if len(self.turns) >= _LONGEST_REMEMBERED else _remembered_walk
        return walk(self.start, self.turns)

    @cached_property
    def known_milestones(self) -> dict[TrackKind, tuple[Cell, ...]]:
        """What `TrackKind.milestones` has found for this track, kept as long as the track is."""
        return {}

    @property
    def entry_sides(self) -> Sequence[int]:
        """The side by which each cell is entered, from the second cell on."""
        return self._walk[1]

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

    def moved(self, placement: Placement) -> "Track":
        """This track, moved by a placement."""
        first, second = placement.map(self.start)
        return Track((first, second), self.turns, self.name)


def ray(joint: Joint, is_entry: bool, turns: int) -> Track:
    """A straight track of so many `turns`, into the entry or out of the exit that has `joint`."""
    if is_entry:
        outward = Track((joint[1], joint[0]), "2" * turns)
        return Track.through(outward.cells[::-1])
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
    def middle(self) -> Cell:
        """The cell on which a locomotive counts as being at the port."""
        return self.cells[1]

    def locomotive_cells(self, double: bool) -> tuple[Cell, ...]:
        """The cells of a locomotive whose front is on the middle cell."""
        return self.cells[:2] if double else (self.middle,)

    @property
    def joint(self) -> Joint:
        """The `start` of the track that leaves an exit, or the `end` of one that feeds an entry."""
        return (self.cells[0], self.cells[1]) if self.is_entry else (self.cells[1], self.cells[2])
