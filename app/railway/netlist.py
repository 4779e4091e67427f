"""Netlists: which parts there are and which port feeds which, with no geometry.

A part of a circuit that is used inside another is called `outer/inner`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from pentagrid.railway.kit import Kit, PartKind, paper_kit

#: The kind that stands for an endless chain of units. Its port `beyond` is the endless side.
REGISTER = "register"
#: The bundled circuits that are a crossing of two roads.
CROSSING_CIRCUITS = ("crossing", "round-about")

#: A register's ports, counter-clockwise, each with whether it is an entry.
_REGISTER_PORTS = {"in": True, "back": False, "beyond": False}


class End(NamedTuple):
    """A port of a named part."""

    part: str
    port: str

    def __str__(self) -> str:
        return f"{self.part}.{self.port}"

    def inside(self, outer: str) -> "End":
        """The same port, once its part's circuit is used under the name `outer`."""
        return End(f"{outer}/{self.part}", self.port)


class Node(NamedTuple):
    """A part that has no place yet: the name of its kind, and whether it starts red."""

    kind: str
    red: bool = False


@dataclass(frozen=True)
class Wire:
    """A track from an exit to an entry, with what the circuit's timing asks of it."""

    source: End
    target: End
    #: Laid as a stub and never crossed, so that a signal on it arrives at once.
    short: bool = False
    #: The least number of steps that a locomotive takes along it.
    at_least: int = 0
    #: Longer than all the other wires together, so that every signal settles meanwhile.
    longest: bool = False
    #: It has just `at_least` cells, and so is never crossed.
    exact: bool = False

    def __str__(self) -> str:
        return f"{self.source} -> {self.target}"


class Crossing(NamedTuple):
    """The names of the three parts that a layout adds where two wires cross."""

    doubler: str
    switch: str
    selector: str

    @property
    def roads(self) -> dict[End, End]:
        """Its two entries, each with the exit opposite."""
        return {
            End(self.doubler, "in"): End(self.selector, "double"),
            End(self.switch, "right"): End(self.selector, "simple"),
        }


class CircuitUse(NamedTuple):
    """A circuit that is used as a part: the name of its kind, and where its ports are."""

    kind: str
    ports: Mapping[str, End]
    #: The ways that it may start, such as "left": for each, which of its parts are red.
    starts: Mapping[str, Mapping[str, bool]] = {}

    def inside(self, outer: str) -> "CircuitUse":
        """This use, with each of its parts called `outer/part`."""
        return CircuitUse(
            self.kind,
            {key: end.inside(outer) for key, end in self.ports.items()},
            {key: within(outer, colours) for key, colours in self.starts.items()},
        )

    def moved(self, moves: Mapping[End, End]) -> "CircuitUse":
        """This use, with some of its ports at other ends."""
        return self._replace(ports={key: moves.get(end, end) for key, end in self.ports.items()})

    def state(self, is_red: Callable[[str], bool]) -> str | None:
        """The one of its `starts` that these colours agree with, if any."""
        for key, colours in self.starts.items():
            if all(is_red(part) == red for part, red in colours.items()):
                return key
        return None


def names_down_to(name: str) -> list[str]:
    """The circuits that hold a part, outermost first, and then the part: `a`, `a/b`, `a/b/c`."""
    steps = name.split("/")
    return ["/".join(steps[: k + 1]) for k in range(len(steps))]


def within(outer: str, colours: Mapping[str, bool]) -> dict[str, bool]:
    """The colours of a circuit's parts, once it is used under the name `outer`."""
    return {f"{outer}/{part}": red for part, red in colours.items()}


@dataclass(frozen=True)
class Netlist:
    """Parts by name, wires, and the unwired ports that must stay reachable from outside."""

    parts: Mapping[str, Node]
    wires: tuple[Wire, ...] = ()
    ports: Mapping[str, End] = field(default_factory=dict)
    #: Those of the parts that a layout added.
    crossings: tuple[Crossing, ...] = ()
    kit: Kit = field(default_factory=paper_kit, compare=False)

    def kind(self, part: str) -> PartKind:
        """The kind of a part. Raises KeyError for a register."""
        return self.kit.kinds[self.parts[part].kind]

    @cached_property
    def kinds(self) -> Mapping[str, PartKind]:
        """The kind of each part but the registers."""
        return {name: self.kind(name) for name, node in self.parts.items() if node.kind != REGISTER}

    def piece(
        self,
        parts: Iterable[str],
        wires: Iterable[Wire] = (),
        ports: Mapping[str, End] | None = None,
    ) -> "Netlist":
        """Some of its parts, with these wires and ports."""
        nodes = {name: self.parts[name] for name in parts}
        return Netlist(nodes, tuple(wires), ports or {}, kit=self.kit)

    @cached_property
    def onward(self) -> Mapping[End, End]:
        """The entry that each wired exit leads to."""
        return {wire.source: wire.target for wire in self.wires}

    def double_travel(self, start: End) -> Iterator[End]:
        """The ports that a double locomotive reaches while it stays double, from `start` on."""
        seen: set[End] = set()
        waiting = [start]
        while waiting:
            end = waiting.pop()
            if end in seen:
                continue
            seen.add(end)
            yield end
            if end in self.onward:
                waiting.append(self.onward[end])
            elif end.part in self.kinds and self.kinds[end.part].takes_double(end.port):
                exits = self.kinds[end.part].exits_from(end.port, double=True)
                waiting += (End(end.part, out) for out in exits)

    def doubling_exits(self) -> list[End]:
        """The exits of parts at which double locomotives arise."""
        exits = {kind: kind.doubling_exits for kind in {*self.kinds.values()}}
        return [End(name, out) for name, kind in self.kinds.items() for out in exits[kind]]

    def is_signal(self, end: End) -> bool:
        """Whether a locomotive that enters here only acts on a colour, and ends."""
        return end.part in self.kinds and self.kinds[end.part].is_signal(end.port)

    def inside(self, outer: str) -> "Netlist":
        """This netlist, with each of its parts called `outer/part`."""
        return Netlist(
            {f"{outer}/{name}": node for name, node in self.parts.items()},
            tuple(
                replace(wire, source=wire.source.inside(outer), target=wire.target.inside(outer))
                for wire in self.wires
            ),
            {name: end.inside(outer) for name, end in self.ports.items()},
            kit=self.kit,
        )

    def exits_from(self, entry: End) -> list[End]:
        """The exits by which a locomotive may leave a part, or a crossing, that it enters here."""
        if entry in self._roads:
            return [self._roads[entry]]
        if kind := self.kinds.get(entry.part):
            return [End(entry.part, out) for out in kind.exits_from(entry.port)]
        return [end for end in self.ends(entry.part) if not self.is_entry(end)]

    def beyond_crossings(self, out: End) -> End | None:
        """The entry that an exit leads to, through any crossings that the layout added."""
        entry = self.onward.get(out)
        while entry in self._roads:
            entry = self.onward.get(self._roads[entry])
        return entry

    @cached_property
    def crossing_parts(self) -> frozenset[str]:
        """The names of the parts of the `crossings`."""
        return frozenset(part for crossing in self.crossings for part in crossing)

    @cached_property
    def _roads(self) -> dict[End, End]:
        return {entry: out for crossing in self.crossings for entry, out in crossing.roads.items()}

    def ends(self, part: str) -> list[End]:
        """The ports of a part, counter-clockwise."""
        if self.parts[part].kind == REGISTER:
            return [End(part, port) for port in _REGISTER_PORTS]
        return [End(part, port.name) for port in self.kind(part).ports]

    def is_entry(self, end: End) -> bool:
        """Whether locomotives enter the part by this port."""
        if self.parts[end.part].kind == REGISTER:
            return _REGISTER_PORTS[end.port]
        return self.kind(end.part).port(end.port).is_entry


@dataclass(frozen=True)
class Attachments:
    """What a scenario puts on a netlist's ports, so that it needs no cell names."""

    #: Entries that hold a locomotive, and whether it is double. Its front is on the middle cell.
    locomotives: Mapping[End, bool] = field(default_factory=dict)
    #: Each probe is on its port's middle cell.
    probes: Mapping[str, End] = field(default_factory=dict)
    #: For each counter, its controllers from the lowest bit up; blue is 1.
    counters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def count(self, is_red: Callable[[str], bool]) -> dict[str, int]:
        """The value of each counter, given the colours."""
        return {
            name: sum(1 << k for k, part in enumerate(bits) if not is_red(part))
            for name, bits in self.counters.items()
        }
