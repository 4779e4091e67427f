"""Find the turns of every wire of a connected, planar netlist, so that it has few cells.

A spanning tree is laid with stubs, and the other wires are routed round it, innermost first.
The stubs are then curled, by trial, for as long as the budget lasts: how a cycle's parts lean
towards each other decides how long the track that closes it must be.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random

from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.assemble import Assembly, Turns, assemble
from pentagrid.layout.compact.budget import Budget, BudgetSpentError
from pentagrid.layout.compact.route import IN_THE_WAY, TOO_LONG, WALL, Router
from pentagrid.layout.planar.embedding import Clusters
from pentagrid.layout.planar.plan import plans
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

        blocks = Clusters(netlist.parts)
        for wire in rigid:
            blocks.join(wire.source.part, wire.target.part)
        for one, other in pairwise(self._anchors):
            blocks.join(one, other)
        self._block = {name: blocks.leader(name) for name in netlist.parts}
        self._stubs: list[Wire] = []
        self._closings: list[Wire] = []
        #: For each closing wire, those that it goes round.
        self._inside: dict[Wire, list[Wire]] = {}
        fixed = {wire.source for wire in (*by_hand, *rigid)}
        for plan in planned:
            place = {end: k for k, end in enumerate(plan.boundary)}
            for outer in plan.closings:
                span = range(place[outer.first] + 1, place[outer.last])
                self._inside[outer.wire] = [c.wire for c in plan.closings if place[c.first] in span]
            tree = sorted((wire for _, wire in plan.tree), key=lambda wire: not wire.short)
            for wire in (*tree, *(closing.wire for closing in plan.closings)):
                if wire.source not in fixed:
                    joins = blocks.join(wire.source.part, wire.target.part)
                    (self._stubs if joins else self._closings).append(wire)
        # A cycle that hangs from one anchor is closed before any track is led past it to another.
        limbs = Clusters(netlist.parts)
        for wire in (*by_hand, *rigid, *self._stubs):
            limbs.join(wire.source.part, wire.target.part)
        self._closings.sort(
            key=lambda w: limbs.leader(w.source.part) != limbs.leader(w.target.part)
        )
        self._anchors = self._anchors or {next(iter(netlist.parts)): Placement()}

        used = {end for w in (*netlist.wires, *by_hand) for end in (w.source, w.target)}
        used.update(netlist.ports.values())
        free = (end for name in netlist.parts for end in netlist.ends(name) if end not in used)
        placed = {part.name for part in ground.parts}
        self._tails = [e for e in free if netlist.is_entry(e) and e.part not in placed]

    def lay(self, polish: int) -> Turns:
        """The turns of all wires. Up to `polish` more work goes into making cycles shorter.

        Raises NoRoomError.
        """
        stubs = self._spread()
        before = self._budget.left
        stubs, best = self._first_closed(stubs)
        if self._closings and self._stubs and polish > 2 * (before - self._budget.left):
            self._budget = Budget(polish)
            lot = Random(0)
            size = self._size(best)
            with suppress(BudgetSpentError):
                while True:
                    trial = self._curled(stubs, lot)
                    built = self._attempt(trial, best)
                    if built and self._size(built) <= size:
                        stubs = trial
                        best = built
                        size = self._size(built)
        return self._known | stubs | {end: track.turns for end, track in best.tracks.items()}

    def _first_closed(self, stubs: Turns) -> tuple[Turns, Assembly]:
        """Route the closing wires, lengthening a stub if an exact length has the wrong parity."""
        try:
            return stubs, self._close(stubs)
        except WrongLengthError:
            for wire in (wire for wire in self._stubs if not wire.exact):
                trial = stubs | {wire.source: stubs[wire.source] + "3"}
                if not self._faults(assemble(self._netlist, self._known | trial, self._anchors))[0]:
                    with suppress(NoRoomError):
                        return trial, self._close(trial)
            raise

    def _pieces(self, built: Assembly) -> tuple[list[Part], list[Track]]:
        parts = {part.name: part for part in self._ground.parts} | built.parts
        tails = [ray(built.joint(end), True, TAIL) for end in self._tails]
        return list(parts.values()), [*self._ground.tracks, *built.tracks.values(), *tails]

    def _walls(self, built: Assembly, pending: Sequence[Wire]) -> dict[End, Track]:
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
        owners |= {id(t): end.part for t, end in zip(tracks[::-1], self._tails[::-1], strict=False)}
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
            built = assemble(self._netlist, self._known | stubs, self._anchors)
            faults, owners = self._faults(built)
            if not faults:
                return stubs
            order = {name: k for k, name in enumerate(built.parts)}
            above: dict[str, Wire] = {}  # for each block, the stub that gave it its place
            for wire in self._stubs:
                above[
                    self._block[max(wire.source.part, wire.target.part, key=order.__getitem__)]
                ] = wire
            guilty: dict[Hashable, Wire] = {}
            for fault in faults:
                names = [owners[id(p)] for p in (fault.piece, fault.other) if id(p) in owners]
                latest = max(names, key=order.__getitem__, default=next(iter(order)))
                wire = (
                    above.get(self._block[latest])
                    or (*self._stubs, *self._closings, *self._netlist.wires)[0]
                )
                guilty[likeness(wire)] = wire
            for like, wire in guilty.items():
                rungs[like] += 1
                if rungs[like] == len(_STRETCHES):
                    raise NoRoomError(wire, f"there is no room ({faults[0]})")

    def _close(self, stubs: Turns, earlier: Assembly | None = None) -> Assembly:
        """Route the other wires. A trial keeps what it can of the `earlier` layout."""
        built = assemble(self._netlist, self._known | stubs, self._anchors)
        budget = self._budget
        for k, wire in enumerate(self._closings):
            parts, tracks = self._pieces(built)
            joints = built.joint(wire.source), built.joint(wire.target)
            walls = list(self._walls(built, self._closings[k + 1 :]).values())
            inside = (built.tracks.get(inner.source) for inner in self._inside.get(wire, ()))
            if _ROUNDING_WORK * sum(len(t.turns) for t in inside if t) > budget.left:
                raise NoRoomError(wire, TOO_LONG)
            longest = None
            try:
                if earlier:
                    old = replace(earlier.tracks[wire.source], start=joints[0])
                    budget.spend(len(old.turns))
                    if old.end == joints[1] and not disturbances(parts, [*tracks, *walls, old]):
                        built.tracks[wire.source] = old
                        continue
                    longest = len(old.turns) * 9 // 8 + 10
                router = Router(self._netlist.kit, parts, tracks, walls, joints, budget)
                if wire.exact:
                    track = router.route_exactly(wire.at_least)
                elif self._ground.parts:  # the user may mean to use their other open ends
                    track = router.route_sparing(wire.at_least)
                else:
                    track = router.route(wire.at_least, longest)
            except BudgetSpentError:
                raise NoRoomError(wire, TOO_LONG) from None
            if not track:
                raise NoRoomError(wire, IN_THE_WAY)
            if wire.exact and len(track.turns) != wire.at_least:
                raise WrongLengthError(wire, _why_not(wire.at_least, len(track.turns)))
            built.tracks[wire.source] = replace(track, name=str(wire))
        return built

    def _attempt(self, stubs: Turns, best: Assembly) -> Assembly | None:
        self._budget.spend(50 * len(best.parts))
        if self._faults(assemble(self._netlist, self._known | stubs, self._anchors))[0]:
            return None
        with suppress(NoRoomError):
            return self._close(stubs, best)
        return None

    def _curled(self, stubs: Turns, lot: Random) -> Turns:
        """The stubs with one of them changed. Only `random()` is the same in every Python."""

        def below(count: int) -> int:
            return int(lot.random() * count)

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
            legal = all(after in followers[turn] for turn, after in pairwise(new))
            if (
                legal
                and new != stubs[wire.source]
                and 0 <= len(new) - wire.at_least <= (0 if wire.exact else _LONGEST_CURL)
            ):
                return stubs | {wire.source: new}
        return stubs

    def _size(self, built: Assembly) -> int:
        cells = {
            cell for track in built.tracks.values() for cell in self._netlist.kit.milestones(track)
        }
        return len(cells.union(*(part.cells for part in built.parts.values())))


def _stub(wire: Wire, rung: int) -> str:
    """A stub that is nearly straight. Each rung stretches it, or if it is exact, bends it anew."""
    if wire.exact and rung:
        return "".join("23"[(rung - 1) >> (k % 4) & 1] for k in range(wire.at_least))
    length = wire.at_least + _STRETCHES[rung]
    # An exit's wall is all 2 and an entry's all 3, so these keep to the room left there.
    return "2" * (length - length // 2) + "3" * (length // 2)


def _why_not(length: int, shortest: int) -> str:
    if length < shortest:
        return f"the shortest way that was found has length {shortest}, not {length}"
    if (length - shortest) % 2:
        parity = "odd" if shortest % 2 else "even"
        return f"every way has an {parity} length, so ask for {length - 1} or {length + 1}"
    return f"no way of length {length} was found, so try {length + 2}; the shortest has {shortest}"
