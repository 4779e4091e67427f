"""A run as the visits that locomotives pay to parts, read from the cells at their ports.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> (visit,) = filter(None, visits(ScenarioRun(load_bundled("doubler"))))
>>> str(visit.entry), visit.double, [(str(end), double) for end, double in visit.exits]
('doubler.in', False, [('doubler.out', True)])
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from pentagrid.guide.partless import go_to
from pentagrid.railway.behaviour import Passage
from pentagrid.railway.interfaces import Front
from pentagrid.railway.kit import PartKind
from pentagrid.railway.netlist import End
from pentagrid.scenario.run import ScenarioRun

_SHORTEST = 4  # steps for which a visit is watched
_EFFORT = 200  # of one try to find the next visit
_TRIES = 200  # after so many, no more visits are expected


@dataclass(eq=False)
class Visit:
    """From the `step` at which a locomotive enters a part, `until` it has left or has gone."""

    step: int
    entry: End
    kind: PartKind
    double: bool
    #: Whether the part's colour cell is red as the visit begins; `red_after` is for its end.
    red: bool
    #: The visit that the locomotive came from, until this one has been told.
    parent: "Visit | None"
    #: The whole state at `step`, hashed.
    state: int
    until: int = 0
    red_after: bool = False
    exits: list[Front] = field(default_factory=list)
    #: The counters and registers at the end.
    values: dict[str, int] = field(default_factory=dict)

    @property
    def expected(self) -> Passage:
        """What its kind does with such a locomotive, when nothing disturbs it."""
        return self.kind.passage(self.entry.port, self.double, self.red)


def visits(simulation: ScenarioRun) -> Iterator[Visit | None]:
    """Each visit from the present step on, in the order in which they begin. It moves the run."""
    log = _VisitLog(simulation)
    while True:
        log.look()
        yield from log.take_finished()
        yield None
        if log.under_way:
            yield from go_to(simulation, simulation.step + 1)
            continue
        for _ in range(_TRIES):
            if simulation.next_event(["part"], _EFFORT):
                break
            yield None
        else:
            return


class _VisitLog:
    """The visits that have begun in a run, kept up to date by a `look` at each step of them."""

    def __init__(self, run: ScenarioRun) -> None:
        self._run = run
        #: For each entry, the visits whose locomotives are on their way to it.
        self._coming: dict[End, deque[Visit]] = defaultdict(deque)
        self._begun: deque[Visit] = deque()
        self.under_way: list[Visit] = []

    def look(self) -> None:
        """Note the locomotives that enter or leave a part at the present step."""
        for front in self._run.fronts():
            if self._run.railway.part(front.end.part).port(front.end.port).is_entry:
                self._begin(front)
            else:
                self._note_exit(front)
        for visit in [visit for visit in self.under_way if self._is_over(visit)]:
            visit.until = self._run.step
            visit.red_after = self._run.is_red(visit.entry.part)
            visit.values = self._run.readouts()
            self.under_way.remove(visit)

    def take_finished(self) -> Iterator[Visit]:
        """The visits that are over, as far as the first that is not."""
        while self._begun and self._begun[0] not in self.under_way:
            yield self._begun.popleft()

    def _begin(self, front: Front) -> None:
        run = self._run
        part = run.railway.part(front.end.part)
        coming = self._coming[front.end]
        visit = Visit(
            step=run.step,
            entry=front.end,
            kind=part.kind,
            double=front.double,
            red=run.is_red(part.name),
            parent=coming.popleft() if coming else None,
            state=hash(run.snapshot()),
        )
        self._begun.append(visit)
        self.under_way.append(visit)
        for out in visit.expected.exits:
            target = run.railway.leads_to(End(part.name, out.port))
            if target:
                self._coming[target].append(visit)

    def _note_exit(self, front: Front) -> None:
        for visit in self.under_way:
            if visit.entry.part == front.end.part and front not in visit.exits:
                visit.exits.append(front)
                return

    def _is_over(self, visit: Visit) -> bool:
        expected = visit.expected
        has_left = 0 < len(expected.exits) <= len(visit.exits)
        is_overdue = self._run.step - visit.step >= max(expected.steps, _SHORTEST)
        return has_left or is_overdue or self._run.at_rest
