"""The search for faults among parts and tracks that lie together."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.automaton.stepping.world import World
from pentagrid.cancellation import stop_if_cancelled
from pentagrid.geometry.cells import Cell, neighbours, sides
from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.passages import carries, changeable, demands, stands_by
from pentagrid.railway.pieces import Piece
from pentagrid.railway.track import Track, turn_at

#: A piece that fails, the one to blame if any, the cell, and the cause with {} for the latter.
_Found: TypeAlias = tuple[Piece, Piece | None, Cell, str]


class _Activity(NamedTuple):
    """Where things happen among some pieces."""

    #: The cells that a locomotive enters or that blink, each with its piece.
    lively: dict[Cell, Piece]
    #: The neighbours of those of them that are not white at rest.
    excitable: set[Cell]
    #: The cells of the ports that no double locomotive may use.
    simple_only: set[Cell]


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
        """What a message calls a piece."""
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
        """The first place on each track where a turn follows one that it may not."""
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
        """Put all the pieces down, and find those that take the same cells. Later steps need it."""
        self._put_down_cells()
        for part in self.parts:
            yield from self._put_down_track_of(part)
        for part in self.parts:
            yield from self._shared_cells(part)
        for track in self.tracks:
            for cell in self.inside.keys() & track.cells:
                yield track, self.inside[cell], cell, "it runs into {}"
            yield from self._join(track, track.cells)

    def _put_down_cells(self) -> None:
        """Fill `cells` with the milestones, then the parts, then the raw cells."""
        cells = self.cells
        for track in self.tracks:
            stop_if_cancelled()
            cells.update(dict.fromkeys(self.track_kind.milestones(track), BLUE))
        for part in self.parts:
            stop_if_cancelled()
            cells.update(part.cells)
        self.raw = {cell: s for cell, s in self.raw.items() if s != cells.get(cell, WHITE)}
        for cell, state in self.raw.items():
            if state == WHITE:
                del cells[cell]
            else:
                cells[cell] = state

    def _put_down_track_of(self, part: Part) -> Iterator[_Found]:
        in_ports = {cell for port in part.ports for cell in port.cells}
        for cell in part.track:
            if cell not in in_ports and self.inside.setdefault(cell, part) is not part:
                yield part, self.inside[cell], cell, "it overlaps {}"
            self.rails[cell] = part
        for port in part.ports:
            yield from self._join(part, port.cells)

    def _shared_cells(self, part: Part) -> Iterator[_Found]:
        """Pieces may share a plain milestone, but not a colour cell or a cell of another state."""
        for cell in part.body:
            is_plain = part.cells.get(cell) == BLUE and cell != part.colour_cell
            if not is_plain and len(self._layers[cell]) > 1:
                other = next(owner for owner in self._layers[cell] if owner is not part)
                yield part, other, cell, "it overlaps {}"

    def blocked(self) -> Iterator[_Found]:
        """The track cells that are not white."""
        for cell, piece in self.rails.items():
            if cell in self.cells:
                owner = self._layers.get(cell, [piece])[0]
                yield piece, owner, cell, "a milestone of {} lies on its track"

    def _join(self, piece: Piece, path: tuple[Cell, ...]) -> Iterator[_Found]:
        """Put down a path of track, as far as it does not contradict what is down already."""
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
        """The ends of pieces that share too few cells with the next, or turn wrongly into it."""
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
        """Ask the rules about every step of every locomotive, everywhere or `within` some cells."""
        activity = self._activity()
        for part in self.parts:
            stop_if_cancelled()
            if within is None or not within.isdisjoint((*part.track, *part.body)):
                yield from self._part_faults(part, activity.lively)
        cells = self.laid.keys() if within is None else within & self.laid.keys()
        for cell in cells:
            stop_if_cancelled()
            if fault := self._track_fault(cell, activity):
                yield fault
        if self.rules is not paper_rules():  # under which nothing changes far from a red cell
            yield from self._restless_cells()

    def _activity(self) -> _Activity:
        activity = _Activity(dict(self.laid), set(), set())
        for part in self.parts:
            stop_if_cancelled()
            for cell in part.placement.map(demands(part.kind).active):
                if cell not in self.laid:
                    activity.lively[cell] = part
                if cell in part.cells:
                    activity.excitable.update(neighbours(cell))
            for port in part.ports:
                if not part.kind.may_be_double(port.name):
                    activity.simple_only.update(port.cells)
        return activity

    def _restless_cells(self) -> Iterator[_Found]:
        """The cells in or beside a piece that change when there is no locomotive at all."""
        world = World(self.cells, self.rules)
        if not world.run(1):
            return
        for cell in sorted(world.last_changed()):
            near = (cell, *neighbours(cell))
            owners = [piece for other in near for piece in self._layers.get(other, ())]
            if owners:
                yield owners[0], None, cell, "this cell changes with no locomotive near"

    def _part_faults(self, part: Part, lively: dict[Cell, Piece]) -> Iterator[_Found]:
        """Where other pieces jam a part, or come too close to its moving cells."""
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

    def _track_fault(self, cell: Cell, activity: _Activity) -> _Found | None:
        """What goes wrong on a track cell, or beside it, as a locomotive passes."""
        piece = self.laid[cell]
        lively = activity.lively
        before = self.backward[cell]
        after = self.onward[cell]
        line = (self.backward.get(before), before, cell, after, self.onward.get(after))
        around = (cell, *neighbours(cell))
        for other in filter(lively.__contains__, around):
            is_own = isinstance(piece, Part) and lively[other] is piece
            if other not in line and not is_own:
                return piece, lively[other], cell, "{} passes too close"
        if before not in lively:
            return None  # no locomotive can start here, or arrive
        locomotive = self.track_kind.locomotive
        double = cell not in activity.simple_only
        is_last = after not in lively
        if not carries(self.rules, locomotive, *self._view(around, line), double, is_last):
            return piece, self._intruder(piece, cell), cell, "a milestone of {} stops a locomotive"
        for other in changeable(self.rules, cell):
            if other in (before, after) or not self._may_change(other, line, activity):
                continue
            view = self._view((other, *neighbours(other)), (before, cell, after))
            if not stands_by(self.rules, locomotive, *view, double):
                cause = "milestones of {} make this cell change as a locomotive passes"
                return piece, self._intruder(piece, other), other, cause
        return None

    def _may_change(self, cell: Cell, line: Sequence[Cell | None], activity: _Activity) -> bool:
        """Whether a cell beside a `line` of track has to be looked up as a locomotive passes."""
        if self.rules is not paper_rules():
            return cell not in line and cell not in activity.lively
        # Away from a part's red cells, the paper changes no cell with under two blue sides.
        return cell in activity.excitable or len(self.cells.keys() & sides(cell)) > 1

    def _view(
        self, seen: tuple[Cell, ...], line: Sequence[Cell | None]
    ) -> tuple[bytes, tuple[int, ...]]:
        """The idle states of a neighbourhood, and the place in it of each of `line`, or -1."""
        cells = self.cells
        states = bytes([cells.get(cell, WHITE) for cell in seen])
        return states, tuple([seen.index(cell) if cell in seen else -1 for cell in line])


_SINGLE_CELL_JOINT = "it shares one cell with {}, and a joint needs two"
