"""Lay one track from an exit to an entry, among pieces that stay where they are.

>>> fork = Part("fork", paper_kit().kinds["fork"])
>>> loop = connect([fork], [], fork.port("left").joint, fork.port("in").joint)
>>> disturbances([fork], [loop])
[]
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, level, neighbours, short_name, sides
from pentagrid.layout.compact.budget import Budget, BudgetSpentError
from pentagrid.layout.compact.search import TrackSearch
from pentagrid.railway.kit import Kit, paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import open_joints
from pentagrid.railway.track import Joint, Track, ray
from pentagrid.railway.validate import disturbances, disturbed_cells

#: The most cells of a track that is searched for.
LONGEST_TRACK = 20_000
#: The turns of a ray that keeps a port reachable: enough to stick out of the widest band.
WALL = 6
#: Why no track was found.
TOO_LONG = "the way round is too long to search"
IN_THE_WAY = "other tracks or parts are in the way"

_CONNECT_WORK = 600_000
_WIDTHS = 2
_RETRIES = 16
# For a track of exact length: how often its lead is estimated, and how many shorter ones are tried.
_ESTIMATES = 3
_LEADS = 6
_MOST_SPARED = 6  # open ends in the way that are tried one by one


def connect(
    parts: Iterable[Part],
    tracks: Iterable[Track],
    start: Joint,
    end: Joint,
    *,
    at_least: int = 0,
    names: tuple[str, str] | None = None,
    name: str = "",
    kit: Kit | None = None,
) -> Track:
    """A short track that begins with the two cells `start` and ends with the two cells `end`.

    It keeps clear of the `parts` and `tracks`, which are made of `kit` (by default the paper's).
    It has `at_least` turns or more, and is called `name`. Other open ports stay outside it where
    there is a way. Raises PentagridError, naming the ports by `names`, after a bounded search.
    """
    parts = tuple(parts)
    tracks = tuple(tracks)
    kit = kit or paper_kit()
    if parts:
        kit = kit.under(parts[0].kind.rules)
    source, target = names or (short_name(start[1]), short_name(end[0]))
    refusal = f"{source} cannot be joined to {target}"
    exits, entries = open_joints(parts, tracks)
    if start not in exits:
        raise PentagridError(f"{refusal}: {source} is not an open exit")
    if end not in entries:
        raise PentagridError(f"{refusal}: {target} is not an open entry")
    budget = Budget(_CONNECT_WORK + 10 * sum(len(track.turns) for track in tracks))
    try:
        track = TrackRouter(kit, parts, tracks, (), (start, end), budget).route_sparing(at_least)
    except BudgetSpentError:
        raise PentagridError(f"{refusal}: {TOO_LONG}") from None
    if not track:
        if faults := disturbances(parts, tracks, kit):
            raise PentagridError(f"{refusal} until this is mended: {faults[0]}")
        raise PentagridError(f"{refusal}: {IN_THE_WAY}; make room, or add a crossing")
    return Track(track.start, track.turns, name)


@dataclass(frozen=True)
class TrackRouter:
    """Finds a validated track between two joints. Its methods may raise BudgetSpentError."""

    kit: Kit
    #: What is laid already.
    parts: Sequence[Part]
    tracks: Sequence[Track]
    #: Rays that are not really there. The track keeps clear of them, so that ports stay reachable.
    walls: Sequence[Track]
    #: The first two cells of the new track, and its last two.
    joints: tuple[Joint, Joint]
    budget: Budget

    def route(self, at_least: int = 0, longest: int | None = None) -> Track | None:
        """A track of `at_least` turns or more, or None if none is found.

        A longer track is had by setting off straight: each cell of that adds tens to the way
        back. A search that is given a `longest` is not widened if it fails.
        """
        track = self._shortest(longest)
        lead = 0
        gain = 64.0  # turns in all for each turn of the lead
        shortest = len(track.turns) if track else 0
        while track and len(track.turns) < at_least:
            lacking = at_least - len(track.turns)
            lead += max(1, min(int(lacking / gain), 4 * lead or at_least))
            track = self._led("2" * lead, longest) or self._led("3" * lead, longest)
            if track:
                gain = max(4.0, (len(track.turns) - shortest) / lead)
        return track

    def route_sparing(self, at_least: int) -> Track | None:
        """As `route`, and it also leaves the way clear from as many other open ends as it can."""
        start, end = self.joints
        exits, entries = open_joints(self.parts, [*self.tracks, *self.walls])
        walled = {joint for wall in self.walls for joint in (wall.start, wall.end)}
        spare = [ray(joint, False, WALL) for joint in exits if joint not in {start, *walled}]
        spare += [ray(joint, True, WALL) for joint in entries if joint not in {end, *walled}]

        def avoiding(more: Sequence[Track]) -> Track | None:
            return replace(self, walls=[*self.walls, *more]).route(at_least, LONGEST_TRACK)

        track = avoiding(spare)
        if track:
            return track
        track = self.route(at_least)
        if not track:
            return None
        near = {other for cell in track.cells for other in (cell, *neighbours(cell))}
        crossed = [wall for wall in spare if not near.isdisjoint(self.kit.milestones(wall))]
        if len(crossed) < 2:
            return track
        kept = [wall for wall in spare if wall not in crossed]
        with suppress(BudgetSpentError):
            for wall in crossed[:_MOST_SPARED]:
                if better := avoiding([*kept, wall]):
                    track = better
                    kept.append(wall)
        return track

    def route_exactly(self, length: int) -> Track | None:
        """A track of just `length` turns, or else the shortest, or None if there is none at all.

        It sets off straight for as far as the length allows, and takes up the rest in bends. The
        cells have two colours like a chessboard's, so all tracks between two joints are odd, or
        all even.
        """
        shortest = self._shortest(None)
        if not shortest:
            return None
        spare = length - len(shortest.turns)
        if spare <= 0 or spare % 2:
            return shortest
        for turn in "32":
            lead = 2
            for _ in range(_ESTIMATES):
                if lead and (found := self._led(turn * lead, None)):
                    lead = lead * spare // max(lead, len(found.turns) - len(shortest.turns))
            for size in range(lead, max(-1, lead - _LEADS), -1):
                rest = length - size
                if found := self._led(turn * size, rest, exact=bool(rest)):
                    return found
        return shortest

    def _led(self, lead: str, longest: int | None, exact: bool = False) -> Track | None:
        """A track that begins with the turns `lead`, and then takes the shortest way."""
        start, end = self.joints
        out = Track(start, lead)
        tracks = [*self.tracks, out] if lead else self.tracks
        if disturbances(self.parts, tracks, self.kit):
            return None
        back = replace(self, tracks=tracks, joints=(out.end, end))._shortest(longest, exact)
        return Track(start, lead + back.turns) if back else None

    def _shortest(self, longest: int | None, exact: bool = False) -> Track | None:
        """Search, ask the rules about the result, rule out what failed, and search again."""
        start, end = self.joints
        search = TrackSearch(
            self.parts, self.tracks, self.walls, self.joints, self.budget, self.kit.track
        )
        most = longest or LONGEST_TRACK
        size = 20 * len(self.parts) + sum(len(track.turns) for track in self.tracks)
        for _ in range(1 if longest else _WIDTHS):
            search.widen(_corridor(start[1], end[0]))
            track = None
            for attempt in range(_RETRIES):
                turns = search.shortest(most, exact, near=track) if track else None
                if turns is None:
                    turns = search.shortest(most, exact)
                if turns is None:
                    break
                track = Track(start, turns)
                self.budget.spend(size + len(turns))
                faults = disturbed_cells(self.parts, [*self.tracks, track], kit=self.kit)
                if not faults:
                    return track
                if not search.avoid(track, [fault.cell for fault in faults], exactly=attempt < 3):
                    return None
        return None


def _corridor(one: Cell, other: Cell) -> list[Cell]:
    """The cells of a nearly straight way between two cells: up the tree until they are close."""
    from_one = [one]
    from_other = [other]
    deeper_by = level(other) - level(one)
    while one != other and one not in neighbours(other):
        if deeper_by > 0:
            other = sides(other)[0]
            from_other.append(other)
            deeper_by -= 1
        else:
            one = sides(one)[0]
            from_one.append(one)
            deeper_by += 1
    return from_one + from_other
