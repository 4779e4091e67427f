"""Choosing the visits to show: one locomotive's, for as long as it or a copy of it lasts.

A circuit has many locomotives, and a camera can watch only one. The story looks some dozens of
visits ahead. Of those that are worth showing it takes one that *comes of* the last one shown: one
paid by the same locomotive, or by a copy of it. If that line has died out, it tries the lines that
branched off earlier, and then any. Of two copies it prefers the one that will survive.
"""

from collections import deque
from collections.abc import Hashable, Iterator
from functools import cache
from typing import NamedTuple

from pentagrid.guide.visits import Visit, visits
from pentagrid.railway.netlist import CROSSING_CIRCUITS, End
from pentagrid.scenario.model import Scenario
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
    """The visits worth showing, from a simulation's present step on. It moves the simulation.

    Unless `every_part` is set, it passes over crossings, the loops that feed a circuit, and what it
    has shown before. In a large scene it shows only how outer circuits are left, and the counters.
    """

    def __init__(self, simulation: ScenarioRun, every_part: bool) -> None:
        self._scenario = simulation.scenario
        self._every_part = every_part
        self._visits = visits(simulation)
        self._ahead: deque[Visit] = deque()
        self._shown: set[Hashable] = set()
        self._first_steps: dict[int, int] = {}  # at which each state of all the cells was seen
        self._is_dull = cache(self._dull)
        self._is_feed = cache(self._feeds)
        self._ways_out = _ways_out_if_large(self._scenario)
        self._values = simulation.readouts()
        self._counted: set[Hashable] = set()  # the cases that change a counter
        #: The step at which all cells are again as they were before, once that has been seen.
        self.round_step: int | None = None

    def episodes(self) -> Iterator[Episode | None]:
        """The episodes until the scenario rests or has come round."""
        last = None
        passed = 0
        while True:
            yield from self._look_ahead()
            if not self._ahead:
                return
            visit = self._choice(last)
            passed += self._pass_over(visit)
            if visit:
                self._shown.add(_case(visit))
                yield Episode(visit, self._meanwhile(visit), passed)
                last = visit
                passed = 0
                self._ahead = deque(other for other in self._ahead if other.step > visit.step)

    def _pass_over(self, chosen: Visit | None) -> int:
        """Drop the visits well before the chosen one, or with none about half; and count them."""
        count = len(self._ahead)
        if chosen:
            while self._ahead[0].step < chosen.step - _TOGETHER:
                self._ahead.popleft()
        else:
            while len(self._ahead) > min(count - 1, _AHEAD // 2):
                self._ahead.popleft()
        return count - len(self._ahead)

    def _meanwhile(self, visit: Visit) -> list[Visit]:
        """If a visit is to a part with a colour, the visits to other such parts at that time."""
        if not visit.kind.has_colour:
            return []
        return [
            other
            for other in self._ahead
            if abs(other.step - visit.step) <= _TOGETHER
            and other.entry.part != visit.entry.part
            and other.kind.has_colour
            and not _comes_of(other, visit)
        ]

    def _look_ahead(self) -> Iterator[None]:
        """Read visits until enough are known, there are no more, or the scenario has come round."""
        while len(self._ahead) < _AHEAD and self.round_step is None:
            try:
                visit = next(self._visits)
            except StopIteration:
                return
            if visit is None:
                yield None
            elif self._first_steps.setdefault(visit.state, visit.step) != visit.step:
                self.round_step = visit.step
            else:
                self._ahead.append(visit)
                _forget_ancestors(visit)
                if visit.values != self._values and visit.red != visit.red_after:
                    self._values = visit.values
                    self._counted.add(_case(visit))

    def _choice(self, last: Visit | None) -> Visit | None:
        """The visit to show after the `last`, if any of those ahead is worth showing."""
        later = (visit for visit in self._ahead if not last or _can_follow(visit, last))
        wanted = [visit for visit in later if self._is_wanted(visit)]
        if not wanted:
            return None
        wanted = self._nearest_kin(wanted, last) if last else self._in_view_first(wanted)
        rivals = [visit for visit in wanted if visit.step <= wanted[0].step + _TOGETHER]
        return next((visit for visit in rivals if not self._is_doomed(visit)), wanted[0])

    def _in_view_first(self, wanted: list[Visit]) -> list[Visit]:
        """The visits, led by any of the earliest that is to the part that the scenario opens on."""
        railway = self._scenario.railway
        in_view = [
            visit
            for visit in wanted
            if visit.step == wanted[0].step
            and railway.part(visit.entry.part).placement.cell == self._scenario.view.centre
        ]
        return in_view + wanted

    def _nearest_kin(self, wanted: list[Visit], last: Visit) -> list[Visit]:
        """The visits that come of `last`; else of a visit that led to it; else all of them."""
        ancestor: Visit | None = last
        while ancestor:
            kin = [visit for visit in wanted if self._follows(visit, ancestor)]
            if kin:
                return kin
            ancestor = None if self._is_feed(ancestor.entry.part) else ancestor.parent
        return wanted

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
        """Whether a visit is worth showing, at this level of detail."""
        if self._every_part:
            return True
        if self._is_dull(visit.entry.part) or _case(visit) in self._shown:
            return False
        if self._ways_out is None or _case(visit) in self._counted:
            return True
        return any(end in self._ways_out for end, _ in visit.exits)

    def _dull(self, part: str) -> bool:
        """Whether a part is passed over: a crossing's, or a fork that feeds the circuit.

        If all the forks are feeds, the first is shown, or no fork would be.
        """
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


def _ways_out_if_large(scenario: Scenario) -> set[End] | None:
    """The ports of a large scenario's outer circuits; None if the scenario is small."""
    circuits = scenario.circuits
    in_circuits = sum(name.partition("/")[0] in circuits for name in scenario.railway.netlist.parts)
    if in_circuits < _LARGE:
        return None
    outer = (use for name, use in circuits.items() if name.count("/") < 2)
    return {end for use in outer for end in use.ports.values()}


def _case(visit: Visit) -> Hashable:
    """What two visits share if one would only repeat the other."""
    return visit.entry, visit.double, visit.red


def _can_end(visit: Visit) -> bool:
    """Whether its part, in some colour, destroys a locomotive that is no signal."""
    kind = visit.kind
    entry = visit.entry.port
    ends = any(p.entry == entry and not p.exits for p in kind.passages)
    return ends and not kind.is_signal(entry)


def _can_follow(visit: Visit, last: Visit) -> bool:
    """Whether a visit can be watched after the `last`, without missing its beginning."""
    return visit.step >= last.until or visit.entry.part == last.entry.part or _comes_of(visit, last)


def _comes_of(visit: Visit, earlier: Visit) -> bool:
    """Whether its locomotive is one that left an earlier visit, or a copy of that."""
    while visit.parent and visit.step >= earlier.step:
        visit = visit.parent
        if visit is earlier:
            return True
    return False


def _forget_ancestors(visit: Visit) -> None:
    """Cut the line of descent far up, or a long story would fill the memory."""
    for _ in range(4 * _AHEAD):
        if not visit.parent:
            return
        visit = visit.parent
    visit.parent = None
