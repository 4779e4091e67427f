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
_EFFORT, _TRIES = 200, 200  # after so much plain track, no more visits are expected


@dataclass(eq=False)
class Visit:
    """From the `step` at which a locomotive enters a part, `until` it has left or has gone."""

    step: int
    entry: End
    kind: PartKind
    double: bool
    #: The part's colour before and after.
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
    """Each visit from the present step on, in order. None comes often, to let a caller pause."""
    railway = simulation.railway
    coming: dict[End, deque[Visit]] = defaultdict(deque)
    begun: deque[Visit] = deque()
    due: list[Visit] = []  # those that are not over
    while True:
        for front in simulation.fronts():
            part = railway.part(front.end.part)
            port = front.end.port
            if not part.port(port).is_entry:
                here = (v for v in due if v.entry.part == part.name and front not in v.exits)
                if visit := next(here, None):
                    visit.exits.append(front)
                continue
            parent = coming[front.end].popleft() if coming[front.end] else None
            red = simulation.is_red(part.name)
            state = hash(simulation.snapshot())
            visit = Visit(simulation.step, front.end, part.kind, front.double, red, parent, state)
            begun.append(visit)
            due.append(visit)
            for out in visit.expected.exits:
                if target := railway.leads_to(End(part.name, out.port)):
                    coming[target].append(visit)
        for visit in list(due):
            age = simulation.step - visit.step
            expected = visit.expected
            left = 0 < len(expected.exits) <= len(visit.exits)
            if left or age >= max(expected.steps, _SHORTEST) or simulation.at_rest:
                visit.until, visit.red_after = simulation.step, simulation.is_red(visit.entry.part)
                visit.values = simulation.readouts()
                due.remove(visit)
        while begun and begun[0] not in due:
            yield begun.popleft()
        yield None
        if due:
            yield from go_to(simulation, simulation.step + 1)
            continue
        for _ in range(_TRIES):
            if simulation.next_event(["part"], _EFFORT):
                break
            yield None
        else:
            return
