"""Find the turns of every wire of a connected, planar netlist, so that it has few cells.

A spanning tree is laid with stubs, and the other wires are routed round it, innermost first.
The stubs are then curled, by trial, for as long as the budget lasts: how a cycle's parts lean
towards each other decides how long the track that closes it must be.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random

from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.assemble import Assembly, Turns, assemble
from pentagrid.layout.compact.budget import Budget, BudgetSpentError
from pentagrid.layout.compact.route import IN_THE_WAY, TOO_LONG, WALL, TrackRouter
from pentagrid.layout.planar.embedding import Clusters
from pentagrid.layout.planar.plan import LayingPlan, plans
from pentagrid.railway.netlist import End, Netlist, Wire
from pentagrid.railway.parts import Part
from pentagrid.railway.placing import OVERLAP
from pentagrid.railway.track import Track, ray
from pentagrid.railway.validate import Disturbance, disturbances

#: The turns of a track that lets a locomotive start on an entry that nothing feeds.
TAIL = 2

_DEEPEST_NESTING = 3  # each level multiplies the length by ten or more
_ROUNDING_WORK = 500  # what it takes, at the least, to route round one cell of another track
_STRETCHES = (0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40)
_LONGEST_CURL = 24
_CURLS = ("", "2", "3", "12", "43", "1212", "4343", "121212", "434343", "1221212", "4334343")
_BENDS = ("", "2", "3", "12", "43", "212", "343")


class NoRoomError(Exception):
    """This wire cannot be laid cell by cell, or not within the budget."""

    def __init__(self, wire: Wire, cause: str) -> None:
        super().__init__(f"{wire.source} cannot be joined to {wire.target}: {cause}")


class WrongLengthError(NoRoomError):
    """This wire can be laid, but not with the exact length that it asks for."""


@dataclass(frozen=True)
class Ground:
    """The pieces placed by hand, which stay where they are."""

    parts: Sequence[Part] = ()
    tracks: Sequence[Track] = ()
    #: The wires that those tracks make.
    wires: Sequence[Wire] = ()


def with_rigid(netlist: Netlist, rigid: Sequence[Wire]) -> Netlist:
    """The netlist as planning should see it, when some wires have their turns already.

    Those can be neither crossed nor routed, and the ones that close cycles are left out.
    """
    clusters = Clusters(netlist.parts)
    fixed = set(rigid)
    tree = [replace(w, short=True) for w in rigid if clusters.join(w.source.part, w.target.part)]
    return replace(netlist, wires=(*tree, *(w for w in netlist.wires if w not in fixed)))


class Draft:
    """One netlist being laid. The wires in `known` keep their turns.

    With no part on the `ground` the netlist must be connected. Its `ports` stay reachable.
    """

    def __init__(
        self, netlist: Netlist, known: Mapping[End, str], ground: Ground, budget: Budget
    ) -> None:
        self._netlist = netlist
        self._ground = ground
        self._budget = budget
        self._known = {w.source: known[w.source] for w in netlist.wires if w.source in known}
        self._anchors = {p.name: p.placement for p in ground.parts if p.name in netlist.parts}
        rigid = [wire for wire in netlist.wires if wire.source in known]
        by_hand = [wire for wire in ground.wires if wire.source.part in netlist.parts]
        planned = plans(with_rigid(netlist, [*by_hand, *rigid]))
        for plan in planned:
            if plan.nesting > _DEEPEST_NESTING:
                raise NoRoomError(plan.closings[-1].wire, "too many cycles lie inside its own")
        clusters = self._rigid_clusters(rigid)
        #: For each part, a name that it shares with all the parts that move as one with it.
        self._block = {name: clusters.leader(name) for name in netlist.parts}
        #: For each closing wire, those that it goes round.
        self._inside = {wire: inner for plan in planned for wire, inner in _enclosed(plan).items()}
        self._stubs, self._closings = self._sort_wires(planned, clusters, [*by_hand, *rigid])
        self._anchors = self._anchors or {next(iter(netlist.parts)): Placement()}
        self._tails = self._unfed_entries(by_hand)

    def _rigid_clusters(self, rigid: Sequence[Wire]) -> Clusters:
        """The parts that cannot move apart: those that known wires join, and all the anchors."""
        clusters = Clusters(self._netlist.parts)
        for wire in rigid:
            clusters.join(wire.source.part, wire.target.part)
        for one, other in pairwise(self._anchors):
            clusters.join(one, other)
        return clusters

    def _sort_wires(
        self, planned: Sequence[LayingPlan], clusters: Clusters, fixed: Sequence[Wire]
    ) -> tuple[list[Wire], list[Wire]]:
        """The wires that join two `clusters` and so can be stubs, and those that must be routed."""
        stubs = []
        closings = []
        laid = {wire.source for wire in fixed}
        for plan in planned:
            tree = sorted((wire for _, wire in plan.tree), key=lambda wire: not wire.short)
            for wire in (*tree, *(closing.wire for closing in plan.closings)):
                if wire.source in laid:
                    continue
                if clusters.join(wire.source.part, wire.target.part):
                    stubs.append(wire)
                else:
                    closings.append(wire)
        # A cycle that hangs from one anchor is closed before any track is led past it to another.
        trees = Clusters(self._netlist.parts)
        for wire in (*fixed, *stubs):
            trees.join(wire.source.part, wire.target.part)
        closings.sort(key=lambda w: trees.leader(w.source.part) != trees.leader(w.target.part))
        return stubs, closings

    def _unfed_entries(self, by_hand: Sequence[Wire]) -> list[End]:
        """The entries at which room is left for a locomotive to start."""
        netlist = self._netlist
        used = {end for w in (*netlist.wires, *by_hand) for end in (w.source, w.target)}
        used.update(netlist.ports.values())
        placed = {part.name for part in self._ground.parts}
        ends = (end for name in netlist.parts if name not in placed for end in netlist.ends(name))
        return [end for end in ends if end not in used and netlist.is_entry(end)]

    def lay(self, polish: int) -> Turns:
        """The turns of all wires. Up to `polish` more work goes into making cycles shorter.

        Raises NoRoomError.
        """
        stubs = self._spread()
        before = self._budget.left
        stubs, best = self._first_closed(stubs)
        work = before - self._budget.left
        if self._closings and self._stubs and polish > 2 * work:
            self._budget = Budget(polish)
            stubs, best = self._polished(stubs, best)
        return self._known | stubs | {end: track.turns for end, track in best.tracks.items()}

    def _polished(self, stubs: Turns, best: Assembly) -> tuple[Turns, Assembly]:
        """Curl one stub at a time until the budget is spent, keeping those that add no cell."""
        chance = Random(0)
        size = self._size(best)
        with suppress(BudgetSpentError):
            while True:
                trial = self._curled(stubs, chance)
                built = self._attempt(trial, best)
                if built and self._size(built) <= size:
                    stubs = trial
                    best = built
                    size = self._size(built)
        return stubs, best

    def _assembled(self, stubs: Turns) -> Assembly:
        return assemble(self._netlist, self._known | stubs, self._anchors)

    def _first_closed(self, stubs: Turns) -> tuple[Turns, Assembly]:
        """Route the closing wires, lengthening a stub if an exact length has the wrong parity."""
        try:
            return stubs, self._close(stubs)
        except WrongLengthError:
            for wire in (wire for wire in self._stubs if not wire.exact):
                trial = stubs | {wire.source: stubs[wire.source] + "3"}
                if not self._faults(self._assembled(trial))[0]:
                    with suppress(NoRoomError):
                        return trial, self._close(trial)
            raise

    def _pieces(self, built: Assembly) -> tuple[list[Part], list[Track]]:
        """All that is down: by hand, by the search so far, and the tails at unfed entries."""
        parts = {part.name: part for part in self._ground.parts} | built.parts
        tails = [ray(built.joint(end), True, TAIL) for end in self._tails]
        return list(parts.values()), [*self._ground.tracks, *built.tracks.values(), *tails]

    def _walls(self, built: Assembly, pending: Sequence[Wire]) -> dict[End, Track]:
        """A ray at each port that must stay reachable: the netlist's, and the `pending` wires'."""
        ends = [*self._netlist.ports.values(), *(e for w in pending for e in (w.source, w.target))]
        # Ports placed by hand may have little room ahead: they are spared only if they can be.
        placed = {part.name for part in self._ground.parts}
        return {
            end: ray(built.joint(end), self._netlist.is_entry(end), WALL)
            for end in ends
            if end.part not in placed
        }

    def _faults(self, built: Assembly) -> tuple[list[Disturbance], dict[int, str]]:
        """What is wrong with a tree and its walls, and the part that each piece hangs on."""
        parts, tracks = self._pieces(built)
        walls = self._walls(built, self._closings)
        owners = {id(part): name for name, part in built.parts.items()}
        owners |= {id(track): end.part for end, track in (built.tracks | walls).items()}
        tails = tracks[len(tracks) - len(self._tails) :]
        owners |= {id(tail): end.part for tail, end in zip(tails, self._tails, strict=True)}
        return disturbances(parts, [*tracks, *walls.values()]), owners

    def _spread(self) -> Turns:
        """Straight stubs, stretched until nothing collides. Like stubs are stretched together."""
        sizes = Counter(self._block.values())

        def likeness(wire: Wire) -> Hashable:
            return tuple(
                (self._netlist.parts[end.part].kind, end.port, sizes[self._block[end.part]])
                for end in (wire.source, wire.target)
            )

        rungs: Counter[Hashable] = Counter()
        while True:
            stubs = {wire.source: _stub(wire, rungs[likeness(wire)]) for wire in self._stubs}
            built = self._assembled(stubs)
            faults, owners = self._faults(built)
            if not faults:
                return stubs
            guilty = {likeness(wire): wire for wire in self._to_blame(faults, built, owners)}
            for like, wire in guilty.items():
                rungs[like] += 1
                if rungs[like] == len(_STRETCHES):
                    raise NoRoomError(wire, f"there is no room ({faults[0]})")

    def _to_blame(
        self, faults: Sequence[Disturbance], built: Assembly, owners: Mapping[int, str]
    ) -> Iterator[Wire]:
        """For each fault, the stub that placed the later of the two pieces."""
        order = {name: k for k, name in enumerate(built.parts)}
        placed_by: dict[str, Wire] = {}
        for wire in self._stubs:
            later = max(wire.source.part, wire.target.part, key=order.__getitem__)
            placed_by[self._block[later]] = wire
        for fault in faults:
            names = [owners[id(p)] for p in (fault.piece, fault.other) if id(p) in owners]
            later = max(names, key=order.__getitem__, default=next(iter(order)))
            any_wire = (*self._stubs, *self._closings, *self._netlist.wires)[0]
            yield placed_by.get(self._block[later], any_wire)

    def _close(self, stubs: Turns, earlier: Assembly | None = None) -> Assembly:
        """Route the closing wires. A trial keeps what it can of the `earlier` layout."""
        built = self._assembled(stubs)
        for k, wire in enumerate(self._closings):
            parts, tracks = self._pieces(built)
            joints = built.joint(wire.source), built.joint(wire.target)
            walls = list(self._walls(built, self._closings[k + 1 :]).values())
            inside = (built.tracks.get(inner.source) for inner in self._inside.get(wire, ()))
            if _ROUNDING_WORK * sum(len(t.turns) for t in inside if t) > self._budget.left:
                raise NoRoomError(wire, TOO_LONG)
            router = TrackRouter(self._netlist.kit, parts, tracks, walls, joints, self._budget)
            try:
                track = self._routed(wire, router, earlier.tracks[wire.source] if earlier else None)
            except BudgetSpentError:
                raise NoRoomError(wire, TOO_LONG) from None
            built.tracks[wire.source] = replace(track, name=str(wire))
        return built

    def _routed(self, wire: Wire, router: TrackRouter, old: Track | None) -> Track:
        """A closing wire's track: its `old` turns if they still fit, or else a new search."""
        longest = None
        if old:
            start, end = router.joints
            same = replace(old, start=start)
            self._budget.spend(len(old.turns))
            tracks = [*router.tracks, *router.walls, same]
            if same.end == end and not disturbances(router.parts, tracks):
                return same
            longest = len(old.turns) * 9 // 8 + 10
        if wire.exact:
            track = router.route_exactly(wire.at_least)
        elif self._ground.parts:  # the user may mean to use their other open ends
            track = router.route_sparing(wire.at_least)
        else:
            track = router.route(wire.at_least, longest)
        if not track:
            raise NoRoomError(wire, IN_THE_WAY)
        if wire.exact and len(track.turns) != wire.at_least:
            raise WrongLengthError(wire, _why_not(wire.at_least, len(track.turns)))
        return track

    def _attempt(self, stubs: Turns, best: Assembly) -> Assembly | None:
        """The layout with these stubs, or None if they collide or a wire cannot be closed."""
        self._budget.spend(50 * len(best.parts))
        if self._faults(self._assembled(stubs))[0]:
            return None
        with suppress(NoRoomError):
            return self._close(stubs, best)
        return None

    def _curled(self, stubs: Turns, chance: Random) -> Turns:
        """The stubs with one of them changed. Only `random()` is the same in every Python."""

        def below(count: int) -> int:
            return int(chance.random() * count)

        followers = self._netlist.kit.track.followers
        for _ in range(100):
            wire = self._stubs[below(len(self._stubs))]
            old = stubs[wire.source].strip(OVERLAP)
            if below(8) == 0 and not wire.at_least and not wire.exact:
                return stubs | {wire.source: OVERLAP * (1 + below(2))}
            if below(4) == 0:
                new = _CURLS[below(len(_CURLS))]
            else:
                at = below(len(old) + 1)
                new = old[:at] + _BENDS[below(len(_BENDS))] + old[at + below(4) :]
            is_legal = all(after in followers[turn] for turn, after in pairwise(new))
            may_add = 0 if wire.exact else _LONGEST_CURL
            fits = 0 <= len(new) - wire.at_least <= may_add
            if is_legal and fits and new != stubs[wire.source]:
                return stubs | {wire.source: new}
        return stubs

    def _size(self, built: Assembly) -> int:
        """The number of non-white cells."""
        cells = {
            cell for track in built.tracks.values() for cell in self._netlist.kit.milestones(track)
        }
        return len(cells.union(*(part.cells for part in built.parts.values())))


def _enclosed(plan: LayingPlan) -> dict[Wire, list[Wire]]:
    """For each closing wire of a plan, the closing wires that it goes round."""
    place = {end: k for k, end in enumerate(plan.boundary)}
    found = {}
    for outer in plan.closings:
        span = range(place[outer.first] + 1, place[outer.last])
        found[outer.wire] = [inner.wire for inner in plan.closings if place[inner.first] in span]
    return found


def _stub(wire: Wire, rung: int) -> str:
    """A stub that is nearly straight. Each rung stretches it, or if it is exact, bends it anew."""
    if wire.exact and rung:
        pattern = ["3" if (rung - 1) & (1 << bit) else "2" for bit in range(4)]
        return "".join(pattern[k % 4] for k in range(wire.at_least))
    length = wire.at_least + _STRETCHES[rung]
    # An exit's wall is all 2 and an entry's all 3, so these keep to the room left there.
    return "2" * (length - length // 2) + "3" * (length // 2)


def _why_not(length: int, shortest: int) -> str:
    """Why a wire cannot have the exact length that it asks for, and what to ask for instead."""
    if length < shortest:
        return f"the shortest way that was found has length {shortest}, not {length}"
    if (length - shortest) % 2:
        parity = "odd" if shortest % 2 else "even"
        return f"every way has an {parity} length, so ask for {length - 1} or {length + 1}"
    return f"no way of length {length} was found, so try {length + 2}; the shortest has {shortest}"
