"""A run as the visits that locomotives pay to parts, read from the cells at their ports.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> (visit,) = filter(None, visits(ScenarioRun(load_bundled("doubler"))))
>>> str(visit.entry), visit.double, [(str(end), double) for end, double in visit.exits]
('doubler.in', False, [('doubler.out', True)])
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from pentagrid.railway.interfaces import Front
from pentagrid.railway.netlist import End
from pentagrid.railway.parts import SLOWEST_PASSAGE, exits_taken
from pentagrid.scenario.run import ScenarioRun

_ENDING = 4  # steps in which a locomotive that enters a part and ends there has gone
_EFFORT, _TRIES = 200, 200  # after so much plain track, no more visits are expected


@dataclass(eq=False)
class Visit:
    """From the `step` at which a locomotive enters a part, `until` it has left or has gone."""

    step: int
    entry: End
    kind: str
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


def visits(simulation: ScenarioRun) -> Iterator[Visit | None]:
    """Each visit from the present step on, in order. None comes often, to let a caller pause."""
    railway = simulation.railway
    coming: dict[End, deque[Visit]] = defaultdict(deque)
    begun: deque[Visit] = deque()
    due: dict[Visit, int] = {}  # how many exits each visit that is not over should have
    while True:
        for front in simulation.fronts():
            part, port = railway.part(front.end.part), front.end.port
            if not part.port(port).is_entry:
                here = (v for v in due if v.entry.part == part.name and front not in v.exits)
                if visit := next(here, None):
                    visit.exits.append(front)
                continue
            parent = coming[front.end].popleft() if coming[front.end] else None
            red, state = simulation.is_red(part.name), hash(simulation.snapshot())
            visit = Visit(
                simulation.step, front.end, part.kind.name, front.double, red, parent, state
            )
            ways = exits_taken(visit.kind, port, front.double, red)
            begun.append(visit)
            due[visit] = len(ways)
            for out, _ in ways:
                if target := railway.leads_to(End(part.name, out)):
                    coming[target].append(visit)
        for visit, count in list(due.items()):
            age = simulation.step - visit.step
            over = len(visit.exits) >= count if count else age >= _ENDING
            if over or age > SLOWEST_PASSAGE or simulation.at_rest:
                visit.until, visit.red_after = simulation.step, simulation.is_red(visit.entry.part)
                visit.values = simulation.readouts()
                del due[visit]
        while begun and begun[0] not in due:
            yield begun.popleft()
        yield None
        if due:
            simulation.advance()
            continue
        for _ in range(_TRIES):
            if simulation.next_event(["part"], _EFFORT):
                break
            yield None
        else:
            return
