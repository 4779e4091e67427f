"""What a track cell and each kind of part must do as a locomotive goes through.

    >>> from pentagrid.automaton.kit import paper_kit
    >>> 2 in passages("doubler", paper_kit()).active   # 1(2), a milestone that blinks
    True

A part's facts come from running it bare under the rules, from every entry and in both colours.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from pentagrid.automaton.kit import Kit, PartKind
from pentagrid.automaton.rules import Rules, encode
from pentagrid.automaton.states import BLUE, RED, WHITE, State
from pentagrid.automaton.world import World
from pentagrid.geometry.cells import Cell, neighbours, sides
from pentagrid.railway.parts import TAKE_DOUBLE, Part
from pentagrid.railway.track import Track

_LONGEST_PASSAGE = 16  # steps: the slowest part, the selector, takes 12


def _next_state(rules: Rules, states: Iterable[State], red: Iterable[int]) -> State:
    """The next state of a cell, given its eleven states and the places of a locomotive in them."""
    around = list(states)
    for place in red:
        if place >= 0:
            around[place] = RED
    return around[0] + rules.changes[encode(around)]


@cache
def carries(rules: Rules, states: bytes, line: tuple[int, ...], double: bool, last: bool) -> bool:
    """Whether a track cell is red just while a locomotive is on it.

    `line` has the places, in its neighbourhood, of the track from two cells back to two on.
    """
    if last:  # at an open end a locomotive need only vanish, here or one cell sooner
        return WHITE in (
            _next_state(rules, states, line[1:2]),
            _next_state(rules, states, line[2:3]),
        )
    for size in (1, 2) if double else (1,):
        for rear in range(6 - size):
            if (_next_state(rules, states, line[rear : rear + size]) == RED) != (
                rear < 2 <= rear + size
            ):
                return False
    return True


@cache
def stands_by(rules: Rules, states: bytes, line: tuple[int, ...], double: bool) -> bool:
    """Whether a cell beside a track keeps its state while a locomotive passes.

    `line` has the places of the track cell that it shares a side with, between its neighbours.
    """
    passing = (line[1:2], line[:2], line[1:]) if double else (line[1:2],)
    return all(_next_state(rules, states, red) == states[0] for red in passing)


class _Fact(NamedTuple):
    """With `moving` laid over the idle part, `cell` takes the state `after`."""

    cell: Cell
    #: Where in the zone the cell and its ten neighbours are.
    seen: tuple[int, ...]
    #: By place among those eleven.
    moving: tuple[tuple[int, State], ...]
    after: State

    def holds(self, rules: Rules, states: Sequence[State]) -> bool:
        around = [states[index] for index in self.seen]
        for place, state in self.moving:
            around[place] = state
        change = rules.changes[encode(around)]
        # A milestone where the bare part has white is harmless as long as it stays one.
        harmless = self.after == WHITE and around[0] == BLUE and not change
        return harmless or around[0] + change == self.after


@dataclass(frozen=True, eq=False)
class Passages:
    """The ways through one kind of part, in the cells that the paper gives it round `0(0)`."""

    kind: PartKind
    rules: Rules = field(repr=False)
    #: The cells whose state can matter to the part.
    zone: tuple[Cell, ...] = field(repr=False)
    #: The cells, other than its ports' outermost, that are red at some time or that blink.
    active: tuple[Cell, ...] = field(repr=False)
    facts: tuple[_Fact, ...] = field(repr=False)

    def broken(self, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
        """A cell that goes wrong when the zone has these states. Remembered, so usually free.

        `unjoined` has the middle cells of the ports with no track, which are not judged.
        """
        return _broken(self, states, unjoined)

    @cached_property
    def jamming(self) -> tuple[Cell, ...]:
        """The white cells where one milestone would jam the part between its ports."""
        idle = Part("", self.kind).cells
        states = [idle.get(cell, WHITE) for cell in self.zone]
        middles = {port.cells[1] for port in self.kind.ports}
        jamming = set()
        for fact in (fact for fact in self.facts if fact.cell not in middles):
            for index in fact.seen:
                if states[index] == WHITE and index not in jamming:
                    states[index] = BLUE
                    if not fact.holds(self.rules, states):
                        jamming.add(index)
                    states[index] = WHITE
        near = {c for cell in self.active for c in neighbours(cell)}
        return tuple(self.zone[index] for index in sorted(jamming) if self.zone[index] in near)


@lru_cache(maxsize=4096)
def _broken(kind: Passages, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
    return next(
        (f.cell for f in kind.facts if f.cell not in unjoined and not f.holds(kind.rules, states)),
        None,
    )


def ray(joint: tuple[Cell, Cell], is_entry: bool, turns: int) -> Track:
    """A straight track into an entry or out of an exit."""
    if is_entry:
        return Track.through(Track((joint[1], joint[0]), "2" * turns).cells[::-1])
    return Track(joint, "2" * turns)


@cache
def passages(name: str, kit: Kit) -> Passages:
    """The facts for one kind of a kit, under its rules."""
    kind = kit.parts[name]
    outermost = {port.outermost for port in kind.ports}
    own = {*kind.track, *kind.blue, *kind.red}
    around = cache(lambda cell: (cell, *neighbours(cell)))
    zone: dict[Cell, int] = {}
    facts: dict[_Fact, None] = {}
    active: dict[Cell, None] = {}
    for before, after in _steps(kind, kit.rules):
        red = [cell for cell, state in before.items() if state == RED and cell in own]
        active |= dict.fromkeys(cell for cell in red if cell not in outermost)
        moving = dict.fromkeys(red, RED)
        moving |= {cell: WHITE for cell in kind.blue if cell not in before}
        if kind.colour_cell is not None:
            moving[kind.colour_cell] = before[kind.colour_cell]
        changed = [cell for cell, state in moving.items() if state == WHITE]
        active |= dict.fromkeys(changed)
        # Only a red cell, or one that shares a side with a red cell, can change.
        for cell in (*changed, *(other for source in red for other in (source, *sides(source)))):
            if cell not in outermost and (cell in own or not active.keys().isdisjoint(sides(cell))):
                seen = tuple(zone.setdefault(other, len(zone)) for other in around(cell))
                laid = tuple((k, moving[c]) for k, c in enumerate(around(cell)) if c in moving)
                facts[_Fact(cell, seen, laid, after.get(cell, WHITE) if cell in own else WHITE)] = (
                    None
                )
    return Passages(kind, kit.rules, tuple(zone), tuple(active), tuple(facts))


def _steps(kind: PartKind, rules: Rules) -> Iterator[tuple[dict[Cell, State], dict[Cell, State]]]:
    """The non-white cells before and after each step of each way through the part."""
    leads = {port.name: ray(port.joint, port.is_entry, 3) for port in kind.ports}
    milestones = {cell: BLUE for lead in leads.values() for cell in lead.milestones}
    for red in (False, True) if kind.colour_cell is not None else (False,):
        idle = milestones | Part("", kind, red=red).cells
        world = World(idle, rules)
        for port in (port for port in kind.ports if port.is_entry):
            for size in (1, 2) if kind.name in TAKE_DOUBLE else (1,):
                world.restore(dict.fromkeys(leads[port.name].cells[-1 - size : -1], RED))
                before = world.cells()
                for _ in range(_LONGEST_PASSAGE):
                    world.run(1)
                    yield before, (before := world.cells())
