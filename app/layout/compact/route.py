"""Lay one track from an exit to an entry, among pieces that stay where they are.

>>> from pentagrid.railway.kit import paper_kit
>>> fork = Part("fork", paper_kit().kinds["fork"])
>>> loop = connect([fork], [], fork.port("left").joint, fork.port("in").joint)
>>> disturbances([fork], [loop])
[]
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, level, neighbours, short_name, sides
from pentagrid.layout.compact.budget import Budget, BudgetSpentError
from pentagrid.layout.compact.search import TrackSearch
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
) -> Track:
    """A short track that begins with the two cells `start` and ends with the two cells `end`.

    It has `at_least` turns or more. Other open ports stay outside it where there is a way.
    Raises PentagridError, naming the ports by `names`, after a bounded search.
    """
    parts = tuple(parts)
    tracks = tuple(tracks)
    source, target = names or (short_name(start[1]), short_name(end[0]))
    refusal = f"{source} cannot be joined to {target}"
    exits, entries = open_joints(parts, tracks)
    if start not in exits or end not in entries:
        taken = source if start not in exits else target
        raise PentagridError(
            f"{refusal}: {taken} is not an open {'exit' if start not in exits else 'entry'}"
        )
    budget = Budget(_CONNECT_WORK + 10 * sum(len(track.turns) for track in tracks))
    try:
        track = route_sparing(parts, tracks, (), (start, end), budget, at_least)
    except BudgetSpentError:
        raise PentagridError(f"{refusal}: {TOO_LONG}") from None
    if not track:
        if faults := disturbances(parts, tracks):
            raise PentagridError(f"{refusal} until this is mended: {faults[0]}")
        raise PentagridError(f"{refusal}: {IN_THE_WAY}; make room, or add a crossing")
    return Track(track.start, track.turns, name)


def route_sparing(
    parts: Sequence[Part],
    tracks: Sequence[Track],
    walls: Sequence[Track],
    joints: tuple[Joint, Joint],
    budget: Budget,
    at_least: int,
) -> Track | None:
    """As `route`, and it also leaves the way clear from as many other open ends as it can."""
    exits, entries = open_joints(parts, [*tracks, *walls])
    walled = {joint for wall in walls for joint in (wall.start, wall.end)}
    spare = [ray(joint, False, WALL) for joint in exits if joint not in {joints[0], *walled}]
    spare += [ray(joint, True, WALL) for joint in entries if joint not in {joints[1], *walled}]

    def avoiding(more: Sequence[Track], longest: int | None = LONGEST_TRACK) -> Track | None:
        return route(parts, tracks, [*walls, *more], joints, budget, at_least, longest)

    if track := avoiding(spare):
        return track
    if track := avoiding((), None):
        near = {other for cell in track.cells for other in (cell, *neighbours(cell))}
        crossed = [wall for wall in spare if not near.isdisjoint(wall.milestones)]
        kept = [wall for wall in spare if wall not in crossed]
        with suppress(BudgetSpentError):
            for wall in crossed[:_MOST_SPARED] if len(crossed) > 1 else ():
                if better := avoiding([*kept, wall]):
                    track = better
                    kept.append(wall)
    return track


def route(
    parts: Sequence[Part],
    tracks: Sequence[Track],
    walls: Sequence[Track],
    joints: tuple[Joint, Joint],
    budget: Budget,
    at_least: int = 0,
    longest: int | None = None,
) -> Track | None:
    """A validated track that keeps clear of `walls` as well, or None if none is found.

    A longer track is had by setting off straight: each cell of that adds tens to the way
    back. A search that is given a `longest` is not widened if it fails. Raises BudgetSpentError.
    """
    start, end = joints
    track = _shortest(parts, tracks, walls, joints, budget, longest)
    lead = 0
    gain = 64.0
    base = len(track.turns) if track else 0
    while track and len(track.turns) < at_least:
        lead += max(1, min(int((at_least - len(track.turns)) / gain), 4 * lead or at_least))
        for turns in ("2" * lead, "3" * lead):
            out = Track(start, turns)
            if not disturbances(parts, [*tracks, out]) and (
                back := _shortest(parts, [*tracks, out], walls, (out.end, end), budget, longest)
            ):
                track = Track(start, turns + back.turns)
                gain = max(4.0, (len(track.turns) - base) / lead)
                break
        else:
            return None
    return track


def route_exactly(
    parts: Sequence[Part],
    tracks: Sequence[Track],
    walls: Sequence[Track],
    joints: tuple[Joint, Joint],
    budget: Budget,
    length: int,
) -> Track | None:
    """As `route`: a track of just `length` turns, or else the shortest.

    It sets off straight for as far as the length allows, and takes up the rest in bends. The cells
    have two colours like a chessboard's, so all tracks between two joints are odd, or all even.
    """
    start, end = joints
    shortest = _shortest(parts, tracks, walls, joints, budget, None)
    if not shortest or (spare := length - len(shortest.turns)) <= 0 or spare % 2:
        return shortest

    def led(turns: str, rest: int | None = None) -> Track | None:
        out = Track(start, turns)
        pieces = [*tracks, out] if turns else tracks
        if disturbances(parts, pieces):
            return None
        back = _shortest(parts, pieces, walls, (out.end, end), budget, rest, exact=bool(rest))
        return Track(start, turns + back.turns) if back else None

    for turn in "32":
        lead = 2
        for _ in range(_ESTIMATES):
            if lead and (found := led(turn * lead)):
                lead = lead * spare // max(lead, len(found.turns) - len(shortest.turns))
        for size in range(lead, max(-1, lead - _LEADS), -1):
            if found := led(turn * size, length - size):
                return found
    return shortest


def _shortest(
    parts: Sequence[Part],
    tracks: Sequence[Track],
    walls: Sequence[Track],
    joints: tuple[Joint, Joint],
    budget: Budget,
    longest: int | None,
    exact: bool = False,
) -> Track | None:
    search = TrackSearch(parts, tracks, walls, joints, budget)
    most = longest or LONGEST_TRACK
    size = 20 * len(parts) + sum(len(track.turns) for track in tracks)
    for _ in range(1 if longest else _WIDTHS):
        search.widen(_corridor(joints[0][1], joints[1][0]))
        track = None
        for attempt in range(_RETRIES):
            turns = search.shortest(most, exact, near=track) if track else None
            if turns is None and (turns := search.shortest(most, exact)) is None:
                break
            track = Track(joints[0], turns)
            budget.spend(size + len(turns))
            faults = disturbed_cells(parts, [*tracks, track])
            if not faults:
                return track
            if not search.avoid(track, [fault.cell for fault in faults], exactly=attempt < 3):
                return None
    return None


def _corridor(one: Cell, other: Cell) -> list[Cell]:
    """The cells of a nearly straight way between two cells: up the tree until they are close."""
    ways = [one], [other]
    depths = [level(one), level(other)]
    while ways[0][-1] != ways[1][-1] and ways[0][-1] not in neighbours(ways[1][-1]):
        deeper = int(depths[1] > depths[0])
        ways[deeper].append(sides(ways[deeper][-1])[0])
        depths[deeper] -= 1
    return ways[0] + ways[1]
