"""Parts and tracks that lie together, and the ends of theirs that are joined to nothing.

>>> pieces = Pieces(tracks=(Track((1, 0), "2222"),))
>>> [(end.name, end.is_entry) for end in pieces.open_ends]
[('track 1’s start', True), ('track 1’s end', False)]
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.geometry.cells import Cell
from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Joint, Track

Piece: TypeAlias = Part | Track


class OpenEnd(NamedTuple):
    """A port, or an end of a track, that nothing is joined to."""

    name: str
    joint: Joint
    is_entry: bool
    piece: Piece
    #: The port's cells or the track's last two, from the tip inwards.
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Pieces:
    """Parts and tracks, with `painted` (locomotives and raw cells) laid over them."""

    parts: tuple[Part, ...] = ()
    tracks: tuple[Track, ...] = ()
    painted: Mapping[Cell, State] = field(default_factory=dict)
    probes: Mapping[str, Cell] = field(default_factory=dict)
    #: For each counter, its controllers from the lowest bit up; blue is 1.
    counters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What the pieces are made of. It gives the tracks their milestones.
    kit: Kit = field(default_factory=paper_kit, compare=False, kw_only=True)

    def cells(self) -> Mapping[Cell, State]:
        """Every non-white cell."""
        return self._cells

    @cached_property
    def _cells(self) -> dict[Cell, State]:
        cells = {cell: BLUE for track in self.tracks for cell in self.kit.milestones(track)}
        for part in self.parts:
            cells |= part.cells
        cells.update(self.painted)
        return {cell: state for cell, state in cells.items() if state != WHITE}

    @cached_property
    def rails(self) -> set[Cell]:
        """The cells that a locomotive may enter."""
        rails = {cell for track in self.tracks for cell in track.cells}
        return rails.union(*(part.track for part in self.parts))

    @cached_property
    def open_ends(self) -> list[OpenEnd]:
        """The ports first, then the ends of tracks."""
        exits, entries = map(set, open_joints(self.parts, self.tracks))
        ends = []
        for part in self.parts:
            for port in part.ports:
                cells = port.cells if port.is_entry else port.cells[::-1]
                name = f"{part.name}.{port.name}"
                ends.append(OpenEnd(name, port.joint, port.is_entry, part, cells))
        for number, track in enumerate(self.tracks, 1):
            name = track.name or f"track {number}"
            ends.append(OpenEnd(f"{name}’s start", track.start, True, track, track.start))
            ends.append(OpenEnd(f"{name}’s end", track.end, False, track, track.end[::-1]))
        return [end for end in ends if end.joint in (entries if end.is_entry else exits)]


def open_joints(parts: Sequence[Part], tracks: Sequence[Track]) -> tuple[list[Joint], list[Joint]]:
    """The joints that nothing goes on from, and those that nothing leads to."""
    ports = [port for part in parts for port in part.ports]
    ends = [port.joint for port in ports if not port.is_entry] + [track.end for track in tracks]
    starts = [port.joint for port in ports if port.is_entry] + [track.start for track in tracks]
    # The far cell of an open joint is the only kind of track cell that has no milestones.
    laid = {cell for track in tracks for cell in track.cells[1:-1]}
    for part in parts:
        laid.update(set(part.track) - {port.outermost for port in part.ports})
    return (
        [joint for joint in dict.fromkeys(ends) if joint[1] not in laid],
        [joint for joint in dict.fromkeys(starts) if joint[0] not in laid],
    )
