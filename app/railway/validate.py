"""Whether parts and tracks, laid together, still carry locomotives as they should.

    >>> [str(fault) for fault in disturbances([], [Track((1, 0), "213")])]
    ['track 1, at 2(3): turn 1 must be followed by turn 2, not 3']

The rules decide. Every step of a simple and of a double locomotive along each track, and every
passage through each part, is looked up with the cells that really lie round it. Under the paper's
rules only a red cell, or one across a side from it, ever changes. Under others, all are looked at.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell, neighbours, short_name
from pentagrid.railway.inspection import Inspection
from pentagrid.railway.kit import Kit
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import Piece
from pentagrid.railway.track import Track

MAX_FAULTS = 100


class Disturbance(NamedTuple):
    """`piece` fails at `cell`, because of `other` if there is one. As text it says all that."""

    piece: Piece
    other: Piece | None
    cell: Cell
    cause: str
    #: What to call `piece`: its kind and its name, or its number among the tracks.
    label: str

    def __str__(self) -> str:
        return f"{self.label}, at {short_name(self.cell)}: {self.cause}"


class DisturbedError(Exception):
    """Pieces do not work where they lie. It is the cause of the error that a user sees."""

    def __init__(self, parts: Sequence[Part], tracks: Sequence[Track], kit: Kit) -> None:
        super().__init__()
        self.parts = parts
        self.tracks = tracks
        self.kit = kit

    def __str__(self) -> str:
        return str(disturbances(self.parts, self.tracks, self.kit)[0])


def disturbances(
    parts: Iterable[Part], tracks: Iterable[Track], kit: Kit | None = None
) -> list[Disturbance]:
    """The first fault of each pair of pieces; none if all is well. Costs the number of cells.

    Pieces are joined where the last two cells of one are the first two of the next. Two parts
    may also share up to two more cells of their ports, which are plain track. The `kit` gives the
    rules and the milestones. By default they are those of the parts, or with no parts the paper's.
    """
    found: dict[tuple[int, int], Disturbance] = {}
    for fault in disturbed_cells(parts, tracks, kit=kit):
        found.setdefault((id(fault.piece), id(fault.other)), fault)
    return list(found.values())


def disturbed_cells(
    parts: Iterable[Part],
    tracks: Iterable[Track],
    raw: Mapping[Cell, State] | None = None,
    kit: Kit | None = None,
) -> list[Disturbance]:
    """The fault at each cell that has one, up to `MAX_FAULTS`, with `raw` cells laid on top."""
    inspection = Inspection(tuple(parts), tuple(tracks), raw or {}, kit)

    def described(piece: Piece, other: Piece | None, cell: Cell, cause: str) -> Disturbance:
        if other is piece:
            other = None
        culprit = inspection.label(other) if other else "another stretch of it"
        for near in (cell, *neighbours(cell)):
            if near in inspection.raw:
                other = None
                cause = f"it is disturbed by the raw cell {short_name(near)}"
                break
        return Disturbance(
            piece, other, cell, cause.replace("{}", culprit), inspection.label(piece)
        )

    # A fault of one kind would show again, less clearly, as faults of the later kinds.
    for faults in (
        inspection.illegal_turns,
        inspection.overlaps,
        inspection.bad_joints,
        inspection.blocked,
        inspection.misbehaviour,
    ):
        if found := [described(*fault) for fault in islice(faults(), MAX_FAULTS)]:
            return found
    return []


class Validator:
    """Validates pieces as they are edited, consulting the rules only round what has changed."""

    def __init__(self) -> None:
        self._sound: Inspection | None = None

    def first_fault(
        self, parts: tuple[Part, ...], tracks: tuple[Track, ...], kit: Kit
    ) -> Disturbance | None:
        """The first of the `disturbances`."""
        sound = self._sound
        now = Inspection(parts, tracks, {}, kit)
        if sound and (sound.rules is not kit.rules or sound.track_kind != kit.track):
            sound = None
        if sound and (sound.parts, sound.tracks) == (parts, tracks):
            return None
        kinds = now.illegal_turns(), now.overlaps(), now.bad_joints(), now.blocked()
        if any(chain(*kinds)) or any(now.misbehaviour(now.near_changes(sound) if sound else None)):
            return disturbances(parts, tracks, kit)[0]
        self._sound = now
        return None
