"""The shortest track between two joints that keeps clear of what is laid.

The number of cells within reach grows exponentially, so a free search is hopeless. But a
shortest track is pulled taut round its obstacles, so it is sought only in a band along them.
A ray that sticks out of the band is a wall: no track gets round it.

The search is breadth first. Its state is a cell with the side that it is entered by, and the words
of turns that may not come next. It knows only roughly what works, so its caller validates the
result, and has it `avoid` whatever failed.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias, cast

from pentagrid.geometry.cells import CENTRE, Cell, neighbours, side_towards, sides
from pentagrid.layout.compact.budget import Budget
from pentagrid.railway.parts import Part
from pentagrid.railway.passages import demands
from pentagrid.railway.track import TURNS, Joint, Track, TrackKind, turn_at

Words: TypeAlias = frozenset[str]
#: A cell, the side it is entered by, the turn before it if that matters, the words of turns
#: that may not begin at it, and the length so far if that matters.
_State: TypeAlias = tuple[Cell, int, str, Words, int]

# The shortest words that bring a track back against itself. Longer ones are found by trial.
_HAIRPINS = ("1212121", "4343434", "21212123", "31212122", "34343432")

_LONGEST_BAN = 14  # turns
_LONGEST_FRINGE = 20_000  # cells beside obstacles; a track along more would not be worth listing


class _Outlook(NamedTuple):
    """A cell's neighbours; the masks have a bit for each."""

    around: tuple[Cell, ...]
    entries: tuple[int, ...]
    #: Those that must stay white.
    barred: int
    #: Those that are milestones already, and so must be milestones of the new track too.
    taken: int


class _Reached(NamedTuple):
    """What one breadth-first search has reached."""

    #: For each state, the one before it and the turn between them.
    came: dict[_State, tuple[_State, str] | None]
    #: The last length at which each cell is worth reaching again.
    stale: dict[Cell, int]
    #: The only cells that it may enter, if it is kept near an earlier track.
    tube: set[Cell] | None


@cache
def _milestones(kind: TrackKind, turns: str, entry: int) -> int:
    """The neighbours of a cell that are milestones of it and of the cells before and after.

    `turns` is its own turn, or that between the turns of those two cells.
    """
    track = Track((1, CENTRE), turns)
    middle = len(turns) // 2
    before, cell = track.cells[middle : middle + 2]
    shift = entry - side_towards(cell, before)
    mask = 0
    for place, other in enumerate(neighbours(cell)):
        if other in kind.milestones(track):
            is_vertex, number = divmod(place, 5)
            mask |= 1 << (5 * is_vertex + (number + shift) % 5)
    return mask


@lru_cache(maxsize=1 << 16)
def _moves(
    kind: TrackKind, entry: int, before: str, forbidden: Words, barred: int, taken: int
) -> tuple[tuple[str, int, Words], ...]:
    """Each turn that a cell can take, its exit side, and the words that may not come after it."""
    moves = []
    for turn in "2314":
        if turn in forbidden or barred & _milestones(kind, turn, entry):
            continue
        rest = {word[1:] for word in (*forbidden, *_HAIRPINS) if word[0] == turn}
        rest.update(
            after
            for after in "1234"
            if after not in kind.followers[turn]
            or (taken and taken & ~_milestones(kind, before + turn + after, entry))
        )
        if not rest.issuperset("1234"):
            needed = (w for w in rest if not any(w != v and w.startswith(v) for v in rest))
            moves.append((turn, (entry + int(turn)) % 5, frozenset(needed)))
    return tuple(moves)


class TrackSearch:
    """The ground between two joints. Making it costs the size of the pieces."""

    def __init__(
        self,
        parts: Sequence[Part],
        tracks: Sequence[Track],
        walls: Sequence[Track],
        joints: tuple[Joint, Joint],
        budget: Budget,
        kind: TrackKind,
    ) -> None:
        self._kind = kind
        self._budget = budget
        start, end = joints
        self._start = start
        self._end = end
        self._blue = {cell for track in (*tracks, *walls) for cell in self._kind.milestones(track)}
        solid = {cell for track in tracks for cell in track.cells}
        flashing: set[Cell] = set()
        self._jamming: set[Cell] = set()
        paths = [track.cells for track in tracks]
        for part in parts:
            self._blue.update(part.body)
            needs = demands(part.kind)
            solid.update(part.track)
            flashing.update(cell for cell in part.placement.map(needs.active) if cell not in solid)
            self._jamming.update(part.placement.map(needs.jamming))
            paths += (port.cells for port in part.ports)
        behind = [p[-3] for p in paths if len(p) > 2 and p[-2:] == start]
        beyond = [p[2] for p in paths if len(p) > 2 and p[:2] == end]
        self._turn_before = str(turn_at(behind[0], *start)) if behind else "2"
        self._turn_after = str(turn_at(*end, beyond[0])) if beyond else ""
        self._joined = {start[0], end[1], *behind, *beyond}
        #: The first two and last two cells of the new track, which do lie close to what it joins.
        self._mouths = {c for cell in (start[1], end[0]) for c in (cell, *sides(cell))}
        self._mouths -= self._joined
        #: The cells that need their neighbours left as they are, and those neighbours.
        self._core = solid.union(*(wall.cells for wall in walls)) - {start[1], end[0]}
        self._fringe = self._widened(solid - {start[1], end[0]})
        self._clear = self._fringe | self._widened(self._core - solid)
        self._jamming |= self._clear
        self._fringe |= self._widened(flashing)
        self._clear |= self._fringe
        #: A cell is in the band if it has a neighbour in this.
        self._opened: set[Cell] = set()
        #: How much later than the quickest way there a track may come to a cell.
        self._lag = 12
        #: The words that may not begin at a cell, for each side that it is entered by.
        self._banned: dict[tuple[Cell, int], Words] = defaultdict(frozenset)
        self._outlooks: dict[Cell, _Outlook | None] = {}

    def _widened(self, cells: Collection[Cell]) -> set[Cell]:
        budget = self._budget
        budget.spend(len(cells))
        return set(cells).union(*[budget[cell][0] for cell in cells])

    def widen(self, corridor: Iterable[Cell] = ()) -> None:
        """Open the band, along the obstacles that `corridor` meets; later, widen it by a ring."""
        if self._opened:
            self._opened = self._widened(self._opened)
            self._lag = _LONGEST_FRINGE
        else:
            reached = list(dict.fromkeys((*self._start, *self._end, *corridor)))
            seen = set(reached)
            for cell in reached:
                unseen = [c for c in self._budget[cell][0] if c in self._fringe and c not in seen]
                if len(reached) < _LONGEST_FRINGE:
                    seen.update(unseen)
                    reached += unseen
            self._opened = self._widened(reached)
        self._outlooks.clear()

    def _outlook(self, cell: Cell) -> _Outlook | None:
        """What a track would find round a cell; None if no track may go there."""
        blue = self._blue
        clear = self._clear
        if cell in self._mouths:
            return self._outlook_at_mouth(cell)
        if cell in clear or cell in blue:
            return None
        around, entries = self._budget[cell]
        if self._opened.isdisjoint(around):
            return None
        barred = taken = 0
        for place, other in enumerate(around):
            if other in blue:
                taken |= 1 << place
            elif other in self._jamming:
                barred |= 1 << place
        return _Outlook(around, entries, barred, taken)

    def _outlook_at_mouth(self, cell: Cell) -> _Outlook | None:
        def crowds(other: Cell) -> bool:
            near = (other, *self._budget[other][0])
            return other in self._joined or any(
                c in self._core and c not in self._joined for c in near
            )

        if cell in self._blue or (cell not in (self._start[1], self._end[0]) and crowds(cell)):
            return None
        around, entries = self._budget[cell]
        barred = [other not in self._blue and crowds(other) for other in around]
        return _Outlook(around, entries, sum(bit << k for k, bit in enumerate(barred)), 0)

    def avoid(self, track: Track, faults: Iterable[Cell], exactly: bool) -> bool:
        """Rule out what made a track fail at these cells. False if nothing can be blamed.

        A track that met itself loses that stretch if `exactly`, and otherwise one sharp turn.
        """
        cells = track.cells
        turns = track.turns
        places = [(cell, side_towards(cell, before)) for before, cell in pairwise(cells[:-1])]
        index = {cell: k for k, (cell, _) in enumerate(places)}
        layers: dict[Cell, list[int]] = {}
        for k, (cell, entry) in enumerate(places):
            for laid in (cell, *self._kind.milestones_of(cell, entry, int(turns[k]))):
                layers.setdefault(laid, []).append(k)
        blamed = False
        for fault in faults:
            around = neighbours(fault)
            near = sorted(k for cell in (fault, *around) for k in layers.get(cell, ()))
            if not near:
                continue
            blamed = True
            # The way round may need more room than the band has.
            self._opened |= self._widened(self._widened({cells[k + 1] for k in near}))
            beside = [index[cell] for cell in around[:5] if cell in index]
            new = [c for c in around if c in layers and c not in index and c not in self._blue]
            first = last = max(near, key=lambda k: turns[k] in "14")
            if fault in index:
                if exactly and near[-1] - near[0] < _LONGEST_BAN:
                    first, last = near[0], near[-1]
            elif beside:  # a white cell beside the new track would change
                first = last = beside[0]
            elif new:  # a new milestone disturbs something else
                self._jamming.add(new[0])
                continue
            self._banned[places[first]] |= {turns[first : last + 1]}
        self._outlooks.clear()
        return blamed

    def shortest(self, longest: int, exact: bool = False, near: Track | None = None) -> str | None:
        """The turns of a shortest track, if there is one of `longest` turns or fewer.

        If `exact`, it has just so many.
        With `near`, only that track's cells and their neighbours are tried, which is far quicker.
        The result may still disturb itself or, subtly, something else: the caller asks the rules.
        """
        if self._start == self._end:
            return None if exact else ""
        before, first = self._start
        self._outlooks[first] = self._outlook(first)
        if not self._outlooks[first]:
            return None
        illegal = frozenset(TURNS) - set(self._kind.followers[self._turn_before])
        origin: _State = (first, side_towards(first, before), self._turn_before, illegal, 0)
        tube = self._widened(near.cells) if near else None
        reached = _Reached({origin: None}, {first: 0}, tube)
        layer = [origin]
        for length in range(1, longest + 1):
            if not layer:
                break
            self._budget.spend(len(layer))
            may_end = length == longest or not exact
            following: list[_State] = []
            for state in layer:
                if state[0] != self._end[0]:
                    self._go_on(state, length, exact, reached, following)
                elif may_end and (turn := self._last_turn(state)):
                    return _turns_to(state, reached) + turn
            layer = following
        return None

    def _moves_from(self, state: _State) -> tuple[tuple[str, int, Words], ...]:
        cell, entry, previous, forbidden, _ = state
        if self._banned and (cell, entry) in self._banned:
            forbidden |= self._banned[cell, entry]
        _, _, barred, taken = cast(_Outlook, self._outlooks[cell])
        return _moves(self._kind, entry, previous, forbidden, barred, taken)

    def _last_turn(self, state: _State) -> str | None:
        """The turn by which a track that has come to its last cell joins what follows, if any."""
        around = cast(_Outlook, self._outlooks[state[0]]).around
        for turn, side, forbidden in self._moves_from(state):
            if around[side] == self._end[1] and self._turn_after not in forbidden:
                return turn
        return None

    def _go_on(
        self, state: _State, length: int, exact: bool, reached: _Reached, found: list[_State]
    ) -> None:
        """Add to `found` the new states that are one turn on, at this `length`."""
        outlooks = self._outlooks
        came, stale, tube = reached
        around, entries, _, _ = cast(_Outlook, outlooks[state[0]])
        for turn, side, forbidden in self._moves_from(state):
            other = around[side]
            if tube is not None and other not in tube:
                continue
            if other not in outlooks:
                outlooks[other] = self._outlook(other)
            outlook = outlooks[other]
            if outlook and length <= stale.setdefault(other, length + self._lag):
                previous = turn if outlook.taken else ""
                onward = (other, entries[side], previous, forbidden, length if exact else 0)
                if onward not in came:
                    came[onward] = state, turn
                    found.append(onward)


def _turns_to(state: _State, reached: _Reached) -> str:
    """The turns of the way by which the search came to a state."""
    turns = []
    while step := reached.came[state]:
        state, turn = step
        turns.append(turn)
    return "".join(reversed(turns))
