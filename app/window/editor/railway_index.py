"""What the tools need to know about the railway, looked up by cell."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise
from operator import itemgetter

from pentagrid.automaton.states import WHITE, State
from pentagrid.geometry.cells import Cell, neighbours
from pentagrid.railway.kit import Kit
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import OpenEnd, Piece, Pieces
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.read.attachments import StandingPlaces

_CONTEXT = 8  # cells of a track kept on each side of a stretch that is near a new piece


def cells_of(piece: Piece, kit: Kit) -> tuple[Cell, ...]:
    """A piece's track, with the rest of a part or the milestones of a track."""
    if isinstance(piece, Part):
        return (*piece.track, *piece.body)
    return piece.cells + kit.milestones(piece)


class RailwayIndex:
    """A railway by its cells. Each look-up costs the size of the railway when first used."""

    def __init__(self, railway: Pieces) -> None:
        self.railway = railway
        self._kit = railway.kit

    @cached_property
    def ways(self) -> StandingPlaces:
        """Where locomotives can stand."""
        return StandingPlaces(self.railway.parts, self.railway.tracks)

    @cached_property
    def _parts(self) -> dict[Cell, Part]:
        return {cell: part for part in self.railway.parts for cell in cells_of(part, self._kit)}

    @cached_property
    def _rails(self) -> dict[Cell, list[tuple[int, int]]]:
        """For each cell of a track, the track's number and the cell's place on it."""
        rails: dict[Cell, list[tuple[int, int]]] = {}
        for number, track in enumerate(self.railway.tracks):
            for place, cell in enumerate(track.cells):
                rails.setdefault(cell, []).append((number, place))
        return rails

    @cached_property
    def _bare(self) -> Pieces:
        return replace(self.railway, painted={})

    def end_at(self, cell: Cell) -> OpenEnd | None:
        """The open end that has this cell."""
        return next((end for end in self.railway.open_ends if cell in end.cells), None)

    def part_at(self, cell: Cell) -> Part | None:
        """The part that has this cell."""
        return self._parts.get(cell)

    def beneath(self, cell: Cell) -> State:
        """The state that the pieces alone give a cell."""
        return self._bare.cells().get(cell, WHITE)

    def objection(self, piece: Piece) -> str | None:
        """Why a new piece would be refused, judged by what is near it, whatever else there is.

        This is for previews. The document has the last word, and checks everything.
        """
        zone = set(cells_of(piece, self._kit))
        for _ in range(2):
            zone = {other for cell in zone for other in neighbours(cell)}
        near = filter(None, map(self._parts.get, zone))
        parts = list({part.name: part for part in near}.values())
        tracks = list(self._stretches(zone))
        if isinstance(piece, Part):
            faults = disturbances([*parts, piece], tracks, self._kit)
        else:
            faults = disturbances(parts, [*tracks, piece], self._kit)
        for fault in faults:
            if fault.piece is piece or fault.other is piece:
                return str(fault)
        # A fault that does not name the piece may only come of cutting the tracks short.
        if faults and not disturbances(parts, tracks, self._kit):
            return str(faults[0])
        return None

    def _stretches(self, zone: set[Cell]) -> Iterator[Track]:
        """The stretches of track that pass through a zone, each with some cells on either side."""
        places = sorted(at for cell in zone for at in self._rails.get(cell, ()))
        for number, on_track in groupby(places, key=itemgetter(0)):
            track = self.railway.tracks[number]
            for first, last in _spans([place for _, place in on_track]):
                cells = track.cells[max(0, first - _CONTEXT) : last + _CONTEXT + 1]
                yield Track.through(cells, track.name or str(number + 1))


def _spans(places: list[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each group of sorted places whose stretches would touch."""
    first = places[0]
    for place, following in pairwise(places):
        if following - place > 2 * _CONTEXT + 2:
            yield first, place
            first = following
    yield first, places[-1]
