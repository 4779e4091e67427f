"""Following each locomotive of a run, to find where the cells do not do what the netlist means.

Two things are faults. A locomotive is lost or made where no part should do that. Or one enters a
circuit that is not at rest, and reaches a part with a colour ahead of an earlier one.

When a locomotive enters a part, the part's kind says by which exits one should leave, and each of
those is then *due*. An exit that is taken when it is not due, or stays due for too long, is a
fault. For races, a locomotive carries the step at which it entered each circuit that it is in.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from pentagrid.geometry.cells import Cell, short_name
from pentagrid.geometry.numerals import short_count
from pentagrid.railway.interfaces import Fault
from pentagrid.railway.netlist import End
from pentagrid.scenario.run import ScenarioRun

_GRACE = 4  # steps after a part should be at rest, before a locomotive counts as lost


class _Journey(NamedTuple):
    """A locomotive's size, and the step at which it, or what it came of, entered each circuit."""

    double: bool
    entered: Mapping[str, int]


class _Due(NamedTuple):
    """The step since which a locomotive is due at an exit, and whether it should be double."""

    since: int
    double: bool


class Audit:
    """Call `faults` at step 0, and then at each step at which a locomotive is in a part."""

    def __init__(self, simulation: ScenarioRun) -> None:
        self._simulation = simulation
        self._railway = simulation.railway
        self._netlist = self._railway.netlist
        self._tracks = _TrackAudit(simulation)
        self._goals = cache(self._goals_of)
        self._circuits_at: dict[End, list[str]] = defaultdict(list)
        for name, use in simulation.scenario.circuits.items():
            for end in use.ports.values():
                self._circuits_at[end].append(name)

        #: The locomotives that are on the way to each entry, and those that are due at each exit.
        self._coming: dict[End, deque[_Journey]] = defaultdict(deque)
        self._due: dict[End, deque[_Due]] = defaultdict(deque)
        #: When each part was last in a state from which more than one thing can come.
        self._unsure = {place.part: 0 for place in simulation.places() if not place.port}
        #: The ports that a double locomotive was on at the step before.
        self._doubled: set[End] = set()
        for end in self._tracks.ports_with_locomotives():
            self._coming[self._netlist.onward.get(end, end)].append(_Journey(False, {}))
        for end, double in simulation.fronts():
            self._unsure.pop(end.part, None)
            if not self._netlist.is_entry(end):
                self._due[end].append(_Due(0, double))

    def faults(self) -> Iterator[Fault]:
        """What has gone wrong by the present step. The first is the cause of any others."""
        fronts = self._simulation.fronts()
        doubled_before = self._doubled
        self._doubled = {end for end, double in fronts if double}
        for end, double in fronts:
            if end in doubled_before:  # at an open exit its front has vanished; this is its rear
                continue
            if self._railway.part(end.part).port(end.port).is_entry:
                yield from self._enter(end, double)
            else:
                yield from self._leave(end, double)
        yield from self._overdue()
        yield from self._tracks.faults()

    def _enter(self, entry: End, double: bool) -> Iterator[Fault]:
        """Take a locomotive into a part, and expect what should come of it."""
        now = self._simulation.step
        kind = self._railway.part(entry.part).kind
        journey = self._coming[entry].popleft() if self._coming[entry] else _Journey(double, {})
        entered = {**journey.entered, **dict.fromkeys(self._circuits_at.get(entry, ()), now)}
        if kind.is_signal(entry.port):
            self._unsure[entry.part] = now
        if kind.has_colour and entered:
            yield from self._overtaken(entry, entered)
        red = kind.has_colour and self._simulation.is_red(entry.part)
        for way_out in kind.passage(entry.port, double, red).exits:
            out = End(entry.part, way_out.port)
            self._due[out].append(_Due(now, way_out.double))
            if target := self._netlist.onward.get(out):
                left = self._circuits_at.get(out, ())
                inside = {name: step for name, step in entered.items() if name not in left}
                self._coming[target].append(_Journey(way_out.double, inside))

    def _leave(self, out: End, double: bool) -> Iterator[Fault]:
        """Hold a locomotive at an exit against the one that is due there."""
        now = self._simulation.step
        if self._due[out]:
            due = self._due[out].popleft()
            if double != due.double:
                what = "made, so that a double" if double else "lost, so that a simple"
                cause = f"in {out.part} a locomotive is {what} one leaves by {out}"
                yield _fault(cause, out.part, due.since)
        elif self._is_sure(out.part, now):
            yield _fault(f"a locomotive is made in {out.part}, and leaves by {out}", out.part, now)

    def _overdue(self) -> Iterator[Fault]:
        """The locomotives that should have left their parts by now."""
        simulation = self._simulation
        for out, waiting in list(self._due.items()):
            if not waiting:
                del self._due[out]
            elif simulation.at_rest or simulation.step - waiting[0].since > self._longest(out.part):
                since = waiting.popleft().since
                if self._is_sure(out.part, since):
                    cause = f"a locomotive that should leave by {out} is lost in {out.part}"
                    yield _fault(cause, out.part, since)

    def _longest(self, part: str) -> int:
        """The most steps that a locomotive may spend in a part."""
        return self._railway.part(part).kind.slowest + _GRACE

    def _is_sure(self, part: str, step: int) -> bool:
        """Whether it is known what a part should do with a locomotive at about this step."""
        return part not in self._unsure or abs(step - self._unsure[part]) > self._longest(part)

    def _overtaken(self, entry: End, entered: Mapping[str, int]) -> Iterator[Fault]:
        """The races that a locomotive wins by entering here, given when it `entered` circuits."""
        for heading, journeys in self._coming.items():
            for double, earlier in journeys:
                goals = self._goals(heading, double)
                if not any(goal.part == entry.part and goal != entry for goal in goals):
                    continue
                for name, step in entered.items():
                    if earlier.get(name, step) < step:
                        cause = (
                            f"{name} is entered before it is at rest, and the locomotive reaches "
                            f"{entry.part} ahead of one from step {short_count(earlier[name])}"
                        )
                        yield _fault(cause, entry.part, step)

    def _goals_of(self, entry: End, double: bool) -> set[End]:
        """The entries of parts with a colour that a locomotive here is bound to reach first."""
        goals = set()
        seen = set()
        waiting = [(entry, double)]
        while waiting:
            entry, double = waiting.pop()
            if (entry, double) in seen or entry.part not in self._netlist.kinds:
                continue
            seen.add((entry, double))
            kind = self._netlist.kind(entry.part)
            if kind.has_colour:
                goals.add(entry)
                continue
            for way_out in kind.passage(entry.port, double).exits:
                if target := self._netlist.onward.get(End(entry.part, way_out.port)):
                    waiting.append((target, way_out.double))
        return goals


class _TrackAudit:
    """Finds locomotives that are lost or made on listed tracks. Tracks on rings are not stepped."""

    def __init__(self, simulation: ScenarioRun) -> None:
        self._simulation = simulation
        self._railway = simulation.railway
        pieces = self._railway.pieces
        self._onward = self._railway.near(0, 0).onward if pieces else {}
        self._in_parts = {cell for part in pieces.parts for cell in part.track} if pieces else set()
        self._before: set[Cell] = set()

    def ports_with_locomotives(self) -> Iterator[End]:
        """For each locomotive that is now on a track, the port of that track."""
        locomotives = self._locomotives()
        for cell in locomotives:
            place = self._railway.place_of(cell)
            is_front = self._onward.get(cell) not in locomotives
            if place and place.port and is_front:
                yield End(place.part, place.port)

    def faults(self) -> Iterator[Fault]:
        """The cells that do not follow from those at the last call."""
        before = self._before
        self._before = self._locomotives()
        if self._simulation.step == 0:
            return
        expected = {self._onward[cell] for cell in before if cell in self._onward}
        for cell in sorted((expected ^ self._before) - before):
            if cell not in self._onward or cell in self._in_parts:
                continue
            if cell not in expected:
                yield self._fault_at(cell, "made")
            elif not self._is_last(self._onward[cell]):  # after a sharp turn, it vanishes early
                yield self._fault_at(cell, "lost")

    def _locomotives(self) -> set[Cell]:
        return set(self._simulation.locomotives()) if self._onward else set()

    def _is_last(self, cell: Cell) -> bool:
        """Whether a cell is the open end of a track."""
        return cell not in self._onward and cell not in self._in_parts

    def _fault_at(self, cell: Cell, what: str) -> Fault:
        place = self._railway.place_of(cell)
        track = f" on the track at {place.part}.{place.port}" if place and place.port else ""
        cause = f"a locomotive is {what}{track} at {short_name(cell)}"
        return _fault(cause, place.part if place else None, self._simulation.step, cell)


def _fault(cause: str, part: str | None, step: int, cell: Cell | None = None) -> Fault:
    return Fault(f"at step {short_count(step)}, {cause}", cell, part, step)
