"""The search for faults among parts and tracks that lie together."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain, islice, pairwise
from typing import TypeAlias

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.automaton.stepping.world import World
from pentagrid.geometry.cells import Cell, neighbours, sides
from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.passages import carries, changeable, demands, stands_by
from pentagrid.railway.pieces import Piece
from pentagrid.railway.track import Track, turn_at

#: A piece that fails, the one to blame if any, the cell, and the cause with {} for the latter.
_Found: TypeAlias = tuple[Piece, Piece | None, Cell, str]


class Inspection:
    """Pieces laid together, with a method for each kind of fault."""

    def __init__(
        self,
        parts: tuple[Part, ...],
        tracks: tuple[Track, ...],
        raw: Mapping[Cell, State],
        kit: Kit | None,
    ) -> None:
        self.parts = parts
        self.tracks = tracks
        if kit is None and parts:
            self.rules = parts[0].kind.rules
            self.track_kind = parts[0].kind.track_kind
        else:
            kit = kit or paper_kit()
            self.rules = kit.rules
            self.track_kind = kit.track
        #: Once the pieces are down, only those that change a cell.
        self.raw = raw
        self.cells: dict[Cell, State] = {}
        self.onward: dict[Cell, Cell] = {}
        self.backward: dict[Cell, Cell] = {}
        #: Who lays the milestones of each track cell that has them, ports' middle cells included.
        self.laid: dict[Cell, Piece] = {}
        #: The owner of each cell of a track or of a part's track.
        self.rails: dict[Cell, Piece] = {}
        #: The owner of each cell of a part's track that is not in one of its ports.
        self.inside: dict[Cell, Part] = {}

    def label(self, piece: Piece) -> str:
        if isinstance(piece, Part):
            return f"{piece.kind.name} '{piece.name}'"
        if piece.name:
            return f"track '{piece.name}'"
        return f"track {self._numbers[id(piece)]}"

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {id(track): number for number, track in enumerate(self.tracks, 1)}

    @cached_property
    def _layers(self) -> dict[Cell, list[Piece]]:
        """The pieces that each non-white cell belongs to."""
        layers: dict[Cell, list[Piece]] = {}
        for part in self.parts:
            for cell in part.body:
                layers.setdefault(cell, []).append(part)
        for track in self.tracks:
            for cell in self.track_kind.milestones(track):
                layers.setdefault(cell, []).append(track)
        return layers

    def _intruder(self, piece: Piece, cell: Cell) -> Piece | None:
        """Another piece that has put a non-white cell beside `cell`."""
        for other in neighbours(cell):
            owners = self._layers.get(other, ())
            if owners and not any(owner is piece for owner in owners):
                return owners[0]
        return None

    def illegal_turns(self) -> Iterator[_Found]:
        for track in self.tracks:
            for k, (turn, following) in enumerate(pairwise(track.turns)):
                if following not in self.track_kind.followers[turn]:
                    yield track, None, track.cells[k + 2], self._illegal(turn, following)
                    break

    def _illegal(self, turn: str, following: str) -> str:
        *others, last = list(self.track_kind.followers[turn])
        allowed = f"{', '.join(others)} or {last}" if others else last
        return f"turn {turn} must be followed by turn {allowed}, not {following}"

    def overlaps(self) -> Iterator[_Found]:
        cells = self.cells
        rails = self.rails
        for track in self.tracks:
            cells.update(dict.fromkeys(self.track_kind.milestones(track), BLUE))
        for part in self.parts:
            cells.update(part.cells)
        self.raw = {cell: s for cell, s in self.raw.items() if s != cells.get(cell, WHITE)}
        for cell, state in self.raw.items():
            cells[cell] = state
            if state == WHITE:
                del cells[cell]
        inside = self.inside
        for part in self.parts:
            in_ports = {cell for port in part.ports for cell in port.cells}
            for cell in part.track:
                if cell not in in_ports and inside.setdefault(cell, part) is not part:
                    yield part, inside[cell], cell, "it overlaps {}"
                rails[cell] = part
            for port in part.ports:
                yield from self._join(part, port.cells)
        for part in self.parts:
            for cell in part.body:
                special = part.cells.get(cell) != BLUE or cell == part.colour_cell
                if special and len(owners := self._layers[cell]) > 1:
                    yield part, next(o for o in owners if o is not part), cell, "it overlaps {}"
        for track in self.tracks:
            for cell in inside.keys() & track.cells:
                yield track, inside[cell], cell, "it runs into {}"
            yield from self._join(track, track.cells)

    def blocked(self) -> Iterator[_Found]:
        for cell, piece in self.rails.items():
            if cell in self.cells:
                owner = self._layers.get(cell, [piece])[0]
                yield piece, owner, cell, "a milestone of {} lies on its track"

    def _join(self, piece: Piece, path: tuple[Cell, ...]) -> Iterator[_Found]:
        onward = self.onward
        backward = self.backward
        rails = self.rails
        for cell, after in pairwise(path):
            if onward.setdefault(cell, after) != after or backward.get(cell) == after:
                yield piece, rails.get(cell), cell, "it runs into {}"
                return
            if backward.setdefault(after, cell) != cell:
                yield piece, rails.get(after), after, "it runs into {}"
                return
            rails.setdefault(cell, piece)
        rails.setdefault(path[-1], piece)
        for cell in path[1:-1]:
            self.laid.setdefault(cell, piece)

    def bad_joints(self) -> Iterator[_Found]:
        onward = self.onward
        backward = self.backward
        laid = self.laid
        paths: list[tuple[Piece, tuple[Cell, ...]]] = [(t, t.cells) for t in self.tracks]
        paths += [
            (part, port.cells) for part in self.parts for port in part.ports if not port.is_entry
        ]
        for piece, path in paths:
            before, cell = path[-2:]
            if cell not in onward or cell in self.inside:  # open, or overlapping a part
                continue
            if cell not in laid:
                yield piece, self.rails[onward[cell]], cell, _SINGLE_CELL_JOINT
            elif before in laid:
                turn = str(turn_at(backward[before], before, cell))
                following = str(turn_at(before, cell, onward[cell]))
                if following not in self.track_kind.followers[turn]:
                    cause = f"where it joins {{}}, {self._illegal(turn, following)}"
                    yield piece, laid[cell], cell, cause

    def near_changes(self, other: "Inspection") -> set[Cell] | None:
        """The cells within two Moore steps of a difference; None if that is a good part of all."""
        changed = {cell for cell, _ in self.cells.items() ^ other.cells.items()}
        changed.update(*(self.onward.items() ^ other.onward.items()), self.laid.keys() ^ other.laid)
        for part in {*self.parts} ^ {*other.parts}:
            changed.update(part.track, part.body)
        if len(changed) > len(self.laid) // 4:
            return None
        for _ in range(2):
            changed.update(*map(neighbours, changed))
        return changed

    def misbehaviour(self, within: set[Cell] | None = None) -> Iterator[_Found]:
        #: The cells that are red at some time, or that blink.
        lively: dict[Cell, Piece] = dict(self.laid)
        excitable: set[Cell] = set()
        simple_only: set[Cell] = set()
        for part in self.parts:
            kind = demands(part.kind)
            active = part.placement.map(kind.active)
            lively |= {cell: part for cell in active if cell not in self.laid}
            excitable.update(n for cell in active if cell in part.cells for n in neighbours(cell))
            for port in part.ports:
                if not part.kind.may_be_double(port.name):
                    simple_only.update(port.cells)
        for part in self.parts:
            if within is None or not within.isdisjoint((*part.track, *part.body)):
                yield from self._part_faults(part, lively)
        for cell in self.laid if within is None else within & self.laid.keys():
            piece = self.laid[cell]
            if fault := self._track_fault(piece, cell, cell not in simple_only, lively, excitable):
                yield fault
        if self.rules is not paper_rules() and (world := World(self.cells, self.rules)).run(1):
            for cell in sorted(world.last_changed()):
                near = (cell, *neighbours(cell))
                for piece in islice(chain(*(self._layers.get(c, ()) for c in near)), 1):
                    yield piece, None, cell, "this cell changes with no locomotive near"

    def _part_faults(self, part: Part, lively: dict[Cell, Piece]) -> Iterator[_Found]:
        kind = demands(part.kind)
        cells = self.cells
        zone = dict(zip(kind.zone, part.placement.map(kind.zone), strict=True))
        unjoined = frozenset(
            drawn.cells[1]
            for drawn, port in zip(part.kind.ports, part.ports, strict=True)
            if port.outermost not in self.laid
        )
        broken = kind.broken(bytes(cells.get(cell, WHITE) for cell in zone.values()), unjoined)
        if broken is not None:
            cell = zone[broken]
            yield part, self._intruder(part, cell), cell, "a milestone of {} jams it"
        own = {*part.track, *part.body}
        for cell in (zone[drawn] for drawn in kind.active):
            if cell not in self.laid:
                for other in neighbours(cell):
                    if other in lively and other not in own:
                        yield part, lively[other], cell, "{} passes too close"

    def _track_fault(
        self,
        piece: Piece,
        cell: Cell,
        double: bool,
        lively: dict[Cell, Piece],
        excitable: set[Cell],
    ) -> _Found | None:
        cells = self.cells
        laid = self.laid
        locomotive = self.track_kind.locomotive
        before, after = self.backward[cell], self.onward[cell]
        line = (self.backward.get(before), before, cell, after, self.onward.get(after))
        around = (cell, *neighbours(cell))
        for other in filter(lively.__contains__, around):
            if other not in line and not (isinstance(piece, Part) and lively[other] is piece):
                return piece, lively[other], cell, "{} passes too close"
        if before not in lively:
            return None  # no locomotive can start here, or arrive
        states = bytes([cells.get(other, WHITE) for other in around])
        places = tuple([around.index(other) if other in around else -1 for other in line])
        if not carries(
            self.rules,
            locomotive,
            states,
            places,
            double,
            after not in laid and after not in lively,
        ):
            cause = "a milestone of {} stops a locomotive"
            return piece, self._intruder(piece, cell), cell, cause
        for other in changeable(self.rules, cell):
            if other in (before, after):
                continue
            # Away from a part's red cells, the paper changes no cell with under two blue sides.
            if (
                other in excitable or len(cells.keys() & sides(other)) > 1
                if self.rules is paper_rules()
                else other not in line and other not in lively
            ):
                seen = (other, *neighbours(other))
                idle = bytes([cells.get(c, WHITE) for c in seen])
                passing = tuple([seen.index(c) if c in seen else -1 for c in line[1:4]])
                if not stands_by(self.rules, locomotive, idle, passing, double):
                    cause = "milestones of {} make this cell change as a locomotive passes"
                    return piece, self._intruder(piece, other), other, cause
        return None


_SINGLE_CELL_JOINT = "it shares one cell with {}, and a joint needs two"
