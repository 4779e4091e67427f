"""Checking that a netlist does what it should, however it is laid on rings.

Each part does its job, provided that no locomotive enters it while it is busy. The layout is free
to hang each part by any port, and to make each wire that is not *short* as long as it likes. So a
netlist is run once, job by job, and then shown to keep that order of events in every layout.

Each *visit* of a locomotive to a part is caused by an earlier one, so the visits form a tree. The
time from one visit to another is a sum along the tree, with a term for each part and wire. Its
least value over all layouts is found term by term. If, for any two visits in a row to one part,
the first is over before the second can begin, then nothing races.

One locomotive goes on; the others are *spare*. Spare ones must keep to short wires. Those are never
crossed, so the crossings that a layout adds see one locomotive at a time, and only delay it.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from pentagrid.layout.rings.cases.tiles import BEFORE_GATE, JOBS, JobTiming, Timings
from pentagrid.layout.rings.tiles import GATE, HOOK, STEPPED
from pentagrid.railway.netlist import End, Netlist, Wire
from pentagrid.theorem.railway_model import Behaviour

#: The cells of a short wire: its tile's mouth, the cell before that, and the next tile's hook.
SHORT_CELLS = len(HOOK) + 2

#: Stands for any port that is not in the netlist.
OUTSIDE = End("", "")

_SHORT_STEPS = SHORT_CELLS - 1 - 2 * GATE  # from gate to gate
_MOST_VISITS = 100_000  # in one trip; more means that a locomotive goes round for ever


class CircuitError(Exception):
    """In some `case` a circuit goes wrong, as a locomotive enters a part at a `step` or later."""

    def __init__(self, case: str, cause: str, entry: End, double: bool, step: int) -> None:
        super().__init__(cause)
        self.case = case
        self.entry = entry
        self.double = double
        self.step = step


class BlackBox(NamedTuple):
    """Parts that are taken as one, since it has been checked that they have this behaviour."""

    ports: Mapping[str, End]
    behaviour: Behaviour
    least_steps: int = 0


class Situation(NamedTuple):
    """The parts that have their second colour, and the states of those boxes that are known."""

    red: frozenset[str]
    boxes: Mapping[str, str] = {}


class Trip(NamedTuple):
    """A locomotive that comes along a wire, and what must come of it."""

    name: str
    wire: Wire
    double: bool
    before: Situation
    #: Where it must arrive, or None if it must end there; and whether it is then double.
    exit: End | None
    leaves_double: bool
    after: Situation


@dataclass(eq=False)
class _Visit:
    """A locomotive at an entry. It left the part of the visit `cause` by the port `left_by`."""

    entry: End
    double: bool
    cause: "_Visit | None"
    left_by: str
    #: The least number of steps on the way here, and whether a layout may make them more.
    wire_steps: int
    may_be_longer: bool
    #: The part or the box, and how long the job takes in each of its tiles.
    name: str = ""
    timings: Sequence[JobTiming] = ()
    #: How many visits lead up to it, and the earliest step at which it can begin.
    depth: int = field(init=False)
    step: int = field(init=False)

    def __post_init__(self) -> None:
        self.depth = 0
        self.step = 0
        if self.cause:
            quickest = min(timing.exits[self.left_by] for timing in self.cause.timings)
            self.depth = self.cause.depth + 1
            self.step = self.cause.step + quickest + self.wire_steps


class _Departure(NamedTuple):
    """A locomotive at an exit. `port` is what the timings of the visit call that exit."""

    visit: _Visit
    port: str
    exit: End
    double: bool

    def along(self, wire: Wire, double: bool) -> _Visit:
        """The visit that it makes at the end of a wire."""
        steps = _SHORT_STEPS + wire.at_least
        if wire.target.part == self.exit.part:
            # The way back into the same part is an arc, or leads through another tile.
            steps += STEPPED
        return _Visit(wire.target, double, self.visit, self.port, steps, not wire.short)


class AnyLayout:
    """A netlist whose parts have these `timings`. A trip ends at any of the `exits`."""

    def __init__(
        self,
        netlist: Netlist,
        timings: Timings,
        exits: Collection[End],
        boxes: Mapping[str, BlackBox] | None = None,
    ) -> None:
        self.netlist = netlist
        self.timings = timings
        self.exits = exits
        self.boxes = boxes or {}
        self.wires = {wire.source: wire for wire in netlist.wires}
        #: For each port of a box, that box and its name for the port.
        self.box_ports = {
            end: (name, port) for name, box in self.boxes.items() for port, end in box.ports.items()
        }

    def check(self, trips: Iterable[Trip], following: Callable[[Trip], Iterable[Trip]]) -> int:
        """Check each of the `trips`, and say how many runs that took. Raises CircuitError.

        Spare locomotives may still be on their way when a trip ends. For as long as they
        may, all those trips are run on top of it that `following` says can come next.
        """
        runs = 0
        for trip in trips:
            first = _TripRun(self, trip, None)
            waiting = [(first, first.visits)]
            while waiting:
                run, unsettled = waiting.pop()
                runs += 1
                if unsettled := run.may_outlast(unsettled):
                    later = following(run.trip)
                    waiting += [(_TripRun(self, one, run), unsettled) for one in later]
        return runs


class _TripRun:
    """One trip, straight after an `earlier` run if any. Making it runs and checks it."""

    def __init__(self, circuit: AnyLayout, trip: Trip, earlier: "_TripRun | None") -> None:
        self._circuit = circuit
        self.trip = trip
        self._case: str = f"{earlier._case}, and then {trip.name}" if earlier else trip.name
        self._red = set(trip.before.red)
        self._box_states = dict(trip.before.boxes)
        self._last_visits: dict[str, _Visit] = dict(earlier._last_visits) if earlier else {}
        self.visits: list[_Visit] = []
        self._arrivals: list[_Departure] = []
        if earlier:
            first = earlier._arrivals[0].along(trip.wire, trip.double)
        else:
            first = _Visit(trip.wire.target, trip.double, None, "", 0, False)
        self._run(first)
        self._check_outcome()
        self._check_spares()

    def may_outlast(self, visits: list[_Visit]) -> list[_Visit]:
        """Those of some `visits` that may not be over when the next trip begins."""
        if not self._arrivals:
            return []
        arrival = self._arrivals[0]
        soonest = arrival.along(Wire(arrival.exit, OUTSIDE), arrival.double)
        return [visit for visit in visits if _least_gap(visit, soonest) < 0]

    def _failure(self, visit: _Visit, cause: str) -> CircuitError:
        return CircuitError(self._case, cause, visit.entry, visit.double, visit.step)

    def _run(self, first: _Visit) -> None:
        """Make the visits in the order that they have when all is as quick as it can be."""
        circuit = self._circuit
        order = count()
        queue = [(first.step, next(order), first)]
        while queue:
            visit = heappop(queue)[-1]
            self.visits.append(visit)
            if len(self.visits) > _MOST_VISITS:
                raise self._failure(visit, "is still entered: the circuit does not come to rest")
            enter = self._enter_box if visit.entry in circuit.box_ports else self._enter_part
            for departure in enter(visit):
                if departure.exit in circuit.exits:
                    self._arrivals.append(departure)
                elif departure.exit in circuit.wires:
                    onward = departure.along(circuit.wires[departure.exit], departure.double)
                    heappush(queue, (onward.step, next(order), onward))

    def _enter_part(self, visit: _Visit) -> list[_Departure]:
        part, port = visit.entry
        kind = self._circuit.netlist.parts[part].kind
        asked = (port, visit.double, part in self._red)
        jobs = [(job.entry, job.double, job.red) for job in JOBS[kind]]
        if asked not in jobs:
            raise self._failure(visit, "gets a double locomotive, and takes only simple ones")
        job = JOBS[kind][jobs.index(asked)]
        visit.name = part
        visit.timings = self._circuit.timings[kind, jobs.index(asked)]
        previous = self._last_visits.get(part)
        if previous and _least_gap(previous, visit) < 0:
            cause = f"may be entered while the locomotive at {previous.entry} is not yet through"
            raise self._failure(visit, cause)
        self._last_visits[part] = visit
        if job.red_after != job.red:
            self._red ^= {part}
        return [_Departure(visit, out, End(part, out), size) for out, size in job.exits.items()]

    def _enter_box(self, visit: _Visit) -> list[_Departure]:
        """If the state of a box is not known, the same must come of every state."""
        name, port = self._circuit.box_ports[visit.entry]
        box = self._circuit.boxes[name]
        states = [self._box_states[name]] if name in self._box_states else box.behaviour.states
        moves = [
            move
            for move in box.behaviour.moves
            if (move.entry, move.double) == (port, visit.double) and move.state in states
        ]
        results = {(move.exit, move.leaves_double, move.state_after) for move in moves}
        if len(moves) != len(states) or len(results) != 1:
            raise self._failure(visit, f"is entered when {name} is not ready for that")
        out, double, self._box_states[name] = results.pop()
        visit.name = name
        visit.timings = [JobTiming({out: box.least_steps}, busy=0)]
        return [_Departure(visit, out, box.ports[out], double)]

    def _check_outcome(self) -> None:
        trip = self.trip
        last = self.visits[-1]
        arrived = [(arrival.exit, arrival.double) for arrival in self._arrivals]
        meant = [(trip.exit, trip.leaves_double)] if trip.exit else []
        if arrived != meant:
            cause = f"is the last to be entered, with {_told(arrived)} in place of {_told(meant)}"
            raise self._failure(last, cause)
        for part in sorted(self._red ^ trip.after.red):
            raise self._failure(
                self._last_visits.get(part, last), f"leaves {part} the wrong colour"
            )
        for name, state in trip.after.boxes.items():
            if self._box_states[name] != state:
                raise self._failure(last, f"is the last to be entered, and {name} is not {state}")

    def _check_spares(self) -> None:
        main = set()
        visit: _Visit | None = self._arrivals[0].visit if self._arrivals else self.visits[-1]
        while visit:
            main.add(visit)
            visit = visit.cause
        for spare in self.visits:
            if spare not in main and (spare.may_be_longer or spare.name in self._circuit.boxes):
                raise self._failure(spare, "gets a spare locomotive that may be long on its way")


def _least_gap(earlier: _Visit, later: _Visit) -> float:
    """The fewest steps, in any layout, from the end of one visit to the beginning of another."""
    # For each part, the terms of the sum. Each term has a value for each of the part's tiles.
    terms: dict[str, list[list[int]]] = defaultdict(list)
    terms[earlier.name].append([-timing.busy for timing in earlier.timings])
    gap = -BEFORE_GATE
    while earlier is not later:
        is_later = later.depth > earlier.depth
        visit = later if is_later else earlier
        cause = visit.cause
        assert cause, "all visits come of the first"
        if visit.may_be_longer and not is_later:
            return -inf
        sign = 1 if is_later else -1
        gap += sign * visit.wire_steps
        terms[cause.name].append([sign * timing.exits[visit.left_by] for timing in cause.timings])
        if is_later:
            later = cause
        else:
            earlier = cause
    return gap + sum(min(map(sum, zip(*rows, strict=True))) for rows in terms.values())


def _told(arrivals: Sequence[tuple[End, bool]]) -> str:
    words = [
        f"a {'double' if double else 'simple'} locomotive at {end}" for end, double in arrivals
    ]
    return " and ".join(words) or "no locomotive left"
