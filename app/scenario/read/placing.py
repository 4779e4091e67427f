"""The parts and tracks that a file places by hand, with `at`, `start`, `from` and `to`."""

from typing import Self

from pentagrid.geometry.cells import CENTRE, level, short_name
from pentagrid.geometry.placement import Placement
from pentagrid.railway.netlist import Netlist
from pentagrid.railway.placing import Placed
from pentagrid.railway.track import Joint, Track
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.depth import PART_CELLS, DepthBudget
from pentagrid.scenario.read.tracks import TrackEntry


class HandPlaced(Placed):
    """The pieces of a file that are placed by hand, checked against the limits on depth."""

    def __init__(self, netlist: Netlist, entries: list[TrackEntry]) -> None:
        super().__init__(netlist, [entry.plan for entry in entries])
        self.entries = entries
        self.budget = DepthBudget()
        #: The part that was put at the centre because the file gives none a place.
        self.assumed: str | None = None
        self._counted: set[int] = set()

    @classmethod
    def of(cls, scene: Circuit, netlist: Netlist, entries: list[TrackEntry]) -> Self:
        """Place all that the file gives a place, and all that tracks join to it."""
        placed = cls(netlist, entries)
        pinned = {}
        for member in scene.members.values():
            at = member.keys.get("at")
            rotation = member.keys.get("rotation")
            if at or rotation:
                cell = at.cell() if at else CENTRE
                placement = Placement(cell, rotation.whole(0, 4) if rotation else 0)
                placed.budget.spend(PART_CELLS, level(cell), member.field)
                pinned[scene.first_part(member.name, member.field)] = placement
        placed.place(pinned, [index for index, entry in enumerate(entries) if entry.plan.start])
        if not placed.parts and not placed.tracks and placed.attached:
            placed.assumed = next(name for name in netlist.parts if name in placed.attached)
            placed.place({placed.assumed: Placement()})
        for index, entry in enumerate(entries):
            end = entry.plan.source or entry.plan.target
            if end and index not in placed.tracks:
                raise entry.field.error(
                    f'{end.part} has no place: give it one, as in at = "21(3)", or join it by a '
                    "track to a part that has"
                )
        return placed

    def _track(self, index: int, start: Joint, turns: str) -> Track:
        if index not in self._counted:  # a track that is found backwards is walked twice
            self._counted.add(index)
            self.budget.walk(start, turns, self.entries[index].field)
        return super()._track(index, start, turns)

    def _lay(self, index: int) -> list[int]:
        entry = self.entries[index]
        known = len(self.parts)
        found = super()._lay(index)
        track = self.tracks[index]
        new = len(self.parts) - known
        if new:
            depth = max(level(track.start[1]), level(track.end[1]))
            self.budget.spend(new * PART_CELLS, depth, entry.field)
        ends = f"it ends with {_step(track.end)}"
        target = entry.plan.target
        if target and track.end != self.port(target).joint:
            joint = self.port(target).joint
            raise entry.field.error(f"{ends}, but {target} begins with {_step(joint)}")
        if entry.closed and not track.closed:
            raise entry.field.error(
                f"it is not closed: {ends}, not with its start, {_step(track.start)}"
            )
        if entry.closed is False and track.closed:
            raise entry.field.error("it has closed = false, but runs into its own start")
        return found


def _step(cells: Joint) -> str:
    return " and ".join(map(short_name, cells))
