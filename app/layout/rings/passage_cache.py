"""Passages that have been stepped once under the rules, and the legs that are composed of them.

A *gate* is the moment at which a lone locomotive is one step before a tile, with all tiles idle. A
*passage* goes from one gate to the next, and depends only on the colours of the tiles that it
wakes. A *leg* is all the passages up to the next unit, probe or instruction, or round a loop.
"""

from typing import NamedTuple

from pentagrid.automaton.stepping.motion import EventKind
from pentagrid.errors import PentagridError
from pentagrid.layout.rings.atlas import Atlas, Home, Site
from pentagrid.layout.rings.stepping import Rider, TileStepper

_SAMPLE = 2  # the unit that stands for all but the first
_LONGEST_PASSAGE = 2_000  # runs of the stepper, within which the locomotive must be alone again
_STOPS = ("probe", "instruction")  # a passage with one of these is a leg by itself


class Way(NamedTuple):
    """A passage or a leg. `reads` and `flips` are bits of the top, or of the unit that it is in."""

    steps: int
    reads: int
    flips: int
    gate: "Gate"
    #: By how many units it ends further out, and in which register if it leaves the top.
    shift: int
    register: str
    #: The kinds of event on the way, the instructions begun, and the line of the last.
    kinds: frozenset[EventKind]
    instructions: int
    line: int | None


class WayTable(dict[int, dict[int, Way | None]]):
    """The ways from one gate, by the bits that each reads and then by the colours there."""

    def find(self, colours: int) -> Way | None:
        """The way for these colours, or None if it cannot be reused. KeyError if it is unknown."""
        for reads, by_colours in self.items():
            key = colours & reads
            if key in by_colours:
                return by_colours[key]
        raise KeyError(colours)


class Gate:
    """A rider at a gate of the top, or at the same gate of every later unit."""

    def __init__(self, rider: Rider, in_unit: bool) -> None:
        self.rider = rider
        self.in_unit = in_unit
        self.passages = WayTable()
        self.legs = WayTable()


class PassageCache:
    """Finds ways, and works out on a stepper of its own those that are new."""

    def __init__(self, atlas: Atlas, stepper: TileStepper) -> None:
        self._atlas = atlas
        self._stepper = stepper
        self._gates: dict[Rider, Gate] = {}
        #: The runs of the stepper so far.
        self.effort = 0

    def gate_of(self, rider: Rider) -> tuple[Gate, Home]:
        """The gate that a rider is coming to, and the block that has it."""
        home = self._atlas.port(rider.home, rider.target)[0].home
        rider = rider._replace(to_go=1)
        if home.unit:
            unit = rider.home.unit - home.unit + _SAMPLE
            rider = rider._replace(home=Home(self._stepper.colours.registers[0], unit))
        if rider not in self._gates:
            self._gates[rider] = Gate(rider, bool(home.unit))
        return self._gates[rider], home

    def rider_at(self, gate: Gate, register: str, unit: int) -> Rider:
        """The rider that is one step before a gate: the top's, or that of a register's unit."""
        if not gate.in_unit:
            return gate.rider
        return gate.rider._replace(home=Home(register, gate.rider.home.unit - _SAMPLE + unit))

    def passage(self, gate: Gate, colours: int) -> Way | None:
        """The passage from a gate, or None if it has to be stepped every time."""
        try:
            return gate.passages.find(colours)
        except KeyError:
            reads, way = self._step(gate, colours)
            gate.passages.setdefault(reads, {})[colours & reads] = way
            return way

    def leg(self, gate: Gate, colours: int, most_effort: int) -> Way | None:
        """The leg from a gate under these colours, or as much of it as can be reused.

        Once `self.effort` is past `most_effort`, a new leg of the top is cut short and is not
        remembered. A unit's leg is always finished, since it is about to be multiplied.
        """
        try:
            return gate.legs.find(colours)
        except KeyError:
            leg = self.passage(gate, colours)
        seen = {gate}
        while leg and not leg.shift and leg.gate not in seen and leg.kinds.isdisjoint(_STOPS):
            if self.effort > most_effort and not gate.in_unit:
                return leg
            seen.add(leg.gate)
            more = self.passage(leg.gate, colours ^ leg.flips)
            if not more or not more.kinds.isdisjoint(_STOPS):
                break
            leg = more._replace(
                steps=leg.steps + more.steps,
                reads=leg.reads | more.reads,
                flips=leg.flips ^ more.flips,
                kinds=leg.kinds | more.kinds,
            )
        if leg:
            gate.legs.setdefault(leg.reads, {})[colours & leg.reads] = leg
        return leg

    def _step(self, gate: Gate, colours: int) -> tuple[int, Way | None]:
        """The bits read, and the passage, unless it ends the run or wakes another block."""
        stepper = self._stepper
        store = stepper.colours
        unit = _SAMPLE if gate.in_unit else 0
        top_colours, unit_colours = (0, colours) if gate.in_unit else (colours, 0)
        runs = tuple(((1,), (unit_colours,)) for _ in store.registers)
        stepper.restore(((top_colours, runs), frozenset(), (gate.rider,), None))
        woken: set[Site] = set()
        stepper.woken = woken
        rider, steps, kinds = self._run_until_alone()
        own = {site for site in woken if site.home.unit == unit}
        reads = sum(map(store.bit, own))
        if not rider or own != woken:
            return reads, None
        onward, home = self.gate_of(rider)
        after = store.run_at(store.registers[0], unit)[2] if gate.in_unit else store.top
        return reads, Way(
            steps=steps + rider.to_go - 1,
            reads=reads,
            flips=colours ^ after,
            gate=onward,
            shift=home.unit - unit,
            register="" if gate.in_unit else home.register,
            kinds=frozenset(kinds),
            instructions=kinds.count("instruction"),
            line=stepper.line,
        )

    def _run_until_alone(self) -> tuple[Rider | None, int, list[EventKind]]:
        """The locomotive once it is alone on a line again, if ever; the steps; and the events."""
        stepper = self._stepper
        steps = 0
        kinds: list[EventKind] = []
        for _ in range(_LONGEST_PASSAGE):
            self.effort += 1
            try:
                done, events = stepper.run(stepper.plain_steps or _LONGEST_PASSAGE)
            except PentagridError:  # it is raised again when the run itself gets there
                break
            steps += done
            kinds += (kind for kind, _ in events)
            if stepper.lone_rider or stepper.at_rest:
                return stepper.lone_rider, steps, kinds
        return None, steps, kinds
