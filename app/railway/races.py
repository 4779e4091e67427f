"""Where a locomotive may reach a switch before the signals of the last one have arrived.

It is judged from the netlist and the lengths of its tracks, for the bundled circuits that have
signals. Any way that the wires allow is taken to be possible, so it errs on the side of a race.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from pentagrid.geometry.numerals import short_count
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.kit import SIX_KINDS
from pentagrid.railway.netlist import CROSSING_CIRCUITS, CircuitUse, End, Netlist
from pentagrid.railway.switches import FORMS

_SIGNALLED = {*FORMS, "toggle", "three-fork-flip-flop"}
_SIGNALLED |= {"active-memory-switch", "passive-memory-switch"}
_MARGIN = 2  # steps by which ports that overlap, or a track's ends, can make a passage differ

#: For the entry of each fork, and each of its exits: the fewest steps to every later port.
_Forks: TypeAlias = dict[End, list[dict[End, int]]]


class Race(NamedTuple):
    """A switch's name and the race in words. It `returns` if one locomotive is enough for it."""

    switch: str
    message: str
    returns: bool


class Routes:
    """The ways through a netlist, given the length of the track at each exit."""

    def __init__(
        self, netlist: Netlist, uses: Mapping[str, CircuitUse], length: Callable[[End], int]
    ) -> None:
        self.netlist = netlist
        self._length = cache(length)
        #: The bounds on the steps through a part, from one track to the next.
        kinds = {*(netlist.kit.kinds[name] for name in SIX_KINDS), *netlist.kinds.values()}
        steps = [out.steps for kind in kinds for passage in kind.passages for out in passage.exits]
        self.quickest = max(0, min(steps) - _MARGIN)
        self.slowest = max(steps) + _MARGIN
        self._roads = {
            ports[f"{road}-in"]: ports[f"{road}-out"]
            for kind, ports, _ in uses.values()
            if kind in CROSSING_CIRCUITS
            for road in "ab"
        }

    def onward(self, end: End, through: int) -> list[tuple[End, int]]:
        """The ports that come next and the steps to each, if a part takes `through` steps."""
        netlist = self.netlist
        if not netlist.is_entry(end):
            return [(netlist.onward[end], self._length(end))] if end in netlist.onward else []
        exits = [self._roads[end]] if end in self._roads else netlist.exits_from(end)
        return [(out, through) for out in exits]

    def soonest(self, starts: Iterable[End], stop: Collection[End] = ()) -> dict[End, int]:
        """The fewest steps from any of `starts` to each later port, going on past no `stop`."""
        found: dict[End, int] = {}
        queue = sorted(
            (steps, to) for end in starts for to, steps in self.onward(end, self.quickest)
        )
        while queue:
            steps, end = heappop(queue)
            if found.setdefault(end, steps) == steps and end not in stop:
                for to, more in self.onward(end, self.quickest):
                    if to not in found:
                        heappush(queue, (steps + more, to))
        return found

    def latest(self, end: End, stop: Collection[End], steps: int = 0) -> Iterator[tuple[int, End]]:
        """Each signal that comes of a locomotive at `end`, and the most steps that it takes."""
        if self.netlist.is_signal(end):
            yield steps, end
        if end not in stop:
            for to, more in self.onward(end, self.slowest):
                yield from self.latest(to, stop, steps + more)

    def entries(self, use: CircuitUse) -> list[End]:
        """A circuit's entries."""
        return [end for end in use.ports.values() if self.netlist.is_entry(end)]


def switches_in(uses: Mapping[str, CircuitUse]) -> dict[str, CircuitUse]:
    """The outermost of the circuits that have signals."""
    found: dict[str, CircuitUse] = {}
    for name, use in uses.items():
        last = next(reversed(found), None)  # a circuit comes just before those inside it
        is_inside_last = last is not None and name.startswith(f"{last}/")
        if use.kind in _SIGNALLED and not is_inside_last:
            found[name] = use
    return found


def comes_back(netlist: Netlist, uses: Mapping[str, CircuitUse]) -> bool:
    """Whether a locomotive can leave a flip-flop or a memory switch, and enter it again."""
    if not any(use.kind in FORMS for use in uses.values()):
        return False
    routes = Routes(netlist, uses, lambda _: 1)
    entries = (routes.entries(use) for use in uses.values() if use.kind in FORMS)
    return any(not routes.soonest(some).keys().isdisjoint(some) for some in entries)


def races(
    railway: Railway, uses: Mapping[str, CircuitUse], starts: Collection[End], settled: bool
) -> Iterator[Race]:
    """The races that cannot be ruled out among the circuits that a railway `uses`.

    `starts` are the locomotives' ports. If `settled`, the switches have the race-free forms.
    """
    switches = switches_in(uses)
    if not switches:
        return
    routes = Routes(railway.netlist, uses, railway.length)
    forks = _forks_outside(switches, routes)
    reached = [{start, *routes.soonest([start])} for start in starts]
    for name, use in switches.items():
        entries = routes.entries(use)
        locomotives = sum(not ends.isdisjoint(entries) for ends in reached)
        if not locomotives:
            continue
        copies, intervals = _fed_by_forks(entries, forks, routes)
        may_return = not (settled and use.kind in FORMS)
        late = max(_late_signals(use, intervals, may_return, routes), default=None)
        if late:
            cause = (
                f"its signal to {late.signal.part} takes about {short_count(late.steps)} steps, "
                f"and the next locomotive may come after {short_count(late.interval)}"
            )
            yield Race(name, f"a race in {name} cannot be ruled out: {cause}", late.returns)
        elif locomotives + copies > 1:
            cause = "two locomotives can reach it, and one may come before it is at rest"
            yield Race(name, f"a race in {name} cannot be ruled out: {cause}", False)


class _LateSignal(NamedTuple):
    """A signal that takes `steps`, where the next locomotive may come after `interval`."""

    #: Whether that locomotive is the same one, come back.
    returns: bool
    steps: int
    signal: End
    interval: int


def _forks_outside(switches: Iterable[str], routes: Routes) -> _Forks:
    """The plain forks that are in none of the switches."""
    netlist = routes.netlist
    inside = tuple(f"{name}/" for name in switches)
    found: _Forks = {}
    for name, kind in netlist.kinds.items():
        if kind.forks and not kind.has_colour and not name.startswith(inside):
            for entry in (End(name, port) for port in kind.entries):
                exits = netlist.exits_from(entry)
                found[entry] = [routes.soonest([out], [entry]) for out in exits]
    return found


def _fed_by_forks(entries: list[End], forks: _Forks, routes: Routes) -> tuple[int, list[int]]:
    """How many forks send two copies to these entries, and the laps of the loops that feed them."""
    copies = 0
    laps = []
    for fork, sides in forks.items():
        leading_there = sum(not side.keys().isdisjoint(entries) for side in sides)
        if leading_there > 1:
            copies += 1
        if leading_there:
            laps += [side[fork] + routes.quickest for side in sides if fork in side]
    return copies, laps


def _late_signals(
    switch: CircuitUse, intervals: list[int], may_return: bool, routes: Routes
) -> Iterator[_LateSignal]:
    """The signals that take as long as one of the `intervals`, or as the locomotive's way back."""
    entries = routes.entries(switch)
    exits = {*switch.ports.values()}.difference(entries)
    for entry in entries:
        first = routes.soonest([entry], exits)
        back = routes.soonest([entry]) if may_return else {}
        next_ones = [(interval, False) for interval in intervals]
        next_ones += [(back[end], True) for end in entries if end in back]
        for steps, signal in routes.latest(entry, exits):
            steps -= first.get(End(signal.part, "in"), 0)  # the next one must get there too
            for interval, returns in next_ones:
                if interval <= steps:
                    yield _LateSignal(returns, steps, signal, interval)
