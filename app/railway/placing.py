"""From turns to cells: a part's place and a track's turns fix the next part's place.

>>> from pentagrid.railway.netlist import Node
>>> plan = PlannedTrack("23", source=End("a", "out"), target=End("b", "in"))
>>> placed = Placed(Netlist({"a": Node("doubler"), "b": Node("selector")}), [plan])
>>> placed.place({"a": Placement()})
>>> sorted(placed.parts), len(placed.tracks[0].cells)
(['a', 'b'], 4)
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from pentagrid.geometry.placement import Placement
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Joint, Port, Track

#: In place of turns, once or twice: the two ports share that many cells more than a joint.
OVERLAP = "<"

_BACKWARDS = str.maketrans("1234", "4321")


@dataclass(frozen=True)
class PlannedTrack:
    """A track with no cells yet. It starts at two cells or at an exit, or leads to an entry."""

    turns: str
    name: str = ""
    start: Joint | None = None
    source: End | None = None
    target: End | None = None


class Placed:
    """The parts and tracks that have their cells so far. An overlap has no track."""

    def __init__(self, netlist: Netlist, plans: Sequence[PlannedTrack]) -> None:
        self.parts: dict[str, Part] = {}
        #: By the index of their plans.
        self.tracks: dict[int, Track] = {}
        #: The indices of the planned tracks that touch each part.
        self.attached: dict[str, list[int]] = defaultdict(list)
        for index, plan in enumerate(plans):
            for end in filter(None, (plan.source, plan.target)):
                self.attached[end.part].append(index)
        self._netlist = netlist
        self._plans = plans
        self._done: set[int] = set()

    def place(self, anchors: Mapping[str, Placement], starts: Iterable[int] = ()) -> None:
        """Put down some parts, some tracks that have a `start`, and all that is joined to them."""
        waiting = list(starts)
        for name, placement in anchors.items():
            waiting += self._put(name, placement)
        for index in waiting:  # the list grows as parts find their places
            if index not in self._done:
                self._done.add(index)
                waiting += self._lay(index)

    def port(self, end: End) -> Port:
        """A port of a placed part."""
        return self.parts[end.part].port(end.port)

    def _lay(self, index: int) -> list[int]:
        """Lay a track and the parts at its ends; say which tracks those parts have."""
        plan = self._plans[index]
        if plan.start:
            first = last = plan.start
        elif plan.source and plan.source.part in self.parts:
            first = last = leaving(self.port(plan.source), plan.turns)
        else:
            assert plan.target
            first = last = arriving(self.port(plan.target), plan.turns)
            if OVERLAP not in plan.turns:
                back = self._track(index, last[::-1], plan.turns[::-1].translate(_BACKWARDS))
                first = back.end[::-1]
        if OVERLAP not in plan.turns:
            self.tracks[index] = self._track(index, first, plan.turns)
            last = self.tracks[index].end
        found = []
        for end, joint_of, joint in ((plan.source, leaving, first), (plan.target, arriving, last)):
            if end and end.part not in self.parts:
                drawn = joint_of(self._netlist.kind(end.part).port(end.port), plan.turns)
                found += self._put(end.part, Placement.matching(drawn, joint))
        return found

    def _track(self, index: int, start: Joint, turns: str) -> Track:
        return Track(start, turns, self._plans[index].name)

    def _put(self, name: str, placement: Placement) -> list[int]:
        red = self._netlist.parts[name].red
        self.parts[name] = Part(name, self._netlist.kind(name), placement, red)
        return self.attached.get(name, [])


def leaving(port: Port, turns: str) -> Joint:
    """The first two cells of a track with these turns that leaves an exit."""
    return (port.cells[0], port.cells[1]) if OVERLAP in turns else port.joint


def arriving(port: Port, turns: str) -> Joint:
    """The last two cells of a track with these turns that feeds an entry."""
    return (port.cells[1], port.cells[2]) if turns == OVERLAP * 2 else port.joint
