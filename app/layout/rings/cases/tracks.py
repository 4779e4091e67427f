"""Every cell beside a ray, a ring or a corner, under all the traffic that it can see.

>>> len(list(rays())), first_ring_with_all_words(5)
(32, 2)

A cell's *view* is its idle neighbourhood, with the place along the track of each track cell in it.
The tracks here show every view that a track of any length has. For each view, locomotives are put
on those places in every way, and one step must move each on by one cell and change nothing else.
By induction on the steps, they then run along the whole track.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import count, product
from typing import NamedTuple

from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Address, after, before, child, child_count, is_corner
from pentagrid.layout.rings.cases.recording import (
    CaseFailedError,
    RecordingRules,
    around,
    seen_by,
    within,
)
from pentagrid.layout.rings.lines import zigzag
from pentagrid.railway.kit import Kit
from pentagrid.railway.track import Track, TrackKind

#: The last two digits of a ray that meets an arc, and the way from there along the arc.
CORNERS: dict[Address, Callable[[Address], Address]] = {b"\2\2": after, b"\0\0": before}
#: A cell sees the milestones of track cells up to this many Moore steps away.
SIGHT = 2

_SEVERAL = "locomotives close behind each other"
_RUN_UP = 6  # the most steps by which a failure is shown to come about
_MOST_CHANGES = 20  # at one of those steps; a locomotive makes two


class TrackCase(NamedTuple):
    """A track, of which the surroundings of the cells `watched` are checked."""

    #: "rays", "rings" or "corners".
    group: str
    name: str
    track: Track
    watched: Sequence[Cell]
    #: Whether it is too short for more than one locomotive.
    holds_one: bool = False


class TrackCounts(NamedTuple):
    """How many cases of each sort were run."""

    rays: int
    rings: int
    corners: int
    #: Views, each with each traffic that it can see.
    moments: int


def check_tracks(kit: Kit, rules: RecordingRules) -> TrackCounts:
    """Run every case of the track of a `kit`. Raises CaseFailedError at the first that fails."""
    cases = _cases()
    moments = [
        _Moment(watcher, traffic)
        for watcher in _watchers(kit.track)
        for traffic in _traffic(watcher.span, kit.track.headway)
        if _is_one_locomotive(traffic) or not watcher.case.holds_one
    ]
    # In this order, each neighbourhood is first met in the simplest way.
    moments.sort(key=lambda moment: (bool(moment.traffic), not _is_one_locomotive(moment.traffic)))
    for moment in moments:
        moment.check(kit, rules)
    groups = Counter(case.group for case in cases)
    return TrackCounts(groups["rays"], groups["rings"], groups["corners"], len(moments))


@cache
def _cases() -> list[TrackCase]:
    return [*rays(), *rings(), *corners()]


def rays() -> Iterator[TrackCase]:
    """A ray for each word of five turns over 2 and 3.

    A ray changes its ring at each cell, so no cell sees more than five of its cells.
    """
    size = 2 * SIGHT + 1
    lead = "2" * size
    for word in map("".join, product("23", repeat=size)):
        track = Track((1, CENTRE), lead + word + lead)
        yield TrackCase("rays", f"the ray {word}", track, track.cells[size + 1 : 2 * size + 1])


def rings() -> Iterator[TrackCase]:
    """The first rings, both ways round, up to one that has every view of any later ring.

    What a cell sees of ring r descends from five cells in a row on ring r - 2.
    """
    chart = Chart()
    for number in range(1, first_ring_with_all_words(2 * SIGHT + 1) + SIGHT + 1):
        cells = [chart.cell(address) for address in ring(number)]
        for way, ordered in (("counter-clockwise", cells), ("clockwise", cells[::-1])):
            track = Track.through(ordered + ordered[:2])
            yield TrackCase("rings", f"ring {number}, {way}", track, ordered, holds_one=number == 1)


def corners() -> Iterator[TrackCase]:
    """Every corner that the layout makes, from the ray on to the arc and the other way.

    A cell that sees an arc on ring r sees the ray from ring r - 4 on. All that it sees of the arc
    descends from cells of ring r - 4 within four places of the ray, and so from five cells of
    ring r - 5. A corner is fixed by the word of those five, and by the ray's last five digits.
    """
    chart = Chart()
    size = 2 * SIGHT + 1
    for word, stem in _words(first_ring_with_all_words(size), size).items():
        if is_corner(stem):
            continue
        for digits in corner_digits():
            tip = stem + digits
            ray = [tip[:length] for length in range(len(stem), len(tip) + 1)]
            arc = _arc_from(tip, CORNERS[digits[-2:]], len(stem) + 1, 2 * SIGHT)
            cells = [chart.cell(address) for address in ray + arc]
            watched = cells[1 : len(ray)]
            name = f"the corner {''.join(map(str, digits))} beyond {word}"
            yield TrackCase("corners", f"{name}, on to the arc", Track.through(cells), watched)
            yield TrackCase("corners", f"{name}, off the arc", Track.through(cells[::-1]), watched)


def corner_digits() -> list[Address]:
    """The last five digits that a ray can have where it meets an arc."""
    zigzags = (zigzag(b"", 3), zigzag(b"", 4)[1:])
    return [approach + last for approach in zigzags for last in CORNERS]


@cache
def ring(number: int) -> tuple[Address, ...]:
    """The addresses of a ring, counter-clockwise."""
    if number == 0:
        return (b"",)
    parents = ring(number - 1)
    return tuple(child(one, digit) for one in parents for digit in range(child_count(one)))


def first_ring_with_all_words(size: int) -> int:
    """The first ring that has every word, of `size` straight and corner cells, of any later ring.

    The words of a ring follow from those of the ring inside it. So once two rings in a row have
    the same words, all later ones have them too.
    """
    return next(n for n in count(1) if _words(n, size).keys() == _words(n + 1, size).keys())


def _words(number: int, size: int) -> dict[str, Address]:
    """The words of a ring, in the letters S and C, each with a cell that is in its middle."""
    addresses = ring(number)
    letters = "".join("C" if is_corner(address) else "S" for address in addresses) * 2
    words: dict[str, Address] = {}
    for start in range(len(addresses)):
        middle = addresses[(start + size // 2) % len(addresses)]
        words.setdefault(letters[start : start + size], middle)
    return words


def _arc_from(
    tip: Address, along: Callable[[Address], Address], inner: int, places: int
) -> list[Address]:
    """The ring from beside `tip`, until its ancestor on ring `inner` is past so many `places`."""
    past = tip[:inner]
    for _ in range(places + 1):
        past = along(past)
    arc = [along(tip)]
    while not arc[-1].startswith(past):
        arc.append(along(arc[-1]))
    return arc


class _View(NamedTuple):
    """What a cell sees of a track."""

    idle: Seen
    #: For the cell and each neighbour, its place from the first that is seen; None if not track.
    places: tuple[int | None, ...]


class _Watcher(NamedTuple):
    """A cell of a case that has some view. `first` is the place of the first track cell it sees."""

    case: TrackCase
    cell: Cell
    view: _View
    first: int

    @property
    def span(self) -> int:
        """The number of places from the first that it sees to the last."""
        return 1 + max((place for place in self.view.places if place is not None), default=-1)


class _Moment(NamedTuple):
    """A view, with locomotives on the places `traffic`."""

    watcher: _Watcher
    traffic: frozenset[int]

    def check(self, kit: Kit, rules: RecordingRules) -> None:
        """Take one step at the watching cell. Raises CaseFailedError if that goes wrong."""
        case, cell, (idle, places), _ = self.watcher
        pairs = zip(idle, places, strict=True)
        seen = tuple(kit.locomotive if place in self.traffic else state for state, place in pairs)
        meant = idle[0]
        if places[0] is not None:
            meant = kit.locomotive if places[0] - 1 in self.traffic else WHITE
        name = f"{case.name}, {_in_words(self.traffic)}"
        rules.group = case.group if _is_one_locomotive(self.traffic) else _SEVERAL
        found = rules.next_state(seen, name, cell)
        if found != meant:
            steps = self._run_up(kit, RecordingRules(rules.table))
            start = self._idle(kit) | self._locomotives(kit, steps)
            raise CaseFailedError(name, wrong_state(kit, found, meant), cell, steps + 1, start)

    def _run_up(self, kit: Kit, rules: RecordingRules) -> int:
        """For how many steps the locomotives can have run well before this moment."""
        idle = self._idle(kit)
        for steps in range(_RUN_UP if self.traffic else 0, 0, -1):
            changes = self._locomotives(kit, steps)
            cells = idle | changes
            for _ in range(steps):
                changes = rules.changes(cells, changes, "")
                cells |= changes
                if len(changes) > _MOST_CHANGES:
                    break
            non_white = {cell: state for cell, state in cells.items() if state != WHITE}
            if non_white == idle | self._locomotives(kit, 0):
                return steps
        return 0

    def _idle(self, kit: Kit) -> dict[Cell, State]:
        return dict.fromkeys(kit.milestones(self.watcher.case.track), BLUE)

    def _locomotives(self, kit: Kit, steps_before: int) -> dict[Cell, State]:
        """The cells of the locomotives, so many steps before this moment."""
        track = self.watcher.case.track
        places = (self.watcher.first + place - steps_before for place in self.traffic)
        return {track.cells[place % _length(track)]: kit.locomotive for place in places}


@lru_cache(maxsize=4)
def _watchers(kind: TrackKind) -> list[_Watcher]:
    """A cell for each view that some case of a kind of track has."""
    found: dict[tuple[_View, bool], _Watcher] = {}
    for case in _cases():
        track = case.track
        idle = dict.fromkeys(kind.milestones(track), BLUE)
        place_of = {cell: place for place, cell in enumerate(track.cells[: _length(track)])}
        cut_ends = [] if track.closed else [track.cells[0], track.cells[-1]]
        for cell in sorted(within(SIGHT, case.watched) - within(SIGHT, cut_ends)):
            first, places = _from_first([place_of.get(other) for other in around(cell)], track)
            view = _View(seen_by(cell, idle), places)
            found.setdefault((view, case.holds_one), _Watcher(case, cell, view, first))
    return list(found.values())


def _from_first(places: list[int | None], track: Track) -> tuple[int, tuple[int | None, ...]]:
    """The first of some places along a track, and all of them counted from that one."""
    length = _length(track)
    in_view = [place for place in places if place is not None]
    first = min(in_view, default=0)
    if track.closed and max(in_view, default=0) - first > length // 2:  # they lie round its start
        first = min(place for place in in_view if place > length // 2)
    return first, tuple(None if place is None else (place - first) % length for place in places)


def _length(track: Track) -> int:
    """The number of different cells of a track."""
    return len(track.turns) if track.closed else len(track.cells)


@cache
def _traffic(places: int, headway: int) -> tuple[frozenset[int], ...]:
    """Every way to put simple and double locomotives on so many `places`, `headway` apart."""
    found = [frozenset[int]()]
    for size in (1, 2):
        for rear in range(places - size + 1):
            locomotive = range(rear, rear + size)
            found += (behind.union(locomotive) for behind in _traffic(rear - headway, headway))
    return tuple(found)


def _is_one_locomotive(traffic: frozenset[int]) -> bool:
    """Whether these places hold no more than one locomotive."""
    return not traffic or max(traffic) - min(traffic) < 2


def _in_words(traffic: frozenset[int]) -> str:
    if not _is_one_locomotive(traffic):
        return f"with {_SEVERAL}"
    return ("idle", "with a simple locomotive", "with a double locomotive")[len(traffic)]


def wrong_state(kit: Kit, found: State, meant: State) -> str:
    """That a cell is in the state `found` and not in the one `meant`, in the words of a `kit`."""
    states = kit.automaton.states
    name = states[found].name if found < len(states) else f"in state {found}"
    return f"is {name}, and should be {states[meant].name}"
