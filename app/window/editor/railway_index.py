"""What the tools need to know about the railway, looked up by cell."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import WHITE, State
from pentagrid.geometry.cells import Cell, neighbours
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import OpenEnd, Piece, Pieces
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.read.attachments import StandingPlaces

_CONTEXT = 8  # cells of a track kept on each side of a stretch that is near a new piece


def cells_of(piece: Piece) -> tuple[Cell, ...]:
    """A piece's track and its non-white cells."""
    if isinstance(piece, Part):
        return (*piece.track, *piece.cells)
    return piece.cells + piece.milestones


class RailwayIndex:
    """A railway by its cells. Each look-up costs the size of the railway when first used."""

    def __init__(self, railway: Pieces, rules: RuleSet) -> None:
        self.railway = railway
        self._rules = rules

    @cached_property
    def ways(self) -> StandingPlaces:
        """Where locomotives can stand."""
        return StandingPlaces(self.railway.parts, self.railway.tracks)

    @cached_property
    def _parts(self) -> dict[Cell, Part]:
        return {cell: part for part in self.railway.parts for cell in cells_of(part)}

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
        zone = set(cells_of(piece))
        for _ in range(2):
            zone = {other for cell in zone for other in neighbours(cell)}
        parts = list({id(p): p for cell in zone if (p := self._parts.get(cell))}.values())
        tracks = list(self._stretches(zone))
        if isinstance(piece, Part):
            faults = disturbances([*parts, piece], tracks, self._rules)
        else:
            faults = disturbances(parts, [*tracks, piece], self._rules)
        for fault in faults:
            if fault.piece is piece or fault.other is piece:
                return str(fault)
        # A fault that does not name the piece may only come of cutting the tracks short.
        return str(faults[0]) if faults and not disturbances(parts, tracks, self._rules) else None

    def _stretches(self, zone: set[Cell]) -> Iterator[Track]:
        runs: list[list[int]] = []
        for number, place in sorted(at for cell in zone for at in self._rails.get(cell, ())):
            if not runs or runs[-1][0] != number or place - runs[-1][2] > 2 * _CONTEXT + 2:
                runs.append([number, place, place])
            runs[-1][2] = place
        for number, first, last in runs:
            track = self.railway.tracks[number]
            cells = track.cells[max(0, first - _CONTEXT) : last + _CONTEXT + 1]
            yield Track.through(cells, track.name or str(number + 1))
