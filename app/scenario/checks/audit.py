"""Following each locomotive of a run, to find where the cells do not do what the netlist means.

Two things are faults. A locomotive is lost or made where no part should do that. Or one enters a
circuit that is not at rest, and reaches a part with a colour ahead of an earlier one.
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


class Audit:
    """Call `faults` at step 0, and then at each step at which a locomotive is in a part."""

    def __init__(self, simulation: ScenarioRun) -> None:
        self._simulation = simulation
        self._railway = simulation.railway
        self._netlist = netlist = self._railway.netlist
        self._circuits_at: dict[End, list[str]] = defaultdict(list)
        for name, use in simulation.scenario.circuits.items():
            for end in use.ports.values():
                self._circuits_at[end].append(name)
        #: Who is on the way to each entry; and since when one of what size is due at each exit.
        self._coming: dict[End, deque[_Journey]] = defaultdict(deque)
        self._due: dict[End, deque[tuple[int, bool]]] = defaultdict(deque)
        #: When each part was last in a state from which more than one thing can come.
        self._unsure = {place.part: 0 for place in simulation.places() if not place.port}
        #: The exits that a double locomotive was on at the step before.
        self._doubled: set[End] = set()
        self._red: set[Cell] = set()
        self._goals = cache(self._goals_of)
        self._onward = self._railway.near(0, 0).onward if self._railway.pieces else {}
        parts = self._railway.pieces.parts if self._railway.pieces else ()
        self._in_parts = {cell for part in parts for cell in part.track}
        red = set(simulation.locomotives()) if self._onward else set()
        for cell in red:
            place = self._railway.place_of(cell)
            if place and place.port and self._onward.get(cell) not in red:
                end = End(place.part, place.port)
                self._coming[netlist.onward.get(end, end)].append(_Journey(False, {}))
        for end, double in simulation.fronts():
            self._unsure.pop(end.part, None)
            if not netlist.is_entry(end):
                self._due[end].append((0, double))

    def faults(self) -> Iterator[Fault]:
        """What has gone wrong by the present step. The first is the cause of any others."""
        simulation = self._simulation
        now = self._simulation.step
        doubled = self._doubled
        self._doubled = set()
        for end, double in simulation.fronts():
            if double:
                self._doubled.add(end)
            if end in doubled:  # at an open exit its front has vanished, and this is its rear
                continue
            if self._railway.part(end.part).port(end.port).is_entry:
                yield from self._enter(end, double)
            elif self._due[end]:
                since, meant = self._due[end].popleft()
                if double != meant:
                    what = "made, so that a double" if double else "lost, so that a simple"
                    cause = f"in {end.part} a locomotive is {what} one leaves by {end}"
                    yield _fault(cause, end.part, since)
            elif self._is_sure(end.part, now):
                yield _fault(
                    f"a locomotive is made in {end.part}, and leaves by {end}", end.part, now
                )
        for end, due in list(self._due.items()):
            if due and (now - due[0][0] > self._longest(end.part) or simulation.at_rest):
                since = due.popleft()[0]
                if self._is_sure(end.part, since):
                    cause = f"a locomotive that should leave by {end} is lost in {end.part}"
                    yield _fault(cause, end.part, since)
            elif not due:
                del self._due[end]
        yield from self._on_tracks()

    def _longest(self, part: str) -> int:
        return self._railway.part(part).kind.slowest + _GRACE

    def _is_sure(self, part: str, step: int) -> bool:
        return part not in self._unsure or abs(step - self._unsure[part]) > self._longest(part)

    def _enter(self, entry: End, double: bool) -> Iterator[Fault]:
        now = self._simulation.step
        part = self._railway.part(entry.part)
        journey = self._coming[entry].popleft() if self._coming[entry] else _Journey(double, {})
        entered = {**journey.entered, **dict.fromkeys(self._circuits_at.get(entry, ()), now)}
        coloured = part.kind.has_colour
        if part.kind.is_signal(entry.port):
            self._unsure[entry.part] = now
        if coloured:
            yield from self._overtaken(entry, entered)
        red = coloured and self._simulation.is_red(entry.part)
        for port, size, _ in part.kind.passage(entry.port, double, red).exits:
            out = End(entry.part, port)
            self._due[out].append((now, size))
            if target := self._netlist.onward.get(out):
                left = self._circuits_at.get(out, ())
                inside = {name: step for name, step in entered.items() if name not in left}
                self._coming[target].append(_Journey(size, inside))

    def _overtaken(self, entry: End, entered: Mapping[str, int]) -> Iterator[Fault]:
        for heading, journeys in self._coming.items() if entered else ():
            for double, earlier in journeys:
                goals = self._goals(heading, double)
                if not any(goal.part == entry.part and goal != entry for goal in goals):
                    continue
                for name, step in entered.items():
                    if earlier.get(name, step) < step:
                        yield _fault(
                            f"{name} is entered before it is at rest, and the locomotive reaches "
                            f"{entry.part} ahead of one from step {short_count(earlier[name])}",
                            entry.part,
                            step,
                        )

    def _goals_of(self, entry: End, double: bool) -> set[End]:
        """The entries of parts with a colour that a locomotive here is bound to reach first."""
        goals = set()
        seen = set()
        waiting = [(entry, double)]
        while waiting:
            entry, double = state = waiting.pop()
            if state in seen or entry.part not in self._netlist.kinds:
                continue
            seen.add(state)
            kind = self._netlist.kind(entry.part)
            if kind.has_colour:
                goals.add(entry)
                continue
            for port, size, _ in kind.passage(entry.port, double).exits:
                if target := self._netlist.onward.get(End(entry.part, port)):
                    waiting.append((target, size))
        return goals

    def _on_tracks(self) -> Iterator[Fault]:
        """Locomotives lost or made on listed tracks. Tracks on rings are not stepped."""
        onward = self._onward
        now = self._simulation.step
        before = self._red
        self._red = set(self._simulation.locomotives() if onward else ())
        expected = {onward[cell] for cell in before if cell in onward}
        for cell in sorted((expected ^ self._red) - before if now else ()):
            if cell in onward and cell not in self._in_parts:
                if cell in expected and onward[cell] not in onward.keys() | self._in_parts:
                    continue  # after a sharp turn, it vanishes one cell before an open end
                place = self._railway.place_of(cell)
                track = (
                    f" on the track at {place.part}.{place.port}" if place and place.port else ""
                )
                what = f"a locomotive is {'lost' if cell in expected else 'made'}{track}"
                fault = _fault(f"{what} at {short_name(cell)}", place.part if place else None, now)
                yield fault._replace(cell=cell)


def _fault(cause: str, part: str | None, step: int) -> Fault:
    return Fault(f"at step {short_count(step)}, {cause}", None, part, step)
