"""Giving parts and tracks their cells: from `at` and `start`, and then from port to port."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from pentagrid.geometry.cells import Cell, level, short_name
from pentagrid.geometry.placement import Placement
from pentagrid.railway.netlist import End, Node
from pentagrid.railway.parts import Part, part_kinds
from pentagrid.railway.track import Track
from pentagrid.scenario.read.depth import PART_CELLS, Reach
from pentagrid.scenario.read.tracks import TrackEntry


class Site:
    """What has its place so far. Placing a thing places all that tracks join it to."""

    def __init__(self, nodes: Mapping[str, Node], entries: list[TrackEntry]) -> None:
        self.nodes = nodes
        self.entries = entries
        self.reach = Reach()
        self.parts: dict[str, Part] = {}
        #: The part that was put at the centre because the file gives none a place.
        self.assumed: str | None = None
        #: By their index in `entries`.
        self.tracks: dict[int, Track] = {}
        #: The indices of the tracks that touch each part.
        self.attached: dict[str, list[int]] = defaultdict(list)
        for index, entry in enumerate(entries):
            for end in filter(None, (entry.source, entry.target)):
                self.attached[end.part].append(index)

    def part(self, name: str, placement: Placement) -> Part:
        """The part of this name as it would be at a placement."""
        node = self.nodes[name]
        return Part(name, part_kinds()[node.kind], placement, node.red)

    def place(self, parts: Iterable[Part] = (), tracks: Iterable[int] = ()) -> None:
        """Put down parts, and tracks that have a `start`."""
        waiting = list(tracks)
        for part in parts:
            self.parts[part.name] = part
            waiting += self.attached.get(part.name, ())
        for index in waiting:  # the list grows as parts find their places
            if index in self.tracks:
                continue
            entry = self.entries[index]
            track = self.tracks[index] = self._track(entry)
            for end, step in ((entry.source, track.start), (entry.target, track.end)):
                if end and end.part not in self.parts:
                    self.reach.spend(PART_CELLS, level(step[1]), entry.field)
                    port = part_kinds()[self.nodes[end.part].kind].port(end.port)
                    self.parts[end.part] = self.part(end.part, Placement.matching(port.joint, step))
                    waiting += self.attached[end.part]
            self._check_ends(entry, track)

    def _joint(self, end: End) -> tuple[Cell, Cell]:
        return self.parts[end.part].port(end.port).joint

    def _track(self, entry: TrackEntry) -> Track:
        if entry.start:
            return entry.starting(entry.start, self.reach)
        if entry.source and entry.source.part in self.parts:
            return entry.starting(self._joint(entry.source), self.reach)
        assert entry.target
        return entry.ending(self._joint(entry.target), self.reach)

    def _check_ends(self, entry: TrackEntry, track: Track) -> None:
        ends = f"it ends with {_step(track.end)}"
        if entry.target and track.end != (joint := self._joint(entry.target)):
            raise entry.field.error(f"{ends}, but {entry.target} begins with {_step(joint)}")
        if entry.closed and not track.closed:
            raise entry.field.error(
                f"it is not closed: {ends}, not with its start, {_step(track.start)}"
            )
        if entry.closed is False and track.closed:
            raise entry.field.error("it has closed = false, but runs into its own start")


def _step(cells: tuple[Cell, Cell]) -> str:
    return " and ".join(map(short_name, cells))
