"""Choosing the visits to show: one locomotive's, for as long as it or a copy of it lasts."""

from collections import deque
from collections.abc import Hashable, Iterator
from functools import cache
from typing import NamedTuple

from pentagrid.guide.visits import Visit, visits
from pentagrid.railway.netlist import CROSSING_CIRCUITS
from pentagrid.scenario.run import ScenarioRun

_AHEAD = 48  # visits that are looked at before one is chosen
_LARGE = 64  # parts in circuits, from which only what those come to is shown
_TOGETHER = 8  # steps within which two visits cannot both be watched


class Episode(NamedTuple):
    """A visit to show, those at the same time, and how many were passed over since the last."""

    visit: Visit
    meanwhile: list[Visit]
    passed: int


class Story:
    """If not `every_part`, it passes over crossings, feed loops and what it has shown before.

    In a large scene it then shows only how the outer circuits are left, and the counters.
    """

    def __init__(self, simulation: ScenarioRun, every_part: bool) -> None:
        self._scenario = simulation.scenario
        self._every_part = every_part
        self._visits = visits(simulation)
        self._ahead: deque[Visit] = deque()
        self._shown: set[Hashable] = set()
        self._states: dict[int, int] = {}
        self._is_dull = cache(self._dull)
        self._is_feed = cache(self._feeds)
        circuits = self._scenario.circuits
        parts = self._scenario.railway.netlist.parts
        outer = (use for name, use in circuits.items() if name.count("/") < 2)
        is_large = sum(name.partition("/")[0] in circuits for name in parts) >= _LARGE
        self._ways_out = {end for use in outer for end in use.ports.values()} if is_large else None
        self._values = simulation.readouts()
        self._counted: set[Hashable] = set()  # the cases that change a counter
        #: The step at which all cells are again as they were before, once that has been seen.
        self.round_step: int | None = None

    def episodes(self) -> Iterator[Episode | None]:
        """Until the scene rests or has come round. None comes often, to let a caller pause."""
        last = None
        passed = 0
        ahead = self._ahead
        while True:
            yield from self._look_ahead()
            if not ahead:
                return
            visit = self._choice(last)
            while ahead and (visit is None or ahead[0].step < visit.step - _TOGETHER):
                passed += 1
                ahead.popleft()
                if visit is None and len(ahead) <= _AHEAD // 2:
                    break
            if visit:
                near = (
                    v for v in ahead if abs(v.step - visit.step) <= _TOGETHER and v is not visit
                )
                others = (v for v in near if v.entry.part != visit.entry.part and _is_telling(v))
                meanwhile = [v for v in others if _is_telling(visit) and not _comes_of(v, visit)]
                self._shown.add(_case(visit))
                yield Episode(visit, meanwhile, passed)
                last = visit
                passed = 0
                for gone in [v for v in ahead if v.step <= visit.step]:
                    ahead.remove(gone)

    def _look_ahead(self) -> Iterator[None]:
        while len(self._ahead) < _AHEAD and self.round_step is None:
            visit = next(self._visits, False)
            if visit is False:
                return
            if not isinstance(visit, Visit):
                yield None
            elif self._states.setdefault(visit.state, visit.step) != visit.step:
                self.round_step = visit.step
            else:
                self._ahead.append(visit)
                _forget_parent(visit)
                if visit.values != self._values and visit.red != visit.red_after:
                    self._values = visit.values
                    self._counted.add(_case(visit))

    def _choice(self, last: Visit | None) -> Visit | None:
        """What comes of the last visit; else of one that led to it; else any."""
        later = (v for v in self._ahead if not last or _can_follow(v, last))
        wanted = [visit for visit in later if self._is_wanted(visit)]
        if not last:
            centre = self._scenario.view.centre
            railway = self._scenario.railway
            first = (v for v in wanted if v.step == wanted[0].step)
            wanted[:0] = [v for v in first if railway.part(v.entry.part).placement.cell == centre]
        while last:
            if kin := [visit for visit in wanted if self._follows(visit, last)]:
                wanted = kin
                break
            last = None if self._is_feed(last.entry.part) else last.parent
        rivals = [v for v in wanted if v.step <= wanted[0].step + _TOGETHER]
        return next((v for v in rivals if not self._is_doomed(v)), wanted[0]) if wanted else None

    def _follows(self, visit: Visit, last: Visit) -> bool:
        """Whether it comes of `last`, other than by going round a feed loop."""
        while (parent := visit.parent) and parent.step >= last.step:
            if parent.entry.part == visit.entry.part and self._is_feed(parent.entry.part):
                return False
            visit = parent
            if visit is last:
                return True
        return False

    def _is_doomed(self, visit: Visit) -> bool:
        """Whether the first part that could destroy it does so."""
        kin = (v for v in self._ahead if v is visit or _comes_of(v, visit))
        first = next((v for v in kin if _can_end(v)), None)
        return first is not None and not first.exits

    def _is_wanted(self, visit: Visit) -> bool:
        if self._every_part:
            return True
        if self._is_dull(visit.entry.part) or _case(visit) in self._shown:
            return False
        if self._ways_out is None or _case(visit) in self._counted:
            return True
        return any(end in self._ways_out for end, _ in visit.exits)

    def _dull(self, part: str) -> bool:
        """A feed is shown only if it is the first, and all the forks are feeds."""
        if self._is_feed(part):
            forks = list(filter(self._is_fork, self._scenario.railway.netlist.parts))
            return part != forks[0] or not all(map(self._is_feed, forks))
        return self._is_crossing(part)

    def _is_crossing(self, part: str) -> bool:
        """Whether the layout added it, or it is in a crossing inside another circuit."""
        circuit = part.rpartition("/")[0]
        use = self._scenario.circuits.get(circuit) if "/" in circuit else None
        return self._scenario.railway.is_in_crossing(part) or bool(
            use and use.kind in CROSSING_CIRCUITS
        )

    def _is_fork(self, part: str) -> bool:
        """Whether it copies every locomotive."""
        kind = self._scenario.railway.netlist.kinds.get(part)
        return kind is not None and all(len(passage.exits) > 1 for passage in kind.passages)

    def _feeds(self, part: str) -> bool:
        """Whether it is a fork with a loop back to itself."""
        netlist = self._scenario.railway.netlist
        ends = netlist.ends(part) if self._is_fork(part) else []
        return any(netlist.beyond_crossings(end) in ends for end in ends)


def _case(visit: Visit) -> Hashable:
    return visit.entry, visit.double, visit.red


def _is_telling(visit: Visit) -> bool:
    return visit.kind.has_colour


def _can_end(visit: Visit) -> bool:
    """Whether its part, in some colour, destroys a locomotive that is no signal."""
    kind = visit.kind
    entry = visit.entry.port
    ends = any(p.entry == entry and not p.exits for p in kind.passages)
    return ends and not kind.is_signal(entry)


def _can_follow(visit: Visit, last: Visit) -> bool:
    return visit.step >= last.until or visit.entry.part == last.entry.part or _comes_of(visit, last)


def _comes_of(visit: Visit, earlier: Visit) -> bool:
    while visit.parent and visit.step >= earlier.step:
        visit = visit.parent
        if visit is earlier:
            return True
    return False


def _forget_parent(visit: Visit) -> None:
    """Cut the line of descent far up, or a long story would fill the memory."""
    for _ in range(4 * _AHEAD):
        if not visit.parent:
            return
        visit = visit.parent
    visit.parent = None
